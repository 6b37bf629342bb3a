//! Expression trees in each system's notation.

use super::Format;
use super::binding::{Binding, enclosed};
use super::names::Speller;
use super::printer::{Style, function_text};
use crate::poly::is_negative;
use crate::text::functions;
use crate::{Expression, Field, Integer, RationalFunction};

/// The functions that Sage's expressions have as methods, besides those whose names the speller keeps free.
const SAGE_METHODS: [&str; 15] = [
    "gamma",
    "factorial",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
    "asin",
    "acos",
    "atan",
    "asinh",
    "acosh",
    "atanh",
    "Abs",
];

struct Notation<'a> {
    format: Format,
    /// For the leaves.
    style: Style,
    speller: &'a mut Speller,
    /// Whether Python's notation is SymPy's and not Sage's.
    is_sympy: bool,
    /// The sums and products that are open.
    depth: usize,
}

impl<'a> Notation<'a> {
    /// For expressions over `field`, whose generators `style` spells.
    fn new(style: &Style, field: &Field, speller: &'a mut Speller) -> Self {
        let (format, mut leaves) = (style.format, style.clone());
        let is_sympy = matches!(format, Format::Text | Format::Json | Format::Summary);
        // Maple spells radicals as SymPy does, with ^ for powers.
        if is_sympy {
            leaves.format = Format::Maple;
        }
        Self { format, style: leaves.symbolic(field), speller, is_sympy, depth: 0 }
    }

    fn enclosed(&self, text: String, least: Binding) -> String {
        enclosed(text, least, self.format)
    }

    fn applied(&self, head: &str, arguments: &str) -> String {
        match self.format {
            Format::Mathematica => format!("{head}[{arguments}]"),
            Format::Latex => format!("{head}\\left({arguments}\\right)"),
            _ => format!("{head}({arguments})"),
        }
    }

    fn list(&mut self, arguments: &[Expression]) -> String {
        arguments.iter().map(|own| self.text(own)).collect::<Vec<_>>().join(", ")
    }

    fn leaf(&self, value: &RationalFunction) -> String {
        function_text(&self.style, value)
    }

    fn text(&mut self, expression: &Expression) -> String {
        match expression {
            Expression::Rational(value) => self.leaf(value),
            Expression::Sum(terms) => self.sum(terms),
            Expression::Product(factors) => self.product(factors),
            Expression::Power(base, exponent) => self.power(base, exponent),
            Expression::Call(function, arguments) => self.call(function, arguments),
            Expression::Unspecified(name, arguments) => {
                let (head, arguments) = (self.speller.spell_once(name), self.list(arguments));
                self.applied(&head, &arguments)
            }
            Expression::Derivative(operand, order) => self.derivative(operand, *order),
            Expression::Integral(integrand) => self.integral(integrand),
            Expression::RootSum(polynomial, term, root) => self.root_sum(polynomial, term, root),
            Expression::PartialSum(term, start) => self.iterated(["Sum", "sum", "\\sum"], term, start),
            Expression::PartialProduct(factor, start) => {
                self.iterated(["Product", "product", "\\prod"], factor, start)
            }
        }
    }

    fn sum(&mut self, terms: &[Expression]) -> String {
        let mut text = String::new();
        for (index, term) in terms.iter().enumerate() {
            let own = self.text(term);
            text += &match own.strip_prefix('-') {
                _ if index == 0 => own,
                Some(rest) => format!(" - {rest}"),
                None => format!(" + {own}"),
            };
            // TeX reads a line at a time, into a buffer of fixed size.
            if self.format == Format::Latex && index % 4 == 3 {
                text.push('\n');
            }
        }
        text
    }

    fn product(&mut self, factors: &[Expression]) -> String {
        let (mut is_minus, mut above, mut below) = (false, Vec::new(), Vec::new());
        for factor in factors {
            match factor {
                Expression::Rational(value) if !value.is_zero() && self.style.is_plain(value) => {
                    let is_own_minus = is_negative(&value.numerator().coefficients()[0]);
                    let [top, bottom] = if is_own_minus { (-value).parts() } else { value.parts() };
                    is_minus ^= is_own_minus;
                    above.extend((!top.is_one()).then(|| self.leaf(&top)));
                    below.extend((!bottom.is_one()).then(|| self.leaf(&bottom)));
                }
                Expression::Power(base, exponent)
                    if exponent.as_rational().is_some_and(|e| (-e).is_one()) =>
                {
                    below.push(self.text(base));
                }
                _ => above.push(self.text(factor)),
            }
        }
        let is_latex = self.format == Format::Latex;
        let joined = |texts: Vec<String>| {
            let factor = |text: String| {
                let least = if text.starts_with('-') { Binding::Power } else { Binding::Product };
                self.enclosed(text, least)
            };
            texts.into_iter().map(factor).collect::<Vec<_>>().join(if is_latex { " " } else { "*" })
        };
        let (sign, below) = (if is_minus { "-" } else { "" }, joined(below));
        let above = if above.is_empty() { "1".to_string() } else { joined(above) };
        match () {
            () if below.is_empty() => format!("{sign}{above}"),
            () if is_latex => format!("{sign}\\frac{{{above}}}{{{below}}}"),
            () => format!("{sign}{above}/{}", self.enclosed(below, Binding::Power)),
        }
    }

