//! What a UE does with a complete message above RRC (TS 23.041): duplicates, geofencing, and
//! making it readable.

mod filter;
pub(crate) mod geofence;

use crate::cbs::trigger;
use crate::cbs::warning::Warning;
use crate::receiver::config::Config;
use crate::receiver::event::DiscardReason;
use crate::receiver::policy::Policy;
use crate::receiver::queue::Queue;
use crate::receiver::sameness::{Place, Sighting};
use crate::receiver::saved::Remembered;
use crate::value::message::{Joining, Kind, Message};
use crate::value::time::{Millis, NEVER};
use filter::Filter;
use geofence::{Geofence, Position, Verdict};

/// However short the duplicate detection time, a message may go this long between two segments.
const MIN_SILENCE: Millis = 60_000;

/// What became of a complete message.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    /// It went up for the first time. Under `passthrough` nothing could say so.
    pub is_new: bool,
    /// Its repetitions need no attention before this.
    pub known_until: Millis,
}

#[derive(Debug)]
pub(crate) struct Delivery {
    filter: Filter,
    /// Messages are the host's to interpret, triggers included.
    passthrough: bool,
    geofence: Option<Box<Geofence>>,
}

impl Delivery {
    pub fn new(config: &Config, policy: Policy) -> Self {
        Self {
            filter: Filter::new(config, policy),
            passthrough: !policy.filter_cmas,
            geofence: config.geofence.then(|| Box::new(Geofence::new(config, policy))),
        }
    }

    /// After this long without a segment, the pair of a partial message may have been used again.
    /// `None` where the duplicate filter does not apply.
    pub fn max_silence(&self, kind: Kind, place: &Place) -> Option<Millis> {
        self.filter.detection_time(kind, place).map(|time| time.max(MIN_SILENCE))
    }

    /// Returns `None` if it may be joined from two texts, so that its segments must come again.
    pub fn on_joined(
        &mut self,
        now: Millis,
        place: &Place,
        message: &Message<'_>,
        joining: Joining,
        queue: &mut Queue,
    ) -> Option<Outcome> {
        let must_wait = !is_trigger(message)
            && self.filter.may_be_two_texts(now, place, message, joining)
            && self.filter.duplicate_until(now, place, message).is_none();
        if must_wait { None } else { Some(self.on_message(now, place, message, queue)) }
    }

    pub fn on_message(
        &mut self,
        now: Millis,
        place: &Place,
        message: &Message<'_>,
        queue: &mut Queue,
    ) -> Outcome {
        if is_trigger(message) {
            self.on_trigger(now, place, message, queue);
            return Outcome { is_new: false, known_until: NEVER };
        }
        if let Some(known_until) = self.filter.duplicate_until(now, place, message) {
            queue.discard(DiscardReason::Duplicate, message.identity);
            return Outcome { is_new: false, known_until };
        }
        let verdict = match &mut self.geofence {
            Some(geofence) if message.identity.kind == Kind::Cmas => {
                geofence.on_message(now, place, message, queue)
            }
            _ => Verdict::Unfenced,
        };
        match verdict {
            Verdict::Unfenced => {
                let warning = Warning::raw(message, place.name.cell);
                self.deliver(now, warning, Sighting::new(message, place), queue);
            }
            Verdict::Held => self.release(now, queue),
        }
        let known_until = self.filter.duplicate_until(now, place, message);
        let went_up = verdict == Verdict::Unfenced || known_until.is_some();
        Outcome { is_new: went_up && !self.passthrough, known_until: known_until.unwrap_or(NEVER) }
    }

    /// A trigger is repeated on purpose, so it bypasses the filter.
    fn on_trigger(&mut self, now: Millis, place: &Place, message: &Message<'_>, queue: &mut Queue) {
        if self.passthrough {
            queue.warning(Warning::raw(message, place.name.cell), Sighting::new(message, place));
        } else {
            queue.discard(DiscardReason::Trigger, message.identity);
        }
        if let Some(geofence) = &mut self.geofence {
            geofence.on_trigger(now, place, &trigger::Trigger::parse(message.data), queue);
        }
        self.release(now, queue);
    }

    pub fn on_position(&mut self, position: Position, queue: &mut Queue) {
        if let Some(geofence) = &mut self.geofence {
            geofence.on_position(position, queue);
        }
        self.release(position.at, queue);
    }

    /// What was received in this stay now has a name.
    pub fn on_cell_named(&mut self, place: &Place) {
        self.filter.on_cell_named(place);
        if let Some(geofence) = &mut self.geofence {
            geofence.on_cell_named(place);
        }
    }

    pub fn on_wrong_time(&mut self, now: Millis) {
        if let Some(geofence) = &mut self.geofence {
            geofence.on_wrong_time(now);
        }
    }

    pub fn deadline(&self) -> Millis {
        self.geofence.as_ref().map_or(NEVER, |geofence| geofence.deadline())
    }

    pub fn run_timers(&mut self, now: Millis, queue: &mut Queue) {
        if let Some(geofence) = &mut self.geofence {
            geofence.run_timers(now, queue);
        }
        self.release(now, queue);
    }

    pub fn remembered(&self, now: Millis, queue: &Queue) -> Vec<Remembered> {
        self.filter.remembered(now, queue)
    }

    pub fn restore(&mut self, now: Millis, entries: &[Remembered]) {
        self.filter.restore(now, entries);
    }

    /// Delivers what geofencing has let go. While it was held, its cell may have got a name under
    /// which it is a duplicate.
    fn release(&mut self, now: Millis, queue: &mut Queue) {
        while let Some((warning, seen)) = self.geofence.as_mut().and_then(|g| g.take_released()) {
            match self.filter.duplicate_until(now, &seen.place, &warning.message()) {
                Some(_) => queue.discard(DiscardReason::Duplicate, seen.identity),
                None => self.deliver(now, warning, seen, queue),
            }
        }
    }

    /// Only what is delivered enters the history.
    fn deliver(
        &mut self,
        now: Millis,
        mut warning: Box<Warning>,
        seen: Sighting,
        queue: &mut Queue,
    ) {
        warning.cell = seen.place.name.cell;
        warning.faults |= self.filter.record(now, seen, warning.faults);
        queue.warning(warning, seen);
    }
}

fn is_trigger(message: &Message<'_>) -> bool {
    message.identity.kind == Kind::Cmas && message.identity.message_id == trigger::MESSAGE_ID
}
