//! Finds the radio of BCCH messages that come without one.
//!
//! Nothing in a PDU names its radio, and the wrong reading often decodes, to nonsense. So messages
//! wait until one of them makes sense under one radio alone. That radio then holds, until a SIB1
//! makes sense under the other alone.

use std::mem::take;
use std::rc::Rc;

use pwsrx::unstable::Item;
use pwsrx::{Error, Rat};

use crate::error::Stop;
use crate::readers::feed::Feed;
use crate::readers::input::{Channel, Input, Origin, is_sib1};

/// With more waiting than this, the likelier radio is taken.
const MAX_WAITING: usize = 64;
const MAX_WAITING_OCTETS: usize = 1 << 20;
/// The identifiers of public warnings (TS 23.041 9.4.1.2.2), and EU-Info.
const PWS_IDS: std::ops::RangeInclusive<u16> = 4352..=6400;
const SETTLES_IT: &str = "--lte or --nr settles it";

#[derive(Clone)]
pub struct Message {
    pub octets: Vec<u8>,
    pub origin: Origin,
    /// Where it starts.
    pub name: Rc<str>,
    pub line: u64,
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
    chosen: Option<Rat>,
    settled: Option<Rat>,
    has_settled: bool,
    /// First the likelier: the radio that held before, or else LTE.
    readings: [Reading; 2],
    messages: u64,
    noted_guess: bool,
    noted_doubt: bool,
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
            noted_guess: false,
            noted_doubt: false,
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
        self.give(Channel::bcch(rat), &message, feed)
    }

    /// Only LTE's pages have warning flags.
    pub fn pcch(&mut self, message: Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        if self.settled == Some(Rat::Nr) {
            feed.tally.other_channels += 1;
            return Ok(());
        }
        self.release(Rat::Lte, feed)?;
        self.give(Channel::LtePcch, &message, feed)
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
        if self.messages == 0 && feed.tally.unit.is_none() && !feed.tally.names_channels {
            return Err(Stop::Failed("no hex was given".into()));
        }
        Ok(())
    }

    fn add(&mut self, piece: Message, may_wrap: bool, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let is_first = self.messages == 0 && self.readings.iter().all(|r| r.waiting.is_empty());
        let starts_message = self.readings.iter().all(|reading| reading.open.is_none());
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
            // Where a radio held before, a SIB1 that decides nothing leaves it so.
            _ if self.has_settled && self.readings.iter().all(|reading| reading.open.is_none()) => {
                self.settle(likelier, feed)
            }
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
            if self.chosen.is_none() && !self.noted_doubt {
                self.note_doubt(rat, &message, feed)?;
            }
            self.give(Channel::bcch(rat), &message, feed)?;
        }
        Ok(())
    }

    /// No cell and no warning comes of a mere guess without a word.
    fn note_doubt(&mut self, rat: Rat, message: &Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let is_sib1 = is_sib1(&message.octets);
        if !is_sib1 && self.settled.is_some() {
            return Ok(());
        }
        let doubt = match [Rat::Lte, Rat::Nr].map(|rat| makes_sense(rat, &message.octets)) {
            [true, true] => "makes sense as LTE and as NR",
            [false, false] if is_sib1 => "makes sense neither as LTE nor as NR",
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
        let (result, sensible) = judge(self.rat, &message.octets);
        if may_wrap && matches!(result, Err(Error::Truncated(_))) {
            self.open = Some(message);
            return false;
        }
        self.waiting.push(message);
        sensible
    }
}

fn makes_sense(rat: Rat, pdu: &[u8]) -> bool {
    judge(rat, pdu).1
}

/// How it decodes, and whether to a cell in a country or to a warning with a warning's identifier.
fn judge(rat: Rat, pdu: &[u8]) -> (Result<(), Error>, bool) {
    let mut sensible = false;
    let result = Input::Pdu(Channel::bcch(rat), pdu).items(&mut |item| {
        sensible |= match item {
            Item::Sib1(sib1, _) => sib1.cell.plmn.is_some_and(|plmn| is_in_use(plmn.mcc())),
            Item::Sib10(sib10) => PWS_IDS.contains(&sib10.message_id),
            Item::Segment(_, segment) => PWS_IDS.contains(&segment.message_id),
        }
    });
    (result, sensible && result.is_ok())
}

/// The regions of ITU-T E.212, its shared codes, and those that test networks take.
fn is_in_use(mcc: u16) -> bool {
    matches!(mcc, 1 | 2 | 200..=799 | 901 | 902 | 991 | 999)
}
