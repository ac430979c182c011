//! The free space's own formula, evaluated in floats.

use std::cell::OnceCell;

use smallvec::SmallVec;

use super::field::Field;
use crate::contact::FreeSpace;
use crate::cspace::{AxisKind, ConfigurationSpace, IntervalBox};
use crate::formula::evaluate;
use crate::number::Interval;
use crate::scene::Scene;

pub struct Formulas {
    free: FreeSpace,
    /// `None` for an angle.
    origins: Vec<Option<f64>>,
    /// The atoms of each constraint, rounded when first needed.
    atoms: Vec<OnceCell<Vec<Field>>>,
}

impl Formulas {
    pub fn new(scene: &Scene) -> Self {
        let free = FreeSpace::new(scene);
        let origins = free.space().axes().iter().map(|axis| match &axis.kind {
            AxisKind::Length { origin, .. } => Some(origin.to_f64()),
            AxisKind::Angle { .. } => None,
        });
        let atoms = (0..free.constraint_count()).map(|_| OnceCell::new()).collect();
        Self { origins: origins.collect(), atoms, free }
    }

    pub fn space(&self) -> &ConfigurationSpace {
        self.free.space()
    }

    pub fn is_free(&self, configuration: &[f64]) -> bool {
        let (mut ranges, mut pose) = (IntervalBox::new(), SmallVec::<[f64; 12]>::new());
        for (value, origin) in configuration.iter().zip(&self.origins) {
            let offset = value - origin.unwrap_or(0.0);
            if !offset.is_finite() {
                return false;
            }
            let (sine, first) =
                if origin.is_some() { (0.0, offset) } else { libm::sincos(offset.to_radians()) };
            ranges.push(Interval::point(offset));
            pose.extend([first, sine]);
        }
        self.free.near(&ranges).parts().all(|(number, _)| {
            let clause = self.free.clause(number);
            let round = || clause.atoms.iter().map(|atom| Field::new(&atom.poly)).collect();
            let atoms = self.atoms[number].get_or_init(round);
            let truth = evaluate(&clause.tokens, &mut |atom, relation| {
                Some(relation.holds_for(atoms[atom as usize].sign_at(&pose)?))
            });
            truth != Some(false)
        })
    }
}
