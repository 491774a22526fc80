//! The `pwsrx` command: runs the receiver over a capture, a scenario or pasted hex.

mod args;
mod capture;
mod console;
mod decode;
mod framing;
mod human;
mod input;
mod json;
mod lines;
mod paste;
mod replay;
mod run;
mod scenario;
mod state;
mod summary;

use std::process::ExitCode;

use clap::Parser;

use args::{Args, Command};

/// Why the command ends early.
#[derive(Debug)]
enum Stop {
    /// Nobody reads the output any more, which is no fault.
    OutputClosed,
    /// The message says where and why.
    Failed(String),
}

fn main() -> ExitCode {
    let result = match Args::parse().command {
        Command::Replay(args) => replay::replay(&args),
        Command::Decode(args) => decode::decode(&args),
    };
    match result {
        Ok(()) | Err(Stop::OutputClosed) => ExitCode::SUCCESS,
        Err(Stop::Failed(message)) => {
            console::note(&message);
            ExitCode::FAILURE
        }
    }
}
