//! Statements that say what names are: symbols, functions, and the generators of rings.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Scope;
use super::formula::{Id, Site};
use super::object::Binding;
use super::targets::is_assignment;
use crate::coeff::check_name;
use crate::text::read::language::{Declaration, lists};
use crate::text::read::source::{Fault, Outcome};
use crate::text::read::syntax::{Kind, Lexer, Token, declaration_of, whole_name};

/// The modules whose names the tables know, or that define no name that a formula could use.
const KNOWN_MODULES: &str = "sympy sage ore_algebra numpy scipy math fractions matplotlib IPython __future__";
/// The words in `syms x real` that are no names.
const ASSUMPTIONS: &str = "real positive integer rational clear all";

/// An operator that a ring's definition names.
#[derive(Clone)]
pub(crate) struct StatedOperator {
    pub name: String,
    pub variable: Option<String>,
    /// The name of its ring, if the reader can tell it.
    pub ring: Option<&'static str>,
    pub offset: usize,
}

/// What the declarations say of the ring.
#[derive(Default)]
pub(crate) struct Statements {
    pub operators: Vec<StatedOperator>,
    pub variable: Option<String>,
    /// Where a ring is defined whose operator's action is not read.
    pub other_ring: Option<usize>,
    /// Where an algebraic number is defined.
    pub number: Option<usize>,
    pub has_ore_ring: bool,
    /// The names of rings, whose calls only convert their argument.
    pub rings: BTreeSet<String>,
}

/// The parts of a declaration.
struct Parts<'a> {
    /// The names left of its sign, but for those in angle brackets.
    targets: Vec<String>,
    generators: Vec<String>,
    value: Vec<Token<'a>>,
}

fn parts<'a>(lexer: Lexer<'a>) -> Parts<'a> {
    let tokens: Vec<Token> = lexer.tokens().collect();
    let mut depth = 0usize;
    let is_sign = |token: &Token| {
        depth = (depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
        depth == 0 && (is_assignment(token, &lexer) || token.is('='))
    };
    let (left, value) = tokens
        .iter()
        .position(is_sign)
        .map_or((&tokens[..0], &tokens[..]), |at| (&tokens[..at], &tokens[at + 1..]));
    let (targets, generators) =
        left.split_at(left.iter().position(|token| token.is('<')).unwrap_or(left.len()));
    Parts { targets: names(targets), generators: names(generators), value: value.to_vec() }
}

fn names(tokens: &[Token]) -> Vec<String> {
    tokens.iter().filter(|token| token.kind == Kind::Name).map(|token| token.name().into_owned()).collect()
}

/// The names in the first string, as in `'x y'`.
fn quoted(tokens: &[Token]) -> Vec<String> {
    let text = tokens
        .iter()
        .find(|token| token.kind == Kind::Text)
        .map_or("", |token| token.text.trim_matches(['"', '\'']));
    text.split([' ', ',']).filter(|word| check_name(word).is_ok()).map(str::to_string).collect()
}

/// Each name, with the names in the parentheses after it.
fn applied(tokens: &[Token]) -> Vec<(String, Vec<String>)> {
    let (mut found, mut rest) = (Vec::new(), tokens);
    while let [first, after @ ..] = rest {
        let length = if after.first().is_some_and(|open| open.is('(')) {
            after.iter().position(|own| own.is(')')).unwrap_or(0)
        } else {
            0
        };
        found
            .extend((first.kind == Kind::Name).then(|| (first.name().into_owned(), names(&after[..length]))));
        rest = &after[if first.kind == Kind::Name { length } else { 0 }..];
    }
    found
}

impl<'a> Scope<'a> {
    /// The declarations that the calls in a text make, at any depth.
    fn inner_declarations(&self, span: Range<usize>) -> Vec<Declaration> {
        let tokens: Vec<Token> = self.lexer(span).tokens().collect();
        let declaration = |at: usize| {
            declaration_of(self.language, &tokens[at - 1], &tokens[at], at > 1 && tokens[at - 2].is('.'))
        };
        (1..tokens.len()).filter_map(declaration).collect()
    }

