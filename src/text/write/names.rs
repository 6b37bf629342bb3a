//! Names as each system can take them. No name becomes a keyword, a command or another name.

use std::collections::{HashMap, HashSet};

use super::Format;
use crate::Field;
use crate::coeff::{Radical, Radicals, split_indices};
use crate::text::greek;

const MAPLE_RESERVED: &str = "and assuming break by catch description do done elif else end error export fi finally \
    for from global if implies in intersect local minus mod module next not od option options or proc quit read \
    return save stop subset then to try union until use uses while xor true false infinity undefined constants \
    libname lasterror lastexception printlevel nargs args procname thisproc thismodule FAIL NULL I Digits Order \
    Rounding Matrix RootOf alias system degree gamma diff";
const SAGE_RESERVED: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with matrix QQ \
    Integer RealNumber PolynomialRing OrePolynomialRing NumberField";
/// The symbols that Mathematica evaluates as they stand. Any other stays a symbol, even the name of a function.
const MATHEMATICA_RESERVED: &str = "I E Quit Exit Now Today Tomorrow Yesterday Here Infinity ComplexInfinity \
    Indeterminate Undefined Null Nothing True False Degree MachinePrecision Red Green Blue Black White Gray Cyan \
    Magenta Yellow Brown Orange Pink Purple Transparent Thick Thin Dashed Dotted DotDashed";
/// Mathematica's styled letters, which the reader spells as words such as `ScriptM`.
const LETTER_STYLES: [&str; 4] = ["Script", "Gothic", "DoubleStruck", "Formal"];

/// The radicals that a field's elements are written in. I alone is a name like any other.
pub(super) fn written_radicals(field: &Field) -> Option<&Radicals> {
    field.radicals().map(AsRef::as_ref).filter(|_| field.names()[field.free_count()] != "I")
}

/// A radical that may follow a `*`. In a ring of Sage, it is a call that the setup defines.
pub(super) fn radical(radical: &Radical, format: Format, is_symbolic: bool) -> String {
    let Radical { radicand, index, is_imaginary } = radical;
    let real = match (format, index) {
        (Format::Sage, _) if !is_symbolic => {
            let sign = if *is_imaginary { "-" } else { "" };
            return if *index > 2 {
                format!("_root({sign}{radicand}, {index})")
            } else {
                format!("_sqrt({sign}{radicand})")
            };
        }
        (Format::Latex, 1) => return "i".to_string(),
        (Format::Latex, 2) => format!("\\sqrt{{{radicand}}}"),
        (Format::Latex, _) => format!("\\sqrt[{index}]{{{radicand}}}"),
        (Format::Maple | Format::Sage, 2) => format!("sqrt({radicand})"),
        (Format::Sage, 3..) => format!("{radicand}**(Integer(1)/{index})"),
        _ => return radical.to_string(),
    };
    let unit = if format == Format::Latex { "i " } else { "I*" };
    if *is_imaginary { format!("{unit}{real}") } else { real }
}

/// Hands out distinct spellings.
#[derive(Clone)]
pub(super) struct Speller {
    format: Format,
    taken: HashSet<String>,
    /// The heads of indexed names, which no statement may assign.
    heads: HashSet<String>,
    functions: HashMap<String, String>,
}

impl Speller {
    pub fn new(format: Format) -> Self {
        Self { format, taken: HashSet::new(), heads: HashSet::new(), functions: HashMap::new() }
    }

    /// The spellings of a field's generators, and last of the operator.
    pub fn generators(&mut self, field: &Field, operator: &str) -> Vec<String> {
        let number = field.radicals().and(field.names().last());
        let names = || field.names().iter().map(String::as_str).chain([operator]);
        // Names that can stay as they are have first claim.
        let stays = |name: &str| number.is_some_and(|own| own == name) || self.preferred(name) == name;
        let kept: HashSet<String> = names().filter(|name| stays(name)).map(str::to_string).collect();
        self.taken.extend(kept.iter().cloned());
        let all: Vec<_> = names()
            .map(|name| if kept.contains(name) { name.to_string() } else { self.spell(name) })
            .collect();
        self.heads.extend(all.iter().filter_map(|name| Some(name.split_once('[')?.0.to_string())));
        all
    }

    /// The same spelling each time, for the functions in equations and the names in those.
    pub fn spell_once(&mut self, name: &str) -> String {
        if !self.functions.contains_key(name) {
            let heads = std::mem::take(&mut self.heads);
            let spelling = self.spell(name);
            self.heads = heads;
            self.heads.extend(spelling.split_once('[').map(|(head, _)| head.to_string()));
            self.functions.insert(name.to_string(), spelling);
        }
        self.functions[name].clone()
    }

