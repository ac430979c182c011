//! Checking that a scene made in code stays within the limits on a scene file.
//!
//! A saved roadmap holds its scene as text, so a scene that could not be read back would be lost.
//! The counts here bound those of the text from above.

use super::checker::Checked;
use crate::formula::Formula;
use crate::geometry::Mesh;
use crate::input::Allowance;
use crate::input::limits::{FILE_BYTES, NESTED_UNIONS, VALUES};
use crate::number::Rational;
use crate::scene::error::Step::{Field, Index};
use crate::scene::error::{Part, SceneError};
use crate::scene::mechanism::Mechanism;
use crate::scene::model::{Robot, Scene};
use crate::scene::shape::Shape;

/// The most values that the name and the fields of a shape, a link or a query take.
const VALUES_PER_ITEM: usize = 7;
/// The most bytes that those take, with the brackets.
const BYTES_PER_ITEM: usize = 48;
/// The most indentation of a line that is in no union.
const INDENT: usize = 20;

pub(in crate::scene) fn check_fits_a_file(scene: &Scene, allowance: &Allowance) -> Checked<()> {
    let mut size = Size::of(scene, length_bound, allowance.clone())?;
    if size.bytes > FILE_BYTES && size.values <= VALUES {
        size = Size::of(scene, |number| number.to_string().len() + 2, allowance.clone())?;
    }
    let limit = if size.values > VALUES {
        format!("{VALUES} values")
    } else if size.bytes > FILE_BYTES {
        format!("{} MiB", FILE_BYTES >> 20)
    } else {
        return Ok(());
    };
    Err(SceneError::new(format!("as a file, the scene could pass the limit of {limit}"), Part::default())
        .with_help("simplify it, or split it into smaller scenes"))
}

/// A quick bound on the length of a number as a decimal or as a quoted fraction.
fn length_bound(number: &Rational) -> usize {
    (number.numerator().bits() / 3 + number.denominator().bits()) as usize + 6
}

struct Size {
    values: usize,
    bytes: usize,
    number_length: fn(&Rational) -> usize,
    allowance: Allowance,
}

impl Size {
    fn of(scene: &Scene, number_length: fn(&Rational) -> usize, allowance: Allowance) -> Checked<Self> {
        let mut size =
            Self { values: 3 * VALUES_PER_ITEM, bytes: 3 * BYTES_PER_ITEM, number_length, allowance };
        size.string(scene.name().unwrap_or_default());
        size.robot(scene.robot(), &Part(vec![Field("robot")]))?;
        size.numbers([scene.clearance()], 0);
        for corner in scene.bounds().into_iter().flat_map(|bounds| [&bounds.min, &bounds.max]) {
            size.numbers(corner, 0);
        }
        let variables = &["x", "y", "z"][..scene.dimension().min(3)];
        for (index, shape) in scene.obstacles().iter().enumerate() {
            size.shape(shape, 0, variables, &|| Part(vec![Field("obstacles"), Index(index)]))?;
        }
        for query in scene.queries() {
            size.item(0);
            size.string(&query.name);
            size.numbers(&query.start, 0);
            size.numbers(&query.goal, 0);
        }
        Ok(size)
    }

    /// Counts the name, the fields and up to four lines of something inside `depth` unions.
    fn item(&mut self, depth: usize) {
        self.values += VALUES_PER_ITEM;
        self.bytes += BYTES_PER_ITEM + 4 * (INDENT + 4 * depth);
    }

