//! The order of the layers in `src/`, and the absence of import circles, read from the sources.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The modules of `src/`. Each imports only from those before it.
const LAYERS: &[&str] = &[
    "budget",
    "parallel",
    "input",
    "number",
    "poly",
    "algebraic",
    "formula",
    "cad",
    "geometry",
    "scene",
    "formats",
    "kinematics",
    "cspace",
    "contact",
    "verify",
    "roadmap",
    "path",
    "planner",
    "render",
    "kernels",
    "cli",
];

/// The names on the way from the crate's root to a module.
type Module = Vec<String>;
type Sources = BTreeMap<Module, String>;

/// Adds the code of each module in a folder, but for tests and the two crate roots.
fn read_sources(folder: &Path, module: &[String], sources: &mut Sources) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = if name == "mod" { module.to_vec() } else { [module, &[name.into()]].concat() };
        if name == "tests" || (module.is_empty() && ["lib", "main"].contains(&name)) {
            continue;
        }
        if path.is_dir() {
            read_sources(&path, &inner, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(inner, code(&fs::read_to_string(&path).unwrap()));
        }
    }
}

/// The text on one line, without comments and tests. A module within the file counts as part of it.
fn code(text: &str) -> String {
    let (mut code, mut inner_module) = (String::new(), None);
    for line in text.lines() {
        // A visibility names a module, but imports nothing.
        let line = line.split("//").next().unwrap().replace("pub(in ", "pub(in_");
        if let Some(name) = line.strip_prefix("mod ").and_then(|rest| rest.strip_suffix(" {")) {
            inner_module = Some(name.to_owned());
        } else if line == "}" {
            inner_module = None;
        }
        match inner_module.as_deref() {
            Some("tests") => {}
            Some(_) => code += &line.replacen("super::", "self::", 1),
            None => code += &line,
        }
        code.push(' ');
    }
    code
}

/// Every path with a `::` in the code. The braces of `a::{b, c::d}` are multiplied out.
fn paths(code: &str) -> Vec<Vec<String>> {
    let (mut found, mut open) = (Vec::new(), Vec::<Vec<String>>::new());
    let mut path = Vec::new();
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    for piece in code.split_inclusive(|c| !is_in_path(c)) {
        let written = piece.trim_end_matches(|c| !is_in_path(c));
        path.extend(written.split("::").filter(|name| !name.is_empty()).map(String::from));
        if piece.ends_with("::{") {
            open.push(path.clone());
            continue;
        }
        if !written.is_empty() && (written.contains("::") || !open.is_empty()) {
            found.push(path);
        }
        if piece.ends_with('}') {
            open.pop();
        }
        path = open.last().cloned().unwrap_or_default();
    }
    found
}

/// The module that a path in `module` leads to, unless it leads out of the crate or through an alias.
fn resolve(path: &[String], module: &Module, sources: &Sources) -> Option<Module> {
    let mut target = module.clone();
    for (position, name) in path.iter().enumerate() {
        match name.as_str() {
            "crate" => target.clear(),
            "super" => drop(target.pop()),
            "self" => {}
            _ if sources.contains_key(&[&target[..], std::slice::from_ref(name)].concat()) => {
                target.push(name.clone())
            }
            _ if position == 0 => return None,
            _ => break,
        }
    }
    Some(target)
}

/// For each folder, which of its entries import which. An entry is a file or a whole subfolder.
fn imports(sources: &Sources) -> BTreeMap<Module, BTreeSet<(String, String)>> {
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, code) in sources {
        for target in paths(code).iter().filter_map(|path| resolve(path, module, sources)) {
            let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
            let entry = |module: &Module| module.get(shared).cloned().unwrap_or("mod".into());
            if target != *module {
                imports.entry(module[..shared].to_vec()).or_default().insert((entry(module), entry(&target)));
            }
        }
    }
    imports
}

/// The imports that lie on a circle.
fn circular(imports: &BTreeSet<(String, String)>) -> Vec<String> {
    let reaches = |from: &String, to: &String| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![from]);
        while let Some(entry) = next.pop() {
            if seen.insert(entry) {
                next.extend(imports.iter().filter(|(a, _)| a == entry).map(|(_, b)| b));
            }
        }
        seen.contains(to)
    };
    imports
        .iter()
        .filter(|(from, to)| reaches(to, from))
        .map(|(from, to)| format!("{from} -> {to}"))
        .collect()
}

fn crate_sources() -> Sources {
    let mut sources = Sources::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    sources
}

#[test]
fn each_layer_imports_only_from_those_below() {
    let sources = crate_sources();
    let present: BTreeSet<&str> = sources.keys().map(|module| module[0].as_str()).collect();
    assert_eq!(present, LAYERS.iter().copied().collect(), "each module of src/ has its place in LAYERS");
    let height = |name: &String| LAYERS.iter().position(|layer| layer == name).unwrap_or(LAYERS.len());
    let imports = &imports(&sources)[&Module::new()];
    let upward: Vec<_> = imports.iter().filter(|(from, to)| height(to) > height(from)).collect();
    assert!(upward.is_empty(), "{upward:?}");
}

/// A file that takes a sibling's item from `mod.rs`, as `super::Thing`, makes a circle with it too.
#[test]
fn no_folder_has_an_import_circle() {
    let imports = imports(&crate_sources());
    let circles = imports.iter().map(|(folder, imports)| (folder.join("/"), circular(imports)));
    let circles: BTreeMap<_, _> = circles.filter(|(_, circle)| !circle.is_empty()).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    let files = [
        ("top", "mod a; pub use a::Thing;"),
        ("top/a", "use super::{b::{self, B}, d};"),
        ("top/b", "mod inner;"),
        ("top/b/inner", "fn f() { crate::top::c::g(|x: u8| { x }) }"),
        ("top/c", "use std::{a, d::D}; use super::a::Thing as Other;"),
        (
            "top/d",
            "use other::top::a; // super::a\npub(in crate::top) struct D;\nmod tests {\n    use crate::top::a;\n}",
        ),
    ];
    let sources = files.map(|(name, text)| (name.split('/').map(String::from).collect(), code(text))).into();
    assert_eq!(circular(&imports(&sources)[&vec!["top".to_owned()]]), ["a -> b", "b -> c", "c -> a"]);
}
