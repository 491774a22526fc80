//! The receiver through its Rust interface, on a virtual clock.

#[path = "../support/mod.rs"]
mod support;
#[macro_use]
mod ue;

mod acquisition;
mod cases;
mod cells;
mod classification;
mod conformance;
mod corpus;
mod crowd;
mod etws_history;
mod field_faults;
mod filter;
mod geofence;
mod geometry;
mod inputs;
mod listening;
mod pdus;
mod properties;
mod reassembly;
mod saved;
mod stale;
mod starving;
mod states;
mod text;
mod time;
mod unconfirmed;
mod updates;
mod vectors;
mod windows;
