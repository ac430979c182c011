//! The outlines of the blocked cells of a grid.

/// A corner of a cell: columns from the left, and rows from the bottom, of the whole image.
pub(super) type Corner = [usize; 2];

/// A window on an image whose cells are blocked or free.
pub(super) struct Grid {
    /// The whole image, from the top row down.
    blocked: Vec<bool>,
    size: [usize; 2],
    /// The window's lowest and highest corners.
    window: [Corner; 2],
}

impl Grid {
    pub fn from_top_down(width: usize, height: usize, blocked: Vec<bool>) -> Self {
        Self { blocked, size: [width, height], window: [[0, 0], [width, height]] }
    }

    /// The columns and the rows of the whole image.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    pub fn extent(&self) -> [Corner; 2] {
        self.window
    }

    fn row(&self, y: usize) -> &[bool] {
        &self.blocked[(self.size[1] - 1 - y) * self.size[0]..][..self.size[0]]
    }

    /// Shrinks the window to the free cells, if there are any, and a wall one cell thick round them.
    pub fn cropped(mut self) -> Option<Self> {
        let rows = (0..self.size[1]).filter_map(|y| {
            let row = self.row(y);
            Some([[row.iter().position(|&cell| !cell)?, y], [row.iter().rposition(|&cell| !cell)?, y]])
        });
        let [low, high] = rows.reduce(|[a, b], [c, d]| [[a[0].min(c[0]), a[1]], [b[0].max(d[0]), d[1]]])?;
        self.window =
            [low.map(|low| low.saturating_sub(1)), [0, 1].map(|axis| self.size[axis].min(high[axis] + 2))];
        Some(self)
    }

    /// Whether the cell that touches a corner in a diagonal direction is blocked and in the window.
    fn is_blocked(&self, corner: Corner, direction: [isize; 2]) -> bool {
        let cell = [0, 1].map(|axis| corner[axis].wrapping_add_signed(direction[axis].min(0)));
        let [low, high] = self.window;
        (0..2).all(|axis| (low[axis]..high[axis]).contains(&cell[axis])) && self.row(cell[1])[cell[0]]
    }

    /// One polygon for each group of blocked cells that share sides: its outer ring, counter-clockwise
    /// from the lowest corner, and then its holes. `None` if they have more than `limit` vertices.
    pub fn outlines(&self, mut limit: usize) -> Option<Vec<Vec<Vec<Corner>>>> {
        let [low, high] = self.window;
        let stride = high[0] - low[0] + 1;
        let side = |[x, y]: Corner| (y - low[1]) * stride + (x - low[0]);
        // For the upright side above each corner, the polygon that it bounds, counted from 1.
        let mut owners = vec![0_u32; stride * (high[1] - low[1])];
        let mut polygons: Vec<Vec<Vec<Corner>>> = Vec::new();
        for y in low[1]..high[1] {
            let mut x = low[0];
            for run in self.row(y)[low[0]..high[0]].chunk_by(|a, b| a == b) {
                let (left, right) = ([x, y], [x + run.len(), y]);
                x += run.len();
                if !run[0] {
                    continue;
                }
                // The scan meets an outer ring first at the left of a run, and a hole at the right.
                let mut owner = owners[side(left)];
                if owner == 0 {
                    polygons.push(Vec::new());
                    owner = polygons.len() as u32;
                }
                for (end, start, direction) in [(left, [left[0], y + 1], [0, -1]), (right, right, [0, 1])] {
                    if owners[side(end)] == 0 {
                        let ring =
                            self.trace(start, direction, &mut limit, |lower| owners[side(lower)] = owner)?;
                        polygons[owner as usize - 1].push(ring);
                    }
                }
            }
        }
        Some(polygons)
    }

    /// Walks round a ring with blocked cells on the left, showing `claim` the lower end of each
    /// upright side. Where cells meet only at a corner it turns left, so rings touch but never cross.
    fn trace(
        &self,
        start: Corner,
        first: [isize; 2],
        limit: &mut usize,
        mut claim: impl FnMut(Corner),
    ) -> Option<Vec<Corner>> {
        let (mut ring, mut corner, mut direction) = (Vec::new(), start, first);
        while ring.is_empty() || (corner, direction) != (start, first) {
            let [dx, dy] = direction;
            let next = [corner[0].wrapping_add_signed(dx), corner[1].wrapping_add_signed(dy)];
            if dx == 0 {
                claim(corner.min(next));
            }
            corner = next;
            direction =
                match [[dx - dy, dy + dx], [dx + dy, dy - dx]].map(|ahead| self.is_blocked(corner, ahead)) {
                    [false, _] => [-dy, dx],
                    [true, true] => [dy, -dx],
                    [true, false] => continue,
                };
            *limit = limit.checked_sub(1)?;
            ring.push(corner);
        }
        Some(ring)
    }
}
