//! Pasted hex, dumps with offsets, and logs that hold such dumps, line by line.

use std::mem::take;
use std::rc::Rc;

use pwsrx::Rat;

use super::hex::{self, Row};
use super::label::{self, Content, Label};
use super::lines::{Lines, is_fence};
use super::radio::{Message, Radios};
use crate::error::Stop;
use crate::readers::capture;
use crate::readers::feed::Feed;
use crate::readers::input::{Origin, nr_bcch_around};
use crate::readers::tally::{Cause, Tally};

/// More than any frame, and far more than any PDU.
const MAX_DUMP: usize = 1 << 20;
const USUAL_DUMP: usize = 512;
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
    radios: &'r mut Radios,
    feed: &'r mut Feed<'f>,
    /// What this text has had so far.
    has_dumps: bool,
    has_entries: bool,
    has_frames: bool,
    has_trees: bool,
    /// The line that would label a dump, and whether it opens an entry. An entry may have further
    /// lines before its dump.
    label: String,
    label_is_entry: bool,
    dump: Option<Dump>,
    /// The layer and the octets of the latest dump that was read.
    latest: (String, Vec<u8>),
    /// Plain hex that ends inside an octet, and its line.
    odd: (String, u64),
    /// The first line that is not hex. It is no mistake if dumps follow.
    mistake: Option<(u64, String)>,
}

/// Several texts may share `radios`, which the caller finishes.
pub fn read(
    name: &str,
    mut lines: Lines<'_>,
    radios: &mut Radios,
    feed: &mut Feed<'_>,
) -> Result<(), Stop> {
    let mut reader = Reader {
        name: name.into(),
        radios,
        feed,
        has_dumps: false,
        has_entries: false,
        has_frames: false,
        has_trees: false,
        label: String::new(),
        label_is_entry: false,
        dump: None,
        latest: Default::default(),
        odd: Default::default(),
        mistake: None,
    };
    loop {
        let number = lines.number + 1;
        match lines.next_lossy() {
            Ok(Some(line)) => reader.line(&line, number)?,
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
        if self.has_trees || !self.has_entries && label::opens_tree(line) {
            return self.tree(line);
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
        } else if is_plain && self.mistake.is_none() {
            self.plain(line, number)?;
        } else if !is_plain && is_long_hex(line) {
            self.feed.tally.skip(Cause::LooseHex);
        }
        Ok(())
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
        match hex::digits(line) {
            Ok(digits) => self.odd = (take(&mut self.odd.0) + &digits, number),
            Err(_) if line.starts_with("{\"") => {
                self.mistake = Some((number, "this is JSON: pwsrx replay reads a scenario".into()))
            }
            Err(cause) => self.mistake = Some((number, cause)),
        }
        // A wrap can fall inside an octet.
        if self.odd.0.len() % 2 == 1 && self.odd.0.len() < MAX_DUMP || self.odd.0.is_empty() {
            return Ok(());
        }
        let octets = hex::whole_octets(&take(&mut self.odd.0))
            .map_err(|cause| self.failed(number, &cause))?;
        match is_evident_frame(&octets) {
            true => self.frame(&octets, number),
            false => self.radios.line(self.message(octets, Origin::ONLY, number), self.feed),
        }
    }

    /// What seemed to be plain hex was the text around dumps.
    fn leave_plain(&mut self, was_plain: bool) {
        if was_plain {
            self.radios.forget_from(&self.name);
            (self.odd, self.mistake) = (Default::default(), None);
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
        let octets = Vec::with_capacity(if ignored { 0 } else { USUAL_DUMP });
        self.dump = Some(Dump { label, line, octets, ignored });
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
        let Some(Label { content, origin, layer, length }) = label else {
            if self.has_entries {
                self.feed.tally.skip(Cause::NoLabel);
                return Ok(());
            }
            return self.radios.bcch(self.message(octets, Origin::ONLY, line), None, self.feed);
        };
        // RLC and RRC each dump what passes through both.
        if self.latest.0 != layer && self.latest.1 == octets {
            return Ok(());
        }
        self.latest.0 = layer;
        self.latest.1.clone_from(&octets);
        self.feed.tally.short_dumps +=
            u64::from(length.is_some_and(|length| octets.len() < length));
        let (octets, rat) = match content {
            Content::Pcch => {
                return self.radios.pcch(self.message(octets, origin, line), self.feed);
            }
            Content::Bcch(rat) => (octets, rat),
            _ => (nr_bcch_around(1, &octets), Some(Rat::Nr)),
        };
        self.radios.bcch(self.message(octets, origin, line), rat, self.feed)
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
        if self.has_entries && !self.has_dumps {
            let cause = "the log holds no hex dump: raise its level, or its hex limit";
            return Err(Stop::Failed(format!("{}: {cause}", self.name)));
        }
        if self.has_trees && !self.has_dumps {
            let cause =
                "this is Wireshark's tree without the octets: add -x, or replay the capture";
            return Err(Stop::Failed(format!("{}: {cause}", self.name)));
        }
        if let Some((line, cause)) = &self.mistake {
            return Err(self.failed(*line, cause));
        }
        hex::whole_octets(&self.odd.0).map_err(|cause| self.failed(self.odd.1, &cause))?;
        self.radios.end_message(self.feed)
    }

    fn message(&self, octets: Vec<u8>, origin: Origin, line: u64) -> Message {
        Message { octets, origin, name: self.name.clone(), line }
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
