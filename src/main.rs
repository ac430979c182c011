//! The `pianomover` program.

fn main() {}
