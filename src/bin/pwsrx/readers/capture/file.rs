//! Packets out of a pcap or pcapng stream, one at a time and in constant memory.

use std::io::{self, ErrorKind, Read};

use pcap_parser::nom::number::{self, Endianness};
use pcap_parser::nom::{Err as Parse, IResult, Needed, bytes};
use pcap_parser::{Block, EPB_MAGIC, IDB_MAGIC, PcapError, SPB_MAGIC};

/// The largest record. Capture tools stop at 256 KiB for a packet.
const MAX_RECORD: usize = 1 << 20;
const READ_SIZE: usize = 64 * 1024;
const MAX_INTERFACES: usize = 4096;
/// A pcapng block's type, and its length twice.
const EMPTY_BLOCK: u32 = 12;
const SECTION_HEADER: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];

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
    Io(#[from] io::Error),
}

/// Whether a file that starts like this is a capture.
pub fn has_magic(start: &[u8]) -> bool {
    let is_pcap = |magic| matches!(magic, 0xA1B2_C3D4 | 0xA1B2_3C4D | 0xA1B2_CD34_u32);
    start.first_chunk().is_some_and(|&magic| {
        magic == SECTION_HEADER
            || is_pcap(u32::from_le_bytes(magic))
            || is_pcap(u32::from_be_bytes(magic))
    })
}

#[derive(Clone, Copy)]
struct Interface {
    link_type: u16,
    ticks_per_second: u128,
    offset_s: i64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Format {
    #[default]
    Unknown,
    Pcap {
        modified: bool,
    },
    PcapNg,
}

/// What the headers so far say about the records to come.
#[derive(Default)]
struct Section {
    format: Format,
    big_endian: bool,
    interfaces: Vec<Interface>,
    /// For pcapng's simple packets, which have no time of their own.
    latest_ms: u64,
}

/// What one record was.
enum Record<'a> {
    Header,
    Packet { interface: u32, ticks: Option<u64>, data: &'a [u8] },
}

pub struct Capture<R> {
    source: R,
    buffer: Vec<u8>,
    /// The unread part of `buffer`.
    start: usize,
    end: usize,
    section: Section,
}

impl<R: Read> Capture<R> {
    pub fn new(source: R) -> Self {
        Self { source, buffer: vec![0; READ_SIZE], start: 0, end: 0, section: Section::default() }
    }

