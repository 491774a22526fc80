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
    if write!(&mut octets[..CAPACITY - 1], "{text}").is_err() {
        // The text has been cut short, perhaps inside a character.
        let whole = std::str::from_utf8(&octets).err().map(|error| error.valid_up_to());
        octets[whole.unwrap_or(CAPACITY - 1)] = 0;
    }
    TEXT.set(octets);
}

/// The text, which stays at this address for as long as the thread lives.
pub(super) fn get() -> *const c_char {
    TEXT.with(|text| text.as_ptr().cast_const().cast())
}
