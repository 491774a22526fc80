//! The buffered segments of one message.

use crate::value::message::{Faults, Identity, Message};
use crate::value::sib::Segment;

/// The most that S1AP can hand an eNB (TS 36.413: Warning Message Contents, and Warning Area
/// Coordinates).
pub(crate) const MAX_DATA: usize = 9600;
pub(crate) const MAX_AREA: usize = 1024;

/// Octets of several segments, kept in segment order so that the whole needs no joining.
#[derive(Debug)]
struct Pieces {
    octets: Vec<u8>,
    /// Segment `n` has the octets from `bounds[n]` to `bounds[n + 1]`.
    bounds: [u16; 65],
}

impl Pieces {
    const EMPTY: Self = Self { octets: Vec::new(), bounds: [0; 65] };

    fn get(&self, number: u8) -> &[u8] {
        let number = usize::from(number);
        &self.octets[self.bounds[number].into()..self.bounds[number + 1].into()]
    }

    fn insert(&mut self, number: u8, piece: &[u8]) {
        let number = usize::from(number);
        // Exactly, because doubling would double the worst case for memory.
        self.octets.reserve_exact(piece.len());
        self.octets.extend_from_slice(piece);
        self.octets[self.bounds[number].into()..].rotate_right(piece.len());
        self.bounds[number + 1..].iter_mut().for_each(|bound| *bound += piece.len() as u16);
    }
}

#[derive(Debug)]
pub(crate) struct Segments {
    /// Bit `n` is segment `n`.
    pub buffered: u64,
    pub last: Option<u8>,
    /// The coding scheme, and the lowest segment that had one.
    dcs: Option<(u8, u8)>,
    area_lost: bool,
    data: Pieces,
    area: Pieces,
}

impl Segments {
    pub const NONE: Self = Self {
        buffered: 0,
        last: None,
        dcs: None,
        area_lost: false,
        data: Pieces::EMPTY,
        area: Pieces::EMPTY,
    };

    pub fn has(&self, number: u8) -> bool {
        self.buffered >> number & 1 == 1
    }

    /// Whether `segment` cannot be of the same message, cut the same way, as those buffered.
    pub fn are_contradicted_by(&self, segment: &Segment<'_>) -> bool {
        let Segment { number, last, .. } = *segment;
        if self.has(number) {
            let other_dcs = |(dcs, from)| from == number && segment.dcs.is_some_and(|d| d != dcs);
            let has_area = !self.area.octets.is_empty() || !segment.area.is_empty();
            let compares_area = has_area && !self.area_lost && !segment.area_lost;
            return last != (self.last == Some(number))
                || self.dcs.is_some_and(other_dcs)
                || self.data.get(number) != segment.data
                || compares_area && self.area.get(number) != segment.area;
        }
        // The last segment, once buffered, is the highest.
        let below_another = self.buffered >> number != 0;
        if last {
            below_another || self.last.is_some()
        } else {
            self.last.is_some() && !below_another
        }
    }

    /// Those of the text and of the coordinates together.
    pub fn octets(&self) -> usize {
        self.data.octets.len() + self.area.octets.len()
    }

    pub fn have_room_for(&self, segment: &Segment<'_>) -> bool {
        self.data.octets.len() + segment.data.len() <= MAX_DATA
    }

    /// The lowest segment that has a coding scheme gives the message's.
    pub fn note_coding_scheme(&mut self, segment: &Segment<'_>) {
        let is_lowest = self.dcs.is_none_or(|(_, from)| segment.number < from);
        if let Some(dcs) = segment.dcs.filter(|_| is_lowest) {
            self.dcs = Some((dcs, segment.number));
        }
    }

    /// Buffers a segment that is lacking, fits and does not contradict. Returns false if it is the
    /// one that takes the coordinates past their limit: they are given up, and the text goes on.
    pub fn insert(&mut self, segment: &Segment<'_>) -> bool {
        let Segment { number, last, data, area, .. } = *segment;
        self.note_coding_scheme(segment);
        let overflows = !self.area_lost && self.area.octets.len() + area.len() > MAX_AREA;
        self.area_lost |= overflows || segment.area_lost;
        if !self.area_lost && !area.is_empty() {
            self.area.insert(number, area);
        }
        self.data.insert(number, data);
        self.buffered |= 1 << number;
        if last {
            self.last = Some(number);
        }
        !overflows
    }

    /// A copy with only segment `n` for each bit `n` of `numbers`.
    pub fn only(&self, numbers: u64) -> Self {
        let mut copy = Self { area_lost: self.area_lost, ..Self::NONE };
        for number in (0..64).filter(|&number| (self.buffered & numbers) >> number & 1 == 1) {
            let last = self.last == Some(number);
            copy.insert(&Segment {
                dcs: self.dcs.filter(|&(_, from)| from == number).map(|(dcs, _)| dcs),
                area: self.area.get(number),
                ..Segment::new(0, 0, number, last, self.data.get(number))
            });
        }
        copy
    }

    /// Whether the last segment N and all of 0..N are buffered.
    pub fn are_all(&self) -> bool {
        self.last.is_some_and(|last| self.buffered == u64::MAX >> (63 - last))
    }

    pub fn joined(&self, identity: Identity) -> Message<'_> {
        let area = if self.area_lost { &[][..] } else { &self.area.octets };
        let message = Message::new(identity, self.dcs.map(|d| d.0), &self.data.octets, area);
        Message { faults: Faults::BAD_AREA.when(self.area_lost), ..message }
    }
}
