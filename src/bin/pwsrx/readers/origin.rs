//! Who heard an input. Each has a receiver of its own.

use std::fmt;
use std::net::IpAddr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub link: Link,
    /// From a reader, this is what the input says. To a sink, it is set only where it tells a
    /// link's second receiver from its first.
    pub mode: Option<Mode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// By its index in a MAC context or a log.
    Carrier(u8),
    /// The MAC-NR context has no index, but may share a capture with LTE.
    NrCarrier,
    /// By the number that an Amarisoft log gives it.
    Cell(u8),
    /// By the address that its packets go to, which is all that tells two SIMs apart.
    Phone(IpAddr),
}

/// An LTE cell sends its system information once more for LTE-M UEs (TS 36.331 5.2.1.1), where it
/// may cut the same text into other segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Lte,
    LteM,
}

impl Origin {
    /// Of an input that names none.
    pub const ONLY: Self = Self::new(Link::Carrier(0));

    pub const fn new(link: Link) -> Self {
        Self { link, mode: None }
    }

    pub fn in_mode(self, mode: Mode) -> Self {
        Self { mode: Some(mode), ..self }
    }

    /// Whether it is a phone, which has listened for what it heard.
    pub fn is_phone(self) -> bool {
        matches!(self.link, Link::Phone(_))
    }

    /// Whether its number alone shows that there are others.
    pub fn implies_others(self) -> bool {
        matches!(self.link, Link::Carrier(1..)) || self.sim().is_some_and(|sim| sim > 1)
    }

    /// SCAT counts up from 127.0.0.1.
    fn sim(self) -> Option<u8> {
        let Link::Phone(IpAddr::V4(address)) = self.link else { return None };
        if let [127, 0, 0, sim] = address.octets() { Some(sim) } else { None }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.link, self.sim()) {
            (Link::Carrier(index), _) => write!(f, "carrier {index}"),
            (Link::NrCarrier, _) => write!(f, "NR carrier"),
            (Link::Cell(index), _) => write!(f, "cell {index:02x}"),
            (Link::Phone(_), Some(sim)) => write!(f, "SIM {sim}"),
            (Link::Phone(address), None) => write!(f, "phone {address}"),
        }?;
        match self.mode {
            Some(Mode::Lte) => write!(f, " LTE"),
            Some(Mode::LteM) => write!(f, " LTE-M"),
            None => Ok(()),
        }
    }
}
