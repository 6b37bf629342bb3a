//! A known function as text in one notation, whichever system wrote it.

use crate::control;
use crate::text::read::scope::{Formulas, Id, Kind};
use crate::text::read::source::{Fault, Outcome};

/// No right side that can be worked with has a longer function.
const LONGEST: usize = 1 << 20;

/// How tightly the text of a formula holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

enum Piece {
    Text(String),
    /// A formula, in parentheses unless it holds together so tightly.
    Formula(Id, Binding),
}

fn binding(kind: &Kind) -> Binding {
    match kind {
        Kind::Sum | Kind::Negation => Binding::Sum,
        Kind::Product | Kind::Quotient => Binding::Product,
        Kind::Power | Kind::Exponential(_) => Binding::Power,
        _ => Binding::Atom,
    }
}

fn pieces(formulas: &Formulas, id: Id) -> Outcome<Vec<Piece>> {
    let (operands, text) = (formulas.operands(id), |text: &str| Piece::Text(text.to_string()));
    let operand = |index: usize, binding| Piece::Formula(operands[index], binding);
    let call = |head: &str| {
        let arguments = (0..operands.len())
            .flat_map(|index| [text(if index == 0 { "(" } else { ", " }), operand(index, Binding::Sum)]);
        [text(head)].into_iter().chain(arguments).chain([text(")")]).collect()
    };
    Ok(match &formulas[id].kind {
        Kind::Number(digits) => vec![text(&digits.split('`').next().unwrap_or_default().replace("*^", "e"))],
        Kind::Name(name) => vec![text(if name == "pi" || name == "π" { "Pi" } else { name })],
        Kind::Unit => vec![text("I")],
        Kind::Sum => match (&formulas[operands[1]].kind, formulas.operands(operands[1])) {
            (Kind::Negation, &[term]) => {
                vec![operand(0, Binding::Sum), text(" - "), Piece::Formula(term, Binding::Product)]
            }
            _ => vec![operand(0, Binding::Sum), text(" + "), operand(1, Binding::Sum)],
        },
        Kind::Negation => vec![text("-"), operand(0, Binding::Product)],
        kind @ (Kind::Product | Kind::Quotient) => {
            let first =
                if let Kind::Negation = formulas[operands[0]].kind { Binding::Sum } else { Binding::Product };
            let (sign, second) =
                if let Kind::Product = kind { ("*", Binding::Product) } else { ("/", Binding::Power) };
            vec![operand(0, first), text(sign), operand(1, second)]
        }
        Kind::Power => vec![operand(0, Binding::Atom), text("^"), operand(1, Binding::Atom)],
        Kind::Exponential(base) => vec![text(base), text("^"), operand(0, Binding::Atom)],
        Kind::SquareRoot => call("sqrt"),
        Kind::Standard(name) => call(name),
        Kind::Applied(head) if !head.is_differentiated() && !operands.is_empty() => call(&head.name),
        _ => {
            return Err(Fault::unplaced("a known function cannot hold this: give it a name of its own")
                .or_at(formulas[id].site.at));
        }
    })
}

/// The formula, which holds no run, with `*` for products, parentheses for calls and SymPy's names for functions.
pub(super) fn spelled(formulas: &Formulas, root: Id, needed: Binding) -> Outcome<String> {
    let (mut pending, mut text) = (vec![Piece::Formula(root, needed)], String::new());
    while let Some(piece) = pending.pop() {
        control::tick(64);
        match piece {
            _ if text.len() > LONGEST => {
                return Err(Fault::unplaced("this known function is too long: give it a name"));
            }
            Piece::Text(own) => text.push_str(&own),
            Piece::Formula(id, needed) => {
                if binding(&formulas[id].kind) < needed {
                    text.push('(');
                    pending.push(Piece::Text(")".to_string()));
                }
                pending.extend(pieces(formulas, id)?.into_iter().rev());
            }
        }
    }
    // A sign after a sum's plus.
    Ok(text.replace(" + -", " - "))
}
