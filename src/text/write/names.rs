//! Names as each system can take them. No name becomes a keyword, a command or another name.
//!
//! A system has too many commands to list. So a name stands as it is only if it has a shape that no command has,
//! or if the file binds it before it is used. Any other is written so that it cannot be the system's own.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Format;
use crate::Field;
use crate::coeff::{Radical, Radicals, split_indices};
use crate::text::equations::Dialect;
use crate::text::{Language, greek};

/// Maple's keywords and environment variables, and the names that the file itself uses.
const MAPLE_RESERVED: &str = "and assuming break by catch description do done elif else end error export fi finally \
    for from global if implies in intersect local minus mod module next not od option options or proc quit read \
    return save stop subset then to try union until use uses while xor true false infinity undefined constants \
    libname lasterror lastexception printlevel nargs args procname thisproc thismodule FAIL NULL I Digits Order \
    Rounding Matrix RootOf alias system degree gamma diff restart Normalizer NumericEventHandlers Testzero \
    UseHardwareFloats factors roots point status";
/// Python's keywords, and the names that the file itself uses.
const SAGE_RESERVED: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with matrix QQ \
    Integer RealNumber PolynomialRing OrePolynomialRing NumberField var function Function SR sqrt exp log diff \
    integrate sum product Order rising_factorial";
/// Constants of Mathematica, which a user's symbol of the same name would be mistaken for. They get a `$`.
const MATHEMATICA_CONSTANTS: &str = "I E Quit Exit Now Today Tomorrow Yesterday Here Infinity ComplexInfinity \
    Indeterminate Undefined Null Nothing True False Degree MachinePrecision Red Green Blue Black White Gray Cyan \
    Magenta Yellow Brown Orange Pink Purple Transparent Thick Thin Dashed Dotted DotDashed";
/// Mathematica's own heads that only decorate a name.
const DECORATIONS: &str = "Subscript Superscript Subsuperscript Overscript Underscript OverBar OverHat OverTilde \
    OverDot OverVector SubPlus SubMinus SuperPlus SuperMinus SuperStar Derivative C K";
/// Mathematica's styled letters, which the reader spells as words such as `ScriptM`.
const LETTER_STYLES: [&str; 4] = ["Script", "Gothic", "DoubleStruck", "Formal"];
/// The exceptions to [`is_letter_like`], of which there are few enough to know them all.
const SHORT_MAPLE_COMMANDS: &str = "gc is ln op Ci Ei GF Im Li Re Si";
const SHORT_PYTHON_COMMANDS: &str = "db fu gp id sh";

fn is_among(name: &str, words: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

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

/// The format whose expressions the system of this dialect reads.
pub(super) fn format_of(dialect: Dialect) -> Format {
    match dialect {
        Dialect::Mathematica => Format::Mathematica,
        Dialect::Maple => Format::Maple,
        Dialect::SymPy | Dialect::Sage => Format::Sage,
    }
}

/// How a name is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Symbol,
    /// Arguments follow it.
    Function,
}

/// Hands out distinct spellings.
#[derive(Clone)]
pub(super) struct Speller {
    format: Format,
    /// The notation of equations that stand alone, with no declarations before them.
    alone: Option<Dialect>,
    taken: HashSet<String>,
    /// The heads and the indices of indexed names, which no statement may assign.
    parts: HashSet<String>,
    generators: BTreeMap<String, String>,
    remembered: BTreeMap<(Role, String), String>,
}

impl Speller {
    /// For a whole file. One for Sage must bind each name before it uses it.
    pub fn new(format: Format) -> Self {
        let (taken, parts, generators, remembered) = Default::default();
        Self { format, alone: None, taken, parts, generators, remembered }
    }

    /// For equations that stand alone, in the notation of `dialect`.
    pub fn for_equations(dialect: Dialect) -> Self {
        Self { alone: Some(dialect), ..Self::new(format_of(dialect)) }
    }

    pub fn is_for_file(&self) -> bool {
        self.alone.is_none()
    }

    /// The spellings of a field's generators, and last of the operator.
    pub fn generators(&mut self, field: &Field, operator: &str) -> Vec<String> {
        let number = field.radicals().and(field.names().last());
        let names = || field.names().iter().map(String::as_str).chain([operator]);
        // Names that can stay as they are have first claim.
        let stays =
            |name: &str| number.is_some_and(|own| own == name) || self.preferred(name, Role::Symbol) == name;
        let kept: HashSet<String> = names().filter(|name| stays(name)).map(str::to_string).collect();
        self.taken.extend(kept.iter().cloned());
        let all: Vec<_> = names()
            .map(|name| if kept.contains(name) { name.to_string() } else { self.spell(name) })
            .collect();
        all.iter().for_each(|spelling| self.note_parts(spelling));
        self.generators = field.names().iter().cloned().zip(all.clone()).collect();
        all
    }

