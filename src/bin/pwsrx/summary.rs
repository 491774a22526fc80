//! The closing lines on standard error: what was read, and why anything is missing.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use pwsrx::{Discard, DiscardReason, Event, Kind, Serial, Sib, SibSet, Stats};

use crate::framing::Skipped;
use crate::human;

/// Limits that keep memory flat on any input.
const MAX_EXPLAINED: usize = 20;
const MAX_COMPLETED: usize = 4096;

type Key = (Kind, u16, Serial);

/// Why a message was never shown.
enum Missing {
    Discarded(Discard),
    PartialAtEnd(Discard),
    WaitingAtEnd,
}

#[derive(Default)]
pub struct Summary {
    pub is_capture: bool,
    pub bad_pdus: u64,
    packets: u64,
    link_types: BTreeSet<u16>,
    skipped: BTreeMap<Skipped, u64>,
    /// What SIB1 had the receiver ask for at some time.
    asked_for: SibSet,
    /// Messages that were whole. The next repetition of one is partial, but nothing is missing.
    completed: HashSet<Key>,
    missing: Vec<(Key, Missing)>,
    more_missing: bool,
}

impl Summary {
    pub fn count_packet(&mut self, link_type: u16, skipped: Option<Skipped>) {
        self.packets += 1;
        self.link_types.insert(link_type);
        if let Some(skipped) = skipped {
            *self.skipped.entry(skipped).or_default() += 1;
        }
    }

    pub fn count_event(&mut self, event: &Event) {
        match event {
            Event::Warning(w) => self.complete((w.kind, w.message_id, w.serial)),
            Event::Discard(d) if d.reason == DiscardReason::Duplicate => self.complete(key(d)),
            Event::Discard(d) => self.miss(key(d), Missing::Discarded(*d)),
            Event::Acquire { sib, on: true } => self.asked_for = self.asked_for | (*sib).into(),
            _ => {}
        }
    }

    /// An event that was drawn out of the receiver after the input had ended.
    pub fn count_leftover(&mut self, event: &Event) {
        match event {
            Event::Warning(w) => self.miss((w.kind, w.message_id, w.serial), Missing::WaitingAtEnd),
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
        self.missing.retain(|(missing, _)| *missing != key);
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
        match self.missing.iter_mut().find(|(missing, _)| *missing == key) {
            _ if self.completed.contains(&key) => {}
            Some((_, known)) if is_partial(&why) && !is_partial(known) => {}
            Some((_, known)) => *known = why,
            None if has_room => self.missing.push((key, why)),
            None => self.more_missing = true,
        }
    }

    pub fn lines(&self, stats: &Stats) -> Vec<String> {
        let mut lines = vec![self.totals(stats)];
        lines.extend(self.skipped.iter().filter_map(|(&why, &packets)| {
            Some(format!("skipped {}: {}", count(packets, "packet"), skipped(why)?))
        }));
        lines.extend(self.missing.iter().map(|(key, why)| self.explain(*key, why)));
        lines
            .extend(self.more_missing.then(|| "more messages were not shown; see --events".into()));
        for (sib, received) in
            [(Sib::Sib10, stats.sib10), (Sib::Sib11, stats.sib11), (Sib::Sib12, stats.sib12)]
        {
            if self.asked_for.contains(sib) && received == 0 {
                lines.push(format!("SIB{} scheduled, but never received", sib.number()));
            }
        }
        if stats.warnings == 0 {
            lines.extend(self.why_empty(stats));
        }
        lines
    }

    fn totals(&self, stats: &Stats) -> String {
        let parts = [
            self.is_capture.then(|| count(self.packets, "packet")),
            Some(count(stats.sib10 + stats.sib11 + stats.sib12, "warning SIB")),
            Some(count(stats.warnings, "warning")),
            Some(count(stats.duplicates, "duplicate")),
            (self.bad_pdus > 0).then(|| count(self.bad_pdus, "bad PDU")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn explain(&self, (kind, message_id, serial): Key, why: &Missing) -> String {
        let sib = kind.sib();
        let cause = match why {
            Missing::WaitingAtEnd => "still waiting for a position when the input ended".into(),
            Missing::Discarded(d) if d.segments_held == 0 => human::reason(d.reason).into(),
            Missing::Discarded(d) => {
                format!("{} seen; {}", human::segments_held(d), human::reason(d.reason))
            }
            Missing::PartialAtEnd(d) => {
                let scheduled = if self.asked_for.contains(sib) { " scheduled" } else { "" };
                format!("SIB{}{scheduled}, {} seen", sib.number(), human::segments_held(d))
            }
        };
        format!("not shown: {}: {cause}", human::message(kind, message_id, serial))
    }

    fn why_empty(&self, stats: &Stats) -> Option<String> {
        let link_types: Vec<_> = self.link_types.iter().map(u16::to_string).collect();
        let scheduled = self.asked_for.iter().any(|sib| sib != Sib::Sib1);
        Some(match stats {
            _ if self.is_capture && self.packets == 0 => "the capture holds no packets".into(),
            Stats { pdus: 0, .. } if self.is_capture => {
                format!("no broadcast packets, link type {}", link_types.join(" and "))
            }
            Stats { duplicates: 1.., .. } => "every whole message had been delivered before".into(),
            _ if scheduled || stats.sib10 + stats.sib11 + stats.sib12 > 0 => return None,
            Stats { sib1: 1.., .. } => "SIB1 schedules no warning SIB".into(),
            Stats { paging_flags: 1.., .. } => {
                "paged for a warning, but no SIB1 or warning SIB followed".into()
            }
            _ => "no SIB1 and no warning SIB in the input".into(),
        })
    }
}

fn key(discard: &Discard) -> Key {
    (discard.kind, discard.message_id, discard.serial)
}

fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn skipped(why: Skipped) -> Option<&'static str> {
    match why {
        Skipped::Unrelated => None,
        Skipped::UnknownLinkType => Some("the link type is not supported"),
        Skipped::BadCrc => Some("the CRC failed"),
        Skipped::BadContext => Some("the MAC or GSMTAP header cannot be read"),
        Skipped::GsmtapV3 => Some("GSMTAP version 3 is not supported"),
        Skipped::OtherCarrier => Some("on another carrier than the first"),
    }
}
