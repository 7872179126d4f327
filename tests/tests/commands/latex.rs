//! `derive --latex`.

use std::process::Command;

use pi_forall_tests::Level::Full;

use crate::Folder;

/// Awkward names, a deep tree, a wide one, and a long judgement.
fn program() -> String {
    let (calls, closers) = ("keep Bool (".repeat(40), ")".repeat(40));
    let branches: String = (0..30).map(|n| format!("  {n} -> True\n")).collect();
    let (long, foreign) = ("n".repeat(400), "数".repeat(100));
    format!(
        "import Nat\n\
         keep : (A : Type) -> A -> A\nkeep = \\A x. x\n\
         x_1' : (A_b : Type) -> [α : A_b] -> {{ größe : Nat | Bool }} -> Nat -> Bool -> Nat\n\
         x_1' = \\A_b [α] größe число ℕé. число\n\
         deep = {calls}True{closers}\n\
         wide : Nat -> Bool\nwide = \\n. case n of\n{branches}  _ -> False\n\
         long : Bool -> Bool -> Bool\nlong = \\{long} {foreign}. if {long} then {foreign} else {long}\n"
    )
}

const NAMES: [&str; 4] = ["x_1'", "deep", "wide", "long"];

#[test]
fn the_document_is_ascii_and_has_every_inference() {
    let folder = Folder::with(&[("A.pi", &program())]);
    for name in NAMES {
        let tree = folder.run(Full, &["derive", "A.pi", name]).stdout;
        let document = folder.run(Full, &["derive", "--latex", "A.pi", name]).stdout;
        let (_, body) = document.split_once("\\begin{document}").unwrap();
        assert!(document.is_ascii(), "{name}");
        assert_eq!(body.matches("\\infer{").count(), tree.lines().count(), "{name}");
    }
    let trimmed = folder.run(Full, &["derive", "--latex", "--depth", "1", "A.pi", "keep"]).stdout;
    insta::assert_snapshot!(trimmed.split_once("\\begin{document}").unwrap().1);
}

#[test]
fn it_compiles_and_nothing_leaves_the_page() {
    if Command::new("pdflatex").arg("--version").output().is_err() {
        return eprintln!("skipped: pdflatex is not installed");
    }
    let folder = Folder::with(&[("A.pi", &program())]);
    for name in NAMES {
        folder.write("tree.tex", &folder.run(Full, &["derive", "--latex", "A.pi", name]).stdout);
        let mut pdflatex = Command::new("pdflatex");
        pdflatex.current_dir(folder.0.path()).args(["-interaction=nonstopmode", "tree.tex"]);
        let succeeded = pdflatex.output().unwrap().status.success();
        let log = std::fs::read(folder.0.path().join("tree.log")).unwrap();
        let log = String::from_utf8_lossy(&log);
        assert!(
            succeeded && !log.contains("Overfull") && !log.contains("Missing character"),
            "{name}: {log}"
        );
    }
}
