//! The part of a space that a picture shows.

use super::point::{Chain, Point};

/// A box along the axes. It is flat if the space is a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Block {
    pub min: Point,
    pub max: Point,
}

/// A box, and the map that centres it and makes its longest side run from -1 to 1. After that map,
/// map coordinates and extreme scales are safe in an `f32` or in a few decimals.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Frame {
    pub world: Block,
    scale: Point,
}

impl Block {
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The smallest box that also holds these points, or those of them that floats can hold.
    pub fn with(self, points: impl IntoIterator<Item = Point>) -> Self {
        let finite = points.into_iter().filter(|point| point.iter().all(|x| x.is_finite()));
        finite.fold(self, |block, point| Self { min: block.min.inf(&point), max: block.max.sup(&point) })
    }

    pub fn size(&self) -> Point {
        self.max - self.min
    }

    pub fn centre(&self) -> Point {
        self.min / 2.0 + self.max / 2.0
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.min <= *point && *point <= self.max
    }

    pub fn meet(&self, other: &Self) -> Self {
        Self { min: self.min.sup(&other.min), max: self.max.inf(&other.max) }
    }

    /// Grown by a share of its longest side along the first `dimension` axes, and never a sliver.
    pub fn padded(&self, share: f64, dimension: usize) -> Self {
        let block = if self.min.x <= self.max.x { *self } else { Self::EMPTY.with([Point::zeros()]) };
        let longest = Some(block.size().max()).filter(|&side| side > 0.0).unwrap_or(1.0);
        let longest = longest.max(1e-12 * block.centre().amax());
        let margin = |axis: usize| (share * longest).max((0.3 * longest - block.size()[axis]) / 2.0);
        let margins = Point::from_fn(|axis, _| if axis < dimension { margin(axis) } else { 0.0 });
        Self { min: block.min - margins, max: block.max + margins }
    }

    /// Bit `k` of the number picks the upper end of axis `k`.
    pub fn corner(&self, number: usize) -> Point {
        Point::from_fn(|axis, _| if number >> axis & 1 == 1 { self.max[axis] } else { self.min[axis] })
    }

    /// The lowest face first.
    pub fn faces(&self) -> [Chain; 6] {
        [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
            .map(|face| face.map(|number| self.corner(number)).to_vec())
    }

    pub fn floor(&self) -> Chain {
        [0, 1, 3, 2].map(|number| self.corner(number)).to_vec()
    }

    /// Four edges if it is flat, else twelve.
    pub fn edges(&self) -> Vec<Chain> {
        let dimension = if self.size().z > 0.0 { 3 } else { 2 };
        let pairs = (0..1 << dimension).flat_map(|from| (0..dimension).map(move |k| [from, from | 1 << k]));
        pairs.filter(|[from, to]| from != to).map(|ends| ends.map(|end| self.corner(end)).to_vec()).collect()
    }

    /// Each face's axis and level, and the sign of a step out through it.
    fn walls(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        (0..3).flat_map(|axis| [(axis, self.min[axis], -1.0), (axis, self.max[axis], 1.0)])
    }

    /// The part of a ring's area that is in the box (Sutherland and Hodgman).
    pub fn clip_ring(&self, ring: Chain) -> Chain {
        self.walls().fold(ring, |ring, (axis, level, outward)| {
            let is_in = |point: &Point| (point[axis] - level) * outward <= 0.0;
            let mut kept = Vec::with_capacity(ring.len());
            for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                kept.extend(is_in(from).then_some(*from));
                kept.extend((is_in(from) != is_in(to)).then(|| crossing(from, to, axis, level)));
            }
            kept
        })
    }

    /// The parts of a chain that are in the box.
    pub fn clip_chain(&self, chain: Chain) -> Vec<Chain> {
        if chain.iter().all(|point| self.contains(point)) {
            return vec![chain];
        }
        let clip = |ends: &[Point]| {
            self.walls().try_fold(ends.to_vec(), |mut ends, (axis, level, outward)| {
                match [0, 1].map(|end| (ends[end][axis] - level) * outward <= 0.0) {
                    [false, false] => return None,
                    [true, true] => {}
                    [is_first_in, _] => {
                        ends[usize::from(is_first_in)] = crossing(&ends[0], &ends[1], axis, level)
                    }
                }
                Some(ends)
            })
        };
        chain.windows(2).filter_map(clip).collect()
    }
}

fn crossing(from: &Point, to: &Point, axis: usize, level: f64) -> Point {
    let mut point = from + (to - from) * ((level - from[axis]) / (to[axis] - from[axis]));
    point[axis] = level;
    point
}

impl Frame {
    /// A unit along axis `k` is drawn `stretch[k]` times as long as it would be.
    pub fn new(world: Block, stretch: Point) -> Self {
        Self { world, scale: stretch * (2.0 / world.size().component_mul(&stretch).max()) }
    }

    pub fn is_spatial(&self) -> bool {
        self.world.size().z > 0.0
    }

    /// The box, in the picture's coordinates.
    pub fn picture(&self) -> Block {
        self.place_block(&self.world)
    }

    pub fn place(&self, point: &Point) -> Point {
        self.scaled(&(point - self.world.centre()))
    }

    pub fn place_block(&self, block: &Block) -> Block {
        Block { min: self.place(&block.min), max: self.place(&block.max) }
    }

    pub fn scaled(&self, vector: &Point) -> Point {
        vector.component_mul(&self.scale)
    }

    /// The inverse of [`Self::place`].
    pub fn locate(&self, point: &Point) -> Point {
        point.component_div(&self.scale) + self.world.centre()
    }
}
