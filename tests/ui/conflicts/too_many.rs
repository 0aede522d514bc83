macro_rules! many {
    ($($rule:ident)*) => {
        llk::grammar! {
            grammar Many;

            $(pub $rule = "x" | "x";)*
        }
    };
}

many!(a b c d e f g h i j k l m n o p q r s t u);

fn main() {}
