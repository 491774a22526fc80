//! Tells the files on a command line from the hex that was pasted there.

use std::ffi::OsString;
use std::path::Path;

use super::text::hex;

/// The longest piece of a dump: an offset of eight digits and its colon.
const LONGEST_PIECE: usize = 9;

pub enum Argument<'a> {
    /// `-` is standard input.
    File(&'a Path),
    Pasted {
        name: String,
        text: String,
    },
}

impl<'a> Argument<'a> {
    /// With no arguments, standard input is read.
    pub fn all(arguments: &'a [OsString]) -> Vec<Self> {
        if arguments.is_empty() {
            return vec![Self::File(Path::new("-"))];
        }
        if arguments.len() > 1 && arguments.iter().all(is_piece) {
            return vec![Self::Pasted { name: "arguments".into(), text: joined(arguments) }];
        }
        arguments.iter().zip(1..).map(|(argument, number)| Self::one(argument, number)).collect()
    }

    pub fn file(&self) -> Option<&'a Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Pasted { .. } => None,
        }
    }

    fn one(argument: &'a OsString, number: usize) -> Self {
        if is_file(argument) {
            return Self::File(Path::new(argument));
        }
        Self::Pasted { name: format!("argument {number}"), text: argument.to_string_lossy().into() }
    }
}

/// A file that is named like hex can be given as ./name.
fn is_file(argument: &OsString) -> bool {
    let is_hex = hex::digits(&argument.to_string_lossy()).is_ok();
    argument == "-" || !is_hex && Path::new(argument).exists()
}

/// Without quotes, the shell hands over each octet or offset by itself. No message is so short.
fn is_piece(argument: &OsString) -> bool {
    argument.to_string_lossy().trim_start_matches("0x").len() <= LONGEST_PIECE && !is_file(argument)
}

/// The pieces as they were typed, with each offset at the start of a line.
fn joined(pieces: &[OsString]) -> String {
    let mut text = String::new();
    for piece in pieces {
        let piece = piece.to_string_lossy();
        text.push(if piece.ends_with(':') { '\n' } else { ' ' });
        text.push_str(&piece);
    }
    text
}
