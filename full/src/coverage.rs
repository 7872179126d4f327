//! Coverage (§9.1.2, §9.4): every possible value has a branch, and every branch has a value.
//!
//! Think of a table with a row for each branch and a column for each part of the value that is
//! still to be looked at. If some row has a constructor in the first column, try each possible
//! constructor in turn: its fields become columns, and the rows that wanted another drop out.

use pi_forall_language::binding::Var;
use pi_forall_language::judge::Judge;
use pi_forall_language::problem::Problem;
use pi_forall_language::source::{Name, Span, Symbol};
use pi_forall_language::stack::deep;
use pi_forall_language::surface;
use pi_forall_language::surface::Relevance::Relevant;

use crate::Result;
use crate::datatype::ensure_datatype;
use crate::environment::Env;
use crate::pattern::{Field, open};

use crate::syntax::{Branches, Pattern, Term};
use crate::telescope::fields;
use crate::unify::{Knowledge, Unified};

/// The search ends once it has found this many missing cases.
const MOST_MISSING: usize = 100;

/// One branch's patterns. They are kept last first, as the columns are, so the first is on top.
#[derive(Clone)]
struct Row {
    /// Which branch it is. A row that has dropped out has none, and stays only to show how deep
    /// to look for a clash: what one branch looks into, another may leave out as impossible.
    branch: Option<usize>,
    patterns: Vec<Pattern>,
}

struct Search {
    reached: Vec<bool>,
    missing: Vec<surface::Pattern>,
    /// What was supposed of each column so far: a constructor with its fields, or nothing.
    path: Vec<Option<(Symbol, Vec<Field>)>>,
}

pub fn check_coverage(env: &Env, ty: &Term, branches: &Branches) -> Result<()> {
    let row = |(index, pattern): (usize, &Pattern)| Row {
        branch: Some(index),
        patterns: vec![pattern.clone()],
    };
    let rows: Vec<Row> = branches.patterns().enumerate().map(row).collect();
    let whole = Field { relevance: Relevant, var: Var::fresh(Name::wildcard()), ty: ty.clone() };
    let known = Knowledge::new(&env.assume(&whole.var, ty));
    let mut search =
        Search { reached: vec![false; rows.len()], missing: Vec::new(), path: Vec::new() };
    search.split(&known, &whole, &[], &rows)?;
    if !search.missing.is_empty() {
        return Err(env.error(Problem::MissingCases(search.missing)));
    }
    for (pattern, _) in branches.patterns().zip(search.reached).filter(|(_, reached)| !reached) {
        env.warn(pattern.span(), Problem::Unreachable);
    }
    Ok(())
}

fn is_var(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Var(_))
}

impl Search {
    fn cover(&mut self, known: &Knowledge, columns: &[Field], mut rows: Vec<Row>) -> Result<()> {
        let first = rows.iter().find(|row| row.branch.is_some());
        if let Some(Row { branch: Some(index), patterns }) = first
            && patterns.iter().all(is_var)
        {
            self.reached[*index] = true;
            return Ok(());
        }
        let Some((column, rest)) = columns.split_last() else {
            self.missing.push(example(&mut self.path.iter(), Name::wildcard()));
            return Ok(());
        };
        let mut guides = rows.iter().filter(|row| row.branch.is_some() == first.is_some());
        let is_inspected =
            guides.any(|row| row.patterns.last().is_some_and(|pattern| !is_var(pattern)));
        if is_inspected && (first.is_some() || ensure_datatype(&known.env, &column.ty).is_ok()) {
            return self.split(known, column, rest, &rows);
        }
        for row in &mut rows {
            known.env.tick()?;
            row.patterns.pop();
        }
        self.supposing(None, |search| known.env.descend(|| search.cover(known, rest, rows)))
    }

    /// Tries each constructor that the value in `column` can have.
    fn split(
        &mut self,
        known: &Knowledge,
        column: &Field,
        rest: &[Field],
        rows: &[Row],
    ) -> Result<()> {
        let instance = ensure_datatype(&known.env, &column.ty)?;
        for (name, telescope) in instance.constructors {
            if self.missing.len() >= MOST_MISSING {
                break;
            }
            let vars: Vec<Var> = fields(telescope).map(|(_, x)| Var::fresh(x.name())).collect();
            let (unified, fields) =
                open(known.clone(), Some(&column.var), &instance, (*name, telescope), &vars)?;
            let Unified::Possible(known) = unified else { continue };
            let columns: Vec<Field> = rest.iter().chain(fields.iter().rev()).cloned().collect();
            known.env.spend(rows.len() * (1 + columns.len()))?;
            let rows = rows.iter().filter_map(|row| row.given(*name, fields.len())).collect();
            self.supposing(Some((*name, fields)), |search| {
                known.env.descend(|| search.cover(&known, &columns, rows))
            })?;
        }
        Ok(())
    }

    fn supposing(
        &mut self,
        choice: Option<(Symbol, Vec<Field>)>,
        go_on: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.path.push(choice);
        go_on(self)?;
        self.path.pop();
        Ok(())
    }
}

impl Row {
    /// This row, once its first column is known to hold the constructor `name`.
    fn given(&self, name: Symbol, arity: usize) -> Option<Row> {
        let (first, rest) = self.patterns.split_last()?;
        let anything = || vec![Pattern::Var(Span::default()); arity];
        let (branch, inner) = match first.as_constructor() {
            None => (self.branch, anything()),
            Some((wanted, inner)) if wanted == name && inner.len() == arity => {
                (self.branch, inner.iter().rev().map(|(_, pattern)| pattern.clone()).collect())
            }
            Some(_) if rest.iter().all(is_var) => return None,
            Some(_) => (None, anything()),
        };
        Some(Row { branch, patterns: [rest, &inner].concat() })
    }
}

/// The value that a path describes, as a pattern. Where the path says nothing, it has `name`.
fn example<'a>(
    path: &mut impl Iterator<Item = &'a Option<(Symbol, Vec<Field>)>>,
    name: Name,
) -> surface::Pattern {
    let Some(Some((constructor, fields))) = path.next() else {
        return surface::Pattern::named(name, Vec::new());
    };
    let fields =
        fields.iter().map(|field| (field.relevance, deep(|| example(path, field.var.name()))));
    surface::Pattern::named(Name::new(*constructor), fields.collect())
}
