use super::{RIGID, number, read, scene};
use crate::formats::{PathFile, PathOptions};
use crate::input::tests::{assert_says, assert_warns, fuzz};

fn file(robot: &str, text: &str, options: PathOptions) -> PathFile {
    PathFile::from_bytes(&scene(robot), "path", text.as_bytes(), options)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// From (1, 2) at no angle to (3, 4) at one radian.
const IN_RADIANS: &[&str] = &[
    "x [m],y [m],theta [rad]\n1,2,0\n3,4,1",
    "x (m) y (m) heading (radians)\n1 2 0\n3 4 1",
    "x_m;y_m;yaw_rad\n1;2;0\n3;4;1",
    "posX,posY,yawRad\n1,2,0\n3,4,1",
    "theta/rad\ty\tx\n0\t2\t1\n1\t4\t3",
    "\"Heading in radians\",\"X position\",\"Y position\"\n0,1,2\n1,3,4",
    "a,b,c[rad]\n1,2,0\n3,4,1",
    "t,x,y,psi\ns,m,m,rad\n0,1,2,0\n1,3,4,1",
    "a b c\n[m] [m] [rad]\n1 2 0\n3 4 1",
    "# saved by numpy\n# x y theta[rad]\n1 2 0\n3 4 1",
    r#"{"coordinates": ["x", "y", "yaw_rad"], "results": [{"waypoints": [[1, 2, 0], [3, 4, 1]]}]}"#,
];

#[test]
fn a_stated_unit_is_honoured() {
    let expected =
        [["1", "2", "0"], ["3", "4", "57.295779513082320876798154814105"]].map(|row| row.map(number));
    for text in IN_RADIANS {
        for radians in [false, true] {
            let file = file(RIGID, text, PathOptions { radians, wrapped: false });
            assert_eq!(file.paths[0].waypoints, expected, "{text}");
            assert_warns(&file.warnings, &[]);
        }
    }
    let degrees = file(RIGID, "x,y,yaw°\n1,2,3", PathOptions { radians: true, wrapped: false });
    assert_eq!(degrees.paths[0].waypoints[0][2], 3.into());
    assert_warns(&degrees.warnings, &["as the header says"]);

    let wrapped = file(RIGID, "x,y,yaw_rad\n0,0,3\n0,0,-3", PathOptions::default());
    assert!((wrapped.paths[0].waypoints[1][2].to_f64() - (360.0 - 3_f64.to_degrees())).abs() < 1e-9);
    assert_warns(&wrapped.warnings, &["the short way"]);

    let mixed =
        file("Arm(links: [(length: 1), (length: 1)])", "q1 [deg],q2 [rad]\n1,1", PathOptions::default());
    assert_eq!(mixed.paths[0].waypoints, [[1.into(), expected[1][2].clone()]]);
    let named = file("Custom(variables: [\"a_rad\"], free: \"true\")", "a_rad\n1", PathOptions::default());
    assert_eq!(named.paths[0].waypoints, [[1.into()]]);
}

const IN_DEGREES: &[&str] = &[
    "t,x,y,yaw\n0,1,2,0\n0.5,3,4,90",
    "index,time [s],px,py,heading,v,yaw_rate\n0,0,1,2,0,0,0\n1,1,3,4,90,0,0",
    ",x,y,theta\n0,1,2,0\n1,3,4,90",
    "\tx\ty\ttheta\n0\t1\t2\t0\n1\t3\t4\t90",
    "t_s,frame,x,y,a\n0,7,1,2,0\n1,8,3,4,90",
    "step a b c\n1 1 2 0\n2 3 4 90",
    "x,y,yaw\n-,-,-\n1,2,0\n3,4,90",
    "theta,x,y\n0,1,2\n90,3,4",
    "%time,field.pose.x,field.pose.y,field.pose.theta\n7,1,2,0\n8,3,4,90",
    "#,x,y,angle\n1,1,2,0\n2,3,4,90",
    "Found solution:\n1 2 0 \n3 4 90 \n\n",
    "[INFO] Found a solution\nThe path, smoothed\n\nx,y,angle\n1,2,0\n3,4,90",
    "Found a solution\nyaw y x\n0 2 1\n90 4 3",
    "# y before x\n1 2 0\n3 4 90",
];

#[test]
fn times_titles_and_other_names_change_nothing() {
    for text in IN_DEGREES {
        let file = file(RIGID, text, PathOptions::default());
        assert_eq!(
            file.paths[0].waypoints,
            [["1", "2", "0"], ["3", "4", "90"]].map(|row| row.map(number)),
            "{text}"
        );
        assert_warns(&file.warnings, &[]);
    }
    assert_says(read("0 1 2 0\n1 3 4 90"), "add a header such as `t,x,y,angle`");
    assert_says(read("x,y,yaw,heading\n1,2,3,4"), "two columns could be `angle`");
    assert_says(read("O,0,0\n1,2,3"), "not a number");
    assert_says(read("x y yaw\nrad\n1 2 3"), "do not match");
    fuzz(&[IN_RADIANS, IN_DEGREES].concat(), 4000, |text| read(text).map(drop));
}

#[test]
fn doubts_are_warned_of() {
    let cases: [(&str, &str, &[&str]); 17] = [
        (RIGID, "0 0 0\n1 0 0.785\n2 0 -3.14", &["--radians"]),
        (RIGID, "x,y,yaw\n0,0,0\n1,0,6.28", &["--radians"]),
        (RIGID, "# all angles are in radians\n0 0 0\n1 0 20", &["path:1:1: the angles look like radians"]),
        (RIGID, "x,y,yaw [deg]\n0,0,0\n1,0,1.5", &[]),
        (RIGID, "query,x,y,angle\na,0,0,0\na,1,0,1.5", &[]),
        (RIGID, "0 0 0\n1 0 0", &[]),
        (RIGID, "x,y,z\n0,0,0", &["path:1:5: the column `z` is taken as the coordinate `angle`"]),
        (RIGID, "# x y z\n0 0 0", &["the column `z` is taken as the coordinate `angle`"]),
        (RIGID, "time,a,b\n0,0,0", &["the column `time` is taken as the coordinate `x`"]),
        (RIGID, "x,y,yaw,pos_z\n0,0,0,0", &["ignoring `pos_z`"]),
        (RIGID, "x [mm],y [mm],yaw_gon\n0,0,0", &["scene's unit", "no known unit"]),
        ("Translating(Sphere(radius: 1))", "x,y,theta\n0,0,0", &["`theta` is taken as the coordinate `z`"]),
        ("Point", "0 0\n1 0\n\n0 3\n1 3", &["path:3:1: this blank line"]),
        ("Point", "0 0\r\r\n1 0\r\r\n0 3\r\r\n", &[]),
        ("Point", "query,x,y\na,0,0\na,1,0\n\nb,0,3\nb,1,3", &[]),
        ("Point", "t,x,y\n0,0,0\n1,1,0\n0,0,3", &["path:4:1: the time or the index goes back"]),
        ("Point", "Path 1 of 2 is\n0 0", &["taken for a title"]),
    ];
    for (robot, text, warnings) in cases {
        assert_warns(&file(robot, text, PathOptions::default()).warnings, warnings);
    }
}
