//! The triangulation, and which of its triangles open gaps join.

use spade::handles::{DirectedEdgeHandle, FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::cut::{Cut, separates};
use super::disc::InnerDisc;
use super::sites::{Site, Sites, Source};
use crate::budget::Budget;
use crate::contact::FreeSpace;
use crate::contact::plane::{FloatScene, Vec2};

/// A site, and its number among the [`Sites`].
pub(super) struct Vertex(pub Site, u32);

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.0.at.x, self.0.at.y)
    }
}

/// Crossing it leads into the triangle on its left.
pub(super) type Gap<'a> = DirectedEdgeHandle<'a, Vertex, (), CdtEdge<()>, ()>;

pub(super) type Triangle = FixedFaceHandle<InnerTag>;

/// The gaps of a planar scene, for one disc.
pub(crate) struct GapMap {
    pub disc: InnerDisc,
    triangulation: ConstrainedDelaunayTriangulation<Vertex>,
    /// For each undirected gap.
    is_open: Vec<bool>,
    /// For each triangle, the number of its component; and for each component, its number of triangles.
    components: Vec<u32>,
    sizes: Vec<usize>,
    /// The points that it serves. An unbounded scene's frame lies well beyond them.
    served: [Vec2; 2],
}

/// The room between a gap's two sites.
pub(super) fn width(gap: Gap) -> f64 {
    let [from, to] = [gap.from().data().0, gap.to().data().0];
    (to.at - from.at).norm() - from.radius - to.radius
}

impl GapMap {
    /// A map that serves at least the points `ends`; `None` if the scene does not suit one, or
    /// the budget is spent.
    pub fn new(scene: &FloatScene, disc: InnerDisc, ends: [Vec2; 2], budget: &Budget) -> Option<Self> {
        let mut sites = Sites::new(scene, &disc)?;
        let served = scene.bounds.unwrap_or_else(|| add_frame(&mut sites, &disc, ends));
        let vertices = sites.sites.into_iter().zip(0..).map(|(site, number)| Vertex(site, number));
        // Loading the walls in bulk too would make the result depend on a random hash order.
        let mut triangulation =
            ConstrainedDelaunayTriangulation::<Vertex>::bulk_load(vertices.collect()).ok()?;
        let mut handles = vec![FixedVertexHandle::from_index(0); triangulation.num_vertices()];
        for vertex in triangulation.vertices() {
            *handles.get_mut(vertex.data().1 as usize)? = vertex.fix();
        }
        for (number, wall) in sites.walls.into_iter().enumerate() {
            if number.is_multiple_of(64) {
                budget.check().ok()?;
            }
            // Rounding may make a wall cross another. It is then left out, and the map has a leak.
            triangulation.try_add_constraint(handles[wall[0] as usize], handles[wall[1] as usize]);
        }
        // A gap that is exactly critical must count as closed, however it is rounded.
        let closes_at = 2.0 * disc.radius + 2e-15 * (scene.magnitude + disc.radius);
        let is_open =
            |gap: Gap| !gap.is_constraint_edge() && !gap.is_part_of_convex_hull() && width(gap) > closes_at;
        let is_open = triangulation.undirected_edges().map(|gap| is_open(gap.as_directed())).collect();
        let mut map =
            Self { disc, triangulation, is_open, components: Vec::new(), sizes: Vec::new(), served };
        map.label_components();
        Some(map)
    }

    fn label_components(&mut self) {
        let (mut components, mut sizes) = (vec![u32::MAX; self.triangulation.num_all_faces()], Vec::new());
        let mut pending = Vec::new();
        for first in self.triangulation.fixed_inner_faces() {
            if components[first.index()] != u32::MAX {
                continue;
            }
            let (label, mut size) = (sizes.len() as u32, 0);
            components[first.index()] = label;
            pending.push(first);
            while let Some(triangle) = pending.pop() {
                size += 1;
                for next in self.exits(triangle).filter_map(|gap| gap.face().as_inner()) {
                    if std::mem::replace(&mut components[next.index()], label) != label {
                        pending.push(next.fix());
                    }
                }
            }
            sizes.push(size);
        }
        self.components = components;
        self.sizes = sizes;
    }

    pub fn serves(&self, points: [Vec2; 2]) -> bool {
        points.iter().all(|point| self.served[0] <= *point && *point <= self.served[1])
    }

