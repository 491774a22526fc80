//! `pwsrx replay`

use std::path::PathBuf;

use clap::ValueEnum;
use pwsrx::{Capability, Config};

use crate::args::Common;
use crate::error::Stop;
use crate::output::console::Console;
use crate::output::human::Clock;
use crate::readers::capture;
use crate::readers::source::Source;
use crate::readers::text::scenario;
use crate::receivers::Receivers;
use crate::receivers::state::StateFile;

#[derive(clap::Args)]
pub struct Replay {
    /// The capture or scenario, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    common: Common,
    /// Keep the history in FILE, so that a later replay repeats no warning
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Hold back a CMAS warning while the position is outside its area
    #[arg(long)]
    geofence: bool,
    /// How long a position stays fresh [default: 60 s]
    #[arg(long, value_name = "MS")]
    position_max_age_ms: Option<u32>,
    /// How long to wait for a position when the message does not say [default: 30 s]
    #[arg(long, value_name = "MS")]
    position_wait_ms: Option<u32>,
    /// Read SIB1 and sample the warning SIBs this often, paged or not [default: never]
    #[arg(long, value_name = "MS")]
    recheck_ms: Option<u32>,
    /// With --recheck-ms: hear every SI window for this long after a sign of a warning [default: 0]
    #[arg(long, value_name = "MS")]
    rest_after_ms: Option<u32>,
    /// How long a repetition is a duplicate [default: 24 h, or 1 h in Japan]
    #[arg(long, value_name = "MS")]
    duplicate_window_ms: Option<u32>,
    /// Treat every warning as PLMN-wide when looking for duplicates
    #[arg(long)]
    ignore_scope: bool,
    /// Count changed content under the same serial number as new
    #[arg(long)]
    compare_content: bool,
    /// Act as a UE that supports only this warning system
    #[arg(long, value_name = "SYSTEM")]
    only: Option<System>,
}

#[derive(Clone, Copy, ValueEnum)]
enum System {
    Etws,
    Cmas,
}

pub fn replay(args: &Replay) -> Result<(), Stop> {
    let mut console = Console::default();
    let source = Source::open(&args.file, Some(&mut console))?;
    let clock = if source.is_capture() { Clock::Utc } else { Clock::Elapsed };
    let files: Vec<_> = args.state.iter().chain([&args.file]).map(AsRef::as_ref).collect();
    let mut receivers = Receivers::new(args.config(), &args.common, clock, console, &files)?;
    receivers.live = source.is_live;
    receivers.state = args.state.as_deref().map(|path| StateFile::new(path, args.config()));
    receivers.over(|feed| {
        if source.is_capture() {
            let (name, octets) = source.into_octets();
            capture::read(&name, octets, feed)
        } else {
            let (name, lines) = source.into_lines();
            scenario::read(&name, lines, feed)
        }
    })
}

impl Replay {
    fn config(&self) -> Config {
        let mut config = self.common.config();
        config.geofence = self.geofence;
        config.position_max_age_ms = self.position_max_age_ms.unwrap_or(config.position_max_age_ms);
        config.position_wait_ms = self.position_wait_ms.unwrap_or(config.position_wait_ms);
        config.recheck_ms = self.recheck_ms.unwrap_or(config.recheck_ms);
        config.rest_after_ms = self.rest_after_ms.unwrap_or(config.rest_after_ms);
        config.duplicate_window_ms = self.duplicate_window_ms;
        config.ignore_scope = self.ignore_scope;
        config.compare_content = self.compare_content;
        config.capability = match self.only {
            None => Capability::EtwsAndCmas,
            Some(System::Etws) => Capability::EtwsOnly,
            Some(System::Cmas) => Capability::CmasOnly,
        };
        config
    }
}