    fn power(&mut self, base: &Expression, exponent: &Expression) -> String {
        let field = base.field();
        let is_root = exponent.as_rational().is_some_and(|e| (e + e).is_one());
        let is_unit = is_root && base.as_rational().is_some_and(|b| (-b).is_one());
        let (base, exponent) = (self.text(base), self.text(exponent));
        match self.format {
            Format::Latex if is_root => format!("\\sqrt{{{base}}}"),
            Format::Latex => format!("{}^{{{exponent}}}", self.enclosed(base, Binding::Atom)),
            Format::Sage if self.is_sympy && is_root => format!("sqrt({base})"),
            Format::Sage if self.is_sympy => format!("Pow({base}, {exponent})"),
            Format::Sage if is_root => format!("sqrt(SR({base}))"),
            Format::Sage => format!("SR({base})**{}", self.enclosed(exponent, Binding::Atom)),
            _ if is_unit && !field.parameter_names().iter().any(|name| name == "I") => "I".to_string(),
            Format::Mathematica if is_root => format!("Sqrt[{base}]"),
            _ if is_root => format!("sqrt({base})"),
            _ => format!("{}^{}", self.enclosed(base, Binding::Atom), self.enclosed(exponent, Binding::Atom)),
        }
    }

    fn call(&mut self, function: &'static str, arguments: &[Expression]) -> String {
        let spellings = match function {
            "RisingFactorial" => [function, "Pochhammer", "pochhammer", "rising_factorial"],
            "O" => ["O", "O", "O", "Order"],
            _ => functions::spellings(function).unwrap_or([function; 4]),
        };
        if let ("O", [Expression::Power(base, exponent)]) = (function, arguments)
            && let Some(text) = self.order_term(base, exponent)
        {
            return text;
        }
        // A user's name may hide one of Sage's functions, but none of its methods.
        if let (Format::Sage, false, [argument]) = (self.format, self.is_sympy, arguments)
            && SAGE_METHODS.contains(&function)
        {
            return format!("SR({}).{}()", self.text(argument), spellings[3]);
        }
        let arguments = self.list(arguments);
        let head = match (self.format, function) {
            (Format::Latex, "gamma") => "\\Gamma".to_string(),
            (Format::Latex, _) => format!("\\mathrm{{{}}}", function.replace('_', "\\_")),
            (Format::Mathematica, _) => spellings[1].to_string(),
            (Format::Maple, _) => spellings[2].to_string(),
            (Format::Sage, _) if !self.is_sympy => spellings[3].to_string(),
            _ => function.to_string(),
        };
        self.applied(&head, &arguments)
    }

    /// O(zⁿ) for z = t − p or 1/t, in the systems that must be told the point.
    fn order_term(&mut self, z: &Expression, exponent: &Expression) -> Option<String> {
        let difference = &z.field().variable() - z.as_rational()?;
        let point = Some(&difference).filter(|own| own.is_constant()).map(|own| self.leaf(own));
        let (power, exponent, t) = (self.power(z, exponent), self.text(exponent), &self.style.names[0]);
        match (self.format, point) {
            (Format::Mathematica, point) => {
                let point = if difference.is_zero() {
                    String::new()
                } else {
                    format!(", {}", point.as_deref().unwrap_or("Infinity"))
                };
                Some(format!("O[{t}{point}]^{}", self.enclosed(exponent, Binding::Atom)))
            }
            (Format::Json, point) if !difference.is_zero() => {
                Some(format!("O({power}, ({t}, {}))", point.as_deref().unwrap_or("oo")))
            }
            _ => None,
        }
    }

