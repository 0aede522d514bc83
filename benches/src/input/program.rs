//! Programs of functions, in the statement language and in Lua.

use super::{name, pick, pieces, prose};
use fastrand::Rng;

/// Templates, in which `$n` is a name, `$e` an expression, `$l` a list of them, `$o` an operator,
/// `$d` digits, `$p` prose and `$b` a block. One that stands twice is twice as likely.
struct Language {
    function: &'static str,
    simple: &'static [&'static str],
    compound: &'static [&'static str],
    /// Statements that may only end a block.
    last: &'static [&'static str],
    atoms: &'static [&'static str],
    operations: &'static [&'static str],
    operators: &'static [&'static str],
}

const STATEMENTS: Language = Language {
    function: "/* $p\n * $p */\nfn $n($n, $n) {$b}\n",
    simple: &["let $n = $e;", "let $n = $e;", "$n = $e;", "$n.$n = $e;", "$n($l);", "// $p"],
    compound: &[
        "if $e {$b}",
        "if $e {$b} else {$b}",
        "if $e {$b} else if $e {$b}",
        "while $e {$b}",
        "for $n in $e {$b}",
    ],
    last: &["return $e;", "return $e;", "return;", "break;", "continue;"],
    atoms: &["$n", "$n", "$n", "$n", "$n.$n", "$d", "$d.$d", "\"$p\"", "\"$p\\n\"", "true", "false", "nil"],
    operations: &[
        "$e $o $e",
        "$e $o $e",
        "$e $o $e",
        "$n($l)",
        "$n.$n($l)",
        "$n[$e]",
        "($e)",
        "-$n",
        "!$n",
        "[$l]",
    ],
    operators: &["+", "+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||"],
};

const LUA: Language = Language {
    function: "--[[ $p\n  $p ]]\nfunction $n.$n($n, $n)$bend\n",
    simple: &["local $n = $e", "local $n, $n = $l", "$n = $e", "$n.$n = $e", "$n($l)", "$n:$n($l)", "-- $p"],
    compound: &[
        "if $e then$bend",
        "if $e then$belse$bend",
        "if $e then$belseif $e then$bend",
        "while $e do$bend",
        "for $n, $n in $n($e) do$bend",
        "for $n = $d, $e do$bend",
    ],
    last: &["return $e", "return $l", "break"],
    atoms: &["$n", "$n", "$n", "$n", "$n.$n", "$d", "$d.$d", "\"$p\"", "'$p\\n'", "true", "false", "nil"],
    operations: &[
        "$e $o $e",
        "$e $o $e",
        "$e $o $e",
        "$n($l)",
        "$n:$n($l)",
        "$n[$e]",
        "($e)",
        "#$n",
        "not $n",
        "{$l}",
        "{ $n = $e, $n = $e }",
    ],
    operators: &["+", "+", "-", "*", "/", "..", "==", "~=", "<", "<=", ">", ">=", "and", "or"],
};

pub fn statements(size: usize) -> String {
    pieces(size, |rng| STATEMENTS.fill(rng, STATEMENTS.function, 0, 0)).join("\n")
}

pub fn lua(size: usize) -> String {
    pieces(size, |rng| LUA.fill(rng, LUA.function, 0, 0)).join("\n")
}

impl Language {
    /// `blocks` and `operations` say how deep the template lies in each.
    fn fill(&self, rng: &mut Rng, template: &str, blocks: usize, operations: usize) -> String {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for (hole, rest) in parts.map(|part| part.split_at(1)) {
            text += &match hole {
                "n" => name(rng),
                "e" => self.expression(rng, operations),
                "l" => (0..rng.usize(1..4))
                    .map(|_| self.expression(rng, operations + 1))
                    .collect::<Vec<_>>()
                    .join(", "),
                "o" => pick(rng, self.operators).to_owned(),
                "d" => (rng.u32(..1000) >> rng.u32(..10)).to_string(),
                "p" => prose(rng, if operations == 0 { 10 } else { 3 }),
                _ => self.block(rng, blocks + 1),
            };
            text += rest;
        }
        text
    }

    fn expression(&self, rng: &mut Rng, depth: usize) -> String {
        let templates = if rng.usize(..5) > depth + 1 { self.operations } else { self.atoms };
        let template = pick(rng, templates);
        self.fill(rng, template, 0, depth + 1)
    }

    fn block(&self, rng: &mut Rng, depth: usize) -> String {
        let (count, mut text) = (rng.usize(1..=8 / depth), String::new());
        for left in (0..count).rev() {
            let templates = match rng.usize(..9) {
                0..3 if left == 0 => self.last,
                choice if choice > depth + 5 => self.compound,
                _ => self.simple,
            };
            let template = pick(rng, templates);
            text += &format!("\n{}{}", "    ".repeat(depth), self.fill(rng, template, depth, 0));
        }
        format!("{text}\n{}", "    ".repeat(depth - 1))
    }
}
