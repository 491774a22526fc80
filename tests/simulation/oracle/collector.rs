//! How often all the segments of one broadcast have reached a receiver, in its stay in a cell.

use pwsrx::sender::Part;

pub struct Collector {
    pub broadcast: usize,
    pub first_heard: u64,
    pub last_heard: u64,
    /// Bit `n` is set once segment `n` has come at all.
    pub ever_heard: u64,
    /// Its pair has had another text, or it has been whole before.
    pub has_past: bool,
    /// Segments of another text may still have been buffered when it began.
    pub follows_leftovers: bool,
    /// The most messages that its SIB has had at once.
    pub crowd: usize,
    /// Nothing counts before this.
    pub not_before: u64,
    /// When the count began.
    pub since: u64,
    /// How often every segment has come since, and which have come in the pass after those.
    pub passes: usize,
    this_pass: u64,
}

impl Collector {
    pub fn new(broadcast: usize, now: u64, has_past: bool, follows_leftovers: bool) -> Self {
        Self {
            broadcast,
            first_heard: now,
            last_heard: now,
            ever_heard: 0,
            has_past,
            follows_leftovers,
            crowd: 0,
            not_before: 0,
            since: now,
            passes: 0,
            this_pass: 0,
        }
    }

    /// Returns whether this segment ends a pass.
    pub fn add(&mut self, now: u64, part: Part) -> bool {
        self.last_heard = now;
        self.ever_heard |= 1 << part.number;
        if now < self.not_before {
            return false;
        }
        if self.passes == 0 && self.this_pass == 0 {
            self.since = now;
        }
        self.this_pass |= 1 << part.number;
        let ends_pass = self.this_pass.count_ones() == u32::from(part.count);
        if ends_pass {
            (self.this_pass, self.passes) = (0, self.passes + 1);
        }
        ends_pass
    }

    pub fn drop_this_pass(&mut self) {
        self.this_pass = 0;
    }

    pub fn start_again(&mut self) {
        (self.this_pass, self.passes) = (0, 0);
    }
}
