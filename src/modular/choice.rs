//! Chooses among the ways to find the relations, and runs them until one has a proved answer.

use super::forecast::Forecast;
use super::problem::relation::monic_rows;
use super::problem::system::System;
use super::search::{Attempt, Failure, Search};
use super::{common_denominator, cost, known_factors, orbit};
use crate::ore::{Matrix, TermOrder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// Exact vectors, and then `expansion` or `grid`, as [`cost::cheapest_minors`] says of them.
    KnownFactors,
    Orbit,
    CommonDenominator,
}

/// The ways that are worth a start, the most promising first. All but the last may find themselves too costly.
fn choose(attempt: &Attempt) -> Vec<Way> {
    #[cfg(test)]
    if let Some(way) = super::tests::FORCED_WAY.get() {
        return vec![way, Way::CommonDenominator];
    }
    let mut ways = Vec::new();
    if cost::expansion_beats_interpolation(attempt) {
        ways.push(Way::KnownFactors);
    } else {
        ways.extend(orbit::pays(attempt).then_some(Way::Orbit));
        ways.extend(cost::has_much_to_cancel(attempt).then_some(Way::KnownFactors));
    }
    ways.push(Way::CommonDenominator);
    ways
}

/// The proved relations of all targets, as monic rows.
pub(super) fn reduced_basis(system: &System, order: &TermOrder) -> Matrix {
    let (mut search, forecast) = (Search::new(system.ring()), Forecast::new(system, order));
    let rows = |relations| monic_rows(system.ring(), system.chains.len(), relations);
    let mut attempt = search.explore(system, order);
    let mut ways = choose(&attempt);
    loop {
        let outcome = match ways[0] {
            Way::KnownFactors => {
                known_factors::basis(&mut search, attempt, order, &|vectors| forecast.poll_vectors(vectors))
            }
            Way::Orbit => orbit::relations(&mut search, attempt, order, &|| forecast.poll()).map(rows),
            Way::CommonDenominator => {
                let poll = |images: &common_denominator::images::Images| forecast.poll_images(images);
                common_denominator::relations(&mut search, attempt, order, &poll)
                    .map(rows)
                    .ok_or(Failure::BadLuck)
            }
        };
        match outcome {
            Ok(basis) => return basis,
            Err(Failure::BadLuck) => search.fail(system),
            Err(Failure::TooCostly) => _ = ways.remove(0),
        }
        attempt = search.explore(system, order);
    }
}
