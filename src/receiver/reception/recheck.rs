//! When to look for warnings that were never paged.
//!
//! Samples at a fixed rate and of a fixed length could meet the same part of a cell's cycle for
//! ever. So both vary.

use crate::receiver::random::Random;
use crate::value::time::Millis;

/// A host may tick as seldom as this. Its samples can begin only at a tick, so some must last until
/// the next one.
const LONGEST_TICK: Millis = 2560;
/// One sample in this many does so, however punctual the host is.
const LONG_SAMPLES: u32 = 128;
/// A recheck comes early by up to its interval divided by this. More would only cost radio time.
const MOST_EARLY: u32 = 8;

#[derive(Debug)]
pub(crate) struct Recheck {
    interval_ms: u32,
    due_at: Millis,
    has_seen_a_cell: bool,
    random: Random,
}

impl Recheck {
    pub fn new(interval_ms: u32) -> Self {
        let due_at = interval_ms.into();
        Self { interval_ms, due_at, has_seen_a_cell: false, random: Random::default() }
    }

    /// Only the first cell sets the pace. If each did, regular changes would put off every recheck.
    pub fn on_cell_change(&mut self, now: Millis) {
        if !self.has_seen_a_cell {
            self.has_seen_a_cell = true;
            self.due_at = now.saturating_add(self.interval_ms.into());
        }
    }

    pub fn deadline(&self) -> Millis {
        self.due_at
    }

    /// If a recheck is due, plans the next, and returns how long this one must last at the least.
    pub fn take_due(&mut self, now: Millis) -> Option<Millis> {
        if now < self.due_at {
            return None;
        }
        let lateness = now - self.due_at;
        let early_ms = self.random.up_to(self.interval_ms / MOST_EARLY);
        let interval = Millis::from(self.interval_ms - early_ms);
        // Counting from the tick instead would round the variation away.
        let from = if lateness < interval { self.due_at } else { now };
        self.due_at = from.saturating_add(interval);

        let is_long = self.random.one_time_in(LONG_SAMPLES);
        Some(if is_long { LONGEST_TICK } else { lateness.min(LONGEST_TICK) })
    }
}
