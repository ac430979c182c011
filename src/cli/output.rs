//! Writing results to standard output and to files.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::outcome::Failure;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    explain(buffered(io::stdout().lock(), write), "standard output")
}

/// Prints one line of JSON.
pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// Whether an output's path stands for standard output.
pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

/// Checks a command's output files before its work begins. True if standard output is left for the
/// readable report, with `json` saying whether JSON is to go there.
pub fn reserve(input: &Path, outputs: &[&Option<PathBuf>], json: bool) -> Result<bool, Failure> {
    let (mut printed, mut taken) = (usize::from(json), vec![input]);
    for path in outputs.iter().copied().flatten() {
        let is_same = |other: &&Path| {
            *other == path
                || fs::canonicalize(path)
                    .is_ok_and(|path| fs::canonicalize(other).is_ok_and(|other| other == path))
        };
        if is_stdout(path) {
            printed += 1;
        } else if !is_special(path) && taken.iter().any(is_same) {
            let message = format!("writing `{}` would replace the input or another output", path.display());
            return Err(Failure::usage(message, Some("choose another name")));
        } else if let Some(folder) = path.parent().filter(|folder| *folder != Path::new("")) {
            explain(fs::metadata(folder).map(drop), &format!("`{}`", path.display()))?;
        }
        taken.push(path);
    }
    if printed > 1 {
        return Err(Failure::usage("two outputs would share standard output", Some("send one to a file")));
    }
    Ok(printed == 0)
}

/// Whether a path names a device or a pipe, which cannot be replaced.
fn is_special(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path == Path::new("/dev/stderr")
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// Writes a whole file or, on any failure, leaves the old one as it was. `-` is standard output,
/// and devices and pipes are written in place.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    if is_stdout(path) {
        return print(write);
    }
    let result = if is_special(path) {
        File::options().append(true).open(path).and_then(|file| buffered(file, write))
    } else {
        link_target(path).and_then(|target| replace(&target, write))
    };
    explain(result, &format!("`{}`", path.display()))
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = path.with_file_name(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Fills a temporary file beside `path`, then renames it.
fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok().map(|metadata| metadata.permissions());
    if old.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // Created as any other file is, so that the umask sets a new file's permissions.
    let folder = path.parent().unwrap_or(Path::new("."));
    let temporary =
        tempfile::Builder::new().prefix(".pianomover").make_in(folder, |name| File::create_new(name))?;
    if let Some(permissions) = old {
        temporary.as_file().set_permissions(permissions)?;
    }
    buffered(temporary.as_file(), write)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}

fn buffered(sink: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(sink);
    write(&mut out)?;
    out.flush()
}

fn explain(result: io::Result<()>, place: &str) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write {place}: {error}"), None))
        }
        _ => Ok(()),
    }
}
