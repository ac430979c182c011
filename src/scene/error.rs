//! Why a scene is not valid, and which part of it is at fault.

use std::fmt;

use crate::input::{Fault, Span, printable};

/// One step from a part of a scene to a part within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Field(&'static str),
    /// An item of a list, counted from 0.
    Index(usize),
}

/// The way from a scene to one of its parts, such as `obstacles[3].radius`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Part(pub Vec<Step>);

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("scene");
        }
        self.0.iter().enumerate().try_for_each(|(position, step)| match step {
            Step::Field(name) if position == 0 => f.write_str(name),
            Step::Field(name) => write!(f, ".{name}"),
            Step::Index(index) => write!(f, "[{index}]"),
        })
    }
}

/// A scene that is not valid: what is wrong, in which part, and how to mend it.
///
/// It displays as `part: message`.
///
/// ```
/// use pianomover::builder::circle;
/// use pianomover::{Robot, Scene};
///
/// let posts = [circle([0, 0], 1), circle([5, 0], -1)];
/// let error = Scene::builder(Robot::Point).obstacles(posts).build().unwrap_err();
/// assert_eq!(error.to_string(), "obstacles[1].radius: `radius` is negative");
/// assert_eq!(error.help(), Some("it must be zero or more"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SceneError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    /// The parts concerned, each with a remark. The first is the one at fault.
    labels: Vec<(Part, String)>,
    help: Option<String>,
    is_miscount: bool,
}

impl SceneError {
    /// The part at fault, such as `obstacles[3].radius`. Lists are counted from 0.
    pub fn part(&self) -> String {
        self.culprit().to_string()
    }

    /// What is wrong, without the part.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    #[cold]
    pub(super) fn new(message: impl AsRef<str>, part: Part) -> Self {
        let (message, labels) = (printable(message.as_ref()), vec![(part, "here".into())]);
        Self(Box::new(Details { message, labels, help: None, is_miscount: false }))
    }

    /// The error for a fault in a name or a formula, which is charged to the part as a whole.
    pub(super) fn of_fault(fault: &Fault, part: Part) -> Self {
        let mut error = Self::new(fault.message(), part);
        error.0.help = fault.advice().map(printable);
        error
    }

    /// Says what the part at fault is.
    pub(super) fn label(mut self, label: impl Into<String>) -> Self {
        self.0.labels[0].1 = label.into();
        self
    }

    /// Points at another part too.
    pub(super) fn also(mut self, part: Part, label: impl Into<String>) -> Self {
        self.0.labels.push((part, label.into()));
        self
    }

    pub(super) fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help = Some(printable(help.as_ref()));
        self
    }

    pub(super) fn miscounted(mut self) -> Self {
        self.0.is_miscount = true;
        self
    }

    /// Whether the part at fault may have more coordinates than were meant. A reader may know why.
    pub(crate) fn is_miscount(&self) -> bool {
        self.0.is_miscount
    }

    pub(crate) fn culprit(&self) -> &Part {
        &self.0.labels[0].0
    }

    /// The same error in a text, given where each part is written.
    pub(crate) fn placed(&self, place: impl Fn(&Part) -> Span) -> Fault {
        let mut fault = Fault::new(self.message(), place(self.culprit())).label(&self.0.labels[0].1);
        for (part, label) in &self.0.labels[1..] {
            fault = fault.also(place(part), label);
        }
        self.help().into_iter().fold(fault, Fault::help)
    }
}

impl fmt::Display for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.culprit(), self.message())?;
        self.0.labels[1..].iter().try_for_each(|(part, label)| write!(f, " ({part}: {label})"))
    }
}

impl std::error::Error for SceneError {}

impl miette::Diagnostic for SceneError {
    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.0.help.as_ref()?))
    }
}
