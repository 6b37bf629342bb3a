//! A file of results.

use std::io::Write;

use super::equations::{Rows, Writer};
use super::expression::{claim_names, expression_text};
use super::item::{Item, brackets, key};
use super::names::Speller;
use super::printer::{Printer, operator_text};
use super::table::table;
use super::{Format, generators, header};
use crate::coeff::check_name;
use crate::control;
use crate::text::equations::Dialect;
use crate::text::read::HEADER_KEYS;
use crate::text::{Equations, FORMAT_VERSION};
use crate::{Control, Error, ErrorKind, Matrix, Operator, Phase, Result, Ring};

/// Named results over one ring, written as one file. The first matrix or operator is the main result.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    ring: &'a Ring,
    items: Vec<(String, Item<'a>)>,
    equations: Option<Rows<'a>>,
    is_proved: bool,
    is_factored: bool,
    is_tabular: bool,
}

impl<'a> Report<'a> {
    /// A report that says only what the ring is.
    pub fn new(ring: &'a Ring) -> Self {
        Self {
            ring,
            items: Vec::new(),
            equations: None,
            is_proved: true,
            is_factored: false,
            is_tabular: false,
        }
    }

    /// Adds an item.
    #[must_use]
    pub fn with(mut self, name: &str, item: Item<'a>) -> Self {
        self.items.push((name.to_string(), item));
        self
    }

    /// Adds the equations left·y = right·(y, f), in the unknowns y and the known functions f of `names`.
    /// The formats of Maple, Mathematica, Sage and LaTeX write them last, and [`Format::Equations`] alone.
    #[must_use]
    pub fn equations(self, names: &'a Equations, left: &'a Matrix, right: &'a Matrix) -> Self {
        Self { equations: Some(Rows { names, left, right }), ..self }
    }

    /// With `false`, the file says `proved: false`.
    #[must_use]
    pub fn proved(self, is_proved: bool) -> Self {
        Self { is_proved, ..self }
    }

    /// With `true`, each coefficient is written as a product of its factors.
    #[must_use]
    pub fn factored(self, is_factored: bool) -> Self {
        Self { is_factored, ..self }
    }

    /// With `true`, the text format shows each list of records as a table, which does not read back.
    #[must_use]
    pub(crate) fn tabular(self, is_tabular: bool) -> Self {
        Self { is_tabular, ..self }
    }

    /// Streams the report to `out` in large pieces, and flushes it.
    ///
    /// # Errors
    /// If writing fails or a limit is reached; or, before anything is written, if an item lies over
    /// another ring, or its name is not an identifier or is taken.
    pub fn write(&self, out: &mut (impl Write + ?Sized), format: Format) -> Result<()> {
        let failure =
            |error: std::io::Error| Error::new(ErrorKind::Io, format!("cannot write the output: {error}"));
        Control::new().run(|| {
            self.check()?;
            control::report(Phase::Printing, 0, None);
            let only = self.equations.filter(|_| format == Format::Equations);
            let (format, field) = (only.map_or(format, |rows| rows.own_format()), self.ring.field());
            let mut speller =
                only.map_or(Speller::new(format), |rows| Speller::for_equations(rows.names.dialect));
            let is_sympy = only.is_some_and(|rows| rows.names.dialect == Dialect::SymPy);
            let style = generators::style(format, &mut speller, field, self.ring.operator_name(), is_sympy);
            let mut sink = |text: &str| out.write_all(text.as_bytes()).map_err(failure);
            let mut printer = Printer::new(&style, &mut sink);
            printer.factoring = self.is_factored.then(Default::default);
            match format {
                _ if only.is_some() => self.only_equations(&mut printer, &mut speller)?,
                Format::Equations => {
                    let needs = "input that is equations, and a question whose results are equations";
                    return Err(Error::invalid(format!("the format equations needs {needs}")));
                }
                Format::Json => self.json(&mut printer, &mut speller)?,
                Format::Summary => self.summary(&mut printer),
                _ => self.statements(&mut printer, &mut speller)?,
            }
            printer.flush()?;
            out.flush().map_err(failure)
        })
    }

    fn only_equations(&self, printer: &mut Printer, speller: &mut Speller) -> Result<()> {
        let Some(rows) = self.equations else { return Ok(()) };
        let comment = if rows.own_format() == Format::Mathematica {
            "(* proved: false *)\n"
        } else {
            "# proved: false\n"
        };
        let writer = Writer::new(rows, printer.style, speller, rows.names.dialect == Dialect::SymPy);
        writer.write(printer, if self.is_proved { "" } else { comment }, false)?;
        printer.text("\n");
        Ok(())
    }

    fn check(&self) -> Result<()> {
        self.equations.iter().try_for_each(|rows| rows.check(self.ring))?;
        for (index, (name, item)) in self.items.iter().enumerate() {
            check_name(name)?;
            if HEADER_KEYS.contains(&name.as_str())
                || self.items[..index].iter().any(|(other, _)| other == name)
            {
                return Err(Error::invalid(format!("the name {name} is taken")));
            }
            let is_foreign = |item: Item| match item {
                Item::Matrix(matrix) => matrix.ring() != self.ring,
                Item::Expression(expression) => expression.field() != self.ring.field(),
                _ => {
                    item.contents().is_some_and(|(_, all)| all.iter().any(|entry| entry.ring() != self.ring))
                }
            };
            if item.has(&is_foreign) {
                return Err(Error::mismatch(format!("{name} lies over another ring than the report")));
            }
        }
        Ok(())
    }

