//! Tells when an unconfirmed message has left the air, so that no repetition is worth waiting for.

use crate::value::message::Identity;
use crate::value::time::Millis;

/// Under a minute, and longer than eight windows of the longest period.
pub(super) const LULL: Millis = 45_000;
/// Bounds the memory. In a longer rotation, every further segment counts as not heard before.
const MAX_HEARD: usize = 256;

/// The windows of one SIB are in a lull while they are empty, or only repeat segments that have
/// already come since an unconfirmed message was last heard. Until the others come round, its turn
/// may be yet to come.
#[derive(Debug, Default)]
pub(crate) struct Lull {
    since: Millis,
    heard: Vec<(Identity, u8)>,
}

impl Lull {
    /// A segment of an unconfirmed message has come.
    pub fn restart(&mut self, now: Millis) {
        self.since = now;
        self.heard.clear();
    }

    /// Segment `number` of another message has come.
    pub fn on_other_segment(&mut self, now: Millis, identity: Identity, number: u8) {
        if self.heard.contains(&(identity, number)) {
            return;
        }
        self.since = now;
        if self.heard.len() < MAX_HEARD {
            self.heard.push((identity, number));
        }
    }

    /// When it will have lasted long enough.
    pub fn ends_at(&self) -> Millis {
        self.since.saturating_add(LULL)
    }
}
