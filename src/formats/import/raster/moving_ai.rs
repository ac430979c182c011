//! The grid maps of the Moving AI Lab's pathfinding benchmarks.

use super::frame::Frame;
use super::outline::Grid;
use crate::formats::import::imported::Surroundings;
use crate::input::{Fault, Parsed, Span, counted, quoted};
use crate::number::Rational;

pub(in crate::formats::import) fn is_moving_ai(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("type"))
        && text.lines().any(|line| line.trim().eq_ignore_ascii_case("map"))
}

pub(in crate::formats::import) fn read_moving_ai(text: &str) -> Parsed<Surroundings> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let [width, height] = size(text, lines.by_ref().take_while(|line| !line.eq_ignore_ascii_case("map")))?;
    let mut rows = Vec::new();
    for line in lines {
        if rows.len() == height {
            return Err(Fault::new(
                format!("the map has more rows than its height of {height}"),
                Span::of(line, text),
            ));
        }
        if let Some((at, terrain)) = line.match_indices(|c| !".GS@OTW".contains(c)).next() {
            return Err(Fault::new(
                format!("unknown terrain {}", quoted(terrain)),
                Span::of(&line[at..], text),
            )
            .help("`.`, `G` and `S` are free, and `@`, `O`, `T` and `W` are blocked"));
        }
        if line.len() != width {
            let message = format!("this row has {}, but the width is {width}", counted(line.len(), "cell"));
            return Err(Fault::new(message, Span::of(line, text)));
        }
        rows.push(line);
    }
    if rows.len() < height {
        return Err(Fault::of_whole(format!(
            "the map has {}, but its height is {height}",
            counted(rows.len(), "row")
        )));
    }
    // The benchmarks' queries count y from the first row, which is therefore the lowest.
    let blocked = rows.iter().rev().flat_map(|row| row.bytes()).map(|cell| !b".GS".contains(&cell)).collect();
    let grid = Grid::from_top_down(width, height, blocked).cropped();
    let grid = grid.ok_or_else(|| Fault::of_whole("the map has no free cell"))?;
    let notes = vec![
        format!(
            "A Moving AI map of {width} by {height} cells. Trees and water are obstacles, and swamp is free."
        ),
        "The cell in column x and row y, both from 0, has its centre at (x + 0.5, y + 0.5).".into(),
    ];
    Frame::new([0.into(), 0.into()], 1.into(), &Rational::zero()).surroundings(&grid, notes)
}

/// The width and the height in the lines of the header.
fn size<'a>(text: &str, header: impl Iterator<Item = &'a str>) -> Parsed<[usize; 2]> {
    let mut size = [None; 2];
    for line in header {
        let lower = line.to_lowercase();
        match lower.split_whitespace().collect::<Vec<_>>()[..] {
            ["type", "octile" | "octile_unicost" | "tile"] => {}
            ["width", value] if size[0].is_none() && value.parse::<usize>().is_ok() => {
                size[0] = value.parse().ok()
            }
            ["height", value] if size[1].is_none() && value.parse::<usize>().is_ok() => {
                size[1] = value.parse().ok()
            }
            _ => {
                return Err(
                    Fault::new("this line does not belong in the header", Span::of(line, text)).help(HEADER)
                );
            }
        }
    }
    let [Some(width), Some(height)] = size else {
        return Err(Fault::of_whole("the header lacks the width or the height").help(HEADER));
    };
    Ok([width, height])
}

const HEADER: &str = "a Moving AI map begins with the lines `type octile`, `height 3`, `width 5` and `map`";
