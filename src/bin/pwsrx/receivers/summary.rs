//! The closing lines on standard error: what was read, and why anything is missing.

use std::collections::HashSet;

use pwsrx::unstable::Item;
use pwsrx::{Cell, Discard, DiscardReason, Event, Kind, Rat, Serial, Sib, SibSet, Stats};

use crate::output::human;
use crate::readers::input::{Input, listed};
use crate::readers::tally::{Tally, count};

pub const NOTHING_HEARD: &str = "no SIB1 and no warning SIB in the input";
pub const MOSTLY_UNREAD: &str =
    "most of what may be broadcast was not read, so this says nothing of what was sent";

/// Limits that keep memory flat on any input.
const MAX_EXPLAINED: usize = 20;
const MAX_COMPLETED: usize = 4096;
const MAX_CELLS: usize = 1000;

type Key = (Kind, u16, Serial);

/// Why a message was never shown.
enum Missing {
    Discarded(Discard),
    PartialAtEnd(Discard),
    WaitingAtEnd,
}

/// Of one receiver.
#[derive(Default)]
pub struct Summary {
    /// The radio of the latest input that had one.
    pub rat: Option<Rat>,
    /// What a SIB1 listed at some time, and on which radio.
    listed: SibSet,
    listed_under: Option<Rat>,
    cells: Vec<Cell>,
    /// Messages that were whole. The next repetition of one is partial, but nothing is missing.
    completed: HashSet<Key>,
    missing: Vec<(Key, Option<Rat>, Missing)>,
    more_missing: bool,
}

impl Summary {
    pub fn count_input(&mut self, input: Input<'_>) {
        self.rat = input.rat().or(self.rat);
        if !input.is_sib1() {
            return;
        }
        let _the_receiver_reports_it = input.items(&mut |item| {
            let Item::Sib1(sib1, _) = item else { return };
            if listed(sib1) != SibSet::default() {
                (self.listed, self.listed_under) = (self.listed | listed(sib1), self.rat);
            }
        });
    }

    pub fn count_event(&mut self, event: &Event) {
        match event {
            Event::Warning(w) => self.complete((w.kind, w.message_id, w.serial)),
            Event::Discard(d) if d.reason == DiscardReason::Duplicate => self.complete(key(d)),
            Event::Discard(d) => self.miss(key(d), Missing::Discarded(*d)),
            Event::Cell(cell) if self.cells.len() < MAX_CELLS && !self.cells.contains(cell) => {
                self.cells.push(*cell)
            }
            _ => {}
        }
    }

    /// An event that was drawn out of the receiver after the input had ended.
    pub fn count_leftover(&mut self, event: &Event) {
        match event {
            Event::Warning(w) => self.miss((w.kind, w.message_id, w.serial), Missing::WaitingAtEnd),
            Event::Discard(d) if d.reason == DiscardReason::Duplicate => self.complete(key(d)),
            Event::Discard(d) if d.segments_held != 0 => {
                self.miss(key(d), Missing::PartialAtEnd(*d))
            }
            _ => {}
        }
    }

    fn complete(&mut self, key: Key) {
        if self.completed.len() == MAX_COMPLETED {
            self.completed.clear();
        }
        self.completed.insert(key);
        self.missing.retain(|(missing, ..)| *missing != key);
    }

    /// Keeps the latest cause, except that a warning held whole explains more than its repetition.
    fn miss(&mut self, key: Key, why: Missing) {
        let is_partial = |missing: &Missing| match missing {
            Missing::Discarded(d) | Missing::PartialAtEnd(d) => {
                d.segments_held != 0 && d.reason != DiscardReason::TooLong
            }
            Missing::WaitingAtEnd => false,
        };
        let has_room = self.missing.len() < MAX_EXPLAINED;
        match self.missing.iter_mut().find(|(missing, ..)| *missing == key) {
            _ if self.completed.contains(&key) => {}
            Some((.., known)) if is_partial(&why) && !is_partial(known) => {}
            Some((.., known)) => *known = why,
            None if has_room => self.missing.push((key, self.rat, why)),
            None => self.more_missing = true,
        }
    }

