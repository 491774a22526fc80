//! Which windows the UE is bound to hear, by TS 36.331 5.2.2 or by `rest_after_ms`.
//!
//! Nothing here says how it spends the rest of its time.

use pwsrx::{Kind, SibSet};

use super::slot_of;
use crate::network::KINDS;
use crate::settings::Settings;
use crate::truth::Truth;

/// Paging may come this long before the change that it announces: the longest paging cycle.
const EARLY_PAGING: u64 = 2560;

pub struct Promises {
    settings: Settings,
    /// What SIB1 lists, as far as the UE is bound to know.
    listed: SibSet,
    /// For each SIB, whether paging or a cell change calls for the next SIB1.
    cued: [bool; 3],
    paged_at: [Option<u64>; 3],
    /// For each SIB, until when every window is to be heard while it is listed.
    awake_until: [u64; 3],
    /// For each ETWS SIB, the broadcast that is to be heard until it is whole.
    sought: [Option<usize>; 3],
}

impl Promises {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            listed: SibSet::default(),
            cued: [false; 3],
            paged_at: [None; 3],
            awake_until: [0; 3],
            sought: [None; 3],
        }
    }

    pub fn covers(&self, truth: &Truth, broadcast: usize) -> bool {
        let kind = truth.broadcasts[broadcast].kind();
        self.listed.contains(kind.sib()) && truth.now < self.awake_until[slot_of(kind)]
            || self.sought[slot_of(kind)] == Some(broadcast)
    }

    pub fn on_entry(&mut self) {
        *self = Self { cued: [true; 3], ..Self::new(self.settings) };
    }

    pub fn on_paging(&mut self, truth: &Truth, kind: Kind) {
        self.cued[slot_of(kind)] = true;
        self.paged_at[slot_of(kind)] = Some(truth.now);
        KINDS.into_iter().for_each(|any| self.wake(truth, any));
    }

    /// A SIB1 was sent and not lost. `is_new` says whether a broadcast is certain to be no duplicate.
    pub fn on_sib1(&mut self, truth: &Truth, heard: bool, is_new: impl Fn(usize) -> bool) {
        let awaited = |kind: Kind| {
            self.rest_after().is_some()
                && self.was_just_paged(truth, kind)
                && !self.listed.contains(kind.sib())
        };
        if !heard && !self.cued.contains(&true) && !KINDS.into_iter().any(awaited) {
            return;
        }
        let before = std::mem::replace(&mut self.listed, truth.listed());
        for kind in KINDS {
            let is_cued = std::mem::take(&mut self.cued[slot_of(kind)]);
            if self.listed.contains(kind.sib()) && !before.contains(kind.sib()) {
                self.wake(truth, kind);
            }
            // ETWS may stop at the first message, or at a duplicate (5.2.2.17, 5.2.2.18).
            if is_cued && kind != Kind::Cmas && self.settings.config.recheck_ms == 0 {
                let is_alone = truth.on_air_of(kind).count() == 1;
                self.sought[slot_of(kind)] = truth.on_air_of(kind).find(|&b| is_alone && is_new(b));
            }
        }
    }

    /// A message of this SIB has been shown, started or ended.
    pub fn stop_seeking(&mut self, kind: Kind) {
        self.sought[slot_of(kind)] = None;
    }

    /// There was paging, the SIB is newly listed, or it had part of a message that has not been whole.
    pub fn wake(&mut self, truth: &Truth, kind: Kind) {
        self.awake_until[slot_of(kind)] = match self.rest_after() {
            // Timestamps lag by a few milliseconds.
            Some(rest_after) => truth.now + rest_after - 10,
            // SIB12 is received for as long as it is listed (5.2.2.19).
            None if kind == Kind::Cmas && self.settings.config.recheck_ms == 0 => u64::MAX,
            None => 0,
        };
    }

    pub fn was_just_paged(&self, truth: &Truth, kind: Kind) -> bool {
        self.paged_at[slot_of(kind)].is_some_and(|at| truth.now <= at + EARLY_PAGING)
    }

    fn rest_after(&self) -> Option<u64> {
        let config = &self.settings.config;
        (config.recheck_ms > 0 && config.rest_after_ms > 0).then_some(config.rest_after_ms.into())
    }
}
