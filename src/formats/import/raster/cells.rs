//! What `map_server` makes of each pixel.

use image::DynamicImage;

use super::metadata::{Metadata, Mode};
use crate::number::Rational;

/// The grey with which ROS saves an unknown cell, out of 255.
pub(super) const UNKNOWN_GREY: usize = 205;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Free,
    /// Free by the thresholds, although it has the [`UNKNOWN_GREY`].
    FreeGrey,
    /// Transparent, or of that grey, or marked so in the mode `raw`.
    Unknown,
    /// Of another shade between the thresholds, in the mode where that is unknown too; or dark, and
    /// partly transparent.
    Uncertain,
    /// Between the thresholds, in a mode where that is a cost.
    Costly,
    Occupied,
}

/// The cells, from the top row down.
pub(super) fn cells(image: &DynamicImage, map: &Metadata) -> Vec<Cell> {
    match (image.as_flat_samples_u8(), image.as_flat_samples_u16()) {
        (Some(flat), _) => of_samples(flat.samples, u8::MAX, image, map),
        (_, Some(flat)) => of_samples(flat.samples, u16::MAX, image, map),
        _ => cells(&image.to_rgba16().into(), map),
    }
}

/// `full` is the sample for white and for opaque.
fn of_samples<T: Copy + PartialEq + Into<usize>>(
    samples: &[T],
    full: T,
    image: &DynamicImage,
    map: &Metadata,
) -> Vec<Cell> {
    let channels = usize::from(image.color().channel_count());
    let colors = channels - usize::from(image.color().has_alpha());
    let white = colors * full.into();
    let by_sum: Vec<Cell> = (0..=white).map(|sum| of_brightness(Rational::new(sum, white), map)).collect();
    let cell = |pixel: &[T]| {
        let opaque = by_sum[pixel[..colors].iter().map(|&sample| sample.into()).sum::<usize>()];
        match pixel.get(colors).filter(|&&opacity| opacity != full) {
            Some(&opacity) if opacity.into() > 0 && opaque == Cell::Occupied => Cell::Uncertain,
            Some(_) => Cell::Unknown,
            None => opaque,
        }
    };
    samples.chunks_exact(channels).map(cell).collect()
}

/// The cell for an opaque pixel, whose brightness is from 0 to 1. Where the two thresholds are
/// equal, a pixel on both is occupied.
fn of_brightness(brightness: Rational, map: &Metadata) -> Cell {
    let occupancy = match map.mode {
        Mode::Raw => &brightness * Rational::new(255, 100),
        _ if map.negate => brightness.clone(),
        _ => Rational::from(1) - &brightness,
    };
    let is_grey = brightness == Rational::new(UNKNOWN_GREY, 255);
    match map.mode {
        Mode::Raw if occupancy > 1.into() => Cell::Unknown,
        // White stays free even if both thresholds are 0.
        _ if occupancy >= map.occupied_from && !occupancy.is_zero() => Cell::Occupied,
        Mode::Trinary if occupancy > map.free_up_to && is_grey => Cell::Unknown,
        Mode::Trinary if occupancy > map.free_up_to => Cell::Uncertain,
        _ if occupancy > map.free_up_to => Cell::Costly,
        _ if is_grey => Cell::FreeGrey,
        _ => Cell::Free,
    }
}
