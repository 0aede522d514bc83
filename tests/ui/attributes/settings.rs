llk::grammar! {
    //! Inner docs.
    #![k = 17]
    #![max_depth = "deep"]
    #![strict = true]
    #![ignore_case]
    #![ignore_case]
    #![start_mode = "text"]
    #![ignorecase]
    #![allow(unused)]
    #![backtrack]
    #[k = 2]
    grammar Settings;
    #![strict]

    pub start = "x";
}

llk::grammar! {
    /// Docs.
    #![k = 2]
    grammar DocsFirst;
    pub start = "x";
}

fn main() {}
