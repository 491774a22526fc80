//! The `pwsrx` command, run as a user runs it.

#[path = "../support/mod.rs"]
mod support;

mod captures;
mod check;
mod check_countries;
mod decode;
mod encode;
mod fixtures;
mod geojson;
mod logs;
mod output;
mod pastes;
mod receivers;
mod run;
mod scenarios;
mod state;
mod streaming;
mod writers;
