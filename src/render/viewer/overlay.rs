//! The text and bars round the picture: title, status, progress, help and errors.

use super::margins::{FOOTER, HEADER, MARGIN};
use super::state::{LAYERS, State};
use crate::input::printable;
use crate::render::artist::View;
use crate::render::camera::Pixel;
use crate::render::colour::Colour;
use crate::render::svg::wrapped;

const HELP: [(&str, &str); 15] = [
    ("Space", "play or pause"),
    ("Left, Right", "step along the path"),
    ("Home, End", "go to the start or the goal"),
    ("+, -", "faster, slower"),
    ("N, P", "next or previous query"),
    ("V", "workspace or configuration space"),
    ("A", "other coordinates on the axes"),
    ("1 2 3 4 5", "obstacles, cells, roadmap, ghosts, trail"),
    ("Drag an end", "move the start or the goal"),
    ("Right-drag it", "turn it"),
    ("Drag elsewhere", "orbit or pan; on the bar below, scrub"),
    ("Wheel", "zoom"),
    ("R", "reset the camera"),
    ("H", "show or hide this"),
    ("Q, Esc", "quit"),
];

#[derive(Debug)]
pub(super) enum Widget {
    Bar { corner: Pixel, size: Pixel, colour: Colour },
    Text { text: String, corner: Pixel, height: f64, colour: Colour },
}

impl State {
    /// The view, the playback and the hidden layers, in words.
    fn settings(&self) -> String {
        let view = if self.view == View::Workspace { "workspace" } else { "configuration space" };
        let mut parts = vec![view.to_owned()];
        parts.extend(
            (!self.playback.is_playing).then(|| format!("paused at {:.0}%", 100.0 * self.playback.share)),
        );
        parts.extend((self.playback.speed != 1.0).then(|| format!("speed {}", self.playback.speed)));
        let hidden = LAYERS.iter().filter(|(layer, _)| self.hidden.contains(layer));
        parts.extend(hidden.map(|(_, name)| format!("no {name}")));
        parts.extend(self.is_busy.then(|| "working...".into()));
        parts.join(", ")
    }

    /// The window's title, which also tells a screen reader what is shown.
    pub fn caption(&self) -> String {
        let status = self.drawing().map_or("", |drawing| &drawing.status);
        let error = if self.error.is_some() { "the scene file has an error" } else { "" };
        let parts = [&self.title, status, &self.settings(), error, "pianomover"];
        printable(&parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" | "))
    }

    /// The widgets, from the bottom up. A saved picture has no controls.
    pub fn overlay(&self, has_controls: bool) -> Vec<Widget> {
        let (width, bottom) = (self.size.x, self.size.y - FOOTER);
        let bar = |[x, y, across, down]: [f64; 4], colour| Widget::Bar {
            corner: Pixel::new(x, y),
            size: Pixel::new(across, down),
            colour,
        };
        let text = |text: &str, [x, y]: [f64; 2], height, colour| Widget::Text {
            text: printable(text),
            corner: Pixel::new(x, y),
            height,
            colour,
        };
        let (status, note) = self.drawing().map_or(("", ""), |drawing| (&drawing.status, &drawing.note));
        let mut widgets = vec![
            bar([0.0, 0.0, width, HEADER], Colour::PAPER),
            bar([0.0, bottom, width, FOOTER], Colour::PAPER),
            text(&self.title, [MARGIN, 9.0], 25.0, Colour::INK),
            text(status, [MARGIN, 36.0], 18.0, Colour::INK),
        ];
        if self.drawing().is_some_and(|drawing| drawing.motion.is_some()) {
            let length = width - 2.0 * MARGIN;
            widgets.push(bar([MARGIN, bottom + 4.0, length, 4.0], Colour::FAINT.tint(0.5)));
            widgets.push(bar([MARGIN, bottom + 4.0, length * self.playback.share, 4.0], Colour::OBSTACLE));
        }
        let footer =
            if has_controls { format!("H: help   |   {}   {note}", self.settings()) } else { note.into() };
        widgets.push(text(&footer, [MARGIN, bottom + 14.0], 15.0, Colour::OBSTACLE));
        let mut top = HEADER;
        for line in self.error.iter().flat_map(|error| wrapped(error, (width - 2.0 * MARGIN) / 8.5)) {
            widgets.push(bar([0.0, top, width, 26.0], Colour::CONTACT.tint(0.25)));
            widgets.push(text(&line, [MARGIN, top + 4.0], 17.0, Colour::INK));
            top += 26.0;
        }
        if self.shows_help {
            let pitch = ((bottom - top - 30.0) / HELP.len() as f64).clamp(10.0, 22.0);
            widgets.push(bar([MARGIN, top + 8.0, 470.0, pitch * HELP.len() as f64 + 20.0], Colour::INK));
            for (row, (keys, effect)) in HELP.iter().enumerate() {
                let y = top + 20.0 + pitch * row as f64;
                widgets.push(text(keys, [MARGIN + 14.0, y], 0.8 * pitch, Colour::GOAL.tint(0.6)));
                widgets.push(text(effect, [MARGIN + 150.0, y], 0.8 * pitch, Colour::PAPER));
            }
        }
        widgets
    }
}
