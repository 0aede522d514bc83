llk::grammar! {
    grammar Elements;

    pub start = "a";
    ordered = "a" / "b";
    sequence = "a" ~ "b";
    commas = "a", "b";
    optional = ["a"] "b";
    range = 'a'..='z';
    any = "a" . "b";
    predicate = &"a" "b";
    angled = <a:start>;
    slice = $("a"+);
    precedence = "-" start %prec NEGATE;
    any_case = ^"select";
    arrow = "a" => 1;
    after_action -> u8 = "a" { 1 }, "b" { 2 };
    fallible -> u8 = t:"a" {? t.parse() };
    blanks = "a" _ "b";
    path = other::start;
    prefix = *"a";
    end = "a" EOI;
    nothing = "a" | epsilon;
}

fn main() {}
