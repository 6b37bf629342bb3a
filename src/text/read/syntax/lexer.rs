//! From text to tokens. Text that spells none is a token too, so that it is refused only where it is read.

use std::ops::Range;

use super::token::{CONSTANTS, Flaw, Gap, Kind, Token, name_letter};
use crate::control;
use crate::text::read::language::{Grammar, Quote};

/// Signs of several characters. One that starts another comes after it.
const SIGNS: [(&str, Kind); 33] = [
    (":=", Kind::Define),
    ("===", Kind::Other),
    ("==>", Kind::Other),
    ("==", Kind::Equal),
    ("->", Kind::Arrow),
    (":>", Kind::Arrow),
    ("=>", Kind::Other),
    ("::", Kind::Other),
    ("..", Kind::Range),
    ("//.", Kind::Other),
    ("//", Kind::Slashes),
    ("/;", Kind::Other),
    ("/@", Kind::Other),
    ("&&", Kind::And),
    ("&*", Kind::Symbol('*')),
    ("@@", Kind::Compose),
    ("<=", Kind::Compare),
    (">=", Kind::Compare),
    ("!=", Kind::Compare),
    ("≤", Kind::Compare),
    ("≥", Kind::Compare),
    ("+=", Kind::Update),
    ("-=", Kind::Update),
    ("*=", Kind::Update),
    ("/=", Kind::Update),
    (".*", Kind::Dotted('*')),
    ("./", Kind::Dotted('/')),
    (".^", Kind::Dotted('^')),
    (".'", Kind::Dotted('\'')),
    ("\\[Prime]", Kind::Symbol('\'')),
    ("\\[Times]", Kind::Symbol('*')),
    ("\\[Equal]", Kind::Equal),
    ("\\[Rule]", Kind::Arrow),
];

pub(crate) fn has_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}

pub(crate) fn first_line(text: &str) -> &str {
    &text[..text.find(['\n', '\r']).unwrap_or(text.len())]
}

/// The length of the string that starts `text` with this quote, if it ends.
fn string_length(text: &str, quote: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), quote.len());
    while !bytes.get(at..)?.starts_with(quote.as_bytes()) {
        match bytes.get(at)? {
            b'\n' | b'\r' if quote == "'" => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    Some(at + quote.len())
}

/// The length of the comment that starts `text`. Those in parentheses nest.
fn block_length(text: &str, open: &str, close: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, open.len());
    while depth > 0 {
        control::tick(2);
        let rest = text.as_bytes().get(at..).filter(|rest| !rest.is_empty())?;
        if rest.starts_with(close.as_bytes()) {
            (depth, at) = (depth - 1, at + close.len());
        } else if open == "(*" && rest.starts_with(b"(*") {
            (depth, at) = (depth + 1, at + 2);
        } else {
            at += 1;
        }
    }
    Some(at)
}

fn digit_count(bytes: &[u8]) -> usize {
    let blocks =
        bytes.chunks_exact(16).take_while(|block| block.iter().fold(true, |all, b| all & b.is_ascii_digit()));
    let whole = 16 * blocks.count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// Whether an author's name and a date follow, as in ` - _N. N._, Jan 01 2001`.
fn is_signature(text: &str) -> bool {
    let name = text.strip_prefix("- _").filter(|rest| rest.starts_with(char::is_uppercase));
    name.is_some_and(|rest| rest.split('_').take(2).nth(1).is_some_and(|after| after.starts_with(',')))
}

/// Whether a point before `text` ends a sentence.
pub(crate) fn ends_sentence(text: &str) -> bool {
    let after = text.trim_start_matches([' ', '\t']);
    let is_author =
        after.strip_prefix("- ").is_some_and(|rest| rest.starts_with(|c: char| c == '_' || c.is_uppercase()));
    let starts_words = is_author || after.starts_with(|c: char| c.is_alphabetic() || c == '(' || c == '[');
    after.is_empty() || after.starts_with(['\n', '\r']) || after.len() < text.len() && starts_words
}

/// A quick test for the signs that are frequent in long sums.
fn starts_no_comment(bytes: &[u8]) -> bool {
    match bytes {
        [b'(' | b'/', b'*', ..] | [b'/', b'/', ..] | [b'-', b'-', ..] | [b'-', b' ', b'_', ..] => false,
        _ => matches!(bytes, [b'(' | b'/' | b'-' | b'[' | b']' | b'{' | b'}', ..]),
    }
}

pub(crate) struct Comment<'a> {
    pub offset: usize,
    pub opener: &'a str,
    pub body: &'a str,
}

