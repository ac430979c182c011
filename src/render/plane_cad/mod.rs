//! A picture of a decomposition of the plane.

mod layout;
mod style;
#[cfg(test)]
mod tests;
mod view;

use std::fmt;

use super::xml::escaped;
use crate::budget::Budget;
use crate::cad::{CadError, CellSet};
use layout::{Figure, Layout, Pixel};
use style::{FAINT, INK, Styles};
use view::View;

/// Room round the frame, for the axes' labels.
const LEFT: f64 = 76.0;
const TOP: f64 = 16.0;
const RIGHT: f64 = 24.0;
const BOTTOM: f64 = 52.0;
const NOTE: f64 = 18.0;

impl CellSet<'_> {
    /// A self-contained SVG picture of a set in the plane, with the cells that it is made of.
    ///
    /// For polynomials, their zeros are dark and each cluster of regions has a colour. For a formula,
    /// each component has a colour, and boundary that the set lacks is dashed or hollow. Curves end
    /// where the exact adjacency says; features too close to tell apart are moved apart, and a
    /// note says so. `names` are the two variables'. The base variable runs to the right.
    ///
    /// # Errors
    /// [`CadError::NotPlanar`], [`CadError::NoAdjacency`] or [`CadError::Limit`].
    pub fn to_svg(&self, names: &[impl AsRef<str>], budget: &Budget) -> Result<String, CadError> {
        let columns = self.cad().columns()?;
        let view = View::of(&columns, &self.closure()?, budget)?;
        let layout = Layout::new(&columns, &view, budget)?;
        let order = self.cad().variable_order().unwrap_or_default();
        let names = [0, 1].map(|axis| order.get(axis).and_then(|&v| names.get(v)).map_or("", AsRef::as_ref));
        Ok(Picture { view, layout, styles: Styles::new(self)?, names }.to_string())
    }
}

struct Picture<'a> {
    view: View,
    layout: Layout,
    styles: Styles<'a>,
    names: [&'a str; 2],
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (w, h) = (self.view.x.pixels, self.view.y.pixels);
        let note = if self.layout.is_distorted { NOTE } else { 0.0 };
        let (width, height) = (LEFT + w + RIGHT, TOP + h + BOTTOM + note);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="-{LEFT} -{TOP} {width} {height}" font-family="sans-serif" font-size="12">
<rect x="-{LEFT}" y="-{TOP}" width="{width}" height="{height}" fill="white"/>
<clipPath id="frame"><rect width="{w}" height="{h}"/></clipPath>
<g clip-path="url(#frame)" fill="none" stroke-linejoin="round">"#
        )?;
        self.write_cells(f)?;
        writeln!(f, "</g>")?;
        self.write_axes(f)?;
        if self.layout.is_distorted {
            let text = "Features too close to tell apart have been moved apart.";
            writeln!(
                f,
                r#"<text x="{w}" y="{}" text-anchor="end" fill="{INK}" font-size="11">{text}</text>"#,
                h + BOTTOM + 8.0
            )?;
        }
        writeln!(f, "</svg>")
    }
}

impl Picture<'_> {
    fn path<'p>(&self, points: impl IntoIterator<Item = &'p Pixel>) -> String {
        let point = |[x, y]: &Pixel| format!("{} {}", rounded(*x), rounded(self.view.y.pixels - y));
        format!("M{}", points.into_iter().map(point).collect::<Vec<_>>().join(" "))
    }

    /// Regions, then lines, then points, and among each the faint before the bold.
    fn write_cells(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let styled =
            self.layout.figures.iter().filter_map(|(cell, figure)| Some((self.styles.of(*cell)?, figure)));
        let mut styled: Vec<_> = styled.collect();
        styled.sort_by_key(|(style, _)| style.layer);
        for (style, figure) in styled {
            let (tag, geometry) = match figure {
                Figure::Point([x, y]) => {
                    ("circle", format!(r#"cx="{}" cy="{}""#, rounded(*x), rounded(self.view.y.pixels - y)))
                }
                Figure::Line(points) => ("path", format!(r#"d="{}""#, self.path(points))),
                Figure::Region([lower, upper]) => {
                    ("path", format!(r#"d="{}Z""#, self.path(lower.iter().chain(upper.iter().rev()))))
                }
            };
            writeln!(f, "<{tag} {geometry} {}><title>{}</title></{tag}>", style.attributes, style.title)?;
        }
        Ok(())
    }

    fn write_axes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (w, h) = (self.view.x.pixels, self.view.y.pixels);
        let (across, up) = (self.view.x.scale(self.names[0]), self.view.y.scale(self.names[1]));
        let mut marks = format!("M0 0H{w}V{h}H0Z");
        writeln!(f, r#"<g fill="{INK}" text-anchor="middle">"#)?;
        for (x, label) in across.ticks {
            let x = rounded(self.layout.drawn_abscissa(x));
            marks += &format!("M{x} {h}v5");
            writeln!(f, r#"<text x="{x}" y="{}">{}</text>"#, h + 19.0, label.replace('-', "−"))?;
        }
        for (y, label) in up.ticks {
            let y = rounded(h - y);
            marks += &format!("M0 {y}h-5");
            writeln!(
                f,
                r#"<text x="-8" y="{y}" dy="4" text-anchor="end">{}</text>"#,
                label.replace('-', "−")
            )?;
        }
        let places = [
            format!("translate({} {})", w / 2.0, h + 41.0),
            format!("translate(-58 {}) rotate(-90)", h / 2.0),
        ];
        for (place, title) in places.iter().zip([across.title, up.title]) {
            writeln!(
                f,
                r#"<text transform="{place}" font-size="15" font-style="italic">{}</text>"#,
                escaped(&title)
            )?;
        }
        writeln!(f, "</g>\n<path d=\"{marks}\" fill=\"none\" stroke=\"{FAINT}\"/>")
    }
}

fn rounded(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0 + 0.0
}
