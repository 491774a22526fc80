//! What one receiver heard of one identifier and serial number.

use std::hash::{DefaultHasher, Hash, Hasher};

use pwsrx::{Cell, DiscardReason, Kind, Rat, Segment, Serial, Sib, SibSet, Warning};

use crate::readers::input::Origin;

pub type Key = (Kind, u16, Serial);

/// One segment, as the present cell cuts it.
#[derive(Clone, Copy, PartialEq)]
struct Piece {
    length: usize,
    last: bool,
    content: u64,
}

/// One content that came under a message's identifier and serial number.
pub struct Whole {
    /// Its first copy.
    pub warning: Box<Warning>,
    /// A receiver with the standard profile delivered a copy.
    pub is_delivered: bool,
    content: u64,
}

pub struct Message {
    pub key: Key,
    pub origin: Origin,
    pub rat: Option<Rat>,
    pub cell: Cell,
    pub wholes: Vec<Whole>,
    /// A cell that sent it had a SIB1 in the input; one just before or after it listed its SIB.
    pub has_sib1: bool,
    pub is_listed: bool,
    pub is_paged: bool,
    /// Before it came, a phone in its cell had no cause to listen for its SIB.
    pub start_is_seen: bool,
    /// Bit `n` is segment `n`.
    pub segments: u64,
    pub last_segment: Option<u8>,
    pub lacks_dcs: bool,
    /// A segment that came again with another length or last-segment flag.
    pub recut_segment: Option<u8>,
    /// A segment came again with other octets.
    pub has_changed_segment: bool,
    /// Why segments of it were last thrown away.
    pub dropped_for: Option<DiscardReason>,
    /// A receiver with the standard profile dropped a copy as a duplicate.
    pub was_duplicate: bool,
    /// In which stay `pieces` were heard.
    stay: u64,
    pieces: Vec<Option<Piece>>,
}

impl Message {
    pub fn new(
        key: Key,
        origin: Origin,
        rat: Option<Rat>,
        cell: Cell,
        start_is_seen: bool,
    ) -> Self {
        Self {
            key,
            origin,
            rat,
            cell,
            wholes: Vec::new(),
            has_sib1: false,
            is_listed: false,
            is_paged: false,
            start_is_seen,
            segments: 0,
            last_segment: None,
            lacks_dcs: false,
            recut_segment: None,
            has_changed_segment: false,
            dropped_for: None,
            was_duplicate: false,
            stay: 0,
            pieces: Vec::new(),
        }
    }

    pub fn sib(&self) -> Sib {
        self.key.0.sib()
    }

    /// `stay` counts the cell changes. Another cell may cut the message another way.
    pub fn on_heard_in(&mut self, stay: u64) {
        if self.stay != stay {
            self.stay = stay;
            self.pieces.clear();
        }
    }

    pub fn on_sib1(&mut self, listed: SibSet) {
        self.has_sib1 = true;
        self.is_listed |= listed.contains(self.sib());
    }

    pub fn on_cell_named(&mut self, cell: Cell) {
        if self.cell.cell_id.is_none() {
            self.cell = cell;
        }
    }

    pub fn on_segment(&mut self, segment: &Segment<'_>) {
        let Segment { number, last, data, dcs, area, etws_area, .. } = *segment;
        self.segments |= 1 << number;
        self.last_segment = last.then_some(number).or(self.last_segment);
        self.lacks_dcs |= number == 0 && dcs.is_none();
        self.pieces.resize(self.pieces.len().max(usize::from(number) + 1), None);
        let piece = Piece { length: data.len(), last, content: digest((data, area, etws_area)) };
        match self.pieces[usize::from(number)].replace(piece) {
            Some(old) if (old.length, old.last) != (piece.length, last) => {
                self.recut_segment.get_or_insert(number);
            }
            Some(old) => self.has_changed_segment |= old != piece,
            None => {}
        }
    }

    /// The entry of `wholes` that has the content of `warning`.
    pub fn whole_like(&mut self, warning: &Warning) -> Option<&mut Whole> {
        let content = content(warning);
        self.wholes.iter_mut().find(|whole| whole.content == content)
    }

    pub fn on_discard(&mut self, reason: DiscardReason) {
        match reason {
            DiscardReason::Duplicate => self.was_duplicate = true,
            _ => self.dropped_for = Some(reason),
        }
    }
}

impl Whole {
    pub fn new(warning: Box<Warning>, is_delivered: bool) -> Self {
        Self { content: content(&warning), warning, is_delivered }
    }
}

/// What a reader sees. Padding may differ from cell to cell.
fn content(warning: &Warning) -> u64 {
    let body = warning.text.as_ref().map_or(&warning.data[..], |text| text.as_bytes());
    digest((body, &warning.area, warning.warning_type))
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
