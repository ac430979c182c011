//! How each cell is painted.

use crate::cad::{CadError, Cell, CellSet};
use crate::number::Sign;
use crate::render::palette::OKABE_ITO;

pub(super) const INK: &str = "#22272e";
pub(super) const FAINT: &str = "#7d8590";

pub(super) struct Style {
    /// Higher layers are painted later.
    pub layer: usize,
    pub attributes: String,
    pub title: String,
}

pub(super) struct Styles<'a> {
    set: &'a CellSet<'a>,
    /// A formula's set has one; polynomials have their zeros drawn in its place.
    boundary: Option<CellSet<'a>>,
    /// For each cell, the colour of its component or of its cluster of regions.
    colours: Vec<Option<&'static str>>,
}

impl<'a> Styles<'a> {
    pub fn new(set: &'a CellSet<'a>) -> Result<Self, CadError> {
        let cad = set.cad();
        let boundary = cad.is_of_formula().then(|| set.boundary()).transpose()?;
        let (mut colours, mut palette) = (vec![None; cad.cells().len()], OKABE_ITO.into_iter().cycle());
        if cad.is_of_formula() {
            for (component, colour) in set.components()?.into_iter().zip(palette) {
                component.into_iter().for_each(|cell| colours[cell.number()] = Some(colour));
            }
        } else {
            let mut of_cluster = vec![None; cad.component_count().unwrap_or(0)];
            for cell in cad.cells().filter(|cell| cell.dimension() == 2) {
                let colour = &mut of_cluster[cell.component().ok_or(CadError::NoAdjacency)?];
                *colour = colour.or_else(|| palette.next());
                colours[cell.number()] = *colour;
            }
        }
        Ok(Self { set, boundary, colours })
    }

    /// `None` for a cell that is left blank.
    pub fn of(&self, number: usize) -> Option<Style> {
        let cell = self.set.cad().cell(number)?;
        let is_bold = match &self.boundary {
            Some(boundary) => boundary.contains(cell),
            None => cell.signs().contains(&Sign::Zero),
        };
        let colour = self.colours[number].unwrap_or(INK);
        let attributes = match (cell.dimension(), is_bold, self.set.contains(cell)) {
            (0, true, true) => format!(r#"r="3.5" fill="{colour}" stroke="white""#),
            (0, true, false) => format!(r#"r="3.2" fill="white" stroke="{INK}" stroke-width="1.2""#),
            (0, false, _) => format!(r#"r="1.5" fill="{FAINT}""#),
            (1, true, true) => format!(r#"stroke="{colour}" stroke-width="2""#),
            (1, true, false) => format!(r#"stroke="{INK}" stroke-width="1.3" stroke-dasharray="5 3""#),
            (1, false, _) => format!(r#"stroke="{FAINT}" stroke-width="0.6" stroke-opacity="0.7""#),
            (_, _, true) => format!(r#"fill="{colour}" fill-opacity="0.32""#),
            (_, _, false) => return None,
        };
        Some(Style {
            layer: 2 * (2 - cell.dimension()) + usize::from(is_bold),
            attributes,
            title: title(cell),
        })
    }
}

fn title(cell: Cell<'_>) -> String {
    let signs: String = cell.signs().iter().map(|sign| format!(" {sign}")).collect();
    format!("{cell}{signs}")
}
