//! Exit statuses, and which stream gets what.

use std::process::Stdio;

use pi_forall_tests::{Level, command, run};

use crate::{folder_with, run_on};

const GOOD: &str = "it = True\n";
const BAD: &str = "it : Bool\nit = Type\n";

#[test]
fn an_accepted_file_gives_one_line_and_status_0() {
    for level in Level::ALL {
        let run = run_on(level, &[], GOOD);
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "Main.pi: ok\n", ""));
    }
}

#[test]
fn each_kind_of_bad_program_gives_a_place_and_status_1() {
    let folder = folder_with(&[
        ("Syntax.pi", "it = True\nthat = \\x -> x\n"),
        ("Type.pi", BAD),
        ("Missing.pi", "module Missing where\nimport Nowhere\n"),
        ("Hen.pi", "module Hen where\nimport Egg\n"),
        ("Egg.pi", "module Egg where\n\nimport Hen\n"),
    ]);
    let places = [
        ("Syntax.pi", "--> Syntax.pi:2:11"),
        ("Type.pi", "--> Type.pi:2:6"),
        ("Missing.pi", "--> Missing.pi:2:8"),
        ("Hen.pi", "--> Egg.pi:3:8"),
    ];
    for level in Level::ALL {
        for (file, place) in places {
            let run = run(level, folder.path(), &["--print", file]);
            assert_eq!((run.status, &*run.stdout), (1, ""), "{level} on {file}");
            assert!(run.stderr.starts_with("error") && run.stderr.contains(place), "{run:?}");
        }
    }
}

#[test]
fn syntax_of_a_later_stage_names_that_stage() {
    let programs = [
        (Level::Version2, "it = (True = True)"),
        (Level::Version2, "it = (Refl : Bool)"),
        (Level::Version2, "it = \\p. subst True by p"),
        (Level::Version2, "it = \\p. contra p"),
        (Level::Version3, "it = [A : Type] -> A"),
        (Level::Version3, "it = \\[A]. True"),
        (Level::Version3, "it = \\f. f [True]"),
        (Level::Full, "data Empty : Type where {}"),
        (Level::Full, "it = case True of {}"),
        (Level::Full, "it = 3"),
    ];
    for (first, program) in programs {
        for level in Level::ALL.into_iter().filter(|&level| level < first) {
            let run = run_on(level, &[], program);
            assert_eq!((run.status, run.first_error_line()), (1, Some(1)), "{level}: {program}");
            assert!(run.stderr.contains(first.command()), "{run:?}");
        }
    }
}

#[test]
fn wrong_usage_and_unreadable_files_give_status_2() {
    let folder = folder_with(&[("Good.pi", GOOD), ("Folder.pi/Inner.pi", GOOD)]);
    let mistakes: [&[&str]; 7] = [
        &[],
        &["Absent.pi"],
        &["Folder.pi"],
        &["--no-such-option", "Good.pi"],
        &["--fuel", "lots", "Good.pi"],
        &["--fuel", "0", "Good.pi"],
        &["type", "Good.pi"],
    ];
    for level in Level::ALL {
        for arguments in mistakes {
            let run = run(level, folder.path(), arguments);
            assert_eq!((run.status, &*run.stdout), (2, ""), "{level} {arguments:?}");
            assert!(!run.stderr.is_empty(), "{level} {arguments:?}");
        }
    }
}

#[test]
fn every_file_is_checked_and_the_worst_status_wins() {
    let folder = folder_with(&[("Good.pi", GOOD), ("Bad.pi", BAD)]);
    for (files, status) in [(&["Bad.pi", "Good.pi"][..], 1), (&["No.pi", "Bad.pi", "Good.pi"], 2)] {
        let run = run(Level::Full, folder.path(), files);
        assert_eq!((run.status, &*run.stdout), (status, "Good.pi: ok\n"));
    }
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let folder = folder_with(&[("Good.pi", GOOD), ("Bad.pi", BAD)]);
    let commands: [(&[&str], i32); 5] = [
        (&["Good.pi"], 0),
        (&["--print", "Good.pi"], 0),
        (&["eval", "Good.pi", "it"], 0),
        (&["Bad.pi"], 1),
        (&["--json", "Bad.pi"], 1),
    ];
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for (arguments, status) in commands {
        let mut command = command(Level::Full.command(), folder.path());
        let exit = command.args(arguments).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(exit.code(), Some(status), "{arguments:?}");
    }
}
