//! What is true of a world at one moment, whatever a receiver believes.

use pwsrx::sender::Part;
use pwsrx::{Kind, SibSet};

use crate::broadcast::Broadcast;
use crate::geography::Spot;
use crate::network::{KINDS, Site};

#[derive(Default)]
pub struct Truth {
    pub now: u64,
    pub sites: Vec<Site>,
    /// The cell that the UE is in.
    pub site: usize,
    /// Every broadcast so far. An index in it stands for that broadcast everywhere.
    pub broadcasts: Vec<Broadcast>,
    /// Those that the UE's cell is sending.
    pub on_air: Vec<usize>,
    /// Where the UE is, and since when.
    pub spot: Spot,
    pub arrived: u64,
    /// The host has yet to say which cell this is.
    pub unnamed: bool,
    /// Some PDUs are lost.
    pub lossy: bool,
}

impl Truth {
    pub fn here(&self) -> &Site {
        &self.sites[self.site]
    }

    /// To be called when the cell or a broadcast has changed.
    pub fn follow_the_air(&mut self) {
        let all = 0..self.broadcasts.len();
        self.on_air = all.filter(|&index| self.broadcasts[index].is_on_air_in(self.site)).collect();
    }

    pub fn on_air_of(&self, kind: Kind) -> impl Iterator<Item = usize> {
        self.on_air.iter().copied().filter(move |&index| self.broadcasts[index].kind() == kind)
    }

    /// What SIB1 lists.
    pub fn listed(&self) -> SibSet {
        let sending = KINDS.into_iter().filter(|&kind| self.on_air_of(kind).next().is_some());
        sending.map(Kind::sib).collect::<SibSet>() | self.here().config.always_listed
    }

    pub fn broadcast_of(&self, part: Part) -> usize {
        let identity = (part.kind, part.message_id, part.serial);
        *self.on_air.iter().find(|&&index| self.broadcasts[index].identity() == identity).unwrap()
    }

    /// The broadcasts that have had the pair of this one, which is among them.
    pub fn under_pair_of(&self, index: usize) -> impl Iterator<Item = &Broadcast> {
        let identity = self.broadcasts[index].identity();
        self.broadcasts.iter().filter(move |other| other.identity() == identity)
    }

    /// In how many windows of a rotation the cell sends a broadcast.
    pub fn windows_of(&self, index: usize) -> u64 {
        let copies = 1 + u64::from(self.here().config.segment_repeats);
        copies * self.broadcasts[index].segments_in(self.here())
    }

    /// How long a SIB takes to send all that it has, with any silences.
    pub fn rotation_ms(&self, kind: Kind) -> u64 {
        let config = &self.here().config;
        let windows: u64 = self.on_air_of(kind).map(|index| self.windows_of(index)).sum();
        let bursts = match config.burst_windows {
            0 => 1,
            burst => windows.div_ceil(burst.into()),
        };
        windows * self.here().period(kind) + bursts * u64::from(config.silence_ms)
    }
}