    /// As in "135 PDUs, 50 of them SIB1, 13 cells, 0 warnings".
    pub fn heard(&self, stats: &Stats) -> String {
        let (pdus, warnings) = (count(stats.pdus, "PDU"), count(stats.warnings, "warning"));
        let more = if self.cells.len() == MAX_CELLS { " or more" } else { "" };
        let cells = count(self.cells.len() as u64, "cell");
        format!("{pdus}, {} of them SIB1, {cells}{more}, {warnings}", stats.sib1)
    }

    /// Why messages that were seen were not shown.
    pub fn not_shown(&self) -> Vec<String> {
        let explained = self.missing.iter().map(|(key, rat, why)| self.explain(*key, *rat, why));
        let more = self.more_missing.then(|| "more messages were not shown; see --events".into());
        explained.chain(more).collect()
    }

    /// What follows from that which was not seen.
    pub fn conclusions(&self, stats: &Stats) -> Vec<String> {
        let mut lines = Vec::new();
        if let (0, [cell]) = (stats.warnings, &self.cells[..]) {
            lines.push(format!("SIB1 names {}", human::cell(cell)));
        }
        for (sib, received) in
            [(Sib::Sib10, stats.sib10), (Sib::Sib11, stats.sib11), (Sib::Sib12, stats.sib12)]
        {
            if self.listed.contains(sib) && received == 0 {
                let name = human::sib(sib, self.listed_under);
                lines.push(format!("{name} scheduled, but never received"));
            }
        }
        lines.extend(self.why_empty(stats).map(String::from));
        lines
    }

    fn explain(&self, (kind, message_id, serial): Key, rat: Option<Rat>, why: &Missing) -> String {
        let cause = match why {
            Missing::WaitingAtEnd => "still waiting for a position when the input ended".into(),
            Missing::Discarded(d) if d.segments_held == 0 => human::reason(d.reason, rat),
            Missing::Discarded(d) => {
                format!("{} seen; {}", human::segments_held(d), human::reason(d.reason, rat))
            }
            Missing::PartialAtEnd(d)
                if d.segment_count.map(u32::from) == Some(d.segments_held.count_ones()) =>
            {
                "its segments may be of two texts, and no repetition came to confirm them".into()
            }
            Missing::PartialAtEnd(d) => {
                let scheduled = if self.listed.contains(kind.sib()) { " scheduled" } else { "" };
                format!(
                    "{}{scheduled}, {} seen",
                    human::sib(kind.sib(), rat),
                    human::segments_held(d)
                )
            }
        };
        format!("not shown: {}: {cause}", human::message(kind, message_id, serial))
    }

    fn why_empty(&self, stats: &Stats) -> Option<&'static str> {
        let has_warning_sibs =
            self.listed != SibSet::default() || stats.sib10 + stats.sib11 + stats.sib12 > 0;
        Some(match stats {
            Stats { warnings: 1.., .. } => return None,
            Stats { duplicates: 1.., .. } => "every whole message had been delivered before",
            _ if has_warning_sibs => return None,
            Stats { sib1: 1.., .. } => "SIB1 schedules no warning SIB",
            Stats { paging_flags: 1.., .. } => {
                "paged for a warning, but no SIB1 or warning SIB followed"
            }
            _ => NOTHING_HEARD,
        })
    }
}

/// The first line, of all receivers together.
pub fn totals(tally: &Tally, stats: &[Stats]) -> String {
    let sum = |field: fn(&Stats) -> u64| stats.iter().map(field).sum();
    let parts = [
        tally.unit.map(|unit| count(tally.units, unit)),
        (tally.pages > 0).then(|| count(tally.pages, "page")),
        Some(count(sum(|s| s.sib10 + s.sib11 + s.sib12), "warning SIB")),
        Some(count(sum(|s| s.warnings), "warning")),
        Some(count(sum(|s| s.duplicates), "duplicate")),
        tally.bad_pdu_count(),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn key(discard: &Discard) -> Key {
    (discard.kind, discard.message_id, discard.serial)
}
