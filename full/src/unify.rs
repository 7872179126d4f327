//! Unification (§9.4, §9.6): what follows if two terms are equal.
//!
//! An equation is *solved* when it gives a variable a value, a *clash* when it cannot hold, and
//! otherwise *stuck*. A stuck equation might hold or not, so it teaches nothing and rules nothing out.

use pi_forall_language::judge::Judge;

use crate::Result;
use crate::builtin::SIGMA;
use crate::calls::same_call;
use crate::environment::Env;
use crate::equal::whnf;
use crate::refine::solve;
use crate::syntax::Kind::{self, *};
use crate::syntax::{Arguments, Term, relevant_pairs};

/// The two sides of an equation.
pub type Sides = (Term, Term);

/// A context with what some equations have taught, and those of them that are stuck so far.
#[derive(Clone)]
pub struct Knowledge<'a> {
    pub env: Env<'a>,
    stuck: Vec<Sides>,
}

pub enum Unified<'a> {
    Possible(Knowledge<'a>),
    /// These two would have to be equal, and never can be.
    Clash(Term, Term),
}

/// What one equation comes to.
enum Outcome<'a> {
    Solved(Env<'a>),
    /// It holds just when these do.
    Parts(Vec<Sides>),
    Clash,
    Stuck,
}

impl<'a> Knowledge<'a> {
    pub fn new(env: &Env<'a>) -> Self {
        Knowledge { env: env.clone(), stuck: Vec::new() }
    }

    /// Adds `equations` to what is known.
    pub fn unify(mut self, mut equations: Vec<Sides>) -> Result<Unified<'a>> {
        equations.reverse();
        while let Some((left, right)) = equations.pop() {
            self.env.tick()?;
            match outcome(&self.env, &left, &right)? {
                Outcome::Solved(env) => {
                    self.env = env;
                    // The new value may be what a stuck equation was waiting for.
                    equations.splice(..0, self.stuck.drain(..));
                }
                Outcome::Parts(parts) => equations.extend(parts.into_iter().rev()),
                Outcome::Clash => return Ok(Unified::Clash(left, right)),
                Outcome::Stuck => self.stuck.push((left, right)),
            }
        }
        Ok(Unified::Possible(self))
    }

    /// Adds an equation that teaches nothing, and is no error, if it clashes or loops.
    pub fn learning(self, left: &Term, right: &Term) -> Self {
        match self.env.attempt(|| self.clone().unify(vec![(left.clone(), right.clone())])) {
            Some(Unified::Possible(known)) => known,
            Some(Unified::Clash(..)) | None => self,
        }
    }
}

fn outcome<'a>(env: &Env<'a>, left: &Term, right: &Term) -> Result<Outcome<'a>> {
    if env.look_alike(left, right) {
        return Ok(Outcome::Parts(Vec::new()));
    }
    if let Some(env) = solve(env, left, right).or_else(|| solve(env, right, left)) {
        return Ok(Outcome::Solved(env));
    }
    if same_call(env, left, right) {
        return Ok(Outcome::Parts(Vec::new()));
    }
    let (left, right) = (whnf(env, left)?, whnf(env, right)?);
    Ok(match (&*left.kind(), &*right.kind()) {
        (Numeral(m, _), Numeral(n, _)) if m != n => Outcome::Clash,
        (Pi(r1, a1, b1), Pi(r2, a2, b2)) if r1 == r2 => {
            Outcome::Parts(vec![(a1.clone(), a2.clone()), b1.unbind2(b2)])
        }
        (TyCon(SIGMA, a1), TyCon(SIGMA, a2)) => pair_types(a1, a2),
        (TyCon(t1, a1), TyCon(t2, a2)) if t1 == t2 => arguments(a1, a2),
        (Pi(..), Pi(..)) | (Equation(..), Equation(..)) | (Type, Type) => Outcome::Stuck,
        (a, b) if is_type_former(a) && is_type_former(b) => Outcome::Clash,
        (a, b) => match (a.as_constructor(), b.as_constructor()) {
            (Some((k1, a1)), Some((k2, a2))) if k1 == k2 => arguments(&a1, &a2),
            (Some(_), Some(_)) => Outcome::Clash,
            // Equal results of a function say nothing about its arguments.
            _ => Outcome::Stuck,
        },
    })
}

fn is_type_former(kind: &Kind) -> bool {
    matches!(kind, Type | Pi(..) | TyCon(..) | Equation(..))
}

/// Equality skips irrelevant arguments, so nothing follows about them.
fn arguments<'a>(left: &Arguments, right: &Arguments) -> Outcome<'a> {
    relevant_pairs(left, right).map_or(Outcome::Stuck, |pairs| {
        Outcome::Parts(pairs.map(|(a, b)| (a.clone(), b.clone())).collect())
    })
}

/// `{ x : A | B }` is `Sigma A (\x. B)`, and that λ is a binder like the one in a Π.
fn pair_types<'a>(left: &Arguments, right: &Arguments) -> Outcome<'a> {
    if let ([(_, a1), (_, f1)], [(_, a2), (_, f2)]) = (&left[..], &right[..])
        && let (Lam(_, b1), Lam(_, b2)) = (&*f1.kind(), &*f2.kind())
    {
        return Outcome::Parts(vec![(a1.clone(), a2.clone()), b1.unbind2(b2)]);
    }
    arguments(left, right)
}
