//! When two types are the same (§6): when they compute to the same thing. Both are reduced only
//! as far as their outermost forms, and if those agree their parts are compared in turn.

use pi_forall_language::judge::Comparison::{Different, Equal, EqualIf};
use pi_forall_language::judge::Judge;
use pi_forall_language::judge::Reduction::{Step, Stuck, Value};
use pi_forall_language::problem::{Problem, Shape};
use pi_forall_language::rule::Rule;

use crate::Result;
use crate::calls::{same_call, unfold_one_side};
use crate::environment::Env;
use crate::syntax::Kind::*;
use crate::syntax::{Scope, Term};

/// `Γ ⊢ found ⇔ expected`, or an error.
pub fn equate(env: &Env, found: &Term, expected: &Term) -> Result<()> {
    match equal(env, found, expected)? {
        true => Ok(()),
        false => {
            Err(env.error(Problem::Mismatch { found: found.clone(), expected: expected.clone() }))
        }
    }
}

/// Whether `Γ ⊢ left ⇔ right`.
pub fn equal(env: &Env, left: &Term, right: &Term) -> Result<bool> {
    env.compare(left, right, |left, right| {
        if env.look_alike(left, right) || same_call(env, left, right) {
            return Ok(Equal);
        }
        if let Some(unfolded) = unfold_one_side(env, left, right)? {
            return Ok(EqualIf(unfolded));
        }
        let (left, right) = (whnf(env, left)?, whnf(env, right)?);
        Ok(match (&*left.kind(), &*right.kind()) {
            (Pi(a1, b1), Pi(a2, b2)) if equal(env, a1, a2)? => EqualIf(b1.unbind2(b2)),
            (Lam(b1), Lam(b2)) => EqualIf(b1.unbind2(b2)),
            (App(f1, a1), App(f2, a2)) if equal(env, f1, f2)? => EqualIf((a1.clone(), a2.clone())),
            (If(a1, b1, c1), If(a2, b2, c2)) if equal(env, a1, a2)? => {
                env.in_branches(&left, || Ok(equal(env, b1, b2)? && equal(env, c1, c2)?))?
            }
            (Sigma(a1, b1), Sigma(a2, b2)) if equal(env, a1, a2)? => EqualIf(b1.unbind2(b2)),
            (Pair(a1, b1), Pair(a2, b2)) if equal(env, a1, a2)? => {
                EqualIf((b1.clone(), b2.clone()))
            }
            (LetPair(a1, b1), LetPair(a2, b2)) if equal(env, a1, a2)? => {
                let (b1, b2) = b1.unbind2(b2);
                env.in_branches(&left, || equal(env, &b1, &b2))?
            }
            (Equation(a1, b1), Equation(a2, b2)) if equal(env, a1, a2)? => {
                EqualIf((b1.clone(), b2.clone()))
            }
            (Subst(a1, p1), Subst(a2, p2)) if equal(env, p1, p2)? => {
                env.in_branches(&left, || equal(env, a1, a2))?
            }
            (Contra(p1), Contra(p2)) => EqualIf((p1.clone(), p2.clone())),
            // What is left has no parts, as `Type` and variables have none, or differs already.
            _ if left.is_same_atom(&right) => Equal,
            _ => Different,
        })
    })
}

/// The weak head normal form (§6.4): `term`, reduced until its outermost form is settled.
///
/// `reduce` repeats these rules for as long as they take a step. Arguments are passed unreduced,
/// and `reduce` remembers the result for a shared one, so each is reduced once at most.
pub fn whnf(env: &Env, term: &Term) -> Result<Term> {
    env.reduce(term, |kind| {
        Ok(match kind {
            Var(x) => match env.value_of(x) {
                Some(value) => Step(Rule::EDef, value),
                None => Stuck(kind.clone()),
            },
            Global(x) => match env.session().definition(*x)? {
                Some(body) => Step(Rule::EDef, body),
                None => Stuck(kind.clone()),
            },
            App(function, argument) => {
                let function = whnf(env, function)?;
                match &*function.kind() {
                    Lam(body) => Step(Rule::EBeta, body.instantiate(argument)),
                    _ => Stuck(App(function.clone(), argument.clone())),
                }
            }
            Ann(term, _) => Step(Rule::EAnnot, term.clone()),
            Let(value, body) => Step(Rule::ELet, body.instantiate(value)),
            If(condition, yes, no) => {
                let condition = whnf(env, condition)?;
                match &*condition.kind() {
                    BoolValue(true) => Step(Rule::EIfTrue, yes.clone()),
                    BoolValue(false) => Step(Rule::EIfFalse, no.clone()),
                    _ => Stuck(If(condition.clone(), yes.clone(), no.clone())),
                }
            }
            LetPair(pair, body) => {
                let pair = whnf(env, pair)?;
                match &*pair.kind() {
                    Pair(a, b) => {
                        Step(Rule::ELetPair, body.instantiate_all(&[a.clone(), b.clone()]))
                    }
                    _ => Stuck(LetPair(pair.clone(), body.clone())),
                }
            }
            Subst(body, proof) => {
                let proof = whnf(env, proof)?;
                match &*proof.kind() {
                    Refl => Step(Rule::ESubst, body.clone()),
                    _ => Stuck(Subst(body.clone(), proof.clone())),
                }
            }
            _ => Value,
        })
    })
}

/// The `A` and `B` of a type that must be `(x : A) -> B`.
pub fn ensure_pi(env: &Env, ty: &Term) -> Result<(Term, Scope)> {
    match &*whnf(env, ty)?.kind() {
        Pi(domain, codomain) => Ok((domain.clone(), codomain.clone())),
        _ => Err(env.error(Problem::NotA(Shape::Function, ty.clone()))),
    }
}

/// The `A` and `B` of a type that must be `{ x : A | B }`.
pub fn ensure_sigma(env: &Env, ty: &Term) -> Result<(Term, Scope)> {
    match &*whnf(env, ty)?.kind() {
        Sigma(first, second) => Ok((first.clone(), second.clone())),
        _ => Err(env.error(Problem::NotA(Shape::Pair, ty.clone()))),
    }
}

/// The `a` and `b` of a type that must be `a = b`.
pub fn ensure_equation(env: &Env, ty: &Term) -> Result<(Term, Term)> {
    match &*whnf(env, ty)?.kind() {
        Equation(left, right) => Ok((left.clone(), right.clone())),
        _ => Err(env.error(Problem::NotA(Shape::Equation, ty.clone()))),
    }
}
