//! Which SIBs to listen for (TS 36.331 5.2.1.4, 5.2.1.5 and 5.2.2.4). This file decides when to
//! read SIB1, and turns each input into stimuli for the [`Watch`] of each warning SIB.

use super::recheck::Recheck;
use super::rotation::Heard;
use super::watch::{Mode, Stimulus, Watch};
use super::window::Schedule;
use crate::receiver::config::{Capability, Config};
use crate::receiver::event::Event;
use crate::receiver::policy::Policy;
use crate::receiver::queue::Queue;
use crate::rrc::common::Paging;
use crate::value::sib::{Sib, Sib1, SibSet};
use crate::value::time::{MINUTE, Millis, NEVER};

/// A SIB1 that does not list what was just paged is read again after the usual paging cycle.
const SIB1_AGAIN: Millis = 1280;
/// Without rechecks, SIB1 is read again once SIB12 has been silent for this long: a cell need not
/// page when it withdraws a SIB (5.2.1.5 NOTE).
const SIB12_SILENCE: Millis = 3 * MINUTE;

#[derive(Debug)]
pub(crate) struct Acquisition {
    pub schedule: Schedule,
    mode: Mode,
    capable: SibSet,
    /// What the latest SIB1 of this cell listed.
    listed: SibSet,
    /// What the host was last told to listen for.
    wanted: SibSet,
    watches: [Watch; 3],
    recheck: Option<Recheck>,
    wants_sib1: bool,
    /// When to read SIB1 again, since it lacked what was paged.
    sib1_again_at: Millis,
    /// When to read SIB1 again, if SIB12 stays silent.
    sib12_silent_at: Millis,
}

impl Acquisition {
    pub fn new(config: &Config, policy: Policy) -> Self {
        let capable = match config.capability {
            Capability::EtwsAndCmas => SibSet::ETWS | SibSet::CMAS,
            Capability::EtwsOnly => SibSet::ETWS,
            Capability::CmasOnly => SibSet::CMAS,
        };
        let mode = match (config.recheck_ms, config.rest_after_ms) {
            (0, _) if policy.listen_past_duplicates => Mode::PastDuplicates,
            (0, _) => Mode::AsSpecified,
            (_, u32::MAX) => Mode::Sampled { rest_after: NEVER },
            (_, rest_after) => Mode::Sampled { rest_after: rest_after.into() },
        };
        let schedule = Schedule::default();
        let watches = Sib::WARNINGS.map(|sib| Watch::new(sib, mode, schedule.period(sib)));
        Self {
            schedule,
            mode,
            capable,
            listed: SibSet::NONE,
            wanted: SibSet::NONE,
            watches,
            recheck: (config.recheck_ms != 0).then(|| Recheck::new(config.recheck_ms)),
            wants_sib1: false,
            sib1_again_at: NEVER,
            sib12_silent_at: NEVER,
        }
    }

    pub fn is_capable_of(&self, sib: Sib) -> bool {
        self.capable.contains(sib)
    }

    pub fn wanted(&self) -> SibSet {
        self.wanted
    }

    pub fn on_cell_change(&mut self, now: Millis) {
        self.schedule = Schedule::default();
        self.listed = SibSet::NONE;
        self.wants_sib1 = true;
        self.sib12_silent_at = NEVER;
        for watch in &mut self.watches {
            watch.period = self.schedule.period(watch.sib);
            watch.on(now, Stimulus::Unlisted);
        }
        if let Some(recheck) = &mut self.recheck {
            recheck.on_cell_change(now);
        }
    }

    pub fn on_paging(&mut self, now: Millis, paging: Paging, queue: &mut Queue) {
        if paging.etws && self.is_capable_of(Sib::Sib10) {
            self.expect(now, SibSet::ETWS);
            queue.push(Event::RefreshSi);
        }
        if paging.cmas && self.is_capable_of(Sib::Sib12) {
            self.expect(now, SibSet::CMAS);
        }
    }

    /// Listens afresh, as if both systems had been paged.
    pub fn expect_anything(&mut self, now: Millis) {
        self.expect(now, self.capable);
    }

    fn expect(&mut self, now: Millis, paged: SibSet) {
        self.wants_sib1 = true;
        for watch in &mut self.watches {
            let is_paged = paged.contains(watch.sib);
            if is_paged {
                watch.note_paging(now);
            }
            if self.listed.contains(watch.sib) || watch.is_listening() {
                watch.on(now, if is_paged { Stimulus::Paging } else { Stimulus::OtherPaging });
            }
        }
    }

