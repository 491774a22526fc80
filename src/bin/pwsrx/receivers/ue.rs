//! One UE of the input: a receiver, and the clock that drives it.

use pwsrx::{Config, Error, Event, Receiver};

use crate::readers::input::Input;

/// The latest time that a receiver takes.
const END_OF_TIME: u64 = i64::MAX as u64 - 1;
/// A whole message waits less long than this for a repetition that would confirm it.
const RUN_ON_MS: u64 = 60_000;

pub struct Ue {
    pub receiver: Receiver,
    /// The time of its own latest input.
    heard_at: u64,
    /// The time that its receiver was last given.
    now: u64,
}

impl Ue {
    pub fn new(config: Config) -> Self {
        Self { receiver: Receiver::new(config), heard_at: 0, now: 0 }
    }

    pub fn now(&self) -> u64 {
        self.now
    }

    pub fn hear(&mut self, t: u64, input: Input<'_>) -> Result<(), Error> {
        // A receiver follows its clock back, so only its own packets may take it there.
        self.now = if t < self.heard_at { t } else { t.max(self.now) };
        self.heard_at = t;
        input.give_to(&mut self.receiver, self.now)
    }

    /// Runs the timers that are due at `t`, a time that the input has reached.
    pub fn pass_time(&mut self, t: u64) {
        if self.receiver.next_deadline().is_some_and(|due| due <= t) {
            self.now = t.clamp(self.now.min(END_OF_TIME), END_OF_TIME);
            let _always_valid = self.receiver.tick(self.now);
        }
    }

    /// At the end of the input: lets time run on in silence, so that a warning that waits to be
    /// confirmed comes out. Returns the events with their times.
    pub fn run_on(&mut self) -> Vec<(u64, Event)> {
        let end = self.now.saturating_add(RUN_ON_MS).min(END_OF_TIME);
        let mut events = Vec::new();
        while let Some(due) =
            self.receiver.next_deadline().filter(|&due| due.max(self.now.saturating_add(1)) <= end)
        {
            self.pass_time(due.max(self.now.saturating_add(1)));
            while let Some(event) = self.next_event() {
                events.push((self.now, event));
            }
        }
        events
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.receiver.poll_event()
    }
}
