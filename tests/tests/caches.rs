//! Each cache, with a program that gets the wrong verdict if it answers from the wrong context.

use pi_forall_tests::{Level, Run, run};

const PRELUDE: &str = "
not : Bool -> Bool
not = \\b. if b then False else True
T : Bool -> Type
T = \\b. if b then Unit else Bool
";

fn ask(level: Level, program: &str, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Test.pi"), format!("{PRELUDE}{program}")).unwrap();
    run(level, folder.path(), arguments)
}

/// `program` checks with `right` for its `#`, and has a type error with `wrong`.
fn only(right: &str, wrong: &str, program: &str) {
    for level in [Level::Version2, Level::Version3, Level::Full] {
        let check = |text| ask(level, &program.replace('#', text), &["Test.pi"]);
        let (accepted, rejected) = (check(right), check(wrong));
        assert_eq!(accepted.status, 0, "{level}: {}", accepted.stderr);
        let is_type_error = ["error[E020]", "error[E022]", "error[E030]", "error[E051]"]
            .map(|id| rejected.stderr.starts_with(id));
        assert!(is_type_error.contains(&true), "{level}: {}", rejected.transcript());
    }
}

#[test]
fn a_head_form_from_one_branch_is_not_used_in_the_other() {
    only(
        "True",
        "()",
        r"
it : (b : Bool) -> T b
it = \b. if b then () else #",
    );
}

#[test]
fn a_head_form_from_a_branch_is_not_used_after_it() {
    only(
        "x",
        "()",
        r"
it : (b : Bool) -> T b -> Unit
it = \b x. let U = T b in
  let y = (if b then () else True : U) in let z = (# : U) in ()",
    );
}

#[test]
fn a_term_that_was_stuck_reduces_once_its_variable_is_known() {
    let program = r"
it : (b : Bool) -> Unit
it = \b. let c = not b in
  let stuck = (Refl : c = (if b then False else True)) in
  if b then let p = (Refl : c = #) in () else ()";
    only("False", "True", program);
}

/// The type of `x` is built by a reduction outside the branches, and then reduced in each.
#[test]
fn scratch_work_is_not_overwritten_with_what_a_branch_knows() {
    let program = r"
F : Bool -> Type
F = \b. T b -> Unit
it : (b : Bool) -> F b
it = \b x. if b then x else let y = (x : #) in ()";
    only("Bool", "Unit", program);
}

#[test]
fn a_closed_call_that_was_stuck_in_its_own_definition_reduces_after_it() {
    let program = r"
f : Bool -> Bool
f = \b. if b then True else if f True then False else True
it : f False = #
it = Refl";
    only("False", "True", program);
}

#[test]
fn one_body_with_different_pending_values_is_not_one_term() {
    let program = r"
make : (b : Bool) -> Unit -> T b
make = \b u. if b then () else True
it = make True = make #";
    only("(not False)", "False", program);
}

/// The `not`s make a comparison costly enough to be remembered. It holds only if `b` is `True`.
#[test]
fn parts_proved_equal_in_a_branch_are_compared_again_outside_it() {
    let costly = format!("{}b{}", "not (".repeat(400), ")".repeat(400));
    let program = format!(
        r"
it : (P : Bool -> Type) -> (b : Bool) -> (P ({costly}) -> Unit) -> Unit
it = \P b x. let Goal = P True -> Unit in
  if b then let y = (x : Goal) in () else let y = # in ()"
    );
    only("x", "(x : Goal)", &program);
}

/// In the branches of a stuck `if`, `eval` leaves recursion folded. That must not be remembered.
#[test]
fn a_call_left_folded_in_a_stuck_branch_is_unfolded_outside_it() {
    let program = r"
f : Bool -> Bool
f = \b. if b then True else f True
both : Bool -> ((Bool -> Bool) * Bool)
both = \x. (\b. if b then x else False, x)";
    for level in [Level::Version2, Level::Version3, Level::Full] {
        let answer = ask(level, program, &["eval", "Test.pi", "both (f False)"]);
        assert_eq!(answer.stdout, "(\\b. if b then f False else False, True)\n", "{level}");
    }
}
