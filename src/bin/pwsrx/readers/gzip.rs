//! Unpacks gzip, and reports data that is cut off as `UnexpectedEof`. The flate2 of Debian 13 calls
//! such data corrupt.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

pub struct Gunzip<R>(MultiGzDecoder<Packed<R>>);

struct Packed<R> {
    reader: R,
    has_ended: bool,
}

impl<R: Read> Gunzip<R> {
    pub fn new(reader: R) -> Self {
        Self(MultiGzDecoder::new(Packed { reader, has_ended: false }))
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer) {
            // The decoder meets the end only when it has used all that came before, and wants more.
            Err(_) if self.0.get_ref().has_ended => Err(ErrorKind::UnexpectedEof.into()),
            result => result,
        }
    }
}

impl<R: Read> Read for Packed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.has_ended = count == 0;
        Ok(count)
    }
}
