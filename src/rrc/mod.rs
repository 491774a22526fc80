//! RRC messages, from UPER to plain values. Reads the few fields that warnings need and skips the
//! rest.

pub(crate) mod common;
pub(crate) mod lte;
mod lte_names;
mod lte_schema;
mod lte_sib1;
pub(crate) mod nr;
mod nr_schema;
mod nr_sib1;
mod schema;
mod uper;
pub(crate) mod write;
