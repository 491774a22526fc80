//! A cell for tests. It makes the PDUs that carry warnings, and nothing else: no radio, no I/O and
//! no clock. A warning that is put on the air alarms real phones.
//!
//! ```
//! use pwsrx::sender::{Config, Loss, Message, Sender};
//! use pwsrx::{Event, Receiver};
//!
//! let mut sender = Sender::new(Config::default())?;
//! sender.start(0, &Message::text(4380, 0x4010, "Drill only", Some("en"), None)?)?;
//!
//! let mut shown = Vec::new();
//! sender.run(&mut Receiver::default(), 0..60_000, Loss::NONE, |_, _, event| {
//!     if let Event::Warning(warning) = event {
//!         shown.extend(warning.text);
//!     }
//! })?;
//! assert_eq!(shown, ["Drill only"]);
//! # Ok::<(), pwsrx::Error>(())
//! ```

mod carousel;
mod config;
mod cut;
mod loss;
mod message;
mod rhythm;
mod timing;
mod transmission;

pub use config::Config;
pub use loss::Loss;
pub use message::Message;
pub use transmission::{Channel, Part, Transmission};

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::rrc::common::Paging;
use crate::rrc::write::common::{Broadcast, SiMessage};
use crate::rrc::write::uper::Writer;
use crate::rrc::write::{lte, nr};
use crate::value::cell::Rat;
use crate::value::error::{Error, require};
use crate::value::message::Kind;
use crate::value::sib::{Sib, SibSet};
use carousel::Carousel;
use cut::Item;
use rhythm::Rhythm;
use timing::Recurring;

/// Over two million years, and few enough slots that no sum overflows.
const END_OF_TIME_MS: u64 = 1 << 56;

static NEXT_ID: AtomicU64 = AtomicU64::new(1);

/// One LTE or NR cell.
///
/// Time 0 is the start of SFN 0. Changes are made at a time in milliseconds, and in order. What is
/// on the air is asked by slot, which in LTE is a subframe: millisecond `t` starts with slot
/// `t * slots_per_ms()`. Asking changes nothing, and takes the same time for any slot. The sender
/// keeps no past: it knows of nothing on the air before its latest change.
#[derive(Clone, Debug)]
pub struct Sender {
    id: u64,
    config: Config,
    sib1: Writer,
    /// Of SIB10, SIB11 and SIB12.
    carousels: [Carousel; 3],
    /// The first slot of the latest change.
    since: u64,
    /// Which of ETWS and CMAS are paged in that slot.
    paging: Paging,
}

