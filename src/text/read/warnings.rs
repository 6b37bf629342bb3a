//! Which doubts about a text's blanks, lines and products are worth a warning.

use std::collections::BTreeMap;

use super::Language;
use super::source::{Fault, Outcome};
use super::syntax::Doubt;
use crate::Ring;

/// What was read, as far as that removes a doubt.
pub(super) struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub is_lone: bool,
    pub is_named: bool,
    /// Whether it is equations that all have signs, so that no line of them stands alone.
    pub has_signs: bool,
}

/// The first place of each kind of doubt that the shape does not remove.
pub(super) fn remaining(doubts: &[(Doubt, usize)], shape: &Shape) -> BTreeMap<Doubt, usize> {
    let spaced = doubts.iter().filter(|(doubt, _)| *doubt == Doubt::SignAfterBlank).count();
    let holds = |doubt: Doubt| match doubt {
        Doubt::SignAfterBlank => {
            !shape.is_lone && !shape.has_signs && shape.columns == 1 && spaced >= shape.rows
        }
        Doubt::SignStartsLine => {
            shape.rows.min(shape.columns) == 1 && !(shape.is_named && shape.is_lone) && !shape.has_signs
        }
        Doubt::SignAfterTab => !shape.has_signs,
        _ => true,
    };
    let mut first = BTreeMap::new();
    for &(doubt, offset) in doubts.iter().filter(|(doubt, _)| holds(*doubt)) {
        // These two have one message.
        let kind = if doubt == Doubt::LineGoesOn { Doubt::SignStartsLine } else { doubt };
        first.entry(kind).and_modify(|own: &mut usize| *own = offset.min(*own)).or_insert(offset);
    }
    first
}

/// Says how a product such as D*t was read, or refuses it if the language does not tell.
pub(super) fn reading_of_products(
    language: Language,
    commutes: Option<bool>,
    ring: &Ring,
) -> Outcome<String> {
    let (t, d) = (ring.field().variable_name(), ring.operator_name());
    let product = &ring.generator() * &ring.scalar(ring.field().variable());
    let in_ring = format!("--products ring reads {d}*{t} as {product}");
    let commutative = format!("--products commutative reads {d}*{t} as {t}*{d}");
    let Some(commutes) = commutes else {
        return Err(Fault::unplaced(format!(
            "{d} stands left of {t}, and the systems that write this syntax disagree on what that means: \
             {commutative}, as Maple and SymPy do; {in_ring}, as Sage does"
        )));
    };
    let (used, other) =
        if commutes { (format!("{t}*{d}"), in_ring) } else { (product.to_string(), commutative) };
    let syntax = if language == Language::OWN { "this syntax".to_string() } else { language.to_string() };
    Ok(format!("{d} stands left of {t}, and in {syntax} {d}*{t} is read as {used}; {other}"))
}
