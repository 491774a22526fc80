//! Judges both receivers by what was sent, and the UE by the yardstick too.
//!
//! It knows TS 23.041, TS 36.331 5.2.2 and the documented guarantees. It does not know when the
//! receiver samples a SIB, for how long, or what makes it stop.

mod collector;
mod debts;
mod history;
mod judge;
mod promises;
mod source;

use std::collections::HashSet;

use pwsrx::sender::Part;
use pwsrx::{Faults, Kind, SibSet, Warning};

use crate::broadcast::{Broadcast, Identity};
use crate::network::KINDS;
use crate::settings::Settings;
use crate::support::{HOUR, SECOND};
use crate::truth::Truth;
use crate::ue::{BOTH, UE, YARDSTICK};
use debts::Debt;
pub use debts::Rule;
pub use judge::MUST_BE_STALE;
use judge::{Judge, is_recent};
use promises::Promises;

pub type Verdict = Result<(), String>;

pub const MINUTE: u64 = 60 * SECOND;
/// A UE must notice within this that a SIB is no longer listed.
pub const WITHDRAWAL_NOTICED: u64 = 10 * MINUTE;

pub struct Oracle {
    settings: Settings,
    /// Of the UE, and of the yardstick.
    pub judges: [Judge; 2],
    promises: Promises,
    /// The warnings of which the yardstick has heard a window that the UE was free to miss.
    head_starts: HashSet<Identity>,
    /// For each SIB that SIB1 does not list, since when the UE has been awake in this cell.
    unlisted_since: [Option<u64>; 3],
}

fn slot_of(kind: Kind) -> usize {
    KINDS.iter().position(|&other| other == kind).unwrap()
}

fn blame(who: usize, fault: String) -> String {
    if who == YARDSTICK { format!("{fault}, in the yardstick") } else { fault }
}

