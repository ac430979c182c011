//! The error that every reader returns.

use std::fmt;

use miette::{Diagnostic, LabeledSpan, SourceCode};

use super::excerpt::Excerpt;
use super::fault::{Fault, Span};
use super::wording::printable;

/// Input that cannot be used: what is wrong, where, and how to mend it.
///
/// It displays as `file:line:column: message`. As a [`miette::Diagnostic`] it also shows the lines
/// concerned, clipped and with control characters replaced.
///
/// ```
/// let error = "Scene(robot: point)".parse::<pianomover::Scene>().unwrap_err();
/// assert_eq!(error.to_string(), "scene:1:14: unknown robot `point`");
/// assert_eq!(error.help(), Some("did you mean `Point`?"));
/// ```
#[derive(Clone, Debug)]
pub struct InputError(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    message: String,
    help: Option<String>,
    excerpt: Excerpt,
}

impl InputError {
    /// An error about a source as a whole.
    pub(crate) fn new(source_name: &str, message: impl AsRef<str>) -> Self {
        let excerpt = Excerpt::new(source_name, "", &[]);
        Self(Box::new(Report { message: printable(message.as_ref()), help: None, excerpt }))
    }

    pub(crate) fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help = Some(printable(help.as_ref()));
        self
    }

    /// The same mistake, in a text that names this source at `span`.
    pub(crate) fn as_fault(&self, span: Span) -> Fault {
        self.help().into_iter().fold(Fault::new(self.to_string(), span), Fault::help)
    }

    /// Renames the source, say to the option whose value was read.
    #[must_use]
    pub fn with_source_name(mut self, name: &str) -> Self {
        self.0.excerpt.name = printable(name);
        self
    }

    /// The name of the file, or a word for the kind of text that was read.
    pub fn source_name(&self) -> &str {
        &self.0.excerpt.name
    }

    /// The line and the column, in characters from 1, unless the whole source is at fault.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.excerpt.marks.first().map(|mark| (mark.line + 1, mark.column + 1))
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl Fault {
    /// The error for this fault in the text that was read.
    pub fn in_source(self, name: &str, text: &str) -> InputError {
        InputError(Box::new(Report {
            message: printable(&self.0.message),
            help: self.0.help.as_deref().map(printable),
            excerpt: Excerpt::new(name, text, &self.0.labels),
        }))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position() {
            Some((line, column)) => write!(f, "{}:{line}:{column}: {}", self.source_name(), self.message()),
            None => write!(f, "{}: {}", self.source_name(), self.message()),
        }
    }
}

impl std::error::Error for InputError {}

impl Diagnostic for InputError {
    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.0.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.position().map(|_| &self.0.excerpt as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels = self.0.excerpt.marks.iter().enumerate().map(|(index, mark)| {
            let make =
                if index == 0 { LabeledSpan::new_primary_with_span } else { LabeledSpan::new_with_span };
            make(Some(mark.label.clone()), mark.shown.start..mark.shown.end)
        });
        self.position().map(|_| Box::new(labels) as _)
    }
}
