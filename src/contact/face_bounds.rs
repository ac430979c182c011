//! Which faces of a mixed box are blocked, and about how much of the box is free.

use super::free_space::FreeSpace;
use super::remainder::Remainder;
use crate::cspace::Parity;
use crate::formula::{Token, operands};
use crate::number::{Interval, Relation};

#[derive(Clone, Copy, Debug)]
pub(crate) struct FaceBounds {
    /// Bit `2 * axis + end` is set if no point of that closed face is free. Rigorous.
    pub blocked_faces: u64,
    /// Roughly the share of the box that is free. A guide only.
    pub free_share: f32,
}

impl FaceBounds {
    const OPEN: Self = Self { blocked_faces: 0, free_share: 1.0 };

    fn and(self, other: Self) -> Self {
        Self {
            blocked_faces: self.blocked_faces | other.blocked_faces,
            free_share: self.free_share.min(other.free_share),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            blocked_faces: self.blocked_faces & other.blocked_faces,
            free_share: self.free_share.max(other.free_share),
        }
    }

    pub fn is_blocked(&self, axis: usize, end: usize) -> bool {
        self.blocked_faces.checked_shr((2 * axis + end) as u32).is_some_and(|bits| bits & 1 == 1)
    }

    /// From the examined parts of a closed box's remainder.
    pub(super) fn new(free: &FreeSpace, remainder: &Remainder, parity: Parity, ranges: &[Interval]) -> Self {
        let examined = remainder.parts().filter(|(_, tokens)| !tokens.is_empty());
        examined.fold(FaceBounds::OPEN, |bounds, (clause, tokens)| {
            bounds.and(combine(tokens, &|atom, relation| {
                let Some(spread) = free.clause(clause).atoms[atom as usize].spread_on(parity, ranges) else {
                    return FaceBounds { blocked_faces: 0, free_share: 0.5 };
                };
                match relation {
                    Relation::Greater => {
                        FaceBounds { blocked_faces: spread.negative_faces, free_share: spread.positive_share }
                    }
                    Relation::Less => FaceBounds {
                        blocked_faces: spread.positive_faces,
                        free_share: 1.0 - spread.positive_share,
                    },
                    _ => FaceBounds { blocked_faces: 0, free_share: 0.5 },
                }
            }))
        })
    }
}

fn combine(tokens: &[Token], atom: &impl Fn(u32, Relation) -> FaceBounds) -> FaceBounds {
    let parts = || operands(&tokens[1..]).map(|part| combine(part, atom));
    match tokens[0] {
        Token::Atom(number, relation) => atom(number, relation),
        Token::Or(_) => parts().fold(FaceBounds { blocked_faces: u64::MAX, free_share: 0.0 }, FaceBounds::or),
        _ => parts().fold(FaceBounds::OPEN, FaceBounds::and),
    }
}
