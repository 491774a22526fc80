//! Hex as people paste it: in either case, with spaces, colons, commas, `0x` or line breaks, or as
//! a dump with offsets.

/// A mistake, and its line counted from 1.
pub type Mistake = (usize, String);

/// Hex that is known to be one string of octets.
pub fn octets(text: &str) -> Result<Vec<u8>, String> {
    whole_octets(&digits(text)?)
}

/// The messages in `text`. `is_cut_short` says whether a message needs more octets.
pub fn messages(text: &str, is_cut_short: impl Fn(&[u8]) -> bool) -> Result<Vec<Vec<u8>>, Mistake> {
    if text.lines().any(|line| dump_line(line).is_some_and(|(offset, _)| offset == 0)) {
        dumps(text)
    } else {
        plain(text, is_cut_short)
    }
}

/// A line break may end a message or wrap one. It wraps if the message is not whole without more.
fn plain(text: &str, is_cut_short: impl Fn(&[u8]) -> bool) -> Result<Vec<Vec<u8>>, Mistake> {
    let mut messages: Vec<Vec<u8>> = Vec::new();
    let mut open = false;
    let (mut pending, mut pending_line) = (String::new(), 0);
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        pending += &digits(line).map_err(|cause| (number, cause))?;
        pending_line = number;
        // A wrap can fall inside an octet.
        let Ok(octets) = whole_octets(&pending) else { continue };
        pending.clear();
        let only_padding = octets.iter().all(|&octet| octet == 0);
        match messages.last_mut() {
            Some(message) if open => message.extend(octets),
            Some(_) if only_padding => continue,
            _ => messages.push(octets),
        }
        open = messages.last().is_some_and(|message| is_cut_short(message));
    }
    whole_octets(&pending).map_err(|cause| (pending_line, cause))?;
    Ok(messages)
}

/// Each message starts at offset 0. Other lines are the log around the dumps.
fn dumps(text: &str) -> Result<Vec<Vec<u8>>, Mistake> {
    let mut messages: Vec<Vec<u8>> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let Some((offset, row)) = dump_line(line) else { continue };
        let row = octets(row).map_err(|cause| (number, cause))?;
        match messages.last_mut() {
            _ if offset == 0 => messages.push(row),
            Some(message) if message.len() == offset => message.extend(row),
            last => {
                let expected = last.map_or(0, |message| message.len());
                return Err((
                    number,
                    format!("offset {offset:04x} where {expected:04x} should be"),
                ));
            }
        }
    }
    Ok(messages)
}

/// The offset and octets of srsRAN's `0010: 40 40 04`, or of Wireshark's `0010   40 40 04   @@.`.
fn dump_line(line: &str) -> Option<(usize, &str)> {
    let (label, rest) = line.trim_start().split_once(char::is_whitespace)?;
    let offset = label.strip_suffix(':').or(rest.starts_with(' ').then_some(label))?;
    let row = rest.trim_start().split("   ").next()?;
    let in_octets = row.split_whitespace().next().is_some_and(|first| first.len() == 2);
    let offset = usize::from_str_radix(offset, 16).ok().filter(|_| (4..=8).contains(&offset.len()));
    offset.filter(|_| in_octets).map(|offset| (offset, row))
}

/// The hex digits alone.
fn digits(text: &str) -> Result<String, String> {
    let mut digits = String::new();
    for group in text.split(|c: char| c.is_whitespace() || matches!(c, ':' | ',' | '\u{FEFF}')) {
        let prefixed = group.strip_prefix("0x").or(group.strip_prefix("0X"));
        let group = prefixed.unwrap_or(group);
        if let Some(other) = group.chars().find(|c| !c.is_ascii_hexdigit()) {
            return Err(format!("{other:?} is not a hex digit"));
        }
        // As in C, 0x5 is an octet.
        if prefixed.is_some() && group.len() == 1 {
            digits.push('0');
        }
        digits.push_str(group);
    }
    Ok(digits)
}

fn whole_octets(digits: &str) -> Result<Vec<u8>, String> {
    hex::decode(digits).or(Err("an odd number of hex digits".into()))
}
