//! Comparing calls without running them (§6.5). `add a b` and `add a c` are equal if `b` and `c`
//! are, and to see that at once is faster than unfolding `add`, which might also never end.

use pi_forall_language::judge::Judge;
use pi_forall_language::surface::Relevance::{Irrelevant, Relevant};

use crate::Result;
use crate::environment::Env;
use crate::equal::equal;
use crate::syntax::Kind::*;
use crate::syntax::Term;

/// Whether both are calls of one function on equal arguments. If not, they may still be equal,
/// since a function can ignore an argument. So this is only a short cut, and it may give up.
pub fn same_call(env: &Env, left: &Term, right: &Term) -> bool {
    left.callee().is_some_and(|function| right.callee() == Some(function))
        && env.short_cut(|| same_arguments(env, left, right))
}

fn same_arguments(env: &Env, left: &Term, right: &Term) -> Result<bool> {
    env.descend(|| match (&*left.kind(), &*right.kind()) {
        (App(Irrelevant, f1, _), App(Irrelevant, f2, _)) => same_arguments(env, f1, f2),
        (App(Relevant, f1, a1), App(Relevant, f2, a2)) => {
            Ok(same_arguments(env, f1, f2)? && equal(env, a1, a2)?)
        }
        _ => Ok(left.is_same_atom(right)),
    })
}

/// Takes one small step, if that could turn two terms into calls of one function. Of two top-level
/// names it unfolds the later, which may be defined by way of the earlier.
pub fn unfold_one_side(env: &Env, left: &Term, right: &Term) -> Result<Option<(Term, Term)>> {
    let value = |term: &Term| match &*term.kind() {
        Var(x) => env.value_of(x),
        Ann(term, _) => Some(term.clone()),
        Let(value, body) => Some(body.instantiate(value)),
        _ => None,
    };
    let abbreviation = |name| Some(name).filter(|&name| env.session().is_abbreviation(name));
    Ok(match (left.callee(), right.callee()) {
        (Some(f), Some(g)) if abbreviation(f) > abbreviation(g) => {
            Some((unfold(env, left)?, right.clone()))
        }
        (Some(_), Some(g)) if abbreviation(g).is_some() => {
            Some((left.clone(), unfold(env, right)?))
        }
        (Some(_), Some(_)) => None,
        _ => value(left)
            .map(|left| (left, right.clone()))
            .or_else(|| Some((left.clone(), value(right)?))),
    })
}

/// `f a b …` with the body of `f` in its place, given the arguments that its λs take.
fn unfold(env: &Env, call: &Term) -> Result<Term> {
    env.descend(|| match &*call.kind() {
        Global(x) => Ok(env.session().definition(*x)?.unwrap_or_else(|| call.clone())),
        App(relevance, function, argument) => {
            let function = unfold(env, function)?;
            match &*function.kind() {
                Lam(_, body) => Ok(body.instantiate(argument)),
                _ => Ok(Term::new(App(*relevance, function.clone(), argument.clone()))),
            }
        }
        _ => Ok(call.clone()),
    })
}
