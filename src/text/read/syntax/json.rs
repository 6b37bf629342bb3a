//! This library's JSON. It is read here so that limits, cancellation and places work inside it too.

use std::ops::Range;

use super::form::{Form, Place};
use super::lexer::Lexer;
use super::parser::parse_whole;
use super::script::{Body, Caption, Script};
use super::tree::Node;
use crate::coeff::Radical;
use crate::control::{self, Charge};
use crate::text::read::Limits;
use crate::text::read::language::Language;
use crate::text::read::options::Declared;
use crate::text::read::source::{Fault, Outcome, excerpt};

/// Keys that never hold a matrix.
pub(in crate::text) const HEADER_KEYS: [&str; 4] = ["format", "version", "ring", "shapes"];
/// Far deeper than any report. This bounds the recursion here.
const DEEPEST: usize = 16;

enum Json<'a> {
    String(&'a str),
    Number(&'a str),
    /// `true`, `false` or `null`.
    Word,
    List(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

struct Value<'a> {
    json: Json<'a>,
    /// For a string, without its quotes.
    span: Range<usize>,
    _charge: Charge,
}

impl<'a> Value<'a> {
    fn refusal(&self, message: &str) -> Fault {
        Fault::syntax(self.span.start, message)
    }

    fn get(&self, key: &str) -> Option<&Self> {
        let Json::Object(members) = &self.json else { return None };
        control::tick(members.len());
        members
            .iter()
            .find(|(own, value)| *own == key && !matches!(value.json, Json::Word))
            .map(|(_, value)| value)
    }

    fn text(&self) -> Outcome<&'a str> {
        match self.json {
            Json::String(text) | Json::Number(text) => Ok(text),
            _ => Err(self.refusal("expected a string")),
        }
    }

    fn texts(&self) -> Outcome<Vec<&'a str>> {
        let Json::List(items) = &self.json else { return Err(self.refusal("expected a list")) };
        items.iter().map(Self::text).collect()
    }

    fn radicals(&self) -> Outcome<Vec<Radical>> {
        let radicals = self.texts()?.iter().map(|text| Radical::parse(text)).collect::<Option<_>>();
        radicals.ok_or_else(|| self.refusal("expected radicals such as I, Sqrt[2] and 3^(1/3)"))
    }

    fn shape(&self) -> Outcome<(usize, usize)> {
        match self.texts()?.iter().map(|side| side.parse().ok()).collect::<Vec<_>>()[..] {
            [Some(rows), Some(columns)] => Ok((rows, columns)),
            _ => Err(self.refusal("expected the numbers of rows and columns")),
        }
    }
}

fn tree<'a>(script: &mut Script<'a>, value: &Value, limits: &Limits) -> Outcome<Node> {
    match &value.json {
        Json::String(_) | Json::Number(_) => {
            let lexer = Lexer::new(script.text, script.language.grammar()).over(value.span.clone());
            parse_whole(lexer, script.language, limits, &mut script.tree)?;
            Ok(script.tree.root())
        }
        Json::List(items) => {
            let items: Vec<Node> =
                items.iter().map(|item| tree(script, item, limits)).collect::<Outcome<_>>()?;
            Ok(script.tree.join(Form::List('['), &items, Place { at: value.span.start, end: value.span.end }))
        }
        _ => Err(value.refusal("an entry must be a string or a number")),
    }
}

fn add_matrix(script: &mut Script, value: &Value, caption: Caption, limits: &Limits) -> Outcome<()> {
    let mut node = tree(script, value, limits)?;
    if !matches!(value.json, Json::List(_)) {
        node =
            script.tree.join(Form::List('['), &[node], Place { at: value.span.start, end: value.span.end });
    }
    script.push(value.span.clone(), caption, Body::Clauses(vec![node]));
    Ok(())
}

