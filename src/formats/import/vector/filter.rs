//! Choosing features by their properties.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::{Fault, Parsed, listed, quoted, suggestion};
use crate::number::Rational;

/// Properties that tell the storeys of a building apart.
const STOREY_KEYS: [&str; 6] = ["level", "level_id", "floor", "floor_id", "storey", "tags.level"];
/// How many keys, and values of each, are kept for messages.
const REMEMBERED_KEYS: usize = 40;
const REMEMBERED_VALUES: usize = 8;

pub(super) struct Filter<'a> {
    conditions: &'a [(String, String)],
    seen: BTreeMap<String, BTreeSet<String>>,
    features: usize,
    kept: usize,
}

impl<'a> Filter<'a> {
    pub fn new(conditions: &'a [(String, String)]) -> Self {
        Self { conditions, seen: BTreeMap::new(), features: 0, kept: 0 }
    }

    /// Whether to keep a feature with these keys and values. A key may have several values.
    pub fn keeps(&mut self, properties: &[(String, &str)]) -> bool {
        for (key, value) in properties.iter().filter(|(_, value)| !value.is_empty()) {
            let matters = is_storey(key) || self.conditions.iter().any(|(wanted, _)| wanted == key);
            if matters || self.seen.len() < REMEMBERED_KEYS {
                let values = self.seen.entry(key.clone()).or_default();
                if matters && values.len() < REMEMBERED_VALUES {
                    values.insert((*value).into());
                }
            }
        }
        let is_met = |(key, wanted): &(String, String)| {
            properties.iter().any(|(written, value)| written == key && has_value(value, wanted))
        };
        let holds = |key: &String| self.conditions.iter().filter(|(other, _)| other == key).any(is_met);
        let is_kept = self.conditions.iter().all(|(key, _)| holds(key));
        self.features += 1;
        self.kept += usize::from(is_kept);
        is_kept
    }

    /// A note on what was kept, if there are conditions.
    pub fn finish(self, doubts: &mut Vec<Fault>) -> Parsed<Option<String>> {
        if self.conditions.is_empty() {
            if let Some((key, values)) = self.seen.iter().find(|(_, values)| values.len() > 1) {
                let values: Vec<_> = values.iter().collect();
                let message = format!(
                    "features of several storeys are laid over each other: {} is {}",
                    quoted(key),
                    listed(&values)
                );
                doubts.push(Fault::of_whole(message).help(format!(
                    "choose one, as with --where {}",
                    quoted(&format!("{key}={}", values[0]))
                )));
            }
            return Ok(None);
        }
        let conditions: Vec<_> =
            self.conditions.iter().map(|(key, value)| format!("{key}={value}")).collect();
        if self.kept > 0 {
            return Ok(Some(format!(
                "{} of {} features are kept, by {}.",
                self.kept,
                self.features,
                listed(&conditions)
            )));
        }
        let keys: Vec<_> = self.seen.keys().collect();
        let (first, _) = self
            .conditions
            .iter()
            .min_by_key(|(key, _)| self.seen.contains_key(key))
            .unwrap_or(&self.conditions[0]);
        let help = match self.seen.get(first) {
            Some(values) => {
                format!("{} has values such as {}", quoted(first), listed(&Vec::from_iter(values)))
            }
            None if keys.is_empty() => "the file has no properties".into(),
            None => suggestion(first, "properties", &keys),
        };
        Err(Fault::of_whole(format!("no feature has {}", listed(&conditions))).help(help))
    }
}

/// Each value holds a copy of its key, so a very long key is cut short.
pub(super) fn short_key(key: &str) -> &str {
    &key[..key.floor_char_boundary(256)]
}

fn is_storey(key: &str) -> bool {
    STOREY_KEYS.iter().any(|storey| key.eq_ignore_ascii_case(storey))
}

/// `1.0` is `1`, and `0;1` is both `0` and `1`, as OpenStreetMap writes the levels of a staircase.
fn has_value(written: &str, wanted: &str) -> bool {
    let number = |text: &str| text.parse::<f64>().ok().and_then(|_| text.parse::<Rational>().ok());
    let is_wanted =
        |part: &str| part == wanted || number(part).is_some_and(|part| Some(part) == number(wanted));
    written == wanted || written.split(';').map(str::trim).any(is_wanted)
}