    fn summary(&self, printer: &mut Printer) {
        for (key, value) in header::lines(self.ring, printer.style).into_iter().skip(1) {
            printer.text(&format!("{key}: {value}\n"));
        }
        printer.text(if self.is_proved { "" } else { "proved: false\n" });
        for (name, item) in &self.items {
            printer.text(&format!("{name}: {}\n", item.brief(Format::Summary)));
        }
    }

    fn json<'p>(&self, printer: &mut Printer<'p, '_>, speller: &mut Speller) -> Result<()>
    where
        'a: 'p,
    {
        let shape = |(name, item): &(String, Item)| {
            item.contents().map(|((m, n), _)| format!("\"{name}\": [{m}, {n}]"))
        };
        printer.text(&format!(
            "{{\"format\": \"oreform\",\n \"version\": {FORMAT_VERSION},\n \"ring\": {},\n \"shapes\": {{{}}}",
            header::json(self.ring, printer.style),
            self.items.iter().filter_map(shape).collect::<Vec<_>>().join(", "),
        ));
        printer.text(if self.is_proved { "" } else { ",\n \"proved\": false" });
        for (name, item) in &self.items {
            printer.text(&format!(",\n \"{name}\": "));
            value(printer, speller, *item)?;
        }
        printer.text("}\n");
        Ok(())
    }

    /// The ring and the plain facts as comments, and then a statement for each other item.
    fn statements<'p>(&self, printer: &mut Printer<'p, '_>, speller: &mut Speller) -> Result<()>
    where
        'a: 'p,
    {
        let (style, format) = (printer.style, printer.style.format);
        let comment = |printer: &mut Printer, key: &str, value: &str| {
            printer.text(&match format {
                Format::Mathematica => format!("(* {key}: {value} *)\n"),
                Format::Latex => format!("% {key}: {value}\n"),
                _ => format!("# {key}: {value}\n"),
            });
        };
        let has_contents = self.items.iter().any(|(_, item)| item.is_stated(format));
        let (stated, facts): (Vec<_>, Vec<_>) =
            self.items.iter().partition(|(_, item)| item.is_stated(format) || !has_contents);
        let disclaim = |printer: &mut Printer| {
            if !self.is_proved {
                comment(printer, "proved", "false");
            }
        };
        if let ([(_, answer)], Format::Text, false) = (&stated[..], format, has_contents) {
            disclaim(printer);
            printer.text(&format!("{}\n", answer.brief(format)));
            return Ok(());
        }
        let (field, operator) = (self.ring.field(), self.ring.operator_name());
        let plain = generators::style(Format::Text, &mut Speller::new(Format::Text), field, operator, false);
        for (key, value) in header::lines(self.ring, if format == Format::Latex { &plain } else { style }) {
            comment(printer, key, &value);
        }
        for (own, spelling) in plain.names.iter().zip(&style.names) {
            let is_number = self.ring.field().radicals().and(self.ring.field().names().last()) == Some(own);
            let is_name = !is_number && !field.function_names().contains(own);
            if own != spelling && format != Format::Latex && !spelling.starts_with('\\') && is_name {
                comment(printer, "renamed", &format!("{own} is written {spelling}"));
            }
        }
        disclaim(printer);
        for (name, item) in facts {
            comment(printer, name, &item.brief(format));
        }
        // The user's functions have first claim on their names.
        self.equations
            .iter()
            .flat_map(|rows| &rows.names.functions)
            .for_each(|own| _ = speller.spell_once(&own.head));
        self.items.iter().for_each(|(_, item)| claim_functions(*item, speller));
        printer.text(&header::setup(self.ring, style, speller).unwrap_or_default());
        printer.text(if format == Format::Latex {
            "\\documentclass{article}\n\\begin{document}\n"
        } else {
            ""
        });
        printer.text(if format == Format::Latex && !self.is_proved { "Tested, not proved.\n" } else { "" });
        for (index, (name, item)) in stated.iter().enumerate() {
            if let (Item::List(records), Format::Text, true) = (item, format, self.is_tabular) {
                printer.text(&table(records, &|operator| operator_text(style, operator, self.is_factored)));
                continue;
            }
            if let Some(((0, columns), _)) = item.contents() {
                comment(printer, "shape", &format!("0x{columns}"));
            }
            // `operator` is a protected name in Maple and a module in Python.
            let label = speller.spell(if name == "operator" { "L" } else { name });
            let (before, after) = match format {
                Format::Maple | Format::Mathematica | Format::Sage => assignment(&label, format),
                Format::Latex => (format!("\\[\n{label} = "), "\n\\]\n"),
                _ => (format!("# matrix: {name}\n"), if index + 1 < stated.len() { ";\n" } else { "\n" }),
            };
            printer.text(&before);
            value(printer, speller, *item)?;
            printer.text(after);
        }
        if let Some(rows) = self.equations.filter(|_| format != Format::Text) {
            let (before, after) = match format {
                Format::Latex => ("\\[\n".to_string(), "\n\\]\n"),
                _ => assignment(&speller.spell("equations"), format),
            };
            Writer::new(rows, style, speller, false).write(printer, &before, format == Format::Sage)?;
            printer.text(after);
        }
        printer.text(if format == Format::Latex { "\\null\n\\end{document}\n" } else { "" });
        Ok(())
    }
}

