//! Takes one parameter out of a problem that is homogeneous, as physical systems are in their masses.
//!
//! Give each variable a weight, and D that of δ(t)/t. If columns and rows have weights such that every term of
//! entry (i, j) weighs that of row i less that of column j, then scaling the variables by their weights maps the
//! problem to itself. It thus fixes the reduced basis, whose coefficients are homogeneous of known weights.
//! So they follow from their values where one parameter of nonzero weight is 1, which is the same problem again.

use super::system::{pivot_rows, reached_columns};
use crate::coeff::RationalFunction;
use crate::control;
use crate::ore::{Matrix, Operator, TermOrder};
use crate::poly::{Integer, Polynomial, integer_gcd};
use crate::{Error, ErrorKind};

/// With more parameters the cost follows the number of terms, which stays the same.
const MOST_PARAMETERS: usize = 8;

type Exponents = Vec<i64>;

fn difference(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect()
}

fn plus(a: &[i64], multiple: i64, b: &[i64]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a + multiple * b).collect()
}

fn weigh(weights: &[Integer], exponents: impl IntoIterator<Item: Into<Integer>>) -> Integer {
    control::tick(32 * weights.len());
    weights.iter().zip(exponents).map(|(weight, exponent)| weight * exponent.into()).sum()
}

/// The same for weights of at most 32 bits.
fn weigh_short(weights: &[i128], exponents: impl IntoIterator<Item: Into<i128>>) -> i128 {
    weights.iter().zip(exponents).map(|(weight, exponent)| weight * exponent.into()).sum()
}

/// A basis of the weights that are still possible.
struct Weightings(Vec<Vec<Integer>>);

impl Weightings {
    /// Keeps those in which these exponents weigh nothing; `None` if none is left.
    fn annul(&mut self, exponents: &[i64]) -> Option<()> {
        let weight = |weights: &[Integer]| weigh(weights, exponents.iter().copied());
        if let Some(place) = self.0.iter().position(|weights| !weight(weights).is_zero()) {
            let pivot = self.0.remove(place);
            for weights in &mut self.0 {
                let (own, other) = (weight(weights), weight(&pivot));
                if !own.is_zero() {
                    weights.iter_mut().zip(&pivot).for_each(|(w, p)| *w = &*w * &other - p * &own);
                }
            }
        }
        (!self.0.is_empty()).then_some(())
    }

    /// Keeps those in which a nonzero function is homogeneous, and gives exponents of its weight.
    fn admit(&mut self, function: &RationalFunction) -> Option<Exponents> {
        let mut lead = |polynomial| {
            let mut monomials = Polynomial::terms(polynomial).map(|(exponents, _)| exponents);
            let first = monomials.next()?;
            monomials.try_for_each(|other| self.annul(&difference(other, first))).map(|()| first)
        };
        Some(difference(lead(function.numerator())?, lead(function.denominator())?))
    }
}

pub(crate) struct Dehomogenised {
    pub generators: Matrix,
    /// The rows that the generators reach.
    pub presentation: Matrix,
    parameter: usize,
    weights: Vec<i128>,
    /// The weights of D and of the generators.
    operator_weight: i128,
    generator_weights: Vec<i128>,
}

