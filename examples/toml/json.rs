//! A document as JSON.

use super::document::{Document, Value};
use serde_json::json;

/// What is still to be written. A stack of these takes the place of recursion.
enum Piece<'a> {
    Sign(&'static str),
    Key(&'a str),
    Value(&'a Value<'a>),
}

/// Dates, times and floats that JSON lacks become strings. If `is_tagged`, each scalar comes with its type.
pub fn write(document: &Document, is_tagged: bool) -> String {
    let root = Value::Table(Document::ROOT);
    let (mut text, mut pieces) = (String::new(), vec![Piece::Value(&root)]);
    while let Some(piece) = pieces.pop() {
        let comma = |index| Piece::Sign(if index == 0 { "" } else { "," });
        match piece {
            Piece::Sign(sign) => text += sign,
            Piece::Key(key) => text += &format!("{}:", json!(key)),
            Piece::Value(&Value::Table(table)) => {
                text += "{";
                pieces.push(Piece::Sign("}"));
                for (index, (key, value)) in document.entries(table).iter().enumerate().rev() {
                    pieces.extend([Piece::Value(value), Piece::Key(key), comma(index)]);
                }
            }
            Piece::Value(Value::Array(items) | Value::ArrayOfTables(items)) => {
                text += "[";
                pieces.push(Piece::Sign("]"));
                for (index, item) in items.iter().enumerate().rev() {
                    pieces.extend([Piece::Value(item), comma(index)]);
                }
            }
            Piece::Value(value) => {
                let (tag, value) = scalar(value);
                let spelled = || value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                text +=
                    &if is_tagged { json!({ "type": tag, "value": spelled() }) } else { value }.to_string();
            }
        }
    }
    text
}

fn scalar(value: &Value) -> (&'static str, serde_json::Value) {
    let rfc_3339 = |text: &str| json!(text.replace(' ', "T").to_uppercase());
    match *value {
        Value::String(ref text) => ("string", json!(text)),
        Value::Integer(number) => ("integer", json!(number)),
        Value::Float(number) if number.is_finite() => ("float", json!(number)),
        Value::Float(number) => ("float", json!(number.to_string().to_lowercase())),
        Value::Boolean(value) => ("bool", json!(value)),
        Value::OffsetDateTime(text) => ("datetime", rfc_3339(text)),
        Value::LocalDateTime(text) => ("datetime-local", rfc_3339(text)),
        Value::LocalDate(text) => ("date-local", json!(text)),
        Value::LocalTime(text) => ("time-local", json!(text)),
        Value::Array(_) | Value::ArrayOfTables(_) | Value::Table(_) => {
            unreachable!("`write` takes these apart")
        }
    }
}
