//! The result of grading: a line for each part, and then the first few reasons in full.

use crate::output::{GREEN, RED, YELLOW, paint};

/// The reasons after the first stop at this many lines, to keep the table on the screen.
const DETAIL_LINES: usize = 20;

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
    let (mut details, mut length) = (Vec::new(), 0);
    for detail in faults.iter().map(|fault| format!("\n{}", fault.detail)) {
        if !details.contains(&detail) {
            length += detail.lines().count();
            if length > DETAIL_LINES && !details.is_empty() {
                break;
            }
            details.push(detail);
        }
    }
    rows.chain(details).collect()
}
