//! Signs, and sets of signs.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Mul, Neg};

use num_bigint::BigInt;

/// The sign of a real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// Below zero.
    Negative,
    /// Exactly zero.
    Zero,
    /// Above zero.
    Positive,
}

impl Sign {
    pub(crate) fn of(integer: &BigInt) -> Self {
        match integer.sign() {
            num_bigint::Sign::Minus => Self::Negative,
            num_bigint::Sign::NoSign => Self::Zero,
            num_bigint::Sign::Plus => Self::Positive,
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self == Self::Zero
    }

    pub(crate) fn pow(self, exponent: usize) -> Self {
        match exponent {
            0 => Self::Positive,
            _ if exponent.is_multiple_of(2) => self * self,
            _ => self,
        }
    }
}

impl From<Ordering> for Sign {
    #[inline]
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }
}

impl Neg for Sign {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::Negative
    }
}

impl Mul for Sign {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Zero, _) | (_, Self::Zero) => Self::Zero,
            _ if self == other => Self::Positive,
            _ => Self::Negative,
        }
    }
}

impl fmt::Display for Sign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Negative => "-",
            Self::Zero => "0",
            Self::Positive => "+",
        })
    }
}

/// How a polynomial compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `>=`
    GreaterOrEqual,
    /// `>`
    Greater,
}

impl Relation {
    /// Whether a value of this sign stands in the relation to zero.
    pub fn holds_for(self, sign: Sign) -> bool {
        match self {
            Self::Less => sign == Sign::Negative,
            Self::LessOrEqual => sign != Sign::Positive,
            Self::Equal => sign == Sign::Zero,
            Self::NotEqual => sign != Sign::Zero,
            Self::GreaterOrEqual => sign != Sign::Negative,
            Self::Greater => sign == Sign::Positive,
        }
    }

    /// The relation that holds exactly where this one fails.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
            Self::Greater => Self::LessOrEqual,
        }
    }

    /// The relation that `-p` has wherever `p` has this one.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Greater => Self::Less,
            Self::Equal | Self::NotEqual => self,
        }
    }

    /// Whether zero fails the relation, so that it describes an open set.
    pub(crate) fn is_strict(self) -> bool {
        !self.holds_for(Sign::Zero)
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::GreaterOrEqual => ">=",
            Self::Greater => ">",
        })
    }
}
