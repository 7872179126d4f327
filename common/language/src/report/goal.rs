//! The message at a hole: its goal, and what there is to reach it with.

use super::{Report, clip, paragraph};
use crate::binding::Node;
use crate::diagnostic::{Code, Diagnostic};
use crate::printer::Style;
use crate::stage::{Stage, Term};

/// Only this many of the latest variables and equations are shown, to keep within 25 lines.
const MOST_LINES: usize = 13;

impl<S: Stage> Report<'_, S> {
    pub(super) fn goal(&self, goal: &Term<S>) -> Diagnostic {
        let hole = self.quote(self.span());
        if self.options.deny_holes {
            let error =
                self.say(Code::HoleDenied, format!("`{hole}` is not allowed under `--deny-holes`"));
            return self
                .showing(error, &[("goal", goal)])
                .help("replace it with a term of this type");
        }
        let locals = &self.failure.locals;
        let (mut types, mut values) = (locals.types.in_order(), locals.values.in_order());
        let learnt = latest(&mut values, MOST_LINES / 3);
        let omitted = latest(&mut types, 3 * MOST_LINES);
        let terms: Vec<_> =
            types.iter().chain(&values).map(|(_, term)| *term).chain([goal]).collect();
        let mut printer = self.printer(Style::MESSAGE, &terms);
        types.retain(|(var, _)| !var.name().is_wildcard() || printer.mentions(var));
        values.retain(|(var, _)| !var.name().is_wildcard() || printer.mentions(var));
        let omitted = omitted + latest(&mut types, MOST_LINES - values.len());

        let mut warning =
            self.say(Code::Goal, "a hole remains").fact("goal", paragraph(&printer.whole(goal)));
        let mut show = |term: &Term<S>| clip(printer.whole(term).to_string(), 100);
        let mut context = Vec::from_iter((omitted > 0).then(|| format!("… {omitted} earlier")));
        for (var, ty) in types {
            let mark = if locals.irrelevant.get(var).is_some() { "  (irrelevant)" } else { "" };
            context.push(format!("{} : {}{mark}", show(&Node::var(var)), show(ty)));
        }
        let mut known = Vec::from_iter((learnt > 0).then(|| format!("… {learnt} earlier")));
        known.extend(
            values
                .iter()
                .map(|(var, value)| format!("{} = {}", show(&Node::var(var)), show(value))),
        );
        for (heading, lines) in [("context", context), ("learnt", known)] {
            if !lines.is_empty() {
                warning = warning.fact(heading, lines.join("\n"));
            }
        }
        warning
    }
}

/// Keeps the last `most` items, and says how many it dropped.
fn latest<T>(items: &mut Vec<T>, most: usize) -> usize {
    items.drain(..items.len().saturating_sub(most)).count()
}
