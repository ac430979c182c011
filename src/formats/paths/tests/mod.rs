mod headers;
mod joints;

use super::*;
use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::Rational;
use crate::scene::Scene;

const RIGID: &str = "Rigid(Circle(radius: 1))";

fn scene(robot: &str) -> Scene {
    format!("Scene(robot: {robot})").parse().unwrap()
}

fn read(text: &str) -> Result<Vec<PathRecord>, InputError> {
    scene(RIGID).read_paths("path", text.as_bytes(), PathOptions::default())
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

const ONE_PATH: &[&str] = &[
    "-1,0.5,90\n2,1e-30,0",
    "\u{feff}x,y,angle\r\n-1, 0.5, 90\r\n\r\n2, 1e-30, 0\r\n,,\r\n",
    "\"X\";\"Y\";\"theta\"\n\"-1\";1/2;90;\n2;1e-30;0;",
    "x [m]\ty [m]\tyaw (deg)\n-1\t0.5\t90\n2\t1e-30 0",
    "# it's a \"path\n-1 0.5   90 # start\n% more\n// and more\n  2 1e-30 0 \n\n",
    "sep=;\ntime;x;y;angle;note\n0;-1;0.5;90;a, b\n1;2;1e-30;0;",
    "angle y x\n90 0.5 -1\n0 1e-30 2",
    "[[-1, 0.5, 90], [2, 1e-30, \"0\"]]",
    r#"{"coordinates": ["y", "x", "angle"], "results": [{"waypoints": [[0.5, -1, 90], [1e-30, 2, 0]]}]}"#,
];

#[test]
fn every_layout_gives_the_same_path() {
    let waypoints = vec![["-1", "0.5", "90"].map(number).to_vec(), ["2", "1e-30", "0"].map(number).to_vec()];
    let expected = [PathRecord { query: None, waypoints, tolerance: None }];
    for text in ONE_PATH {
        assert_eq!(read(text).unwrap(), expected, "{text}");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(scene(RIGID).read_paths("path", &utf16, PathOptions::default()).unwrap(), expected);
    }
}

const NAMED_CSV: &str =
    "query,x,y,angle\n1,0,0,0\n1,1,0,0\n# a note\n\"a,\"\"b\"\"\n\",0,0,0\n\"a,\"\"b\"\"\n\",0,0,0
#c;d,0,0,0\n#c;d,1,0,0\n";
const NAMED_JSON: &str = r#"{"coordinates": ["x", "y", "angle"], "results": [
    {"query": "none", "status": "no_path"}, {"query": "empty", "waypoints": []},
    {"query": "thin", "status": "path", "waypoints": [[0.10000000000000000000001, 0, 0]], "route": [[1, 2]], "tolerance": 1e-4}]}"#;

#[test]
fn paths_keep_their_names_digits_and_tolerance() {
    let paths = read(NAMED_CSV).unwrap();
    let sizes: Vec<_> =
        paths.iter().map(|path| (path.query.as_deref().unwrap(), path.waypoints.len())).collect();
    assert_eq!(sizes, [("1", 2), ("a,\"b\"\n", 2), ("#c;d", 2)]);
    assert_eq!(read("x,y,query,angle\n0,0,1,0\n1,0,1,0").unwrap(), paths[..1]);

    let waypoints = vec![["0.10000000000000000000001", "0", "0"].map(number).to_vec()];
    let thin =
        PathRecord { query: Some("thin".into()), waypoints, tolerance: Some(Rational::new(1, 10_000)) };
    assert_eq!(read(NAMED_JSON).unwrap(), [thin]);
}

#[test]
fn only_endless_angles_are_unwrapped() {
    let scene = scene("Team([Point, Arm(links: [(length: 1), (length: 1, limits: (-200, 200))])])");
    let text = "0 0 170 170\n400 0 -170 -170\n0 0 10 0\n0 0 -170 0\n0 0 890 0";
    let paths =
        scene.read_paths("path", text.as_bytes(), PathOptions { wrapped: true, radians: false }).unwrap();
    let column = |index: usize| paths[0].waypoints.iter().map(|row| row[index].to_f64()).collect::<Vec<_>>();
    assert_eq!(column(0), [0., 400., 0., 0., 0.]);
    assert_eq!(column(2), [170., 190., 10., -170., -190.]);
    assert_eq!(column(3), [170., -170., 0., 0., 0.]);
}

