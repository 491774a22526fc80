//! Why a C call failed: its result code, and the words for `pwsrx_last_error`.

use std::fmt::{self, Debug, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::c_int;

use super::codes::*;
use super::{last_error, tables};
use crate::Error;

/// Runs the body of a C function. No panic gets past it, and a failure becomes the last error.
pub(super) fn boundary(body: impl FnOnce() -> Result<(), Failure>) -> c_int {
    let failure = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return PWSRX_OK,
        Ok(Err(failure)) => failure,
        Err(_) => Failure::Code(PWSRX_ERR_PANIC),
    };
    last_error::set(&failure);
    failure.code()
}

/// Only a host's mistake is `Worded`, so a bad PDU or a missing SI window allocates nothing.
#[derive(Debug)]
pub(super) enum Failure {
    /// The result code says it all.
    Code(c_int),
    /// The Rust interface failed.
    Rust(Error),
    /// A result code, with words that name the field and its value.
    Worded(c_int, String),
}

impl Failure {
    pub fn null(field: impl Display) -> Self {
        Self::Worded(PWSRX_ERR_NULL, format!("{field} is NULL"))
    }

    /// Reads as "sfn is 1024, but must be 0 to 1023".
    pub fn range(field: impl Display, value: impl Debug, must: impl Display) -> Self {
        Self::Worded(PWSRX_ERR_RANGE, format!("{field} is {value:?}, but must {must}"))
    }

    /// Adds the fields and values that caused it.
    pub fn because(self, cause: impl Display) -> Self {
        Self::Worded(self.code(), format!("{self}; {cause}"))
    }

    pub fn code(&self) -> c_int {
        match *self {
            Self::Code(code) | Self::Worded(code, _) => code,
            Self::Rust(error) => tables::code(error),
        }
    }

    /// The Rust interface's name for a value that it found out of range.
    pub fn refused(&self) -> Option<&'static str> {
        match *self {
            Self::Rust(Error::OutOfRange(name)) => Some(name),
            _ => None,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Rust(error)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => f.write_str(&tables::describe(*code).to_string_lossy()),
            Self::Rust(error) => Display::fmt(error, f),
            Self::Worded(_, words) => f.write_str(words),
        }
    }
}
