//! One result, and how it is said in few words.

use super::{Format, Value};
use crate::control;
use crate::{Expression, Matrix, Operator, Pivot};

/// One result in a [`Report`](super::Report).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Item<'a> {
    /// A matrix.
    Matrix(&'a Matrix),
    /// An operator. It reads back as a 1×1 matrix.
    Operator(&'a Operator),
    /// A list of operators. It reads back as one column.
    Operators(&'a [Operator]),
    /// A count, such as a rank.
    Count(usize),
    /// Yes or no.
    Boolean(bool),
    /// Pairs of a column, from 0, and an order.
    Pivots(&'a [Pivot]),
    /// Something that does not exist, such as the determinant degree of a singular matrix.
    Absent,
    /// A word or a phrase, on one line.
    Text(&'a str),
    /// A list of any values.
    List(&'a [Value]),
    /// Named values.
    Record(&'a [(String, Value)]),
    /// A function that need not be rational.
    Expression(&'a Expression),
}

impl Value {
    /// The same value, borrowed for a [`Report`](super::Report).
    pub fn item(&self) -> Item<'_> {
        match self {
            Self::Matrix(matrix) => Item::Matrix(matrix),
            Self::Operator(operator) => Item::Operator(operator),
            Self::Operators(operators) => Item::Operators(operators),
            Self::Count(count) => Item::Count(*count),
            Self::Boolean(truth) => Item::Boolean(*truth),
            Self::Pivots(pivots) => Item::Pivots(pivots),
            Self::Absent => Item::Absent,
            Self::Text(text) => Item::Text(text),
            Self::List(values) => Item::List(values),
            Self::Record(fields) => Item::Record(fields),
            Self::Expression(expression) => Item::Expression(expression),
        }
    }
}

impl<'a> Item<'a> {
    /// The shape and the entries, unless this is a plain fact.
    pub(super) fn contents(self) -> Option<((usize, usize), &'a [Operator])> {
        match self {
            Self::Matrix(matrix) => Some(((matrix.row_count(), matrix.column_count()), matrix.entries())),
            Self::Operator(operator) => Some(((1, 1), std::slice::from_ref(operator))),
            Self::Operators(operators) => Some(((operators.len(), 1), operators)),
            _ => None,
        }
    }

    /// The members of a list, or of a record with their names.
    pub(super) fn members(self) -> Vec<(Option<&'a str>, Self)> {
        match self {
            Self::List(values) => values.iter().map(|value| (None, value.item())).collect(),
            Self::Record(fields) => {
                fields.iter().map(|(name, value)| (Some(&name[..]), value.item())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether it or anything within it passes the test.
    pub(super) fn has(self, test: &impl Fn(Self) -> bool) -> bool {
        test(self) || self.members().into_iter().any(|(_, member)| member.has(test))
    }

    /// Whether it gets a statement and not a comment. In our own syntax a statement must hold formulas.
    pub(super) fn is_stated(self, format: Format) -> bool {
        self.has(&|item| item.contents().is_some() || matches!(item, Self::Expression(_)))
            || matches!(self, Self::List(_) | Self::Record(_)) && format != Format::Text
    }

    /// A plain fact as `format` spells it, and the sizes of anything else.
    pub(super) fn brief(self, format: Format) -> String {
        let is_capitalised = matches!(format, Format::Sage | Format::Mathematica);
        match self {
            Self::Count(count) => count.to_string(),
            Self::Boolean(truth) if is_capitalised => if truth { "True" } else { "False" }.to_string(),
            Self::Boolean(truth) => truth.to_string(),
            Self::Absent if is_capitalised => "None".to_string(),
            Self::Absent if format == Format::Json => "null".to_string(),
            Self::Absent => "none".to_string(),
            Self::Pivots(pivots) => {
                let (open, close) = brackets(format);
                let pairs =
                    pivots.iter().map(|pivot| format!("{open}{}, {}{close}", pivot.column, pivot.order));
                format!("{open}{}{close}", pairs.collect::<Vec<_>>().join(", "))
            }
            Self::Text(text) => quoted(text, format),
            Self::Expression(_) => "expression".to_string(),
            Self::List(_) | Self::Record(_) => {
                let member = |(name, item): (Option<&str>, Self)| {
                    let (open, close) = if item.contents().is_some() { ("(", ")") } else { ("", "") };
                    format!("{}{open}{}{close}", key(name, format), item.brief(format))
                };
                let (open, close) = self.enclosure(format);
                format!(
                    "{open}{}{close}",
                    self.members().into_iter().map(member).collect::<Vec<_>>().join(", ")
                )
            }
            _ => self.contents().map(|(shape, entries)| sizes(shape, entries)).unwrap_or_default(),
        }
    }

    pub(super) fn enclosure(self, format: Format) -> (&'static str, &'static str) {
        match (self, format) {
            (Self::Record(_), Format::Maple) => ("table([", "])"),
            (Self::Record(_), Format::Mathematica) => ("<|", "|>"),
            (Self::Record(_), Format::Latex) => ("\\{", "\\}"),
            (Self::Record(_), _) => ("{", "}"),
            _ => brackets(format),
        }
    }
}

fn quoted(text: &str, format: Format) -> String {
    match format {
        Format::Text | Format::Summary => text.to_string(),
        Format::Latex => format!("\\texttt{{\\detokenize{{{text}}}}}"),
        _ => format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

/// What stands before a member of a record.
pub(super) fn key(name: Option<&str>, format: Format) -> String {
    let link = match format {
        Format::Maple => " = ",
        Format::Mathematica => " -> ",
        _ => ": ",
    };
    name.map_or_else(String::new, |name| quoted(name, format) + link)
}

fn sizes((rows, columns): (usize, usize), entries: &[Operator]) -> String {
    let (mut degree, mut bits, mut terms) = (0, 0, 0);
    for f in entries.iter().flat_map(Operator::coefficients).filter(|f| !f.is_zero()) {
        for polynomial in [f.numerator(), f.denominator()].into_iter().filter(|p| !p.is_one()) {
            control::tick(polynomial.term_count());
            (degree, bits) = (degree.max(polynomial.degree(0)), bits.max(polynomial.bits()));
        }
        terms += f.numerator().term_count();
    }
    let order = entries
        .iter()
        .filter_map(Operator::order)
        .max()
        .map_or("none".to_string(), |order| order.to_string());
    format!(
        "{rows}x{columns}, order {order}, degree {degree}, bits {}, terms {terms}",
        bits.max(terms.min(1))
    )
}

pub(super) fn brackets(format: Format) -> (&'static str, &'static str) {
    if format == Format::Mathematica { ("{", "}") } else { ("[", "]") }
}
