//! The `view` command. These tests need a Vulkan driver, Xvfb and xdotool, which `.ci/run` installs.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, DynamicImage, RgbImage};

use crate::program::{Folder, ROOM};

const ROBOT: [u8; 3] = [0x00, 0x9e, 0x73];
const OBSTACLE: [u8; 3] = [0x56, 0x60, 0x70];
const FLOOR: [u8; 3] = [0xf6, 0xf5, 0xf1];

/// A disc that crosses a room in a straight line, from (2, 1) to (8, 3).
const CROSSING: &str = r#"Scene(
    name: "Crossing",
    robot: Translating(Circle(radius: 0.6)),
    bounds: (min: (0, 0), max: (10, 5)),
    obstacles: [Rect(min: (1, 3), max: (3, 4.5))],
    queries: [(name: "over", start: (2, 1), goal: (8, 3)), (name: "into", start: (2, 1), goal: (2, 3))],
)"#;

fn is_about(pixel: [u8; 3], colour: [u8; 3]) -> bool {
    pixel.iter().zip(colour).all(|(a, b)| a.abs_diff(b) <= 3)
}

/// The middle and the size of the box around the pixels of a colour.
fn extent(image: &RgbImage, colour: [u8; 3]) -> Option<[[f64; 2]; 2]> {
    let is_solid = |x: u32, y: u32| {
        [(x, y), (x + 1, y + 1), (x + 2, y), (x, y + 2)].iter().all(|&at| is_about(image[at].0, colour))
    };
    let places = (0..image.height() - 2).flat_map(|y| (0..image.width() - 2).map(move |x| [x, y]));
    let found: Vec<[u32; 2]> = places.filter(|&[x, y]| is_solid(x, y)).collect();
    let range = |k: usize| {
        Some([found.iter().map(|at| at[k]).min()?, found.iter().map(|at| at[k]).max()? + 3].map(f64::from))
    };
    let ranges = [range(0)?, range(1)?];
    Some([ranges.map(|[low, high]| low.midpoint(high)), ranges.map(|[low, high]| high - low)])
}

/// The pixel of a point of `CROSSING`, judged by where the floor is.
fn pixel(image: &RgbImage, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let [middle, size] = extent(image, FLOOR)?;
    Some([middle[0] + (x - 5.0) / 10.0 * size[0], middle[1] - (y - 2.5) / 5.0 * size[1]])
}

fn has_robot_at(image: &RgbImage, point: [f64; 2]) -> bool {
    let places = extent(image, ROBOT).zip(pixel(image, point));
    places.is_some_and(|([found, _], expected)| (0..2).all(|k| (found[k] - expected[k]).abs() < 4.0))
}

