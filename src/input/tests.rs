use fastrand::Rng;
use miette::{GraphicalReportHandler, GraphicalTheme};

use super::*;

/// The error as a terminal shows it, without colour.
pub(crate) fn rendered(error: &InputError) -> String {
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none()).with_width(400);
    handler.render_report(&mut text, error).unwrap();
    text
}

/// Checks that an error says `expected` somewhere, and can be shown safely.
#[track_caller]
pub(crate) fn assert_says<T: std::fmt::Debug>(result: Result<T, InputError>, expected: &str) {
    let shown = rendered(&result.expect_err(expected));
    assert!(shown.contains(expected), "no {expected:?} in\n{shown}");
}

/// Checks that there is one warning for each of these pieces of text, in order.
#[track_caller]
pub(crate) fn assert_warns(warnings: &[Warning], expected: &[&str]) {
    let shown: Vec<_> =
        warnings.iter().map(|warning| format!("{warning} {}", warning.help().unwrap_or_default())).collect();
    let all_match =
        shown.len() == expected.len() && shown.iter().zip(expected).all(|(shown, part)| shown.contains(part));
    assert!(all_match, "{shown:#?} are not {expected:?}");
}

/// Feeds `read` seeded corruptions of the samples. Some must be accepted, and the errors for the
/// rest must be fit for a terminal.
pub(crate) fn fuzz(samples: &[&str], rounds: usize, mut read: impl FnMut(&str) -> Result<(), InputError>) {
    const PIECES: &[&str] = &[
        "(", ")", "[", "]", "{", "}", ",", ";", ":", "\"", "\\", "/", "*", "^", "-", "−", ".", "0", "9", "e",
        "é", "#", "r", " ", "\t", "\n", "\r", "\u{1b}", "𝑥", "_", "<", "=", "!", "not ", "None", "Some(",
        "1e9999", "/*",
    ];
    let (mut rng, mut accepted) = (Rng::with_seed(8), 0);
    for _ in 0..rounds {
        let mut text = samples[rng.usize(..samples.len())].to_owned();
        for _ in 0..rng.usize(1..4) {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..12));
            match rng.u8(..10) {
                0 => text.truncate(start),
                1 | 2 => text.replace_range(start..end, ""),
                3 | 4 => text.insert_str(start, &text.clone()[start..end]),
                5 | 6 => text.replace_range(
                    start..text.ceil_char_boundary(start + 1),
                    PIECES[rng.usize(..PIECES.len())],
                ),
                _ => text.insert_str(start, PIECES[rng.usize(..PIECES.len())]),
            }
        }
        match read(&text) {
            Ok(()) => accepted += 1,
            Err(error) => {
                let shown = rendered(&error);
                assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{text:?} gave {shown:?}");
                assert!(error.position().is_none() || shown.contains(",-["), "{text:?} gave {shown}");
            }
        }
    }
    assert!(0 < accepted && accepted < rounds);
}

#[test]
fn every_encoding_gives_the_same_text() {
    let saved = "café €\r\nb\rc\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let mut files = vec![b"caf\xe9 \x80\r\nb\rc\n".to_vec()];
    for text in [saved, &format!("\u{feff}{saved}")] {
        files.extend([
            text.as_bytes().to_vec(),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ]);
    }
    for bytes in files {
        assert_eq!(decode("file", &bytes).unwrap(), "café €\nb\nc\n");
    }
    assert_says(decode("file", b"\x89PNG\r\n\x1a\n\0\0"), "not a text file");
}

#[test]
fn an_encoding_is_not_guessed_in_silence() {
    let warnings = |bytes: &[u8]| Source::new("file", bytes).unwrap().warnings;
    // Cyrillic in Windows-1251, a byte that is no UTF-8 after its mark, and half a pair in UTF-16.
    assert_warns(&warnings(b"a\r\nb \xef\xf3\xf2\xfc"), &["file:2:3: the file is not UTF-8"]);
    assert_warns(&warnings(b"\xef\xbb\xbfab\xe9"), &["file:1:3: these bytes are not valid"]);
    assert_warns(&warnings(b"a\0\0\xd8b\0"), &["file:1:2: these bytes are not valid"]);
    assert_warns(&warnings("путь \u{fffd}".as_bytes()), &[]);
}

#[test]
fn files_that_are_missing_or_too_large_are_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
    assert_says(read_file(file.path()), "limit of 64 MiB");
    assert_says(read_file(&file.path().with_extension("missing")), "cannot read");
}

#[test]
fn a_huge_line_is_clipped_round_its_labels_and_keeps_its_columns() {
    let text =
        format!("first\n{}one\u{1b}[2J{}two{}", "é".repeat(50_000), "-".repeat(50_000), "+".repeat(500));
    let place = |word| text.find(word).map(|start| Span::new(start, start + 3)).unwrap();
    let error = Fault::new("wrong", place("two")).also(place("one"), "other").in_source("a\nb", &text);
    assert_eq!(error.to_string(), "a b:2:100008: wrong");
    let shown = rendered(&error);
    assert!(
        shown.contains("[a b:2:100008]") && shown.contains("éone\u{fffd}[2J-") && shown.contains("-two+")
    );
    assert!(shown.len() < 1000, "{shown}");
}

#[test]
fn labels_on_distant_lines_keep_their_line_numbers() {
    let text = format!("top{}bottom", "\n".repeat(500));
    let shown = rendered(
        &Fault::new("wrong", Span::new(503, 509)).also(Span::new(0, 3), "other").in_source("f", &text),
    );
    assert!(
        shown.contains("1 | top") && shown.contains("501 | bottom") && shown.contains("^^^|^^"),
        "{shown}"
    );
}
