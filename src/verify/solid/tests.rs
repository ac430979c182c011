//! Motions in space against closed forms and an independent collision library.

use fastrand::Rng;

use super::{SolidVerifier, first_contact};
use crate::budget::Budget;
use crate::contact::solid::SolidWorld;
use crate::contact::solid::tests::{configuration, floats, random_configuration, random_world, world};
use crate::cspace::Configuration;
use crate::cspace::solid::Interpolation::{self, Linear, Slerp};

fn share(world: &SolidWorld, ends: [&Configuration; 2], interpolation: Interpolation) -> Option<f64> {
    let budget = Budget::default();
    first_contact(&SolidVerifier::new(world, &budget), ends, interpolation).unwrap().map(|contact| contact.1)
}

/// The textbook formulas, on the user's coordinates.
fn interpolated([from, to]: &[Vec<f64>; 2], time: f64, interpolation: Interpolation) -> Vec<f64> {
    let dot = |a: &[f64], b: &[f64]| (3..7).map(|k| a[k] * b[k]).sum::<f64>();
    let lengths = [from, to].map(|end| dot(end, end).sqrt());
    let cosine = dot(from, to) / lengths[0] / lengths[1];
    let angle = cosine.abs().acos();
    let weights = match interpolation {
        Linear => [1.0 - time, time],
        Slerp => {
            [((1.0 - time) * angle).sin() / lengths[0], cosine.signum() * (time * angle).sin() / lengths[1]]
        }
    };
    let mixed = |k: usize, [a, b]: [f64; 2]| a * from[k] + b * to[k];
    (0..7).map(|k| mixed(k, if k < 3 { [1.0 - time, time] } else { weights })).collect()
}

#[test]
fn the_oracle_sees_no_contact_before_the_first_and_sees_that_one() {
    let (rng, mut counts) = (&mut Rng::with_seed(4), [0, 0]);
    for _ in 0..150 {
        let (body, obstacles, clearance, world) = random_world(rng);
        let ends = [(); 2].map(|()| random_configuration(rng));
        if world.contact(&ends[0], &Budget::default()) != Ok(None) {
            continue;
        }
        for interpolation in [Linear, Slerp] {
            let (found, rounded) =
                (share(&world, ends.each_ref(), interpolation), ends.each_ref().map(floats));
            let gap =
                |time: f64| body.gap(&interpolated(&rounded, time, interpolation), &obstacles) - clearance;
            assert!((0..100).all(|step| gap(f64::from(step) / 100.0 * found.unwrap_or(1.0)) > 0.0));
            assert!(
                found.is_none_or(|time| gap(time) < 1e-4),
                "{found:?} on {rounded:?} in {}",
                world.scene.to_ron()
            );
            counts[usize::from(found.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

#[test]
fn a_speck_that_any_fixed_step_would_miss_is_met() {
    // The rod turns by a quarter, and passes the speck after atan(1/2).
    let speck = |x: &str| {
        world(&format!(
            "robot: Rigid(Segment((0, 0, 0), (2.5, 0, 0))), obstacles: [Sphere(center: ({x}, 1, 0), radius: 1e-7)]"
        ))
    };
    let ends = ["0, 0, 0, 0, 0, 0, 1", "0, 0, 0, 0, 0, 1, 1"].map(configuration);
    let expected = [(Linear, 5.0_f64.sqrt() - 2.0), (Slerp, 0.5_f64.atan() / 90.0_f64.to_radians())];
    for (interpolation, time) in expected {
        assert!((share(&speck("2"), ends.each_ref(), interpolation).unwrap() - time).abs() < 1e-6);
        // Its end passes at √(2.5² - 1) = 2.291288.
        assert_eq!(share(&speck("2.2913"), ends.each_ref(), interpolation), None);
    }
}

#[test]
fn a_slide_is_decided_exactly() {
    let world = world(
        "robot: Rigid(Sphere(radius: 0)), obstacles: [Mesh(vertices: [(0, 0, 0), (0, 3, 0), (0, 0, 3)], triangles: [(0, 1, 2)])]",
    );
    let across = |y: &str| ["-1", "2"].map(|x| configuration(&format!("{x}, {y}, 1, 1, 2, 3, 4")));
    assert!((share(&world, across("2").each_ref(), Linear).unwrap() - 1.0 / 3.0).abs() < 1e-6);
    assert_eq!(share(&world, across("2.00000000000000000001").each_ref(), Linear), None);
}
