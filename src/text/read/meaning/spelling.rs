//! A known function as text in one notation, whichever system wrote it.

use crate::control;
use crate::text::functions::marked;
use crate::text::read::scope::{Formulas, Head, Id, Kind};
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

/// The order of a user's function's derivative, if that is taken by the variable, and at the variable itself.
fn order_by(formulas: &Formulas, id: Id, head: &Head, variable: &str) -> Option<usize> {
    let operands = formulas.operands(id);
    let place = operands.iter().position(|&own| formulas.plain_name(own) == Some(variable))?;
    let is_apart = |index: usize| {
        head.orders.get(index).is_none_or(|&order| order == 0)
            && !formulas[operands[index]].names.contains(variable)
    };
    let are_others_apart = (0..operands.len()).filter(|&index| index != place).all(is_apart);
    head.orders.get(place).copied().filter(|_| are_others_apart)
}

fn pieces(formulas: &Formulas, id: Id, variable: Option<&str>) -> Outcome<Vec<Piece>> {
    let (operands, text) = (formulas.operands(id), |text: &str| Piece::Text(text.to_string()));
    let operand = |index: usize, binding| Piece::Formula(operands[index], binding);
    let call = |head: &str| -> Vec<Piece> {
        let arguments = (0..operands.len())
            .flat_map(|index| [text(if index == 0 { "(" } else { ", " }), operand(index, Binding::Sum)]);
        [text(head)].into_iter().chain(arguments).chain([text(")")]).collect()
    };
    let derivative = |mut pieces: Vec<Piece>, by: &str, order: usize| {
        pieces.insert(0, text("Derivative("));
        pieces.extend([text(&format!(", {by}").repeat(order.min(LONGEST))), text(")")]);
        pieces
    };
    let refusal = || {
        Fault::unplaced("a known function cannot hold this: give it a name of its own")
            .or_at(formulas[id].site.at)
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
        Kind::Applied(head) if !operands.is_empty() => {
            let function = call(&head.standard.map_or_else(|| marked(&head.name), str::to_string));
            if !head.is_differentiated() {
                return Ok(function);
            }
            let variable = variable.ok_or_else(refusal)?;
            derivative(function, variable, order_by(formulas, id, head, variable).ok_or_else(refusal)?)
        }
        Kind::Derivative(by, order) if by.is_none() || by.as_deref() == variable => {
            derivative(vec![operand(0, Binding::Sum)], variable.ok_or_else(refusal)?, *order)
        }
        _ => return Err(refusal()),
    })
}

/// The formula, which holds no run, with `*` for products, parentheses for calls and SymPy's names for functions.
/// It may hold derivatives by the `variable`, which a recurrence does not have.
pub(super) fn spelled(
    formulas: &Formulas,
    root: Id,
    needed: Binding,
    variable: Option<&str>,
) -> Outcome<String> {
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
                pending.extend(pieces(formulas, id, variable)?.into_iter().rev());
            }
        }
    }
    // A sign after a sum's plus.
    Ok(text.replace(" + -", " - "))
}