impl Oracle {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            judges: [Judge::new(settings), Judge::new(Settings { tick_ms: 0, ..settings })],
            promises: Promises::new(settings),
            head_starts: HashSet::new(),
            unlisted_since: [None; 3],
        }
    }

    pub fn on_entry(&mut self, truth: &Truth) {
        self.judges.iter_mut().for_each(Judge::on_entry);
        self.promises.on_entry();
        self.unlisted_since = [None; 3];
        for kind in KINDS {
            if kind == Kind::Cmas || self.settings.config.recheck_ms != 0 {
                truth.on_air_of(kind).for_each(|index| self.owe_as_paged(truth, index));
            }
        }
    }

    pub fn on_paging(&mut self, truth: &Truth, kind: Kind) {
        if self.settings.is_capable_of(kind) {
            self.judges.iter_mut().for_each(|judge| judge.on_doubt(truth, kind));
            self.promises.on_paging(truth, kind);
            truth.on_air_of(kind).for_each(|index| self.owe_as_paged(truth, index));
        }
    }

    /// A SIB1 was not lost, and `heard` says which receivers got it.
    pub fn on_sib1(&mut self, truth: &Truth, heard: [bool; 2]) {
        let listed = truth.listed();
        for who in BOTH.into_iter().filter(|&who| heard[who]) {
            let unlisted = KINDS.into_iter().filter(|kind| !listed.contains(kind.sib()));
            unlisted.for_each(|kind| self.judges[who].on_doubt(truth, kind));
        }
        let history = &self.judges[UE].history;
        let is_new = |index| history.excused_until(truth, index, truth.site) <= truth.now;
        self.promises.on_sib1(truth, heard[UE], is_new);
    }

    /// A broadcast of this kind has ended in the UE's cell, or a `new` one has started, or both.
    pub fn on_change(&mut self, truth: &Truth, kind: Kind, new: Option<usize>) {
        self.promises.stop_seeking(kind);
        self.judges[UE].debts.cancel(|debt| {
            matches!(debt.rule, Rule::Paged | Rule::FourSeconds | Rule::NoStarving)
                && debt.kind(truth) == kind
        });
        let Some(new) = new else { return };
        self.judges.iter_mut().for_each(|judge| judge.on_start(truth, new));
        if self.promises.was_just_paged(truth, kind) && truth.rotation_ms(kind) <= SECOND {
            self.owe_as_paged(truth, new);
        }
        let is_prompt = self.settings.listens_as_recommended() && self.settings.tick_ms == 0;
        // No UE can be quick with a notification that the cell keeps waiting.
        let comes_often = truth.here().period(kind) <= 320
            && truth.here().config.silence_ms == 0
            && (truth.on_air_of(kind).count() == 1 || truth.rotation_ms(kind) <= 320);
        if kind == Kind::EtwsPrimary && is_prompt && comes_often && !truth.lossy {
            self.owe(truth, Rule::FourSeconds, new, 4 * SECOND);
        }
    }

    /// The UE was suspended, and heard nothing.
    pub fn on_waking(&mut self) {
        self.judges.iter_mut().for_each(Judge::on_interruption);
        self.unlisted_since = [None; 3];
    }

    /// A segment is not lost, and `heard` says which receivers are about to get it.
    pub fn before_part(&mut self, truth: &Truth, index: usize, heard: [bool; 2]) {
        let series = |index: usize| truth.broadcasts[index].series();
        if (heard[UE] || self.promises.covers(truth, index)) != heard[YARDSTICK] {
            self.head_starts.insert(series(index));
        }
        // An ETWS message that only the yardstick knows drops the others' segments only in the UE.
        let kind = truth.broadcasts[index].kind();
        if kind == Kind::EtwsSecondary && self.head_starts.contains(&series(index)) {
            self.head_starts.extend(truth.on_air_of(kind).map(series));
        }
    }

    /// They have got it, and shown what they would.
    pub fn on_part(&mut self, truth: &Truth, index: usize, part: Part, heard: [bool; 2]) {
        if !self.settings.is_capable_of(part.kind) {
            return;
        }
        let counts = [heard[UE] || self.promises.covers(truth, index), heard[YARDSTICK]];
        for who in BOTH {
            self.judges[who].on_sent(truth, index);
            if counts[who] {
                self.judges[who].on_heard(truth, index, part);
            }
        }
        if heard[UE] && self.judges[UE].lacks_a_segment(part) {
            self.promises.wake(truth, part.kind);
        }
    }

    pub fn on_warning(&mut self, truth: &Truth, who: usize, warning: &Warning) -> Verdict {
        let shown = self.judges[who].on_warning(truth, warning).map_err(|f| blame(who, f))?;
        if who == UE {
            self.promises.stop_seeking(warning.kind);
            return Ok(());
        }
        let Some(index) = shown else { return Ok(()) };
        // A timer sets free what is unconfirmed, and only at the host's next tick.
        let by_timer = warning.faults.contains(Faults::UNCONFIRMED);
        if self.is_on_equal_terms(truth, index, by_timer) {
            let within = if by_timer { self.settings.tick_ms + 10 } else { 0 };
            self.owe(truth, Rule::Parity, index, within);
        }
        // One ETWS message drops another's segments, so with losses the yardstick may be just lucky.
        let needs_luck = warning.kind == Kind::EtwsSecondary
            && truth.lossy
            && truth.on_air_of(warning.kind).count() > 1;
        if self.settings.config.recheck_ms > 0 && truth.on_air.contains(&index) && !needs_luck {
            self.owe(truth, Rule::NoStarving, index, self.patience(truth, index));
        }
        Ok(())
    }

    pub fn next_deadline(&self) -> Option<u64> {
        self.judges.iter().filter_map(|judge| judge.debts.next_deadline()).min()
    }

    pub fn owes_anything(&self) -> bool {
        self.next_deadline().is_some()
    }

    pub fn check_deadlines(&mut self, truth: &Truth) -> Verdict {
        for who in [YARDSTICK, UE] {
            let Judge { debts, history, .. } = &mut self.judges[who];
            debts.check(truth, history).map_err(|fault| blame(who, fault))?;
        }
        Ok(())
    }

    /// Called before and after each stretch of time in which the cell does not change.
    pub fn check_withdrawals(&mut self, truth: &Truth, wanted: SibSet) -> Verdict {
        let listed = truth.listed();
        for (kind, since) in KINDS.into_iter().zip(&mut self.unlisted_since) {
            *since = since.or(Some(truth.now)).filter(|_| !listed.contains(kind.sib()));
            let is_long_gone = since.is_some_and(|since| truth.now - since >= WITHDRAWAL_NOTICED);
            let must_notice = self.settings.config.recheck_ms != 0
                || kind == Kind::Cmas && !self.settings.listens_to_the_letter();
            if is_long_gone && must_notice && wanted.contains(kind.sib()) {
                return Err(format!("never rests: {:?} is wanted, and long unlisted", kind.sib()));
            }
        }
        Ok(())
    }

    /// Whether nothing but its listening could make the UE later than the yardstick.
    fn is_on_equal_terms(&self, truth: &Truth, index: usize, by_timer: bool) -> bool {
        let broadcast = &truth.broadcasts[index];
        let had_head_start = |other: &Broadcast| self.head_starts.contains(&other.series());
        // The timer waits for the other messages of the SIB, so a head start on those counts too.
        let shares_the_sib =
            |other: &&Broadcast| other.kind() == broadcast.kind() && is_recent(truth, other);
        let waits_for_others =
            by_timer && truth.broadcasts.iter().filter(shares_the_sib).any(had_head_start);
        // With more messages than there is room for, each receiver draws its own lots.
        let was_crowded = self.judges[UE].was_crowded(truth, index);
        // Only one of them may have shown a geofenced text, and so must confirm the next.
        let follows_a_fence =
            truth.under_pair_of(index).any(|other| self.settings.fence(other).is_some());
        !(had_head_start(broadcast) || waits_for_others || was_crowded || follows_a_fence)
    }

    /// A UE that rests early must still follow up paging, though not as quickly as the yardstick.
    fn owe_as_paged(&mut self, truth: &Truth, index: usize) {
        let kind = truth.broadcasts[index].kind();
        let is_easy =
            !truth.lossy && truth.here().is_steady() && truth.on_air_of(kind).count() <= 4;
        if is_easy && !self.settings.listens_to_the_letter() {
            let within = 4 * SECOND + 4 * self.settings.tick_ms + 6 * truth.rotation_ms(kind);
            self.owe(truth, Rule::Paged, index, within);
        }
    }

    /// How long "in the end" is. A UE that looked at one window in each recheck, at random, would
    /// have met the broadcast 30 times for each of its segments, and 30 times more.
    fn patience(&self, truth: &Truth, index: usize) -> u64 {
        let broadcast = &truth.broadcasts[index];
        let period = truth.here().period(broadcast.kind());
        let rotation = truth.rotation_ms(broadcast.kind());
        let looks = rotation.div_ceil(truth.windows_of(index) * period);
        let recheck = u64::from(self.settings.config.recheck_ms) + self.settings.tick_ms + period;
        let patience =
            30 * (broadcast.segments_in(truth.here()) + 1) * (rotation + looks * recheck);
        // Under a short detection time, one missed burst is enough to lose a partial message.
        let detection_time = self.settings.detection_time(broadcast.kind(), truth.here());
        // A day has room for several partial messages, and for many bursts that such looks meet.
        let a_day_is_ample = truth.on_air_of(broadcast.kind()).count() == 1
            && u64::from(truth.here().config.silence_ms) <= 5 * MINUTE
            && rotation <= 50 * MINUTE
            && detection_time.is_none_or(|time| time >= HOUR)
            && recheck <= 16 * period;
        if a_day_is_ample { patience.min(24 * HOUR) } else { patience }
    }

    /// Triggers are not shown, and a geofenced warning depends on the positions that each host gave.
    fn owe(&mut self, truth: &Truth, rule: Rule, index: usize, within: u64) {
        let broadcast = &truth.broadcasts[index];
        let is_plain = broadcast.names.is_none() && self.settings.fence(broadcast).is_none();
        if is_plain && self.settings.is_capable_of(broadcast.kind()) {
            let Judge { debts, history, .. } = &mut self.judges[UE];
            debts.add(truth, Debt::new(truth, rule, index, within));
            debts.settle(truth, history);
        }
    }
}
