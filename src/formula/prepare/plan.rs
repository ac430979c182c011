//! Applying the rules until only what needs a decomposition is left.
//!
//! Every step is an equivalence, so costs and caps only guide: they may be changed without harm.

use super::blocks::{conjuncts, dual_if, independent_parts, leading_block, variables_of};
use super::numbering::freshly_numbered;
use super::rules::{Linear, TestPoint, lowered_degree, reduced_by_equation, test_points};
use super::simplify::Simplifier;
use crate::budget::{Budget, Limit};
use crate::formula::logic::combine;
use crate::formula::tree::{Formula, Quantifier};
use crate::number::{Relation, Sign};

/// No rule is applied once this many terms have been simplified.
const MAX_TERMS: u64 = 300_000;
/// How many steps may lie inside one another. It keeps recursion within a thread's stack.
const MAX_DEPTH: usize = 200;
/// About how many ways to solve an equation are weighed in one step. Each takes a pass over the matrix.
const MAX_EQUATIONS: usize = 200;
/// An equation is not substituted if [`Linear::growth`] is above this.
const MAX_GROWTH: u64 = 20_000;

/// Which rules are applied. More of them remove more variables, but may raise the degrees of the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effort {
    /// Whether equations are solved for a variable whose coefficient is not constant, and whether
    /// atoms are divided by equations.
    pub divides: bool,
    /// How many cases may be added in all.
    pub max_cases: usize,
}

/// What `exists variables: matrix` has been reduced to.
#[derive(Debug)]
pub(crate) enum Plan {
    /// No rule applies. Quantifiers in the matrix begin with `forall`.
    Open { variables: Vec<usize>, matrix: Formula },
    /// One of these holds.
    Any(Vec<Plan>),
    /// All of these hold. They share none of the variables.
    All(Vec<Plan>),
    /// A rule removed or replaced a variable. Wherever the values of the others satisfy `rest`, the
    /// matrix holds for some value of this one.
    Solved { variable: usize, matrix: Formula, rest: Box<Plan> },
}

impl Plan {
    /// The equivalent formula.
    fn formula(&self) -> Formula {
        match self {
            Self::Open { variables, matrix } => Formula::bound(Quantifier::Exists, variables, matrix.clone()),
            Self::Any(plans) => Formula::any(plans.iter().map(Self::formula)),
            Self::All(plans) => Formula::all(plans.iter().map(Self::formula)),
            Self::Solved { rest, .. } => rest.formula(),
        }
    }

    /// Its truth, if the rules alone have found it.
    fn as_constant(&self) -> Option<bool> {
        match self {
            Self::Open { matrix, .. } => matrix.as_constant(),
            Self::Any(plans) => combine(plans.iter().map(Self::as_constant), true),
            Self::All(plans) => combine(plans.iter().map(Self::as_constant), false),
            Self::Solved { rest, .. } => rest.as_constant(),
        }
    }
}

/// A variable, and the simplified cases that a rule gives for it.
type Step = (usize, Vec<Formula>);

pub(crate) struct Preparer<'a> {
    simplifier: Simplifier<'a>,
    /// `max_cases` is what is left of it.
    effort: Effort,
    /// Above every variable so far.
    next_variable: usize,
    depth: usize,
    budget: &'a Budget,
}

impl<'a> Preparer<'a> {
    /// For formulas whose variables, free and bound, are below `variables`.
    pub fn new(variables: usize, effort: Effort, budget: &'a Budget) -> Self {
        Self { simplifier: Simplifier::new(budget), effort, next_variable: variables, depth: 0, budget }
    }

    /// An equivalent formula with fewer bound variables, in smaller scopes.
    pub fn formula(&mut self, formula: &Formula) -> Result<Formula, Limit> {
        let formula = self.simplifier.simplify(formula)?;
        let formula = self.scopes(&formula)?;
        self.simplifier.simplify(&formula)
    }

    /// The plan for a formula, taken as `exists` over its leading variables, if it has any.
    pub fn plan(&mut self, formula: &Formula) -> Result<Plan, Limit> {
        let (mut variables, matrix) = leading_block(formula, Quantifier::Exists);
        let matrix = self.simplifier.simplify(matrix)?;
        let matrix = self.pulled_out(&matrix, &mut variables);
        let matrix = self.scopes(&matrix)?;
        // What is left of an inner `forall` may begin with `exists`.
        let matrix = self.pulled_out(&matrix, &mut variables);
        let matrix = self.simplifier.simplify(&matrix)?;
        self.reduce(&variables, matrix)
    }

