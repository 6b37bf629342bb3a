//! The modular engine, also over fields with functions, and over number fields whose minimal polynomial splits modulo too few primes.
//!
//! Over the last it restricts scalars. Over the field without α, each unknown becomes its d coordinates and each
//! row r becomes r, α·r, …, αᵈ⁻¹·r, which span the same module. Let a term's coordinates stay together
//! in the order. Then all of them are pivots or none, so the row led by the first has no other: it is the
//! monic reduced row over the number field.

use super::exact_vectors;
use crate::coeff::RationalFunction;
use crate::modular;
use crate::ore::{Matrix, Operator, Ring, TermOrder};
use crate::poly::Polynomial;

struct Restriction<'a> {
    original: &'a Ring,
    /// The same twist over the field without α.
    ring: Ring,
    /// 1, α, …, αᵈ⁻¹.
    powers: Vec<RationalFunction>,
}

impl<'a> Restriction<'a> {
    /// `None` if the engine needs none, or the twist involves α.
    fn new(original: &'a Ring) -> Option<Self> {
        let field = Some(original.field()).filter(|field| field.splits_rarely())?;
        let ((name, minimal), smaller) = (field.algebraic()?, field.without_algebraic());
        let [sigma, delta] = [original.sigma_t(), original.delta_t()].map(|own| own.to_field(&smaller).ok());
        let (ring, root) =
            (Ring::new(original.operator_name(), sigma?, delta?).ok()?, field.generator(name)?);
        Some(Self { original, ring, powers: (0..minimal.len() as u32 - 1).map(|k| root.pow(k)).collect() })
    }

    /// The rows αⁱ·r for i below `multiples`, in coordinates.
    fn rows(&self, a: &Matrix, multiples: usize) -> Matrix {
        let (degree, mut rows) = (self.powers.len(), Vec::new());
        for (row, power) in
            a.rows().flat_map(|row| self.powers[..multiples].iter().map(move |power| (row, power)))
        {
            let coordinates = |entry: &Operator| {
                let all: Vec<_> =
                    entry.coefficients().iter().map(|c| self.coordinates(&(power * c))).collect();
                (0..degree).map(move |k| {
                    Operator::from_coefficients(&self.ring, all.iter().map(|c| c[k].clone()).collect())
                })
            };
            rows.push(row.iter().flat_map(coordinates).collect());
        }
        Matrix::from_row_list(&self.ring, a.column_count() * degree, rows)
    }

    fn module(&self, a: &Matrix) -> Matrix {
        self.rows(a, self.powers.len())
    }

    fn coordinates(&self, f: &RationalFunction) -> Vec<RationalFunction> {
        let (field, degree) = (self.ring.field(), self.powers.len());
        let last = field.generator_count();
        let split = |polynomial: &Polynomial| {
            let coordinate = |power: usize| {
                field.element(polynomial.map_monomials(last, |from, to| {
                    to.copy_from_slice(&from[..last]);
                    from[last] as usize == power
                }))
            };
            (0..degree).map(coordinate).collect::<Vec<_>>()
        };
        if f.denominator().degree(last) == 0 {
            let denominator = split(f.denominator()).swap_remove(0);
            return split(f.numerator()).iter().map(|own| own.quotient(&denominator)).collect();
        }
        // The coordinates x solve Σ xᵢ·αⁱ·denominator = numerator.
        let [above, below] = [f.numerator(), f.denominator()].map(|own| {
            let entry = self.original.scalar(self.original.field().element(own.clone()));
            Matrix::from_row_list(self.original, 1, vec![vec![entry]])
        });
        let x = modular::solution(&self.module(&below), &self.rows(&above, 1))
            .expect("a denominator has an inverse");
        x.entries().iter().map(|own| own.coefficient(0)).collect()
    }

    /// Rows in coordinates as rows over the number field.
    fn extend<'r>(&self, rows: impl Iterator<Item = &'r [Operator]>, columns: usize) -> Matrix {
        let (field, degree) = (self.original.field(), self.powers.len());
        let last = field.free_count();
        let embedded = |power: u32, polynomial: &Polynomial| {
            polynomial.map_monomials(last + 1, |from, to| {
                to[..last].copy_from_slice(from);
                to[last] = power;
                true
            })
        };
        let coefficient = |coordinates: &[Operator], order: usize| {
            let parts: Vec<_> = coordinates.iter().map(|own| own.coefficient(order)).collect();
            let (common, numerators) =
                RationalFunction::clear_denominators(self.ring.field(), &parts.iter().collect::<Vec<_>>());
            let sum = (0..)
                .zip(&numerators)
                .fold(Polynomial::zero(last + 1), |sum, (k, own)| &sum + &embedded(k, own));
            RationalFunction::normalised(field, sum, embedded(0, &common))
        };
        let entry = |coordinates: &[Operator]| {
            let length = coordinates.iter().map(|own| own.coefficients().len()).max().unwrap_or(0);
            let coefficients =
                crate::control::parallel_map(0..length, usize::MAX, |order| coefficient(coordinates, order));
            Operator::from_coefficients(self.original, coefficients)
        };
        Matrix::from_row_list(
            self.original,
            columns / degree,
            rows.map(|row| row.chunks(degree).map(entry).collect()).collect(),
        )
    }

    /// The basis that `find` gives for the order on coordinates.
    fn basis(&self, order: &TermOrder, find: impl FnOnce(&TermOrder) -> Matrix) -> Matrix {
        let found = find(&order.repeated(self.powers.len()));
        self.extend(found.rows().step_by(self.powers.len()), found.column_count())
    }
}

