//! What came from a public vector gives the same octets back.

use crate::received::{in_sib12, primary};
use crate::support::*;

fn word(octets: &[u8], at: usize) -> u16 {
    u16::from_be_bytes([octets[at], octets[at + 1]])
}

/// Checks that `check` applied to at least `count` vectors.
fn each(kind: &str, count: usize, check: impl Fn(&[u8]) -> bool) {
    let Some(vectors) = public_vectors(&[kind]) else { return };
    let applied = vectors.iter().filter(|vector| {
        println!("{}", vector["id"]);
        vector["hex"].as_str().is_some_and(|hex| check(&unhex(hex)))
    });
    assert!(applied.count() >= count);
}

#[test]
fn androids_whole_messages() {
    each("cb-umts-pdu", 14, |pdu| {
        let (data, rest) = pdu[6..].split_at(1 + 83 * usize::from(pdu[6]));
        let area = rest.get(2..).unwrap_or_default();
        let warning = in_sib12(word(pdu, 1), word(pdu, 3), pdu[5], data, area);
        assert_eq!(warning.pdu().unwrap(), pdu);
        true
    });
}

#[test]
fn a_primary_notification() {
    each("etws-primary", 1, |pdu| {
        let warning = primary(word(pdu, 2), word(pdu, 0), word(pdu, 4), &pdu[6..]);
        assert_eq!(warning.pdu().unwrap(), pdu);
        true
    });
}

/// A page that is whole and in a plain scheme, from Android's tests or a live network.
#[test]
fn single_pages() {
    each("cb-gsm-page", 18, |page| {
        if page.len() != 88 || matches!(page[4], 0x10 | 0x11 | 0x44) {
            return false;
        }
        // One page counts through the alphabet, and so has an escape that is not defined.
        if page[6..].starts_with(&[0xE2, 0x80, 0x60, 0x40]) {
            return false;
        }
        let warning = in_sib12(word(page, 2), word(page, 0), page[4], &cb_data(&[&page[6..]]), &[]);
        let mut expected = page.to_vec();
        expected[5] = 0x11;
        assert_eq!(warning.pages().unwrap().concat(), expected);
        true
    });
}
