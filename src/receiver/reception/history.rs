//! The ETWS pairs that RRC stored for duplicate detection in early versions of TS 36.331 5.2.2.17
//! and 5.2.2.18.

use crate::receiver::policy::{Policy, THREE_HOURS, Timer};
use crate::receiver::queue::Queue;
use crate::receiver::sameness::{Place, Sighting};
use crate::receiver::saved::Remembered;
use crate::value::cell::Cell;
use crate::value::message::{Faults, Identity, Kind};
use crate::value::time::Millis;

/// The text asks for every PLMN. This many is more than a UE meets in three hours.
const PLMNS: usize = 64;

#[derive(Clone, Copy, Debug)]
struct Pair {
    identity: Identity,
    stored_at: Millis,
}

impl Pair {
    fn is_live(&self, now: Millis) -> bool {
        now.saturating_sub(self.stored_at) < THREE_HOURS
    }
}

/// The pairs of one PLMN: for SIB10, then for SIB11, each newest first.
#[derive(Clone, Copy, Debug)]
struct Pairs {
    /// Where the first was stored. A cell that is not named yet has pairs of its own.
    place: Place,
    by_sib: [[Option<Pair>; 2]; 2],
}

impl Pairs {
    fn of(&mut self, kind: Kind, depth: usize) -> &mut [Option<Pair>] {
        &mut self.by_sib[usize::from(kind == Kind::EtwsSecondary)][..depth]
    }

    /// Oldest first for each SIB, which is the order to store them in again.
    fn iter(&self) -> impl Iterator<Item = Pair> {
        self.by_sib.iter().flat_map(|pairs| pairs.iter().rev().flatten()).copied()
    }
}

#[derive(Debug)]
pub(crate) struct History {
    policy: Policy,
    /// Latest used first, so that the serving PLMN is found at once.
    plmns: Vec<Pairs>,
}

impl History {
    pub fn new(policy: Policy) -> Self {
        Self { policy, plmns: Vec::new() }
    }

    /// Notes that a SIB arrived, and says whether it is a duplicate.
    pub fn receive(&mut self, now: Millis, place: &Place, identity: Identity) -> bool {
        if identity.kind == Kind::Cmas {
            return false;
        }
        let policy = self.policy;
        let Some(pairs) = self.find(place, identity) else { return false };
        let pairs = pairs.of(identity.kind, policy.pairs);
        let duplicate = pairs.iter().flatten().any(|p| p.identity == identity && p.is_live(now));
        if duplicate && policy.pair_timer == Timer::FromLatest {
            insert(pairs, Pair { identity, stored_at: now });
        }
        if !duplicate && policy.replace_on_first_segment {
            pairs.fill(None);
        }
        duplicate
    }

    /// Notes that a message went to the upper layers.
    pub fn store(&mut self, now: Millis, place: &Place, identity: Identity) -> Faults {
        if self.policy.pairs == 0 {
            return Faults::NONE;
        }
        let forgotten = self.store_pair(place, Pair { identity, stored_at: now });
        Faults::HISTORY_FULL.when(forgotten.is_some_and(|old| old.iter().any(|p| p.is_live(now))))
            | Faults::UNKNOWN_CELL.when(self.policy.per_plmn && place.name.cell.plmn.is_none())
    }

    /// Pairs from a cell that was never named belong to no PLMN.
    pub fn leave_cell(&mut self) {
        self.take_unnamed();
    }

    pub fn on_cell_named(&mut self, place: &Place) {
        if let Some(unnamed) = self.take_unnamed() {
            for pair in unnamed.iter() {
                self.store_pair(place, pair);
            }
        }
    }

    pub fn remembered(&self, now: Millis, queue: &Queue) -> Vec<Remembered> {
        let mut remembered = Vec::new();
        for pairs in self.plmns.iter().rev() {
            let network = pairs.place.name.cell.network();
            let cell = if self.policy.per_plmn { network } else { Cell::default() };
            let place = Place { name: cell.into(), ..pairs.place };
            for pair in pairs.iter().filter(|pair| pair.is_live(now)) {
                let sighting = Sighting { identity: pair.identity, place, content: 0 };
                if !queue.has_untaken(self.policy.pair_sameness(), &sighting) {
                    remembered.push(Remembered::new(sighting, pair.stored_at));
                }
            }
        }
        remembered
    }

    pub fn restore(&mut self, entries: &[Remembered]) {
        for &Remembered { identity, cell, at, .. } in entries {
            let placed = cell.plmn.is_some() || !self.policy.per_plmn;
            if placed && self.policy.pairs > 0 && identity.kind != Kind::Cmas {
                self.store_pair(&Place::restored(cell), Pair { identity, stored_at: at });
            }
        }
    }

    /// Returns the pairs of the PLMN that had to make room.
    fn store_pair(&mut self, place: &Place, pair: Pair) -> Option<Pairs> {
        let mut forgotten = None;
        if self.find(place, pair.identity).is_none() {
            if self.plmns.len() == PLMNS {
                forgotten = self.plmns.pop();
            }
            self.plmns.insert(0, Pairs { place: *place, by_sib: Default::default() });
        }
        insert(self.plmns[0].of(pair.identity.kind, self.policy.pairs), pair);
        forgotten
    }

    fn take_unnamed(&mut self) -> Option<Pairs> {
        let index = self
            .plmns
            .iter()
            .position(|p| self.policy.per_plmn && p.place.name.cell.plmn.is_none())?;
        Some(self.plmns.remove(index))
    }

    /// Brings the pairs of `place` to the front.
    fn find(&mut self, place: &Place, identity: Identity) -> Option<&mut Pairs> {
        let sameness = self.policy.pair_sameness();
        let here = |pairs: &Pairs| sameness.reaches(identity, &pairs.place, place);
        let index = self.plmns.iter().position(here)?;
        if index > 0 {
            self.plmns[..=index].rotate_right(1);
        }
        self.plmns.first_mut()
    }
}

/// Replaces the same pair, else the oldest. A restored pair never replaces a newer one.
fn insert(pairs: &mut [Option<Pair>], new: Pair) {
    let same = pairs.iter().position(|pair| pair.is_some_and(|p| p.identity == new.identity));
    let replaced = same.unwrap_or(pairs.len() - 1);
    let not_newer = |pair: &Option<Pair>| pair.is_none_or(|p| p.stored_at <= new.stored_at);
    if let Some(rank) = pairs[..=replaced].iter().position(not_newer) {
        pairs[rank..=replaced].rotate_right(1);
        pairs[rank] = Some(new);
    }
}
