//! Lines of text as editors save them: UTF-8 or UTF-16, with or without a BOM, ending in LF, CRLF
//! or CR.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

const MAX_LINE: usize = 1 << 20;
const MAX_LOOKED_AT: usize = 8 * 1024;
const READ_SIZE: usize = 64 * 1024;

pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    after_cr: bool,
    /// Lines that were only looked at, and come again.
    again: VecDeque<Vec<u8>>,
    /// Of the latest line, from 1.
    pub number: u64,
}

/// The first four octets, or fewer if that is all there is.
pub fn read_start(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(4).read_to_end(&mut start)?;
    Ok(start)
}

impl<'a> Lines<'a> {
    /// `start` is what was read of the text before `rest`.
    pub fn new(start: &[u8], rest: impl Read + 'a) -> Self {
        let missing_bom: &[u8] = match start {
            [1..=0x7F, 0, ..] => b"\xFF\xFE",
            [0, 1..=0x7F, ..] => b"\xFE\xFF",
            _ => b"",
        };
        let source = Cursor::new([missing_bom, start].concat()).chain(rest);
        let utf8 =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source);
        Self {
            source: BufReader::with_capacity(READ_SIZE, Box::new(utf8)),
            line: Vec::new(),
            after_cr: false,
            again: VecDeque::new(),
            number: 0,
        }
    }

    /// The next line, without its ending and the space around it.
    pub fn next(&mut self) -> io::Result<Option<&str>> {
        if !self.advance()? {
            return Ok(None);
        }
        let line =
            std::str::from_utf8(&self.line).or(Err(invalid("this is not UTF-8 or UTF-16 text")))?;
        Ok(Some(trimmed(line)))
    }

    /// As `next`, for logs, which quote whatever came off the air.
    pub fn next_lossy(&mut self) -> io::Result<Option<Cow<'_, str>>> {
        Ok(self.advance()?.then(|| match std::str::from_utf8(&self.line) {
            Ok(line) => trimmed(line).into(),
            Err(_) => trimmed(&String::from_utf8_lossy(&self.line)).to_owned().into(),
        }))
    }

    /// The first line that is no aside, or nothing. All lines up to it are still to come.
    pub fn first(&mut self, is_aside: fn(&str) -> bool) -> io::Result<String> {
        let (mut seen, mut octets, mut first) = (VecDeque::new(), 0, String::new());
        while octets < MAX_LOOKED_AT && first.is_empty() {
            let Some(line) = self.next_lossy()? else { break };
            if !is_aside(&line) {
                first = line.into_owned();
            }
            octets += self.line.len() + 1;
            seen.push_back(self.line.clone());
        }
        (self.again, self.number) = (seen, 0);
        Ok(first)
    }

    /// False at the end.
    fn advance(&mut self) -> io::Result<bool> {
        self.number += 1;
        if let Some(line) = self.again.pop_front() {
            self.line = line;
            return Ok(true);
        }
        self.line.clear();
        loop {
            let available = self.source.fill_buf()?;
            let Some(&first) = available.first() else {
                return Ok(!self.line.is_empty());
            };
            if std::mem::take(&mut self.after_cr) && first == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', available);
            let length = end.unwrap_or(available.len());
            self.line.extend_from_slice(&available[..length]);
            self.after_cr = available.get(length) == Some(&b'\r');
            self.source.consume(length + usize::from(end.is_some()));
            if self.line.len() > MAX_LINE {
                return Err(invalid("the line is longer than the limit of 1 MiB"));
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}

/// Files that were joined have a BOM in the middle.
fn trimmed(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}')
}

/// Text that is copied from a bug report may bring its Markdown along.
pub fn is_fence(line: &str) -> bool {
    line.strip_prefix("```").is_some_and(|language| !language.contains('`'))
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause)
}
