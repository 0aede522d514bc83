llk::grammar! {
    grammar Text;
    pub magic = b"\xCA\xFE" b'!';
}

llk::grammar! {
    #![bytes = true]
    grammar Argument;
    pub magic = b"\xCA\xFE";
}

llk::grammar! {
    #![bytes]
    grammar Letters;
    token WORD = r"\p{L}+";
    pub word = WORD;
}

llk::grammar! {
    #![bytes]
    grammar Shadowed;
    token ANY = r"(?s:.)";
    token HIGH = r"[\x80-\xFF]";
    pub byte = ANY | HIGH;
}

fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

llk::grammar! {
    #![bytes]
    grammar Scanner;
    token NOTE = "#" => rest_of_line;
    pub note = NOTE;
}

fn main() {}
