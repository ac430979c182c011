//! Taylor models of atoms, against far more precise values along the motion.

use fastrand::Rng;

use super::atom_models::{AtomModels, Summable};
use super::taylor::TaylorModel;
use crate::contact::FreeSpace;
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
