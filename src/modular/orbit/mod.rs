//! The way for recurrences whose relations are much smaller than their vectors.
//!
//! Each shift multiplies a vector by the action once more, and hardly anything cancels until the relation is formed.
//! So here the vectors are never polynomials. The relations are interpolated from their [`values`] along an orbit of σ,
//! and proved by division.

mod interpolation;
mod values;

use super::grid;
use super::problem::factored::action::Action;
use super::problem::factored::cascade::Products;
use super::problem::relation::Relation;
use super::problem::system::System;
use super::program::Program;
use super::proof::division;
use super::search::{Attempt, Failure, Search};
use crate::control;
use crate::lift::{self, Group, Image, Oracle, Polled, Site};
use crate::ore::{Ring, TermOrder};
use crate::zp::{LANES, Lanes, TILE};
use interpolation::{Degrees, fractions};
use values::{Entries, Orbits};

/// If no more points than this may be taken, there is nothing to gain.
const FEWEST_POINTS: usize = 48;
/// Without parameters one denominator costs less, so the vectors must be this many times as long as the points are many.
const SWELL_WITHOUT_PARAMETERS: usize = 4;
/// Interpolation here is quadratic in the number of points.
const MOST_POINTS: usize = 2048;
/// Word operations in a batch from which it pays to give each thread its own.
const THREADED_BATCH: usize = 500_000;

/// The points at which the relations have become too large for this way: as many as the vectors have coefficients.
fn most_points(attempt: &Attempt) -> usize {
    #[cfg(test)]
    if super::tests::FORCED_WAY.get().is_some() {
        return MOST_POINTS;
    }
    let targets = attempt.structure.targets.iter();
    let entries = targets.flat_map(|(target, _)| attempt.vectors.get(target.term));
    let longest = entries.map(|(_, numerator)| numerator.len()).max().unwrap_or(0);
    let has_parameters = attempt.system.ring().field().free_count() > 1;
    MOST_POINTS.min(if has_parameters { longest } else { longest / SWELL_WITHOUT_PARAMETERS })
}

/// Whether δ = 0 and σ has infinite order.
fn serves(ring: &Ring) -> bool {
    if !ring.is_twisted() || !ring.delta_t().is_zero() {
        return false;
    }
    // A slope other than ±1 that is a root of unity involves the algebraic number.
    let (field, (slope, _)) = (ring.field(), ring.sigma_coefficients());
    slope != -&field.one() && !(field.algebraic().is_some() && slope.involves(field.free_count()))
}

/// Whether one orbit shows the relations to be short beside the vectors.
pub(super) fn pays(attempt: &Attempt) -> bool {
    let is_short = |program: Program| {
        let (entries, mut random) = (Entries::new(attempt.system), fastrand::Rng::with_seed(0));
        !matches!(Images::new(attempt, &entries, &program, &mut random), Err(Failure::TooCostly))
    };
    serves(attempt.system.ring())
        && most_points(attempt) >= FEWEST_POINTS
        && attempt.program(attempt.system.chains.len()).is_some_and(is_short)
}

/// The proved relations of all targets. `poll` is called now and then.
pub(super) fn relations(
    search: &mut Search,
    attempt: Attempt,
    order: &TermOrder,
    poll: &(dyn Fn() + Sync),
) -> Result<Vec<Relation>, Failure> {
    let (system, staircase) = (attempt.system, attempt.structure.staircase(order));
    let program = attempt.program(system.chains.len()).ok_or(Failure::BadLuck)?;
    if program.solutions.is_empty() {
        return Ok(Vec::new());
    }
    let entries = Entries::new(system);
    let (oracle, first) = Images::new(&attempt, &entries, &program, &mut search.random)?;
    let sites = attempt.sites.clone();
    drop(attempt);
    let candidates = search.lift(&program, Polled { oracle: &oracle, poll }, (&sites, first), None);
    let candidates = candidates.ok_or(Failure::BadLuck)?;

    let action = Action::new(system);
    let guess = |quotients: &[Products]| {
        let mut randomness = grid::Randomness::new(search.failures, search.random.u64(..));
        grid::cascade(&action.known, quotients, &mut randomness)
    };
    if division::are_basis(&action, &staircase, &candidates, guess) {
        Ok(candidates)
    } else {
        Err(Failure::BadLuck)
    }
}

