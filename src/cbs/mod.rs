//! The formats of the cell broadcast service (TS 23.041 and TS 23.038), with no state.

pub(crate) mod android;
pub(crate) mod area;
pub(crate) mod category;
mod cb_data;
pub(crate) mod compose;
pub(crate) mod dcs;
pub(crate) mod geometry;
mod gsm7;
mod language;
pub(crate) mod pages;
pub(crate) mod pdu;
mod text;
pub(crate) mod trigger;
mod unframed;
pub(crate) mod warning;
