llk::grammar! {
    grammar Misplaced;
    pub synchronizing = "x" | @error ";";
    pub twice = "x" | @error | @error;
    pub alone = @error;
    pub grouped = ("x" | @error);
    pub labelled = "x" | e:@error {};
    pub repeated = "x" | @error*;
    pub preferred = "x" | #[prefer] @error;
}

llk::grammar! {
    grammar Typed;
    pub number -> u8 = "x" { 1 } | @error @span;
    pub text -> u8 = "x" { 1 } | @error text:@text { text };
    pub bare -> u8 = "x" { 1 } | @error;
    pub yacc -> u8 = "x" { 1 } | error { 0 };
}

fn main() {
    let _ = Misplaced::recover_twice("x").value;
}