/// The matrices of a text whose escapes are spelled out.
pub(crate) fn parse_json<'a>(text: &'a str, limits: &Limits) -> Outcome<Script<'a>> {
    let mut scanner = Scanner { text, position: 0 };
    let root = scanner.value(0)?;
    if !scanner.rest().is_empty() {
        return Err(scanner.expected("the end of the text"));
    }
    let mut script = Script::new(text, Language::OWN, limits);
    if let Some(version) = root.get("version") {
        script.header.accept_version(version.text()?, version.span.start)?;
    }
    if let Some(ring) = root.get("ring") {
        let text = |key: &str| ring.get(key).map(|value| value.text().map(str::to_string)).transpose();
        let texts = |key: &str| ring.get(key).map_or(Ok(Vec::new()), Value::texts);
        script.header.declared = Declared {
            ring: if let Json::Object(_) = ring.json {
                text("name")?
            } else {
                Some(ring.text()?.to_string())
            },
            variable: text("variable")?,
            operator: text("operator")?,
            algebraic: text("algebraic")?,
            parameters: texts("parameters")?.into_iter().map(str::to_string).collect(),
            radicals: ring.get("radicals").map_or(Ok(Vec::new()), Value::radicals)?,
        };
        (script.header.functions, script.header.derivatives) = (texts("functions")?, texts("derivatives")?);
    }
    let Json::Object(members) = &root.json else {
        return add_matrix(&mut script, &root, Caption::default(), limits).map(|()| script);
    };
    let shapes = root.get("shapes");
    for (key, value) in members.iter().filter(|(key, _)| !HEADER_KEYS.contains(key)) {
        // A report lists its matrices and operators under "shapes", so it can gain other keys.
        let shape = shapes.and_then(|shapes| shapes.get(key)).map(Value::shape).transpose()?;
        let looks_like_one = matches!(value.json, Json::List(_) | Json::String(_)) && *key != "pivots";
        if shape.is_some() || shapes.is_none() && looks_like_one {
            add_matrix(&mut script, value, Caption { name: Some(excerpt(key)), shape }, limits)?;
        }
    }
    if script.statements.is_empty() { Err(Fault::syntax(0, "this JSON holds no matrix")) } else { Ok(script) }
}

struct Scanner<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Scanner<'a> {
    /// Passes blanks, and gives what follows.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.position..].trim_start();
        self.position = self.text.len() - rest.len();
        rest
    }

    fn take(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word);
        self.position += if found { word.len() } else { 0 };
        found
    }

    fn expected(&self, what: &str) -> Fault {
        Fault::syntax(self.position, format!("bad JSON: expected {what}"))
    }

    fn each<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(item(self)?);
            if !self.take(",") && !self.rest().starts_with(close) {
                return Err(self.expected(&format!("',' or '{close}'")));
            }
        }
        Ok(items)
    }

    fn value(&mut self, depth: usize) -> Outcome<Value<'a>> {
        control::tick(64);
        let (rest, start) = (self.rest(), self.position);
        let json = if depth > DEEPEST {
            return Err(Fault::syntax(start, "the nesting of this JSON is too deep"));
        } else if self.take("[") {
            Json::List(self.each("]", |scanner| scanner.value(depth + 1))?)
        } else if self.take("{") {
            Json::Object(self.each("}", |scanner| {
                let key = scanner.string()?;
                if scanner.take(":") {
                    Ok((key, scanner.value(depth + 1)?))
                } else {
                    Err(scanner.expected("':'"))
                }
            })?)
        } else if rest.starts_with('"') {
            Json::String(self.string()?)
        } else if ["true", "false", "null"].iter().any(|word| self.take(word)) {
            Json::Word
        } else if rest.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            let length = rest.bytes().take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
            self.position += length;
            Json::Number(&rest[..length])
        } else {
            return Err(self.expected("a value"));
        };
        let quote = usize::from(matches!(json, Json::String(_)));
        Ok(Value { json, span: start + quote..self.position - quote, _charge: Charge::of::<Value>(4) })
    }

    fn string(&mut self) -> Outcome<&'a str> {
        if !self.take("\"") {
            return Err(self.expected("a string"));
        }
        let rest = &self.text[self.position..];
        let length = rest
            .find('"')
            .ok_or_else(|| Fault::syntax(self.position - 1, "bad JSON: this string is never closed"))?;
        control::tick(length);
        self.position += length + 1;
        Ok(&rest[..length])
    }
}
