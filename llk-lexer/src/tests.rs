//! The automata against the `regex` crate, and each fault.

use super::*;
use fastrand::Rng;
use regex::Regex;

const LETTERS: [char; 12] = ['a', 'b', 'k', 's', 'A', 'S', '0', ' ', 'é', 'ſ', '\u{212a}', '😀'];
const CLASSES: [&str; 10] =
    ["[ab]", "[a-z]", "[^a]", "[a-zA-Z]", ".", "[0é-ſ]", "(?i:s)", "[^ 😀]", r"\s", "[a&&b]"];

fn regex(source: &str) -> PatternText {
    PatternText::Regex(source.to_owned())
}

fn literal(text: &str, ignore_case: bool) -> PatternText {
    PatternText::Literal { text: text.into(), ignore_case }
}

fn build_one_mode(texts: &[PatternText]) -> Result<Automata, Vec<Problem>> {
    build(
        &texts.iter().map(|text| Pattern::new(0, text.clone(), PatternRole::Token)).collect(),
        1,
        Unit::Character,
    )
}

fn faults(texts: &[PatternText]) -> Vec<(usize, Fault)> {
    let problems = build_one_mode(texts).err().unwrap_or_default();
    problems.into_iter().map(|problem| (problem.pattern.index(), problem.fault)).collect()
}

fn random_text(rng: &mut Rng, letters: usize, length: usize) -> String {
    (0..rng.usize(1..=length)).map(|_| LETTERS[rng.usize(..letters)]).collect()
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let choice = rng.usize(..if depth == 0 { 2 } else { 7 });
    let mut part = || random_regex(rng, depth - 1);
    match choice {
        0 => random_text(rng, LETTERS.len(), 1),
        1 => CLASSES[rng.usize(..CLASSES.len())].to_owned(),
        2..=4 => part() + &part(),
        5 => format!("({}|{})", part(), part()),
        _ => format!("({}){}", part(), ["*", "+", "?", "{2}", "{1,3}", "{2,}"][rng.usize(..6)]),
    }
}

fn random_patterns(rng: &mut Rng) -> Vec<PatternText> {
    let (ignore_case, count) = (rng.bool(), rng.usize(1..7));
    let pattern = |_| match rng.usize(..8) {
        0..3 => literal(&random_text(rng, 5, 3), ignore_case),
        3 => regex(&format!("(?i){}", random_text(rng, 5, 3))),
        4 => regex(&format!("{}+", CLASSES[rng.usize(..5)])),
        _ => regex(&random_regex(rng, 3)),
    };
    (0..count).map(pattern).collect()
}

/// The patterns as whole-text regexes, in the order in which they win a tie.
struct Reference(Vec<(usize, Regex)>);

impl Reference {
    fn new(texts: &[PatternText]) -> Self {
        let whole = |text: &PatternText| match text {
            PatternText::Literal { text, ignore_case } => {
                let text = regex::escape(str::from_utf8(text).unwrap());
                format!("^(?{}:{text})$", if *ignore_case { "i" } else { "" })
            }
            PatternText::Regex(source) => format!("^(?:{source})$"),
        };
        let mut all: Vec<_> =
            texts.iter().map(|text| Regex::new(&whole(text)).unwrap()).enumerate().collect();
        all.sort_by_key(|&(index, _)| matches!(texts[index], PatternText::Regex(_)));
        Self(all)
    }

    fn winner(&self, text: &str) -> Option<usize> {
        self.0.iter().find(|(_, regex)| regex.is_match(text)).map(|&(index, _)| index)
    }

    fn matches(&self, pattern: usize, text: &str) -> bool {
        self.0.iter().any(|(index, regex)| *index == pattern && regex.is_match(text))
    }
}

fn winner(automata: &Automata, text: &str) -> Option<usize> {
    let Automata { full, alphabet, .. } = automata;
    let end = text.chars().fold(full.starts[0], |state, char| full.next(state, alphabet.class_of(char)));
    full.accepts[end].map(Id::index)
}

/// The winner and the end of the longest match, or `None` where generated code would ask the table.
fn follow(automata: &Automata, flow: &Flow, text: &str) -> Option<(usize, usize)> {
    let (bytes, mut node, mut at) = (text.as_bytes(), NodeId::new(0), 0);
    loop {
        let jump = match &flow.nodes[node].step {
            Step::Text(expected, jump) => {
                at += bytes[at..].starts_with(expected).then_some(expected.len())?;
                *jump
            }
            Step::Branch { run, edges, accept } => {
                at += bytes[at..].iter().take_while(|&&byte| run.contains(byte)).count();
                let edge =
                    edges.iter().find(|(set, _)| bytes.get(at).is_some_and(|&byte| set.contains(byte)));
                let Some(&(_, jump)) = edge else {
                    return accept.map(|name| (keyword_or(&automata.hot, name, &bytes[..at]).index(), at));
                };
                at += text[at..].chars().next()?.len_utf8();
                jump
            }
        };
        let (Jump::Forward(next) | Jump::Back(next)) = jump else { return None };
        node = next;
    }
}

