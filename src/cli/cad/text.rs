//! The report as text for people.

use std::fmt::Display;
use std::io::{self, Write};

use pianomover::Poly;

use super::cells::{CellReport, ExactCoordinate, sheared_names};
use super::report::Report;

pub fn write(report: &Report, names: &[&str], out: &mut dyn Write) -> io::Result<()> {
    if let Some(truth) = report.truth {
        writeln!(out, "{truth}")?;
        return report.witness.iter().chain(&report.counterexample).try_for_each(|value| value.write(out));
    }
    for (label, value) in facts(report, names) {
        writeln!(out, "{label:<22}{value}")?;
    }
    if let Some(cells) = report.list.as_ref().filter(|cells| !cells.is_empty()) {
        writeln!(out)?;
        write_cells(cells, out)?;
    }
    for location in &report.located {
        let side =
            location.in_set.map_or("", |inside| if inside { " in the set," } else { " outside the set," });
        write!(out, "\n({}) is{side} ", location.point.join(", "))?;
        match &location.cell {
            Some(cell) => {
                writeln!(out, "in this cell:")?;
                write_cells(std::slice::from_ref(cell), out)?;
            }
            None => writeln!(out, "where no cell was needed")?,
        }
    }
    Ok(())
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn facts(report: &Report, names: &[&str]) -> impl Iterator<Item = (&'static str, String)> {
    let count = |count: Option<usize>| count.map(|count| count.to_string());
    let shear = report.coordinate_change.as_ref().filter(|_| report.order.is_none());
    let facts = [
        ("set", report.set.map(|part| format!("the {part} of the formula's set"))),
        ("cells", count(Some(report.cells))),
        ("cells by dimension", Some(joined(&report.cells_by_dimension, ", "))),
        ("adjacencies", count(report.adjacencies)),
        ("clusters", count(report.clusters)),
        ("components", count(report.components)),
        (
            "dimension",
            report.dimension.map(|d| if d < 0 { "none: the set is empty".into() } else { d.to_string() }),
        ),
        ("Euler characteristic", report.euler_characteristic.map(|euler| euler.to_string())),
        ("Betti numbers (Z/2)", report.betti.as_ref().map(|betti| joined(betti, ", "))),
        ("formula", report.formula.clone()),
        ("order of variables", report.order.as_ref().map(|order| order.join(", "))),
        ("coordinate change", shear.map(|matrix| substitution(matrix, names))),
        ("signs are of", report.polynomials.as_ref().filter(|all| !all.is_empty()).map(|all| all.join(", "))),
    ];
    facts.into_iter().filter_map(|(label, value)| Some((label, value?)))
}

/// The user's variables in terms of the decomposition's, as in `x = u1 + u4, y = u2`.
fn substitution(matrix: &[Vec<i64>], names: &[&str]) -> String {
    let own = sheared_names(names);
    let equation = |(name, row): (&&str, &Vec<i64>)| {
        let terms = row.iter().enumerate().map(|(j, &entry)| Poly::constant(entry) * Poly::variable(j));
        format!("{name} = {}", terms.fold(Poly::constant(0), |sum, term| sum + term).to_text(&own))
    };
    joined(names.iter().zip(matrix).map(equation), ", ")
}

/// A table with a line for each cell, and further lines for exact coordinates and formulas.
fn write_cells(cells: &[CellReport], out: &mut dyn Write) -> io::Result<()> {
    let class = cells[0].cluster.map(|_| "cluster").or(cells[0].component.map(|_| "component"));
    let header = ["index", "dimension", "signs", class.unwrap_or_default(), "sample"].map(String::from);
    let row = |cell: &CellReport| {
        [
            format!("({})", joined(&cell.index, ",")),
            cell.dimension.to_string(),
            cell.signs.clone(),
            joined(cell.cluster.or(cell.component), ""),
            format!("({})", joined(&cell.sample, ", ")),
        ]
    };
    let widen = |widths: [usize; 5], row: [String; 5]| std::array::from_fn(|i| widths[i].max(row[i].len()));
    let widths = cells.iter().map(row).chain([header.clone()]).fold([0; 5], widen);
    let line = |row: [String; 5]| {
        let columns = row.iter().zip(widths).filter(|(_, width)| *width > 0);
        joined(columns.map(|(text, width)| format!("{text}{}", " ".repeat(width - text.len()))), "  ")
    };
    writeln!(out, "{}", line(header).trim_end())?;
    for cell in cells {
        writeln!(out, "{}", line(row(cell)).trim_end())?;
        for coordinate in cell.exact_sample.iter().flatten() {
            match coordinate {
                ExactCoordinate::Rational { variable, value } => writeln!(out, "    {variable} = {value}")?,
                ExactCoordinate::Root { variable, root_of, between: [low, high] } => {
                    writeln!(out, "    {variable} = the root of {root_of} from {low} to {high}")?;
                }
            }
        }
        cell.formula.iter().try_for_each(|formula| writeln!(out, "    cell: {formula}"))?;
    }
    Ok(())
}
