//! Nearly nearest neighbours among points that keep coming, where some coordinates wrap round.
//!
//! The points are kept in balanced k-d trees whose sizes are the binary digits of their number
//! (Bentley and Saxe), and a short tail.

/// The size of the smallest tree.
const BLOCK: usize = 32;

/// A point whose squared distance is within this factor of the least will do, which spares most of a search.
const TOLERANCE: f64 = 2.0;

/// A range this short is scanned whole.
const LEAF: usize = 8;

pub(crate) struct NearestIndex {
    /// For each axis; infinite where it does not wrap.
    periods: Vec<f64>,
    /// Each point in turn, with coordinates within half a period of zero.
    points: Vec<f64>,
    /// The trees, largest first, and the tail. A range's middle entry parts it along that entry's axis.
    order: Vec<(u32, u8)>,
}

/// The best point so far, its squared distance, and how many points have been tried.
struct Best {
    point: usize,
    square: f64,
    tried: u64,
}

impl NearestIndex {
    pub fn new(periods: Vec<f64>) -> Self {
        Self { periods, points: Vec::new(), order: Vec::new() }
    }

    fn point(&self, number: usize) -> &[f64] {
        &self.points[number * self.periods.len()..][..self.periods.len()]
    }

    fn wrapped(&self, point: impl Iterator<Item = f64>) -> smallvec::SmallVec<[f64; 12]> {
        let wrap = |(x, &period): (f64, &f64)| {
            if x.abs() > 0.5 * period { x - period * (x / period).round() } else { x }
        };
        point.zip(&self.periods).map(wrap).collect()
    }

    /// Points are numbered in the order in which they are added.
    pub fn add(&mut self, point: impl Iterator<Item = f64>) {
        self.points.extend(self.wrapped(point));
        self.order.push((self.order.len() as u32, 0));
        let count = self.order.len();
        if count.is_multiple_of(BLOCK) {
            let mut order = std::mem::take(&mut self.order);
            self.arrange(&mut order[count - (1 << count.trailing_zeros())..]);
            self.order = order;
        }
    }

    fn arrange(&self, range: &mut [(u32, u8)]) {
        if range.len() <= LEAF {
            return;
        }
        let coordinate = |entry: &(u32, u8), axis: usize| self.point(entry.0 as usize)[axis];
        let spread = |axis: usize| {
            let values = range.iter().step_by(1 + range.len() / 16).map(|entry| coordinate(entry, axis));
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let axis = (0..self.periods.len()).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
        let (below, middle, above) = range.select_nth_unstable_by(range.len() / 2, |a, b| {
            coordinate(a, axis).total_cmp(&coordinate(b, axis))
        });
        middle.1 = axis as u8;
        self.arrange(below);
        self.arrange(above);
    }

    /// The number of a point that is about the nearest, and how many were tried. There must be one.
    pub fn nearest(&self, to: impl Iterator<Item = f64>) -> (usize, u64) {
        let (to, mut best) = (self.wrapped(to), Best { point: 0, square: f64::INFINITY, tried: 0 });
        let mut end = self.order.len() / BLOCK * BLOCK;
        self.order[end..].iter().for_each(|entry| self.try_point(entry.0, &to, &mut best));
        while end > 0 {
            let start = end - (1 << end.trailing_zeros());
            self.search(&self.order[start..end], &to, &mut best);
            end = start;
        }
        (best.point, best.tried)
    }

    fn search(&self, range: &[(u32, u8)], to: &[f64], best: &mut Best) {
        if range.len() <= LEAF {
            return range.iter().for_each(|entry| self.try_point(entry.0, to, best));
        }
        let (below, rest) = range.split_at(range.len() / 2);
        let ((middle, axis), above) = ((rest[0].0, usize::from(rest[0].1)), &rest[1..]);
        let beyond = to[axis] - self.point(middle as usize)[axis];
        let (near, far) = if beyond < 0.0 { (below, above) } else { (above, below) };
        self.search(near, to, best);
        // The far side is reached across the plane, or the other way across the seam.
        let distance = beyond.abs().min(0.5 * self.periods[axis] - beyond.signum() * to[axis]);
        if TOLERANCE * distance * distance < best.square {
            self.try_point(middle, to, best);
            self.search(far, to, best);
        }
    }

    #[inline]
    fn try_point(&self, number: u32, to: &[f64], best: &mut Best) {
        let steps = self.point(number as usize).iter().zip(to).map(|(a, b)| (a - b).abs());
        let steps = steps
            .zip(&self.periods)
            .map(|(step, period)| if step + step > *period { period - step } else { step });
        let square: f64 = steps.map(|step| step * step).sum();
        best.tried += 1;
        if square < best.square {
            best.square = square;
            best.point = number as usize;
        }
    }
}

#[test]
fn is_within_its_tolerance_of_a_scan_of_all_points() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut index, mut points) = (NearestIndex::new(vec![f64::INFINITY, 2.0, 3.0]), Vec::new());
    for _ in 0..700 {
        let [point, to] = [(); 2].map(|()| [(); 3].map(|()| 10.0 * rng.f64() - 5.0));
        index.add(point.into_iter());
        points.push(point);
        let square = |point: &[f64; 3]| {
            let round = |step: f64, period: f64| step.rem_euclid(period).min((-step).rem_euclid(period));
            let steps = [point[0] - to[0], round(point[1] - to[1], 2.0), round(point[2] - to[2], 3.0)];
            steps.iter().map(|step| step * step).sum::<f64>()
        };
        let least = points.iter().map(square).fold(f64::INFINITY, f64::min);
        assert!(square(&points[index.nearest(to.into_iter()).0]) <= TOLERANCE * least + 1e-12);
    }
}
