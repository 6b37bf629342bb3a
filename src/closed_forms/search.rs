//! All solutions of an operator that have a rational ratio.
//!
//! The types that are defined over the constants K come from the combinations of choices. A type with several conjugates
//! makes, at some point, a choice that not all of them make. Over the field of that point and that choice it has fewer
//! conjugates, so the search goes on there, but only where Fuchs's relation allows such a type.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::combinations::{Relation, Usage};
use super::descent::descended;
use super::place::{Choice, Place};
use super::sieve::{Sieve, least_block};
use super::twist::{polynomials, raised, times_power, twisted, unit_ratio};
use super::{differential, recurrence};
use crate::algorithms::solution;
use crate::solutions::{Extension, primitive, within_limit, without_trailing_zeros};
use crate::{Algorithm, Error, ErrorKind, Matrix, Operator, RationalFunction, Result, Ring};

/// The limit on the degree of the extension of the constants in which solutions are looked for.
pub const LARGEST_EXTENSION: usize = 120;

/// Where the coefficients of a ratio may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constants {
    /// In F.
    Given,
    /// In the algebraic closure of F.
    Algebraic,
}

/// The solutions of one type, which stand for their conjugates too: h times the span of some polynomials.
#[derive(Clone, Debug)]
pub(crate) struct Family {
    /// The least constants of the type: F, or F with one root.
    pub extension: Extension,
    /// The ratio of h.
    pub ratio: RationalFunction,
    /// They are independent.
    pub polynomials: Vec<RationalFunction>,
}

impl Family {
    /// The number of independent solutions, with the conjugates.
    pub fn dimension(&self) -> usize {
        self.extension.degree() * self.polynomials.len()
    }

    /// The monic operator over F, in `ring`, whose solutions are spanned by h times a polynomial and the conjugates.
    pub fn right_factor(&self, ring: &Ring, polynomial: &RationalFunction) -> Operator {
        let base = Extension::new(ring);
        annihilator(&base, &self.derivatives(&base, polynomial, self.extension.degree()), Algorithm::Auto)
    }

    /// For k up to `order`, the coordinates over F(t) of Dᵏ(h·polynomial)/h.
    pub(super) fn derivatives(
        &self,
        base: &Extension,
        polynomial: &RationalFunction,
        order: usize,
    ) -> Vec<Vec<RationalFunction>> {
        let next = |f: &RationalFunction| Some(raised(&self.extension, f, &self.ratio));
        let coordinates = |f: RationalFunction| match self.extension.height() {
            0 => vec![f],
            _ => self.extension.coordinates(0, &f).iter().map(|c| base.lift(c)).collect(),
        };
        std::iter::successors(Some(polynomial.clone()), next).take(order + 1).map(coordinates).collect()
    }
}

/// The monic operator of least order whose solutions have these rows as the coordinates of their derivatives.
pub(super) fn annihilator(
    base: &Extension,
    derivatives: &[Vec<RationalFunction>],
    algorithm: Algorithm,
) -> Operator {
    let (ring, order) = (base.ring(), derivatives.len() - 1);
    let all = Matrix::from_fn(ring, order + 1, order, |i, j| ring.scalar(derivatives[i][j].clone()));
    let lower = solution(&all.block(0..order, 0..order), &-&all.block(order..order + 1, 0..order), algorithm);
    let lower = lower.expect("the solutions are independent");
    let coefficients = lower.entries().iter().map(|entry| entry.coefficient(0)).chain([ring.field().one()]);
    Operator::from_coefficients(ring, coefficients.collect())
}

/// One family for each type of solution of a nonzero operator in `diff` or `shift`, up to conjugates.
pub(crate) fn families(operator: &Operator, constants: Constants) -> Result<Vec<Family>> {
    let (ring, base) = (operator.ring(), Extension::new(operator.ring()));
    let (steps, rest) =
        if ring.is_twisted() { without_trailing_zeros(operator) } else { (0, operator.clone()) };
    let operator = primitive(&if steps > 0 { rest.map(|c| c.shifted(-(steps as i64))) } else { rest });
    let order = match operator.coefficients() {
        [] | [_] => return Ok(Vec::new()),
        [low, high] => {
            let (ratio, polynomials) = (-&low.quotient(high), vec![ring.field().one()]);
            return Ok(vec![Family { extension: base, ratio, polynomials }]);
        }
        all => all.len() - 1,
    };
    let mut search = Search { operator, order, base: base.clone(), finite: None, families: Vec::new() };
    let most = if constants == Constants::Algebraic { order } else { 1 };
    search.over(&base, &(1..=most).collect())?;
    Ok(search.families.into_iter().filter(|family| family.dimension() > 0).collect())
}

/// The finite singular points over F.
enum Finite {
    Differential(Vec<differential::SingularFactor>),
    Recurrence(Vec<recurrence::SingularClass>),
}

struct Search {
    operator: Operator,
    order: usize,
    base: Extension,
    finite: Option<Finite>,
    /// Each type that was solved for, also where it had no solution.
    families: Vec<Family>,
}

impl Search {
    /// How many more independent solutions there can be.
    fn room(&self) -> usize {
        self.order - self.families.iter().map(Family::dimension).sum::<usize>()
    }

