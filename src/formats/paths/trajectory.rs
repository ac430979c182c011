//! ROS `JointTrajectory` messages, alone or within others such as MoveIt's `RobotTrajectory`.

use super::columns::{Columns, STRAIGHT};
use super::json::{labels, picked};
use super::record::PathRecord;
use super::waypoints::{Author, Waypoints, Written};
use crate::formats::document::{Node, Value};
use crate::input::{Allowance, Fault, Parsed};
use crate::scene::Scene;

/// The key of a message's names.
pub(super) const NAMES: &str = "joint_names";

pub(super) fn is_among(documents: &[Node]) -> bool {
    !messages(documents).is_empty()
}

/// The maps that have joints' names and points, however deep they lie.
fn messages<'n, 'a>(nodes: &'n [Node<'a>]) -> Vec<&'n Node<'a>> {
    let within = |node: &'n Node<'a>| {
        let has = |wanted: &str| node.entries().any(|(key, _)| key.as_text() == Some(wanted));
        match &node.value {
            _ if has(NAMES) && has("points") => vec![node],
            Value::List(items) | Value::Map(items) => messages(items),
            _ => Vec::new(),
        }
    };
    nodes.iter().flat_map(within).collect()
}

/// A path for each message that has points.
pub(super) fn read(scene: &Scene, documents: &[Node], doubts: &mut Vec<Fault>) -> Parsed<Written> {
    let (mut paths, mut checker, mut allowance) = (Vec::new(), Waypoints::new(scene), Allowance::default());
    let (mut spare, mut speed) = (Vec::new(), None);
    for message in messages(documents) {
        let (Some(names), Some(points)) = (message.get(NAMES)?, message.get("points")?) else { continue };
        let points = whole_list(points)?;
        let Some(first) = points.first() else { continue };
        if let Some(transforms) = first.get("transforms")? {
            return Err(Fault::new(
                "the motion of a floating or planar joint cannot be checked",
                transforms.span,
            )
            .help("model the base with prismatic and revolute joints"));
        }
        whole_list(names)?;
        let labels = labels(names)?;
        let columns = Columns::of_joints(scene, &labels, names.span)?;
        let mut waypoints = Vec::with_capacity(points.len());
        for point in points {
            let positions = point
                .get("positions")?
                .ok_or_else(|| Fault::new("this point has no `positions`", point.span))?;
            let values = picked(positions, &columns.order, labels.len(), &mut allowance)?;
            waypoints.push(checker.checked(values, &[], positions.span)?);
            let velocities = point.get("velocities")?.and_then(|list| list.list().ok()).unwrap_or_default();
            let moves = |value: &&Node| {
                value.as_text().and_then(|text| text.parse::<f64>().ok()).is_some_and(|value| value != 0.0)
            };
            speed = speed.or(velocities.iter().find(moves).map(|value| value.span));
        }
        if spare.is_empty() {
            spare = columns.doubts;
        }
        paths.push(PathRecord { query: None, waypoints, tolerance: None });
    }
    doubts.extend(spare);
    doubts.extend(speed.map(|place| Fault::new(format!("ignoring the velocities: {STRAIGHT}"), place)));
    Ok(Written { paths, author: Author::Ros, ..Written::default() })
}

/// The items of a list, unless `ros2 topic echo` has cut it short.
fn whole_list<'n, 'a>(list: &'n Node<'a>) -> Parsed<&'n [Node<'a>]> {
    let items = list.list()?;
    match items.last().filter(|last| last.as_text() == Some("...")) {
        Some(dots) => Err(Fault::new("the message is cut short here", dots.span)
            .help("give `ros2 topic echo` the option --full-length")),
        None => Ok(items),
    }
}