    /// `systemInfoValueTag` plays no part (5.2.2.4 NOTE 2 and 3). What is no longer listed stops
    /// (NOTE 4).
    pub fn on_sib1(&mut self, now: Millis, sib1: &Sib1) {
        let listed = sib1.listed().map(|(sib, _)| sib).collect::<SibSet>() & self.capable;
        let moved = self.schedule.set(sib1);
        let mut lacks_what_was_paged = false;
        for watch in &mut self.watches {
            watch.period = self.schedule.period(watch.sib);
            if !listed.contains(watch.sib) {
                watch.on(now, Stimulus::Unlisted);
                lacks_what_was_paged |= watch.was_just_paged(now);
            } else if watch.awaits_sib1 || !self.listed.contains(watch.sib) {
                watch.on(now, Stimulus::Listed);
            } else if moved.contains(watch.sib) {
                watch.on(now, Stimulus::Moved);
            }
            watch.awaits_sib1 = false;
        }
        self.listed = listed;
        self.restart_sib12_silence(now);

        self.wants_sib1 = false;
        self.sib1_again_at = NEVER;
        if lacks_what_was_paged {
            match self.mode {
                // Any wait would be later than a UE that never rests.
                Mode::Sampled { rest_after: 1.. } => self.wants_sib1 = true,
                _ => self.sib1_again_at = now.saturating_add(SIB1_AGAIN),
            }
        }
    }

    pub fn on_heard(&mut self, now: Millis, heard: Heard) {
        let sib = heard.identity.kind.sib();
        self.schedule.on_received(now, sib);
        self.on_news(now, heard);
        if sib == Sib::Sib12 {
            self.restart_sib12_silence(now);
        }
    }

    /// As `on_heard`, but no window need have brought it.
    pub fn on_news(&mut self, now: Millis, heard: Heard) {
        let watch = &mut self.watches[heard.identity.kind.sib().warning_index()];
        // A SIB that is not listed is worth its windows only for the rest of a message.
        if self.listed.contains(watch.sib) || watch.is_listening() || !heard.news.is_whole() {
            watch.on(now, Stimulus::Heard(heard));
        }
    }

    fn restart_sib12_silence(&mut self, now: Millis) {
        let runs = self.mode == Mode::PastDuplicates && self.listed.contains(Sib::Sib12);
        self.sib12_silent_at = if runs { now.saturating_add(SIB12_SILENCE) } else { NEVER };
    }

    pub fn deadline(&self) -> Millis {
        let recheck_at = self.recheck.as_ref().map_or(NEVER, Recheck::deadline);
        let sib1_at = recheck_at.min(self.sib1_again_at).min(self.sib12_silent_at);
        self.watches.iter().map(Watch::deadline).fold(sib1_at, Millis::min)
    }

    pub fn run_timers(&mut self, now: Millis) {
        for watch in &mut self.watches {
            if now >= watch.deadline() {
                watch.on(now, Stimulus::Timer);
            }
        }
        if now >= self.sib1_again_at.min(self.sib12_silent_at) {
            self.wants_sib1 = true;
            self.sib1_again_at = NEVER;
            self.sib12_silent_at = NEVER;
        }
        if let Some(span) = self.recheck.as_mut().and_then(|recheck| recheck.take_due(now)) {
            self.wants_sib1 = true;
            for watch in self.watches.iter_mut().filter(|watch| self.listed.contains(watch.sib)) {
                watch.on(now, Stimulus::Recheck(span));
            }
        }
    }

    /// Tells the host what one whole input changed. A SIB with an `unconfirmed` message is wanted
    /// in any state: only a UE that listens can tell that the windows stay empty.
    pub fn report(&mut self, unconfirmed: SibSet, queue: &mut Queue) {
        let listening = self.watches.iter().filter(|watch| watch.is_listening());
        let mut wanted = listening.map(|watch| watch.sib).collect::<SibSet>();
        wanted = wanted | (unconfirmed & self.listed);
        if self.wants_sib1 {
            wanted = wanted | Sib::Sib1.into();
        }
        if wanted == self.wanted {
            return;
        }
        // Stops come first, for a host that can listen for only so many things.
        for sib in (self.wanted - wanted).iter() {
            queue.push(Event::Acquire { sib, on: false });
        }
        for sib in (wanted - self.wanted).iter() {
            queue.push(Event::Acquire { sib, on: true });
        }
        self.wanted = wanted;
    }
}
