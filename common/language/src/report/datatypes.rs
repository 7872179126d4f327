//! Messages about constructors and patterns.

use super::{Report, clip, counted, list, spelling};
use crate::binding::Global;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, Span, Symbol};
use crate::stage::{Stage, Term};
use crate::surface::{Pattern, Relevance};

impl<S: Stage> Report<'_, S> {
    /// Why the constructor or numeral that `text` starts with has no inferred type.
    pub(super) fn constructor_reason(&self, text: &str) -> String {
        let name = match text.split([' ', '(', '[']).find(|word| !word.is_empty()).unwrap_or(text) {
            "0" => "Zero",
            digits if digits.starts_with(|c: char| c.is_ascii_digit()) => "Succ",
            name => name,
        };
        let owners = self.session.modules.owners(&self.module, name.into());
        let owners: Vec<_> =
            owners.map(|(owner, _)| format!("`{}`", self.session.name(owner))).collect();
        match &owners[..] {
            [] => {
                format!("no datatype in scope has a constructor `{name}`; is `import Nat` missing?")
            }
            [owner] => format!("`{name}` does not say what the parameters of {owner} are"),
            _ => format!("`{name}` is a constructor of {}", list(&owners)),
        }
    }

    pub(super) fn field_brackets(&self, wanted: Relevance) -> Diagnostic {
        let error = |message| self.say(Code::Brackets, message);
        match wanted {
            Relevance::Irrelevant => self
                .add_brackets(error("this field is irrelevant, so it needs brackets"), self.span()),
            Relevance::Relevant => self.remove_brackets(
                error("this argument is relevant, so it takes no brackets"),
                self.span(),
            ),
        }
    }

    pub(super) fn arity(
        &self,
        name: Symbol,
        fields: &[(Relevance, Name)],
        given: usize,
    ) -> Diagnostic {
        let message =
            format!("`{name}` takes {}, but has {given} here", counted(fields.len(), "argument"));
        let shape = fields.iter().take(20).map(|(relevance, field)| match relevance {
            Relevance::Relevant => format!(" {}", field.text),
            Relevance::Irrelevant => format!(" [{}]", field.text),
        });
        let shape = clip(format!("{name}{}", shape.collect::<String>()), 60);
        let advice = match given {
            _ if given > fields.len() => "an argument that is a call needs parentheses",
            0 => "as an argument it needs parentheses, and as a function a λ",
            _ => "none is inferred, not even one in brackets",
        };
        self.say(Code::Arity, message).help(format!("write it as `{shape}`; {advice}"))
    }

    pub(super) fn wrong_constructor(
        &self,
        name: Symbol,
        ty: &Term<S>,
        others: &[Symbol],
    ) -> Diagnostic {
        let (span, text) = (self.span(), self.sources.text(self.span()));
        let is_named = text.starts_with(name.as_str());
        let message = match name.as_str() {
            "Prod" if !is_named => "this type has no pairs".into(),
            "Zero" | "Succ" if !is_named => {
                format!("a numeral needs a constructor `{name}`, and this type has none")
            }
            _ => format!("`{name}` is not a constructor of this type"),
        };
        let error = self.showing(self.say(Code::WrongConstructor, message), &[("expected", ty)]);
        let mut owners = self.session.modules.owners(&self.module, name);
        let error = match (owners.next(), owners.next()) {
            (Some((owner, _)), None) if is_named => {
                error.fact("found", format!("a constructor of {}", self.session.name(owner)))
            }
            _ => error,
        };
        let names: Vec<_> = others.iter().map(|other| format!("`{other}`")).collect();
        match spelling::nearest(name, others.iter().copied()).filter(|_| is_named) {
            Some(meant) => {
                let place = Span { end: span.start + name.as_str().len() as u32, ..span };
                error.fix(format!("did you mean `{meant}`?"), place, meant.as_str())
            }
            None if names.len() == 1 => error.help(format!("its only constructor is {}", names[0])),
            None if names.is_empty() => {
                error.help("it has no constructors, so no value can be built")
            }
            None => error.help(format!("its constructors are {}", list(&names))),
        }
    }

    pub(super) fn constraint(&self, left: &Term<S>, right: &Term<S>) -> Diagnostic {
        let message =
            format!("`{}` does not meet its constructor's constraint", self.quote(self.span()));
        let mut error = self.say(Code::Constraint, message);
        if let Some(expected) = &self.failure.expected {
            error = self.showing(error, &[("expected", expected)]);
        }
        let error =
            error.note(format!("it needs `{}` to equal `{}`", self.brief(left), self.brief(right)));
        self.with_stuck_help(
            error.help("change the arguments, or use another constructor"),
            left,
            right,
        )
    }

    pub(super) fn not_a_variable(&self) -> Diagnostic {
        self.say(Code::Syntax, "a constraint must have a variable on its left")
            .help("put the parameter first, as in `[n = Zero]`")
    }

    pub(super) fn constructor_twice(&self, second: Name, first: Name) -> Diagnostic {
        let message = format!("this datatype already has a constructor `{}`", second.text);
        Diagnostic::new(Code::Duplicate, second.span, message)
            .related(first.span, "first here")
            .help("rename or remove one of them")
    }

    pub(super) fn unfinished(&self, datatype: Global) -> Diagnostic {
        let name = self.session.name(datatype);
        self.say(Code::Unfinished, format!("the constructors of `{name}` are not known yet"))
            .help(format!("inside its own declaration `{name}` is only a type: its values cannot be built or matched"))
    }

    pub(super) fn missing_cases(&self, patterns: &[Pattern]) -> Diagnostic {
        let shown: Vec<_> =
            patterns.iter().map(|each| format!("`{}`", clip(each.to_string(), 60))).collect();
        let help = if shown.len() == 1 {
            "add a branch for it"
        } else {
            "add a branch for each, or a last one for `_`"
        };
        self.say(Code::MissingCase, format!("this `case` has no branch for {}", list(&shown)))
            .help(help)
    }

    pub(super) fn impossible_case(&self, left: &Term<S>, right: &Term<S>) -> Diagnostic {
        self.say(
            Code::ImpossibleCase,
            format!("the pattern `{}` is impossible here", self.quote(self.span())),
        )
        .note(format!(
            "it needs `{}` to equal `{}`, and they clash",
            self.brief(left),
            self.brief(right)
        ))
        .help("remove this branch: an impossible case is left out")
    }

    pub(super) fn irrelevant_matched(&self) -> Diagnostic {
        self.say(Code::IrrelevantMatched, "an irrelevant field cannot be matched on")
            .note("it is erased, so there is nothing to look at when the program runs")
            .help("only name it, as in `[x]`, or make the field relevant in its datatype")
    }

    pub(super) fn unreachable(&self) -> Diagnostic {
        self.say(Code::Unreachable, "this branch is never reached")
            .help("the branches above take all that it matches: remove it, or move it up")
    }

    pub(super) fn bare_irrelevant(&self) -> Diagnostic {
        self.add_brackets(self.say(Code::BareIrrelevant, "this field is irrelevant"), self.span())
    }

    pub(super) fn nearly_constructor(&self, meant: Symbol) -> Diagnostic {
        let message =
            format!("`{}` is no constructor, so it matches anything", self.quote(self.span()));
        self.say(Code::DoubtfulPattern, message).fix(
            format!("did you mean `{meant}`?"),
            self.span(),
            meant.as_str(),
        )
    }

    pub(super) fn bound_twice(&self, name: Name) -> Diagnostic {
        self.say(Code::DoubtfulPattern, format!("this pattern binds `{}` twice", name.text))
            .help("the second hides the first, and they need not be equal: rename one")
    }
}
