//! A buffer that grows as bytes arrive, from which messages are parsed and counted bytes are taken.

use std::io::{self, Read};

const READ_SIZE: usize = 16 << 10;

pub struct Stream<R> {
    source: R,
    buffer: Vec<u8>,
    /// What lies before this has been taken.
    start: usize,
    /// The most bytes of one message.
    limit: usize,
}

pub enum Failure {
    Io(io::Error),
    /// With the bytes that were parsed.
    Syntax(llk::Error, Vec<u8>),
    TooLong(usize),
    CutOff,
}

impl<R: Read> Stream<R> {
    pub fn new(source: R, limit: usize) -> Self {
        Self { source, buffer: Vec::new(), start: 0, limit }
    }

    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Calls `prefix` with more and more input, until it has a message or no more input can help.
    pub fn message<T>(
        &mut self,
        prefix: impl Fn(&[u8]) -> Result<(T, usize), llk::Error>,
    ) -> Result<T, Failure> {
        loop {
            let input = &self.unread()[..self.unread().len().min(self.limit)];
            match prefix(input) {
                Ok((value, length)) => {
                    self.start += length;
                    return Ok(value);
                }
                Err(error) if !error.is_incomplete() => return Err(Failure::Syntax(error, input.to_vec())),
                Err(_) if input.len() == self.limit => return Err(Failure::TooLong(self.limit)),
                Err(_) => self.fill()?,
            }
        }
    }

    /// Hands the next `count` bytes to `sink`, in pieces.
    pub fn counted(&mut self, mut count: u64, mut sink: impl FnMut(&[u8])) -> Result<(), Failure> {
        loop {
            let length = self.unread().len().min(count.try_into().unwrap_or(usize::MAX));
            sink(&self.unread()[..length]);
            self.start += length;
            count -= length as u64;
            if count == 0 {
                return Ok(());
            }
            self.fill()?;
        }
    }

    /// Waits for at least one more byte.
    fn fill(&mut self) -> Result<(), Failure> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let mut piece = [0; READ_SIZE];
        loop {
            match self.source.read(&mut piece) {
                Ok(0) => return Err(Failure::CutOff),
                Ok(length) => {
                    self.buffer.extend_from_slice(&piece[..length]);
                    return Ok(());
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Failure::Io(error)),
            }
        }
    }
}
