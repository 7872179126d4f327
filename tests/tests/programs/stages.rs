//! How the stages stand to each other: what each accepts, and what each adds to the source.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use pi_forall_tests::{Level, programs, root, run};
use similar::TextDiff;

use crate::assert_prints_itself;

fn folder(level: Level, name: &str) -> PathBuf {
    root().join(level.to_string()).join(name)
}

#[test]
fn examples() {
    let mut table = format!("{:32}version1  version2  version3  full\n", "");
    for home in Level::ALL {
        for file in programs(&folder(home, "pi")) {
            let name = file.strip_prefix(root()).unwrap().to_string_lossy().replace('\\', "/");
            let accepts = Level::ALL.map(|level| run(level, root(), &[&name]).status == 0);
            assert!(accepts[home as usize], "{home} rejects its own {name}");
            assert!(accepts.is_sorted(), "a stage rejects {name}, which an earlier one accepts");
            let cells = accepts.map(|yes| format!("{:10}", if yes { "ok" } else { "-" }));
            writeln!(table, "{name:32}{}", cells.concat().trim_end()).unwrap();
        }
    }
    insta::assert_snapshot!(table);
}

#[test]
fn each_example_prints_itself() {
    for home in Level::ALL {
        programs(&folder(home, "pi")).iter().for_each(|file| assert_prints_itself(home, file));
    }
}

/// The stages are copies, so a fix made to only some of them shows here.
#[test]
fn diffs() {
    for pair in Level::ALL.windows(2) {
        let (old, new) = (pair[0], pair[1]);
        let entries = pair.iter().flat_map(|&level| folder(level, "src").read_dir().unwrap());
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let names: BTreeSet<String> = names.filter(|name| name.ends_with(".rs")).collect();
        let diff: String = names.iter().map(|name| diff(old, new, name)).collect();
        insta::assert_snapshot!(format!("{old}-to-{new}"), diff);
    }
}

/// The lines that differ. Line numbers and context are left out, and so is the text of a new file,
/// so that a change made alike to every stage seldom changes a snapshot.
fn diff(old: Level, new: Level, name: &str) -> String {
    let read = |level| fs::read_to_string(folder(level, "src").join(name));
    let (before, after) = match (read(old), read(new)) {
        (Ok(before), Ok(after)) if before == after => return String::new(),
        (Ok(before), Ok(after)) => (before, after),
        (Ok(_), Err(_)) => return format!("=== {name} is gone\n"),
        (Err(_), _) => return format!("=== {name} is new\n"),
    };
    let mut text = format!("=== {name}\n");
    for hunk in TextDiff::from_lines(&before, &after).unified_diff().context_radius(0).iter_hunks()
    {
        text.push_str("@@\n");
        for change in hunk.iter_changes() {
            writeln!(text, "{}{}", change.tag(), change.value().trim_end()).unwrap();
        }
    }
    text
}
