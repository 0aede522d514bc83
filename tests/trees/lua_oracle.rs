//! Trees, errors and completion on edited Lua, against the Earley oracle.

use fastrand::Rng;
use llk::{Node, WalkEvent};

use crate::lua::grammar::Lua;
use crate::lua_edits::{SAMPLE, VOCABULARY};
use oracle::earley::{Chart, Tree};
use oracle::grammar::{Grammar, Token};

/// Lua without precedence attributes or `#[prefer]`. A rule makes a node named by its part before any
/// `/`, or none if it starts with `_`. A statement may start with `(` only after one that does not end
/// in a `prefixexp`, so `$S` stands for how a rule starts, and `$E` for how it ends.
const LUA: &str = "
    chunk -> block | SHEBANG block
    block -> _stats | _stats retstat
    _stats -> _stats_open | _stats_shut
    _stats_shut -> ε
    _stats_$E -> _stats stat/word_$E | _stats_shut stat/paren_$E
    stat/$S_$E -> varlist/$S = explist/$E
    stat/$S_open -> functioncall/$S
    stat/word_$E -> repeat block until _1$E | local attnamelist = explist/$E
    stat/word_shut -> ; | label | break | goto NAME | do block end | while _1 do block end
    stat/word_shut -> if _branches end | if _branches else block end | local attnamelist
    stat/word_shut -> for NAME = _1 , _1 do block end | for NAME = _1 , _1 , _1 do block end
    stat/word_shut -> for namelist in _explist do block end
    stat/word_shut -> function funcname funcbody | local function NAME funcbody
    _branches -> _1 then block | _branches elseif _1 then block
    attnamelist -> _attnames
    _attnames -> NAME attrib | _attnames , NAME attrib
    attrib -> ε | < NAME >
    retstat -> return | return ; | return _explist | return _explist ;
    label -> :: NAME ::
    funcname -> _path | _path : NAME
    _path -> NAME | _path . NAME
    varlist/$S -> _vars_$S
    _vars_$S -> var/$S | _vars_$S , var/word | _vars_$S , var/paren
    var/word -> NAME
    var/$S -> prefixexp/$S [ _1 ] | prefixexp/$S . NAME
    namelist -> _names
    _names -> NAME | _names , NAME
    _explist -> explist/$E
    explist/$E -> _1$E | _exps , _1$E
    _exps -> _1 | _exps , _1
    _8$E -> exp/8$E | _9$E
    exp/8$E -> _9 .. _8$E
    _11$E -> exp/11$E | exp/$E
    exp/11$E -> unop _11$E | exp/open ^ _11$E | exp/shut ^ _11$E
    exp/open -> prefixexp/$S
    exp/shut -> nil | false | true | NUMERAL | literalstring | ... | functiondef | tableconstructor
    prefixexp/$S -> var/$S | functioncall/$S
    prefixexp/paren -> ( _1 )
    functioncall/$S -> prefixexp/$S args | prefixexp/$S : NAME args
    args -> ( ) | ( _explist ) | tableconstructor | literalstring
    functiondef -> function funcbody
    funcbody -> ( ) block end | ( parlist ) block end
    parlist -> namelist | namelist , ... | ...
    tableconstructor -> { } | { fieldlist }
    fieldlist -> _fields | _fields fieldsep
    _fields -> field | _fields fieldsep field
    field -> [ _1 ] = _1 | NAME = _1 | _1
    fieldsep -> , | ;
    comparison -> < | > | <= | >= | ~= | ==
    shift -> << | >>
    addop -> + | -
    mulop -> * | / | SLASHES | %
    unop -> - | not | # | ~
    literalstring -> STRING | LONG_STRING";

const EDITS: usize = 500;

/// The left-associative operators, by level.
const LEVELS: [(u8, &str); 9] = [
    (1, "or"),
    (2, "and"),
    (3, "comparison"),
    (4, "BAR"),
    (5, "~"),
    (6, "&"),
    (7, "shift"),
    (9, "addop"),
    (10, "mulop"),
];

