//! Receives public warnings (ETWS, CMAS/WEA, EU-Alert, KPAS) inside an LTE or NR UE.
//!
//! Give a [`Receiver`] what arrives on the broadcast and paging channels, then take its
//! [`Event`]s: what to listen for, and each warning once. It owns no thread, clock, file or lock.
//!
//! ```
//! use pwsrx::{Category, Config, Event, Receiver};
//!
//! let mut receiver = Receiver::new(Config::default());
//! let sib10 = [0x00, 0x20, 0x11, 0x02, 0x30, 0x00, 0x05, 0x80];
//! receiver.on_lte_bcch(0, &sib10)?;
//!
//! let Some(Event::Warning(warning)) = receiver.poll_event() else { panic!() };
//! assert_eq!(warning.category, Category::EarthquakeAndTsunami);
//! # Ok::<(), pwsrx::Error>(())
//! ```

mod api;
mod cell;
mod config;
mod error;
mod event;
mod message;
mod queue;
mod receiver;
mod rrc;
mod saved;
mod sib;
mod stages;
mod upper;

#[cfg(feature = "capi")]
#[allow(unsafe_code)]
mod ffi;

pub use api::Receiver;
pub use cell::{Cell, Plmn, Rat};
pub use config::{Capability, Config, Profile};
pub use error::Error;
pub use event::{Discard, DiscardReason, Event, Stats};
pub use message::{Faults, Kind, Scope, Serial};
pub use receiver::SiWindow;
pub use sib::{Scheduling, Segment, Sib, Sib1, Sib10, SibSet};
pub use upper::{Category, Point, Shape, Warning, area_contains};

/// The host's monotonic clock. Signed, because restored history lies before its zero.
type Millis = i64;

const HOUR: Millis = 3_600_000;
const NEVER: Millis = Millis::MAX;
