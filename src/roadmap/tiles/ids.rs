//! Typed handles into a roadmap's arrays.

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

handle! {
    /// A closed box of a chart, whether a leaf or split.
    TileId
}

handle! {
    /// The part of a face that two leaves share.
    FaceId
}

handle! {
    /// What a search visits: a free cell, or a whole mixed tile that may hold some.
    NodeId
}

impl NodeId {
    /// A tile's nodes are consecutive. This is the one for a cell of the tile whose first node is `self`.
    #[inline]
    pub fn of_cell(self, cell: u32) -> Self {
        Self(self.0 + cell)
    }

    /// The inverse of [`Self::of_cell`].
    pub fn cell_from(self, first: Self) -> u32 {
        self.0 - first.0
    }
}
