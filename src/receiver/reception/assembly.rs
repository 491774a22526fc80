//! One message of several segments, from the first that arrives to its last repetition.

use super::lull::LULL;
use super::segments::Segments;
use crate::receiver::event::{Discard, DiscardReason};
use crate::receiver::policy::THREE_HOURS;
use crate::value::message::{Change, Identity, Joining, Message};
use crate::value::sib::Segment;
use crate::value::time::{MINUTE, Millis};

/// After this long without a segment, paging or a SIB1 without the SIB is taken to mean that the
/// message was withdrawn. Bursts five minutes apart stay inside it, even if one is lost.
pub(super) const LONG_SILENCE: Millis = 15 * MINUTE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// Segments are missing.
    Partial,
    /// It has every segment, but they may be of two texts under one pair. Once the others have come
    /// again after the one that completed it, there was a moment when all were on the air.
    Unconfirmed,
    /// It has gone up, and is kept so that a repetition is recognised by its segments. So what is
    /// left over of a repetition is never part of another message.
    Known {
        /// From then on a repetition is a new warning.
        until: Millis,
    },
}

/// What one segment did.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    /// It was lacking, and so are others. The first of them came at `since`.
    Progress { since: Millis },
    /// It was buffered already, or could not be.
    NoProgress,
    /// It repeats part of a known message.
    Known,
    /// It completed a message. With no `Joining`, that is certain to be one text.
    Complete(Message<'a>, Option<Joining>),
}

#[derive(Debug)]
pub(crate) struct Assembly {
    pub identity: Identity,
    pub state: State,
    pub segments: Segments,
    /// When it is dropped, if it is still partial.
    pub expires_at: Millis,
    /// When a segment last came that it lacked, or that helped to confirm it.
    pub progress_at: Millis,
    heard_at: Millis,
    /// The same, counted in the segments of its SIB: several can share a millisecond.
    pub last_used: u64,
    /// Since its latest segment the UE was paged, or SIB1 did not list its SIB.
    pub may_be_withdrawn: bool,
    /// It is known, but the repetition in progress began like a new broadcast.
    is_back: bool,
    /// In a crowd, it keeps its place while it makes progress.
    pub is_sheltered: bool,
    /// Of the partial message, or of the repetition in progress.
    joining: Joining,
    /// Bit `n` is set if segment `n` has come again since the message was last complete.
    repeated: u64,
}

impl Assembly {
    pub fn new(identity: Identity, joining: Joining) -> Self {
        Self {
            identity,
            state: State::Partial,
            segments: Segments::NONE,
            expires_at: joining.since.saturating_add(THREE_HOURS),
            progress_at: joining.since,
            heard_at: joining.since,
            last_used: 0,
            may_be_withdrawn: false,
            is_back: false,
            is_sheltered: false,
            joining,
            repeated: 0,
        }
    }

    /// Whether it has yet to go up.
    pub fn is_pending(&self) -> bool {
        matches!(self.state, State::Partial | State::Unconfirmed)
    }

    /// Whether nothing has come for so long that its pair may stand for another text by now.
    pub fn is_stale(&self, now: Millis, max_silence: Millis) -> bool {
        let silence = now - self.heard_at;
        silence >= max_silence || self.may_be_withdrawn && silence >= LONG_SILENCE
    }

    /// Call this before a segment is added. A known message that had left the air is heard afresh.
    pub fn note_return(&mut self, now: Millis, max_silence: Millis) {
        let was_away = self.may_be_withdrawn && now - self.heard_at >= LULL;
        if !self.is_pending() && (was_away || self.is_stale(now, max_silence)) {
            self.repeated = 0;
            self.is_back = true;
        } else if self.may_be_withdrawn {
            // Paging in the middle of a repetition may announce a swap.
            self.is_back = false;
        }
    }

    /// The new message under this pair, of which `segment` is the first to differ.
    ///
    /// A new text may begin as the old one did. If it is sent only once, those segments will not
    /// come again, so the ones that have just come are taken over.
    pub fn successor(&self, now: Millis, segment: &Segment<'_>) -> Self {
        if self.is_back && self.repeated != 0 {
            let segments = self.segments.only(self.repeated);
            if !segments.are_contradicted_by(segment) && segments.have_room_for(segment) {
                let joining = Joining { since: self.joining.since, change: Change::AtLaterSegment };
                return Self { segments, ..Self::new(self.identity, joining) };
            }
        }
        Self::new(self.identity, Joining { since: now, change: Change::AtFirstSegment })
    }

    /// Any segment of it has come. That was the `count`th of its SIB.
    pub fn on_heard(&mut self, now: Millis, count: u64) {
        self.heard_at = now;
        self.last_used = count;
        self.may_be_withdrawn = false;
    }

    /// Segment `number`, which it lacked, has been buffered.
    pub fn advance(&mut self, now: Millis, number: u8) -> Step<'_> {
        self.progress_at = now;
        if !self.segments.are_all() {
            return Step::Progress { since: self.joining.since };
        }
        self.state = State::Unconfirmed;
        self.repeated = 1 << number;
        Step::Complete(self.segments.joined(self.identity), Some(self.joining))
    }

    /// The upper layers have taken the message.
    pub fn settle(&mut self, until: Millis) {
        self.state = State::Known { until };
        self.is_sheltered = false;
        self.is_back = false;
        self.repeated = 0;
    }

    /// Segment `number` of a complete message has come again, unchanged.
    pub fn repeat(&mut self, now: Millis, number: u8) -> Step<'_> {
        let mut is_known = false;
        if let State::Known { until } = self.state {
            is_known = now < until;
            // A new text may share a segment with this one. That must not complete a repetition
            // from before the pair was free, whose delivery would hide the new text.
            if !is_known && self.joining.since < until {
                self.repeated = 0;
            }
            if self.repeated == 0 {
                self.joining.since = now;
            }
        }
        let had_come = self.repeated & 1 << number != 0;
        self.repeated |= 1 << number;
        if self.repeated == self.segments.buffered {
            Step::Complete(self.segments.joined(self.identity), None)
        } else if is_known {
            Step::Known
        } else if had_come {
            Step::NoProgress
        } else {
            self.progress_at = now;
            Step::Progress { since: self.joining.since }
        }
    }

    /// What the host is told if it is given up for `reason`. A known message is no loss.
    pub fn loss(&self, reason: DiscardReason) -> Option<Discard> {
        self.is_pending().then(|| Discard {
            segments_held: self.segments.buffered,
            segment_count: self.segments.last.map(|last| last + 1),
            ..Discard::new(reason, self.identity)
        })
    }
}
