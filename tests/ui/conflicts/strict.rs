llk::grammar! {
    #![strict]
    grammar Sums;

    pub sum = sum "+" "n" | "n";
}

llk::grammar! {
    #![strict]
    grammar StillAmbiguous;

    pub sum = sum "+" sum | "n";
}

llk::grammar! {
    #![strict]
    grammar SharedPrefix;

    pub list = "x"+ "." | "x"+ "!";
}

fn main() {}
