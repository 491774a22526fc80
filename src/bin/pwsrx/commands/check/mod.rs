//! `pwsrx check`: for each message, whether a phone would show it, and if not, why.

mod content;
mod finding;
mod report;
mod survey;
mod transport;

use std::path::PathBuf;
use std::process::ExitCode;

use finding::Code;
use report::Report;
use survey::Survey;
use transport::Pages;

use crate::args::Radio;
use crate::error::Stop;
use crate::output::console::Console;
use crate::readers::capture;
use crate::readers::feed::Feed;
use crate::readers::source::Source;
use crate::readers::tally::{Tally, count};
use crate::readers::text::{Texts, scenario};
use crate::receivers::summary::MOSTLY_UNREAD;

/// The exit status when a message would not be shown, or there is none.
const SILENT: u8 = 3;

#[derive(clap::Args)]
pub struct Check {
    /// A capture, a log, hex or a scenario, or - for standard input
    file: PathBuf,
    /// Print one JSON object for each message
    #[arg(long)]
    json: bool,
    /// Count these findings as notes and not as faults
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<Code>,
    /// Read MAC packets whose CRC field says that they failed
    #[arg(long)]
    ignore_crc: bool,
    #[command(flatten)]
    radio: Radio,
}

pub fn check(args: &Check) -> Result<ExitCode, Stop> {
    let mut console = Console::default();
    let source = Source::open(&args.file, Some(&mut console))?;
    let mut survey = Survey::new(console);
    let mut feed = Feed::new(&mut survey, args.ignore_crc);
    let (pages, outcome) = read(source, args, &mut feed);
    let tally = feed.tally;
    survey.console.hide_progress();

    let reports: Vec<_> = survey
        .messages()
        .flat_map(|(by, message)| Report::all(by, message, pages, &args.allow))
        .collect();
    let silent = reports.iter().filter(|report| !report.is_shown()).count();
    let unseen = survey.listed_but_unseen();
    // The PDUs that do not decode may well be those of the SIB that never came.
    let is_garbled = tally.bad_pdus > 0 && !unseen.is_empty();
    let notes = match outcome {
        Ok(()) => notes(&tally, reports.len(), silent, unseen),
        Err(_) => Vec::new(),
    };
    match print(&reports, args.json, &notes, &mut Console::default()) {
        // The verdict stands though nobody reads the reasons.
        Ok(()) | Err(Stop::OutputClosed) => outcome?,
        Err(failed) => return Err(failed),
    }
    if survey.is_overfull {
        return Err(Stop::Failed(format!(
            "only the first {} messages were checked",
            reports.len()
        )));
    }
    let is_silent = silent > 0 || reports.is_empty() || is_garbled;
    Ok(if is_silent { SILENT.into() } else { ExitCode::SUCCESS })
}

fn read(source: Source, args: &Check, feed: &mut Feed<'_>) -> (Pages, Result<(), Stop>) {
    if source.is_capture() {
        let (name, octets) = source.into_octets();
        return (Pages::LteOnly, capture::read(&name, octets, feed));
    }
    let (name, mut lines) = source.into_lines();
    let outcome = match scenario::is_scenario(&mut lines) {
        Ok(true) => return (Pages::Present, scenario::read(&name, lines, feed)),
        Ok(false) => {
            let mut texts = Texts::new(args.radio.rat());
            texts.read(&name, lines, feed).and_then(|()| texts.finish(feed))
        }
        Err(error) => Err(Stop::Failed(format!("{name}: {error}"))),
    };
    (if feed.tally.names_channels { Pages::LteOnly } else { Pages::Absent }, outcome)
}

fn notes(tally: &Tally, messages: usize, silent: usize, unseen: Vec<String>) -> Vec<String> {
    let bad = tally.bad_pdu_count().map(|bad| format!(", {bad}")).unwrap_or_default();
    let mut notes = vec![format!("{}, {silent} not shown{bad}", count(messages as u64, "message"))];
    notes.extend(tally.lines());
    if tally.is_mostly_unread() {
        notes.push(MOSTLY_UNREAD.into());
        return notes;
    }
    notes.extend(unseen);
    if messages == 0 {
        notes.push(tally.why_no_pdus().unwrap_or("no warning SIB in the input".into()));
    }
    notes
}

fn print(
    reports: &[Report<'_>],
    json: bool,
    notes: &[String],
    console: &mut Console,
) -> Result<(), Stop> {
    for report in reports {
        console.print(&if json { report.json() } else { report.words() })?;
    }
    console.flush()?;
    notes.iter().try_for_each(|note| console.note(note))
}
