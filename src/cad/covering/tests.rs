//! Each shortcut against the plain full decomposition, on seeded formulas.

use fastrand::Rng;

use super::order::{Order, arranged};
use super::search::{Search, Turn};
use super::sentence::{Decision, decide_with};
use super::sets::Eliminator;
use super::strategy::SET_EFFORTS;
use crate::algebraic::{AlgebraicNumber, Point};
use crate::budget::Budget;
use crate::cad::decomposition::Decomposition;
use crate::cad::lifting::regions::Regions;
use crate::cad::naming::indexed::formula_by_roots;
use crate::cad::{Adjacency, Cad, CadOptions, Extent, Problem, ProjectionOperator};
use crate::formula::{Formula, Predicate, Quantifier, canonically_numbered, leading_block};
use crate::number::{Interval, Relation};
use crate::poly::Poly;

const NAMES: [&str; 5] = ["x", "y", "z", "w", "v"];
const ORDERS: [Order; 3] = [Order::Triangular, Order::Brown, Order::Shuffled(1)];
/// A formula whose plain decomposition takes more work than this is passed over.
const MAX_WORK: u64 = 20_000;

/// Which rules a family of formulas invites.
#[derive(Clone, Copy)]
struct Family {
    /// The exponents that a variable may have in a term. Zero is listed as often as it should occur.
    exponents: &'static [usize],
    relations: &'static [Relation],
}

const FAMILIES: [Family; 5] = {
    use Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    const ALL: &[Relation] = &[Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater];
    [
        // Test points, and polynomials that vanish on whole fibres.
        Family { exponents: &[0, 0, 1], relations: ALL },
        // Substitution, division by equations, and equational constraints.
        Family {
            exponents: &[0, 0, 0, 1, 1, 2],
            relations: &[Equal, Equal, Equal, NotEqual, Less, GreaterOrEqual],
        },
        // Lower degrees, and signs from bounds.
        Family { exponents: &[0, 0, 0, 0, 2, 2, 4, 1], relations: ALL },
        // Skipped points.
        Family { exponents: &[0, 0, 0, 1, 2], relations: &[Less, Greater, NotEqual] },
        Family { exponents: &[0, 0, 0, 0, 1, 1, 2, 3], relations: ALL },
    ]
};

impl Family {
    fn atom(self, rng: &mut Rng, variables: usize) -> Formula {
        let mut sum = Poly::ZERO;
        for _ in 0..rng.usize(2..=3) {
            let coefficient = Poly::constant([1, -1, 1, -1, 2, -3][rng.usize(..6)]);
            let mut power =
                |variable| Poly::variable(variable).pow(self.exponents[rng.usize(..self.exponents.len())]);
            sum += &(0..variables).fold(coefficient, |term, variable| term * power(variable));
        }
        Formula::atom(sum, self.relations[rng.usize(..self.relations.len())])
    }

    /// Quantifiers may be nested, alternate, or stand side by side.
    fn formula(self, rng: &mut Rng, variables: usize, to_bind: usize, kind: Quantifier) -> Formula {
        let inner = |rng: &mut Rng| {
            let kind =
                if rng.u8(..3) > 0 { kind } else { [Quantifier::Exists, Quantifier::ForAll][rng.usize(..2)] };
            Formula::bound(kind, &[variables], self.formula(rng, variables + 1, to_bind - 1, kind))
        };
        let parts = match to_bind {
            0 => {
                let pair = [self.atom(rng, variables), self.atom(rng, variables)];
                vec![
                    self.atom(rng, variables),
                    if rng.bool() { Formula::any(pair) } else { Formula::all(pair) },
                ]
            }
            _ if variables == 0 || rng.u8(..4) > 0 => return inner(rng),
            _ => vec![inner(rng), if rng.bool() { inner(rng) } else { self.atom(rng, variables) }],
        };
        if (kind == Quantifier::Exists) == (rng.u8(..6) > 0) {
            Formula::all(parts)
        } else {
            Formula::any(parts)
        }
    }
}

fn random_formulas(seed: u64, count: usize, free: usize, most_bound: usize) -> impl Iterator<Item = Formula> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |number| {
        let bound = rng.usize(1..=most_bound).max(rng.usize(1..=most_bound));
        let formula = FAMILIES[number % FAMILIES.len()].formula(&mut rng, free, bound, Quantifier::Exists);
        if rng.bool() { formula } else { formula.negated() }
    })
}

