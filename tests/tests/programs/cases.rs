//! The programs in `tests/cases`, each at all four stages. A case's first line gives its verdict:
//!
//! - `-- accept: version2`: version2 and later accept it, and earlier stages reject it.
//! - `-- reject: version2 line 7`: all reject it, and from version2 on the first error is at line 7.

use std::fs;
use std::path::{Path, PathBuf};

use pi_forall_tests::{Level, programs, root};

use crate::{assert_prints_itself, check};

struct Case {
    file: PathBuf,
    is_accepted: bool,
    from: Level,
    line: Option<usize>,
}

impl Case {
    fn read(file: PathBuf) -> Case {
        let text = fs::read_to_string(&file).unwrap();
        let words: Vec<&str> = text.lines().next().unwrap_or("").split(' ').collect();
        let (is_accepted, stage, line) = match words[..] {
            ["--", "accept:", stage] => (true, stage, None),
            ["--", "reject:", stage] => (false, stage, None),
            ["--", "reject:", stage, "line", line] => (false, stage, Some(line.parse().unwrap())),
            _ => panic!("{file:?} has no verdict on its first line"),
        };
        let from = Level::ALL.into_iter().find(|level| level.to_string() == stage);
        Case { from: from.expect("a verdict names a stage"), file, is_accepted, line }
    }

    fn fault(&self, level: Level) -> Option<String> {
        let run = check(level, &self.file);
        let is_right = match (level >= self.from, self.is_accepted, self.line) {
            (true, true, _) => run.status == 0,
            (true, false, Some(line)) => run.status == 1 && run.first_error_line() == Some(line),
            _ => run.status == 1 && run.first_error_line().is_some(),
        };
        (!is_right).then(|| format!("{level} on {}:\n{}", self.file.display(), run.transcript()))
    }
}

/// A case is a file in a group, or the `Main.pi` of a folder in a group, beside what it imports.
fn cases() -> Vec<Case> {
    let top = root().join("tests/cases");
    let is_case = |file: &Path| file.ends_with("Main.pi") || file.ancestors().nth(2) == Some(&top);
    let cases: Vec<Case> =
        programs(&top).into_iter().filter(|file| is_case(file)).map(Case::read).collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn each_case_gets_its_verdict_at_each_stage() {
    let faults = |case: &Case| Level::ALL.map(|level| case.fault(level));
    let faults: Vec<String> = cases().iter().flat_map(faults).flatten().collect();
    assert!(faults.is_empty(), "wrong verdicts:\n\n{}", faults.join("\n\n"));
}

#[test]
fn each_accepted_case_prints_itself() {
    for case in cases().iter().filter(|case| case.is_accepted) {
        for level in Level::ALL.into_iter().filter(|&level| level >= case.from) {
            assert_prints_itself(level, &case.file);
        }
    }
}
