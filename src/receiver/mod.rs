//! The Rust interface: checks each input, keeps the clock, and hands the input to the stages.

pub(crate) mod clock;
pub(crate) mod config;
mod delivery;
pub(crate) mod event;
mod policy;
pub(crate) mod queue;
mod random;
mod reception;
mod sameness;
mod saved;
mod stages;

pub use reception::window::{NrSiWindow, SiWindow};

use crate::cbs::geometry::Point;
use crate::rrc;
use crate::rrc::common::{MAX_PDU, Paging, Scratch, Sink};
use crate::value::cell::{Cell, Rat};
use crate::value::error::{Error, require};
use crate::value::message::Kind;
use crate::value::sib::{Segment, Sib, Sib1, Sib10};
use crate::value::time::Millis;
use clock::Clock;
use config::Config;
use delivery::geofence::Position;
use event::{Event, Stats};
use queue::Takes;
use reception::window::Slot;
use saved::Saved;
use stages::Stages;

/// The warning receiver of one UE.
///
/// Every input carries `now_ms`, the host's monotonic clock, below 2^63 - 1. It should go on counting
/// in suspend. Due timers run before the input does. A step back of up to 3 s, or to 0, counts as
/// standing still. After a longer one the receiver carries on from the new time and listens afresh,
/// so a wrong timestamp may repeat a warning but hides none.
///
/// After each input, call [`poll_event`](Self::poll_event) until it gives `None`, even if the input
/// failed: a bad PDU may hold a good warning.
#[derive(Debug)]
pub struct Receiver {
    clock: Clock,
    stages: Stages,
    deadline: Millis,
    scratch: Scratch,
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Config::default())
    }
}

impl Receiver {
    /// A receiver that knows no cell and no warning.
    pub fn new(config: Config) -> Self {
        Self::for_host(config, Takes { discard: config.report_discards, ..Takes::ALL })
    }

    pub(crate) fn for_host(config: Config, takes: Takes) -> Self {
        let (clock, scratch) = Default::default();
        let stages = Stages::new(&config, takes);
        Self { clock, deadline: stages.deadline(), stages, scratch }
    }

    /// The UE entered a cell in idle, or finished a handover or re-establishment. What `cell`
    /// leaves unknown, SIB1 fills in.
    pub fn on_cell_change(&mut self, now_ms: u64, cell: Cell) -> Result<(), Error> {
        cell.validate()?;
        self.input(now_ms, |stages, now| stages.cell_change(now, cell))
    }

    /// The flags of a paging message that the host decoded.
    pub fn on_paging(&mut self, now_ms: u64, etws: bool, cmas: bool) -> Result<(), Error> {
        self.input(now_ms, |stages, now| stages.paging(now, Paging { etws, cmas }))
    }

    /// A SIB1 that the host decoded. If it names another cell, that is a cell change.
    pub fn on_sib1(&mut self, now_ms: u64, sib1: &Sib1) -> Result<(), Error> {
        sib1.validate()?;
        let is_nr = sib1.cell.rat.or(self.radio()) == Some(Rat::Nr);
        require(sib1.si_window_ms <= 40 || is_nr, "si_window_ms")?;
        self.input(now_ms, |stages, now| stages.sib1(now, sib1, None))
    }

    /// A SIB10 or NR SIB6 that the host decoded.
    pub fn on_sib10(&mut self, now_ms: u64, sib10: &Sib10<'_>) -> Result<(), Error> {
        sib10.validate()?;
        self.input(now_ms, |stages, now| stages.sib10(now, sib10))
    }

    /// A SIB11 or NR SIB7 that the host decoded.
    pub fn on_sib11(&mut self, now_ms: u64, segment: &Segment<'_>) -> Result<(), Error> {
        segment.validate()?;
        self.input(now_ms, |stages, now| stages.segment(now, Kind::EtwsSecondary, segment))
    }

    /// A SIB12 or NR SIB8 that the host decoded.
    pub fn on_sib12(&mut self, now_ms: u64, segment: &Segment<'_>) -> Result<(), Error> {
        segment.validate()?;
        self.input(now_ms, |stages, now| stages.segment(now, Kind::Cmas, segment))
    }

    /// An LTE BCCH-DL-SCH-Message, with or without transport block padding.
    pub fn on_lte_bcch(&mut self, now_ms: u64, pdu: &[u8]) -> Result<(), Error> {
        self.system_information(now_ms, Rat::Lte, pdu, rrc::lte::bcch)
    }

    /// An LTE PCCH-Message, whoever it pages.
    pub fn on_lte_pcch(&mut self, now_ms: u64, pdu: &[u8]) -> Result<(), Error> {
        self.raw(now_ms, pdu, |stages, now, _| {
            let mut paging = Paging::default();
            let result = rrc::lte::pcch(pdu, &mut paging);
            stages.paging(now, paging);
            result
        })
    }