/// Whether the engine can work in this ring.
pub(crate) fn serves(ring: &Ring) -> bool {
    !ring.field().splits_rarely() || !has_functions(ring) && Restriction::new(ring).is_some()
}

fn has_functions(ring: &Ring) -> bool {
    ring.field().functions().is_some()
}

pub(super) fn basis(a: &Matrix, order: &TermOrder) -> Matrix {
    if has_functions(a.ring()) {
        return exact_vectors::basis(a, order);
    }
    let Some(r) = Restriction::new(a.ring()) else { return modular::basis(a, order) };
    r.basis(order, |order| modular::basis(&r.module(a), order))
}

pub(super) fn graph_basis(a: &Matrix, order: &TermOrder) -> Matrix {
    if has_functions(a.ring()) {
        return exact_vectors::graph_basis(a, order);
    }
    let Some(r) = Restriction::new(a.ring()) else { return modular::graph_basis(a, order) };
    r.basis(order, |order| modular::graph_basis(&r.module(a), order))
}

pub(super) fn relations(generators: &Matrix, module: &Matrix, order: &TermOrder) -> Matrix {
    if has_functions(module.ring()) {
        return exact_vectors::relations(generators, module, order);
    }
    let Some(r) = Restriction::new(module.ring()) else {
        return modular::relations(generators, module, order);
    };
    r.basis(order, |order| modular::relations(&r.module(generators), &r.module(module), order))
}

pub(super) fn solution(a: &Matrix, b: &Matrix) -> Option<Matrix> {
    if has_functions(a.ring()) {
        return exact_vectors::solution(a, b);
    }
    let Some(r) = Restriction::new(a.ring()) else { return modular::solution(a, b) };
    modular::solution(&r.module(a), &r.rows(b, 1)).map(|x| r.extend(x.rows(), x.column_count()))
}

pub(super) fn is_seen_row_reduced(a: &Matrix) -> bool {
    if has_functions(a.ring()) {
        return serves(a.ring()) && exact_vectors::is_seen_row_reduced(a);
    }
    let Some(r) = Restriction::new(a.ring()) else {
        return serves(a.ring()) && modular::is_seen_row_reduced(a);
    };
    modular::is_seen_row_reduced(&r.module(a))
}

pub(super) fn dependencies(rows: &Matrix) -> Matrix {
    if has_functions(rows.ring()) {
        return exact_vectors::dependencies(rows);
    }
    let Some(r) = Restriction::new(rows.ring()) else { return modular::dependencies(rows) };
    r.basis(&TermOrder::popov(rows.row_count()), |_| modular::dependencies(&r.module(rows)))
}

pub(super) fn last_row_seems_dependent(rows: &Matrix, trial: usize) -> bool {
    if has_functions(rows.ring()) {
        return exact_vectors::last_row_seems_dependent(rows, trial);
    }
    let restricted = Restriction::new(rows.ring()).map(|r| r.module(rows));
    modular::last_row_seems_dependent(restricted.as_ref().unwrap_or(rows), trial)
}

/// Whether u·a = b.
pub(crate) fn is_product(u: &Matrix, a: &Matrix, b: &Matrix) -> bool {
    if a.ring().field().splits_rarely() || has_functions(a.ring()) {
        u.checked_mul(a).as_ref() == Ok(b)
    } else {
        modular::is_product(u, a, b)
    }
}

/// A proved lower bound on the dimension that generators of order 0 span modulo a square Popov basis.
pub(crate) fn seen_dimension(generators: &Matrix, basis: &Matrix) -> usize {
    if has_functions(basis.ring()) {
        return exact_vectors::seen_dimension(generators, basis);
    }
    let Some(r) = Restriction::new(basis.ring()) else { return modular::seen_dimension(generators, basis) };
    modular::seen_dimension(&r.module(generators), &r.module(basis)).div_ceil(r.powers.len())
}
