//! The cells of a world.

use fastrand::Rng;
use pwsrx::sender;
use pwsrx::{Cell, Kind, Rat, Scheduling, Sib, SibSet};

pub const KINDS: [Kind; 3] = [Kind::EtwsPrimary, Kind::EtwsSecondary, Kind::Cmas];

pub fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

/// One cell.
pub struct Site {
    /// As the UE's own network names it.
    pub name: Cell,
    /// More than one in some satellite cells.
    pub tacs: Vec<u32>,
    pub config: sender::Config,
}

impl Site {
    /// Its identity is `index` + 1, and no other cell has that.
    pub fn random(rng: &mut Rng, index: usize, network: Cell) -> Self {
        let is_nr = network.nid.is_some() || rng.bool();
        let mut config = sender::Config::default();
        let mut name = network;
        name.rat = Some(if is_nr { Rat::Nr } else { Rat::Lte });
        (name.tac, name.cell_id) = (Some(rng.u32(1..=3)), Some(index as u64 + 1));
        config.rat = name.rat.unwrap();
        config.scs_khz = if is_nr { pick(rng, &[15, 15, 30, 60, 120, 240, 480, 960]) } else { 15 };
        config.cells = vec![name];
        if network.nid.is_none() && is_nr && rng.u8(..3) == 0 {
            config.tracking_areas = vec![name.tac.unwrap()];
            config
                .tracking_areas
                .extend((1..=4).filter(|&tac| Some(tac) != name.tac && rng.bool()));
        } else if network.nid.is_none() && rng.u8(..3) == 0 {
            let mut host = name;
            host.plmn = "310-410".parse().ok();
            if rng.bool() {
                (host.tac, host.cell_id) = (Some(77), Some(index as u64 + 1000));
            }
            config.cells.insert(0, host);
        }

        config.si_window = pick(
            rng,
            if is_nr { &[5, 10, 20, 20, 40, 80] } else { &[1, 2, 5, 10, 15, 20, 20, 40] },
        );
        let shortest =
            (4 * config.si_window).div_ceil(10 * config.scs_khz / 15).next_power_of_two();
        let mut entries = [1, 2, 3, 4];
        rng.shuffle(&mut entries);
        [config.sib10, config.sib11, config.sib12] = [0, 1, 2].map(|n| {
            Scheduling::new(
                entries[n],
                pick(rng, &[8, 8, 16, 16, 16, 16, 32, 32, 64, 128, 512]).max(shortest),
            )
        });
        config.segment_octets = pick(rng, &[30, 45, 60, 90, 100, 180]);
        // Two SIBs of these sizes fit in one SI message.
        if config.segment_octets <= 100 && rng.u8(..5) == 0 {
            config.sib12 = pick(rng, &[config.sib10, config.sib11]);
        }
        config.page_on_start = false;
        if rng.u8(..4) == 0 {
            config.always_listed =
                [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect::<SibSet>();
        }
        if rng.bool() {
            choose_rhythm(rng, &mut config);
            if rng.u8(..16) == 0 {
                (config.burst_windows, config.silence_ms) = (1, 35 * 60_000);
            }
        }
        let mut tacs = config.tracking_areas.clone();
        tacs.extend(name.tac.filter(|_| tacs.is_empty()));
        Self { name, tacs, config }
    }

    pub fn scheduling(&self, kind: Kind) -> Scheduling {
        match kind {
            Kind::EtwsPrimary => self.config.sib10,
            Kind::EtwsSecondary => self.config.sib11,
            _ => self.config.sib12,
        }
    }

    pub fn period(&self, kind: Kind) -> u64 {
        u64::from(self.scheduling(kind).periodicity) * 10
    }

    /// Whether it goes round its segments with no repeat and no silence.
    pub fn is_steady(&self) -> bool {
        self.config.segment_repeats == 0 && self.config.silence_ms == 0
    }

    pub fn is_in_network_of(&self, other: &Self) -> bool {
        (self.name.plmn, self.name.nid) == (other.name.plmn, other.name.nid)
    }

    pub fn is_in_tracking_area(&self, other: &Self, tac: u32) -> bool {
        self.is_in_network_of(other) && self.name.rat == other.name.rat && self.tacs.contains(&tac)
    }
}

pub fn choose_rhythm(rng: &mut Rng, config: &mut sender::Config) {
    config.segment_repeats = pick(rng, &[0, 0, 1, 3, 7]);
    config.interleave = rng.bool();
    config.silence_ms = pick(rng, &[0, 0, 0, 0, 2000, 10_000, 60_000, 300_000]);
    config.burst_windows = pick(rng, &[0, 0, 1, 5]);
}

/// The UE's own networks: one with a duplicate detection time of 24 h, one with 1 h, and two private
/// ones that share a PLMN.
pub fn random_sites(rng: &mut Rng) -> Vec<Site> {
    let all = [
        ("001-01", None),
        ("440-10", None),
        ("440-10", None),
        ("999-99", Some(1)),
        ("999-99", Some(2)),
    ];
    let first = rng.usize(..all.len());
    let count = pick(rng, &[1, 1, 2, 3]);
    let sites = (0..rng.usize(1..=6)).map(|index| {
        let (plmn, nid) = all[(first + rng.usize(..count)) % all.len()];
        let mut network = Cell::default();
        (network.plmn, network.nid) = (plmn.parse().ok(), nid);
        Site::random(rng, index, network)
    });
    sites.collect()
}
