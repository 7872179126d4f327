//! Frees a term of any depth on a small stack.
//!
//! Dropping a node drops its parts, and so on down. Past a few levels the parts are set aside
//! instead, and the outermost drop deals with them in a loop.

use std::any::Any;
use std::cell::{Cell, RefCell};

const DEEPEST: u32 = 100;

thread_local! {
    /// How many drops are under way, one inside another.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_SET_ASIDE: Cell<bool> = const { Cell::new(false) };
    static SET_ASIDE: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Begins the drop of a struct whose last field is an [`End`]. `parts` takes out its other fields.
#[inline(always)]
pub(super) fn begin<T: Any>(parts: impl FnOnce() -> T) {
    let depth = DEPTH.get();
    DEPTH.set(depth + 1);
    if depth >= DEEPEST {
        set_aside(Box::new(parts()));
    }
}

#[cold]
fn set_aside(parts: Box<dyn Any>) {
    SET_ASIDE.with_borrow_mut(|waiting| waiting.push(parts));
    ANY_SET_ASIDE.set(true);
}

/// Fields are dropped in order, so as the last one this marks the end of what [`begin`] began.
pub(super) struct End;

impl Drop for End {
    #[inline(always)]
    fn drop(&mut self) {
        let depth = DEPTH.get();
        if depth == 1 && ANY_SET_ASIDE.get() {
            drop_set_aside();
        }
        DEPTH.set(depth - 1);
    }
}

#[cold]
fn drop_set_aside() {
    while let Some(parts) = SET_ASIDE.with_borrow_mut(Vec::pop) {
        drop(parts);
    }
    ANY_SET_ASIDE.set(false);
}
