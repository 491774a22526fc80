//! Finds the radio of BCCH messages that come without one.
//!
//! Nothing in a PDU names its radio, and the wrong reading often decodes, to nonsense. So messages
//! wait until one of them makes sense under one radio alone. That radio then holds, until a SIB1
//! makes sense under the other alone.

use std::mem::take;
use std::rc::Rc;

use pwsrx::unstable::Item;
use pwsrx::{Kind, Rat};

use super::sense::{self, Pdu};
use crate::error::Stop;
use crate::readers::feed::Feed;
use crate::readers::input::{Channel, Input, Origin, is_sib1};
use crate::readers::tally::{Cause, MAY_BE};

/// With more waiting than this, the likelier radio is taken.
const MAX_WAITING: usize = 64;
const MAX_WAITING_OCTETS: usize = 1 << 20;
const SETTLES_IT: &str = "--lte or --nr settles it";

#[derive(Clone)]
pub struct Message {
    pub octets: Vec<u8>,
    pub origin: Origin,
    /// A label says that it is of the broadcast channel.
    pub is_labelled: bool,
    pub extent: Extent,
    /// Where it starts.
    pub name: Rc<str>,
    pub line: u64,
}

/// Whether a log's hex limit has cut a message.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// Its label gives no length.
    Unknown,
    Short,
}

/// The input as one radio reads it. The two differ in where a wrapped message ends.
struct Reading {
    rat: Rat,
    /// It is cut short, unless the next line goes on with it.
    open: Option<Message>,
    waiting: Vec<Message>,
}

pub struct Radios {
    /// The user's choice, which is never overruled by a guess.
    pub chosen: Option<Rat>,
    settled: Option<Rat>,
    has_settled: bool,
    /// First the likelier: the radio that was settled before, or else LTE.
    readings: [Reading; 2],
    pub messages: u64,
    /// Whether a message without a label has come, and whether any message had a SIB that is read.
    has_unlabelled: bool,
    has_sibs: bool,
    noted_guess: bool,
    noted_doubt: bool,
    noted_chance: bool,
}

impl Radios {
    pub fn new(chosen: Option<Rat>) -> Self {
        let readings =
            [Rat::Lte, Rat::Nr].map(|rat| Reading { rat, open: None, waiting: Vec::new() });
        Self {
            chosen,
            settled: chosen,
            has_settled: false,
            readings,
            messages: 0,
            has_unlabelled: false,
            has_sibs: false,
            noted_guess: false,
            noted_doubt: false,
            noted_chance: false,
        }
    }

    /// A line of hex. A line break ends a message, unless that is not whole without more.
    pub fn line(&mut self, line: Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.add(line, true, feed)
    }

    /// A whole BCCH-DL-SCH-Message, with the radio that its label names.
    pub fn bcch(
        &mut self,
        message: Message,
        rat: Option<Rat>,
        feed: &mut Feed<'_>,
    ) -> Result<(), Stop> {
        let Some(rat) = rat else { return self.add(message, false, feed) };
        self.settle(self.chosen.unwrap_or(rat), feed)?;
        self.give_bcch(rat, &message, feed)
    }

    /// Only LTE's paging messages have warning flags.
    pub fn pcch(&mut self, message: Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        if self.settled == Some(Rat::Nr) {
            feed.tally.other_channels += 1;
            return Ok(());
        }
        self.release(Rat::Lte, feed)?;
        self.give(Channel::LtePcch, &message, feed)
    }

    /// Whether the latest line ended inside a message, under a radio that it may be of.
    pub fn is_inside_message(&self) -> bool {
        self.readings.iter().any(|reading| reading.open.is_some())
    }

    /// No more of the latest message will come.
    pub fn end_message(&mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        for reading in &mut self.readings {
            reading.waiting.extend(reading.open.take());
        }
        self.settled.map_or(Ok(()), |rat| self.release(rat, feed))
    }

    /// Forgets what waits of the text called `name`.
    pub fn forget_from(&mut self, name: &str) {
        for reading in &mut self.readings {
            reading.open = None;
            reading.waiting.retain(|message| *message.name != *name);
        }
    }

