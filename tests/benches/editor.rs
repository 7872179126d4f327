//! Times the language server from an edit to its diagnostics, and watches its memory.
//!
//! Run it with `cargo bench --bench editor`.

#[path = "../tests/lsp/client.rs"]
mod client;

use std::process::Command;
use std::time::{Duration, Instant};

use client::Client;
use pi_forall_tests::{Level, Run};
use serde_json::json;

const FILE: &str = "Main.pi";
const LINES: usize = 1_000;
const EDITS: usize = 1_000;

const HEADER: &str = "\
import Nat
step : (m : Nat) -> (n : Nat) -> m = n -> Succ m = Succ n
step = \\m n p. subst Refl by p
";

/// Twenty lines of datatype, program and proof, whose names end in `#`.
const SECTION: &str = "\
data Row# (A : Type) (n : Nat) : Type where
  Empty# of [n = Zero]
  More# of [m : Nat] (A) (Row# A m) [n = Succ m]

add# : Nat -> Nat -> Nat
add# = \\m n. case m of
  Zero -> n
  Succ k -> Succ (add# k n)

join# : [A : Type] -> [m : Nat] -> [n : Nat] -> Row# A m -> Row# A n -> Row# A (add# m n)
join# = \\[A] [m] [n] xs ys. case xs of
  Empty# -> ys
  More# [k] x rest -> More# [add# k n] x (join# [A] [k] [n] rest ys)

add_zero# : (n : Nat) -> add# n 0 = n
add_zero# = \\n. case n of
  Zero -> Refl
  Succ k -> step (add# k 0) k (add_zero# k)

example# = (Refl : add# 20 22 = 42)
";

/// The last line is typed over and over, a character an edit. On the way it has syntax errors,
/// unknown names and type errors, as a real one would.
const TYPED: &str = "answer = (add_zero7 (add3 40 2) : add7 42 0 = 42)";

fn main() {
    let sections = (0..LINES / 20).map(|index| SECTION.replace('#', &index.to_string()));
    let program = format!("{HEADER}{}", sections.collect::<String>());
    let line = program.lines().count();
    let at = |character: usize| json!({ "line": line, "character": character });
    let mut client = Client::start(Level::Full, &[]);
    client.open(FILE, &program);
    assert_eq!(client.published(FILE)["diagnostics"], json!([]));

    let (mut checks, mut hovers, mut memory) = (Vec::new(), Vec::new(), Vec::new());
    for edit in 1..=EDITS {
        let typed = &TYPED[..edit % (TYPED.len() + 1)];
        let range = json!({ "start": at(0), "end": at(TYPED.len()) });
        let start = Instant::now();
        let version = client.change(FILE, json!([{ "range": range, "text": typed }]));
        let published = client.published(FILE);
        checks.push(start.elapsed());
        assert_eq!(published["version"], version);
        assert!(typed != TYPED || published["diagnostics"] == json!([]));

        let start = Instant::now();
        let hover = client.ask("hover", FILE, &json!({ "line": line - 1, "character": 0 }));
        hovers.push(start.elapsed());
        assert!(hover.is_object());
        if edit == 100 || edit == EDITS {
            memory.push(format!("{:.1} MB at edit {edit}", megabytes(client.server.id())));
        }
    }
    println!("{EDITS} edits to a file of {line} lines");
    summarise("edit to diagnostics", checks);
    summarise("first hover after an edit", hovers);
    println!("resident memory: {}", memory.join(", "));
}

fn summarise(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let (median, worst) = (times[times.len() / 2], times[times.len() - 1]);
    println!("{what}: median {median:.1?}, worst {worst:.1?}");
}

fn megabytes(process: u32) -> f64 {
    let ps = Run::of(Command::new("ps").args(["-o", "rss=", "-p", &process.to_string()]));
    ps.stdout.trim().parse::<f64>().expect("`ps` gives kilobytes") / 1024.0
}
