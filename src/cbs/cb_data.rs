//! CB Data (TS 23.041 9.4.2.2.5): a page count, then 82 octets and a length octet for each page.

pub(crate) const CONTENT: usize = 82;
pub(crate) const PAGE: usize = CONTENT + 1;
pub(crate) const MAX_PAGES: usize = 15;

pub(crate) struct Pages<'a> {
    /// The useful octets of each page.
    pub contents: Vec<&'a [u8]>,
    /// A page was missing or short, or its length was impossible.
    pub damaged: bool,
}

/// `None` if `data` is not CB Data at all. Octets after the last page are ignored.
/// `whole_units` says that the text is in units of two octets.
pub(crate) fn pages(data: &[u8], whole_units: bool) -> Option<Pages<'_>> {
    let (&count, body) = data.split_first()?;
    let count = usize::from(count);
    // Plain text in place of CB Data starts with a letter, which reads as far too many pages.
    let believable = count <= MAX_PAGES || body.len() == count * PAGE;
    if count == 0 || body.is_empty() || !believable {
        return None;
    }
    let mut damaged = body.len() < count * PAGE;
    let contents = body.chunks(PAGE).take(count).map(|page| match page.get(CONTENT) {
        Some(&length) => {
            damaged |= usize::from(length) > CONTENT;
            &page[..CONTENT.min(length.into())]
        }
        None if whole_units => page,
        None => without_length_octet(page),
    });
    Some(Pages { contents: contents.collect(), damaged })
}

/// Whether the first octet could be a page count.
pub(crate) fn opens_with_count(data: &[u8]) -> bool {
    data.first().is_some_and(|&count| usize::from(count) <= MAX_PAGES)
}

/// What stands before whole pages.
pub(crate) enum Count {
    Right,
    Wrong,
    Missing,
}

/// `None` unless `data` ends in whole pages with possible lengths.
pub(crate) fn count_before_whole_pages(data: &[u8]) -> Option<Count> {
    let (count, body) = data.split_at(data.len() % PAGE);
    let count = match count {
        [] => Count::Missing,
        &[count] if usize::from(count) == body.len() / PAGE => Count::Right,
        [_] => Count::Wrong,
        _ => return None,
    };
    body.chunks(PAGE).all(|page| usize::from(page[CONTENT]) <= CONTENT).then_some(count)
}

/// A short page either was cut off, or was sent unpadded with its length straight after it.
fn without_length_octet(page: &[u8]) -> &[u8] {
    match page.split_last() {
        Some((&length, content)) if usize::from(length) == content.len() => content,
        _ => page,
    }
}

/// Adds a page to `data`, which starts empty. `padded` is 82 octets, of which `useful` count.
pub(crate) fn push_page(data: &mut Vec<u8>, padded: &[u8], useful: usize) {
    match data.first_mut() {
        Some(count) => *count += 1,
        None => data.push(1),
    }
    data.extend(padded);
    data.push(useful as u8);
}
