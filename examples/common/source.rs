//! Reads a file or standard input, however its editor saved it.
//!
//! UTF-8 may have a byte-order mark and UTF-16 must. The mark is dropped and line ends are kept.
#![allow(dead_code, reason = "each example uses a part")]

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Read};
use std::path::Path;

pub struct Source {
    /// The path as messages show it, with control characters escaped.
    pub name: String,
    pub text: String,
}

/// What becomes of bytes that are not UTF-8.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OtherBytes {
    Refuse,
    /// For a format that allows only UTF-8.
    RefuseUtf16Too,
    /// Each turns into a private-use character, from which [`kept_byte`] gets it back.
    Keep,
}

impl Source {
    /// Reads standard input if the path is `-`.
    pub fn read(path: &Path, other_bytes: OtherBytes) -> Result<Self, ReadError> {
        Self::read_with(path, |bytes| decode(bytes, other_bytes))
    }

    pub fn read_with(
        path: &Path,
        decode: impl Fn(&[u8]) -> Result<String, Cause>,
    ) -> Result<Self, ReadError> {
        let (name, bytes) = if path == Path::new("-") {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (printable(&path.to_string_lossy()), std::fs::read(path))
        };
        match bytes.map_err(Cause::Io).and_then(|bytes| decode(&bytes)) {
            Ok(text) => Ok(Self { name, text }),
            Err(cause) => Err(ReadError { name, cause }),
        }
    }
}

/// Shown as `PATH: message`, or as `PATH:LINE:COLUMN: message` where there is a place.
#[derive(Debug)]
pub struct ReadError {
    name: String,
    cause: Cause,
}

#[derive(Debug)]
pub enum Cause {
    Io(io::Error),
    NotUtf8(Place, u8),
    LoneSurrogate(Place, u16),
    OddLength(Place),
    UnmarkedUtf16,
    Utf16,
    Utf32,
    TwoMarks,
    /// What is wrong with an encoding that the file declares.
    Declared(Place, String),
}

/// A line and a column, counted as `llk::Error` counts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn after(text: &str) -> Self {
        let line_ends = text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        let last_line = text.rsplit(['\n', '\r']).next().unwrap_or_default();
        Self { line: line_ends + 1, column: last_line.chars().count() + 1 }
    }
}

pub fn decode(bytes: &[u8], other_bytes: OtherBytes) -> Result<String, Cause> {
    let text = decode_by_mark(bytes, other_bytes)?;
    // A parser would pass over the second as if it were the file's own.
    if text.starts_with('\u{feff}') { Err(Cause::TwoMarks) } else { Ok(text) }
}

fn decode_by_mark(bytes: &[u8], other_bytes: OtherBytes) -> Result<String, Cause> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(Cause::Utf32),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] if other_bytes == OtherBytes::RefuseUtf16Too => Err(Cause::Utf16),
        [0xFF, 0xFE, rest @ ..] => {
            decode_utf8(decode_utf16(rest, u16::from_le_bytes)?.as_bytes(), other_bytes)
        }
        [0xFE, 0xFF, rest @ ..] => {
            decode_utf8(decode_utf16(rest, u16::from_be_bytes)?.as_bytes(), other_bytes)
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_utf8(rest, other_bytes),
        [1..=0xFF, 0, 1..=0xFF, 0, ..] | [0, 1..=0xFF, 0, 1..=0xFF, ..] => Err(Cause::UnmarkedUtf16),
        _ => decode_utf8(bytes, other_bytes),
    }
}

fn decode_utf8(bytes: &[u8], other_bytes: OtherBytes) -> Result<String, Cause> {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        if other_bytes == OtherBytes::Keep {
            for character in chunk.valid().chars() {
                if kept_byte(character).is_some() {
                    // The file's own use of a stand-in must not be taken for one.
                    text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(stand_in));
                } else {
                    text.push(character);
                }
            }
            text.extend(chunk.invalid().iter().copied().map(stand_in));
        } else {
            text.push_str(chunk.valid());
            if let Some(&byte) = chunk.invalid().first() {
                return Err(Cause::NotUtf8(Place::after(&text), byte));
            }
        }
    }
    Ok(text)
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Cause> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(error) => return Err(Cause::LoneSurrogate(Place::after(&text), error.unpaired_surrogate())),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(Cause::OddLength(Place::after(&text))) }
}

/// The bytes from 0x80 up stand at this offset, at the end of Unicode's last private-use plane.
const STAND_INS: u32 = 0x10_FF00;

fn stand_in(byte: u8) -> char {
    char::from_u32(STAND_INS + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The byte that a character stands for, in text read with [`OtherBytes::Keep`].
pub fn kept_byte(character: char) -> Option<u8> {
    let byte = u8::try_from(u32::from(character).checked_sub(STAND_INS)?).ok()?;
    (!byte.is_ascii()).then_some(byte)
}

/// Whether a terminal would obey the character instead of showing it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text on one line, with escapes for whatever a terminal would obey.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_control(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Text that is a program's result. A pipe or a file gets it exactly; a terminal gets `\u001b` and the
/// like for what it would obey, other than tabs and line ends.
pub fn for_stdout(text: String) -> String {
    if !io::stdout().is_terminal() {
        return text;
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.replace("\r\n", "\n").chars() {
        match character {
            '\r' | '\n' => shown.push('\n'),
            _ if character == '\t' || !is_control(character) => shown.push(character),
            _ => shown.push_str(&format!("\\u{:04x}", u32::from(character))),
        }
    }
    shown
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CURE: &str = "save the file as UTF-8";
        let (name, start) = (&self.name, Place::START);
        match &self.cause {
            Cause::Io(error) => write!(f, "{name}: {error}"),
            Cause::NotUtf8(place, byte) => write!(f, "{name}:{place}: byte {byte:#04X} is not UTF-8; {CURE}"),
            Cause::LoneSurrogate(place, unit) => {
                write!(f, "{name}:{place}: {unit:#06X} is half of a UTF-16 surrogate pair")
            }
            Cause::OddLength(place) => write!(f, "{name}:{place}: the file ends inside a UTF-16 character"),
            Cause::UnmarkedUtf16 => {
                write!(f, "{name}:{start}: this looks like UTF-16 without a byte-order mark; {CURE}")
            }
            Cause::Utf16 => write!(f, "{name}:{start}: this is UTF-16; {CURE}"),
            Cause::Utf32 => write!(f, "{name}:{start}: this is UTF-32; {CURE}"),
            Cause::Declared(place, message) => write!(f, "{name}:{place}: {message}"),
            Cause::TwoMarks => write!(f, "{name}:{start}: the file begins with a second byte-order mark"),
        }
    }
}

impl std::error::Error for ReadError {}
