//! Reading the rules on collisions in an SRDF. Its groups, states and virtual joints are not used.

use std::path::Path;
use std::sync::Arc;

use super::element::{attribute, check_root, check_spelling, children};
use crate::formats::xml::{Element, place, read_xml};
use crate::input::{Fault, InputError, Parsed, decode, read_regular_file};
use crate::scene::{CollisionRules, Srdf};

impl Srdf {
    /// Reads an SRDF file.
    ///
    /// # Errors
    /// If it cannot be read, is not valid, or passes a limit.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_bytes(&path.as_ref().to_string_lossy(), &read_regular_file(path.as_ref())?)
    }

    /// As [`Self::load`], from a file's contents. Errors call them `source_name`.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let text = decode(source_name, bytes)?;
        read_srdf(&text).map_err(|fault| fault.in_source(source_name, &text))
    }
}

pub(in crate::formats) fn read_srdf(text: &str) -> Parsed<Srdf> {
    read_xml(text, |robot| {
        check_root(robot, "SRDF")?;
        if let Some(link) = children(robot, "link").next() {
            return Err(Fault::new("this is a URDF, and not an SRDF", place(link))
                .help("name the file that has `disable_collisions`, or leave out `srdf`"));
        }
        let name = |rule: Element, key: &str| attribute(rule, key).map(|(name, _)| name.to_owned());
        let rules = |kind| check_spelling(robot, kind).map(|()| children(robot, kind));
        let pairs = |kind| {
            rules(kind)?.map(|rule| Ok([name(rule, "link1")?, name(rule, "link2")?])).collect::<Parsed<_>>()
        };
        Ok(Srdf(Arc::new(CollisionRules {
            disabled: pairs("disable_collisions")?,
            disabled_links: rules("disable_default_collisions")?
                .map(|rule| name(rule, "link"))
                .collect::<Parsed<_>>()?,
            enabled: pairs("enable_collisions")?,
            text: text.into(),
        })))
    })
}