#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    pub grammar: &'static Grammar,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, grammar: &'static Grammar) -> Self {
        Self { text, position: 0, grammar }
    }

    /// Reads a part of the same text. Offsets stay those of the whole.
    pub fn over(&self, part: Range<usize>) -> Self {
        Self { text: &self.text[..part.end], position: part.start, ..*self }
    }

    /// Reads on from another place.
    pub fn at(&self, position: usize) -> Self {
        Self { position, ..*self }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn slice(&self, part: Range<usize>) -> &'a str {
        &self.text[part]
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn peek(&self) -> Token<'a> {
        { *self }.token()
    }

    /// Passes `symbol` if it comes next.
    pub fn take(&mut self, symbol: char) -> bool {
        let token = self.peek();
        if token.is(symbol) {
            self.position = token.end();
        }
        token.is(symbol)
    }

    /// The tokens that are left.
    pub fn tokens(mut self) -> impl Iterator<Item = Token<'a>> + Clone {
        std::iter::from_fn(move || Some(self.token()).filter(|token| token.kind != Kind::End))
    }

    /// Passes blanks and one comment.
    pub fn comment(&mut self) -> Option<Comment<'a>> {
        let is_blank =
            |c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}' | '\u{1A}');
        let rest = self.rest().trim_start_matches(is_blank);
        let offset = self.text.len() - rest.len();
        self.position = offset;
        if !matches!(rest.as_bytes().first()?, b'#' | b'/' | b'(' | b'\\' | b'`' | b'%' | b'-' | b'.') {
            return None;
        }
        let (opener, body, length) =
            match self.grammar.block_comments.iter().find(|(open, _)| rest.starts_with(open)) {
                Some(&(open, close)) => {
                    let length = block_length(rest, open, close)?;
                    (open, &rest[open.len()..length - close.len()], length)
                }
                None => {
                    let (opener, line) = (self.line_comment(rest)?, first_line(rest));
                    (opener, &line[opener.len()..], line.len())
                }
            };
        control::tick(16 + length);
        self.position += length;
        Some(Comment { offset, opener, body })
    }

    /// What starts a comment here that runs to the end of the line.
    fn line_comment(&self, rest: &str) -> Option<&'static str> {
        let starts_line = || {
            let before = self.text[..self.position].trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with(['\n', '\r'])
        };
        let is_code = || {
            !rest.starts_with("# ") || rest.bytes().take(200).take_while(|&b| b != b'\n').any(|b| b == b'&')
        };
        match rest.as_bytes() {
            [b'#', ..] if !self.grammar.has_hash_operator || starts_line() || !is_code() => Some("#"),
            [b'/', b'/', ..] if starts_line() => Some("//"),
            // The fence around a block that was copied from a page.
            [b'`', b'`', b'`', ..] if starts_line() => Some("```"),
            [b'\\', b'\\', ..] => Some("\\\\"),
            [b'-', b' ', b'_', ..] if self.grammar.has_prose && is_signature(rest) => Some("- _"),
            _ => self.grammar.line_comments.split_ascii_whitespace().find(|own| rest.starts_with(own)),
        }
    }

    /// Passes blanks and comments.
    fn gap(&mut self) -> Gap {
        let (bytes, mut gap) = (self.text.as_bytes(), Gap::None);
        loop {
            match bytes.get(self.position) {
                Some(b' ' | b'\t') => gap = gap.max(Gap::Blank),
                Some(b'\n' | b'\r') => gap = Gap::Break,
                Some(b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'*' | b'^' | b'+' | b')' | b',') | None => {
                    return gap;
                }
                Some(_) if starts_no_comment(&bytes[self.position..]) => return gap,
                Some(_) => {
                    let from = self.position;
                    let comment = self.comment();
                    if self.position == from {
                        return gap;
                    }
                    let blanks = &self.text[from..comment.as_ref().map_or(self.position, |own| own.offset)];
                    gap = gap.max(if has_break(blanks) { Gap::Break } else { Gap::Blank });
                    // MATLAB's dots join two lines.
                    if comment.is_some_and(|own| own.opener == "...") {
                        self.position = self.text.len() - self.rest().trim_start().len();
                    }
                    continue;
                }
            }
            self.position += 1;
        }
    }

    #[inline]
    pub fn token(&mut self) -> Token<'a> {
        let (from, gap) = (self.position, self.gap());
        let (offset, rest) = (self.position, self.rest());
        let (kind, length) = match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, self.number_length(rest)),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Name, self.qualified_length(rest)),
            [byte @ (b')' | b'[' | b']' | b'{' | b'}' | b',' | b'^'), ..]
            | [
                byte @ (b'*' | b'+' | b'-' | b'/' | b'('),
                b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b' ' | b'(',
                ..,
            ] => (Kind::Symbol(char::from(*byte)), 1),
            [b'(', b'-', ..] => (Kind::Symbol('('), 1),
            [b'*', b'*', ..] if !self.grammar.has_precision_marks => (Kind::Symbol('^'), 2),
            _ => self.rare_token(rest, gap),
        };
        self.position += length;
        control::tick(16 + self.position - from);
        Token { kind, gap, text: &rest[..length], offset }
    }

    fn rare_token(&self, rest: &str, gap: Gap) -> (Kind, usize) {
        let is_mathematica = self.grammar.has_precision_marks;
        if self.grammar.block_comments.iter().any(|(open, _)| rest.starts_with(open)) {
            return (Kind::Invalid(Flaw::OpenComment), rest.len());
        }
        match rest.as_bytes() {
            [b'*', b'*', ..] => return (Kind::Invalid(Flaw::DoubleStar), 2),
            [b'/', b'.', after @ ..] if !after.first().is_some_and(u8::is_ascii_digit) => {
                return (Kind::Replace, 2);
            }
            // Mathematica adds 1 with `a++`.
            [b'+', b'+', ..] | [b'-', b'-', ..] if is_mathematica => return (Kind::Update, 2),
            [b'"' | b'\'', ..] => return self.quoted(rest, gap),
            [b'`', b'@', b'@', b'`', ..] => return (Kind::Name, 4),
            [b'`', b'$', b'`', ..] => return (Kind::Name, 3),
            [b'`', next, ..] if !next.is_ascii_digit() && self.name_length(&rest[1..]) > 0 => {
                let length = 1 + self.name_length(&rest[1..]);
                let is_closed = rest[length..].starts_with('`');
                return if is_closed {
                    (Kind::Name, length + 1)
                } else {
                    (Kind::Invalid(Flaw::QuotedName), length)
                };
            }
            _ => {}
        }
        if let length @ 1.. = self.qualified_length(rest) {
            return (Kind::Name, length);
        }
        if let Some((spelling, kind)) = SIGNS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
            return (*kind, spelling.len());
        }
        let is_whole = |own: &str| {
            rest.strip_prefix(own).is_some_and(|after| own.ends_with(']') || self.name_length(after) == 0)
        };
        if let Some((spelling, _)) = CONSTANTS.iter().find(|(spelling, _)| is_whole(spelling)) {
            return (Kind::Name, spelling.len());
        }
        let c = rest.chars().next().unwrap_or_default();
        let kind = match c {
            '−' | '–' | '‐' | '‑' => Kind::Symbol('-'),
            '×' | '·' | '⋅' | '∗' => Kind::Symbol('*'),
            '′' | '’' => Kind::Symbol('\''),
            char::REPLACEMENT_CHARACTER => Kind::Invalid(Flaw::Encoding),
            '\\' if rest.starts_with("\\[") => {
                let word = 2 + rest[2..].bytes().take_while(u8::is_ascii_alphabetic).count();
                return (Kind::Invalid(Flaw::Escape), word + usize::from(rest[word..].starts_with(']')));
            }
            _ => Kind::Symbol(c),
        };
        (kind, c.len_utf8())
    }

    fn quoted(&self, rest: &str, gap: Gap) -> (Kind, usize) {
        let is_python = self.grammar.quote == Quote::String;
        let quote = match rest.get(..3) {
            Some(three @ "\"\"\"") => three,
            Some(three @ "'''") if is_python => three,
            _ => &rest[..1],
        };
        let follows_operand = || {
            let last = self.text[..self.position].chars().next_back();
            gap == Gap::None && last.is_some_and(|c| c.is_alphanumeric() || "_)]}'".contains(c))
        };
        if quote == "'" && !is_python && (self.grammar.quote == Quote::Prime || follows_operand()) {
            return (Kind::Symbol('\''), 1);
        }
        match string_length(rest, quote) {
            Some(length) => (Kind::Text, length),
            None if quote == "'" => (Kind::Symbol('\''), 1),
            None => (Kind::Invalid(Flaw::OpenString), rest.len()),
        }
    }

    fn name_length(&self, text: &str) -> usize {
        let mut length = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if matches!(text.as_bytes().get(length), Some(b'*' | b'^' | b' ' | b')' | b'+' | b'-' | b',')) {
            return length;
        }
        while let Some((_, more)) = name_letter(&text[length..], self.grammar.has_dollar_in_names) {
            length += more;
        }
        length
    }

    /// The length of a name with the contexts before it, as in ``Global`x``.
    fn qualified_length(&self, text: &str) -> usize {
        let mut length = self.name_length(text);
        while length > 0 && text.as_bytes().get(length) == Some(&b'`') {
            let rest = &text[length + 1..];
            match self.name_length(rest) {
                more if more > 0 && !rest.starts_with(|c: char| c.is_ascii_digit()) => length += 1 + more,
                _ => break,
            }
        }
        length
    }

    fn number_length(&self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let digits = |from: usize| from + digit_count(&bytes[from..]);
        let decimal = |from: usize| match digits(from) {
            end if bytes.get(end) != Some(&b'.') || bytes[end..].starts_with(b"..") => end,
            end if self.grammar.has_prose && ends_sentence(&text[end + 1..]) => end,
            end => digits(end + 1),
        };
        let mut end = decimal(0);
        let has_marks = self.grammar.has_precision_marks;
        while has_marks && bytes[end..].starts_with(b"`") {
            end = decimal(end + 1);
        }
        let marker = match bytes[end..] {
            [b'*', b'^', ..] if has_marks => end + 2,
            [b'e' | b'E', ..] if !has_marks => end + 1,
            _ => return end,
        };
        let start = marker + usize::from(matches!(bytes.get(marker), Some(b'+' | b'-')));
        if digits(start) > start { digits(start) } else { end }
    }
}
