//! Packets out of a pcap or pcapng stream, one at a time and in constant memory.
//!
//! The formats are those of the IETF drafts draft-ietf-opsawg-pcap and draft-ietf-opsawg-pcapng.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::ops::Range;

/// The largest record. Capture tools stop at 256 KiB for a packet.
const MAX_RECORD: usize = 1 << 20;
const READ_SIZE: usize = 64 * 1024;
const MAX_INTERFACES: usize = 4096;

const PCAP_MICROSECONDS: u32 = 0xA1B2_C3D4;
const PCAP_NANOSECONDS: u32 = 0xA1B2_3C4D;
/// Each record's header is eight octets longer.
const PCAP_MODIFIED: u32 = 0xA1B2_CD34;

const SECTION_HEADER: u32 = 0x0A0D_0D0A;
const BYTE_ORDER_MAGIC: u32 = 0x1A2B_3C4D;
const INTERFACE_DESCRIPTION: u32 = 1;
const SIMPLE_PACKET: u32 = 3;
const ENHANCED_PACKET: u32 = 6;
const END_OF_OPTIONS: u16 = 0;
const IF_TSRESOL: u16 = 9;
const IF_TSOFFSET: u16 = 14;
/// A block's type, and its length before and after its body.
const EMPTY_BLOCK: usize = 12;

const INVALID: Fault = Fault::Damaged("a record's header is invalid");

pub struct Packet<'a> {
    /// Milliseconds since 1970.
    pub time_ms: u64,
    pub link_type: u16,
    pub data: &'a [u8],
}

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("the capture is cut off")]
    Cut,
    #[error("the record is longer than the limit of 1 MiB")]
    TooLong,
    #[error("the capture is damaged: {0}")]
    Damaged(&'static str),
    #[error(transparent)]
    Io(io::Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::UnexpectedEof { Self::Cut } else { Self::Io(error) }
    }
}

/// Whether a file that starts like this is a capture.
pub fn has_magic(start: &[u8]) -> bool {
    let is_magic = |magic| {
        matches!(magic, SECTION_HEADER | PCAP_MICROSECONDS | PCAP_NANOSECONDS | PCAP_MODIFIED)
    };
    start.first_chunk().is_some_and(|&octets| {
        is_magic(u32::from_le_bytes(octets)) || is_magic(u32::from_be_bytes(octets))
    })
}

#[derive(Clone, Copy)]
enum Format {
    Unknown,
    Pcap { record_header: usize },
    PcapNg,
}

struct Interface {
    link_type: u16,
    ticks_per_second: u128,
    offset_s: i64,
}

/// A packet in the latest record.
struct Located {
    interface: u32,
    /// A simple packet has no time of its own.
    ticks: Option<u64>,
    data: Range<usize>,
}

pub struct Capture<R> {
    source: BufReader<R>,
    /// The latest record, as far as it has been read.
    record: Vec<u8>,
    format: Format,
    big_endian: bool,
    interfaces: Vec<Interface>,
    latest_ms: u64,
}

impl<R: Read> Capture<R> {
    pub fn new(source: R) -> Self {
        Self {
            source: BufReader::with_capacity(READ_SIZE, source),
            record: Vec::new(),
            format: Format::Unknown,
            big_endian: false,
            interfaces: Vec::new(),
            latest_ms: 0,
        }
    }