    pub fn finish(&mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.end_message(feed)?;
        self.release(self.readings[0].rat, feed)?;
        if self.has_unlabelled && !self.has_sibs {
            feed.sink.note(&format!("this hex holds no SIB1 and no warning; {MAY_BE}"))?;
        }
        Ok(())
    }

    fn add(&mut self, piece: Message, may_wrap: bool, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let is_first = self.messages == 0 && self.readings.iter().all(|r| r.waiting.is_empty());
        let starts_message = !self.is_inside_message();
        if may_wrap && starts_message && !is_first && piece.octets.iter().all(|&octet| octet == 0) {
            // Padding.
            return Ok(());
        }
        // Any SIB1 may be of the other radio, and only reading it under both can tell.
        if self.chosen.is_none() && starts_message && is_sib1(&piece.octets) {
            self.settled = None;
        }
        let settled = self.settled;
        let sensible = self.readings.each_mut().map(|reading| {
            settled.is_none_or(|rat| rat == reading.rat) && reading.add(&piece, may_wrap)
        });
        let likelier = self.readings[0].rat;
        match sensible {
            _ if settled.is_some() => self.release(settled.unwrap_or(likelier), feed),
            [true, false] => self.guess(likelier, feed),
            [false, true] => self.guess(self.readings[1].rat, feed),
            // Where a radio was settled before, a SIB1 that decides nothing leaves it so.
            _ if self.has_settled && !self.is_inside_message() => self.settle(likelier, feed),
            _ if self.readings.iter().any(Reading::is_full) => self.release(likelier, feed),
            _ => Ok(()),
        }
    }

    fn guess(&mut self, rat: Rat, feed: &mut Feed<'_>) -> Result<(), Stop> {
        if rat == Rat::Nr && !std::mem::replace(&mut self.noted_guess, true) {
            feed.sink.note(&format!(
                "read as NR, which makes more sense of it than LTE; {SETTLES_IT}"
            ))?;
        }
        self.settle(rat, feed)
    }

    fn settle(&mut self, rat: Rat, feed: &mut Feed<'_>) -> Result<(), Stop> {
        (self.settled, self.has_settled) = (Some(rat), true);
        self.readings.sort_by_key(|reading| reading.rat != rat);
        self.release(rat, feed)
    }

    /// Gives up what waits, as `rat` reads it.
    fn release(&mut self, rat: Rat, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let mut released = Vec::new();
        for reading in &mut self.readings {
            match reading.rat == rat {
                true => released = take(&mut reading.waiting),
                false => (reading.open, reading.waiting) = (None, Vec::new()),
            }
        }
        for message in released {
            if !message.is_labelled && self.is_of_mbms(&message.octets) {
                self.messages += 1;
                feed.tally.skip(Cause::Mbms);
                continue;
            }
            if self.chosen.is_none() && !self.noted_doubt {
                self.note_doubt(rat, &message, feed)?;
            }
            self.give_bcch(rat, &message, feed)?;
        }
        Ok(())
    }

