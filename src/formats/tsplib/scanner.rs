//! Splits TSPLIB text into keywords and numbers, through a buffer of fixed size.

use std::io::Read;

use crate::formats::input::{Stream, unreadable};
use crate::formats::syntax::is_line_end;
use crate::model::Error;
use crate::model::wording::quoted;

const BUFFER_BYTES: usize = 1 << 16;

/// This much is kept in the buffer ahead of a word, so that no word is split by a refill.
const LONGEST_WORD: usize = 512;

/// Integers of this many digits are exact in an `f64`.
const MOST_EXACT_DIGITS: usize = 15;

pub(in crate::formats) struct Scanner {
    text: Stream,
    buffer: Vec<u8>,
    at: usize,
    is_drained: bool,
    /// The line of the next byte, from 1.
    line: usize,
}

/// Control characters count, for the Ctrl-Z that ends an old DOS file.
fn is_space(byte: u8) -> bool {
    byte <= b' '
}

/// The short whole number that `bytes` begin with, and its length, if a space follows it.
#[inline(always)]
fn leading_integer(bytes: &[u8]) -> Option<(f64, usize)> {
    let (mut integer, mut length) = (0, 0);
    while length < MOST_EXACT_DIGITS && bytes.get(length)?.is_ascii_digit() {
        integer = 10 * integer + i64::from(bytes[length] - b'0');
        length += 1;
    }
    (length > 0 && is_space(*bytes.get(length)?)).then_some((integer as f64, length))
}

/// The same for up to seven digits, with no branch on their count, which would often be guessed
/// wrong: the bytes are the lanes of one word.
#[inline(always)]
fn short_integer(bytes: &[u8; 8]) -> Option<(f64, usize)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(*bytes) ^ (u64::from(b'0') * ONES);
    let above_nine = (digits | digits.wrapping_add(0x76 * ONES)) & (0x80 * ONES);
    let length = above_nine.trailing_zeros() as usize / 8;
    if length == 0 || !is_space(*bytes.get(length)?) {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((f64::from((fours.wrapping_mul(10_000) + (fours >> 32)) as u32), length))
}

impl Scanner {
    pub(in crate::formats) fn new(text: Stream) -> Self {
        Self { text, buffer: Vec::new(), at: 0, is_drained: false, line: 1 }
    }

    pub(in crate::formats) fn line(&self) -> usize {
        self.line
    }

    /// Names the current line in `error`.
    pub(in crate::formats) fn locate(&self, error: Error) -> Error {
        error.at(format!("line {}", self.line))
    }

    /// The next keyword in capitals, taken with its colon. It is empty where no letter comes
    /// next, and `None` at the end of the text.
    pub(in crate::formats) fn keyword(&mut self) -> Result<Option<String>, Error> {
        if !self.skip_spaces()? {
            return Ok(None);
        }
        let word = self.word();
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length =
            if word[0].is_ascii_alphabetic() { word.iter().take_while(is_part).count() } else { 0 };
        let keyword = String::from_utf8_lossy(&word[..length]).to_ascii_uppercase();
        self.at += length;
        while self.peek()?.is_some_and(|byte| matches!(byte, b' ' | b'\t' | b':')) {
            self.at += 1;
        }
        Ok(Some(keyword))
    }

    /// The rest of the line, trimmed, and cut short if it is long. Any code page will do.
    pub(in crate::formats) fn rest_of_line(&mut self) -> Result<String, Error> {
        let mut line = Vec::new();
        while let Some(byte) = self.peek()?.filter(|&byte| !is_line_end(byte)) {
            if line.len() < LONGEST_WORD {
                line.push(byte);
            }
            self.at += 1;
        }
        Ok(String::from_utf8_lossy(&line).trim().into())
    }

    /// The next number. `None` where a keyword comes next, or nothing.
    #[inline(always)]
    pub(in crate::formats) fn number(&mut self) -> Result<Option<f64>, Error> {
        // Nearly every cell of a large table is one blank and a few digits.
        if let [b' ' | b'\t', ahead @ ..] = &self.buffer[self.at..]
            && let Some((integer, length)) = ahead.first_chunk().and_then(short_integer)
        {
            self.at += 1 + length;
            return Ok(Some(integer));
        }
        self.general_number()
    }

    /// The next number, if the line has one more.
    pub(in crate::formats) fn number_in_line(&mut self) -> Result<Option<f64>, Error> {
        while let Some(byte) = self.peek()?.filter(|&byte| !is_line_end(byte)) {
            if !is_space(byte) {
                return self.number()?.map(Some).ok_or_else(|| self.not_a_number());
            }
            self.at += 1;
        }
        Ok(None)
    }

