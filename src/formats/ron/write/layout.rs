//! Breaking one line of RON into many. `ron`'s own layout gives each vertex of a map a line.

/// A list longer than this is broken into lines.
const WIDTH: usize = 80;

/// What precedes a bracket whose items always get a line each.
const BLOCKS: [&str; 5] = ["Scene", "robot: Urdf", "obstacles: ", "queries: ", "PolygonWithHoles"];

pub(super) fn broken_into_lines(line: &str) -> String {
    item(&mut line.chars()).0
}

/// Lays out the next item. Also gives the comma or the bracket that ends it.
fn item(chars: &mut impl Iterator<Item = char>) -> (String, Option<char>) {
    let mut text = String::new();
    loop {
        match chars.next() {
            end @ (None | Some(',' | ')' | ']')) => return (text, end),
            Some(' ') if text.is_empty() => {}
            Some('"') => copy_string(chars, &mut text),
            Some(open @ ('(' | '[')) => {
                let inside = arranged(&text, open, items(chars));
                text.push(open);
                text += &inside;
                text.push(if open == '(' { ')' } else { ']' });
            }
            Some(other) => text.push(other),
        }
    }
}

/// Lays out each item up to the closing bracket.
fn items(chars: &mut impl Iterator<Item = char>) -> Vec<String> {
    let mut items = Vec::new();
    loop {
        let (text, end) = item(chars);
        items.push(text);
        if end != Some(',') {
            return items;
        }
    }
}

/// Copies a string whose opening quote has been taken. An apostrophe loses its needless escape.
fn copy_string(chars: &mut impl Iterator<Item = char>, text: &mut String) {
    text.push('"');
    while let Some(c) = chars.next().filter(|&c| c != '"') {
        let escaped = if c == '\\' { chars.next() } else { None };
        if escaped != Some('\'') {
            text.push(c);
        }
        text.extend(escaped);
    }
    text.push('"');
}

/// What goes between the bracket `open`, which follows `head`, and its partner.
fn arranged(head: &str, open: char, items: Vec<String>) -> String {
    let is_point = |item: &String| item.starts_with('(') && !item.contains(':');
    if BLOCKS.contains(&head) {
        block(&items)
    } else if open == '[' && items.iter().all(is_point) {
        filled(items)
    } else if open == '[' && items.iter().map(|item| item.len() + 2).sum::<usize>() > WIDTH {
        block(&items)
    } else {
        items.join(", ")
    }
}

/// As many items to a line as fit.
fn filled(items: Vec<String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < WIDTH => line.extend([", ", &item]),
            _ => lines.push(item),
        }
    }
    if lines.len() == 1 { lines.remove(0) } else { block(&lines) }
}

/// Indented items, each on its own line.
fn block(items: &[String]) -> String {
    let mut text = String::from("\n");
    for item in items {
        text.extend([&textwrap::indent(item, "    "), ",\n"]);
    }
    text
}
