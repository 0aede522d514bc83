//! JSON, as RFC 8259 defines it.

use super::ast::Value;

llk::grammar! {
    /// The syntax of JSON.
    pub grammar Json;

    /// A JSON text is any one value.
    pub value -> Value<'input>
        = "null" { Value::Null }
        | "false" { Value::Bool(false) }
        | "true" { Value::Bool(true) }
        | text:NUMBER { Value::Number(text) }
        | text:STRING { Value::String(text) }
        | "[" items:value ** "," "]" { Value::Array(items) }
        | "{" members:member ** "," "}" { Value::Object(members) };

    member -> (&'input str, Value<'input>) = STRING ":" value;

    skip r"[ \t\r\n]+";

    #[name = "a number"]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    #[name = "a string"]
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
}
