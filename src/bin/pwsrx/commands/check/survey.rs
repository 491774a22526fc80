//! Gathers what each SIM or carrier heard of each message. It judges nothing.

use std::collections::HashMap;

use pwsrx::unstable::Item;
use pwsrx::{Cell, Config, Error, Event, Kind, Profile, Rat, Receiver, Serial, Sib, SibSet};

use super::message::{Key, Message, Whole};
use crate::error::Stop;
use crate::output::console::Console;
use crate::output::human;
use crate::readers::feed::{Heard, Sink};
use crate::readers::input::{Channel, Input, Origin, listed};
use crate::receivers::ue::Ue;

/// Keeps memory flat on any input.
const MAX_MESSAGES: usize = 500;

/// What was heard in one cell.
#[derive(Default)]
struct Stay {
    cell: Cell,
    listed: Option<SibSet>,
    /// The SIBs that a phone has at some time had no cause to listen for, and those paged since.
    once_idle: SibSet,
    paged: SibSet,
    /// The messages of this stay that may still be on the air, and those since its latest SIB1.
    messages: Vec<usize>,
    since_sib1: Vec<usize>,
}

/// One SIM or carrier.
struct Station {
    origin: Origin,
    /// It passes up every whole message, and so tells what was sent.
    passthrough: Ue,
    /// It is the receiver of `pwsrx replay`, and so tells what a phone gets.
    standard: Ue,
    rat: Option<Rat>,
    stay: Stay,
    /// Counts the cell changes.
    stays: u64,
    messages: HashMap<Key, usize>,
    /// What any SIB1 listed, and what was received.
    listed: SibSet,
    received: SibSet,
}

pub struct Survey {
    pub console: Console,
    pub is_overfull: bool,
    stations: Vec<Station>,
    messages: Vec<Message>,
    /// No receiver has a timer that is due before this.
    next_due: u64,
}

impl Survey {
    pub fn new(console: Console) -> Self {
        Self {
            console,
            is_overfull: false,
            stations: Vec::new(),
            messages: Vec::new(),
            next_due: u64::MAX,
        }
    }

    /// At the end of the input: lets out the warnings that still wait to be confirmed.
    pub fn finish(&mut self) {
        for station in &mut self.stations {
            for (_, event) in station.passthrough.run_on() {
                self.is_overfull |= station.on_event(event, false, &mut self.messages).is_none();
            }
            for (_, event) in station.standard.run_on() {
                self.is_overfull |= station.on_event(event, true, &mut self.messages).is_none();
            }
        }
    }

    /// Each with its origin, if there is another to tell that from.
    pub fn messages(&self) -> impl Iterator<Item = (Option<Origin>, &Message)> {
        self.messages.iter().map(|message| (self.named(message.origin), message))
    }

    /// A line for each SIB that a SIB1 listed and that never came.
    pub fn listed_but_unseen(&self) -> Vec<String> {
        let line = |station: &Station, sib| {
            let by = human::heard_by(self.named(station.origin));
            format!("{by}{} scheduled, but never received", human::sib(sib, station.rat))
        };
        let lines = self
            .stations
            .iter()
            .flat_map(|s| (s.listed - s.received).iter().map(|sib| line(s, sib)));
        lines.collect()
    }

    fn named(&self, origin: Origin) -> Option<Origin> {
        (self.stations.len() > 1 || origin.implies_others()).then_some(origin)
    }

    fn take_events(&mut self, index: usize) {
        let station = &mut self.stations[index];
        while let Some(event) = station.passthrough.next_event() {
            self.is_overfull |= station.on_event(event, false, &mut self.messages).is_none();
        }
        while let Some(event) = station.standard.next_event() {
            self.is_overfull |= station.on_event(event, true, &mut self.messages).is_none();
        }
        for ue in [&station.passthrough, &station.standard] {
            self.next_due = self.next_due.min(ue.receiver.next_deadline().unwrap_or(u64::MAX));
        }
    }
}

impl Sink for Survey {
    fn hear(
        &mut self,
        Heard { t, origin, index, input }: Heard<'_>,
    ) -> Result<Result<(), Error>, Stop> {
        if index == self.stations.len() {
            self.stations.push(Station::new(origin));
        }
        let (station, messages) = (&mut self.stations[index], &mut self.messages);
        let _the_other_gives_the_same = station.passthrough.hear(t, input);
        let result = station.standard.hear(t, input);
        station.on_input(input, messages);
        let _the_receiver_reports_it = input.items(&mut |item| match item {
            Item::Sib1(sib1, _) => station.on_sib1(listed(sib1), messages),
            Item::Sib10(sib10) => {
                let key = (Kind::EtwsPrimary, sib10.message_id, Serial(sib10.serial));
                self.is_overfull |= station.on_message(key, messages).is_none();
            }
            Item::Segment(kind, segment) => {
                let key = (kind, segment.message_id, Serial(segment.serial));
                match station.on_message(key, messages) {
                    Some(message) => message.on_segment(segment),
                    None => self.is_overfull = true,
                }
            }
        });
        self.take_events(index);
        Ok(result)
    }

    fn pass_time(&mut self, t: u64) -> Result<(), Stop> {
        if t < self.next_due {
            return Ok(());
        }
        self.next_due = u64::MAX;
        for index in 0..self.stations.len() {
            self.stations[index].passthrough.pass_time(t);
            self.stations[index].standard.pass_time(t);
            self.take_events(index);
        }
        Ok(())
    }

