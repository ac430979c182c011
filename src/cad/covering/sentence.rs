//! Deciding a sentence, and finding the values that show the answer.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::search::Witness;
use super::strategy::{SENTENCE_EFFORTS, Turns};
use crate::algebraic::{AlgebraicNumber, Point};
use crate::budget::{Budget, Limit};
use crate::cad::error::CadError;
use crate::formula::{
    Effort, Formula, Plan, Preparer, Quantifier, canonically_numbered, conjuncts, dual_if, free_variables_of,
    leading_block, variables_of,
};

/// What the search found for the parts of a [`Plan`] that show it to be true.
#[derive(Debug)]
enum Proof {
    Found(Witness),
    All(Vec<Proof>),
    /// The matrix holds for some value of the variable, once the rest has given the others theirs.
    Solved {
        variable: usize,
        matrix: Formula,
        rest: Box<Proof>,
    },
}

/// Whether a sentence is true, and the values that show it.
///
/// ```
/// use pianomover::{Budget, Decision, Formula};
///
/// let budget = Budget::default();
/// let sentence = Formula::parse("exists x, y: x^2 = 2 and x > 0 and 3*y = x^2", &[""; 0])?;
/// let decision = Decision::new(&sentence, &budget)?;
/// let witness = decision.witness(&budget)?.unwrap();
/// assert!(decision.truth());
/// assert_eq!(format!("{}, {}", witness[0], witness[1]), "root(2, t: t^2 - 2), 2/3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Decision {
    truth: bool,
    /// The leading variables in the numbering of the proof.
    leading: Vec<usize>,
    /// For a true `exists`, or for the negation of a false `forall`.
    proof: Option<Proof>,
}

impl Decision {
    /// Decides a formula that has no free variable.
    ///
    /// # Errors
    /// [`CadError::Limit`] or [`CadError::UnknownVariable`].
    pub fn new(sentence: &Formula, budget: &Budget) -> Result<Self, CadError> {
        if !sentence.is_well_scoped(0) {
            return Err(CadError::UnknownVariable(0));
        }
        Ok(Self::of_sentence(sentence, budget)?)
    }

    /// As [`Self::new`], for a formula that is known to be a sentence.
    pub(crate) fn of_sentence(sentence: &Formula, budget: &Budget) -> Result<Self, Limit> {
        decide_with(sentence, &SENTENCE_EFFORTS, budget)
    }

    /// Whether the sentence is true.
    pub fn truth(&self) -> bool {
        self.truth
    }

    /// Values for the like quantifiers with which the sentence begins, the outermost first: a witness
    /// of a true `exists`, or a counterexample to a false `forall`. Otherwise `None`.
    ///
    /// # Errors
    /// If the budget runs out. The exact values take more work than the truth did.
    pub fn witness(&self, budget: &Budget) -> Result<Option<Vec<AlgebraicNumber>>, Limit> {
        let Some(proof) = self.proof.as_ref().filter(|_| !self.leading.is_empty()) else {
            return Ok(None);
        };
        let mut model = Model { values: BTreeMap::new(), budget };
        model.follow(proof)?;
        self.leading.iter().map(|&variable| model.value(variable)).collect::<Result<_, _>>().map(Some)
    }
}

pub(super) fn decide_with(
    sentence: &Formula,
    efforts: &[Effort],
    budget: &Budget,
) -> Result<Decision, Limit> {
    let is_dual = matches!(sentence, Formula::Quantified(Quantifier::ForAll, ..));
    let sentence = dual_if(is_dual, sentence.clone());
    let (numbered, numbers) = canonically_numbered(&sentence, 0);
    let leading = numbers[..leading_block(&sentence, Quantifier::Exists).0.len()].to_vec();
    let (mut plans, mut solver) = (Vec::new(), Solver { open: FxHashMap::default(), round: 0, budget });
    loop {
        for (place, &effort) in efforts.iter().enumerate() {
            if place == plans.len() {
                plans.push(Preparer::new(numbers.len(), effort, budget).plan(&numbered)?);
            }
            if let Some(proof) = solver.prove(&plans[place])? {
                return Ok(Decision { truth: proof.is_some() != is_dual, leading, proof });
            }
        }
        solver.round += 1;
    }
}

/// What is known of one sentence that a plan leaves open.
enum Progress<'a> {
    /// With the number of rounds that it has had.
    Searching(Turns<'a>, u32),
    Decided(Option<Witness>),
}

