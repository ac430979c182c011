//! The few lines of a source that an error shows, made safe for a terminal.

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::fault::Span;
use super::wording::{printable, printable_char};

/// Lines of up to this many bytes are shown whole.
const WHOLE_LINE: usize = 120;
/// Of a longer line, this many bytes are shown before and after the start of each label.
const BEFORE: usize = 20;
const AFTER: usize = 40;

#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    pub name: String,
    /// The labelled lines in order, each clipped and ended by a line feed.
    text: String,
    pub marks: Vec<Mark>,
}

/// A label, with its place in the source (counted from 0) and in the excerpt.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    pub label: String,
    pub line: usize,
    pub column: usize,
    pub shown: Span,
}

impl Excerpt {
    pub fn new(name: &str, source: &str, labels: &[(Span, String)]) -> Self {
        let start_of = |span: &Span| source.floor_char_boundary(span.start);
        let line_start = |offset: usize| source[..offset].rfind('\n').map_or(0, |end| end + 1);
        let mark = |(span, label): &(Span, String)| {
            let start = start_of(span);
            let line = source[..start].bytes().filter(|&byte| byte == b'\n').count();
            let column = source[line_start(start)..start].chars().count();
            Mark { label: printable(label), line, column, shown: Span::default() }
        };
        let mut excerpt =
            Self { name: printable(name), text: String::new(), marks: labels.iter().map(mark).collect() };

        let mut places: Vec<_> =
            labels.iter().map(|(span, _)| (start_of(span), span.end)).enumerate().collect();
        places.sort_by_key(|&(_, place)| place);
        for on_line in places.chunk_by(|(_, a), (_, b)| line_start(a.0) == line_start(b.0)) {
            let (_, (first, _)) = on_line[0];
            let end = source[first..].find('\n').map_or(source.len(), |length| first + length);
            excerpt.show_line(source, Span::new(line_start(first), end), on_line);
        }
        excerpt
    }

    /// Appends a line, and places the marks with these indices and ranges on it.
    fn show_line(&mut self, source: &str, line: Span, places: &[(usize, (usize, usize))]) {
        let short = line.end - line.start <= WHOLE_LINE;
        let near = |offset: usize, start: usize| offset + BEFORE >= start && offset < start + AFTER;
        let mut skipping = false;
        // The line feed at the end gives a label after the last character something to point at.
        for (offset, c) in line.text(source).char_indices().chain([(line.end - line.start, '\n')]) {
            let offset = line.start + offset;
            if !short && c != '\n' && !places.iter().any(|&(_, (start, _))| near(offset, start)) {
                if !std::mem::replace(&mut skipping, true) {
                    self.text.push('…');
                }
                continue;
            }
            skipping = false;
            let before = self.text.len();
            self.text.push(if c == '\n' { c } else { printable_char(c) });
            for &(index, (start, end)) in places {
                let shown = &mut self.marks[index].shown;
                if offset == start {
                    *shown = Span::new(before, before);
                }
                if (start..end.min(line.end)).contains(&offset) && shown.end == before {
                    shown.end = self.text.len();
                }
            }
        }
    }
}

impl SourceCode for Excerpt {
    /// Gives the whole lines that the span touches, with the line and column of the source.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (before, after) = self.text.split_at_checked(span.offset()).ok_or(MietteError::OutOfBounds)?;
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let last = after.floor_char_boundary(span.len().saturating_sub(1));
        let end = before.len() + after[last..].find('\n').map_or(after.len(), |length| last + length + 1);
        let on_line = self.marks.iter().filter(|mark| mark.shown.start >= start);
        let mark = on_line.min_by_key(|mark| mark.shown.start.abs_diff(span.offset()));
        let mark = mark.ok_or(MietteError::OutOfBounds)?;
        let lines = &self.text[start..end];
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            lines.as_bytes(),
            (start..end).into(),
            mark.line,
            mark.column,
            lines.lines().count(),
        )))
    }
}
