//! Joins the stages: each returns what it made, and this file passes that on.

use super::config::Config;
use super::delivery::{Delivery, Outcome};
use super::event::{DiscardReason, Event};
use super::policy::Policy;
use super::queue::{Queue, Takes};
use super::reception::Reception;
use super::reception::acquisition::Acquisition;
use super::reception::assembly::Step;
use super::reception::rotation::{Heard, News};
use super::reception::serving::{Naming, Serving};
use super::saved::Saved;
use crate::rrc::common::{Item, Paging};
use crate::value::cell::{Cell, Name, Rat};
use crate::value::message::{Identity, Kind};
use crate::value::sib::{Segment, Sib1, Sib10};
use crate::value::time::Millis;

#[derive(Debug)]
pub(crate) struct Stages {
    pub serving: Serving,
    pub acquisition: Acquisition,
    pub reception: Reception,
    pub delivery: Delivery,
    pub queue: Queue,
    /// The test sender that the receiver last ran against, until the cell changes.
    pub last_sender: Option<u64>,
}

impl Stages {
    pub fn new(config: &Config, takes: Takes) -> Self {
        let policy = Policy::from(config.profile);
        Self {
            serving: Serving::new(),
            acquisition: Acquisition::new(config, policy),
            reception: Reception::new(policy, config.recheck_ms != 0),
            delivery: Delivery::new(config, policy),
            queue: Queue::new(takes),
            last_sender: None,
        }
    }

    pub fn cell_change(&mut self, now: Millis, cell: Cell) {
        self.deliver_overdue(now);
        self.serving.on_cell_change(cell);
        self.leave_cell(now);
    }

    pub fn paging(&mut self, now: Millis, paging: Paging) {
        if paging.etws || paging.cmas {
            self.queue.stats.paging_flags += 1;
            self.reception.on_paging();
        }
        self.acquisition.on_paging(now, paging, &mut self.queue);
    }

    /// One SIB of a raw PDU.
    pub fn item(&mut self, now: Millis, radio: Rat, item: Item<'_>) {
        match item {
            Item::Sib1(sib1, names) => self.sib1(now, sib1, Some(names)),
            Item::Sib10(sib10) => self.sib10(now, sib10),
            Item::Segment(kind, segment) => {
                if self.serving.radio_changes_to(radio) {
                    self.reception.drop_partials(&mut self.queue);
                }
                self.segment(now, kind, segment);
            }
        }
    }

    /// A raw SIB1 has all the `names` of its cell.
    pub fn sib1(&mut self, now: Millis, sib1: &Sib1, names: Option<&[Name]>) {
        self.deliver_overdue(now);
        self.queue.stats.sib1 += 1;
        let before = self.serving.place.name.cell;
        let naming = match names {
            Some(names) => self.serving.on_names(names),
            None => self.serving.on_name(sib1.cell),
        };
        let place = self.serving.place;
        match naming {
            Naming::Known => {}
            Naming::Named => {
                self.reception.on_cell_named(&place);
                self.delivery.on_cell_named(&place);
                self.queue.on_cell_named(&place);
            }
            Naming::Changed => self.leave_cell(now),
        }
        // Learning only the radio of a cell that the host named is no news.
        if place.name.cell != (Cell { rat: before.rat.or(place.name.cell.rat), ..before }) {
            self.queue.push(Event::Cell(place.name.cell));
        }
        self.reception.on_sib1(sib1, &mut self.queue);
        self.acquisition.on_sib1(now, sib1);
    }

    pub fn sib10(&mut self, now: Millis, sib10: &Sib10<'_>) {
        let Self { serving, acquisition, reception, delivery, queue, .. } = self;
        let Sib10 { message_id, serial, .. } = *sib10;
        let identity = Identity { kind: Kind::EtwsPrimary, message_id, serial };
        queue.stats.sib10 += 1;
        if !acquisition.is_capable_of(identity.kind.sib()) {
            return queue.discard(DiscardReason::NotCapable, identity);
        }
        let place = &serving.place;
        let news = match reception.on_sib10(now, place, identity, sib10, queue) {
            Some(message) => news_of(delivery.on_message(now, place, &message, queue)),
            None => News::Repeated,
        };
        acquisition.on_heard(now, Heard { identity, number: None, news });
    }