    /// The places over these constants, unless one leaves no choice.
    fn places(&mut self, constants: &Extension) -> Option<Vec<Place>> {
        let (operator, is_recurrence) = (&self.operator, constants.ring().is_twisted());
        let infinity =
            if is_recurrence { recurrence::infinity } else { differential::infinity }(constants, operator);
        if infinity.choices.is_empty() {
            return None;
        }
        let finite = self.finite.get_or_insert_with(|| match is_recurrence {
            true => Finite::Recurrence(recurrence::singular_classes(operator)),
            false => Finite::Differential(differential::singular_factors(operator)),
        });
        let mut places = vec![infinity];
        match finite {
            Finite::Differential(all) => {
                places.extend(all.iter().flat_map(|own| own.places(constants, operator)))
            }
            Finite::Recurrence(all) => places.extend(all.iter().flat_map(|own| own.places(constants))),
        }
        places.iter().all(|place| !place.choices.is_empty()).then_some(places)
    }

    /// Finds the types that have one of these numbers of conjugates over the constants.
    fn over(&mut self, constants: &Extension, counts: &BTreeSet<usize>) -> Result<()> {
        let Some(places) = self.places(constants) else { return Ok(()) };
        let relation = Relation::new(&places);
        if counts.contains(&1) {
            let mut sieve = Sieve::new(constants, &self.operator);
            relation.visit(1, |usages, degree| {
                if self.room() == 0 {
                    return Ok(());
                }
                let choices: Vec<_> =
                    places.iter().zip(usages).map(|(place, usage)| &place.choices[usage[0].0]).collect();
                let degree =
                    within_limit(&degree, "the bound on the degree of a solution's polynomial part")?;
                if sieve.excludes(&choices, degree) {
                    Ok(())
                } else {
                    self.solve(constants, &choices, degree)
                }
            })?;
        }
        for &conjugates in counts.iter().filter(|&&count| count > 1) {
            if conjugates > self.room() {
                break;
            }
            for ((place, choice), counts) in branches(constants, &places, &relation, conjugates)? {
                let (below, polynomial) = &places[place].choices[choice].constants;
                if conjugates <= self.room() {
                    check_degree(below.degree() * polynomial.degree())?;
                    self.over(&below.with_root(polynomial).0, &counts)?;
                }
            }
        }
        Ok(())
    }

    /// Finds the solutions that make these choices, unless their type is known.
    fn solve(&mut self, constants: &Extension, choices: &[&Choice], degree: usize) -> Result<()> {
        let mut ratio = unit_ratio(constants);
        for (share, exponent) in choices.iter().flat_map(|choice| &choice.share) {
            let is_recurrence = constants.ring().is_twisted();
            ratio =
                if is_recurrence { times_power(constants, &ratio, share, *exponent) } else { &ratio + share };
        }
        let (extension, ratio) = descended(&self.base, constants, &ratio);
        if !self.families.iter().any(|known| known.extension == extension && known.ratio == ratio) {
            let equation = twisted(&extension, &extension.lift_operator(&self.operator), &ratio);
            self.families.push(Family {
                polynomials: polynomials(&extension, &equation, degree)?,
                extension,
                ratio,
            });
        }
        Ok(())
    }
}

/// The choices, by place and number, over whose fields the types with this many conjugates are to be looked for.
/// Each comes with the numbers of conjugates that are left there.
fn branches(
    constants: &Extension,
    places: &[Place],
    relation: &Relation,
    conjugates: usize,
) -> Result<BTreeMap<(usize, usize), BTreeSet<usize>>> {
    let (mut branches, mut blocks) = (BTreeMap::<_, BTreeSet<_>>::new(), HashMap::new());
    relation.visit(conjugates, |usages, _| {
        let mut is_possible = |(index, usage): (usize, &&Usage)| {
            usage.len() == 1 || {
                let block = *blocks
                    .entry(index)
                    .or_insert_with(|| least_block(constants, &places[index], conjugates));
                usage.iter().all(|&(choice, users)| places[index].points(choice, users, conjugates) >= block)
            }
        };
        if !usages.iter().enumerate().all(&mut is_possible) {
            return Ok(());
        }
        let made =
            usages.iter().enumerate().flat_map(|(index, usage)| usage.iter().map(move |&own| (index, own)));
        let cost = |&(index, (choice, users)): &(usize, (usize, usize))| {
            (places[index].degree * places[index].choices[choice].degree, users)
        };
        if let Some((index, (choice, users))) =
            made.filter(|&(_, (_, users))| users < conjugates).min_by_key(cost)
        {
            // The users are conjugate over the choice's field, or some of them have half as many conjugates at most.
            branches.entry((index, choice)).or_default().extend((1..=users / 2).chain([users]));
        }
        Ok(())
    })?;
    Ok(branches)
}

fn check_degree(degree: usize) -> Result<()> {
    if degree <= LARGEST_EXTENSION {
        return Ok(());
    }
    let message =
        format!("solutions may need constants of degree {degree}, above the limit of {LARGEST_EXTENSION}");
    Err(Error::new(ErrorKind::SizeLimit, message))
}
