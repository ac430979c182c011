//! What is asked of a path, besides being free.

use super::differential::differential;
use super::margin::with_margin;
use super::site::Site;
use crate::budget::Limit;
use crate::number::{Rational, Sign};
use crate::path::Path;
use crate::planner::outcome::PlanError;
use crate::scene::{Robot, Scene};

#[derive(Default)]
pub(in crate::planner) struct Style {
    /// More than the scene's clearance.
    margin: Option<Rational>,
    is_differential: bool,
}

impl Style {
    pub fn set_margin(&mut self, scene: &Scene, margin: Rational) -> Result<(), PlanError> {
        match margin.sign() {
            Sign::Negative => return Err(PlanError::Margin),
            Sign::Positive if !scene.takes_clearance() => return Err(PlanError::NoClearance),
            _ => self.margin = (margin > *scene.clearance()).then_some(margin),
        }
        Ok(())
    }

    pub fn set_differential(&mut self, scene: &Scene, is_differential: bool) -> Result<(), PlanError> {
        if is_differential && !(matches!(scene.robot(), Robot::Rigid(_)) && scene.dimension() == 2) {
            return Err(PlanError::NoHeading);
        }
        self.is_differential = is_differential;
        Ok(())
    }

    /// A verified path in this style, between the ends of another.
    pub fn applied(&self, site: Site, mut path: Path) -> Result<Path, Limit> {
        if let Some(margin) = &self.margin {
            path = with_margin(site, &path, margin).map_or(path, |roomier| roomier.path);
        }
        if self.is_differential { differential(site, &path, self.margin.as_ref()) } else { Ok(path) }
    }
}