impl Sender {
    /// A cell that sends only SIB1.
    pub fn new(config: Config) -> Result<Self, Error> {
        config.validate()?;
        let slots_per_ms = (config.scs_khz / 15).into();
        let [sib10, sib11, sib12] = Sib::WARNINGS.map(|sib| {
            let place = config.places()[sib.warning_index()];
            let slots = Recurring::si_message(place, config.si_window, slots_per_ms);
            slots.map(|slots| Carousel::new(slots, Rhythm::new(&config, sib, place)))
        });
        let carousels = [sib10?, sib11?, sib12?];
        let mut sender = Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            config,
            sib1: Writer::new(),
            carousels,
            since: 0,
            paging: Paging::default(),
        };
        // SIB1 must fit when it is at its longest.
        sender.check_fits(sender.write_sib1(SibSet::ETWS | SibSet::CMAS).bit_len())?;
        sender.sib1 = sender.write_sib1(sender.config.always_listed);
        Ok(sender)
    }

    /// The settings.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// 1 in LTE, and 2 to the power of the numerology in NR.
    pub fn slots_per_ms(&self) -> u64 {
        (self.config.scs_khz / 15).into()
    }

    /// Adds a warning, which takes turns with any others of its kind. If one has the same
    /// identifier and serial number, this takes its place.
    pub fn start(&mut self, now_ms: u64, message: &Message) -> Result<(), Error> {
        self.change(now_ms, None, Some(message))
    }

    /// Ends `old` and starts `new` in its turn.
    pub fn replace(&mut self, now_ms: u64, old: &Message, new: &Message) -> Result<(), Error> {
        self.change(now_ms, Some(old), Some(new))
    }

    /// Ends the warning of this kind, identifier and serial number. Nothing is paged.
    pub fn end(&mut self, now_ms: u64, message: &Message) -> Result<(), Error> {
        self.change(now_ms, Some(message), None)
    }

    /// Sends one paging message, in the first slot of `now_ms`. NR's Short Message has one bit for
    /// both systems.
    pub fn page(&mut self, now_ms: u64, etws: bool, cmas: bool) -> Result<(), Error> {
        let slot = self.slot_at(now_ms)?;
        if slot > self.since {
            self.since = slot;
            self.paging = Paging::default();
        }
        self.paging.etws |= etws;
        self.paging.cmas |= cmas;
        Ok(())
    }

    /// All that is sent in `slot`: a paging message first, then SIB1 or SI messages.
    pub fn on_air(&self, slot: u64) -> impl Iterator<Item = Transmission> {
        let paging = self.next_page(slot).filter(|paging| paging.slot == slot);
        let sib1 = self.is_due(self.sib1_slots(), slot).then(|| self.sib1_in(slot));
        let entries = self.config.places().map(|place| place.entry);
        let si_messages = (0..entries.len())
            // SIBs that share an entry go in one SI message.
            .filter(move |&index| !entries[..index].contains(&entries[index]))
            .filter(move |&index| self.is_due(self.carousels[index].slots, slot))
            .filter_map(move |index| self.si_message(entries[index], slot));
        paging.into_iter().chain(sib1).chain(si_messages)
    }

    /// The first PDU at or after `slot` that has any of `sibs`, if nothing changes before then.
    ///
    /// SIB1 is sent in the first slot of subframe 5 of every even frame. An SI message is sent
    /// once in each of its windows that is not silent, in the first slot that is not SIB1's.
    pub fn next_bcch(&self, slot: u64, sibs: SibSet) -> Option<Transmission> {
        if !self.is_in_time(slot) {
            return None;
        }
        let from = slot.max(self.since);
        let next_si_message = self
            .warning_sibs()
            .filter(|(sib, _, carousel)| sibs.contains(*sib) && !carousel.is_empty())
            .map(|(_, entry, carousel)| (carousel.next_slot(from), entry))
            .min();
        let next_sib1 = sibs.contains(Sib::Sib1).then(|| self.sib1_slots().next(from));
        match next_si_message {
            Some((slot, entry)) if next_sib1.is_none_or(|sib1| slot < sib1) => {
                self.si_message(entry, slot)
            }
            _ => next_sib1.map(|slot| self.sib1_in(slot)),
        }
    }

    /// The paging message or Short Message at or after `slot`, if one is due.
    pub fn next_page(&self, slot: u64) -> Option<Transmission> {
        let Paging { etws, cmas } = self.paging;
        if slot > self.since || !(etws || cmas) {
            return None;
        }
        Some(match self.config.rat {
            Rat::Lte => self.transmission(self.since, Channel::Pcch, lte::paging(etws, cmas)),
            Rat::Nr => self.transmission(self.since, Channel::ShortMessage, nr::short_message()),
        })
    }

    /// The first SIB1 since the latest change, then each SI message in as many of its windows as
    /// it takes to send every segment with its repeats, in the order of time.
    pub fn rotation(&self) -> Vec<Transmission> {
        let start = self.sib1_slots().next(self.since);
        let mut all = vec![self.sib1_in(start)];
        // SIBs that share an SI message share its windows.
        let mut windows = BTreeSet::new();
        for (_, entry, carousel) in self.warning_sibs() {
            let mut slot = start;
            for _ in 0..carousel.rotation_len() {
                slot = carousel.next_slot(slot + 1);
                if windows.insert((entry, slot)) {
                    all.extend(self.si_message(entry, slot));
                }
            }
        }
        all.sort_by_key(|transmission| transmission.slot);
        all
    }

    /// Differs for each `new` sender. A clone is the same cell, and keeps it.
    pub(crate) fn id(&self) -> u64 {
        self.id
    }

    /// The first slot of `now_ms`, which must not be before the latest change.
    pub(crate) fn slot_at(&self, now_ms: u64) -> Result<u64, Error> {
        require(now_ms < END_OF_TIME_MS, "now_ms")?;
        let slot = now_ms * self.slots_per_ms();
        require(slot >= self.since, "a time before the sender's latest change")?;
        Ok(slot)
    }

    /// An error leaves everything as it was.
    fn change(
        &mut self,
        now_ms: u64,
        old: Option<&Message>,
        new: Option<&Message>,
    ) -> Result<(), Error> {
        let slot = self.slot_at(now_ms)?;
        let mut carousels = self.carousels.clone();
        let mut vacated = None;
        if let Some(old) = old {
            let carousel = &mut carousels[index(old.kind)];
            let place = carousel.find(old.identity()).ok_or(Error::NotOnAir)?;
            // A message that is on the air already has a turn of its own.
            let inherits = |new: &Message| {
                new.kind == old.kind && carousel.find(new.identity()).is_none_or(|own| own == place)
            };
            if new.is_some_and(inherits) {
                vacated = Some(place);
            } else {
                carousel.replace(slot, place, &[]);
            }
        }
        if let Some(new) = new {
            let carousel = &mut carousels[index(new.kind)];
            let place = vacated.or(carousel.find(new.identity()));
            let place = place.unwrap_or(carousel.end());
            carousel.replace(slot, place, &cut::cut(new, &self.config)?);
            self.check_si_message_fits(&carousels, new.kind)?;
        }
        self.carousels = carousels;
        let sending = self.warning_sibs().filter(|(_, _, carousel)| !carousel.is_empty());
        let sending: SibSet = sending.map(|(sib, ..)| sib).collect();
        self.sib1 = self.write_sib1(sending | self.config.always_listed);
        let paged_kind = new.filter(|_| self.config.page_on_start).map(|new| new.kind);
        let etws = matches!(paged_kind, Some(Kind::EtwsPrimary | Kind::EtwsSecondary));
        self.page(now_ms, etws, paged_kind == Some(Kind::Cmas))
    }

    /// Sooner or later, the longest segments of SIBs that share an SI message may meet.
    fn check_si_message_fits(&self, carousels: &[Carousel; 3], kind: Kind) -> Result<(), Error> {
        let places = self.config.places();
        let sharing = carousels.iter().zip(places).filter(|(_, at)| *at == places[index(kind)]);
        let sibs: usize = sharing.map(|(carousel, _)| carousel.longest_bits()).sum();
        self.check_fits(self.si_header(1).bit_len() + sibs)
    }

    fn check_fits(&self, bits: usize) -> Result<(), Error> {
        let most = if self.config.rat == Rat::Lte { lte::MAX_SI_OCTETS } else { nr::MAX_SI_OCTETS };
        if bits <= most * 8 { Ok(()) } else { Err(Error::SiTooLong) }
    }

    fn write_sib1(&self, listed: SibSet) -> Writer {
        let mut si_messages = Vec::new();
        for (index, place) in self.config.places().iter().enumerate() {
            let (sib, entry) = (Sib::WARNINGS[index], usize::from(place.entry));
            if listed.contains(sib) {
                si_messages.resize(si_messages.len().max(entry), SiMessage::OTHER);
                si_messages[entry - 1].periodicity = place.periodicity;
                si_messages[entry - 1].sibs.push(sib);
            }
        }
        let broadcast = Broadcast {
            cells: &self.config.cells,
            tracking_areas: &self.config.tracking_areas,
            window: self.config.si_window,
            si_messages: &si_messages,
        };
        if self.config.rat == Rat::Lte { lte::sib1(&broadcast) } else { nr::sib1(&broadcast) }
    }

    /// Each with its entry in `schedulingInfoList`.
    fn warning_sibs(&self) -> impl Iterator<Item = (Sib, u16, &Carousel)> {
        let places = self.config.places();
        (0..3).map(move |index| (Sib::WARNINGS[index], places[index].entry, &self.carousels[index]))
    }

    fn sib1_slots(&self) -> Recurring {
        Recurring::sib1(self.slots_per_ms())
    }

    fn is_in_time(&self, slot: u64) -> bool {
        slot < END_OF_TIME_MS * self.slots_per_ms()
    }

    fn is_due(&self, slots: Recurring, slot: u64) -> bool {
        slot >= self.since && self.is_in_time(slot) && slots.next(slot) == slot
    }

    fn sib1_in(&self, slot: u64) -> Transmission {
        let sib1 = self.transmission(slot, Channel::Bcch, self.sib1.clone());
        Transmission { sibs: Sib::Sib1.into(), ..sib1 }
    }

    /// `None` if no SIB of that entry has anything to send.
    fn si_message(&self, entry: u16, slot: u64) -> Option<Transmission> {
        let places = self.config.places();
        let items: [Option<&Item>; 3] = std::array::from_fn(|index| {
            if places[index].entry == entry { self.carousels[index].item_in(slot) } else { None }
        });
        let count = items.iter().flatten().count();
        if count == 0 {
            return None;
        }
        let mut message = self.transmission(slot, Channel::Bcch, self.si_header(count));
        for item in items.iter().flatten() {
            message.pdu.append(&item.bits);
        }
        message.parts = items.map(|item| item.map(|item| item.part));
        message.sibs = message.parts().map(|part| part.kind.sib()).collect();
        Some(message)
    }

    fn si_header(&self, count: usize) -> Writer {
        match self.config.rat {
            Rat::Lte => lte::system_information(count),
            Rat::Nr => nr::system_information(count),
        }
    }

    fn transmission(&self, slot: u64, channel: Channel, pdu: Writer) -> Transmission {
        let at_ms = slot / self.slots_per_ms();
        Transmission { slot, at_ms, channel, sibs: SibSet::NONE, parts: [None; 3], pdu }
    }
}

fn index(kind: Kind) -> usize {
    kind.sib().warning_index()
}
