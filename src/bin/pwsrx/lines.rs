//! Lines of text as editors save them: UTF-8 or UTF-16, with or without a BOM, ending in LF, CRLF
//! or CR.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

const MAX_LINE: usize = 1 << 20;

pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    after_cr: bool,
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
            source: BufReader::new(Box::new(utf8)),
            line: Vec::new(),
            after_cr: false,
            number: 0,
        }
    }

    /// The next line, without its ending and the space around it.
    pub fn next(&mut self) -> io::Result<Option<&str>> {
        self.line.clear();
        self.number += 1;
        loop {
            let available = self.source.fill_buf()?;
            let Some(&first) = available.first() else {
                if self.line.is_empty() {
                    return Ok(None);
                }
                break;
            };
            if std::mem::take(&mut self.after_cr) && first == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = available.iter().position(|octet| matches!(octet, b'\n' | b'\r'));
            let length = end.unwrap_or(available.len());
            self.line.extend_from_slice(&available[..length]);
            self.after_cr = available.get(length) == Some(&b'\r');
            self.source.consume(length + usize::from(end.is_some()));
            if self.line.len() > MAX_LINE {
                return Err(invalid("the line is longer than the limit of 1 MiB"));
            }
            if end.is_some() {
                break;
            }
        }
        let line =
            std::str::from_utf8(&self.line).or(Err(invalid("this is not UTF-8 or UTF-16 text")))?;
        // Files that were joined have a BOM in the middle.
        Ok(Some(line.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}')))
    }
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause)
}
