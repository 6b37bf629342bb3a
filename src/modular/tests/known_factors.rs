//! The search through exact vectors: against the other algorithms, and with each of its guesses corrupted.

use std::cell::Cell;

use super::{FAILURES, FORCED_EXPANSION, FORCED_MINORS, FORCED_WAY, first_primes};
use crate::modular::choice::Way;
use crate::modular::cost::Minors;
use crate::modular::problem::factored::action::Vector;
use crate::modular::problem::factored::base::Factored;
use crate::modular::problem::factored::rows::FactoredRelation;
use crate::modular::problem::factored::size::measured;
use crate::random::{Source, for_seeds, with};
use crate::text::{ReadOptions, read_matrix};
use crate::{Algorithm, Field, Integer, Matrix, Polynomial, Ring, hermite, uncouple, verify};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Damage {
    /// One more at the constant term, and at a term of the highest degree in every variable.
    Constant,
    Corner,
    /// An error that the first primes do not see.
    Multiple,
    Exponent,
    Missing,
}

thread_local! {
    /// The damage to the candidate after so many sound ones.
    static NEXT: Cell<Option<(usize, Damage)>> = const { Cell::new(None) };
    static CANDIDATES: Cell<usize> = const { Cell::new(0) };
}

/// Whether the entry stays.
fn spoil(entry: &mut Factored) -> bool {
    let count = CANDIDATES.replace(CANDIDATES.get() + 1);
    let Some((_, damage)) = NEXT.get().filter(|&(sound, _)| sound == count) else { return true };
    let (rest, variables) = (&entry.rest.polynomial, entry.rest.polynomial.variable_count());
    let error = match damage {
        Damage::Constant => Polynomial::constant(variables, 1),
        Damage::Corner => Polynomial::from_terms(variables, rest.degrees(), vec![Integer::ONE]),
        Damage::Multiple => {
            Polynomial::constant(variables, first_primes(40).iter().fold(Integer::ONE, |n, p| n * p.0))
        }
        Damage::Exponent => Polynomial::zero(variables),
        Damage::Missing => return false,
    };
    let sum = rest + &error;
    entry.powers[0] += i32::from(damage == Damage::Exponent);
    !sum.is_zero() && {
        entry.rest = measured(sum);
        true
    }
}

pub(crate) fn corrupt_vector(mut vector: Vector) -> Vector {
    if let Some((state, mut entry)) = vector.pop_last() {
        vector.extend(spoil(&mut entry).then_some((state, entry)));
    }
    vector
}

pub(crate) fn corrupt_relations(mut relations: Vec<FactoredRelation>) -> Vec<FactoredRelation> {
    relations[0].pop_if(|(_, entry)| !spoil(entry));
    relations
}

/// A first-order system with simple poles, in a basis that adds a pole of its own.
fn disguised_system(source: &mut Source, ring: &Ring, size: usize) -> Matrix {
    let field = ring.field();
    let (t, a) = (field.variable(), field.generator("a").unwrap());
    let poles = [t.clone(), &t - &source.polynomial(field, 0), &t + &a];
    let mut system = Matrix::identity(ring, size).unwrap();
    for (i, j) in (0..size).flat_map(|i| (0..size.min(i + 2)).map(move |j| (i, j))) {
        let residue = &(&a * &field.integer(1 + source.below(3))) + &field.integer(source.integer(1));
        system.set(i, j, ring.scalar(residue.checked_div(&poles[source.below(3)]).unwrap())).unwrap();
    }
    let mut change = Matrix::identity(ring, size).unwrap();
    change.set(1, 1, ring.scalar(&(&(&t * &a) + &field.integer(3)) * &(&a + &field.integer(2)))).unwrap();
    change.set(size - 1, 0, ring.scalar(t.checked_div(&field.integer(6)).unwrap())).unwrap();
    let (back, a) =
        (crate::inverse(&change, &with(Algorithm::Euclid)).unwrap(), system.first_order_system().unwrap());
    back.checked_mul(&a).unwrap().checked_mul(&change).unwrap()
}

fn force_the_grid() {
    FORCED_WAY.set(Some(Way::KnownFactors));
    FORCED_MINORS.set(Some(Minors::OnGrid));
    FORCED_EXPANSION.set(Some(false));
}

fn differential_ring(source: &Source, parameters: &[&str]) -> Ring {
    let mut rings = crate::random::rings(&Field::new("t", parameters).unwrap());
    rings.retain(|ring| !ring.is_twisted());
    rings.swap_remove(source.seed as usize % rings.len())
}

#[test]
fn exact_vectors_give_what_elimination_gives() {
    force_the_grid();
    for parameters in [&["a"][..], &["unused", "a", "b"]] {
        for_seeds(8, |source| {
            let ring = differential_ring(source, parameters);
            let a = disguised_system(source, &ring, 3);
            FAILURES.set(0);
            CANDIDATES.set(0);
            let [found, expected] =
                [Algorithm::Modular, Algorithm::Euclid].map(|own| uncouple(&a, 0, &with(own)));
            assert_eq!(found, expected);
            assert!(CANDIDATES.get() > 0 && FAILURES.get() == 0);
        });
    }
}

#[test]
fn whole_forms_through_exact_vectors_pass_the_other_proof() {
    force_the_grid();
    for_seeds(4, |source| {
        let ring = differential_ring(source, &["a"]);
        let a = disguised_system(source, &ring, 4).permute_columns(&[3, 2, 1, 0]).unwrap();
        CANDIDATES.set(0);
        let form = hermite(&a, &with(Algorithm::Modular)).unwrap().matrix;
        assert!(CANDIDATES.get() > 0);
        let u = crate::solve(&a, &form, &with(Algorithm::Auto)).unwrap();
        assert!(verify(&a, &form, &u, &with(Algorithm::Auto)).unwrap());
    });
}

#[test]
fn every_corrupted_vector_and_relation_is_caught() {
    force_the_grid();
    let damages = [Damage::Constant, Damage::Corner, Damage::Multiple, Damage::Exponent, Damage::Missing];
    for_seeds(2, |source| {
        let ring = differential_ring(source, &["a", "b"][..=source.seed as usize % 2]);
        let a = disguised_system(source, &ring, 3);
        NEXT.set(None);
        CANDIDATES.set(0);
        let expected = uncouple(&a, 0, &with(Algorithm::Modular));
        let count = CANDIDATES.get();
        assert!(count >= 3);
        for (sound, damage) in (0..count).flat_map(|sound| damages.map(|damage| (sound, damage))) {
            for proof in [true, false] {
                NEXT.set(Some((sound, damage)));
                CANDIDATES.set(0);
                FAILURES.set(0);
                assert_eq!(uncouple(&a, 0, &with(Algorithm::Modular).proof(proof)), expected);
                assert_eq!(FAILURES.get(), 1, "{damage:?} after {sound}");
            }
        }
    });
}

#[test]
fn awkward_constants_and_sparse_parameters_change_nothing() {
    let unlucky = first_primes(12).iter().fold(Integer::ONE, |product, p| product * p.0);
    for entry in [
        format!("a/({unlucky}*t)"),
        format!("{unlucky}*a/t"),
        "a^300*b^200/t".into(),
        "10^60/(7*a - 2)".into(),
    ] {
        let text = format!("[[1/t, {entry}, 0], [0, a/(t + 1), 1/(t - a)], [2/t, 0, t]]");
        let a = read_matrix(&text, &ReadOptions::new().system(true)).unwrap().matrix;
        assert_eq!(uncouple(&a, 0, &with(Algorithm::Modular)), uncouple(&a, 0, &with(Algorithm::Euclid)));
    }
}
