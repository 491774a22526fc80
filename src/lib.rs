//! Receives public warnings inside an LTE or NR device (a UE). They are those of the Earthquake and
//! Tsunami Warning System (ETWS) and of the Commercial Mobile Alert System (CMAS), on which WEA,
//! EU-Alert and KPAS are built.
//!
//! Give a [`Receiver`] what arrives on the broadcast and paging channels, then take its
//! [`Event`]s: what to listen for, and each warning once. It owns no thread, clock, file or lock.
//!
//! ```
//! use pwsrx::{Category, Config, Event, Receiver};
//!
//! let mut receiver = Receiver::new(Config::recommended());
//! // A cell's broadcast of an ETWS primary notification, received at time 0.
//! let sib10 = [0x00, 0x20, 0x11, 0x02, 0x30, 0x00, 0x05, 0x80];
//! receiver.on_lte_bcch(0, &sib10)?;
//!
//! let mut shown = Vec::new();
//! while let Some(event) = receiver.poll_event() {
//!     if let Event::Warning(warning) = event {
//!         shown.push(warning.category);
//!     }
//! }
//! assert_eq!(shown, [Category::EarthquakeAndTsunami]);
//! # Ok::<(), pwsrx::Error>(())
//! ```

mod cbs;
mod closed_loop;
mod describe;
mod receiver;
mod rrc;
pub mod sender;
mod value;

#[cfg(feature = "capi")]
#[allow(unsafe_code)]
mod ffi;

/// For the `pwsrx` command alone. It is outside the compatibility promise.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod unstable {
    pub use crate::cbs::android::android_text;
    pub use crate::rrc::common::Item;
    use crate::rrc::common::Scratch;
    use crate::rrc::{lte, nr};
    use crate::{Error, Rat};

    /// Gives `take` each SIB of a BCCH-DL-SCH-Message that a receiver would act on.
    pub fn read_bcch(rat: Rat, pdu: &[u8], take: &mut dyn FnMut(Item<'_>)) -> Result<(), Error> {
        let read = if rat == Rat::Nr { nr::bcch } else { lte::bcch };
        read(pdu, &mut Scratch::default(), take)
    }
}

pub use cbs::area::{Shape, area_contains};
pub use cbs::category::Category;
pub use cbs::geometry::Point;
pub use cbs::warning::Warning;
pub use receiver::config::{Capability, Config, Profile};
pub use receiver::event::{Discard, DiscardReason, Event, Stats};
pub use receiver::{NrSiWindow, Receiver, SiWindow};
pub use value::cell::{Cell, Plmn, Rat};
pub use value::error::Error;
pub use value::message::{Faults, Kind, Scope, Serial};
pub use value::sib::{Scheduling, Segment, Sib, Sib1, Sib10, SibSet};