    pub fn segment(&mut self, now: Millis, kind: Kind, segment: &Segment<'_>) {
        let identity = Identity { kind, message_id: segment.message_id, serial: segment.serial };
        match kind {
            Kind::Cmas => self.queue.stats.sib12 += 1,
            _ => self.queue.stats.sib11 += 1,
        }
        if !self.acquisition.is_capable_of(kind.sib()) {
            return self.queue.discard(DiscardReason::NotCapable, identity);
        }
        let number = (!segment.is_whole_message()).then_some(segment.number);
        let news = self.receive(now, identity, segment);
        self.acquisition.on_heard(now, Heard { identity, number, news });
    }

    /// Takes a segment as far up as it goes.
    fn receive(&mut self, now: Millis, identity: Identity, segment: &Segment<'_>) -> News {
        let Self { serving, reception, delivery, queue, .. } = self;
        let place = &serving.place;
        if reception.is_stored(now, place, identity, queue) {
            return News::Repeated;
        }
        let max_silence = delivery.max_silence(identity.kind, place);
        let outcome = match reception.on_segment(now, max_silence, place, identity, segment, queue)
        {
            Step::Progress { since } => return News::Progress { taken: now - since },
            Step::NoProgress => return News::NoProgress,
            Step::Known => return News::Known,
            Step::Complete(message, None) => delivery.on_message(now, place, &message, queue),
            Step::Complete(message, Some(joining)) => {
                match delivery.on_joined(now, place, &message, joining, queue) {
                    Some(outcome) => outcome,
                    None => return News::Progress { taken: now - joining.since },
                }
            }
        };
        self.settle(identity, outcome);
        news_of(outcome)
    }

    /// Delivers, flagged, each message whose repetition has not come.
    ///
    /// This is no part of `run_timers`, which runs before an input: if that input is a segment, it
    /// may yet show that the text was swapped.
    pub fn deliver_overdue(&mut self, now: Millis) {
        while let Some(message) = self.reception.overdue(now) {
            let identity = message.identity;
            let place = &self.serving.place;
            let outcome = self.delivery.on_message(now, place, &message, &mut self.queue);
            self.settle(identity, outcome);
            let news = news_of(outcome);
            self.acquisition.on_news(now, Heard { identity, number: None, news });
        }
    }

    fn settle(&mut self, identity: Identity, outcome: Outcome) {
        // One input can complete every message. The queue's copies must not double their memory.
        if self.queue.is_full() {
            self.reception.forget(identity);
        } else {
            self.reception.settle(identity, outcome.known_until);
        }
    }

    /// Tells the host what to listen for, once an input has had all its effects.
    pub fn report(&mut self) {
        self.acquisition.report(self.reception.unconfirmed(), &mut self.queue);
    }

    pub fn deadline(&self) -> Millis {
        self.reception.deadline().min(self.delivery.deadline()).min(self.acquisition.deadline())
    }

    pub fn run_timers(&mut self, now: Millis) {
        self.reception.run_timers(now, &mut self.queue);
        self.delivery.run_timers(now, &mut self.queue);
        self.acquisition.run_timers(now);
    }

    /// Makes good what timers that ran too early may have ended.
    pub fn wrong_time(&mut self, now: Millis) {
        self.acquisition.expect_anything(now);
        self.delivery.on_wrong_time(now);
    }

    /// Both histories, without the warnings that the host has yet to take.
    pub fn history(&self, now: Millis) -> Saved {
        Saved {
            delivered: self.delivery.remembered(now, &self.queue),
            pairs: self.reception.remembered(now, &self.queue),
        }
    }

    fn leave_cell(&mut self, now: Millis) {
        self.queue.stats.cell_changes += 1;
        self.last_sender = None;
        self.reception.on_cell_change(&mut self.queue);
        self.acquisition.on_cell_change(now);
    }
}

fn news_of(outcome: Outcome) -> News {
    if outcome.is_new { News::New } else { News::Repeated }
}
