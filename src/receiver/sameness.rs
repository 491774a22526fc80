//! Whether two messages are the same warning, here. Every store that recognises a warning asks this
//! file, and says only how far its own rule reaches.

use crate::cbs::dcs;
use crate::value::cell::{Cell, Name, known_unequal};
use crate::value::message::{Identity, Message, Scope, Serial};

/// A cell, and which stay in it. The stay tells two unnamed cells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub name: Name,
    pub stay: u64,
}

impl Place {
    /// A cell from before a restart. Stays count from 1, so it is never the current one.
    pub fn restored(cell: Cell) -> Self {
        Self { name: cell.into(), stay: 0 }
    }

    /// Takes the name that SIB1 has since given to its stay.
    pub fn rename(&mut self, named: &Self) {
        if self.stay == named.stay {
            *self = *named;
        }
    }

    fn is_stay_of(&self, other: &Self) -> bool {
        self.stay == other.stay && self.stay != 0
    }

    fn is_in_network_of(&self, other: &Self) -> bool {
        let (a, b) = (self.name.cell, other.name.cell);
        self.is_stay_of(other) || known_equal(a.plmn, b.plmn) && a.nid == b.nid
    }

    pub fn may_be_in_network_of(&self, other: &Self) -> bool {
        let (a, b) = (self.name.cell, other.name.cell);
        !known_unequal(a.plmn, b.plmn) && !known_unequal(a.nid, b.nid)
    }
}

/// A message, and where it was received.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    pub identity: Identity,
    pub place: Place,
    pub content: u32,
}

impl Sighting {
    pub fn new(message: &Message<'_>, place: &Place) -> Self {
        Self { identity: message.identity, place: *place, content: content(message) }
    }
}

/// Where one pair stands for one warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    Anywhere,
    Network,
    /// As the serial number says (TS 23.041 9.4.1.2.1).
    Scope,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sameness {
    pub reach: Reach,
    pub by_content: bool,
}

impl Sameness {
    pub fn of_sightings(self, a: &Sighting, b: &Sighting) -> bool {
        self.test(a, b.identity, &b.place, || b.content)
    }

    /// It reads the content only if the answer depends on it.
    pub fn of_message(self, known: &Sighting, message: &Message<'_>, place: &Place) -> bool {
        self.test(known, message.identity, place, || content(message))
    }

    fn test(
        self,
        known: &Sighting,
        identity: Identity,
        place: &Place,
        content: impl Fn() -> u32,
    ) -> bool {
        known.identity == identity
            && self.reaches(identity, &known.place, place)
            && (!self.needs_content(identity, &known.place, place) || known.content == content())
    }

    /// A cell in several tracking areas does not say which of them a warning is for, so there a
    /// pair alone could stand for two warnings.
    fn needs_content(self, identity: Identity, a: &Place, b: &Place) -> bool {
        self.by_content
            || !a.is_stay_of(b)
                && self.reach == Reach::Scope
                && Serial(identity.serial).scope() == Scope::TrackingArea
                && (a.name.has_several_tacs() || b.name.has_several_tacs())
    }

    /// Whether a pair from `a` means the same in `b`.
    pub fn reaches(self, identity: Identity, a: &Place, b: &Place) -> bool {
        self.reach == Reach::Anywhere || a.is_stay_of(b) || self.reaches_by_name(identity, a, b)
    }

    fn reaches_by_name(self, identity: Identity, a: &Place, b: &Place) -> bool {
        // Codes are unique only within one network and radio.
        let one_radio = !known_unequal(a.name.cell.rat, b.name.cell.rat);
        a.is_in_network_of(b)
            && match Serial(identity.serial).scope() {
                _ if self.reach == Reach::Network => true,
                Scope::Plmn => true,
                Scope::TrackingArea => one_radio && a.name.shares_tracking_area_with(&b.name),
                Scope::Cell | Scope::CellImmediate => {
                    one_radio && known_equal(a.name.cell.cell_id, b.name.cell.cell_id)
                }
            }
    }
}

fn known_equal<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && a == b
}

/// What the user would see. Security information is left out: its timestamp changes by itself.
/// This value is saved, so the recipe is part of the saved format.
pub(crate) fn content(message: &Message<'_>) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&message.warning_type.unwrap_or(0).to_be_bytes());
    crc.update(&[message.dcs.unwrap_or(dcs::DEFAULT)]);
    crc.update(message.data);
    crc.finalize()
}