    /// Refuses a ring of positive characteristic.
    pub(super) fn check_characteristic(&self, span: Range<usize>) -> Outcome<()> {
        let text = self.text.get(span.clone()).unwrap_or_default();
        let in_singular = text.strip_prefix("ring ").and_then(|rest| rest.split_once('='));
        let first_word = in_singular
            .and_then(|(_, value)| value.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()));
        let has_modulus = text.split("Integers(").skip(1).any(|rest| !rest.starts_with(')'));
        let is_modular = first_word.is_some_and(|word| word.parse::<u64>().is_ok_and(|p| p > 0))
            || has_modulus
            || text.contains("ZZ/");
        if is_modular
            || !text.is_empty() && self.inner_declarations(span.clone()).contains(&Declaration::FiniteRing)
        {
            return Err(Fault::syntax(span.start, "the coefficients must have characteristic zero"));
        }
        Ok(())
    }

    fn bind_function(&mut self, name: &str, arguments: &[String], site: &Site) {
        let arguments: Vec<Id> = arguments.iter().map(|own| self.name(own, site)).collect();
        self.bind(name, Binding::Function(arguments));
    }

    fn bind_symbols(&mut self, names: &[String]) {
        names.iter().for_each(|name| self.bind(name, Binding::Symbol));
    }

    pub(super) fn declare(&mut self, declaration: Option<Declaration>, span: Range<usize>) -> Outcome<()> {
        let (lexer, site) = (self.lexer(span.clone()), Site { at: span.start, span: span.clone() });
        let Parts { targets, generators, value } = parts(lexer);
        self.check_characteristic(span.clone())?;
        let inner = self.inner_declarations(span.clone());
        if declaration == Some(Declaration::NumberField) || inner.contains(&Declaration::NumberField) {
            self.stated.number.get_or_insert(span.start);
        }
        let Some(declaration) = declaration else {
            let cause = Fault::unplaced("this definition of a ring is not understood");
            generators.iter().for_each(|name| self.bind_unread(name, span.start, &cause));
            return Ok(());
        };
        let names_generators = value.iter().any(|token| token.is_word("gen gens polygen polygens"));
        let is_ring = matches!(
            declaration,
            Declaration::Ring | Declaration::StandardOperators | Declaration::OtherOperators
        );
        self.stated.rings.extend(targets.first().filter(|_| is_ring && !names_generators).cloned());
        if declaration == Declaration::Ring && value.iter().any(|token| token.is_word("hom derivation")) {
            let cause = Fault::unplaced("a map between rings is not carried out");
            targets.iter().for_each(|name| self.bind_unread(name, span.start, &cause));
            return Ok(());
        }
        match declaration {
            Declaration::Symbols | Declaration::Functions | Declaration::FunctionsOfTime => {
                self.declare_names(declaration, targets, &value, &site)
            }
            Declaration::Dependence => self.declare_dependence(&value, &site),
            Declaration::Alias => self.declare_aliases(&value, &site),
            Declaration::Clear => self.clear(lexer),
            Declaration::Import => self.import(&value, span.start),
            Declaration::Operators(_) | Declaration::StandardOperators | Declaration::OtherOperators => {
                self.bind_symbols(&[&targets[..], &generators].concat());
                self.declare_operators(declaration, generators, &value, span);
            }
            Declaration::DifferentialField => {
                self.bind_symbols(&generators);
                self.stated.variable = generators.into_iter().next();
            }
            Declaration::Ring | Declaration::NumberField | Declaration::FiniteRing => {
                self.bind_symbols(&[targets, generators].concat())
            }
        }
        Ok(())
    }

    /// `x, y = symbols('x y')`, `var('x')`, `u = Function('u')(t)` and `syms x u(t)`.
    fn declare_names(
        &mut self,
        declaration: Declaration,
        targets: Vec<String>,
        value: &[Token],
        site: &Site,
    ) {
        let strings = quoted(value);
        if targets.is_empty() && strings.is_empty() {
            let skipped = 1 + usize::from(value.first().is_some_and(|first| first.is('@')));
            for (name, arguments) in applied(value.get(skipped..).unwrap_or_default())
                .iter()
                .filter(|(name, _)| !lists(ASSUMPTIONS, name))
            {
                self.bind_symbols(arguments);
                if arguments.is_empty() {
                    self.bind(name, Binding::Symbol)
                } else {
                    self.bind_function(name, arguments, site)
                }
            }
            return;
        }
        let is_function =
            declaration != Declaration::Symbols || value.iter().any(|token| token.text == "Function");
        let last_call = value.windows(2).rposition(|pair| pair[0].is(')') && pair[1].is('('));
        let arguments = match declaration {
            Declaration::FunctionsOfTime => vec!["t".to_string()],
            _ => last_call.map_or_else(Vec::new, |at| names(&value[at..])),
        };
        let cause = Fault::unplaced("this declaration is not understood");
        let is_tuple = targets.len() == 1
            && (strings.len() > 1
                || value.iter().any(|token| token.kind == Kind::Text && token.text.contains(':')));
        // `qd = dynamicsymbols('q', 1)` is a derivative.
        let has_order = declaration == Declaration::FunctionsOfTime
            && value.iter().any(|token| token.kind == Kind::Number);
        let is_odd = value.iter().any(|token| token.text == "commutative")
            || last_call.is_some_and(|at| {
                value[at + 2..].iter().any(|own| !matches!(own.kind, Kind::Name | Kind::Symbol(',' | ')')))
            });
        if is_tuple || value.iter().any(|token| token.is_word("var function")) {
            strings.iter().for_each(|name| {
                if is_function {
                    self.bind_function(name, &[], site)
                } else {
                    self.bind(name, Binding::Symbol)
                }
            });
        }
        for (place, name) in targets.iter().enumerate().filter(|_| !is_tuple) {
            // Two names for one symbol.
            let own = strings.get(place).filter(|own| {
                *own != name
                    && !targets.contains(own)
                    && matches!(self.bindings.get(*own), Some((Binding::Symbol, _)))
            });
            match own {
                _ if has_order || is_odd && is_function => self.bind_unread(name, site.at, &cause),
                _ if is_function => self.bind_function(name, &arguments, site),
                Some(own) => {
                    let symbol = self.name(own, site);
                    self.bind(name, Binding::Value(super::Object::Scalar(symbol)));
                }
                None => self.bind(name, Binding::Symbol),
            }
        }
        if is_odd && !is_function {
            self.stated.other_ring.get_or_insert(site.at);
        }
    }

    /// Maxima's `depends([x, y], t)`.
    fn declare_dependence(&mut self, value: &[Token], site: &Site) {
        let (mut groups, mut depth) = (vec![Vec::new()], 0usize);
        for token in value.iter().skip(2) {
            depth = (depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
            match (token.kind, groups.last_mut()) {
                (Kind::Symbol(','), _) if depth == 0 => groups.push(Vec::new()),
                (Kind::Name, Some(group)) => group.push(token.name().into_owned()),
                _ => {}
            }
        }
        for pair in groups.chunks_exact(2) {
            pair[0].iter().for_each(|name| self.bind_function(name, &pair[1], site));
        }
    }

    /// Maple's `alias(y = y(x))`. Any other alias but that of a root is not understood.
    fn declare_aliases(&mut self, value: &[Token], site: &Site) {
        let cause = Fault::unplaced("this alias is not understood");
        for (at, pair) in
            value.windows(2).enumerate().filter(|(_, pair)| pair[0].kind == Kind::Name && pair[1].is('='))
        {
            let (name, rest) = (pair[0].name(), &value[at + 2..]);
            match applied(&rest[..rest.len().min(64)]).first() {
                Some((own, _)) if own == "RootOf" => {}
                Some((own, arguments)) if *own == name && !arguments.is_empty() => {
                    self.bind_function(&name, arguments, site)
                }
                _ => self.bind_unread(&name, site.at, &cause),
            }
        }
    }

    fn clear(&mut self, mut lexer: Lexer) {
        lexer.token();
        let mut cleared = Vec::new();
        while lexer.peek().kind != Kind::End {
            let token = lexer.token();
            match token.kind {
                Kind::Name if !token.is_word("all") => cleared.push(whole_name(&token, &mut lexer)),
                Kind::Text => cleared.extend(quoted(&[token])),
                _ => {}
            }
        }
        crate::control::tick(self.bindings.len() * (1 + cleared.len()));
        let is_cleared = |name: &str| {
            cleared.is_empty()
                || cleared.iter().any(|own| own == name || own == crate::coeff::split_indices(name).0)
        };
        self.bindings.retain(|name, _| !is_cleared(name));
    }

    fn import(&mut self, value: &[Token], offset: usize) {
        let [from, module, rest @ ..] = value else { return };
        if from.text == "from" && !module.is_word(KNOWN_MODULES) {
            let cause = Fault::unplaced("it comes from another file");
            let imported =
                rest.iter().position(|token| token.text == "import").map_or(&[][..], |at| &rest[at + 1..]);
            names(imported).iter().for_each(|name| self.bind_unread(name, offset, &cause));
        }
    }

    fn declare_operators(
        &mut self,
        declaration: Declaration,
        generators: Vec<String>,
        value: &[Token],
        span: Range<usize>,
    ) {
        let (text, offset) = (&self.text[span.clone()], span.start);
        let mut ring = if let Declaration::Operators(ring) = declaration { Some(ring) } else { None };
        let mut stated: Vec<StatedOperator> = Vec::new();
        // Maple names each operator with its variable, and may say before them what it does.
        for (at, token) in value.iter().enumerate() {
            let mut is_pair = declaration != Declaration::StandardOperators;
            if at > 1 && value[at - 1].is('=') {
                ring = ["diff", "shift", "euler"].into_iter().find(|own| *own == value[at - 2].text);
                is_pair &= !value[at - 2].is_word("polynom comm func");
            }
            if let [name, comma, variable, ..] = &value[at + 1..]
                && is_pair
                && token.is('[')
                && !value[at.saturating_sub(1)].ends_operand() | (at == 0)
                && (name.kind, comma.kind, variable.kind) == (Kind::Name, Kind::Symbol(','), Kind::Name)
                && !text.contains("SetOreRing")
            {
                stated.push(StatedOperator {
                    name: name.name().into_owned(),
                    variable: Some(variable.name().into_owned()),
                    ring,
                    offset,
                });
            }
        }
        let variable = self.stated.variable.clone();
        // Magma's other differential fields have other derivations.
        let ring = ring.filter(|_| variable.is_some());
        let is_standard =
            declaration == Declaration::StandardOperators && !text.contains("lambda") && !text.contains('{');
        let names =
            if generators.is_empty() && !is_standard && stated.is_empty() && !text.contains("SetOreRing") {
                quoted(value)
            } else {
                generators
            };
        stated.extend(names.into_iter().map(|name| StatedOperator {
            name,
            variable: variable.clone(),
            ring,
            offset,
        }));
        if !is_standard && (stated.is_empty() || stated.iter().any(|own| own.ring.is_none())) {
            self.stated.other_ring.get_or_insert(offset);
        }
        self.stated.operators.extend(stated);
        self.stated.has_ore_ring = true;
    }
}
