//! Device-based geofencing (WEA 3.0). A warning is held back only while the UE is known to be
//! outside its area; any doubt releases it.

use crate::cbs::area::Area;
use crate::cbs::geometry::Point;
use crate::cbs::trigger::Trigger;
use crate::cbs::warning::Warning;
use crate::receiver::clock::SMALL_STEP;
use crate::receiver::config::Config;
use crate::receiver::event::{DiscardReason, Event};
use crate::receiver::policy::Policy;
use crate::receiver::queue::Queue;
use crate::receiver::sameness::{Place, Sameness, Sighting};
use crate::value::message::{Faults, Message};
use crate::value::time::{HOUR, Millis, NEVER};

const MAX_HELD: usize = 32;
const MAX_HELD_OCTETS: usize = 64 * 1024;
/// Counted from the latest broadcast.
const MAX_AGE: Millis = 24 * HOUR;
/// Encoding rounds down, which can move an edge by 11 m and take 16 m off a radius.
const ROUNDING_M: f64 = 30.0;
/// How fast the UE may have moved since its latest position: 540 km/h, a little over the fastest train.
const TOP_SPEED_M_PER_MS: f64 = 0.15;
/// While a position is fresh, a held warning asks for a newer one at most this often.
const ASK_AGAIN: Millis = 15_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub point: Point,
    pub accuracy_m: f64,
    pub at: Millis,
}

/// What became of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// It has no area to go by: deliver it.
    Unfenced,
    /// It is held, and may be released already.
    Held,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// To be checked within this input.
    Due,
    /// A position was asked for.
    Waiting {
        until: Millis,
    },
    Outside,
    /// It grew too old. It stays for a moment, in case the timestamp that said so proves wrong.
    Ended {
        at: Millis,
    },
    Released,
}

#[derive(Debug)]
struct Held {
    warning: Box<Warning>,
    sighting: Sighting,
    state: State,
    wait_ms: u32,
    broadcast_at: Millis,
    /// A trigger says that the warning is in force, so until then any new position is checked.
    triggered_until: Millis,
    /// A position was asked for while it was held, so it asks for no newer one before this.
    may_ask_at: Millis,
    /// The type 2 trigger under which it shares its area with others.
    group: Option<u64>,
}

impl Held {
    fn is_waiting(&self) -> bool {
        matches!(self.state, State::Waiting { .. })
    }

    fn has_ended(&self) -> bool {
        matches!(self.state, State::Ended { .. })
    }

    fn release_without_position(&mut self) {
        self.warning.faults |= Faults::NO_POSITION;
        self.state = State::Released;
    }
}

#[derive(Debug)]
pub(crate) struct Geofence {
    held: Vec<Held>,
    sameness: Sameness,
    position: Option<Position>,
    position_max_age_ms: u32,
    default_wait_ms: u32,
    triggers_seen: u64,
}

impl Geofence {
    pub fn new(config: &Config, policy: Policy) -> Self {
        let mut sameness = config.sameness();
        // With no filter every text goes up, so none may take the place of another.
        sameness.by_content |= !policy.filter_cmas;
        Self {
            held: Vec::new(),
            sameness,
            position: None,
            position_max_age_ms: config.position_max_age_ms,
            default_wait_ms: config.position_wait_ms,
            triggers_seen: 0,
        }
    }

    pub fn on_message(
        &mut self,
        now: Millis,
        place: &Place,
        message: &Message<'_>,
        queue: &mut Queue,
    ) -> Verdict {
        let sameness = self.sameness;
        let same = |held: &Held| sameness.of_message(&held.sighting, message, place);
        let index = self.held.iter().position(same);
        let Some(area) = Area::parse(message.area).ok().filter(|area| area.has_shapes) else {
            self.held.retain(|held| !same(held));
            return Verdict::Unfenced;
        };
        let held = match index {
            Some(index) => {
                let held = &mut self.held[index];
                let old = held.warning.message();
                let has_changed =
                    (old.dcs, old.data, old.area) != (message.dcs, message.data, message.area);
                if has_changed || held.warning.faults.contains(Faults::UNCONFIRMED) {
                    held.warning = Warning::raw(message, place.name.cell);
                    held.sighting = Sighting::new(message, place);
                }
                held
            }
            None => {
                let index = self.held.len();
                self.held.push(Held {
                    warning: Warning::raw(message, place.name.cell),
                    sighting: Sighting::new(message, place),
                    state: State::Due,
                    wait_ms: 0,
                    broadcast_at: now,
                    triggered_until: 0,
                    may_ask_at: now,
                    group: None,
                });
                &mut self.held[index]
            }
        };
        held.wait_ms = area.max_wait_s.map_or(self.default_wait_ms, |s| u32::from(s) * 1000);
        (held.sighting.place, held.broadcast_at) = (*place, now);
        // A repetition does not restart a wait.
        if !held.is_waiting() {
            held.state = State::Due;
        }
        let wait_ms = held.wait_ms;
        self.check_or_ask(now, wait_ms, queue);
        self.make_room(queue);
        Verdict::Held
    }

    pub fn on_trigger(
        &mut self,
        now: Millis,
        place: &Place,
        trigger: &Trigger<'_>,
        queue: &mut Queue,
    ) {
        // A trigger follows the UE out of a warning's scope: its area decides.
        let named = |held: &Held| {
            let Sighting { identity, place: held_in, .. } = &held.sighting;
            trigger.names(*identity) && held_in.may_be_in_network_of(place) && !held.has_ended()
        };
        let Some(wait_ms) = self.held.iter().filter(|h| named(h)).map(|h| h.wait_ms).max() else {
            return;
        };
        self.triggers_seen += 1;
        for held in self.held.iter_mut().filter(|held| named(held)) {
            held.group = trigger.shares_areas.then_some(self.triggers_seen);
            held.triggered_until = now.saturating_add(wait_ms.into());
            if !held.is_waiting() {
                held.state = State::Due;
            }
        }
        self.check_or_ask(now, wait_ms, queue);
    }

