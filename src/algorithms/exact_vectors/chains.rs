//! The vectors Dᵏ·gⱼ, exactly.

use std::collections::BTreeMap;

use crate::coeff::RationalFunction;
use crate::control;
use crate::ore::{Echelon, Matrix, Operator, Pivot, Ring, TermOrder};

/// A column and a power of D.
pub(super) type Coordinate = (usize, usize);
/// The nonzero coordinates.
pub(super) type Vector = BTreeMap<Coordinate, RationalFunction>;

fn vector(row: &[Operator]) -> Vector {
    let mut vector = Vector::new();
    for (column, entry) in row.iter().enumerate() {
        let coefficients = entry.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
        vector.extend(coefficients.map(|(power, c)| ((column, power), c.clone())));
    }
    vector
}

/// The vectors Dᵏ·gⱼ modulo a Popov basis, computed as they are needed.
pub(super) struct Chains {
    ring: Ring,
    /// What each pivot of the basis equals.
    rewritten: BTreeMap<Coordinate, Vector>,
    pub vectors: Vec<Vec<Vector>>,
}

impl Chains {
    pub fn new(generators: &Matrix, presentation: &Matrix) -> Self {
        let (order, mut rewritten) = (TermOrder::popov(generators.column_count()), BTreeMap::new());
        for row in (-presentation).rows() {
            let pivot = order.pivot(row).expect("a basis has no zero row");
            let mut others = vector(row);
            others.remove(&(pivot.column, pivot.order));
            rewritten.insert((pivot.column, pivot.order), others);
        }
        let first = Echelon::remainders(presentation, order, generators.clone());
        let vectors = first.iter().map(|row| vec![vector(row)]).collect();
        Self { ring: generators.ring().clone(), rewritten, vectors }
    }

    /// D times a vector.
    fn raised(&self, vector: &Vector) -> Vector {
        let (one, work) = (self.ring.field().one(), 16 * vector.values().map(|c| c.bytes()).sum::<usize>());
        let images = control::parallel_map(vector.values(), work, |c| self.ring.sigma_and_delta(c));
        let mut sums = BTreeMap::<Coordinate, Vec<[&RationalFunction; 2]>>::new();
        for (&(column, power), (moved, derived)) in vector.keys().zip(&images) {
            let mut add = |coordinate, pair| sums.entry(coordinate).or_default().push(pair);
            if !derived.is_zero() {
                add((column, power), [derived, &one]);
            }
            match self.rewritten.get(&(column, power + 1)) {
                Some(others) => others.iter().for_each(|(&coordinate, c)| add(coordinate, [moved, c])),
                None => add((column, power + 1), [moved, &one]),
            }
        }
        let values =
            control::parallel_map(sums.values(), work, |pairs| RationalFunction::sum_of_products(pairs));
        sums.into_keys().zip(values).filter(|(_, value)| !value.is_zero()).collect()
    }

    pub fn reach(&mut self, term: Pivot) -> &Vector {
        for order in self.vectors[term.column].len()..=term.order {
            let next = self.raised(&self.vectors[term.column][order - 1]);
            self.vectors[term.column].push(next);
        }
        self.get(term)
    }

    pub fn get(&self, term: Pivot) -> &Vector {
        &self.vectors[term.column][term.order]
    }
}