    /// The spelling of a function, which is the same each time. Calling it runs nothing.
    pub fn spell_once(&mut self, name: &str) -> String {
        let spelling = self.remember(name, Role::Function);
        let is_plain = is_letter_like(&spelling, SHORT_PYTHON_COMMANDS);
        match self.alone {
            Some(Dialect::SymPy) if !is_plain => format!("Function('{spelling}')"),
            // Sage's `r` starts the program R.
            Some(Dialect::Sage) if !is_plain || spelling == "r" => format!("function('{spelling}')"),
            _ => spelling,
        }
    }

    /// The same for a name that is never called, and is no generator.
    pub fn spell_symbol_once(&mut self, name: &str) -> String {
        self.remember(name, Role::Symbol)
    }

    /// A spelling that nothing else has, as for the label of a statement.
    pub fn spell(&mut self, name: &str) -> String {
        let mut spelling = self.preferred(name, Role::Symbol);
        while self.parts.contains(&spelling) || !self.taken.insert(spelling.clone()) {
            spelling = self.varied(spelling);
        }
        spelling
    }

    /// The statements that a file needs before it calls the functions that were spelled so far. Sage's declare them.
    /// Maple's give them their own names back, where Maple has no use for those.
    pub fn function_setup(&self) -> String {
        let mut statements = BTreeSet::new();
        for ((_, name), spelling) in self.remembered.iter().filter(|((role, _), _)| *role == Role::Function) {
            let (own, written) = (self.word(split_indices(name).0, Role::Symbol), split_indices(spelling).0);
            if self.format == Format::Sage && self.is_for_file() {
                statements.insert(format!("{spelling} = function('{spelling}')\n"));
            } else if self.format == Format::Maple && own != written && !self.taken.contains(&own) {
                let is_free = format!("not (assigned({own}) or type('{own}', 'protected'))");
                statements.insert(format!("if {is_free} then {written} := {own} end if:\n"));
            }
        }
        statements.into_iter().collect()
    }

    fn remember(&mut self, name: &str, role: Role) -> String {
        let key = (role, name.to_string());
        if let Some(spelling) = self.remembered.get(&key) {
            return spelling.clone();
        }
        let mut spelling = self.preferred(name, role);
        // Only Python needs two names for m and the head of m[1].
        let is_shared = self.format != Format::Sage && self.generators.get(name) == Some(&spelling);
        while !is_shared && !self.taken.insert(spelling.clone()) {
            spelling = self.varied(spelling);
        }
        self.note_parts(&spelling);
        self.remembered.insert(key, spelling.clone());
        spelling
    }

    fn note_parts(&mut self, spelling: &str) {
        let (head, indices) = split_indices(spelling);
        if !indices.is_empty() {
            self.parts.extend(indices.into_iter().chain([head]).map(str::to_string));
        }
    }

    /// Another spelling, for one that is taken.
    fn varied(&self, spelling: String) -> String {
        let mark = if self.format == Format::Mathematica { "$" } else { "_" };
        // The bracket of Mathematica's `\[Alpha]` opens no indices.
        let opens_indices = |&(at, _): &(usize, &str)| !spelling[..at].ends_with('\\');
        match (self.format, spelling.match_indices('[').find(opens_indices)) {
            (Format::Latex, _) => format!("{{{{{spelling}}}'}}"),
            (Format::Mathematica | Format::Maple, Some((at, _))) => {
                format!("{}{mark}{}", &spelling[..at], &spelling[at..])
            }
            _ => spelling + mark,
        }
    }

    fn preferred(&self, name: &str, role: Role) -> String {
        let (mut head, mut indices) = split_indices(name);
        if indices.is_empty() {
            let word = self.word(name, role);
            return if role == Role::Function && self.is_standard(&word) { word + "_" } else { word };
        }
        if head == "Subscript" && matches!(self.format, Format::Sage | Format::Latex) && indices.len() > 1 {
            head = indices.remove(0);
        }
        let spell = |word: &str, role| {
            if word.parse::<i64>().is_ok() { word.to_string() } else { self.word(word, role) }
        };
        // Mathematica writes indices as it writes arguments.
        let head = spell(head, if self.format == Format::Mathematica { Role::Function } else { role });
        let indices: Vec<_> = indices.iter().map(|index| spell(index, Role::Symbol)).collect();
        match self.format {
            Format::Sage => {
                let start = if head.starts_with(char::is_alphabetic) { "" } else { "x" };
                format!("{start}{head}_{}", indices.join("_")).replace('-', "m")
            }
            Format::Latex => format!("{{{head}}}_{{{}}}", indices.join(",")),
            _ => format!("{head}[{}]", indices.join(", ")),
        }
    }

