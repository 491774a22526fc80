//! Each thread's text for `pwsrx_last_error`.

use std::cell::Cell;
use std::fmt::Display;
use std::io::Write;

use libc::c_char;

/// Room for the longest text, with its NUL.
const CAPACITY: usize = 256;

thread_local! {
    /// An array, so that a failure allocates nothing and a thread's end needs no destructor.
    static TEXT: Cell<[u8; CAPACITY]> = const { Cell::new([0; CAPACITY]) };
}

pub(super) fn set(text: impl Display) {
    let mut octets = [0; CAPACITY];
    // A text that does not fit is cut short.
    let _ = write!(&mut octets[..CAPACITY - 1], "{text}");
    TEXT.set(octets);
}

/// The text, which stays at this address for as long as the thread lives.
pub(super) fn get() -> *const c_char {
    TEXT.with(|text| text.as_ptr().cast_const().cast())
}
