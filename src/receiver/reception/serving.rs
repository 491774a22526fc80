//! Which cell the UE is in, and whether that has changed, from what the host and SIB1 each say.
//!
//! Networks that share a cell each have a name for it. A raw SIB1 gives them all, and the host or a
//! decoded SIB1 any one, so two reports are of one cell if they have a name in common.

use crate::receiver::sameness::Place;
use crate::value::cell::{Cell, Name, Rat, known_unequal};

/// What a SIB1 showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// Nothing new.
    Known,
    /// More about the cell that the UE was in already.
    Named,
    /// The UE is in another cell.
    Changed,
}

#[derive(Debug)]
pub(crate) struct Serving {
    pub place: Place,
    /// What the host said last. Its network holds over SIB1's first.
    chosen: Cell,
    /// The names that this stay's SIB1s have given the cell.
    names: Vec<Name>,
    /// The radio of the latest raw segment.
    radio: Option<Rat>,
}

impl Serving {
    pub fn new() -> Self {
        let place = Place { name: Name::default(), stay: 1 };
        Self { place, chosen: Cell::default(), names: Vec::new(), radio: None }
    }

    pub fn on_cell_change(&mut self, cell: Cell) {
        self.chosen = cell;
        self.enter(cell.into());
    }

    /// Another radio is another cell, even if nobody has said so.
    pub fn radio_changes_to(&mut self, radio: Rat) -> bool {
        let before = self.radio.replace(radio).or(self.place.name.cell.rat);
        known_unequal(before, Some(radio))
    }

    /// A raw SIB1, with every name of its cell.
    pub fn on_names(&mut self, names: &[Name]) -> Naming {
        let before = self.place;
        // A network has two names in an LTE cell on both cores. Take the one like that in use.
        let chosen = names.iter().filter(|name| self.is_chosen(name)).min_by_key(|name| {
            (conflict(name, &before.name), !name.shares_tracking_area_with(&before.name))
        });
        if self.is_among(names) {
            let in_use = names.iter().find(|name| is_same(name, &before.name));
            self.place.name = match chosen.or(in_use) {
                Some(name) => name.or(before.name.cell),
                // The host knows its network better than a SIB1 that leaves it out.
                None => {
                    let name = names.iter().find(|name| !conflict(name, &before.name));
                    name.map_or(names[0], |name| name.in_network_of(before.name.cell))
                }
            };
        } else {
            self.enter(*chosen.unwrap_or(&names[0]));
            self.chosen = chosen.map_or(Cell::default(), |_| self.chosen.network());
        }
        self.place.name.prefer(self.chosen.tac);
        self.names.clear();
        self.names.extend(names);
        self.naming_since(&before)
    }

    /// A decoded SIB1, with one name, which may be partial.
    pub fn on_name(&mut self, cell: Cell) -> Naming {
        let (before, name) = (self.place, Name::from(cell));
        if !self.is_among(&[name]) {
            // A network that shared the last cell with the host's is taken to share this one.
            let shared = cell.plmn.is_none()
                || self.names.iter().any(|n| n.cell.network() == cell.network());
            let keeps_network = shared && self.is_chosen(&before.name);
            self.enter(if keeps_network { name.in_network_of(self.chosen) } else { name });
        } else if !conflict(&name, &before.name) {
            self.place.name = before.name.or(cell);
        }
        if let Some(known) = self.names.iter_mut().find(|known| is_same(known, &name)) {
            *known = known.or(cell);
        } else if self.names.is_empty() && cell.plmn.is_some() {
            self.names.push(name.or(self.place.name.cell));
        }
        self.naming_since(&before)
    }

    fn enter(&mut self, name: Name) {
        self.place = Place { name, stay: self.place.stay + 1 };
        self.names.clear();
        self.radio = None;
    }

    fn is_chosen(&self, name: &Name) -> bool {
        self.chosen.plmn.is_some()
            && self.chosen.plmn == name.cell.plmn
            && self.chosen.nid.is_none_or(|nid| name.cell.nid == Some(nid))
    }

    fn is_among(&self, names: &[Name]) -> bool {
        let here = &self.place.name;
        names.iter().any(|name| match self.names.is_empty() {
            // The host's network may be any of those that share the cell.
            true => !conflict(name, here),
            false => is_same(name, here) || self.names.iter().any(|known| is_same(name, known)),
        })
    }

    fn naming_since(&self, before: &Place) -> Naming {
        match self.place {
            place if place.stay != before.stay => Naming::Changed,
            place if place.name != before.name => Naming::Named,
            _ => Naming::Known,
        }
    }
}

fn is_same(a: &Name, b: &Name) -> bool {
    !known_unequal(a.cell.plmn, b.cell.plmn) && !conflict(a, b)
}

/// In anything but the PLMN.
fn conflict(a: &Name, b: &Name) -> bool {
    known_unequal(a.cell.tac, b.cell.tac) && !a.shares_tracking_area_with(b)
        || known_unequal(a.cell.cell_id, b.cell.cell_id)
        || known_unequal(a.cell.nid, b.cell.nid)
        || known_unequal(a.cell.rat, b.cell.rat)
}
