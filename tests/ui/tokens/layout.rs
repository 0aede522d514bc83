llk::grammar! {
    grammar Unpaired;
    token NEWLINE = @newline;
    token INDENT = @indent;
    pub start = "x" NEWLINE INDENT;
}

llk::grammar! {
    grammar NoLines;
    token INDENT = @indent;
    token DEDENT = @dedent;
    pub start = INDENT "x" DEDENT;
}

llk::grammar! {
    grammar Twice;
    token NEWLINE = @newline;
    token END = @newline;
    mode other { token NEWLINE = ";"; }
    pub start = "x" NEWLINE END;
}

llk::grammar! {
    grammar Misused;
    token A = @outdent;
    skip B = @newline;
    #[pop] token NEWLINE = @newline;
    #[contextual] token INDENT = @indent;
    pub start = "x" A NEWLINE INDENT;
}

fn main() {}
