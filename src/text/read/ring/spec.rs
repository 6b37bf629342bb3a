//! What options and headers spell out: a ring such as `qshift:q`, a value, or a minimal polynomial.

use std::collections::BTreeSet;

use crate::text::read::Limits;
use crate::text::read::meaning::{Evaluator, Shared};
use crate::text::read::scope::{Rewritten, Scope};
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::split_list;
use crate::{Error, Field, Integer, RationalFunction, Result, Ring, RingKind};

pub(in crate::text) const RING_NAMES: [(&str, RingKind); 5] = [
    ("diff", RingKind::Diff),
    ("euler", RingKind::Euler),
    ("shift", RingKind::Shift),
    ("delta", RingKind::Delta),
    ("commutative", RingKind::Commutative),
];

pub(crate) fn in_option(what: &str, text: &str) -> impl Fn(Fault) -> Fault {
    move |fault| {
        let message = format!("in the {what} '{}': {}", excerpt(text), fault.error.message());
        Fault { error: Error::new(fault.error.kind(), message), offset: None, ..fault }
    }
}

pub(super) fn names_in(what: &str, text: &str, limits: &Limits) -> Outcome<BTreeSet<String>> {
    let mut scope = Scope::empty(limits);
    let id = scope.formula_of(text).and_then(|id| scope.with_indexed_names(id, "", &mut Rewritten::new()));
    Ok(scope.formulas[id.map_err(in_option(what, text))?].names.iter().map(str::to_string).collect())
}

/// A commutative ring whose operator no text can spell by accident.
pub(crate) fn scalar_ring(field: &Field) -> Result<Ring> {
    let mut name = "_D".to_string();
    while field.index_of(&name).is_some() {
        name.push('_');
    }
    Ring::named(RingKind::Commutative, field, &name)
}

/// The value of an expression in an option or a header.
pub(crate) fn function(what: &str, text: &str, field: &Field, limits: &Limits) -> Outcome<RationalFunction> {
    let (ring, mut scope) = (scalar_ring(field)?, Scope::empty(limits));
    let id = scope
        .formula_of(text)
        .and_then(|id| scope.with_indexed_names(id, field.variable_name(), &mut Rewritten::new()));
    let (id, shared) =
        (id.map_err(in_option(what, text))?, Shared::new("", scope.language, &scope.formulas, limits));
    let not_rational =
        || Error::invalid(format!("the {what} '{}' must be a rational function", excerpt(text))).into();
    match Evaluator::new(&shared, &ring, true).operator(id) {
        Ok(value) if value.order() <= Some(0) => Ok(value.coefficient(0)),
        Err(fault) if scope.formulas[id].is_rational => Err(in_option(what, text)(fault)),
        _ => Err(not_rational()),
    }
}

/// The name and the coefficients of a minimal polynomial.
pub(super) fn algebraic_number(text: &str, limits: &Limits) -> Outcome<(String, Vec<Integer>)> {
    let what = "minimal polynomial";
    let refuse = || {
        Error::invalid(format!(
            "the {what} '{}' must be a polynomial in one name, such as I^2+1",
            excerpt(text)
        ))
    };
    let [name] =
        <[String; 1]>::try_from(Vec::from_iter(names_in(what, text, limits)?)).map_err(|_| refuse())?;
    let value = function(what, text, &Field::new(&name, &[])?, limits).map_err(|fault| fault.error)?;
    if !value.denominator().is_constant() {
        return Err(refuse().into());
    }
    let length = value.numerator().degree(0) as usize + 1;
    crate::control::require(length * size_of::<Integer>());
    let mut coefficients = vec![Integer::ZERO; length];
    value
        .numerator()
        .terms()
        .for_each(|(power, coefficient)| coefficients[power[0] as usize] = coefficient.clone());
    Ok((name, coefficients))
}

/// The name of a ring and the expressions after it.
pub(super) fn split_spec(spec: &str) -> Result<(String, Vec<&str>)> {
    let (name, arguments) = spec
        .split_once(':')
        .map_or((spec, Vec::new()), |(name, rest)| (name, split_list(rest).take(3).collect()));
    let name = name.trim().to_ascii_lowercase();
    match (name.as_str(), arguments.len()) {
        ("qshift", 1) | ("general", 2) => Ok((name, arguments)),
        (_, 0) if RING_NAMES.iter().any(|&(known, _)| known == name) => Ok((name, arguments)),
        ("qshift", _) => {
            Err(Error::invalid("a q-shift ring needs its q: use --ring qshift:2 or --ring qshift:q"))
        }
        _ => Err(Error::invalid(format!(
            "unknown ring '{}': use diff, euler, shift, delta, qshift:Q, commutative or general:SIGMA,DELTA",
            excerpt(spec)
        ))),
    }
}

pub(super) fn build_ring(spec: &str, field: &Field, operator: &str, limits: &Limits) -> Outcome<Ring> {
    let (name, arguments) = split_spec(spec)?;
    let value = |text: &str| function("ring", text, field, limits);
    Ok(match (RING_NAMES.iter().find(|&&(known, _)| known == name), &arguments[..]) {
        (Some(&(_, kind)), _) => Ring::named(kind, field, operator),
        (None, [sigma, delta]) => Ring::new(operator, value(sigma)?, value(delta)?),
        (None, q) => Ring::qshift(&value(q[0])?, operator),
    }?)
}
