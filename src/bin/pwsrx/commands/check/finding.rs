//! One thing that is wrong with a message, and who says so.

use clap::ValueEnum;
use pwsrx::Rat;

pub const ANDROID_SETTINGS: &str = "Android's CellBroadcastReceiver";

/// The names are kept for good: they are in the JSON, and `--allow` takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Code {
    NoSib1,
    NotListed,
    NoPage,
    Incomplete,
    CutDifferently,
    NoDcs,
    SerialReused,
    NotCbData,
    NoText,
    ZeroPadding,
    BadArea,
    WrongSib,
    HiddenByDefault,
    UnknownId,
    CellImmediate,
    TextChanged,
}

pub struct Finding {
    pub code: Code,
    /// It keeps a phone from showing the message. Otherwise it is a remark.
    pub silences: bool,
    pub words: String,
    /// The clause, or the peer whose source says so.
    pub source: &'static str,
}

impl Code {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    pub fn fault(self, words: impl Into<String>, source: &'static str) -> Finding {
        Finding { code: self, silences: true, words: words.into(), source }
    }

    pub fn remark(self, words: impl Into<String>, source: &'static str) -> Finding {
        Finding { silences: false, ..self.fault(words, source) }
    }
}

/// The clause of the radio's own RRC specification.
pub fn by_radio(rat: Option<Rat>, lte: &'static str, nr: &'static str) -> &'static str {
    if rat == Some(Rat::Nr) { nr } else { lte }
}
