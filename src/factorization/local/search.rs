//! Chooses the local factors, and how far to follow them.

use super::approximation::{Outcome, approximate};
use super::degrees::degree_bounds;
use super::norton::deciding_seeds;
use super::seed::Seed;
use super::side::Side;
use crate::ore::Operator;
use crate::poly::Integer;
use crate::{Options, RationalFunction, Result};

/// The degree that is tried first. It then doubles.
const FIRST_DEGREE: usize = 8;
/// The most unknown coefficients in one approximation, whose cost is quadratic in them.
const MOST_UNKNOWNS: usize = 30_000;
/// Without a bound, the search ends at this many times the operator's degree, and at this many unknowns.
const REACH: usize = 4;
const MOST_UNKNOWNS_TO_GUESS: usize = 4000;

/// A seed, with the highest order and degree in z of the factors that are sought above it.
struct Trial<'a> {
    side: &'a Side,
    seed: Seed,
    order: usize,
    degree: usize,
}

pub(in crate::factorization) fn right_factor(
    operator: &Operator,
    orders: &mut Vec<usize>,
    options: &Options,
) -> Result<Option<Operator>> {
    let sides = Side::both(operator);
    // Other exponents need algebraic numbers, which cost more than a guess.
    let is_plain =
        !operator.ring().is_twisted() && sides[0].singularities.iter().all(|own| own.is_plain(operator));
    if !is_plain && let Some(right) = by_guessing(&sides, orders) {
        return Ok(Some(right));
    }
    let found = within_bounds(&sides, orders, options)?;
    Ok(if is_plain && found.is_none() { by_guessing(&sides, orders) } else { found })
}

/// Decides the question, if there are bounds on the degrees and seeds for Norton's criterion.
fn within_bounds(sides: &[Side; 2], orders: &mut Vec<usize>, options: &Options) -> Result<Option<Operator>> {
    let mut bounds = Vec::new();
    for side in sides {
        let Some(own) = degree_bounds(&side.operator, &side.singularities) else { return Ok(None) };
        orders.retain(|&order| own[side.order(order)] >= Integer::ZERO);
        if orders.is_empty() {
            return Ok(None);
        }
        bounds.push(own);
    }
    let Some(seeds) = deciding_seeds(sides, options)? else { return Ok(None) };
    let mut trials = Vec::new();
    for ((side, seeds), bounds) in sides.iter().zip(seeds).zip(bounds) {
        let own_orders = || orders.iter().map(|&order| side.order(order));
        let order = own_orders().max().unwrap_or(0);
        let bound = own_orders().map(|order| &bounds[order]).max();
        let bound = bound.and_then(|bound| usize::try_from(bound).ok()).unwrap_or(usize::MAX);
        for seed in seeds {
            let degree = bound.saturating_add(seed.point.added_degree(order));
            trials.push(Trial { side, seed, order, degree });
        }
    }
    let is_within_reach = trials.iter().all(|trial| trial.degree < MOST_UNKNOWNS / (trial.order + 1));
    // The degree doubles, so the last round may ask for twice the bound.
    let most_unknowns = if is_within_reach { 2 * MOST_UNKNOWNS } else { MOST_UNKNOWNS_TO_GUESS };
    let (found, is_exhausted) = follow(trials, most_unknowns);
    if is_exhausted {
        orders.clear();
    }
    Ok(found)
}

/// Follows every seed for a while. That proves nothing if it fails.
fn by_guessing(sides: &[Side; 2], orders: &[usize]) -> Option<Operator> {
    let mut trials = Vec::new();
    for side in sides {
        let order = orders.iter().map(|&order| side.order(order)).max()?;
        let own_degree = side.operator.coefficients().iter().map(RationalFunction::degree).max()?;
        let degree = REACH * (own_degree + FIRST_DEGREE);
        trials.extend(side.seeds().into_iter().map(|seed| Trial { side, seed, order, degree }));
    }
    follow(trials, MOST_UNKNOWNS_TO_GUESS).0
}

/// Takes all trials to ever higher degrees. Gives a right factor, or whether all are proved to have none.
fn follow(mut trials: Vec<Trial>, most_unknowns: usize) -> (Option<Operator>, bool) {
    trials.retain(|trial| trial.seed.order() <= trial.order);
    let mut degree = FIRST_DEGREE;
    while !trials.is_empty() && trials.iter().all(|trial| (trial.order + 1) * degree <= most_unknowns) {
        let mut open = Vec::new();
        for trial in trials {
            // An unusually good approximant can call for more terms than the degree does, so the limit grows too.
            let reach = degree.min(trial.degree.saturating_add(degree / 4));
            match approximate(&trial.seed, trial.order, reach) {
                Outcome::LeastDegree(least) => open.extend((least <= trial.degree).then_some(trial)),
                Outcome::Factor(own) => return (Some(trial.side.right_factor(own)), false),
            }
        }
        (trials, degree) = (open, 2 * degree);
    }
    (None, trials.is_empty())
}