    fn note(&mut self, message: &str) -> Result<(), Stop> {
        self.console.note(message)
    }
}

impl Station {
    fn new(origin: Origin) -> Self {
        let mut config = Config::default();
        config.profile = Profile::Passthrough;
        Self {
            origin,
            passthrough: Ue::new(config),
            standard: Ue::new(Config::default()),
            rat: None,
            stay: Stay::default(),
            stays: 0,
            messages: HashMap::new(),
            listed: SibSet::default(),
            received: SibSet::default(),
        }
    }

    /// After the receivers have had it.
    fn on_input(&mut self, input: Input<'_>, messages: &mut [Message]) {
        self.rat = input.rat().or(self.rat);
        let stays = self.standard.receiver.stats().cell_changes;
        if self.stays != stays {
            self.stays = stays;
            let cell = if let Input::Cell(cell) = input { cell } else { Cell::default() };
            self.stay = Stay { cell, ..Stay::default() };
        }
        let paged = self.stay.paged | paged_for(input);
        if self.stay.paged != paged {
            self.stay.paged = paged;
            for &index in &self.stay.messages {
                messages[index].is_paged |= paged.contains(messages[index].sib());
            }
        }
    }

    fn on_sib1(&mut self, listed: SibSet, messages: &mut [Message]) {
        let all: SibSet = [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect();
        self.listed = self.listed | listed;
        self.stay.once_idle = self.stay.once_idle | (all - listed);
        // A broadcast that ends takes its paging with it. One may come before SIB1 lists its SIB.
        let ended = self.stay.listed.replace(listed).unwrap_or_default() - listed;
        self.stay.paged = self.stay.paged - ended;
        self.stay.messages.retain(|&index| !ended.contains(messages[index].sib()));
        for index in self.stay.since_sib1.drain(..) {
            messages[index].on_sib1(listed);
        }
    }

    /// `None` if there is no room for it.
    fn on_message<'m>(
        &mut self,
        key: Key,
        messages: &'m mut Vec<Message>,
    ) -> Option<&'m mut Message> {
        let sib = key.0.sib();
        self.received = self.received | sib.into();
        let index = match self.messages.get(&key) {
            Some(&index) => index,
            None if is_full(messages) => return None,
            None => {
                let start_is_seen = self.stay.once_idle.contains(sib);
                messages.push(Message::new(
                    key,
                    self.origin,
                    self.rat,
                    self.stay.cell,
                    start_is_seen,
                ));
                *self.messages.entry(key).or_insert(messages.len() - 1)
            }
        };
        for list in [&mut self.stay.messages, &mut self.stay.since_sib1] {
            if !list.contains(&index) {
                list.push(index);
            }
        }
        let message = &mut messages[index];
        message.on_heard_in(self.stays);
        message.is_paged |= self.stay.paged.contains(sib);
        if let Some(listed) = self.stay.listed {
            message.on_sib1(listed);
        }
        Some(message)
    }

    /// `is_standard` says which receiver it is from. `None` if there is no room for its warning.
    fn on_event(
        &mut self,
        event: Event,
        is_standard: bool,
        messages: &mut [Message],
    ) -> Option<()> {
        match event {
            Event::Cell(cell) => {
                self.stay.cell = cell;
                for &index in &self.stay.messages {
                    messages[index].on_cell_named(cell);
                }
            }
            Event::Warning(warning) => {
                let index =
                    *self.messages.get(&(warning.kind, warning.message_id, warning.serial))?;
                if let Some(known) = messages[index].whole_like(&warning) {
                    known.is_delivered |= is_standard;
                    return Some(());
                }
                if !messages[index].wholes.is_empty() && is_full(messages) {
                    return None;
                }
                // A phone then stops reading this SIB until it is paged again (TS 36.331 5.2.2.18).
                if warning.kind == Kind::EtwsSecondary {
                    self.stay.once_idle = self.stay.once_idle | Sib::Sib11.into();
                    self.stay.paged = self.stay.paged - Sib::Sib11.into();
                }
                messages[index].wholes.push(Whole::new(warning, is_standard));
            }
            Event::Discard(d) if is_standard => {
                if let Some(&index) = self.messages.get(&(d.kind, d.message_id, d.serial)) {
                    messages[index].on_discard(d.reason);
                }
            }
            _ => {}
        }
        Some(())
    }
}

fn is_full(messages: &[Message]) -> bool {
    messages.iter().map(|message| message.wholes.len().max(1)).sum::<usize>() == MAX_MESSAGES
}

/// The SIBs that this input sends a UE to, if it is a paging message.
fn paged_for(input: Input<'_>) -> SibSet {
    if !matches!(
        input,
        Input::Paging { .. } | Input::Pdu(Channel::LtePcch | Channel::NrShortMessage, _)
    ) {
        return SibSet::default();
    }
    // A UE heeds only the flag of a system that it supports.
    let heeds = |capability| {
        let mut config = Config::default();
        config.capability = capability;
        let mut receiver = Receiver::new(config);
        let _a_bad_pdu_may_still_have_flags = input.give_to(&mut receiver, 0);
        std::iter::from_fn(|| receiver.poll_event())
            .any(|event| matches!(event, Event::Acquire { on: true, .. }))
    };
    let etws = heeds(pwsrx::Capability::EtwsOnly).then_some([Sib::Sib10, Sib::Sib11]);
    let cmas = heeds(pwsrx::Capability::CmasOnly).then_some(Sib::Sib12);
    etws.into_iter().flatten().chain(cmas).collect()
}