/// The full decomposition, with `table` as its first polynomials. No cylinder is left out.
fn plain(formula: &Formula, free: usize, table: Vec<Poly>) -> Option<Decomposition> {
    let last = Poly::variable(free.saturating_sub(1));
    let never = [Relation::Less, Relation::Greater].map(|side| Formula::Atom(last.clone(), side));
    let unpruned = Formula::Or(vec![formula.clone(), Formula::And(never.into())]);
    let Predicate { tokens, polys } =
        Predicate::after(table, if free == 0 { formula.clone() } else { unpruned });
    let problem = Problem {
        region: vec![Interval::ALL; free + formula.quantifier_depth()],
        free_variables: free,
        polys,
        formula: Some(tokens),
        operator: ProjectionOperator::Lazard,
        extent: Extent::Cells,
        max_work: MAX_WORK,
    };
    Decomposition::new(problem, &Budget::default()).ok()
}

fn plain_truth(sentence: &Formula) -> Option<bool> {
    plain(sentence, 0, Vec::new()).map(|cells| cells.holds(0))
}

/// The sentence with its leading variables held at some values, and bound by `exists`.
fn at_values(sentence: &Formula, values: &[AlgebraicNumber]) -> Formula {
    let Formula::Quantified(kind, ..) = *sentence else { panic!("a witness is for leading variables") };
    let (variables, scope) = leading_block(sentence, kind);
    assert_eq!(variables.len(), values.len());
    let scope = if kind == Quantifier::Exists { scope.clone() } else { scope.negated() };
    values.iter().enumerate().rev().fold(scope, |scope, (variable, value)| {
        let (low, high) = value.bounds();
        let held = [
            Formula::atom(value.polynomial().renumbered(&[variable]), Relation::Equal),
            Formula::atom(Poly::offset(variable, &low), Relation::GreaterOrEqual),
            Formula::atom(Poly::offset(variable, &high), Relation::LessOrEqual),
        ];
        Formula::bound(Quantifier::Exists, &[variable], Formula::all(held.into_iter().chain([scope])))
    })
}

/// Whether a witness is right, unless that is too costly to tell.
fn witness_holds(sentence: &Formula, values: &[AlgebraicNumber]) -> Option<bool> {
    let held = at_values(sentence, values);
    let (variables, matrix) = leading_block(&held, Quantifier::Exists);
    if held.quantifier_depth() > values.len() || variables.is_empty() {
        return plain_truth(&held);
    }
    let budget = Budget::default();
    let point =
        values.iter().fold(Point::default(), |point, value| value.appended_to(&point, &budget).unwrap());
    matrix.truth(&mut |poly| point.sign(poly, &budget).ok())
}

#[test]
fn sentences_and_their_witnesses_agree_with_the_full_decomposition() {
    let (budget, mut counts, mut irrational) = (Budget::default(), [0; 2], 0);
    for sentence in random_formulas(1, 1000, 0, 4) {
        let Some(truth) = plain_truth(&sentence) else { continue };
        counts[usize::from(truth)] += 1;
        let numbered = canonically_numbered(&sentence, 0).0;
        for (order, seed) in ORDERS.into_iter().zip([None, None, Some(1)]) {
            let mut search =
                Search::new(&arranged(&numbered, order, &budget).unwrap(), &[], &budget).unwrap();
            if let Ok(found) = search.decide(&Point::default(), Turn { max_work: 10 * MAX_WORK, seed }) {
                assert_eq!(found.is_some(), truth, "{order:?}: {}", sentence.to_text(&NAMES[..0]));
            }
        }
        for effort in SET_EFFORTS {
            let decision = decide_with(&sentence, &[effort], &budget).unwrap();
            assert_eq!(decision.truth(), truth, "{effort:?}: {}", sentence.to_text(&NAMES[..0]));
            let witness = decision.witness(&budget).unwrap();
            assert_eq!(
                witness.is_some(),
                matches!(sentence, Formula::Quantified(kind, ..) if (kind == Quantifier::Exists) == truth)
            );
            if let Some(values) = witness {
                assert_ne!(
                    witness_holds(&sentence, &values),
                    Some(false),
                    "{}",
                    sentence.to_text(&NAMES[..0])
                );
                irrational += usize::from(values.iter().any(|value| value.as_rational().is_none()));
            }
        }
    }
    assert!(counts[0] > 250 && counts[1] > 250 && irrational > 10, "{counts:?}, {irrational}");
}

