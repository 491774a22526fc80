//! In which order a SIB sends its segments, and in which windows it is silent. The specifications
//! leave both to the network.

use super::config::Config;
use super::cut::Item;
use crate::value::sib::{Scheduling, Sib};

/// The rhythm of one SIB. Its windows count from the start of a burst.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rhythm {
    repeats: usize,
    interleaves: bool,
    /// 0 stands for one rotation.
    burst_windows: u64,
    silent_windows: u64,
}

impl Rhythm {
    pub fn new(config: &Config, sib: Sib, place: Scheduling) -> Self {
        let period_ms = u64::from(place.periodicity) * 10;
        Self {
            repeats: config.segment_repeats.into(),
            // A UE buffers only one ETWS message at a time (TS 36.331 5.2.2.18).
            interleaves: config.interleave && sib == Sib::Sib12,
            burst_windows: config.burst_windows.into(),
            silent_windows: u64::from(config.silence_ms).div_ceil(period_ms),
        }
    }

    /// Which of `items` each window of a rotation sends.
    pub fn turns(self, items: &[Item]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..items.len()).collect();
        if self.interleaves {
            order.sort_by_key(|&item| items[item].part.number);
        }
        order.into_iter().flat_map(|item| std::iter::repeat_n(item, 1 + self.repeats)).collect()
    }

    /// The first window at or after `window` that is not silent.
    pub fn next_in_burst(self, window: u64, rotation_len: usize) -> u64 {
        let (burst, cycle) = self.burst_and_cycle(rotation_len);
        if window % cycle < burst { window } else { window.next_multiple_of(cycle) }
    }

    /// How many of the windows before `window` are not silent.
    pub fn sent_before(self, window: u64, rotation_len: usize) -> u64 {
        let (burst, cycle) = self.burst_and_cycle(rotation_len);
        window / cycle * burst + (window % cycle).min(burst)
    }

    /// How many windows a burst lasts, without and with the silence after it.
    fn burst_and_cycle(self, rotation_len: usize) -> (u64, u64) {
        let burst = match self.burst_windows {
            0 => rotation_len.max(1) as u64,
            windows => windows,
        };
        (burst, burst + self.silent_windows)
    }
}
