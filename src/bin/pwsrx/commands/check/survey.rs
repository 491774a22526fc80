//! Gathers what each SIM or carrier heard of each message. It judges nothing.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use pwsrx::unstable::Item;
use pwsrx::{
    Cell, Config, DiscardReason, Error, Event, Kind, Profile, Rat, Receiver, Scope, Segment,
    Serial, Sib, SibSet, Warning,
};

use crate::error::Stop;
use crate::output::console::Console;
use crate::output::human;
use crate::readers::feed::{Heard, Sink};
use crate::readers::input::{Channel, Input, Origin, listed};

/// Keeps memory flat on any input.
const MAX_MESSAGES: usize = 500;
const HOUR_MS: u64 = 3_600_000;

type Key = (Kind, u16, Serial);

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
    /// Other content before it makes that a duplicate.
    pub is_dropped: bool,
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
    pub dropped_for: Option<DiscardReason>,
    /// The latest whole copy that was no duplicate: its time and cell.
    shown: Option<(u64, Cell)>,
    /// In which stay `pieces` were heard.
    stay: u64,
    pieces: Vec<Option<Piece>>,
}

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

struct Station {
    origin: Origin,
    /// It passes up every whole message.
    receiver: Receiver,
    rat: Option<Rat>,
    stay: Stay,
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
}

impl Survey {
    pub fn new(console: Console) -> Self {
        Self { console, is_overfull: false, stations: Vec::new(), messages: Vec::new() }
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
        let result = input.give_to(&mut station.receiver, t);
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
        while let Some(event) = station.receiver.poll_event() {
            self.is_overfull |= station.on_event(t, event, messages).is_none();
        }
        Ok(result)
    }

    fn pass_time(&mut self, _: u64) -> Result<(), Stop> {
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
            receiver: Receiver::new(config),
            rat: None,
            stay: Stay::default(),
            stays: 0,
            messages: HashMap::new(),
            listed: SibSet::default(),
            received: SibSet::default(),
        }
    }

    /// After the receiver has had it.
    fn on_input(&mut self, input: Input<'_>, messages: &mut [Message]) {
        self.rat = input.rat().or(self.rat);
        let stays = self.receiver.stats().cell_changes;
        if std::mem::replace(&mut self.stays, stays) != stays {
            let cell = if let Input::Cell(cell) = input { cell } else { Cell::default() };
            self.stay = Stay { cell, ..Stay::default() };
        }
        let paged = self.stay.paged | paged_for(input);
        if std::mem::replace(&mut self.stay.paged, paged) != paged {
            for &index in &self.stay.messages {
                messages[index].is_paged |= paged.contains(messages[index].sib());
            }
        }
    }

    fn on_sib1(&mut self, listed: SibSet, messages: &mut [Message]) {
        let all: SibSet = [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect();
        self.listed = self.listed | listed;
        self.stay.once_idle = self.stay.once_idle | (all - listed);
        // A broadcast that ends takes its page with it. One may come before SIB1 lists its SIB.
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
                messages.push(Message::new(key, self, self.stay.once_idle.contains(sib)));
                *self.messages.entry(key).or_insert(messages.len() - 1)
            }
        };
        for list in [&mut self.stay.messages, &mut self.stay.since_sib1] {
            if !list.contains(&index) {
                list.push(index);
            }
        }
        let message = &mut messages[index];
        // Another cell may cut it another way.
        if std::mem::replace(&mut message.stay, self.stays) != self.stays {
            message.pieces.clear();
        }
        message.is_paged |= self.stay.paged.contains(sib);
        if let Some(listed) = self.stay.listed {
            message.on_sib1(listed);
        }
        Some(message)
    }

    /// `None` if there is no room for it.
    fn on_event(&mut self, t: u64, event: Event, messages: &mut [Message]) -> Option<()> {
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
                let Some(whole) = messages[index].on_whole(t, warning) else { return Some(()) };
                if !messages[index].wholes.is_empty() && is_full(messages) {
                    return None;
                }
                // A phone then stops reading this SIB until the next page (TS 36.331 5.2.2.18).
                if whole.warning.kind == Kind::EtwsSecondary {
                    self.stay.once_idle = self.stay.once_idle | Sib::Sib11.into();
                    self.stay.paged = self.stay.paged - Sib::Sib11.into();
                }
                messages[index].wholes.push(whole);
            }
            Event::Discard(d) => {
                if let Some(&index) = self.messages.get(&(d.kind, d.message_id, d.serial)) {
                    messages[index].dropped_for = Some(d.reason);
                }
            }
            _ => {}
        }
        Some(())
    }
}

