//! The ε-form of a large block, without exact steps over ε.
//!
//! Those steps swell to many times the degree of their result. With a number μ for ε they are cheap, and give S and the
//! poles of T. Then T solves the linear equation T′ = M·T − ε·T·S. It is found from power series modulo primes, lifted,
//! and checked exactly.

use super::array::Array;
use super::bundle::Bundle;
use super::constant::generator;
use super::exponents::remove_integer_parts;
use super::point::Point;
use super::survey::Place;
use super::variables::Variable;
use crate::RationalFunction;
use crate::control::{self, Charge};
use crate::factor::{Sites, factors, image, shifted, trimmed};
use crate::lift::Site;
use crate::zp::Prime;

/// The values of μ that are tried. At finitely many, exponents or poles meet.
const NUMBERS: [i64; 2] = [29, 10_007];
/// The rank of the equations counts as final once this many orders of the series add nothing.
const QUIET_ORDERS: usize = 2;

/// The block in ε-form; `None` if it has none, or after bad luck.
pub(super) fn by_images(matrix: &Array, places: &[Place], eps: usize) -> Option<Bundle> {
    let field = matrix.field();
    if field.splits_rarely() {
        return None;
    }
    NUMBERS.into_iter().find_map(|number| from_number(matrix, places, eps, &field.integer(number)))
}

fn from_number(matrix: &Array, places: &[Place], eps: usize, mu: &RationalFunction) -> Option<Bundle> {
    let field = matrix.field();
    let (target, denominator, degree) = at_number(matrix, places, eps, mu)?;
    let shifted = matrix.clone().shifted(&denominator.derivative().quotient(&denominator));
    let numerators = Intertwiner::new([shifted, -&target.transpose()], degree).lift()?;
    let transform = numerators.map(|entry| entry.quotient(&denominator));
    let variable = Variable::new(field, field.variable_name()).ok()?;
    let holds = transform.is_invertible() && variable.covariant(matrix, &transform) == &transform * &target;
    holds.then(|| Bundle { transform, ..Bundle::new(target) })
}

/// ε·S, a denominator of T, and the degree of its numerators, as they are seen at ε = μ.
fn at_number(
    matrix: &Array,
    places: &[Place],
    eps: usize,
    mu: &RationalFunction,
) -> Option<(Array, RationalFunction, usize)> {
    let (field, given) = (matrix.field(), matrix.at(eps, mu)?);
    let mut bundle = Bundle::new(given.clone());
    let (name, mut denominator) = (&field.names()[eps], field.one());
    for Place { point, classes } in places {
        let special = match &point.factor {
            Some(factor) if factor.involves(eps) => Some(irreducible_value(factor, name, mu)?),
            factor => factor.clone(),
        };
        let special = Point::new(special);
        (bundle.lower_pole(&special) <= 1).then_some(())?;
        remove_integer_parts(
            &mut bundle,
            &special,
            classes.iter().map(|class| class.at(name, mu)).collect(),
        )?;
        if let Some(factor) = &point.factor {
            denominator = &denominator * &factor.pow(special.matrix_order(&bundle.transform) as u32);
        }
        (!point.involves(eps) || special.matrix_order(&bundle.matrix) == 0).then_some(())?;
    }
    bundle.is_balanced().then_some(())?;
    let excess = |f: &RationalFunction| {
        (f.degree() + denominator.degree()).saturating_sub(f.denominator().degree(0) as usize)
    };
    let degree = bundle.transform.entries().iter().filter(|f| !f.is_zero()).map(excess).max()?;
    // The steps leave large numbers in the basis. With T = 1 at an ordinary point, none of them is lifted.
    let origin = (2..).map(|value| field.integer(value)).find(|value| given.at(0, value).is_some())?;
    let basis = bundle.transform.at(0, &origin)?;
    let target = &basis * &(&bundle.matrix * &basis.inverse());
    Some((target.scaled(&generator(field, eps).quotient(mu)), denominator, degree))
}

