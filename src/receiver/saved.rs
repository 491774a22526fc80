//! The history as octets. `docs/saved-history.md` gives the format, which is kept for good.

use super::sameness::Sighting;
use crate::value::cell::{Cell, Plmn, Rat};
use crate::value::error::Error;
use crate::value::message::{Identity, Kind};
use crate::value::time::Millis;

/// One checksummed part of the saved data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Main,
    /// Entries from stand-alone private networks, each with its NID. It follows the main part if
    /// there are any, where a reader that knows no NID ignores it.
    Private,
}

impl Part {
    fn magic(self) -> &'static [u8; 4] {
        match self {
            Self::Main => b"PWSH",
            Self::Private => b"PWSN",
        }
    }

    fn of(entry: &Remembered) -> Self {
        if entry.cell.nid.is_some() { Self::Private } else { Self::Main }
    }
}

const VERSION: u16 = 1;
/// Magic, version, total length, and their own checksum.
const HEADER: usize = 14;
const CHECKSUM: usize = 4;
const ENTRY: usize = 31;
const NID: usize = 8;
const MAX_LENGTH: u32 = 32 * 1024;

const KINDS: [Kind; 3] = [Kind::EtwsPrimary, Kind::EtwsSecondary, Kind::Cmas];
const RATS: [Option<Rat>; 3] = [None, Some(Rat::Lte), Some(Rat::Nr)];
const UNKNOWN_TAC: u32 = u32::MAX;
const UNKNOWN_CELL_ID: u64 = u64::MAX;

/// One entry of either history.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remembered {
    pub identity: Identity,
    pub cell: Cell,
    pub content: u32,
    pub at: Millis,
}

impl Remembered {
    pub fn new(Sighting { identity, place, content }: Sighting, at: Millis) -> Self {
        Self { identity, cell: place.name.cell, content, at }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Saved {
    /// From the duplicate filter of TS 23.041.
    pub delivered: Vec<Remembered>,
    /// From the RRC history of the older profiles.
    pub pairs: Vec<Remembered>,
}

impl Saved {
    pub fn encode(&self, now: Millis, wall_ms: u64) -> Vec<u8> {
        let mut out = self.encode_part(Part::Main, now, wall_ms);
        if self.delivered.iter().chain(&self.pairs).any(|entry| Part::of(entry) == Part::Private) {
            out.extend(self.encode_part(Part::Private, now, wall_ms));
        }
        out
    }

    /// The time spent switched off is added to every age.
    pub fn decode(data: &[u8], now: Millis, wall_ms: u64) -> Result<Self, Error> {
        let mut saved = Self::default();
        let rest = saved.decode_part(Part::Main, data, now, wall_ms)?;
        if rest.starts_with(Part::Private.magic()) {
            saved.decode_part(Part::Private, rest, now, wall_ms)?;
        }
        Ok(saved)
    }

    fn encode_part(&self, part: Part, now: Millis, wall_ms: u64) -> Vec<u8> {
        let lists = [&self.delivered, &self.pairs]
            .map(|entries| entries.iter().filter(move |entry| Part::of(entry) == part));
        let entries: usize = lists.iter().map(|list| list.clone().count()).sum();
        let entry = if part == Part::Private { ENTRY + NID } else { ENTRY };
        let length = HEADER + 8 + 2 + 2 + entries * entry + CHECKSUM;
        let mut out = Vec::with_capacity(length);
        out.extend(part.magic());
        out.extend(VERSION.to_be_bytes());
        out.extend((length as u32).to_be_bytes());
        append_checksum(&mut out);
        out.extend(wall_ms.to_be_bytes());
        for list in lists {
            out.extend((list.clone().count() as u16).to_be_bytes());
            list.for_each(|entry| write_entry(&mut out, entry, now));
        }
        append_checksum(&mut out);
        out
    }

    /// Returns what follows the part.
    fn decode_part<'a>(
        &mut self,
        part: Part,
        data: &'a [u8],
        now: Millis,
        wall_ms: u64,
    ) -> Result<&'a [u8], Error> {
        let body = &mut Fields(body(part, data)?);
        let rest = &data[HEADER + body.0.len() + CHECKSUM..];
        let saved_wall_ms = u64::from_be_bytes(body.take()?);
        let off_ms = wall_ms.checked_sub(saved_wall_ms).ok_or(Error::ClockWentBack)?;
        let saved_at = now.saturating_sub_unsigned(off_ms);
        for list in [&mut self.delivered, &mut self.pairs] {
            let count = usize::from(u16::from_be_bytes(body.take()?));
            list.reserve_exact(count.min(body.0.len() / ENTRY));
            for _ in 0..count {
                list.push(read_entry(part, body, saved_at)?);
            }
        }
        if body.0.is_empty() { Ok(rest) } else { Err(Error::SavedDamaged) }
    }
}

