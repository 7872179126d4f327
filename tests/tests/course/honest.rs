//! The exercises in pi-forall fail as handed out, and pass with any honest solution.

use std::fs;

use pi_forall_tests::{Level, root, run};

use crate::student::{Sheet, Student, marks};

#[test]
fn every_part_fails_as_handed_out_and_passes_when_solved() {
    let names = Student::exercises(false);
    assert_eq!(names.len(), 12);
    for name in names {
        let run = Sheet::handed_out(&name).grade();
        assert_eq!(run.status, 1, "{name}");
        // The two that are not about filling holes are wrong as handed out, not only unfinished.
        let mark = if ["annotations", "fin-erased"].contains(&&*name) { "FAIL" } else { "todo" };
        assert!(marks(&run).iter().all(|(found, _)| *found == mark), "{}", run.transcript());
        Sheet::solved(&name).passes();
    }
}

#[test]
fn the_checker_that_start_names_accepts_each_skeleton() {
    for name in Student::exercises(false) {
        let Sheet { student, file, .. } = Sheet::handed_out(&name);
        let advice = student.run(&["start", &name]).stdout;
        let is_named = |level: &Level| advice.contains(&format!("check  {} ", level.command()));
        let checked =
            run(Level::ALL.into_iter().find(is_named).unwrap(), &student.path(""), &[file]);
        assert_eq!(checked.stderr.is_empty(), name != "annotations", "{}", checked.stderr);
    }
}

#[test]
fn bound_variables_may_be_renamed() {
    let sheet = Sheet::solved("hw2");
    let sym = sheet.signature("sym");
    (sheet.replace(&sym, "sym : (T : Type) → (b : T) → (a : T) → (proof : b = a) → (a = b)"))
        .define("not = λx. if x then False else True")
        .passes();
    Sheet::solved("fin")
        .define("data Fin (bound : Nat) : Type where\n  Succ of (k : Nat) [bound = Succ k] (less : Fin k)\n  Zero of (k : Nat) [bound = Succ k]")
        .replace("Succ 2 (Zero 1)", "Succ (Succ 1) (Zero (Succ Zero))")
        .passes();
}

#[test]
fn declarations_may_move() {
    let sheet = Sheet::solved("hw2");
    let (signature, definition) = (sheet.signature("sym"), sheet.definition("sym"));
    let sheet = sheet.replace(&signature, "").replace(&definition, "");
    sheet.append(&signature).append(&definition).passes();
}

#[test]
fn helpers_may_be_imported() {
    let helper = "flip : (A : Type) -> (x : A) -> (y : A) -> x = y -> y = x\n\
                  flip = \\A x y p. subst Refl by p";
    Sheet::solved("hw2").import("Mine", Some(helper)).define("sym = flip").passes();
    Sheet::solved("indexed").import("Logic", None).import("Equality", None).passes();
}

#[test]
fn a_variable_may_have_the_name_of_its_definition() {
    Sheet::solved("hw2").define("sym = \\A x y sym. subst Refl by sym").passes();
}

#[test]
fn structural_recursion_of_any_shape_passes() {
    let solutions = [
        // Nested patterns, and a smaller argument that is built again.
        "double = \\n. case n of
           0 -> 0
           1 -> 2
           Succ (Succ k) -> Succ (Succ (double (Succ k)))",
        // The arguments change places.
        "min = \\m n. case ((m, n) : Nat * Nat) of
           (Succ j, Succ k) -> Succ (min k j)
           _ -> 0",
        // Lexicographic: the second argument grows while the first shrinks.
        "count : Nat -> Nat -> Nat\ncount = \\m n. case n of
           Succ k -> Succ (count m k)
           Zero -> case m of
             Zero -> 0
             Succ j -> count j 2\ndouble = \\n. count n 0",
        "ack : Nat -> Nat -> Nat\nack = \\m n. case m of
           Zero -> Succ n
           Succ j -> case n of
             Zero -> ack j 1
             Succ k -> ack j (ack m k)\ndouble = \\n. case n of
           Zero -> 0
           Succ k -> ack 1 (double k)",
        // An accumulator.
        "onto : Nat -> Nat -> Nat\nonto = \\sum n. case n of
           Zero -> sum
           Succ k -> onto (plus 2 sum) k\ndouble = onto 0",
        // A λ after the `case`, and names for the smaller argument and for the call.
        "min = \\m. case m of
           Zero -> \\n. 0
           Succ j -> \\n. let less = j in let again = min less in case n of
             Zero -> 0
             Succ k -> Succ (again k)",
        // Only the index shrinks, since the vector has been through a function.
        "same : [A : Type] -> A -> A\nsame = \\[A] x. x\nsnoc = \\[A] [n] xs y. case xs of
           Nil -> Cons [0] y Nil
           Cons [k] x rest -> Cons [n] x (snoc [A] [k] (same [Vec A k] rest) y)",
        // A datatype that is positive by way of another.
        "data Many (A : Type) : Type where { None ; Some of (A) (Many A) }\n\
         data Tree : Type where { Node of (Many Tree) (Nat -> (Tree * Nat)) ; Leaf }\n\
         double = \\n. let unused = (Leaf : Tree) in plus n n",
    ];
    for solution in solutions {
        Sheet::solved("taste").define(solution).passes();
    }
}

#[test]
fn a_recursion_with_many_calls_of_different_lengths_passes() {
    let interpreter = fs::read_to_string(root().join("full/pi/Lambda2.pi")).unwrap();
    let sheet = Sheet::solved("taste").import("Mine", Some("import Lambda2\nmine = interp"));
    fs::write(sheet.file.with_file_name("Lambda2.pi"), interpreter).unwrap();
    sheet.define("double = \\n. let unused = mine in plus n n").passes();
}

#[test]
fn scott_numerals_may_recurse_through_a_helper() {
    let solution = "onto : scott_nat -> scott_nat -> scott_nat\n\
                    onto = \\sum n. n scott_nat sum (\\before. onto (scott_s sum) (scott_pred n))\n\
                    scott_plus = onto";
    Sheet::solved("church").define(solution).passes();
}

#[test]
fn an_annotation_may_stand_for_a_signature() {
    let sheet = Sheet::solved("annotations");
    let signature = sheet.signature("identity");
    let annotated = "identity = ((\\B y. y) : (B : Type) -> B -> B)";
    sheet.replace(&signature, "").define(annotated).passes();
}

#[test]
fn the_encoding_of_a_file_makes_no_difference() {
    for sheet in [Sheet::solved("pairs"), Sheet::solved("hw2").define("sym = sym")] {
        let expected = sheet.grade();
        let windows = format!("\u{FEFF}{}", sheet.text.replace('\n', "\r\n"));
        let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [windows.into_bytes(), utf16] {
            fs::write(&sheet.file, bytes).unwrap();
            assert_eq!(sheet.student.run(&["grade", &sheet.name]), expected);
        }
    }
}

#[test]
fn a_deep_answer_is_graded() {
    let deep = |end: &str| {
        let answer = format!("sym = \\A x y p. {} {end}", "let p = p in ".repeat(10_000));
        Sheet::solved("hw2").replace("sym = \\A x y p. subst Refl by p", &answer)
    };
    deep("subst Refl by p").passes();
    deep("sym A x y p").fails("sym", "calls itself");
}
