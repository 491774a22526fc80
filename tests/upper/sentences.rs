//! Measures the reading of text without pages on a large file of sentences, one to a line.
//! `docs/text.md` says how to make such a file and run this.

use pwsrx::sender::Message;

use crate::support::{pack, ucs2};
use crate::unframed::{in_other_codings, unframed_text};

const GSM7: u8 = 0x0F;
const EIGHT_BIT: u8 = 0x44;
const UCS2: u8 = 0x48;

#[derive(Default)]
struct Tally {
    tried: u32,
    read: u32,
}

impl Tally {
    fn add(&mut self, dcs: u8, data: &[u8]) {
        self.tried += 1;
        self.read += u32::from(unframed_text(dcs, data).is_some());
    }

    fn print(&self, name: &str) {
        println!("{name}: {} of {} read as text", self.read, self.tried);
    }
}

/// `None` if the sentence has a character that this coding does not share with ASCII.
fn without_pages(dcs: u8, sentence: &str) -> Option<Vec<u8>> {
    let is_shared = |c: char| c.is_ascii_alphanumeric() || " !\"#%&'()*+,-./:;<=>?".contains(c);
    match dcs {
        UCS2 => Some(ucs2(sentence)),
        _ if !sentence.chars().all(is_shared) => None,
        GSM7 => Some(pack(sentence.as_bytes())),
        _ => Some(sentence.into()),
    }
}

#[test]
#[ignore = "needs a file of sentences"]
fn sentences_without_pages_are_read_and_wrong_octets_are_not() {
    let path = std::env::var("PWSRX_SENTENCES").expect("PWSRX_SENTENCES names the file");
    // A byte order mark would make little-endian text readable, and rightly so.
    let file = std::fs::read_to_string(path).unwrap().replace('\u{FEFF}', "");
    let is_of_usual_length = |line: &&str| (20..=600).contains(&line.chars().count());
    let sentences: Vec<&str> = file.lines().filter(is_of_usual_length).collect();
    let mut random = fastrand::Rng::with_seed(1);

    for dcs in [GSM7, EIGHT_BIT, UCS2] {
        let [mut bare, mut cut, mut miscounted, mut both] =
            std::array::from_fn(|_| Tally::default());
        for sentence in &sentences {
            let Some(data) = without_pages(dcs, sentence) else { continue };
            bare.add(dcs, &data);
            assert!(unframed_text(dcs, &data).is_none_or(|text| text == *sentence), "{sentence}");

            let mut paged = Message::text(0, 0, sentence, None, Some(dcs)).unwrap().data;
            let len = random.usize(1..paged.len());
            cut.add(dcs, &paged[..len]);
            paged[0] = random.u8(..);
            miscounted.add(dcs, &paged);
            both.add(dcs, &paged[..len]);
        }
        println!("scheme {dcs:#04x}");
        bare.print("  without pages");
        cut.print("  CB Data cut short");
        miscounted.print("  CB Data with a random count");
        both.print("  CB Data with both faults");
        assert!(bare.read > bare.tried / 10 * 9);
        assert_eq!((cut.read, miscounted.read), (0, 0));
    }

    let mut mislabelled = Tally::default();
    for (dcs, data) in sentences.iter().flat_map(|sentence| in_other_codings(sentence)) {
        mislabelled.add(dcs, &data);
    }
    mislabelled.print("in another coding than the scheme names");
    assert_eq!(mislabelled.read, 0);
}
