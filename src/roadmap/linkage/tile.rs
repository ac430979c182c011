//! A [tile](crate::roadmap::cut) of joint values.

use crate::contact::linkage::{JointBoxTester, JointBoxVerdict};
use crate::cspace::linkage::{JointBox, Joints};
use crate::roadmap::cut::CutTile;

#[derive(Clone)]
pub(super) struct Tile {
    pub joints: JointBox,
    /// About the room in its middle. Negative if that is blocked.
    pub room: f32,
    /// About how far the robot moves within it.
    pub size: f32,
    /// The coordinate to halve it on; `None` if it seems free, or is too small.
    pub axis: Option<usize>,
    holds: [bool; 2],
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum FaceState {
    #[default]
    Untried,
    Open,
    Closed,
}

impl Tile {
    /// `None` if the box is blocked.
    pub fn new(
        tester: &JointBoxTester,
        joints: JointBox,
        ends: &[Joints; 2],
        ticks: &mut u64,
    ) -> Option<Self> {
        let JointBoxVerdict::Unknown { room, size, axis } = tester.test(&joints, ticks) else { return None };
        let holds = ends.each_ref().map(|end| joints.nearly_holds(&tester.world.space, end));
        let room = if holds.contains(&true) { room.max(size / 16.0) } else { room };
        let axis = axis.filter(|&axis| joints.halves(axis).is_some());
        Some(Self { joints, room: room as f32, size: size as f32, axis, holds })
    }

    /// The joint values that stand for it.
    pub fn point(&self, tester: &JointBoxTester, ends: &[Joints; 2]) -> Joints {
        let (space, end) = (&tester.world.space, self.holds.iter().position(|&holds| holds));
        end.map_or_else(|| space.allowed(self.joints.values(space)[0].clone()), |end| ends[end].clone())
    }
}

impl CutTile for Tile {
    type FaceState = FaceState;

    const WRAPS: bool = true;

    fn holds(&self) -> [bool; 2] {
        self.holds
    }

    fn meets(&self, other: &Self, is_across: bool) -> bool {
        self.joints.shared_face(&other.joints, is_across).is_some()
    }

    fn is_closed(state: &FaceState) -> bool {
        *state == FaceState::Closed
    }
}
