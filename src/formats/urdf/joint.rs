//! Joints, and who mimics whom.

use super::element::{Origin, attribute, is_too_long, missing, number_or, numbers, optional_child, too_long};
use super::named::Named;
use crate::formats::xml::{Element, place};
use crate::input::{Fault, Parsed, Span, quoted, suggestion};
use crate::number::Rational;
use crate::scene::{Drive, Motion, UrdfJoint};

const TYPES: [&str; 4] = ["revolute", "continuous", "prismatic", "fixed"];

pub(super) fn read_joints(joints: &Named) -> Parsed<Vec<UrdfJoint>> {
    let read = |(&element, &name): (&Element, &&str)| {
        let motion = read_motion(element, joints)?;
        Ok(UrdfJoint { name: name.into(), origin: Origin::of(element)?.placement(), motion })
    };
    let mut read = joints.elements.iter().zip(&joints.names).map(read).collect::<Parsed<Vec<_>>>()?;
    for (index, &element) in joints.elements.iter().enumerate() {
        follow_to_leader(&mut read, index, place(element))?;
    }
    Ok(read)
}

fn read_motion(joint: Element, joints: &Named) -> Parsed<Option<Motion>> {
    let (kind, span) = attribute(joint, "type")?;
    let unsupported = |parts: &str| {
        Fault::new(format!("a {kind} joint is not supported"), span)
            .help(format!("make it `fixed`, or replace it by {parts} with a link between each two"))
    };
    match kind {
        "fixed" => return Ok(None),
        "revolute" | "continuous" | "prismatic" => {}
        "floating" => return Err(unsupported("three prismatic and three continuous joints")),
        "planar" => return Err(unsupported("two prismatic joints and a continuous one")),
        _ => {
            return Err(Fault::new(format!("unknown type of joint {}", quoted(kind)), span)
                .help(suggestion(kind, "types", &TYPES)));
        }
    }
    let drive = match optional_child(joint, "mimic")? {
        Some(mimic) => Drive::Mimic {
            leader: joints.named_by(mimic)?,
            multiplier: number_or(mimic, "multiplier", 1)?,
            offset: number_or(mimic, "offset", 0)?,
        },
        None if kind == "continuous" => Drive::Own(None),
        None => Drive::Own(Some(read_limits(joint)?)),
    };
    Ok(Some(Motion { slides: kind == "prismatic", axis: read_axis(joint)?, drive }))
}

fn read_axis(joint: Element) -> Parsed<[Rational; 3]> {
    let Some(element) = optional_child(joint, "axis")? else { return Ok([1, 0, 0].map(Rational::from)) };
    let (axis, span) = numbers::<3>(element, "xyz")?.ok_or_else(|| missing(element, "xyz"))?;
    if axis.iter().all(Rational::is_zero) {
        return Err(Fault::new("the axis is zero", span).help("give its direction, such as `0 0 1`"));
    }
    Ok(axis)
}

fn read_limits(joint: Element) -> Parsed<(Rational, Rational)> {
    let limit = optional_child(joint, "limit")?.ok_or_else(|| {
        Fault::new("this joint has no `limit`", place(joint)).help(
            "add `<limit lower=\"...\" upper=\"...\"/>`; a joint that turns without end is `continuous`",
        )
    })?;
    let (lower, upper) = (number_or(limit, "lower", 0)?, number_or(limit, "upper", 0)?);
    if lower > upper {
        return Err(Fault::new("`lower` is above `upper`", place(limit))
            .help("give the least value and the greatest; each is 0 if it is left out"));
    }
    Ok((lower, upper))
}

/// Makes the joint at `span`, if it mimics a mimic, follow the joint at the end of that chain.
fn follow_to_leader(joints: &mut [UrdfJoint], index: usize, span: Span) -> Parsed<()> {
    let mimic_of = |joint: &UrdfJoint| match &joint.motion {
        Some(Motion { drive: Drive::Mimic { leader, multiplier, offset }, .. }) => {
            Some((*leader, multiplier.clone(), offset.clone()))
        }
        _ => None,
    };
    let Some((mut leader, mut multiplier, mut offset)) = mimic_of(&joints[index]) else { return Ok(()) };
    let mut is_met = vec![false; joints.len()];
    while let Some((next, factor, shift)) = mimic_of(&joints[leader]) {
        if std::mem::replace(&mut is_met[leader], true) {
            let message = format!(
                "the `mimic` of this joint leads to a loop, through {}",
                quoted(&joints[leader].name)
            );
            return Err(
                Fault::new(message, span).help("remove `mimic` from the joint that drives the others")
            );
        }
        leader = next;
        offset = offset + &multiplier * shift;
        multiplier = multiplier * factor;
        if is_too_long(&multiplier) || is_too_long(&offset) {
            return Err(too_long(span).label("the multiplier or the offset of this chain of mimics"));
        }
    }
    if let Some(motion) = &mut joints[index].motion {
        motion.drive = Drive::Mimic { leader, multiplier, offset };
    }
    Ok(())
}
