//! Reading, checking and drawing for a program that has a checker inside it, as `pi-course` has.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use pi_forall_language::checker::{Findings, Options};
use pi_forall_language::diagnostic::Diagnostic;
use pi_forall_language::source::{Sources, Span};

use crate::program::{Program, Setup};
use crate::{NewChecker, decode, render};

/// The text of a file, decoded as the checkers decode it, with `\n` line ends.
pub fn read(path: &Path) -> Result<String> {
    let text = decode::read(path).map_err(anyhow::Error::new).and_then(|text| {
        text.map_err(|refusal| anyhow!(refusal.diagnostic(Span::default()).message))
    });
    text.with_context(|| format!("cannot read `{}`", path.display()))
}

/// Checks a file and its imports as the command line does, and writes nothing.
pub fn check(
    new_checker: NewChecker,
    options: Options,
    path: &Path,
) -> Result<(Sources, Findings)> {
    let mut program = Program::new(&Setup { new_checker, options, include: vec![], json: false });
    program.load(path)?;
    Ok((std::mem::take(&mut program.sources), std::mem::take(program.checker.findings())))
}

/// A diagnostic as the command line draws it, in colour.
pub fn draw(sources: &Sources, diagnostic: &Diagnostic) -> String {
    render::diagnostic(sources, diagnostic)
}