#[test]
fn radians_become_degrees_to_thirty_places() {
    let options = PathOptions { radians: true, wrapped: false };
    let paths = scene(RIGID).read_paths("path", b"1 0 1 \n0 0 3 \n0 0 -3 \n\n", options).unwrap();
    let radian = number("57.2957795130823208767981548141051703324");
    let expected = [radian.clone(), &radian * number("3"), number("360") - radian * number("3")];
    assert_eq!(paths[0].waypoints[0][0], 1.into());
    for (row, expected) in paths[0].waypoints.iter().zip(expected) {
        assert!((&row[2] - expected).abs() < number("1e-30"));
    }
}

#[test]
fn mistakes_are_named_at_their_line() {
    let cases = [
        ("0,0,0\n1,2", 2, "expected 3 coordinates, found 2"),
        ("0;0;0\n1,5;2;3", 2, "decimal comma"),
        ("1,5 2,5 0", 1, "decimal comma"),
        ("1,5\t2\t0", 1, "decimal comma"),
        ("0,,0", 1, "missing"),
        ("nan nan nan\n0 0 0", 1, "not a number"),
        ("x,y,angle\n0,0,0\nx,y,angle", 3, "not a number"),
        ("x,y,z,angle\n0,0,0,0", 1, "expected 3 coordinates, found 4"),
        ("0,0,0\n#VALUE!,1,0\n2,0,0", 2, "not a number"),
        ("query,x,y,angle\na,0,0,0\na,1,0,0\nA,2,0,0", 4, "differs"),
        ("query,x,y,angle\na,0,0,0\na,1,5,0,0", 3, "more than the header's 4"),
        ("query,x,y,angle\na,0,0", 2, "missing"),
        ("a,x,y\n0,0,0", 1, "out of place"),
        ("{\"results\": [\n{\"waypoints\": [[0, 0]]}]}", 2, "expected 3 coordinates"),
        ("{\"results\": [\n{\"waypoints\": [[0, 0, null]]}]}", 2, "not a number"),
        ("{\"results\": [\n{\"waypoints\": [[0, 0", 2, "EOF"),
    ];
    for (text, line, expected) in cases {
        assert_says(read(text), expected);
        assert_eq!(read(text).unwrap_err().position().unwrap().0, line, "{text}");
    }
    for text in ["", "x,y,angle\n", r#"{"results": [{"status": "no_path"}]}"#] {
        assert_says(read(text), "holds no path");
    }
}

#[test]
fn configurations_are_read_as_typed() {
    let point = scene("Point");
    for text in ["-1,1/3", " -1, 1/3 ", "(-1, 1/3)", "[−1; \"1/3\"]", "-1 1/3"] {
        assert_eq!(
            point.parse_configuration(text).unwrap(),
            [Rational::from(-1), Rational::new(1, 3)],
            "{text}"
        );
    }
    assert_says(point.parse_configuration("1,2,3"), "(x, y)");
    assert_says(point.parse_configuration("1,5,2,5"), "decimal comma");
    assert_says(point.parse_configuration("1,5 2,5"), "decimal comma");
    assert_says(point.parse_configuration(""), "found 0");
}

#[test]
fn corrupted_paths_are_refused_or_have_whole_waypoints() {
    let scene = scene(RIGID);
    fuzz(&[ONE_PATH, &[NAMED_CSV, NAMED_JSON]].concat(), 6000, |text| {
        let paths =
            scene.read_paths("path", text.as_bytes(), PathOptions { wrapped: true, radians: false })?;
        assert!(
            paths
                .iter()
                .all(|path| !path.waypoints.is_empty() && path.waypoints.iter().all(|row| row.len() == 3))
        );
        Ok(())
    });
}

const BODY: &str = "Rigid(Sphere(radius: 1))";

fn read_poses(text: &str, options: PathOptions) -> Result<Vec<Vec<Rational>>, InputError> {
    Ok(scene(BODY).read_paths("path", text.as_bytes(), options)?.remove(0).waypoints)
}

