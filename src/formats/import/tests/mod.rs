mod overlay;
mod raster;
mod vector;

use std::fs;

use tempfile::TempDir;

use super::{Import, ImportOptions, Importer};
use crate::input::InputError;
use crate::number::{Rational, Sign};
use crate::scene::{Scene, Shape};

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> std::path::PathBuf {
        let path = self.0.path().join(name);
        fs::write(&path, contents).unwrap();
        path
    }

    fn load(&self, importer: &Importer, name: &str, text: &str) -> Result<Import, InputError> {
        let import = importer.load(self.write(name, text))?;
        assert_eq!(import.to_ron().parse::<Scene>().unwrap(), import.scene);
        Ok(import)
    }

    fn import_with(&self, name: &str, text: &str, options: &ImportOptions) -> Result<Scene, InputError> {
        Ok(super::import(self.write(name, text), options)?.parse().unwrap())
    }

    fn import(&self, name: &str, text: &str) -> Result<Scene, InputError> {
        self.import_with(name, text, &ImportOptions::default())
    }
}

/// Checks that there is one warning for each of these pieces of text, in order.
#[track_caller]
fn assert_warns(import: &Import, expected: &[&str]) {
    crate::input::tests::assert_warns(&import.warnings, expected);
}

/// How often a ring winds round a point that is not on it, counted along a ray to the right.
fn winding(ring: &[Vec<Rational>], [x, y]: &[Rational; 2]) -> i32 {
    let crossing = |(a, b): (&Vec<Rational>, &Vec<Rational>)| {
        let side = ((&b[0] - &a[0]) * (y - &a[1]) - (&b[1] - &a[1]) * (x - &a[0])).sign();
        match (a[1] <= *y, b[1] <= *y, side) {
            (true, false, Sign::Positive) => 1,
            (false, true, Sign::Negative) => -1,
            _ => 0,
        }
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).map(crossing).sum()
}

/// Whether a point that is on no edge is within the bounds and outside the obstacles.
fn is_free(scene: &Scene, point: &[Rational; 2]) -> bool {
    fn covers(shape: &Shape, point: &[Rational; 2]) -> bool {
        match shape {
            Shape::Convex { points, .. } => winding(points, point) != 0,
            Shape::Polygon { rings } => {
                winding(&rings[0], point) != 0 && rings[1..].iter().all(|ring| winding(ring, point) == 0)
            }
            Shape::Union(parts) => parts.iter().any(|part| covers(part, point)),
            _ => panic!("{shape:?}"),
        }
    }
    let is_within = scene
        .bounds()
        .is_none_or(|bounds| (0..2).all(|k| bounds.min[k] < point[k] && point[k] < bounds.max[k]));
    is_within && !scene.obstacles().iter().any(|shape| covers(shape, point))
}