    /// An NR BCCH-DL-SCH-Message.
    pub fn on_nr_bcch(&mut self, now_ms: u64, pdu: &[u8]) -> Result<(), Error> {
        self.system_information(now_ms, Rat::Nr, pdu, rrc::nr::bcch)
    }

    /// The SystemInformation in an NR `dedicatedSystemInformationDelivery`.
    pub fn on_nr_dedicated_si(&mut self, now_ms: u64, pdu: &[u8]) -> Result<(), Error> {
        self.system_information(now_ms, Rat::Nr, pdu, rrc::nr::dedicated)
    }

    /// The eight bits of an NR Short Message, bit 1 the most significant (TS 38.331 6.5).
    pub fn on_nr_short_message(&mut self, now_ms: u64, short_message: u8) -> Result<(), Error> {
        self.input(now_ms, |stages, now| stages.paging(now, rrc::nr::short_message(short_message)))
    }

    /// The UE is within `accuracy_m` metres of `point`. Ignored unless geofencing is on.
    pub fn on_position(&mut self, now_ms: u64, point: Point, accuracy_m: f64) -> Result<(), Error> {
        point.validate()?;
        require(accuracy_m >= 0.0, "accuracy_m")?;
        self.input(now_ms, |stages, now| {
            let position = Position { point, accuracy_m, at: now };
            stages.delivery.on_position(position, &mut stages.queue);
        })
    }

    /// Runs due timers. Call it at any rate, or only at [`next_deadline`](Self::next_deadline).
    pub fn tick(&mut self, now_ms: u64) -> Result<(), Error> {
        let clock = self.clock.at(now_ms)?;
        if clock.now < self.deadline && !clock.was_wrong {
            self.clock = clock;
            return Ok(());
        }
        self.input(now_ms, |_, _| ())
    }

    /// When the next timer is due, if any runs. Any input may change it.
    pub fn next_deadline(&self) -> Option<u64> {
        self.clock.timestamp_of(self.deadline)
    }

    /// The first LTE SI window that holds something wanted, at `subframe` of radio frame `sfn`.
    ///
    /// It may be SIB1's subframe, or a window that is open already. `None` if nothing is wanted,
    /// if SIB1 gave no timing, or if the cell is an NR cell. Any input may change the answer.
    pub fn next_si_window(
        &self,
        now_ms: u64,
        sfn: u16,
        subframe: u8,
    ) -> Result<Option<SiWindow>, Error> {
        require(sfn < 1024, "sfn")?;
        require(subframe < 10, "subframe")?;
        let slot =
            Slot { time: self.clock.time_of(now_ms)?, sfn, number: subframe.into(), per_frame: 10 };
        let acquisition = &self.stages.acquisition;
        let window = acquisition.schedule.next_window(acquisition.wanted(), slot);
        Ok(window.filter(|_| self.radio() != Some(Rat::Nr)).map(SiWindow::in_subframes))
    }

    /// The first NR SI window that holds a wanted warning SIB, at `slot` of radio frame `sfn`.
    /// `scs_khz` is the subcarrier spacing of the initial downlink BWP: 15, 30, 60, ... 960.
    ///
    /// It may be open already. `None` if no warning SIB is wanted, if SIB1 gave no timing, or if the
    /// cell is an LTE cell. SIB1 itself has no window in NR: follow [`Event::Acquire`] for it. Any
    /// input may change the answer.
    pub fn next_nr_si_window(
        &self,
        now_ms: u64,
        sfn: u16,
        slot: u16,
        scs_khz: u16,
    ) -> Result<Option<NrSiWindow>, Error> {
        // TS 38.211 4.2 and 4.3.2
        require(matches!(scs_khz, 15 | 30 | 60 | 120 | 240 | 480 | 960), "scs_khz")?;
        let per_frame = 10 * (scs_khz / 15);
        require(sfn < 1024, "sfn")?;
        require(slot < per_frame, "slot")?;
        let slot = Slot { time: self.clock.time_of(now_ms)?, sfn, number: slot, per_frame };
        let acquisition = &self.stages.acquisition;
        let window =
            acquisition.schedule.next_window(acquisition.wanted() - Sib::Sib1.into(), slot);
        Ok(window.filter(|_| self.radio() != Some(Rat::Lte)))
    }

    /// The oldest event that has not been taken.
    pub fn poll_event(&mut self) -> Option<Event> {
        let mut event = self.poll_undecoded()?;
        if let Event::Warning(warning) = &mut event {
            warning.decode();
        }
        Some(event)
    }

