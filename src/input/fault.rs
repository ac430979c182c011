//! A mistake in a text, before it is known which file the text came from.

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The place of `part`, which is a slice of `text`.
    pub fn of(part: &str, text: &str) -> Self {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self::new(start, start + part.len())
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    pub fn text(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}

/// The result of reading part of a text.
pub(crate) type Parsed<T> = Result<T, Fault>;

/// What is wrong, where, and how to mend it. Boxed, so that results stay small.
#[derive(Debug)]
pub(crate) struct Fault(pub(super) Box<Details>);

#[derive(Debug)]
pub(super) struct Details {
    pub message: String,
    /// The first is the place of the mistake itself. There are none if the whole text is at fault.
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        let labels = vec![(span, "here".into())];
        Self(Box::new(Details { message: message.into(), labels, help: None }))
    }

    /// A fault of the text as a whole.
    pub fn of_whole(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), labels: Vec::new(), help: None }))
    }

    /// Says what stands at the place of the mistake.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        if let Some((_, first)) = self.0.labels.first_mut() {
            *first = label.into();
        }
        self
    }

    /// Points at another place too.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.labels.push((span, label.into()));
        self
    }

    /// Says how to mend the mistake.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Carries the places over to a text that contains the one that was read.
    pub fn moved(mut self, outer_offset: impl Fn(usize) -> usize) -> Self {
        for (span, _) in &mut self.0.labels {
            *span = Span::new(outer_offset(span.start), outer_offset(span.end));
        }
        self
    }
}