    /// `None` at the end. It waits for nothing beyond the packet, so that one from a pipe is seen as
    /// soon as it is whole.
    pub fn next_packet(&mut self) -> Result<Option<Packet<'_>>, Fault> {
        while !self.is_at_end()? {
            self.record.clear();
            self.read_to(4)?;
            let located = match self.format {
                Format::Pcap { record_header } => Some(self.pcap_record(record_header)?),
                _ if self.u32_at(0)? == SECTION_HEADER => self.section_header().map(|()| None)?,
                Format::PcapNg => self.block()?,
                Format::Unknown => self.pcap_header().map(|()| None)?,
            };
            if let Some(located) = located {
                return self.packet(located).map(Some);
            }
        }
        Ok(None)
    }

    fn pcap_header(&mut self) -> Result<(), Fault> {
        self.big_endian = self.record[0] == 0xA1;
        let (record_header, ticks_per_second) = match self.u32_at(0)? {
            PCAP_MICROSECONDS => (16, 1_000_000),
            PCAP_NANOSECONDS => (16, 1_000_000_000),
            PCAP_MODIFIED => (24, 1_000_000),
            _ => return Err(INVALID),
        };
        self.read_to(24)?;
        // The high bits of this field are flags.
        let link_type = self.u32_at(20)? as u16;
        self.interfaces.push(Interface { link_type, ticks_per_second, offset_s: 0 });
        self.format = Format::Pcap { record_header };
        Ok(())
    }

    fn pcap_record(&mut self, header: usize) -> Result<Located, Fault> {
        self.read_to(header)?;
        let seconds = u64::from(self.u32_at(0)?);
        let fraction = u64::from(self.u32_at(4)?);
        let end = header.saturating_add(self.u32_at(8)? as usize);
        self.read_to(end)?;
        let ticks = seconds * self.interfaces[0].ticks_per_second as u64 + fraction;
        Ok(Located { interface: 0, ticks: Some(ticks), data: header..end })
    }

    fn section_header(&mut self) -> Result<(), Fault> {
        self.read_to(EMPTY_BLOCK)?;
        self.big_endian = self.record[8] == 0x1A;
        if self.u32_at(8)? != BYTE_ORDER_MAGIC {
            return Err(INVALID);
        }
        self.read_block()?;
        self.drop_trailer()?;
        self.format = Format::PcapNg;
        self.interfaces.clear();
        Ok(())
    }

    fn block(&mut self) -> Result<Option<Located>, Fault> {
        self.read_block()?;
        match self.u32_at(0)? {
            INTERFACE_DESCRIPTION => self.interface_description().map(|()| None),
            ENHANCED_PACKET => self.enhanced_packet().map(Some),
            SIMPLE_PACKET => self.simple_packet().map(Some),
            // No other block is looked into, so that a fault inside one costs no packet.
            _ => Ok(None),
        }
    }

    fn interface_description(&mut self) -> Result<(), Fault> {
        self.drop_trailer()?;
        let link_type = u16::from_be_bytes(self.field(8)?);
        let mut interface = Interface { link_type, ticks_per_second: 1_000_000, offset_s: 0 };
        let mut at = 16;
        while at < self.record.len() {
            let code = u16::from_be_bytes(self.field(at)?);
            let length = usize::from(u16::from_be_bytes(self.field(at + 2)?));
            match (code, length) {
                (END_OF_OPTIONS, _) => break,
                (IF_TSRESOL, 1..) => {
                    // A negative power of 10, or of 2 if the top bit is set.
                    let [resolution] = self.field(at + 4)?;
                    let base: u128 = if resolution & 0x80 == 0 { 10 } else { 2 };
                    interface.ticks_per_second = base.saturating_pow((resolution & 0x7F).into());
                }
                (IF_TSOFFSET, 8..) => interface.offset_s = i64::from_be_bytes(self.field(at + 4)?),
                _ => {}
            }
            at += 4 + length.next_multiple_of(4);
        }
        if self.interfaces.len() < MAX_INTERFACES {
            self.interfaces.push(interface);
        }
        Ok(())
    }

    fn enhanced_packet(&mut self) -> Result<Located, Fault> {
        const HEADER: usize = 28;
        self.drop_trailer()?;
        let ticks = u64::from(self.u32_at(12)?) << 32 | u64::from(self.u32_at(16)?);
        let end = HEADER.saturating_add(self.u32_at(20)? as usize);
        Ok(Located { interface: self.u32_at(8)?, ticks: Some(ticks), data: HEADER..end })
    }

    fn simple_packet(&mut self) -> Result<Located, Fault> {
        const HEADER: usize = 12;
        self.drop_trailer()?;
        // The length is that on the wire, of which less may have been kept.
        let end = HEADER.saturating_add(self.u32_at(8)? as usize).min(self.record.len());
        Ok(Located { interface: 0, ticks: None, data: HEADER..end })
    }

    fn packet(&mut self, located: Located) -> Result<Packet<'_>, Fault> {
        let data = self.record.get(located.data).ok_or(INVALID)?;
        let interface = self.interfaces.get(located.interface as usize);
        let interface = interface.ok_or(Fault::Damaged("a packet names an unknown interface"))?;
        if let Some(ticks) = located.ticks {
            let since_offset = u128::from(ticks) * 1000 / interface.ticks_per_second;
            let time_ms = since_offset as i128 + i128::from(interface.offset_s) * 1000;
            self.latest_ms = time_ms.clamp(0, 1 << 62) as u64;
        }
        Ok(Packet { time_ms: self.latest_ms, link_type: interface.link_type, data })
    }

    fn read_block(&mut self) -> Result<(), Fault> {
        self.read_to(8)?;
        match self.u32_at(4)? as usize {
            ..EMPTY_BLOCK => Err(INVALID),
            length => self.read_to(length),
        }
    }

    /// A block ends by repeating its length.
    fn drop_trailer(&mut self) -> Result<(), Fault> {
        let trailer = self.record.len() - 4;
        if self.u32_at(trailer)? != self.u32_at(4)? {
            return Err(INVALID);
        }
        self.record.truncate(trailer);
        Ok(())
    }

    fn is_at_end(&mut self) -> Result<bool, Fault> {
        loop {
            match self.source.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return Ok(result?.is_empty()),
            }
        }
    }

    /// Reads on until the record has `length` octets.
    fn read_to(&mut self, length: usize) -> Result<(), Fault> {
        if length > MAX_RECORD {
            return Err(Fault::TooLong);
        }
        let read = self.record.len();
        self.record.resize(length.max(read), 0);
        Ok(self.source.read_exact(&mut self.record[read..])?)
    }

    fn u32_at(&self, at: usize) -> Result<u32, Fault> {
        self.field(at).map(u32::from_be_bytes)
    }

    /// A number of the record, most significant octet first.
    fn field<const N: usize>(&self, at: usize) -> Result<[u8; N], Fault> {
        let mut octets = *self.record.get(at..).and_then(<[u8]>::first_chunk).ok_or(INVALID)?;
        if !self.big_endian {
            octets.reverse();
        }
        Ok(octets)
    }
}
