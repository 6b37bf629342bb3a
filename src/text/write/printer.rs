//! Expressions. Large polynomials are converted to decimal in parallel, a batch at a time.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Write as _;
use std::ops::Range;
use std::sync::Arc;

use super::binding::{Binding, enclosed};
use super::factored::Factoring;
use super::names::{radical, written_radicals};
use super::{Format, decimal};
use crate::control::{self, Charge};
use crate::poly::{is_negative, words};
use crate::{Field, Operator, Polynomial, RationalFunction, Result};

/// A polynomial that takes less memory than this is converted at once.
const SMALL_BYTES: usize = 2 << 10;
/// Polynomials are converted in runs of this many terms. Python cannot compile much longer sums.
const RUN_TERMS: usize = 128;
/// The memory of the polynomials that are converted between two writes.
const BATCH_BYTES: usize = 2 << 20;

/// A format and its spelling of the generators and, last, of the operator.
#[derive(Clone)]
pub(super) struct Style {
    pub format: Format,
    pub names: Vec<String>,
    /// For a header: the functions that give the field, and each `function = derivative`.
    pub functions: Vec<String>,
    pub derivatives: Vec<String>,
    /// The names that are formulas.
    formulas: Range<usize>,
    /// The basis of a field of radicals. In a polynomial, the variable after the field's picks a member.
    radicals: Vec<String>,
    /// What makes an integer exact in Python.
    cast: &'static str,
}

impl Style {
    /// For polynomials in these names.
    pub fn new(format: Format, names: Vec<String>) -> Self {
        let (functions, derivatives) = (Vec::new(), Vec::new());
        Self { format, names, functions, derivatives, formulas: 0..0, radicals: Vec::new(), cast: "QQ" }
    }

    /// For elements of `field`. The name of a sum of radicals is replaced by its value.
    pub fn in_field(mut self, field: &Field) -> Self {
        self.formulas = field.rational().free_count()..field.free_count();
        let (format, is_symbolic) = (self.format, self.cast != "QQ");
        let Some(all) = written_radicals(field) else { return self };
        let (spell, mut names) = (|own: &_| radical(own, format, is_symbolic), self.names);
        names[field.free_count()] = all.name(spell);
        Self { names, radicals: all.basis().iter().map(spell).collect(), ..self }
    }

    /// For expressions outside any ring, such as equations.
    pub fn symbolic(&self, field: &Field) -> Self {
        Self { cast: "Integer", ..self.clone() }.in_field(field)
    }

    /// The numerator and the denominator in sines and cosines and in radicals, unless they are written as they are.
    fn rewritten(&self, f: &RationalFunction) -> Option<[Polynomial; 2]> {
        let (field, [top, bottom]) = (f.field(), f.written());
        match field.radicals().filter(|_| !self.radicals.is_empty() && f.involves(field.free_count())) {
            Some(all) => Some(all.in_basis([&top, &bottom])),
            None => matches!(top, Cow::Owned(_)).then(|| [top.into_owned(), bottom.into_owned()]),
        }
    }

    /// Whether `f` is written with the numerator and the denominator that it has.
    pub fn is_plain(&self, f: &RationalFunction) -> bool {
        self.rewritten(f).is_none()
    }

