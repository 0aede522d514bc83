//! Between llk's byte offsets and the protocol's positions, which count lines and UTF-16 units from 0.

use serde_json::{Value, json};
use std::ops::Range;

pub struct Document {
    pub text: String,
    line_starts: Vec<usize>,
}

impl Document {
    pub fn new(text: &str) -> Self {
        let breaks = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let starts = breaks.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
        Self { text: text.into(), line_starts: [0].into_iter().chain(starts).collect() }
    }

    pub fn range(&self, span: Range<usize>) -> Value {
        json!({ "start": self.position(span.start), "end": self.position(span.end) })
    }

    fn position(&self, offset: usize) -> Value {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        json!({ "line": line, "character": self.text[self.line_starts[line]..offset].encode_utf16().count() })
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let (line, mut units) = (position["line"].as_u64()?, position["character"].as_u64()?);
        let start = usize::try_from(line).ok().and_then(|line| self.line_starts.get(line));
        let mut offset = start.copied().unwrap_or(self.text.len());
        for character in self.text[offset..].chars().take_while(|character| !matches!(character, '\n' | '\r'))
        {
            let Some(left) = units.checked_sub(character.len_utf16() as u64) else { break };
            (units, offset) = (left, offset + character.len_utf8());
        }
        Some(offset)
    }
}
