//! A file or standard input, unpacked if it is gzip.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use crate::error::Stop;
use crate::readers::capture;
use crate::readers::gzip::Gunzip;
use crate::readers::text::lines::{Lines, read_start};

/// Shorter files are done before a bar could be read.
const PROGRESS_FROM: u64 = 8 << 20;
const GZIP: &[u8] = b"\x1F\x8B";
const OTHER_COMPRESSION: [(&[u8], &str); 5] = [
    (b"\x28\xB5\x2F\xFD", "zstdcat"),
    (b"\x04\x22\x4D\x18", "lz4cat"),
    (b"\xFD7zX", "xzcat"),
    (b"BZh", "bzcat"),
    (b"PK\x03\x04", "funzip"),
];

/// Shows how far a long file has been read.
pub trait Progress {
    /// Returns a reader of the same `length` octets.
    fn watch(&mut self, file: Box<dyn Read>, length: u64) -> Box<dyn Read>;
}

pub struct Source {
    pub name: String,
    /// It is a stream, and someone may be waiting for the output.
    pub is_live: bool,
    /// What was read before `rest`, to tell the format.
    start: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path, progress: Option<&mut dyn Progress>) -> Result<Self, Stop> {
        let from_stdin = path.as_os_str() == "-";
        let name = if from_stdin { "standard input".into() } else { path.display().to_string() };
        let failed = |error: io::Error| Stop::Failed(format!("{name}: {error}"));
        let (mut rest, length): (Box<dyn Read>, _) = if from_stdin {
            (Box::new(io::stdin().lock()), None)
        } else {
            let file = File::open(path).map_err(failed)?;
            let length = file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
            (Box::new(file), length)
        };
        if let Some((length, progress)) =
            length.filter(|&length| length >= PROGRESS_FROM).zip(progress)
        {
            rest = progress.watch(rest, length);
        }
        let mut start = read_start(&mut rest).map_err(failed)?;
        if start.starts_with(GZIP) {
            rest = Box::new(Gunzip::new(Cursor::new(start).chain(rest)));
            start = read_start(&mut rest).map_err(|error| {
                Stop::Failed(format!("{name}: the gzip data is damaged: {error}"))
            })?;
        }
        match OTHER_COMPRESSION.iter().find(|(magic, _)| start.starts_with(magic)) {
            Some((_, tool)) => {
                Err(Stop::Failed(format!("{name}: it is compressed: pipe it through {tool}")))
            }
            None => Ok(Self { name, is_live: length.is_none(), start, rest }),
        }
    }

    pub fn is_capture(&self) -> bool {
        capture::has_magic(&self.start)
    }

    pub fn into_octets(self) -> (String, impl Read) {
        (self.name, Cursor::new(self.start).chain(self.rest))
    }

    pub fn into_lines(self) -> (String, Lines<'static>) {
        (self.name, Lines::new(&self.start, self.rest))
    }
}