    fn times(&self) -> &'static str {
        if self.format == Format::Latex { " " } else { "*" }
    }

    fn power(&self, text: &mut String, generator: usize, exponent: usize) {
        let name = &self.names[generator];
        if exponent > 1 && self.formulas.contains(&generator) {
            text.push_str(&enclosed(name.clone(), Binding::Atom, self.format));
        } else {
            text.push_str(name);
        }
        _ = match self.format {
            _ if exponent == 1 => Ok(()),
            Format::Latex => write!(text, "^{{{exponent}}}"),
            Format::Sage => write!(text, "**{exponent}"),
            _ => write!(text, "^{exponent}"),
        };
    }

    /// Appends these terms. The sign of the polynomial's leading term is the caller's to write.
    fn run(&self, text: &mut String, run: &Run) {
        let is_grouped = self.format == Format::Sage && run.terms.start > 0;
        text.push_str(if is_grouped { " + (" } else { "" });
        let terms = run.polynomial.terms().enumerate().skip(run.terms.start).take(run.terms.len());
        for (index, (exponents, coefficient)) in terms {
            if index > 0 {
                let is_first = is_grouped && index == run.terms.start;
                text.push_str(sign(is_first, is_negative(coefficient) != run.is_negated));
            }
            let magnitude = words(coefficient);
            control::tick(32 + magnitude.len() * magnitude.len());
            let mut is_started = magnitude != [1] || exponents.iter().all(|&exponent| exponent == 0);
            if is_started {
                decimal::append(text, magnitude);
            }
            for (generator, &exponent) in exponents.iter().enumerate().filter(|&(_, &exponent)| exponent > 0)
            {
                if std::mem::replace(&mut is_started, true) {
                    text.push_str(self.times());
                }
                match self.radicals.get(exponent as usize).filter(|_| generator + 1 == self.names.len()) {
                    Some(radical) => text.push_str(radical),
                    None => self.power(text, generator, exponent as usize),
                }
            }
            // TeX reads a line at a time, into a buffer of fixed size.
            if self.format == Format::Latex && index % 8 == 7 {
                text.push('\n');
            }
        }
        if is_grouped {
            text.push(')');
        }
    }

    fn converted(&self, run: &Run) -> Converted {
        let share = run.polynomial.bytes() / run.polynomial.term_count() * run.terms.len();
        let _charge = Charge::new(3 * share);
        let mut text = String::with_capacity(5 * share / 2);
        self.run(&mut text, run);
        Converted { _charge: Charge::new(text.capacity()), text }
    }
}

fn sign(is_first: bool, is_negative: bool) -> &'static str {
    match (is_first, is_negative) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    }
}

/// Consecutive terms of a polynomial.
struct Run<'a> {
    polynomial: &'a Polynomial,
    terms: Range<usize>,
    is_negated: bool,
}

fn runs(polynomial: &Polynomial, is_negated: bool) -> impl Iterator<Item = Run<'_>> {
    let count = polynomial.term_count();
    (0..count).step_by(RUN_TERMS).map(move |start| Run {
        polynomial,
        terms: start..count.min(start + RUN_TERMS),
        is_negated,
    })
}

struct Converted {
    text: String,
    _charge: Charge,
}

enum Piece<'a> {
    Text(String),
    Run(Run<'a>),
    Shared(Arc<Vec<Converted>>),
}

pub(super) struct Printer<'a, 's> {
    pub style: &'a Style,
    /// Present if coefficients are written as products.
    pub factoring: Option<Factoring>,
    sink: &'s mut dyn FnMut(&str) -> Result<()>,
    pieces: Vec<Piece<'a>>,
    /// The text after the last piece.
    tail: String,
    waiting_bytes: usize,
    /// The denominators that several coefficients of the current row point to.
    shared: HashMap<*const Polynomial, Option<Arc<Vec<Converted>>>>,
}

impl<'a, 's> Printer<'a, 's> {
    pub fn new(style: &'a Style, sink: &'s mut dyn FnMut(&str) -> Result<()>) -> Self {
        Self {
            style,
            factoring: None,
            sink,
            pieces: Vec::new(),
            tail: String::new(),
            waiting_bytes: 0,
            shared: HashMap::new(),
        }
    }

    pub fn text(&mut self, text: &str) {
        self.tail.push_str(text);
    }

    fn piece(&mut self, piece: Piece<'a>, bytes: usize) -> Result<()> {
        self.waiting_bytes += bytes + self.tail.len();
        self.pieces.extend([Piece::Text(std::mem::take(&mut self.tail)), piece]);
        self.flush_if_full()
    }

