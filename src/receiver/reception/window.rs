//! When a cell transmits each SI message (TS 36.331 5.2.3, TS 38.331 5.2.2.3.2), and when LTE
//! transmits SIB1 (TS 36.331 5.2.1.2). An LTE subframe counts as a slot here.

use crate::value::sib::{Scheduling, Sib, Sib1, SibSet};
use crate::value::time::Millis;

/// Radio frames until the SFN wraps. Every period divides it, so windows repeat across the wrap.
const SFN_CYCLE: i32 = 1024;
const FRAME: Millis = 10;
/// 512 radio frames.
const LONGEST_PERIOD: Millis = 5120;

/// The LTE subframes in which to look for SI-RNTI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SiWindow {
    /// The radio frame in which it starts.
    pub sfn: u16,
    /// The subframe in which it starts.
    pub subframe: u8,
    /// How many subframes it lasts.
    pub length_ms: u16,
    /// Subframes until it starts. Negative if it is open already and its message has yet to come.
    pub starts_in_ms: i32,
    /// The wanted SIBs that it carries.
    pub sibs: SibSet,
}

/// The NR slots in which to look for SI-RNTI. The search space picks among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NrSiWindow {
    /// The radio frame in which it starts.
    pub sfn: u16,
    /// The slot of that frame in which it starts.
    pub slot: u16,
    /// How many slots it lasts.
    pub length_slots: u16,
    /// Slots until it starts. Negative if it is open already and its message has yet to come.
    pub starts_in_slots: i32,
    /// The wanted SIBs that it carries.
    pub sibs: SibSet,
}

impl SiWindow {
    pub(crate) fn in_subframes(window: NrSiWindow) -> Self {
        let NrSiWindow { sfn, slot, length_slots, starts_in_slots, sibs } = window;
        Self {
            sfn,
            subframe: slot as u8,
            length_ms: length_slots,
            starts_in_ms: starts_in_slots,
            sibs,
        }
    }
}

/// The slot that the host is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub time: Millis,
    pub sfn: u16,
    pub number: u16,
    pub per_frame: u16,
}

impl Slot {
    /// Counted from the start of frame 0.
    fn index(self) -> i32 {
        i32::from(self.sfn) * i32::from(self.per_frame) + i32::from(self.number)
    }
}

/// Where in `schedulingInfoList` SIB10, SIB11 and SIB12 are, and when each last came.
#[derive(Debug, Default)]
pub(crate) struct Schedule {
    received_at: [Option<Millis>; 3],
    places: [Scheduling; 3],
    window_slots: u16,
}

impl Schedule {
    /// Returns the SIBs whose windows have moved.
    pub fn set(&mut self, sib1: &Sib1) -> SibSet {
        let places = [sib1.sib10, sib1.sib11, sib1.sib12].map(Option::unwrap_or_default);
        let has_moved = |sib: &Sib| {
            let index = sib.warning_index();
            (places[index], sib1.si_window_ms) != (self.places[index], self.window_slots)
        };
        let moved = Sib::WARNINGS.into_iter().filter(has_moved).collect();
        (self.places, self.window_slots) = (places, sib1.si_window_ms);
        moved
    }

    pub fn on_received(&mut self, now: Millis, sib: Sib) {
        self.received_at[sib.warning_index()] = Some(now);
    }

    /// How often the window of `sib` comes. If SIB1 did not say, as seldom as it can.
    pub fn period(&self, sib: Sib) -> Millis {
        match self.places[sib.warning_index()].periodicity {
            0 => LONGEST_PERIOD,
            frames => Millis::from(frames) * FRAME,
        }
    }

    /// Of the windows that hold something in `wanted`, the one that starts first.
    pub fn next_window(&self, wanted: SibSet, slot: Slot) -> Option<NrSiWindow> {
        let windows = || wanted.iter().filter_map(|sib| Some((sib, self.timing(sib, slot)?)));
        let first @ (starts_in_slots, length_slots) = windows().map(|(_, timing)| timing).min()?;
        let per_frame = i32::from(slot.per_frame);
        let start = (slot.index() + starts_in_slots).rem_euclid(SFN_CYCLE * per_frame);
        Some(NrSiWindow {
            sfn: (start / per_frame) as u16,
            slot: (start % per_frame) as u16,
            length_slots,
            starts_in_slots,
            sibs: windows().filter(|&(_, timing)| timing == first).map(|(sib, _)| sib).collect(),
        })
    }

    /// Slots until the next useful window of `sib`, and its length.
    fn timing(&self, sib: Sib, slot: Slot) -> Option<(i32, u16)> {
        if sib == Sib::Sib1 {
            // Subframe 5 of every frame with SFN mod 2 = 0.
            return Some(((5 - slot.index()).rem_euclid(20), 1));
        }
        let Scheduling { entry, periodicity } = self.places[sib.warning_index()];
        if entry == 0 || self.window_slots == 0 {
            return None;
        }
        // With N slots in a frame, the window starts in slot x mod N of the frame with
        // SFN mod T = floor(x / N).
        let x = i32::from(entry - 1) * i32::from(self.window_slots);
        let period = i32::from(periodicity) * i32::from(slot.per_frame);
        let elapsed = (slot.index() - x).rem_euclid(period);
        // One window repeats one SI message, so it has nothing more once that has come.
        let elapsed_ms = (elapsed as u64 * FRAME as u64).div_ceil(slot.per_frame.into());
        let served = self.places.iter().zip(self.received_at).any(|(place, at)| {
            place.entry == entry && at.is_some_and(|at| slot.time.abs_diff(at) <= elapsed_ms)
        });
        let open = elapsed < self.window_slots.into() && !served;
        Some((if open { -elapsed } else { period - elapsed }, self.window_slots))
    }
}