/// Spells the functions that an item calls, so that the setup can declare them.
fn claim_functions(item: Item, speller: &mut Speller) {
    if let Item::Expression(expression) = item {
        claim_names(expression, speller);
    }
    item.members().into_iter().for_each(|(_, member)| claim_functions(member, speller));
}

/// What stands before and after a value that a system is to keep under `label`.
fn assignment(label: &str, format: Format) -> (String, &'static str) {
    match format {
        Format::Maple => (format!("{label} := "), ":\n"),
        Format::Mathematica => (format!("{label} = "), ";\n"),
        _ => (format!("{label} = "), "\n"),
    }
}

fn value<'a>(printer: &mut Printer<'a, '_>, speller: &mut Speller, item: Item<'a>) -> Result<()> {
    let format = printer.style.format;
    match item {
        Item::Matrix(own) => matrix(printer, own),
        // Sage would not take a scalar for an operator by itself.
        Item::Operator(operator) if format == Format::Sage => {
            row(printer, std::slice::from_ref(operator), ("_ring(", ")"), "")
        }
        Item::Operators(operators @ [_, ..]) if format == Format::Sage => {
            row(printer, operators, ("[_ring(", ")]"), "), _ring(")
        }
        Item::Operator(operator) => row(printer, std::slice::from_ref(operator), ("", ""), ""),
        Item::Operators(operators) => row(printer, operators, brackets(format), ", "),
        Item::Expression(expression) => {
            let quote = if format == Format::Json { "\"" } else { "" };
            printer.text(&format!("{quote}{}{quote}", expression_text(printer.style, expression, speller)));
            Ok(())
        }
        Item::List(_) | Item::Record(_) => {
            let (open, close) = item.enclosure(format);
            printer.text(open);
            for (index, (name, member)) in item.members().into_iter().enumerate() {
                let is_formula = member.contents().is_some() || matches!(member, Item::Expression(_));
                let is_long = matches!(member, Item::Record(_)) || name.is_none() && is_formula;
                printer.text(if index == 0 {
                    ""
                } else if is_long {
                    ",\n  "
                } else {
                    ", "
                });
                printer.text(&key(name, format));
                value(printer, speller, member)?;
            }
            printer.text(close);
            Ok(())
        }
        fact => {
            let text = fact.brief(format);
            printer.text(&if format == Format::Latex { format!("\\mbox{{{text}}}") } else { text });
            Ok(())
        }
    }
}

fn row<'a>(
    printer: &mut Printer<'a, '_>,
    entries: &'a [Operator],
    (open, close): (&str, &str),
    separator: &str,
) -> Result<()> {
    let quote = if printer.style.format == Format::Json { "\"" } else { "" };
    printer.begin_row(entries);
    printer.text(open);
    for (index, entry) in entries.iter().enumerate() {
        printer.text(if index > 0 { separator } else { "" });
        printer.text(quote);
        printer.operator(entry)?;
        printer.text(quote);
    }
    printer.text(close);
    Ok(())
}

pub(super) fn matrix<'a>(printer: &mut Printer<'a, '_>, matrix: &'a Matrix) -> Result<()> {
    let (format, m, n) = (printer.style.format, matrix.row_count(), matrix.column_count());
    let (open, close) = brackets(format);
    let (before, after) = match format {
        Format::Maple | Format::Sage | Format::Latex if m == 0 || n == 0 => {
            printer.text(&match format {
                Format::Maple => format!("Matrix({m}, {n})"),
                Format::Sage => format!("matrix(_ring, {m}, {n})"),
                _ => format!("(\\,)_{{{m} \\times {n}}}"),
            });
            return Ok(());
        }
        Format::Maple => ("Matrix([\n ".to_string(), "])"),
        Format::Sage => ("matrix(_ring, [\n ".to_string(), "])"),
        Format::Latex => (format!("\\left(\\begin{{array}}{{*{{{n}}}{{c}}}}\n"), "\n\\end{array}\\right)"),
        _ => (open.to_string(), close),
    };
    let (between_rows, around, separator) = match format {
        Format::Latex => (" \\\\\n", ("", ""), " &\n  "),
        Format::Json => (",\n  ", (open, close), ", "),
        _ => (",\n ", (open, close), ", "),
    };
    printer.text(&before);
    for (index, entries) in matrix.rows().enumerate() {
        printer.progress(index, m)?;
        printer.text(if index > 0 { between_rows } else { "" });
        row(printer, entries, around, separator)?;
    }
    printer.text(after);
    Ok(())
}