impl Message {
    fn new(key: Key, station: &Station, start_is_seen: bool) -> Self {
        Self {
            key,
            origin: station.origin,
            rat: station.rat,
            cell: station.stay.cell,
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
            shown: None,
            stay: station.stays,
            pieces: Vec::new(),
        }
    }

    pub fn sib(&self) -> Sib {
        self.key.0.sib()
    }

    fn on_sib1(&mut self, listed: SibSet) {
        self.has_sib1 = true;
        self.is_listed |= listed.contains(self.sib());
    }

    fn on_cell_named(&mut self, cell: Cell) {
        for known in
            [&mut self.cell].into_iter().chain(self.shown.as_mut().map(|shown| &mut shown.1))
        {
            if known.cell_id.is_none() {
                *known = cell;
            }
        }
    }

    fn on_segment(&mut self, segment: &Segment<'_>) {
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

    /// Returns it if its content is new.
    fn on_whole(&mut self, t: u64, warning: Box<Warning>) -> Option<Whole> {
        // What a reader sees. Padding may differ from cell to cell.
        let body = warning.text.as_ref().map_or(&warning.data[..], |text| text.as_bytes());
        let content = digest((body, &warning.area, warning.warning_type));
        let is_dropped =
            self.shown.is_some_and(|(at, cell)| is_duplicate(&warning, t.saturating_sub(at), cell));
        if !is_dropped {
            self.shown = Some((t, warning.cell));
        }
        let is_new = self.wholes.iter().all(|known| known.content != content);
        is_new.then_some(Whole { warning, is_dropped, content })
    }
}

fn is_full(messages: &[Message]) -> bool {
    messages.iter().map(|message| message.wholes.len().max(1)).sum::<usize>() == MAX_MESSAGES
}

/// Whether a phone drops it, `age_ms` after it showed the same pair in `cell` (TS 23.041 8.2).
fn is_duplicate(warning: &Warning, age_ms: u64, cell: Cell) -> bool {
    let in_japan = cell.plmn.is_some_and(|plmn| matches!(plmn.mcc(), 440 | 441));
    let here = warning.cell;
    let in_scope = match warning.serial.scope() {
        Scope::Plmn => true,
        Scope::TrackingArea => here.tac == cell.tac,
        Scope::Cell | Scope::CellImmediate => here.cell_id == cell.cell_id,
    };
    let window_ms = if in_japan { HOUR_MS } else { 24 * HOUR_MS };
    (here.plmn, here.nid) == (cell.plmn, cell.nid) && in_scope && age_ms < window_ms
}

/// The SIBs that this input sends a UE to, if it is a page.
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
        let _a_bad_page_may_still_have_flags = input.give_to(&mut receiver, 0);
        std::iter::from_fn(|| receiver.poll_event())
            .any(|event| matches!(event, Event::Acquire { on: true, .. }))
    };
    let etws = heeds(pwsrx::Capability::EtwsOnly).then_some([Sib::Sib10, Sib::Sib11]);
    let cmas = heeds(pwsrx::Capability::CmasOnly).then_some(Sib::Sib12);
    etws.into_iter().flatten().chain(cmas).collect()
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
