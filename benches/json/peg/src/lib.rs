//! rust-peg over bytes, with `quiet!` round the lexical rules.
#![forbid(unsafe_code)]
use ast::Value;

pub fn parse(input: &str) -> Option<Value<'_>> {
    json::document(input.as_bytes(), input).ok()
}

peg::parser! {
    grammar json<'a>(src: &'a str) for [u8] {
        pub rule document() -> Value<'a> = _ v:value() _ { v }

        rule value() -> Value<'a>
            = s:string() { Value::String(s) }
            / n:number() { Value::Number(n) }
            / "[" _ items:(v:value() _ { v }) ** ("," _) "]" { Value::Array(items) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'a str, Value<'a>) = k:string() _ ":" _ v:value() _ { (k, v) }

        rule string() -> &'a str
            = quiet! { a:position!() [b'"'] plain() (escape() plain())* [b'"'] b:position!() { &src[a..b] } }
            / expected!("string")
        rule plain() = [^ b'"' | b'\\' | 0..=0x1f]*
        rule escape() = [b'\\'] ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] hex()*<4>)
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule number() -> &'a str
            = quiet! {
                a:position!() [b'-']? ([b'0'] / digits()) ([b'.'] digits())?
                ([b'e' | b'E'] [b'+' | b'-']? digits())? b:position!() { &src[a..b] }
            }
            / expected!("number")
        rule digits() = [b'0'..=b'9']+

        rule _ = quiet! { [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}
