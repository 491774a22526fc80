//! Whatever pages a sender makes, what is handed up says what the warning says.

use pwsrx::Warning;

use crate::received::cmas;
use crate::support::*;

/// The text, less what may be taken for padding or a byte order mark at the edge of a page.
fn letters(warning: &Warning) -> Option<String> {
    let is_kept = |character: &char| !"\0\r@\u{FEFF}\u{FFFE}".contains(*character);
    warning.text.as_ref().map(|text| text.chars().filter(is_kept).collect())
}

/// A page of the pieces that are hard to place: prefixes, escapes, surrogates and padding.
fn awkward_page(random: &mut fastrand::Rng, is_ucs2: bool) -> Vec<u8> {
    let septets: [&[u8]; 9] = [b"en\r", b"xx\r", b"\r", b"\0", b"\x1B", b"\x65", b"17", b" ", b"a"];
    let units = "6537 783c 6536 0d0a 000d 0000 feff fffe d83c df0a 0031 6d25 044f";
    let units: Vec<_> = units.split(' ').map(unhex).collect();
    let mut page = Vec::new();
    for _ in 0..random.usize(..8) {
        match is_ucs2 {
            true => page.extend(random.choice(&units).unwrap()),
            false => page.extend(random.choice(septets).unwrap()),
        }
    }
    if is_ucs2 { page } else { pack(&page) }
}

#[test]
fn pages_and_the_pdu_read_as_the_warning_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let dcs = random.choice([0x01, 0x10, 0x11, 0x12, 0x20, 0x23, 0x48, 0x90, 0x98]).unwrap();
        let is_ucs2 = matches!(dcs, 0x11 | 0x23 | 0x48 | 0x98);
        let sent: Vec<_> =
            (0..random.usize(1..4)).map(|_| awkward_page(&mut random, is_ucs2)).collect();
        let warning = cmas(dcs, &cb_data(&sent));

        let pdu = warning.pdu().unwrap();
        assert_eq!(letters(&cmas(pdu[5], &pdu[6..])), letters(&warning), "{dcs:#x} {sent:02x?}");
        // Each page is read alone, as ModemManager reads it.
        let alone = |page: &[u8; 88]| letters(&cmas(page[4], &cb_data(&[&page[6..]])));
        let joined: Option<String> = warning.pages().unwrap().iter().map(alone).collect();
        assert_eq!(joined, letters(&warning), "{dcs:#x} {sent:02x?}");
    }
}
