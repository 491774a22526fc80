//! The subcommands, each with its own arguments.

pub mod check;
pub mod decode;
pub mod encode;
pub mod replay;
