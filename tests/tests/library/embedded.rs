//! The library as a user meets it: from a folder that does not hold it.

use std::fs;
use std::process::Command;

use pi_forall_tests::{Level, Run, root, run};

use crate::{LIBRARY, text_of};

/// Runs `pi-forall` in a folder that holds these files and nothing else.
fn among(files: &[(&str, &str)], arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    run(Level::Full, folder.path(), arguments)
}

#[test]
fn import_nat_works_in_an_empty_folder() {
    let run = among(&[("Main.pi", "import Nat\n")], &["eval", "Main.pi", "mult 6 7"]);
    assert_eq!((run.status, run.transcript().as_str()), (0, "42"));
}

#[test]
fn all_of_it_can_be_imported_at_once() {
    let imports: String = LIBRARY.iter().map(|module| format!("import {module}\n")).collect();
    let main = imports
        + "toList : [n : Nat] -> Vec Bool n -> List Bool\n\
           toList = \\[n]. foldr [Bool] [\\_. List Bool] [n] (\\[_] x xs. Cons x xs) Nil\n\
           test : list_head [Bool] (toList [3] (map [Bool] [Bool] [3] not v3)) = Just False\n\
           test = Refl\n";
    let run = among(&[("Main.pi", &main)], &["--deny-holes", "Main.pi"]);
    assert_eq!((run.status, run.transcript().as_str()), (0, "Main.pi: ok"));
}

#[test]
fn only_the_library_is_embedded() {
    let run = among(&[("Main.pi", "import Loop\n")], &["Main.pi"]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("Main.pi:1:8"), "{}", run.stderr);
}

#[test]
fn a_file_of_the_users_wins() {
    let files = [("Main.pi", "import Nat\n"), ("Nat.pi", "plus : Bool\nplus = True\n")];
    let run = among(&files, &["eval", "Main.pi", "plus"]);
    assert_eq!((run.status, run.transcript().as_str()), (0, "True"));
}

/// The library's `Fin` imports the user's `Nat`, which lacks a lemma that it needs.
#[test]
fn an_error_in_an_embedded_module_shows_its_source_line() {
    let nat = text_of("Nat").replace("succ_cong", "renamed");
    let run = among(&[("Main.pi", "import Fin\n"), ("Nat.pi", &nat)], &["Main.pi"]);
    let fin = text_of("Fin");
    let (line, number) = fin.lines().zip(1..).find(|(line, _)| line.contains("succ_cong")).unwrap();
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains(&format!("--> <library>/Fin.pi:{number}:")), "{}", run.stderr);
    assert!(run.stderr.contains(&format!("{number} | {line}")), "{}", run.stderr);
}

#[test]
fn the_packaged_crate_carries_the_library() {
    let arguments = ["package", "--list", "--offline", "--allow-dirty", "--package", "pi-forall"];
    let run = Run::of(Command::new(env!("CARGO")).current_dir(root()).args(arguments));
    let files = run.stdout.replace('\\', "/");
    for module in LIBRARY {
        let file = format!("pi/{module}.pi");
        assert!(files.lines().any(|line| line == file), "no {file}: {}", run.transcript());
    }
}
