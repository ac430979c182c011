//! ROS `map_server` maps, and nav2's keep-out masks, which have the same format.

use std::path::Path;

use super::cells::{Cell, UNKNOWN_GREY, cells};
use super::frame::Frame;
use super::metadata::Metadata;
use super::outline::Grid;
use super::picture::read_picture;
use crate::formats::import::imported::Surroundings;
use crate::formats::import::options::Importer;
use crate::input::{Fault, Parsed, counted};
use crate::number::Rational;
use crate::scene::builder::ShapeSpec;

pub(in crate::formats::import) fn read_ros(
    path: &Path,
    text: &str,
    importer: &Importer,
    doubts: &mut Vec<Fault>,
) -> Parsed<Surroundings> {
    let map = Map::read(path, text, importer, doubts)?;
    let unknown_is_free = importer.options.unknown_is_free;
    let greys = map.count(Cell::FreeGrey);
    if greys > 0 && !unknown_is_free {
        let message = format!(
            "this threshold makes grey {UNKNOWN_GREY} free, although ROS saves unknown cells so; the map has {}",
            counted(greys, "such cell")
        );
        doubts.push(Fault::new(message, map.metadata.free_place).help(
            "set `free_thresh: 0.196` to keep the robot out of them, or give --unknown-is-free if they are free",
        ));
    }
    let grid = map.grid(|cell| match cell {
        Cell::Free | Cell::FreeGrey => false,
        Cell::Unknown | Cell::Uncertain => !unknown_is_free,
        Cell::Costly | Cell::Occupied => true,
    });
    let grid = grid.cropped().ok_or_else(|| {
        Fault::new("the map has no free cell", map.metadata.image_place)
            .label("this image")
            .help("check `negate` and the thresholds")
    })?;
    let ([width, height], unknown) = (grid.size(), if unknown_is_free { "free" } else { "obstacles" });
    let notes = vec![
        format!("A ROS map of {width} by {height} cells, each {} m wide.", map.metadata.resolution),
        format!(
            "The obstacles are the exact outlines of the cells that are not free. Unknown cells are {unknown}."
        ),
    ];
    map.frame.surroundings(&grid, notes)
}

/// The zones of a keep-out mask. As in nav2, only its occupied cells stop a robot.
pub(in crate::formats::import) fn read_mask(
    path: &Path,
    text: &str,
    importer: &Importer,
    doubts: &mut Vec<Fault>,
) -> Parsed<Vec<ShapeSpec>> {
    let mask = Map::read(path, text, importer, doubts)?;
    let doubt = |message| {
        Fault::new(message, mask.metadata.image_place)
            .help("paint the zones opaque black, or lower `occupied_thresh`")
    };
    let between = mask.count(Cell::Costly) + mask.count(Cell::Uncertain);
    if mask.count(Cell::Occupied) == 0 {
        doubts.push(doubt("the mask has no occupied cell, so it keeps nothing out".into()));
    } else if between > 0 {
        let cells = counted(between, "cell");
        doubts.push(doubt(format!(
            "the mask has {cells} between its thresholds or partly transparent, which a robot may enter"
        )));
    }
    mask.frame.obstacles(&mask.grid(|cell| cell == Cell::Occupied))
}

struct Map {
    metadata: Metadata,
    frame: Frame,
    size: [usize; 2],
    cells: Vec<Cell>,
}

impl Map {
    fn read(path: &Path, text: &str, importer: &Importer, doubts: &mut Vec<Fault>) -> Parsed<Self> {
        let metadata = Metadata::read(text)?;
        let image = read_picture(path, &metadata, doubts)?;
        let yaw = if importer.ignore_yaw { Rational::zero() } else { yaw(&metadata, doubts) };
        Ok(Self {
            frame: Frame::new(metadata.origin.clone(), metadata.resolution.clone(), &yaw),
            size: [image.width(), image.height()].map(|length| length as usize),
            cells: cells(&image, &metadata),
            metadata,
        })
    }

    fn count(&self, kind: Cell) -> usize {
        self.cells.iter().filter(|&&cell| cell == kind).count()
    }

    fn grid(&self, is_blocked: impl Fn(Cell) -> bool) -> Grid {
        Grid::from_top_down(
            self.size[0],
            self.size[1],
            self.cells.iter().map(|&cell| is_blocked(cell)).collect(),
        )
    }
}

fn yaw(map: &Metadata, doubts: &mut Vec<Fault>) -> Rational {
    let Some(yaw) = &map.yaw else {
        let doubt = Fault::new("the yaw is not a number, and is taken as 0", map.yaw_place);
        doubts.push(doubt.help("write 0 there, or give --ignore-yaw"));
        return Rational::zero();
    };
    if !yaw.is_zero() {
        let doubt = Fault::new("the map is turned by this yaw, in radians, as RViz shows it", map.yaw_place);
        doubts.push(
            doubt.help("nav2's costmap drops the yaw: give --ignore-yaw for coordinates that agree with it"),
        );
    }
    yaw.clone()
}
