//! Everything between a pi-forall kernel and the outside world: files and imports, the command
//! line, and the drawing of messages. It knows a kernel only as a [`Stage`].

mod check;
mod cli;
mod console;
mod decode;
mod derivation;
pub mod embed;
mod explain;
mod inspect;
mod json;
mod latex;
mod lsp;
mod program;
mod render;
mod repl;
mod search;
mod watch;

use std::process::ExitCode;

use pi_forall_language::checker::{self, Checker, Options};
use pi_forall_language::stack;
use pi_forall_language::stage::Stage;

/// Reduction is mostly the making and freeing of small nodes, which this allocator is good at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Makes a checker of the stage that this binary is for.
type NewChecker = fn(&Options) -> Box<dyn Checker>;

/// Runs the command line with the kernel `S`.
pub fn main<S: Stage>() -> ExitCode {
    stack::with_large_stack(|| cli::run(S::LEVEL, checker::new::<S>).into())
}
