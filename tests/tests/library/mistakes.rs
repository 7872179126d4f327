//! One-line mistakes in the capstones. Each must be rejected, first at the declaration named.

use std::fs;

use crate::{complaints, modules, text_of};

/// Each row is the right text, the wrong text, and the declaration that catches it.
fn rejects(module: &str, mistakes: &[(&str, &str, &str)]) {
    let folder = tempfile::tempdir().unwrap();
    let write = |module: &str, text: &str| {
        fs::write(folder.path().join(format!("{module}.pi")), text).unwrap();
    };
    modules().for_each(|module| write(module, &text_of(module)));
    let text = text_of(module);
    for (right, wrong, declaration) in mistakes {
        assert_eq!(text.matches(right).count(), 1, "`{right}` must be in {module} once");
        write(module, &text.replace(right, wrong));
        let (places, status) = complaints(folder.path(), module, &[]);
        let expected = format!("{module}.pi {declaration}");
        assert_eq!((places.first(), status), (Some(&expected), 1), "with `{wrong}`");
    }
}

#[test]
fn stlc_nat() {
    rejects(
        "StlcNat",
        &[
            // Wrong folds.
            ("Opt (TLit (plus a b))", "Opt (TLit (mult a b))", "fold_add"),
            ("-> Opt (TAdd l r)", "-> Opt (TAdd l l)", "fold_add"),
            // A fold that is sound, but folds nothing.
            ("Opt (TLit (plus a b))", "Opt (TAdd l r)", "test_fold"),
            // Swapped operands: the result is well typed, but it is not the input.
            ("Good TyNat (TAdd l' r')", "Good TyNat (TAdd r' l')", "check"),
            // A wrong index.
            ("Inside (Succ [m] i)", "Inside (weaken [m] i)", "fits"),
            ("lookup [m] [rest] values later", "lookup [n] [ctx] env (Zero [m])", "lookup"),
            // The type of the argument is not compared.
            ("subst Good b (TApp [a] f' x') by same", "Good b (TApp [a] f' x')", "check"),
            // A good term is rejected.
            ("Lit k -> Good TyNat (TLit k)", "Lit k -> Bad (Unbound [k] 0 Refl)", "check"),
        ],
    );
}

#[test]
fn stlc_complete() {
    rejects(
        "StlcComplete",
        &[
            ("Arrow _ b -> b", "Arrow a _ -> a", "guess_right"),
            ("guess_var [m] rest k'", "guess_var [m] rest k", "guess_var_right"),
            ("ctx [TyNat] l why", "ctx [TyNat] r why", "never_ill_typed"),
        ],
    );
}

#[test]
fn stlc_bool() {
    rejects(
        "StlcBool",
        &[
            // A constant forgets its value: in the checker, in erasure, in the interpreter.
            ("Good TyBool (DVal b)", "Good TyBool (DVal False)", "check"),
            ("DVal b          -> Val b", "DVal b -> Val False", "check"),
            ("DVal b          -> b", "DVal b -> False", "test_const"),
            // A wrong index.
            ("Succ (index [A] [x] [rest] later)", "index [A] [x] [rest] later", "lookup"),
            // Swapped halves.
            ("let (value, _) = tuple", "let (_, value) = tuple", "project"),
            ("Good (Arrow a b) (DAbs", "Good (Arrow b a) (DAbs", "check"),
        ],
    );
}

#[test]
fn stlc_safety() {
    rejects(
        "StlcSafety",
        &[
            // Substitution captures variables.
            ("push (Var 0) (\\k. shift (s k))", "push (Var 0) s", "substitute_typed"),
            // A wrong index.
            ("Succ k' -> Succ (r k')", "Succ k' -> r k'", "rename_typed"),
            ("Succ k' -> s k'", "Succ k' -> s k", "push_typed"),
            // Swapped operands.
            ("[next = instantiate body x]", "[next = instantiate x body]", "progress"),
            ("instantiate = \\body x.", "instantiate = \\x body.", "instantiate_typed"),
            // Progress is claimed of open terms.
            ("Nil e ty -> Progress e", "(Cons ty Nil) e ty -> Progress e", "progress"),
            // The argument may step before the function is a value.
            ("(IsValue f) (Step x x')", "(Unit) (Step x x')", "deterministic"),
        ],
    );
}

#[test]
fn stlc_halts() {
    rejects(
        "StlcHalts",
        &[
            ("v = Val meaning", "v = Val (not meaning)", "fundamental"),
            ("= substitute (push x s) body", "= substitute s body", "instantiate_lift"),
            ("(Then [next] step steps)", "steps", "step_back"),
        ],
    );
}
