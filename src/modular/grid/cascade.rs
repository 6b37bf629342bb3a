//! All sums of a cascade at once: at each point of the grid the values of a sum go straight into the later ones.

use std::collections::HashMap;
use std::sync::Arc;

use super::randomness::Randomness;
use super::step::lift;
use crate::control;
use crate::modular::problem::factored::base::{Factored, Powers, combine, lowest};
use crate::modular::problem::factored::cascade::{Multiplier, Products, terms};
use crate::modular::problem::factored::expand::without_terms;
use crate::modular::problem::factored::known::KnownFactors;
use crate::modular::problem::factored::size::{Operand, measured};
use crate::modular::problem::factored::slice::Lines;
use crate::modular::problem::factored::sums::{Sums, Term};
use crate::poly::{Integer, Polynomial};
use crate::zp::{LANES, Lanes, Moduli, Prime};

/// A nonzero sum on a line modulo a prime: what is left of it without the known factors, and their exponents.
type Restriction = (Vec<u32>, Powers);

/// The known factors and the operands of a cascade on one line, modulo one prime.
struct Line<'a> {
    p: Prime,
    images: Vec<Vec<u32>>,
    factors: &'a [Operand],
    /// The place in `images` of the operand at each address.
    places: &'a HashMap<usize, usize>,
}

fn address(operand: &Operand) -> usize {
    Arc::as_ptr(operand).addr()
}

impl Line<'_> {
    fn image(&self, fraction: &Factored) -> &[u32] {
        &self.images[self.places[&address(&fraction.rest)]]
    }

    /// A sum, given the earlier ones.
    fn sum(&self, products: &Products, earlier: &[Option<Restriction>]) -> Option<Restriction> {
        let (p, factors) = (self.p, &self.images[..self.factors.len()]);
        let mut terms = Vec::new();
        for (multiplier, factor) in products {
            let (image, powers) = match multiplier {
                Multiplier::Given(given) => (self.image(given), &given.powers),
                Multiplier::Earlier(place) => {
                    let Some((image, powers)) = &earlier[*place] else { continue };
                    (&image[..], powers)
                }
            };
            terms.push((image, self.image(factor), combine(powers, &factor.powers, |a, b| a + b)));
        }
        let (mut common, mut sum) = (lowest(terms.iter().map(|(.., powers)| powers))?, Vec::new());
        for (large, small, powers) in terms {
            let mut product = small.to_vec();
            for (factor, exponent) in factors.iter().zip(combine(&powers, &common, |a, b| a - b)) {
                (0..exponent).for_each(|_| product = p.product(factor, &product));
            }
            let product = p.product(&product, large);
            sum.resize(sum.len().max(product.len()), 0);
            p.add_multiple(&mut sum, 1, &product);
        }
        sum.truncate(sum.iter().rposition(|&c| c != 0)? + 1);
        for ((factor, image), power) in self.factors.iter().zip(factors).zip(&mut common) {
            // The factors in t are many, and those outside the denominator seldom divide.
            if image.len() > 1 && (*power < 0 || factor.size.degree(0) == 0) {
                *power += p.remove(&mut sum, image) as i32;
            }
        }
        Some((sum, common))
    }
}

/// Every sum on a line in the direction of each variable, t first; `None` after bad luck.
fn on_lines(
    known: &KnownFactors,
    cascade: &[Products],
    (m, point): (Moduli, Vec<Lanes>),
) -> Option<Vec<Vec<Option<Restriction>>>> {
    let (mut operands, mut places) = (known.factors.clone(), HashMap::new());
    for (multiplier, factor) in cascade.iter().flatten() {
        let given = if let Multiplier::Given(given) = multiplier { given } else { factor };
        for operand in [&given.rest, &factor.rest] {
            places.entry(address(operand)).or_insert_with(|| {
                operands.push(operand.clone());
                operands.len() - 1
            });
        }
    }
    let lines = Lines::new(&operands, &m);
    let along = |&main: &usize| {
        let slice = lines.through(&point, main, &[]);
        let lane = slice.lane_of_full_degrees(u8::MAX)?;
        let plain =
            |place: usize| slice.get(place).iter().map(|&c| m.mul(c, Lanes([1; LANES])).0[lane]).collect();
        let images = (0..operands.len()).map(plain).collect();
        let line = Line { p: m.prime(lane), images, factors: &known.factors, places: &places };
        let mut sums = Vec::new();
        cascade.iter().for_each(|products| sums.push(line.sum(products, &sums)));
        Some(sums)
    };
    let (variables, products) =
        ([&[0][..], &known.parameters[..]].concat(), cascade.iter().flatten().count());
    control::parallel_map(&variables, 10_000 * products, along).into_iter().collect()
}

/// For each nonzero sum its powers, with one monomial of its degrees in place of the rest.
fn outlines(known: &KnownFactors, lines: &[Vec<Option<Restriction>>]) -> Vec<Option<Factored>> {
    let outline = |place: usize| {
        let (mut degrees, mut powers) =
            (vec![0; known.field.generator_count()], lines[0][place].as_ref()?.1.clone());
        for (&variable, line) in [0].iter().chain(&known.parameters).zip(lines) {
            let (image, exponents) = line[place].as_ref()?;
            degrees[variable] = image.len() as u32 - 1;
            for (factor, _) in
                known.factors.iter().enumerate().filter(|(_, f)| f.main_variable() == Some(variable))
            {
                powers[factor] = exponents[factor];
            }
        }
        Some(Factored {
            rest: measured(Polynomial::from_terms(degrees.len(), degrees, vec![Integer::ONE])),
            powers,
        })
    };
    (0..lines[0].len()).map(outline).collect()
}

/// Candidates for the sums, in which `None` stands for zero; `None` after bad luck.
pub(crate) fn cascade(
    known: &KnownFactors,
    cascade: &[Products],
    randomness: &mut Randomness,
) -> Option<Vec<Option<Factored>>> {
    let mut values =
        outlines(known, &on_lines(known, cascade, randomness.point(known.field.generator_count()))?);
    let nonzero: Vec<(usize, Factored)> =
        (0..).zip(&values).filter_map(|(place, value)| Some((place, value.clone()?))).collect();
    if nonzero.is_empty() {
        return Some(values);
    }
    let lists: Vec<Vec<Term>> = nonzero.iter().map(|&(place, _)| terms(&cascade[place], &values)).collect();
    if lists.iter().any(Vec::is_empty) {
        return None;
    }
    let mut sums = Sums::new(
        &known.factors,
        lists.iter().zip(&nonzero).map(|(terms, (_, value))| (&terms[..], &value.powers)),
    );
    // Each sum has at most the bits of its own bound more than the earlier ones.
    let bits = sums.sizes.iter().map(|size| size.log_norm + size.total_degree().max(0) as f64).sum::<f64>();
    sums.feed_back(nonzero.iter().map(|(_, value)| &value.rest));
    let likely = sums.operands.iter().map(|operand| operand.polynomial.bits()).max()?;
    let rests = lift(known, &sums, likely..=likely.max(bits as usize), randomness)?;

    let work = rests.iter().map(Polynomial::bytes).sum();
    let finish = |((place, Factored { mut powers, .. }), rest): ((usize, Factored), Polynomial)| {
        let rest = (!rest.is_zero()).then(|| measured(without_terms(&known.factors, rest, &mut powers)));
        (place, rest.map(|rest| Factored { rest, powers }))
    };
    for (place, value) in control::parallel_map(nonzero.into_iter().zip(rests), work, finish) {
        values[place] = value;
    }
    Some(values)
}
