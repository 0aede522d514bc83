llk::grammar! {
    grammar Recursive;
    pub list = "[" items "]";
    #[inline]
    items = "x" ("," items)?;
}

llk::grammar! {
    grammar Misplaced;
    pub s = #[inline] "x" | t;
    #[inline(always)]
    t = "y";
}

llk::grammar! {
    grammar Advised;
    pub s = "[" items? e "]";
    items = (e ",")+;
    e = "(" e ")" | "n";
}

fn main() {}
