//! The lines of an HTTP/1.1 request, by RFC 9112. A body has no grammar: it is counted.

pub struct RequestLine<'input> {
    pub method: &'input [u8],
    pub target: &'input [u8],
    /// The `1` that ends `HTTP/1.1`.
    pub minor_version: u8,
}

#[derive(Clone, Copy)]
pub struct Field<'input> {
    pub name: &'input [u8],
    /// Without the blanks around it.
    pub value: &'input [u8],
}

llk::grammar! {
    #![bytes]
    pub grammar Http(fields: &mut Vec<Field<'input>>);

    // A token takes in the blank or colon before it. So its first byte tells which it is, without modes.
    #[name = "a name"]
    token NAME = r"[!#$%&'*+\-.^_`|~0-9A-Za-z]+";
    #[name = "a target between blanks, and HTTP/1.1"]
    token TARGET = r" [!-~]+ HTTP/1\.[0-9]";
    #[name = "a colon"]
    token VALUE = r":[\t -~\x80-\xFF]*";
    #[name = "a line break"]
    token BREAK = r"\r?\n";

    /// The request line, with any empty lines before it, and the fields, which are added to `fields`.
    pub head -> RequestLine<'input>
        = BREAK* method:NAME rest:TARGET BREAK section {
            let target = &rest[1..rest.len() - " HTTP/1.1".len()];
            RequestLine { method, target, minor_version: rest[rest.len() - 1] - b'0' }
        };

    /// Fields up to an empty line, as after the request line or the last chunk.
    pub section = field* BREAK;

    field = name:NAME value:VALUE BREAK { fields.push(Field { name, value: value[1..].trim_ascii() }) };
}

llk::grammar! {
    #![bytes]
    pub grammar Chunk;

    fragment NAME = r"[!#$%&'*+\-.^_`|~0-9A-Za-z]+";
    fragment QUOTED = r#""([\t !#-\[\]-~\x80-\xFF]|\\[\t -~\x80-\xFF])*""#;

    #[name = "a size in hexadecimal"]
    token SIZE = r"[0-9A-Fa-f]+";
    #[name = "an extension"]
    token EXTENSION = r"[ \t]*;[ \t]*(?&NAME)([ \t]*=[ \t]*((?&NAME)|(?&QUOTED)))?";

    /// The line before a chunk's data. Unlike one of the head, it may not end with a bare LF.
    pub size -> u64 = digits:SIZE EXTENSION* "\r\n" { u64::from_str_radix(str::from_utf8(digits)?, 16)? };

    /// What follows the data.
    pub end = "\r\n";
}
