llk::grammar! {
    grammar Inheriting;
    mode first: second { token A = "a"; }
    mode second: first { token B = "b"; }
    mode third: mian { token C = "c"; }
    mode fourth: { token D = "d"; }
    #[switch(fifth)] token E = "e";
    #[switch] token F = "f";
    #[switch(first)] #[pop] token G = "g";
    pub start = A B C E F G;
}

llk::grammar! {
    grammar Contextual;
    #[contextual] skip " ";
    #[contextual(main)] token A = "a";
    #[contextual]
    pub start = A;
}

llk::grammar! {
    #![contextual]
    grammar Outside;
    extern char { "a" = 'a'; }
    pub start = "a";
}

fn main() {}
