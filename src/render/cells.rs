//! The free cells and the roadmap, coloured by component.

use petgraph::visit::EdgeRef;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;

use super::artist::Artist;
use super::colour::Colour;
use super::drawing::{Figure, Layer, Mark, Mesh};
use super::frame::Block;
use super::point::Point;
use super::stage::{Cast, Stage};
use super::survey::{Survey, component_at};
use super::trace::{outline, simplified};
use crate::roadmap::FreeCell;

/// The cells of this many tiles are told apart by locating points; in further ones they stay blank.
const MOST_SHARED_TILES: usize = 200;

/// The borders of more tiles than this would hide their colours.
const MOST_BORDERS: usize = 3000;

/// Things sorted by colour, in the order that the colours came up.
struct Sorted<T>(Vec<(Colour, T)>);

impl<T: Default> Sorted<T> {
    fn of(&mut self, colour: Colour) -> &mut T {
        let known = self.0.iter().position(|(other, _)| *other == colour);
        let index = known.unwrap_or(self.0.len());
        self.0.extend(known.is_none().then(|| (colour, T::default())));
        &mut self.0[index].1
    }

    fn marks(self, layer: Layer, figure: impl Fn(Colour, T) -> Figure) -> Vec<Mark> {
        self.0.into_iter().map(|(colour, things)| figure(colour, things).on(layer)).collect()
    }
}

/// What the picture shows of a cell's tile: two pieces or more if a seam cuts it.
fn tile_blocks(cell: &FreeCell, stage: &Stage) -> Vec<Block> {
    let (Cast::Marker(axes), world) = (&stage.cast, stage.frame.world) else { return Vec::new() };
    let mut blocks = vec![world];
    for (k, axis) in axes.iter().enumerate() {
        let (low, high) = (cell.min[axis.coordinate], cell.max[axis.coordinate]);
        let first = 360.0 * ((world.min[k] - low) / 360.0).floor();
        let shifts = if axis.wraps { vec![first, first + 360.0] } else { vec![0.0] };
        let cut = |mut block: Block, shift: f64| {
            (block.min[k], block.max[k]) = (block.min[k].max(low + shift), block.max[k].min(high + shift));
            (block.min[k] < block.max[k]).then_some(block)
        };
        blocks = blocks
            .iter()
            .flat_map(|&block| shifts.iter().filter_map(move |&shift| cut(block, shift)))
            .collect();
    }
    blocks.iter().map(|block| stage.frame.place_block(block)).collect()
}

/// A surface round the free space, each face coloured as the cells beside it, if they are known and agree.
pub(super) fn by_component(surface: &Mesh, grey: Colour, survey: &Survey, stage: &Stage) -> Vec<Mark> {
    let tiles = survey.roadmap.node_weights().flat_map(|cell| {
        let boxes = tile_blocks(cell, stage)
            .into_iter()
            .map(|b| Rectangle::<[f64; 3]>::from_corners(b.min.into(), b.max.into()));
        boxes.map(|tile| GeomWithData::new(tile, survey.colour(cell.component)))
    });
    let is_finite =
        |tile: &Rectangle<[f64; 3]>| tile.lower().iter().chain(&tile.upper()).all(|x| x.is_finite());
    let tiles = RTree::bulk_load(tiles.filter(|tile| is_finite(tile.geom())).collect());
    let mut faces = Sorted::<Vec<_>>(Vec::new());
    for face in &surface.faces {
        let corners = face.iter().map(|&corner| surface.vertices[corner].into());
        let beside =
            corners.flat_map(|corner: [f64; 3]| tiles.locate_all_at_point(corner)).map(|tile| tile.data);
        let mut known = beside.filter(|&colour| colour != Colour::FAINT);
        let colour = known.next().filter(|&first| known.all(|colour| colour == first));
        faces.of(colour.map_or(grey, |colour| colour.tint(0.6).faded(grey.alpha))).push(face.clone());
    }
    faces.marks(Layer::Obstacles, |colour, faces| {
        Figure::Surface(Mesh { vertices: surface.vertices.clone(), faces, globes: Vec::new() }, colour)
    })
}

