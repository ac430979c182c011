//! Times the whole program, beside OMPL, QEPCAD B and z3 and on its own, and prints Markdown tables.
//!
//! `cargo bench --bench peers [-- SECTION...]`. It installs nothing. See `docs/performance.md`.

mod alone;
mod ompl;
mod plane;
#[path = "../problems/mod.rs"]
mod problems;
mod process;
mod qepcad;
mod quantifiers;
mod race;
mod space;
mod table;

use process::Bench;

/// Prints a table, or says why it cannot.
type Section = fn(&Bench) -> Result<(), String>;

const SECTIONS: [(&str, &str, Section); 8] = [
    ("ompl", "Against OMPL", plane::compare),
    ("space", "Against OMPL with FCL, in space", space::compare),
    ("urdf", "Robots from URDF", alone::arms),
    ("qepcad", "Against QEPCAD B", qepcad::compare),
    ("quantifiers", "Quantifiers", quantifiers::compare),
    ("growth", "Growth", alone::growth),
    ("threads", "Threads", alone::threads),
    ("robots", "Arms, teams and space", alone::robots),
];

fn main() {
    let (flags, names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    let has_flag = |flag: &str| flags.iter().any(|given| given == flag);
    if has_flag("--list") {
        return SECTIONS.iter().for_each(|(name, ..)| println!("{name}: benchmark"));
    }
    // `cargo bench FILTER` hands its filter to every benchmark, so an unknown name is no failure.
    let known = SECTIONS.map(|(name, ..)| name);
    for name in names.iter().filter(|name| !known.contains(&name.as_str())) {
        eprintln!("No section is named `{name}`. The sections are {}.", known.join(", "));
    }

    // As with criterion, `cargo test` and `--test` only try things out.
    let bench = Bench::new(has_flag("--test") || !has_flag("--bench"));
    for (name, heading, section) in SECTIONS {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            println!("## {heading}\n");
            section(&bench).unwrap_or_else(|reason| println!("Skipped: {reason}."));
            println!();
        }
    }
}
