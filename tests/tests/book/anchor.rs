//! Finds a piece of a source file by name, so that the source needs no markers.
//!
//! `rustfmt` and pi-forall's layout both make indentation tell where a piece ends.

use std::ops::Range;

/// The pieces of `source` that `anchor` names, each with the comment above it, or `None`.
///
/// In a `.pi` file it names a declaration. In Rust it names an item, or as `Rule::…` the match
/// arms that mention that rule.
pub fn find(path: &str, source: &str, anchor: &str) -> Option<String> {
    let lines: Vec<&str> = source.lines().collect();
    let all = 0..lines.len();
    let mut starts: Vec<usize> = if path.ends_with(".pi") {
        all.filter(|&at| declares(lines[at], anchor)).collect()
    } else if anchor.starts_with("Rule::") {
        all.filter(|&at| mentions(lines[at], anchor)).filter_map(|at| arm(&lines, at)).collect()
    } else {
        all.filter(|&at| defines(lines[at], anchor)).take(1).collect()
    };
    starts.dedup();
    let pieces = starts.iter().flat_map(|&start| {
        let margin = indent(lines[start]);
        lines[extent(&lines, start)].iter().map(move |line| line.get(margin..).unwrap_or(""))
    });
    (!starts.is_empty()).then(|| pieces.flat_map(|line| [line, "\n"]).collect())
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn starts_with_name(text: &str, name: &str) -> bool {
    text.strip_prefix(name).is_some_and(|rest| !rest.starts_with(is_in_name))
}

fn declares(line: &str, name: &str) -> bool {
    starts_with_name(line.strip_prefix("data ").unwrap_or(line), name)
}

fn mentions(line: &str, name: &str) -> bool {
    line.match_indices(name).any(|(at, _)| starts_with_name(&line[at..], name))
}

fn defines(line: &str, name: &str) -> bool {
    let mut words = line.split_whitespace().skip_while(|word| word.starts_with("pub"));
    matches!(words.next(), Some("fn" | "struct" | "enum" | "trait" | "type" | "const"))
        && words.next().is_some_and(|word| starts_with_name(word, name))
}

/// The first line of the outermost match arm around the line `at`.
fn arm(lines: &[&str], at: usize) -> Option<usize> {
    let (mut found, mut depth) = (None, usize::MAX);
    for (index, line) in lines[..=at].iter().enumerate().rev() {
        if !line.is_empty() && indent(line) < depth {
            depth = indent(line);
            found = line.contains(" =>").then_some(index).or(found);
        }
    }
    found
}

/// The lines of what starts at `start`, with the comments and attributes just above it.
fn extent(lines: &[&str], start: usize) -> Range<usize> {
    let margin = indent(lines[start]);
    let begins = |line: &str, marks: &[&str]| {
        indent(line) == margin && marks.iter().any(|mark| line[margin..].starts_with(mark))
    };
    let above = lines[..start].iter().rev().take_while(|line| begins(line, &["//", "--", "#["]));
    let belongs = |line: &&&str| {
        line.is_empty() || indent(line) > margin || begins(line, &["}", ")", "]", "{", "where"])
    };
    let mut end = start + 1 + lines[start + 1..].iter().take_while(belongs).count();
    while lines[end - 1].is_empty() {
        end -= 1;
    }
    start - above.count()..end
}
