#![no_main]

use pwsrx_fuzz::check_reader;
use pwsrx_fuzz::readers::text::{lines::Lines, scenario};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let (start, rest) = file.split_at(file.len().min(4));
    let mut lines = Lines::new(start, rest);
    let _may_be_refused = scenario::is_scenario(&mut lines);
    check_reader(|feed| scenario::read("", lines, feed));
});
