//! Running a `case` (§9.4): finds the first branch whose pattern fits the value.

use pi_forall_language::judge::Judge;
use smallvec::SmallVec;

use crate::Result;
use crate::environment::Env;
use crate::equal::whnf;
use crate::syntax::{Branch, Pattern, Term};

/// The parts of a value that a pattern's variables stand for. Most patterns have few.
type Values = SmallVec<[Term; 4]>;

enum Fit {
    Matches,
    /// It depends on a variable whose value is not known.
    Unknown,
    Fails,
}

/// The body of the branch that is taken, or else the scrutinee that keeps the `case` stuck.
pub fn select(
    env: &Env,
    scrutinee: &Term,
    branches: &[Branch],
) -> Result<std::result::Result<Term, Term>> {
    if let [(Pattern::Var(_), body), ..] = branches {
        return Ok(Ok(body.instantiate(scrutinee)));
    }
    let scrutinee = whnf(env, scrutinee)?;
    for (pattern, body) in branches {
        let mut values = Values::new();
        match fit(env, pattern, &scrutinee, &mut values)? {
            Fit::Matches => return Ok(Ok(body.instantiate_all(values))),
            // This branch might yet be the one, so no later branch can be taken.
            Fit::Unknown => break,
            Fit::Fails => {}
        }
    }
    Ok(Err(scrutinee))
}

/// Whether `value`, which is a head form unless `pattern` is a variable, fits `pattern`.
fn fit(env: &Env, pattern: &Pattern, value: &Term, values: &mut Values) -> Result<Fit> {
    env.tick()?;
    let Some((wanted, patterns)) = pattern.as_constructor() else {
        values.push(value.clone());
        return Ok(Fit::Matches);
    };
    let Some((name, fields)) = value.kind().as_constructor() else { return Ok(Fit::Unknown) };
    if name != wanted {
        return Ok(Fit::Fails);
    }
    let mut outcome = if fields.len() == patterns.len() { Fit::Matches } else { Fit::Unknown };
    for ((_, pattern), (_, field)) in patterns.iter().zip(fields.iter()) {
        // The copy makes the field shared, so its head form is remembered for the next branch.
        let field = field.clone();
        if let Pattern::Var(_) = pattern {
            values.push(field);
            continue;
        }
        match env.descend(|| fit(env, pattern, &whnf(env, &field)?, values))? {
            Fit::Matches => {}
            Fit::Unknown => outcome = Fit::Unknown,
            Fit::Fails => return Ok(Fit::Fails),
        }
    }
    Ok(outcome)
}