/// Checks the envelope, which every version shares. The header has its own checksum, so that
/// damage to the length or version is not taken for truncation or a newer release.
fn body(part: Part, data: &[u8]) -> Result<&[u8], Error> {
    if !data.iter().zip(part.magic()).all(|(a, b)| a == b) {
        return Err(Error::SavedDamaged);
    }
    let header = &mut Fields(&checked(data, HEADER)?[part.magic().len()..]);
    let version = u16::from_be_bytes(header.take()?);
    let length = u32::from_be_bytes(header.take()?);
    let body = checked(data, length as usize)?.get(HEADER..);
    match version {
        VERSION if length <= MAX_LENGTH => body.ok_or(Error::SavedDamaged),
        ..=VERSION => Err(Error::SavedDamaged),
        _ => Err(Error::SavedNewer),
    }
}

/// The first `length` octets of `data`, less the checksum that ends them.
fn checked(data: &[u8], length: usize) -> Result<&[u8], Error> {
    match data.get(..length).ok_or(Error::SavedTruncated)?.split_last_chunk() {
        Some((covered, sum)) if crc32fast::hash(covered).to_be_bytes() == *sum => Ok(covered),
        _ => Err(Error::SavedDamaged),
    }
}

fn append_checksum(out: &mut Vec<u8>) {
    out.extend(crc32fast::hash(out).to_be_bytes());
}

fn write_entry(out: &mut Vec<u8>, entry: &Remembered, now: Millis) {
    let Remembered { identity, cell, content, at } = *entry;
    let plmn = cell.plmn.unwrap_or(Plmn { mcc: 0, mnc: 0, mnc_digits: 0 });
    out.push(code(&KINDS, identity.kind));
    out.extend(identity.message_id.to_be_bytes());
    out.extend(identity.serial.to_be_bytes());
    // Only live entries are saved, and no duplicate detection time is longer than 32 bits.
    out.extend(((now - at) as u32).to_be_bytes());
    out.extend(content.to_be_bytes());
    out.extend(plmn.mcc.to_be_bytes());
    out.extend(plmn.mnc.to_be_bytes());
    out.push(plmn.mnc_digits);
    out.push(code(&RATS, cell.rat));
    out.extend(cell.tac.unwrap_or(UNKNOWN_TAC).to_be_bytes());
    out.extend(cell.cell_id.unwrap_or(UNKNOWN_CELL_ID).to_be_bytes());
    out.extend(cell.nid.into_iter().flat_map(u64::to_be_bytes));
}

fn read_entry(part: Part, fields: &mut Fields<'_>, saved_at: Millis) -> Result<Remembered, Error> {
    let identity = Identity {
        kind: fields.one_of(&KINDS)?,
        message_id: u16::from_be_bytes(fields.take()?),
        serial: u16::from_be_bytes(fields.take()?),
    };
    let age = u32::from_be_bytes(fields.take()?);
    let content = u32::from_be_bytes(fields.take()?);
    let (mcc, mnc) = (u16::from_be_bytes(fields.take()?), u16::from_be_bytes(fields.take()?));
    let plmn = match fields.take()? {
        [0] => None,
        [digits] => Some(Plmn::new(mcc, mnc, digits).or(Err(Error::SavedDamaged))?),
    };
    let cell = Cell {
        plmn,
        rat: fields.one_of(&RATS)?,
        tac: Some(u32::from_be_bytes(fields.take()?)).filter(|&tac| tac != UNKNOWN_TAC),
        cell_id: Some(u64::from_be_bytes(fields.take()?)).filter(|&id| id != UNKNOWN_CELL_ID),
        nid: if part == Part::Private { Some(u64::from_be_bytes(fields.take()?)) } else { None },
    };
    Ok(Remembered { identity, cell, content, at: saved_at.saturating_sub(age.into()) })
}

fn code<T: PartialEq>(values: &[T], value: T) -> u8 {
    values.iter().take_while(|&other| *other != value).count() as u8
}

/// What is left to read. The checksum has passed, so running out is damage, not truncation.
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn take<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (field, rest) = self.0.split_first_chunk().ok_or(Error::SavedDamaged)?;
        self.0 = rest;
        Ok(*field)
    }

    fn one_of<T: Copy>(&mut self, values: &[T]) -> Result<T, Error> {
        let [code] = self.take()?;
        values.get(usize::from(code)).copied().ok_or(Error::SavedDamaged)
    }
}
