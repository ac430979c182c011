//! Sentences and quantifier elimination, against QEPCAD B and z3. Every formula is in prenex form.

use pianomover::{Formula, Poly, Quantifier, Relation};

use crate::process::{Bench, require};
use crate::qepcad;
use crate::race::{Ratios, Runner, Work, is_installed};
use crate::table::{header, row};

/// A name, the free variables, and the formula.
type Problem = (&'static str, &'static [&'static str], String);

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

fn sentences() -> Vec<Problem> {
    let block = |count| joined(count, ", ", |i| format!("x{i}"));
    let squares = |count| joined(count, " + ", |i| format!("x{i}^2"));
    let apart = |i: usize| {
        joined(i + 1, " and ", |j| {
            format!("(x{} - x{})^2 + (x{} - x{})^2 >= 1", 2 * i + 2, 2 * j, 2 * i + 3, 2 * j + 1)
        })
    };
    let on_circle = joined(4, " and ", |i| format!("x{}^2 + x{}^2 = 1", 2 * i, 2 * i + 1));
    let step = |i: usize| {
        format!("(x{1} >= 0 and x{2} = x{1} - x{0} or x{1} < 0 and x{2} = -x{1} - x{0})", i, i + 1, i + 2)
    };
    let sentences = [
        ("a corner of the 14-cube", format!("exists {}: {} and {} > 13", block(14), joined(14, " and ", |i| format!("0 <= x{i} <= 1")), squares(14))),
        ("Hong's ball and product, 8 variables", format!("exists {}: {} < 1 and {} > 1", block(8), squares(8), joined(8, "*", |i| format!("x{i}")))),
        ("four discs kiss a fifth", format!("exists {}: {on_circle} and {}", block(8), joined(3, " and ", apart))),
        ("a recurrence has period 9", format!("forall {}: {} ==> x0 = x9 and x1 = x10", block(11), joined(9, " and ", step))),
        ("Motzkin's polynomial", "forall x, y: x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2".into()),
        ("Schur's inequality", "forall x, y, z: x >= 0 and y >= 0 and z >= 0 ==> x*(x - y)*(x - z) + y*(y - x)*(y - z) + z*(z - x)*(z - y) >= 0".into()),
        ("Cauchy and Schwarz in space", "forall a, b, c, x, y, z: (a*x + b*y + c*z)^2 <= (a^2 + b^2 + c^2)*(x^2 + y^2 + z^2)".into()),
        ("the square is continuous", "forall x, e: exists d: forall y: e > 0 ==> d > 0 and ((x - y)^2 < d^2 ==> (x^2 - y^2)^2 < e^2)".into()),
        ("Joukowsky's map is injective", "forall a, b, c, d: a*(c^2 + d^2)*(a^2 + b^2 + 1) = c*(a^2 + b^2)*(c^2 + d^2 + 1) and b*(c^2 + d^2)*(a^2 + b^2 - 1) = d*(a^2 + b^2)*(c^2 + d^2 - 1) and b*d > 0 and c^2 + d^2 > 1 ==> a = c and b = d".into()),
    ];
    sentences.map(|(name, text)| (name, &[][..], text)).into()
}

fn eliminations() -> Vec<Problem> {
    let problems: [(_, &[&str], _); 7] = [
        ("a positive quartic", &["p", "q", "r"], "forall x: x^4 + p*x^2 + q*x + r >= 0"),
        ("a cubic with a positive root", &["a", "b", "c"], "exists x: x > 0 and x^3 + a*x^2 + b*x + c = 0"),
        (
            "an ellipse in a circle",
            &["a", "b", "c"],
            "forall x, y: a > 0 and b > 0 and (b^2*(x - c)^2 + a^2*y^2 = a^2*b^2 ==> x^2 + y^2 <= 1)",
        ),
        (
            "best line under a cubic",
            &["m"],
            "exists a, b: forall x: -1 <= x <= 1 ==> -m <= x^3 + a*x + b <= m",
        ),
        (
            "midpoints between two circles",
            &["x", "y"],
            "exists a, b, c, d: a^2 + b^2 = 1 and (c - 10)^2 + d^2 = 9 and 2*x = a + c and 2*y = b + d",
        ),
        (
            "a triangle's sides, by coordinates",
            &["m"],
            "exists x, y, a, b: y > 0 and a > 0 and b > 0 and a^2 = x^2 + y^2 and b^2 = (x - 1)^2 + y^2 and (a + b)*(a + 1)*(b + 1) = m*a*b",
        ),
        (
            "a ladder that cuts a corner",
            &["x", "y", "w", "z"],
            "exists t: (x - w)^2 + (y - z)^2 = 9 and 0 < t < 1 and x + t*(w - x) < -1 and y + t*(z - y) > 1",
        ),
    ];
    problems.map(|(name, free, text)| (name, free, text.into())).into()
}

pub fn compare(bench: &Bench) -> Result<(), String> {
    require(&[("qepcad", is_installed("qepcad")), ("z3", is_installed("z3"))])?;
    let (ours, qepcad) = (Runner::ours(bench), qepcad::runner(bench));
    let z3 = Runner::new(
        bench,
        &["z3", "-in"],
        &[],
        &script(&Formula::parse("exists x: x^2 > 1", &[""; 0]).unwrap()),
    );
    // A trial leaves out the problems on which some program runs to the time limit.
    let some = |problems: Vec<Problem>, quick: usize| {
        problems.into_iter().enumerate().filter(move |(place, _)| !bench.is_trial || *place == quick)
    };

    header(&["Sentence", "pianomover", "z3", "Ratio", "QEPCAD", "Ratio"]);
    let (mut z3_ratios, mut qepcad_ratios) = (Ratios::default(), Ratios::default());
    for (_, (name, free, text)) in some(sentences(), 4) {
        let formula = Formula::parse(&text, free).unwrap();
        let (work, printed) = ours.run(&["--formula", &text], "");
        let (by_z3, z3_said) = z3.run(&[], &script(&formula));
        let (by_qepcad, qepcad_said) = eliminate(&qepcad, &formula, 0);
        let by_z3 = Work(by_z3.0.filter(|_| z3_said.trim().ends_with("sat")));
        let is_negated = matches!(formula, Formula::Quantified(Quantifier::ForAll, ..));
        let truths = [
            (work, printed.starts_with("true")),
            (by_z3, z3_said.starts_with("sat") != is_negated),
            (by_qepcad, qepcad_said.contains("TRUE")),
        ];
        let truths = Vec::from_iter(truths.into_iter().filter_map(|(work, truth)| work.0.map(|_| truth)));
        assert!(truths.windows(2).all(|two| two[0] == two[1]), "the answers differ on {name}");
        row(&[
            &name,
            &work,
            &by_z3,
            &z3_ratios.add(by_z3, work),
            &by_qepcad,
            &qepcad_ratios.add(by_qepcad, work),
        ]);
    }
    row(&[&"**Median**", &"", &"", &z3_ratios.median(), &"", &qepcad_ratios.median()]);

    println!();
    header(&["Elimination", "pianomover", "QEPCAD", "Ratio"]);
    let mut ratios = Ratios::default();
    for (_, (name, free, text)) in some(eliminations(), 0) {
        let (work, _) = ours.run(&["--vars", &free.join(","), "--formula", &text, "--formula-only"], "");
        let (theirs, _) = eliminate(&qepcad, &Formula::parse(&text, free).unwrap(), free.len());
        row(&[&name, &work, &theirs, &ratios.add(theirs, work)]);
    }
    row(&[&"**Median**", &"", &"", &ratios.median()]);
    println!(
        "\nStart-up: pianomover {}, z3 {}, QEPCAD {}.",
        ours.start_up(),
        z3.start_up(),
        qepcad.start_up()
    );
    Ok(())
}

/// QEPCAD's work and its formula. An answer with a warning that it may be wrong does not count.
fn eliminate(qepcad: &Runner, formula: &Formula, free: usize) -> (Work, String) {
    let (mut matrix, mut prefix, mut count) = (formula, String::new(), free);
    while let Formula::Quantified(quantifier, variable, scope) = matrix {
        prefix += &format!("({} v{variable})", if *quantifier == Quantifier::Exists { 'E' } else { 'A' });
        (matrix, count) = (scope, count + 1);
    }
    let names = Vec::from_iter((0..count).map(|variable| format!("v{variable}")));
    let spellings = [("*", " "), ("(", "["), (")", "]"), (" and ", " /\\ "), (" or ", " \\/ "), ("!=", "/=")];
    let text =
        spellings.iter().fold(matrix.to_text(&names), |text, (ours, theirs)| text.replace(ours, theirs));
    let (work, said) =
        qepcad.run(&[], &format!("[]\n({})\n{free}\n{prefix}[{text}].\nfinish\n", names.join(",")));
    let answer =
        said.split_once("An equivalent quantifier-free formula:").filter(|_| qepcad::is_sound(&said));
    (Work(answer.and(work.0)), answer.map_or("", |(_, answer)| answer).into())
}

/// The sentence for z3, or its negation if it begins with `forall`. The leading variables are constants.
fn script(sentence: &Formula) -> String {
    let is_negated = matches!(sentence, Formula::Quantified(Quantifier::ForAll, ..));
    let (mut rest, mut text) =
        (if is_negated { sentence.negated() } else { sentence.clone() }, String::new());
    while let Formula::Quantified(Quantifier::Exists, variable, scope) = rest {
        text += &format!("(declare-const v{variable} Real)");
        rest = *scope;
    }
    let term = term(&rest);
    let logic = if term.contains("forall") { "NRA" } else { "QF_NRA" };
    format!("(set-logic {logic}){text}(assert {term})(check-sat)")
}

fn term(formula: &Formula) -> String {
    let parts = |parts: &[Formula]| Vec::from_iter(parts.iter().map(term)).join(" ");
    match formula {
        Formula::Atom(poly, Relation::NotEqual) => format!("(distinct {} 0)", sum(poly)),
        Formula::Atom(poly, relation) => format!("({relation} {} 0)", sum(poly)),
        Formula::And(own) => format!("(and {})", parts(own)),
        Formula::Or(own) => format!("(or {})", parts(own)),
        Formula::Quantified(quantifier, variable, scope) => {
            let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
            format!("({word} ((v{variable} Real)) {})", term(scope))
        }
    }
}

fn sum(poly: &Poly) -> String {
    let mut text = String::from("(+ 0");
    poly.for_each_term(|exponents, coefficient| {
        let powers =
            exponents.iter().enumerate().map(|(variable, &power)| format!(" v{variable}").repeat(power));
        text += &format!(" (* 1 {coefficient}{})", String::from_iter(powers));
    });
    text + ")"
}
