//! Everything that the four pi-forall checkers share and that is not a lesson in type theory.
//!
//! A program travels through the modules in this order:
//!
//! 1. [`source`] holds its text, and [`parse`] turns that into a [`surface`] tree.
//! 2. [`checker`] walks the declarations and hands each to a kernel, which it knows as a
//!    [`stage::Stage`].
//! 3. The kernel lowers the tree with a [`resolver`] to terms built on [`binding`], and applies
//!    its [`rule`]s under the eye of a [`judge`].
//! 4. What goes wrong is a [`problem`], which becomes a [`diagnostic`] with the help of a
//!    [`printer`].
//!
//! Nothing here does any I/O.

pub mod binding;
pub mod checker;
pub mod diagnostic;
pub mod judge;
pub mod limits;
mod modules;
pub mod parse;
pub mod printer;
pub mod problem;
mod report;
pub mod resolver;
pub mod rule;
pub mod source;
pub mod stack;
pub mod stage;
pub mod surface;
