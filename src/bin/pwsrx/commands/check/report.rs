//! The verdict on one message, in words or as JSON.

use pwsrx::{Category, Cell, Warning};
use serde_json::{Value, json};

use super::content;
use super::country::{Choice, Country};
use super::finding::{Code, Finding};
use super::message::{Message, Whole};
use super::transport::{self, Paging};
use crate::output::{human, json};
use crate::readers::input::Origin;

/// What the verdicts rest on, besides the messages.
pub struct Rules<'a> {
    pub paging: Paging,
    /// It takes the place of each cell's MCC.
    pub country: Option<Choice>,
    /// Findings that are only notes.
    pub allowed: &'a [Code],
}

pub struct Report<'a> {
    by: Option<Origin>,
    message: &'a Message,
    whole: Option<&'a Warning>,
    /// Those that silence it come first.
    findings: Vec<Finding>,
}

impl<'a> Report<'a> {
    /// One for each content that the message had, or one alone if it was never whole.
    pub fn all(by: Option<Origin>, message: &'a Message, rules: &Rules<'_>) -> Vec<Self> {
        let report = |whole: Option<&'a Whole>| {
            let mut findings = transport::findings(message, whole, rules.paging);
            let whole = whole.map(|whole| &*whole.warning);
            if let Some(warning) = whole {
                let country = match rules.country {
                    Some(Choice(chosen)) => chosen,
                    None => cell(message, whole).plmn.and_then(|plmn| Country::of_mcc(plmn.mcc())),
                };
                findings.extend(content::findings(warning, message.rat, country));
            }
            for finding in &mut findings {
                finding.silences &= !rules.allowed.contains(&finding.code);
            }
            findings.sort_by_key(|finding| !finding.silences);
            Self { by, message, whole, findings }
        };
        match &message.wholes[..] {
            [] => vec![report(None)],
            wholes => wholes.iter().map(Some).map(report).collect(),
        }
    }

    pub fn is_shown(&self) -> bool {
        !self.findings.iter().any(|finding| finding.silences)
    }

    pub fn words(&self) -> String {
        let Message { key: (kind, message_id, serial), rat, .. } = self.message;
        let verdict = match self.whole.map(|whole| whole.category) {
            _ if !self.is_shown() => "NOT SHOWN",
            Some(Category::GeofenceTrigger) => "ACTED ON",
            _ => "SHOWN",
        };
        let (by, message) = (human::heard_by(self.by), human::message(*kind, *message_id, *serial));
        let (sib, cell) = (human::sib(kind.sib(), *rat), human::cell(self.cell()));
        let mut lines = vec![format!("{by}{verdict}: {message}; {sib}; {cell}")];
        lines.extend(human::quoted(self.text().unwrap_or_default()));
        lines.extend(self.findings.iter().map(|Finding { code, silences, words, source }| {
            let weight = if *silences { "fault" } else { "note" };
            format!("  {weight} {}: {words} ({source})", code.name())
        }));
        lines.join("\n")
    }

    pub fn json(&self) -> String {
        let Message { key: (kind, message_id, serial), rat, .. } = self.message;
        let finding = |finding: &Finding| {
            json!({
                "code": finding.code.name(),
                "fault": finding.silences,
                "message": finding.words,
                "source": finding.source,
            })
        };
        let fields = json!({
            "receiver": json::receiver(self.by),
            "kind": json::kind_name(*kind),
            "message_id": message_id,
            "serial": serial.0,
            "shown": self.is_shown(),
            "findings": self.findings.iter().map(finding).collect::<Value>(),
            "text": self.text(),
            "rat": rat.map(json::rat_name),
        });
        json::to_line(&json::join(fields, json::cell(self.cell())))
    }

    fn text(&self) -> Option<&str> {
        self.whole?.text.as_deref()
    }

    fn cell(&self) -> &Cell {
        cell(self.message, self.whole)
    }
}

/// A message may be whole before SIB1 names its cell.
fn cell<'a>(message: &'a Message, whole: Option<&'a Warning>) -> &'a Cell {
    let named = whole.map(|whole| &whole.cell).filter(|cell| cell.cell_id.is_some());
    named.unwrap_or(&message.cell)
}
