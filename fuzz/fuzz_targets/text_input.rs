#![no_main]
#![allow(dead_code)]

#[path = "../../src/bin/pwsrx/input.rs"]
mod input;
#[path = "../../src/bin/pwsrx/lines.rs"]
mod lines;
#[path = "../../src/bin/pwsrx/paste.rs"]
mod paste;
#[path = "../../src/bin/pwsrx/scenario.rs"]
mod scenario;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let _may_be_refused = paste::messages(&String::from_utf8_lossy(file), |pdu| pdu.len() < 4);
    let (start, rest) = file.split_at(file.len().min(4));
    let (mut lines, mut octets) = (lines::Lines::new(start, rest), scenario::Octets::default());
    let mut receiver = pwsrx::Receiver::default();
    while let Ok(Some(text)) = lines.next() {
        if let Ok(line) = scenario::parse(text, &mut octets) {
            assert_ne!(line.input.give_to(&mut receiver, line.t), Err(pwsrx::Error::Busy));
            pwsrx_fuzz::warnings(&mut receiver);
        }
    }
});
