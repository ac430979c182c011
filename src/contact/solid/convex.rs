//! A convex piece in floats, known by its furthest point in any direction.

use smallvec::SmallVec;

use crate::cspace::solid::Vec3;

/// All points within `radius` of a core.
#[derive(Clone, Debug)]
pub(crate) struct Convex {
    pub core: Core,
    pub radius: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Core {
    /// The hull of one or more points.
    Hull(SmallVec<[Vec3; 3]>),
    /// A box along the axes.
    Box { center: Vec3, half: Vec3 },
    /// Its centre; the vector from there to the middle of an end; and two radii at right angles.
    Cylinder(Box<[Vec3; 4]>),
}

impl Convex {
    pub fn hull(points: impl IntoIterator<Item = Vec3>, radius: f64) -> Self {
        Self { core: Core::Hull(points.into_iter().collect()), radius }
    }

    /// `along` leads from the centre to the middle of an end.
    pub fn cylinder(center: Vec3, along: Vec3, radius: f64) -> Self {
        let axis = (along / along.amax()).normalize();
        let across = axis.cross(&Vec3::ith(axis.iamin(), 1.0)).normalize() * radius;
        Self { core: Core::Cylinder(Box::new([center, along, across, axis.cross(&across)])), radius: 0.0 }
    }

    /// A point of the core that is furthest in a direction.
    #[inline]
    pub fn support(&self, direction: &Vec3) -> Vec3 {
        match &self.core {
            Core::Hull(points) => {
                let (mut best, mut furthest) = (&points[0], f64::NEG_INFINITY);
                for point in points {
                    let along = point.dot(direction);
                    if along > furthest {
                        best = point;
                        furthest = along;
                    }
                }
                *best
            }
            Core::Box { center, half } => center + half.zip_map(direction, f64::copysign),
            Core::Cylinder(vectors) => {
                let [center, along, first, second] = &**vectors;
                let end = center + along * along.dot(direction).signum();
                let (x, y) = (first.dot(direction), second.dot(direction));
                let length = (x * x + y * y).sqrt();
                if length > f64::MIN_POSITIVE.sqrt() {
                    end + first * (x / length) + second * (y / length)
                } else {
                    end
                }
            }
        }
    }

    /// How far the whole piece extends along a unit direction.
    #[inline]
    pub fn extent(&self, direction: &Vec3) -> f64 {
        self.support(direction).dot(direction) + self.radius
    }

    /// The lowest and the highest corner of the box round it.
    pub fn corners(&self) -> [Vec3; 2] {
        [-1.0, 1.0].map(|sign| Vec3::from_fn(|k, _| sign * self.extent(&Vec3::ith(k, sign))))
    }

    /// At least the distance from a point to any point of the piece.
    pub fn reach_from(&self, point: &Vec3) -> f64 {
        let core = match &self.core {
            Core::Hull(points) => {
                points.iter().map(|other| (other - point).norm_squared()).fold(0.0, f64::max).sqrt()
            }
            Core::Box { center, half } => ((center - point).abs() + half).norm(),
            Core::Cylinder(vectors) => {
                let ([center, along, across, _], axis) =
                    (&**vectors, (vectors[1] / vectors[1].amax()).normalize());
                let offset = point - center;
                let (high, wide) =
                    (offset.dot(&axis).abs() + along.norm(), offset.cross(&axis).norm() + across.norm());
                (high * high + wide * wide).sqrt()
            }
        };
        core + self.radius
    }

    /// Whether all of its numbers are smaller than this.
    pub fn is_moderate(&self, largest: f64) -> bool {
        let vectors = match &self.core {
            Core::Hull(points) => &points[..],
            Core::Box { center, half } => &[*center, *half],
            Core::Cylinder(vectors) => &vectors[..],
        };
        vectors.iter().flatten().chain([&self.radius]).all(|number| number.abs() < largest)
    }

    /// The same shape, scaled about zero.
    pub fn scaled(&self, factor: f64) -> Self {
        let core = match &self.core {
            Core::Hull(points) => Core::Hull(points.iter().map(|point| point * factor).collect()),
            Core::Box { center, half } => Core::Box { center: center * factor, half: half * factor },
            Core::Cylinder(vectors) => Core::Cylinder(Box::new(vectors.map(|vector| vector * factor))),
        };
        Self { core, radius: self.radius * factor }
    }

    /// The work of finding a furthest point, in ticks.
    pub fn cost(&self) -> u64 {
        if let Core::Hull(points) = &self.core { 1 + points.len() as u64 / 16 } else { 1 }
    }
}
