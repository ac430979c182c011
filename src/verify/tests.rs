//! Taylor models of atoms, against far more precise values; and the float test, against the exact one.

use fastrand::Rng;

use super::atom_models::{AtomModels, Summable};
use super::taylor::TaylorModel;
use super::verifier::{Sweep, Verifier};
use super::waypoint::Waypoint;
use crate::budget::Budget;
use crate::contact::FreeSpace;
use crate::cspace::Axis;
use crate::number::{BigInterval, Enclosure, Interval, Rational};

const PRECISE: u32 = 320;

fn precise(value: &Rational) -> BigInterval {
    BigInterval::of_rational(value, PRECISE)
}

fn widened<E: Enclosure>(part: &E) -> BigInterval {
    let (low, high) = part.ends().unwrap();
    precise(&low).hull(&precise(&high))
}

/// Models every atom of a scene on random stretches, from whole turns down to a few roundings.
fn models_enclose<E: Summable>(robot: &str, bits: u32) {
    let scene = format!(
        "Scene(robot: {robot}, obstacles: [Polygon([(1, 0.3), (2.123456789123, 1), (0.7, 2)])], clearance: 0.1)"
    );
    let free = FreeSpace::new(&scene.parse().unwrap());
    let (mut rng, mut models) = (Rng::with_seed(1), AtomModels::<E>::new(bits));
    for halvings in [0, 1, 2, 3, 5, 8, 20, 50] {
        let u = Rational::new([-3, -1, 2, 3][rng.usize(..4)], 3);
        let mut pose = Vec::new();
        models.clear();
        for axis in 0..free.space().dimension() {
            let size = if free.space().is_angle(axis) { 360.0 } else { 6.0 };
            let [value, swing] =
                [size, size / (1_u64 << halvings) as f64].map(|size| size * (rng.f64() - 0.5));
            let at = precise(&(Rational::from_finite(value) + Rational::from_finite(swing) * &u));
            let [value, swing] = [value, swing].map(|x| E::of_f64(x, bits));
            if free.space().is_angle(axis) {
                models.pose.extend(TaylorModel::cos_sin(&value, &swing, &E::degree(bits)));
                pose.extend(<[_; 2]>::from(at.cos_sin()));
            } else {
                models.pose.extend([TaylorModel::linear(value, swing), TaylorModel::constant(0.0, bits)]);
                pose.extend([at, precise(&Rational::zero())]);
            }
        }
        let u = precise(&u);
        for number in 0..free.constraint_count() {
            let clause = free.clause(number);
            for (index, atom) in clause.atoms.iter().enumerate() {
                let (model, truth) =
                    (models.of_atom(number, clause, index), atom.poly.enclose(&pose, PRECISE));
                let [value, slope, bend] = [&model.value, &model.slope, &model.bend].map(widened);
                assert!(bend.mul(&u).add(&slope).mul(&u).add(&value).overlaps(&truth), "{robot}: {atom:?}");
                assert!(model.sign().is_none_or(|sign| truth.sign() == Some(sign)), "{robot}: {atom:?}");
                assert!(halvings < 20 || model.sign().is_some(), "{robot}: {atom:?}");
            }
        }
    }
}

#[test]
fn models_enclose_the_atoms_of_bodies_arms_and_teams() {
    for robot in [
        "Rigid(Polygon([(-1, 0), (1.000000007, 0.1), (0, 0.6)]))",
        "Arm(links: [(length: 2, radius: 0.1), (length: 1.5), (length: 1.1)])",
        "Team([Rigid(Segment((0, 0), (1, 0.2))), Rigid(Segment((0, 1), (1, 0))), Translating(Circle(radius: 1))])",
    ] {
        models_enclose::<Interval>(robot, 53);
        models_enclose::<BigInterval>(robot, 128);
    }
}

#[test]
fn a_zero_is_crossed_only_between_ends_of_opposite_sign() {
    let line = |root: f64| TaylorModel::linear(Interval::point(-root), Interval::point(1.0));
    assert!(line(0.5).mul(&line(1.5)).crosses_zero());
    for roots in [[-0.5, 0.5], [1.0, 2.0], [1.5, 2.0]] {
        assert!(!line(roots[0]).mul(&line(roots[1])).crosses_zero());
    }
}

/// Motions are bisected to where the float test stops accepting them, so many are near contact.
#[test]
fn what_floats_call_clear_is_free_and_they_miss_little() {
    let obstacles = "obstacles: [
        Polygon([(1, 0.3), (3, 1), (2, 1.2), (0.7, 2.5)]), Segment((-3, -1), (-1, -2.5)),
        Circle(center: (-2, 2), radius: 0.4), Capsule(from: (2, -2), to: (3, -3), radius: 0.2),
        PolygonWithHoles(outer: [(-9, -9), (9, -9), (9, 9), (-9, 9)], holes: [[(-6, -6), (6, -6), (6, 6), (-6, 6)]]),
    ], bounds: (min: (-8, -5), max: (8, 8))";
    for robot in [
        "Point",
        "Translating(Circle(center: (1, 0), radius: 0.3)), clearance: 0.1",
        "Rigid(Segment((-1, 0.2), (1, 0.2)))",
        "Rigid(Polygon([(0, 0), (1.2, 0), (1.2, 0.3), (0.3, 0.3), (0.3, 0.8), (0, 0.8)])), clearance: 0.05",
        "Arm(base: (0, -0.5), links: [(length: 1, radius: 0.1), (length: 0.8), (length: 1.3, radius: 0.05)])",
        "Team([Rigid(Segment((0, 0), (2, 0))), Translating(Rect(min: (0, 0), max: (1, 2)))])",
    ] {
        let (free, budget) = (
            FreeSpace::new(&format!("Scene(robot: {robot}, {obstacles})").parse().unwrap()),
            Budget::default(),
        );
        let (verifier, mut rng) = (Verifier::new(&free, &budget), Rng::with_seed(3));
        let waypoint = |at: &[f64]| Waypoint::of_floats(at.iter().copied()).unwrap();
        let is_free = |from: &[f64], to: &[f64]| {
            verifier.sweep_exactly(&waypoint(from), &waypoint(to), 256).unwrap() == Sweep::Free
        };
        let (mut grazes, mut timid) = (0, 0);
        for _ in 0..120 {
            let [from, to] = [(); 2].map(|()| {
                let size = |axis: &Axis| if axis.is_angle() { 400.0 } else { 14.0 };
                Vec::from_iter(free.space().axes().iter().map(|axis| size(axis) * (rng.f64() - 0.5)))
            });
            assert_eq!(verifier.has_room_at(&from), is_free(&from, &from), "{robot} at {from:?}");
            let at = |share: f64| Vec::from_iter(from.iter().zip(&to).map(|(a, b)| a + share * (b - a)));
            let is_clear = |share: f64| verifier.is_clear(&waypoint(&from), &waypoint(&at(share))).unwrap();
            if !verifier.has_room_at(&from) || is_clear(1.0) {
                continue;
            }
            let bisect = |[low, high]: [f64; 2], _| match low.midpoint(high) {
                middle if is_clear(middle) => [middle, high],
                middle => [low, middle],
            };
            let [clear, _] = (0..40).fold([0.0, 1.0], bisect);
            assert!(is_free(&from, &at(clear)), "{robot} from {from:?} to {:?}", at(clear));
            grazes += 1;
            timid += u32::from(is_free(&from, &at(clear + 1e-3)));
        }
        assert!(grazes >= 10 && 10 * timid <= grazes, "{robot}: {timid} of {grazes}");
    }
}