    /// Whether a call of this word would be read back as a standard function, as `gamma(n)` would.
    fn is_standard(&self, word: &str) -> bool {
        match self.format {
            Format::Text | Format::Json | Format::Summary => Language::OWN.has_function(word),
            Format::Sage => self.is_for_file() && Language::SAGE.has_function(word),
            _ => false,
        }
    }

    /// The spelling of a name without indices.
    fn word(&self, name: &str, role: Role) -> String {
        match self.format {
            Format::Maple => {
                let word = ascii_word(name, MAPLE_RESERVED);
                // Maple runs nothing that is not called, and none of its commands ends in `_`.
                let is_inert = role == Role::Symbol
                    || word.ends_with('_')
                    || word == "Subscript"
                    || is_letter_like(&word, SHORT_MAPLE_COMMANDS);
                if is_inert { word } else { word + "_" }
            }
            Format::Sage => ascii_word(name, SAGE_RESERVED),
            Format::Mathematica => mathematica(name, role),
            Format::Latex => latex(&name.replace('`', "_")),
            _ => name.to_string(),
        }
    }
}

/// Whether it is one or two letters or a Greek one, and then perhaps a subscript, as `vx`, `theta2` and `u_a` are.
fn is_letter_like(word: &str, exceptions: &str) -> bool {
    let (stem, subscript) =
        word.split_at(word.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(word.len()));
    let subscript = subscript.trim_start_matches('_');
    let is_subscript = subscript.len() == 1 || subscript.chars().all(|c| c.is_ascii_digit() || c == '_');
    let is_letter = stem.len() <= 2 || greek::from_latex(stem).is_some();
    is_letter && is_subscript && !is_among(word, exceptions)
}

/// An identifier of Maple or Python. Those that start with `_` are the system's, or the file's.
fn ascii_word(name: &str, reserved: &str) -> String {
    // Pi is the number, which Π is not.
    let spelled = if name == "Π" { "Pi_".to_string() } else { greek::spelled_out(name) };
    let word = spelled.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
        format!("x{word}")
    } else if is_among(&word, reserved) {
        word + "_"
    } else {
        word
    }
}

/// Mathematica's own symbols start with a capital or `$`, or lie in a context. A name that could be one of them is
/// written in the context Global`, where it is the very symbol that a user gets by typing it, unless it is built in.
fn mathematica(name: &str, role: Role) -> String {
    let symbol = name.split('`').map(mathematica_letters).collect::<Vec<_>>().join("`");
    if is_among(&symbol, MATHEMATICA_CONSTANTS) {
        return symbol + "$";
    }
    let is_users = !symbol.starts_with(|c: char| c.is_ascii_uppercase())
        || !symbol.contains('`') && symbol.contains(['$', '\\']);
    let letters = symbol.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_inert = match role {
        // The letters that have a value are among the constants.
        Role::Symbol => is_letter_like(&symbol, "") || is_greek(letters),
        Role::Function => is_among(&symbol, DECORATIONS) || letters.len() == 1 && !is_among(&symbol, "D N O"),
    };
    if is_users || is_inert && !symbol.contains('`') { symbol } else { format!("Global`{symbol}") }
}

/// Whether it is a Greek letter spelled out, perhaps after a capital, as `Gamma`, `Eps` and `Dtheta` are.
fn is_greek(word: &str) -> bool {
    let is_letter = |word: &str| word == "eps" || greek::from_latex(word).is_some();
    is_letter(&word.to_lowercase()) || word.get(1..).is_some_and(is_letter)
}

/// An underscore is a pattern in Mathematica, ∂ is an operator, and a leading `$` marks a system variable.
fn mathematica_letters(name: &str) -> String {
    let styled = LETTER_STYLES.iter().find_map(|style| name.strip_prefix(style));
    let is_letter =
        |rest: &str| matches!(rest.strip_prefix("Capital").unwrap_or(rest).as_bytes(), [b'A'..=b'Z']);
    if styled.is_some_and(is_letter) {
        return format!("\\[{name}]");
    }
    let letter = |c: char| match greek::mathematica(c) {
        _ if c.is_ascii() && !c.is_ascii_alphanumeric() => "$".to_string(),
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
