//! What goes to the upper layers: text without page framing, pages, and Android's PDU.

mod pages;
mod pdu;
mod received;
mod round_trip;
mod sentences;
#[path = "../support/mod.rs"]
mod support;
mod unframed;
mod vectors;
