//! Running the program in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use assert_cmd::cargo::cargo_bin;
use serde_json::Value;
use tempfile::TempDir;

/// A disc in a room that a wall parts. `round` passes a post, and `through` would cross the wall.
pub const ROOM: &str = r#"Scene(
    robot: Translating(Circle(radius: 0.5)),
    bounds: (min: (-5, -3), max: (9, 3)),
    obstacles: [Circle(radius: 1), Segment((5, -3), (5, 3))],
    queries: [
        (name: "round", start: (-3, 0), goal: (3, 0)),
        (name: "through", start: (3, 0), goal: (7, 0)),
        (name: "from post", start: (1.5, 0), goal: (5, 0)),
        (name: "into wall", start: (3, 0), goal: (5, 0)),
    ],
)"#;

/// A name that would do harm wherever it was not kept as text, in scene syntax.
pub const HOSTILE: &str = r#""=1+1,\"<b>&amp;\\\" ]; x -- y\n\u{1b}[2J\u{202e}\u{ffff}""#;

pub struct Folder(TempDir);

#[derive(Debug, PartialEq)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    /// A folder that holds a scene as `scene.ron`.
    pub fn with(scene: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("scene.ron", scene);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(cargo_bin!("pianomover"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: &str, arguments: &str) -> Run {
        Run::of(assert_cmd::Command::from_std(self.command(arguments)).write_stdin(input).output().unwrap())
    }
}

impl Run {
    pub fn of(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }

    /// Standard output, from a run that ended with this code and no message.
    #[track_caller]
    pub fn ends(self, code: i32) -> String {
        assert_eq!((self.code, self.err.as_str()), (code, ""), "{}", self.out);
        self.out
    }

    #[track_caller]
    pub fn json(self, code: i32) -> Value {
        serde_json::from_str(&self.ends(code)).unwrap()
    }

    #[track_caller]
    pub fn refuses(self, words: &str) {
        assert!(self.code == 2 && self.out.is_empty() && self.err.contains(words), "{self:?}");
    }
}

pub fn statuses(report: &Value) -> Vec<&str> {
    report["results"].as_array().unwrap().iter().map(|result| result["status"].as_str().unwrap()).collect()
}
