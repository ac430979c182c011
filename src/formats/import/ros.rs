//! ROS `map_server` maps: from pixels to free and blocked cells, and from those to obstacles.

use std::io::Cursor;
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageReader};

use super::imported::Imported;
use super::metadata::{Metadata, Mode};
use super::outline::Grid;
use crate::input::limits::{IMPORTED_VERTICES, PIXELS};
use crate::input::{Fault, Parsed, read_file};
use crate::number::Rational;
use crate::scene::builder::{Point, polygon_with_holes, rect};

pub(super) fn read(path: &Path, text: &str, unknown_is_free: bool) -> Parsed<Imported> {
    let map = Metadata::read(text)?;
    let about_image = |message: String| Fault::new(message, map.image_place).label("this image");
    let image_path = path.parent().unwrap_or(Path::new("")).join(&map.image);
    let image = read_image(&image_path).map_err(|reason| {
        about_image(reason).help("the image is a PGM or PNG file, named relative to the YAML file")
    })?;
    let grid = classify(&image, &map, unknown_is_free).cropped().ok_or_else(|| {
        about_image("the map has no free cell".into()).help("check `negate` and the thresholds")
    })?;
    let polygons = grid.outlines(IMPORTED_VERTICES).ok_or_else(|| {
        about_image(format!("the outlines have more than the limit of {IMPORTED_VERTICES} vertices"))
            .help("crop the map, or clean it of speckles")
    })?;

    let point = |corner: &[usize; 2]| -> Point {
        [0, 1].map(|axis| Rational::from(corner[axis] as i64) * &map.resolution + &map.origin[axis]).into()
    };
    let shape = |rings: &Vec<Vec<[usize; 2]>>| match (rings.len(), &rings[0][..]) {
        (1, [min, _, max, _]) => rect(point(min), point(max)),
        _ => polygon_with_holes(
            rings[0].iter().map(point),
            rings[1..].iter().map(|ring| ring.iter().map(point)),
        ),
    };
    let [min, max] = grid.extent().each_ref().map(point);
    let unknown = if unknown_is_free { "free" } else { "obstacles" };
    let notes = vec![
        format!(
            "A ROS map of {} by {} cells, each {} m wide.",
            image.width(),
            image.height(),
            map.resolution
        ),
        format!(
            "The obstacles are the exact outlines of the cells that are not free. Unknown cells are {unknown}."
        ),
        "The bounds hold every free cell.".into(),
    ];
    let obstacles = polygons.iter().map(shape).collect();
    Ok(Imported { bounds: Some((min, max)), obstacles, notes, ..Imported::default() })
}

fn read_image(path: &Path) -> Result<DynamicImage, String> {
    let bytes = read_file(path).map_err(|error| error.to_string())?;
    let undecodable = |error: &dyn std::error::Error| format!("the image cannot be decoded: {error}");
    let reader =
        ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|error| undecodable(&error))?;
    let decoder = reader.into_decoder().map_err(|error| undecodable(&error))?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > PIXELS {
        return Err(format!("the image has {width} by {height} pixels, more than the limit of {PIXELS}"));
    }
    DynamicImage::from_decoder(decoder).map_err(|error| undecodable(&error))
}

fn classify(image: &DynamicImage, map: &Metadata, unknown_is_free: bool) -> Grid {
    let color = image.color();
    let rule =
        Rule { map, unknown_is_free, channels: color.channel_count().into(), alpha: color.has_alpha() };
    let blocked = match (image.as_flat_samples_u8(), image.as_flat_samples_u16()) {
        (Some(flat), _) => rule.blocked(flat.samples, u8::MAX),
        (_, Some(flat)) => rule.blocked(flat.samples, u16::MAX),
        _ => return classify(&image.to_rgba16().into(), map, unknown_is_free),
    };
    Grid::from_top_down(image.width() as usize, image.height() as usize, blocked)
}

struct Rule<'a> {
    map: &'a Metadata,
    unknown_is_free: bool,
    /// The samples in a pixel, and whether the last is its opacity.
    channels: usize,
    alpha: bool,
}

impl Rule<'_> {
    /// Whether each pixel is an obstacle. `full` is the sample for white and for opaque.
    fn blocked<T: Copy + PartialEq + Into<usize>>(&self, samples: &[T], full: T) -> Vec<bool> {
        let colors = self.channels - usize::from(self.alpha);
        let white = colors * full.into();
        let by_sum: Vec<bool> = (0..=white).map(|sum| self.blocks(Rational::new(sum, white))).collect();
        let pixel = |pixel: &[T]| match pixel.get(colors) {
            Some(&opacity) if opacity != full => !self.unknown_is_free,
            _ => by_sum[pixel[..colors].iter().map(|&sample| sample.into()).sum::<usize>()],
        };
        samples.chunks_exact(self.channels).map(pixel).collect()
    }

    /// Whether an opaque pixel of this brightness, from 0 to 1, is an obstacle.
    fn blocks(&self, brightness: Rational) -> bool {
        let occupancy = match self.map.mode {
            Mode::Raw => brightness * Rational::new(255, 100),
            _ if self.map.negate => brightness,
            _ => Rational::from(1) - brightness,
        };
        let free = occupancy < self.map.free_below;
        let unknown = match self.map.mode {
            Mode::Trinary => !free && occupancy <= self.map.occupied_above,
            Mode::Scale => false,
            Mode::Raw => occupancy > 1.into(),
        };
        !(free || (unknown && self.unknown_is_free))
    }
}
