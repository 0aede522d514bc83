//! The `http` example: framing, bytes that arrive in pieces, and its command line.

use crate::http::requests::Requests;
use crate::run::{example, run, save};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

/// The CRC of `123456789` is the check value that CRC-32 is specified with.
const PIPELINE: &[u8] = b"GET /a?b=c HTTP/1.1\r\nHost: x\r\nAccept:\t*/* \r\n\r\n\
    POST /b HTTP/1.1\r\nhost: x\r\ncontent-length: 9, 9\r\n\r\n123456789\r\n\
    PUT /c HTTP/1.1\nHost: x\nTransfer-Encoding: gzip,\nTransfer-Encoding: Chunked\n\n\
    2 ; a = \"\\\"\xFF\";b\r\n12\r\n007\r\n3456789\r\n0\r\nSum: \xE9\r\n\r\n\
    POST * HTTP/1.0\r\nContent-Length: 4\r\n\r\n\xFF\xFF\xFF\xFF\r\n";
const LINES: [&str; 4] = [
    "GET /a?b=c HTTP/1.1 fields=2 body=0 crc32=00000000",
    "POST /b HTTP/1.1 fields=2 body=9 crc32=cbf43926",
    "PUT /c HTTP/1.1 fields=4 body=9 crc32=cbf43926",
    "POST * HTTP/1.0 fields=1 body=4 crc32=ffffffff",
];

/// A line for each request, and then the error if there is one.
pub fn lines_of(source: impl Read) -> Vec<String> {
    let (mut requests, mut lines) = (Requests::new(source, "in", 1000), Vec::new());
    loop {
        match requests.read() {
            Ok(Some(request)) => lines.push(request.to_string()),
            end => return lines.into_iter().chain(end.err()).collect(),
        }
    }
}

/// The same, which must hold wherever the input is split in two.
pub fn lines_however_split(input: &[u8]) -> Vec<String> {
    let whole = lines_of(input);
    for at in 1..input.len() {
        assert_eq!(lines_of(input[..at].chain(&input[at..])), whole, "split at {at}");
    }
    whole
}

#[test]
fn pipelined_requests_are_read_wherever_they_are_split() {
    assert_eq!(lines_however_split(PIPELINE), LINES);
}

#[test]
fn an_input_that_is_cut_off_is_said_to_be() {
    for end in 0..PIPELINE.len() {
        let mut lines = lines_of(&PIPELINE[..end]);
        lines.pop_if(|last| last.contains(": the input ends inside the "));
        assert_eq!(lines, LINES[..lines.len()], "{end}");
    }
}

#[test]
fn what_two_servers_might_read_differently_is_refused() {
    let chunked = "Transfer-Encoding: chunked\r\n";
    let cases = [
        ("Host: y\r\n\r\n", "exactly one Host"),
        ("Content-Length: 1\r\nContent-Length: 2\r\n\r\nab", "values of Content-Length differ"),
        ("Content-Length: +1\r\n\r\na", "not a number"),
        ("Content-Length:\r\n\r\n", "not a number"),
        ("Content-Length: 18446744073709551616\r\n\r\n", "not a number"),
        (&format!("{chunked}Content-Length: 5\r\n\r\n0\r\n\r\n"), "both"),
        (&format!("{chunked}{chunked}\r\n0\r\n\r\n"), "must end with chunked"),
        ("Transfer-Encoding: chunked, gzip\r\n\r\n", "must end with chunked"),
        ("Transfer-Encoding:\r\n\r\n", "must end with chunked"),
        ("A : b\r\n\r\n", "head:3:2: "),
        ("A: b\r\n c\r\n\r\n", "head:4:1: "),
        ("A: b\rc\r\n\r\n", "head:3:5: "),
        ("A: \0\r\n\r\n", r#"head:3:4: invalid byte "\x00""#),
        (&format!("{chunked}\r\n1\na\r\n0\r\n\r\n"), "line of a chunk:1:2: "),
        (&format!("{chunked}\r\n1\r\nab\r\n0\r\n\r\n"), "end of a chunk:1:1: "),
        (&format!("{chunked}\r\n10000000000000000\r\n"), "too large"),
        (&format!("{chunked}\r\n1;{}", "a".repeat(1000)), "longer than 1000 bytes"),
    ];
    for (rest, cause) in cases {
        let lines = lines_of(format!("POST / HTTP/1.1\r\nHost: x\r\n{rest}").as_bytes());
        assert!(matches!(&lines[..], [error] if error.contains(cause)), "{rest:?}: {lines:?}");
    }
    let old = format!("POST / HTTP/1.0\r\n{chunked}\r\n0\r\n\r\n");
    assert_eq!(lines_of(old.as_bytes()), ["in, request 1: HTTP/1.0 has no Transfer-Encoding"]);
}

#[test]
fn a_head_may_be_as_long_as_the_limit() {
    let head = "GET / HTTP/1.0\r\n\r\n";
    assert_eq!(run("http", &["--max-head", "18"], head.repeat(2)).output().lines().count(), 2);
    assert_eq!(
        run("http", &["--max-head", "17"], head).errors(),
        "<stdin>, request 1: the head is longer than 17 bytes; see --max-head\n"
    );
}

#[test]
fn files_are_read_and_errors_are_shown_in_place() {
    save("pipeline.http", PIPELINE);
    assert_eq!(run("http", &["pipeline.http"], "").output(), LINES.join("\n") + "\n");
    assert!(run("http", &["missing.http"], "").errors().starts_with("missing.http: "));
    let message = [
        r#"<stdin>, request 1, head:2:2: invalid byte "\xFF"; expected a colon"#,
        "  |",
        r"2 | A\xFF: b",
        "  |  ^^^^\n",
    ];
    assert_eq!(run("http", &[], b"GET / HTTP/1.1\r\nA\xFF: b\r\n\r\n").errors(), message.join("\n"));
}

#[test]
fn a_request_is_printed_before_the_input_ends() {
    let mut child = example("http").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut stdin, mut line) = (child.stdin.take().unwrap(), String::new());
    stdin.write_all(b"GET / HTTP/1.0\r\n\r\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "GET / HTTP/1.0 fields=0 body=0 crc32=00000000\n");
    drop(stdin);
    assert!(child.wait().unwrap().success());
}
