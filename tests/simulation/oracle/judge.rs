//! Judges one receiver by the segments that reached it: it shows nothing that was not sent, nothing
//! twice that the rules forbid, and every warning that it has had whole.

use std::collections::HashMap;

use pwsrx::sender::Part;
use pwsrx::{Faults, Kind, Warning};

use super::collector::Collector;
use super::debts::{Debt, Debts, Rule};
use super::history::History;
use super::{MINUTE, Verdict, slot_of, source};
use crate::broadcast::{Broadcast, Identity};
use crate::geography::Spot;
use crate::settings::Settings;
use crate::support::{HOUR, SECOND};
use crate::truth::Truth;

/// A partial message lasts this long (TS 36.331 5.2.2.18, 5.2.2.19).
const PARTIAL_LIFE: u64 = 3 * HOUR;
/// After paging or a de-listing, buffered segments may be dropped if none has come for the first of
/// these times, and must be after the second.
const MAY_BE_STALE: u64 = 10 * MINUTE;
pub const MUST_BE_STALE: u64 = 30 * MINUTE;
/// A text that is not repeated goes up after no less than the first of these silences, and no more
/// than the second.
const SHORTEST_SILENCE: u64 = 10 * SECOND;
const LONGEST_SILENCE: u64 = MINUTE;
/// Other messages that keep its SIB busy hold it up for no longer than this.
const LONGEST_WAIT: u64 = 11 * MINUTE;
/// With more CMAS messages than this at once, they may be shown as slowly as one in four rotations.
const CROWD: usize = 64;
/// One warning asks for a position no more often than this.
const ASKING_INTERVAL: u64 = 10 * SECOND;
/// In this time a slow car covers the distance from just outside a town into its area.
const DRIVE: u64 = 30 * SECOND;

/// Whether it has been on the air within the longest time that a message waits.
pub fn is_recent(truth: &Truth, broadcast: &Broadcast) -> bool {
    broadcast.ended.is_none_or(|at| truth.now < at + LONGEST_WAIT)
}

/// A position that the host gave.
#[derive(Clone, Copy)]
struct Fix {
    spot: Spot,
    at: u64,
    age_is_known: bool,
}

pub struct Judge {
    settings: Settings,
    pub history: History,
    pub debts: Debts,
    /// The latest broadcast under each pair in this stay.
    collectors: HashMap<Identity, Collector>,
    /// The pair of the latest SIB11.
    current_etws: Option<Identity>,
    /// For each SIB, when it was last paged or seen not to be listed, and when it last sent.
    doubted_at: [u64; 3],
    sib_sent_at: [u64; 3],
    pair_sent_at: HashMap<Identity, u64>,
    /// Geofenced broadcasts that must be held or have been shown, with the cell and the time.
    received: Vec<(usize, usize, u64)>,
    fix: Option<Fix>,
    /// When it last asked for a position although it had a fresh one.
    asked_at: Option<u64>,
    wrong_timestamp_at: Option<u64>,
    pub unconfirmed_splices: u64,
}