/// The value of an irreducible polynomial at ε = μ, if that is irreducible of the same degree.
fn irreducible_value(
    factor: &RationalFunction,
    eps: &str,
    mu: &RationalFunction,
) -> Option<RationalFunction> {
    let value = factor.substitute(eps, mu).ok().filter(|value| value.degree() == factor.degree())?;
    factors(&value).pop().map(|(own, _)| own).filter(|own| own.degree() == factor.degree())
}

/// The equation P′ = A·P + P·Bᵀ for a matrix of polynomials of bounded degree.
///
/// If Φ and Ψ are the fundamental solutions of A and B at an ordinary point, then P = Φ·C·Ψᵀ with C constant.
/// That the series of P ends is linear in C.
struct Intertwiner {
    size: usize,
    degree: usize,
    /// The ordinary point.
    origin: u32,
    /// For A and B, the common denominator and then the numerators.
    systems: [Vec<RationalFunction>; 2],
}

/// Linear equations modulo a prime, in echelon form. Each row has 1 at its pivot, and 0 at those of earlier rows.
struct Conditions {
    prime: Prime,
    rows: Vec<(usize, Vec<u32>)>,
}

impl Conditions {
    fn add(&mut self, mut row: Vec<u32>) {
        let p = self.prime;
        control::tick(row.len() * (1 + self.rows.len()));
        for (pivot, other) in &self.rows {
            let factor = p.sub(0, row[*pivot]);
            p.add_multiple(&mut row[*pivot..], factor, &other[*pivot..]);
        }
        if let Some(pivot) = row.iter().position(|&entry| entry != 0) {
            self.rows.push((pivot, p.scaled(p.inverse(row[pivot]), &row)));
        }
    }

    /// The solution whose free unknowns are the same small integers modulo every prime.
    fn solution(&self, count: usize) -> Vec<u32> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut values: Vec<u32> = (0..count).map(|_| random.u32(1..64)).collect();
        for (pivot, row) in self.rows.iter().rev() {
            values[*pivot] = 0;
            values[*pivot] = self.prime.sub(0, self.prime.dot(row, &values));
        }
        values
    }
}

impl Intertwiner {
    fn new(matrices: [Array; 2], degree: usize) -> Self {
        let (field, size) = (matrices[0].field().clone(), matrices[0].row_count());
        let systems = matrices.map(|matrix| {
            let entries: Vec<_> = matrix.entries().iter().collect();
            let (denominator, numerators) = RationalFunction::clear_denominators(&field, &entries);
            [denominator].into_iter().chain(numerators).map(|own| field.element(own)).collect::<Vec<_>>()
        });
        let is_ordinary =
            |&value: &u32| systems.iter().all(|own| !own[0].at(&field.integer(value)).is_zero());
        Self {
            size,
            degree,
            origin: (2..).find(is_ordinary).expect("there are finitely many poles"),
            systems,
        }
    }

    /// A guess at a solution.
    fn lift(&self) -> Option<Array> {
        let field = self.systems[0][0].field();
        let mut sites = Sites::new(field);
        let (_, rank) = self.image(&sites.draw(), None)?;
        let lists_at = |site: &Site| {
            let (entries, _) = self.image(site, Some(rank))?;
            let first = entries.iter().find(|entry| !entry.is_empty())?.clone();
            Some(vec![[vec![first], entries].concat()])
        };
        let list = sites.recover(&lists_at)?.pop()?;
        Some(Array::from_fn(field, self.size, self.size, |i, j| list[1 + i * self.size + j].clone()))
    }

