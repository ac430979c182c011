//! Numbers and points in the forms that a scene file uses, for `serde`.

use ron::value::RawValue;
use serde::ser::{Error, SerializeSeq, SerializeTuple};
use serde::{Serialize, Serializer};

use crate::geometry::{Coordinate, Placement};
use crate::input::limits::DIGITS;
use crate::number::Rational;

/// A number with all of its digits, or a string such as `"1/3"` if it has no decimal within the limit.
pub(super) struct Exact<'a>(pub &'a Rational);

impl Exact<'_> {
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn is_one(&self) -> bool {
        *self.0 == 1.into()
    }
}

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0.to_string();
        let digits = text.trim_start_matches(['-', '0']).bytes().filter(u8::is_ascii_digit).count();
        if text.contains('/') || digits > DIGITS {
            return format!("{}/{}", self.0.numerator(), self.0.denominator()).serialize(serializer);
        }
        RawValue::from_ron(&text).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// Numbers in round brackets.
pub(super) struct Tuple<'a>(pub &'a [Rational]);

impl Tuple<'_> {
    pub fn is_origin(&self) -> bool {
        self.0.iter().all(Rational::is_zero)
    }
}

impl Serialize for Tuple<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|number| tuple.serialize_element(&Exact(number)))?;
        tuple.end()
    }
}

pub(super) struct Quaternion(Box<[Rational; 4]>);

impl Quaternion {
    /// That of a placement that turns.
    pub fn of(placement: &Placement) -> Option<Self> {
        placement.turns().then(|| Self(Box::new(placement.quaternion())))
    }
}

impl Serialize for Quaternion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Tuple(&*self.0).serialize(serializer)
    }
}

/// A mesh's vertices, which become rational one at a time.
pub(super) struct Vertices<'a>(pub &'a [[Coordinate; 3]]);

impl Serialize for Vertices<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.len()))?;
        for vertex in self.0 {
            list.serialize_element(&Tuple(&vertex.each_ref().map(Coordinate::exact)))?;
        }
        list.end()
    }
}

pub(super) fn tuples(points: &[Vec<Rational>]) -> Vec<Tuple<'_>> {
    points.iter().map(|point| Tuple(point)).collect()
}
