llk::grammar! {
    grammar Places;

    #[name("a number")]
    token NUMBER = r"[0-9]+";
    #[name = "two\nlines"]
    token WORD = r"[a-z]+";
    #[push]
    #[pop]
    #[push(main)]
    token "{";

    #[unheard_of]
    pub start = "x";
    #[cfg_attr(test, allow(unused))]
    conditional = "x";
    #[name = ""]
    #[pop]
    named = "x";
    #[left(1)]
    on_rule = on_rule "+" on_rule | NUMBER;
    in_group = (#[left(1)] "+" | "-");
    no_level = #[left] no_level "+" no_level | NUMBER;
    two_levels = #[left(1)] #[right(2)] two_levels "+" two_levels | NUMBER;
    misspelt = #[lfet(1)] misspelt "+" misspelt | NUMBER;
    no_suffix = "x" #[prefer] "y";
    after_label = "x" y: #[prefer] "y"? {};
    on_alternative = #[allow(unused)] "x";
}

fn main() {}
