//! The signs of the problem's polynomials on cells.

use super::level::CellId;
use super::stack::Stack;
use super::tree::CellTree;
use crate::cad::projection::factor::Product;
use crate::number::Sign;

/// The sign of a product on the cylinder over a cell with this lineage, if it is one.
pub(crate) fn sign_on_cylinder(product: &Product, lineage: &[(&Stack, usize)]) -> Option<Sign> {
    let (mut sign, mut is_whole) = (product.sign, true);
    for &(factor, power) in &product.factors {
        match lineage.get(factor.variable as usize) {
            Some((stack, position)) => {
                sign = sign * stack.sign(factor.member as usize, *position).pow(power as usize)
            }
            None => is_whole = false,
        }
    }
    (is_whole || sign.is_zero()).then_some(sign)
}

/// The sign of each of the problem's polynomials on the cylinder over a cell, where it is one.
pub(crate) fn cell_signs(tree: &CellTree, cell: CellId) -> Vec<Option<Sign>> {
    let lineage = tree.lineage(cell);
    tree.projection().inputs.iter().map(|input| sign_on_cylinder(input, &lineage)).collect()
}

/// As [`cell_signs`] for a whole stack: a row of its cells for each polynomial.
pub(crate) fn stack_signs(tree: &CellTree, stack: &Stack) -> Vec<Option<Sign>> {
    let variable = stack.variable as u32;
    let lineage = tree.lineage(CellId { level: variable, index: stack.base });
    let mut table = Vec::with_capacity(tree.projection().inputs.len() * stack.len());
    for input in &tree.projection().inputs {
        let (mut below, mut is_whole) = (input.sign, true);
        for &(factor, power) in input.factors.iter().filter(|(factor, _)| factor.variable != variable) {
            match lineage.get(factor.variable as usize) {
                Some((stack, at)) => {
                    below = below * stack.sign(factor.member as usize, *at).pow(power as usize)
                }
                None => is_whole = false,
            }
        }
        let start = table.len();
        table.resize(start + stack.len(), Some(below));
        let row = &mut table[start..];
        let multiply = |cells: &mut [Option<Sign>], by: Sign| {
            if by != Sign::Positive {
                cells.iter_mut().flatten().for_each(|sign| *sign = *sign * by);
            }
        };
        for &(factor, power) in input.factors.iter().filter(|(factor, _)| factor.variable == variable) {
            multiply(row, stack.profiles[factor.member as usize].top.pow(power as usize));
            for crossing in stack.crossings_of(factor.member as usize) {
                let position = 2 * crossing.section as usize + 1;
                multiply(&mut row[..position], Sign::Negative.pow((crossing.multiplicity * power) as usize));
                row[position] = Some(Sign::Zero);
            }
        }
        if !is_whole {
            row.iter_mut().for_each(|sign| *sign = sign.filter(|sign| sign.is_zero()));
        }
    }
    table
}
