//! Telling the format of a mesh file, and making the mesh.

use std::path::Path;

use super::{collada, obj, stl};
use crate::geometry::{Mesh, TooTangled};
use crate::input::limits::FILE_BYTES;
use crate::input::{Fault, InputError, check_size, decode, read_regular_file};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Stl,
    Obj,
    Collada,
}

impl Mesh {
    /// Reads an STL, OBJ or COLLADA file.
    ///
    /// ```no_run
    /// use pianomover::builder::{rigid, scaled_mesh};
    /// use pianomover::{Mesh, Scene};
    ///
    /// let piano = scaled_mesh(Mesh::load("piano.stl")?, 0.001);
    /// let scene = Scene::builder(rigid(piano)).obstacle(Mesh::load("stairs.dae")?).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, holds no triangle or passes a limit.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_bytes(&path.as_ref().to_string_lossy(), &read_regular_file(path.as_ref())?)
    }

    /// As [`Self::load`], from a file's contents. Errors call them `source_name`. They tell the format
    /// themselves, or else the extension of that name does.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        check_size(source_name, bytes.len() as u64, FILE_BYTES)?;
        let refusal = |message: &str, help: &str| InputError::new(source_name, message).with_help(help);
        let unknown =
            || refusal("this is not an STL, OBJ or COLLADA file", "export it in one of those formats");
        let named = named_format(source_name);
        let text = if stl::is_binary(bytes) { None } else { decode(source_name, bytes).ok() };
        let (lists, unit) = match text {
            None if named == Some(Format::Stl) || stl::is_binary(bytes) => {
                (stl::read_binary(source_name, bytes)?, None)
            }
            None => return Err(unknown()),
            Some(text) if text.trim().is_empty() => {
                return Err(refusal("the file is empty", "export or copy it again"));
            }
            Some(text) if text.starts_with("version https://git-lfs") => {
                return Err(refusal(
                    "this is a Git LFS pointer, not the mesh",
                    "fetch it with `git lfs pull`",
                ));
            }
            Some(text) => {
                let read = match shown_format(&text).or(named).ok_or_else(unknown)? {
                    Format::Stl => stl::read_text(&text).map(|lists| (lists, None)),
                    Format::Obj => obj::read(&text).map(|lists| (lists, None)),
                    Format::Collada => collada::read(&text),
                };
                read.map_err(|fault: Fault| fault.in_source(source_name, &text))?
            }
        };
        if lists.triangles.is_empty() {
            return Err(refusal(
                "the file holds no triangle",
                "export the faces, and not only points or lines",
            ));
        }
        let mesh = Self::new(lists.vertices, lists.triangles)
            .map_err(|TooTangled| refusal(TooTangled::MESSAGE, TooTangled::HELP))?;
        Ok(unit.map_or_else(|| mesh.clone(), |unit| mesh.scaled(&unit)))
    }
}

fn named_format(name: &str) -> Option<Format> {
    match Path::new(name).extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "stl" => Some(Format::Stl),
        "obj" => Some(Format::Obj),
        "dae" => Some(Format::Collada),
        _ => None,
    }
}

fn shown_format(text: &str) -> Option<Format> {
    let mut lines =
        text.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with('#'));
    match lines.next()?.split_whitespace().next()? {
        word if word.starts_with('<') => Some(Format::Collada),
        word if word.eq_ignore_ascii_case("solid") => Some(Format::Stl),
        "v" | "o" | "g" | "mtllib" => Some(Format::Obj),
        _ => None,
    }
}