/// Compares the two on every cell of a decomposition for both. False if that is too costly.
fn check_regions(formula: &Formula, free: usize, regions: &Regions, table: Vec<Poly>) -> bool {
    let Some(cells) = plain(formula, free, table) else {
        return false;
    };
    for cell in 0..cells.cell_count() {
        let lineage = cells.tree().lineage(cells.top_cell(cell));
        let part = lineage
            .iter()
            .fold(regions, |part, &(stack, at)| part.over(stack, at, cells.tree().projection()));
        assert_eq!(part.as_uniform(), Some(cells.holds(cell)), "{}", formula.to_text(&NAMES[..free]));
    }
    true
}

#[test]
fn regions_agree_with_the_full_decomposition_on_every_cell() {
    let (budget, mut checked) = (Budget::default(), 0);
    for (count, free, bound) in [(300, 1, 3), (300, 2, 2), (150, 3, 1)] {
        for formula in random_formulas(2, count, free, bound)
            .filter(|formula| plain(formula, free, Vec::new()).is_some())
        {
            let (numbered, mut table) = (canonically_numbered(&formula, free).0, Vec::new());
            let mut search = Search::new(
                &arranged(&numbered, Order::Brown, &budget).unwrap(),
                &Vec::from_iter(0..free),
                &budget,
            )
            .unwrap();
            if let Ok(regions) =
                search.regions(free, &mut table, Turn { max_work: 10 * MAX_WORK, seed: None })
            {
                checked += usize::from(
                    check_regions(&formula, free, &regions, table) && regions.as_uniform().is_none(),
                );
            }
            for effort in SET_EFFORTS {
                let mut table = Vec::new();
                let mut eliminator = Eliminator::new(&formula, free, std::slice::from_ref(&effort), &budget);
                let regions = (0..).find_map(|_| eliminator.next_round(&mut table).unwrap()).unwrap();
                check_regions(&formula, free, &regions, table);
            }
        }
    }
    assert!(checked > 200, "only {checked} sets were neither empty nor everything");
}

/// Needless variables make the whole decomposition too costly, so that coverings are used.
fn padded(formula: &Formula, free: usize) -> Formula {
    let sum =
        (free..free + 12).fold(Poly::constant(-1), |sum, variable| sum + Poly::variable(variable).pow(2));
    let ball = Formula::bound(
        Quantifier::Exists,
        &Vec::from_iter(free..free + 12),
        Formula::atom(sum, Relation::Less),
    );
    Formula::all([formula.clone(), ball])
}

#[test]
fn sets_have_the_topology_and_the_polynomials_that_the_full_decomposition_finds() {
    let budget = Budget::default();
    let facts = |cad: &Cad| {
        (cad.component_count(), cad.set().dimension(), cad.set().euler_characteristic(), cad.polynomials())
    };
    let mut by_coverings = 0;
    let random = random_formulas(3, 100, 2, 2).map(|formula| (2, formula));
    // Neither of these is well-based as it stands.
    let chosen = [
        (3, "exists t: x*t = y and t^2 = z"),
        (4, "exists t: t^2 = x*w + y*z - 1 and t > 0 or t^2 < x*w + y*z"),
    ];
    for (number, (free, formula)) in
        random.chain(chosen.map(|(free, text)| (free, parse(text, free)))).enumerate()
    {
        if plain(&formula, free, Vec::new()).is_some() {
            let options = CadOptions { auto_order: number % 2 == 1, ..CadOptions::default() };
            let covered = Cad::of_formula(free, &padded(&formula, free), &options, &budget).unwrap();
            let whole = Cad::well_based(free, formula.clone(), &budget).unwrap();
            by_coverings += usize::from(covered.inner.problem().region.len() == free);
            assert_eq!(facts(&covered), facts(&whole), "{}", formula.to_text(&NAMES[..free]));
            assert!(covered.cells().all(|cell| cell.signs().len() == whole.polynomials().len()));
        }
    }
    assert!(by_coverings > 40, "only {by_coverings} sets were found by coverings");
}

fn parse(text: &str, free: usize) -> Formula {
    Formula::parse(text, &NAMES[..free]).unwrap()
}

fn decide(text: &str) -> (bool, Vec<String>) {
    let budget = Budget::default();
    let decision = Decision::new(&parse(text, 0), &budget).unwrap();
    (decision.truth(), decision.witness(&budget).unwrap().iter().flatten().map(ToString::to_string).collect())
}

