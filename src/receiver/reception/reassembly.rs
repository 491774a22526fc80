//! The messages of one SIB type: which to add a segment to, and when to give one up.

use super::assembly::{Assembly, State, Step};
use super::lull::Lull;
use super::room::Room;
use super::segments::{MAX_AREA, MAX_DATA};
use crate::receiver::event::DiscardReason;
use crate::receiver::policy::{THREE_HOURS, Timer};
use crate::receiver::queue::Queue;
use crate::value::message::{Change, Faults, Identity, Joining, Message};
use crate::value::sib::Segment;
use crate::value::time::{MINUTE, Millis, NEVER};

/// An unconfirmed message that gets no nearer to being confirmed waits no longer than this, even if
/// the windows never fall silent.
const LONGEST_WAIT: Millis = 10 * MINUTE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Concurrency {
    /// SIB11 has one current pair, and any other replaces it (TS 36.331 5.2.2.18).
    CurrentPair,
    /// SIB12 has a partial message for each pair. 5.2.2.19 leaves their number open.
    Many,
}

#[derive(Debug)]
pub(crate) struct Reassembly {
    assemblies: Vec<Assembly>,
    concurrency: Concurrency,
    timer: Timer,
    /// Complete messages are kept. RRC alone forgets them.
    keeps_complete: bool,
    room: Room,
    lull: Lull,
    segments_seen: u64,
}

impl Reassembly {
    pub fn new(concurrency: Concurrency, timer: Timer, keeps_complete: bool) -> Self {
        let room = match concurrency {
            Concurrency::CurrentPair => Room::new(4),
            Concurrency::Many => Room::new(16),
        };
        Self {
            assemblies: Vec::new(),
            concurrency,
            timer,
            keeps_complete,
            room,
            lull: Lull::default(),
            segments_seen: 0,
        }
    }