/// The tokens that the oracle's notation does not spell as they are, and how messages show them.
const SHOWN: [(&str, &str); 7] = [
    ("BAR", r#""|""#),
    ("SLASHES", r#""//""#),
    ("SHEBANG", "a #! line"),
    ("NAME", "a name"),
    ("NUMERAL", "a number"),
    ("STRING", "a string"),
    ("LONG_STRING", "a string"),
];

fn oracle() -> Grammar {
    let mut lines: Vec<String> = LUA.lines().map(str::to_owned).collect();
    for (level, operator) in LEVELS {
        let next = level + 1;
        lines.push(format!("_{level} -> _{level}$E"));
        lines.push(format!("_{level}$E -> exp/{level}$E | _{next}$E"));
        lines.push(format!("exp/{level}$E -> _{level} {operator} _{next}$E"));
    }
    for (variable, values) in [("$S", ["word", "paren"]), ("$E", ["open", "shut"])] {
        let copies = |line: &String| values.map(|value| line.replace(variable, value));
        lines = lines.iter().flat_map(copies).collect();
        lines.dedup();
    }
    Grammar::from_bnf(&lines.join("\n"))
}

fn shown(name: &str) -> String {
    SHOWN.iter().find(|known| known.0 == name).map_or_else(|| format!("{name:?}"), |known| known.1.to_owned())
}

/// The oracle's token for a leaf of valid Lua, with its text.
fn word(grammar: &Grammar, leaf: Node<Lua>) -> (Token, String) {
    let name = leaf.kind().map_or_else(|| format!("{:?}", leaf.text()), |kind| shown(&format!("{kind:?}")));
    (grammar.tokens.iter().position(|token| shown(token) == name).unwrap(), leaf.text().to_owned())
}

fn outline(grammar: &Grammar, tree: &Tree) -> String {
    let Tree::Node { production, children } = tree else { return ". ".to_owned() };
    let inner: String = children.iter().map(|child| outline(grammar, child)).collect();
    match grammar.rules[grammar.productions[*production].rule].split('/').next().unwrap() {
        name if name.starts_with('_') => inner,
        name => format!("{name}( {inner}) "),
    }
}

/// Returns whether the input is valid.
fn compare(grammar: &Grammar, words: &[(Token, String)]) -> bool {
    let text: String = words.iter().map(|(_, text)| format!("{text} ")).collect();
    let (tree, mut chart, mut offset) = (Lua::tree_chunk(&text), Chart::new(grammar, 0), 0);
    for word in words.iter().map(Some).chain([None]) {
        let expected = chart.expected();
        let mut names: Vec<_> = expected.tokens.iter().map(|&token| shown(&grammar.tokens[token])).collect();
        names.sort();
        names.dedup();
        names.extend(expected.end.then(|| "end of input".to_owned()));
        assert_eq!(tree.expected_at(offset), names, "at {offset} of {text}");
        if !word.map_or(expected.end, |&(token, _)| chart.push(token)) {
            assert_eq!(
                (tree.errors()[0].span().start, tree.errors()[0].expected()),
                (offset, &tree.expected_at(offset)[..]),
                "{text}"
            );
            assert_eq!(Lua::parse_chunk(&text).err().as_ref(), tree.errors().first());
            return false;
        }
        offset += word.map_or(0, |(_, text)| text.len() + 1);
    }
    let event = |event: WalkEvent<Lua>| match event {
        WalkEvent::Enter(node) if node.is_rule() => format!("{:?}( ", node.kind().unwrap()).to_lowercase(),
        WalkEvent::Enter(node) if !node.is_skipped() => ". ".to_owned(),
        WalkEvent::Leave(node) if node.is_rule() => ") ".to_owned(),
        _ => String::new(),
    };
    let wanted: Vec<String> = chart.trees().iter().map(|tree| outline(grammar, tree)).collect();
    assert_eq!(wanted, [tree.root().walk().map(event).collect::<String>()], "{text}");
    true
}

#[test]
fn edited_statements_agree_with_the_oracle() {
    let (grammar, sample, mut random) = (oracle(), Lua::tree_chunk(SAMPLE), Rng::with_seed(6));
    let words_of = |node: Node<Lua>| -> Vec<_> {
        node.leaves().filter(|leaf| !leaf.is_skipped()).map(|leaf| word(&grammar, leaf)).collect()
    };
    let statements = sample.root().descendants().filter(|node| node.kind() == Some(Lua::Stat));
    let statements: Vec<_> = statements.map(words_of).filter(|words| words.len() <= 40).collect();
    let others = VOCABULARY.split(' ').filter_map(|text| {
        grammar.tokens.iter().position(|token| token == text).map(|token| (token, text.to_owned()))
    });
    let others: Vec<_> = others.chain(words_of(Lua::tree_chunk("x = 1 | 2 // 'text'").root())).collect();
    assert!(statements.iter().all(|words| compare(&grammar, words)));

    let mut valid = 0;
    for _ in 0..EDITS {
        let mut words = [(); 2].map(|()| &random.choice(&statements).unwrap()[..]).concat();
        let (at, other) = (random.usize(..words.len()), random.choice(&others).unwrap().clone());
        match random.u8(..3) {
            0 => drop(words.remove(at)),
            1 => words.insert(at, other),
            _ => words[at] = other,
        }
        valid += usize::from(compare(&grammar, &words));
    }
    assert!(0 < valid && valid < EDITS, "{valid}");
}