    pub(super) fn gap_count(&self) -> usize {
        self.is_open.len()
    }

    pub(super) fn is_open(&self, gap: Gap) -> bool {
        self.is_open[gap.as_undirected().index()]
    }

    /// The open gaps out of a triangle.
    pub(super) fn exits(&self, triangle: Triangle) -> impl Iterator<Item = Gap<'_>> {
        let sides = self.triangulation.face(triangle).adjacent_edges();
        sides.into_iter().filter(|&side| self.is_open(side)).map(|side| side.rev())
    }

    /// The triangle of each point, if both are in the map.
    pub(super) fn locate(&self, points: [Vec2; 2]) -> Option<[Triangle; 2]> {
        Some([self.triangle_at(points[0])?, self.triangle_at(points[1])?])
    }

    /// Walks towards the point. Among walls a walk can go round in a circle, at which `spade`'s own
    /// would panic, so a long one gives way to a scan.
    fn triangle_at(&self, point: Vec2) -> Option<Triangle> {
        let point = spade::mitigate_underflow(Point2::new(point.x, point.y));
        let way_out = |triangle: Triangle| {
            let sides = self.triangulation.face(triangle).adjacent_edges();
            sides.into_iter().find(|side| side.side_query(point).is_on_right_side())
        };
        let mut triangle = self.triangulation.fixed_inner_faces().next()?;
        for _ in 0..self.triangulation.num_inner_faces() {
            match way_out(triangle) {
                Some(side) => triangle = side.rev().face().fix().as_inner()?,
                None => return Some(triangle),
            }
        }
        self.triangulation.fixed_inner_faces().find(|&triangle| way_out(triangle).is_none())
    }

    /// Whether open gaps join two points. A guide only.
    pub fn joins(&self, points: [Vec2; 2]) -> bool {
        self.locate(points).is_some_and(|[a, b]| self.components[a.index()] == self.components[b.index()])
    }

    /// Whether it is proved that the disc's centre cannot move from one point to the other.
    pub fn proves_apart(&self, free: &FreeSpace, scene: &FloatScene, points: [Vec2; 2]) -> bool {
        let Some(triangles) = self.locate(points) else { return false };
        let mut sides = triangles.map(|triangle| self.components[triangle.index()]);
        sides.sort_by_key(|&component| self.sizes[component as usize]);
        let holds = |component: u32| {
            separates(&self.boundary(component), free, scene, &self.disc.exact_radius, points)
        };
        sides[0] != sides[1] && sides.into_iter().any(holds)
    }

    /// The gaps that have a component on just one side.
    fn boundary(&self, component: u32) -> Cut {
        let is_inside = |gap: Gap| self.components[gap.face().index()] == component;
        let gaps = self.triangulation.directed_edges().filter(|&gap| is_inside(gap) && !is_inside(gap.rev()));
        let (mut cut, mut numbers) = (Cut::default(), rustc_hash::FxHashMap::default());
        for gap in gaps {
            let ends = gap.vertices().map(|vertex| {
                *numbers.entry(vertex.index()).or_insert_with(|| {
                    cut.sites.push(vertex.data().0);
                    cut.sites.len() - 1
                })
            });
            cut.segments.push(ends);
        }
        cut
    }
}

/// Surrounds the sites and the ends with four more sites, and gives the points that are well within.
fn add_frame(sites: &mut Sites, disc: &InnerDisc, ends: [Vec2; 2]) -> [Vec2; 2] {
    let around = |[low, high]: [Vec2; 2], site: &Site| {
        [low.inf(&site.at.add_scalar(-site.radius)), high.sup(&site.at.add_scalar(site.radius))]
    };
    let [low, high] = sites.sites.iter().fold([ends[0].inf(&ends[1]), ends[0].sup(&ends[1])], around);
    let margin = (high - low).amax() + 4.0 * disc.outer_radius;
    for x in [low.x - 2.0 * margin, high.x + 2.0 * margin] {
        for y in [low.y - 2.0 * margin, high.y + 2.0 * margin] {
            sites.add(Site { at: Vec2::new(x, y), radius: 0.0, source: Source::Frame });
        }
    }
    [low.add_scalar(-margin), high.add_scalar(margin)]
}
