//! Frames as PNG and GIF files.

use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage};
use rustc_hash::FxHashMap;

/// The palette's entry for a pixel that stays as it was.
const UNCHANGED: u8 = u8::MAX;

/// Each pixel is the mean of a square of pixels, which smooths edges.
pub(super) fn shrunk(image: &RgbImage, factor: u32) -> RgbImage {
    RgbImage::from_fn(image.width() / factor, image.height() / factor, |x, y| {
        let mut sums = [factor * factor / 2; 3];
        for k in 0..factor * factor {
            let Rgb(pixel) = image[(factor * x + k % factor, factor * y + k / factor)];
            (0..3).for_each(|channel| sums[channel] += u32::from(pixel[channel]));
        }
        Rgb(sums.map(|sum| (sum / (factor * factor)) as u8))
    })
}

pub(super) fn png(image: &RgbImage) -> image::ImageResult<Vec<u8>> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Png)?;
    Ok(bytes.into_inner())
}

/// A looping animation whose frames hold only the pixels that changed.
pub(super) struct Gif {
    encoder: gif::Encoder<Vec<u8>>,
    last: Option<RgbImage>,
}

impl Gif {
    pub fn new([width, height]: [u16; 2]) -> Result<Self, gif::EncodingError> {
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self { encoder, last: None })
    }

    pub fn add(&mut self, image: RgbImage, centiseconds: u16) -> Result<(), gif::EncodingError> {
        let last = self.last.as_ref();
        let has_changed = |x, y| last.is_none_or(|last| last[(x, y)] != image[(x, y)]);
        let changed = image.enumerate_pixels().filter(|&(x, y, _)| has_changed(x, y));
        let (palette, mut known) = (palette(changed.map(|(_, _, pixel)| pixel.0)), FxHashMap::default());
        let indices = image.enumerate_pixels().map(|(x, y, &Rgb(pixel))| {
            let nearest = || (0..UNCHANGED).min_by_key(|&index| distance(palette[usize::from(index)], pixel));
            if has_changed(x, y) { *known.entry(pixel).or_insert_with(nearest) } else { None }
                .unwrap_or(UNCHANGED)
        });
        let frame = gif::Frame {
            delay: centiseconds,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            width: image.width() as u16,
            height: image.height() as u16,
            palette: Some(palette.concat()),
            buffer: indices.collect::<Vec<u8>>().into(),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame)?;
        self.last = Some(image);
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<u8>, gif::EncodingError> {
        self.encoder.into_inner()
    }
}

fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}

/// 256 colours, each the one that those before it serve worst. The flat colours that cover most of a
/// drawing are kept exactly, so they do not flicker from frame to frame.
fn palette(pixels: impl Iterator<Item = [u8; 3]>) -> Vec<[u8; 3]> {
    let mut counts = FxHashMap::<[u8; 3], u64>::default();
    pixels.for_each(|pixel| *counts.entry(pixel).or_default() += 1);
    let mut colours: Vec<_> = counts.into_iter().map(|(colour, count)| (colour, count, u32::MAX)).collect();
    let pick = |_| {
        let worst = colours.iter().max_by_key(|&&(colour, count, miss)| (count * u64::from(miss), colour));
        let picked = worst.map_or([0; 3], |worst| worst.0);
        colours.iter_mut().for_each(|(colour, _, miss)| *miss = distance(*colour, picked).min(*miss));
        picked
    };
    (0..256).map(pick).collect()
}