/// Runs `view` with no display, and expects success.
fn view(folder: &Folder, arguments: &str) {
    let mut command = folder.command(&format!("view {arguments}"));
    let output = command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

fn screenshot(folder: &Folder, arguments: &str) -> RgbImage {
    view(folder, &format!("{arguments} --screenshot out.png --size 640x400"));
    image::open(folder.path("out.png")).unwrap().into_rgb8()
}

#[test]
fn a_screenshot_has_the_robot_where_its_pose_says() {
    let folder = Folder::with(CROSSING);
    folder.run("build scene.ron -o saved").ends(0);
    for (arguments, point) in [("scene.ron --at 0.25", [3.5, 1.5]), ("saved --at 1", [8.0, 3.0])] {
        let image = screenshot(&folder, arguments);
        let [x, y] = pixel(&image, [2.0, 4.0]).unwrap();
        assert!(image.dimensions() == (640, 400) && has_robot_at(&image, point), "{arguments}");
        assert!(is_about(image[(x as u32, y as u32)].0, OBSTACLE));
    }
}

#[test]
fn the_configuration_view_has_a_colour_for_each_end() {
    let image = screenshot(&Folder::with(ROOM), "scene.ron --view configuration --query through");
    // Okabe and Ito's blue and orange, each 28 parts to 72 of white. The start is left of the wall.
    let [start, goal] =
        [[0xb8, 0xd8, 0xe9], [0xf8, 0xe4, 0xb8]].map(|colour| extent(&image, colour).unwrap());
    assert!(start[0][0] + start[1][0] / 2.0 < goal[0][0] - goal[1][0] / 2.0 && goal[1][0] > 50.0);
}

#[test]
fn a_recording_moves_the_robot_steadily() {
    let folder = Folder::with(CROSSING);
    view(&folder, "scene.ron --record out.gif --size 320x180");
    let decoder = GifDecoder::new(BufReader::new(File::open(folder.path("out.gif")).unwrap())).unwrap();
    let frames = decoder.into_frames().collect_frames().unwrap();
    assert!(frames.len() > 20);
    for (number, frame) in frames.iter().enumerate().step_by(7) {
        let (image, share) =
            (DynamicImage::from(frame.buffer().clone()), number as f64 / (frames.len() - 1) as f64);
        assert!(has_robot_at(&image.into_rgb8(), [2.0 + 6.0 * share, 1.0 + 2.0 * share]), "frame {number}");
    }
}

#[test]
fn a_beam_turns_upright_in_plain_sight_inside_a_closed_box() {
    let folder = Folder::with(
        "Scene(robot: Rigid(Cylinder(from: (-1.5, 0, 0), to: (1.5, 0, 0), radius: 0.15)), obstacles: [
            Cuboid(min: (-4, -2.1, -2), max: (4, -2, 2)), Cuboid(min: (-4, 2, -2), max: (4, 2.1, 2)),
            Cuboid(min: (-4.1, -2, -2), max: (-4, 2, 2)), Cuboid(min: (4, -2, -2), max: (4.1, 2, 2)),
            Cuboid(min: (-4, -2, -2.1), max: (4, 2, -2)), Cuboid(min: (-4, -2, 2), max: (4, 2, 2.1)),
        ], queries: [(start: (-2, 0, 0, 0, 0, 0), goal: (2, 0, 0, 0, 90, 0))])",
    );
    let [level, upright] = [0, 1].map(|share| {
        let mut image = screenshot(&folder, &format!("scene.ron --hide ghosts,trail --at {share}"));
        for pixel in image.pixels_mut() {
            let [red, green, blue] = pixel.0.map(i32::from);
            pixel.0 = if green > red + 30 && green > blue + 8 { ROBOT } else { FLOOR };
        }
        extent(&image, ROBOT).unwrap()[1]
    });
    assert!(level[0] > 2.0 * level[1] && upright[1] > 4.0 * upright[0], "{level:?} {upright:?}");
}

#[test]
fn what_is_missing_is_named() {
    let folder = Folder::with(CROSSING);
    let refusal = |arguments: &str| {
        let mut command = folder.command(arguments);
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        for drivers in ["VK_DRIVER_FILES", "VK_ICD_FILENAMES", "__EGL_VENDOR_LIBRARY_FILENAMES"] {
            command.env(drivers, folder.path("none.json"));
        }
        let output = command.output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && !message.contains("panicked"), "{message}");
        message
    };
    assert!(refusal("view scene.ron").contains("xvfb"));
    assert!(refusal("view scene.ron --screenshot out.png").contains("mesa-vulkan-drivers"));
    assert!(!folder.path("out.png").exists());
    folder.run("view scene.ron --axes x,z").refuses("the coordinates are x, y");
    folder.run("view scene.ron --axes x,x").refuses("distinct");
    folder.run("view scene.ron --size 9x9").refuses("from 64 to 4096");
    folder.run("view scene.ron --at 2").refuses("from 0 to 1");
}

/// A child process that does not outlive its test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Asked politely, Xvfb removes its socket.
        if let Ok(None) = self.0.try_wait() {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
            let _ = self.0.wait();
        }
    }
}

/// An X server of the test's own, whose screen is a file.
struct Desktop<'a> {
    folder: &'a Folder,
    display: String,
    _server: Running,
}

