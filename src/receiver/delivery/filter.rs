//! Duplicate detection (TS 23.041 8.2), by the scope and the update number in the serial number
//! (9.4.1.2.1).

use crate::receiver::config::Config;
use crate::receiver::policy::Policy;
use crate::receiver::queue::Queue;
use crate::receiver::sameness::{self, Place, Sameness, Sighting};
use crate::receiver::saved::Remembered;
use crate::value::message::{Change, Faults, Identity, Joining, Kind, Message, Serial};
use crate::value::time::{HOUR, Millis};

const CAPACITY: usize = 512;
/// An update number that is from 1 to this many ahead, modulo 16, is of a later version (9.4.1.2.1).
const MAX_AHEAD: u8 = 8;

/// One delivered warning.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// `alert_of` its identity.
    alert: u64,
    sighting: Sighting,
    delivered_at: Millis,
    /// Counts the deliveries, to order those of one millisecond.
    number: u64,
    /// It may have been joined from two texts, so it must not hide either of them.
    is_unconfirmed: bool,
}

impl Entry {
    fn delivery_order(&self) -> (Millis, u64) {
        (self.delivered_at, self.number)
    }
}

/// What all versions of one alert share: everything but the update number.
fn alert_of(identity: Identity) -> u64 {
    (identity.kind as u64) << 32 | u64::from(identity.pair() >> 4)
}

/// By how many the update number of `identity` is ahead of that of `other`.
fn ahead(identity: Identity, other: Identity) -> u8 {
    let update_number = |identity: Identity| Serial(identity.serial).update_number();
    (16 + update_number(identity) - update_number(other)) % 16
}

/// Of versions in the order of their delivery. An older one that comes late, as from a neighbouring
/// cell, does not move the newest back.
fn newest<'a>(versions: impl Iterator<Item = &'a Entry>) -> Option<Identity> {
    let identities = versions.map(|entry| entry.sighting.identity);
    identities.reduce(|newest, next| if ahead(next, newest) <= MAX_AHEAD { next } else { newest })
}

#[derive(Debug)]
pub(crate) struct Filter {
    /// Sorted by alert, and the versions of each in the order of their delivery.
    entries: Vec<Entry>,
    deliveries: u64,
    detection_time_ms: Option<u32>,
    sameness: Sameness,
    etws: bool,
    cmas: bool,
}

impl Filter {
    pub fn new(config: &Config, policy: Policy) -> Self {
        Self {
            entries: Vec::new(),
            deliveries: 0,
            detection_time_ms: config.duplicate_window_ms,
            sameness: config.sameness(),
            etws: policy.filter_etws,
            cmas: policy.filter_cmas,
        }
    }

    /// If `message` is a duplicate, until when it is one. A duplicate does not extend that time.
    #[inline(always)] // For the time of a repeated SIB: see the top of `rrc/uper.rs`.
    pub fn duplicate_until(
        &self,
        now: Millis,
        place: &Place,
        message: &Message<'_>,
    ) -> Option<Millis> {
        let identity = message.identity;
        let versions = self.versions(identity);
        let was_shown_here = |entry: &&Entry| {
            self.is_live(entry, now)
                && self.sameness.reaches(identity, &entry.sighting.place, place)
        };

        // The update number has four bits, so the 17th version has the serial number of the first.
        let lead = if versions.iter().all(|entry| entry.sighting.identity == identity) {
            0
        } else {
            ahead(identity, newest(versions.iter().filter(was_shown_here))?)
        };
        // A primary has no text to go by. At 8, each of two versions is ahead of the other.
        if identity.kind == Kind::EtwsPrimary && (1..MAX_AHEAD).contains(&lead) {
            return None;
        }
        let may_have_wrapped = (1..=MAX_AHEAD).contains(&lead);

        for entry in versions.iter().rev() {
            let by_content = self.sameness.by_content || may_have_wrapped || entry.is_unconfirmed;
            let sameness = Sameness { by_content, ..self.sameness };
            if sameness.of_message(&entry.sighting, message, place) && self.is_live(entry, now) {
                return Some(self.expiry(entry));
            }
        }
        None
    }

    /// Whether the network was free to put another text under the pair while `message` was being
    /// joined, as far as this UE can know.
    pub fn may_be_two_texts(
        &self,
        now: Millis,
        place: &Place,
        message: &Message<'_>,
        joining: Joining,
    ) -> bool {
        // It began with segments of a known text, which may not be its own.
        if joining.change == Change::AtLaterSegment {
            return true;
        }
        let identity = message.identity;
        let Some(detection_time) = self.detection_time(identity.kind, place) else { return false };
        if self.sameness.by_content || now - joining.since >= detection_time {
            return true;
        }
        if joining.change == Change::AtFirstSegment {
            return false;
        }
        let is_of_this_pair = |entry: &&Entry| {
            entry.sighting.identity == identity
                && self.sameness.reaches(identity, &entry.sighting.place, place)
        };
        // An earlier text may have stayed on the air beyond its detection time.
        let may_overlap = |entry: &Entry| {
            self.is_live(entry, joining.since)
                || self.is_live(entry, joining.since - detection_time)
                    && entry.sighting.content != sameness::content(message)
        };
        self.versions(identity).iter().filter(is_of_this_pair).any(may_overlap)
    }

