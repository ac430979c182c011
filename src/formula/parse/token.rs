//! The words and symbols of formulas.

use crate::formula::tree::Quantifier;
use crate::input::{Fault, Parsed, Span};
use crate::number::{Relation, decimal_comma, decimal_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    Colon,
    Comma,
    Compare(Relation),
    And,
    Or,
    Not,
    Implies,
    Equivalent,
    Truth(bool),
    Quantifier(Quantifier),
    End,
}

/// The token that a word stands for.
pub(super) fn keyword(word: &str) -> Token {
    match word {
        "and" => Token::And,
        "or" => Token::Or,
        "not" => Token::Not,
        "true" => Token::Truth(true),
        "false" => Token::Truth(false),
        "exists" => Token::Quantifier(Quantifier::Exists),
        "forall" => Token::Quantifier(Quantifier::ForAll),
        _ => Token::Name,
    }
}

/// The length of the word that `text` begins with; 0 if there is none.
pub(super) fn name_length(text: &str) -> usize {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return 0;
    }
    text.find(|c: char| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_')).unwrap_or(text.len())
}

/// The first token at or after `offset`.
pub(super) fn next_token(text: &str, offset: usize) -> Parsed<(Token, Span)> {
    let rest = text[offset..].trim_start();
    let start = text.len() - rest.len();
    let span = |length| Span::new(start, start + length);
    let mut chars = rest.chars();
    let Some(first) = chars.next() else { return Ok((Token::End, Span::new(offset, offset))) };
    if let length @ 1.. = decimal_length(rest) {
        if let [b',', b'0'..=b'9', ..] = rest.as_bytes()[length..] {
            return Err(decimal_comma(span(length + 1 + decimal_length(&rest[length + 1..]))));
        }
        return Ok((Token::Number, span(length)));
    }
    if let length @ 1.. = name_length(rest) {
        return Ok((keyword(&rest[..length]), span(length)));
    }
    if let Some((arrow, token)) = [("==>", Token::Implies), ("<==>", Token::Equivalent)]
        .into_iter()
        .find(|(arrow, _)| rest.starts_with(arrow))
    {
        return Ok((token, span(arrow.len())));
    }
    if let Some(arrow) = ["<=>", "<->"].into_iter().find(|arrow| rest.starts_with(arrow)) {
        return Err(Fault::new(format!("`{arrow}` is not an operator"), span(3))
            .help("for \"if and only if\", write `<==>`"));
    }
    let second = chars.next().unwrap_or(' ');
    if let Some(token) = pair(first, second) {
        return Ok((token, span(2)));
    }
    if let ('=', '<' | '>') | ('<' | '-', '>') = (first, second) {
        return Err(Fault::new(format!("`{first}{second}` is not an operator"), span(2))
            .help("the comparisons are `< <= = != >= >`; for \"a implies b\", write `a ==> b`"));
    }
    let span = span(first.len_utf8());
    single(first).map(|token| (token, span)).ok_or_else(|| stray(first, span))
}

fn pair(first: char, second: char) -> Option<Token> {
    Some(match (first, second) {
        ('*', '*') => Token::Power,
        ('&', '&') => Token::And,
        ('|', '|') => Token::Or,
        ('<', '=') => Token::Compare(Relation::LessOrEqual),
        ('>', '=') => Token::Compare(Relation::GreaterOrEqual),
        ('=', '=') => Token::Compare(Relation::Equal),
        ('!', '=') => Token::Compare(Relation::NotEqual),
        _ => return None,
    })
}

fn single(symbol: char) -> Option<Token> {
    Some(match symbol {
        '+' => Token::Plus,
        '-' | '−' => Token::Minus,
        '*' | '×' | '·' | '⋅' => Token::Times,
        '/' => Token::Divide,
        '^' => Token::Power,
        '(' => Token::Open,
        ')' => Token::Close,
        ':' => Token::Colon,
        ',' => Token::Comma,
        '<' => Token::Compare(Relation::Less),
        '≤' => Token::Compare(Relation::LessOrEqual),
        '=' => Token::Compare(Relation::Equal),
        '≠' => Token::Compare(Relation::NotEqual),
        '≥' => Token::Compare(Relation::GreaterOrEqual),
        '>' => Token::Compare(Relation::Greater),
        '∧' => Token::And,
        '∨' => Token::Or,
        '!' | '¬' => Token::Not,
        '⇒' | '⟹' | '→' => Token::Implies,
        '⇔' | '⟺' | '↔' => Token::Equivalent,
        '∃' => Token::Quantifier(Quantifier::Exists),
        '∀' => Token::Quantifier(Quantifier::ForAll),
        _ => return None,
    })
}

fn stray(symbol: char, span: Span) -> Fault {
    let help = match symbol {
        '²' | '³' | '⁴'..='⁹' => "write a power with `^`, as in `x^2`",
        '[' | ']' | '{' | '}' => "group with round brackets",
        '&' => "write `and` or `&&`",
        '|' => "write `or` or `||`; for an absolute value, compare squares",
        '–' | '—' => "write a minus as `-`",
        _ => "formulas use numbers, variables, `+ - * / ^`, comparisons, `and`, `or`, `not` and brackets",
    };
    Fault::new(format!("`{}` has no meaning in a formula", symbol.escape_debug()), span).help(help)
}
