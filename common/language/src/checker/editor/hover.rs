//! What to show for the name or the hole at the cursor.

use super::View;
use super::spot::{Binder, Subject};
use super::top_level::Item;
use crate::binding::{Syntax, Var};
use crate::judge::Locals;
use crate::parse;
use crate::source::{Name, Span};
use crate::stage::{Stage, Term};
use crate::surface::{self, Datatype, Declaration, DeclarationKind, Module};

const WIDTH: usize = 76;

/// What is known of a piece of source.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The piece.
    pub span: Span,
    /// Its type or its declaration, in the syntax of the language.
    pub code: String,
    /// The comment above its declaration, which may be empty.
    pub comment: String,
}

impl<S: Stage> View<'_, S> {
    pub(super) fn hover(&self) -> Option<Hover> {
        let plain = |span, code| Hover { span, code, comment: String::new() };
        match self.spot.subject {
            Subject::Nothing => None,
            Subject::Local(span, binder) => Some(plain(span, self.local(span, binder)?)),
            Subject::Constant(span) => Some(plain(span, self.typed(span)?)),
            Subject::Hole { span, .. } => Some(plain(span, self.goal(span)?)),
            Subject::Declared(name) | Subject::TopLevel(name, _) => {
                let items = self.items();
                let code: Vec<_> = items.iter().filter_map(|&item| self.item(item)).collect();
                let code = match (self.spot.subject, self.spot.declaration.map(|it| &it.kind)) {
                    _ if !code.is_empty() => code.join("\n"),
                    (Subject::Declared(_), Some(DeclarationKind::Signature(_, ty))) => {
                        line(name.text.as_str(), ":", ty)
                    }
                    (Subject::TopLevel(_, Some(call)), _) => self.typed(call)?,
                    _ => return None,
                };
                let comment = match items[..] {
                    [item] => self.comment(self.names.name(item)).unwrap_or_default(),
                    _ => String::new(),
                };
                Some(Hover { span: name.span, code, comment })
            }
        }
    }

    /// `a : A`, for the term at `span`.
    fn typed(&self, span: Span) -> Option<String> {
        let (locals, ty) = self.typing(span)?;
        Some(line(self.cursor.sources.text(span), ":", &self.print(locals, ty)))
    }

    /// The variable that `binder` became, in its context at `span` if the check got that far.
    pub(super) fn variable(&self, span: Span, binder: Binder) -> Option<(&Locals<S::Kind>, &Var)> {
        let in_scope = self.trace.iter().filter(|each| binder.scope.contains(each.term.span()));
        let here = self.typing(span).map(|(locals, _)| locals);
        here.into_iter().chain(in_scope.map(|each| &each.locals)).find_map(|locals| {
            let (var, _) =
                locals.types.in_order().into_iter().rfind(|(var, _)| var.name() == binder.name)?;
            Some((locals, var))
        })
    }

    fn local(&self, span: Span, binder: Binder) -> Option<String> {
        let Some((locals, var)) = self.variable(span, binder) else {
            return Some(line(binder.name.text.as_str(), ":", binder.ty?));
        };
        let (ty, value) = (locals.types.get(var)?, locals.values.get(var));
        let mut printer = self.printer(locals, &Vec::from_iter([ty].into_iter().chain(value)));
        let name = binder.name.text.as_str();
        let mut lines = vec![line(name, ":", &printer.whole(ty)) + irrelevance(locals, var)];
        lines.extend(value.map(|value| line(name, "=", &printer.whole(value))));
        Some(lines.join("\n"))
    }

    /// The goal comes first, where a small window still shows it.
    fn goal(&self, hole: Span) -> Option<String> {
        let (locals, goal) = self.typing(hole)?;
        let (types, values) = (locals.types.in_order(), locals.values.in_order());
        let terms = types.iter().chain(&values).map(|(_, term)| *term);
        let mut printer = self.printer(locals, &Vec::from_iter(terms.chain([goal])));
        let mut lines = vec![line(self.cursor.sources.text(hole), ":", &printer.whole(goal))];
        for (heading, sign, entries) in [("context", ":", types), ("learnt", "=", values)] {
            let mut heading = Some(format!("\n-- {heading}"));
            for (var, term) in entries {
                if !var.name().is_wildcard() || printer.mentions(var) {
                    let name = printer.whole(&Term::<S>::var(var)).to_string();
                    let mark = if sign == ":" { irrelevance(locals, var) } else { "" };
                    lines.extend(heading.take());
                    lines.push(line(&name, sign, &printer.whole(term)) + mark);
                }
            }
        }
        Some(lines.join("\n"))
    }

    fn item(&self, item: Item) -> Option<String> {
        match item {
            Item::Global(global) => match self.engine.session.type_of(global) {
                Ok(ty) => Some(line(self.names.name(item).text.as_str(), ":", &self.closed(&ty))),
                Err(_) => self.written_datatype(global).map(show_datatype),
            },
            Item::Constructor(owner, name) => {
                let mut datatype = self.written_datatype(owner)?;
                datatype.constructors.retain(|(other, _)| *other == name);
                Some(show_datatype(datatype))
            }
        }
    }

    pub(super) fn closed(&self, term: &Term<S>) -> surface::Term {
        self.print(&Locals::default(), term)
    }

    /// The `--` lines directly above the line that first declares `name`.
    fn comment(&self, name: Name) -> Option<String> {
        let source = self.cursor.sources.holding(name.span)?;
        let signature = parse::module(source).declarations.iter().find_map(|it| match it.kind {
            DeclarationKind::Signature(x, _) if x.text == name.text => Some(x),
            _ => None,
        });
        let start = source.line_around(source.range(signature.unwrap_or(name).span).start).start;
        let above = source.text[..start].lines().rev();
        let lines = above.map_while(|line| line.trim().strip_prefix("--"));
        let mut lines: Vec<_> =
            lines.map(|line| line.trim_start_matches(['-', '|']).trim()).collect();
        lines.reverse();
        Some(lines.join("\n").trim().into())
    }
}

/// `name : term` or `name = term`.
fn line(name: &str, sign: &str, term: &surface::Term) -> String {
    format!("{name} {sign} {}", term.wrapped(WIDTH).replace('\n', "\n  "))
}

fn irrelevance<K: Syntax>(locals: &Locals<K>, var: &Var) -> &'static str {
    if locals.irrelevant.get(var).is_some() { "  -- irrelevant" } else { "" }
}

fn show_datatype(datatype: Datatype) -> String {
    let kind = DeclarationKind::Datatype(datatype);
    let declarations = vec![Declaration { span: Span::default(), kind, misaligned: None }];
    Module { declarations, ..Module::default() }.to_string().trim_end().into()
}
