//! Standard output, standard error and the progress bar, kept out of each other's way.

use std::io::{self, ErrorKind, Read, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::error::Stop;
use crate::readers::source::Progress;

/// Output is written in blocks of this size, unless someone is waiting for it.
const BLOCK: usize = 32 * 1024;

#[derive(Default)]
pub struct Console {
    pending: String,
    progress: Option<ProgressBar>,
}

impl Console {
    pub fn hide_progress(&mut self) {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
    }

    pub fn print(&mut self, line: &str) -> Result<(), Stop> {
        self.pending.push_str(line);
        self.pending.push('\n');
        if self.pending.len() >= BLOCK { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let written = self.suspending_progress(|| write(self.pending.as_bytes()));
        self.pending.clear();
        written
    }

    pub fn note(&mut self, message: &str) -> Result<(), Stop> {
        self.flush()?;
        self.suspending_progress(|| note(message));
        Ok(())
    }

    fn suspending_progress<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.progress {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Progress for Console {
    /// The bar is drawn only if standard error is a terminal.
    fn watch(&mut self, file: Box<dyn Read>, length: u64) -> Box<dyn Read> {
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes} {eta}");
        let bar = ProgressBar::new(length)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        Box::new(self.progress.insert(bar).wrap_read(file))
    }
}

/// To standard output, at once.
pub fn write(octets: &[u8]) -> Result<(), Stop> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(octets).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::OutputClosed,
        _ => Stop::Failed(format!("standard output: {error}")),
    })
}

/// A line on standard error. It may quote the input, so it is escaped like broadcast text.
pub fn note(message: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "pwsrx: {}", escape(message));
}

/// Writes as `\uXXXX` each character that could drive a terminal, end a line or reorder one. That
/// is also JSON's notation, so JSON stays valid and means the same.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        let code = u32::from(character);
        if character.is_control() || matches!(code, 0x2028..=0x202E | 0x2066..=0x2069) {
            escaped.push_str(&format!("\\u{code:04x}"));
        } else {
            escaped.push(character);
        }
    }
    escaped
}
