//! Which faces can be seen at all. The others would only lengthen the file.

use crate::render::camera::Pixel;

/// The samples along a pixel, and the least and the most along the longest side of what is drawn.
const DENSITY: f64 = 2.0;
const SAMPLES: [f64; 2] = [64.0, 2048.0];

/// A lattice over part of the page, whose points are covered as faces are laid from front to back.
pub(super) struct Cover {
    corner: Pixel,
    density: f64,
    rows: Vec<Vec<bool>>,
}

impl Cover {
    /// A lattice over all these pixels.
    pub fn new(pixels: impl Iterator<Item = Pixel>) -> Self {
        let empty = (Pixel::repeat(f64::MAX), Pixel::repeat(f64::MIN));
        let (low, high) = pixels.fold(empty, |(low, high), pixel| (low.inf(&pixel), high.sup(&pixel)));
        let size = (high - low).sup(&Pixel::repeat(1e-9));
        let longest = size.max();
        let density = (DENSITY * longest).clamp(SAMPLES[0], SAMPLES[1]) / longest;
        let [across, down] = [0, 1].map(|k| ((size[k] * density).min(SAMPLES[1]) as usize) + 1);
        Self { corner: low, density, rows: vec![vec![false; across]; down] }
    }

    /// Lays a convex ring behind those before it. True if some of it shows.
    pub fn lay(&mut self, ring: &[Pixel]) -> bool {
        let ring: Vec<Pixel> = ring.iter().map(|pixel| (pixel - self.corner) * self.density).collect();
        let mut shows = false;
        for number in within(ring.iter().map(|corner| corner.y), self.rows.len()) {
            let (row, y) = (&mut self.rows[number], number as f64 + 0.5);
            let edges = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| (a.y > y) != (b.y > y));
            let range = within(edges.map(|(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x)), row.len());
            shows |= row[range.clone()].contains(&false);
            row[range].fill(true);
        }
        shows
    }
}

/// The numbers below `count` whose samples lie between the least and the greatest value.
fn within(values: impl Iterator<Item = f64>, count: usize) -> std::ops::Range<usize> {
    let (least, most) = values.fold((f64::MAX, f64::MIN), |(least, most), x| (least.min(x), most.max(x)));
    let end = (most.round() as usize).min(count);
    (least.round() as usize).min(end)..end
}
