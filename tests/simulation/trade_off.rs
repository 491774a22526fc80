//! Measures delay against radio time for four settings, and holds each to what it guarantees.
//!
//! `cargo test --test simulation delay_against_radio_time -- --ignored --nocapture`

use std::ops::Range;

use fastrand::Rng;
use pwsrx::sender::{self, Loss, Message, Sender};
use pwsrx::{Config, Event, Rat, Receiver, Sib, SibSet};

use crate::network::{choose_rhythm, pick};
use crate::oracle::MINUTE;
use crate::rest::{Air, SETTLING, radio_time};
use crate::support::{HOUR, PLMN_WIDE, SECOND};

const CELLS: u64 = 400;
/// A warning that is this much later than in the yardstick counts as never shown.
const PATIENCE: u64 = 3 * HOUR;

/// How the UE comes to a warning.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Cue {
    /// It enters a cell that is sending it.
    Entry,
    /// The warning starts, with paging, while the UE rests.
    Paging,
    /// The same with no paging.
    None,
}

/// A cell, what it has been sending, and the warning that it adds.
struct Case {
    cell: sender::Config,
    known: Vec<Message>,
    new: Message,
    starts_at: u64,
    /// When the UE enters, if that is its cue.
    enters_at: u64,
}

impl Case {
    /// Up to two CMAS messages and then a further one, each of 1 to 4 segments, in a random rhythm.
    fn cmas(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut cell = sender::Config::default();
        choose_rhythm(&mut rng, &mut cell);
        let mut messages: Vec<Message> = (0..rng.u16(1..=3))
            .map(|code| {
                let text = "x".repeat(pick(&mut rng, &[150, 300, 500, 700]));
                Message::text(4370, PLMN_WIDE + (code << 4), &text, None, None).unwrap()
            })
            .collect();
        let new = messages.pop().unwrap();
        Self::new(&mut rng, cell, messages, new)
    }

    /// An ETWS primary notification in every window. Half of the cells list SIB10 beforehand.
    fn primary(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut cell = sender::Config::default();
        if rng.bool() {
            cell.always_listed = Sib::Sib10.into();
        }
        Self::new(&mut rng, cell, Vec::new(), Message::primary(4352, PLMN_WIDE, 0x0180))
    }

    fn new(rng: &mut Rng, mut cell: sender::Config, known: Vec<Message>, new: Message) -> Self {
        cell.rat = pick(rng, &[Rat::Lte, Rat::Nr]);
        cell.page_on_start = false;
        let starts_at = SETTLING + rng.u64(..10 * MINUTE);
        Self { cell, known, new, starts_at, enters_at: starts_at + rng.u64(..10 * MINUTE) }
    }

    /// How long after its cue the UE and the yardstick show the warning.
    fn delays(&self, config: Config, cue: Cue) -> (Option<u64>, u64) {
        let mut sender = Sender::new(self.cell.clone()).unwrap();
        self.known.iter().for_each(|message| sender.start(0, message).unwrap());
        let mut ue = Receiver::new(config);
        let cued_at = if cue == Cue::Entry { self.enters_at } else { self.starts_at };
        if cue == Cue::Entry {
            ue.on_cell_change(cued_at, self.cell.cells[0]).unwrap();
        } else {
            ue.on_cell_change(0, self.cell.cells[0]).unwrap();
            sender.run(&mut ue, 0..cued_at, Loss::NONE, |_, _, _| ()).unwrap();
        }
        sender.start(self.starts_at, &self.new).unwrap();
        if cue == Cue::Paging {
            sender.page(cued_at, false, true).unwrap();
        }
        let yardstick = self.shown_by_yardstick(&sender, config, cued_at);
        let shown_at = self.shown_by_ue(&sender, &mut ue, cued_at..yardstick + PATIENCE);
        (shown_at.map(|at| at - cued_at), yardstick - cued_at)
    }

