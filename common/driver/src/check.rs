//! The main command: a verdict for each file.

use std::path::Path;

use crate::cli::{Check, Status};
use crate::console;
use crate::program::{Program, Setup};

pub fn files(setup: &Setup, request: &Check) -> Status {
    let statuses =
        request.files.iter().map(|path| file(&mut Program::new(setup), path, request.print));
    statuses.fold(Status::Accepted, Status::max)
}

fn file(program: &mut Program, path: &Path, print: bool) -> Status {
    let root = match program.load(path) {
        Ok(root) => root,
        Err(error) => return console::unusable(&error),
    };
    let holes = &program.checker.findings().holes;
    let own = holes.iter().filter(|&&hole| root.span.contains(hole)).count();
    let imported = holes.len() - own;
    let status = program.report();
    if status == Status::Accepted && print {
        console::out(&root.syntax.to_string());
    } else if status == Status::Accepted && !program.setup.json {
        console::out(&format!("{}: ok{}\n", path.display(), count_holes(own, imported)));
    }
    status
}

fn count_holes(own: usize, imported: usize) -> String {
    let holes = |count| format!("{count} {}", if count == 1 { "hole" } else { "holes" });
    match (own, imported) {
        (0, 0) => String::new(),
        (_, 0) => format!(", with {}", holes(own)),
        (0, _) => format!(", with {} in its imports", holes(imported)),
        _ => format!(", with {} and {imported} more in its imports", holes(own)),
    }
}
