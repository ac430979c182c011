//! The triangles of one COLLADA `geometry`, in its own frame.

use rustc_hash::FxHashMap;

use super::document::{Ids, child, children, count, numbers, words};
use crate::formats::mesh::lists::{Lists, too_many_triangles, too_many_vertices};
use crate::formats::xml::{Element, place, place_of, tag};
use crate::geometry::Coordinate;
use crate::input::limits::{MESH_TRIANGLES, MESH_VERTICES};
use crate::input::{Allowance, Fault, Parsed, quoted};

pub(super) fn read_geometry(geometry: Element, allowance: &mut Allowance) -> Parsed<Lists> {
    let mesh = child(geometry, "mesh").map_err(|fault| fault.help("export it as polygons"))?;
    let is_surface = |&element: &Element| {
        ["triangles", "polylist", "polygons", "trifans", "tristrips"].contains(&tag(element))
    };
    if !mesh.children().any(|element| is_surface(&element)) {
        return Ok(Lists::default());
    }
    let positions = read_positions(mesh, allowance)?;
    let mut reader = Reader { positions, indices: FxHashMap::default(), lists: Lists::default(), allowance };
    mesh.children().filter(is_surface).try_for_each(|primitive| reader.add(primitive))?;
    Ok(reader.lists)
}

fn input<'a>(element: Element<'a>, semantic: &str) -> Parsed<Element<'a>> {
    (children(element, "input").find(|input| input.attribute("semantic") == Some(semantic)))
        .ok_or_else(|| Fault::new(format!("this has no input for `{semantic}`"), place(element)))
}

fn read_positions(mesh: Element, allowance: &mut Allowance) -> Parsed<Vec<[Coordinate; 3]>> {
    // Looking only in this mesh means that no array is read twice.
    let ids = Ids::of(mesh.children());
    let source = ids.follow(input(child(mesh, "vertices")?, "POSITION")?, "source", "source")?;
    let accessor = child(child(source, "technique_common")?, "accessor")?;
    let array = child(source, "float_array")?;
    let values = numbers(array, 4 * MESH_VERTICES + 1, allowance)?;
    if values.len() > 4 * MESH_VERTICES {
        return Err(too_many_vertices(place(array)));
    }
    check_count(array, values.len(), "numbers")?;

    // A parameter with no name is a column to pass over.
    let named = children(accessor, "param").enumerate().filter(|(_, param)| param.has_attribute("name"));
    let columns: Vec<usize> = named.map(|(column, _)| column).take(3).collect();
    let (stride, offset) = (count(accessor, "stride")?.unwrap_or(1), count(accessor, "offset")?.unwrap_or(0));
    let Some(columns) = <[usize; 3]>::try_from(columns).ok().filter(|columns| columns[2] < stride) else {
        return Err(Fault::new("these positions do not have 3 coordinates", place(accessor)));
    };
    let length = count(accessor, "count")?.unwrap_or(values.len() / stride);
    if length > 0 && (length - 1).saturating_mul(stride).saturating_add(offset + columns[2]) >= values.len() {
        return Err(Fault::new(format!("the array is too short for {length} positions"), place(accessor)));
    }
    Ok((0..length).map(|row| columns.map(|column| values[offset + row * stride + column].clone())).collect())
}

/// Checks an element's `count`, if it has one, which shows whether any of it is lost.
fn check_count(element: Element, found: usize, plural: &str) -> Parsed<()> {
    match count(element, "count")? {
        Some(stated) if stated != found => Err(Fault::new(
            format!("`count` is {stated}, but the {plural} here number {found}"),
            place(element),
        )),
        _ => Ok(()),
    }
}

fn read_index(word: &str, list: Element) -> Parsed<usize> {
    let fault = |_| Fault::new(format!("{} is not a count or an index", quoted(word)), place_of(word, list));
    word.parse::<u32>().map(|index| index as usize).map_err(fault)
}

/// A corner is `stride` indices in a list, and the one at `offset` is that of its position.
#[derive(Clone, Copy)]
struct Layout {
    offset: usize,
    stride: usize,
}

