//! Questions about a term: `type`, `eval`, `steps` and `derive`.
//!
//! Each answers on stdout, or gives `None` and leaves the reason in the checker's findings.

use std::path::Path;

use pi_forall_language::checker::{Checker, Query};

use crate::cli::Status;
use crate::program::{Program, Setup};
use crate::{console, derivation};

/// How many steps `steps` shows unless it is told otherwise.
pub const MOST_STEPS: usize = 1_000;

/// Checks `file`, and if it is accepted has `answer` say something about `term`.
pub fn ask(
    setup: &Setup,
    file: &Path,
    term: &str,
    answer: impl FnOnce(&mut dyn Checker, Query) -> Option<()>,
) -> anyhow::Result<Status> {
    let mut program = Program::new(setup);
    let root = program.load(file)?;
    if program.checker.findings().errors == 0 {
        // The question is about the term, so the file's warnings would only be in the way.
        *program.checker.findings() = Default::default();
        program.query(root.id, term, answer);
    }
    Ok(program.report())
}

fn line(text: &str) {
    console::out(&format!("{text}\n"));
}

pub fn type_of(checker: &mut dyn Checker, query: Query) -> Option<()> {
    checker.type_of(query).map(|ty| line(&ty))
}

pub fn eval(checker: &mut dyn Checker, query: Query, only_head: bool) -> Option<()> {
    checker.evaluate(query, only_head).map(|value| line(&value))
}

pub fn steps(checker: &mut dyn Checker, query: Query, most: usize) -> Option<()> {
    let (mut shown, mut is_read) = (0, true);
    let is_finished = checker.steps(query, &mut |rule, term| {
        let rule = rule.map_or("", |rule| rule.figure().name);
        is_read = console::out(&format!("{rule:<11}{term}\n"));
        shown += 1;
        is_read && shown <= most
    })?;
    if !is_finished && is_read {
        console::err(&format!("stopped showing steps after {most}; `--max N` shows more\n"));
        line(&format!("{:<11}{}", "…", checker.evaluate(query, false)?));
    }
    Some(())
}

pub fn derive(checker: &mut dyn Checker, query: Query, depth: Option<usize>) -> Option<()> {
    let lines = checker.derivation(query, depth.unwrap_or(usize::MAX))?;
    console::out(&derivation::text(&lines));
    Some(())
}
