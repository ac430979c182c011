//! From a file to text, however an editor saved it.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::InputError;
use super::fault::{Fault, Span};
use super::limits::FILE_BYTES;

/// How much of a file tells what it is.
const START: u64 = 32;

pub(crate) fn check_size(name: &str, bytes: u64, limit: usize) -> Result<(), InputError> {
    if bytes > limit as u64 {
        return Err(InputError::new(
            name,
            format!("the file is larger than the limit of {} MiB", limit >> 20),
        ));
    }
    Ok(())
}

/// The bytes of a file. An endless one, such as a device, is refused at the size limit.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, InputError> {
    read_file_within(path, |_| FILE_BYTES)
}

/// As [`read_file`], for a file that another names. Reading a pipe or a terminal could wait for ever.
pub(crate) fn read_regular_file(path: &Path) -> Result<Vec<u8>, InputError> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err(InputError::new(&path.to_string_lossy(), "this is not a regular file"));
    }
    read_file(path)
}

/// As [`read_file`], with a size limit that depends on how the file starts.
pub(crate) fn read_file_within(path: &Path, limit: impl Fn(&[u8]) -> usize) -> Result<Vec<u8>, InputError> {
    let name = path.to_string_lossy();
    let unreadable = |error| InputError::new(&name, format!("cannot read the file: {error}"));
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    (&file).take(START).read_to_end(&mut bytes).map_err(unreadable)?;
    let (size, limit) = (file.metadata().map_or(0, |metadata| metadata.len()), limit(&bytes));
    check_size(&name, size, limit)?;
    bytes.reserve(size as usize);
    file.take(limit as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(&name, bytes.len() as u64, limit)?;
    Ok(bytes)
}

/// UTF-8, UTF-16 or Windows-1252 as normalized text.
pub(crate) fn decode<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, InputError> {
    Ok(decode_with_doubt(name, bytes)?.0)
}

/// As [`decode`], with the first character that may be garbled.
pub(super) fn decode_with_doubt<'a>(
    name: &str,
    bytes: &'a [u8],
) -> Result<(Cow<'a, str>, Option<Fault>), InputError> {
    check_size(name, bytes.len() as u64, FILE_BYTES)?;
    // Every format begins with an ASCII character, so a zero byte beside it shows UTF-16.
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => encoding,
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        _ if bytes.contains(&0) || std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let not_text = || InputError::new(name, "this is not a text file").with_help("save it as UTF-8 text");
    if encoding == UTF_8 && bytes.contains(&0) {
        return Err(not_text());
    }
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    if text.contains('\0') {
        return Err(not_text());
    }
    let text = normalize(text);
    let (doubtful, message) = if encoding == WINDOWS_1252 {
        let message =
            "the file is not UTF-8, so its encoding is taken to be Windows-1252, which may garble names";
        (text.find(|c: char| !c.is_ascii()), message.to_owned())
    } else {
        let message =
            format!("these bytes are not valid in the encoding {}, and are replaced", encoding.name());
        (is_damaged.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten(), message)
    };
    let doubt = doubtful.map(|at| Fault::new(message, Span::new(at, at + 1)).help("save it as UTF-8"));
    Ok((text, doubt))
}

/// Drops a byte-order mark, and makes each line end a line feed.
pub(crate) fn normalize(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.starts_with('\u{feff}') || text.contains('\r') {
        return text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text
}
