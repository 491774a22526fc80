//! Network and cell identities (TS 23.003).

use std::fmt;
use std::str::FromStr;

use super::error::{Error, require};

/// A network, written `MCC-MNC`. `001-01` and `001-001` are different networks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Plmn {
    pub(crate) mcc: u16,
    pub(crate) mnc: u16,
    pub(crate) mnc_digits: u8,
}

impl Plmn {
    /// A network whose MNC has two or three digits.
    pub fn new(mcc: u16, mnc: u16, mnc_digits: u8) -> Result<Self, Error> {
        require(mcc <= 999 && matches!((mnc_digits, mnc), (2, ..=99) | (3, ..=999)), "plmn")?;
        Ok(Self { mcc, mnc, mnc_digits })
    }

    /// The mobile country code.
    pub fn mcc(self) -> u16 {
        self.mcc
    }

    /// The mobile network code.
    pub fn mnc(self) -> u16 {
        self.mnc
    }
}

impl FromStr for Plmn {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (mcc, mnc) = text.split_once('-').unwrap_or_default();
        let all_digits = mcc.bytes().chain(mnc.bytes()).all(|byte| byte.is_ascii_digit());
        require(all_digits && mcc.len() == 3 && matches!(mnc.len(), 2 | 3), "plmn")?;
        let number = |digits: &str| digits.bytes().fold(0, |n, d| n * 10 + u16::from(d - b'0'));
        Self::new(number(mcc), number(mnc), mnc.len() as u8)
    }
}

impl fmt::Display for Plmn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:03}-{:0digits$}", self.mcc, self.mnc, digits = self.mnc_digits.into())
    }
}

/// A radio access technology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rat {
    /// E-UTRA.
    Lte,
    /// New Radio.
    Nr,
}

/// What is known of a cell. The default is a cell of which nothing is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cell {
    /// The network that the UE uses in this cell.
    pub plmn: Option<Plmn>,
    /// The tracking area code: 16 bits on a 4G core, 24 on a 5G core.
    pub tac: Option<u32>,
    /// The cell identity: 28 bits in LTE, 36 in NR.
    pub cell_id: Option<u64>,
    /// The radio. It tells an LTE cell from an NR cell with the same numbers.
    pub rat: Option<Rat>,
    /// In a stand-alone private network, the 44-bit NID that names it together with `plmn`.
    pub nid: Option<u64>,
}

impl Cell {
    /// A cell on either radio.
    pub fn new(plmn: Plmn, tac: u32, cell_id: u64) -> Self {
        Self { plmn: Some(plmn), tac: Some(tac), cell_id: Some(cell_id), rat: None, nid: None }
    }

    /// Only what names its network.
    pub(crate) fn network(self) -> Self {
        Self { plmn: self.plmn, nid: self.nid, ..Self::default() }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        require(self.tac.is_none_or(|tac| tac < 1 << 24), "tac")?;
        require(self.nid.is_none_or(|nid| nid < 1 << 44), "nid")?;
        require(self.cell_id.is_none_or(|id| id < 1 << 36), "cell_id")
    }
}

/// `maxTAC-r17` (TS 36.331 6.4 and TS 38.331 6.4).
pub(crate) const MAX_TACS: usize = 12;

/// A cell as one network names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub(crate) cell: Cell,
    /// A satellite cell may be in further tracking areas besides `cell.tac`.
    more_tacs: [u32; MAX_TACS - 1],
    more_tac_count: u8,
}

impl From<Cell> for Name {
    fn from(cell: Cell) -> Self {
        Self { cell, ..Self::default() }
    }
}

impl Name {
    /// Of the first `MAX_TACS`, the first is `cell.tac`.
    pub(crate) fn add_tac(&mut self, tac: u32) {
        if self.cell.tac.is_none() {
            self.cell.tac = Some(tac);
        } else if let Some(free) = self.more_tacs.get_mut(usize::from(self.more_tac_count)) {
            *free = tac;
            self.more_tac_count += 1;
        }
    }

    /// Makes `tac` the one that the cell goes by, if it is among its own.
    pub(crate) fn prefer(&mut self, tac: Option<u32>) {
        let Some(first) = &mut self.cell.tac else { return };
        let more = &mut self.more_tacs[..self.more_tac_count.into()];
        if let Some(preferred) = more.iter_mut().find(|other| Some(**other) == tac) {
            std::mem::swap(first, preferred);
        }
    }

    pub(crate) fn has_several_tacs(&self) -> bool {
        self.more_tac_count > 0
    }

    pub(crate) fn shares_tracking_area_with(&self, other: &Self) -> bool {
        self.tacs().any(|tac| other.tacs().any(|others| others == tac))
    }

    /// With what it leaves unknown taken from `more`.
    pub(crate) fn or(self, more: Cell) -> Self {
        let Cell { plmn, tac, cell_id, rat, nid } = self.cell;
        let cell = Cell {
            plmn: plmn.or(more.plmn),
            tac: tac.or(more.tac),
            cell_id: cell_id.or(more.cell_id),
            rat: rat.or(more.rat),
            // A NID means something only under its own PLMN.
            nid: nid.or(more.nid.filter(|_| !known_unequal(plmn, more.plmn))),
        };
        Self { cell, ..self }
    }

    /// The same codes, under the network of `other` as far as that is known.
    pub(crate) fn in_network_of(self, other: Cell) -> Self {
        let (plmn, nid) = (other.plmn.or(self.cell.plmn), other.nid.or(self.cell.nid));
        Self { cell: Cell { plmn, nid, ..self.cell }, ..self }
    }

    fn tacs(&self) -> impl Iterator<Item = u32> {
        self.cell
            .tac
            .into_iter()
            .chain(self.more_tacs[..self.more_tac_count.into()].iter().copied())
    }
}

pub(crate) fn known_unequal<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}