    /// Gives `take` the next packet. `None` at the end. Reads no further than it must, so that a
    /// packet from a pipe is seen as soon as it is whole.
    pub fn next<T>(&mut self, take: impl FnOnce(Packet<'_>) -> T) -> Result<Option<T>, Fault> {
        loop {
            let unread = &self.buffer[self.start..self.end];
            match self.section.parse(unread) {
                Ok((rest, record)) => {
                    self.start = self.end - rest.len();
                    if let Some(packet) = self.section.packet(record)? {
                        return Ok(Some(take(packet)));
                    }
                }
                Err(Parse::Incomplete(needed)) => {
                    let more = if let Needed::Size(size) = needed { size.get() } else { 1 };
                    if !self.fill(unread.len().saturating_add(more))? {
                        return if self.start == self.end { Ok(None) } else { Err(Fault::Cut) };
                    }
                }
                Err(_) => return Err(Fault::Damaged("a record's header is invalid")),
            }
        }
    }

    /// Reads until `wanted` octets are unread. False if the stream ends first.
    fn fill(&mut self, wanted: usize) -> Result<bool, Fault> {
        if wanted > MAX_RECORD {
            return Err(Fault::TooLong);
        }
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        self.buffer.resize(self.buffer.len().max(wanted), 0);
        while self.end < wanted {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => return Ok(false),
                Ok(count) => self.end += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                // As gzip says it.
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Err(Fault::Cut),
                Err(error) => return Err(error.into()),
            }
        }
        Ok(true)
    }
}

type Parsed<'a> = IResult<&'a [u8], Record<'a>, PcapError<&'a [u8]>>;

impl Section {
    fn parse<'a>(&mut self, data: &'a [u8]) -> Parsed<'a> {
        match self.format {
            _ if data.len() < SECTION_HEADER.len() => Err(Parse::Incomplete(Needed::Unknown)),
            Format::Pcap { modified } => self.pcap_packet(data, modified),
            _ if data.starts_with(&SECTION_HEADER) => {
                let (rest, header) = pcap_parser::parse_sectionheaderblock(data)?;
                (self.format, self.big_endian) = (Format::PcapNg, header.big_endian());
                self.interfaces.clear();
                Ok((rest, Record::Header))
            }
            Format::PcapNg => self.pcapng_block(data),
            Format::Unknown => {
                let (rest, header) = pcap_parser::parse_pcap_header(data)?;
                self.format = Format::Pcap { modified: header.is_modified_format() };
                self.big_endian = header.is_bigendian();
                let digits = if header.is_nanosecond_precision() { 9 } else { 6 };
                self.add_interface(header.network.0, digits, 0);
                Ok((rest, Record::Header))
            }
        }
    }

    fn pcap_packet<'a>(&self, data: &'a [u8], modified: bool) -> Parsed<'a> {
        let (rest, frame) = match (modified, self.big_endian) {
            (true, _) => pcap_parser::parse_pcap_frame_modified(data),
            (false, true) => pcap_parser::parse_pcap_frame_be(data),
            (false, false) => pcap_parser::parse_pcap_frame(data),
        }?;
        let per_second = self.interfaces[0].ticks_per_second as u64;
        let ticks = u64::from(frame.ts_sec) * per_second + u64::from(frame.ts_usec);
        Ok((rest, Record::Packet { interface: 0, ticks: Some(ticks), data: frame.data }))
    }

    fn pcapng_block<'a>(&mut self, data: &'a [u8]) -> Parsed<'a> {
        let order = if self.big_endian { Endianness::Big } else { Endianness::Little };
        let (after_type, block_type) = number::streaming::u32(order)(data)?;
        let (_, length) = number::streaming::u32(order)(after_type)?;
        if length < EMPTY_BLOCK {
            return Err(Parse::Error(PcapError::HeaderNotRecognized));
        }
        // No other block is parsed, so that a fault inside one costs no packet.
        if ![IDB_MAGIC, EPB_MAGIC, SPB_MAGIC].contains(&block_type) {
            let (rest, _) = bytes::streaming::take(length)(data)?;
            return Ok((rest, Record::Header));
        }
        let parse =
            if self.big_endian { pcap_parser::parse_block_be } else { pcap_parser::parse_block_le };
        let (rest, block) = parse(data)?;
        let unpadded = |data: &'a [u8], length: u32| data.get(..length as usize).unwrap_or(data);
        let record = match block {
            Block::InterfaceDescription(interface) => {
                // pcap-parser reads this one option as little-endian in any section.
                let offset_s = interface.if_tsoffset;
                let offset_s = if self.big_endian { offset_s.swap_bytes() } else { offset_s };
                self.add_interface(interface.linktype.0, interface.if_tsresol, offset_s);
                Record::Header
            }
            Block::EnhancedPacket(packet) => Record::Packet {
                interface: packet.if_id,
                ticks: Some(u64::from(packet.ts_high) << 32 | u64::from(packet.ts_low)),
                data: unpadded(packet.data, packet.caplen),
            },
            Block::SimplePacket(packet) => Record::Packet {
                interface: 0,
                ticks: None,
                data: unpadded(packet.data, packet.origlen),
            },
            _ => Record::Header,
        };
        Ok((rest, record))
    }

    /// `resolution` is pcapng's `if_tsresol`: a negative power of 10, or of 2 if its top bit is set.
    fn add_interface(&mut self, link_type: i32, resolution: u8, offset_s: i64) {
        let base: u128 = if resolution & 0x80 == 0 { 10 } else { 2 };
        let ticks_per_second = base.saturating_pow((resolution & 0x7F).into());
        if self.interfaces.len() < MAX_INTERFACES {
            // The high bits of pcap's link type field are flags.
            self.interfaces.push(Interface {
                link_type: link_type as u16,
                ticks_per_second,
                offset_s,
            });
        }
    }

    fn packet<'a>(&mut self, record: Record<'a>) -> Result<Option<Packet<'a>>, Fault> {
        let Record::Packet { interface, ticks, data } = record else { return Ok(None) };
        let interface = self.interfaces.get(interface as usize);
        let interface = interface.ok_or(Fault::Damaged("a packet names an unknown interface"))?;
        if let Some(ticks) = ticks {
            let since_offset = u128::from(ticks) * 1000 / interface.ticks_per_second;
            let time_ms = since_offset as i128 + i128::from(interface.offset_s) * 1000;
            self.latest_ms = time_ms.clamp(0, 1 << 62) as u64;
        }
        Ok(Some(Packet { time_ms: self.latest_ms, link_type: interface.link_type, data }))
    }
}
