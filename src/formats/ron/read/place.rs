//! Finding where the part that an error names is written.

use super::values::Reader;
use crate::formats::ron::syntax::Node;
use crate::input::Fault;
use crate::scene::{Part, SceneError, Step};

/// The fault in the text for an error of validation. Its parts are counted from `root`.
pub(super) fn fault_in(root: &Node, error: &SceneError) -> Fault {
    let culprit = find(root, error.culprit());
    let cause = match error.culprit().0.last() {
        // The formula brings `z` into a planar scene, and the parser can say where.
        Some(Step::Field("formula")) => Reader::default().formula(culprit, &["x", "y"]).err(),
        _ if error.is_miscount() => culprit.decimal_comma(),
        _ => None,
    };
    cause.unwrap_or_else(|| error.placed(|part| find(root, part).head()))
}

/// The value that stands for a part or, if that was left out, for the nearest part round it.
pub(super) fn find<'n, 'a>(root: &'n Node<'a>, part: &Part) -> &'n Node<'a> {
    let inner = |node: &'n Node<'a>, step: &Step| match *step {
        Step::Index(index) => node.items().get(index),
        Step::Field(key) => node.optional_field(key).or_else(|| {
            // `Segment(from, to)` has two arguments with no names, and others, as `Polygon(outer)`, have one.
            node.items().get(usize::from(key == "to")).filter(|argument| argument.key().is_none())
        }),
    };
    part.0.iter().fold(root, |node, step| inner(node, step).unwrap_or(node))
}
