//! With `PWSRX_TRACE` set, a line for each thing that happens in a world.

use std::fmt::Arguments;
use std::sync::LazyLock;

use crate::truth::Truth;

static IS_ON: LazyLock<bool> = LazyLock::new(|| std::env::var_os("PWSRX_TRACE").is_some());

pub fn trace(truth: &Truth, what: Arguments<'_>) {
    if *IS_ON {
        println!("{:>10} {what}", truth.now);
    }
}
