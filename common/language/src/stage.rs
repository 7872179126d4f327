//! What a kernel gives to the shared code.

use std::fmt;

use crate::binding::{Global, Node, Syntax};
use crate::judge::{Judge, Session};
use crate::printer::Printer;
use crate::problem::{Error, Problem, Result};
use crate::resolver::Resolver;
use crate::surface;

/// The four stages, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The core language (§3–5).
    Version1,
    /// With equality (§6–7).
    Version2,
    /// With irrelevance (§8).
    Version3,
    /// With datatypes (§2, §9).
    Full,
}

impl Level {
    /// All four, in order.
    pub const ALL: [Level; 4] = [Level::Version1, Level::Version2, Level::Version3, Level::Full];

    /// The command that runs this stage.
    pub fn command(self) -> &'static str {
        ["pi-version1", "pi-version2", "pi-version3", "pi-forall"][self as usize]
    }
}

/// The name of the stage's folder.
impl fmt::Display for Level {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(["version1", "version2", "version3", "full"][*self as usize])
    }
}

/// The terms of stage `S`.
pub type Term<S> = Node<<S as Stage>::Kind>;

/// A kernel. The methods that have a default are those that the early stages lack.
pub trait Stage: Sized + 'static {
    /// Which stage it is.
    const LEVEL: Level;

    /// Modules that can be imported from any folder: the name and the text of each.
    const LIBRARY: &'static [(&'static str, &'static str)] = &[];

    /// The datatypes that need no declaration, each with its constructors.
    const PREDECLARED: &'static [(&'static str, &'static [&'static str])] = &[];

    /// Its forms of term.
    type Kind: Syntax;

    /// Its context.
    type Env<'a>: Judge<'a, Self::Kind>;

    /// Turns a surface tree into a term.
    fn lower(
        names: &mut Resolver<Self::Kind>,
        term: &surface::Term,
    ) -> Result<Term<Self>, Self::Kind>;

    /// Turns the outermost form of a term back into surface syntax.
    fn print(printer: &mut Printer<Self::Kind>, kind: &Self::Kind) -> surface::Kind;

    /// Checks `x : ty`.
    fn signature(env: &Self::Env<'_>, ty: &Term<Self>) -> Result<(), Self::Kind>;

    /// Checks `x = body`, against its signature if it has one, and returns the type of `x`.
    fn definition(
        env: &Self::Env<'_>,
        body: &Term<Self>,
        signature: Option<&Term<Self>>,
    ) -> Result<Term<Self>, Self::Kind>;

    /// Whether two terms are equal.
    fn equal(
        env: &Self::Env<'_>,
        left: &Term<Self>,
        right: &Term<Self>,
    ) -> Result<bool, Self::Kind>;

    /// The weak head normal form of a term.
    fn whnf(_env: &Self::Env<'_>, term: &Term<Self>) -> Result<Term<Self>, Self::Kind> {
        Ok(term.unannotated())
    }

    /// Records the datatypes of [`Stage::PREDECLARED`].
    fn predeclare(_session: &Session<Self::Kind>) {}

    /// Checks a `data` declaration, and records it as `global`.
    fn datatype(
        _env: &Self::Env<'_>,
        _names: &mut Resolver<Self::Kind>,
        _global: Global,
        _declaration: &surface::Datatype,
    ) -> Result<(), Self::Kind> {
        Err(Error::new(Problem::LaterStage("a `data` declaration", Level::Full)))
    }
}
