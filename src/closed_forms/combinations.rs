//! The combinations of local choices that satisfy Fuchs's relation.
//!
//! A type may have s conjugates over the constants K. If j of them make a given choice at a point, then the type makes
//! that choice or a conjugate of it at j·m/s of the points of the place, where m is the choice's degree. The mean of
//! the relation over the conjugates needs only these numbers and the mean weights, so no constant is adjoined.
//!
//! A weight is split into a rational number and a rest. The rests must cancel, which is tested modulo a prime.
//! The sums over two halves of the places are matched, so that the work is about the square root of the combinations.

use std::collections::HashMap;

use dashu_base::RemEuclid;

use super::place::Place;
use crate::control::{self, Charge};
use crate::factor::{Sites, image};
use crate::zp::Prime;
use crate::{Error, ErrorKind, Integer, RationalFunction, Result};

/// The limit on the combinations of local exponents that remain after Fuchs's relation, and on those that half of the
/// singular points have before it.
pub const MOST_COMBINATIONS: usize = 1 << 20;

/// What the conjugates of a type do at one place: each choice that is made, and by how many of them at one point.
pub(super) type Usage = Vec<(usize, usize)>;

/// What a choice, or several, add to Fuchs's relation.
#[derive(Clone, Default)]
struct Sum {
    growth: i64,
    /// The numerator of the rational part of the weight.
    rational: Integer,
    /// The image of the rest.
    rest: u32,
}

impl Sum {
    fn plus(&self, count: usize, other: &Self, p: Prime) -> Self {
        Self {
            growth: self.growth + count as i64 * other.growth,
            rational: &self.rational + &other.rational * count,
            rest: p.add(self.rest, p.mul(count as u32, other.rest)),
        }
    }
}

pub(super) struct Relation<'a> {
    places: &'a [Place],
    /// For each choice of each place.
    sums: Vec<Vec<Sum>>,
    denominator: Integer,
    prime: Prime,
}

fn too_many(what: &str) -> Error {
    let message = format!("more than {MOST_COMBINATIONS} combinations of local exponents {what}");
    Error::new(ErrorKind::SizeLimit, message)
}

impl<'a> Relation<'a> {
    /// Each place has a choice.
    pub fn new(places: &'a [Place]) -> Self {
        let weights: Vec<_> =
            places.iter().flat_map(|place| &place.choices).map(|choice| &choice.weight).collect();
        let field = weights[0].field();
        let (common, numerators) = RationalFunction::clear_denominators(field, &weights);
        // Over the common denominator, the rational part is what the denominator's first monomial shows.
        let (monomial, lead) = common.terms().next().expect("a denominator is not 0");
        let (sign, site) = (lead.signum(), Sites::new(field).draw());
        let mut parts = numerators.iter().map(|numerator| {
            let own =
                numerator.terms().find(|(own, _)| *own == monomial).map_or(Integer::ZERO, |(_, c)| c.clone());
            let rest = field.element(&numerator.scale(lead) - &common.scale(&own));
            let rest = image(&rest, &site).and_then(|image| image.first().copied()).unwrap_or(0);
            (own * &sign, rest)
        });
        let mut sums = Vec::new();
        for place in places {
            let pairs = place.choices.iter().zip(&mut parts);
            sums.push(
                pairs
                    .map(|(choice, (rational, rest))| Sum { growth: choice.growth, rational, rest })
                    .collect(),
            );
        }
        Self { places, sums, denominator: lead * &sign, prime: site.prime }
    }

