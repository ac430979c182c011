//! The elements and attributes of a URDF or an SRDF.
//!
//! Those of vendors are passed over. But a name that is one slip from an optional one is refused,
//! since to pass over `<colision>` would change the answers in silence.

use crate::formats::xml::{Element, place, place_of, tag};
use crate::geometry::{Placement, roll_pitch_yaw_in_radians};
use crate::input::limits::URDF_DIGITS;
use crate::input::{Allowance, Fault, Parsed, Span, counted, quoted};
use crate::number::Rational;

fn unexpanded(span: Span) -> Fault {
    Fault::new("this is xacro, which has not been expanded", span)
        .help("run `xacro robot.urdf.xacro > robot.urdf`, and name the result; `pip install xacro` has that program")
}

/// Checks that the root element is `robot`, and that it holds no xacro.
pub(super) fn check_root(root: Element, format: &str) -> Parsed<()> {
    if tag(root) != "robot" {
        return Err(Fault::new(format!("expected `robot`, found {}", quoted(tag(root))), place(root))
            .help(format!("convert the file to {format}")));
    }
    let is_xacro = |element: &Element| match element.tag_name().namespace() {
        _ if is_standard(*element) => {
            element.parent() == Some(root) && ["include", "macro"].contains(&tag(*element))
        }
        namespace => namespace.is_some_and(|namespace| namespace.contains("xacro")),
    };
    root.descendants().find(is_xacro).map_or(Ok(()), |element| Err(unexpanded(place(element))))
}

/// Whether it is an element with no prefix.
fn is_standard(element: Element) -> bool {
    element.is_element()
        && (element.tag_name().namespace().is_none()
            || place(element).text(element.document().input_text())[1..] == *tag(element))
}

pub(super) fn children<'a>(element: Element<'a>, name: &'static str) -> impl Iterator<Item = Element<'a>> {
    element.children().filter(move |&child| tag(child) == name && is_standard(child))
}

/// A child that may be given once. A second is refused, unless it is written in the same way.
pub(super) fn optional_child<'a>(element: Element<'a>, name: &'static str) -> Parsed<Option<Element<'a>>> {
    let written = |child: Element| &element.document().input_text()[child.range()];
    let mut all = children(element, name);
    let Some(first) = all.next() else { return check_spelling(element, name).map(|()| None) };
    all.find(|&other| written(other) != written(first)).map_or(Ok(Some(first)), |second| {
        Err(Fault::new(format!("`{name}` is given twice"), place(second))
            .also(place(first), "first given here")
            .help("keep one of them"))
    })
}

pub(super) fn child<'a>(element: Element<'a>, name: &'static str) -> Parsed<Element<'a>> {
    optional_child(element, name)?.ok_or_else(|| {
        Fault::new(format!("this `{}` has no `{name}`", tag(element)), place(element))
            .help(format!("add `<{name} .../>`"))
    })
}

/// Checks that no child's name is a slip for this one.
pub(super) fn check_spelling(element: Element, name: &str) -> Parsed<()> {
    let slip = element.children().find(|&child| is_slip(tag(child), name) && is_standard(child));
    slip.map_or(Ok(()), |child| Err(misspelt("element", tag(child), name, place(child))))
}

fn is_slip(written: &str, name: &str) -> bool {
    // One slip leaves one end of a name as it was. Most names fail that quick test.
    let agree = |a: Option<u8>, b: Option<u8>| a.map(|a| a.to_ascii_lowercase()) == b;
    (agree(written.bytes().next(), name.bytes().next())
        || agree(written.bytes().next_back(), name.bytes().next_back()))
        && written != name
        && written.len().abs_diff(name.len()) <= 1
        && strsim::osa_distance(&written.to_lowercase(), name) <= 1
}

fn misspelt(kind: &str, written: &str, name: &str, span: Span) -> Fault {
    Fault::new(format!("unknown {kind} {}", quoted(written)), span).help(format!("did you mean `{name}`?"))
}

