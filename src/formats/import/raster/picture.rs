//! Finding and decoding the image of a ROS map.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::metadata::Metadata;
use crate::input::limits::PIXELS;
use crate::input::{Fault, Parsed, quoted, read_regular_file};

/// The image that the YAML file at `yaml` names.
pub(super) fn read_picture(yaml: &Path, map: &Metadata, doubts: &mut Vec<Fault>) -> Parsed<DynamicImage> {
    decoded(&located(yaml, map, doubts)).map_err(|reason| {
        Fault::new(reason, map.image_place)
            .label("this image")
            .help("the image is PGM, PNG, BMP, JPEG, GIF, TIFF, TGA or WebP, and is named relative to the YAML file")
    })
}

/// A map that was copied from another computer often still names its image's old folder.
fn located(yaml: &Path, map: &Metadata, doubts: &mut Vec<Fault>) -> PathBuf {
    let is_stream = yaml == Path::new("/dev/stdin") || yaml.starts_with("/dev/fd");
    let folder = yaml.parent().filter(|_| !is_stream).unwrap_or(Path::new(""));
    let name = map.image.rsplit(['/', '\\']).next().unwrap_or_default();
    let (named, beside) = (folder.join(&map.image), folder.join(name));
    if named.exists() || !beside.is_file() {
        return named;
    }
    let message = format!("there is no image at this path, so {} beside the YAML file is read", quoted(name));
    doubts.push(Fault::new(message, map.image_place).help("name the image relative to the YAML file"));
    beside
}

fn decoded(path: &Path) -> Result<DynamicImage, String> {
    let bytes = read_regular_file(path).map_err(|error| error.to_string())?;
    let undecodable = |error| format!("the image cannot be decoded: {error}");
    // Only TGA has no signature.
    let format =
        image::guess_format(&bytes).or_else(|_| ImageFormat::from_path(path)).map_err(undecodable)?;
    let decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(undecodable)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > PIXELS {
        return Err(format!("the image has {width} by {height} pixels, more than the limit of {PIXELS}"));
    }
    DynamicImage::from_decoder(decoder).map_err(undecodable)
}
