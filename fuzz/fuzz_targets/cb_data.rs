#![no_main]

use pwsrx::Faults;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&dcs, data)) = input.split_first() else { return };
    let warning = pwsrx_fuzz::delivered(dcs, data, &[]);
    let no_text = [Faults::NOT_CB_DATA, Faults::COMPRESSED, Faults::BINARY];
    assert_eq!(warning.text.is_none(), no_text.iter().any(|&fault| warning.faults.contains(fault)));
    assert!(warning.language.is_none_or(|language| language.len() == 2));
    assert_eq!(warning.data, data);
});
