//! The host: a receiver, its clock, and a record of what it was given.

use pwsrx::sender::{Channel, Transmission};
use pwsrx::{Cell, Config, Event, Point, Rat, Receiver, Sib, Sib1, SibSet, Warning};

use crate::broadcast::Identity;

/// The receiver under test, whose host hears only what it asks for.
pub const UE: usize = 0;
/// The same receiver, whose host hears every SIB1, and every window of each SIB that is listed.
pub const YARDSTICK: usize = 1;
pub const BOTH: [usize; 2] = [UE, YARDSTICK];
pub const NAMES: [&str; 2] = ["ue", "yardstick"];

/// What the wall clock shows when the world begins.
pub const WALL: u64 = 1_800_000_000_000;

#[derive(Clone)]
pub enum Input {
    Tick,
    Cell(Cell),
    Sib1(Sib1),
    Pdu(Rat, Channel, Vec<u8>),
    Position(Point),
    Restore { wall_ms: u64, saved: Vec<u8> },
}

pub struct Record {
    pub timestamp: u64,
    pub input: Input,
    pub warnings: Vec<Warning>,
}

pub struct Ue {
    pub config: Config,
    pub rx: Receiver,
    /// Its timestamps less the world's time.
    pub offset: i64,
    /// How far apart its ticks are. With 0 it ticks at each deadline.
    tick_ms: u64,
    pub wanted: SibSet,
    /// When it will answer a request for its position.
    pub position_at: Option<u64>,
    /// Every input since it was last switched on, if it keeps them.
    pub log: Vec<Record>,
    records: bool,
}

impl Ue {
    pub fn new(config: Config, offset: i64, tick_ms: u64, records: bool) -> Self {
        Self {
            config,
            rx: Receiver::new(config),
            offset,
            tick_ms,
            wanted: SibSet::default(),
            position_at: None,
            log: Vec::new(),
            records,
        }
    }

    /// Saves the history, whatever is still queued, and starts again with it. Returns the warnings
    /// that were lost from the queue.
    pub fn restart(&mut self, now: u64, uptime: u64) -> Vec<Identity> {
        let saved = self.rx.save(self.timestamp(now), WALL + now).unwrap();
        let mut lost = Vec::new();
        while let Some(event) = self.rx.poll_event() {
            if let Event::Warning(warning) = event {
                lost.push((warning.kind, warning.message_id, warning.serial.0));
            }
        }
        *self = Self::new(self.config, uptime as i64 - now as i64, self.tick_ms, self.records);
        self.give(uptime, &Input::Restore { wall_ms: WALL + now, saved });
        lost
    }

    pub fn timestamp(&self, now: u64) -> u64 {
        now.checked_add_signed(self.offset).unwrap()
    }

    /// The first tick that will run a timer, in the world's time.
    pub fn next_tick(&self) -> Option<u64> {
        let deadline = self.rx.next_deadline()?.saturating_add_signed(-self.offset);
        deadline.checked_next_multiple_of(self.tick_ms.max(1))
    }

    pub fn give(&mut self, timestamp: u64, input: &Input) {
        let rx = &mut self.rx;
        let result = match input {
            Input::Tick => rx.tick(timestamp),
            Input::Cell(cell) => rx.on_cell_change(timestamp, *cell),
            Input::Sib1(sib1) => rx.on_sib1(timestamp, sib1),
            Input::Pdu(Rat::Lte, Channel::Bcch, pdu) => rx.on_lte_bcch(timestamp, pdu),
            Input::Pdu(_, Channel::Bcch, pdu) => rx.on_nr_bcch(timestamp, pdu),
            Input::Pdu(_, Channel::Pcch, pdu) => rx.on_lte_pcch(timestamp, pdu),
            Input::Pdu(_, _, pdu) => rx.on_nr_short_message(timestamp, pdu[0]),
            Input::Position(point) => rx.on_position(timestamp, *point, 20.0),
            Input::Restore { wall_ms, saved } => rx.restore(timestamp, *wall_ms, saved),
        };
        result.unwrap();
        if self.records {
            self.log.push(Record { timestamp, input: input.clone(), warnings: Vec::new() });
        }
    }

    pub fn poll(&mut self) -> Option<Event> {
        let event = self.rx.poll_event()?;
        match (&event, self.log.last_mut()) {
            (&Event::Acquire { sib, on: true }, _) => self.wanted = self.wanted | sib.into(),
            (&Event::Acquire { sib, on: false }, _) => self.wanted = self.wanted - sib.into(),
            (Event::Warning(warning), Some(record)) => record.warnings.push((**warning).clone()),
            _ => {}
        }
        Some(event)
    }

    /// Whether the receiver has asked for the slot in which `sent` is on the air.
    pub fn listens_for(&self, sent: &Transmission, rat: Rat, scs_khz: u16) -> bool {
        let (per_frame, now) = (10 * u64::from(scs_khz / 15), self.timestamp(sent.at_ms));
        let (sfn, slot) = ((sent.slot / per_frame % 1024) as u16, (sent.slot % per_frame) as u16);
        if sent.sibs.contains(Sib::Sib1) && !self.wanted.contains(Sib::Sib1) {
            return false;
        }
        if rat == Rat::Lte {
            let window = self.rx.next_si_window(now, sfn, slot as u8).unwrap();
            return window.is_some_and(|window| window.starts_in_ms <= 0);
        }
        // NR's SIB1 has no window.
        let window = self.rx.next_nr_si_window(now, sfn, slot, scs_khz).unwrap();
        sent.sibs.contains(Sib::Sib1) || window.is_some_and(|window| window.starts_in_slots <= 0)
    }
}
