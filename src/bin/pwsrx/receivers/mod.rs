//! One receiver for each UE in the input. Inputs go in; events, saved state and the summary come
//! out.

pub mod state;
pub mod summary;
pub mod ue;

use std::path::Path;

use pwsrx::{Cell, Config, Error, Event, Faults, Sib, Stats};

use crate::args::Common;
use crate::error::Stop;
use crate::output::console::Console;
use crate::output::geojson::GeoJson;
use crate::output::human::{self, Clock};
use crate::output::json;
use crate::output::timeline::Timeline;
use crate::readers::feed::{Feed, Heard, Sink};
use crate::readers::input::{Input, Origin};
use crate::readers::tally::Tally;
use state::StateFile;
use summary::Summary;
use ue::Ue;

/// No wait for a position is longer.
const LONGEST_WAIT_MS: u64 = u32::MAX as u64;

/// One SIM or carrier.
struct Listener {
    origin: Origin,
    ue: Ue,
    summary: Summary,
    /// Warnings that its receiver gave up after the end of the input, and that were not printed.
    unprinted: u64,
}

pub struct Receivers {
    config: Config,
    listeners: Vec<Listener>,
    /// No receiver has a timer that is due before this.
    next_due: u64,
    json: bool,
    events: bool,
    ignore_crc: bool,
    /// The input is a stream, so nothing is kept back for long.
    pub live: bool,
    pub state: Option<StateFile>,
    pub console: Console,
    timeline: Timeline,
    geojson: Option<GeoJson>,
}

impl Receivers {
    /// `files` are those that the command reads.
    pub fn new(
        config: Config,
        args: &Common,
        clock: Clock,
        console: Console,
        files: &[&Path],
    ) -> Result<Self, Stop> {
        Ok(Self {
            config,
            listeners: Vec::new(),
            next_due: u64::MAX,
            json: args.json,
            events: args.events,
            ignore_crc: args.ignore_crc,
            live: false,
            state: None,
            console,
            timeline: Timeline::new(clock),
            geojson: args
                .geojson
                .as_deref()
                .map(|path| GeoJson::create(path, files))
                .transpose()?,
        })
    }

