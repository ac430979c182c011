//! What box tests, pruning and face bounds claim, against the whole formula at rational points.

use fastrand::Rng;

use super::parse;
use crate::contact::prune::prune;
use crate::contact::{ChartBox, Examine, FreeSpace, Remainder, Verdict};
use crate::cspace::{AxisKind, Configuration, IntervalBox, Parity};
use crate::formula::{Formula, evaluate};
use crate::number::{Interval, Rational};

/// A point of a box, and for each axis the end that it lies at, if it does.
fn point_in(ranges: &[Interval], rng: &mut Rng) -> (Vec<Rational>, Vec<Option<usize>>) {
    let coordinate = |range: &Interval| {
        let [low, high] = [range.low, range.high].map(Rational::from_finite);
        let sixths = rng.i32(-1..=7).clamp(0, 6);
        (&low + (high - &low) * Rational::new(sixths, 6), [0, 6].iter().position(|&end| end == sixths))
    };
    ranges.iter().map(coordinate).unzip()
}

fn holds_at(free: &FreeSpace, remainder: &Remainder, parity: Parity, point: &[Rational]) -> bool {
    remainder.parts().all(|(number, tokens)| {
        let clause = free.clause(number);
        let tokens = if tokens.is_empty() { &clause.tokens } else { tokens };
        let truth = evaluate(tokens, &mut |atom, relation| {
            Some(relation.holds_for(clause.atoms[atom as usize].in_chart(parity).sign_at(point)))
        });
        truth.unwrap()
    })
}

/// One chart of a scene.
struct Trial {
    fields: String,
    free: FreeSpace,
    parity: Parity,
    formula: Formula,
    /// How many boxes were pruned, and how many points lay on blocked faces.
    seen: [usize; 2],
}

impl Trial {
    /// Restricts a remainder to a box, and tests what is said of that.
    fn restrict(&mut self, remainder: &Remainder, ranges: &[Interval], rng: &mut Rng) -> Option<Remainder> {
        let Self { fields, free, parity, formula, seen } = self;
        let place = ChartBox { free, parity: *parity, ranges };
        let verdict =
            place.restrict(remainder, if rng.bool() { Examine::All } else { Examine::UntilPlainlyMixed });
        let unpruned = free.restrict_by(remainder, ranges, Examine::All, |_, clause, atom| {
            clause.atoms[atom].sign_on(*parity, ranges, &mut 0)
        });
        if let Verdict::Mixed(rest) = unpruned {
            seen[0] += usize::from(prune(free, &rest, *parity, ranges, &mut 0).is_some());
        }
        for _ in 0..2 {
            let (point, ends) = point_in(ranges, rng);
            let claim = match &verdict {
                Verdict::Free => true,
                Verdict::Blocked(_) => false,
                Verdict::Mixed(rest) => holds_at(free, rest, *parity, &point),
            };
            assert_eq!(Some(claim), formula.holds_at(&point), "{fields} at {point:?} in {ranges:?}");
            if let Verdict::Mixed(rest) = &verdict {
                let bounds = place.face_bounds(rest);
                if (0..ends.len()).any(|axis| ends[axis].is_some_and(|end| bounds.is_blocked(axis, end))) {
                    assert!(!claim, "{fields} at {point:?} on a face of {ranges:?}");
                    seen[1] += 1;
                }
            }
        }
        if let Verdict::Mixed(rest) = verdict { Some(rest) } else { None }
    }

