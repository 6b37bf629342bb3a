//! Rows of operators as equations in the names that were read.

use super::Format;
use super::names::{Speller, format_of};
use super::printer::{Printer, Style, function_text};
use crate::text::equations::{Dialect, Equations, Function};
use crate::text::functions;
use crate::{Error, ErrorKind, Matrix, Operator, RationalFunction, Result, Ring, RingKind};

/// The equations left·y = right·(y, f).
#[derive(Clone, Copy, Debug)]
pub(super) struct Rows<'a> {
    pub names: &'a Equations,
    pub left: &'a Matrix,
    pub right: &'a Matrix,
}

impl Rows<'_> {
    pub fn check(&self, ring: &Ring) -> Result<()> {
        let (unknowns, known) = (self.names.functions.len(), self.names.known.len());
        let shapes = [self.left, self.right].map(|side| (side.ring(), side.row_count(), side.column_count()));
        let rows = self.left.row_count();
        if shapes == [(ring, rows, unknowns), (ring, rows, unknowns + known)] {
            return Ok(());
        }
        Err(Error::mismatch("the sides of the equations do not fit their names or the ring"))
    }

    /// The format whose expressions the system that wrote the equations reads.
    pub fn own_format(&self) -> Format {
        format_of(self.names.dialect)
    }
}

/// The coefficients of the derivatives, or of the shifts, that an operator takes.
fn coefficients(operator: &Operator) -> Result<Vec<RationalFunction>> {
    let (ring, name) = (operator.ring(), operator.ring().operator_name());
    let (field, delta) = (ring.field(), ring.delta_t());
    if delta.is_zero() || ring.kind() == RingKind::Diff {
        return Ok(operator.coefficients().to_vec());
    }
    let generator = if ring.is_twisted() {
        let factor = delta.quotient(&(ring.sigma_t() - &field.variable()));
        Operator::new(&Ring::new(name, ring.sigma_t().clone(), field.zero())?, vec![-&factor, factor])?
    } else {
        Operator::new(&Ring::named(RingKind::Diff, field, name)?, vec![field.zero(), delta.clone()])?
    };
    let plain = generator.ring();
    let horner = |sum: Operator, c: &RationalFunction| &(&sum * &generator) + &plain.scalar(c.clone());
    Ok(operator.coefficients().iter().rfold(plain.zero(), horner).coefficients().to_vec())
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || "_`.".contains(c)
}

/// The name, the number or the sign that a known function starts with, and the rest.
fn first_piece(text: &str) -> (&str, &str) {
    let word = text.find(|c| !is_letter(c)).unwrap_or(text.len());
    text.split_at(word.max(text.chars().next().map_or(0, char::len_utf8)))
}

/// Whether the name that `rest` follows is called. Mathematica writes indices as it writes arguments.
fn is_applied(rest: &str, format: Format) -> bool {
    let after_indices = rest.strip_prefix('[').and_then(|inside| inside.split_once(']'));
    match after_indices {
        Some(_) if format == Format::Mathematica => true,
        Some((_, after)) => after.starts_with(['(', '\'', '[']),
        None => rest.starts_with(['(', '\'']),
    }
}

/// Whether a known function holds only arithmetic and calls of names, so that the names decide what can run.
fn is_formula(mut rest: &str, variable: &str) -> bool {
    // What a bracket would apply here: nothing, a function, or the value of some expression.
    #[derive(Clone, Copy, PartialEq)]
    enum Before {
        Sign,
        Function,
        Value,
    }
    let (mut before, mut previous, mut after_closing) = (Before::Sign, "", Vec::new());
    while let Some(first) = rest.chars().next() {
        let piece;
        (piece, rest) = first_piece(rest);
        let is_number = || piece.chars().all(|c| c.is_ascii_digit() || ".eE".contains(c));
        before = match (first, before) {
            ('0'..='9' | '.', Before::Sign) if is_number() => Before::Value,
            ('0'..='9' | '.', _) => return false,
            (_, Before::Sign) if piece == variable => Before::Value,
            (_, Before::Sign) if is_letter(first) => Before::Function,
            ('(' | '[', Before::Sign | Before::Function) => {
                // Indices leave a function one, and so does Maple's D(f).
                let is_function = before == Before::Function
                    && if first == '[' {
                        !rest.split(']').next().unwrap_or("").contains('[')
                    } else {
                        previous == "D"
                    };
                after_closing.push(if is_function { Before::Function } else { Before::Value });
                Before::Sign
            }
            (')' | ']', _) => after_closing.pop().unwrap_or(Before::Value),
            ('\'', Before::Function) | (' ', Before::Sign) => before,
            (' ', _) => Before::Value,
            ('+' | '-' | '*' | '/' | '^' | ',', _) => Before::Sign,
            _ => return false,
        };
        previous = piece;
    }
    true
}