struct Solver<'a> {
    open: FxHashMap<Formula, Progress<'a>>,
    round: u32,
    budget: &'a Budget,
}

impl Solver<'_> {
    /// `None` if this round does not tell; otherwise a proof, if the plan's sentence is true.
    fn prove(&mut self, plan: &Plan) -> Result<Option<Option<Proof>>, Limit> {
        let (parts, decisive) = match plan {
            Plan::Open { variables, matrix } => {
                let found = self.search(Formula::bound(Quantifier::Exists, variables, matrix.clone()))?;
                return Ok(found.map(|witness| witness.map(Proof::Found)));
            }
            Plan::Solved { variable, matrix, rest } => {
                let solved = |rest| Proof::Solved {
                    variable: *variable,
                    matrix: matrix.clone(),
                    rest: Box::new(rest),
                };
                return Ok(self.prove(rest)?.map(|proof| proof.map(solved)));
            }
            Plan::Any(parts) => (parts, true),
            Plan::All(parts) => (parts, false),
        };
        let (mut proofs, mut is_settled) = (Vec::new(), true);
        for part in parts {
            match self.prove(part)? {
                Some(proof) if proof.is_some() == decisive => return Ok(Some(proof)),
                Some(proof) => proofs.extend(proof),
                None => is_settled = false,
            }
        }
        Ok(is_settled.then(|| (!decisive).then_some(Proof::All(proofs))))
    }

    fn search(&mut self, sentence: Formula) -> Result<Option<Option<Witness>>, Limit> {
        let start = |sentence: &Formula| {
            Progress::Searching(Turns::new(sentence.clone(), Vec::new(), self.budget), 0)
        };
        let progress = self.open.entry(sentence).or_insert_with_key(start);
        if let Progress::Searching(turns, rounds) = progress
            && *rounds <= self.round
        {
            *rounds = self.round + 1;
            if let Some(found) =
                turns.take(self.round, |search, turn| search.decide(&Point::default(), turn))?
            {
                *progress = Progress::Decided(found);
            }
        }
        Ok(match progress {
            Progress::Decided(found) => Some(found.clone()),
            Progress::Searching(..) => None,
        })
    }
}

/// Values of variables, found from the end of a proof back to its start.
struct Model<'a> {
    values: BTreeMap<usize, AlgebraicNumber>,
    budget: &'a Budget,
}

impl Model<'_> {
    /// A variable on which nothing has depended so far is 0 from now on.
    fn value(&mut self, variable: usize) -> Result<AlgebraicNumber, Limit> {
        if !self.values.contains_key(&variable) {
            self.values.insert(variable, AlgebraicNumber::zero(self.budget)?);
        }
        Ok(self.values[&variable].clone())
    }

    fn follow(&mut self, proof: &Proof) -> Result<(), Limit> {
        match proof {
            Proof::Found(witness) => {
                for (variable, point) in witness {
                    self.values.insert(*variable, AlgebraicNumber::last_of(point, self.budget)?);
                }
            }
            Proof::All(parts) => parts.iter().try_for_each(|part| self.follow(part))?,
            Proof::Solved { variable, matrix, rest } => {
                self.follow(rest)?;
                self.values.remove(variable);
                self.solve(*variable, matrix)?;
            }
        }
        Ok(())
    }

    /// Finds a value at which the matrix holds. Conjuncts without the variable hold already.
    fn solve(&mut self, variable: usize, matrix: &Formula) -> Result<(), Limit> {
        let own = conjuncts(matrix).iter().filter(|part| variables_of(part).contains(&variable));
        let formula = Formula::bound(Quantifier::Exists, &[variable], Formula::all(own.cloned()));
        let free: Vec<usize> = free_variables_of(&formula).into_iter().collect();
        let mut point = Point::default();
        for &other in &free {
            point = self.value(other)?.appended_to(&point, self.budget)?;
        }
        let mut turns = Turns::new(formula, free, self.budget);
        for round in 0.. {
            if let Some(found) = turns.take(round, |search, turn| search.decide(&point, turn))? {
                let mut witness = found.expect("each rule keeps a formula satisfiable");
                witness.retain(|(label, _)| *label == variable);
                return self.follow(&Proof::Found(witness));
            }
        }
        Ok(())
    }
}
