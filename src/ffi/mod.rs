//! The C interface. cbindgen makes `include/pwsrx.h` from these files, comments included, so the
//! comments on public items speak to C programmers.

#![allow(non_camel_case_types)]
// The header states the rules for pointers once, for every function.
#![allow(clippy::missing_safety_doc)]

mod callbacks;
// Some numbers are there for C programs alone.
#[allow(dead_code)]
mod codes;
mod convert;
mod explain;
mod failure;
mod functions;
mod handle;
mod last_error;
mod memory;
// It has a header of its own.
/// cbindgen:ignore
mod sender;
mod sync;
mod tables;
#[cfg(test)]
mod tests;
mod types;
mod upper;
