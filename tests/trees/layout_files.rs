//! Layout on random files, against the reference read a line at a time, and in each way that files are saved.

use fastrand::Rng;

llk::grammar! {
    grammar Flat;

    skip r"[ \t]+";
    skip COMMENT = r"#[^\r\n]*";
    skip r"\\\n";
    token WORD = r"[a-z]+";
    token LONG = r"'[^']*'";
    token NEWLINE = @newline;
    token INDENT = @indent;
    token DEDENT = @dedent;

    pub all -> Vec<&'static str> = any*;
    any -> &'static str
        = NEWLINE { "NEWLINE" } | INDENT { "INDENT" } | DEDENT { "DEDENT" } | WORD { "WORD" } | LONG { "LONG" }
        | ("(" | "[" | "{" | ")" | "]" | "}") { "" };
}

const MARGINS: [&str; 7] = ["", "", "  ", "    ", "\t", "\t\t", "  \t"];

/// A file, and its tokens up to the first wrong indentation, if it has one.
#[derive(Default)]
struct File {
    text: String,
    tokens: Vec<&'static str>,
    /// Its line, from 1.
    wrong_line: Option<usize>,
}

impl File {
    fn random(rng: &mut Rng) -> Self {
        let (mut file, mut blocks) = (Self::default(), vec![""]);
        for _ in 0..rng.usize(..9) {
            let margin = if rng.bool() { blocks[rng.usize(..blocks.len())] } else { any_margin(rng) };
            file.text += margin;
            if rng.u32(..4) > 0 {
                if !file.indent(margin, &mut blocks) {
                    file.wrong_line = Some(file.text.matches('\n').count() + 1);
                    file.text += "x\n";
                    return file;
                }
                file.items(rng, 0);
                file.tokens.push("NEWLINE");
            }
            file.text += ["\n", "\n", " \t\n", " # (\n"][rng.usize(..4)];
        }
        file.tokens.extend(blocks[1..].iter().map(|_| "DEDENT"));
        file
    }

    /// Returns whether the margin fits.
    fn indent(&mut self, margin: &'static str, blocks: &mut Vec<&'static str>) -> bool {
        if let Some(open) = blocks.iter().position(|&block| block == margin) {
            self.tokens.extend(blocks.drain(open + 1..).map(|_| "DEDENT"));
        } else if margin.starts_with(blocks[blocks.len() - 1]) {
            self.tokens.push("INDENT");
            blocks.push(margin);
        } else {
            return false;
        }
        true
    }

    /// At least one token, with line breaks that end no line.
    fn items(&mut self, rng: &mut Rng, depth: usize) {
        for index in 0..rng.usize(1..4) {
            if index > 0 || depth > 0 {
                let gaps = [" ", " \\\n", "\n", " # c\n\n"];
                self.text += gaps[rng.usize(..if depth > 0 { 4 } else { 2 })];
                self.text += any_margin(rng);
            }
            match rng.u32(..6) {
                0 => self.push("'a\n b'", "LONG"),
                1 if depth < 3 => {
                    let (open, close) = [("(", ")"), ("[", "]"), ("{", "}")][rng.usize(..3)];
                    self.push(open, "");
                    self.items(rng, depth + 1);
                    self.text += ["", "\n"][rng.usize(..2)];
                    self.push(close, "");
                }
                _ => self.push("ab", "WORD"),
            }
        }
    }

    fn push(&mut self, text: &str, token: &'static str) {
        self.text += text;
        self.tokens.push(token);
    }
}

fn any_margin(rng: &mut Rng) -> &'static str {
    MARGINS[rng.usize(..MARGINS.len())]
}

fn saved_forms(text: &str) -> [String; 6] {
    let unended = text.strip_suffix('\n').unwrap_or(text);
    [
        text.into(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\u{feff}{text}"),
        unended.into(),
        format!("{text}\n   \n\t# end"),
    ]
}

#[test]
fn random_files_give_the_tokens_of_their_lines() {
    let (mut rng, mut wrong) = (Rng::with_seed(15), 0);
    for _ in 0..1500 {
        let file = File::random(&mut rng);
        wrong += usize::from(file.wrong_line.is_some());
        for text in saved_forms(&file.text) {
            let (parsed, tree) = (Flat::parse_all(&text), Flat::tree_all(&text));
            assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            assert_eq!(tree.errors().first(), parsed.as_ref().err(), "{text:?}");
            match parsed {
                Ok(tokens) => {
                    assert_eq!((&tokens, None), (&file.tokens, file.wrong_line), "{text:?}");
                    let kinds =
                        tree.root().leaves().filter_map(|leaf| leaf.terminal()).map(|token| token.kind());
                    let names: Vec<_> =
                        kinds.map(|kind| kind.map_or(String::new(), |kind| format!("{kind:?}"))).collect();
                    assert_eq!(names, file.tokens, "{text:?}");
                }
                Err(error) => {
                    assert_eq!((Some(error.line()), tree.errors().len()), (file.wrong_line, 1), "{text:?}");
                    assert!(error.message().contains("indentation"), "{error}");
                }
            }
        }
    }
    assert!((100..1000).contains(&wrong));
}
