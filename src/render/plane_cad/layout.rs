//! Where each cell is drawn, in pixels from the lower left corner.
//!
//! The curves over one interval share their abscissas and keep their order at each, so none cross,
//! and each ends where the exact adjacency says. Features too close to tell apart are moved apart.

use std::f64::consts::PI;

use super::view::{Axis, View, interval_between};
use crate::budget::{Budget, Limit};
use crate::cad::{Column, End};
use crate::number::Rational;

/// The least distance between vertices, and between curves, where there is room.
const VERTEX_GAP: f64 = 9.0;
const CURVE_GAP: f64 = 4.0;
/// Two curves that end at one vertex close in on each other over this distance.
const TAPER: f64 = 48.0;
/// How far beyond the frame a cell that never ends is drawn.
const OVERSHOOT: f64 = 8.0;

pub(super) type Pixel = [f64; 2];

/// A cell's outline.
pub(super) enum Figure {
    Point(Pixel),
    Line(Vec<Pixel>),
    /// The lower side and the upper, each from left to right.
    Region([Vec<Pixel>; 2]),
}

pub(super) struct Layout {
    /// Each cell's number and figure.
    pub figures: Vec<(usize, Figure)>,
    /// The true and the drawn place of each vertical line, and of the frame's two sides.
    abscissas: Vec<(f64, f64)>,
    /// Whether a feature was moved by a visible amount.
    pub is_distorted: bool,
}

/// A column over a point, as drawn.
struct Post<'a> {
    column: &'a Column<'a>,
    x: f64,
    /// Each vertex's true and drawn height.
    heights: Vec<(f64, f64)>,
}

impl Layout {
    pub fn new(columns: &[Option<Column>], view: &View, budget: &Budget) -> Result<Self, Limit> {
        let over_points =
            || columns.iter().enumerate().skip(1).step_by(2).filter_map(|(at, c)| Some((at, c.as_ref()?)));
        let xs = over_points().map(|(_, column)| Ok(view.x.pixel(&column.abscissa(view.bits, budget)?.0)));
        let xs = spread_within(&xs.collect::<Result<Vec<_>, Limit>>()?, view.x.pixels);
        let sides = [0.0, view.x.pixels].map(|side| (side, side));
        let abscissas = [&sides[..1], &xs, &sides[1..]].concat();
        let mut layout = Self { figures: Vec::new(), is_distorted: has_moved(&xs, &view.x), abscissas };
        let mut posts: Vec<Option<Post>> = columns.iter().map(|_| None).collect();
        for ((place, column), (_, x)) in over_points().zip(xs) {
            let heights: Vec<f64> =
                column.heights(None, view.bits, budget)?.iter().map(|y| view.y.pixel(y)).collect();
            let post = Post { column, x, heights: spread_within(&heights, view.y.pixels) };
            layout.add_post(&post, view);
            posts[place] = Some(post);
        }
        for (place, column) in columns.iter().enumerate().step_by(2) {
            if let Some(column) = column {
                let posts = [place.wrapping_sub(1), place + 1].map(|at| posts.get(at)?.as_ref());
                layout.add_strip(&Strip::new(column, posts, view, budget)?, budget)?;
            }
        }
        Ok(layout)
    }

    /// Where an abscissa inside the frame is drawn.
    pub fn drawn_abscissa(&self, x: f64) -> f64 {
        let after =
            self.abscissas.partition_point(|&(true_x, _)| true_x < x).clamp(1, self.abscissas.len() - 1);
        let ((a, drawn_a), (b, drawn_b)) = (self.abscissas[after - 1], self.abscissas[after]);
        if b > a { drawn_a + (drawn_b - drawn_a) * (x - a) / (b - a) } else { drawn_b }
    }

    fn add_post(&mut self, post: &Post, view: &View) {
        self.is_distorted |= has_moved(&post.heights, &view.y);
        let [bottom, top] = beyond(view);
        let heights = [bottom].into_iter().chain(post.heights.iter().map(|&(_, y)| y)).chain([top]);
        let points: Vec<Pixel> = heights.map(|y| [post.x, y]).collect();
        self.figures.extend(post.column.cells().enumerate().map(|(position, cell)| match position % 2 {
            0 => (cell, Figure::Line(points[position / 2..][..2].to_vec())),
            _ => (cell, Figure::Point(points[position / 2 + 1])),
        }));
    }

