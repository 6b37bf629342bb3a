//! From bytes to characters, and from offsets back to lines and columns.

use std::borrow::Cow;

use super::{Limits, boxes};
use crate::coeff::Radical;
use crate::control::{self, Charge};
use crate::{Error, ErrorKind, Expression};

/// The offset of what an option or a header says.
pub(crate) const NOWHERE: usize = usize::MAX;

/// An error whose place is still a byte offset.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub error: Error,
    pub offset: Option<usize>,
    /// What the field lacks. Evaluation starts again in a field that has it.
    pub missing: Option<Box<Missing>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Missing {
    Radical(Radical),
    Functions(Vec<Expression>),
}

pub(crate) type Outcome<T> = Result<T, Fault>;

impl Fault {
    pub fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::unplaced(message).or_at(offset)
    }

    pub fn unplaced(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Parse, message).into()
    }

    /// Places a fault that has no place yet.
    pub fn or_at(self, offset: usize) -> Self {
        Self { offset: self.offset.or((offset != NOWHERE).then_some(offset)), ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, offset: None, missing: None }
    }
}

/// Warnings whose places are still offsets.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    /// Each with whether it is a guess.
    all: Vec<(Option<usize>, String, bool)>,
    placed: usize,
}

impl Notes {
    /// Each warning with a place costs a pass over the text.
    const MOST_PLACED: usize = 8;

    pub fn guess(&mut self, message: impl Into<String>) {
        self.all.push((None, message.into(), true));
    }

    pub fn placed(&mut self, offset: usize, message: impl Into<String>) {
        self.placed += 1;
        if self.placed <= Self::MOST_PLACED {
            self.all.push(((offset != NOWHERE).then_some(offset), message.into(), true));
        }
    }

    pub fn extend(&mut self, other: &Self) {
        self.all.extend(other.all.iter().cloned());
    }

    /// Something that the user should know, but that is no guess.
    pub fn remark(&mut self, message: impl Into<String>) {
        self.all.push((None, message.into(), false));
    }

    /// The warnings with their places. If `is_strict`, a guess is an error.
    pub fn finish(self, source: &Source, is_strict: bool) -> Outcome<Vec<String>> {
        if let Some((offset, message, _)) = self.all.iter().find(|(.., is_guess)| is_strict && *is_guess) {
            let error = Error::invalid(format!("--strict allows no guess: {message}"));
            return Err(Fault { offset: *offset, ..error.into() });
        }
        let text = |(offset, message, _): (Option<usize>, String, bool)| match offset {
            Some(offset) => source.placed(offset, &message),
            None => message,
        };
        Ok(self.all.into_iter().map(text).collect())
    }
}

/// Refuses `what` if its `size` exceeds the limit called `name`.
pub(crate) fn within(size: usize, limit: usize, name: &str, what: &str) -> Outcome<()> {
    if size <= limit {
        return Ok(());
    }
    let message = format!("{what} exceeds the limit of {limit}; --limit {name}=N raises it");
    Err(Error::new(ErrorKind::SizeLimit, message).into())
}

/// The start of a user's text, safe to show.
pub(crate) fn excerpt(text: &str) -> String {
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let start: String = text.chars().take(40).map(visible).collect();
    if text.chars().nth(40).is_some() { start + "…" } else { start }
}

pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().take(12).map(excerpt).collect::<Vec<_>>().join(", ")
}

/// A text with some parts replaced.
#[derive(Default)]
struct Rewritten {
    text: String,
    /// Where each replacement ends, here and in the earlier text, and where it starts here.
    marks: Vec<(usize, usize, usize)>,
    /// The length of the earlier text that is dealt with.
    copied: usize,
    charge: Charge,
}

impl Rewritten {
    fn replace(&mut self, earlier: &str, part: std::ops::Range<usize>, replacement: &str) {
        if self.marks.is_empty() {
            self.charge.grow(earlier.len());
            self.text.reserve_exact(earlier.len());
        }
        self.charge.grow(2 * size_of::<[usize; 3]>() + replacement.len());
        self.text.push_str(&earlier[self.copied..part.start]);
        let start = self.text.len();
        self.text.push_str(replacement);
        self.copied = part.end;
        self.marks.push((self.text.len(), part.end, start));
    }

    fn finish(mut self, earlier: &str) -> Option<Self> {
        self.marks.first()?;
        self.text.push_str(&earlier[self.copied..]);
        Some(self)
    }

    /// An offset inside a replacement goes to the start of what it replaced.
    fn earlier_offset(&self, offset: usize) -> usize {
        let passed = self.marks.partition_point(|&(end, ..)| end <= offset);
        let offset = self.marks.get(passed).map_or(offset, |&(.., start)| offset.min(start));
        self.marks[..passed].last().map_or(offset, |&(end, earlier_end, _)| offset - end + earlier_end)
    }
}

