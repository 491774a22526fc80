//! The slots in which SIB1 and each SI message are sent. Slots count from the start of SFN 0 and
//! never wrap. An LTE subframe is a slot here.

use crate::value::error::{Error, require};
use crate::value::sib::Scheduling;

/// One slot in every `period`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Recurring {
    first: u64,
    period: u64,
}

impl Recurring {
    /// Subframe 5 of even frames (TS 36.331 5.2.1.2). NR leaves the place to the MIB, so the first
    /// slot of that subframe serves there too.
    pub fn sib1(slots_per_ms: u64) -> Self {
        Self { first: 5 * slots_per_ms, period: 20 * slots_per_ms }
    }

    /// The first slot of each window that is not SIB1's (TS 36.331 5.2.3, TS 38.331 5.2.2.3.2).
    pub fn si_message(place: Scheduling, window: u16, slots_per_ms: u64) -> Result<Self, Error> {
        let opens = u64::from(place.entry - 1) * u64::from(window);
        let period = u64::from(place.periodicity) * 10 * slots_per_ms;
        require(opens < period, "entry, whose window would open after its period,")?;
        let taken = Self::sib1(slots_per_ms).next(opens) == opens;
        require(!taken || window > 1, "entry, whose window would be SIB1's subframe,")?;
        Ok(Self { first: opens + u64::from(taken), period })
    }

    /// How many of these slots come before `slot`.
    pub fn count_before(self, slot: u64) -> u64 {
        slot.saturating_sub(self.first).div_ceil(self.period)
    }

    /// The first at or after `slot`.
    pub fn next(self, slot: u64) -> u64 {
        self.nth(self.count_before(slot))
    }

    /// The one that has `count` before it.
    pub fn nth(self, count: u64) -> u64 {
        self.first + count * self.period
    }
}
