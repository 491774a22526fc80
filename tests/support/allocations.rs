//! An allocator that counts. Each thread has its own counts, so tests can run side by side.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Usage {
    pub allocations: u64,
    /// Octets allocated, less those freed.
    pub kept: i64,
    /// The highest value that `kept` had.
    pub peak: i64,
}

const NOTHING: Usage = Usage { allocations: 0, kept: 0, peak: 0 };

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(NOTHING) };
}

/// What this thread allocates while it does `work`. Calls must not be nested.
pub fn measure(work: impl FnOnce()) -> Usage {
    USAGE.set(NOTHING);
    work();
    USAGE.get()
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// The default `realloc` allocates, copies and frees, so the peak counts both blocks, as it must
// for an allocator that cannot grow a block in place.
// SAFETY: every request goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut usage = USAGE.get();
        usage.allocations += 1;
        usage.kept += layout.size() as i64;
        usage.peak = usage.peak.max(usage.kept);
        USAGE.set(usage);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let mut usage = USAGE.get();
        usage.kept -= layout.size() as i64;
        USAGE.set(usage);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn counts_what_is_kept_and_the_peak() {
    let mut kept = Vec::new();
    let usage = measure(|| {
        kept = vec![1u8; 100];
        drop(std::hint::black_box(vec![1u8; 1000]));
    });
    assert_eq!(usage, Usage { allocations: 2, kept: 100, peak: 1100 });
    std::hint::black_box(kept);
}