    /// Halves the chart again and again, and follows a mixed half. Now and then it goes to a face.
    fn descend(&mut self, rng: &mut Rng) {
        let whole = |kind: &AxisKind| match kind {
            AxisKind::Length { .. } => Interval::new(-8.0, 8.0),
            AxisKind::Angle { .. } => Interval::new(-1.0, 1.0),
        };
        let mut ranges: IntervalBox = self.free.space().axes().iter().map(|axis| whole(&axis.kind)).collect();
        let mut remainder = self.free.near(&ranges);
        for depth in 0..6 * ranges.len() {
            let axis = depth % ranges.len();
            let (mut halves, cut) = ([ranges.clone(), ranges.clone()], ranges[axis].center());
            (halves[0][axis].high, halves[1][axis].low) = (cut, cut);
            if rng.usize(..20) == 0 {
                halves[0][axis] = Interval::point(cut);
            }
            let mixed = halves.map(|half| self.restrict(&remainder, &half, rng).map(|rest| (half, rest)));
            let Some(next) = rng.choice(Vec::from_iter(mixed.into_iter().flatten())) else {
                return;
            };
            (ranges, remainder) = next;
        }
    }
}

/// A shape with whole coordinates, so that edges often overlap and lie on the faces of boxes.
fn shape(reach: i32, rng: &mut Rng) -> String {
    let [x, y] = [(); 2].map(|()| rng.i32(-reach..reach));
    let [right, top] = [x, y].map(|low| low + rng.i32(1..=reach + 1));
    match rng.usize(..6) {
        0 => format!("Circle(center: ({x}, {y}), radius: 1)"),
        1 => format!("Segment(({x}, {top}), ({right}, {y}))"),
        2 => format!("Capsule(from: ({x}, {y}), to: ({right}, {top}), radius: 0.5)"),
        3 => format!("Polygon([({x}, {y}), ({right}, {y}), ({x}, {top})])"),
        _ => format!("Rect(min: ({x}, {y}), max: ({right}, {top}))"),
    }
}

/// Tries `count` scenes, in which each `#` of the robot is a random shape.
fn claims_hold(robot: &str, count: u64) {
    let mut seen = [0; 2];
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let robot: String = robot.chars().map(|c| if c == '#' { shape(1, rng) } else { c.into() }).collect();
        let obstacles = [(); 3].map(|()| shape(3, rng)).join(", ");
        let fields =
            format!("robot: {robot}, bounds: (min: (-4, -4), max: (4, 4)), obstacles: [{obstacles}]");
        let (free, parity) = (parse(&fields), Parity(rng.u128(..)));
        let mut trial = Trial { formula: free.formula_in(parity), fields, free, parity, seen };
        (0..5).for_each(|_| trial.descend(rng));
        seen = trial.seen;
    }
    assert!(seen.iter().all(|&cases| cases >= 10), "{seen:?}");
}

#[test]
fn for_points() {
    claims_hold("Point", 80);
}

#[test]
fn for_sliding_bodies() {
    claims_hold("Translating(#)", 50);
}

#[test]
fn for_turning_bodies() {
    claims_hold("Rigid(#)", 20);
}

#[test]
fn for_arms() {
    claims_hold("Arm(links: [(length: 2, radius: 0.25), (length: 2)])", 15);
}

#[test]
fn for_teams() {
    claims_hold("Team([Translating(#), Translating(#)])", 15);
}

/// Left of the thin wall all is inside the block, so the wall's right side alone is the formula.
#[test]
fn a_clause_that_stands_for_another_counts_beyond_its_own_reach() {
    let free = parse(
        "robot: Point, obstacles: [Rect(min: (0, -9), max: (1, 9)), Rect(min: (-9, -9), max: (0.5, 9))]",
    );
    let origin = free.space().offsets(&Configuration(vec![0.into(), 0.into()]));
    let span =
        |axis: usize, low, high| Interval::new(origin[axis].to_f64() + low, origin[axis].to_f64() + high);
    let [wide, left] = [2.0, -1.0].map(|right| [span(0, -2.0, right), span(1, -1.0, 1.0)]);
    let restrict = |remainder, ranges| {
        ChartBox { free: &free, parity: Parity::default(), ranges }.restrict(remainder, Examine::All)
    };
    let near = free.near(&wide);
    let Verdict::Mixed(rest) = restrict(&near, &wide) else { panic!("the box is partly free") };
    assert_eq!(rest.weight(), 1);
    assert!(matches!(restrict(&rest, &left), Verdict::Blocked(_)));
}