    /// Prepares each outermost block of quantifiers on its own.
    fn scopes(&mut self, formula: &Formula) -> Result<Formula, Limit> {
        let mut each =
            |parts: &[Formula]| parts.iter().map(|part| self.scopes(part)).collect::<Result<Vec<_>, _>>();
        Ok(match formula {
            Formula::Atom(..) => formula.clone(),
            Formula::And(parts) => Formula::all(each(parts)?),
            Formula::Or(parts) => Formula::any(each(parts)?),
            Formula::Quantified(quantifier, ..) => {
                let is_dual = *quantifier == Quantifier::ForAll;
                dual_if(is_dual, self.plan(&dual_if(is_dual, formula.clone()))?.formula())
            }
        })
    }

    /// Moves each `exists` that is under no `forall` out to join `variables`. It gets a new number,
    /// so that nothing is captured.
    fn pulled_out(&mut self, formula: &Formula, variables: &mut Vec<usize>) -> Formula {
        match formula {
            Formula::And(parts) => Formula::all(parts.iter().map(|part| self.pulled_out(part, variables))),
            Formula::Or(parts) => Formula::any(parts.iter().map(|part| self.pulled_out(part, variables))),
            Formula::Quantified(Quantifier::Exists, ..) => {
                let renamed = freshly_numbered(formula, &mut self.next_variable);
                let (own, scope) = leading_block(&renamed, Quantifier::Exists);
                variables.extend(own);
                self.pulled_out(scope, variables)
            }
            _ => formula.clone(),
        }
    }

    /// The plan for `exists variables: matrix`, where the matrix is simplified.
    fn reduce(&mut self, variables: &[usize], matrix: Formula) -> Result<Plan, Limit> {
        let used = variables_of(&matrix);
        let variables: Vec<usize> =
            variables.iter().copied().filter(|variable| used.contains(variable)).collect();
        if variables.is_empty() || self.depth >= MAX_DEPTH || self.is_exhausted() {
            return Ok(Plan::Open { variables, matrix });
        } else if let Formula::Or(parts) = matrix {
            return self.reduce_each(&variables, parts, true).map(Plan::Any);
        }
        let groups = independent_parts(&variables, conjuncts(&matrix));
        if groups.len() > 1 {
            return self.reduce_each(&variables, groups, false).map(Plan::All);
        }
        if self.effort.divides
            && let Some(reduced) = reduced_by_equation(&matrix, self.budget)?
        {
            let reduced = self.simplifier.simplify(&reduced)?;
            return self.reduce_each(&variables, vec![reduced], true).map(Plan::Any);
        }
        if let Some((variable, cases)) = self.step(&variables, &matrix)? {
            self.effort.max_cases -= cases.len().saturating_sub(1);
            let rest = Box::new(Plan::Any(self.reduce_each(&variables, cases, true)?));
            return Ok(Plan::Solved { variable, matrix, rest });
        }
        if let Some(cases) = self.split_equations(&variables, &matrix)? {
            self.effort.max_cases -= cases.len().saturating_sub(1);
            return self.reduce_each(&variables, cases, true).map(Plan::Any);
        }
        Ok(Plan::Open { variables, matrix })
    }

    fn is_exhausted(&self) -> bool {
        self.simplifier.terms_seen() > MAX_TERMS
    }

    /// The plans for some parts. One whose truth is `decisive` makes the others needless.
    fn reduce_each(
        &mut self,
        variables: &[usize],
        parts: Vec<Formula>,
        decisive: bool,
    ) -> Result<Vec<Plan>, Limit> {
        let mut plans = Vec::new();
        for part in parts {
            self.depth += 1;
            let plan = self.reduce(variables, part)?;
            self.depth -= 1;
            if plan.as_constant() == Some(decisive) {
                return Ok(vec![plan]);
            }
            plans.push(plan);
        }
        Ok(plans)
    }

