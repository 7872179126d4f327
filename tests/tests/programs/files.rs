//! A file gets the same verdict, at the same lines, however an editor saved it.

use pi_forall_tests::{Level, Run, run};

use crate::{folder_with, run_on};

const ACCEPTED: &str = "\
-- Crème brûlée, façon grand-mère
module Dessert where

data Goût : Type where
        Salé
        Sucré

préféré : Goût -> Bool
préféré = \\goût. case goût of
        Salé -> False
        Sucré ->
                True
";

fn rejected() -> String {
    format!("{ACCEPTED}\nraté : Goût\nraté = préféré Salé\n")
}

/// Asserts that files saved by `save` mean what the clean ones do.
fn assert_reads<Bytes: AsRef<[u8]>>(save: impl Fn(&str) -> Bytes) {
    assert_ne!(save(ACCEPTED).as_ref(), ACCEPTED.as_bytes());
    let clean = run_on(Level::Full, &["--print"], ACCEPTED);
    assert_eq!(clean.status, 0);
    assert_eq!(run_on(Level::Full, &["--print"], save(ACCEPTED)), clean);
    let Run { status, stderr, .. } = run_on(Level::Full, &[], save(&rejected()));
    assert!(status == 1 && stderr.contains("--> Main.pi:15:8"), "{stderr}");
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn utf8_with_a_byte_order_mark() {
    assert_reads(|text| format!("\u{FEFF}{text}"));
}

#[test]
fn utf16_with_and_without_a_byte_order_mark() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_reads(|text| utf16(text, bytes));
        assert_reads(|text| utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")), bytes));
    }
}

#[test]
fn windows_1252() {
    // For these letters its bytes are the code points.
    assert_reads(|text| text.chars().map(|c| u8::try_from(c).unwrap()).collect::<Vec<u8>>());
}

#[test]
fn line_ends() {
    assert_reads(|text| text.replace('\n', "\r\n"));
    assert_reads(|text| text.replace('\n', "\r"));
    assert_reads(|text| text.replacen('\n', "\r\n", 5));
    assert_reads(|text| text.replace('\n', " \t\n"));
    assert_reads(|text| text.trim_end().to_owned());
    assert_reads(|text| format!("{text}\u{1A}"));
}

#[test]
fn tabs_and_other_spaces() {
    assert_reads(|text| text.replace("        ", "\t"));
    assert_reads(|text| text.replace("        Sucré", "  \tSucré"));
    assert_reads(|text| text.replace(' ', "\u{A0}"));
    assert_reads(|text| text.replace(" Sucré", " \u{200B}Sucré"));
}

#[test]
fn typeset_lambdas_and_arrows() {
    assert_reads(|text| text.replace('\\', "λ").replace("->", "→"));
}

#[test]
fn accents_saved_as_separate_characters() {
    assert_reads(|text| text.replacen("Sucré", "Sucre\u{301}", 1));
}

#[test]
fn paths_with_spaces_and_accents() {
    let folder = folder_with(&[
        ("mes cours/été 2/Goût.pi", ACCEPTED),
        ("mes cours/été 2/à rendre.pi", "import Goût\nit : Goût\nit = True\n"),
    ]);
    let run = run(Level::Full, folder.path(), &["mes cours/été 2/à rendre.pi"]);
    assert!(run.stderr.contains("--> mes cours/été 2/à rendre.pi:3:6"), "{run:?}");
}

#[test]
fn an_empty_file_is_an_empty_module() {
    for text in ["", "\u{FEFF}", "\r\n", "-- nothing yet"] {
        assert_eq!(run_on(Level::Version1, &[], text).transcript(), "Main.pi: ok");
    }
}

#[test]
fn a_pasted_character_is_named_with_what_to_type() {
    let pasted = [
        ("it’ = True", "U+2019", "`'`"),
        ("it = Bool −> Bool", "U+2212", "`-`"),
        ("it = Bool –> Bool", "U+2013", "`-`"),
        ("it = True — a comment", "U+2014", "`--`"),
        ("ﬂip = True", "U+FB02", "`fl`"),
        ("it = Bool × Bool", "U+00D7", "`*`"),
    ];
    for (program, character, meant) in pasted {
        let run = run_on(Level::Version1, &[], program);
        assert_eq!((run.status, run.first_error_line()), (1, Some(1)), "{program}");
        assert!(run.stderr.contains(character) && run.stderr.contains(meant), "{run:?}");
    }
}
