//! Runs a receiver against a sender, as a host would that listens only where it is asked to.

use std::ops::Range;

use crate::receiver::Receiver;
use crate::receiver::event::Event;
use crate::sender::{Channel, Loss, Sender, Transmission};
use crate::value::cell::{Cell, Rat};
use crate::value::error::{Error, require};
use crate::value::sib::Sib;

/// A receiver with whoever takes its events: a Rust closure, or the callbacks of a C handle.
pub(crate) trait Host {
    type Error: From<Error>;

    /// Gives the receiver an input, then hands over its events.
    fn input(
        &mut self,
        now_ms: u64,
        input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>,
    ) -> Result<(), Self::Error>;

    fn query<T>(
        &self,
        now_ms: u64,
        query: impl FnOnce(&Receiver, u64) -> Result<T, Error>,
    ) -> Result<T, Self::Error>;
}

impl Sender {
    /// Runs `receiver` in this cell for a span of milliseconds, and returns in how many subframes
    /// or slots it listened for system information.
    ///
    /// It ticks the receiver at each deadline, gives it every paging message, and gives it what is
    /// sent in the windows that it asks for, less what `loss` takes. `on_event` gets each event
    /// with its time, and may give the receiver more input, such as a position.
    ///
    /// Before a receiver's first run, call [`Receiver::on_cell_change`]. Without it, the receiver
    /// listens only once it is paged, and a start is paged once. If the receiver last ran against
    /// another sender, and has had no cell change since, the run begins with one to an unknown
    /// cell. A clone of a sender is the same cell.
    pub fn run(
        &self,
        receiver: &mut Receiver,
        span_ms: Range<u64>,
        loss: Loss,
        on_event: impl FnMut(&mut Receiver, u64, Event),
    ) -> Result<u64, Error> {
        run(self, &mut RustHost { receiver, on_event }, span_ms, loss)
    }
}

pub(crate) fn run<H: Host>(
    sender: &Sender,
    host: &mut H,
    span_ms: Range<u64>,
    loss: Loss,
) -> Result<u64, H::Error> {
    require((0.0..=1.0).contains(&loss.probability), "the probability of loss")?;
    require(span_ms.start <= span_ms.end, "the end of the run")?;
    let (mut slot, end) = (sender.slot_at(span_ms.start)?, sender.slot_at(span_ms.end)?);
    let slots_per_ms = sender.slots_per_ms();
    let hear = |host: &mut H, sent: Transmission| {
        if loss.loses(&sent) {
            return Ok(());
        }
        host.input(sent.at_ms, |receiver, now| give(receiver, now, sender, &sent))
    };

    let mut listened = 0;
    while slot < end {
        let now_ms = slot / slots_per_ms;
        host.input(now_ms, |receiver, now| {
            enter(receiver, now, sender)?;
            receiver.tick(now)
        })?;
        // Paging can only be in the slot of the latest change, which is no later than the first.
        if let Some(paging) = sender.next_page(slot) {
            hear(host, paging)?;
        }
        let (listens_from, deadline_ms) = host.query(now_ms, |receiver, now| {
            Ok((first_to_listen_in(receiver, now, sender, slot)?, receiver.next_deadline()))
        })?;
        if listens_from == Some(slot) {
            listened += 1;
            // Every SI message has the same RNTI, so a UE hears whichever is there.
            let mut broadcast = sender.on_air(slot).filter(|sent| sent.channel == Channel::Bcch);
            broadcast.try_for_each(|sent| hear(host, sent))?;
        }
        let deadline = deadline_ms.map(|ms| ms.saturating_mul(slots_per_ms));
        slot = listens_from.into_iter().chain(deadline).fold(end, u64::min).max(slot + 1);
    }
    Ok(listened)
}

/// Two senders are two cells. A receiver that was not told so could join the segments of one to
/// those of the other, or go on resting in a cell whose warnings it has not heard.
fn enter(receiver: &mut Receiver, now_ms: u64, sender: &Sender) -> Result<(), Error> {
    if receiver.last_sender().is_some_and(|last| last != sender.id()) {
        receiver.on_cell_change(now_ms, Cell::default())?;
    }
    receiver.set_last_sender(sender.id());
    Ok(())
}

