//! Pasted hex, dumps with offsets, and logs that hold such dumps, line by line.

use std::rc::Rc;

use pwsrx::Rat;

use super::at;
use super::digits::Digits;
use super::hex::{self, Row};
use super::label::{self, Content, Label};
use super::lines::{Lines, is_fence};
use super::paste::Paste;
use super::prefix::{self, Prefixes};
use super::radio::{Extent, Message};
use crate::error::Stop;
use crate::readers::capture;
use crate::readers::feed::Feed;
use crate::readers::input::{Origin, nr_bcch_around};
use crate::readers::tally::{Cause, HEX_LIMITS, Tally};

/// More than any frame, and far more than any PDU.
const MAX_DUMP: usize = 1 << 20;
const ROW: usize = 16;

struct Dump {
    label: Option<Label>,
    line: u64,
    octets: Vec<u8>,
    /// Its rows are passed over: it is a part of a frame, or it was counted as not read.
    ignored: bool,
}

struct Reader<'r, 'f> {
    name: Rc<str>,
    paste: &'r mut Paste,
    feed: &'r mut Feed<'f>,
    /// What this text has had so far.
    has_dumps: bool,
    has_entries: bool,
    has_frames: bool,
    has_trees: bool,
    has_at_lines: bool,
    /// The first line that has the start of a dump behind something else.
    hidden_dump: Option<u64>,
    /// The line that would label a dump, and whether it opens an entry. An entry may have further
    /// lines before its dump.
    label: String,
    label_is_entry: bool,
    dump: Option<Dump>,
    /// The layer and the octets of the latest dump that was read.
    latest: (String, Vec<u8>),
    digits: Digits,
    /// The first line that is not hex. It is no mistake if dumps follow.
    mistake: Option<(u64, String)>,
}

/// Several texts may share `paste`, which the caller finishes.
pub fn read(
    name: &str,
    mut lines: Lines<'_>,
    paste: &mut Paste,
    feed: &mut Feed<'_>,
) -> Result<(), Stop> {
    let mut reader = Reader {
        name: name.into(),
        paste,
        feed,
        has_dumps: false,
        has_entries: false,
        has_frames: false,
        has_trees: false,
        has_at_lines: false,
        hidden_dump: None,
        label: String::new(),
        label_is_entry: false,
        dump: None,
        latest: Default::default(),
        digits: Digits::default(),
        mistake: None,
    };
    let mut prefixes = Prefixes::default();
    loop {
        let number = lines.number + 1;
        match lines.next_lossy() {
            Ok(Some(line)) => {
                reader.line(prefixes.strip(&prefix::without_colour(&line)), number)?
            }
            Ok(None) => return reader.finish(),
            Err(error) => return Err(reader.failed(number, &error.to_string())),
        }
    }
}

impl Reader<'_, '_> {
    fn line(&mut self, line: &str, number: u64) -> Result<(), Stop> {
        let is_plain = self.is_plain();
        if let Some(row) = Row::of(line).filter(|row| row.has_colon || row.offset == 0 || !is_plain)
        {
            return self.row(&row, number);
        }
        if line.is_empty() || is_fence(line) {
            // Some pastes are double-spaced.
            let may_go_on = self.dump.as_ref().is_some_and(|dump| dump.octets.len() % 8 == 0);
            return if may_go_on { Ok(()) } else { self.end_dump() };
        }
        if self.at_line(line, number)? {
            return Ok(());
        }
        if self.has_trees || !self.has_entries && label::opens_tree(line) {
            return self.tree(line);
        }
        if !self.has_dumps && line.find("0000: ").is_some_and(|at| Row::of(&line[at..]).is_some()) {
            self.hidden_dump.get_or_insert(number);
        }
        let is_entry = label::opens_entry(line);
        self.has_entries |= is_entry;
        self.end_dump()?;
        if is_entry || !self.label_is_entry {
            line.clone_into(&mut self.label);
            self.label_is_entry = is_entry;
        }
        if is_entry {
            self.leave_plain(is_plain);
        } else if line == "--" {
            // grep has left lines out here.
            self.end_plain()?;
        } else if is_plain && self.mistake.is_none() {
            self.plain(line, number)?;
        } else if !is_plain && is_long_hex(line) {
            self.feed.tally.skip(Cause::LooseHex);
        }
        Ok(())
    }