    /// The history, for [`restore`](Self::restore) after a restart: at most 32 KiB. `wall_ms` is
    /// the time since 1970. A warning that is still queued is left out, so it cannot be lost.
    pub fn save(&self, now_ms: u64, wall_ms: u64) -> Result<Vec<u8>, Error> {
        let now = self.clock.at(now_ms)?.now;
        Ok(self.stages.history(now).encode(now, wall_ms))
    }

    /// Adds saved history to what it remembers. The wall-clock time since the save counts towards
    /// the age of each entry. An error changes nothing.
    pub fn restore(&mut self, now_ms: u64, wall_ms: u64, saved: &[u8]) -> Result<(), Error> {
        let saved = Saved::decode(saved, self.clock.at(now_ms)?.now, wall_ms)?;
        self.input(now_ms, |stages, now| {
            stages.reception.restore(&saved.pairs);
            stages.delivery.restore(now, &saved.delivered);
        })
    }

    /// The counters.
    pub fn stats(&self) -> Stats {
        self.stages.queue.stats
    }

    /// As `poll_event`, but leaves `Warning::decode` to the caller, who may hold a lock now.
    pub(crate) fn poll_undecoded(&mut self) -> Option<Event> {
        self.stages.queue.pop()
    }

    #[cfg(feature = "capi")]
    pub(crate) fn has_events(&self) -> bool {
        !self.stages.queue.is_empty()
    }

    /// After a panic, forgets all that could hide or splice a warning, and listens afresh.
    #[cfg(feature = "capi")]
    pub(crate) fn recover(&mut self, config: &Config) {
        let Stages { reception, delivery, .. } = Stages::new(config, Takes::ALL);
        (self.stages.reception, self.stages.delivery) = (reception, delivery);
        self.stages.acquisition.expect_anything(self.clock.now);
        self.finish();
    }

    /// Takes the time of a tick that the C handle answered without its lock.
    #[cfg(feature = "capi")]
    pub(crate) fn on_idle_tick(&mut self, now_ms: u64) {
        if now_ms > self.latest_ms() {
            self.clock = self.clock.at(now_ms).unwrap_or(self.clock);
        }
    }

    #[cfg(feature = "capi")]
    pub(crate) fn latest_ms(&self) -> u64 {
        self.clock.latest_ms()
    }

    /// The test sender that this receiver last ran against, unless the cell has changed since.
    pub(crate) fn last_sender(&self) -> Option<u64> {
        self.stages.last_sender
    }

    pub(crate) fn set_last_sender(&mut self, sender: u64) {
        self.stages.last_sender = Some(sender);
    }

    /// What `Event::Acquire` last said of SIB1.
    pub(crate) fn wants_sib1(&self) -> bool {
        self.stages.acquisition.wanted().contains(Sib::Sib1)
    }

    fn radio(&self) -> Option<Rat> {
        self.stages.serving.place.name.cell.rat
    }

    fn system_information(
        &mut self,
        now_ms: u64,
        radio: Rat,
        pdu: &[u8],
        read: impl FnOnce(&[u8], &mut Scratch, Sink<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.raw(now_ms, pdu, |stages, now, scratch| {
            read(pdu, scratch, &mut |item| stages.item(now, radio, item))
        })
    }

    fn raw(
        &mut self,
        now_ms: u64,
        pdu: &[u8],
        read: impl FnOnce(&mut Stages, Millis, &mut Scratch) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if pdu.len() > MAX_PDU {
            return Err(Error::PduTooLong);
        }
        self.begin(now_ms)?;
        let result = read(&mut self.stages, self.clock.now, &mut self.scratch);
        self.stages.queue.stats.pdus += 1;
        self.stages.queue.stats.bad_pdus += u64::from(result.is_err());
        self.finish();
        result
    }

    fn input(&mut self, now_ms: u64, act: impl FnOnce(&mut Stages, Millis)) -> Result<(), Error> {
        self.begin(now_ms)?;
        act(&mut self.stages, self.clock.now);
        self.finish();
        Ok(())
    }

    fn begin(&mut self, now_ms: u64) -> Result<(), Error> {
        let clock = self.clock.at(now_ms)?;
        if self.stages.queue.is_full() {
            self.stages.queue.stats.busy += 1;
            return Err(Error::Busy);
        }
        self.clock = clock;
        if clock.now >= self.deadline {
            self.stages.run_timers(clock.now);
        }
        if std::mem::take(&mut self.clock.was_wrong) {
            self.stages.wrong_time(clock.now);
        }
        Ok(())
    }

    fn finish(&mut self) {
        self.deadline = self.stages.deadline();
        // A host that subtracts its time from a deadline must not be given one that is past.
        if self.clock.now >= self.deadline {
            self.stages.deliver_overdue(self.clock.now);
            self.stages.run_timers(self.clock.now);
            self.deadline = self.stages.deadline();
        }
        self.stages.report();
    }
}
