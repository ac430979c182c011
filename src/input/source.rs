//! A text that is being read, with its name and the warnings about it.

use std::borrow::Cow;
use std::path::Path;

use super::decode::{decode_with_doubt, read_file};
use super::error::InputError;
use super::fault::{Fault, Parsed};
use super::warning::Warning;

pub(crate) struct Source<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    pub warnings: Vec<Warning>,
}

impl<'a> Source<'a> {
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Result<Self, InputError> {
        let (text, doubt) = decode_with_doubt(name, bytes)?;
        let warnings = doubt.into_iter().map(|doubt| doubt.warning_in(name, &text)).collect();
        Ok(Self { name, text, warnings })
    }

    /// Runs a reader, which is given the text and a list for its doubts. Those become warnings.
    pub fn read<T>(
        &mut self,
        reader: impl FnOnce(&str, &mut Vec<Fault>) -> Parsed<T>,
    ) -> Result<T, InputError> {
        let (name, text, mut doubts) = (self.name, &*self.text, Vec::new());
        let result = reader(text, &mut doubts).map_err(|fault| fault.in_source(name, text))?;
        self.warnings.extend(doubts.into_iter().map(|doubt| doubt.warning_in(name, text)));
        Ok(result)
    }
}

impl Warning {
    /// The warning for a text file whose encoding can only be guessed, or is damaged. It serves for
    /// scenes, whose reader gives no warnings. A pipe gives none, since it cannot be read twice.
    pub fn of_encoding(path: impl AsRef<Path>) -> Option<Self> {
        let path = Some(path.as_ref()).filter(|path| path.is_file())?;
        Source::new(&path.to_string_lossy(), &read_file(path).ok()?).ok()?.warnings.pop()
    }
}
