//! Time inside the library.

/// Milliseconds on a clock that never goes back. Signed, because restored history lies before its
/// zero.
pub(crate) type Millis = i64;

pub(crate) const MINUTE: Millis = 60_000;
pub(crate) const HOUR: Millis = 3_600_000;
pub(crate) const NEVER: Millis = Millis::MAX;
