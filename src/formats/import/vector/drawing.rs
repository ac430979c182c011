//! The points, lines and polygons of one text, as they are written.

use crate::input::limits::IMPORTED_VERTICES;
use crate::input::{Allowance, Fault, Parsed, Span};
use crate::number::Rational;

/// Points in order, each with its `x` and `y`.
pub(super) type Chain = Vec<Vec<Rational>>;

/// A point and its place.
pub(super) type Position = ([Rational; 2], Span);

pub(super) struct Figure {
    /// A polygon's outer ring and then its holes, or else the one line or point. None is empty.
    pub chains: Vec<Chain>,
    pub places: Vec<Vec<Span>>,
    pub is_polygon: bool,
}

#[derive(Default)]
pub(super) struct Drawing {
    pub figures: Vec<Figure>,
    /// Whether some point has more than two coordinates.
    pub is_flattened: bool,
    /// The EPSG code of the coordinate system, if the text states it.
    pub system: Option<(u32, Span)>,
    pub allowance: Allowance,
    vertices: usize,
}

impl Drawing {
    /// Counts a vertex that is about to be read.
    pub fn count_vertex(&mut self, place: Span) -> Parsed<()> {
        self.vertices += 1;
        if self.vertices > IMPORTED_VERTICES {
            let message = format!("there are more than the limit of {IMPORTED_VERTICES} vertices");
            return Err(Fault::new(message, place).help("simplify or crop the geometry"));
        }
        Ok(())
    }

    /// Adds a line through the positions, which is a point if there is one, and nothing if none.
    pub fn add_line(&mut self, positions: Vec<Position>) {
        self.add(vec![positions], false);
    }

    /// Adds a polygon, given its outer ring and then its holes. Empty rings add nothing.
    pub fn add_polygon(&mut self, mut rings: Vec<Vec<Position>>) -> Parsed<()> {
        if let Some((_, place)) = rings.iter().flatten().next().filter(|_| rings[0].is_empty()) {
            return Err(Fault::new("this hole is in a polygon whose outer ring is empty", *place));
        }
        for ring in rings.iter_mut().filter(|ring| ring.len() > 3) {
            if ring[0].0 == ring[ring.len() - 1].0 {
                ring.pop();
            }
        }
        self.add(rings, true);
        Ok(())
    }

    fn add(&mut self, chains: Vec<Vec<Position>>, is_polygon: bool) {
        let split =
            |chain: Vec<Position>| chain.into_iter().map(|(point, place)| (point.into(), place)).unzip();
        let (chains, places): (Vec<Chain>, _) =
            chains.into_iter().filter(|chain| !chain.is_empty()).map(split).unzip();
        if !chains.is_empty() {
            self.figures.push(Figure { chains, places, is_polygon });
        }
    }
}

/// The lowest and the highest corner of the box round some figures, unless there are none.
pub(super) fn extent<'a>(figures: impl Iterator<Item = &'a Figure> + Clone) -> Option<[[Rational; 2]; 2]> {
    let along = |axis: usize| {
        figures.clone().flat_map(|figure| figure.chains.iter().flatten()).map(move |point| &point[axis])
    };
    Some(
        [[along(0).min()?, along(1).min()?], [along(0).max()?, along(1).max()?]]
            .map(|corner| corner.map(Rational::clone)),
    )
}
