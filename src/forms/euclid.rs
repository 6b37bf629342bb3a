//! Bases, relations and solutions by exact row operations: the plain reference for every form.
//!
//! Each function gives `None` if its patience runs out.

use crate::ore::{Echelon, Matrix, Operator, Patience, Plain, Quick, TermOrder};

/// How to eliminate.
#[derive(Clone, Copy)]
pub(super) struct Manner<'a> {
    /// Whether to use factored fractions in place of lowest terms.
    pub is_quick: bool,
    pub patience: Patience<'a>,
}

/// Evaluates `$use` with `$echelon` bound to the echelon form, in the manner's arithmetic.
macro_rules! with_echelon {
    ($a:expr, $order:expr, $manner:expr, |$echelon:pat_param| $use:expr) => {
        if $manner.is_quick {
            let $echelon = Echelon::new($a, $order, Quick::new($a), $manner.patience)?;
            $use
        } else {
            let $echelon = Echelon::new($a, $order, Plain($a.ring()), $manner.patience)?;
            $use
        }
    };
}

/// The basis of those combinations of the rows that vanish before column `first`, from there on.
fn lower_basis(a: &Matrix, order: &TermOrder, first: usize, manner: Manner) -> Option<Matrix> {
    let rows = with_echelon!(a, order, manner, |echelon| echelon.into_rows(first))?;
    Some(Matrix::from_row_list(a.ring(), a.column_count() - first, rows))
}

pub(super) fn basis(a: &Matrix, order: &TermOrder, manner: Manner) -> Option<Matrix> {
    lower_basis(a, order, 0, manner)
}

/// The rows of (generators, I; modulo, 0) that vanish on the left.
pub(super) fn relations(
    generators: &Matrix,
    modulo: &Matrix,
    order: &TermOrder,
    manner: Manner,
) -> Option<Matrix> {
    let (m, n) = (generators.row_count(), generators.column_count());
    let augmented = generators
        .beside(&Matrix::unit(generators.ring(), m))
        .stack(&modulo.padded(modulo.row_count(), n + m));
    lower_basis(&augmented, &TermOrder::popov(n).above(order), n, manner)
}

/// Reduces (−b, 0) by (a, I): what is left is (0, X) exactly when X·a = b.
pub(super) fn solution(a: &Matrix, b: &Matrix, manner: Manner) -> Option<Option<Matrix>> {
    let (m, n) = (a.row_count(), a.column_count());
    let order = TermOrder::popov(n).above(&TermOrder::popov(m));
    let (graph, mut rows) = (a.beside(&Matrix::unit(a.ring(), m)), Vec::new());
    with_echelon!(&graph, &order, manner, |mut echelon| {
        for row in (-b).padded(b.row_count(), n + m).rows() {
            let mut row = echelon.remainder(row)?;
            if !row[..n].iter().all(Operator::is_zero) {
                return Some(None);
            }
            rows.push(row.split_off(n));
        }
    });
    Some(Some(Matrix::from_row_list(a.ring(), m, rows)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Field;
    use crate::random::{Source, for_seeds, number_field};

    /// Entries over products of a few factors, some of them reducible, repeated or free of t.
    fn with_denominators(source: &mut Source, a: &Matrix) -> Matrix {
        let field = a.ring().field();
        let [f, g, h] = [1, 1, 0].map(|degree| source.polynomial(field, degree));
        let factors = [&f * &g, &f * &f, &g * &h, field.variable(), f, h];
        let mut divided = |entry: &Operator| {
            let [f, g] = [(); 2].map(|()| &factors[source.below(factors.len())]);
            (f * g).inverse().map_or_else(|_| entry.clone(), |factor| entry.scaled(&factor))
        };
        let entries = a.entries().iter().map(&mut divided).collect();
        Matrix::new(a.ring(), a.row_count(), a.column_count(), entries).unwrap()
    }

    #[test]
    fn factored_fractions_give_what_lowest_terms_give() {
        let with = |parameters: &[&str]| Field::new("t", parameters).unwrap();
        let numbers =
            [&[1, 0, 1][..], &[-2, 0, 3], &[1, 1, 0, 1]].map(|minimal| (number_field(&[], minimal), 52));
        for (field, seeds) in
            [(with(&[]), 260), (with(&["a"]), 130), (with(&["a", "b"]), 52)].into_iter().chain(numbers)
        {
            let (parameters, compared) = (&field.names()[1..], std::cell::Cell::new(0));
            for_seeds(seeds, |source| {
                let ring = source.ring(&field);
                let mut a = source.matrix(&ring, 3 - parameters.len().min(1));
                if source.below(2) == 0 {
                    a = with_denominators(source, &a);
                }
                if source.below(3) == 0 {
                    // This dependence shows only modulo the minimal polynomial, if there is one.
                    let square = field.generator(&field.names()[parameters.len()]).unwrap().pow(2);
                    a = a.stack(&Matrix::from_fn(&ring, 1, a.column_count(), |_, j| {
                        a[(0, j)].scaled(&square)
                    }));
                }
                let a = a.beside(&Matrix::unit(&ring, a.row_count()));
                let order = TermOrder::hermite(a.column_count());
                let patience = |degree| degree as usize <= 30 / (1 + parameters.len());
                if let Some(quick) = basis(&a, &order, Manner { is_quick: true, patience: &patience }) {
                    assert_eq!(
                        Some(quick),
                        basis(&a, &order, Manner { is_quick: false, patience: &|_| true })
                    );
                    compared.set(compared.get() + 1);
                }
            });
            assert!(compared.get() > seeds / 3, "only {} were small enough", compared.get());
        }
    }
}
