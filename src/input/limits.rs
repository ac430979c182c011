//! The limits on input. `docs/limits.md` states them for users.

use super::fault::{Fault, Parsed, Span};

/// Bytes in one file.
pub(crate) const FILE_BYTES: usize = 64 << 20;
/// Bytes in a saved roadmap.
pub(crate) const ROADMAP_BYTES: usize = 256 << 20;
/// Numbers, strings and brackets in one scene; numbers in one file of paths.
pub(crate) const VALUES: usize = 3_000_000;
/// Brackets and prefix operators inside one another. It keeps recursion within a thread's stack.
pub(crate) const DEPTH: usize = 200;
/// Unions inside one another, in a scene made in code. With the brackets round them and in them,
/// its text stays within [`DEPTH`].
pub(crate) const NESTED_UNIONS: usize = 96;
/// Digits of a number, written out with no exponent.
pub(crate) const DIGITS: usize = 10_000;
/// The most bits that an integer can have and be sure to stay within [`DIGITS`].
pub(crate) const BITS: u64 = 33_219;
/// The total degree of a polynomial.
pub(crate) const DEGREE: usize = 1_000;
/// Terms of a polynomial, multiplied out.
pub(crate) const TERMS: usize = 100_000;
/// Variables in scope in a formula, and coordinates of a configuration.
pub(crate) const VARIABLES: usize = 64;
/// Links of an arm, and angles of any two members of a team.
pub(crate) const CHAINED_ANGLES: usize = 8;
/// Pairs of a vertex of the robot and a vertex that it must avoid.
pub(crate) const VERTEX_PAIRS: u64 = 50_000_000;
/// Bytes in the YAML file of a map, which is a few lines long.
pub(crate) const MAP_YAML_BYTES: usize = 64 << 10;
/// Pixels in the image of a map.
pub(crate) const PIXELS: u64 = 1 << 26;
/// Vertices of an imported scene: few enough for it to stay within [`VALUES`].
pub(crate) const IMPORTED_VERTICES: usize = 750_000;
/// Pairs of nearby edges, and rings round faces, in finding a floor or in repairing a file's polygons.
pub(crate) const OVERLAY_STEPS: u64 = 10_000_000;
/// Triangles of a mesh file, and of all that one scene names. So many, joined up, stay within [`VALUES`].
pub(crate) const MESH_TRIANGLES: usize = 400_000;
/// Vertices of a mesh file.
pub(crate) const MESH_VERTICES: usize = 3 * MESH_TRIANGLES;
/// Digits of a number in a mesh file, written out with no exponent. Any printed `f64` has fewer.
pub(crate) const MESH_DIGITS: usize = 400;
/// Elements, texts and comments of an XML file.
pub(crate) const XML_NODES: u32 = 2_000_000;
/// Declarations of namespaces in an XML file. The parser's work grows as their square.
pub(crate) const XML_NAMESPACES: usize = 10_000;
/// Attributes of one XML element. The parser's work grows as their square.
pub(crate) const XML_ATTRIBUTES: usize = 256;
/// Links of a URDF, and its joints.
pub(crate) const URDF_LINKS: usize = 512;
/// Collision shapes of a URDF.
pub(crate) const URDF_SHAPES: usize = 10_000;
/// Digits of a number in a URDF, written out with no exponent. Any printed `f64` has fewer.
pub(crate) const URDF_DIGITS: usize = 400;
/// Joints that move, mimics included, in all the URDFs of a robot.
pub(crate) const MOVING_JOINTS: usize = 64;
/// Steps in an [`Allowance`].
const STEPS: u64 = 2_000_000;

/// The work that one text may cause beyond what its length accounts for.
///
/// A short text can stay within every other limit and still stand for a huge object many times
/// over. One step is about one operation on small numbers, or one word of memory.
#[derive(Clone)]
pub(crate) struct Allowance {
    left: u64,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { left: STEPS }
    }
}

impl Allowance {
    /// Pays for work, unless too little is left.
    pub fn try_spend(&mut self, steps: u64) -> bool {
        self.left.checked_sub(steps).map(|left| self.left = left).is_some()
    }

    /// Pays for work that the text at `span` asks for.
    pub fn spend(&mut self, steps: u64, span: Span) -> Parsed<()> {
        if self.try_spend(steps) {
            return Ok(());
        }
        Err(Fault::new("the input is too large once it is written out in full", span)
            .label(format!("the limit of {STEPS} steps of expansion is reached here"))
            .help("use lower powers, smaller exponents or fewer repetitions"))
    }
}

/// The fault for nesting beyond [`DEPTH`].
pub(crate) fn too_deep(span: Span) -> Fault {
    Fault::new(format!("nesting is deeper than the limit of {DEPTH} levels"), span)
        .help("remove brackets that are not needed")
}

/// The fault for more than [`VALUES`].
pub(crate) fn too_many_values(span: Span) -> Fault {
    Fault::new(format!("the file holds more than the limit of {VALUES} values"), span)
        .help("simplify it, or split it into smaller files")
}
