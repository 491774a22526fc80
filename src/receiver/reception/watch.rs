//! Whether to listen for one warning SIB, as a state machine. `docs/listening.md` has the same
//! transitions as a table.

use super::rotation::{End, Heard, News, Rotation};
use crate::value::sib::Sib;
use crate::value::time::{Millis, NEVER};

/// Paging may come before the change that it announces. This is twice the longest paging cycle.
const AFTER_PAGING: Millis = 5120;
/// How long a new message interrupts the listening that follows paging.
const PAUSE: Millis = 640;
/// A sample ends after this many empty windows on end. With one in five lost, one sample in 125 ends
/// too soon.
const EMPTY_WINDOWS: Millis = 3;
/// The same in the middle of a message.
const EMPTY_WINDOWS_IN_MESSAGE: Millis = 8;

/// The way of listening that the settings choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Exactly as TS 36.331 5.2.2.17 to 5.2.2.19 say.
    AsSpecified,
    /// The same, but a known ETWS message does not end the listening, since another may follow it.
    PastDuplicates,
    /// With rechecks. A SIB is awake for `rest_after` after each sign of news, and is then sampled.
    Sampled { rest_after: Millis },
}

/// The host listens in every state but `Resting` and `Paused`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// The SIB is not listed, or has nothing new to bring.
    Resting,

    // The states of `Mode::Sampled`.
    /// Every window is heard, whatever it brings.
    Awake { until: Millis },
    /// Until a rotation has brought nothing new, or the windows stay empty.
    Sampling,

    // The states of the other two modes.
    /// SIB12 goes on while it is listed (5.2.2.19).
    UntilUnlisted,
    /// SIB10 and SIB11 stop at any whole message (5.2.2.17, 5.2.2.18).
    UntilWhole,
    /// Until a new message, or the end of a rotation: a known message may take turns with another.
    UntilNew,
    /// After paging, until the end of a rotation.
    Paged,
    /// A new message came after paging. It may not be the one that was paged, so this is no rest.
    Paused { until: Millis },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stimulus {
    /// SIB1 lists the SIB: in a new cell, for the first time, or after paging.
    Listed,
    /// SIB1 does not list it, or the UE has left the cell.
    Unlisted,
    /// SIB1 has moved its windows.
    Moved,
    /// Its warning system was paged while it was listed.
    Paging,
    /// The other warning system was paged while it was listed.
    OtherPaging,
    /// A recheck, which must last for this long at the least.
    Recheck(Millis),
    Heard(Heard),
    /// Its deadline has come.
    Timer,
}

#[derive(Debug)]
pub(crate) struct Watch {
    pub sib: Sib,
    /// How often its window comes.
    pub period: Millis,
    /// It was paged, and no SIB1 has come since.
    pub awaits_sib1: bool,
    mode: Mode,
    state: State,
    /// Until then, what was paged may be yet to come.
    paged_until: Millis,
    /// When a sample ends if the windows stay empty.
    empty_at: Millis,
    rotation: Rotation,
}

impl Watch {
    pub fn new(sib: Sib, mode: Mode, period: Millis) -> Self {
        Self {
            sib,
            period,
            awaits_sib1: false,
            mode,
            state: State::Resting,
            paged_until: 0,
            empty_at: NEVER,
            rotation: Rotation::default(),
        }
    }

    pub fn is_listening(&self) -> bool {
        !matches!(self.state, State::Resting | State::Paused { .. })
    }

    /// This holds whether or not the SIB is listed yet, and in the next cell too, which may also be
    /// about to change.
    pub fn note_paging(&mut self, now: Millis) {
        self.awaits_sib1 = true;
        if self.mode != Mode::AsSpecified {
            self.paged_until = now.saturating_add(AFTER_PAGING);
        }
    }

    pub fn was_just_paged(&self, now: Millis) -> bool {
        now < self.paged_until
    }

    pub fn deadline(&self) -> Millis {
        match self.state {
            State::Awake { until } | State::Paused { until } => until,
            State::Sampling => self.empty_at,
            _ => NEVER,
        }
    }

    pub fn on(&mut self, now: Millis, stimulus: Stimulus) {
        self.state = match self.mode {
            Mode::Sampled { rest_after } => self.with_rechecks(now, rest_after, stimulus),
            Mode::AsSpecified | Mode::PastDuplicates => self.without_rechecks(now, stimulus),
        };
    }

