//! A tour of the decomposition: cells, point location, topology and quantifier elimination.
//!
//! Run it with `cargo run --example decompose`.

use pianomover::{Budget, Cad, CadOptions, Formula, Poly, Rational};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (names, options, budget) = (["x", "y"], CadOptions::default(), Budget::default());

    let circle = Poly::parse("x^2 + y^2 - 1", &names)?;
    let cad = Cad::of_polynomials(2, &[circle], &options, &budget)?;
    println!("The unit circle cuts the plane into {} cells:", cad.cells().len());
    for cell in cad.cells() {
        println!("  {cell}  dimension {}  {}", cell.dimension(), cell.formula(&budget)?.to_text(&names));
    }
    if let Some(cell) = cad.locate(&[Rational::new(3, 5), Rational::new(4, 5)], &budget)? {
        println!("The point (3/5, 4/5) lies in {cell}.");
    }

    let shadow = Formula::parse("exists z: (x^2 + y^2 + z^2 + 3)^2 <= 16*(x^2 + y^2)", &names)?;
    let cad = Cad::of_formula(2, &shadow, &options, &budget)?;
    for (name, set) in [("The shadow of a torus", cad.set()), ("Its boundary", cad.set().boundary()?)] {
        println!("\n{name} is {},", set.formula(&budget)?.to_text(&names));
        println!("with Betti numbers {:?}.", set.betti_numbers(&budget)?);
    }
    Ok(())
}
