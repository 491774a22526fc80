//! Events for people, in order of time, with what repeats folded into one line.

use std::time::{Duration, Instant};

use super::console::Console;
use super::human::{self, Clock};
use crate::error::Stop;

const MAX_RUNS: usize = 64;
/// How long someone who watches a stream waits for a folded line.
const MAX_DELAY: Duration = Duration::from_secs(5);

struct Run {
    words: String,
    count: u64,
    first: u64,
    last: u64,
}

pub struct Timeline {
    clock: Clock,
    /// Messages take turns on the air, so the runs of several are open at once.
    runs: Vec<Run>,
    opened: Instant,
}

impl Timeline {
    pub fn new(clock: Clock) -> Self {
        Self { clock, runs: Vec::new(), opened: Instant::now() }
    }

    /// Something new, which ends every run.
    pub fn print(&mut self, t: u64, words: &str, console: &mut Console) -> Result<(), Stop> {
        self.end_runs(console)?;
        console.print(&self.line(t, words))
    }

    /// Something that each repetition of a broadcast brings about.
    pub fn fold(&mut self, t: u64, words: String, console: &mut Console) -> Result<(), Stop> {
        if let Some(run) = self.runs.iter_mut().find(|run| run.words == words) {
            (run.count, run.last) = (run.count + 1, t);
            return Ok(());
        }
        if self.runs.len() == MAX_RUNS {
            self.end_runs(console)?;
        }
        if self.runs.is_empty() {
            self.opened = Instant::now();
        }
        self.runs.push(Run { words, count: 1, first: t, last: t });
        Ok(())
    }

    pub fn is_overdue(&self) -> bool {
        !self.runs.is_empty() && self.opened.elapsed() >= MAX_DELAY
    }

    pub fn end_runs(&mut self, console: &mut Console) -> Result<(), Stop> {
        for Run { words, count, first, last } in std::mem::take(&mut self.runs) {
            let times = match (count, human::time(self.clock, last)) {
                (1, _) => String::new(),
                (_, Some(last)) => format!(" ({count} times, until {last})"),
                (_, None) => format!(" ({count} times)"),
            };
            console.print(&self.line(first, &(words + &times)))?;
        }
        Ok(())
    }

    fn line(&self, t: u64, words: &str) -> String {
        human::time(self.clock, t).map_or(words.into(), |time| format!("{time}  {words}"))
    }
}
