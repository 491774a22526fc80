//! The GSM 7-bit default alphabet and its packing (TS 23.038 6.1.2.2 and 6.2.1).

pub(crate) const CR: u8 = 0x0D;
const ESCAPE: u8 = 0x1B;

/// Septets are packed from the least significant bit of each octet.
pub(crate) fn unpack(octets: &[u8]) -> Vec<u8> {
    let septet = |index: usize| {
        let (octet, shift) = (index * 7 / 8, index * 7 % 8);
        let next = octets.get(octet + 1).copied().unwrap_or(0);
        (u16::from_le_bytes([octets[octet], next]) >> shift) as u8 & 0x7F
    };
    (0..octets.len() * 8 / 7).map(septet).collect()
}

pub(crate) fn pack(septets: &[u8]) -> Vec<u8> {
    let octet = |index: usize| {
        let (septet, shift) = (index * 8 / 7, index * 8 % 7);
        let next = septets.get(septet + 1).copied().unwrap_or(0);
        septets[septet] >> shift | next << (7 - shift)
    };
    (0..(septets.len() * 7).div_ceil(8)).map(octet).collect()
}

/// A character's septet, behind an escape if it needs one. `None` if the alphabet lacks it.
pub(crate) fn encode(character: char) -> Option<Vec<u8>> {
    let find = |table: fn(u8) -> char| {
        (0..0x80).find(|&septet| septet != ESCAPE && table(septet) == character)
    };
    match find(default) {
        Some(septet) => Some(vec![septet]),
        None => Some(vec![ESCAPE, find(extension)?]),
    }
}

pub(crate) fn decode(septets: &[u8]) -> String {
    let mut text = String::new();
    let mut septets = septets.iter().copied();
    while let Some(septet) = septets.next() {
        match septet {
            // An escape at the very end stands for nothing.
            ESCAPE => text.extend(septets.next().map(extension)),
            _ => text.push(default(septet)),
        }
    }
    text
}

/// The default alphabet, where it differs from ASCII (6.2.1).
fn default(septet: u8) -> char {
    #[rustfmt::skip]
    const FIRST_32: [char; 32] = [
        '@', '£', '$', '¥', 'è', 'é', 'ù', 'ì', 'ò', 'Ç', '\n', 'Ø', 'ø', '\r', 'Å', 'å',
        'Δ', '_', 'Φ', 'Γ', 'Λ', 'Ω', 'Π', 'Ψ', 'Σ', 'Θ', 'Ξ', ' ', 'Æ', 'æ', 'ß', 'É',
    ];
    match septet {
        ..0x20 => FIRST_32[usize::from(septet)],
        0x24 => '¤',
        0x40 => '¡',
        0x5B..=0x60 => ['Ä', 'Ö', 'Ñ', 'Ü', '§', '¿'][usize::from(septet - 0x5B)],
        0x7B..=0x7F => ['ä', 'ö', 'ñ', 'ü', 'à'][usize::from(septet - 0x7B)],
        _ => septet.into(),
    }
}

/// 6.2.1.1: a code without a symbol shows as in the default table, and a second escape as a space.
fn extension(septet: u8) -> char {
    match septet {
        0x0A => '\x0C',
        0x14 => '^',
        0x28 => '{',
        0x29 => '}',
        0x2F => '\\',
        0x3C => '[',
        0x3D => '~',
        0x3E => ']',
        0x40 => '|',
        0x65 => '€',
        _ => default(septet),
    }
}