    /// Returns whether it is a `+CBM` line, or the page that one announced.
    fn at_line(&mut self, line: &str, number: u64) -> Result<bool, Stop> {
        let hex = match (at::announcement(line), self.paste.announced()) {
            (Some(announcement), _) => {
                let (length, rest) = announcement.map_err(|cause| self.failed(number, cause))?;
                self.end_dump()?;
                self.end_plain()?;
                self.paste.announce(length, self.feed)?;
                (self.has_at_lines, self.mistake) = (true, None);
                at::hex_in(rest, length)
            }
            (None, Some(_)) if hex::digits(line).is_ok() => Some(line),
            (None, Some(length)) => match at::hex_in(line, length) {
                None => return self.end_plain().map(|()| false),
                hex => hex,
            },
            (None, None) => return Ok(false),
        };
        hex.map_or(Ok(()), |hex| self.plain(hex, number))?;
        Ok(true)
    }

    /// Nothing but hex without offsets has come.
    fn is_plain(&self) -> bool {
        !self.has_dumps && !self.has_entries && !self.has_trees
    }

    /// A tree speaks of every layer, so none of its lines is a label.
    fn tree(&mut self, line: &str) -> Result<(), Stop> {
        self.end_dump()?;
        self.leave_plain(self.is_plain());
        (self.has_trees, self.has_frames) = (true, true);
        if label::is_heading(line) { line } else { "" }.clone_into(&mut self.label);
        Ok(())
    }

    fn plain(&mut self, line: &str, number: u64) -> Result<(), Stop> {
        match self.digits.line(line, number, self.paste) {
            Ok(lines) => return self.octets(lines),
            // The rest of a modem's dialogue.
            Err(_) if self.has_at_lines => {}
            Err(_) if line.starts_with("{\"") => {
                self.mistake = Some((number, "this is JSON: pwsrx replay reads a scenario".into()))
            }
            Err(cause) => self.mistake = Some((number, cause)),
        }
        Ok(())
    }

    fn octets(&mut self, lines: Vec<(Vec<u8>, u64)>) -> Result<(), Stop> {
        for (octets, number) in lines {
            if self.paste.announced().is_none() && is_evident_frame(&octets) {
                self.frame(&octets, number)?;
            } else {
                self.paste.line(self.message(octets, Origin::ONLY, number), self.feed)?;
            }
        }
        Ok(())
    }

    /// No more of the latest message in plain hex will come.
    fn end_plain(&mut self) -> Result<(), Stop> {
        let (lines, odd_line) = self.digits.finish();
        self.octets(lines)?;
        if let Some(line) = odd_line {
            self.mistake.get_or_insert((line, hex::ODD.into()));
        }
        self.paste.end_message(self.feed)
    }

    /// What seemed to be plain hex was the text around dumps.
    fn leave_plain(&mut self, was_plain: bool) {
        if was_plain {
            self.paste.forget_from(&self.name);
            (self.digits, self.mistake) = (Digits::default(), None);
        }
    }

    fn row(&mut self, row: &Row<'_>, number: u64) -> Result<(), Stop> {
        if row.offset == 0 || self.dump.is_none() {
            self.end_dump()?;
            self.start_dump(number);
        }
        let Some(dump) = self.dump.as_mut().filter(|dump| !dump.ignored) else { return Ok(()) };
        let expected = dump.octets.len();
        let appended = match row.offset {
            offset if offset != expected => {
                Err(format!("offset {offset:04x} where {expected:04x} should be"))
            }
            MAX_DUMP.. => Err("the dump is longer than the limit of 1 MiB".into()),
            _ => row.append_to(&mut dump.octets),
        };
        match appended {
            Err(_) if rules_out(dump.label.as_ref(), &mut self.feed.tally) => {
                dump.ignored = true;
                Ok(())
            }
            // A log is read to its end, and may start anywhere.
            Err(_) if self.has_entries || expected == 0 && row.offset != 0 => {
                dump.ignored = true;
                self.feed.tally.skip(Cause::BrokenDump);
                Ok(())
            }
            Err(cause) => Err(self.failed(number, &cause)),
            // Nothing more need come through a pipe before it is read.
            Ok(()) if self.has_entries && dump.is_whole(expected) => self.end_dump(),
            Ok(()) => Ok(()),
        }
    }

    fn start_dump(&mut self, line: u64) {
        self.leave_plain(self.is_plain());
        self.has_dumps = true;
        self.feed.tally.unit = Some("dump");
        let is_part = self.has_frames && label::is_heading(&self.label);
        let label = Label::of(&self.label);
        self.label.clear();
        self.label_is_entry = false;

        let content = label.as_ref().map(|label| label.content);
        let is_part = is_part && content != Some(Content::Frame);
        self.feed.tally.units += u64::from(!is_part);
        // Outside a log the line may be tshark's summary of a frame, and the frame knows better.
        let ignored =
            is_part || self.has_entries && rules_out(label.as_ref(), &mut self.feed.tally);
        self.dump = Some(Dump { label, line, octets: Vec::new(), ignored });
    }

