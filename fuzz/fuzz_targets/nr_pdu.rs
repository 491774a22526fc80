#![no_main]

use pwsrx::Receiver;
use pwsrx_fuzz::check_pdu;

libfuzzer_sys::fuzz_target!(|pdu: &[u8]| {
    check_pdu(Receiver::on_nr_bcch, pdu);
    check_pdu(Receiver::on_nr_dedicated_si, pdu);
});