    /// Goes on after the line's next `mark`.
    pub(in crate::formats) fn skip_past(&mut self, mark: u8) -> Result<(), Error> {
        while let Some(byte) = self.peek()?.filter(|&byte| !is_line_end(byte)) {
            self.at += 1;
            if byte == mark {
                return Ok(());
            }
        }
        Err(self.locate(Error::bad_input(format!("the line lacks a '{}'", char::from(mark)))))
    }

    /// The rest of the line's numbers, up to so many.
    pub(in crate::formats) fn numbers_in_line(&mut self, most: usize) -> Result<Vec<f64>, Error> {
        std::iter::from_fn(|| self.number_in_line().transpose()).take(most).collect()
    }

    /// What comes next, for a message.
    pub(in crate::formats) fn upcoming(&self) -> String {
        match self.word() {
            [] => "the end of the file".into(),
            word => quoted(&String::from_utf8_lossy(word)),
        }
    }

    /// Reads to the end, where gzip keeps its checksum. Tells whether there was any text.
    pub(in crate::formats) fn drain(&mut self) -> Result<bool, Error> {
        let has_text = self.skip_spaces()?;
        std::io::copy(&mut self.text, &mut std::io::sink()).map_err(unreadable)?;
        Ok(has_text)
    }

    fn general_number(&mut self) -> Result<Option<f64>, Error> {
        if !self.skip_spaces()? {
            return Ok(None);
        }
        let word = self.word();
        let integer = leading_integer(&self.buffer[self.at..]).map(|(integer, _)| Ok(integer));
        match integer.unwrap_or_else(|| fast_float2::parse(word)) {
            Ok(number) if word.len() < LONGEST_WORD => {
                self.at += word.len();
                Ok(Some(number))
            }
            _ if word[0].is_ascii_alphabetic() => Ok(None),
            _ => Err(self.not_a_number()),
        }
    }

    fn not_a_number(&self) -> Error {
        let error = Error::bad_input(format!("expected a number, found {}", self.upcoming()));
        self.locate(error.fix("write numbers like 12 or 3.5, with spaces between them"))
    }

    /// The bytes up to the next space, left unread.
    fn word(&self) -> &[u8] {
        let ahead = &self.buffer[self.at..];
        &ahead[..ahead.iter().take(LONGEST_WORD).take_while(|&&byte| !is_space(byte)).count()]
    }

    /// Moves to the next word, and tells whether there is one.
    #[inline]
    fn skip_spaces(&mut self) -> Result<bool, Error> {
        let mut previous = b' ';
        while let Some(byte) = self.peek()? {
            if !is_space(byte) {
                return Ok(true);
            }
            self.line += usize::from(byte == b'\r' || (byte == b'\n' && previous != b'\r'));
            previous = byte;
            self.at += 1;
        }
        Ok(false)
    }

    #[inline]
    fn peek(&mut self) -> Result<Option<u8>, Error> {
        if self.at + LONGEST_WORD > self.buffer.len() && !self.is_drained {
            self.refill()?;
        }
        Ok(self.buffer.get(self.at).copied())
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.buffer.drain(..self.at);
        self.at = 0;
        let mut chunk = self.text.by_ref().take(BUFFER_BYTES as u64);
        self.is_drained = chunk.read_to_end(&mut self.buffer).map_err(unreadable)? < BUFFER_BYTES;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_integers_are_read_as_digit_by_digit() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut read = 0;
        for _ in 0..100_000 {
            let bytes = [(); 8].map(|()| match rng.u8(..8) {
                0 => rng.u8(..),
                1 => b" \n/:."[rng.usize(..5)],
                _ => rng.u8(b'0'..=b'9'),
            });
            assert_eq!(short_integer(&bytes), leading_integer(&bytes), "{bytes:?}");
            read += usize::from(short_integer(&bytes).is_some());
        }
        assert!(read > 10_000);
    }

    #[test]
    fn numbers_and_lines_survive_refills() {
        let spellings = [
            ("7 ", 7.0),
            ("1e+009\t", 1e9),
            ("-2.50\r\n", -2.5),
            ("1234567890123456\r", 1234567890123456.0),
        ];
        let text = spellings.map(|(text, _)| text).concat().repeat(10_000) + "EOF";
        let mut scanner = Scanner::new(Box::new(std::io::Cursor::new(text)));
        for (_, number) in spellings.iter().cycle().take(40_000) {
            assert_eq!(scanner.number(), Ok(Some(*number)));
        }
        assert_eq!((scanner.number(), scanner.line()), (Ok(None), 20_001));
        assert_eq!(scanner.keyword(), Ok(Some("EOF".into())));
        assert_eq!(scanner.keyword(), Ok(None));
    }
}
