//! What a host can choose.

use super::sameness::{Reach, Sameness};

/// Which version of the ETWS rules in TS 36.331 5.2.2.17 and 5.2.2.18 to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Today's RRC rules, then the duplicate filter of TS 23.041 8.2.
    #[default]
    Standard,
    /// Today's RRC rules alone: every complete message goes up, for hosts with their own filter.
    Passthrough,
    /// RRC remembers one ETWS pair per SIB, until 3 h after that SIB was last received.
    LastOne,
    /// RRC remembers two ETWS pairs per SIB and PLMN, until 3 h after delivery.
    LastTwo,
    /// As `LastTwo`, but the 3 h count from the latest reception.
    LastTwoRefresh,
}

/// Which warning systems the UE supports (TS 36.331 5.2.2.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capability {
    /// SIB10, SIB11 and SIB12.
    #[default]
    EtwsAndCmas,
    /// SIB10 and SIB11.
    EtwsOnly,
    /// SIB12.
    CmasOnly,
}

/// A receiver's settings. Start from the default and assign fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The ETWS rules to follow.
    pub profile: Profile,
    /// The warning systems to receive.
    pub capability: Capability,
    /// How long the duplicate filter remembers. `None` is 24 h, or 1 h for MCC 440 and 441.
    pub duplicate_window_ms: Option<u32>,
    /// The duplicate filter treats every warning as PLMN-wide.
    pub ignore_scope: bool,
    /// The duplicate filter counts changed content as a new warning.
    pub compare_content: bool,
    /// Hold back a CMAS warning while the UE is known to be outside its area.
    pub geofence: bool,
    /// How long a position stays fresh. 60 s by default.
    pub position_max_age_ms: u32,
    /// How long to wait for a position when the message does not say. 30 s by default.
    pub position_wait_ms: u32,
    /// Queue [`Event::Discard`](crate::Event::Discard). On by default; they are counted regardless.
    pub report_discards: bool,
    /// 0, the default, listens as TS 36.331 says. Otherwise the receiver reads SIB1 and samples each
    /// listed warning SIB at least this often, paged or not. A sample ends once a whole rotation has
    /// brought nothing new or the windows stay empty. It needs the host to tick.
    pub recheck_ms: u32,
    /// With `recheck_ms`: hear every window of a listed SIB for this long after a cell change,
    /// paging, its being newly listed, or any segment of a message that has not yet been whole. Only
    /// then sample it. `u32::MAX` never rests. 0, the default, rests as soon as a SIB brings nothing
    /// new.
    pub rest_after_ms: u32,
}

impl Config {
    /// The settings that a UE should have: a recheck every 2,560 ms, and rest after ten minutes.
    pub fn recommended() -> Self {
        Self { recheck_ms: 2560, rest_after_ms: 600_000, ..Self::default() }
    }

    /// How the upper layers tell warnings apart.
    pub(crate) fn sameness(&self) -> Sameness {
        let reach = if self.ignore_scope { Reach::Network } else { Reach::Scope };
        Sameness { reach, by_content: self.compare_content }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            profile: Profile::default(),
            capability: Capability::default(),
            duplicate_window_ms: None,
            ignore_scope: false,
            compare_content: false,
            geofence: false,
            position_max_age_ms: 60_000,
            position_wait_ms: 30_000,
            report_discards: true,
            recheck_ms: 0,
            rest_after_ms: 0,
        }
    }
}
