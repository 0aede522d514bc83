//! `#![bytes]`, with each other feature.

use llk::ErrorKind;

use crate::{failure, unexpected};

/// A length and so many bytes.
fn counted(_: &[u8], rest: &[u8]) -> Option<usize> {
    Some(1 + usize::from(*rest.first()?)).filter(|&length| length <= rest.len())
}

llk::grammar! {
    #![bytes]
    grammar Frames;
    skip b"\0";
    fragment MAGIC = b"\xCA\xFE";
    token HEADER = r"(?&MAGIC)[\x01-\x03]";
    token BLOB = b'\xB0' => counted;
    token WORD = r"(?u:\p{Greek})+";
    #[push(raw)] token b"\xFE";
    mode raw { token RAW = r"[^\xFF]+"; #[pop] token b"\xFF"; }

    pub file -> Vec<&'input [u8]> = _:HEADER (item b"\x80\x81")*;
    item -> &'input [u8] = BLOB | WORD | "é" | b"\xFE" RAW? b"\xFF" text:@text { text } | @error { b"?" };
}

#[test]
fn values_are_slices_of_the_input() {
    let input = b"\xCA\xFE\x01\xB0\x02\xFF\0\x80\x81\0\xCE\xB1\x80\x81\xC3\xA9\x80\x81\xFE\0\xB0\xFF\x80\x81";
    let items = [&b"\xB0\x02\xFF\0"[..], "α".as_bytes(), "é".as_bytes(), b"\xFE\0\xB0\xFF"];
    assert_eq!(Frames::parse_file(input).unwrap(), items);
    assert_eq!(Frames::recover_file(input).value.unwrap(), items);
    assert_eq!(Frames::prefix_file(&[input, &b"\xCA\xFE"[..]].concat()), Ok((items.to_vec(), input.len())));
    for end in 0..input.len() {
        assert!(Frames::parse_file(&input[..end]).err().is_none_or(|error| error.is_incomplete()), "{end}");
    }
}

#[test]
fn all_256_values_are_ordinary() {
    llk::grammar! {
        #![bytes]
        grammar Any;
        token BYTE = r"(?s:.)";
        pub all -> Vec<&'input [u8]> = BYTE*;
    }
    llk::grammar! {
        #![bytes]
        grammar Rest;
        token REST = r"(?s:.)+";
        pub all -> &'input [u8] = REST;
    }
    // It begins with a byte-order mark.
    let input: Vec<u8> = [0xEF, 0xBB, 0xBF].into_iter().chain(0..=255).collect();
    assert_eq!(Any::parse_all(&input).unwrap(), input.chunks(1).collect::<Vec<_>>());
    assert_eq!(Rest::parse_all(&input), Ok(&input[..]));
    assert_eq!(Any::tree_all(&input).root().leaves().count(), input.len());
}

#[test]
fn messages_escape_what_is_no_text_and_columns_count_bytes() {
    let input = b"\xCA\xFE\x01\xCE\xB1\x1B\xFF";
    let error = Frames::parse_file(input).unwrap_err();
    assert_eq!((error.kind(), error.span(), error.column()), (ErrorKind::InvalidToken, 5..6, 6));
    assert_eq!(error.expected(), [r#""\x80\x81""#]);
    assert_eq!(
        error.render_bytes("a.bin", input),
        [
            r#"a.bin:1:6: invalid byte "\x1B"; expected "\x80\x81""#,
            "  |",
            r"1 | \xCA\xFE\x01α\x1B\xFF",
            "  |              ^^^^",
        ]
        .join("\n")
    );
}

#[test]
fn trees_hold_bytes_and_are_repaired() {
    let input = b"\xCA\xFE\x01\xB0\x01\xFF";
    let tree: llk::Tree<'_, Frames, [u8]> = Frames::tree_file(input);
    assert!(matches!(tree.errors(), [error] if error.span() == (6..6) && error.is_incomplete()));
    assert_eq!(tree.node_at(4).unwrap().text(), b"\xB0\x01\xFF");
    assert!(tree.to_string().contains(r#""\xB0\x01\xFF""#), "{tree}");
    let assumed = tree.root().leaves().find(llk::Node::is_error).unwrap().terminal().unwrap();
    assert_eq!((assumed.literal(), assumed.literal_bytes()), (None, Some(&b"\x80\x81"[..])));
    assert_eq!(Frames::recover_file(input).value.unwrap(), [b"\xB0\x01\xFF"]);
}

#[test]
fn any_bytes_give_a_lossless_tree_and_printable_errors() {
    let mut rng = fastrand::Rng::with_seed(1);
    let common = b"\xCA\xFE\x01\xB0\x80\x81\xCE\xB1\xFF\0\n\r";
    for _ in 0..500 {
        let byte = |_| if rng.u8(..8) == 0 { rng.u8(..) } else { common[rng.usize(..common.len())] };
        let input: Vec<u8> = (0..24).map(byte).collect();
        let input = [&b"\xCA\xFE\x01"[..], &input[..rng.usize(..24)]].concat();
        let tree = Frames::tree_file(&input);
        assert_eq!(tree.root().leaves().flat_map(|leaf| leaf.text()).copied().collect::<Vec<_>>(), input);
        assert_eq!(Frames::parse_file(&input).err().as_ref(), tree.errors().first(), "{input:?}");
        assert_eq!(Frames::recover_file(&input).errors, tree.errors());
        let cursor = rng.usize(..=input.len());
        assert!(tree.completion_at(cursor).range().start <= cursor);
        let shown =
            tree.errors().iter().map(|error| error.render_bytes("a", &input)).chain([tree.to_string()]);
        assert!(!shown.collect::<String>().contains(|letter: char| letter.is_control() && letter != '\n'));
    }
}

#[test]
fn keywords_fold_ascii_alone_and_do_not_go_on_with_any_byte() {
    llk::grammar! {
        #![bytes]
        #![ignore_case]
        grammar Words;
        token NAME = r"[A-Za-z\x80-\xFF]+";
        pub word -> bool = ("ask" | b"ASK" b"!" | b"\xC9") { true } | NAME { false };
    }
    let words: [&[u8]; 7] = [b"aSk", b"ask!", b"\xC9", b"\xE9", b"ask\xFF", "aſk".as_bytes(), b"as"];
    assert_eq!(
        words.map(|word| Words::parse_word(word).unwrap()),
        [true, true, true, false, false, false, false]
    );
}

#[test]
fn contextual_tokens_layout_and_outside_lexers_read_bytes() {
    llk::grammar! {
        #![bytes]
        #![contextual]
        grammar Lines;
        token NEWLINE = @newline;
        token INDENT = @indent;
        token DEDENT = @dedent;
        token ANY = r"[\x80-\xFF]+";
        pub block -> &'input [u8] = b"\xFF" b"\xFF" _:NEWLINE _:INDENT ANY _:NEWLINE _:DEDENT;
    }
    assert_eq!(Lines::parse_block(b"\xFF\xFF\r\n \xFF\xFF"), Ok(&b"\xFF\xFF"[..]));
    assert!(Lines::tree_block(b"\xFF\xFF\r\n \xFF\xFF").errors().is_empty());

    llk::grammar! {
        #![bytes]
        grammar Outside;
        extern u8 { b"\xFF" = 0xFF; HIGH = 0x80..0xFF; }
        pub high -> &'input [u8] = b"\xFF" HIGH;
    }
    let tokens =
        |input: &'static [u8]| input.iter().zip(0..).map(|(&byte, at)| (Ok::<_, ()>(byte), at..at + 1));
    assert_eq!(Outside::parse_high(b"\xFF\x80", tokens(b"\xFF\x80")), Ok(&b"\x80"[..]));
    assert_eq!(failure(Outside::parse_high(b"\x80", tokens(b"\x80"))), unexpected(0..1, r#""\xFF""#));
    assert_eq!(Outside::tree_high(b"\xFF\x80", tokens(b"\xFF\x80")).node_at(1).unwrap().text(), b"\x80");
}
