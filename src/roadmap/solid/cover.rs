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
        cover.test(tester, &[*face], false, ticks);
        cover
    }

    pub fn is_complete(&self) -> bool {
        self.left.is_empty()
    }

    /// A pose in the box that is next to be halved.
    pub fn next_pose(&self, tester: &BoxTester) -> Option<Pose> {
        self.left.last().map(|next| tester.domain.middle_pose(&tester.domain.charts(&next.poses)[0]))
    }

    fn test(&mut self, tester: &BoxTester, parts: &[PoseBox], has_ball_failed: bool, ticks: &mut u64) {
        let first = self.left.len();
        for &poses in parts {
            self.boxes += 1;
            if let BoxVerdict::Unknown { room, axis, .. } = tester.test(&poses, has_ball_failed, ticks) {
                self.left.push(Unsettled { poses, room, axis });
            }
        }
        self.left[first..].sort_by(|a, b| a.room.total_cmp(&b.room));
    }

    /// Tests about this many more boxes, unless it ends sooner.
    pub fn advance(&mut self, tester: &BoxTester, boxes: u64, ticks: &mut u64) {
        let last = self.boxes + boxes;
        while let Some(&next) = self.left.last().filter(|_| self.witness.is_none()) {
            let (domain, is_turning) = (&tester.domain, next.axis >= 3);
            let parts = match next.poses.halves(next.axis) {
                _ if is_turning && domain.spans_charts(&next.poses) => domain.distinct_charts(&next.poses),
                Some(halves) if next.room <= 0.0 => halves.into_iter().collect(),
                _ => return self.witness = self.next_pose(tester),
            };
            if self.boxes >= last {
                break;
            }
            self.left.pop();
            self.test(tester, &parts, is_turning, ticks);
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
