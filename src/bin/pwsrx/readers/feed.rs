//! The way from every reader to every subcommand: sorts inputs by who heard them, and keeps count.

use std::collections::BTreeMap;

use pwsrx::{Cell, Error};

use crate::error::Stop;
use crate::readers::input::{Channel, Input, Mode, Origin};
use crate::readers::tally::{Cause, Tally};

const MAX_RECEIVERS: usize = 1024;
/// Further bad PDUs are only counted.
const MAX_BAD_PDUS_NOTED: u64 = 20;

#[derive(Clone, Copy)]
pub struct Heard<'a> {
    pub t: u64,
    pub origin: Origin,
    /// Counts origins from 0, in the order that they first appear.
    pub index: usize,
    pub input: Input<'a>,
}

/// What a subcommand does with the inputs.
pub trait Sink {
    /// The inner result is the receiver's.
    fn hear(&mut self, heard: Heard<'_>) -> Result<Result<(), Error>, Stop>;
    /// A packet that is for no receiver still tells the time.
    fn pass_time(&mut self, t: u64) -> Result<(), Stop>;
    fn note(&mut self, message: &str) -> Result<(), Stop>;
}

/// Where in the input something is, should a message need it.
pub type Place<'a> = &'a dyn Fn() -> String;

/// What a phone says of the cell that it heard a PDU in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// The EARFCN or NR-ARFCN, or 0 from a writer that does not say.
    pub frequency: u32,
    pub pci: Option<u16>,
}

pub struct Feed<'a> {
    pub sink: &'a mut dyn Sink,
    pub tally: Tally,
    pub ignore_crc: bool,
    origins: BTreeMap<Origin, Known>,
}

/// What is kept of an origin that has a receiver.
struct Known {
    index: usize,
    tuning: Option<Tuning>,
    /// That of the first LTE broadcast that it heard.
    mode: Option<Mode>,
}

impl<'a> Feed<'a> {
    pub fn new(sink: &'a mut dyn Sink, ignore_crc: bool) -> Self {
        Self { sink, tally: Tally::default(), ignore_crc, origins: BTreeMap::new() }
    }

    pub fn give(
        &mut self,
        t: u64,
        origin: Origin,
        tuning: Option<Tuning>,
        input: Input<'_>,
        place: Place<'_>,
    ) -> Result<(), Stop> {
        let (origin, also) = self.route(origin, input);
        self.give_one(t, origin, tuning, input, place)?;
        also.map_or(Ok(()), |second| self.give_one(t, second, tuning, input, place))
    }

    /// Who is to hear it. A link's first receiver takes whichever of LTE and LTE-M comes first, and
    /// a second one takes the other. Paging that names no mode is for both.
    fn route(&mut self, origin: Origin, input: Input<'_>) -> (Origin, Option<Origin>) {
        let first = Origin::new(origin.link);
        let mode = match (origin.mode, input) {
            (Some(mode), _) => mode,
            (None, Input::Pdu(Channel::LteBcch, _)) => Mode::Lte,
            (None, Input::Pdu(Channel::LtePcch, _)) => {
                let seconds = [Mode::Lte, Mode::LteM].map(|mode| first.in_mode(mode));
                return (first, seconds.into_iter().find(|o| self.origins.contains_key(o)));
            }
            (None, _) => return (first, None),
        };
        let is_first =
            self.known(first).is_none_or(|known| *known.mode.get_or_insert(mode) == mode);
        (if is_first { first } else { first.in_mode(mode) }, None)
    }

    /// `None` if there is no room for another.
    fn known(&mut self, origin: Origin) -> Option<&mut Known> {
        let index = self.origins.len();
        if index == MAX_RECEIVERS {
            return self.origins.get_mut(&origin);
        }
        Some(self.origins.entry(origin).or_insert(Known { index, tuning: None, mode: None }))
    }

    fn give_one(
        &mut self,
        t: u64,
        origin: Origin,
        tuning: Option<Tuning>,
        input: Input<'_>,
        place: Place<'_>,
    ) -> Result<(), Stop> {
        let Some(known) = self.known(origin) else {
            self.tally.skip(Cause::TooManyReceivers);
            return Ok(());
        };
        let heard = Heard { t, origin, index: known.index, input };
        // A phone that knows a cell need not read its SIB1 again, so this may be the only sign.
        if tuning.is_some_and(|new| retune(&mut known.tuning, new)) {
            let change = Heard { input: Input::Cell(Cell::default()), ..heard };
            let _always_valid = self.sink.hear(change)?;
        }
        let is_pdu = matches!(input, Input::Pdu(..));
        self.tally.pdus += u64::from(is_pdu);
        match self.sink.hear(heard)? {
            Ok(()) => Ok(()),
            Err(Error::OutOfRange("now_ms")) => {
                Err(Stop::Failed(format!("{}: \"t\" is too large", place())))
            }
            Err(error @ Error::OutOfRange(_)) => Err(Stop::Failed(format!("{}: {error}", place()))),
            Err(error) if is_pdu => self.bad_pdu(error, place),
            Err(error) => self.sink.note(&format!("{}: {error}; going on without it", place())),
        }
    }

    fn bad_pdu(&mut self, error: Error, place: Place<'_>) -> Result<(), Stop> {
        self.tally.bad_pdus += 1;
        match self.tally.bad_pdus {
            ..MAX_BAD_PDUS_NOTED => self.sink.note(&format!("{}: {error}", place())),
            MAX_BAD_PDUS_NOTED => {
                self.sink.note(&format!("{}: {error}; any more are only counted", place()))
            }
            _ => Ok(()),
        }
    }
}

/// Returns whether `new` is another cell.
fn retune(tuned: &mut Option<Tuning>, new: Tuning) -> bool {
    let Some(old) = tuned else {
        *tuned = Some(new);
        return false;
    };
    let changed =
        old.frequency != new.frequency || old.pci.zip(new.pci).is_some_and(|(a, b)| a != b);
    *old = if changed { new } else { Tuning { pci: new.pci.or(old.pci), ..new } };
    changed
}
