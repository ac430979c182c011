//! Finding the files that a URDF names, with or without ROS.

use std::collections::VecDeque;
use std::env;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::formats::xml::{read_xml, tag};
use crate::input::{decode, read_regular_file};

/// The most folders that are searched below the entries of `ROS_PACKAGE_PATH`.
const CRAWLED_FOLDERS: usize = 10_000;
/// The most folders that are dropped from the start of a path within a package.
const DROPPED_FOLDERS: usize = 8;

pub(super) struct Packages {
    /// The URDF's folder.
    folder: PathBuf,
    ros_package_path: Vec<PathBuf>,
    ament_prefix_path: Vec<PathBuf>,
    /// The packages below `ROS_PACKAGE_PATH`, once they have been needed.
    crawled: Option<FxHashMap<String, PathBuf>>,
}

pub(super) struct Found {
    pub path: PathBuf,
    /// Whether no folder is known to be its package, so that it was found by the end of its name.
    pub is_by_ending: bool,
}

/// The package and the path within it, for a name that has them.
pub(super) fn package_and_path(name: &str) -> Option<(&str, &str)> {
    let rest = name.strip_prefix("package://").or_else(|| name.strip_prefix("model://"))?;
    let (package, path) = rest.trim_start_matches('/').split_once('/').unwrap_or(("", rest));
    Some((package, path.trim_start_matches('/')))
}

impl Packages {
    /// For a URDF in this folder, which is absolute, and for the process's environment.
    pub fn new(folder: PathBuf) -> Self {
        let list = |name| {
            let list = env::var_os(name).unwrap_or_default();
            env::split_paths(&list).filter(|entry| !entry.as_os_str().is_empty()).collect()
        };
        Self {
            folder,
            ros_package_path: list("ROS_PACKAGE_PATH"),
            ament_prefix_path: list("AMENT_PREFIX_PATH"),
            crawled: None,
        }
    }

    pub fn find(&mut self, name: &str) -> Option<Found> {
        let name = name.trim().replace('\\', "/");
        let Some((package, path)) = package_and_path(&name) else {
            let path = name.strip_prefix("file://").unwrap_or(&name);
            let path = first_file(self.folder.ancestors().take(2).map(|folder| folder.join(path)))?;
            return Some(Found { path, is_by_ending: false });
        };
        match self.in_package(package, path) {
            Some(path) => Some(Found { path, is_by_ending: false }),
            None => self.by_ending(package, path).map(|path| Found { path, is_by_ending: true }),
        }
    }

    fn in_package(&mut self, package: &str, path: &str) -> Option<PathBuf> {
        let near = self.folder.ancestors().flat_map(|folder| {
            let itself = std::iter::once(folder).filter(|folder| is_package(folder, package));
            std::iter::once(folder.join(package)).chain(itself.map(PathBuf::from))
        });
        let installed = self.ament_prefix_path.iter().map(|prefix| prefix.join("share").join(package));
        let listed = self
            .ros_package_path
            .iter()
            .map(|entry| if is_package(entry, package) { entry.clone() } else { entry.join(package) });
        first_file(near.chain(listed).chain(installed).map(|root| root.join(path))).or_else(|| {
            let crawled = self.crawled.get_or_insert_with(|| crawl(&self.ros_package_path));
            first_file(crawled.get(package).map(|root| root.join(path)))
        })
    }

    /// For a package that was copied out of its folder: the longest ending of the path that is beside
    /// the URDF or one folder up. A folder that says that it is another package is not searched.
    fn by_ending(&self, package: &str, path: &str) -> Option<PathBuf> {
        let folders: Vec<&Path> = self.folder.ancestors().take(2).collect();
        if folders.iter().any(|folder| declared_name(folder).is_some_and(|name| name != package)) {
            return None;
        }
        let endings =
            std::iter::successors(Some(path), |path| Some(path.split_once('/')?.1.trim_start_matches('/')));
        // A bare name could be that of the visual mesh, so its last folder is kept.
        let endings =
            endings.take(DROPPED_FOLDERS + 1).filter(|ending| ending.contains('/') || *ending == path);
        first_file(endings.flat_map(|ending| folders.iter().map(move |folder| folder.join(ending))))
    }
}

fn first_file(paths: impl IntoIterator<Item = PathBuf>) -> Option<PathBuf> {
    paths.into_iter().find(|path| path.is_file())
}

fn is_package(folder: &Path, package: &str) -> bool {
    folder.file_name().is_some_and(|name| name == package)
        || declared_name(folder).is_some_and(|name| name == package)
}

/// The name in a folder's `package.xml`.
fn declared_name(folder: &Path) -> Option<String> {
    let bytes = read_regular_file(&folder.join("package.xml")).ok()?;
    let name = read_xml(&decode("", &bytes).ok()?, |root| {
        Ok(root
            .children()
            .find(|&child| tag(child) == "name")
            .and_then(|name| Some(name.text()?.trim().to_owned())))
    });
    name.ok()?
}

/// The packages at any depth below these folders. Of two with one name, the shallower is kept.
fn crawl(entries: &[PathBuf]) -> FxHashMap<String, PathBuf> {
    let (mut packages, mut folders) = (FxHashMap::default(), VecDeque::from(entries.to_vec()));
    for _ in 0..CRAWLED_FOLDERS {
        let Some(folder) = folders.pop_front() else { break };
        if let Some(name) = declared_name(&folder) {
            packages.entry(name).or_insert(folder);
        } else if let Ok(inside) = folder.read_dir() {
            let visible =
                inside.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            let mut inside: Vec<PathBuf> =
                visible.map(|entry| entry.path()).filter(|path| path.is_dir()).collect();
            inside.sort();
            folders.extend(inside);
        }
    }
    packages
}