    /// The distinct cases that are not plainly false, unless they are more than `most` or than the
    /// effort allows.
    fn few_cases(
        &mut self,
        cases: impl IntoIterator<Item = Formula>,
        most: usize,
    ) -> Result<Option<Vec<Formula>>, Limit> {
        let mut kept = Vec::new();
        for case in cases {
            let case = self.simplifier.simplify(&case)?;
            if case.as_constant() != Some(false) && !kept.contains(&case) {
                kept.push(case);
            }
            if kept.len() > most.min(self.effort.max_cases + 1) || self.is_exhausted() {
                return Ok(None);
            }
        }
        Ok(Some(kept))
    }

    /// The first rule that applies. Those that give one case come before those that give more.
    fn step(&mut self, variables: &[usize], matrix: &Formula) -> Result<Option<Step>, Limit> {
        let equations = self.equations(variables, matrix);
        for most in [1, 2, 3] {
            for linear in equations.iter().filter(|_| most < 3) {
                // The case of a zero slope is the cheaper, and often shows that there are too many.
                let [solved, degenerate] = linear.cases(matrix);
                if let Some(mut cases) = self.few_cases([degenerate, solved], most)? {
                    cases.reverse();
                    return Ok(Some((linear.variable, cases)));
                }
            }
            for &variable in variables.iter().filter(|_| most == 1) {
                if let Some(cases) = lowered_degree(variable, matrix)
                    && let Some(cases) = self.few_cases(cases, most)?
                {
                    return Ok(Some((variable, cases)));
                }
            }
            for (variable, side, points) in self.linear_variables(variables, matrix) {
                if let Some(cases) =
                    self.few_cases(points.iter().map(|p| p.case(variable, side, matrix)), most)?
                {
                    return Ok(Some((variable, cases)));
                }
            }
        }
        Ok(None)
    }

    /// The ways to solve a conjunct for one of the variables, the cheapest first.
    fn equations(&self, variables: &[usize], matrix: &Formula) -> Vec<Linear> {
        let mut found = Vec::new();
        for part in conjuncts(matrix) {
            if let Formula::Atom(poly, Relation::Equal) = part
                && found.len() < MAX_EQUATIONS
            {
                let ways = variables.iter().filter_map(|&variable| Linear::of(poly, variable));
                let ways = ways.filter(|way| self.effort.divides || way.slope.as_constant().is_some());
                found.extend(ways.map(|way| (way.growth(matrix), way)));
            }
        }
        found.retain(|(growth, _)| *growth <= MAX_GROWTH);
        found.sort_by_key(|(growth, way)| (way.slope.as_constant().is_none(), *growth));
        found.into_iter().map(|(_, way)| way).collect()
    }

    /// The variables that test points can remove, each with a side and its points, the fewest first.
    fn linear_variables(&self, variables: &[usize], matrix: &Formula) -> Vec<(usize, Sign, Vec<TestPoint>)> {
        let is_cheap = |point: &TestPoint| match point {
            TestPoint::Infinity => true,
            TestPoint::Root { linear, .. } => {
                (self.effort.divides || linear.slope.as_constant().is_some())
                    && linear.growth(matrix) <= MAX_GROWTH
            }
        };
        let mut found = Vec::new();
        for &variable in variables {
            for side in [Sign::Negative, Sign::Positive] {
                let points = test_points(variable, side, matrix);
                let points = points.filter(|points| points.iter().all(is_cheap));
                found.extend(points.map(|points| (variable, side, points)));
            }
        }
        found.sort_by_key(|(_, _, points)| points.len());
        found
    }

    /// Distributes the matrix over a disjunction in it, if each case then has an equation to solve.
    fn split_equations(
        &mut self,
        variables: &[usize],
        matrix: &Formula,
    ) -> Result<Option<Vec<Formula>>, Limit> {
        let parts = conjuncts(matrix);
        for (place, part) in parts.iter().enumerate() {
            if let Formula::Or(options) = part
                && options.iter().all(|option| !self.equations(variables, option).is_empty())
            {
                let others = || parts[..place].iter().chain(&parts[place + 1..]).cloned();
                let cases = options.iter().map(|option| Formula::all(others().chain([option.clone()])));
                if let Some(cases) = self.few_cases(cases, usize::MAX)? {
                    return Ok(Some(cases));
                }
            }
        }
        Ok(None)
    }
}
