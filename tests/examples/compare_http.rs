//! The HTTP example on what `curl` sends, and against httparse on edits of those heads.

use crate::edits::{pick, setting};
use crate::http::grammar::Http;
use crate::http_requests::lines_however_split;
use crate::run::run_command;
use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::process::Command;
use std::time::Duration;

/// Each is the start of the request line, curl's arguments, and whether it sends the body.
const REQUESTS: [(&str, &[&str], bool); 7] = [
    ("GET /a/b?c=d%20e HTTP/1.1", &["-b", "k=v; é=ü", "-H", "X-Empty;"], false),
    ("GET /old HTTP/1.0", &["--http1.0"], false),
    ("OPTIONS * HTTP/1.1", &["-X", "OPTIONS", "--request-target", "*"], false),
    ("DELETE /item/7 HTTP/1.1", &["-X", "DELETE", "-u", "a:b", "--compressed"], false),
    ("POST /counted HTTP/1.1", &["--data-binary", "@-"], true),
    ("POST /chunked HTTP/1.1", &["--data-binary", "@-", "-H", "Transfer-Encoding: chunked"], true),
    ("PUT /upload HTTP/1.1", &["-T", "-", "-H", "Expect:"], true),
];

/// All byte values, and what would end a head or a chunked body.
fn body() -> Vec<u8> {
    (0..=255).chain(*b"\r\n0\r\n\r\nGET / HTTP/1.1\r\n\r\n").collect()
}

/// All that curl sends to a listener on loopback, which answers once the line has been quiet for a moment.
fn sent_by_curl(line: &str, arguments: &[&str]) -> Vec<u8> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let path = line.split(' ').nth(1).unwrap().trim_start_matches(['/', '*']);
    let mut curl = Command::new("curl");
    curl.args(["-q", "-sS", "--noproxy", "*", "--max-time", "60"]).args(arguments);
    curl.arg(format!("http://{}/{path}", listener.local_addr().unwrap()));
    let server = std::thread::spawn(move || {
        let (mut connection, mut sent) = (listener.accept().unwrap().0, vec![0]);
        connection.read_exact(&mut sent).unwrap();
        connection.set_read_timeout(Some(Duration::from_millis(200))).unwrap();
        connection.read_to_end(&mut sent).unwrap_err();
        connection.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n").unwrap();
        // curl goes on with an upload after a success, so an early answer loses nothing.
        connection.set_read_timeout(None).unwrap();
        connection.read_to_end(&mut sent).unwrap();
        sent
    });
    run_command(curl, &body()).output();
    server.join().unwrap()
}

/// gzip ends its output with the CRC and the length.
fn crc_by_gzip(bytes: &[u8]) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-c", "gzip | tail -c 8 | od -An -N4 -tx4 --endian=little"]);
    run_command(shell, bytes).output().trim().to_owned()
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict<'a> {
    /// The method, the target and each name and value; then the minor version and the length.
    Whole(Vec<&'a [u8]>, u8, usize),
    Incomplete,
    Wrong,
}

fn of_llk(input: &[u8]) -> Verdict<'_> {
    let mut fields = Vec::new();
    match Http::prefix_head(input, &mut fields) {
        Ok((line, length)) => {
            let fields = fields.iter().flat_map(|field| [field.name, field.value]);
            Verdict::Whole(
                [line.method, line.target].into_iter().chain(fields).collect(),
                line.minor_version,
                length,
            )
        }
        Err(error) if error.is_incomplete() => Verdict::Incomplete,
        Err(_) => Verdict::Wrong,
    }
}

fn of_httparse(input: &[u8]) -> Verdict<'_> {
    let mut storage = [httparse::EMPTY_HEADER; 32];
    let mut request = httparse::Request::new(&mut storage);
    match request.parse(input) {
        Ok(httparse::Status::Complete(length)) => {
            let line = [request.method, request.path].map(|part| part.unwrap().as_bytes());
            let fields = request.headers.iter().flat_map(|field| [field.name.as_bytes(), field.value]);
            Verdict::Whole(line.into_iter().chain(fields).collect(), request.version.unwrap(), length)
        }
        Ok(httparse::Status::Partial) => Verdict::Incomplete,
        Err(_) => Verdict::Wrong,
    }
}

/// Where httparse departs from the RFCs, which the example follows.
fn known_difference(input: &[u8], ours: &Verdict, theirs: &Verdict) -> Option<&'static str> {
    let line = input.trim_ascii_start().split(|byte| b"\r\n".contains(byte)).next()?;
    let parts: Vec<_> = line.split(|&byte| byte == b' ').collect();
    match (ours, theirs) {
        (Verdict::Wrong, _) if !parts.get(1)?.is_ascii() => Some("httparse takes a target that is not ASCII"),
        (_, Verdict::Wrong) if matches!(parts.get(2)?.strip_prefix(b"HTTP/1.")?, [b'2'..=b'9']) => {
            Some("httparse refuses HTTP/1.2 to 1.9")
        }
        _ => None,
    }
}

#[test]
#[ignore = "needs curl"]
fn compare_http_with_curl_and_httparse() {
    let sent = REQUESTS.map(|(line, arguments, _)| sent_by_curl(line, arguments));
    let heads = sent.each_ref().map(|request| match of_httparse(request) {
        Verdict::Whole(parts, _, length) => (&request[..length], parts.len() / 2 - 1),
        other => panic!("{other:?}"),
    });
    let wanted = REQUESTS.iter().zip(heads).map(|(&(line, _, has_body), (_, fields))| {
        let body = if has_body { body() } else { Vec::new() };
        format!("{line} fields={fields} body={} crc32={}", body.len(), crc_by_gzip(&body))
    });
    let pipeline = sent.concat();
    assert_eq!(lines_however_split(&pipeline), wanted.collect::<Vec<_>>());
    println!("http: {} requests of curl, split at each of {} bytes", sent.len(), pipeline.len());

    let (mut rng, mut counts) = (fastrand::Rng::with_seed(setting("LLK_SEED", 0)), BTreeMap::new());
    for _ in 0..setting("LLK_EDITS", 20_000) {
        let mut head = pick(&mut rng, &heads).0.to_vec();
        for _ in 0..rng.usize(1..=2) {
            let (at, removed) = (rng.usize(..head.len()), rng.usize(..=1));
            let byte = if rng.bool() { rng.u8(..) } else { *pick(&mut rng, b" \t\r\n:/.01") };
            head.splice(at..at + removed, (removed == 0 || rng.bool()).then_some(byte));
        }
        if rng.u8(..4) == 0 {
            head.truncate(rng.usize(..head.len()));
        }
        let (ours, theirs) = (of_llk(&head), of_httparse(&head));
        let outcome = match ours {
            _ if ours != theirs => known_difference(&head, &ours, &theirs)
                .unwrap_or_else(|| panic!("{}: {ours:?} here, {theirs:?} in httparse", head.escape_ascii())),
            Verdict::Whole(..) => "both accept",
            Verdict::Incomplete => "both want more",
            Verdict::Wrong => "both reject",
        };
        *counts.entry(outcome).or_insert(0) += 1;
    }
    println!("http: {counts:?}");
    assert!(
        ["both accept", "both want more", "both reject"].iter().all(|outcome| counts.contains_key(outcome))
    );
}
