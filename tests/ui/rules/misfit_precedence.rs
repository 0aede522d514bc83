llk::grammar! {
    grammar Misfits;

    pub e
        = #[prec(1)] e "+" e
        | #[left(2)] "-" e
        | #[right(3)] e "!"
        | #[prec(4)] "(" e ")"
        | "n";
}

llk::grammar! {
    grammar Mixed;

    pub e
        = #[left(1)] e "+" e
        | #[right(1)] e "^" e
        | "n";
}

llk::grammar! {
    grammar Unordered;

    pub e
        = #[prec(1)] "-" e
        | #[prec(1)] e "!"
        | "n";
}

fn main() {}
