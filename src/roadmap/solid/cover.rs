//! Covering a face with blocked boxes.

use crate::contact::solid::{BoxTester, BoxVerdict};
use crate::cspace::solid::{Pose, PoseBox};

/// A box that is not shown to be blocked, with about the room in its middle and the axis to halve it on.
#[derive(Clone, Copy)]
struct Unsettled {
    poses: PoseBox,
    room: f64,
    axis: usize,
}

/// Invariant: every free pose of the face lies in a box of `left`.
#[derive(Clone, Default)]
pub(super) struct Cover {
    /// The next one last. Of two halves the roomier comes first, which soon leads to any free pose.
    left: Vec<Unsettled>,
    /// A pose that seems free, or is so nearly free that its box cannot be halved.
    pub witness: Option<Pose>,
    /// The boxes tested.
    pub boxes: u64,
}

impl Cover {
    pub fn new(tester: &BoxTester, face: &PoseBox, ticks: &mut u64) -> Self {
        let mut cover = Self::default();
        if !tester.domain.spans_charts(face) || tester.test_positions(face, ticks).is_some() {
            cover.test(tester, &tester.domain.charts(face), ticks);
        }
        cover
    }

    pub fn is_complete(&self) -> bool {
        self.left.is_empty()
    }

    fn test(&mut self, tester: &BoxTester, parts: &[PoseBox], ticks: &mut u64) {
        let first = self.left.len();
        for &poses in parts {
            self.boxes += 1;
            if let BoxVerdict::Unknown { room, axis, .. } = tester.test(&poses, ticks) {
                self.left.push(Unsettled { poses, room, axis });
            }
        }
        self.left[first..].sort_by(|a, b| a.room.total_cmp(&b.room));
    }

    /// Tests about this many more boxes, unless it ends sooner.
    pub fn advance(&mut self, tester: &BoxTester, boxes: u64, ticks: &mut u64) {
        let last = self.boxes + boxes;
        while let Some(&next) = self.left.last().filter(|_| self.witness.is_none()) {
            match next.poses.halves(next.axis).filter(|_| next.room <= 0.0) {
                None => self.witness = Some(tester.domain.middle_pose(&next.poses)),
                Some(_) if self.boxes >= last => break,
                Some(halves) => {
                    self.left.pop();
                    self.test(tester, &halves, ticks);
                }
            }
        }
    }

    /// Parts it into about `count` covers that can advance apart, by handing out its largest boxes.
    pub fn divided(mut self, count: usize) -> Vec<Self> {
        let given = count.min(self.left.len()).saturating_sub(1);
        let mut parts: Vec<Self> =
            self.left.drain(..given).map(|one| Self { left: vec![one], ..Self::default() }).collect();
        parts.push(self);
        parts
    }

    /// Takes back one of those parts, in their order.
    pub fn absorb(&mut self, part: Self) {
        self.left.extend(part.left);
        self.witness = self.witness.or(part.witness);
        self.boxes += part.boxes;
    }
}
