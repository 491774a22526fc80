//! What the command prints and writes.

pub mod console;
pub mod geojson;
pub mod human;
pub mod json;
pub mod timeline;
