//! `pwsrx replay`

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};

use pwsrx::Cell;

use crate::Stop;
use crate::args::Replay;
use crate::capture::{self, Capture, Fault, Packet};
use crate::framing::{self, Broadcast, Carrier, Skipped};
use crate::human::Clock;
use crate::input::Input;
use crate::lines::{Lines, read_start};
use crate::run::Run;
use crate::scenario;

/// Shorter files are done before a bar could be read.
const PROGRESS_FROM: u64 = 8 << 20;
const MAX_KEYS_NOTED: usize = 10;

pub fn replay(args: &Replay) -> Result<(), Stop> {
    let from_stdin = args.file.as_os_str() == "-";
    let name = if from_stdin { "standard input".into() } else { args.file.display().to_string() };
    let failed = |error: io::Error| Stop::Failed(format!("{name}: {error}"));
    let (mut source, length): (Box<dyn Read>, _) = if from_stdin {
        (Box::new(io::stdin().lock()), None)
    } else {
        let file = File::open(&args.file).map_err(failed)?;
        let length = file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        (Box::new(file), length)
    };
    let start = read_start(&mut source).map_err(failed)?;
    if start.starts_with(b"\x1F\x8B") {
        return Err(Stop::Failed(format!("{name}: it is compressed: pipe it through zcat")));
    }

    let is_capture = capture::has_magic(&start);
    let mut run =
        Run::new(args.config(), &args.common, if is_capture { Clock::Utc } else { Clock::Elapsed });
    run.live = length.is_none();
    run.state = args.state.as_deref().map(crate::state::StateFile::new);
    if let Some(length) = length.filter(|&length| length >= PROGRESS_FROM) {
        source = Box::new(run.console.show_progress(length).wrap_read(source));
    }
    let result = if is_capture {
        replay_capture(&name, Capture::new(start.chain(source)), &mut run)
    } else {
        replay_scenario(&name, Lines::new(&start, source), &mut run)
    };
    run.finish(result)
}

fn replay_scenario(name: &str, mut lines: Lines<'_>, run: &mut Run) -> Result<(), Stop> {
    let mut octets = scenario::Octets::default();
    let mut keys_noted = BTreeSet::new();
    loop {
        let number = lines.number + 1;
        let place = || format!("{name}:{number}");
        let failed = |cause: String| Stop::Failed(format!("{}: {cause}", place()));
        let line = match lines.next().map_err(|error| failed(error.to_string()))? {
            None => return Ok(()),
            Some("") => continue,
            Some(text) => scenario::parse(text, &mut octets).map_err(failed)?,
        };
        for key in line.unknown_keys {
            if keys_noted.len() < MAX_KEYS_NOTED && keys_noted.insert(key.clone()) {
                run.note(&format!("{}: unknown key {key} ignored", place()))?;
            }
        }
        run.feed(line.t, line.input, &place)?;
    }
}

fn replay_capture(name: &str, mut capture: Capture<impl Read>, run: &mut Run) -> Result<(), Stop> {
    let mut tuned = None;
    run.summary.is_capture = true;
    for number in 1_u64.. {
        let place = || format!("{name}: packet {number}");
        match capture.next(|packet| replay_packet(&packet, &mut tuned, run, &place)) {
            Ok(Some(result)) => result?,
            Ok(None) => break,
            Err(cut @ Fault::Cut) => {
                return run.note(&format!("{}: {cut}; all before it was read", place()));
            }
            Err(fault) => return Err(Stop::Failed(format!("{}: {fault}", place()))),
        }
    }
    Ok(())
}

/// `tuned` is the carrier that the receiver listens to.
fn replay_packet(
    packet: &Packet<'_>,
    tuned: &mut Option<Carrier>,
    run: &mut Run,
    place: &dyn Fn() -> String,
) -> Result<(), Stop> {
    // A base station's capture interleaves its cells, and a UE is in only one.
    let found =
        framing::unwrap(packet.link_type, packet.data).and_then(|b| match (*tuned, b.carrier) {
            (Some(Carrier::Index(ours)), Carrier::Index(other)) if ours != other => {
                Err(Skipped::OtherCarrier)
            }
            _ => Ok(b),
        });
    run.summary.count_packet(packet.link_type, found.as_ref().err().copied());
    let Ok(Broadcast { channel, pdu, carrier }) = found else {
        return run.feed(packet.time_ms, Input::Tick, place);
    };
    // A phone that knows a cell need not read its SIB1 again, so the frequency is the only sign.
    if let (Some(Carrier::Earfcn(old)), Carrier::Earfcn(new)) = (tuned.replace(carrier), carrier) {
        if old != new {
            run.feed(packet.time_ms, Input::Cell(Cell::default()), place)?;
        }
    }
    run.feed(packet.time_ms, Input::Pdu(channel, pdu), place)
}