    fn shown_by_ue(&self, sender: &Sender, ue: &mut Receiver, span: Range<u64>) -> Option<u64> {
        span.step_by(10 * SECOND as usize).find_map(|start| {
            let mut shown_at = None;
            let on_event = |_: &mut Receiver, now, event| {
                shown_at = shown_at.or(self.is_new(&event).then_some(now));
            };
            sender.run(ue, start..start + 10 * SECOND, Loss::NONE, on_event).unwrap();
            shown_at
        })
    }

    /// It reads the next SIB1, and then hears every window.
    fn shown_by_yardstick(&self, sender: &Sender, config: Config, from: u64) -> u64 {
        let warning_sibs: SibSet = [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect();
        let mut yardstick = Receiver::new(config);
        let mut sent = sender.next_bcch(from, Sib::Sib1.into()).unwrap();
        loop {
            match self.cell.rat {
                Rat::Lte => yardstick.on_lte_bcch(sent.at_ms, sent.pdu()).unwrap(),
                _ => yardstick.on_nr_bcch(sent.at_ms, sent.pdu()).unwrap(),
            }
            if std::iter::from_fn(|| yardstick.poll_event()).any(|event| self.is_new(&event)) {
                return sent.at_ms;
            }
            sent = sender.next_bcch(sent.slot + 1, warning_sibs).unwrap();
        }
    }

    fn is_new(&self, event: &Event) -> bool {
        matches!(event, Event::Warning(warning) if warning.serial.0 == self.new.serial)
    }
}

fn report_lateness(config: Config, cue: Cue) {
    let mut later_by = Vec::new();
    for seed in 0..CELLS {
        let (ue, yardstick) = Case::cmas(seed).delays(config, cue);
        if cue != Cue::None && yardstick < config.rest_after_ms.into() {
            assert!(ue.is_some_and(|ue| ue <= yardstick), "no parity in cell {seed} at {cue:?}");
        }
        later_by.extend(ue.map(|ue| ue.saturating_sub(yardstick)));
    }
    let over = |ms| later_by.iter().filter(|&&later| later > ms).count();
    let never = CELLS as usize - later_by.len();
    println!(
        "  cue {cue:?}: of {CELLS} cells, later in {} (by over a minute in {}), never in {never}",
        over(0),
        over(MINUTE)
    );
}

fn report_primary(config: Config) {
    let delays = (0..CELLS).map(|seed| Case::primary(seed).delays(config, Cue::None).0);
    let shown: Vec<u64> = delays.flatten().collect();
    let (worst, never) = (shown.iter().max().unwrap_or(&0), CELLS as usize - shown.len());
    println!("  ETWS primary with no paging: at worst {worst} ms, never in {never}");
    if (1..=Config::recommended().recheck_ms).contains(&config.recheck_ms) {
        assert!(*worst < 4 * SECOND && never == 0);
    }
}

#[test]
#[ignore = "a measurement for docs/performance.md"]
fn delay_against_radio_time() {
    let recommended = Config::recommended();
    let settings = [
        (0, 0),
        (10_240, 0),
        (recommended.recheck_ms, recommended.rest_after_ms),
        (1280, u32::MAX),
    ];
    for (recheck_ms, rest_after_ms) in settings {
        let mut config = Config::default();
        config.recheck_ms = recheck_ms;
        config.rest_after_ms = rest_after_ms;
        println!("recheck_ms {recheck_ms}, rest_after_ms {rest_after_ms}");
        for cue in [Cue::Entry, Cue::Paging, Cue::None] {
            report_lateness(config, cue);
        }
        report_primary(config);
        for air in [Air::NothingListed, Air::ThreeListedAndSilent, Air::KnownWarning] {
            let [lte, nr] = [Rat::Lte, Rat::Nr].map(|rat| radio_time(config, rat, air));
            println!("  {air:?}: {lte:.3}% of LTE subframes, {nr:.3}% of NR slots");
        }
    }
}
