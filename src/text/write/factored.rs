//! Coefficients as products.
//!
//! Denominators and leading coefficients are factored first, and their factors are then tried on the other
//! numerators. What is left of those is split by multiplicity, and factored if its degree is low.

use super::Format;
use crate::factor::{ascending, irreducible_factors};
use crate::poly::is_negative;
use crate::{Integer, Polynomial, RationalFunction};

/// The highest degree of a squarefree part that is factored in a denominator or a leading coefficient, and elsewhere.
const THOROUGH_DEGREE: usize = 1000;
const LIGHT_DEGREE: usize = 64;
/// How many factors in each variable are remembered.
const MOST_KNOWN: usize = 64;

/// The factors met so far in one file.
#[derive(Default)]
pub(super) struct Factoring {
    /// For each generator, the factors whose first generator it is, with it in the place of t.
    known: Vec<Vec<RationalFunction>>,
}

/// A number of Q(α), a monomial, and powers of sums.
struct Product {
    number: RationalFunction,
    monomial: RationalFunction,
    powers: Vec<(RationalFunction, usize)>,
}

/// The same function with t and this generator exchanged.
fn exchanged(f: &RationalFunction, generator: usize) -> RationalFunction {
    if generator == 0 {
        return f.clone();
    }
    let numerator = f.numerator().map_monomials(f.field().generator_count(), |from, to| {
        to.copy_from_slice(from);
        to.swap(0, generator);
        true
    });
    RationalFunction::normalised(f.field(), numerator, f.denominator().clone())
}

impl Factoring {
    fn split(&mut self, polynomial: &RationalFunction, is_thorough: bool) -> Product {
        let field = polynomial.field();
        let mut lowest = polynomial.numerator().lowest_exponents();
        lowest[field.free_count()..].fill(0);
        let mut rest = field.element(polynomial.numerator().clone().without_monomial(&lowest));
        let mut powers = Vec::new();
        self.known.resize(field.free_count(), Vec::new());
        for (generator, known) in self.known.iter_mut().enumerate() {
            if rest.numerator().degree(generator) == 0 {
                continue;
            }
            let (mut own, mut found) = (exchanged(&rest, generator), Vec::new());
            let mut remove = |own: &mut RationalFunction, factor: &RationalFunction| {
                let count;
                (count, *own) = own.without_factor(factor, usize::MAX);
                found.extend((count > 0).then(|| (factor.clone(), count)));
            };
            known.iter().for_each(|factor| remove(&mut own, factor));
            for (part, _) in own.squarefree_parts() {
                let is_factored = part.degree() <= if is_thorough { THOROUGH_DEGREE } else { LIGHT_DEGREE };
                for factor in if is_factored { irreducible_factors(&part) } else { vec![part] } {
                    remove(&mut own, &factor);
                    known.extend((is_thorough && known.len() < MOST_KNOWN).then_some(factor));
                }
            }
            found.sort_by(|(a, _), (b, _)| b.degree().cmp(&a.degree()).then_with(|| ascending(a, b)));
            rest = exchanged(&own, generator);
            for (factor, count) in found {
                let factor = exchanged(&factor, generator);
                let scale = content(&factor);
                rest = &rest * &scale.pow(count as u32);
                powers.push((factor.quotient(&scale), count));
            }
        }
        powers.reverse();
        let monomial = field.element(Polynomial::from_terms(lowest.len(), lowest, vec![Integer::ONE]));
        Product { number: rest, monomial, powers }
    }

    /// Whether a nonzero `f` is written with a minus, and the text after that; `None` if it is best written as it is.
    ///
    /// `spell` writes a polynomial. A sum that `stands_alone`, with no operator after it, needs no brackets.
    pub fn text(
        &mut self,
        f: &RationalFunction,
        (is_leading, stands_alone): (bool, bool),
        format: Format,
        spell: &dyn Fn(&RationalFunction) -> String,
    ) -> Option<(bool, String)> {
        let [top, bottom] = match f.field().functions() {
            // Functions are factored as free variables, in the form in which they are written.
            Some(_) => {
                let free = f.field().anonymous(f.field().free_count());
                f.written().map(|own| free.element(own.into_owned()))
            }
            None => f.parts(),
        };
        let bottom = self.split(&bottom, true);
        let mut top = self.split(&top, is_leading);
        if top.powers.is_empty() && bottom.powers.is_empty() {
            return None;
        }
        let number = top.number.quotient(&bottom.number);
        let fraction = content(&number);
        top.powers.splice(..0, Some((number.quotient(&fraction), 1)).filter(|(sum, _)| !sum.is_one()));
        let is_minus = is_negative(&fraction.numerator().coefficients()[0]);
        let [over, under] = if is_minus { (-&fraction).parts() } else { fraction.parts() };
        let (above, below) = (top.factors(&over, format, spell), bottom.factors(&under, format, spell));
        let joined = |factors: &[(String, bool)], is_enclosed: bool| {
            let needs_brackets = |is_sum: bool| is_sum && !(is_enclosed && factors.len() == 1);
            let texts =
                factors.iter().map(
                    |(text, is_sum)| if needs_brackets(*is_sum) { format!("({text})") } else { text.clone() },
                );
            let text = texts.collect::<Vec<_>>().join(if format == Format::Latex { " " } else { "*" });
            if text.is_empty() { "1".to_string() } else { text }
        };
        let text = match (&above[..], &below[..]) {
            ([(_, true)], []) if stands_alone => return None,
            (_, []) => joined(&above, false),
            _ if format == Format::Latex => {
                format!("\\frac{{{}}}{{{}}}", joined(&above, true), joined(&below, true))
            }
            (_, [(only, false)]) if bottom.powers.len() == 1 || !only.replace("**", "").contains('*') => {
                format!("{}/{only}", joined(&above, false))
            }
            _ => format!("{}/({})", joined(&above, false), joined(&below, true)),
        };
        Some((is_minus, text))
    }
}

impl Product {
    /// The text of each factor with this integer for the number, and whether it is a bare sum.
    fn factors(
        &self,
        integer: &RationalFunction,
        format: Format,
        spell: &dyn Fn(&RationalFunction) -> String,
    ) -> Vec<(String, bool)> {
        let power = |(sum, count): &(RationalFunction, usize)| match (spell(sum), format) {
            (text, _) if *count == 1 => {
                let is_sum = text.contains(" + ") || text.contains(" - ");
                (text, is_sum)
            }
            (text, Format::Latex) => (format!("({text})^{{{count}}}"), false),
            (text, Format::Sage) => (format!("({text})**{count}"), false),
            (text, _) => (format!("({text})^{count}"), false),
        };
        let term = Some(integer * &self.monomial).filter(|term| !term.is_one());
        term.map(|term| (spell(&term), false)).into_iter().chain(self.powers.iter().map(power)).collect()
    }
}

/// The rational number over which a nonzero polynomial is written with coprime integers, and no minus in front.
fn content(f: &RationalFunction) -> RationalFunction {
    let (field, pair) = (f.field(), [f.numerator(), f.denominator()]);
    let [top, bottom] =
        field.radicals().map_or_else(|| pair.map(Polynomial::clone), |all| all.in_basis(pair));
    let signed = top.content_with(Integer::ZERO) * top.coefficients()[0].signum();
    field.integer(signed).quotient(&field.integer(bottom.coefficients()[0].clone()))
}
