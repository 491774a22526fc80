//! Hex as people paste it: in either case, with spaces, colons, commas or `0x`, or as a row of a
//! dump.

pub const ODD: &str = "an odd number of hex digits";

/// Hex that is known to be one string of octets.
pub fn octets(text: &str) -> Result<Vec<u8>, String> {
    whole_octets(&digits(text)?)
}

/// The hex digits alone.
pub fn digits(text: &str) -> Result<String, String> {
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

pub fn whole_octets(digits: &str) -> Result<Vec<u8>, String> {
    hex::decode(digits).or(Err(ODD.into()))
}

/// srsRAN's `0010: 40 40 04`, Wireshark's `0010   40 40 04   @@.`, and the like.
pub struct Row<'a> {
    pub offset: usize,
    /// Without it, the offset could be the start of a message.
    pub has_colon: bool,
    columns: &'a str,
}

impl<'a> Row<'a> {
    pub fn of(line: &'a str) -> Option<Self> {
        let line = line.strip_prefix("0x").unwrap_or(line);
        let hex_length = |text: &str| text.bytes().take_while(u8::is_ascii_hexdigit).count();
        let (offset, rest) = line.split_at(Some(hex_length(line)).filter(|n| (4..=8).contains(n))?);
        let gap = rest.strip_prefix(':').unwrap_or(rest);
        let (has_colon, columns) = (gap.len() < rest.len(), gap.trim_start());
        let is_apart = gap.len() - columns.len() > usize::from(!has_colon);
        // xxd and tcpdump write octets in pairs.
        let in_octets = match hex_length(columns) {
            length @ (2 | 4) if length == 2 || has_colon => {
                columns[length..].chars().next().is_none_or(|c| c.is_whitespace())
            }
            _ => false,
        };
        let offset = usize::from_str_radix(offset, 16).ok()?;
        (is_apart && in_octets).then_some(Self { offset, has_colon, columns })
    }

    /// Adds its octets to `dump`, without the column that repeats them as ASCII.
    pub fn append_to(&self, dump: &mut Vec<u8>) -> Result<(), String> {
        let start = dump.len();
        let mut rest = append_plain(self.columns, dump);
        while !rest.is_empty() {
            let (group, after) =
                rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
            let mut octet = [0];
            match hex::decode_to_slice(group, &mut octet) {
                Ok(()) => dump.push(octet[0]),
                Err(_) if is_ascii_column(rest, &dump[start..]) => break,
                Err(_) => dump.extend(octets(group)?),
            }
            rest = after.trim_start();
            let gap = after[..after.len() - rest.len()].chars().count();
            let is_full = dump.len() - start == 16 && rest.chars().count() <= 18;
            if gap > 2 || gap == 2 && (is_full || is_ascii_column(rest, &dump[start..])) {
                break;
            }
        }
        Ok(())
    }
}

/// The quick way through what most of a log is: octets with one space between them. Returns the
/// columns that are left.
fn append_plain<'a>(columns: &'a str, dump: &mut Vec<u8>) -> &'a str {
    let mut rest = columns.as_bytes();
    while let [high, low, b' ', b'!'..=b'~', ..] | [high, low] = *rest {
        let [Some(high), Some(low)] = [high, low].map(|digit| char::from(digit).to_digit(16))
        else {
            break;
        };
        dump.push((high << 4 | low) as u8);
        rest = rest.get(3..).unwrap_or_default();
    }
    &columns[columns.len() - rest.len()..]
}

/// Spaces do not count, since a paste may have lost some.
fn is_ascii_column(text: &str, row: &[u8]) -> bool {
    let shown = |&octet: &u8| if octet.is_ascii_graphic() { char::from(octet) } else { '.' };
    let matches = |text: &str| {
        let expected = row.iter().filter(|&&octet| octet != b' ').map(shown);
        text.chars().filter(|c| !c.is_whitespace()).eq(expected)
    };
    row.len() <= 32
        && (matches(text)
            || text.strip_prefix('|').and_then(|t| t.strip_suffix('|')).is_some_and(matches))
}