    fn with_rechecks(&mut self, now: Millis, rest_after: Millis, stimulus: Stimulus) -> State {
        let rest_at = now.saturating_add(rest_after);
        match (self.state, stimulus) {
            (_, Stimulus::Unlisted) => State::Resting,
            (_, Stimulus::Listed | Stimulus::Paging) => {
                self.begin_sample(now);
                self.awake_until(now, rest_at.max(self.paged_until))
            }

            (State::Resting, Stimulus::OtherPaging) if rest_after == 0 => State::Resting,
            (State::Resting, Stimulus::OtherPaging) => {
                self.begin_sample(now);
                self.awake_until(now, rest_at)
            }
            (State::Resting, Stimulus::Recheck(span)) => {
                self.begin_sample(now);
                self.awake_until(now, now.saturating_add(span))
            }
            (State::Resting, Stimulus::Heard(heard)) => {
                let wakes = heard.news.is_progress() || self.attention(heard.news, rest_after) > 0;
                if !wakes {
                    return State::Resting;
                }
                self.begin_sample(now);
                self.heard_in_sample(now, rest_after, heard)
            }
            (State::Resting, Stimulus::Moved | Stimulus::Timer) => State::Resting,

            // What is left is `Awake` and `Sampling`.
            (_, Stimulus::OtherPaging) => self.awake_until(now, rest_at),
            (_, Stimulus::Recheck(span)) => self.awake_until(now, now.saturating_add(span)),
            (_, Stimulus::Heard(heard)) => self.heard_in_sample(now, rest_after, heard),
            (state, Stimulus::Moved) => {
                // Windows that were empty in their old place say nothing.
                self.begin_sample(now);
                state
            }
            (_, Stimulus::Timer) if now < self.empty_at => State::Sampling,
            (_, Stimulus::Timer) => State::Resting,
        }
    }

    fn without_rechecks(&mut self, now: Millis, stimulus: Stimulus) -> State {
        match (self.state, stimulus) {
            (_, Stimulus::Unlisted) => State::Resting,
            (_, Stimulus::Listed) => self.begin_acquiring(now),
            // The old schedule holds until SIB1 comes (5.2.1.4).
            (_, Stimulus::Paging | Stimulus::Moved) if self.is_listening() => {
                self.begin_acquiring(now)
            }

            // "Continue reception" (5.2.2.18).
            (State::Resting, Stimulus::Heard(heard)) if self.is_unfinished_sib11(heard) => {
                State::UntilWhole
            }
            (State::Paused { .. }, Stimulus::Heard(heard)) if self.is_unfinished_sib11(heard) => {
                State::Paged
            }
            (State::Paused { .. }, Stimulus::Timer) => State::Paged,

            (State::UntilWhole, Stimulus::Heard(heard)) if heard.news.is_whole() => State::Resting,
            (State::UntilNew, Stimulus::Heard(heard)) if heard.news == News::New => State::Resting,
            (State::Paged, Stimulus::Heard(heard)) if heard.news == News::New => {
                self.rotation = Rotation::default();
                State::Paused { until: now.saturating_add(PAUSE) }
            }
            (state @ (State::UntilNew | State::Paged), Stimulus::Heard(heard)) => {
                // No recheck would bring a missing segment, so a fruitless rotation ends nothing.
                let end = self.rotation.on_heard(now, self.period, heard);
                let is_over = end == Some(End::AllKnown) && !self.was_just_paged(now);
                if is_over { State::Resting } else { state }
            }

            (state, _) => state,
        }
    }

    fn begin_acquiring(&mut self, now: Millis) -> State {
        self.rotation = Rotation::default();
        if self.sib == Sib::Sib12 {
            State::UntilUnlisted
        } else if self.mode == Mode::AsSpecified {
            State::UntilWhole
        } else if self.awaits_sib1 || self.was_just_paged(now) {
            State::Paged
        } else {
            State::UntilNew
        }
    }

    fn is_unfinished_sib11(&self, heard: Heard) -> bool {
        self.sib == Sib::Sib11 && heard.news.is_of_unfinished_message()
    }

    fn begin_sample(&mut self, now: Millis) {
        self.rotation = Rotation::default();
        // A message may have been sent in this very millisecond, too early to be heard.
        self.empty_at = now.saturating_add(EMPTY_WINDOWS * self.period + 1);
    }

    fn heard_in_sample(&mut self, now: Millis, rest_after: Millis, heard: Heard) -> State {
        self.empty_at = now.saturating_add(self.patience(heard.news));
        let has_ended = self.rotation.on_heard(now, self.period, heard).is_some();
        let attention = self.attention(heard.news, rest_after);
        match self.awake_until(now, now.saturating_add(attention)) {
            State::Sampling if has_ended => State::Resting,
            state => state,
        }
    }

    /// How long the windows may stay empty after `news`. The half lets the last of them pass.
    fn patience(&self, news: News) -> Millis {
        let in_message = news.is_of_unfinished_message();
        let windows = if in_message { EMPTY_WINDOWS_IN_MESSAGE } else { EMPTY_WINDOWS };
        windows * self.period + self.period / 2
    }

    /// How long to stay awake after `news`.
    fn attention(&self, news: News, rest_after: Millis) -> Millis {
        let patience = self.patience(news);
        match news {
            // Samples alone might never collect a slow message within its three hours. Its
            // segments are no further apart than it has taken so far, so wait as long again.
            News::Progress { taken } if taken > patience => rest_after.max(taken + patience),
            News::Progress { .. } | News::NoProgress | News::New => rest_after,
            News::Known | News::Repeated => 0,
        }
    }

    /// No stimulus cuts short the time that an earlier one gave.
    fn awake_until(&self, now: Millis, time: Millis) -> State {
        match self.state {
            State::Awake { until } => State::Awake { until: until.max(time) },
            _ if time > now => State::Awake { until: time },
            _ => State::Sampling,
        }
    }
}
