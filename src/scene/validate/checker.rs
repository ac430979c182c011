//! The state of one validation, and the checks on numbers and points.

use crate::geometry::Placement;
use crate::input::limits::too_deep;
use crate::input::{Allowance, Span, counted};
use crate::number::{Rational, Sign, too_long};
use crate::scene::error::Step::{Field, Index};
use crate::scene::error::{Part, SceneError, Step};
use crate::scene::spec::{BadNumber, Number, Point};

pub(super) type Checked<T> = Result<T, SceneError>;

pub(super) struct Checker<'a> {
    /// The way to the part being checked.
    path: Vec<Step>,
    /// The workspace's dimension, once known, and the part that settled it.
    pub dimension: Option<(usize, Part)>,
    /// The first `Region` met.
    pub region: Option<Part>,
    /// All placements round the part being checked, as one. So each point is moved only once.
    pub placement: Option<Placement>,
    pub allowance: &'a mut Allowance,
}

impl<'a> Checker<'a> {
    pub fn new(allowance: &'a mut Allowance) -> Self {
        Self { path: Vec::new(), dimension: None, region: None, placement: None, allowance }
    }

    /// The part that these steps lead to from the one being checked.
    pub fn part(&self, steps: &[Step]) -> Part {
        Part([&self.path, steps].concat())
    }

    /// An error in the part being checked.
    pub fn error(&self, message: impl AsRef<str>) -> SceneError {
        SceneError::new(message, self.part(&[]))
    }

    /// The error for nesting beyond the limit.
    pub fn too_deep(&self) -> SceneError {
        SceneError::of_fault(&too_deep(Span::default()), self.part(&[])).with_help("flatten it")
    }

    /// Checks a part of the one being checked.
    pub fn within<T>(&mut self, step: Step, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.path.push(step);
        let checked = check(self);
        self.path.pop();
        checked
    }

    /// Checks each item of the list being checked, which needs `least` of them.
    pub fn list<S, T>(
        &mut self,
        items: Vec<S>,
        (least, noun): (usize, &str),
        check: impl Fn(&mut Self, S) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        if items.len() < least {
            let message = format!("this list needs at least {}", counted(least, noun));
            return Err(self.error(message).label(format!("it has {}", items.len())));
        }
        let items = items.into_iter().enumerate();
        items.map(|(index, item)| self.within(Index(index), |checker| check(checker, item))).collect()
    }

    /// The dimension so far, which is 2 until something says otherwise.
    pub fn dimension_or_default(&self) -> usize {
        self.dimension.as_ref().map_or(2, |(dimension, _)| *dimension)
    }

    /// Records that the part being checked has this dimension, which must be the scene's.
    pub fn settle(&mut self, dimension: usize) -> Checked<()> {
        match &self.dimension {
            None => self.dimension = Some((dimension, self.part(&[]))),
            Some((known, _)) if *known == dimension => {}
            Some((known, origin)) => {
                return Err(self
                    .error("the scene mixes 2D and 3D")
                    .label(format!("this is {dimension}D"))
                    .also(origin.clone(), format!("this is {known}D"))
                    .with_help(
                        "give every point the same number of coordinates; `Circle`, `Rect`, polygons and \
                         `Arm` are 2D, and `Sphere`, `Cuboid`, `Cylinder` and `Mesh` are 3D",
                    ));
            }
        }
        Ok(())
    }

    pub fn number(&self, step: Step, number: Number) -> Checked<Rational> {
        number.0.map_err(|reason| self.bad_number(step, reason))
    }

    fn bad_number(&self, step: Step, reason: BadNumber) -> SceneError {
        match reason {
            BadNumber::NotFinite => SceneError::new("this is infinite or not a number", self.part(&[step])),
            BadNumber::TooLong => SceneError::of_fault(&too_long(Span::default()), self.part(&[step])),
        }
    }

    /// A field whose number may not be negative.
    pub fn size(&self, field: &'static str, number: Number) -> Checked<Rational> {
        let size = self.number(Field(field), number)?;
        if size.sign() == Sign::Negative {
            return Err(SceneError::new(format!("`{field}` is negative"), self.part(&[Field(field)]))
                .with_help("it must be zero or more"));
        }
        Ok(size)
    }

    /// The numbers of the point being checked, however many there are.
    pub fn coordinates(&self, point: Point) -> Checked<Vec<Rational>> {
        point.0.map_err(|(index, reason)| self.bad_number(Index(index), reason))
    }

    /// Checks a point of the workspace.
    pub fn point(&mut self, point: Point) -> Checked<Vec<Rational>> {
        let point = self.coordinates(point)?;
        let counted = match point.len() {
            2 | 3 => self.settle(point.len()),
            count => Err(self
                .error(format!("this point has {}", counted(count, "coordinate")))
                .with_help("write `(x, y)` or `(x, y, z)`")),
        };
        counted.map(|()| point).map_err(SceneError::miscounted)
    }

    pub fn point_field(&mut self, field: &'static str, point: Point) -> Checked<Vec<Rational>> {
        self.within(Field(field), |checker| checker.point(point))
    }

    /// Checks that no coordinate of the field `min` is above that of the field `max`.
    pub fn corners(&self, min: &[Rational], max: &[Rational]) -> Checked<()> {
        let Some(axis) = min.iter().zip(max).position(|(low, high)| low > high) else { return Ok(()) };
        let message = format!("`min` is above `max` in coordinate {}", axis + 1);
        Err(SceneError::new(message, self.part(&[Field("min")]))
            .label("`min`")
            .also(self.part(&[Field("max")]), "`max`")
            .with_help("`min` holds the least value of each coordinate, and `max` the greatest"))
    }
}
