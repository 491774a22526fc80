//! Puts the pages that a modem reported together again (TS 23.041 9.4.1.2.4).

use std::collections::BTreeMap;

use super::sense::PAGE_CONTENT;
use super::upper::{Header, Page};

/// With more, the oldest is given up.
const MAX_MESSAGES: usize = 256;

struct Message {
    header: Header,
    count: u8,
    /// The content of each page by its number, and whether it may have been cut.
    pages: BTreeMap<u8, (Vec<u8>, bool)>,
    /// The next repetition of a message that was whole is partial, but nothing is missing.
    was_whole: bool,
}

#[derive(Default)]
pub struct Pages {
    messages: Vec<Message>,
}

impl Pages {
    /// Whether other pages of its message have come.
    pub fn knows(&self, page: Page<'_>) -> bool {
        self.position(page).is_some()
    }

    /// Returns the message's CB Data if this page completes it. Only the last page `may_be_cut`.
    pub fn add(&mut self, page: Page<'_>, may_be_cut: bool) -> Option<Vec<u8>> {
        let index = self.position(page).unwrap_or_else(|| self.open(page));
        let message = &mut self.messages[index];
        // Other content under the same number is another text, which must not be joined to this one.
        if message.pages.get(&page.number).is_some_and(|(content, _)| content != page.content) {
            message.pages.clear();
        }
        message.pages.insert(page.number, (page.content.into(), may_be_cut));
        if message.pages.len() < usize::from(message.count) {
            return None;
        }
        message.was_whole = true;
        let mut cb_data = vec![message.count];
        for (content, may_be_cut) in std::mem::take(&mut message.pages).into_values() {
            cb_data.extend(&content);
            // A page that is left short makes the receiver flag the text as damaged.
            if !may_be_cut {
                cb_data.resize(cb_data.len() + PAGE_CONTENT - content.len(), 0);
                cb_data.push(content.len() as u8);
            }
        }
        Some(cb_data)
    }

    /// A line for each message that was never whole.
    pub fn incomplete(&self) -> impl Iterator<Item = String> {
        self.messages.iter().filter(|message| !message.was_whole).map(|message| {
            let Header { message_id, serial, .. } = message.header;
            let seen: Vec<_> = message.pages.keys().map(u8::to_string).collect();
            format!(
                "not shown: id {message_id}, serial {serial} (0x{serial:04x}): {} {} of {} seen",
                if seen.len() == 1 { "page" } else { "pages" },
                seen.join(", "),
                message.count
            )
        })
    }

    fn position(&self, page: Page<'_>) -> Option<usize> {
        self.messages.iter().position(|m| (m.header, m.count) == (page.header, page.count))
    }

    fn open(&mut self, Page { header, count, .. }: Page<'_>) -> usize {
        if self.messages.len() == MAX_MESSAGES {
            self.messages.remove(0);
        }
        self.messages.push(Message { header, count, pages: BTreeMap::new(), was_whole: false });
        self.messages.len() - 1
    }
}