impl Dehomogenised {
    /// `None` unless the problem is homogeneous in a parameter. The presentation is in Popov form.
    pub fn new(generators: &Matrix, presentation: &Matrix) -> Option<Self> {
        let (ring, field, width) = (generators.ring(), generators.ring().field(), generators.column_count());
        if field.free_count() == 1 {
            return None;
        }
        let pivot_rows = pivot_rows(presentation);
        let reached = pivot_rows.iter().zip(reached_columns(generators, &pivot_rows));
        let reached = reached.filter_map(|(pivot_row, is_reached)| Some(pivot_row.filter(|_| is_reached)?.1));
        let rows: Vec<&[Operator]> = generators.rows().chain(reached).collect();
        let functions =
            || rows.iter().copied().flatten().flat_map(Operator::coefficients).filter(|c| !c.is_zero());
        let degree_in =
            |c: &RationalFunction, v: usize| c.numerator().degree(v).max(c.denominator().degree(v));
        // A parameter of the ring keeps the weight 0, so that the ring stays as it is.
        let is_free = |&v: &usize| [ring.sigma_t(), ring.delta_t()].iter().all(|c| degree_in(c, v) == 0);
        let degrees =
            (1..field.free_count()).filter(is_free).map(|v| (v, functions().map(|c| degree_in(c, v)).max()));
        let degrees: Vec<_> =
            degrees.filter(|&(_, degree)| degree > Some(0)).take(MOST_PARAMETERS + 1).collect();
        if !(1..=MOST_PARAMETERS).contains(&degrees.len()) {
            return None;
        }
        let unit =
            |v: usize| (0..field.generator_count()).map(|own| i64::from(own == v)).collect::<Exponents>();
        let variables = degrees.iter().map(|&(v, _)| v).chain([0]);
        let mut possible =
            Weightings(variables.map(|v| unit(v).into_iter().map(Integer::from).collect()).collect());
        let moved = possible.admit(ring.sigma_t())?;
        possible.annul(&plus(&moved, -1, &unit(0)))?;
        let derived = if ring.delta_t().is_zero() { unit(0) } else { possible.admit(ring.delta_t())? };
        let of_operator = plus(&derived, -1, &unit(0));

        // Weights spread from a row to its columns, and on to the rows that share one.
        let (mut of_rows, mut of_columns) = (vec![None; rows.len()], vec![None::<Exponents>; width]);
        let (mut pending, mut is_done): (Vec<usize>, _) =
            ((0..rows.len()).rev().collect(), vec![false; rows.len()]);
        while let Some(i) = pending.pop() {
            if std::mem::replace(&mut is_done[i], true) {
                continue;
            }
            let mut terms = Vec::new();
            for (j, entry) in rows[i].iter().enumerate() {
                for (k, c) in (0..).zip(entry.coefficients()).filter(|(_, c)| !c.is_zero()) {
                    terms.push((j, plus(&possible.admit(c)?, k, &of_operator)));
                }
            }
            let known = terms.iter().find_map(|(j, own)| Some(plus(own, 1, of_columns[*j].as_ref()?)));
            let of_row = &*of_rows[i].insert(known.unwrap_or_else(|| vec![0; of_operator.len()]));
            for (j, own) in terms {
                let needed = plus(of_row, -1, &own);
                let of_column = of_columns[j].get_or_insert_with(|| {
                    pending.extend((0..rows.len()).filter(|&other| !rows[other][j].is_zero()));
                    needed.clone()
                });
                possible.annul(&plus(of_column, -1, &needed))?;
            }
        }

        let choices =
            possible.0.iter().flat_map(|weights| degrees.iter().map(move |choice| (weights, choice)));
        let (weights, &(parameter, _)) = choices
            .filter(|(weights, (v, _))| !weights[*v].is_zero())
            .max_by_key(|(_, (_, degree))| degree)?;
        let content = weights.iter().fold(Integer::ZERO, |content, weight| integer_gcd(&content, weight));
        let short = |weight: &Integer| i32::try_from(weight / &content).ok().map(i128::from);
        let weights: Vec<i128> = weights.iter().map(short).collect::<Option<_>>()?;
        let at_one = |rows: &[&[Operator]]| {
            let value = |c: &RationalFunction| {
                let without = |from: &[u32], to: &mut [u32]| {
                    to.copy_from_slice(from);
                    to[parameter] = 0;
                    true
                };
                let [above, below] =
                    [c.numerator(), c.denominator()].map(|p| p.map_monomials(weights.len(), without));
                RationalFunction::normalised(field, above, below)
            };
            let entry = |i: usize, j: usize| rows[i][j].coefficients().iter().map(value).collect();
            Matrix::from_fn(ring, rows.len(), width, |i, j| Operator::from_coefficients(ring, entry(i, j)))
        };
        let (own, others) = rows.split_at(generators.row_count());
        Some(Self {
            generators: at_one(own),
            presentation: at_one(others),
            parameter,
            operator_weight: weigh_short(&weights, of_operator),
            generator_weights: of_rows
                .into_iter()
                .flatten()
                .take(own.len())
                .map(|e| weigh_short(&weights, e))
                .collect(),
            weights,
        })
    }

    /// The reduced basis of the relations, from that for the smaller problem.
    pub fn restore(&self, basis: &Matrix, order: &TermOrder) -> Matrix {
        let weight = |column: usize, order: usize| {
            self.generator_weights[column] + self.operator_weight * order as i128
        };
        let row = |row: &[Operator]| -> Vec<Operator> {
            let lead = order.pivot(row).map_or(0, |pivot| weight(pivot.column, pivot.order));
            let entry = |(j, entry): (usize, &Operator)| {
                let coefficient = |(k, c)| self.homogenised(c, lead - weight(j, k));
                let (all, work) = (
                    entry.coefficients().iter().enumerate(),
                    entry.coefficients().iter().map(|c| 8 * c.bytes()),
                );
                Operator::from_coefficients(basis.ring(), control::parallel_map(all, work.sum(), coefficient))
            };
            row.iter().enumerate().map(entry).collect()
        };
        Matrix::from_row_list(basis.ring(), basis.column_count(), basis.rows().map(row).collect())
    }

    /// The function of this weight that has the given value where the parameter is 1.
    fn homogenised(&self, value: &RationalFunction, weight: i128) -> RationalFunction {
        let of_monomial = |exponents: &[u32]| weigh_short(&self.weights, exponents.iter().copied());
        let Some((first, _)) = value.denominator().terms().next().filter(|_| !value.is_zero()) else {
            return value.clone();
        };
        let pair =
            [(value.numerator(), weight + of_monomial(first)), (value.denominator(), of_monomial(first))];
        let powers = pair.each_ref().map(|(polynomial, weight)| {
            let power = |(exponents, _)| {
                let (lacking, unit) = (weight - of_monomial(exponents), self.weights[self.parameter]);
                let power = if unit.abs() == 1 { lacking * unit } else { lacking / unit };
                assert!(power * unit == lacking, "the basis is homogeneous");
                power
            };
            control::tick(2 * self.weights.len() * polynomial.term_count());
            polynomial.terms().map(power).collect::<Vec<_>>()
        });
        let least = powers.iter().flatten().min().expect("a denominator has a term");
        let [above, below] = [0, 1].map(|side| {
            let (polynomial, count) = (pair[side].0, self.weights.len());
            let mut exponents = polynomial.exponents().to_vec();
            for (monomial, power) in exponents.chunks_mut(count).zip(&powers[side]) {
                let overflow =
                    |_| control::stop(Error::new(ErrorKind::SizeLimit, "an exponent exceeds 2^32 - 1"));
                monomial[self.parameter] = u32::try_from(power - least).unwrap_or_else(overflow);
            }
            Polynomial::from_terms(count, exponents, polynomial.coefficients().to_vec())
        });
        // A common factor would be homogeneous and no power of the parameter, so it would survive at 1.
        match value.field().algebraic() {
            None => RationalFunction::of_coprime(value.field(), [above, below]),
            Some(_) => RationalFunction::normalised(value.field(), above, below),
        }
    }
}
