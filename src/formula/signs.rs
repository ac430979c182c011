//! Sets of signs, and the atoms that they make.

use std::ops::{BitAnd, BitOr, Not};

use super::tree::Formula;
use crate::number::{Relation, Sign};
use crate::poly::Poly;

pub(crate) const SIGNS: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

/// The signs that a polynomial may take, or is allowed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const ANY: Self = Self(0b111);
    /// The sets that are relations, single signs first.
    pub const PROPER: [Self; 6] =
        [Self(0b001), Self(0b010), Self(0b100), Self(0b011), Self(0b110), Self(0b101)];

    /// The signs for which a relation to zero holds.
    pub fn of(relation: Relation) -> Self {
        SIGNS.into_iter().filter(|&sign| relation.holds_for(sign)).collect()
    }

    /// Each of the signs, times another.
    pub fn times(self, factor: Sign) -> Self {
        SIGNS.into_iter().filter(|&sign| self.contains(sign)).map(|sign| sign * factor).collect()
    }

    pub fn contains(self, sign: Sign) -> bool {
        self & sign.into() != Self::NONE
    }

    /// The statement that a polynomial has one of these signs.
    pub fn atom(self, poly: &Poly) -> Formula {
        let relation = match SIGNS.map(|sign| self.contains(sign)) {
            [true, false, false] => Relation::Less,
            [true, true, false] => Relation::LessOrEqual,
            [false, true, false] => Relation::Equal,
            [true, false, true] => Relation::NotEqual,
            [false, true, true] => Relation::GreaterOrEqual,
            [false, false, true] => Relation::Greater,
            [all, ..] => return Formula::constant(all),
        };
        Formula::atom(poly.clone(), relation)
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Self {
        Self(1 << sign as u8)
    }
}

impl FromIterator<Sign> for Signs {
    fn from_iter<I: IntoIterator<Item = Sign>>(signs: I) -> Self {
        signs.into_iter().fold(Self::NONE, |all, sign| all | sign.into())
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}
