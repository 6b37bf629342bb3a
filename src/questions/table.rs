//! Every question, by family.

use super::{Input, Kind, Question, Setting, Source};
use super::{
    arithmetic, checks, closed_forms, closure, divisors, epsilon, factorization, forms, series, solutions,
    solving, systems, uncoupling,
};
use crate::{Error, Result};

const FAMILIES: &[&[Question]] = &[
    forms::QUESTIONS,
    uncoupling::QUESTIONS,
    systems::QUESTIONS,
    closure::QUESTIONS,
    solutions::QUESTIONS,
    closed_forms::QUESTIONS,
    factorization::QUESTIONS,
    series::QUESTIONS,
    epsilon::QUESTIONS,
    solving::QUESTIONS,
    divisors::QUESTIONS,
    checks::QUESTIONS,
    arithmetic::QUESTIONS,
];

/// Every question.
pub fn all() -> impl Iterator<Item = &'static Question> {
    FAMILIES.iter().copied().flatten()
}

/// The question of this name.
///
/// # Errors
/// If there is none.
pub fn find(name: &str) -> Result<&'static Question> {
    all().find(|question| question.name == name).ok_or_else(|| {
        let names: Vec<&str> = all().map(|question| question.name).collect();
        Error::invalid(format!("there is no question {name:?}: use {}", names.join(", ")))
    })
}

/// The table as a JSON list. Its texts are printable, so Rust quotes them as JSON does.
pub fn as_json() -> String {
    let input = |Input { name, help, source, is_required, chooser, .. }: &Input| {
        let (repeats, chooser) = (*source == Source::Files, chooser.map(|name| format!("{name:?}")));
        let chooser = chooser.as_deref().unwrap_or("null");
        format!(
            r#"{{"name": {name:?}, "help": {help:?}, "required": {is_required}, "repeats": {repeats}, "chooser": {chooser}}}"#
        )
    };
    let setting = |Setting { name, help, kind, is_required, .. }: &Setting| {
        let (kind, choices) = (kind.name(), if let Kind::Choice(choices) = kind { *choices } else { &[] });
        format!(
            r#"{{"name": {name:?}, "help": {help:?}, "required": {is_required}, "kind": {kind:?}, "choices": {choices:?}}}"#
        )
    };
    let question = |Question { name, help, inputs, settings, results, .. }: &Question| {
        let inputs = inputs.iter().map(input).collect::<Vec<_>>().join(", ");
        let settings = settings.iter().map(setting).collect::<Vec<_>>().join(", ");
        format!(
            r#"{{"name": {name:?}, "help": {help:?}, "inputs": [{inputs}], "settings": [{settings}], "results": {results:?}}}"#
        )
    };
    format!("[{}]\n", all().map(question).collect::<Vec<_>>().join(",\n "))
}
