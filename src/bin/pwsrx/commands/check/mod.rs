//! `pwsrx check`: for each message, whether a phone would show it, and if not, why.

mod channel;
mod content;
mod country;
mod finding;
mod message;
mod report;
mod survey;
mod transport;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use country::Choice;
use finding::Code;
use report::{Report, Rules};
use survey::Survey;
use transport::Paging;

use crate::args::Radio;
use crate::error::Stop;
use crate::output::console::Console;
use crate::readers::arguments::Argument;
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
    /// A capture or a scenario, or any number of logs and of messages in hex; with none, or -,
    /// standard input is read
    #[arg(value_name = "HEX|FILE")]
    inputs: Vec<OsString>,
    /// Judge by Android's settings for this MCC or two-letter code [default: the cell's MCC]
    #[arg(long, value_name = "MCC|CODE")]
    country: Option<Choice>,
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
    let arguments = match &args.inputs[..] {
        // A file that is alone is read even if its name is also hex.
        [only] if Path::new(only).is_file() => vec![Argument::File(Path::new(only))],
        inputs => Argument::all(inputs),
    };
    let mut console = Console::default();
    let only_file = match arguments[..] {
        [Argument::File(path)] => Some(Source::open(path, Some(&mut console))?),
        _ => None,
    };
    let mut survey = Survey::new(console);
    let mut feed = Feed::new(&mut survey, args.ignore_crc);
    let texts = Texts::new(args.radio.rat());
    let (paging, outcome) = match only_file {
        Some(source) => read_file(source, texts, &mut feed),
        None => {
            let outcome = read_texts(&arguments, texts, &mut feed);
            (paging_in_text(&feed), outcome)
        }
    };
    let tally = feed.tally;
    survey.finish();
    survey.console.hide_progress();

    let rules = Rules { paging, country: args.country, allowed: &args.allow };
    let reports: Vec<_> =
        survey.messages().flat_map(|(by, message)| Report::all(by, message, &rules)).collect();
    let silent = reports.iter().filter(|report| !report.is_shown()).count();
    let unseen = survey.listed_but_unseen();
    // The PDUs that do not decode may well be those of the SIB that never came.
    let is_garbled = tally.has_undecoded() && !unseen.is_empty();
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

/// Reads a file of any kind.
fn read_file(source: Source, mut texts: Texts, feed: &mut Feed<'_>) -> (Paging, Result<(), Stop>) {
    if source.is_capture() {
        let (name, octets) = source.into_octets();
        return (Paging::LteOnly, capture::read(&name, octets, feed));
    }
    let (name, mut lines) = source.into_lines();
    let outcome = match scenario::is_scenario(&mut lines) {
        Ok(true) => return (Paging::Present, scenario::read(&name, lines, feed)),
        Ok(false) => texts.read(&name, lines, feed).and_then(|()| texts.finish(feed)),
        Err(error) => Err(Stop::Failed(format!("{name}: {error}"))),
    };
    (paging_in_text(feed), outcome)
}

/// Reads logs and hex as one input, as `pwsrx decode` does.
fn read_texts(
    arguments: &[Argument<'_>],
    mut texts: Texts,
    feed: &mut Feed<'_>,
) -> Result<(), Stop> {
    for argument in arguments {
        match argument {
            Argument::Pasted { name, text } => texts.read_pasted(name, text, feed)?,
            Argument::File(path) => {
                let source = Source::open(path, None)?;
                if source.is_capture() {
                    let cause = "this is a capture, which is checked alone";
                    return Err(Stop::Failed(format!("{}: {cause}", source.name)));
                }
                let (name, lines) = source.into_lines();
                texts.read(&name, lines, feed)?;
            }
        }
    }
    texts.finish(feed)
}

fn paging_in_text(feed: &Feed<'_>) -> Paging {
    if feed.tally.names_channels { Paging::LteOnly } else { Paging::Absent }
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
