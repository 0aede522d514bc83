//! Ways to write a grammar that are easy to misread.

type Pick = fn(&str) -> &str;

llk::grammar! {
    #![ignore_case]
    #[allow(clippy::type_complexity)]
    grammar Tight;

    token word=r"[a-z]";

    pub nested->Vec<Vec<&str>>=list<list<word>>;
    list<T,>->Vec<T>="[" T**','"]";
    pub Arguments -> ((), (&str, &str), Option<&str>) = same<()> same<word "=" word> same<("!" | "?")?>;
    same<T> -> T = T;
    pub SIGNATURES -> (fn(&str) -> &str, Box<dyn Iterator<Item = &str> + '_>, [u8; 1 << 1])
        /// A doc comment on an alternative is only a comment.
        = w:word { (str::trim as Pick, Box::new(std::iter::once(w)), [1, 2]) };
    pub where -> u8 = "End" "." { 1 } | "END" "!" { 2 } | { 3 };
}

#[test]
fn signs_need_no_blanks() {
    assert_eq!(Tight::parse_nested("[[a,b],[]]").unwrap(), [vec!["a", "b"], vec![]]);
}

#[test]
fn an_argument_is_any_elements() {
    assert_eq!(Tight::parse_Arguments("a=b?").unwrap(), ((), ("a", "b"), Some("?")));
}

#[test]
fn elided_lifetimes_are_the_inputs_except_in_signatures() {
    let (pick, mut words, _) = Tight::parse_SIGNATURES("a").unwrap();
    assert_eq!(pick(&String::from(" b ")), "b");
    assert_eq!(words.next(), Some("a"));
}

#[test]
fn literals_that_differ_in_case_are_one_token() {
    assert_eq!(["end.", "end!", ""].map(|input| Tight::parse_where(input).unwrap()), [1, 2, 3]);
}

#[test]
fn variants_take_the_case_of_their_kind() {
    assert_eq!(format!("{:?}", [Tight::WORD, Tight::Signatures, Tight::Where]), "[WORD, Signatures, Where]");
}

#[test]
fn a_literal_in_two_modes_is_one_token_under_either_name() {
    llk::grammar! {
        grammar Quoted;
        #[push(string)]
        token OPEN = "'";
        mode string {
            token TEXT = r"[^']+";
            #[pop]
            token CLOSE = "'";
        }
        pub strings -> Vec<&str> = (_:OPEN TEXT _:CLOSE)*;
        pub by_text -> &str = "'" TEXT "'";
    }
    assert_eq!(Quoted::parse_strings("'a''b'").unwrap(), ["a", "b"]);
    assert_eq!(Quoted::parse_by_text("'a'").unwrap(), "a");
}
