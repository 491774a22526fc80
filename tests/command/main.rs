//! The `pwsrx` command, run as a user runs it.

#[path = "../support/mod.rs"]
mod support;

mod captures;
mod decode;
mod fixtures;
mod output;
mod run;
mod scenarios;
mod state;
mod streaming;
