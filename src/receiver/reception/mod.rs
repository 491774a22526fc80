//! What RRC does on receiving a warning SIB (TS 36.331 5.2.2.17 to 5.2.2.19, TS 38.331 5.2.2.4.7
//! to 5.2.2.4.9). One state machine serves every profile; [`Policy`] holds their differences.

pub(crate) mod acquisition;
pub(crate) mod assembly;
mod history;
mod lull;
mod reassembly;
mod recheck;
mod room;
pub(crate) mod rotation;
mod segments;
pub(crate) mod serving;
mod watch;
pub(crate) mod window;

use super::event::DiscardReason;
use super::policy::{Policy, Timer};
use super::queue::Queue;
use super::sameness::Place;
use super::saved::Remembered;
use crate::value::message::{Identity, Kind, Message};
use crate::value::sib::{Segment, Sib, Sib1, Sib10, SibSet};
use crate::value::time::Millis;
use assembly::Step;
use history::History;
use reassembly::{Concurrency, Reassembly};

#[derive(Debug)]
pub(crate) struct Reception {
    policy: Policy,
    history: History,
    etws: Reassembly,
    cmas: Reassembly,
}

impl Reception {
    /// A receiver that `rests` must know a repetition when it hears one, in any profile.
    pub fn new(policy: Policy, rests: bool) -> Self {
        let keeps_etws = policy.filter_etws || rests && policy.pairs == 0;
        Self {
            policy,
            history: History::new(policy),
            etws: Reassembly::new(Concurrency::CurrentPair, policy.partial_timer, keeps_etws),
            cmas: Reassembly::new(Concurrency::Many, Timer::FromFirst, policy.filter_cmas || rests),
        }
    }

    /// Whether RRC's own history makes this SIB a duplicate, which is then discarded.
    pub fn is_stored(
        &mut self,
        now: Millis,
        place: &Place,
        identity: Identity,
        queue: &mut Queue,
    ) -> bool {
        let stored = self.history.receive(now, place, identity);
        if stored {
            queue.discard(DiscardReason::Duplicate, identity);
        }
        stored
    }

    /// 5.2.2.17
    pub fn on_sib10<'a>(
        &mut self,
        now: Millis,
        place: &Place,
        identity: Identity,
        sib: &Sib10<'a>,
        queue: &mut Queue,
    ) -> Option<Message<'a>> {
        if self.is_stored(now, place, identity, queue) {
            return None;
        }
        let message = Message {
            warning_type: Some(sib.warning_type),
            security: sib.security,
            faults: self.history.store(now, place, identity),
            ..Message::new(identity, None, &[], sib.area)
        };
        Some(reassembly::with_usable_area(message, sib.area_lost, queue))
    }

    /// 5.2.2.18 and 5.2.2.19. `max_silence` is how long a message can go without a segment.
    pub fn on_segment<'a>(
        &'a mut self,
        now: Millis,
        max_silence: Option<Millis>,
        place: &Place,
        identity: Identity,
        segment: &Segment<'a>,
        queue: &mut Queue,
    ) -> Step<'a> {
        if identity.kind == Kind::Cmas {
            return self.cmas.add(now, max_silence, identity, segment, queue);
        }
        let segment = Segment { area: segment.etws_area, ..*segment };
        let mut step = self.etws.add(now, max_silence, identity, &segment, queue);
        if let Step::Complete(message, _) = &mut step {
            message.faults |= self.history.store(now, place, identity);
        }
        step
    }

    /// The upper layers have taken a message, and will call it a duplicate until `known_until`.
    pub fn settle(&mut self, identity: Identity, known_until: Millis) {
        self.reassembly(identity.kind).settle(identity, known_until);
    }

    /// Frees a message that they have taken. A repetition will be joined again.
    pub fn forget(&mut self, identity: Identity) {
        self.reassembly(identity.kind).forget(identity);
    }

    fn reassembly(&mut self, kind: Kind) -> &mut Reassembly {
        if kind == Kind::Cmas { &mut self.cmas } else { &mut self.etws }
    }

    /// The SIBs with a complete message that waits for a repetition.
    pub fn unconfirmed(&self) -> SibSet {
        let sibs = [(Sib::Sib11, &self.etws), (Sib::Sib12, &self.cmas)].into_iter();
        sibs.filter(|(_, reassembly)| reassembly.has_unconfirmed()).map(|(sib, _)| sib).collect()
    }

    /// One such message that has waited long enough.
    pub fn overdue(&self, now: Millis) -> Option<Message<'_>> {
        self.etws.overdue(now).or_else(|| self.cmas.overdue(now))
    }

    /// For a paging message with either flag.
    pub fn on_paging(&mut self) {
        self.etws.on_sign_of_withdrawal();
        self.cmas.on_sign_of_withdrawal();
    }

    pub fn on_sib1(&mut self, sib1: &Sib1, queue: &mut Queue) {
        if sib1.sib11.is_none() {
            self.etws.on_sign_of_withdrawal();
            if self.policy.drop_when_unlisted {
                self.etws.drop_all(DiscardReason::Unscheduled, queue);
            }
        }
        if sib1.sib12.is_none() {
            self.cmas.on_sign_of_withdrawal();
        }
    }

    /// 5.2.2.4
    pub fn on_cell_change(&mut self, queue: &mut Queue) {
        self.drop_partials(queue);
        self.history.leave_cell();
    }

    /// Another cell may cut the same message differently (5.2.1.4, 5.2.1.5).
    pub fn drop_partials(&mut self, queue: &mut Queue) {
        self.etws.drop_all(DiscardReason::CellChange, queue);
        self.cmas.drop_all(DiscardReason::CellChange, queue);
    }

    pub fn on_cell_named(&mut self, place: &Place) {
        self.history.on_cell_named(place);
    }

    pub fn deadline(&self) -> Millis {
        self.etws.deadline().min(self.cmas.deadline())
    }

    pub fn run_timers(&mut self, now: Millis, queue: &mut Queue) {
        self.etws.run_timers(now, queue);
        self.cmas.run_timers(now, queue);
    }

    pub fn remembered(&self, now: Millis, queue: &Queue) -> Vec<Remembered> {
        self.history.remembered(now, queue)
    }

    pub fn restore(&mut self, entries: &[Remembered]) {
        self.history.restore(entries);
    }
}