fn keyword_or(hot: &Hot, name: PatternId, text: &[u8]) -> PatternId {
    let key = if hot.ignore_case { text.to_ascii_lowercase() } else { text.to_vec() };
    let keyword = hot.keywords.iter().find(|keyword| hot.is_host[name] && keyword.text == key);
    keyword.map_or(name, |keyword| keyword.pattern)
}

/// Moore's algorithm, as plainly as it can be written.
fn distinct_states(dfa: &Dfa) -> usize {
    let first_alike = |matches| dfa.matches.values().position(|other| other == matches).unwrap();
    let mut blocks: Vec<usize> = dfa.matches.values().map(first_alike).collect();
    let mut count = 0;
    loop {
        let mut ids = std::collections::BTreeMap::new();
        let refine = |state: StateId| {
            let key: Vec<usize> =
                dfa.row(state).iter().chain([&state]).map(|to| blocks[to.index()]).collect();
            let next = ids.len();
            *ids.entry(key).or_insert(next)
        };
        blocks = dfa.accepts.ids().map(refine).collect();
        if std::mem::replace(&mut count, ids.len()) == ids.len() {
            return count;
        }
    }
}

#[test]
fn random_token_sets_agree_with_the_regex_crate() {
    let sets = std::env::var("LLK_TOKEN_SETS").map_or(300, |count| count.parse().unwrap());
    let (mut with_keywords, mut shadowed, mut followed) = (0, 0, 0);
    for seed in 0..sets {
        let rng = &mut Rng::with_seed(seed);
        let mut texts = random_patterns(rng);
        let samples: Vec<String> = (0..80).map(|n| random_text(rng, [5, LETTERS.len()][n % 2], 5)).collect();
        let (reference, faults) = (Reference::new(&texts), faults(&texts));
        for (pattern, fault) in faults.iter().rev() {
            let matches = |text: &str| reference.matches(*pattern, text);
            match fault {
                Fault::MatchesEmpty => assert!(matches(""), "seed {seed}"),
                Fault::MatchesNothing => assert!(!samples.iter().any(|text| matches(text)), "seed {seed}"),
                Fault::NeverWins { text, winner } => {
                    let text = str::from_utf8(text).unwrap();
                    shadowed += 1;
                    assert!(matches(text) && reference.matches(winner.index(), text), "seed {seed}");
                    let is_shorter = |sample: &String| sample.chars().count() < text.chars().count();
                    assert!(
                        !samples.iter().any(|sample| is_shorter(sample) && matches(sample)),
                        "seed {seed}"
                    );
                    assert!(
                        samples.iter().all(|text| reference.winner(text) != Some(*pattern)),
                        "seed {seed}"
                    );
                }
                other => panic!("seed {seed}: {other:?}"),
            }
            texts.remove(*pattern);
        }

        let automata = build_one_mode(&texts).unwrap();
        let reference = if faults.is_empty() { reference } else { Reference::new(&texts) };
        assert_eq!(reference.winner(""), None, "seed {seed}");
        assert_eq!(distinct_states(&automata.full), automata.full.accepts.len(), "seed {seed}");
        with_keywords += u64::from(!automata.hot.keywords.is_empty());
        let flow = FlowBuilder::new(&automata).flow(0, ByteSet::default().complement());
        for text in &samples {
            assert_eq!(winner(&automata, text), reference.winner(text), "seed {seed}: {texts:?} on {text:?}");
            if let Some(found) = follow(&automata, &flow, text) {
                let mut ends = (1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
                let longest = ends.find_map(|end| Some((winner(&automata, &text[..end])?, end)));
                assert_eq!(Some(found), longest, "seed {seed}: {texts:?} on {text:?}");
                followed += 1;
            }
        }
    }
    assert!(with_keywords > sets / 10 && shadowed > sets / 20 && followed > sets * 20);
}

#[test]
fn each_fault_is_found_at_its_pattern() {
    let bad = Fault::BadRegex { cause: "unclosed character class".to_owned(), part: 1..2 };
    let cases = [
        (literal("", false), Fault::MatchesEmpty),
        (regex("[0-9]*"), Fault::MatchesEmpty),
        (regex("a[b"), bad),
        (regex("a[^\\s\\S]"), Fault::MatchesNothing),
        (regex("^a"), Fault::Anchor),
        (regex(r"a\b"), Fault::WordBoundary),
        (regex("a(?!b)"), Fault::LookAround),
        (regex("(?U)a+"), Fault::Lazy { instead: None }),
        (regex("(?-u)[^a]"), Fault::SplitsCharacter),
    ];
    let (texts, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    assert_eq!(faults(&texts), expected.into_iter().enumerate().collect::<Vec<_>>());
}

#[test]
fn a_shadowed_pattern_comes_with_a_shortest_text() {
    let never_wins =
        |text: &str, winner| Fault::NeverWins { text: text.into(), winner: PatternId::new(winner) };
    assert_eq!(faults(&[regex(r"\w+"), regex("[0-9]{2,}x")]), [(1, never_wins("00x", 0))]);
    assert_eq!(faults(&[regex("[+-]"), literal("+", false), literal("-", false)]), [(0, never_wins("+", 1))]);
    assert_eq!(faults(&[literal("If", true), literal("iF", true)]), [(1, never_wins("if", 0))]);
}

#[test]
fn the_rewrite_of_a_lazy_regex_matches_what_it_did() {
    let rng = &mut Rng::with_seed(1);
    for close in ["\"", r"\*/", "-->", r"\]\]", "\"\"\"", r"%\}", r"\^\\"] {
        for flags in ["", "(?s)"] {
            let source = format!("{flags}<.*?{close}");
            let [(_, Fault::Lazy { instead: Some(instead) })] = &faults(&[regex(&source)])[..] else {
                panic!("no rewrite of {source}");
            };
            let (lazy, automata) = (Regex::new(&source).unwrap(), build_one_mode(&[regex(instead)]).unwrap());
            let letters: Vec<char> = close.chars().chain(['x', '\n']).collect();
            for _ in 0..400 {
                let tail: String = (0..rng.usize(..8)).map(|_| letters[rng.usize(..letters.len())]).collect();
                let text = format!("<{tail}");
                let is_whole = lazy.find(&text).is_some_and(|found| found.len() == text.len());
                assert_eq!(winner(&automata, &text).is_some(), is_whole, "{instead} on {text:?}");
            }
        }
    }
}

#[test]
fn limits_refuse_at_the_pattern_to_blame() {
    let beside_a_name = |source: &str| faults(&[regex(source), regex("[a-z]+")]);
    assert_eq!(beside_a_name("[ab]*a[ab]{30}"), [(0, Fault::TooManyStates)]);
    assert_eq!(beside_a_name("(a?){20000}!"), [(0, Fault::TooManyStates)]);
    assert_eq!(beside_a_name("((a{999}){999}){999}"), [(0, Fault::TooLarge)]);
    assert_eq!(beside_a_name("a([b&&c]*|d?){4000000000}!"), [(0, Fault::TooLarge)]);
    assert_eq!(beside_a_name(&r"(?i)[\s\S]".repeat(100)), [(0, Fault::TooLarge)]);
    assert_eq!(beside_a_name(&r"\w".repeat(10_000)), [(0, Fault::TooLarge)]);
    assert!(matches!(beside_a_name(&"(".repeat(10_000))[..], [(0, Fault::BadRegex { .. })]));
}

#[test]
fn keywords_stay_out_of_the_hot_automaton() {
    let rng = &mut Rng::with_seed(1);
    let words: std::collections::BTreeSet<String> =
        (0..300).map(|_| (0..rng.usize(4..11)).map(|_| rng.lowercase()).collect()).collect();
    let mut texts = vec![regex(r"\p{XID_Start}\p{XID_Continue}*"), regex(r"\$\w+"), regex(r"\s+")];
    texts.extend(words.iter().map(|word| literal(word, true)));
    let automata = build_one_mode(&texts).unwrap();
    assert_eq!(automata.hot.keywords.len(), words.len());
    assert_eq!(automata.hot.dfa.accepts.len(), 6);
    for (index, word) in words.iter().enumerate() {
        assert_eq!(winner(&automata, &word.to_uppercase().replace('S', "ſ")), Some(index + 3));
    }
}

#[test]
fn only_a_cycle_after_a_match_is_watched() {
    let watched = |texts: &[PatternText]| build_one_mode(texts).unwrap().watched.len();
    assert_eq!(watched(&[literal("x", false), regex("x*y")]), 1);
    assert_eq!(watched(&[regex(r#""([^"\\]|\\.)*""#), regex(r"[0-9]+(\.[0-9]+)?")]), 0);
}
