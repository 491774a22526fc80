#![no_main]

use pwsrx::Receiver;
use pwsrx_fuzz::check_pdu;

libfuzzer_sys::fuzz_target!(|pdu: &[u8]| {
    check_pdu(Receiver::on_lte_bcch, pdu);
    check_pdu(Receiver::on_lte_pcch, pdu);
});