/// Polls until there is a result. The deadline only ends a test that would otherwise hang.
#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let started = Instant::now();
    loop {
        match attempt() {
            Ok(result) => return result,
            Err(state) => assert!(started.elapsed() < Duration::from_secs(300), "{state}"),
        }
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl<'a> Desktop<'a> {
    fn new(folder: &'a Folder) -> Self {
        let mut command = Command::new("Xvfb");
        command
            .args("-displayfd 1 -nolisten tcp -noreset -screen 0 640x400x24 -fbdir".split(' '))
            .arg(folder.path(""));
        let mut server = Running(command.stdout(Stdio::piped()).spawn().expect("Xvfb is installed"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        Self { folder, display: format!(":{number}"), _server: server }
    }

    fn xdotool(&self, arguments: &str) -> String {
        let output =
            Command::new("xdotool").env("DISPLAY", &self.display).args(arguments.split(' ')).output();
        String::from_utf8_lossy(&output.expect("xdotool is installed").stdout).into_owned()
    }

    #[track_caller]
    fn expect_title(&self, words: &str) {
        eventually(|| match self.xdotool("search --name pianomover getwindowname") {
            title if title.contains(words) => Ok(()),
            title => Err(format!("`{words}` is not in `{title}`")),
        });
    }

    /// The file ends with the pixels, each as blue, green, red and a spare byte.
    fn screen(&self) -> RgbImage {
        let bytes = fs::read(self.folder.path("Xvfb_screen0")).unwrap();
        let pixels = bytes[bytes.len() - 4 * 640 * 400..].chunks(4).flat_map(|bgr| [bgr[2], bgr[1], bgr[0]]);
        RgbImage::from_vec(640, 400, pixels.collect()).unwrap()
    }

    #[track_caller]
    fn expect_robot(&self, point: [f64; 2]) -> RgbImage {
        eventually(|| {
            Some(self.screen())
                .filter(|image| has_robot_at(image, point))
                .ok_or(format!("no robot at {point:?}"))
        })
    }
}

#[test]
fn a_window_obeys_keys_and_the_mouse_and_follows_its_file() {
    let folder = Folder::with(CROSSING);
    let desktop = Desktop::new(&folder);
    let mut command = folder.command("view scene.ron --size 640x400 --threads 1");
    let mut viewer =
        Running(command.env("DISPLAY", &desktop.display).env_remove("WAYLAND_DISPLAY").spawn().unwrap());
    desktop.expect_title("Crossing | over: a path");
    desktop.xdotool("search --name pianomover windowmove 0 0 windowfocus --sync");

    desktop.xdotool("key Home");
    desktop.expect_robot([2.0, 1.0]);
    desktop.xdotool("key End");
    let screen = desktop.expect_robot([8.0, 3.0]);
    let keys = [
        ("Left", "paused at 98%"),
        ("minus", "speed 0.5"),
        ("4", "no ghosts"),
        ("v", "configuration space"),
        ("n", "into: the goal is blocked"),
        ("v p space", "workspace, speed 0.5, no ghosts |"),
    ];
    for (keys, words) in keys {
        desktop.xdotool(&format!("key {keys}"));
        desktop.expect_title(words);
    }

    let [from, to] = [[8.0, 3.0], [6.0, 1.0]].map(|point| pixel(&screen, point).unwrap().map(f64::round));
    desktop.xdotool(&format!(
        "mousemove {} {} mousedown 1 mousemove {} {} mouseup 1 key End",
        from[0], from[1], to[0], to[1]
    ));
    desktop.expect_robot([6.0, 1.0]);

    folder.write("scene.ron", CROSSING.replace("Crossing", "Edited"));
    desktop.expect_title("Edited | over: a path");
    folder.write("scene.ron", "Scene(robot: Pint)");
    desktop.expect_title("has an error");
    // The message covers some of the floor, so the robot is compared with where it stood before.
    let has_stayed = || extent(&desktop.screen(), ROBOT) == extent(&screen, ROBOT);
    eventually(|| has_stayed().then_some(()).ok_or("the last good scene is gone".into()));

    desktop.xdotool("key q");
    assert!(eventually(|| viewer.0.try_wait().unwrap().ok_or("the window is still open".into())).success());
}