pub(super) struct Writer<'a> {
    rows: Rows<'a>,
    style: Style,
    speller: &'a mut Speller,
    is_sympy: bool,
    /// The statements that Sage needs first, one for each symbol.
    declarations: Vec<String>,
}

impl<'a> Writer<'a> {
    pub fn new(rows: Rows<'a>, style: &Style, speller: &'a mut Speller, is_sympy: bool) -> Self {
        let style = style.symbolic(rows.left.ring().field());
        Self { rows, style, speller, is_sympy, declarations: Vec::new() }
    }

    fn ring(&self) -> &'a Ring {
        self.rows.left.ring()
    }

    fn symbol(&mut self, name: &str) -> String {
        if name.parse::<i64>().is_ok() {
            return name.to_string();
        }
        let own = self.ring().field().index_of(name).map(|index| self.style.names[index].clone());
        let spelling = own.unwrap_or_else(|| self.speller.spell_symbol_once(name));
        let declaration = format!("{spelling} = var('{spelling}')\n");
        if !self.declarations.contains(&declaration) {
            self.declarations.push(declaration);
        }
        spelling
    }

    fn call(&self, head: &str, arguments: &str) -> String {
        if self.style.format == Format::Mathematica {
            format!("{head}[{arguments}]")
        } else {
            format!("{head}({arguments})")
        }
    }

    fn derivative(&self, operand: &str, order: usize) -> String {
        let t = &self.style.names[0];
        match (self.style.format, order) {
            (_, 0) => operand.to_string(),
            (Format::Mathematica, _) => format!("D[{operand}, {{{t}, {order}}}]"),
            (Format::Latex, 1) => format!("\\frac{{d}}{{d{t}}} \\left({operand}\\right)"),
            (Format::Latex, _) => {
                format!("\\frac{{d^{{{order}}}}}{{d{t}^{{{order}}}}} \\left({operand}\\right)")
            }
            (_, 1) if self.is_sympy => format!("Derivative({operand}, {t})"),
            _ if self.is_sympy => format!("Derivative({operand}, ({t}, {order}))"),
            (_, 1) => format!("diff({operand}, {t})"),
            (Format::Maple, _) => format!("diff({operand}, {t}${order})"),
            _ => format!("diff({operand}, {t}, {order})"),
        }
    }

    /// The unknown at `argument`, differentiated `order` times.
    fn unknown(&mut self, function: &Function, argument: &str, order: usize) -> String {
        let Function { head, arguments, position } = function;
        // Only Mathematica writes u(n) as Subscript[u, n].
        let has_stem = head == "Subscript" && arguments.len() > 1 && self.style.format != Format::Mathematica;
        let places = usize::from(has_stem)..arguments.len();
        let spell = |place: usize| {
            if place == *position { argument.to_string() } else { self.symbol(&arguments[place]) }
        };
        let spelled = places.map(spell).collect::<Vec<_>>().join(", ");
        let head = self.speller.spell_once(if has_stem { &arguments[0] } else { head });
        let orders = (0..arguments.len()).map(|index| if index == *position { order } else { 0 }.to_string());
        let orders = orders.collect::<Vec<_>>().join(", ");
        match self.style.format {
            Format::Mathematica if order > 0 => self.call(&format!("Derivative[{orders}][{head}]"), &spelled),
            Format::Latex if order > 0 => self.call(&format!("{{{head}}}^{{({orders})}}"), &spelled),
            _ => self.derivative(&self.call(&head, &spelled), order),
        }
    }

    /// A name in a known function, which `rest` follows.
    fn word(&mut self, word: &str, rest: &str) -> String {
        let column = match self.style.format {
            Format::Mathematica => 1,
            Format::Maple => 2,
            _ if self.is_sympy => 0,
            _ => 3,
        };
        let is_free = self.ring().field().index_of(word).is_none();
        let constant = match word {
            "E" if is_free && (rest.starts_with('^') || self.rows.names.dialect != Dialect::Maple) => {
                ["E", "E", "exp(1)", "e"]
            }
            "e" if is_free && rest.starts_with('^') && self.rows.names.dialect == Dialect::Sage => {
                ["E", "E", "exp(1)", "e"]
            }
            "Pi" if is_free => ["pi", "Pi", "Pi", "pi"],
            "I" if is_free => ["I"; 4],
            "Derivative" if rest.starts_with('(') => ["Derivative", "D", "diff", "diff"],
            _ => match functions::spellings(word).filter(|_| rest.starts_with('(')) {
                Some(row) => row,
                None if is_applied(rest, self.style.format) => {
                    return self.speller.spell_once(functions::unmarked(word));
                }
                None => return self.symbol(word),
            },
        };
        match (self.style.format, constant[column]) {
            (Format::Latex, "pi") => "\\pi ".to_string(),
            (Format::Latex, name) => format!("\\mathrm{{{}}}", name.replace('_', "\\_")),
            (_, name) => name.to_string(),
        }
    }

    /// A known function, as the reader spelled it, with `argument` for the variable.
    fn known(&mut self, mut rest: &str, argument: &str) -> Result<String> {
        let (format, variable) = (self.style.format, self.ring().field().variable_name());
        if !is_formula(rest, variable) {
            let message =
                format!("the known function {rest} is no formula, so it is not written as an equation");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let (mut text, mut closers, mut last) = (String::new(), Vec::new(), ' ');
        while let Some(first) = rest.chars().next() {
            let piece;
            (piece, rest) = first_piece(rest);
            let is_call = is_letter(last) || last == ']' || last == '\'';
            let is_alone = "(, ".contains(last) && !text.ends_with("- ") && rest.starts_with([')', ',']);
            text.push_str(&match (first, format) {
                _ if piece == variable && (is_alone || argument == self.style.names[0]) => {
                    argument.to_string()
                }
                _ if piece == variable => format!("({argument})"),
                // Python would divide two integers into a float.
                ('0'..='9', Format::Sage)
                    if rest.trim_start_matches(')').starts_with(['/', '^']) && !piece.contains('.') =>
                {
                    format!("Integer({piece})")
                }
                ('0'..='9' | '.', _) => piece.to_string(),
                _ if is_letter(first) => self.word(piece, rest),
                ('(' | '[', _) => {
                    let pair = match (first, format) {
                        (_, Format::Mathematica) if is_call => ["[", "]"],
                        ('[', Format::Mathematica) => ["{", "}"],
                        ('(', Format::Latex) if last == '^' => ["{", "}"],
                        ('(', _) => ["(", ")"],
                        _ => ["[", "]"],
                    };
                    closers.push(pair[1]);
                    pair[0].to_string()
                }
                (')' | ']', _) => closers.pop().unwrap_or(")").to_string(),
                ('^', Format::Sage) => "**".to_string(),
                ('*', Format::Latex) => " ".to_string(),
                _ => piece.to_string(),
            });
            // TeX raises one character only.
            if format == Format::Latex && last == '^' && is_letter(first) {
                text.insert(text.rfind('^').map_or(0, |at| at + 1), '{');
                text.push('}');
            }
            last = piece.chars().next_back().unwrap_or(' ');
        }
        Ok(text)
    }

    /// Each coefficient of one side, with the text of the function that it multiplies, if any.
    fn terms(&mut self, row: &[Operator]) -> Result<Vec<(RationalFunction, Option<String>)>> {
        let (ring, names, mut terms) = (self.ring(), self.rows.names, Vec::new());
        for (column, operator) in row.iter().enumerate().filter(|(_, operator)| !operator.is_zero()) {
            let known = column.checked_sub(names.functions.len()).map(|index| names.known[index].as_str());
            if known == Some("1") {
                terms.push((operator.apply(&ring.field().one())?, None));
                continue;
            }
            let (first, mut argument) = (terms.len(), ring.field().variable());
            for (power, coefficient) in coefficients(operator)?.into_iter().enumerate() {
                if !coefficient.is_zero() {
                    let (at, order) =
                        (function_text(&self.style, &argument), if ring.is_twisted() { 0 } else { power });
                    let text = match known {
                        None => self.unknown(&names.functions[column], &at, order),
                        Some(known) => {
                            let text = self.known(known, &at)?;
                            self.derivative(&text, order)
                        }
                    };
                    terms.push((coefficient, Some(text)));
                }
                argument = ring.sigma(&argument);
            }
            terms[first..].reverse();
        }
        terms.retain(|(coefficient, _)| !coefficient.is_zero());
        Ok(terms)
    }

    /// Writes `before`, and the list of equations. If `declares`, Sage's symbols come first.
    pub fn write(mut self, printer: &mut Printer, before: &str, declares: bool) -> Result<()> {
        let earlier_setup =
            if self.speller.is_for_file() { self.speller.function_setup() } else { String::new() };
        let sides = self.rows.left.rows().zip(self.rows.right.rows());
        let sides = sides.filter(|(left, right)| !left.iter().chain(*right).all(Operator::is_zero));
        let sides = sides
            .map(|(left, right)| Ok([self.terms(left)?, self.terms(right)?]))
            .collect::<Result<Vec<_>>>()?;
        let is_new = |line: &&str| !earlier_setup.lines().any(|earlier| earlier == line.trim_end());
        let mut setup: String = self.speller.function_setup().split_inclusive('\n').filter(is_new).collect();
        if declares {
            let field = self.ring().field().rational();
            let count = if field.radicals().is_some() { field.free_count() } else { field.generator_count() };
            field.names()[..count].iter().for_each(|name| _ = self.symbol(name));
            let unit = if field.radicals().is_some() && field.index_of("I").is_some() {
                "I = sqrt(-1)\n"
            } else {
                ""
            };
            setup = self.declarations.concat() + &setup + unit;
        }
        if !setup.is_empty() {
            printer.text(&format!("# setup: begin\n{setup}# setup: end\n"));
        }
        let ([open, separator, close], [start, sign, end]) = match self.style.format {
            Format::Mathematica => (["{", ",\n ", "}"], ["", " == ", ""]),
            Format::Maple => (["[", ",\n ", "]"], ["", " = ", ""]),
            Format::Latex => (["", "\n\\]\n\\[\n", ""], ["", " = ", ""]),
            _ if self.is_sympy => (["[", ",\n ", "]"], ["Eq(", ", ", ")"]),
            _ => (["[", ",\n ", "]"], ["", " == ", ""]),
        };
        printer.text(before);
        printer.text(open);
        for (index, [left, right]) in sides.iter().enumerate() {
            printer.text(if index > 0 { separator } else { "" });
            for (text, terms) in [(start, left), (sign, right)] {
                printer.text(text);
                printer.text(if terms.is_empty() { "0" } else { "" });
                for (place, (coefficient, function)) in terms.iter().enumerate() {
                    *self.style.names.last_mut().expect("the operator has a name") =
                        function.clone().unwrap_or_default();
                    printer.nested(&self.style, |own| {
                        own.summand(coefficient, usize::from(function.is_some()), place == 0)
                    })?;
                }
            }
            printer.text(end);
        }
        printer.text(close);
        Ok(())
    }
}
