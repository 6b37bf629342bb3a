//! Bad luck, forced: these tests know the primes and points that the engine takes.

mod apparent;
mod homogeneous;
pub(super) mod known_factors;
mod shape;
mod ways;

use std::cell::Cell;

use super::choice::Way;
use super::cost::Minors;
use super::is_seen_row_reduced;
use super::presentation::presentation;
use super::problem::relation::as_relations;
use super::problem::system::{DENOMINATOR, System};
use super::proof::bounds;
use super::search::SEED;
use crate::lift::{Group, Image, Oracle, Site};
use crate::ore::{Echelon, Matrix, Operator, TermOrder};
use crate::random::{Source, for_seeds, number_field, with};
use crate::zp::{LANES, Moduli, Prime, Primes};
use crate::{Algorithm, Field, Integer, RationalFunction, Ring, hermite, verify};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// Every image is that of another answer, so only the proof can tell.
    Consistent,
    /// The images modulo one prime are wrong.
    OnePrime,
}

thread_local! {
    pub(super) static FAILURES: Cell<usize> = const { Cell::new(0) };
    /// Whether the last lift had a determinant for its first denominator.
    static HAD_DETERMINANT: Cell<bool> = const { Cell::new(false) };
    static NEXT_FAULT: Cell<Fault> = const { Cell::new(Fault::None) };
    /// What is chosen whatever it costs: the way, the kind of minors, and whether sums are multiplied out.
    pub(super) static FORCED_WAY: Cell<Option<Way>> = const { Cell::new(None) };
    pub(super) static FORCED_MINORS: Cell<Option<Minors>> = const { Cell::new(None) };
    pub(super) static FORCED_EXPANSION: Cell<Option<bool>> = const { Cell::new(None) };
}

pub(super) struct Faulty<O>(O, Fault, Option<Prime>);

impl<O: Oracle> Faulty<O> {
    fn spoil(&self, prime: Prime, image: &mut Image) {
        let lengths = &self.0.groups()[0].lengths;
        if self.1 == Fault::Consistent || (self.1 == Fault::OnePrime && Some(prime) == self.2) {
            image[lengths[0]] = prime.add(image[lengths[0]], image[lengths[0] - 1]);
        }
    }
}

impl<O: Oracle> Oracle for Faulty<O> {
    fn groups(&self) -> &[Group] {
        self.0.groups()
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        let mut images = self.0.images(sites);
        sites
            .iter()
            .zip(&mut images)
            .for_each(|(site, image)| image.iter_mut().for_each(|image| self.spoil(site.prime, image)));
        images
    }

    fn width(&self) -> usize {
        self.0.width()
    }

    fn reports_progress(&self) -> bool {
        true
    }
}

pub(super) fn corrupt<O: Oracle>(
    oracle: O,
    mut known: Vec<(Prime, Image)>,
) -> (Faulty<O>, Vec<(Prime, Image)>) {
    HAD_DETERMINANT.set(oracle.groups()[0].has_natural_scale);
    let faulty = Faulty(oracle, NEXT_FAULT.replace(Fault::None), known.first().map(|(prime, _)| *prime));
    known.iter_mut().for_each(|(prime, image)| faulty.spoil(*prime, image));
    (faulty, known)
}

fn first_primes(count: usize) -> Vec<Prime> {
    let mut primes = Primes::new(None);
    (0..count).map(|_| primes.draw().0).collect()
}

fn product_of_first_primes(field: &Field, count: usize) -> RationalFunction {
    field.integer(first_primes(count).iter().fold(Integer::ONE, |product, p| product * p.0))
}

/// Checks H, and H with U, against exact elimination. Gives the number of attempts that failed.
fn failures_on(a: &Matrix) -> usize {
    FAILURES.set(0);
    for transform in [true, false] {
        let [found, expected] = [Algorithm::Modular, Algorithm::Euclid]
            .map(|algorithm| hermite(a, &with(algorithm).transform(transform)).unwrap());
        assert!(found == expected);
    }
    FAILURES.get()
}

fn scale_leading_coefficient(a: &mut Matrix, place: (usize, usize), factor: &RationalFunction) {
    let mut coefficients = a[place].coefficients().to_vec();
    *coefficients.last_mut().unwrap() = factor * coefficients.last().unwrap();
    a.set(place.0, place.1, Operator::new(a.ring(), coefficients).unwrap()).unwrap();
}