    /// No cell and no warning comes of a mere guess without a word.
    fn note_doubt(&mut self, rat: Rat, message: &Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let is_sib1 = is_sib1(&message.octets);
        if !is_sib1 && self.settled.is_some() && message.is_labelled {
            return Ok(());
        }
        let [lte, nr] = [Rat::Lte, Rat::Nr].map(|rat| Pdu { rat, octets: &message.octets });
        let may_be_warning = |pdu: Pdu<'_>| {
            !is_sib1 && (pdu.may_be_warning() || self.settled.is_none() && pdu.makes_sense(true))
        };
        let doubt = match [lte, nr].map(|pdu| pdu.makes_sense(message.is_labelled)) {
            [true, true] => "makes sense as LTE and as NR",
            [false, false] if is_sib1 => "makes sense neither as LTE nor as NR",
            [false, _] if rat == Rat::Lte && may_be_warning(nr) => "may hold a warning SIB of NR",
            [_, false] if rat == Rat::Nr && may_be_warning(lte) => "may hold a warning SIB of LTE",
            _ => return Ok(()),
        };
        self.noted_doubt = true;
        let what = if is_sib1 { "SIB1" } else { "message" };
        let (Message { name, line, .. }, rat) =
            (message, if rat == Rat::Nr { "NR" } else { "LTE" });
        feed.sink.note(&format!(
            "{name}:{line}: this {what} {doubt}, and is read as {rat}; {SETTLES_IT}"
        ))
    }

    fn is_of_mbms(&self, octets: &[u8]) -> bool {
        let makes_sense = |rat| Pdu { rat, octets }.makes_sense(false);
        self.chosen != Some(Rat::Nr)
            && sense::is_mbms_sib1(octets)
            && !makes_sense(Rat::Lte)
            && (self.chosen.is_some() || !makes_sense(Rat::Nr))
    }

    /// A PDU goes to the receiver as it is, unless a log cut it or a SIB in it is not credible. Then
    /// only the SIBs that are whole and credible go.
    fn give_bcch(&mut self, rat: Rat, message: &Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let pdu = Pdu { rat, octets: &message.octets };
        let is_chosen = self.chosen.is_some();
        let is_credible = |item: Item<'_>| message.is_labelled || pdu.is_credible(item, is_chosen);
        let mut is_doubtful = false;
        self.has_unlabelled |= !message.is_labelled;
        if !message.is_labelled || !self.has_sibs {
            let _the_receiver_reports_it = pdu.read(&mut |item| {
                self.has_sibs = true;
                is_doubtful |= !is_credible(item);
            });
        }
        let is_cut = message.extent != Extent::Whole && pdu.is_truncated();
        if !is_cut && !is_doubtful {
            return self.give(Channel::bcch(rat), message, feed);
        }

        self.messages += 1;
        let place = || format!("{}:{}: message {}", message.name, message.line, self.messages);
        if is_cut {
            feed.tally.cut_pdus += 1;
            feed.tally.short_dumps += u64::from(message.extent == Extent::Unknown);
        } else {
            feed.tally.skip(Cause::Doubtful);
        }
        if is_doubtful && !std::mem::replace(&mut self.noted_chance, true) {
            feed.sink.note(&format!(
                "{}: no warning is shown, since {}; {MAY_BE}",
                place(),
                flaw(pdu)
            ))?;
        }
        let mut result = Ok(());
        let _is_counted = pdu.read(&mut |item| {
            if result.is_ok() && is_credible(item) {
                result = feed.give(0, message.origin, None, input_of(item), &place);
            }
        });
        result
    }

    fn give(
        &mut self,
        channel: Channel,
        message: &Message,
        feed: &mut Feed<'_>,
    ) -> Result<(), Stop> {
        self.messages += 1;
        let place = || format!("{}:{}: message {}", message.name, message.line, self.messages);
        feed.give(0, message.origin, None, Input::Pdu(channel, &message.octets), &place)
    }
}

impl Reading {
    fn is_full(&self) -> bool {
        let octets = self.waiting.iter().map(|message| message.octets.len());
        self.waiting.len() > MAX_WAITING || octets.sum::<usize>() > MAX_WAITING_OCTETS
    }

    /// Returns whether that ends a message which makes sense.
    fn add(&mut self, piece: &Message, may_wrap: bool) -> bool {
        let mut message =
            self.open.take().unwrap_or_else(|| Message { octets: Vec::new(), ..piece.clone() });
        message.octets.extend(&piece.octets);
        let pdu = Pdu { rat: self.rat, octets: &message.octets };
        if may_wrap && pdu.is_truncated() {
            self.open = Some(message);
            return false;
        }
        let makes_sense = pdu.makes_sense(message.is_labelled);
        self.waiting.push(message);
        makes_sense
    }
}

/// Why a warning in this PDU is not credible.
fn flaw(pdu: Pdu<'_>) -> String {
    match pdu.decode() {
        Ok(()) => "an ETWS primary without a label needs an ETWS identifier, and nothing after it \
                   but padding"
            .into(),
        Err(error) => format!("it does not decode whole ({error})"),
    }
}

fn input_of(item: Item<'_>) -> Input<'_> {
    match item {
        Item::Sib1(sib1, _) => Input::Sib1(*sib1),
        Item::Sib10(sib10) => Input::Sib10(*sib10),
        Item::Segment(Kind::Cmas, segment) => Input::Sib12(*segment),
        Item::Segment(_, segment) => Input::Sib11(*segment),
    }
}
