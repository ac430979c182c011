//! Showing that at each pose of a box, one of several affine functions is positive.
//!
//! That is so exactly when some blend of them, with weights that are not negative, is positive throughout.
//! The simplex method proposes the weights, and the blend is then tested on its own.

use crate::cspace::solid::Affine;

pub(super) const MOST_FUNCTIONS: usize = 12;

const ROWS: usize = MOST_FUNCTIONS + 6;
/// The pose's six coordinates, the room, and the constant term.
const COLUMNS: usize = 8;
const MAX_PIVOTS: usize = 32;

/// The blend of some functions with these weights, which are not negative.
pub(super) fn blended(functions: &[Affine], weights: &[f64]) -> Affine {
    let (mut blend, total) = (Affine::default(), weights.iter().sum::<f64>().max(f64::MIN_POSITIVE));
    for (function, weight) in functions.iter().zip(weights).filter(|(_, weight)| **weight > 0.0) {
        blend.constant += weight / total * function.constant;
        blend.slopes.iter_mut().zip(&function.slopes).for_each(|(sum, slope)| *sum += weight / total * slope);
    }
    blend
}

/// About the weights whose blend has the greatest least value. They are the dual solution of: maximise `r`, with
/// `x = δ + 1` in `[0, 2]⁶` and `f(δ) + r ≤ top` for each function.
pub(super) fn best_weights(functions: &[Affine]) -> [f64; MOST_FUNCTIONS] {
    let at_corner = |function: &Affine| function.constant - function.slopes.iter().sum::<f64>();
    let top = functions.iter().map(at_corner).fold(f64::MIN, f64::max);
    let scale =
        functions.iter().map(|function| function.most() - function.least()).fold(f64::MIN_POSITIVE, f64::max);
    let (count, mut rows) = (functions.len() + 6, [[0.0; COLUMNS]; ROWS + 1]);
    for (row, function) in rows.iter_mut().zip(functions) {
        row[..6].copy_from_slice(&function.slopes.map(|slope| slope / scale));
        row[6..].copy_from_slice(&[1.0, (top - at_corner(function)) / scale]);
    }
    for (axis, row) in rows[functions.len()..count].iter_mut().enumerate() {
        row[axis] = 1.0;
        row[7] = 2.0;
    }
    rows[count][6] = -1.0;
    // The variable of each row and column. The slack of a row has that row's number.
    let mut of_row: [usize; ROWS] = std::array::from_fn(|row| row);
    let mut of_column = [usize::MAX; COLUMNS - 1];
    let tiny = f64::EPSILON.sqrt();
    for _ in 0..MAX_PIVOTS {
        let column = (0..COLUMNS - 1).min_by(|&a, &b| rows[count][a].total_cmp(&rows[count][b])).unwrap_or(0);
        let ratio = |row: usize| rows[row][7] / rows[row][column];
        let limiting =
            (0..count).filter(|&row| rows[row][column] > tiny).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        let Some(row) = limiting.filter(|_| rows[count][column] < -tiny) else { break };
        let lead = std::mem::replace(&mut rows[row][column], 1.0);
        let unit = rows[row].map(|value| value / lead);
        for other in &mut rows[..=count] {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&unit).for_each(|(value, unit)| *value -= factor * unit);
        }
        rows[row] = unit;
        std::mem::swap(&mut of_row[row], &mut of_column[column]);
    }
    std::array::from_fn(|function| {
        of_column
            .iter()
            .position(|&slack| slack == function && function < functions.len())
            .map_or(0.0, |column| rows[count][column].max(0.0))
    })
}

#[test]
fn opposite_contacts_cover_a_box_that_neither_covers_alone() {
    // Their mean is `depth + 0.1 δ₁`.
    let pair = |depth| {
        [1.0, -1.0]
            .map(|way| Affine { constant: depth + 0.3 * way, slopes: [way, 0.1, 0.0, -2.0 * way, 0.0, 0.0] })
    };
    let least = |functions: &[Affine]| blended(functions, &best_weights(functions)).least();
    assert!((least(&pair(0.15)) - 0.05).abs() < 1e-12);
    assert!((least(&pair(0.5)[..1]) + 2.3).abs() < 1e-12);
}