fn nonsingular(source: &mut Source, ring: &Ring) -> Matrix {
    let full =
        |a: &Matrix| a.entries().iter().all(|entry| entry.order() == Some(1)) && is_seen_row_reduced(a);
    std::iter::repeat_with(|| source.dense(ring, 2, 2, 1, 1)).find(full).unwrap()
}

#[test]
fn leading_coefficients_divisible_by_the_first_primes() {
    let failures = Cell::new(0);
    for_seeds(26, |source| {
        let ring = source.ring(&Field::default());
        let (mut a, factor) =
            (nonsingular(source, &ring), product_of_first_primes(ring.field(), [3, 8, 40][source.below(3)]));
        scale_leading_coefficient(&mut a, (0, 0), &factor);
        scale_leading_coefficient(&mut a, (1, 0), &factor);
        failures.set(failures.get() + failures_on(&a));
    });
    assert!(failures.get() > 0, "the primes were meant to be unlucky");
}

#[test]
fn rank_drops_modulo_the_first_primes() {
    for_seeds(13, |source| {
        let ring = source.ring(&Field::default());
        let (row, nudge) =
            (source.dense(&ring, 1, 2, 1, 1), ring.scalar(product_of_first_primes(ring.field(), 20)));
        let mut a = row.stack(&row);
        a.set(1, 1, &row[(0, 1)] + &nudge).unwrap();
        assert!(failures_on(&a) > 0);
    });
}

#[test]
fn constants_of_the_ring_vanish_modulo_the_first_primes() {
    let field = Field::default();
    let (t, unlucky) = (field.variable(), product_of_first_primes(&field, 10));
    let twists = [&t + &unlucky, &t * &unlucky, t.quotient(&unlucky), &t * &(&unlucky + &field.one())];
    for (seed, sigma) in (0..).zip(twists) {
        let ring = Ring::new("D", sigma, field.one()).unwrap();
        failures_on(&nonsingular(&mut Source::new(seed), &ring));
    }
}

#[test]
fn poles_at_the_points_of_the_engine() {
    // The first attempt draws its coset and then its sample point.
    let primes = first_primes(LANES);
    let (m, mut random) =
        (Moduli::new(std::array::from_fn(|lane| primes[lane])), fastrand::Rng::with_seed(SEED));
    let draws = [(); 2].map(|()| m.mul(m.random(&mut random), crate::zp::Lanes([1; LANES])));
    for draw in draws {
        let failures = Cell::new(0);
        for_seeds(6, |source| {
            let ring = source.ring(&Field::default());
            let field = ring.field();
            let poles = draw
                .0
                .iter()
                .fold(field.one(), |product, &x| &product * &(&field.variable() - &field.integer(x)));
            let mut a = nonsingular(source, &ring);
            scale_leading_coefficient(&mut a, (0, 0), &poles.inverse().unwrap());
            failures.set(failures.get() + failures_on(&a));
        });
        assert!(failures.get() > 0, "the points were meant to be poles");
    }
}

#[test]
fn thousand_digit_coefficients() {
    for_seeds(6, |source| {
        let ring = source.ring(&Field::default());
        let mut a = nonsingular(source, &ring);
        for place in [(0, 0), (0, 1), (1, 1)] {
            let huge = Integer::from(10).pow(999) * (2 + source.below(7)) + source.integer(1 << 40);
            scale_leading_coefficient(&mut a, place, &ring.field().integer(huge));
        }
        failures_on(&a);
    });
}

#[test]
fn corrupted_images_never_reach_the_answer() {
    FORCED_WAY.set(Some(Way::CommonDenominator));
    for field in [Field::default(), Field::new("t", &["a"]).unwrap(), number_field(&[], &[1, 0, 1])] {
        for_seeds(6, |source| {
            let ring = source.ring(&field);
            let a = nonsingular(source, &ring);
            NEXT_FAULT.set(Fault::Consistent);
            assert_eq!(failures_on(&a), 1);
            NEXT_FAULT.set(Fault::OnePrime);
            failures_on(&a);
        });
    }
}

