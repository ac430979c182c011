//! Subsets of a given size.

/// The subsets of `0..count` with a given size, in lexicographic order.
pub(super) struct Subsets {
    members: Vec<usize>,
    count: usize,
    started: bool,
}

impl Subsets {
    pub fn new(count: usize, size: usize) -> Self {
        Self { members: (0..size).collect(), count, started: false }
    }

    /// The members of the next subset, rising.
    pub fn advance(&mut self) -> Option<&[usize]> {
        let slack = self.count.checked_sub(self.members.len())?;
        if std::mem::replace(&mut self.started, true) {
            let moved = (0..self.members.len()).rfind(|&i| self.members[i] < i + slack)?;
            let first = self.members[moved] + 1;
            self.members[moved..].iter_mut().zip(first..).for_each(|(member, value)| *member = value);
        }
        Some(&self.members)
    }
}

/// Removes the items at rising indices.
pub(super) fn remove_all<T>(items: &mut Vec<T>, indices: &[usize]) {
    for &index in indices.iter().rev() {
        items.remove(index);
    }
}
