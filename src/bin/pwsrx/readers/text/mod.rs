//! Text: scenarios, pasted hex and logs.

mod at;
mod bare;
mod digits;
pub mod hex;
mod label;
pub mod lines;
mod log;
mod pages;
mod paste;
mod prefix;
mod radio;
pub mod scenario;
mod sense;
mod upper;

use pwsrx::Rat;

use super::feed::Feed;
use crate::error::Stop;
use lines::Lines;
use paste::Paste;

/// Reads logs and pasted hex. Several texts are one input, so a message may span them.
pub struct Texts {
    paste: Paste,
}

impl Texts {
    /// `rat` is the radio that the user chose for hex that names none.
    pub fn new(rat: Option<Rat>) -> Self {
        Self { paste: Paste::new(rat) }
    }

    pub fn read(&mut self, name: &str, lines: Lines<'_>, feed: &mut Feed<'_>) -> Result<(), Stop> {
        log::read(name, lines, &mut self.paste, feed)
    }

    /// Reads a text from the command line, which may also be the mistyped name of a file.
    pub fn read_pasted(&mut self, name: &str, text: &str, feed: &mut Feed<'_>) -> Result<(), Stop> {
        let may_be_a_name = !text.contains(char::is_whitespace) && hex::digits(text).is_err();
        match self.read(name, Lines::new(&[], text.as_bytes()), feed) {
            Err(Stop::Failed(cause)) if may_be_a_name => {
                Err(Stop::Failed(cause + ", and no file has that name"))
            }
            result => result,
        }
    }

    /// Gives `feed` the messages that were still waiting for their radio to be known.
    pub fn finish(mut self, feed: &mut Feed<'_>) -> Result<(), Stop> {
        self.paste.finish(feed)
    }
}
