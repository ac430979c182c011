//! Motions of random trees of joints, against fine steps with independent libraries.

use fastrand::Rng;

use super::LinkageVerifier;
use crate::budget::Budget;
use crate::contact::linkage::tests::TwinLinkage;
use crate::contact::solid::tests::{SLACK, floats};

/// Asking for just more room than the oracles find makes every motion nearly critical.
#[test]
fn a_motion_keeps_no_more_room_than_the_oracles_find_and_not_much_less() {
    let (rng, budget, mut counts) = (&mut Rng::with_seed(1), Budget::default(), [0, 0]);
    for _ in 0..150 {
        let twin = TwinLinkage::random(rng);
        let verifier = LinkageVerifier::new(&twin.world, &budget);
        for _ in 0..4 {
            let [from, to] = [(); 2].map(|()| floats(&twin.random_configuration(rng)));
            let to: Vec<f64> = from.iter().zip(to).map(|(from, to)| from + 0.7 * (to - from)).collect();
            let mut least = f64::INFINITY;
            for step in 0..=60 {
                if least > 0.0 {
                    least =
                        least.min(twin.gap(&twin.world.space.between(&from, &to, f64::from(step) / 60.0)));
                }
            }
            let is_clear = |room: f64| verifier.is_clear(&from, &to, room).unwrap();
            assert!(!is_clear(least.max(0.0) + SLACK), "{from:?} to {to:?} in {}", twin.world.scene.to_ron());
            if least > 0.05 {
                counts[usize::from(is_clear(0.9 * least))] += 1;
            }
        }
    }
    assert!(counts[1] > 100 && counts[1] > 20 * counts[0], "{counts:?}");
}
