//! A robot's axes, and whether a configuration looks free, for any kind of scene.

use super::formulas::Formulas;
use super::solids::Solids;
use crate::cspace::{Axis, ConfigurationSpace};
use crate::scene::Scene;

pub enum Collider {
    Formulas(Box<Formulas>),
    Solids(Box<Solids>),
}

impl Collider {
    pub fn new(scene: &Scene) -> Self {
        match scene.is_solid() {
            true => Self::Solids(Box::new(Solids::new(scene))),
            false => Self::Formulas(Box::new(Formulas::new(scene))),
        }
    }

    /// `None` for a scene of solids.
    pub fn space(&self) -> Option<&ConfigurationSpace> {
        if let Self::Formulas(formulas) = self { Some(formulas.space()) } else { None }
    }

    pub fn axes(&self) -> &[Axis] {
        match self {
            Self::Formulas(formulas) => formulas.space().axes(),
            Self::Solids(solids) => &solids.axes,
        }
    }

    /// Joint limits are left to the caller.
    pub fn is_free(&self, configuration: &[f64]) -> bool {
        match self {
            Self::Formulas(formulas) => formulas.is_free(configuration),
            Self::Solids(solids) => solids.is_free(configuration),
        }
    }
}
