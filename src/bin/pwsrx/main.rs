//! The `pwsrx` command: runs the receiver over a capture, a log, a scenario or pasted hex.

mod args;
mod commands;
mod error;
mod output;
mod readers;
mod receivers;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::check::{self, Check};
use commands::decode::{self, Decode};
use commands::encode::{self, Encode};
use commands::replay::{self, Replay};
use error::Stop;

/// Shows the public warnings (ETWS, CMAS/WEA) that an LTE or NR UE would receive.
#[derive(Parser)]
#[command(name = "pwsrx", version)]
struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Replay a capture (pcap or pcapng, also gzipped) or a scenario (JSON Lines)
    Replay(Replay),
    /// Decode a log, or pasted hex: SI messages, NR SIBs, +CBM pages or Android's PDUs
    Decode(Decode),
    /// Say for each message whether a phone would show it, and if not, why
    #[command(
        after_help = "The exit status is 3 if a message would not be shown, or there is none."
    )]
    Check(Check),
    /// Make the PDUs of a cell that sends a test warning
    #[command(before_help = "A warning put on the air alarms real phones. Send it only by cable \
                             or inside a shielded box.")]
    Encode(Encode),
}

fn main() -> ExitCode {
    let succeeded = |()| ExitCode::SUCCESS;
    let result = match Args::parse().command {
        Command::Replay(args) => replay::replay(&args).map(succeeded),
        Command::Decode(args) => decode::decode(&args).map(succeeded),
        Command::Encode(args) => encode::encode(&args).map(succeeded),
        Command::Check(args) => check::check(&args),
    };
    match result {
        Ok(status) => status,
        Err(Stop::OutputClosed) => ExitCode::SUCCESS,
        Err(Stop::Failed(message)) => {
            output::console::note(&message);
            ExitCode::FAILURE
        }
    }
}
