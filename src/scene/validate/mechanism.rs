//! Checking what a scene says of a URDF's robot, and assembling that robot.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_traits::One;
use rustc_hash::FxHashMap;

use super::checker::{Checked, Checker};
use super::placed::{check_length, check_placement};
use super::shape::check_body;
use crate::geometry::{Placement, about_axis_in_radians, along_axis};
use crate::input::{quoted, suggestion};
use crate::number::Rational;
use crate::scene::error::SceneError;
use crate::scene::error::Step::{self, Field, Index};
use crate::scene::mechanism::{JointCoordinate, Mechanism, MechanismLink, MovingJoint, Parts, Source};
use crate::scene::spec::{Number, UrdfSpec};
use crate::scene::urdf::{CollisionRules, Description, Drive, Motion, UrdfJoint};

type LinkIndices<'a> = FxHashMap<&'a str, usize>;

pub(super) fn check_mechanism(checker: &mut Checker, spec: UrdfSpec) -> Checked<Mechanism> {
    checker.settle(3)?;
    let urdf = &*spec.urdf.0;
    let indices: LinkIndices = urdf.links.iter().map(|link| link.name.as_str()).zip(0..).collect();
    let link_index = |checker: &Checker, step: Step, name: &str| {
        indices.get(name).copied().ok_or_else(|| {
            let names: Vec<&str> = urdf.links.iter().map(|link| link.name.as_str()).collect();
            SceneError::new(format!("the URDF has no link named {}", quoted(name)), checker.part(&[step]))
                .with_help(suggestion(name, "links", &names))
        })
    };
    let ignored = checker.within(Field("ignore"), |checker| {
        checker.list(spec.ignore.iter().collect(), (0, "pair"), |checker, [a, b]| {
            let (a, b) = (link_index(checker, Index(0), a)?, link_index(checker, Index(1), b)?);
            if a == b {
                return Err(checker
                    .error("this names one link twice")
                    .with_help("name two links that may touch"));
            }
            Ok(ordered(a, b))
        })
    })?;
    let held = checker.within(Field("held"), |checker| check_held(checker, urdf, spec.held))?;
    let carries = checker.within(Field("carries"), |checker| {
        checker.list(spec.carries, (0, "load"), |checker, (link, shape)| {
            link_index(checker, Field("link"), &link)?;
            Ok((link, check_body(checker, shape)?))
        })
    })?;
    let root = check_placement(checker, spec.at, spec.rotation)?;

    let (coordinates, values) = joint_values(urdf, &held);
    if coordinates.is_empty() {
        return Err(checker.error("no joint of this robot moves").with_help(
            "it needs a revolute, continuous or prismatic joint that is not held; for one body that \
             moves freely, use `Rigid(shape)`",
        ));
    }
    let mut links = assemble(checker, urdf, root, &values)?;
    carries.iter().for_each(|(link, shape)| links[indices[link.as_str()]].shapes.push(shape.clone()));
    if urdf.has_visuals && links.iter().all(|link| link.shapes.is_empty()) {
        return Err(checker.error("the URDF has no `collision` element, so nothing could block the robot").with_help(
            "`visual` shapes are only drawn; give each link a `collision` too, with the same `origin` and `geometry`",
        ));
    }

    let mut bodies = Vec::with_capacity(links.len());
    for (index, link) in links.iter().enumerate() {
        bodies.push(link.parent.filter(|_| link.joint.is_none()).map_or(index, |parent| bodies[parent]));
    }
    let mut may_touch = spec.srdf.as_ref().map(|srdf| allowed_pairs(&srdf.0, &indices)).unwrap_or_default();
    may_touch.extend(ignored);
    let held = held.into_iter().map(|(joint, value)| (urdf.joints[joint].name.clone(), value)).collect();
    let source = Source { urdf: spec.urdf, srdf: spec.srdf, ignore: spec.ignore, held, carries };
    Ok(Mechanism(Arc::new(Parts { links, coordinates, bodies, may_touch, source })))
}

fn ordered(a: usize, b: usize) -> (usize, usize) {
    (a.min(b), a.max(b))
}

/// The pairs that an SRDF allows to touch. A rule that names an absent link has no effect.
fn allowed_pairs(rules: &CollisionRules, indices: &LinkIndices) -> BTreeSet<(usize, usize)> {
    let index = |name: &String| indices.get(name.as_str()).copied();
    let pair = |[a, b]: &[String; 2]| Some(ordered(index(a)?, index(b)?));
    let exempt: BTreeSet<usize> = rules.disabled_links.iter().filter_map(index).collect();
    let mut pairs: BTreeSet<_> =
        exempt.iter().flat_map(|&a| (0..indices.len()).map(move |b| ordered(a, b))).collect();
    for enabled in rules.enabled.iter().filter_map(pair) {
        pairs.remove(&enabled);
    }
    pairs.extend(rules.disabled.iter().filter_map(pair));
    pairs
}

/// The index and the value of each held joint.
fn check_held(
    checker: &mut Checker,
    urdf: &Description,
    held: Vec<(String, Number)>,
) -> Checked<Vec<(usize, Rational)>> {
    let mut checked: Vec<(usize, Rational)> = Vec::new();
    for (index, (name, value)) in held.into_iter().enumerate() {
        let (joint, value) =
            checker.within(Index(index), |checker| check_hold(checker, urdf, &name, value))?;
        if let Some(first) = checked.iter().position(|(earlier, _)| *earlier == joint) {
            return Err(SceneError::new(
                format!("{} is held twice", quoted(&name)),
                checker.part(&[Index(index)]),
            )
            .also(checker.part(&[Index(first)]), "first held here")
            .with_help("keep one of them"));
        }
        checked.push((joint, value));
    }
    Ok(checked)
}

