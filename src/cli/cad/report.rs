//! What `cad` prints.

use std::io::{self, Write};

use pianomover::Cad;
use serde::Serialize;

use super::Args;

#[derive(Serialize)]
pub struct Report {
    cells: usize,
    cells_by_dimension: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    adjacencies: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clusters: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    components: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coordinate_change: Option<Vec<Vec<i64>>>,
}

impl Report {
    pub fn new(cad: &Cad, args: &Args) -> Self {
        let cells_by_dimension = cad.cells_by_dimension();
        Self {
            cells: cells_by_dimension.iter().sum(),
            cells_by_dimension,
            adjacencies: cad.adjacency_count(),
            clusters: cad.component_count().filter(|_| args.formula.is_none()),
            components: cad.component_count().filter(|_| args.formula.is_some()),
            coordinate_change: cad.coordinate_change().map(<[_]>::to_vec),
        }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "cells: {}, by dimension {:?}", self.cells, self.cells_by_dimension)?;
        let counts =
            [("adjacencies", self.adjacencies), ("clusters", self.clusters), ("components", self.components)];
        counts.into_iter().try_for_each(|(name, n)| n.map_or(Ok(()), |n| writeln!(out, "{name}: {n}")))
    }
}