    fn derivative(&mut self, operand: &Expression, order: usize) -> String {
        let variable = [Expression::from(operand.field().variable())];
        if let (
            Expression::Unspecified(name, arguments),
            Format::Text | Format::Summary | Format::Latex | Format::Mathematica,
        ) = (operand, self.format)
            && *arguments == variable
        {
            let head = self.speller.spell_once(name);
            let head = match self.format {
                Format::Mathematica => format!("Derivative[{order}][{head}]"),
                Format::Latex if order > 3 => format!("{{{head}}}^{{({order})}}"),
                Format::Latex => format!("{{{head}}}{}", "'".repeat(order)),
                _ => head + &"'".repeat(order),
            };
            return self.applied(&head, &self.style.names[0]);
        }
        let (operand, t) = (self.text(operand), &self.style.names[0]);
        match self.format {
            Format::Mathematica => format!("D[{operand}, {{{t}, {order}}}]"),
            Format::Latex => format!("\\left(\\frac{{d^{{{order}}}}}{{d{t}^{{{order}}}}} {operand}\\right)"),
            _ if self.is_sympy && order == 1 => format!("Derivative({operand}, {t})"),
            _ if self.is_sympy => format!("Derivative({operand}, ({t}, {order}))"),
            _ if order == 1 => format!("diff({operand}, {t})"),
            Format::Maple => format!("diff({operand}, {t}${order})"),
            _ => format!("diff({operand}, {t}, {order})"),
        }
    }

    fn integral(&mut self, integrand: &Expression) -> String {
        let (integrand, t) = (self.text(integrand), &self.style.names[0]);
        match self.format {
            Format::Mathematica => format!("Inactive[Integrate][{integrand}, {t}]"),
            Format::Maple => format!("Int({integrand}, {t})"),
            Format::Sage => format!("integrate(SR({integrand}), SR({t}), hold=True)"),
            Format::Latex => {
                format!("\\left(\\int {} \\, d{t}\\right)", self.enclosed(integrand, Binding::Product))
            }
            _ => format!("Integral({integrand}, {t})"),
        }
    }

    fn root_sum(&mut self, polynomial: &Expression, term: &Expression, root: &str) -> String {
        let index = polynomial.field().index_of(root);
        let r = index
            .map_or_else(|| self.speller.spell_symbol_once(root), |index| self.style.names[index].clone());
        let (polynomial, term) = (self.text(polynomial), self.text(term));
        match self.format {
            Format::Mathematica => format!("RootSum[Function[{r}, {polynomial}], Function[{r}, {term}]]"),
            Format::Maple => format!("Sum({term}, {r} = RootOf({polynomial}, {r}))"),
            // Sage has no such sum.
            Format::Sage => format!("function('RootSum')(SR({polynomial}), SR({term}), SR({r}))"),
            Format::Latex => {
                format!("\\left(\\sum_{{{polynomial} = 0}} {}\\right)", self.enclosed(term, Binding::Product))
            }
            _ => format!("RootSum({polynomial}, Lambda({r}, {term}), {r})"),
        }
    }

    /// A sum or a product over an index that no other name hides.
    fn iterated(
        &mut self,
        [head, in_sage, in_latex]: [&str; 3],
        term: &Expression,
        start: &Integer,
    ) -> String {
        self.depth += 1;
        let spelling = self.speller.spell(&format!("k{}", self.depth));
        let index = if self.format == Format::Sage { format!("SR.var('{spelling}')") } else { spelling };
        let t = std::mem::replace(&mut self.style.names[0], index);
        let term = self.text(term);
        let k = std::mem::replace(&mut self.style.names[0], t.clone());
        self.depth -= 1;
        match self.format {
            Format::Mathematica => format!("Inactive[{head}][{term}, {{{k}, {start}, {t} - 1}}]"),
            Format::Maple => format!("{head}({term}, {k} = {start} .. {t} - 1)"),
            Format::Sage => format!("{in_sage}(SR({term}), {k}, {start}, SR({t}) - 1, hold=True)"),
            Format::Latex => {
                let term = self.enclosed(term, Binding::Product);
                format!("\\left({in_latex}_{{{k} = {start}}}^{{{t} - 1}} {term}\\right)")
            }
            _ => format!("{head}({term}, ({k}, {start}, {t} - 1))"),
        }
    }
}

/// The text of an expression whose field `style` spells. The indices of its sums are free for the next one.
pub(super) fn expression_text(style: &Style, expression: &Expression, speller: &mut Speller) -> String {
    claim_names(expression, speller);
    Notation::new(style, expression.field(), &mut speller.clone()).text(expression)
}

/// The same for a function among the coefficients, where Python's notation is SymPy's.
pub(super) fn sympy_text(style: &Style, function: &Expression, speller: &mut Speller) -> String {
    let mut notation = Notation::new(style, function.field(), speller);
    notation.is_sympy = true;
    notation.text(function)
}

pub(super) fn claim_names(expression: &Expression, speller: &mut Speller) {
    if let Expression::Unspecified(name, _) = expression {
        speller.spell_once(name);
    }
    expression.operands().into_iter().for_each(|operand| claim_names(operand, speller));
}