#[test]
fn a_witness_is_given_by_its_minimal_polynomial() {
    let sum = decide("exists a, b, c: a^2 = 2 and b^2 = 3 and a > 0 and b < 0 and c = a + b");
    assert_eq!(sum.1, ["root(2, t: t^2 - 2)", "root(1, t: t^2 - 3)", "root(2, t: t^4 - 10*t^2 + 1)"]);
    // At the conjugates a = -b, the last polynomial vanishes whatever c is.
    let nullified = decide(
        "exists a, b, c: a^2 = 2 and b^2 = 2 and a > 0 and b > 0 and (a + b)*c^3 + (a + b)*c = a*b + 2",
    );
    assert_eq!(nullified.1[2], "root(2, t: t^6 + 2*t^4 + t^2 - 2)");
    assert_eq!(decide("forall a: a > 0 ==> (3*a - 1)^2 > 0"), (false, vec!["1/3".into()]));
    assert_eq!(decide("forall a: exists b: b^3 = a"), (true, vec![]));
}

#[test]
fn many_variables_take_few_cells() {
    let names: Vec<String> = (0..14).map(|number| format!("a{number}")).collect();
    let cube = names.iter().map(|name| format!("0 <= {name} <= 1")).collect::<Vec<_>>().join(" and ");
    let squares = names.join("^2 + ");
    for (matrix, truth) in [
        (format!("{cube} and {squares}^2 > 13"), true),
        (format!("{cube} and {squares}^2 > 14"), false),
        ("a0^3*a1 + a1^3*a2 + a2^3*a3 + a3^3*a4 + a4^3*a5 + a5^3*a0 > 1".into(), true),
        (format!("{squares}^2 < 1 and {} > 1", names.join("*")), false),
    ] {
        let budget = Budget::default();
        let decision = Decision::new(&parse(&format!("exists {}: {matrix}", names.join(", ")), 0), &budget);
        assert_eq!(decision.unwrap().truth(), truth);
        assert!(budget.progress() < 10_000);
    }
}

#[test]
fn the_order_of_a_block_changes_nothing() {
    let matrix = "a^2 + b*c = 2*d and a*d > b^3 and (c < 0 or a + b + c = d^2)";
    let numbered = |block: &str| canonically_numbered(&parse(&format!("exists {block}: {matrix}"), 0), 0).0;
    for block in ["d, c, b, a", "b, d, a, c", "c, a, d, b"] {
        assert_eq!(numbered(block), numbered("a, b, c, d"));
    }
}

#[test]
fn indexed_roots_mean_what_they_say_and_are_printed_back() {
    for (text, truth) in [
        ("root(2, t: (t - 1)^2*(t - 3)*(t + 5)) = 1", true),
        ("7/5 < root(2, t: t^2 - 2) < 3/2", true),
        ("not 1 != root(1, t: t^3 - 1)", true),
        ("exists a: a >= root(3, t: t^2 - 2)", false),
        ("exists a, b: b <= root(2, t: a*t) and a = 0", false),
        ("forall a, b: a > 0 and b = root(2, t: t^2 - a) ==> b > 0", true),
    ] {
        assert_eq!(decide(text).0, truth, "{text}");
    }
    for relation in ["<", "<=", "=", "!=", ">=", ">"] {
        let text = format!("x > 0 and (y + 1)/2 {relation} root(3, t: t^5 - x*t + 1)");
        assert_eq!(
            parse(&text, 2).to_text_with_roots(&NAMES[..2]).replace(['(', ')'], ""),
            text.replace(['(', ')'], "")
        );
    }
}

#[test]
fn a_formula_with_indexed_roots_is_read_back_as_the_same_set() {
    let (budget, options) =
        (Budget::default(), CadOptions { adjacency: Adjacency::None, ..CadOptions::default() });
    let quintic = (1..=3).map(|number| parse(&format!("y >= root({number}, t: t^5 - 5*t^3 + 4*t - x)"), 2));
    let mut with_roots = 0;
    for formula in quintic.chain(random_formulas(4, 60, 2, 1)) {
        let cad = Cad::of_formula(2, &formula, &options, &budget).unwrap();
        let found = formula_by_roots(cad.inner.tree(), &cad.set().members, &budget).unwrap();
        let text = found.to_text_with_roots(&NAMES[..2]);
        assert!(!text.contains("exists") && !text.contains("forall"), "{text}");
        let again = parse(&text, 2);
        // The few long ones would take most of the time.
        if text.len() > 1000 {
            continue;
        }
        with_roots += usize::from(text.contains("root("));
        let differ = Formula::any([
            Formula::all([again.negated(), formula.clone()]),
            Formula::all([again, formula.negated()]),
        ]);
        assert_eq!(Cad::of_formula(2, &differ, &options, &budget).unwrap().set().dimension(), None, "{text}");
    }
    assert!(with_roots > 5, "only {with_roots} formulas had roots");
}
