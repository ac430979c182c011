//! From a script's commands to the questions that it asks.

use std::rc::Rc;

use super::sexpr::{Kind, Reader, Sexpr};
use super::term::{Checkpoint, Definition, Function, Sort, Terms};
use super::value::UNKNOWN;
use crate::formula::{Formula, Quantifier, numbered_by_depth};
use crate::input::limits::VALUES;
use crate::input::{Fault, Parsed, Span, quoted};

/// The commands, each with how it is written.
const USAGE: [(&str, &str); 17] = [
    ("assert", "(assert term)"),
    ("check-sat", "(check-sat)"),
    ("check-sat-assuming", "(check-sat-assuming (term ...))"),
    ("declare-const", "(declare-const name sort)"),
    ("declare-fun", "(declare-fun name () sort)"),
    ("define-const", "(define-const name sort term)"),
    ("define-fun", "(define-fun name ((name sort) ...) sort term)"),
    ("echo", "(echo \"text\")"),
    ("exit", "(exit)"),
    ("get-model", "(get-model)"),
    ("get-value", "(get-value (name ...))"),
    ("pop", "(pop count)"),
    ("push", "(push count)"),
    ("reset", "(reset)"),
    ("set-info", "(set-info :keyword value)"),
    ("set-logic", "(set-logic name)"),
    ("set-option", "(set-option :keyword value)"),
];

/// A declared constant, and its place among the leading variables of the last check.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub name: String,
    pub sort: Sort,
    pub variable: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Question {
    /// Sentences that begin with `exists` for each constant. The assertions are satisfiable if
    /// `sufficient` is true, and only if `necessary` is. They differ only where a value is not known.
    Check {
        sufficient: Formula,
        necessary: Option<Formula>,
    },
    Model(Vec<Constant>),
    Values(Vec<Constant>),
    Echo(String),
}

pub(super) fn questions(text: &str) -> Parsed<Vec<Question>> {
    let mut reader = Reader::new(text);
    let mut script = Script {
        text,
        terms: Terms::new(text),
        assertions: Vec::new(),
        levels: Vec::new(),
        questions: Vec::new(),
        checks: 0,
        is_checked: false,
    };
    while let Some(command) = reader.next_expression()? {
        if !script.read(command)? {
            break;
        }
    }
    if script.checks == 0 {
        let end = text.trim_end().len();
        return Err(Fault::new("the script asks nothing", Span::new(end, end)).help("add `(check-sat)`"));
    }
    Ok(script.questions)
}

struct Script<'a> {
    text: &'a str,
    terms: Terms<'a>,
    assertions: Vec<Formula>,
    /// For each `push`, how many assertions and names there were.
    levels: Vec<(usize, Checkpoint)>,
    questions: Vec<Question>,
    checks: usize,
    /// Whether nothing has changed since a check, so that its model may be asked for.
    is_checked: bool,
}

impl<'a> Script<'a> {
    /// False for `exit`.
    fn read(&mut self, command: Sexpr<'a>) -> Parsed<bool> {
        let at = command.span;
        let mut items = match command.kind {
            Kind::List(items) if !items.is_empty() => items,
            _ => return Err(command.expected("a command in brackets, such as `(check-sat)`")),
        };
        let name = items[0].symbol("the name of a command")?;
        let keeps_model = ["check-", "get-", "set-", "echo"].iter().any(|start| name.starts_with(start));
        self.is_checked &= keeps_model;
        match (name, &items[1..]) {
            ("exit", []) => return Ok(false),
            ("set-option", [option, value])
                if matches!(
                    (&option.kind, &value.kind),
                    (Kind::Symbol(":global-declarations"), Kind::Symbol("true"))
                ) =>
            {
                return Err(Fault::new("`:global-declarations` is not supported", option.span)
                    .help("declare before `push`"));
            }
            ("set-logic", [_]) | ("set-info" | "set-option", [_, ..]) => {}
            ("declare-const", [name, sort]) => self.terms.declare(name, Sort::read(sort, self.text)?)?,
            ("declare-fun", [name, parameters, sort]) => {
                if !parameters.list("`()`")?.is_empty() {
                    return Err(Fault::new("an uninterpreted function is not supported", parameters.span)
                        .help("define it with `define-fun`"));
                }
                self.terms.declare(name, Sort::read(sort, self.text)?)?;
            }
            ("define-const", [name, sort, term]) => self.define_value(name, sort, term)?,
            ("define-fun", [_, _, _, _]) => {
                let body = items.remove(4);
                self.define_function(&items[1], &items[2], &items[3], body)?;
            }
            ("assert", [term]) => self.assertions.push(self.terms.formula(term)?),
            ("check-sat", []) => self.check(&[], at)?,
            ("check-sat-assuming", [terms]) => self.check(terms.list("a list of terms")?, at)?,
            ("get-model", []) => {
                let constants = (0..self.terms.constants().len()).map(|variable| self.constant(variable));
                self.ask_of_model(Question::Model(constants.collect()), at)?;
            }
            ("get-value", [names]) => {
                let constants = names.list("a list of names")?.iter().map(|name| self.constant_named(name));
                self.ask_of_model(Question::Values(constants.collect::<Parsed<_>>()?), at)?;
            }
            ("echo", [Sexpr { kind: Kind::Text, span }]) => {
                self.questions.push(Question::Echo(span.text(self.text).into()))
            }
            ("push", count @ ([] | [_])) => {
                let count = self.count(count, VALUES - self.levels.len())?;
                self.terms.arithmetic(at).allowance.spend(count as u64, at)?;
                self.levels
                    .resize(self.levels.len() + count, (self.assertions.len(), self.terms.checkpoint()));
            }
            ("pop", [] | [_]) if self.levels.is_empty() && self.count(&items[1..], VALUES)? > 0 => {
                return Err(Fault::new("there is no `push` for this `pop`", at));
            }
            ("pop", count @ ([] | [_])) => {
                self.pop_to(self.levels.len() - self.count(count, self.levels.len())?)
            }
            ("reset", []) => {
                self.levels = vec![(0, Checkpoint::default())];
                self.pop_to(0);
            }
            _ => return Err(misused(name, items[0].span)),
        }
        Ok(true)
    }

