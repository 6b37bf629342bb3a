//! Where a formula needs brackets.

use super::Format;

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

fn binding(text: &str) -> Binding {
    let (mut depth, mut loosest) = (0, Binding::Atom);
    if text.starts_with('-') || text.starts_with("\\frac") {
        loosest = Binding::Product;
    }
    let text = text.replace("**", "^");
    for (at, c) in text.char_indices() {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        let own = match c {
            _ if depth > 0 => continue,
            '+' | '-' if at > 0 => Binding::Sum,
            '*' | '/' | ' ' => Binding::Product,
            '^' => Binding::Power,
            _ => continue,
        };
        loosest = loosest.min(own);
    }
    loosest
}

/// The text, in brackets unless it holds together at least so tightly.
pub(super) fn enclosed(text: String, least: Binding, format: Format) -> String {
    match format {
        _ if binding(&text) >= least => text,
        Format::Latex => format!("\\left({text}\\right)"),
        _ => format!("({text})"),
    }
}
