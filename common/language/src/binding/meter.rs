//! Counts the work done on this thread and the room that its terms take. Budgets are spent in these
//! counts and not in measured time or memory, so they run out at the same point on every machine.

use std::cell::Cell;

/// What a node is counted as, whatever its size on this machine.
pub(super) const NODE_BYTES: u64 = 80;

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static LIVE: Cell<u64> = const { Cell::new(0) };
}

#[inline(always)]
pub(crate) fn steps() -> u64 {
    STEPS.get()
}

#[inline(always)]
pub(crate) fn live() -> u64 {
    LIVE.get()
}

#[inline(always)]
pub(crate) fn spend(steps: u64) {
    STEPS.set(STEPS.get().wrapping_add(steps));
}

#[inline(always)]
pub(super) fn allocate(bytes: u64) {
    spend(1 + bytes / 128);
    LIVE.set(LIVE.get().wrapping_add(bytes));
}

#[inline(always)]
pub(super) fn free(bytes: u64) {
    LIVE.set(LIVE.get().wrapping_sub(bytes));
}
