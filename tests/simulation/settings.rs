//! How a UE is set up, and what that means for a warning.

use fastrand::Rng;
use pwsrx::{Capability, Config, Kind, Profile};

use crate::broadcast::Broadcast;
use crate::network::{Site, pick};
use crate::support::HOUR;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub config: Config,
    /// How far apart the host's ticks are. With 0 it ticks at each deadline.
    pub tick_ms: u64,
    /// The host gives raw SIB1s, which have all of a cell's tracking areas.
    pub raw_sib1: bool,
}

impl Settings {
    pub fn random(rng: &mut Rng, raw_sib1: bool) -> Self {
        let mut config = Config::recommended();
        if rng.u8(..3) > 0 {
            config.recheck_ms = pick(rng, &[0, 0, 0, 0, 1280, 2560, 10_240, 10_240, 30_000]);
            config.rest_after_ms = pick(rng, &[0, 0, 0, 0, 0, 20_000, 600_000, u32::MAX]);
        }
        let others =
            [Profile::Passthrough, Profile::LastOne, Profile::LastTwo, Profile::LastTwoRefresh];
        config.profile = if rng.bool() { Profile::Standard } else { pick(rng, &others) };
        if rng.u8(..8) == 0 {
            config.capability = pick(rng, &[Capability::EtwsOnly, Capability::CmasOnly]);
        }
        config.duplicate_window_ms =
            pick(rng, &[None, None, None, Some(360_000), Some(2 * HOUR as u32)]);
        config.ignore_scope = rng.u8(..6) == 0;
        config.compare_content = rng.u8(..4) == 0;
        config.geofence = rng.u8(..3) == 0;
        config.position_max_age_ms = pick(rng, &[60_000, 60_000, 5000]);
        config.position_wait_ms = pick(rng, &[30_000, 8000]);
        Self { config, tick_ms: pick(rng, &[0, 0, 0, 0, 160, 1000, 1280, 2560]), raw_sib1 }
    }

    /// The duplicate detection time of TS 23.041 8.2, where the duplicate filter applies.
    pub fn detection_time(&self, kind: Kind, site: &Site) -> Option<u64> {
        let filtered = match self.config.profile {
            Profile::Standard => true,
            Profile::Passthrough => false,
            _ => kind == Kind::Cmas,
        };
        let by_country = if site.name.plmn.unwrap().mcc() == 440 { HOUR } else { 24 * HOUR };
        filtered.then_some(self.config.duplicate_window_ms.map_or(by_country, u64::from))
    }

    pub fn is_capable_of(&self, kind: Kind) -> bool {
        let lacking = if kind == Kind::Cmas { Capability::EtwsOnly } else { Capability::CmasOnly };
        self.config.capability != lacking
    }

    /// The town to which geofencing confines a broadcast.
    pub fn fence(&self, broadcast: &Broadcast) -> Option<usize> {
        broadcast.town.filter(|_| self.config.geofence && broadcast.kind() == Kind::Cmas)
    }

    pub fn listens_as_recommended(&self) -> bool {
        let listening = |config: Config| (config.recheck_ms, config.rest_after_ms);
        listening(self.config) == listening(Config::recommended())
    }

    /// Whether it does no more than one version of TS 36.331 says.
    pub fn listens_to_the_letter(&self) -> bool {
        self.config.profile != Profile::Standard && self.config.recheck_ms == 0
    }
}
