#![no_main]

use pwsrx::Rat;
use pwsrx_fuzz::check_reader;
use pwsrx_fuzz::readers::text::{Texts, lines::Lines};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let (start, rest) = file.split_at(file.len().min(4));
    let mut texts = Texts::new([None, None, Some(Rat::Lte), Some(Rat::Nr)][file.len() % 4]);
    check_reader(|feed| {
        texts.read("", Lines::new(start, rest), feed)?;
        texts.finish(feed)
    });
});
