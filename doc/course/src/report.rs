//! The result of grading: a line for each part, and then the first few reasons in full.

use crate::output::{GREEN, RED, YELLOW, paint};

/// More than this many long reasons would push the table off the screen.
const MOST_DETAILS: usize = 3;

pub struct Part {
    pub name: String,
    pub fault: Option<Fault>,
}

/// Why a part does not pass.
#[derive(Clone)]
pub struct Fault {
    /// What goes after the part's name, such as "has a hole".
    pub summary: String,
    pub detail: String,
    /// Whether it is only unfinished, and not wrong.
    pub is_hole: bool,
}

impl Fault {
    pub fn new(summary: impl Into<String>, detail: impl Into<String>) -> Fault {
        Fault { summary: summary.into(), detail: detail.into(), is_hole: false }
    }
}

impl Part {
    pub fn passes(&self) -> bool {
        self.fault.is_none()
    }
}

pub fn lines(parts: &[Part]) -> Vec<String> {
    let width = parts.iter().map(|part| part.name.chars().count()).max().unwrap_or(0);
    let rows = parts.iter().map(|Part { name, fault }| match fault {
        None => format!("{}    {name}", paint(GREEN, "ok")),
        Some(Fault { summary, is_hole, .. }) => {
            let mark = if *is_hole { paint(YELLOW, "todo") } else { paint(RED, "FAIL") };
            format!("{mark}  {name:width$}  {summary}")
        }
    });
    let mut faults = Vec::from_iter(parts.iter().filter_map(|part| part.fault.as_ref()));
    faults.sort_by_key(|fault| fault.is_hole);
    let mut details = Vec::new();
    for detail in faults.iter().map(|fault| format!("\n{}", fault.detail)) {
        if details.len() < MOST_DETAILS && !details.contains(&detail) {
            details.push(detail);
        }
    }
    rows.chain(details).collect()
}