/// The relations modulo primes, eight sites at a time.
struct Images<'a> {
    system: &'a System<'a>,
    entries: &'a Entries<'a>,
    program: &'a Program,
    degrees: Vec<Degrees>,
    groups: Vec<Group>,
    seed: u64,
}

impl<'a> Images<'a> {
    /// Learns the degrees at the sites of an attempt, and gives the images there too.
    fn new<'b: 'a>(
        attempt: &Attempt<'b>,
        entries: &'a Entries,
        program: &'a Program,
        random: &mut fastrand::Rng,
    ) -> Result<(Self, Vec<Option<Image>>), Failure> {
        let mut orbits = Orbits::new(attempt.system, entries, program, &attempt.sites, random);
        orbits.alive &= attempt.structure.alive;
        let (most, mut count, mut all) = (most_points(attempt), 2 * TILE, Vec::new());
        orbits.extend(0..count);
        while all.len() < program.solutions.len() {
            if orbits.alive == 0 {
                return Err(Failure::BadLuck);
            }
            let (m, lists) = (&orbits.m, &orbits.values[all.len()]);
            let lane = orbits.alive.trailing_zeros() as usize;
            if let Some(degrees) = Degrees::in_lane(m, lane, &orbits.points[..count], lists, m.random(random))
            {
                let mut found =
                    |degrees| fractions(m, &orbits.points, lists, degrees, (&mut { orbits.alive }, random));
                let (fewer, expected) =
                    (degrees.with_fewer_points(lists.len()), found(degrees).ok_or(Failure::BadLuck)?);
                all.push(if found(fewer) == Some(expected) { fewer } else { degrees });
            } else if count < most {
                let more = (count + count / 2).min(most).next_multiple_of(TILE);
                orbits.extend(std::mem::replace(&mut count, more)..more);
            } else {
                return Err(Failure::TooCostly);
            }
        }
        let group = |(degrees, lists): (&Degrees, &Vec<_>)| {
            let numerators = std::iter::repeat_n(degrees.length, lists.len());
            Group {
                lengths: std::iter::once(degrees.degree + 1).chain(numerators).collect(),
                has_natural_scale: false,
            }
        };
        let groups = all.iter().zip(&orbits.values).map(group).collect();
        let images =
            Self { system: attempt.system, entries, program, degrees: all, groups, seed: random.u64(..) };
        let first = images.interpolated(&orbits, LANES, random).ok_or(Failure::BadLuck)?;
        Ok((images, first))
    }

    /// The images in the first lanes.
    fn interpolated(
        &self,
        orbits: &Orbits,
        lanes: usize,
        random: &mut fastrand::Rng,
    ) -> Option<Vec<Option<Image>>> {
        let (m, mut alive, mut all) = (&orbits.m, orbits.alive, Vec::new());
        for (lists, &degrees) in orbits.values.iter().zip(&self.degrees) {
            all.extend(
                fractions(m, &orbits.points, lists, degrees, (&mut alive, random))?.into_iter().flatten(),
            );
        }
        m.scale(&mut all, Lanes([1; LANES]));
        let image = |lane: usize| (alive >> lane & 1 == 1).then(|| all.iter().map(|c| c.0[lane]).collect());
        Some((0..lanes).map(image).collect())
    }

    fn point_count(&self) -> usize {
        self.degrees.iter().map(|degrees| degrees.points).fold(1, usize::max).next_multiple_of(TILE)
    }

    fn batch_cost(&self) -> usize {
        self.point_count()
            * (self.program.cost() + self.system.entries.len() * (self.program.basis.len() + 16))
    }
}

impl Oracle for Images<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        lift::in_batches(sites, self.seed, self.batch_cost(), |sites, random| {
            let mut orbits = Orbits::new(self.system, self.entries, self.program, sites, random);
            orbits.extend(0..self.point_count());
            self.interpolated(&orbits, sites.len(), random)
        })
    }

    fn width(&self) -> usize {
        LANES * if self.batch_cost() >= THREADED_BATCH { control::threads() } else { 1 }
    }

    fn reports_progress(&self) -> bool {
        true
    }
}
