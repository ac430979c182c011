//! Checking that links and joints form a tree.

use super::element::child;
use super::named::Named;
use crate::formats::xml::place;
use crate::input::{Fault, Parsed, quoted};

/// A link of the tree.
pub(super) struct Branch {
    /// Its index in the file's order.
    pub link: usize,
    /// The index of its parent's branch, and that of the joint between them.
    pub parent: Option<(usize, usize)>,
}

const NO_LOOPS: &str =
    "a URDF is a tree: open the loop by removing a joint, and let `mimic` move the parts together";

/// Every link, breadth first from the root, with children in the order of their joints. There is
/// at least one link.
pub(super) fn branches(links: &Named, joints: &Named) -> Parsed<Vec<Branch>> {
    let mut parents: Vec<Option<(usize, usize)>> = vec![None; links.names.len()];
    let mut below = vec![Vec::new(); links.names.len()];
    for (joint, &element) in joints.elements.iter().enumerate() {
        let parent = links.named_by(child(element, "parent")?)?;
        let link = links.named_by(child(element, "child")?)?;
        if let Some((_, first)) = parents[link].replace((parent, joint)) {
            let message =
                format!("{} is the child of two joints, which makes a loop", quoted(links.names[link]));
            return Err(Fault::new(message, place(element))
                .also(place(joints.elements[first]), "the other is here")
                .help(NO_LOOPS));
        }
        below[parent].push((link, joint));
    }

    let mut roots = (0..parents.len()).filter(|&link| parents[link].is_none());
    let root = roots.next();
    if let Some((first, second)) = root.zip(roots.next()) {
        let [first_name, second_name] = [first, second].map(|link| quoted(links.names[link]));
        let message = format!("{first_name} and {second_name} both have no parent, and a URDF has one root");
        return Err(Fault::new(message, place(links.elements[second]))
            .also(place(links.elements[first]), "the other root")
            .help("join them by a joint, which may be `fixed`, or remove the link that is not used"));
    }

    let mut branches: Vec<Branch> = root.map(|link| Branch { link, parent: None }).into_iter().collect();
    let mut next = 0;
    while let Some(&Branch { link, .. }) = branches.get(next) {
        branches
            .extend(below[link].iter().map(|&(link, joint)| Branch { link, parent: Some((next, joint)) }));
        parents[link] = None;
        next += 1;
    }
    // A link that the root does not reach hangs from a loop, and enough steps upward arrive in it.
    let upward = std::iter::successors(parents.iter().find_map(|&step| step), |&(link, _)| parents[link]);
    match upward.take(parents.len() + 1).last() {
        Some((_, joint)) => Err(Fault::new(
            format!("{} closes a loop", quoted(joints.names[joint])),
            place(joints.elements[joint]),
        )
        .help(NO_LOOPS)),
        None => Ok(branches),
    }
}