    pub fn spell(&mut self, name: &str) -> String {
        let mut spelling = self.preferred(name);
        while self.heads.contains(&spelling) || !self.taken.insert(spelling.clone()) {
            spelling = match self.format {
                Format::Mathematica | Format::Maple
                    if spelling.ends_with(']') && !spelling.contains("\\[") =>
                {
                    spelling.replacen('[', if self.format == Format::Maple { "_[" } else { "$[" }, 1)
                }
                Format::Mathematica => spelling + "$",
                Format::Latex => format!("{{{{{spelling}}}'}}"),
                _ => spelling + "_",
            };
        }
        spelling
    }

    fn preferred(&self, name: &str) -> String {
        let (head, mut indices) = split_indices(name);
        if indices.is_empty() {
            return self.preferred_word(name);
        }
        let spell = |index: &&str| {
            if index.parse::<i64>().is_ok() { index.to_string() } else { self.preferred_word(index) }
        };
        let has_indices = !matches!(self.format, Format::Sage | Format::Latex);
        let head =
            if head == "Subscript" && !has_indices && indices.len() > 1 { indices.remove(0) } else { head };
        let (head, indices) = (spell(&head), indices.iter().map(spell).collect::<Vec<_>>());
        match self.format {
            Format::Sage => format!(
                "{}{head}_{}",
                if head.starts_with(char::is_alphabetic) { "" } else { "x" },
                indices.join("_")
            )
            .replace('-', "m"),
            Format::Latex => format!("{{{head}}}_{{{}}}", indices.join(",")),
            _ => format!("{head}[{}]", indices.join(", ")),
        }
    }

    fn preferred_word(&self, name: &str) -> String {
        let is_among = |name: &str, reserved: &str| reserved.split_whitespace().any(|word| word == name);
        match self.format {
            Format::Maple | Format::Sage => {
                // Pi is the number, which Π is not.
                let name =
                    if name == "Π" { "Pi_".to_string() } else { greek::spelled_out(name).replace('`', "_") };
                let reserved = if self.format == Format::Maple { MAPLE_RESERVED } else { SAGE_RESERVED };
                match () {
                    () if name.starts_with('_') => format!("x{name}"),
                    () if is_among(&name, reserved) => name + "_",
                    () => name,
                }
            }
            Format::Mathematica => {
                let spelling = mathematica(name);
                if is_among(&spelling, MATHEMATICA_RESERVED) { spelling + "$" } else { spelling }
            }
            Format::Latex => latex(&name.replace('`', "_")),
            _ => name.to_string(),
        }
    }
}

/// An underscore is a pattern in Mathematica, ∂ is an operator, and a leading `$` marks a system variable.
fn mathematica(name: &str) -> String {
    let styled = LETTER_STYLES.iter().find_map(|style| name.strip_prefix(style));
    if styled.is_some_and(|rest| matches!(rest.trim_start_matches("Capital").as_bytes(), [b'A'..=b'Z'])) {
        return format!("\\[{name}]");
    }
    let letter = |c: char| match greek::mathematica(c) {
        _ if c == '_' => "$".to_string(),
        Some(word) if c != '∂' => format!("\\[{word}]"),
        _ => greek::spelled_out(&c.to_string()),
    };
    let spelling: String = name.chars().map(letter).collect();
    if spelling.starts_with('$') { format!("x{spelling}") } else { spelling }
}

/// One atom, so that an exponent may follow.
fn latex(name: &str) -> String {
    let word = |word: &str| {
        let mut letters = word.chars();
        let single = letters.next().filter(|_| letters.next().is_none());
        match single.or_else(|| greek::from_latex(word)).map(|c| (c, greek::latex(c))) {
            Some((_, Some(command))) => format!("\\{command}"),
            Some((c, None)) if c.is_ascii_alphanumeric() => c.to_string(),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => word.to_string(),
            _ => format!("\\mathit{{{}}}", greek::spelled_out(word).replace('_', "\\_")),
        }
    };
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let first = name.chars().next().map_or(0, char::len_utf8);
    let (base, index) = match name.split_once('_') {
        Some((base, index)) if !base.is_empty() && !index.is_empty() => (base, index),
        None if name.starts_with(['D', 'S', '∂', 'θ']) && name.chars().count() == 2 => {
            name.split_at(first)
        }
        None => name.split_at(stem.len()),
        Some(_) => (name, ""),
    };
    if index.is_empty() { word(base) } else { format!("{}_{{{}}}", word(base), word(index)) }
}
