//! `Display` for the library's values: the bare expression, in the library's own syntax.

use std::fmt::{self, Display, Formatter};

use super::expression::expression_text;
use super::header::{minimal_polynomial, plain_style, radicals, ring_spec};
use super::names::Speller;
use super::printer::{Printer, Style};
use super::{Format, generators};
use crate::{Error, ErrorKind, Expression, Field, Matrix, Operator, RationalFunction, Ring};

/// A `Display` cannot fail of its own accord, so a limit unwinds to the caller's `Control::run`, if any.
fn show<'a>(
    f: &mut Formatter,
    style: &'a Style,
    value: impl FnOnce(&mut Printer<'a, '_>) -> crate::Result<()>,
) -> fmt::Result {
    let mut sink = |text: &str| f.write_str(text).map_err(|_| Error::new(ErrorKind::Io, "formatting failed"));
    let mut printer = Printer::new(style, &mut sink);
    value(&mut printer).and_then(|()| printer.flush()).map_err(|_| fmt::Error)
}

impl Display for RationalFunction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        show(f, &plain_style(self.field(), ""), |printer| printer.function(self))
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut speller = Speller::new(Format::Text);
        let style = generators::style(Format::Text, &mut speller, self.field(), "", false);
        f.write_str(&expression_text(&style, self, &mut speller))
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let style = plain_style(self.ring().field(), self.ring().operator_name());
        show(f, &style, |printer| {
            printer.begin_row(std::slice::from_ref(self));
            printer.operator(self)
        })
    }
}

impl Display for Matrix {
    /// Rows in brackets, one to a line. A matrix with columns but no rows shows as `Matrix(0, n)`.
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.row_count() == 0 && self.column_count() > 0 {
            return write!(f, "Matrix(0, {})", self.column_count());
        }
        let style = plain_style(self.ring().field(), self.ring().operator_name());
        show(f, &style, |printer| super::report::matrix(printer, self))
    }
}

impl Display for Field {
    /// Such as `Q(t)`, `Q(Sqrt[2], Sqrt[3])(t)` or `Q(I | I^2 + 1)(eps)(t)`.
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("Q")?;
        if let Some(((name, _), polynomial)) =
            self.algebraic().zip(minimal_polynomial(self, &plain_style(self, "")))
        {
            write!(f, "({name} | {polynomial})")?;
        }
        if let Some(radicals) = radicals(self, str::to_string) {
            write!(f, "({radicals})")?;
        }
        if !self.parameter_names().is_empty() {
            write!(f, "({})", self.parameter_names().join(", "))?;
        }
        let functions: String = self.requested_functions().iter().map(|own| format!(", {own}")).collect();
        write!(f, "({}{functions})", self.variable_name())
    }
}

impl Display for Ring {
    /// Such as `Q(q)(t)[D; qshift:q]`.
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}[{}; {}]", self.field(), self.operator_name(), ring_spec(self))
    }
}
