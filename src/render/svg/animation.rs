//! The SVG elements that make things move, appear and tumble.

use nalgebra::UnitQuaternion;

use super::markup::number;
use crate::render::stage::{Motion, Pose, degrees_between};

/// One showing of the motion, and the share of it spent resting at each end.
const SECONDS: f64 = 8.0;
const REST: f64 = 0.08;

/// A tumbling body is drawn afresh after about this many degrees, if its frames fit in so many bytes.
const DEGREES_PER_FRAME: f64 = 2.0;
const BYTES_OF_FRAMES: usize = 700_000;
const FRAMES: [usize; 2] = [24, 240];

fn time(share: f64) -> f64 {
    REST + share * (1.0 - 2.0 * REST)
}

/// Opens a group whose transform of one kind follows a mover. A renderer that does not animate shows
/// the motion's highlight.
pub(super) fn animated(kind: &str, motion: &Motion, mover: usize, value: impl Fn(&Pose) -> String) -> String {
    let mut steps = vec![(0.0, value(&motion.keys[0].poses[mover]))];
    for key in &motion.keys {
        let time = time(key.share);
        if key.has_jumped {
            steps.push((time, steps[steps.len() - 1].1.clone()));
        }
        steps.push((time, value(&key.poses[mover])));
    }
    steps.push((1.0, steps[steps.len() - 1].1.clone()));
    let group = format!("<g transform=\"{kind}({})\">", value(&motion.at(motion.highlight)[mover]));
    if steps.iter().all(|(_, value)| *value == steps[0].1) {
        return group;
    }
    let (times, values): (Vec<String>, Vec<String>) =
        steps.into_iter().map(|(time, value)| (number(time, 4).to_string(), value)).unzip();
    let (times, values) = (times.join(";"), values.join(";"));
    format!(
        "{group}<animateTransform attributeName=\"transform\" type=\"{kind}\" dur=\"{SECONDS}s\" \
         repeatCount=\"indefinite\" keyTimes=\"{times}\" values=\"{values}\"/>\n"
    )
}

/// Markup that is shown or hidden from each of some rising shares of the motion. The first holds from the outset.
pub(super) fn shown(markup: &str, motion: &Motion, changes: &[(f64, bool)]) -> String {
    let word = |is_shown| if is_shown { "inline" } else { "none" };
    let mut changes = changes.to_vec();
    changes.dedup_by_key(|(_, is_shown)| *is_shown);
    let at_highlight = changes.iter().rfind(|(share, _)| *share <= motion.highlight).unwrap_or(&changes[0]);
    let times: String =
        changes[1..].iter().map(|(share, _)| format!(";{}", number(time(*share), 4))).collect();
    let values: Vec<&str> = changes.iter().map(|(_, is_shown)| word(*is_shown)).collect();
    match changes[..] {
        [(_, true)] => markup.into(),
        [(_, false)] => String::new(),
        _ => format!(
            "<g display=\"{}\"><animate attributeName=\"display\" dur=\"{SECONDS}s\" repeatCount=\"indefinite\" \
             calcMode=\"discrete\" keyTimes=\"0{times}\" values=\"{}\"/>{}</g>\n",
            word(at_highlight.1),
            values.join(";"),
            markup.trim_end()
        ),
    }
}

/// A mover that turns in space, as frames that are shown in turn. No transform of the plane can do that.
/// The frames are equal turns apart, and each is shown while it is the nearest.
pub(super) fn tumbling(
    motion: &Motion,
    mover: usize,
    frame: impl Fn(UnitQuaternion<f64>) -> String,
) -> String {
    let attitude = |poses: &[Pose]| poses[mover].attitude.unwrap_or_default();
    let mut turned = vec![0.0];
    for keys in motion.keys.windows(2) {
        turned.push(
            turned[turned.len() - 1] + degrees_between(&attitude(&keys[0].poses), &attitude(&keys[1].poses)),
        );
    }
    let (total, first) = (turned[turned.len() - 1], frame(attitude(&motion.keys[0].poses)));
    let typical = first.len().max(frame(attitude(&motion.at(0.5))).len()).max(1);
    let steps = ((total / DEGREES_PER_FRAME).round() as usize)
        .min((BYTES_OF_FRAMES / typical).clamp(FRAMES[0], FRAMES[1]));
    if steps == 0 {
        return first;
    }
    // The share of the motion at which so many steps have been turned.
    let share = |step: f64| {
        let degrees = total * (step / steps as f64).clamp(0.0, 1.0);
        let next = turned.partition_point(|&reached| reached < degrees).clamp(1, turned.len() - 1);
        let part = (degrees - turned[next - 1]) / (turned[next] - turned[next - 1]).max(f64::MIN_POSITIVE);
        motion.keys[next - 1].share + part * (motion.keys[next].share - motion.keys[next - 1].share)
    };
    let numbered = |step: usize| {
        let mut changes = vec![(0.0, step == 0), (share(step as f64 - 0.5), true)];
        changes.extend((step < steps).then(|| (share(step as f64 + 0.5), false)));
        shown(&frame(attitude(&motion.at(share(step as f64)))), motion, &changes)
    };
    (0..=steps).map(numbered).collect()
}
