//! The CBS data coding scheme (TS 23.038 5). This is not the table for SMS.

/// GSM 7-bit, language unspecified: how a reserved or missing scheme is read.
pub(crate) const DEFAULT: u8 = 0x0F;
/// UCS2, with no language and no message class.
const UCS2: u8 = 0x48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    Gsm7,
    EightBit,
    Ucs2,
}

/// What stands before the text on every page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    None,
    Language,
    UserDataHeader,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    Text {
        alphabet: Alphabet,
        prefix: Prefix,
        language: Option<&'static str>,
    },
    /// TS 23.042
    Compressed,
    /// Defined by the WAP Forum.
    Wap,
}

const GROUP_0: [&str; 15] =
    ["de", "en", "it", "fr", "es", "nl", "sv", "da", "pt", "fi", "no", "el", "tr", "hu", "pl"];

pub(crate) fn coding(dcs: u8) -> Coding {
    let text = |alphabet, prefix| Coding::Text { alphabet, prefix, language: None };
    let in_language = |alphabet, language| Coding::Text {
        alphabet,
        prefix: Prefix::None,
        language: Some(language),
    };
    let bits_3_and_2 = match dcs >> 2 & 3 {
        1 => Alphabet::EightBit,
        2 => Alphabet::Ucs2,
        _ => Alphabet::Gsm7,
    };
    match dcs {
        0x00..=0x0E => in_language(Alphabet::Gsm7, GROUP_0[usize::from(dcs)]),
        0x10 => text(Alphabet::Gsm7, Prefix::Language),
        0x11 => text(Alphabet::Ucs2, Prefix::Language),
        0x20 => in_language(Alphabet::Gsm7, "cs"),
        // The 7-bit alphabet has no letters for these three.
        0x21 => in_language(Alphabet::Ucs2, "he"),
        0x22 => in_language(Alphabet::Ucs2, "ar"),
        0x23 => in_language(Alphabet::Ucs2, "ru"),
        0x24 => in_language(Alphabet::Gsm7, "is"),
        0x40..=0x5F => text(bits_3_and_2, Prefix::None),
        0x60..=0x7F => Coding::Compressed,
        0x90..=0x9F => text(bits_3_and_2, Prefix::UserDataHeader),
        0xE0..=0xEF => Coding::Wap,
        0xF0..=0xFF if dcs & 0x04 != 0 => text(Alphabet::EightBit, Prefix::None),
        _ => text(Alphabet::Gsm7, Prefix::None),
    }
}

/// The scheme for a text that GSM 7-bit can or cannot hold. It never chooses 0x21 to 0x23, whose
/// alphabet receivers do not agree on.
pub(crate) fn choose(fits_gsm7: bool, language: Option<&str>) -> u8 {
    let names = |dcs: &u8| {
        matches!(coding(*dcs), Coding::Text { alphabet: Alphabet::Gsm7, language: named, .. }
            if named == language)
    };
    match (fits_gsm7, language) {
        (true, None) => DEFAULT,
        (true, Some(_)) => (0..=0x24).find(names).unwrap_or(0x10),
        (false, None) => UCS2,
        (false, Some(_)) => 0x11,
    }
}

/// `dcs` if every reader of pages takes it for plain GSM 7-bit or UCS2. Otherwise a scheme that
/// they do, in the place of one that is reserved, disputed, 8-bit, or has a prefix. ModemManager
/// 1.24 also rejects 0x20, 0x24 and 0xF0 to 0xF3.
pub(crate) fn plain(dcs: u8, is_ucs2: bool, language: Option<&str>) -> u8 {
    match dcs {
        0x00..=0x0F => dcs,
        0x40..=0x5F if dcs & 0x04 == 0 => dcs,
        _ if is_ucs2 => UCS2,
        _ => match choose(true, language) {
            named @ 0x00..=0x0E => named,
            _ => DEFAULT,
        },
    }
}
