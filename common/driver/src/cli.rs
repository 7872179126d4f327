//! The command line: what can be asked for, and who does it.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use pi_forall_language::checker::Options;
use pi_forall_language::limits;
use pi_forall_language::stage::Level;

use crate::program::Setup;
use crate::{NewChecker, check, console, inspect, lsp};

/// How a command ends. A worse outcome is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Accepted = 0,
    Rejected = 1,
    Unusable = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// A type checker for pi-forall, the language of Stephanie Weirich's lecture notes
#[derive(Parser)]
#[command(version, subcommand_negates_reqs = true, arg_required_else_help = true)]
#[command(after_help = "Exit status: 0 accepted, 1 rejected, 2 wrong usage or an unreadable file.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    check: Check,
    /// The steps that one declaration may take
    #[arg(long, global = true, value_name = "N", default_value_t = limits::FUEL)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    fuel: u64,
    /// Also look for imports in this folder
    #[arg(short = 'I', global = true, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Make every TRUSTME and PRINTME an error
    #[arg(long, global = true)]
    deny_holes: bool,
    /// Write each diagnostic to stdout as one line of JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Check files (the default)
    Check(Check),
    /// Show the type of a term
    Type(Question),
    /// Show the normal form of a term
    Eval {
        #[command(flatten)]
        question: Question,
        /// Stop at the weak head normal form
        #[arg(long)]
        whnf: bool,
    },
    /// Show the reduction of a term, a step a line
    Steps {
        #[command(flatten)]
        question: Question,
        /// Show at most this many steps before the result
        #[arg(long, value_name = "N", default_value_t = inspect::MOST_STEPS)]
        max: usize,
    },
    /// Show the typing derivation of a definition
    Derive {
        /// The module that has the definition
        file: PathBuf,
        /// The name of the definition, or any term
        name: String,
        /// Show only this many levels of premises
        #[arg(long, value_name = "N")]
        depth: Option<usize>,
    },
    /// Serve an editor, by the Language Server Protocol
    Lsp {
        /// Talk over stdin and stdout, as it always does
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Args)]
pub struct Check {
    /// The .pi files to check
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write each checked module to stdout as source
    #[arg(long)]
    pub print: bool,
}

#[derive(Args)]
struct Question {
    /// The module whose names the term may use
    file: PathBuf,
    /// The term, in quotes if it has spaces
    term: String,
}

pub fn run(level: Level, new_checker: NewChecker) -> Status {
    let matches = Cli::command().name(level.command()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut options = Options::default();
    (options.fuel, options.deny_holes) = (cli.fuel, cli.deny_holes);
    options.trace = matches!(cli.command, Some(Command::Derive { .. }));
    let setup = Setup { new_checker, options, include: cli.include, json: cli.json };
    let outcome = match cli.command.unwrap_or(Command::Check(cli.check)) {
        Command::Check(request) => Ok(check::files(&setup, &request)),
        Command::Lsp { .. } => Ok(lsp::serve(level, &setup)),
        Command::Type(Question { file, term }) => {
            inspect::ask(&setup, &file, &term, inspect::type_of)
        }
        Command::Eval { question: Question { file, term }, whnf } => {
            inspect::ask(&setup, &file, &term, |checker, query| inspect::eval(checker, query, whnf))
        }
        Command::Steps { question: Question { file, term }, max } => {
            inspect::ask(&setup, &file, &term, |checker, query| inspect::steps(checker, query, max))
        }
        Command::Derive { file, name, depth } => {
            inspect::ask(&setup, &file, &name, |checker, query| {
                inspect::derive(checker, query, depth)
            })
        }
    };
    outcome.unwrap_or_else(|error| console::unusable(&error))
}