    fn add_strip(&mut self, strip: &Strip, budget: &Budget) -> Result<(), Limit> {
        let count = strip.column.cells().len() / 2;
        let mut curves: Vec<Vec<Pixel>> =
            (0..count).map(|curve| strip.end_of(curve, 0).into_iter().collect()).collect();
        let steps = 2 * ((strip.width() / 3.0) as usize).max(8);
        for step in (1..steps).filter(|_| count > 0) {
            // Points crowd towards the ends, where a curve may turn vertical.
            let share = (1.0 - libm::cos(PI * step as f64 / steps as f64)) / 2.0;
            let heights = strip.heights(share, budget)?;
            self.is_distorted |= 2 * step == steps && has_moved(&heights, &strip.view.y);
            let x = strip.xs[0] + share * strip.width();
            curves.iter_mut().zip(heights).for_each(|(curve, (_, y))| curve.push([x, y]));
        }
        for (number, curve) in curves.iter_mut().enumerate() {
            curve.extend(strip.end_of(number, 1));
            *curve = thinned(curve);
        }
        let [floor, ceiling] = beyond(strip.view).map(|y| strip.xs.map(|x| [x, y]).to_vec());
        let sides = [vec![floor], curves, vec![ceiling]].concat();
        self.figures.extend(strip.column.cells().enumerate().map(|(position, cell)| match position % 2 {
            0 => (cell, Figure::Region([0, 1].map(|side| sides[position / 2 + side].clone()))),
            _ => (cell, Figure::Line(sides[position / 2 + 1].clone())),
        }));
        Ok(())
    }
}

/// A column over an interval. Pairs are for its left side and its right.
struct Strip<'a> {
    column: &'a Column<'a>,
    view: &'a View,
    posts: [Option<&'a Post<'a>>; 2],
    /// Each curve's end; empty on a side with no post.
    ends: [Vec<End>; 2],
    xs: [f64; 2],
    interval: (Rational, Rational),
}

