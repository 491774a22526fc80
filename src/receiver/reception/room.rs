//! Which message gives way when more are on the air than can be buffered.
//!
//! A newcomer always gets a place, so that no flood can lock a real warning out. But if it always
//! took the place that was unused for longest, messages that take turns would push each other out
//! and none would complete. So a few of a crowd are sheltered until they are whole.

use super::assembly::{Assembly, LONG_SILENCE};
use super::segments::{MAX_AREA, MAX_DATA};
use crate::receiver::random::Random;
use crate::value::time::Millis;

/// One time in this many a free shelter is passed on, so that no order of turns always favours the
/// same messages.
const PASS_ON: u32 = 8;

#[derive(Debug)]
pub(crate) struct Room {
    max_messages: usize,
    max_octets: usize,
    shelters: usize,
    random: Random,
}

impl Room {
    /// Room for `largest` messages of the largest size, or four times as many of a usual one: 15
    /// pages are 1,246 octets. The sheltered can take no more than half of it.
    pub fn new(largest: usize) -> Self {
        Self {
            max_messages: 4 * largest,
            max_octets: largest * (MAX_DATA + MAX_AREA),
            shelters: largest / 2,
            random: Random::default(),
        }
    }

    /// The one of `others` that must go, if any, so that `growing` can take `octets` more.
    pub fn next_to_go(
        &mut self,
        now: Millis,
        others: &mut [Assembly],
        growing: &mut Assembly,
        octets: usize,
    ) -> Option<usize> {
        let used: usize = others.iter().map(|other| other.segments.octets()).sum();
        let needed = (growing.segments.octets() + octets).min(MAX_DATA + MAX_AREA);
        if others.len() < self.max_messages && used + needed <= self.max_octets {
            return None;
        }
        for other in others.iter_mut().filter(|other| now - other.progress_at >= LONG_SILENCE) {
            other.is_sheltered = false;
        }
        let worth = |other: &Assembly| (other.is_pending(), other.is_sheltered, other.last_used);
        let index = (0..others.len()).min_by_key(|&index| worth(&others[index]))?;

        let sheltered = others.iter().filter(|other| other.is_sheltered).count();
        if others[index].is_pending() && sheltered < self.shelters {
            growing.is_sheltered |= !self.random.one_time_in(PASS_ON);
        }
        Some(index)
    }
}
