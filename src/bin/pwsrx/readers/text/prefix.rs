//! What other programs put before each line of a log: a mail's quote marks, a container's name, the
//! journal's fields, and the file names and line numbers of grep.

use std::borrow::Cow;

use super::hex::Row;
use super::label;

const ESCAPE: char = '\x1B';
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const EXTENSIONS: [&str; 4] = [".log", ".txt", ".out", ".hex"];
/// Fewer digits of hex than this do not show that a number before them is a line's.
const SHORTEST_MESSAGE: usize = 12;

#[derive(Default)]
pub struct Prefixes {
    /// The number that the latest line had before it.
    number: Option<u64>,
}

impl Prefixes {
    /// The line as the program that logged it wrote it.
    pub fn strip<'a>(&mut self, line: &'a str) -> &'a str {
        let before = self.number.take();
        let mut line = line;
        // The offset of a row looks like a line's number, but is not one more than the last.
        let is_next = |line| before.is_some_and(|n| leading_number(line).0 == n.checked_add(1));
        while Row::of(line).is_none() || self.number.is_none() && is_next(line) {
            let rest = quote(line)
                .or_else(|| container(line))
                .or_else(|| journal(line))
                .or_else(|| runtime_stamp(line))
                .or_else(|| file_name(line))
                .or_else(|| self.line_number(line, before));
            let Some(rest) = rest else { break };
            line = rest.trim_start();
        }
        // grep puts this between runs of lines.
        if line == "--" {
            self.number = before;
        }
        line
    }

    /// `7:` and `8-` from grep, or the number and tab of `cat -n`. A time and hex with colons start
    /// in the same way, so what follows decides, unless the line before had a lower number.
    fn line_number<'a>(&mut self, line: &'a str, before: Option<u64>) -> Option<&'a str> {
        if self.number.is_some() || line.starts_with('0') || starts_with_date(line) {
            return None;
        }
        let (Some(number), rest) = leading_number(line) else { return None };
        let counts_on = before.is_some_and(|before| before < number);
        let rest = match rest.chars().next() {
            Some(':' | '-' | '\t') => rest[1..].trim_start(),
            // The tab of an empty line has been trimmed.
            None if before.is_some() && before == number.checked_sub(1) => rest,
            _ => return None,
        };
        let is_hex = rest.len() >= SHORTEST_MESSAGE
            && rest.bytes().all(|c| c.is_ascii_hexdigit() || c == b' ');
        let is_evident = is_hex
            || rest.starts_with("+CBM")
            || Row::of(rest).is_some()
            || label::opens_entry(rest)
            || quote(rest).or_else(|| container(rest)).or_else(|| journal(rest)).is_some();
        if starts_with_time(line) || !counts_on && !is_evident {
            return None;
        }
        self.number = Some(number);
        Some(rest)
    }
}

/// Without the sequences that colour a terminal, which docker and grep put around their prefixes.
pub fn without_colour(line: &str) -> Cow<'_, str> {
    let Some((first, sequences)) = line.split_once(ESCAPE) else { return line.into() };
    let mut plain = first.to_owned();
    for sequence in sequences.split(ESCAPE) {
        let after = sequence.strip_prefix('[').and_then(|s| s.split_once(char::is_alphabetic));
        plain.push_str(after.map_or(sequence, |(_, text)| text));
    }
    plain.trim().to_owned().into()
}

fn leading_number(line: &str) -> (Option<u64>, &str) {
    let (digits, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_digit).count());
    (digits.parse().ok(), rest)
}

fn quote(line: &str) -> Option<&str> {
    line.strip_prefix('>')
}

/// `ue-1  | ` from Compose, and `[pod/ue/srsue] ` from kubectl.
fn container(line: &str) -> Option<&str> {
    if line.starts_with("[pod/") {
        return Some(line.split_once(']')?.1);
    }
    let is_of_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.' | '@');
    let rest = line.trim_start_matches(is_of_name).trim_start().strip_prefix('|')?;
    (rest.is_empty() || rest.starts_with(' ')).then_some(rest)
}

/// A time in any of journalctl's forms, a host, and then `srsue[812]:`. Syslog may leave the
/// process number out.
fn journal(line: &str) -> Option<&str> {
    let (prefix, rest) = line.split_once(": ").or_else(|| Some((line.strip_suffix(':')?, "")))?;
    let (stamp_and_host, tag) = prefix.rsplit_once(' ')?;
    let process = tag.strip_suffix(']').and_then(|tag| tag.split_once('['));
    let has_process =
        process.is_some_and(|(name, id)| !name.is_empty() && id.parse::<u32>().is_ok());
    let is_syslog = MONTHS.iter().any(|month| line.starts_with(month))
        && stamp_and_host.split_whitespace().nth(2).is_some_and(starts_with_time)
        && stamp_and_host.split_whitespace().count() == 4;
    // The layer of an entry is in brackets too, but a monotonic time is the line's first word.
    let has_layer = stamp_and_host
        .match_indices('[')
        .any(|(at, _)| line[at + 1..].starts_with(|c: char| c.is_ascii_alphabetic()));
    (!has_layer && (has_process || is_syslog)).then_some(rest)
}

/// The time in UTC that `docker logs -t` and CI runners add. Kubernetes' files name the stream too.
fn runtime_stamp(line: &str) -> Option<&str> {
    let (stamp, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_own = rest.starts_with('[') && label::opens_entry(rest) && stamp.len() < 28;
    if !starts_with_date(stamp) || !stamp.ends_with('Z') || is_own {
        return None;
    }
    Some(["stdout F", "stderr F"].iter().find_map(|s| rest.strip_prefix(s)).unwrap_or(rest))
}

/// `ue.log:` and `ue.log.1-`, from grep on several files.
fn file_name(line: &str) -> Option<&str> {
    let word = line.split([' ', ':']).next()?;
    let end = EXTENSIONS.iter().find_map(|e| Some(word.find(e)? + e.len()))?;
    line[end..]
        .trim_start_matches(|c: char| c == '.' || c.is_ascii_digit())
        .strip_prefix([':', '-'])
}

fn starts_with_date(text: &str) -> bool {
    matches!(text.as_bytes(), [b'1' | b'2', _, _, _, b'-', _, _, b'-', _, _, b'T' | b' ', ..])
}

fn starts_with_time(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [_, _, b':', _, _, b':', _, _] | [_, _, b':', _, _, b':', _, _, b'.' | b',' | b' ', ..]
    )
}
