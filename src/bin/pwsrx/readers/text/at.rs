//! The `+CBM` lines of a modem in PDU mode (TS 27.005 3.4.1), also where a log quotes them.

use super::upper::PAGE;

/// How many octets a `+CBM` in `line` announces, and what follows that number.
pub fn announcement(line: &str) -> Option<Result<(usize, &str), &'static str>> {
    let (_, rest) = line.split_once("+CBM:")?;
    let rest = rest.trim_start();
    let (number, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    // Text mode has five numbers there, and then characters in the modem's own character set.
    if rest.starts_with(',') && rest.matches(',').count() >= 4 {
        return Some(Err("this +CBM is in text mode: AT+CMGF=0 makes the modem print the octets"));
    }
    match number.len() {
        0 => None,
        1..=4 => Some(Ok((number.parse().unwrap_or(PAGE), rest))),
        _ => Some(Ok((PAGE, rest))),
    }
}

/// The hex of just `length` octets, from among whatever a log has put around it.
pub fn hex_in(line: &str, length: usize) -> Option<&str> {
    line.split(|c: char| !c.is_ascii_hexdigit()).find(|run| run.len() == 2 * length && length > 0)
}
