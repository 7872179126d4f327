//! The bookkeeping around the rules, kept out of the kernels: the place and rule for an error, the
//! trace for `derive`, the budget, remembered head forms, and room on the stack.
//!
//! It is our counterpart of the notes' `TcMonad` (§5.2). A kernel's `Env` implements the three
//! small methods of [`Judge`] and gets the rest.

mod budget;
mod compare;
mod reduce;
mod session;
mod trace;

pub(crate) use session::Status;
pub(crate) use trace::{Claim, Judgement};

pub use session::Session;

use crate::binding::{Node, Syntax, VarMap, meter};
use crate::problem::{Error, Problem, Result};
use crate::rule::Rule;
use crate::source::Span;
use budget::Patience;

/// The local part of the context Γ.
#[derive(Clone)]
pub struct Locals<K: Syntax> {
    /// `x : A`
    pub types: VarMap<Node<K>>,
    /// `x = a`, from version2 on.
    pub values: VarMap<Node<K>>,
    /// The variables that cannot be used here, from version3 on.
    pub irrelevant: VarMap<()>,
}

impl<K: Syntax> Default for Locals<K> {
    fn default() -> Self {
        Locals {
            types: VarMap::default(),
            values: VarMap::default(),
            irrelevant: VarMap::default(),
        }
    }
}

/// What the rules of reduction make of a term.
pub enum Reduction<K: Syntax> {
    /// By this rule it becomes this term, which may reduce further.
    Step(Rule, Node<K>),
    /// It waits for a variable's value. This is the term with the part that waits reduced.
    Stuck(K),
    /// It is a λ, a type or a constructor, and so a head form already.
    Value,
}

/// What the rules of equality make of two terms.
pub enum Comparison<K: Syntax> {
    /// They are equal.
    Equal,
    /// They are equal if these two are. Saying so, in place of a last recursive call, lets a
    /// million nested `Succ`s be compared in a loop.
    EqualIf((Node<K>, Node<K>)),
    /// They are not equal.
    Different,
}

/// A context in which rules are applied.
pub trait Judge<'a, K: Syntax>: Sized {
    /// The context with these locals.
    fn new(session: &'a Session<K>, locals: Locals<K>) -> Self;

    /// Its top-level part.
    fn session(&self) -> &'a Session<K>;

    /// Its local part.
    fn locals(&self) -> &Locals<K>;

    /// Runs the `rules` for `Γ ⊢ term ⇒ ?`.
    #[inline(always)]
    fn inferring(
        &self,
        term: &Node<K>,
        rules: impl FnOnce() -> Result<Node<K>, K>,
    ) -> Result<Node<K>, K> {
        let place = self.session().begin(self.locals(), term, Claim::Infers, None);
        let result = self.session().budget.descend(rules);
        self.session().end(place, result.as_ref().ok());
        result.map_err(|error| error.blaming(term, None))
    }

    /// Runs the `rules` for `Γ ⊢ term ⇐ expected`.
    #[inline(always)]
    fn checking(
        &self,
        term: &Node<K>,
        expected: &Node<K>,
        rules: impl FnOnce() -> Result<(), K>,
    ) -> Result<(), K> {
        let place = self.session().begin(self.locals(), term, Claim::Checks, Some(expected));
        let result = self.session().budget.descend(rules);
        self.session().end(place, None);
        result.map_err(|error| error.blaming(term, Some(expected)))
    }

    /// Names the rule that is being applied.
    fn rule(&self, rule: Rule) {
        self.session().rule.set(Some(rule));
    }

    /// A `problem` with the term being judged.
    fn error(&self, problem: Problem<K>) -> Error<K> {
        let mut error = Error::new(problem);
        error.0.rule = self.session().rule.get();
        error.0.locals = self.locals().clone();
        error
    }

    /// Reports a `problem` at `span`, and goes on.
    fn warn(&self, span: Span, problem: Problem<K>) {
        self.session().warn(self.error(problem).at(span));
    }

    /// Fails if the budget is spent. A loop that could go on for long calls it on each round.
    #[inline(always)]
    fn tick(&self) -> Result<(), K> {
        self.session().budget.tick()
    }

    /// As [`Judge::tick`], for work that is worth so many steps.
    fn spend(&self, steps: usize) -> Result<(), K> {
        meter::spend(steps as u64);
        self.tick()
    }

    /// Runs one level of a recursion that could go deep.
    #[inline(always)]
    fn descend<T>(&self, work: impl FnOnce() -> Result<T, K>) -> Result<T, K> {
        self.session().budget.descend(work)
    }

    /// Whether two terms are α-equivalent.
    fn aeq(&self, left: &Node<K>, right: &Node<K>) -> Result<bool, K> {
        self.session().record_comparison(self.locals(), left, right);
        let alike = left.aeq_within(right, self.session().budget.remaining());
        self.tick().map(|()| alike)
    }

    /// Whether two terms are α-equivalent, as far as a look tells that costs next to nothing over
    /// a whole comparison. A full look at every level would be quadratic.
    #[inline]
    fn look_alike(&self, left: &Node<K>, right: &Node<K>) -> bool {
        left.is(right) || self.session().budget.glance(|steps| left.aeq_within(right, steps))
    }

    /// Applies the `rules` of reduction to `term` until it is a head form.
    #[inline(always)]
    fn reduce(
        &self,
        term: &Node<K>,
        rules: impl Fn(&K) -> Result<Reduction<K>, K>,
    ) -> Result<Node<K>, K> {
        self.session().reduce(self.locals(), term, rules)
    }

    /// Applies the `rules` of equality to two terms until they give a verdict.
    #[inline(always)]
    fn compare(
        &self,
        left: &Node<K>,
        right: &Node<K>,
        rules: impl Fn(&Node<K>, &Node<K>) -> Result<Comparison<K>, K>,
    ) -> Result<bool, K> {
        self.session().record_comparison(self.locals(), left, right);
        self.session().compare(left, right, rules)
    }

    /// Tries a short cut that might loop or lead nowhere. It fails if it takes too long.
    fn short_cut(&self, test: impl FnOnce() -> Result<bool, K>) -> bool {
        let test = || Ok(test()?.then_some(()));
        self.session().budget.attempt(Patience::Little, test).is_some()
    }

    /// Does `work` whose result is welcome but not needed, unless it takes too long.
    fn attempt<T>(&self, work: impl FnOnce() -> Result<T, K>) -> Option<T> {
        self.session().budget.attempt(Patience::Some, || work().map(Some))
    }

    /// Compares the branches of the stuck `term` with those of another. To meet the same written
    /// term again in there is recursion, which could unfold without end. So from then on the
    /// comparison is only an attempt, and the terms differ if it gives up.
    fn in_branches(
        &self,
        term: &Node<K>,
        test: impl FnOnce() -> Result<bool, K>,
    ) -> Result<Comparison<K>, K> {
        let equal = self.session().in_branches(term.span(), test)?;
        Ok(if equal { Comparison::Equal } else { Comparison::Different })
    }
}
