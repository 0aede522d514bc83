llk::grammar! {
    grammar Malformed;
    #[cfg(feature "x")]
    pub first = "x";
    pub second = #[cfg] "x";
    pub third = "x" #[cfg(any())] "y";
    #[cfg_attr(any(), allow(unused))]
    pub fourth = "x";
}

llk::grammar! {
    grammar Left;
    pub emptied = #[cfg(any())] "x";
    pub user = removed;
    #[cfg(any())]
    removed = "x";
}

fn main() {}
