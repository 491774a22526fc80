//! A warning in words that are safe to print, for a stack's console or log.

use std::fmt::{self, Display, Formatter, Write};

use crate::cbs::category::Category;
use crate::cbs::warning::Warning;
use crate::value::message::{Identity, Kind};

/// Every line but the first is indented, so that none can pass for one of the stack's own.
const NEW_LINE: &str = "\n  ";

impl Warning {
    /// A heading and then the text, in a form that is safe for a terminal or a log.
    ///
    /// The text comes off the air, so its lines are indented and its other control characters
    /// become U+FFFD. Data that is not text is given in hex. There is no newline at the end.
    ///
    /// ```text
    /// PUBLIC WARNING: exercise, test (CMAS, id 4381, serial 0x4010)
    ///   Drill only
    /// ```
    pub fn describe(&self) -> String {
        let description = Description {
            identity: self.identity(),
            category: self.category,
            test: self.test,
            text: self.text.as_deref().unwrap_or_default(),
            data: &self.data,
        };
        description.to_string()
    }
}

/// What is printed of a warning, whether that is Rust's or a C host's struct.
pub(crate) struct Description<'a> {
    pub identity: Identity,
    pub category: Category,
    pub test: bool,
    pub text: &'a str,
    pub data: &'a [u8],
}

impl Display for Description<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Identity { kind, message_id, serial } = self.identity;
        let kind = match kind {
            Kind::EtwsPrimary => "ETWS primary",
            Kind::EtwsSecondary => "ETWS secondary",
            Kind::Cmas => "CMAS",
        };
        let category = self.category.name();
        let test = if self.test { ", test" } else { "" };
        write!(f, "PUBLIC WARNING: {category}{test} ")?;
        write!(f, "({kind}, id {message_id}, serial {serial:#06x})")?;
        if !self.text.is_empty() {
            f.write_str(NEW_LINE)?;
            write_text(f, self.text)?;
        } else if !self.data.is_empty() {
            write!(f, "{NEW_LINE}no readable text; raw: ")?;
            for octet in self.data {
                write!(f, "{octet:02x}")?;
            }
        }
        Ok(())
    }
}

fn write_text(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    for character in text.replace("\r\n", "\n").chars() {
        match character {
            '\r' | '\n' => f.write_str(NEW_LINE)?,
            _ if character.is_control() => f.write_char(char::REPLACEMENT_CHARACTER)?,
            _ => f.write_char(character)?,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::cell::Cell;
    use crate::value::message::Message;

    #[test]
    fn text_is_indented_and_loses_its_control_characters() {
        let identity = Identity { kind: Kind::Cmas, message_id: 4381, serial: 0x10 };
        let mut warning = Warning::raw(&Message::new(identity, None, &[1], &[]), Cell::default());
        warning.text = Some("a\r\nb\rc\nd\x1b[2J\0\u{9b}é".to_string());
        assert_eq!(
            warning.describe(),
            "PUBLIC WARNING: exercise, test (CMAS, id 4381, serial 0x0010)\n  \
             a\n  b\n  c\n  d\u{fffd}[2J\u{fffd}\u{fffd}é"
        );
    }
}