impl Judge {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            history: History::new(settings),
            debts: Debts::new(settings),
            collectors: HashMap::new(),
            current_etws: None,
            doubted_at: [0; 3],
            sib_sent_at: [0; 3],
            pair_sent_at: HashMap::new(),
            received: Vec::new(),
            fix: None,
            asked_at: None,
            wrong_timestamp_at: None,
            unconfirmed_splices: 0,
        }
    }

    /// Another cell may cut a message differently (TS 36.331 5.2.2.4).
    pub fn on_entry(&mut self) {
        self.collectors.clear();
        self.asked_at = None;
        self.on_interruption();
    }

    /// Only a held warning is still owed after the UE has slept or left its cell.
    pub fn on_interruption(&mut self) {
        self.debts.cancel(|debt| debt.rule != Rule::InArea);
    }

    /// The SIB was paged, or SIB1 did not list it. Either may mean that a broadcast is over.
    pub fn on_doubt(&mut self, truth: &Truth, kind: Kind) {
        self.doubted_at[slot_of(kind)] = truth.now;
    }

    /// A held warning gives way to a new text under its pair.
    pub fn on_start(&mut self, truth: &Truth, new: usize) {
        let identity = truth.broadcasts[new].identity();
        self.debts.cancel(|debt| truth.broadcasts[debt.broadcast].identity() == identity);
    }

    /// Timers may have run early, and dropped what was buffered.
    pub fn on_wrong_timestamp(&mut self, truth: &Truth, step_ms: u64) {
        // A step of up to three hours cannot be told from silence.
        self.wrong_timestamp_at = (step_ms <= PARTIAL_LIFE).then_some(truth.now);
        self.history.on_wrong_timestamp();
        self.fix = self.fix.map(|fix| Fix { age_is_known: false, ..fix });
        self.debts.cancel(|debt| matches!(debt.rule, Rule::SentOnce | Rule::Parity));
        for collector in self.collectors.values_mut() {
            collector.start_again();
            collector.has_past = true;
        }
    }

    pub fn on_restart(&mut self, crash: bool) {
        self.history.on_restart(crash);
        self.debts.open.clear();
        self.received.clear();
        self.fix = None;
    }

    pub fn on_travel(&mut self) {
        self.debts.cancel(|debt| debt.rule == Rule::InArea);
    }

    pub fn on_position(&mut self, truth: &Truth) {
        self.fix = Some(Fix { spot: truth.spot, at: truth.now, age_is_known: true });
    }

    /// A position costs power. While a fix is fresh, only a warning for that town is a reason to ask
    /// for another, and not again and again.
    pub fn on_position_request(&mut self, truth: &Truth) -> Verdict {
        let max_age = u64::from(self.settings.config.position_max_age_ms);
        let is_fresh = |fix: &Fix| fix.age_is_known && truth.now + SECOND < fix.at + max_age;
        let Some(fix) = self.fix.filter(is_fresh) else { return Ok(()) };
        let recent = || truth.broadcasts.iter().filter(|b| is_recent(truth, b));
        let reasons = recent().filter(|b| self.settings.fence(b) == Some(fix.spot.town)).count();
        let asked_at = self.asked_at.replace(truth.now);
        let is_too_soon = asked_at.is_some_and(|at| truth.now < at + ASKING_INTERVAL);
        // A trigger may name any warning that is still held.
        if (reasons == 0 || reasons == 1 && is_too_soon) && recent().all(|b| b.names.is_none()) {
            return Err(format!("needless request for a position: {reasons} warnings are near"));
        }
        Ok(())
    }

    /// Returns the broadcast that was shown, or `None` for a splice that could not be helped.
    pub fn on_warning(
        &mut self,
        truth: &Truth,
        warning: &Warning,
    ) -> Result<Option<usize>, String> {
        let site = source::site_of(truth, warning)?;
        let Some(index) = source::broadcast_of(truth, warning, site) else {
            return self.on_splice(truth, warning, site).map(|()| None);
        };
        if !self.settings.is_capable_of(warning.kind) {
            return Err(format!("not capable: broadcast {index} is of a system that the UE lacks"));
        }
        let is_placed = self.settings.fence(&truth.broadcasts[index]).is_some()
            && !warning.faults.contains(Faults::NO_POSITION);
        let is_inside =
            |fix: Fix| !fix.spot.outside && source::may_apply_in(truth, index, fix.spot.town);
        if is_placed && !self.fix.is_some_and(is_inside) {
            return Err(format!("outside its area: broadcast {index}"));
        }
        if let Some(before) =
            self.history.duplicate_of(truth, index, site).filter(|_| !truth.unnamed)
        {
            return Err(format!("repeated: broadcast {index}, after {} ms", truth.now - before.at));
        }
        self.history.record(truth, index, site, warning.faults, true);
        self.debts.settle(truth, &self.history);
        Ok(Some(index))
    }

    /// A swap that no further segment follows cannot be told from a text that is sent once.
    fn on_splice(&mut self, truth: &Truth, warning: &Warning, site: usize) -> Verdict {
        let is_silent = |sent_at: u64| truth.now - sent_at >= SHORTEST_SILENCE;
        let could_not_be_told = |&index: &usize| {
            let sent_at = self.pair_sent_at.get(&truth.broadcasts[index].identity());
            let may_be_gone = truth.lossy || !truth.on_air.contains(&index);
            // A held warning goes up long after it was joined.
            let was_held = self.settings.config.geofence && !warning.area.is_empty();
            is_silent(self.sib_sent_at[slot_of(warning.kind)])
                || may_be_gone && sent_at.is_some_and(|&at| is_silent(at))
                || was_held
                || self.wrong_timestamp_at == Some(truth.now)
        };
        let is_flagged = warning.faults.contains(Faults::UNCONFIRMED);
        let swap = source::swap_behind(truth, warning, site).filter(could_not_be_told);
        let Some(index) = swap.filter(|_| is_flagged) else {
            let Warning { kind, serial, text, faults, .. } = warning;
            return Err(format!("spliced: nobody sent {kind:?} {serial:?} {faults:?} {text:?}"));
        };
        self.history.record(truth, index, site, warning.faults, false);
        self.unconfirmed_splices += 1;
        Ok(())
    }

    /// A segment was sent and not lost, whether or not the receiver listened.
    pub fn on_sent(&mut self, truth: &Truth, broadcast: usize) {
        let sent = &truth.broadcasts[broadcast];
        self.sib_sent_at[slot_of(sent.kind())] = truth.now;
        self.pair_sent_at.insert(sent.identity(), truth.now);
        // A message that waits may have to give way to a crowd.
        if truth.on_air_of(sent.kind()).count() > CROWD {
            self.debts
                .cancel(|debt| debt.rule == Rule::SentOnce && debt.kind(truth) == sent.kind());
        }
        for debt in &mut self.debts.open {
            if debt.rule == Rule::SentOnce && debt.kind(truth) == sent.kind() {
                let own = self.pair_sent_at[&truth.broadcasts[debt.broadcast].identity()];
                debt.by =
                    (truth.now + LONGEST_SILENCE).min(own + LONGEST_WAIT) + self.settings.tick_ms;
            }
        }
    }

    /// A segment reached the receiver, or would have if it had kept a promise to listen.
    pub fn on_heard(&mut self, truth: &Truth, broadcast: usize, part: Part) {
        let identity = truth.broadcasts[broadcast].identity();
        self.history.on_heard(truth, broadcast);
        // SIB11 has one current pair (TS 36.331 5.2.2.18).
        if part.kind == Kind::EtwsSecondary {
            let before = self.current_etws.replace(identity).filter(|&pair| pair != identity);
            if let Some(collector) = before.and_then(|pair| self.collectors.get_mut(&pair)) {
                collector.drop_this_pass();
            }
        }
        let mut collector = self.take_collector(truth, broadcast);
        if self.may_have_dropped(truth, &collector, part.kind) {
            collector.start_again();
        }
        collector.crowd = collector.crowd.max(truth.on_air_of(part.kind).count());
        if collector.add(truth.now, part) {
            self.on_pass(truth, &mut collector, part);
        }
        self.collectors.insert(identity, collector);
    }

    /// Whether some segment of it has yet to reach the receiver for the first time.
    pub fn lacks_a_segment(&self, part: Part) -> bool {
        let collector = &self.collectors[&(part.kind, part.message_id, part.serial)];
        !collector.has_past && collector.ever_heard.count_ones() < part.count.into()
    }

    /// Whether a broadcast has shared its SIB with more messages than there is room for.
    pub fn was_crowded(&self, truth: &Truth, broadcast: usize) -> bool {
        let collector = self.collectors.get(&truth.broadcasts[broadcast].identity());
        collector.is_some_and(|collector| collector.crowd > CROWD)
    }

    fn take_collector(&mut self, truth: &Truth, broadcast: usize) -> Collector {
        let kind = truth.broadcasts[broadcast].kind();
        match self.collectors.remove(&truth.broadcasts[broadcast].identity()) {
            Some(collector) if collector.broadcast == broadcast => collector,
            earlier => {
                let has_past =
                    truth.under_pair_of(broadcast).count() > 1 || self.history.has_shown(broadcast);
                let leftovers = earlier.is_some_and(|old| !self.must_be_stale(truth, &old, kind));
                Collector::new(broadcast, truth.now, has_past, leftovers)
            }
        }
    }

    fn may_have_dropped(&self, truth: &Truth, collector: &Collector, kind: Kind) -> bool {
        let gap = truth.now - collector.last_heard + SECOND;
        let was_doubted = self.doubted_at.iter().any(|&at| at >= collector.last_heard);
        gap >= MAY_BE_STALE && was_doubted && self.detection_time(truth, kind).is_some()
            || self.detection_time(truth, kind).is_some_and(|time| gap >= time)
            || truth.now - collector.since + SECOND >= PARTIAL_LIFE
    }

    fn must_be_stale(&self, truth: &Truth, collector: &Collector, kind: Kind) -> bool {
        let gap = (truth.now - collector.last_heard).saturating_sub(SECOND);
        gap >= MUST_BE_STALE && self.doubted_at[slot_of(kind)] > collector.last_heard
            || gap >= self.detection_time(truth, kind).unwrap_or(PARTIAL_LIFE)
    }

    fn detection_time(&self, truth: &Truth, kind: Kind) -> Option<u64> {
        self.settings.detection_time(kind, truth.here())
    }

    /// Every segment has come once more.
    fn on_pass(&mut self, truth: &Truth, collector: &mut Collector, part: Part) {
        let (index, since) = (collector.broadcast, collector.since);
        let broadcast = &truth.broadcasts[index];
        let age = truth.now - collector.first_heard + SECOND;
        // In this long the pair may have become free for another text, or a partial message ended.
        let is_slow =
            age >= self.detection_time(truth, part.kind).unwrap_or(HOUR).min(PARTIAL_LIFE);
        // An earlier text may spoil one pass, and then the text must be confirmed by another.
        let mut passes = 1 + usize::from(self.settings.config.compare_content);
        passes += if collector.has_past || is_slow { 2 } else { 0 };
        passes *= if collector.crowd > CROWD { 4 * collector.crowd } else { 1 };

        if part.count > 1 && collector.passes < passes {
            let is_one_text = !collector.follows_leftovers && age < PARTIAL_LIFE;
            let is_plain = broadcast.names.is_none() && self.settings.fence(broadcast).is_none();
            // What has been shown in this cell was not sent just once.
            let is_first = !self.history.has_shown_in(index, truth.site);
            if is_one_text && is_plain && is_first && collector.crowd <= CROWD {
                let within = LONGEST_SILENCE + self.settings.tick_ms;
                let debt = Debt::new(truth, Rule::SentOnce, index, within);
                self.debts.add(truth, Debt { since, ..debt });
            }
            return;
        }
        if let Some(named) = broadcast.names {
            self.on_trigger(truth, named, since);
        } else if self.settings.fence(broadcast).is_some() {
            self.received.retain(|&(other, ..)| other != index);
            self.received.push((index, truth.site, truth.now));
            self.owe_if_in_area(truth, index, truth.site, since, since);
        } else {
            self.debts.add(truth, Debt { since, ..Debt::new(truth, Rule::Whole, index, 0) });
        }
        // It is owed again once it is no duplicate.
        let excused_until = self.history.excused_until(truth, index, truth.site);
        collector.not_before = excused_until.max(truth.now + MINUTE);
        collector.has_past = true;
        collector.start_again();
    }

    fn on_trigger(&mut self, truth: &Truth, named: usize, checked_since: u64) {
        let held = self.received.iter().find(|&&(broadcast, site, at)| {
            broadcast == named
                && truth.sites[site].is_in_network_of(truth.here())
                && truth.now - at < 20 * HOUR
        });
        let identity = truth.broadcasts[named].identity();
        let is_latest = truth.broadcasts[named + 1..].iter().all(|b| b.identity() != identity);
        if let Some(&(_, site, _)) = held.filter(|_| is_latest) {
            self.owe_if_in_area(truth, named, site, truth.broadcasts[named].started, checked_since);
        }
    }

    /// The receiver may have checked the area at any time from `checked_since`.
    fn owe_if_in_area(
        &mut self,
        truth: &Truth,
        broadcast: usize,
        site: usize,
        since: u64,
        checked_since: u64,
    ) {
        let Some(town) = truth.broadcasts[broadcast].town else { return };
        if truth.spot != Spot::inside(town) || truth.arrived > checked_since {
            return;
        }
        let max_age = u64::from(self.settings.config.position_max_age_ms);
        let wait =
            u64::from(self.settings.config.position_wait_ms) + self.settings.tick_ms + SECOND;
        let could_have_come =
            |fix: Fix| fix.spot == Spot::just_outside(town) && fix.at + DRIVE <= checked_since;
        let within = if truth.arrived + max_age < checked_since {
            wait
        } else if self.fix.is_some_and(could_have_come) {
            // An old fix holds the warning until it is answered for, or is no longer fresh.
            max_age + wait
        } else {
            return;
        };
        let debt = Debt::new(truth, Rule::InArea, broadcast, within);
        self.debts.add(truth, Debt { site, since, ..debt });
    }
}
