//! Numeric groups: a tuple of plain decimals, such as `(1, -2.5)`, or a list of such tuples.
//!
//! They are nearly all of a map. The `ron` crate is handed each as one string, because its work for
//! every value would take most of the time of reading. Any other spelling of the same values, say
//! with a comment or an exponent, goes through `ron`.

use crate::input::{Allowance, Span};
use crate::number::{Rational, short_decimal};

/// The length of the numeric group that the text begins with, if it does, and its count of values.
pub(super) fn measure(text: &str) -> Option<(usize, usize)> {
    let (text, mut values) = (text.as_bytes(), 1);
    let mut number = |start| {
        values += 1;
        decimal_end(text, start)
    };
    if !matches!(text.get(after_blanks(text, 1))?, b'(' | b'[') {
        return Some((group_end(text, 0, number)?, values));
    }
    let mut tuples = 0;
    let end = group_end(text, 0, |start| {
        tuples += 1;
        group_end(text, start, &mut number)
    })?;
    Some((end, values + tuples))
}

/// The items of a numeric group: its numbers, or its tuples.
pub(super) fn items(group: &str) -> impl Iterator<Item = &str> {
    let (text, mut start) = (group.as_bytes(), 1);
    std::iter::from_fn(move || {
        while matches!(text[start], b' ' | b',' | b'\n' | b'\t') {
            start += 1;
        }
        let mut end = start + 1;
        match text[start] {
            b')' | b']' => return None,
            b'(' | b'[' => end += 1 + text[end..].iter().position(|byte| matches!(byte, b')' | b']'))?,
            _ => end = decimal_end(text, start)?,
        }
        Some(&group[std::mem::replace(&mut start, end)..end])
    })
}

/// The values of a numeric group, if it is a tuple and each number in it can be read.
pub(super) fn tuple(group: &str) -> Option<Vec<Rational>> {
    tuple_at(group, 0).map(|(numbers, _)| numbers)
}

/// The values of a numeric group, if it is a list and each number in it can be read.
pub(super) fn tuples(group: &str) -> Option<Vec<Vec<Rational>>> {
    let mut tuples = Vec::new();
    group_end(group.as_bytes(), 0, |start| {
        let (numbers, end) = tuple_at(group, start)?;
        tuples.push(numbers);
        Some(end)
    })?;
    Some(tuples)
}

/// The values of the tuple at `start`, and its end.
#[inline]
fn tuple_at(group: &str, start: usize) -> Option<(Vec<Rational>, usize)> {
    // Most are planar points, which a scene keeps, and so should have no room to spare.
    let mut numbers = Vec::with_capacity(2);
    let end = group_end(group.as_bytes(), start, |start| {
        let (number, length) =
            short_decimal(&group.as_bytes()[start..]).or_else(|| long_decimal(&group[start..]))?;
        numbers.reserve_exact(usize::from(numbers.len() == 2));
        numbers.push(number);
        Some(start + length)
    })?;
    Some((numbers, end))
}

/// A plain decimal has no exponent, so it spends no allowance.
#[cold]
fn long_decimal(text: &str) -> Option<(Rational, usize)> {
    let length = decimal_end(text.as_bytes(), 0)?;
    Some((Rational::read(text, Span::new(0, length), &mut Allowance::default()).ok()?, length))
}

fn after_blanks(text: &[u8], mut offset: usize) -> usize {
    while matches!(text.get(offset), Some(b' ' | b'\n' | b'\t')) {
        offset += 1;
    }
    offset
}

/// The end of the digits and points after an optional minus. Reading the number finds a second point.
fn decimal_end(text: &[u8], start: usize) -> Option<usize> {
    let digits = start + usize::from(text.get(start) == Some(&b'-'));
    let mut end = digits;
    while matches!(text.get(end), Some(b'0'..=b'9' | b'.')) {
        end += 1;
    }
    (end > digits).then_some(end)
}

/// The end of one or more items in brackets, given where an item ends.
fn group_end(text: &[u8], start: usize, mut item_end: impl FnMut(usize) -> Option<usize>) -> Option<usize> {
    let close = match text.get(start)? {
        b'(' => b')',
        b'[' => b']',
        _ => return None,
    };
    let mut offset = after_blanks(text, start + 1);
    loop {
        offset = after_blanks(text, item_end(offset)?);
        let has_comma = *text.get(offset)? == b',';
        if has_comma {
            offset = after_blanks(text, offset + 1);
        }
        if *text.get(offset)? == close {
            return Some(offset + 1);
        }
        if !has_comma {
            return None;
        }
    }
}
