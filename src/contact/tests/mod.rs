mod boxes;
mod forms;
mod grid;
mod parry;
mod subsystems;

use super::FreeSpace;
use crate::budget::Budget;
use crate::cspace::{AxisKind, Configuration, sign_at};
use crate::formula::Formula;
use crate::number::{Enclosure, Interval, Rational};

fn parse(fields: &str) -> FreeSpace {
    FreeSpace::new(&format!("Scene({fields})").parse().unwrap())
}

fn numbers(values: &[i64]) -> Vec<Rational> {
    values.iter().map(|&value| value.into()).collect()
}

fn formulas(free: &FreeSpace) -> Vec<Formula> {
    (0..free.constraint_count()).map(|constraint| free.formula(constraint)).collect()
}

/// The constraints that fail at a configuration, after checking the reaches and ranges there.
fn failures(free: &FreeSpace, formulas: &[Formula], configuration: &[Rational]) -> Vec<usize> {
    let (budget, offsets) = (Budget::default(), free.space().offsets(&Configuration(configuration.to_vec())));
    let fails = |&constraint: &usize| {
        let mut sign = |poly: &_| sign_at(free.space().axes(), poly, &offsets, &budget).ok();
        !formulas[constraint].truth(&mut sign).unwrap()
    };
    let failures: Vec<usize> = (0..free.constraint_count()).filter(fails).collect();
    for (axis, coordinate) in configuration.iter().enumerate() {
        if let AxisKind::Length { origin, range, occupied } = &free.space().axes()[axis].kind {
            let offset = Interval::of_rational(&(coordinate - origin), 0);
            assert!(failures.iter().all(|&constraint| free.reach(constraint)[axis].overlaps(&offset)));
            assert!(!failures.is_empty() || range.overlaps(&offset));
            assert!(occupied.is_bounded() && occupied.width() > 0.0 && range.contains(occupied));
        }
    }
    failures
}
