//! The messages of one warning SIB, which take turns in its windows.

use std::ops::Range;

use super::cut::Item;
use super::rhythm::Rhythm;
use super::timing::Recurring;
use crate::value::message::Identity;

/// One segment goes in each window that is not silent (TS 36.331 5.2.1.5).
#[derive(Clone, Debug)]
pub(super) struct Carousel {
    pub slots: Recurring,
    rhythm: Rhythm,
    /// The segments, message by message.
    items: Vec<Item>,
    /// Which item each window of a rotation sends.
    turns: Vec<usize>,
    /// The first window since the latest change. It begins a burst.
    first_window: u64,
    /// The turn that it has.
    first_turn: usize,
}

impl Carousel {
    pub fn new(slots: Recurring, rhythm: Rhythm) -> Self {
        Self { slots, rhythm, items: Vec::new(), turns: Vec::new(), first_window: 0, first_turn: 0 }
    }

    /// How many windows a rotation sends in.
    pub fn rotation_len(&self) -> usize {
        self.turns.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn longest_bits(&self) -> usize {
        self.items.iter().map(|item| item.bits.bit_len()).max().unwrap_or(0)
    }

    /// The first slot at or after `slot` in which it sends, unless it is empty.
    pub fn next_slot(&self, slot: u64) -> u64 {
        let window = self.rhythm.next_in_burst(self.window(slot), self.rotation_len());
        self.slots.nth(self.first_window + window)
    }

    /// What goes out in `slot`.
    pub fn item_in(&self, slot: u64) -> Option<&Item> {
        let sends = !self.is_empty() && self.next_slot(slot) == slot;
        sends.then(|| &self.items[self.turns[self.turn(slot)]])
    }

    /// Where a message is among the items.
    pub fn find(&self, identity: Identity) -> Option<Range<usize>> {
        let start = self.items.iter().position(|item| item.part.identity() == identity)?;
        Some(start..start + usize::from(self.items[start].part.count))
    }

    /// Where a further message would go.
    pub fn end(&self) -> Range<usize> {
        self.items.len()..self.items.len()
    }

    /// From `slot` on, sends `new` in the place of `old`. Any other message goes on where it was.
    pub fn replace(&mut self, slot: u64, old: Range<usize>, new: &[Item]) {
        let next_item = if self.is_empty() {
            0
        } else {
            match self.turns[self.turn(slot)] {
                after if after >= old.end => after - old.len() + new.len(),
                other => other.min(old.start),
            }
        };
        self.items = [&self.items[..old.start], new, &self.items[old.end..]].concat();
        self.turns = self.rhythm.turns(&self.items);
        self.first_window = self.slots.count_before(slot);
        self.first_turn = self.turns.iter().position(|&item| item == next_item).unwrap_or(0);
    }

    /// The first window at or after `slot`, counted from the latest change.
    fn window(&self, slot: u64) -> u64 {
        self.slots.count_before(slot).saturating_sub(self.first_window)
    }

    /// The turn that is next to be sent at `slot`. The rotation stands still during a silence.
    fn turn(&self, slot: u64) -> usize {
        let sent = self.rhythm.sent_before(self.window(slot), self.rotation_len());
        ((self.first_turn as u64 + sent) % self.rotation_len() as u64) as usize
    }
}