fn with_lines_joined(text: &str) -> Option<Rewritten> {
    let mut joined = Rewritten::default();
    let mut line_start = 0;
    for (at, _) in text.match_indices('\\') {
        control::tick(16);
        let after = text[at + 1..].trim_start_matches([' ', '\t']);
        let Some(next) = ["\r\n", "\n", "\r"].iter().find_map(|end| after.strip_prefix(end)) else {
            continue;
        };
        let line = text[line_start..at].rsplit(['\n', '\r']).next().unwrap_or("");
        line_start = text.len() - next.len();
        if line.trim_start().starts_with('#') || line.trim_start().starts_with("//") {
            continue;
        }
        // Mathematica indents the rest of a long number.
        let (digit, indented) = (|c: char| c.is_ascii_digit(), next.trim_start_matches([' ', '\t']));
        let next = if line.ends_with(digit) && indented.starts_with(digit) { indented } else { next };
        joined.replace(text, at..text.len() - next.len(), "");
    }
    joined.finish(text)
}

/// Boxes that mean no expression stay, to be refused if they are ever read.
fn with_boxes_spelled_out(text: &str) -> Option<Rewritten> {
    let (mut plain, mut from) = (Rewritten::default(), 0);
    while let Some(start) = text[from..].find(boxes::START).map(|at| from + at) {
        let (length, expression) = boxes::spell_out(&text[start..]);
        from = start + length;
        if let Some(expression) = expression {
            plain.replace(text, start..from, &expression);
        }
    }
    plain.finish(text)
}

/// Whether the first thing inside the brackets is a string, and not the key of one of Mathematica's rules.
fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let inner = text.trim_start_matches(['{', '[', ' ', '\t', '\r', '\n']).strip_prefix('"');
    let after = inner.map(|rest| rest.split_once('"').map_or("", |(_, after)| after));
    text.starts_with(['{', '[']) && after.is_some_and(|after| !after.trim_start().starts_with("->"))
}

/// No string of the result holds a double quote, so each ends at the next one.
fn with_escapes_spelled_out(json: &str) -> Option<Rewritten> {
    let (mut plain, mut from) = (Rewritten::default(), 0);
    while let Some(start) = json[from..].find('\\').map(|at| from + at) {
        control::tick(16 + start - from);
        let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
        let (letter, length) = match (json.as_bytes().get(start + 1), unit(start)) {
            (_, Some(first)) => match char::decode_utf16([first].into_iter().chain(unit(start + 6))).next() {
                Some(Ok(letter)) => (letter, 6 * letter.len_utf16()),
                _ => (char::REPLACEMENT_CHARACTER, 6),
            },
            (Some(b'n' | b'r' | b'f'), _) => ('\n', 2),
            (Some(b't'), _) => ('\t', 2),
            (Some(&byte @ (b'"' | b'\\' | b'/')), _) => (char::from(byte), 2),
            _ => ('\\', 1),
        };
        from = start + length;
        plain.replace(json, start..from, if letter == '"' { '?' } else { letter }.encode_utf8(&mut [0; 4]));
    }
    plain.finish(json)
}

/// A decoded text with its continued lines joined and its boxes spelled out; or JSON without escapes.
pub(crate) struct Source<'a> {
    original: Cow<'a, str>,
    rewrites: Vec<Rewritten>,
    pub is_json: bool,
    _charge: Charge,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8], limits: &Limits) -> crate::Result<Self> {
        within(bytes.len(), limits.bytes, "bytes", "the length of the input").map_err(|fault| fault.error)?;
        let original = decode(bytes);
        let charge = Charge::new(if let Cow::Owned(text) = &original { text.capacity() } else { 0 });
        let mut source =
            Self { is_json: is_json(&original), original, rewrites: Vec::new(), _charge: charge };
        let rewrites: &[fn(&str) -> Option<Rewritten>] = if source.is_json {
            &[with_escapes_spelled_out]
        } else {
            &[with_lines_joined, with_boxes_spelled_out]
        };
        for rewrite in rewrites {
            let rewritten = rewrite(source.text());
            source.rewrites.extend(rewritten);
        }
        Ok(source)
    }

    pub fn text(&self) -> &str {
        self.rewrites.last().map_or(&self.original, |last| &last.text)
    }

    /// The line and column, in the text as it was saved, of an offset in [`text`](Self::text).
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let offset = self.rewrites.iter().rfold(offset, |offset, rewrite| rewrite.earlier_offset(offset));
        let (mut line, mut column, mut previous) = (1, 1, ' ');
        for (_, c) in self.original.char_indices().take_while(|&(at, _)| at < offset) {
            control::tick(2);
            match (std::mem::replace(&mut previous, c), c) {
                ('\r', '\n') => {}
                (_, '\r' | '\n') => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        (line, column)
    }

    /// A message with its place in front.
    pub fn placed(&self, offset: usize, message: &str) -> String {
        let (line, column) = self.place(offset);
        format!("line {line}, column {column}: {message}")
    }

    pub fn locate(&self, fault: Fault) -> Error {
        match fault.offset.map(|offset| self.place(offset)) {
            Some((line, column)) => fault.error.at(line, column),
            None => fault.error,
        }
    }
}

/// Bytes that spell nothing become U+FFFD, which is refused everywhere but in a comment.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        control::require(3 * bytes.len());
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit));
        let letters = char::decode_utf16(units).inspect(|_| control::tick(4));
        Cow::Owned(letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [1..=0x7F, 0, _, 0, ..] => wide(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, 0, _, ..] => wide(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
            str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
                control::require(6 * bytes.len());
                String::from_utf8_lossy(bytes)
            })
        }
    }
}