/// The value of an attribute, and its place.
pub(super) fn optional_attribute<'a>(element: Element<'a>, name: &str) -> Parsed<Option<(&'a str, Span)>> {
    let standard = || element.attributes().filter(|attribute| attribute.namespace().is_none());
    let Some(value) = standard().find(|attribute| attribute.name() == name).map(|found| found.value()) else {
        let slip = standard().map(|attribute| attribute.name()).find(|written| is_slip(written, name));
        return slip.map_or(Ok(None), |written| {
            Err(misspelt("attribute", written, name, place_of(written, element)))
        });
    };
    let span = place_of(value, element);
    if value.contains('$') && (value.contains("${") || value.contains("$(")) {
        return Err(unexpanded(span));
    }
    Ok(Some((value, span)))
}

pub(super) fn attribute<'a>(element: Element<'a>, name: &str) -> Parsed<(&'a str, Span)> {
    optional_attribute(element, name)?
        .filter(|(value, _)| !value.is_empty())
        .ok_or_else(|| missing(element, name))
}

pub(super) fn missing(element: Element, name: &str) -> Fault {
    Fault::new(format!("this `{}` has no `{name}`", tag(element)), place(element))
        .help(format!("add `{name}=\"...\"`"))
}

/// The `N` numbers of an attribute, and its place.
pub(super) fn numbers<const N: usize>(element: Element, name: &str) -> Parsed<Option<([Rational; N], Span)>> {
    let Some((value, span)) = optional_attribute(element, name)? else { return Ok(None) };
    let count = value.split_whitespace().count();
    if count != N {
        return Err(Fault::new(format!("`{name}` needs {}, and has {count}", counted(N, "number")), span)
            .help("write numbers with spaces between them, and with no commas or units"));
    }
    let numbers = value.split_whitespace().map(|word| number(word, place_of(word, element)));
    let numbers = numbers.collect::<Parsed<Vec<_>>>()?;
    Ok(numbers.try_into().ok().map(|numbers| (numbers, span)))
}

fn number(word: &str, span: Span) -> Parsed<Rational> {
    let number = Rational::read(word, Span::new(0, word.len()), &mut Allowance::default())
        .map_err(|fault| fault.moved(|offset| if offset == 0 { span.start } else { span.end }))?;
    if is_too_long(&number) { Err(too_long(span)) } else { Ok(number) }
}

pub(super) fn is_too_long(number: &Rational) -> bool {
    number.bits() as f64 > URDF_DIGITS as f64 * std::f64::consts::LOG2_10
}

pub(super) fn too_long(span: Span) -> Fault {
    Fault::new(
        format!("written out in full, this number passes a URDF's limit of {URDF_DIGITS} digits"),
        span,
    )
    .help("use fewer digits or a smaller exponent")
}

/// An attribute that is one number.
pub(super) fn number_or(element: Element, name: &str, default: i32) -> Parsed<Rational> {
    Ok(numbers(element, name)?.map_or_else(|| default.into(), |([number], _)| number))
}

/// What an `origin` says. Its placement is made only if it is needed, as it is not for a sphere.
pub(super) struct Origin {
    pub at: [Rational; 3],
    quaternion: Option<[Rational; 4]>,
}

impl Origin {
    /// That of a joint, a `collision` or a `visual`.
    pub fn of(owner: Element) -> Parsed<Self> {
        let zero = || [0; 3].map(Rational::from);
        let Some(origin) = optional_child(owner, "origin")? else {
            return Ok(Self { at: zero(), quaternion: None });
        };
        let quaternion = match (numbers::<3>(origin, "rpy")?, numbers::<4>(origin, "quat_xyzw")?) {
            (Some(_), Some((_, span))) => {
                return Err(
                    Fault::new("this `origin` has two rotations", span).help("keep `rpy` or `quat_xyzw`")
                );
            }
            (None, Some((parts, span))) if parts.iter().all(Rational::is_zero) => {
                return Err(Fault::new("the quaternion is zero", span).help("`0 0 0 1` is no rotation"));
            }
            (None, Some((parts, _))) => Some(parts),
            (Some((angles, _)), None) if !angles.iter().all(Rational::is_zero) => {
                Some(roll_pitch_yaw_in_radians(&angles))
            }
            _ => None,
        };
        Ok(Self { at: numbers(origin, "xyz")?.map_or_else(zero, |(at, _)| at), quaternion })
    }

    pub fn placement(&self) -> Placement {
        match &self.quaternion {
            Some(quaternion) => Placement::new(&self.at, quaternion),
            None => Placement::translation(&self.at),
        }
    }
}