    /// How long a warning received in `place` is remembered, if at all.
    pub fn detection_time(&self, kind: Kind, place: &Place) -> Option<Millis> {
        self.applies_to(kind).then(|| self.detection_time_in(place))
    }

    /// Remembers a warning that goes up with `faults`. Returns the faults to add.
    pub fn record(&mut self, now: Millis, sighting: Sighting, faults: Faults) -> Faults {
        let Sighting { identity, place, .. } = sighting;
        if !self.applies_to(identity.kind) {
            return Faults::NONE;
        }
        let forgotten = self.insert(sighting, now, faults.contains(Faults::UNCONFIRMED));
        let recognisable =
            self.sameness.reaches(identity, &place, &Place::restored(place.name.cell));
        Faults::HISTORY_FULL.when(forgotten.is_some_and(|old| self.is_live(&old, now)))
            | Faults::UNKNOWN_CELL.when(!recognisable)
    }

    pub fn on_cell_named(&mut self, place: &Place) {
        for entry in &mut self.entries {
            entry.sighting.place.rename(place);
        }
    }

    /// Oldest first.
    pub fn remembered(&self, now: Millis, queue: &Queue) -> Vec<Remembered> {
        let live = self.entries.iter().filter(|entry| self.is_live(entry, now));
        let mut taken: Vec<&Entry> =
            live.filter(|entry| !queue.has_untaken(self.sameness, &entry.sighting)).collect();
        taken.sort_unstable_by_key(|entry| entry.delivery_order());
        taken.iter().map(|entry| Remembered::new(entry.sighting, entry.delivered_at)).collect()
    }

    /// Adds to what it remembers. If both do not fit, the oldest give way.
    pub fn restore(&mut self, now: Millis, restored: &[Remembered]) {
        let deliveries_before = self.deliveries;
        let as_saved = |s: &Sighting| (s.identity, s.place.name.cell, s.content);
        for &Remembered { identity, cell, content, at } in restored {
            let sighting = Sighting { identity, place: Place::restored(cell), content };
            let was_known = self.versions(identity).iter().any(|entry| {
                entry.number < deliveries_before
                    && self.is_live(entry, now)
                    && as_saved(&entry.sighting) == as_saved(&sighting)
            });
            let fits = self.entries.len() < CAPACITY
                || self.entries.iter().any(|entry| entry.delivered_at < at);
            if !was_known && fits && self.applies_to(identity.kind) {
                self.insert(sighting, at, false);
            }
        }
    }

    fn applies_to(&self, kind: Kind) -> bool {
        if kind == Kind::Cmas { self.cmas } else { self.etws }
    }

    /// Returns the entry that made room.
    fn insert(&mut self, sighting: Sighting, at: Millis, is_unconfirmed: bool) -> Option<Entry> {
        let forgotten = if self.entries.len() == CAPACITY { self.remove_oldest() } else { None };
        let alert = alert_of(sighting.identity);
        let entry =
            Entry { alert, sighting, delivered_at: at, number: self.deliveries, is_unconfirmed };
        self.deliveries += 1;
        let order = |entry: &Entry| (entry.alert, entry.delivery_order());
        let index = self.entries.partition_point(|other| order(other) < order(&entry));
        self.entries.insert(index, entry);
        forgotten
    }

    fn remove_oldest(&mut self) -> Option<Entry> {
        let entries = self.entries.iter().enumerate();
        let (index, _) = entries.min_by_key(|(_, entry)| entry.delivery_order())?;
        Some(self.entries.remove(index))
    }

    /// Every remembered delivery of the alert that `identity` is a version of, oldest first.
    fn versions(&self, identity: Identity) -> &[Entry] {
        let alert = alert_of(identity);
        let start = self.entries.partition_point(|entry| entry.alert < alert);
        let count = self.entries[start..].iter().take_while(|entry| entry.alert == alert).count();
        &self.entries[start..start + count]
    }

    fn is_live(&self, entry: &Entry, now: Millis) -> bool {
        now < self.expiry(entry)
    }

    fn expiry(&self, entry: &Entry) -> Millis {
        entry.delivered_at.saturating_add(self.detection_time_in(&entry.sighting.place))
    }

    fn detection_time_in(&self, place: &Place) -> Millis {
        match (self.detection_time_ms, place.name.cell.plmn) {
            (Some(time), _) => time.into(),
            (None, Some(plmn)) if matches!(plmn.mcc(), 440 | 441) => HOUR,
            (None, _) => 24 * HOUR,
        }
    }
}
