//! A contextual token competes where an exclusion tests for it.

llk::grammar! {
    #![contextual]
    grammar Words;
    skip " ";
    token ID = r"[a-z]+";

    /// One choice scans. The other is put off, so its exclusion's reduce comes late.
    pub late = first "=" | second ";" | ";" !"let" ID "(" "=" | ";" ID "(" ";";
    first = !"let" ID | "(" first ")";
    second = ID | "(" second ")";

    /// Only one caller has the exclusion, and it stands last.
    pub caller = "=" tail ID | ";" plain ID;
    tail = plain !"let";
    plain = "(" ")"?;

    pub pair = (!("async" "fn" | ";" "let") (ID | ";"))*;

    pub deep = "(" deep !"let" | ID+;
}

type Entry = (fn(&str) -> Result<(), llk::Error>, fn(&str) -> llk::Tree<'_, Words>);

/// Tries each text of up to five of the words. `fault` gives the index of the first that is wrong.
fn check((parse, tree): Entry, words: &[&str], fault: impl Fn(&[&str]) -> Option<usize>) {
    for length in 0..=5 {
        for number in 0..words.len().pow(length) {
            let text: Vec<_> =
                (0..length).map(|at| words[number / words.len().pow(at) % words.len()]).collect();
            let (input, index) = (text.join(" "), fault(&text));
            let offset = index
                .map(|index| text[..index].iter().map(|word| word.len() + 1).sum::<usize>().min(input.len()));
            let error = parse(&input).err();
            assert_eq!(error.as_ref().map(|error| error.span().start), offset, "{input}: {error:?}");
            assert_eq!(tree(&input).errors().first(), error.as_ref(), "{input}");
        }
    }
}

/// The first place where the text leaves all the patterns, in which `x` stands for any name and `y` for any but `let`.
fn leaves(text: &[&str], patterns: &[&str]) -> Option<usize> {
    let fits = |(word, wanted): &(&&str, &str)| match *wanted {
        "x" => ["a", "let"].contains(word),
        "y" => **word == "a",
        _ => *word == wanted,
    };
    let common = |pattern: &&str| text.iter().zip(pattern.split(' ')).take_while(fits).count();
    let is_whole = |pattern: &&str| common(pattern) == text.len() && pattern.split(' ').count() == text.len();
    if patterns.iter().any(is_whole) { None } else { patterns.iter().map(common).max() }
}

#[test]
fn while_a_choice_is_open_the_exclusion_of_either_reading_counts() {
    let patterns = [
        "; y ( =",
        "; y ( ;",
        "y =",
        "y ;",
        "( y ) =",
        "( y ) ;",
        "( ( y ) ) =",
        "( ( ( y ) )",
        "( ( ( ( y )",
        "( ( ( ( ( y",
    ];
    check((Words::parse_late, Words::tree_late), &["a", "let", "(", ")", "=", ";"], |text| {
        leaves(text, &patterns)
    });
}

#[test]
fn only_the_caller_with_the_exclusion_has_the_keyword() {
    let patterns = ["= ( y", "= ( ) y", "; ( x", "; ( ) x"];
    check((Words::parse_caller, Words::tree_caller), &["a", "let", "(", ")", "=", ";"], |text| {
        leaves(text, &patterns)
    });
}

#[test]
fn a_later_token_competes_only_after_the_earlier_ones() {
    // Where `async` is tested for it is no name, and nothing else takes it.
    check((Words::parse_pair, Words::tree_pair), &["a", "let", "async", "fn", ";"], |text| {
        (0..text.len()).find(|&at| text[at] == "async" || text[..=at].ends_with(&[";", "let"]))
    });
}

#[test]
fn an_exclusion_at_the_end_of_a_recursion_is_seen_through_it() {
    assert!(Words::parse_deep("let let").is_ok());
    assert!(Words::parse_deep("( let a").is_ok());
    let input = "( ".repeat(200) + "let a let";
    assert_eq!(Words::parse_deep(&input).unwrap_err().span().start, input.len() - 3);
    assert_eq!(Words::tree_deep(&input).errors()[0].span().start, input.len() - 3);
}