fn check_hold(
    checker: &Checker,
    urdf: &Description,
    name: &str,
    value: Number,
) -> Checked<(usize, Rational)> {
    let error = |item: usize, message: String| SceneError::new(message, checker.part(&[Index(item)]));
    let Some(index) = urdf.joints.iter().position(|joint| joint.name == name) else {
        let moving = urdf.joints.iter().filter(|joint| joint.motion.is_some());
        let names: Vec<&str> = moving.map(|joint| joint.name.as_str()).collect();
        return Err(error(0, format!("the URDF has no joint named {}", quoted(name))).with_help(suggestion(
            name,
            "joints that move",
            &names,
        )));
    };
    let (name, value) = (quoted(name), checker.number(Index(1), value)?);
    match &urdf.joints[index].motion {
        None => Err(error(0, format!("{name} is a fixed joint")).with_help("leave it out of `held`")),
        Some(Motion { drive: Drive::Mimic { leader, .. }, .. }) => {
            let leader = quoted(&urdf.joints[*leader].name);
            Err(error(0, format!("{name} mimics {leader}"))
                .with_help(format!("hold {leader}, and it follows")))
        }
        Some(Motion { drive: Drive::Own(Some((low, high))), slides, .. })
            if value < *low || value > *high =>
        {
            let unit = if *slides { "metres" } else { "radians" };
            Err(error(1, format!("{name} is held outside its limits"))
                .with_help(format!("they are {low} and {high}, in {unit}")))
        }
        Some(_) => Ok((index, value)),
    }
}

/// What a joint that is no mimic is set to.
enum Value {
    Constant(Rational),
    Coordinate { index: usize, wraps: bool },
}

/// The coordinates, and the value of each joint. That of a mimic is not used.
fn joint_values(urdf: &Description, held: &[(usize, Rational)]) -> (Vec<JointCoordinate>, Vec<Value>) {
    let mut coordinates = Vec::new();
    let value = |(index, joint): (usize, &UrdfJoint)| match (
        held.iter().find(|(held, _)| *held == index),
        &joint.motion,
    ) {
        (Some((_, value)), _) => Value::Constant(value.clone()),
        (None, Some(Motion { drive: Drive::Own(limits), slides, .. })) => {
            coordinates.push(JointCoordinate {
                name: joint.name.clone(),
                slides: *slides,
                limits: limits.clone(),
            });
            Value::Coordinate { index: coordinates.len() - 1, wraps: limits.is_none() }
        }
        (None, _) => Value::Constant(Rational::zero()),
    };
    let values = urdf.joints.iter().enumerate().map(value).collect();
    (coordinates, values)
}

fn assemble(
    checker: &mut Checker,
    urdf: &Description,
    root: Placement,
    values: &[Value],
) -> Checked<Vec<MechanismLink>> {
    let mut links = Vec::with_capacity(urdf.links.len());
    for link in &urdf.links {
        let (origin, joint) = match link.parent {
            Some((_, joint)) => mount(checker, urdf, joint, values)?,
            None => (root.clone(), None),
        };
        let (name, parent) = (link.name.clone(), link.parent.map(|(parent, _)| parent));
        links.push(MechanismLink { name, parent, origin, joint, shapes: link.shapes.clone() });
    }
    Ok(links)
}

/// The frame of a joint in its parent's, and how it moves if it does.
fn mount(
    checker: &mut Checker,
    urdf: &Description,
    index: usize,
    values: &[Value],
) -> Checked<(Placement, Option<MovingJoint>)> {
    let UrdfJoint { name, origin, motion } = &urdf.joints[index];
    let Some(Motion { slides, axis, drive }) = motion else { return Ok((origin.clone(), None)) };
    let (leader, multiplier, offset) = match drive {
        Drive::Own(_) => (index, 1.into(), Rational::zero()),
        Drive::Mimic { leader, multiplier, offset } => (*leader, multiplier.clone(), offset.clone()),
    };
    let value = match values[leader] {
        Value::Constant(ref value) => multiplier * value + offset,
        Value::Coordinate { .. } if multiplier.is_zero() => offset,
        Value::Coordinate { wraps: true, .. } if *slides || !multiplier.denominator().is_one() => {
            let (name, leader) = (quoted(name), quoted(&urdf.joints[leader].name));
            return Err(checker
                .error(format!(
                    "{name} mimics the continuous joint {leader}, and a whole turn does not bring it back"
                ))
                .with_help(format!("make {leader} `revolute`, with limits, or hold it")));
        }
        Value::Coordinate { index: coordinate, .. } => {
            let joint = MovingJoint { slides: *slides, axis: axis.clone(), coordinate, multiplier, offset };
            return Ok((origin.clone(), Some(joint)));
        }
    };
    check_length(checker, value.bits(), 1)?;
    let step = match slides {
        true => Placement::translation(&along_axis(axis, &value)),
        false => Placement::new(&[], &about_axis_in_radians(axis, &value)),
    };
    Ok((origin.after(&step), None))
}