    fn define_value(&mut self, name: &Sexpr<'a>, sort: &Sexpr<'a>, term: &Sexpr<'a>) -> Parsed<()> {
        let value = self.terms.of_sort(term, Sort::read(sort, self.text)?)?;
        self.terms.define(name, Definition::Value(value))
    }

    fn define_function(
        &mut self,
        name: &Sexpr<'a>,
        parameters: &Sexpr<'a>,
        sort: &Sexpr<'a>,
        body: Sexpr<'a>,
    ) -> Parsed<()> {
        let pairs = parameters.bindings("`(name sort)`")?.into_iter();
        let parameters: Vec<_> =
            pairs.map(|(name, sort)| Ok((name, Sort::read(sort, self.text)?))).collect::<Parsed<_>>()?;
        if parameters.is_empty() {
            return self.define_value(name, sort, &body);
        }
        let function =
            Function { parameters, sort: Sort::read(sort, self.text)?, body, scope: self.terms.checkpoint() };
        self.terms.define(name, Definition::Function(Rc::new(function)))
    }

    /// The operand of `push` or `pop`, which is 1 if it is left out.
    fn count(&self, operand: &[Sexpr], most: usize) -> Parsed<usize> {
        let [count] = operand else {
            return Ok(1);
        };
        let value = count.span.text(self.text).parse().ok().filter(|&value| value <= most);
        value.ok_or_else(|| count.expected(&format!("a number of levels from 0 to {most}")))
    }

    fn pop_to(&mut self, levels: usize) {
        if let Some((assertions, checkpoint)) = self.levels.drain(levels..).next() {
            self.assertions.truncate(assertions);
            self.terms.restore(checkpoint);
        }
    }

    fn check(&mut self, assumptions: &[Sexpr<'a>], at: Span) -> Parsed<()> {
        let mut parts =
            assumptions.iter().map(|term| self.terms.formula(term)).collect::<Parsed<Vec<_>>>()?;
        parts.extend(self.assertions.iter().chain(self.terms.divisions().consistency()).cloned());
        let matrix = Formula::all(parts);
        let variables: Vec<usize> =
            (0..self.terms.constants().len()).chain(self.terms.divisions().variables()).collect();
        // The length of the text accounts for one copy of the assertions.
        let copied = if self.checks > 0 { matrix.size() + variables.len() } else { 0 };
        self.terms.arithmetic(at).allowance.spend(copied as u64, at)?;
        // A formula grows with the truth of each atom, since it has no negation outside them.
        let with_unknown = |truth: bool| {
            let matrix = matrix.map_atoms(&mut |poly, relation| match poly.degree(UNKNOWN) {
                0 => Formula::Atom(poly.clone(), relation),
                _ => Formula::constant(truth),
            });
            numbered_by_depth(&Formula::bound(Quantifier::Exists, &variables, matrix))
        };
        let (sufficient, necessary) = (with_unknown(false), with_unknown(true));
        self.questions
            .push(Question::Check { necessary: (necessary != sufficient).then_some(necessary), sufficient });
        self.checks += 1;
        self.is_checked = true;
        Ok(())
    }

    fn constant(&self, variable: usize) -> Constant {
        let (name, sort) = self.terms.constants()[variable];
        Constant { name: name.into(), sort, variable }
    }

    fn constant_named(&self, name: &Sexpr) -> Parsed<Constant> {
        let place = self
            .terms
            .constants()
            .iter()
            .position(|(own, _)| matches!(name.kind, Kind::Symbol(name) if name == *own));
        place.map(|variable| self.constant(variable)).ok_or_else(|| {
            Fault::new("`get-value` is supported only for declared constants", name.span)
                .help("declare a constant, and assert that it equals this term")
        })
    }

    fn ask_of_model(&mut self, question: Question, at: Span) -> Parsed<()> {
        if !self.is_checked {
            return Err(Fault::new("there is no model here", at).help("put `(check-sat)` just before this"));
        }
        if let Question::Model(constants) | Question::Values(constants) = &question {
            let size = constants.iter().map(|constant| 1 + constant.name.len() as u64 / 8).sum();
            self.terms.arithmetic(at).allowance.spend(size, at)?;
        }
        self.questions.push(question);
        Ok(())
    }
}

fn misused(name: &str, at: Span) -> Fault {
    match USAGE.iter().find(|(own, _)| *own == name) {
        Some((_, usage)) => {
            Fault::new(format!("`{name}` has the wrong operands"), at).help(format!("write `{usage}`"))
        }
        None => Fault::new(format!("the command {} is not supported", quoted(name)), at)
            .help(format!("the commands are {}", USAGE.map(|(name, _)| name).join(", "))),
    }
}
