//! The head of a request, in the `http` example's grammar, httparse and winnow. Each checks every byte, and
//! puts the fields into storage that is used again.

mod combinators;
#[allow(dead_code, reason = "only the head is measured")]
#[path = "../../../../examples/http/grammar.rs"]
mod grammar;

use crate::table::{Table, at_least};
use crate::timing::{best, geometric_mean, speed, trial};
use crate::{Options, Result};
use grammar::{Field, Http};
use std::hint::black_box;

const REPEATS: usize = 5000;

const TOOL: &str =
    "GET /index.html HTTP/1.1\r\nHost: example.org\r\nUser-Agent: curl/7.88.1\r\nAccept: */*\r\n\r\n";

const API: &str = "POST /api/v2/orders/48213/items?expand=product&currency=EUR HTTP/1.1\r
Host: api.example.org\r
Authorization: Bearer 6f1ed002ab5595859014ebf0951522d9a8c3e7b4d2f09c1e\r
Content-Type: application/json\r
Content-Length: 0\r
Accept: application/json\r
X-Request-Id: 0b9f3c52-7d1e-4a68-9c40-5e2f8a71d6b3\r
Connection: keep-alive\r
\r
";

const BROWSER: &str = "GET /articles/2024/predictive-parsing/figures/lookahead.png?width=1280 HTTP/1.1\r
Host: www.example.org\r
User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0\r
Accept: image/avif,image/webp,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5\r
Accept-Language: en-GB,en;q=0.7,de;q=0.3\r
Accept-Encoding: gzip, deflate, br, zstd\r
Referer: https://www.example.org/articles/2024/predictive-parsing/\r
Connection: keep-alive\r
Cookie: session=9c4f1b7e2a6d48f0b35e7c1d9a2f6e84; theme=dark; consent=2024-03-17T08%3A30%3A00Z; seen=18|44|107|212\r
Sec-Fetch-Dest: image\r
Sec-Fetch-Mode: no-cors\r
Sec-Fetch-Site: same-origin\r
If-Modified-Since: Sun, 17 Mar 2024 08:30:00 GMT\r
Priority: u=5, i\r
\r
";

pub fn race(options: &Options) -> Result {
    let mut table = Table::new(["MB/s", "llk", "httparse", "winnow"]);
    let mut ratios = [Vec::new(), Vec::new()];
    for (name, head) in [("curl", TOOL), ("an API client", API), ("a browser", BROWSER)] {
        let head = head.as_bytes();
        if !all_agree(head)? {
            return Err(format!("the HTTP parsers differ on the head of {name}").into());
        }
        let trials = [
            trial(|| with_fields(head, |head, fields| black_box(Http::prefix_head(head, fields)).is_ok())),
            trial(|| with_httparse(head)),
            trial(|| with_fields(head, |head, fields| black_box(combinators::head(head, fields)).is_some())),
        ];
        let times = best(&trials, options.rounds);
        let speeds = times.iter().map(|&time| format!("{:.0}", speed(REPEATS * head.len(), time)));
        table.row(&format!("{name}, {} bytes", head.len()), speeds);
        ratios[0].push(times[1] / times[0]);
        ratios[1].push(times[2] / times[0]);
    }
    table.print();
    at_least("llk / httparse, geometric mean", geometric_mean(&ratios[0]), 1.0);
    at_least("llk / winnow, geometric mean", geometric_mean(&ratios[1]), 1.0);
    Ok(())
}

fn with_fields<'a>(head: &'a [u8], parse: impl Fn(&'a [u8], &mut Vec<Field<'a>>) -> bool) {
    let mut fields = Vec::with_capacity(32);
    for _ in 0..REPEATS {
        fields.clear();
        assert!(parse(black_box(head), black_box(&mut fields)));
    }
}

fn with_httparse(head: &[u8]) {
    let mut fields = [httparse::EMPTY_HEADER; 32];
    for _ in 0..REPEATS {
        let mut request = httparse::Request::new(black_box(&mut fields));
        assert!(request.parse(black_box(head)).is_ok());
        black_box(&request);
    }
}

fn all_agree(head: &[u8]) -> Result<bool> {
    let mut storage = [httparse::EMPTY_HEADER; 32];
    let mut request = httparse::Request::new(&mut storage);
    let length = request.parse(head)?.unwrap();
    let (mut of_llk, mut of_winnow) = (Vec::new(), Vec::new());
    let lines = [Some(Http::prefix_head(head, &mut of_llk)?), combinators::head(head, &mut of_winnow)];
    let is_same_line = |(line, end): (grammar::RequestLine, usize)| {
        request.method.map(str::as_bytes) == Some(line.method)
            && request.path.map(str::as_bytes) == Some(line.target)
            && (request.version, length) == (Some(line.minor_version), end)
    };
    let are_same_fields = |fields: &Vec<Field>| {
        let theirs = request.headers.iter().map(|field| (field.name.as_bytes(), field.value));
        fields.iter().map(|field| (field.name, field.value)).eq(theirs)
    };
    Ok(lines.into_iter().all(|line| line.is_some_and(is_same_line))
        && [of_llk, of_winnow].iter().all(are_same_fields))
}
