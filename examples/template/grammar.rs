//! Text with `{{ expressions }}`. Blanks count outside the braces and not inside: two lexer modes.

use super::value::{Value, Variables};

llk::grammar! {
    #![start_mode = text]

    /// A template, filled in as it is parsed.
    pub grammar Template(variables: &Variables);

    pub template -> String
        = mut out:template text:TEXT { out.push_str(text); out }
        | mut out:template "{{" value:expr "}}" { out.push_str(&value.into_text()); out }
        | () { String::new() };

    expr -> Value
        = #[left(1)] l:expr "~" r:expr { Value::Text(l.into_text() + &r.into_text()) }
        | #[left(2)] l:expr "+" r:expr { Value::finite(l.number()? + r.number()?)? }
        | #[left(2)] l:expr "-" r:expr { Value::finite(l.number()? - r.number()?)? }
        | #[left(3)] l:expr "*" r:expr { Value::finite(l.number()? * r.number()?)? }
        | #[left(3)] l:expr "/" r:expr { Value::finite(l.number()? / r.number()?)? }
        | #[prec(4)] "-" e:expr { Value::finite(-e.number()?)? }
        | "(" expr ")"
        | function:NAME "(" argument:expr ")" { argument.apply(function)? }
        | name:NAME { Value::of_variable(name, variables)? }
        | n:NUMBER { Value::finite(n.parse()?)? }
        | s:STRING { Value::Text(s[1..s.len() - 1].to_owned()) };

    mode text {
        #[push(main)]
        token "{{";

        #[name = "text"]
        token TEXT = r"[^{]+|\{";
    }

    #[pop]
    token "}}";

    skip r"\s+";

    #[name = "a name"]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";

    #[name = "a number"]
    token NUMBER = r"[0-9]+(\.[0-9]+)?";

    #[name = "a string"]
    token STRING = r#""[^"]*"|'[^']*'"#;
}
