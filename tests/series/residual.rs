//! Puts truncated series into their equations, by differentiating them as they stand.

use oreform::{Field, LocalBasis, LocalSolution, Matrix, Polynomial, RationalFunction};

use crate::support::{at, over};

/// exp(Q)·z^λ·Σ fₖ·log(z)ᵏ/k! as the list of the fₖ, in which t stands for w = z^(1/e).
type Function = Vec<RationalFunction>;

fn element(field: &Field, polynomial: Polynomial) -> RationalFunction {
    RationalFunction::new(field, polynomial, Polynomial::constant(field.names().len(), 1)).unwrap()
}

fn place(field: &Field, name: &str) -> usize {
    field.names().iter().position(|own| own == name).unwrap()
}

/// The remainder by the polynomials of the roots, for a denominator that is free of them.
fn reduced(f: &RationalFunction, roots: &[(String, RationalFunction)]) -> RationalFunction {
    let (field, mut f) = (f.field(), f.clone());
    for (name, polynomial) in roots.iter().rev() {
        let index = place(field, name);
        let degree = polynomial.numerator().degree(index);
        while let highest = f.numerator().degree(index)
            && highest >= degree
        {
            let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
            for (monomial, c) in f.numerator().terms().filter(|(monomial, _)| monomial[index] == highest) {
                exponents.extend((0..).zip(monomial).map(|(i, &e)| if i == index { e - degree } else { e }));
                coefficients.push(c.clone());
            }
            let top = Polynomial::from_terms(field.names().len(), exponents, coefficients);
            f = &f - &(&RationalFunction::new(field, top, f.denominator().clone()).unwrap() * polynomial);
        }
    }
    f
}

fn valuation(f: &RationalFunction) -> Option<i64> {
    let lowest = |p: &Polynomial| p.terms().map(|(exponents, _)| i64::from(exponents[0])).min();
    Some(lowest(f.numerator())? - lowest(f.denominator())?)
}

fn sum(coefficients: &[RationalFunction], x: &RationalFunction) -> RationalFunction {
    coefficients.iter().rev().fold(x.field().zero(), |sum, c| &(&sum * x) + c)
}

/// The lowest power of w in one row of A, without its denominators, applied to the functions.
fn residual_order(
    a: &Matrix,
    row: usize,
    basis: &LocalBasis,
    own: &LocalSolution,
    all: &[Function],
) -> Option<i64> {
    let (field, w) = (basis.ring.field(), basis.ring.field().variable());
    let (z, e) = (w.pow(own.ramification as u32), field.integer(own.ramification));
    let (t, scale) = match &basis.point {
        Some(point) => (&z + point, z.inverse().unwrap()),
        None => (z.inverse().unwrap(), -&z),
    };
    let theta = |f: &RationalFunction| over(&(&w * &f.derivative()), &e);
    let twist = &own.exponent + &theta(&over(&sum(&own.exponential, &w.inverse().unwrap()), &w));
    let derivative = |f: &Function| {
        let own = |k: usize| &(&theta(&f[k]) + &(&twist * &f[k])) + f.get(k + 1).unwrap_or(&field.zero());
        (0..f.len()).map(|k| &scale * &own(k)).collect::<Function>()
    };
    let entries = a.rows().nth(row).unwrap();
    let clear =
        |common: RationalFunction, c| &common * &element(common.field(), (&common * c).denominator().clone());
    let common = entries.iter().flat_map(|entry| entry.coefficients()).fold(a.ring().field().one(), clear);
    let mut total = vec![field.zero(); all[0].len()];
    for (entry, function) in entries.iter().zip(all) {
        let mut function = function.clone();
        for c in entry.coefficients() {
            let local = at(&(c * &common).to_field(field).unwrap(), &t);
            total.iter_mut().zip(&function).for_each(|(sum, f)| *sum = &*sum + &(&local * f));
            function = derivative(&function);
        }
    }
    total.iter().filter_map(|f| valuation(&reduced(f, &own.roots))).min()
}

/// Asserts that the solutions satisfy A·y = 0 as far as their terms reach, that they are normalised and so independent,
/// and that with their conjugates they are as many as `dimension`. A is in `diff`.
pub fn assert_basis(a: &Matrix, basis: &LocalBasis, count: usize, dimension: usize) {
    let (field, w) = (basis.ring.field(), basis.ring.field().variable());
    for own in &basis.solutions {
        assert!(own.coefficients.iter().flatten().all(|row| row.len() == count));
        let functions: Vec<Function> =
            own.coefficients.iter().map(|rows| rows.iter().map(|row| sum(row, &w)).collect()).collect();
        for row in 0..a.row_count() {
            // What the row does to the order of a general term shows at a high one.
            let lag = |unknown: usize| {
                let mut high = vec![vec![field.zero()]; functions.len()];
                high[unknown][0] = w.pow(997);
                Some(residual_order(a, row, basis, own, &high)? - 997)
            };
            let wanted = count as i64 + (0..functions.len()).filter_map(lag).min().unwrap();
            let reached = residual_order(a, row, basis, own, &functions);
            assert!(
                reached.is_none_or(|order| order >= wanted),
                "{a}: {reached:?} < {wanted}, {}",
                own.exponent
            );
        }
        let (k, unknown) = leading_place(own);
        assert!(own.coefficients[unknown][k][0].is_one());
        let is_alike = |other: &&LocalSolution| {
            !std::ptr::eq(*other, own) && (&other.exponential, &other.roots) == (&own.exponential, &own.roots)
        };
        for other in basis.solutions.iter().filter(is_alike) {
            let gap = &(&own.exponent - &other.exponent) * &field.integer(own.ramification);
            let j = (0..count).find(|&j| gap == field.integer(j));
            assert!(j.zip(other.coefficients[unknown].get(k)).is_none_or(|(j, row)| row[j].is_zero()), "{a}");
        }
    }
    let conjugates = |own: &LocalSolution| {
        let is_in_point =
            |name| basis.point.as_ref().is_some_and(|p| p.numerator().degree(place(field, name)) > 0);
        let new = own.roots.iter().filter(|(name, _)| !is_in_point(name));
        new.map(|(name, polynomial)| polynomial.numerator().degree(place(field, name)) as usize)
            .product::<usize>()
    };
    assert_eq!(basis.solutions.iter().map(conjugates).sum::<usize>(), dimension, "{a}");
}

/// The power of the logarithm and the unknown of a solution's own monomial.
fn leading_place(own: &LocalSolution) -> (usize, usize) {
    let places =
        (0..own.coefficients[0].len()).rev().flat_map(|k| (0..own.coefficients.len()).map(move |i| (k, i)));
    places.into_iter().find(|&(k, unknown)| !own.coefficients[unknown][k][0].is_zero()).unwrap()
}