    fn end_dump(&mut self) -> Result<(), Stop> {
        let Some(Dump { label, line, octets, ignored: false }) = self.dump.take() else {
            return Ok(());
        };
        let is_frame = label.as_ref().map_or(self.has_frames, |l| l.content == Content::Frame);
        if is_frame || !self.has_entries && is_evident_frame(&octets) {
            return self.frame(&octets, line);
        }
        if rules_out(label.as_ref(), &mut self.feed.tally) {
            return Ok(());
        }
        let Some(Label { content, origin, is_definite, layer, length }) = label else {
            if self.has_entries {
                self.feed.tally.skip(Cause::NoLabel);
                return Ok(());
            }
            return self.paste.dump(self.message(octets, Origin::ONLY, line), None, self.feed);
        };
        // RLC and RRC each dump what passes through both.
        if self.latest.0 != layer && self.latest.1 == octets {
            return Ok(());
        }
        self.latest.0 = layer;
        self.latest.1.clone_from(&octets);
        let is_short = length.is_some_and(|length| octets.len() < length);
        self.feed.tally.short_dumps += u64::from(is_short);
        let mut message = self.message(octets, origin, line);
        message.is_labelled = is_definite;
        message.extent = match length {
            _ if is_short => Extent::Short,
            None if self.has_entries => Extent::Unknown,
            _ => Extent::Whole,
        };
        match content {
            Content::Pcch => self.paste.radios.pcch(message, self.feed),
            Content::Bcch(rat) => self.paste.dump(message, rat, self.feed),
            _ => {
                message.octets = nr_bcch_around(1, &message.octets);
                self.paste.radios.bcch(message, Some(Rat::Nr), self.feed)
            }
        }
    }

    fn frame(&mut self, frame: &[u8], line: u64) -> Result<(), Stop> {
        self.has_frames = true;
        let Some(link_type) = capture::link_type_of(frame) else {
            self.feed.tally.skip(Cause::UnknownFrame);
            return Ok(());
        };
        self.feed.tally.link_types.insert(link_type);
        capture::read_frame(0, link_type, frame, self.feed, &|| format!("{}:{line}", self.name))
    }

    fn finish(mut self) -> Result<(), Stop> {
        self.end_dump()?;
        self.feed.tally.names_channels |= self.has_entries || self.has_frames;
        let is_refused = self.mistake.is_some() || self.has_entries && !self.has_at_lines;
        if let Some(line) = self.hidden_dump.filter(|_| is_refused && !self.has_dumps) {
            return Err(self.failed(line, "this dump has a prefix of an unknown kind: take it off"));
        }
        if self.has_entries && !self.has_dumps && !self.has_at_lines {
            let cause = format!(
                "the log holds no hex dump: raise its level, or its hex limit, {HEX_LIMITS}"
            );
            return Err(Stop::Failed(format!("{}: {cause}", self.name)));
        }
        if self.has_trees && !self.has_dumps {
            let cause =
                "this is Wireshark's tree without the octets: add -x, or replay the capture";
            return Err(Stop::Failed(format!("{}: {cause}", self.name)));
        }
        self.end_plain()?;
        self.mistake.as_ref().map_or(Ok(()), |(line, cause)| Err(self.failed(*line, cause)))
    }

    fn message(&self, octets: Vec<u8>, origin: Origin, line: u64) -> Message {
        Message {
            octets,
            origin,
            is_labelled: false,
            extent: Extent::Whole,
            name: self.name.clone(),
            line,
        }
    }

    fn failed(&self, line: u64, cause: &str) -> Stop {
        Stop::Failed(format!("{}:{line}: {cause}", self.name))
    }
}

impl Dump {
    /// `before` is how long it was before its latest row.
    fn is_whole(&self, before: usize) -> bool {
        match self.label.as_ref().and_then(|label| label.length) {
            Some(length) => self.octets.len() == length,
            None => self.octets.len() - before < ROW && self.octets.len() % 8 != 0,
        }
    }
}

/// Whether the label says that its dump is not to be read. If so, the dump is counted.
fn rules_out(label: Option<&Label>, tally: &mut Tally) -> bool {
    match label.map(|label| label.content) {
        Some(Content::Other) => tally.other_channels += 1,
        Some(Content::Unreadable(cause)) => tally.skip(cause),
        _ => return false,
    }
    true
}

fn is_evident_frame(octets: &[u8]) -> bool {
    capture::link_type_of(octets).is_some() || capture::is_bare_context(octets)
}

/// Long enough to be a PDU, and not a number.
fn is_long_hex(line: &str) -> bool {
    line.len() >= 16 && line.bytes().all(|c| c.is_ascii_hexdigit() || c == b' ')
}
