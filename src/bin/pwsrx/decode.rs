//! `pwsrx decode`

use std::io;

use pwsrx::{Error, Event, Receiver};

use crate::Stop;
use crate::args::Decode;
use crate::human::Clock;
use crate::input::{Channel, Input};
use crate::lines::{Lines, read_start};
use crate::paste;
use crate::run::Run;

const MAX_TEXT: usize = 1 << 20;
/// The identifiers of public warnings (TS 23.041 9.4.1.2.2), and EU-Info.
const PWS_IDS: std::ops::RangeInclusive<u16> = 4352..=6400;

/// Pasted text, and what to call it in a message.
struct Paste {
    name: String,
    text: String,
}

pub fn decode(args: &Decode) -> Result<(), Stop> {
    let pastes = pastes(&args.hex)?;
    let mut run = Run::new(args.common.config(), &args.common, Clock::None);
    let mut channel = if args.nr { Channel::NrBcch } else { Channel::LteBcch };
    let sense = |channel| Ok::<_, Stop>(sense(channel, &messages(&pastes, channel)?));
    if !args.lte && !args.nr && sense(Channel::NrBcch)? > sense(Channel::LteBcch)? {
        run.note("read as NR, which makes more sense of it than LTE; --lte or --nr settles it")?;
        channel = Channel::NrBcch;
    }
    let messages = messages(&pastes, channel)?;
    if messages.is_empty() {
        return Err(Stop::Failed("no hex was given".into()));
    }
    for (message, number) in messages.iter().zip(1..) {
        run.feed(0, Input::Pdu(channel, message), &|| format!("message {number}"))?;
    }
    run.finish(Ok(()))
}

fn pastes(arguments: &[String]) -> Result<Vec<Paste>, Stop> {
    if arguments.is_empty() || arguments == ["-"] {
        return Ok(vec![Paste { name: "standard input".into(), text: standard_input()? }]);
    }
    // Without quotes, the shell hands over each octet or offset by itself. No message is so short.
    if arguments.len() > 1 && arguments.iter().all(|a| a.trim_start_matches("0x").len() <= 9) {
        let separator = |argument: &str| if argument.ends_with(':') { '\n' } else { ' ' };
        let text = arguments.iter().map(|a| format!("{}{a}", separator(a))).collect();
        return Ok(vec![Paste { name: "arguments".into(), text }]);
    }
    let numbered = arguments.iter().zip(1..);
    Ok(numbered
        .map(|(text, n)| Paste { name: format!("argument {n}"), text: text.clone() })
        .collect())
}

fn standard_input() -> Result<String, Stop> {
    let failed = |line, cause: &dyn std::fmt::Display| {
        Stop::Failed(format!("standard input:{line}: {cause}"))
    };
    let mut stdin = io::stdin();
    let start = read_start(&mut stdin).map_err(|error| failed(1, &error))?;
    let mut lines = Lines::new(&start, stdin);
    let mut text = String::new();
    while text.len() <= MAX_TEXT {
        match lines.next() {
            Ok(Some(line)) => text.extend([line, "\n"]),
            Ok(None) => return Ok(text),
            Err(error) => return Err(failed(lines.number, &error)),
        }
    }
    Err(failed(lines.number, &"the text is longer than the limit of 1 MiB"))
}

fn messages(pastes: &[Paste], channel: Channel) -> Result<Vec<Vec<u8>>, Stop> {
    let is_cut_short = |pdu: &[u8]| {
        let result = Input::Pdu(channel, pdu).give_to(&mut Receiver::default(), 0);
        matches!(result, Err(Error::Truncated(_)))
    };
    let mut all = Vec::new();
    for Paste { name, text } in pastes {
        let failed = |(line, cause)| Stop::Failed(format!("{name}:{line}: {cause}"));
        all.extend(paste::messages(text, is_cut_short).map_err(failed)?);
    }
    Ok(all)
}

/// How many warnings, whole or partial, this reading finds under identifiers that warnings have.
/// Nothing in a PDU names its radio, and the wrong reading often decodes, to nonsense.
fn sense(channel: Channel, messages: &[Vec<u8>]) -> usize {
    let mut receiver = Receiver::default();
    let inputs = messages.iter().map(|pdu| Input::Pdu(channel, pdu));
    let mut count = 0;
    for input in inputs.chain([Input::Cell(Default::default())]) {
        let _counts_as_nothing = input.give_to(&mut receiver, 0);
        while let Some(event) = receiver.poll_event() {
            count += usize::from(match event {
                Event::Warning(warning) => PWS_IDS.contains(&warning.message_id),
                Event::Discard(discard) => PWS_IDS.contains(&discard.message_id),
                _ => false,
            });
        }
    }
    count
}
