//! A closer look at a mixed box: which of its faces are blocked, and how open it seems.

use super::chart::Parity;
use super::{FreeSpace, Remainder};
use crate::formula::{Token, operands};
use crate::number::{Interval, Relation};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outlook {
    /// Bit `2 * axis + end` is set if no point of that closed face is free. Rigorous.
    pub blocked_faces: u64,
    /// Roughly the share of the box that is free. A guide only.
    pub openness: f32,
}

impl Outlook {
    const OPEN: Self = Self { blocked_faces: 0, openness: 1.0 };

    fn and(self, other: Self) -> Self {
        Self {
            blocked_faces: self.blocked_faces | other.blocked_faces,
            openness: self.openness.min(other.openness),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            blocked_faces: self.blocked_faces & other.blocked_faces,
            openness: self.openness.max(other.openness),
        }
    }

    pub fn is_blocked(&self, axis: usize, end: usize) -> bool {
        self.blocked_faces.checked_shr((2 * axis + end) as u32).is_some_and(|bits| bits & 1 == 1)
    }
}

impl FreeSpace {
    /// The outlook for a closed box, from the examined parts of its remainder.
    pub fn outlook(&self, remainder: &Remainder, parity: Parity, region: &[Interval]) -> Outlook {
        let examined = remainder.parts().filter(|(_, tokens)| !tokens.is_empty());
        examined.fold(Outlook::OPEN, |outlook, (clause, tokens)| {
            outlook.and(combine(tokens, &|atom, relation| {
                let Some(spread) = self.clause(clause).atoms[atom as usize].spread_on(parity, region) else {
                    return Outlook { blocked_faces: 0, openness: 0.5 };
                };
                match relation {
                    Relation::Greater => {
                        Outlook { blocked_faces: spread.negative_faces, openness: spread.positive_share }
                    }
                    Relation::Less => Outlook {
                        blocked_faces: spread.positive_faces,
                        openness: 1.0 - spread.positive_share,
                    },
                    _ => Outlook { blocked_faces: 0, openness: 0.5 },
                }
            }))
        })
    }
}

fn combine(tokens: &[Token], atom: &impl Fn(u32, Relation) -> Outlook) -> Outlook {
    let parts = || operands(&tokens[1..]).map(|part| combine(part, atom));
    match tokens[0] {
        Token::Atom(number, relation) => atom(number, relation),
        Token::Or(_) => parts().fold(Outlook { blocked_faces: u64::MAX, openness: 0.0 }, Outlook::or),
        _ => parts().fold(Outlook::OPEN, Outlook::and),
    }
}
