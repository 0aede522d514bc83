//! Lazy repetition, which longest match cannot honour, and what to write in its place.

use super::{Unit, translation};
use regex_syntax::ast::Ast;
use regex_syntax::hir::{Dot, Hir, HirKind};

pub fn occurs_in(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(occurs_in)
}

/// For `OPEN.*?CLOSE`, a regex without lazy repetition that ends at the first `CLOSE`.
pub fn rewrite(source: &str, ast: &Ast, hir: &Hir, unit: Unit) -> Option<String> {
    let (Ast::Concat(written), HirKind::Concat(items)) = (ast, hir.kind()) else { return None };
    let [.., body, close] = items.as_slice() else { return None };
    let (HirKind::Repetition(body), HirKind::Literal(close)) = (body.kind(), close.kind()) else {
        return None;
    };
    if body.greedy || body.min != 0 || body.max.is_some() {
        return None;
    }
    let close: Vec<char> = str::from_utf8(&close.0).ok()?.chars().collect();
    let is_one_of = |dots: [Dot; 2]| dots.map(Hir::dot).contains(&body.sub);
    let barred = if is_one_of([Dot::AnyChar, Dot::AnyByte]) {
        ""
    } else if is_one_of([Dot::AnyCharExceptLF, Dot::AnyByteExceptLF]) && !close.contains(&'\n') {
        r"\n"
    } else {
        return None;
    };
    let repetition = written.asts.iter().rfind(|ast| matches!(ast, Ast::Repetition(_)))?;
    let open = &source[..repetition.span().start.offset];
    let rewritten = format!("{open}{}", up_to(&close, barred)?);
    // `OPEN` may be lazy too, or set a flag that changes the meaning of the rest.
    let checked = translation::translate(&rewritten, &translation::parse(&rewritten).ok()?, unit).ok()?;
    (!occurs_in(&checked)).then_some(rewritten)
}

/// Text up to and with the first `close`, where that is a run of one character and at most one more.
fn up_to(close: &[char], barred: &str) -> Option<String> {
    let first = *close.first()?;
    let run = close.iter().take_while(|&&char| char == first).count();
    let (c, in_class) = (escape(first, r"\.+*?()|[]{}^$"), escape(first, r"\[]^-"));
    let other = format!("[^{in_class}{barred}]");
    let mut parts: Vec<String> = (0..run).map(|count| c.repeat(count) + &other).collect();
    let all = c.repeat(run);
    match close[run..] {
        [] if run == 1 => Some(format!("{other}*{c}")),
        [] => Some(format!("({})*{all}", parts.join("|"))),
        [last] => {
            parts.push(format!("{all}+[^{in_class}{}{barred}]", escape(last, r"\[]^-")));
            Some(format!("({})*{all}+{}", parts.join("|"), escape(last, r"\.+*?()|[]{}^$")))
        }
        _ => None,
    }
}

fn escape(char: char, special: &str) -> String {
    match char {
        '\n' | '\r' | '\t' => char.escape_default().to_string(),
        _ if char.is_control() || char.is_whitespace() => format!(r"\x{{{:x}}}", char as u32),
        _ if special.contains(char) => format!(r"\{char}"),
        _ => char.to_string(),
    }
}
