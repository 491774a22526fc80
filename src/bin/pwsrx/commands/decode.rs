//! `pwsrx decode`

use std::ffi::OsString;

use crate::args::{Common, Radio};
use crate::error::Stop;
use crate::output::console::Console;
use crate::output::human::Clock;
use crate::readers::arguments::Argument;
use crate::readers::feed::Feed;
use crate::readers::source::Source;
use crate::readers::text::Texts;
use crate::receivers::Receivers;

#[derive(clap::Args)]
pub struct Decode {
    /// A message or a file in each; with none, or -, standard input is read
    #[arg(value_name = "HEX|FILE")]
    hex: Vec<OsString>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    radio: Radio,
}

pub fn decode(args: &Decode) -> Result<(), Stop> {
    let arguments = Argument::all(&args.hex);
    let files: Vec<_> = arguments.iter().filter_map(Argument::file).collect();
    let mut console = Console::default();
    // One bar cannot stand for several files.
    let mut first = files.first().map(|path| Source::open(path, Some(&mut console))).transpose()?;
    let config = args.common.config();
    let mut receivers = Receivers::new(config, &args.common, Clock::None, console, &files)?;
    receivers.live = first.as_ref().is_some_and(|source| source.is_live);
    receivers.over(|feed| {
        let mut texts = Texts::new(args.radio.rat());
        for argument in &arguments {
            match argument {
                Argument::Pasted { name, text } => texts.read_pasted(name, text, feed)?,
                Argument::File(path) => {
                    let source = match first.take() {
                        Some(opened) => opened,
                        None => Source::open(path, None)?,
                    };
                    read_file(source, &mut texts, feed)?
                }
            }
        }
        texts.finish(feed)
    })
}

fn read_file(source: Source, texts: &mut Texts, feed: &mut Feed<'_>) -> Result<(), Stop> {
    if source.is_capture() {
        let cause = "this is a capture, which pwsrx replay reads";
        return Err(Stop::Failed(format!("{}: {cause}", source.name)));
    }
    let (name, lines) = source.into_lines();
    texts.read(&name, lines, feed)
}
