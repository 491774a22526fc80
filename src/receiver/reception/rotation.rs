//! Tells when one SIB has been through all that it carries. Nothing on the air says how long a
//! rotation is, so it ends when a segment comes round again.

use crate::value::message::Identity;
use crate::value::time::Millis;

/// A segment that is lost in this many rotations on end is taken not to be on the air.
const FRUITLESS_ROTATIONS: u8 = 4;
/// After this many other segments, and at each doubling, the first is taken to have left the air.
const LONG_ROTATION: u32 = 64;

/// What one warning SIB brought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum News {
    /// A step towards a message that has yet to go up, and that has `taken` this long so far.
    Progress { taken: Millis },
    /// Nothing that such a message lacked.
    NoProgress,
    /// Part of a message that is dealt with.
    Known,
    /// The end of a message that is not known to be new.
    Repeated,
    /// The end of a new message, which went up.
    New,
}

impl News {
    pub fn is_progress(self) -> bool {
        matches!(self, Self::Progress { .. })
    }

    pub fn is_of_unfinished_message(self) -> bool {
        matches!(self, Self::Progress { .. } | Self::NoProgress)
    }

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Repeated | Self::New)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Heard {
    pub identity: Identity,
    /// The segment number, or `None` for a message that is whole in one SIB.
    pub number: Option<u8>,
    pub news: News,
}

/// Why a rotation leaves nothing to wait for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    AllKnown,
    /// A message lacks a segment that does not come.
    Fruitless,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rotation {
    /// The SIB that began it, and when.
    first: Option<(Heard, Millis)>,
    /// How many other SIBs have come since.
    others: u32,
    /// One of them was of a message that still lacks a segment.
    lacking: bool,
    fruitless: u8,
}

impl Rotation {
    /// `period` is that of the SI message.
    pub fn on_heard(&mut self, now: Millis, period: Millis, heard: Heard) -> Option<End> {
        if heard.news.is_progress() {
            *self = Self::default();
            return None;
        }
        self.lacking |= heard.news == News::NoProgress;
        let (first, since) = *self.first.get_or_insert((heard, now));
        if (first.identity, first.number) != (heard.identity, heard.number) {
            self.others = self.others.saturating_add(1);
            if self.others >= LONG_ROTATION && self.others.is_power_of_two() {
                self.first = Some((heard, now));
            }
            return None;
        }
        // A cell may send an SI message again in its window, and a segment in several windows.
        let in_another_window = now - since >= period / 2;
        let has_moved_on = self.others > 0 || heard.number.is_none() || self.lacking;
        if !(in_another_window && has_moved_on) {
            return None;
        }
        let fruitless = if self.lacking { self.fruitless.saturating_add(1) } else { 0 };
        *self = Self { first: Some((heard, now)), others: 0, lacking: false, fruitless };
        match fruitless {
            0 => Some(End::AllKnown),
            FRUITLESS_ROTATIONS.. => Some(End::Fruitless),
            _ => None,
        }
    }
}