    /// Shows each combination for a type with this many conjugates, with its bound on the degree of the polynomials.
    pub fn visit(
        &self,
        conjugates: usize,
        mut visit: impl FnMut(&[&Usage], Integer) -> Result<()>,
    ) -> Result<()> {
        let usages = self.places.iter().map(|place| usages(place, conjugates)).collect::<Result<Vec<_>>>()?;
        if usages.iter().any(Vec::is_empty) {
            return Ok(());
        }
        let mut by_size: Vec<usize> = (0..usages.len()).collect();
        by_size.sort_by_key(|&place| std::cmp::Reverse(usages[place].len()));
        let (mut halves, mut sizes) = ([Vec::new(), Vec::new()], [1usize; 2]);
        for place in by_size {
            let smaller = usize::from(sizes[1] < sizes[0]);
            halves[smaller].push(place);
            sizes[smaller] = sizes[smaller].saturating_mul(usages[place].len());
        }
        if sizes.iter().any(|&size| size > MOST_COMBINATIONS) {
            return Err(too_many("belong to half of the singular points"));
        }
        let _charge = Charge::of::<Sum>(3 * (sizes[0] + sizes[1]));
        let [first, second] = halves.each_ref().map(|half| self.all_sums(half, &usages, conjugates));
        let mut matching: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, sum) in second.iter().enumerate() {
            let key =
                (-sum.growth, self.prime.sub(0, sum.rest), (-&sum.rational).rem_euclid(&self.denominator));
            matching.entry(key).or_default().push(index);
        }
        matching.values_mut().for_each(|list| list.sort_by_key(|&index| &second[index].rational));
        let (mut chosen, mut count): (Vec<&Usage>, usize) = (usages.iter().map(|all| &all[0]).collect(), 0);
        for (index, sum) in first.iter().enumerate() {
            control::tick(64);
            let key = (sum.growth, sum.rest, (&sum.rational).rem_euclid(&self.denominator));
            for &other in matching.get(&key).into_iter().flatten() {
                let degree = -(&sum.rational + &second[other].rational) / &self.denominator;
                if degree < Integer::ZERO {
                    break;
                }
                count += 1;
                if count > MOST_COMBINATIONS {
                    return Err(too_many("satisfy Fuchs's relation"));
                }
                for (half, mut digits) in halves.iter().zip([index, other]) {
                    for &place in half.iter().rev() {
                        chosen[place] = &usages[place][digits % usages[place].len()];
                        digits /= usages[place].len();
                    }
                }
                control::tick(64 * chosen.len());
                visit(&chosen, degree)?;
            }
        }
        Ok(())
    }

    /// The sums over these places, with the usage of the last one changing fastest.
    fn all_sums(&self, half: &[usize], usages: &[Vec<Usage>], conjugates: usize) -> Vec<Sum> {
        let mut all = vec![Sum::default()];
        for &index in half {
            let (place, sums) = (&self.places[index], &self.sums[index]);
            let add = |sum: Sum, &(choice, users): &(usize, usize)| {
                sum.plus(place.points(choice, users, conjugates), &sums[choice], self.prime)
            };
            let own: Vec<Sum> =
                usages[index].iter().map(|usage| usage.iter().fold(Sum::default(), add)).collect();
            control::tick(32 * all.len() * own.len());
            all = all.iter().flat_map(|sum| own.iter().map(|term| sum.plus(1, term, self.prime))).collect();
        }
        all
    }
}

impl Place {
    /// At how many points a type makes this choice or a conjugate, if so many of its conjugates make it at one point.
    pub fn points(&self, choice: usize, users: usize, conjugates: usize) -> usize {
        users * self.choices[choice].degree * self.degree / conjugates
    }
}

/// All ways to share the conjugates out among the choices, with whole numbers of points.
fn usages(place: &Place, conjugates: usize) -> Result<Vec<Usage>> {
    // Each comes with the number of conjugates that it leaves.
    let mut all: Vec<(Usage, usize)> = vec![(Vec::new(), conjugates)];
    for (index, choice) in place.choices.iter().enumerate() {
        for earlier in 0..all.len() {
            let left = all[earlier].1;
            control::tick(16 * left + 16);
            let counts = 1..=choice.multiplicity.min(left / choice.degree);
            for users in
                counts.filter(|users| (users * choice.degree * place.degree).is_multiple_of(conjugates))
            {
                all.push(([&all[earlier].0[..], &[(index, users)]].concat(), left - users * choice.degree));
            }
            if all.len() > MOST_COMBINATIONS {
                return Err(too_many("belong to one singular factor"));
            }
        }
    }
    Ok(all.into_iter().filter(|(_, left)| *left == 0).map(|(usage, _)| usage).collect())
}
