#![no_main]

use pwsrx_fuzz::check_reader;
use pwsrx_fuzz::readers::capture;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for link_type in [0, 1, 101, 113, 147, 149, 157, 252, 276] {
        check_reader(|feed| capture::read_frame(0, link_type, file, feed, &String::new));
    }
    check_reader(|feed| capture::read("", file, feed));
});
