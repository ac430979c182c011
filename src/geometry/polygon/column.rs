//! The edges that the sweep line crosses, from the bottom up.

/// The size at which a block is halved, so that a change moves little memory however tall the column is.
const BLOCK: usize = 512;

/// A sequence in blocks, none of them empty.
#[derive(Default)]
pub(super) struct Column {
    blocks: Vec<Vec<usize>>,
}

/// A place between two items: a block and an index in it. The block may be one past the last.
#[derive(Clone, Copy)]
pub(super) struct Gap(usize, usize);

impl Column {
    pub fn clear(&mut self) {
        self.blocks.clear();
    }

    /// The gap after the items that are `below`, all of which come first.
    #[inline]
    pub fn find(&self, below: impl Fn(usize) -> bool) -> Gap {
        let block = self.blocks.partition_point(|block| below(block[block.len() - 1]));
        Gap(block, self.blocks.get(block).map_or(0, |block| block.partition_point(|&item| below(item))))
    }

    #[inline]
    pub fn before(&self, Gap(block, index): Gap) -> Option<usize> {
        match index {
            0 => self.blocks[..block].last()?.last().copied(),
            _ => Some(self.blocks[block][index - 1]),
        }
    }

    #[inline]
    pub fn after(&self, Gap(block, index): Gap) -> impl Iterator<Item = usize> {
        let first = self.blocks.get(block).map_or(&[][..], |block| &block[index..]);
        first.iter().chain(self.blocks.iter().skip(block + 1).flatten()).copied()
    }

    /// Replaces the `count` items after a gap.
    #[inline]
    pub fn replace(&mut self, Gap(block, index): Gap, count: usize, items: &[usize]) {
        if block == self.blocks.len() {
            match self.blocks.last() {
                Some(last) => return self.replace(Gap(block - 1, last.len()), count, items),
                None => self.blocks.push(Vec::new()),
            }
        }
        while self.blocks[block].len() < index + count {
            let next = self.blocks.remove(block + 1);
            self.blocks[block].extend(next);
        }
        // `splice` does the same, at several times the cost for so few items.
        let edges = &mut self.blocks[block];
        let (old_length, new_length) = (edges.len(), edges.len() - count + items.len());
        if new_length != old_length {
            edges.resize(old_length.max(new_length), 0);
            edges.copy_within(index + count..old_length, index + items.len());
            edges.truncate(new_length);
        }
        edges[index..].iter_mut().zip(items).for_each(|(edge, item)| *edge = *item);
        while let length @ BLOCK.. = self.blocks[block].len() {
            let upper = self.blocks[block].split_off(length - BLOCK / 2);
            self.blocks.insert(block + 1, upper);
        }
        if self.blocks[block].is_empty() {
            self.blocks.remove(block);
        }
    }
}
