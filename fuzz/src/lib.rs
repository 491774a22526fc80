//! What the fuzz targets share.

// These lints are for what a library exports, and the command exports nothing.
#![allow(clippy::should_implement_trait)]

// The command's readers, which name each other from the root of their crate.
#[path = "../../src/bin/pwsrx/error.rs"]
mod error;
#[path = "../../src/bin/pwsrx/readers/mod.rs"]
pub mod readers;

use error::Stop;
use pwsrx::{Config, Error, Event, Faults, Kind, Profile, Receiver, Segment, Warning};
use readers::feed::{Feed, Heard, Sink};
use readers::input::Input;

pub type ReadPdu = fn(&mut Receiver, u64, &[u8]) -> Result<(), Error>;

pub fn warnings(receiver: &mut Receiver) -> Vec<Warning> {
    let events = std::iter::from_fn(|| receiver.poll_event());
    events.filter_map(|event| if let Event::Warning(w) = event { Some(*w) } else { None }).collect()
}

/// Cutting a PDU may lose its later warnings, and the area of the last, which is then flagged.
/// Padding a good one changes nothing.
pub fn check_pdu(read: ReadPdu, pdu: &[u8]) {
    let outcome = |pdu: &[u8]| {
        let mut config = Config::default();
        config.profile = Profile::Passthrough;
        let mut receiver = Receiver::new(config);
        let result = read(&mut receiver, 0, pdu);
        receiver.next_si_window(0, 1023, 9).unwrap();
        (result, warnings(&mut receiver))
    };
    let (result, whole) = outcome(pdu);
    let mut cut = outcome(&pdu[..pdu.len() * 2 / 3]).1;
    if cut.last().is_some_and(|w| w.kind != Kind::Cmas && w.faults.contains(Faults::BAD_AREA)) {
        let last = cut.pop().unwrap();
        let mut expected = whole[cut.len()].clone();
        if expected != last {
            (expected.area, expected.shapes, expected.max_wait_s) = Default::default();
            expected.faults |= Faults::BAD_AREA;
        }
        assert_eq!(last, expected);
    }
    assert!(whole.starts_with(&cut));
    if result.is_ok() {
        // The zeros of a dormant SI message have no end, so anything else would continue them.
        let padding = if pdu.iter().all(|&octet| octet == 0) { 0 } else { 0xFF };
        assert_eq!(outcome(&[pdu, &[padding; 9]].concat()), (result, whole));
    }
}

/// Whatever a message holds, it is delivered.
pub fn delivered(dcs: u8, data: &[u8], area: &[u8]) -> Warning {
    let mut segment = Segment::new(4370, 0, 0, true, data);
    (segment.dcs, segment.area) = (Some(dcs), area);
    let mut receiver = Receiver::default();
    receiver.on_sib12(0, &segment).unwrap();
    warnings(&mut receiver).pop().unwrap()
}

#[derive(Default)]
struct Receivers {
    all: Vec<Receiver>,
    pdus: u64,
}

impl Sink for Receivers {
    fn hear(&mut self, heard: Heard<'_>) -> Result<Result<(), Error>, Stop> {
        if heard.index == self.all.len() {
            self.all.push(Receiver::default());
        }
        self.pdus += u64::from(matches!(heard.input, Input::Pdu(..)));
        let result = heard.input.give_to(&mut self.all[heard.index], heard.t);
        assert_ne!(result, Err(Error::Busy));
        warnings(&mut self.all[heard.index]);
        Ok(result)
    }

    fn pass_time(&mut self, t: u64) -> Result<(), Stop> {
        assert!(t < i64::MAX as u64);
        Ok(())
    }

    fn note(&mut self, _: &str) -> Result<(), Stop> {
        Ok(())
    }
}

/// Runs a reader of the command. It may refuse its input, but must count what it passes on.
pub fn check_reader(read: impl FnOnce(&mut Feed<'_>) -> Result<(), Stop>) {
    let mut receivers = Receivers::default();
    let mut feed = Feed::new(&mut receivers, false);
    let _may_be_refused = read(&mut feed);
    let tally = feed.tally;
    assert_eq!(tally.pdus, receivers.pdus);
    assert!(!tally.is_mostly_unread() || tally.why_no_pdus().is_none());
}
