//! Turns captures, logs, scenarios and pasted hex into inputs for a receiver.
//!
//! Every reader gives the same kind of item, an [`input::Input`], to a [`feed::Feed`]. None of them
//! knows what is done with it.

pub mod arguments;
pub mod capture;
pub mod feed;
mod gzip;
pub mod input;
mod origin;
pub mod source;
pub mod tally;
pub mod text;
