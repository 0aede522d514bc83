//! The lexer's vector loops against a loop over single bytes, and under whole parsers.
#![no_main]

use llk::__private::{run_table, run_until, run_while};
use llk_format::lexer::encode_run_table;

llk::grammar! {
    #![bytes]
    grammar Bytes;
    skip r"[ \t]+";
    token NAME = r"[!#%'*+\-.^`|~0-9A-Za-z]+";
    token HIGH = r"[\x80-\xFF]+";
    token TEXT = r#""([^"\\\x00-\x1F]|\\.)*""#;
    pub items = (NAME | "if" | HIGH | TEXT | "(" items ")")*;
}

llk::grammar! {
    grammar Lines;
    skip r"[ \t]+";
    skip r"#.*";
    token NAME = r"\w+";
    token TEXT = r#""[^"]*"|"""([^"]|"[^"])*""""#;
    token NEWLINE = @newline;
    token INDENT = @indent;
    token DEDENT = @dedent;
    pub lines = (!"in" (NAME | TEXT | "(" NAME* ")")+ NEWLINE (INDENT lines DEDENT)?)* "in"?;
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[a, b, c, d, e, start], bytes)) = data.split_first_chunk() else { return };
    let at = usize::from(start).min(bytes.len());
    let first = |is_stop: &dyn Fn(u8) -> bool| {
        (at..bytes.len()).find(|&it| is_stop(bytes[it])).unwrap_or(bytes.len())
    };
    // No range holds all bytes.
    let ranges = [(a.min(b).min(0xfe), a.max(b).min(0xfe)), (c.min(d).max(1), c.max(d).max(1)), (e, e)];
    let is_member = |byte| ranges.iter().any(|&(first, last)| first <= byte && byte <= last);
    assert_eq!(run_until(bytes, at, ranges), first(&is_member));
    assert_eq!(run_while(bytes, at, ranges), first(&|byte| !is_member(byte)));
    assert_eq!(run_table(bytes, at, &encode_run_table(is_member)), first(&|byte| !is_member(byte)));

    agree(Bytes::parse_items(bytes), Bytes::tree_items(bytes).errors());
    if let Ok(text) = str::from_utf8(bytes) {
        agree(Lines::parse_lines(text), Lines::tree_lines(text).errors());
    }
});

fn agree(parsed: Result<(), llk::Error>, of_tree: &[llk::Error]) {
    if !parsed.as_ref().is_err_and(|error| error.kind() == llk::ErrorKind::TooDeep) {
        assert_eq!(parsed.as_ref().err(), of_tree.first());
    }
}
