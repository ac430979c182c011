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
    /// The centre plus or minus each of three vectors, which need not be perpendicular.
    Box { center: Vec3, edges: [Vec3; 3] },
    /// Its centre; the vector from there to the middle of an end; and two radii at right angles.
    Cylinder(Box<[Vec3; 4]>),
}

impl Convex {
    pub fn hull(points: impl IntoIterator<Item = Vec3>, radius: f64) -> Self {
        let points: SmallVec<[Vec3; 3]> = points.into_iter().collect();
        Self { core: as_box(&points).unwrap_or(Core::Hull(points)), radius }
    }

    /// `along` leads from the centre to the middle of an end.
    pub fn cylinder(center: Vec3, along: Vec3, radius: f64) -> Self {
        let axis = (along / along.amax()).normalize();
        let across = axis.cross(&Vec3::ith(axis.iamin(), 1.0)).normalize() * radius;
        Self { core: Core::Cylinder(Box::new([center, along, across, axis.cross(&across)])), radius: 0.0 }
    }

    /// A point of the core that is furthest in a direction.
    #[inline(always)]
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
            Core::Box { center, edges } => {
                edges.iter().fold(*center, |sum, edge| sum + edge * 1.0_f64.copysign(edge.dot(direction)))
            }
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
            Core::Box { center, edges } => {
                box_corners(center, edges).map(|corner| (corner - point).norm()).fold(0.0, f64::max)
            }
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

    /// Whether its core is one point.
    pub fn is_ball(&self) -> bool {
        matches!(&self.core, Core::Hull(points) if points.len() == 1)
    }

    /// False if its core is sure to have no interior.
    pub fn has_interior(&self) -> bool {
        !matches!(&self.core, Core::Hull(points) if points.len() < 4)
    }

    /// Whether all of its numbers are smaller than this, and floats keep the direction of a cylinder's axis.
    pub fn is_moderate(&self, largest: f64) -> bool {
        let vectors = match &self.core {
            Core::Hull(points) => &points[..],
            Core::Box { center, edges: [a, b, c] } => &[*center, *a, *b, *c],
            Core::Cylinder(vectors) if vectors[1].amax() < f64::MIN_POSITIVE.sqrt() => return false,
            Core::Cylinder(vectors) => &vectors[..],
        };
        vectors.iter().flatten().chain([&self.radius]).all(|number| number.abs() < largest)
    }

    /// The same shape, scaled about zero.
    pub fn scaled(&self, factor: f64) -> Self {
        let core = match &self.core {
            Core::Hull(points) => Core::Hull(points.iter().map(|point| point * factor).collect()),
            Core::Box { center, edges } => {
                Core::Box { center: center * factor, edges: edges.map(|edge| edge * factor) }
            }
            Core::Cylinder(vectors) => Core::Cylinder(Box::new(vectors.map(|vector| vector * factor))),
        };
        Self { core, radius: self.radius * factor }
    }

    /// The work of finding a furthest point, in ticks.
    pub fn cost(&self) -> u64 {
        if let Core::Hull(points) = &self.core { 1 + points.len() as u64 / 16 } else { 1 }
    }
}

fn box_corners(center: &Vec3, edges: &[Vec3; 3]) -> impl Iterator<Item = Vec3> {
    (0..8).map(|corner| {
        (0..3).fold(*center, |sum, k| if corner >> k & 1 == 1 { sum + edges[k] } else { sum - edges[k] })
    })
}

/// The box with these corners, if they are one's to within 46 bits. Its furthest point is quicker to find.
fn as_box(points: &[Vec3]) -> Option<Core> {
    let mut sorted = <[Vec3; 8]>::try_from(points).ok()?;
    // Along a direction in general position, the second and third corners are neighbours of the first.
    let askew = Vec3::new(1.0, std::f64::consts::E, std::f64::consts::PI);
    sorted.sort_by(|a, b| a.dot(&askew).total_cmp(&b.dot(&askew)));
    let [first, second, third, .., last] = sorted;
    let (center, a, b) = (0.5 * (first + last), 0.5 * (second - first), 0.5 * (third - first));
    let edges = [a, b, center - first - a - b];
    let error = points.iter().map(Vec3::amax).fold(0.0, f64::max) / (1_u64 << 46) as f64;
    let (corners, is_near) = (|| box_corners(&center, &edges), |a: &Vec3, b: &Vec3| (a - b).amax() <= error);
    let is_box = corners().all(|corner| points.iter().any(|point| is_near(point, &corner)))
        && points.iter().all(|point| corners().any(|corner| is_near(point, &corner)));
    is_box.then_some(Core::Box { center, edges })
}