    /// `max_silence` is how long after its latest segment a message can still be added to. It is
    /// `None` where RRC's three hours are the only limit.
    ///
    /// A message that this completes stays unconfirmed until `settle` or `forget`.
    pub fn add<'a>(
        &'a mut self,
        now: Millis,
        max_silence: Option<Millis>,
        identity: Identity,
        segment: &Segment<'a>,
        queue: &mut Queue,
    ) -> Step<'a> {
        self.segments_seen += 1;
        if self.has_unconfirmed() {
            self.lull.on_other_segment(now, identity, segment.number);
        }
        let mut successor = None;
        if let Some(index) = self.find(identity) {
            let assembly = &mut self.assemblies[index];
            assembly.note_return(now, max_silence.unwrap_or(THREE_HOURS));
            if max_silence.is_some_and(|max| has_timed_out(assembly, now, max)) {
                self.give_up(index, DiscardReason::TimedOut, queue);
            } else if assembly.segments.are_contradicted_by(segment) {
                successor = Some(assembly.successor(now, segment));
                self.give_up(index, DiscardReason::Contradicted, queue);
            } else {
                return self.add_to(index, now, segment, queue);
            }
        }

        if self.concurrency == Concurrency::CurrentPair {
            self.give_up_all(|a| a.state == State::Partial, DiscardReason::Superseded, queue);
        }
        if segment.data.len() > MAX_DATA {
            queue.discard(DiscardReason::TooLong, identity);
            return Step::NoProgress;
        }
        if segment.is_whole_message() {
            let message = Message::new(identity, segment.dcs, segment.data, segment.area);
            return Step::Complete(with_usable_area(message, segment.area_lost, queue), None);
        }
        let joining = Joining { since: now, change: Change::NotSeen };
        let assembly = successor.unwrap_or_else(|| Assembly::new(identity, joining));
        self.buffer(assembly, now, segment, queue)
    }

    /// The upper layers have taken a message, and will call it a duplicate until `known_until`.
    pub fn settle(&mut self, identity: Identity, known_until: Millis) {
        if !self.keeps_complete {
            self.forget(identity);
        } else if let Some(index) = self.find(identity) {
            self.assemblies[index].settle(known_until);
        }
    }

    /// Frees a message that they have taken. A repetition will be joined again.
    pub fn forget(&mut self, identity: Identity) {
        self.assemblies.retain(|assembly| assembly.identity != identity);
    }

    pub fn has_unconfirmed(&self) -> bool {
        self.assemblies.iter().any(|assembly| assembly.state == State::Unconfirmed)
    }

    /// An unconfirmed message that has waited long enough for its repetition.
    pub fn overdue(&self, now: Millis) -> Option<Message<'_>> {
        let is_overdue = |a: &&Assembly| a.state == State::Unconfirmed && now >= self.due_at(a);
        let assembly = self.assemblies.iter().find(is_overdue)?;
        let mut message = assembly.segments.joined(assembly.identity);
        message.faults |= Faults::UNCONFIRMED;
        Some(message)
    }

    /// The UE was paged, or SIB1 does not list this SIB.
    pub fn on_sign_of_withdrawal(&mut self) {
        for assembly in &mut self.assemblies {
            assembly.may_be_withdrawn = true;
        }
    }

    pub fn drop_all(&mut self, reason: DiscardReason, queue: &mut Queue) {
        self.give_up_all(|_| true, reason, queue);
    }

    pub fn deadline(&self) -> Millis {
        self.assemblies.iter().map(|assembly| self.due_at(assembly)).fold(NEVER, Millis::min)
    }

    pub fn run_timers(&mut self, now: Millis, queue: &mut Queue) {
        let has_expired = |a: &Assembly| a.state == State::Partial && now >= a.expires_at;
        self.give_up_all(has_expired, DiscardReason::TimedOut, queue);

        // So long a step is a sleep or a wrong timestamp. Nobody has seen the windows stay empty,
        // so the wait begins again.
        for assembly in &mut self.assemblies {
            if assembly.state == State::Unconfirmed && now - assembly.progress_at > THREE_HOURS {
                assembly.progress_at = now;
                self.lull.restart(now);
            }
        }
    }

    fn due_at(&self, assembly: &Assembly) -> Millis {
        match assembly.state {
            State::Partial => assembly.expires_at,
            State::Unconfirmed => {
                self.lull.ends_at().min(assembly.progress_at.saturating_add(LONGEST_WAIT))
            }
            State::Known { .. } => NEVER,
        }
    }

    fn find(&self, identity: Identity) -> Option<usize> {
        self.assemblies.iter().position(|assembly| assembly.identity == identity)
    }

    /// For a segment that agrees with those that the message has.
    fn add_to(
        &mut self,
        index: usize,
        now: Millis,
        segment: &Segment<'_>,
        queue: &mut Queue,
    ) -> Step<'_> {
        let assembly = &mut self.assemblies[index];
        assembly.on_heard(now, self.segments_seen);
        if self.timer == Timer::FromLatest {
            assembly.expires_at = now.saturating_add(THREE_HOURS);
        }
        match assembly.state {
            State::Known { .. } => self.assemblies[index].repeat(now, segment.number),
            State::Unconfirmed => {
                self.lull.restart(now);
                self.assemblies[index].repeat(now, segment.number)
            }
            State::Partial if assembly.segments.has(segment.number) => {
                assembly.segments.note_coding_scheme(segment);
                Step::NoProgress
            }
            State::Partial if assembly.segments.have_room_for(segment) => {
                let assembly = self.assemblies.remove(index);
                self.buffer(assembly, now, segment, queue)
            }
            State::Partial => {
                self.give_up(index, DiscardReason::TooLong, queue);
                Step::NoProgress
            }
        }
    }

    /// Makes room among the others, gives `assembly` a segment that it lacks, and puts it last.
    fn buffer(
        &mut self,
        mut assembly: Assembly,
        now: Millis,
        segment: &Segment<'_>,
        queue: &mut Queue,
    ) -> Step<'_> {
        let octets = segment.data.len() + segment.area.len();
        while let Some(index) =
            self.room.next_to_go(now, &mut self.assemblies, &mut assembly, octets)
        {
            self.give_up(index, DiscardReason::Evicted, queue);
        }
        assembly.on_heard(now, self.segments_seen);
        if !assembly.segments.insert(segment) {
            queue.discard(DiscardReason::AreaTooLong, assembly.identity);
        }
        if assembly.segments.are_all() {
            self.lull.restart(now);
        }
        // Exactly, so that a receiver with one message does not pay for four.
        self.assemblies.reserve_exact(1);
        let index = self.assemblies.len();
        self.assemblies.push(assembly);
        self.assemblies[index].advance(now, segment.number)
    }

    fn give_up(&mut self, index: usize, reason: DiscardReason, queue: &mut Queue) {
        if let Some(loss) = self.assemblies.remove(index).loss(reason) {
            queue.discard_partial(loss);
        }
    }

    fn give_up_all(
        &mut self,
        which: impl Fn(&Assembly) -> bool,
        reason: DiscardReason,
        queue: &mut Queue,
    ) {
        while let Some(index) = self.assemblies.iter().position(&which) {
            self.give_up(index, reason, queue);
        }
    }
}

/// Whether a message that has yet to go up must be heard afresh. One that is whole gets all of its
/// wait, however short the duplicate detection time.
fn has_timed_out(assembly: &Assembly, now: Millis, max_silence: Millis) -> bool {
    match assembly.state {
        State::Partial => assembly.is_stale(now, max_silence),
        State::Unconfirmed => assembly.is_stale(now, max_silence.max(LONGEST_WAIT)),
        State::Known { .. } => false,
    }
}

/// A message that is whole in one SIB goes up without coordinates that are too long or `lost`.
pub(crate) fn with_usable_area<'a>(
    message: Message<'a>,
    lost: bool,
    queue: &mut Queue,
) -> Message<'a> {
    if message.area.len() > MAX_AREA {
        queue.discard(DiscardReason::AreaTooLong, message.identity);
    } else if !lost {
        return message;
    }
    Message { area: &[], faults: message.faults | Faults::BAD_AREA, ..message }
}
