//! The spelling of all generators of a field, functions included.

use super::Format;
use super::expression::{expression_text, sympy_text};
use super::names::Speller;
use super::printer::Style;
use crate::{Expression, Field};

/// The style for operators over `field`. With `is_sympy`, Python's notation is SymPy's and not Sage's.
pub(super) fn style(
    format: Format,
    speller: &mut Speller,
    field: &Field,
    operator: &str,
    is_sympy: bool,
) -> Style {
    let rational = field.rational();
    let mut names = speller.generators(rational, operator);
    let [own, plain] = [format, if format == Format::Json { format } else { Format::Text }]
        .map(|own| Style::new(own, names.clone()));
    let spell = if is_sympy { sympy_text } else { expression_text };
    let first = rational.free_count();
    names.splice(
        first..first,
        field.function_generators().iter().map(|function| spell(&own, function, speller)),
    );
    let mut style = Style::new(format, names).in_field(field);
    if field.functions().is_some() && format == Format::Sage {
        style = style.symbolic(field);
    }
    let mut in_header = |function: &Expression| expression_text(&plain, function, speller);
    style.functions = field.requested_functions().iter().map(&mut in_header).collect();
    let rule = |(function, value): &(Expression, Expression)| {
        format!("{} = {}", in_header(function), in_header(value))
    };
    style.derivatives = field.given_derivatives().iter().map(rule).collect();
    style
}
