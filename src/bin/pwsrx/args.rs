//! The options that several subcommands share.

use std::path::PathBuf;

use clap::ValueEnum;
use pwsrx::{Config, Profile, Rat};

#[derive(clap::Args)]
pub struct Radio {
    /// Hex whose radio is not named is LTE [default: the radio under which it makes sense]
    #[arg(long, conflicts_with = "nr")]
    lte: bool,
    /// Hex whose radio is not named is NR
    #[arg(long)]
    nr: bool,
}

#[derive(clap::Args)]
pub struct Common {
    /// Which version of the 3GPP rules to follow
    #[arg(long, value_name = "NAME", default_value = "standard")]
    profile: ProfileName,
    /// Print one JSON object for each warning, or with --events for each event
    #[arg(long)]
    pub json: bool,
    /// Print every event, not only warnings
    #[arg(long)]
    pub events: bool,
    /// Write the warnings' areas, with their texts, to FILE as GeoJSON
    #[arg(long, value_name = "FILE")]
    pub geojson: Option<PathBuf>,
    /// Read MAC packets whose CRC field says that they failed
    #[arg(long)]
    pub ignore_crc: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ProfileName {
    Standard,
    Passthrough,
    LastOne,
    LastTwo,
    LastTwoRefresh,
}

impl Radio {
    pub fn rat(&self) -> Option<Rat> {
        self.lte.then_some(Rat::Lte).or(self.nr.then_some(Rat::Nr))
    }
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
