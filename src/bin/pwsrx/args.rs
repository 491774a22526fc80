//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};
use pwsrx::{Capability, Config, Profile};

/// Shows the public warnings (ETWS, CMAS/WEA) that an LTE or NR UE would receive.
#[derive(Parser)]
#[command(name = "pwsrx", version)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Replay a capture (pcap, pcapng) or a scenario (JSON Lines)
    Replay(Replay),
    /// Decode BCCH-DL-SCH messages pasted as hex
    Decode(Decode),
}

#[derive(clap::Args)]
pub struct Replay {
    /// The capture or scenario, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub common: Common,
    /// Keep the history in FILE, so that a later replay repeats no warning
    #[arg(long, value_name = "FILE")]
    pub state: Option<PathBuf>,
    /// Hold back a CMAS warning while the position is outside its area
    #[arg(long)]
    geofence: bool,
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

#[derive(clap::Args)]
pub struct Decode {
    /// One message in each; with none, or -, standard input is read
    pub hex: Vec<String>,
    #[command(flatten)]
    pub common: Common,
    /// The messages are LTE [default: LTE, unless only NR makes sense of them]
    #[arg(long, conflicts_with = "nr")]
    pub lte: bool,
    /// The messages are NR
    #[arg(long)]
    pub nr: bool,
}

#[derive(clap::Args)]
pub struct Common {
    /// Which version of the 3GPP rules to follow
    #[arg(long, value_name = "NAME", default_value = "standard")]
    profile: ProfileName,
    /// Print one JSON object for each event
    #[arg(long)]
    pub json: bool,
    /// Print every event, not only warnings
    #[arg(long)]
    pub events: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ProfileName {
    Standard,
    Passthrough,
    LastOne,
    LastTwo,
    LastTwoRefresh,
}

#[derive(Clone, Copy, ValueEnum)]
enum System {
    Etws,
    Cmas,
}

impl Common {
    pub fn config(&self) -> Config {
        let mut config = Config::default();
        config.profile = match self.profile {
            ProfileName::Standard => Profile::Standard,
            ProfileName::Passthrough => Profile::Passthrough,
            ProfileName::LastOne => Profile::LastOne,
            ProfileName::LastTwo => Profile::LastTwo,
            ProfileName::LastTwoRefresh => Profile::LastTwoRefresh,
        };
        config
    }
}

impl Replay {
    pub fn config(&self) -> Config {
        let mut config = self.common.config();
        config.geofence = self.geofence;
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