    /// Lets `read` feed the receivers, and ends the run, whether or not that reads to the end.
    pub fn over(
        mut self,
        read: impl FnOnce(&mut Feed<'_>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let ignore_crc = self.ignore_crc;
        let mut feed = Feed::new(&mut self, ignore_crc);
        let result = read(&mut feed);
        let tally = feed.tally;

        self.console.hide_progress();
        // After a failure the history may hold a warning that was never printed.
        if result.is_err() {
            self.state = None;
        }
        let ran_on = self.run_on();
        let closed = self.geojson.as_mut().map_or(Ok(()), GeoJson::finish);
        result.and(ran_on).and(closed)?;
        for line in self.summary(&tally) {
            self.console.note(&line)?;
        }
        self.state.map_or(Ok(()), StateFile::outcome)
    }

    /// Prints the warnings that were whole when the input ended, and waited only to be confirmed.
    /// One that waits for a position is not printed, since the input does not say where the UE went.
    fn run_on(&mut self) -> Result<(), Stop> {
        self.timeline.end_runs(&mut self.console)?;
        self.console.flush()?;
        self.save()?;
        let mut latest = None;
        for index in 0..self.listeners.len() {
            for (t, event) in self.listeners[index].ue.run_on() {
                let listener = &mut self.listeners[index];
                match &event {
                    Event::Warning(warning) if warning.faults.contains(Faults::UNCONFIRMED) => {
                        listener.summary.count_event(&event);
                        self.print(index, t, &event, false)?;
                        latest = latest.max(Some(t));
                    }
                    _ => {
                        listener.summary.count_leftover(&event);
                        listener.unprinted += u64::from(matches!(event, Event::Warning(_)));
                    }
                }
            }
        }
        self.console.flush()?;
        match latest {
            Some(t) if self.listeners.iter().all(|listener| listener.unprinted == 0) => {
                self.tell_state(t)?;
                self.save()
            }
            _ => Ok(()),
        }
    }

    fn summary(&mut self, tally: &Tally) -> Vec<String> {
        let stats: Vec<_> = self.listeners.iter().map(Listener::stats).collect();
        let mut lines = vec![summary::totals(tally, &stats)];
        lines.extend(tally.lines());
        for (index, stats) in stats.iter().enumerate() {
            let by = self.named(index);
            let listener = &mut self.listeners[index];
            listener.shake_out();
            let mut own: Vec<_> = by.map(|_| listener.summary.heard(stats)).into_iter().collect();
            own.extend(listener.summary.not_shown());
            if !tally.is_mostly_unread() {
                own.extend(listener.summary.conclusions(stats));
            }
            lines.extend(own.iter().map(|line| human::heard_by(by) + line));
        }
        if tally.is_mostly_unread() && stats.iter().all(|stats| stats.warnings == 0) {
            lines.push(summary::MOSTLY_UNREAD.into());
        } else if stats.is_empty() && tally.pages == 0 {
            lines.push(tally.why_no_pdus().unwrap_or(summary::NOTHING_HEARD.into()));
        }
        if self.geojson.as_ref().is_some_and(|file| file.features == 0) {
            lines.push("no warning has an area, so the GeoJSON has no features".into());
        }
        lines
    }

    /// Its origin, if there is another to tell it from.
    fn named(&self, index: usize) -> Option<Origin> {
        let origin = self.listeners[index].origin;
        (self.listeners.len() > 1 || origin.implies_others()).then_some(origin)
    }

    fn add_listener(&mut self, origin: Origin) -> Result<(), Stop> {
        if let [first] = &self.listeners[..] {
            let is_unnamed = !first.origin.implies_others();
            if is_unnamed && (self.events || first.ue.receiver.stats().warnings > 0) {
                let first = first.origin;
                self.timeline.end_runs(&mut self.console)?;
                self.note(&format!(
                    "{origin} has a receiver of its own; so far {first} heard all"
                ))?;
            }
        }
        let mut ue = Ue::new(self.config);
        if let Some(state) = &self.state {
            state.restore(&mut ue.receiver);
        }
        self.listeners.push(Listener { origin, ue, summary: Summary::default(), unprinted: 0 });
        Ok(())
    }

    /// `by_sib1` says that a SIB1 caused them.
    fn take_events(&mut self, index: usize, t: u64, by_sib1: bool) -> Result<(), Stop> {
        let mut history_changed = false;
        while let Some(event) = self.listeners[index].ue.next_event() {
            self.listeners[index].summary.count_event(&event);
            let is_warning = matches!(event, Event::Warning(_));
            if is_warning || self.events {
                self.print(index, t, &event, by_sib1)?;
            }
            // Naming the cell gives a place to the warnings that came before its SIB1.
            history_changed |= is_warning || matches!(event, Event::Cell(_));
        }
        let deadline = self.listeners[index].ue.receiver.next_deadline();
        self.next_due = self.next_due.min(deadline.unwrap_or(u64::MAX));
        if self.live && self.timeline.is_overdue() {
            self.timeline.end_runs(&mut self.console)?;
        }
        if history_changed || self.live {
            self.console.flush()?;
        }
        // Only now that it is printed: a kill may repeat a warning, but cannot lose one.
        if history_changed { self.save() } else { Ok(()) }
    }

    fn print(&mut self, index: usize, t: u64, event: &Event, by_sib1: bool) -> Result<(), Stop> {
        let by = self.named(index);
        if self.json {
            json::line(t, by, event).map_or(Ok(()), |line| self.console.print(&line))?;
        } else if let Some(words) = human::event(event, self.listeners[index].summary.rat) {
            let words = human::heard_by(by) + &words;
            // Each repetition of a secondary notification starts and stops its acquisition too.
            let repeats = matches!(event, Event::Discard(_))
                || !by_sib1 && matches!(event, Event::Acquire { sib, .. } if *sib != Sib::Sib1);
            match repeats {
                true => self.timeline.fold(t, words, &mut self.console)?,
                false => self.timeline.print(t, &words, &mut self.console)?,
            }
        }
        match (event, &mut self.geojson) {
            (Event::Warning(warning), Some(file)) => file.add(t, by, warning),
            _ => Ok(()),
        }
    }

    fn tell_state(&mut self, t: u64) -> Result<(), Stop> {
        match self.state.as_mut().map(|state| state.on_input(t)) {
            Some(Err(problem)) => self.note(&problem),
            _ => Ok(()),
        }
    }

    fn save(&mut self) -> Result<(), Stop> {
        let Some(state) = &mut self.state else { return Ok(()) };
        let receivers: Vec<_> =
            self.listeners.iter().map(|listener| &listener.ue.receiver).collect();
        state.save(&receivers).or_else(|problem| self.note(&problem))
    }
}

impl Sink for Receivers {
    fn hear(
        &mut self,
        Heard { t, origin, index, input }: Heard<'_>,
    ) -> Result<Result<(), Error>, Stop> {
        self.tell_state(t)?;
        if index == self.listeners.len() {
            self.add_listener(origin)?;
        }
        let listener = &mut self.listeners[index];
        listener.summary.count_input(input);
        let result = listener.ue.hear(t, input);
        self.take_events(index, t, input.is_sib1())?;
        Ok(result)
    }

    fn pass_time(&mut self, t: u64) -> Result<(), Stop> {
        if t < self.next_due {
            return Ok(());
        }
        self.tell_state(t)?;
        self.next_due = u64::MAX;
        for index in 0..self.listeners.len() {
            self.listeners[index].ue.pass_time(t);
            self.take_events(index, t, false)?;
        }
        Ok(())
    }

    fn note(&mut self, message: &str) -> Result<(), Stop> {
        self.console.note(message)
    }
}

impl Listener {
    fn stats(&self) -> Stats {
        let mut stats = self.ue.receiver.stats();
        stats.warnings -= self.unprinted;
        stats
    }

    /// A cell change shakes out what is partial, and the passing of time what is waiting.
    fn shake_out(&mut self) {
        let much_later = self.ue.now().saturating_add(LONGEST_WAIT_MS).min(i64::MAX as u64 - 1);
        for (t, input) in [(self.ue.now(), Input::Cell(Cell::default())), (much_later, Input::Tick)]
        {
            let _always_valid = input.give_to(&mut self.ue.receiver, t);
            while let Some(event) = self.ue.next_event() {
                self.summary.count_leftover(&event);
            }
        }
    }
}
