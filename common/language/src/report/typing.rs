//! Messages about functions, annotations and irrelevance.

use super::{Report, counted};
use crate::binding::{Form, Node, Syntax, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::judge::Judge;
use crate::problem::Shape;
use crate::rule::Rule;
use crate::source::Span;
use crate::stage::{Level, Stage, Term};
use crate::surface::{Kind, Relevance};

impl<S: Stage> Report<'_, S> {
    /// The domains of the function type `ty`, as far as its arrows go.
    fn domains(&self, ty: &Term<S>) -> Vec<Term<S>> {
        let (mut domains, mut ty) = (Vec::new(), self.head(ty));
        while domains.len() < 20 {
            let codomain = match ty.kind().form() {
                Form::Pi(domain, codomain) => {
                    domains.push(domain.clone());
                    codomain.unbind().1
                }
                _ => break,
            };
            ty = self.head(&codomain);
        }
        domains
    }

    pub(super) fn mismatch(&self, found: &Term<S>, expected: &Term<S>) -> Diagnostic {
        let error =
            self.say(Code::Mismatch, format!("`{}` has the wrong type", self.quote(self.span())));
        let error = self.showing(error, &[("expected", expected), ("found", found)]);
        let error = self.with_difference(error, expected, found);
        let (has, wants) = (self.domains(found), self.domains(expected));
        if let Some(help) = self.version1_help(expected, found) {
            error.help(help)
        } else if has.len() > wants.len() {
            let missing = counted(has.len() - wants.len(), "more argument");
            error.help(format!(
                "give it {missing}, starting with one of type `{}`",
                self.brief(&has[0])
            ))
        } else if has.len() < wants.len() {
            let missing = counted(wants.len() - has.len(), "more argument");
            error.help(format!(
                "a function of {missing} is expected: is a λ or one of its variables missing?"
            ))
        } else if matches!(*self.outline(expected).kind, Kind::Type) {
            error.help("a type is needed here, and this is a value")
        } else if matches!(*self.outline(found).kind, Kind::Type) {
            error.help("a value is needed here, and this is a type")
        } else {
            self.with_stuck_help(error, expected, found)
        }
    }

    /// In version1, points out a definition or a redex where two types differ.
    fn version1_help(&self, left: &Term<S>, right: &Term<S>) -> Option<String> {
        let (left, right) = self.difference(left, right, |a, b| a.aeq_within(b, 10_000));
        self.unfoldable(&left).or_else(|| self.unfoldable(&right))
    }

    fn unfoldable(&self, term: &Term<S>) -> Option<String> {
        let mut head = term.unannotated();
        let is_call = head.as_call().is_some();
        while let Some((function, _)) = head.as_call() {
            head = function.unannotated();
        }
        let reduces = match (head.kind().form(), &*self.outline(&head).kind) {
            (Form::Global(_), _) | (_, Kind::Let(..) | Kind::LetPair(..) | Kind::If(..)) => true,
            (Form::Var(var), _) => self.is_let_bound(var),
            (_, outline) => is_call && matches!(outline, Kind::Lam(..)),
        };
        (reduces && S::LEVEL == Level::Version1).then(|| {
            let term = self.brief(term);
            format!("version1 compares types as written; version2 would unfold `{term}`: try `pi-version2`")
        })
    }

    fn is_let_bound(&self, var: &Var) -> bool {
        let binder = var.name().span;
        let source = self.sources.holding(binder);
        source.is_some_and(|source| {
            source.text[..source.range(binder).start].trim_end().ends_with("let")
        })
    }

    pub(super) fn wrong_shape(&self, shape: Shape, ty: &Term<S>) -> Diagnostic {
        let call = self.failure.term.as_ref().and_then(Node::as_call);
        let error = match (self.failure.rule, call) {
            (Some(Rule::IApp | Rule::IEApp), Some((function, argument))) => {
                self.not_a_function(&function, &argument, ty)
            }
            (Some(Rule::CLambda | Rule::CELambda | Rule::CPair | Rule::CRefl), _) => {
                self.wrong_form(shape, ty)
            }
            (Some(Rule::CDCon | Rule::CNumeral), _) => self.wrong_form(shape, ty),
            _ => self.wrong_operand(shape, ty),
        };
        match (self.unfoldable(ty), self.stuck_on(ty)) {
            (Some(help), _) => error.help(help),
            (None, Some(blocker)) => error.help(self.stuck_help(ty, &blocker)),
            (None, None) => error,
        }
    }

    fn not_a_function(&self, function: &Term<S>, argument: &Term<S>, ty: &Term<S>) -> Diagnostic {
        let (mut head, mut given) = (function.clone(), 0);
        while let Some((inner, _)) = head.as_call() {
            (head, given) = (inner, given + 1);
        }
        let (name, call) = (self.quote(head.span()), self.quote(function.span()));
        let (message, help) = match given {
            0 => (format!("`{name}` is not a function"), "remove the argument"),
            _ => (
                format!("too many arguments: `{name}` takes {given} here"),
                "remove this one, or put parentheses around an inner call, as in `f (g x)`",
            ),
        };
        let error = Diagnostic::new(Code::NotAFunction, argument.span(), message);
        error.note(format!("`{call}` has type `{}`", self.brief(ty))).help(help)
    }

    fn wrong_form(&self, shape: Shape, ty: &Term<S>) -> Diagnostic {
        let (found, help) = match shape {
            Shape::Function => {
                ("a function", "the λ may have more variables than its type has arrows")
            }
            Shape::Pair => ("a pair", "a pair has a type such as `A * B` or `{ x : A | B }`"),
            Shape::Equation => ("a proof of an equation", "`Refl` has a type such as `a = a`"),
            Shape::Datatype => {
                ("a value of a datatype", "put `PRINTME` here to see what is in scope")
            }
        };
        let error =
            self.say(Code::WrongForm, format!("`{}` has the wrong type", self.quote(self.span())));
        let error = self.showing(error, &[("expected", ty)]).fact("found", found);
        match self.domains(ty).len() {
            _ if matches!(*self.outline(ty).kind, Kind::Type) => {
                error.help("a type is needed here, and this is a value")
            }
            0 => error.help(help),
            count => error
                .help(format!("first bind {} with a λ: `\\x. …`", counted(count, "more variable"))),
        }
    }

    fn wrong_operand(&self, shape: Shape, ty: &Term<S>) -> Diagnostic {
        let (message, expected) = match shape {
            Shape::Function => ("this needs a function", "a function type"),
            Shape::Pair => ("`let (x, y)` needs a pair", "a pair type, such as `A * B`"),
            Shape::Equation => ("this needs a proof of an equation", "an equation `a = b`"),
            Shape::Datatype => ("only a value of a datatype can be taken apart", "a datatype"),
        };
        let error = self.say(Code::WrongOperand, message).fact("expected", expected);
        let error = self.showing(error, &[("found", ty)]);
        match (self.domains(ty).len(), &*self.outline(&self.head(ty)).kind) {
            (0, Kind::Equal(..)) => {
                error.help("use a proof `p` of an equation with `subst … by p` or `contra p`")
            }
            (0, _) => error,
            (count, _) => {
                error.help(format!("it is a function: give it {}", counted(count, "more argument")))
            }
        }
    }

    pub(super) fn needs_type(&self) -> Diagnostic {
        let (span, term) = (self.span(), self.failure.term.as_ref());
        let outline = term.map(|term| self.outline(term));
        let text = self.quote(span);
        let message = format!("the type of `{text}` cannot be inferred");
        let error = self.say(Code::NeedsType, message);
        let (reason, example) = match outline.as_ref().map(|outline| &*outline.kind) {
            Some(Kind::Lam(..)) => {
                ("a λ does not say what type its variable has".into(), "(\\x. … : A -> B)".into())
            }
            Some(Kind::Pair(..)) => (
                "the second part's type could depend on the first".into(),
                "((a, b) : A * B)".into(),
            ),
            Some(Kind::Numeral(_) | Kind::Name(_) | Kind::App(..)) => {
                (self.constructor_reason(&text), format!("({text} : …)"))
            }
            _ => (
                "it can only be checked against a type that is known".to_string(),
                format!("({text} : …)"),
            ),
        };
        error
            .note(reason)
            .help(format!("give the definition a signature, or annotate: `{example}`"))
    }

    pub(super) fn irrelevant(&self, var: &Var) -> Diagnostic {
        let name = var.name();
        self.say(Code::Irrelevant, format!("`{}` is irrelevant, so it cannot be used here", name.text))
            .related(name.span, "bound as irrelevant here")
            .help("use it only inside `[ ]` or an annotation's type, or drop its brackets here and in its type")
    }

    pub(super) fn brackets(&self, ty: &Term<S>) -> Diagnostic {
        let (head, term) = (self.head(ty), self.failure.term.as_ref());
        let wants_brackets =
            matches!(*self.outline(&head).kind, Kind::Pi(Relevance::Irrelevant, ..));
        let (kind, judged) = (head.kind(), term.map(Node::kind));
        let (span, what, is_skipped) = match (kind.form(), judged.as_deref().map(Syntax::form)) {
            (Form::Pi(domain, _), Some(Form::Call(_, argument))) => {
                let mut locals = self.failure.locals.clone();
                locals.irrelevant = Default::default();
                let env = Judge::new(self.session, locals);
                (argument.span(), "argument", S::definition(&env, argument, Some(domain)).is_err())
            }
            (_, Some(Form::Lambda(body))) => {
                (body.name().span, "variable", self.lambdas() < self.domains(ty).len())
            }
            _ => (self.span(), "argument", false),
        };
        let message = match wants_brackets {
            true => format!("an irrelevant {what} is expected here, in brackets"),
            false => format!("a relevant {what} is expected here, without brackets"),
        };
        let error =
            self.showing(Diagnostic::new(Code::Brackets, span, message), &[("function type", ty)]);
        match kind.form() {
            Form::Pi(domain, codomain) if wants_brackets && is_skipped => {
                let (name, domain) = (codomain.name().text, self.brief(domain));
                let help = format!(
                    "nothing is inferred: first write the {what} for `[{name} : {domain}]`"
                );
                match what {
                    "variable" => error.fix(help, Span::point(span.start), format!("[{name}] ")),
                    _ => error.help(help),
                }
            }
            _ if wants_brackets => self.add_brackets(error, span),
            _ => self.remove_brackets(error, span),
        }
    }

    /// How many variables the λ being judged binds in a row.
    fn lambdas(&self) -> usize {
        let body = |term: &Term<S>| match term.kind().form() {
            Form::Lambda(body) => Some(body.unbind().1),
            _ => None,
        };
        std::iter::successors(self.failure.term.as_ref().and_then(body), body).take(20).count()
    }
}
