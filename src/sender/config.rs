//! What kind of cell the sender is.

use crate::rrc::write::{lte, nr};
use crate::value::cell::{Cell, Plmn, Rat};
use crate::value::error::{Error, require};
use crate::value::sib::{Scheduling, Sib1, SibSet};

/// A sender's settings. Start from the default and assign fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The radio. LTE by default.
    pub rat: Rat,
    /// The subcarrier spacing: 15, the default, or in NR 30, 60, 120, 240, 480 or 960.
    pub scs_khz: u16,
    /// The cell as each of its networks names it: up to 6 in LTE, and 12 in NR. By default PLMN
    /// 001-01, with tracking area 1 and identity 1.
    ///
    /// Each needs a PLMN, an identity and a tracking area code, which in NR only an SNPN needs.
    /// One with a `nid` is an SNPN, and an NR cell with nothing else is NPN-only.
    pub cells: Vec<Cell>,
    /// An NR satellite cell's `trackingAreaList`: up to 12 codes, sent for each PLMN in the place
    /// of its own. Empty by default.
    pub tracking_areas: Vec<u32>,
    /// `si-WindowLength`, in subframes or slots. 20 by default.
    pub si_window: u16,
    /// Where SIB10 or NR SIB6 is sent. By default in entry 2, every 16 frames.
    ///
    /// SIBs with the same entry share one SI message, and need the same periodicity.
    pub sib10: Scheduling,
    /// Where SIB11 or NR SIB7 is sent. By default in entry 3, every 16 frames.
    pub sib11: Scheduling,
    /// Where SIB12 or NR SIB8 is sent. By default in entry 4, every 16 frames.
    pub sib12: Scheduling,
    /// How many octets of data and coordinates together fill a segment. 180 by default.
    pub segment_octets: usize,
    /// Send a paging message when a warning starts or is replaced. On by default.
    pub page_on_start: bool,
    /// The warning SIBs that SIB1 lists even while they have nothing to send. None by default.
    pub always_listed: SibSet,
    /// In how many further windows each segment is sent before the next one. 0 by default.
    pub segment_repeats: u8,
    /// CMAS messages take turns segment by segment: every segment 0, then every segment 1, and so
    /// on. Off by default, so that each message is whole before the next.
    pub interleave: bool,
    /// With `silence_ms`, how many windows a burst lasts. 0, the default, is one whole rotation.
    pub burst_windows: u16,
    /// How long each warning SIB is silent after a burst, rounded up to whole periods. With 0, the
    /// default, it is never silent.
    ///
    /// SIB1 still lists a silent SIB, and its next burst goes on where the last one stopped.
    /// Starting, replacing or ending a message begins a burst of its SIB.
    pub silence_ms: u32,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            rat: Rat::Lte,
            scs_khz: 15,
            cells: vec![Cell::new(Plmn { mcc: 1, mnc: 1, mnc_digits: 2 }, 1, 1)],
            tracking_areas: Vec::new(),
            si_window: 20,
            sib10: Scheduling::new(2, 16),
            sib11: Scheduling::new(3, 16),
            sib12: Scheduling::new(4, 16),
            segment_octets: 180,
            page_on_start: true,
            always_listed: SibSet::NONE,
            segment_repeats: 0,
            interleave: false,
            burst_windows: 0,
            silence_ms: 0,
        }
    }
}

impl Config {
    /// Of SIB10, SIB11 and SIB12.
    pub(super) fn places(&self) -> [Scheduling; 3] {
        [self.sib10, self.sib11, self.sib12]
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let (most_khz, windows): (_, &[u16]) = match self.rat {
            Rat::Lte => (15, &lte::WINDOWS),
            Rat::Nr => (960, &nr::WINDOWS),
        };
        let doubled = self.scs_khz % 15 == 0 && (self.scs_khz / 15).is_power_of_two();
        require(doubled && self.scs_khz <= most_khz, "scs_khz")?;
        require(windows.contains(&self.si_window), "si_window")?;
        require(self.segment_octets > 0, "segment_octets")?;
        self.validate_places()?;
        self.validate_cells()
    }

    fn validate_places(&self) -> Result<(), Error> {
        let places = self.places();
        for place in places {
            require(place.entry > 0, "entry")?;
            Sib1 { sib10: Some(place), ..Sib1::default() }.validate()?;
            let agrees = |other: &Scheduling| other.entry != place.entry || *other == place;
            require(places.iter().all(agrees), "periodicity, of SIBs that share an entry,")?;
        }
        Ok(())
    }

    fn validate_cells(&self) -> Result<(), Error> {
        let is_nr = self.rat == Rat::Nr;
        let most = if is_nr { nr::MAX_NETWORKS } else { lte::MAX_NETWORKS };
        require((1..=most).contains(&self.cells.len()), "the number of networks")?;
        for (index, cell) in self.cells.iter().enumerate() {
            cell.validate()?;
            let again = |other: &Cell| (other.plmn, other.nid) == (cell.plmn, cell.nid);
            require(cell.plmn.is_some() && !self.cells[..index].iter().any(again), "plmn")?;
            require(cell.rat.is_none_or(|rat| rat == self.rat), "rat")?;
            require(is_nr || cell.nid.is_none(), "nid")?;
            let optional = is_nr && cell.nid.is_none();
            require(cell.tac.map_or(optional, |tac| is_nr || tac < 1 << 16), "tac")?;
            require(cell.cell_id.is_some_and(|id| is_nr || id < 1 << 28), "cell_id")?;
        }
        let has_plmn = self.cells.iter().any(|cell| cell.nid.is_none());
        let most = if is_nr && has_plmn { nr::MAX_NETWORKS } else { 0 };
        let codes = &self.tracking_areas;
        require(codes.len() <= most && codes.iter().all(|&tac| tac < 1 << 24), "tracking_areas")
    }
}
