//! The sender's C interface. cbindgen makes `include/pwsrx_sender.h` from these files.

mod convert;
mod explain;
mod functions;
mod handle;
mod types;
