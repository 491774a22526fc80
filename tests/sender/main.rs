//! The sender: against the specifications, against other decoders, and against the receiver.

#[path = "../support/allocations.rs"]
mod allocations;
mod cells;
mod closed_loop;
mod decoders;
mod messages;
mod rhythm;
mod schedule;
#[path = "../support/mod.rs"]
mod support;