impl Artist<'_> {
    /// The cells of the wanted components in the plane. A tile with one component is filled whole:
    /// the obstacles, drawn over it, cut it to shape.
    pub fn flat_cells(
        &mut self,
        survey: &Survey,
        stage: &Stage,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<Mark> {
        let Cast::Marker(axes) = &stage.cast else { return Vec::new() };
        let chart = |p: &Point| {
            let mut configuration = vec![0.0; axes.len()];
            let place = stage.frame.locate(p);
            axes.iter().zip(place.iter()).for_each(|(axis, &value)| configuration[axis.coordinate] = value);
            configuration
        };
        let (mut areas, mut borders, mut shared) = (Sorted::<Vec<_>>(Vec::new()), Vec::new(), 0);
        for cells in survey.tiles() {
            let mut components: Vec<usize> = cells.iter().map(|cell| cell.component).collect();
            components.sort_unstable();
            components.dedup();
            let is_shared = components.len() > 1;
            components.retain(|&component| is_wanted(component));
            shared += usize::from(is_shared && !components.is_empty());
            for block in tile_blocks(cells[0], stage).into_iter().filter(|_| !components.is_empty()) {
                borders.push(vec![block.floor()]);
                let mut known = FxHashMap::default();
                // Points on a tile's edge may belong to its neighbour.
                let inner =
                    Block { min: block.min.lerp(&block.max, 1e-6), max: block.max.lerp(&block.min, 1e-6) };
                for &component in components.iter().filter(|_| !is_shared || shared <= MOST_SHARED_TILES) {
                    let holds = |p: &Point| {
                        let locate = || component_at(self.planner, &chart(p), self.budget);
                        *known.entry([p.x, p.y].map(f64::to_bits)).or_insert_with(locate) == Some(component)
                    };
                    let rings = if is_shared { outline(&inner, 16, holds) } else { vec![block.floor()] };
                    areas
                        .of(survey.colour(component))
                        .push(rings.iter().map(|ring| simplified(ring)).collect());
                }
            }
        }
        let mut marks = areas.marks(Layer::Cells, |colour, areas| Figure::Areas {
            areas,
            fill: colour.tint(0.28),
            edge: colour.tint(0.28).pen(0.6),
        });
        let has_borders = borders.len() <= MOST_BORDERS;
        let borders = Figure::Areas { areas: borders, fill: Colour::NONE, edge: Colour::PAPER.pen(0.7) };
        marks.extend(has_borders.then(|| borders.on(Layer::Cells)));
        marks
    }

    /// The largest cells in space that fill their tiles, each a little shrunk to stand apart.
    pub fn solid_cells(&self, survey: &Survey, stage: &Stage) -> Vec<Mark> {
        let boxes = survey.roadmap.node_weights().filter(|cell| cell.fills_tile);
        let mut boxes: Vec<(Block, usize)> = boxes
            .flat_map(|cell| tile_blocks(cell, stage).into_iter().map(|block| (block, cell.component)))
            .collect();
        boxes.sort_by(|a, b| b.0.size().product().total_cmp(&a.0.size().product()));
        let mut meshes = Sorted::<Mesh>(Vec::new());
        for (Block { min, max }, component) in boxes.into_iter().take(self.resolution * self.resolution / 4) {
            let shrunk = Block { min: min.lerp(&max, 0.06), max: max.lerp(&min, 0.06) };
            shrunk.faces().into_iter().for_each(|face| meshes.of(survey.colour(component)).add_face(face));
        }
        meshes.marks(Layer::Cells, |colour, mesh| Figure::Surface(mesh, colour.tint(0.7).faded(0.1)))
    }

    /// A dot in each cell, and a line for each portal that does not cross a seam.
    pub fn roadmap(&self, survey: &Survey, stage: &Stage) -> Vec<Mark> {
        let (graph, shown) = (&survey.roadmap, stage.frame.picture());
        let places: Vec<Point> =
            graph.node_weights().map(|cell| stage.poses(&cell.sample)[0].shift).collect();
        let (mut dots, mut lines) = (Sorted::<Vec<_>>(Vec::new()), Sorted::<Vec<_>>(Vec::new()));
        let most = 8 * self.resolution * self.resolution;
        for (cell, place) in graph.node_weights().zip(&places).take(most).filter(|(_, p)| shown.contains(p)) {
            dots.of(survey.colour(cell.component)).push(*place);
        }
        for edge in graph.edge_references() {
            let ends = [edge.source().index(), edge.target().index()];
            if ends.iter().all(|&end| end < most)
                && !stage.is_seam_between(&places[ends[0]], &places[ends[1]])
            {
                let colour = survey.colour(graph[edge.source()].component);
                lines.of(colour).extend(shown.clip_chain(ends.map(|end| places[end]).to_vec()));
            }
        }
        let (size, strength) = match places.len() {
            ..400 => (5.0, 0.7),
            400..2000 => (2.5, 0.45),
            _ => (1.8, 0.3),
        };
        let lines = lines.marks(Layer::Roadmap, |colour, lines| {
            Figure::Lines(lines, colour.faded(strength).pen(size / 5.0))
        });
        [lines, dots.marks(Layer::Roadmap, |colour, dots| Figure::Dots(dots, colour.pen(size)))].concat()
    }
}
