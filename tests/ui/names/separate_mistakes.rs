// A typing slip, an unknown name, a conflict and a type error: one message each, in one build.
llk::grammar! {
    grammar Separate;

    pub program = (assignment / statement)*;
    assignment = "let" nmae "=" count;
    name = "x";
    statement = "if" statement ("else" statement)? | "pass";
    count -> u32 = "one" { "1" };
}

fn main() {
    let _ = Separate::parse_program("");
    let _ = Separate::tree_program("").root().kind() == Some(Separate::Program);
}
