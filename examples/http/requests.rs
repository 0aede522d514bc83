//! Reads one request after another.

use super::framing::{Body, body_of};
use super::grammar::{Chunk, Http};
use super::stream::{Failure, Stream};
use std::fmt::{self, Display};
use std::io::Read;

pub struct Requests<R> {
    stream: Stream<R>,
    /// What messages call the input.
    name: String,
    /// The number of the request at hand, from 1.
    number: u64,
}

/// What is kept of a request.
pub struct Request {
    line: String,
    /// With those after a chunked body.
    fields: usize,
    body: Digest,
}

#[derive(Default)]
struct Digest {
    length: u64,
    crc32: u32,
}

impl<R: Read> Requests<R> {
    /// `limit` is the most bytes of a head. It also holds for a chunk's line, and for the trailer.
    pub fn new(source: R, name: &str, limit: usize) -> Self {
        Self { stream: Stream::new(source, limit), name: name.to_owned(), number: 0 }
    }

    /// `None` at the end of the input. After an error there is no telling where the next request begins.
    pub fn read(&mut self) -> Result<Option<Request>, String> {
        self.number += 1;
        let head = self.stream.message(|input| {
            let mut fields = Vec::new();
            let (line, length) = Http::prefix_head(input, &mut fields)?;
            let [method, target] = [line.method, line.target].map(String::from_utf8_lossy);
            let request = Request {
                line: format!("{method} {target} HTTP/1.{}", line.minor_version),
                fields: fields.len(),
                body: Digest::default(),
            };
            Ok(((request, body_of(&line, &fields)), length))
        });
        let (mut request, body) = match head {
            Err(Failure::CutOff) if self.stream.unread().trim_ascii().is_empty() => return Ok(None),
            head => head.map_err(self.describe("head"))?,
        };
        match body.map_err(|reason| format!("{}, request {}: {reason}", self.name, self.number))? {
            Body::Counted(length) => {
                self.stream
                    .counted(length, |piece| request.body.add(piece))
                    .map_err(self.describe("body"))?;
            }
            Body::Chunked => self.read_chunks(&mut request)?,
        }
        Ok(Some(request))
    }

    fn read_chunks(&mut self, request: &mut Request) -> Result<(), String> {
        while let size @ 1.. =
            self.stream.message(Chunk::prefix_size).map_err(self.describe("line of a chunk"))?
        {
            self.stream.counted(size, |piece| request.body.add(piece)).map_err(self.describe("body"))?;
            self.stream.message(Chunk::prefix_end).map_err(self.describe("end of a chunk"))?;
        }
        let trailer = self.stream.message(|input| {
            let mut fields = Vec::new();
            Http::prefix_section(input, &mut fields).map(|((), length)| (fields.len(), length))
        });
        request.fields += trailer.map_err(self.describe("trailer"))?;
        Ok(())
    }

    /// Lines and columns count from the start of the part.
    fn describe(&self, part: &str) -> impl FnOnce(Failure) -> String {
        move |failure| {
            let place = format!("{}, request {}", self.name, self.number);
            match failure {
                Failure::Io(error) => format!("{}: {error}", self.name),
                Failure::Syntax(error, input) => error.render_bytes(format!("{place}, {part}"), &input),
                Failure::TooLong(limit) => {
                    format!("{place}: the {part} is longer than {limit} bytes; see --max-head")
                }
                Failure::CutOff => format!("{place}: the input ends inside the {part}"),
            }
        }
    }
}

impl Digest {
    /// The CRC is that of zlib and gzip.
    fn add(&mut self, piece: &[u8]) {
        static TABLE: [u32; 256] = {
            let (mut table, mut step) = ([0; 256], 0);
            while step < 256 * 8 {
                let crc = if step % 8 == 0 { step as u32 / 8 } else { table[step / 8] };
                table[step / 8] = if crc & 1 == 1 { crc >> 1 ^ 0xEDB8_8320 } else { crc >> 1 };
                step += 1;
            }
            table
        };
        self.length += piece.len() as u64;
        self.crc32 =
            !piece.iter().fold(!self.crc32, |crc, &byte| crc >> 8 ^ TABLE[usize::from(crc as u8 ^ byte)]);
    }
}

impl Display for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { line, fields, body: Digest { length, crc32 } } = self;
        write!(formatter, "{line} fields={fields} body={length} crc32={crc32:08x}")
    }
}
