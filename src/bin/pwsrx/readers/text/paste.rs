//! Octets that came without a label. This finds where each message ends, and what it is.
//!
//! Most are BCCH-DL-SCH messages, which go on to [`Radios`]. The others must show what they are: by
//! their length, their identifier or their text.

use pwsrx::unstable::Item;
use pwsrx::{Rat, Sib10};

use super::bare::{self, Bare};
use super::pages::Pages;
use super::radio::{Message, Radios};
use super::sense::Pdu;
use super::upper::{self, PAGE, Page, Whole};
use crate::error::Stop;
use crate::readers::feed::Feed;
use crate::readers::input::Input;
use crate::readers::tally::Cause;

/// Fewer octets than this do not yet show what they start.
const TOO_FEW: usize = 16;
/// More than the longest message of any form here.
const MAX_PENDING: usize = 4096;

enum Form<'a> {
    /// A BCCH-DL-SCH-Message with a warning SIB.
    Si,
    Bare(Bare),
    Page(Page<'a>),
    /// A page that ends early, or is wrapped.
    ShortPage(Page<'a>),
    Whole(Whole<'a>),
    Primary(Sib10<'a>),
}

pub struct Paste {
    pub radios: Radios,
    pages: Pages,
    /// Lines that may be the start of a message that is wrapped.
    pending: Vec<Message>,
    /// How many octets a `+CBM` line has said will follow.
    announced: Option<usize>,
    latest_bare_id: Option<u16>,
    has_messages: bool,
}

impl Paste {
    pub fn new(chosen: Option<Rat>) -> Self {
        Self {
            radios: Radios::new(chosen),
            pages: Pages::default(),
            pending: Vec::new(),
            announced: None,
            latest_bare_id: None,
            has_messages: false,
        }
    }

    /// A line of hex, which may be a message or a part of one.
    pub fn line(&mut self, line: Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        if let Some(length) = self.announced {
            self.pending.push(line);
            let is_whole = self.joined().len() >= length;
            return if is_whole { self.flush(feed) } else { Ok(()) };
        }
        if !self.pending.is_empty() && self.starts_message(&line.octets) {
            self.flush(feed)?;
        }
        self.pending.push(line);
        while !self.pending.is_empty() && !self.may_go_on() {
            self.take_first_message(feed)?;
        }
        Ok(())
    }

    /// A dump, whose offsets show that it is one message.
    pub fn dump(
        &mut self,
        dump: Message,
        rat: Option<Rat>,
        feed: &mut Feed<'_>,
    ) -> Result<(), Stop> {
        self.flush(feed)?;
        let form = if dump.is_labelled { None } else { self.form_of(&dump.octets) };
        match form {
            None | Some(Form::Si) => self.radios.bcch(dump, rat, feed),
            Some(form) => self.take(form, &dump, feed),
        }
    }

    /// A modem says that a page of `length` octets follows.
    pub fn announce(&mut self, length: usize, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.end_message(feed)?;
        self.announced = Some(length.min(MAX_PENDING));
        Ok(())
    }

    pub fn announced(&self) -> Option<usize> {
        self.announced
    }

    /// Whether the next line may be the rest of a message.
    pub fn is_inside_message(&self) -> bool {
        !self.pending.is_empty() || self.announced.is_some() || self.radios.is_inside_message()
    }

    /// Whether `octets` are evidently one whole message.
    pub fn is_message(&self, octets: &[u8]) -> bool {
        match self.form_of(octets) {
            Some(Form::ShortPage(_)) => false,
            Some(_) => true,
            None => self.readings(octets).any(|pdu| pdu.makes_sense(false)),
        }
    }

    /// No more of the latest message will come.
    pub fn end_message(&mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.flush(feed)?;
        self.radios.end_message(feed)
    }

    /// Forgets what waits of the text called `name`.
    pub fn forget_from(&mut self, name: &str) {
        self.pending.clear();
        self.radios.forget_from(name);
    }

    pub fn finish(&mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.flush(feed)?;
        self.radios.finish(feed)?;
        self.pages.incomplete().try_for_each(|line| feed.sink.note(&line))?;
        let is_log = feed.tally.unit.is_some() || feed.tally.names_channels;
        if !self.has_messages && self.radios.messages == 0 && !is_log {
            return Err(Stop::Failed("no hex was given".into()));
        }
        Ok(())
    }

    fn form_of<'a>(&self, octets: &'a [u8]) -> Option<Form<'a>> {
        // An SI message with a primary can have this length too, and its type then reads as security.
        let is_primary = |sib10: &Sib10<'_>| sib10.security.is_empty() || !self.has_primary(octets);
        if let Some(sib10) = upper::primary(octets).filter(is_primary) {
            return Some(Form::Primary(sib10));
        }
        if self.readings(octets).any(Pdu::may_be_warning) {
            return Some(Form::Si);
        }
        if let Some(whole) = Whole::of(octets) {
            return Some(Form::Whole(whole));
        }
        let may_be_nr = self.radios.chosen != Some(Rat::Lte);
        if let Some(bare) = bare::sib(octets, self.latest_bare_id).filter(|_| may_be_nr) {
            return Some(Form::Bare(bare));
        }
        let page = Page::as_announced(octets).filter(|&page| self.is_page(octets, page))?;
        Some(if octets.len() < PAGE { Form::ShortPage(page) } else { Form::Page(page) })
    }

    /// Whether there is evidence enough for a page that no `+CBM` line has announced.
    fn is_page(&self, octets: &[u8], page: Page<'_>) -> bool {
        let is_regular = Page::of(octets).is_some();
        let is_assigned = page.header.is_assigned();
        // An SI message with a primary has its identifier just where a page has it.
        let may_be_bcch =
            || self.has_primary(octets) || self.readings(octets).any(|pdu| pdu.makes_sense(false));
        match octets.len() {
            length if length > PAGE => false,
            _ if is_regular && self.pages.knows(page) => true,
            PAGE if page.is_text() => is_regular || is_assigned,
            PAGE => is_regular && is_assigned && !may_be_bcch(),
            ..TOO_FEW => false,
            length => is_assigned && page.is_text() && (length > PAGE / 2 || !may_be_bcch()),
        }
    }

    fn has_primary(&self, octets: &[u8]) -> bool {
        self.readings(octets).any(|pdu| pdu.has(|item| matches!(item, Item::Sib10(_))))
    }

    /// As each radio that it may be of reads it.
    fn readings<'a>(&self, octets: &'a [u8]) -> impl Iterator<Item = Pdu<'a>> + use<'a> {
        let chosen = self.radios.chosen;
        let radios = [Rat::Lte, Rat::Nr].into_iter();
        radios
            .filter(move |&rat| chosen.is_none_or(|c| c == rat))
            .map(move |rat| Pdu { rat, octets })
    }

    /// A SIB1 is left out: too many lines from the middle of a text would pass for one.
    fn starts_message(&self, line: &[u8]) -> bool {
        self.form_of(line).is_some_and(|form| match form {
            Form::Page(page) => page.header.is_assigned() || self.pages.knows(page),
            _ => true,
        })
    }

    fn joined(&self) -> Vec<u8> {
        self.pending.iter().flat_map(|line| &line.octets).copied().collect()
    }

    /// Whether the next line may belong to those that are pending.
    fn may_go_on(&self) -> bool {
        let octets = &self.joined()[..];
        if octets.len() > MAX_PENDING || self.radios.is_inside_message() {
            return false;
        }
        let is_wrapped = self.pending.len() > 1;
        // The start of an SI message with a text in it can pass for a page.
        let may_be_si = is_wrapped && self.readings(octets).any(Pdu::is_truncated);
        match self.form_of(octets) {
            // Of the many places where a wrapped text breaks, one may end a SIB by chance.
            Some(Form::Si | Form::Bare(_)) => octets.len() >= TOO_FEW && starts_text(octets),
            Some(Form::Primary(_)) => false,
            Some(Form::ShortPage(_)) => true,
            Some(Form::Page(page)) => may_be_si && !page.header.is_assigned(),
            Some(Form::Whole(_)) => is_wrapped && Whole::may_start(octets),
            None => may_be_si || self.may_start(octets),
        }
    }

    fn may_start(&self, octets: &[u8]) -> bool {
        let is_page = |page: Page<'_>| page.header.is_assigned() || page.is_text();
        octets.len() < TOO_FEW
            || octets.len() < PAGE && Page::of(octets).is_some_and(is_page)
            || starts_text(octets)
            || upper::may_start_primary(octets)
            || bare::may_start(octets, self.latest_bare_id)
    }

    /// Takes everything that is pending.
    fn flush(&mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        if let Some(length) = self.announced.take() {
            return self.take_announced(length, feed);
        }
        while !self.pending.is_empty() {
            self.take_first_message(feed)?;
        }
        Ok(())
    }

    /// Takes the longest run of pending lines that has a form, or else the first line.
    fn take_first_message(&mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let is_inside = self.radios.is_inside_message();
        let most = if is_inside { 1 } else { self.pending.len() };
        let octets: Vec<_> = self.pending[..most].iter().flat_map(|l| &l.octets).copied().collect();
        let mut length = octets.len();
        for count in (1..=most).rev() {
            match self.form_of(&octets[..length]) {
                Some(form) if !is_inside || self.starts_message(&octets) => {
                    let first = self.pending.drain(..count).next().expect("count is at least 1");
                    return self.take(
                        form,
                        &Message { octets: octets[..length].into(), ..first },
                        feed,
                    );
                }
                _ => length -= self.pending[count - 1].octets.len(),
            }
        }
        self.radios.line(self.pending.remove(0), feed)
    }

    fn take_announced(&mut self, length: usize, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let octets = self.joined();
        let Some(first) = self.pending.drain(..).next() else { return Ok(()) };
        let form = match (self.form_of(&octets), Page::as_announced(&octets)) {
            (Some(form @ (Form::Whole(_) | Form::Primary(_))), _) => form,
            (_, Some(page)) if length <= PAGE && octets.len() < length => Form::ShortPage(page),
            (_, Some(page)) if length <= PAGE || page.is_text() => Form::Page(page),
            _ => {
                self.has_messages = true;
                feed.tally.skip(Cause::BrokenPage);
                return Ok(());
            }
        };
        self.take(form, &first, feed)
    }

    fn take(&mut self, form: Form<'_>, message: &Message, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.has_messages = true;
        let place = || format!("{}:{}", message.name, message.line);
        let give = |input, feed: &mut Feed<'_>| feed.give(0, message.origin, None, input, &place);
        match form {
            Form::Si => self.radios.line(message.clone(), feed),
            Form::Bare(Bare { message_id, pdu }) => {
                self.latest_bare_id = Some(message_id);
                self.radios.end_message(feed)?;
                self.radios.bcch(Message { octets: pdu, ..message.clone() }, Some(Rat::Nr), feed)
            }
            Form::Primary(sib10) => give(Input::Sib10(sib10), feed),
            Form::Whole(whole) => give(whole.header.input(whole.cb_data, whole.area), feed),
            // A gap in the middle of a text cannot be seen, so it would be another text.
            Form::ShortPage(page) if page.number < page.count => {
                feed.tally.skip(Cause::BrokenPage);
                Ok(())
            }
            Form::Page(page) | Form::ShortPage(page) => {
                feed.tally.pages += 1;
                match self.pages.add(page, matches!(form, Form::ShortPage(_))) {
                    Some(data) => {
                        feed.give(0, message.origin, None, page.header.input(&data, &[]), &place)
                    }
                    None => Ok(()),
                }
            }
        }
    }
}

/// Whether `octets` are a part of a page or of a whole message, with a warning's identifier.
fn starts_text(octets: &[u8]) -> bool {
    let is_page = |page: Page<'_>| page.header.is_assigned() && page.is_text();
    octets.len() < PAGE && Page::as_announced(octets).is_some_and(is_page)
        || Whole::may_start(octets)
}
