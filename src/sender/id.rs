//! Tells one sender from another.

use std::sync::atomic::{AtomicU64, Ordering};

/// A number that no other sender has. A clone gets its own, since it goes on as another cell.
#[derive(Debug)]
pub(super) struct Id(pub u64);

impl Id {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Clone for Id {
    fn clone(&self) -> Self {
        Self::new()
    }
}