    /// A warning that is merely held may be over, so a position alone does not revive it.
    pub fn on_position(&mut self, position: Position, queue: &mut Queue) {
        self.position = Some(position);
        for held in &mut self.held {
            if held.is_waiting() || position.at < held.triggered_until {
                held.state = State::Due;
            }
        }
        self.check(position.at, position, queue);
    }

    pub fn on_cell_named(&mut self, place: &Place) {
        self.held.iter_mut().for_each(|held| held.sighting.place.rename(place));
    }

    /// Nobody knows how old the held warnings are, so their time begins again.
    pub fn on_wrong_time(&mut self, now: Millis) {
        for held in &mut self.held {
            match held.state {
                State::Ended { at } if now - at > SMALL_STEP => continue,
                State::Ended { .. } => held.state = State::Outside,
                _ => {}
            }
            held.broadcast_at = now;
        }
    }

    pub fn deadline(&self) -> Millis {
        let deadlines =
            self.held.iter().filter(|held| !held.has_ended()).map(|held| match held.state {
                State::Waiting { until } => until,
                _ => held.broadcast_at.saturating_add(MAX_AGE),
            });
        deadlines.min().unwrap_or(NEVER)
    }

    pub fn run_timers(&mut self, now: Millis, queue: &mut Queue) {
        self.held.retain_mut(|held| {
            match held.state {
                State::Waiting { until } if now >= until => held.release_without_position(),
                State::Outside if now - held.broadcast_at >= MAX_AGE => {
                    queue.discard(DiscardReason::HoldEnded, held.warning.identity());
                    held.state = State::Ended { at: now };
                }
                State::Ended { at } => return now - at <= SMALL_STEP,
                _ => {}
            }
            true
        });
    }

    pub fn take_released(&mut self) -> Option<(Box<Warning>, Sighting)> {
        let index = self.held.iter().position(|held| held.state == State::Released)?;
        let held = self.held.remove(index);
        Some((held.warning, held.sighting))
    }

    /// Settles what is due if the position is fresh. If not, asks for one, once.
    fn check_or_ask(&mut self, now: Millis, wait_ms: u32, queue: &mut Queue) {
        let stale_at = |p: &Position| p.at.saturating_add(self.position_max_age_ms.into());
        let mut until = now.saturating_add(wait_ms.into());
        if let Some(position) = self.position.filter(|position| now < stale_at(position)) {
            // If no newer position comes, this one counts for as long as it is fresh.
            until = until.max(stale_at(&position));
            self.check(now, position, queue);
        }

        let mut any_waits = false;
        for held in self.held.iter_mut().filter(|held| held.state == State::Due) {
            if until == now {
                held.release_without_position();
            } else {
                held.state = State::Waiting { until };
                any_waits = true;
            }
        }
        if any_waits {
            queue.push(Event::PositionRequest { wait_ms: (until - now) as u32 });
            for held in &mut self.held {
                held.may_ask_at = now.saturating_add(ASK_AGAIN);
            }
        }
    }

    /// Releases what `position` is inside. A warning stays due if the UE was outside its area, but
    /// could have reached it since.
    fn check(&mut self, now: Millis, position: Position, queue: &mut Queue) {
        let margin_m = position.accuracy_m + ROUNDING_M;
        let reach_m = margin_m + (now - position.at) as f64 * TOP_SPEED_M_PER_MS;
        for index in 0..self.held.len() {
            let held = &self.held[index];
            if held.state != State::Due && !held.is_waiting() {
                continue;
            }
            if self.covers(held, position.point, margin_m) {
                self.held[index].state = State::Released;
            } else if held.state == State::Due {
                queue.discard(DiscardReason::OutsideArea, held.warning.identity());
                let may_ask = now > position.at && now >= held.may_ask_at;
                if !(may_ask && self.covers(held, position.point, reach_m)) {
                    self.held[index].state = State::Outside;
                }
            }
        }
    }

    /// Whether `point` is within `margin_m` of the warning's area, or of one that it shares.
    fn covers(&self, held: &Held, point: Point, margin_m: f64) -> bool {
        let is_near = |held: &Held| {
            Area::parse(&held.warning.area).is_ok_and(|area| area.contains(point, margin_m))
        };
        if held.group.is_none() {
            return is_near(held);
        }
        let mut group = self.held.iter().filter(|other| other.group == held.group);
        group.any(|other| !other.has_ended() && is_near(other))
    }

    /// Those known to be elsewhere give way first. One that is still waiting is delivered early.
    fn make_room(&mut self, queue: &mut Queue) {
        loop {
            let staying = || self.held.iter().enumerate().filter(|h| h.1.state != State::Released);
            let octets: usize = staying().map(|(_, held)| held.warning.octets()).sum();
            let too_many = staying().count() > MAX_HELD || octets > MAX_HELD_OCTETS;
            let first_out =
                staying().min_by_key(|(_, held)| (held.is_waiting(), held.broadcast_at));
            match first_out.filter(|_| too_many) {
                None => return,
                Some((index, held)) if held.is_waiting() => {
                    self.held[index].release_without_position()
                }
                Some((index, _)) => {
                    let held = self.held.remove(index);
                    if !held.has_ended() {
                        queue.discard(DiscardReason::HoldEnded, held.sighting.identity);
                    }
                }
            }
        }
    }
}
