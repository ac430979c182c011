//! Drawings as one self-contained, animated SVG file.

mod animation;
mod cover;
mod depth;
mod document;
mod jointed;
mod markup;

use std::fmt::Write;

use document::Document;
use markup::text;

use super::artist::{Artist, Subject, View};
use super::camera::{Camera, Pixel};
use super::colour::Colour;
use super::drawing::Drawing;
use super::xml::escaped;
use crate::budget::Budget;
use crate::input::printable;
use crate::planner::{Outcome, Planner};
use crate::scene::Query;

const WIDTH: f64 = 960.0;
const MOST_QUERIES: usize = 12;

/// Surfaces are coarser than in the viewer, because each face costs a line of text.
const RESOLUTION: usize = 30;

/// What [`Planner::to_svg`] shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SvgOptions {
    /// Adds the configuration space, with its free cells and the roadmap. Above three degrees of
    /// freedom it shows the three that change most.
    pub cells: bool,
}

impl Planner {
    /// A picture of queries and their outcomes, with a panel for each of the first twelve.
    ///
    /// To show cells, or where the robot can get to when there is no path, this builds a bounded
    /// amount more of the roadmap. If the budget runs out, that part is left out.
    ///
    /// ```
    /// use pianomover::{Budget, Planner, Scene, SvgOptions};
    ///
    /// let scene: Scene = "Scene(robot: Point, queries: [(start: (0, 0), goal: (2, 1))])".parse()?;
    /// let (mut planner, query, budget) = (Planner::new(&scene), &scene.queries()[0], Budget::default());
    /// let outcome = planner.plan(&query.start, &query.goal, &budget)?;
    /// let svg = planner.to_svg([(query, &outcome)], &SvgOptions::default(), &budget);
    /// assert!(svg.contains("<animateTransform"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If a query has too few coordinates for the robot.
    pub fn to_svg<'a>(
        &mut self,
        answers: impl IntoIterator<Item = (&'a Query, &'a Outcome)>,
        options: &SvgOptions,
        budget: &Budget,
    ) -> String {
        let answers = answers
            .into_iter()
            .map(|(query, outcome)| Subject { query: Some(query), outcome: Some(outcome) });
        let mut subjects: Vec<Subject> = answers.collect();
        let mut title = self.scene().name().unwrap_or_default().to_owned();
        if subjects.is_empty() {
            subjects.push(Subject { query: None, outcome: None });
        } else if subjects.len() > MOST_QUERIES {
            title += &format!(" (the first {MOST_QUERIES} of {} queries)", subjects.len());
        }
        let views: &[View] = match self.scene().robot() {
            _ if !options.cells => &[View::Workspace],
            robot if robot.is_point() => &[View::Configuration],
            _ => &[View::Workspace, View::Configuration],
        };
        let mut artist = Artist::new(self, &[], RESOLUTION, budget);
        let panels = subjects
            .iter()
            .take(MOST_QUERIES)
            .flat_map(|subject| views.iter().map(move |view| (*subject, *view)));
        let mut drawings: Vec<Drawing> = panels.map(|(subject, view)| artist.draw(subject, view)).collect();
        if views.len() == 2 {
            drawings
                .iter_mut()
                .skip(1)
                .step_by(2)
                .for_each(|drawing| drawing.status = "configuration space".into());
        }
        let is_wide = |drawing: &Drawing| {
            let (_, size) = Camera::fitting(drawing, Pixel::zeros(), Pixel::repeat(WIDTH));
            size.x > 1.6 * size.y
        };
        let are_stacked = views.len() == 1 && drawings.len() <= 3 && drawings.iter().all(is_wide);
        page(title.trim(), &drawings, if are_stacked { 1 } else { drawings.len().min(2) })
    }
}

/// The title, and below it the drawings in columns, each under its caption.
fn page(title: &str, drawings: &[Drawing], columns: usize) -> String {
    let room = Pixel::new(WIDTH / columns as f64, if columns == 1 { 620.0 } else { 480.0 });
    let (mut document, mut top) = (Document::default(), 8.0);
    for line in wrapped(title, WIDTH / 11.0) {
        top += 30.0;
        let style = r#"font-size="20" font-weight="600""#;
        document.body += &text(&line, Pixel::new(20.0, top - 6.0), Colour::INK, style);
    }
    for row in drawings.chunks(columns) {
        let mut caption_height = 0.0_f64;
        for (column, drawing) in row.iter().enumerate() {
            let mut at = Pixel::new(20.0 + room.x * column as f64, top);
            for (caption, size, colour) in
                [(&drawing.status, 15.0, Colour::INK), (&drawing.note, 12.0, Colour::OBSTACLE)]
            {
                for line in wrapped(caption, (room.x - 30.0) / (0.52 * size)) {
                    at.y += size + 4.0;
                    document.body += &text(&line, at, colour, &format!(r#"font-size="{size}""#));
                }
            }
            caption_height = caption_height.max(at.y - top);
        }
        let heights = row.iter().map(|drawing| Camera::fitting(drawing, Pixel::zeros(), room).1.y);
        let size = Pixel::new(room.x, heights.fold(0.0, f64::max).ceil());
        for (column, drawing) in row.iter().enumerate() {
            let corner = Pixel::new(room.x * column as f64, top + caption_height);
            document.draw(drawing, &Camera::fitting(drawing, corner, size).0);
        }
        top += caption_height + size.y + 6.0;
    }
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{WIDTH}" height="{top}" viewBox="0 0 {WIDTH} {top}" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round" fill-rule="evenodd">"#
    );
    let Document { definitions, body, .. } = document;
    let _ = write!(svg, "\n<title>{}</title>\n<defs>\n{definitions}</defs>\n", escaped(title));
    let _ = write!(
        svg,
        "<rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"{}\"/>\n{body}</svg>\n",
        Colour::PAPER
    );
    svg
}

/// Up to three lines of at most about so many characters. What does not fit ends in dots.
pub(super) fn wrapped(text: &str, width: f64) -> Vec<String> {
    let options = textwrap::Options::new((width as usize).max(8))
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let text = printable(text);
    let lines = textwrap::wrap(&text, options);
    let mut lines = lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty());
    let mut shown: Vec<String> = lines.by_ref().take(3).map(String::from).collect();
    if let (Some(last), Some(_)) = (shown.last_mut(), lines.next()) {
        *last += "...";
    }
    shown
}