    /// Counts a tuple on a line of its own.
    fn numbers<'n>(&mut self, numbers: impl IntoIterator<Item = &'n Rational>, depth: usize) {
        self.values += 1;
        self.bytes += INDENT + 4 * depth + 4;
        for number in numbers {
            self.values += 1;
            self.bytes += (self.number_length)(number) + 2;
        }
    }

    fn string(&mut self, text: &str) {
        self.values += 1;
        let length = |c: char| match c {
            '"' | '\'' | '\\' | '\n' | '\t' => 2,
            ' '..='~' => 1,
            _ => c.escape_debug().map(char::len_utf8).sum(),
        };
        self.bytes += INDENT + text.chars().map(length).sum::<usize>();
    }

    /// Counts a formula, and reads its text, which applies all of the limits on formulas.
    fn formula(&mut self, formula: &Formula, variables: &[&str], part: Part) -> Checked<()> {
        let text = formula.to_text(variables);
        self.string(&text);
        let read = Formula::read(&text, variables, &mut self.allowance);
        read.map(drop).map_err(|fault| SceneError::of_fault(&fault, part))
    }

    fn shape(
        &mut self,
        shape: &Shape,
        depth: usize,
        variables: &[&str],
        part: &dyn Fn() -> Part,
    ) -> Checked<()> {
        self.item(depth);
        match shape {
            Shape::Convex { points, radius } => {
                self.numbers([radius], depth);
                points.iter().for_each(|point| self.numbers(point, depth));
            }
            Shape::Polyline(points) => points.iter().for_each(|point| self.numbers(point, depth)),
            Shape::Polygon { rings } => {
                for ring in rings {
                    self.item(depth);
                    ring.iter().for_each(|point| self.numbers(point, depth));
                }
            }
            Shape::Cylinder { from, to, radius } => {
                self.numbers([radius], depth);
                [from, to].into_iter().for_each(|end| self.numbers(end, depth));
            }
            Shape::Mesh(mesh) => self.mesh(mesh, depth),
            Shape::Union(_) if depth == NESTED_UNIONS => {
                let message = format!("unions are nested deeper than the limit of {NESTED_UNIONS} levels");
                return Err(SceneError::new(message, part()).with_help("flatten them"));
            }
            Shape::Union(parts) => {
                return parts.iter().try_for_each(|shape| self.shape(shape, depth + 1, variables, part));
            }
            Shape::Region(formula) => return self.formula(formula, variables, part()),
        }
        Ok(())
    }

    fn mesh(&mut self, mesh: &Mesh, depth: usize) {
        self.item(depth);
        self.item(depth);
        self.numbers(mesh.placement().at().iter().chain([mesh.scale()]), depth);
        self.numbers(&mesh.placement().quaternion(), depth);
        let (vertices, triangles) = (mesh.vertex_count(), mesh.triangles().len());
        self.values += 4 * (vertices + triangles);
        // One mesh may be used any number of times, so none is measured once the answer is known.
        if self.values > VALUES {
            return;
        }
        self.bytes += (vertices + triangles) * (INDENT + 4 * depth + 10);
        self.bytes += 3 * triangles * vertices.to_string().len();
        for number in mesh.written_vertices().iter().flatten() {
            self.bytes += number.decimal_length().unwrap_or_else(|| (self.number_length)(&number.exact()));
        }
    }

    fn mechanism(&mut self, mechanism: &Mechanism, part: &Part) -> Checked<()> {
        let (source, root) = (mechanism.source(), &mechanism.links()[0].origin);
        self.item(0);
        self.item(0);
        self.numbers(root.at().iter().chain(&root.quaternion()), 0);
        self.string(&source.urdf.0.text);
        source.srdf.iter().for_each(|srdf| self.string(&srdf.0.text));
        for (name, mesh) in &source.urdf.0.meshes {
            self.string(name);
            self.mesh(mesh, 2);
        }
        for pair in &source.ignore {
            self.item(0);
            pair.iter().for_each(|link| self.string(link));
        }
        for (joint, value) in &source.held {
            self.string(joint);
            self.numbers([value], 0);
        }
        source.carries.iter().try_for_each(|(link, shape)| {
            self.item(0);
            self.string(link);
            self.shape(shape, 1, &[], &|| part.clone())
        })
    }

    fn robot(&mut self, robot: &Robot, part: &Part) -> Checked<()> {
        self.item(0);
        match robot {
            Robot::Point => Ok(()),
            Robot::Urdf(mechanism) => self.mechanism(mechanism, part),
            Robot::Translating(shape) | Robot::Rigid(shape) => self.shape(shape, 0, &[], &|| part.clone()),
            Robot::Arm { base, links } => {
                self.numbers(base, 0);
                for link in links {
                    self.item(0);
                    let limits = link.limits.iter().flat_map(|(low, high)| [low, high]);
                    self.numbers([&link.length, &link.radius].into_iter().chain(limits), 0);
                }
                Ok(())
            }
            Robot::Team(members) => members.iter().try_for_each(|member| self.robot(member, part)),
            Robot::Custom { variables, free } => {
                let names: Vec<&str> = variables.iter().map(String::as_str).collect();
                names.iter().for_each(|name| self.string(name));
                self.formula(free, &names, Part(vec![Field("robot"), Field("free")]))
            }
        }
    }
}