struct Reader<'a> {
    positions: Vec<[Coordinate; 3]>,
    /// The index in `lists` of each position that is used.
    indices: FxHashMap<usize, u32>,
    lists: Lists,
    allowance: &'a mut Allowance,
}

impl Reader<'_> {
    fn add(&mut self, primitive: Element) -> Parsed<()> {
        let offset_of = |input| count(input, "offset").map(Option::unwrap_or_default);
        let last = children(primitive, "input").try_fold(0, |last, input| Ok(offset_of(input)?.max(last)))?;
        let layout = Layout { offset: offset_of(input(primitive, "VERTEX")?)?, stride: last + 1 };
        let faces = match tag(primitive) {
            "triangles" | "polylist" => self.add_listed(primitive, layout)?,
            _ => self.add_separate(primitive, layout)?,
        };
        check_count(primitive, faces, "faces")
    }

    /// Adds faces whose corners follow one another, and gives their number.
    fn add_listed(&mut self, primitive: Element, layout: Layout) -> Parsed<usize> {
        let mut corners = Vec::new();
        children(primitive, "p").try_for_each(|list| self.read_corners(list, layout, &mut corners))?;
        let sizes = match children(primitive, "vcount").next() {
            Some(list) => words(list)
                .take(corners.len() + 1)
                .map(|word| read_index(word, list))
                .collect::<Parsed<_>>()?,
            None => vec![3; corners.len() / 3],
        };
        if sizes.iter().sum::<usize>() != corners.len() {
            return Err(Fault::new("these corners do not make up whole faces", place(primitive)));
        }
        let mut rest = &corners[..];
        for &size in &sizes {
            let face;
            (face, rest) = rest.split_at(size);
            self.lists.add_face(&[face], place(primitive), self.allowance)?;
        }
        Ok(sizes.len())
    }

    /// Adds polygons, fans or strips, which each have an element, and gives their number.
    fn add_separate(&mut self, primitive: Element, layout: Layout) -> Parsed<usize> {
        let mut faces = 0;
        for face in primitive.children().filter(|&face| matches!(tag(face), "p" | "ph")) {
            let outline = if tag(face) == "ph" { child(face, "p")? } else { face };
            let mut rings = Vec::new();
            for list in [outline].into_iter().chain(children(face, "h")) {
                let mut corners = Vec::new();
                self.read_corners(list, layout, &mut corners)?;
                rings.push(corners);
            }
            if tag(primitive) == "polygons" {
                let rings: Vec<&[u32]> = rings.iter().map(Vec::as_slice).collect();
                self.lists.add_face(&rings, place(face), self.allowance)?;
            } else {
                for corners in rings[0].windows(3) {
                    let first = if tag(primitive) == "trifans" { rings[0][0] } else { corners[0] };
                    self.lists.add_face(&[&[first, corners[1], corners[2]]], place(face), self.allowance)?;
                }
            }
            faces += 1;
        }
        Ok(faces)
    }

    fn read_corners(&mut self, list: Element, layout: Layout, corners: &mut Vec<u32>) -> Parsed<()> {
        let mut column = 0;
        for word in words(list) {
            if column == layout.offset {
                corners.push(self.vertex(word, list)?);
                if corners.len() > 3 * MESH_TRIANGLES {
                    return Err(too_many_triangles(place(list)));
                }
            }
            column = if column + 1 == layout.stride { 0 } else { column + 1 };
        }
        if column != 0 {
            let message = format!("this list does not have {} indices for each corner", layout.stride);
            return Err(Fault::new(message, place(list)));
        }
        Ok(())
    }

    fn vertex(&mut self, word: &str, list: Element) -> Parsed<u32> {
        let position = read_index(word, list)?;
        if let Some(&index) = self.indices.get(&position) {
            return Ok(index);
        }
        let span = place_of(word, list);
        let point = self.positions.get(position).ok_or_else(|| {
            Fault::new(format!("there is no vertex {position}"), span)
                .label(format!("the mesh has {}, counted from 0", self.positions.len()))
        })?;
        let index = self.lists.add_vertex(point.clone(), span)?;
        self.indices.insert(position, index);
        Ok(index)
    }
}
