//! TOML 1.0, with the rule names of its specification.
//!
//! `1979-05-27`, `true` and `3.14` are keys before a `=` and values after it, and `[[` opens one header or
//! two arrays. With `#![contextual]` each token competes only where the parser can take it, so none of that
//! needs a mode.

use super::document::{Document, Key, Value};
use super::scalars;
use std::borrow::Cow;

llk::grammar! {
    #![contextual]

    /// The syntax of TOML. Its actions fill in the document, and refuse what is defined twice.
    pub grammar Toml(document: &mut Document<'input>);

    /// A whole file.
    pub toml = (expression?) ++ NEWLINE;

    expression = pair:keyval { document.assign(pair.0, pair.1)? } | table;

    keyval -> (Key<'input>, Value<'input>) = key "=" val;

    #[name = "a key"]
    key -> Key<'input> = first:simple_key { Key { first, rest: Vec::new() } } | dotted_key;
    dotted_key -> Key<'input> = first:simple_key rest:("." simple_key)+ { Key { first, rest } };

    #[name = "a key"]
    simple_key -> Cow<'input, str> = quoted_key | text:UNQUOTED_KEY { text.into() };
    quoted_key -> Cow<'input, str> = basic_string | literal_string;

    #[name = "a value"]
    val -> Value<'input>
        = text:string { Value::String(text) }
        | value:boolean { Value::Boolean(value) }
        | items:array { Value::Array(items) }
        | inline_table
        | date_time
        | value:float { Value::Float(value) }
        | value:integer { Value::Integer(value) };

    string -> Cow<'input, str> = ml_basic_string | basic_string | ml_literal_string | literal_string;
    basic_string -> Cow<'input, str> = text:BASIC_STRING { scalars::unescape(&text[1..text.len() - 1])? };
    literal_string -> Cow<'input, str> = text:LITERAL_STRING { text[1..text.len() - 1].into() };
    ml_basic_string -> Cow<'input, str> = text:ML_BASIC_STRING { scalars::multiline(text, true)? };
    ml_literal_string -> Cow<'input, str> = text:ML_LITERAL_STRING { scalars::multiline(text, false)? };

    boolean -> bool = "true" { true } | "false" { false };

    integer -> i64
        = digits:DEC_INT { scalars::integer(digits, 10)? }
        | digits:HEX_INT { scalars::integer(&digits[2..], 16)? }
        | digits:OCT_INT { scalars::integer(&digits[2..], 8)? }
        | digits:BIN_INT { scalars::integer(&digits[2..], 2)? };

    float -> f64 = text:FLOAT { scalars::without_underscores(text).parse()? };

    date_time -> Value<'input>
        = text:OFFSET_DATE_TIME { Value::OffsetDateTime(scalars::check_day(text)?) }
        | text:LOCAL_DATE_TIME { Value::LocalDateTime(scalars::check_day(text)?) }
        | text:LOCAL_DATE { Value::LocalDate(scalars::check_day(text)?) }
        | text:LOCAL_TIME { Value::LocalTime(text) };

    array -> Vec<Value<'input>> = "[" NEWLINE* items:array_values? "]" { items.unwrap_or_default() };
    array_values -> Vec<Value<'input>> = (val _:NEWLINE*) ++ array_sep _:array_sep?;
    array_sep = "," NEWLINE*;

    inline_table -> Value<'input> = "{" pairs:keyval ** "," "}" { document.inline_table(pairs)? };

    table = std_table | array_table;
    std_table = "[" key:key "]" { document.open_table(key)? };
    // A token `"]]"` would work too. But whether it competes after a key depends on the key's caller, and to
    // find that out the parser reads the input a second time.
    array_table = "[[" key:key "]" "]" text:@text {
        if !text.ends_with("]]") {
            return Err("write `]]` without a gap".into());
        }
        document.open_array_table(key)?
    };

    skip r"[ \t]+";
    skip COMMENT = r"#[^\x00-\x08\x0A-\x1F\x7F]*";

    #[name = "a line break"]
    token NEWLINE = r"\r?\n";

    token UNQUOTED_KEY = r"[A-Za-z0-9_-]+";

    fragment ESCAPED = r#"\\([btnfr"\\]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#;
    fragment BASIC_CHAR = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|(?&ESCAPED)"#;
    fragment LITERAL_CHAR = r"[^'\x00-\x08\x0A-\x1F\x7F]";
    token BASIC_STRING = r#""(?&BASIC_CHAR)*""#;
    token LITERAL_STRING = r"'(?&LITERAL_CHAR)*'";
    token ML_BASIC_STRING = r#""""("{0,2}((?&BASIC_CHAR)|(\\[ \t]*)?\r?\n))*"{3,5}"#;
    token ML_LITERAL_STRING = r"'''('{0,2}((?&LITERAL_CHAR)|\r?\n))*'{3,5}";

    fragment SIGNED_DEC_INT = r"[+-]?(0|[1-9](_?[0-9])*)";
    token DEC_INT = r"(?&SIGNED_DEC_INT)";
    token HEX_INT = r"0x[[:xdigit:]](_?[[:xdigit:]])*";
    token OCT_INT = r"0o[0-7](_?[0-7])*";
    token BIN_INT = r"0b[01](_?[01])*";

    fragment FRAC = r"\.[0-9](_?[0-9])*";
    fragment EXP = r"[eE][+-]?[0-9](_?[0-9])*";
    token FLOAT = r"(?&SIGNED_DEC_INT)((?&EXP)|(?&FRAC)(?&EXP)?)|[+-]?(inf|nan)";

    fragment FULL_DATE = r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
    fragment HOUR_AND_MINUTE = r"([01][0-9]|2[0-3]):[0-5][0-9]";
    fragment PARTIAL_TIME = r"(?&HOUR_AND_MINUTE):([0-5][0-9]|60)(\.[0-9]+)?";
    token OFFSET_DATE_TIME = r"(?&FULL_DATE)[Tt ](?&PARTIAL_TIME)([Zz]|[+-](?&HOUR_AND_MINUTE))";
    token LOCAL_DATE_TIME = r"(?&FULL_DATE)[Tt ](?&PARTIAL_TIME)";
    token LOCAL_DATE = r"(?&FULL_DATE)";
    token LOCAL_TIME = r"(?&PARTIAL_TIME)";
}

/// The document in `text`.
pub fn parse(text: &str) -> Result<Document<'_>, llk::Error> {
    let mut document = Document::new();
    Toml::parse_toml(text, &mut document)?;
    Ok(document)
}
