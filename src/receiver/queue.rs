//! The events that the host has yet to take, and the counters.

use std::collections::VecDeque;

use super::event::{Discard, DiscardReason, Event, Stats};
use super::sameness::{Place, Sameness, Sighting};
use crate::cbs::warning::Warning;
use crate::value::message::Identity;

/// Inputs are refused from these marks on. An accepted input queues all that it causes.
const FULL_EVENTS: usize = 64;
const FULL_OCTETS: usize = 16 * 1024;

/// Which events the host takes. Any other would only use up room that a warning may need.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Takes {
    pub warning: bool,
    pub acquire: bool,
    pub refresh_si: bool,
    pub position_request: bool,
    pub cell: bool,
    pub discard: bool,
}

impl Takes {
    pub const ALL: Self = Self {
        warning: true,
        acquire: true,
        refresh_si: true,
        position_request: true,
        cell: true,
        discard: true,
    };
}

#[derive(Debug)]
pub(crate) struct Queue {
    events: VecDeque<Event>,
    /// One for each warning in `events`.
    untaken: VecDeque<Sighting>,
    octets: usize,
    takes: Takes,
    pub stats: Stats,
}

impl Queue {
    pub fn new(takes: Takes) -> Self {
        let (events, untaken, stats) = Default::default();
        Self { events, untaken, octets: 0, takes, stats }
    }

    pub fn is_full(&self) -> bool {
        self.events.len() >= FULL_EVENTS || self.octets >= FULL_OCTETS
    }

    #[cfg(feature = "capi")]
    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    pub fn push(&mut self, event: Event) {
        let is_taken = match event {
            Event::Warning(_) => self.takes.warning,
            Event::Acquire { .. } => self.takes.acquire,
            Event::RefreshSi => self.takes.refresh_si,
            Event::PositionRequest { .. } => self.takes.position_request,
            Event::Cell(_) => self.takes.cell,
            Event::Discard(_) => self.takes.discard,
        };
        if is_taken {
            self.events.push_back(event);
        }
    }

    pub fn warning(&mut self, warning: Box<Warning>, sighting: Sighting) {
        self.stats.warnings += 1;
        if self.takes.warning {
            self.octets += warning.octets();
            self.untaken.push_back(sighting);
            self.push(Event::Warning(warning));
        }
    }

    pub fn discard(&mut self, reason: DiscardReason, identity: Identity) {
        self.discard_partial(Discard::new(reason, identity));
    }

    pub fn discard_partial(&mut self, discard: Discard) {
        match discard.reason {
            DiscardReason::Duplicate => self.stats.duplicates += 1,
            _ => self.stats.other_discards += 1,
        }
        if self.takes.discard {
            self.events.push_back(Event::Discard(discard));
        }
    }

    pub fn pop(&mut self) -> Option<Event> {
        let event = self.events.pop_front()?;
        if let Event::Warning(warning) = &event {
            self.octets -= warning.octets();
            self.untaken.pop_front();
        }
        Some(event)
    }

    /// Whether the host has yet to take this warning.
    pub fn has_untaken(&self, sameness: Sameness, sighting: &Sighting) -> bool {
        self.untaken.iter().any(|untaken| sameness.of_sightings(sighting, untaken))
    }

    pub fn on_cell_named(&mut self, place: &Place) {
        self.untaken.iter_mut().for_each(|sighting| sighting.place.rename(place));
    }
}