    fn flush_if_full(&mut self) -> Result<()> {
        if self.waiting_bytes + 8 * self.tail.len() >= BATCH_BYTES { self.flush() } else { Ok(()) }
    }

    /// Converts and writes everything so far.
    pub fn flush(&mut self) -> Result<()> {
        let (style, pieces) = (self.style, std::mem::take(&mut self.pieces));
        let work = 16 * std::mem::take(&mut self.waiting_bytes);
        let runs: Vec<&Run> = pieces
            .iter()
            .filter_map(|piece| if let Piece::Run(run) = piece { Some(run) } else { None })
            .collect();
        let mut converted = control::parallel_map(runs, work, |run| style.converted(run)).into_iter();
        let mut write = |text: &str| {
            control::tick(text.len());
            (self.sink)(text)
        };
        for piece in &pieces {
            match piece {
                Piece::Text(text) => write(text)?,
                Piece::Run(_) => converted.next().map_or(Ok(()), |run| write(&run.text))?,
                Piece::Shared(runs) => runs.iter().try_for_each(|run| write(&run.text))?,
            }
        }
        write(&std::mem::take(&mut self.tail))
    }

    /// Writes something that this printer outlives.
    pub fn nested<'b>(
        &mut self,
        style: &'b Style,
        write: impl FnOnce(&mut Printer<'b, '_>) -> Result<()>,
    ) -> Result<()> {
        self.flush()?;
        let mut inner = Printer::new(style, self.sink);
        inner.factoring = self.factoring.take();
        let outcome = write(&mut inner).and_then(|()| inner.flush());
        self.factoring = inner.factoring;
        outcome
    }

    pub fn progress(&mut self, rows_done: usize, rows: usize) -> Result<()> {
        control::report(crate::Phase::Printing, rows_done, Some(rows));
        self.flush_if_full()
    }

    /// Notes which denominators of these operators need converting only once.
    pub fn begin_row(&mut self, row: &[Operator]) {
        let denominators = row.iter().flat_map(Operator::coefficients).map(RationalFunction::denominator);
        let mut large: Vec<_> =
            denominators.filter(|d| d.bytes() >= SMALL_BYTES).map(std::ptr::from_ref).collect();
        large.sort_unstable();
        self.shared =
            large.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| (pair[0], None)).collect();
    }

    fn polynomial(&mut self, polynomial: &'a Polynomial, is_negated: bool) -> Result<()> {
        let (style, bytes) = (self.style, polynomial.bytes());
        if bytes < SMALL_BYTES {
            runs(polynomial, is_negated).for_each(|run| style.run(&mut self.tail, &run));
            return self.flush_if_full();
        }
        if let Some(slot) = self.shared.get_mut(&std::ptr::from_ref(polynomial)).filter(|_| !is_negated) {
            let all = || runs(polynomial, false).collect::<Vec<_>>();
            let convert = || Arc::new(control::parallel_map(all(), 16 * bytes, |run| style.converted(&run)));
            let text = slot.get_or_insert_with(convert).clone();
            return self.piece(Piece::Shared(text), bytes / 8);
        }
        let share = bytes / polynomial.term_count().div_ceil(RUN_TERMS).max(1);
        runs(polynomial, is_negated).try_for_each(|run| self.piece(Piece::Run(run), share))
    }

    fn enclosed(&mut self, polynomial: &'a Polynomial, is_negated: bool, needs_brackets: bool) -> Result<()> {
        self.text(if needs_brackets { "(" } else { "" });
        self.polynomial(polynomial, is_negated)?;
        self.text(if needs_brackets { ")" } else { "" });
        Ok(())
    }

    /// Writes ±f·Dᵏ for a nonzero f, with the sign of its leading term in front.
    pub fn summand(&mut self, f: &'a RationalFunction, order: usize, is_first: bool) -> Result<()> {
        let style = self.style;
        let spell = |own: &RationalFunction| function_text(style, own);
        let as_product =
            |factoring: &mut Factoring| factoring.text(f, (is_first, order == 0), style.format, &spell);
        if let Some((is_minus, product)) = self.factoring.as_mut().and_then(as_product) {
            self.text(sign(is_first, is_minus));
            self.text(&product);
            self.times_generator(order, false);
            return self.flush_if_full();
        }
        match self.style.rewritten(f) {
            Some([top, bottom]) => {
                self.nested(self.style, |own| own.fraction(&top, &bottom, order, is_first))
            }
            None => self.fraction(f.numerator(), f.denominator(), order, is_first),
        }
    }

    fn fraction(
        &mut self,
        top: &'a Polynomial,
        bottom: &'a Polynomial,
        order: usize,
        is_first: bool,
    ) -> Result<()> {
        let style = self.style;
        let (is_minus, is_sum) = (is_negative(&top.coefficients()[0]), top.term_count() > 1);
        let is_whole = bottom.is_one();
        self.text(sign(is_first, is_minus));
        let is_unit = is_whole && top.is_constant() && words(&top.coefficients()[0]) == [1];
        if is_whole {
            if order == 0 {
                // The terms continue the operator's own sum, so each keeps its sign.
                self.polynomial(top, false)?;
            } else if !is_unit {
                self.enclosed(top, is_minus, is_sum)?;
            }
        } else if style.format == Format::Latex {
            self.text("\\frac{");
            self.polynomial(top, is_minus)?;
            self.text("}{");
            self.polynomial(bottom, false)?;
            self.text("}");
        } else {
            // Python would divide two integers into a float.
            let is_cast = style.format == Format::Sage && top.is_constant() && bottom.is_constant();
            self.text(if is_cast { style.cast } else { "" });
            self.enclosed(top, is_minus, is_sum || is_cast)?;
            self.text("/");
            let factors = |(exponents, c): (&[u32], &crate::Integer)| {
                exponents.iter().filter(|&&exponent| exponent > 0).count() + usize::from(!c.is_one())
            };
            self.enclosed(
                bottom,
                false,
                bottom.term_count() > 1 || bottom.terms().map(factors).sum::<usize>() > 1,
            )?;
        }
        self.times_generator(order, is_unit);
        Ok(())
    }

    fn times_generator(&mut self, order: usize, is_alone: bool) {
        if order > 0 {
            self.text(if is_alone { "" } else { self.style.times() });
            self.style.power(&mut self.tail, self.style.names.len() - 1, order);
        }
    }

    pub fn function(&mut self, f: &'a RationalFunction) -> Result<()> {
        if f.is_zero() {
            self.text("0");
            return Ok(());
        }
        self.summand(f, 0, true)
    }

    pub fn operator(&mut self, operator: &'a Operator) -> Result<()> {
        control::tick(16 + operator.coefficients().len());
        let Some(top) = operator.order() else {
            self.text("0");
            return self.flush_if_full();
        };
        for (order, f) in operator.coefficients().iter().enumerate().rev().filter(|(_, f)| !f.is_zero()) {
            self.summand(f, order, order == top)?;
            self.text(if self.style.format == Format::Latex && order > 0 && top > 3 { "\n" } else { "" });
        }
        self.flush_if_full()
    }
}

/// A short text, such as a line of a header.
pub(super) fn function_text(style: &Style, f: &RationalFunction) -> String {
    short_text(style, |printer| printer.function(f))
}

pub(super) fn operator_text(style: &Style, operator: &Operator, is_factored: bool) -> String {
    short_text(style, |printer| {
        printer.factoring = is_factored.then(Factoring::default);
        printer.operator(operator)
    })
}

fn short_text<'a>(style: &'a Style, write: impl FnOnce(&mut Printer<'a, '_>) -> Result<()>) -> String {
    let mut text = String::new();
    let mut sink = |part: &str| {
        text.push_str(part);
        Ok(())
    };
    let mut printer = Printer::new(style, &mut sink);
    write(&mut printer).and_then(|()| printer.flush()).expect("a string takes any text");
    text
}