#[test]
fn every_layout_gives_the_same_poses() {
    // A roll and a yaw of 90 degrees take x to y, y to z and z to x.
    let expected =
        ["1 2 3 0 0 0 1", "4 5 6 0.5 0.5 0.5 0.5"].map(|row| row.split(' ').map(number).collect::<Vec<_>>());
    let texts = [
        "1 2 3 0 0 0 1 \n4 5 6 0.5 0.5 0.5 0.5 \n\n",
        "query,x,y,z,qx,qy,qz,qw\na,1,2,3,0,0,0,1\na,4,5,6,.5,.5,.5,.5",
        "time qw qx qy qz x y z\n0 1 0 0 0 1 2 3\n1 .5 .5 .5 .5 4 5 6",
        "px,py,pz,rot.x,rot.y,rot.z,rot.w\n1,2,3,0,0,0,1\n4,5,6,.5,.5,.5,.5",
        "x y z q_w q_x q_y q_z\n1 2 3 1 0 0 0\n4 5 6 .5 .5 .5 .5",
        "x,y,z,yaw,qx,qy,qz,qw\n1,2,3,0,0,0,0,1\n4,5,6,90,.5,.5,.5,.5",
        "1 2 3 0 0 0\n4 5 6 90 0 90",
        "query,x,y,z,roll,pitch,yaw\na,1,2,3,0,0,360\na,4,5,6,-270,0,90",
        "t,yaw,pitch,roll,x,y,z\n0,0,0,0,1,2,3\n1,90,0,90,4,5,6",
        "[[1, 2, 3, 0, 0, 0], [4, 5, 6, 90, 0, 90]]",
        r#"{"coordinates": ["qw", "qx", "qy", "qz", "x", "y", "z"],
            "results": [{"waypoints": [[1, 0, 0, 0, 1, 2, 3], [0.5, 0.5, 0.5, 0.5, 4, 5, 6]]}]}"#,
    ];
    for text in texts {
        assert_eq!(read_poses(text, PathOptions::default()).unwrap(), expected, "{text}");
    }
    let radians = PathOptions { radians: true, ..PathOptions::default() };
    for text in
        ["1 2 3 0 0 0\n4 5 6 1.5707963267948966 0 1.5707963267948966", "1 2 3 0 0 0 1\n4 5 6 -.5 -.5 -.5 -.5"]
    {
        assert_eq!(read_poses(text, radians).unwrap(), expected, "{text}");
    }
    fuzz(&texts, 2000, |text| read_poses(text, radians).map(drop));
}

#[test]
fn a_quaternion_keeps_its_sign_and_angles_go_the_short_way() {
    let last = |text| read_poses(text, PathOptions::default()).unwrap()[1].clone();
    assert_eq!(last("0 0 0 0 0 0 1\n0 0 0 0 0 1 -2")[6], number("-2"));
    assert!(last("0 0 0 0 0 170\n0 0 0 0 0 -170")[5] > number("0.99"));
}

#[test]
fn unclear_poses_are_refused_at_their_place() {
    let cases = [
        ("0 0 0 0 0 0 1\n1 1 1 0 0 0 0", "path:2:1: the quaternion is zero"),
        ("qx qy qz qw x y z\n0 0 0 0 1 1 1", "path:2:1: the quaternion is zero"),
        ("[[0, 0, 0, 0, 0, 0, 0]]", "path:1:2: the quaternion is zero"),
        ("0 0 0 0 0 0 1\n1 1 0 0 0 1", "path:2:1: expected 7 coordinates, found 6"),
        ("qw qx qy qz x y z\n1 1 0 0 0 1", "path:2:1: expected 7 coordinates, found 6"),
        ("0 0 0", "path:1:1: expected 7 coordinates or 6, found 3"),
        (
            "x y z e_w e_x e_y e_z\n0 0 0 1 0 0 0",
            "path:1:7: of 7 coordinates this would be `qx`, but it is named `e_w`",
        ),
        ("a b c d e f\n0 0 0 1 0 0", "path:1:7: of 6 coordinates this would be `roll`, but it is named `d`"),
        (
            "x y z rx ry rz\n0 0 0 1 0 0",
            "path:1:7: of 6 coordinates this would be `roll`, but it is named `rx`",
        ),
    ];
    for (text, message) in cases {
        assert_eq!(read_poses(text, PathOptions::default()).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_team_gives_all_of_its_rotations_in_one_form() {
    let team = scene(&format!("Team([{BODY}, Point, {BODY}])"));
    let read = |text| team.parse_configuration(text);
    let angles = read("1 2 3 180 0 0  4 5 6  7 8 9 90 0 90").unwrap();
    assert_eq!(angles, read("1 2 3 1 0 0 0  4 5 6  7 8 9 .5 .5 .5 .5").unwrap());
    assert_eq!(team.gap(&angles, &read("1 2 3 -3 0 0 0  4 5 6  7 8 9 7 7 7 7").unwrap()), 0.into());
    assert_eq!(team.gap(&angles, &read("1 2 3 -4 1 0 0  4 5 6  7 8 9 7 7 7 7").unwrap()), number("0.25"));
    assert_says(read("1 2 3 180 0 0  4 5 6  7 8 9 0 0 0 1"), "expected 17 coordinates or 15, found 16");
    assert_says(read("1 2 3 1 0 0 0  4 5 6  7 8 9 0 0 0 0"), "the quaternion is zero");
}