#[test]
fn the_proof_sees_errors_that_vanish_at_its_first_primes_and_points() {
    for_seeds(13, |source| {
        let ring = source.ring(&Field::default());
        let (a, field) = (nonsingular(source, &ring), ring.field());
        let form = hermite(&a, &with(Algorithm::Modular).transform(true)).unwrap();
        let u = form.transform.unwrap();
        for error in [product_of_first_primes(field, 64), &field.variable().pow(512) - &field.one()] {
            let mut wrong = u.clone();
            wrong.set(1, 0, &u[(1, 0)] + &ring.scalar(error)).unwrap();
            assert!(!verify(&a, &form.matrix, &wrong, &with(Algorithm::Auto)).unwrap());
        }
    });
}

#[test]
fn without_proof_a_corrupted_candidate_is_still_caught() {
    FORCED_WAY.set(Some(Way::CommonDenominator));
    for field in [Field::default(), Field::new("t", &["a"]).unwrap()] {
        for_seeds(13, |source| {
            let ring = source.ring(&field);
            let a = nonsingular(source, &ring);
            FAILURES.set(0);
            NEXT_FAULT.set(Fault::Consistent);
            let found = hermite(&a, &with(Algorithm::Modular).transform(true).proof(false));
            assert!(found == hermite(&a, &with(Algorithm::Euclid).transform(true)));
            assert_eq!(FAILURES.get(), 1);
        });
    }
}

#[test]
fn without_proof_a_right_candidate_passes_at_once() {
    for_seeds(26, |source| {
        let ring = source.ring(&Field::default());
        let a = source.dense(&ring, 3, 3, 2, 2);
        let expected = hermite(&a, &with(Algorithm::Modular));
        FAILURES.set(0);
        assert!(hermite(&a, &with(Algorithm::Modular).proof(false)) == expected);
        assert_eq!(FAILURES.get(), 0);
    });
}

#[test]
fn a_twist_with_poles_on_a_curve_is_proved() {
    FORCED_WAY.set(Some(Way::CommonDenominator));
    for ring in ["general:t,1/(b-a^2)", "general:t,1/(a*c-b^2)", "general:t+1/(b-a^2),1"] {
        let options = crate::text::ReadOptions::new().ring(ring);
        let a = crate::text::read_matrix("[[D + a*t, b], [c, D + t]]", &options).unwrap().matrix;
        assert_eq!(failures_on(&a), 0);
    }
}

/// The bounds must hold for any candidate, so they are compared with the exact residual of a random one.
#[test]
fn bounds_cover_the_exact_identity() {
    for field in [Field::default(), Field::new("t", &["a"]).unwrap(), number_field(&["a"], &[-2, 0, 3])] {
        for_seeds(22, |source| {
            let ring = crate::random::rings(&field).swap_remove(source.seed as usize % 11);
            let a = nonsingular(source, &ring);
            let (generators, p) = if source.seed % 2 == 0 {
                (Matrix::unit(&ring, 2), presentation(&a))
            } else {
                (a.clone(), a.without_rows())
            };
            let system = System::new(&generators, &p, &[5, 5]);
            source.fractions = 0;
            let row = source.dense(&ring, 1, 2, 4, 1);
            let relations = as_relations(&row);
            let bound = bounds::bounds(&system, &relations).remove(0);

            let residual =
                Echelon::remainders(&p, TermOrder::popov(2), row.checked_mul(&generators).unwrap()).remove(0);
            let top = relations[0].iter().map(|&(term, _)| system.factor_count(term)).max().unwrap();
            let factors =
                std::iter::successors(Some(field.element(system.polynomials[DENOMINATOR].clone())), |m| {
                    Some(ring.sigma(m))
                });
            let denominator = factors.take(top).fold(field.one(), |product, m| &product * &m);
            for identity in residual.iter().flat_map(Operator::coefficients).map(|c| c * &denominator) {
                assert_eq!(identity.denominator().degree(0), 0);
                assert!(identity.numerator().bits() <= bound.bits);
                assert!(
                    bound
                        .degrees
                        .iter()
                        .enumerate()
                        .all(|(v, &most)| identity.numerator().degree(v) as usize <= most)
                );
            }
        });
    }
}