impl<'a> Strip<'a> {
    fn new(
        column: &'a Column,
        posts: [Option<&'a Post>; 2],
        view: &'a View,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let frame = [-OVERSHOOT, view.x.pixels + OVERSHOOT];
        let ends =
            |side: usize| posts[side].map_or(Ok(Vec::new()), |post| column.ends_on(post.column, budget));
        let bounds = |post: &Post| post.column.abscissa(view.bits, budget);
        let interval = match posts {
            [Some(left), Some(right)] => interval_between(left.column, right.column, view.bits, budget)?,
            [Some(left), None] => (bounds(left)?.1, view.x.value(frame[1])),
            [None, Some(right)] => (view.x.value(frame[0]), bounds(right)?.0),
            [None, None] => (view.x.value(frame[0]), view.x.value(frame[1])),
        };
        let xs = [0, 1].map(|side| posts[side].map_or(frame[side], |post| post.x));
        Ok(Self { column, view, posts, ends: [ends(0)?, ends(1)?], xs, interval })
    }

    fn width(&self) -> f64 {
        self.xs[1] - self.xs[0]
    }

    fn end_of(&self, curve: usize, side: usize) -> Option<Pixel> {
        let (post, [bottom, top]) = (self.posts[side]?, beyond(self.view));
        Some(match self.ends[side][curve] {
            End::Down => [post.x, bottom],
            End::Section(vertex) => [post.x, post.heights[vertex].1],
            End::Up => [post.x, top],
        })
    }

    /// The curves' true and drawn heights, some share of the way across.
    fn heights(&self, share: f64, budget: &Budget) -> Result<Vec<(f64, f64)>, Limit> {
        let (low, high) = &self.interval;
        let x = low + (high - low) * Rational::from_finite(share);
        let exact = self.column.heights(Some(&x), self.view.bits, budget)?;
        let mut heights: Vec<f64> = exact.iter().map(|y| self.view.y.pixel(y)).collect();
        let gap = CURVE_GAP.min(self.view.y.pixels / (2 * heights.len()) as f64);
        let (mut gaps, mut escaped) = (vec![gap; heights.len()], Vec::new());
        let [bottom, top] = beyond(self.view);
        for (side, from_side) in [share, 1.0 - share].into_iter().enumerate() {
            let Some(post) = self.posts[side] else { continue };
            let (ends, distance) = (&self.ends[side], from_side * self.width());
            // Curves leave the frame short of their asymptote, each further from it than the last.
            let lane = CURVE_GAP.min(0.4 * self.width() / ends.len() as f64);
            for (curve, &end) in ends.iter().enumerate() {
                let leaves =
                    |others: &[End]| distance < lane * others.iter().filter(|&&e| e == end).count() as f64;
                match end {
                    End::Down if leaves(&ends[curve..]) => escaped.push((curve, bottom)),
                    End::Up if leaves(&ends[..=curve]) => escaped.push((curve, top)),
                    End::Section(vertex) => {
                        let (true_y, drawn_y) = post.heights[vertex];
                        heights[curve] += (drawn_y - true_y) * (1.0 - from_side);
                        if ends.get(curve + 1) == Some(&end) {
                            gaps[curve] *= (distance / TAPER.min(self.width() / 2.0)).min(1.0);
                        }
                    }
                    _ => {}
                }
            }
        }
        let mut drawn = spread(&heights, &gaps);
        escaped.into_iter().for_each(|(curve, y)| drawn[curve] = y);
        Ok(heights.into_iter().zip(drawn).collect())
    }
}

/// Heights below and above anything that is drawn.
fn beyond(view: &View) -> [f64; 2] {
    [-2.0 * view.y.pixels, 3.0 * view.y.pixels]
}

fn has_moved(places: &[(f64, f64)], axis: &Axis) -> bool {
    places
        .iter()
        .any(|&(true_place, drawn)| (true_place - drawn).abs() > 1.0 && (0.0..=axis.pixels).contains(&drawn))
}

/// Pairs rising values with places for them that are visibly apart, along an axis of some length.
fn spread_within(values: &[f64], length: f64) -> Vec<(f64, f64)> {
    let gap = VERTEX_GAP.min(length / 4.0 / values.len() as f64);
    values.iter().copied().zip(spread(values, &vec![gap; values.len()])).collect()
}

/// The nearest values, by least squares, of which each is at least its gap below the next.
fn spread(values: &[f64], gaps: &[f64]) -> Vec<f64> {
    let offsets = gaps.iter().scan(0.0, |sum, gap| Some(std::mem::replace(sum, *sum + gap)));
    // Less their offsets the values need only rise, so runs that fall are pooled at their mean.
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (value, offset) in values.iter().zip(offsets.clone()) {
        let (mut sum, mut count) = (value - offset, 1);
        while let Some(last) = pools.pop_if(|last| last.0 * count as f64 > sum * last.1 as f64) {
            (sum, count) = (sum + last.0, count + last.1);
        }
        pools.push((sum, count));
    }
    let means = pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    means.zip(offsets).map(|(mean, offset)| mean + offset).collect()
}

/// The line without the points that make no visible difference.
fn thinned(line: &[Pixel]) -> Vec<Pixel> {
    let is_straight = |run: &[Pixel]| {
        let ([ax, ay], [bx, by]) = (run[0], run[run.len() - 1]);
        let tolerance = 0.05 * libm::hypot(bx - ax, by - ay);
        run.iter().all(|[x, y]| ((x - ax) * (by - ay) - (y - ay) * (bx - ax)).abs() <= tolerance)
    };
    let (mut kept, mut start) = (vec![line[0]], 0);
    for end in 2..line.len() {
        if !is_straight(&line[start..=end]) {
            start = end - 1;
            kept.push(line[start]);
        }
    }
    kept.extend(line.last());
    kept
}
