//! Messages about terms that should be equal: where they differ, and why they do not reduce.

use super::{Report, TERM_WIDTH};
use crate::binding::{Form, Syntax};
use crate::checker::normal_form;
use crate::diagnostic::{Code, Diagnostic};
use crate::judge::Judge;
use crate::printer::Style;
use crate::stage::{Level, Stage, Term};

impl<S: Stage> Report<'_, S> {
    /// The smallest parts that hold all the difference between two terms as they are written.
    pub(super) fn difference(
        &self,
        left: &Term<S>,
        right: &Term<S>,
        are_same: impl Fn(&Term<S>, &Term<S>) -> bool,
    ) -> (Term<S>, Term<S>) {
        let mut pair = (left.clone(), right.clone());
        for _ in 0..1_000 {
            let parts = pair.0.parts_beside(&pair.1).unwrap_or_default();
            let is_call = pair.0.as_call().is_some();
            match parts.into_iter().find(|(left, right)| !are_same(left, right)) {
                Some(part) if !is_call || pair.0.callee() == pair.1.callee() => pair = part,
                _ => break,
            }
        }
        pair
    }

    /// Adds where two large terms first differ.
    pub(super) fn with_difference(
        &self,
        error: Diagnostic,
        left: &Term<S>,
        right: &Term<S>,
    ) -> Diagnostic {
        let is_large = error.facts.iter().any(|(_, text)| text.len() > TERM_WIDTH / 2);
        if !is_large {
            return error;
        }
        let (a, b) = self.difference(left, right, |a, b| self.are_equal(a, b));
        if a.is(left) {
            return error;
        }
        let mut printer = self.printer(Style::MESSAGE, &[&a, &b]);
        let [a, b] = [a, b].map(|part| super::clip(printer.whole(&part).to_string(), 50));
        error.note(format!("they differ at `{a}` against `{b}`"))
    }

    /// The part whose value an `if` or `case` at the head of `term` is waiting for.
    pub(super) fn stuck_on(&self, term: &Term<S>) -> Option<Term<S>> {
        let (mut term, mut blocker) = (self.head(term), None);
        loop {
            let inner = match term.kind().form() {
                Form::Inspects(inner) => blocker.insert(inner.clone()).clone(),
                Form::Call(function, _) => function.clone(),
                _ => break,
            };
            term = inner;
        }
        blocker
    }

    pub(super) fn stuck_help(&self, term: &Term<S>, blocker: &Term<S>) -> String {
        let (term, name) = (self.brief(term), self.brief(blocker));
        let split = if S::LEVEL == Level::Full {
            format!("case {name} of")
        } else {
            format!("if {name} then")
        };
        match blocker.as_var() {
            Some(var) if self.failure.locals.types.get(&var).is_some() => {
                format!(
                    "`{term}` is stuck on the variable `{name}`: split on it with `{split} …`, or use a lemma"
                )
            }
            _ => format!("`{term}` does not reduce, because the value of `{name}` is not known"),
        }
    }

    /// Adds which variable keeps two terms from reducing to the same thing, if one does.
    pub(super) fn with_stuck_help(
        &self,
        error: Diagnostic,
        left: &Term<S>,
        right: &Term<S>,
    ) -> Diagnostic {
        let mut pair = (left.clone(), right.clone());
        for _ in 0..100 {
            if let Some((side, blocker)) =
                [&pair.0, &pair.1].into_iter().find_map(|side| Some((side, self.stuck_on(side)?)))
            {
                return error.help(self.stuck_help(side, &blocker));
            }
            let parts = self.head(&pair.0).parts_beside(&self.head(&pair.1)).unwrap_or_default();
            match parts.into_iter().find(|(left, right)| !self.are_equal(left, right)) {
                Some(part) => pair = part,
                None => break,
            }
        }
        error
    }

    /// Adds what two terms come to, if that is short and not what is written.
    fn with_values(&self, error: Diagnostic, left: &Term<S>, right: &Term<S>) -> Diagnostic {
        let env = self.env();
        let value = |term| {
            let value = env.attempt(|| normal_form::<S>(&env, term));
            value
                .map(|value| self.brief(&value))
                .filter(|text| !text.ends_with('…') && !text.contains("case "))
        };
        match (value(left), value(right)) {
            (Some(a), Some(b)) if a != self.brief(left) || b != self.brief(right) => {
                error.note(format!("they reduce to `{a}` and `{b}`"))
            }
            _ => error,
        }
    }

    pub(super) fn two_sides(
        &self,
        error: Diagnostic,
        left: &Term<S>,
        right: &Term<S>,
    ) -> Diagnostic {
        let error = self.showing(error, &[("left side", left), ("right side", right)]);
        let error = self.with_stuck_help(error, left, right);
        let notes = error.notes.len();
        let error = if error.help.is_none() { self.with_values(error, left, right) } else { error };
        if error.notes.len() == notes { self.with_difference(error, left, right) } else { error }
    }

    pub(super) fn not_equal(&self, left: &Term<S>, right: &Term<S>) -> Diagnostic {
        let error =
            self.say(Code::NotEqual, "`Refl` needs the two sides to be equal, and they are not");
        let error = self.two_sides(error, left, right);
        match error.help {
            Some(_) => error,
            None => error
                .help("check the claim; if it follows from a proof `p`, write `subst Refl by p`"),
        }
    }

    pub(super) fn no_contradiction(&self, left: &Term<S>, right: &Term<S>) -> Diagnostic {
        let error = self.say(Code::NoContradiction, "this equation is no contradiction");
        let error = self.two_sides(error, left, right);
        match error.help {
            Some(_) => error,
            None => error.help(
                "`contra` needs sides that reduce to different constructors, as in `True = False`",
            ),
        }
    }
}