/// The first slot, from `slot` on, of what the receiver asks for.
fn first_to_listen_in(
    receiver: &Receiver,
    now_ms: u64,
    sender: &Sender,
    slot: u64,
) -> Result<Option<u64>, Error> {
    let slots_per_frame = 10 * sender.slots_per_ms();
    let (sfn, in_frame) = ((slot / slots_per_frame % 1024) as u16, slot % slots_per_frame);
    let window = |starts_in: i32| slot + starts_in.max(0) as u64;
    if sender.config().rat == Rat::Lte {
        let next = receiver.next_si_window(now_ms, sfn, in_frame as u8)?;
        return Ok(next.map(|next| window(next.starts_in_ms)));
    }
    let next = receiver.next_nr_si_window(now_ms, sfn, in_frame as u16, sender.config().scs_khz)?;
    // NR's SIB1 has no window. A host knows its place from the MIB.
    let sib1 = receiver.wants_sib1().then(|| sender.next_bcch(slot, Sib::Sib1.into())).flatten();
    let windows = next.map(|next| window(next.starts_in_slots));
    Ok(windows.into_iter().chain(sib1.map(|sib1| sib1.slot)).min())
}

fn give(
    receiver: &mut Receiver,
    now_ms: u64,
    sender: &Sender,
    sent: &Transmission,
) -> Result<(), Error> {
    let result = match (sent.channel, sender.config().rat) {
        (Channel::Bcch, Rat::Lte) => receiver.on_lte_bcch(now_ms, sent.pdu()),
        (Channel::Bcch, Rat::Nr) => receiver.on_nr_bcch(now_ms, sent.pdu()),
        (Channel::Pcch, _) => receiver.on_lte_pcch(now_ms, sent.pdu()),
        (Channel::ShortMessage, _) => receiver.on_nr_short_message(now_ms, sent.pdu()[0]),
    };
    // A SIB1 or a callback may have caused a cell change, at which the receiver forgets the sender.
    receiver.set_last_sender(sender.id());
    result
}

struct RustHost<'a, F> {
    receiver: &'a mut Receiver,
    on_event: F,
}

impl<F: FnMut(&mut Receiver, u64, Event)> Host for RustHost<'_, F> {
    type Error = Error;

    fn input(
        &mut self,
        now_ms: u64,
        input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let result = input(self.receiver, now_ms);
        while let Some(event) = self.receiver.poll_event() {
            (self.on_event)(self.receiver, now_ms, event);
        }
        result
    }

    fn query<T>(
        &self,
        now_ms: u64,
        query: impl FnOnce(&Receiver, u64) -> Result<T, Error>,
    ) -> Result<T, Error> {
        query(self.receiver, now_ms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sender::{Config, Message};

    /// Two pages of one letter, in two segments.
    fn sending(letter: &str) -> Sender {
        let mut sender = Sender::new(Config { segment_octets: 84, ..Config::default() }).unwrap();
        let message = Message::text(4371, 0x4010, &letter.repeat(186), None, None).unwrap();
        sender.start(0, &message).unwrap();
        sender
    }

    fn shown(receiver: &mut Receiver, sender: &Sender, span_ms: Range<u64>) -> Vec<String> {
        let mut texts = Vec::new();
        let note = |_: &mut Receiver, _, event| {
            if let Event::Warning(warning) = event {
                texts.extend(warning.text);
            }
        };
        sender.run(receiver, span_ms, Loss::NONE, note).unwrap();
        texts
    }

    #[test]
    fn another_sender_is_another_cell() {
        let mut receiver = Receiver::default();
        assert!(shown(&mut receiver, &sending("a"), 0..160).is_empty());
        assert_eq!(shown(&mut receiver, &sending("b"), 160..5000), ["b".repeat(186)]);
    }

    #[test]
    fn a_clone_is_the_same_cell() {
        let (mut receiver, sender) = (Receiver::default(), sending("a"));
        assert!(shown(&mut receiver, &sender, 0..160).is_empty());
        assert_eq!(shown(&mut receiver, &sender.clone(), 160..320), ["a".repeat(186)]);
    }
}
