mod angles;
mod boxes;
mod forms;
mod grid;
mod parry;
mod subsystems;

use super::{AxisKind, Space};
use crate::budget::Budget;
use crate::formula::Formula;
use crate::number::{Enclosure, Interval, Rational};
use crate::scene::{Robot, Scene, Shape};

fn scene(robot: Robot, obstacles: Vec<Shape>, dimension: usize) -> Scene {
    Scene { name: None, robot, bounds: None, clearance: 0.into(), obstacles, queries: Vec::new(), dimension }
}

fn parse(fields: &str) -> Space {
    Space::new(&format!("Scene({fields})").parse().unwrap())
}

fn numbers(values: &[i64]) -> Vec<Rational> {
    values.iter().map(|&value| value.into()).collect()
}

fn formulas(space: &Space) -> Vec<Formula> {
    (0..space.constraint_count()).map(|constraint| space.formula(constraint)).collect()
}

/// The constraints that fail at a configuration, after checking the reaches and ranges there.
fn failures(space: &Space, formulas: &[Formula], configuration: &[Rational]) -> Vec<usize> {
    let budget = Budget::default();
    let fails = |&constraint: &usize| {
        let mut sign = |poly: &_| space.sign_at(poly, configuration, &budget).ok();
        !formulas[constraint].truth(&mut sign).unwrap()
    };
    let failures: Vec<usize> = (0..space.constraint_count()).filter(fails).collect();
    for (axis, coordinate) in configuration.iter().enumerate() {
        if let AxisKind::Length { origin, range, core } = &space.axes()[axis].kind {
            let offset = Interval::of_rational(&(coordinate - origin), 0);
            assert!(failures.iter().all(|&constraint| space.reach(constraint)[axis].overlaps(&offset)));
            assert!(!failures.is_empty() || range.overlaps(&offset));
            assert!(core.is_bounded() && core.width() > 0.0 && range.contains(core));
        }
    }
    failures
}