    /// The entries of a nonzero solution at a site, and the rank of the equations, which may be known.
    fn image(&self, site: &Site, rank: Option<usize>) -> Option<(Vec<Vec<u32>>, usize)> {
        let (p, n) = (site.prime, self.size);
        let _charge = Charge::of::<u32>(n.saturating_pow(4));
        let series = |system: &[RationalFunction]| {
            let moved = |f: &RationalFunction| Some(shifted(p, &image(f, site)?, self.origin));
            Series::new(p, n, system.iter().map(moved).collect::<Option<_>>()?)
        };
        let (mut left, mut right) = (series(&self.systems[0])?, series(&self.systems[1])?);
        let (mut conditions, mut quiet) = (Conditions { prime: p, rows: Vec::new() }, 0);
        for order in self.degree + 1.. {
            let before = conditions.rows.len();
            if quiet == QUIET_ORDERS || Some(before) == rank {
                break;
            }
            let (phi, psi) = (left.terms(order + 1), right.terms(order + 1));
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let mut row = vec![0; n * n];
                for (phi, psi) in phi.iter().zip(psi.iter().rev()) {
                    for (part, &factor) in row.chunks_mut(n).zip(&phi[i * n..]) {
                        p.add_multiple(part, factor, &psi[j * n..][..n]);
                    }
                }
                conditions.add(row);
                if Some(conditions.rows.len()) == rank {
                    break;
                }
            }
            quiet = if conditions.rows.len() == before { quiet + 1 } else { 0 };
        }
        let found = conditions.rows.len();
        (found < n * n && rank.is_none_or(|rank| rank == found)).then_some(())?;
        let constant = conditions.solution(n * n);
        let halves: Vec<Vec<u32>> =
            left.terms(self.degree + 1).iter().map(|phi| product(p, n, phi, &constant)).collect();
        let psi = right.terms(self.degree + 1);
        let entry = |place: usize| {
            let (i, j) = (place / n * n, place % n * n);
            let term = |a: usize, b: usize| p.dot(&halves[a][i..i + n], &psi[b][j..j + n]);
            let coefficient = |k: usize| (0..=k).fold(0, |sum, a| p.add(sum, term(a, k - a)));
            trimmed(shifted(
                p,
                &(0..=self.degree).map(coefficient).collect::<Vec<_>>(),
                p.sub(0, self.origin),
            ))
        };
        Some(((0..n * n).map(entry).collect(), found))
    }
}

/// The product of square matrices, which are stored by rows.
fn product(p: Prime, size: usize, a: &[u32], b: &[u32]) -> Vec<u32> {
    control::tick(size.pow(3));
    let columns: Vec<Vec<u32>> =
        (0..size).map(|j| b.iter().skip(j).step_by(size).copied().collect()).collect();
    a.chunks(size).flat_map(|row| columns.iter().map(move |column| p.dot(row, column))).collect()
}

/// The power series Φ with q·Φ′ = N·Φ that starts with the identity.
struct Series {
    prime: Prime,
    size: usize,
    denominator: Vec<u32>,
    /// The coefficients of N.
    numerator: Vec<Vec<u32>>,
    known: Vec<Vec<u32>>,
}

impl Series {
    /// From q and the entries of N, unless q vanishes at 0.
    fn new(prime: Prime, size: usize, mut polynomials: Vec<Vec<u32>>) -> Option<Self> {
        let denominator = Some(polynomials.remove(0)).filter(|q| q.first().is_some_and(|&c| c != 0))?;
        let length = polynomials.iter().map(Vec::len).max()?;
        let coefficient = |k: usize| polynomials.iter().map(|own| own.get(k).copied().unwrap_or(0)).collect();
        let identity = (0..size * size).map(|place| u32::from(place % (size + 1) == 0)).collect();
        Some(Self {
            prime,
            size,
            denominator,
            numerator: (0..length).map(coefficient).collect(),
            known: vec![identity],
        })
    }

    /// The first coefficients.
    fn terms(&mut self, count: usize) -> &[Vec<u32>] {
        let p = self.prime;
        for k in self.known.len()..count {
            let mut sum = vec![0; self.size * self.size];
            for (coefficient, term) in self.numerator.iter().zip(self.known.iter().rev()) {
                p.add_multiple(&mut sum, 1, &product(p, self.size, coefficient, term));
            }
            for (j, &q) in self.denominator.iter().enumerate().take(k).skip(1) {
                p.add_multiple(&mut sum, p.sub(0, p.mul(q, (k - j) as u32)), &self.known[k - j]);
            }
            self.known.push(p.scaled(p.inverse(p.mul(self.denominator[0], k as u32)), &sum));
        }
        &self.known[..count]
    }
}
