//! Limits on the size of a robot's formulas, which are built without a budget.

use crate::input::limits::{CHAINED_ANGLES, VERTEX_PAIRS};
use crate::input::{Fault, Parsed, Span};
use crate::scene::{Robot, Shape};

impl Shape {
    fn vertex_count(&self) -> u64 {
        match self {
            Self::Convex { points, .. } | Self::Polyline(points) => points.len() as u64,
            Self::Polygon { rings } => rings.iter().map(|ring| ring.len() as u64).sum(),
            Self::Union(parts) => parts.iter().map(Self::vertex_count).sum(),
            Self::Region(_) => 0,
        }
    }
}

impl Robot {
    fn members(&self) -> &[Self] {
        if let Self::Team(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// The angles and the vertices of a robot that is no team.
    fn size(&self) -> (usize, u64) {
        match self {
            Self::Translating(shape) => (0, shape.vertex_count()),
            Self::Rigid(shape) => (1, shape.vertex_count()),
            Self::Arm { links, .. } => (links.len(), 2 * links.len() as u64),
            Self::Point | Self::Team(_) | Self::Custom { .. } => (0, 1),
        }
    }

    /// A contact's polynomials grow severalfold with each angle that moves either of its bodies.
    pub(super) fn check_angles(&self, span: Span) -> Parsed<()> {
        let mut angles: Vec<usize> = self.members().iter().map(|member| member.size().0).collect();
        angles.sort_unstable();
        let message = match angles.iter().rev().take(2).sum() {
            0..=CHAINED_ANGLES => return Ok(()),
            _ if angles.len() == 1 => format!("this arm has more than the limit of {CHAINED_ANGLES} links"),
            _ => format!(
                "two members of this team have more than the limit of {CHAINED_ANGLES} angles together"
            ),
        };
        Err(Fault::new(message, span)
            .help("each joint multiplies the work; leave out those that need not move"))
    }

    /// Each vertex of the robot may meet each vertex of an obstacle or of another member.
    pub(super) fn check_pairs(&self, obstacles: &[Shape], span: Span) -> Parsed<()> {
        let (mut others, mut pairs) = (obstacles.iter().map(Shape::vertex_count).sum::<u64>(), 0);
        for (_, vertices) in self.members().iter().map(Self::size) {
            (pairs, others) = (pairs + vertices * others, others + vertices);
        }
        if pairs <= VERTEX_PAIRS {
            return Ok(());
        }
        let message = format!(
            "the robot and what it must avoid make more than the limit of {VERTEX_PAIRS} pairs of vertices"
        );
        Err(Fault::new(message, span)
            .help("simplify the outlines; a `Circle` or a `Capsule` is exact, and has one vertex or two"))
    }
}
