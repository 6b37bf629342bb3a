//! The orders that the p-curvature leaves possible for a factor.
//!
//! Modulo p, Dᵖ commutes with the coefficients, and so acts linearly on the operator's module. Monic factors of an
//! operator that reduces modulo p reduce too (Gauss's lemma). A factor of order k thus gives the characteristic
//! polynomial of Dᵖ a factor of degree k, and it still does at any point where the leading coefficient is not 0.

use crate::control;
use crate::factor::{factor_degrees, full_image, image, shifted};
use crate::lift::Site;
use crate::ore::Operator;
use crate::zp::Prime;
use crate::{Field, Options, Result};

/// The work grows with the prime, and a smaller one has too few points.
const LEAST_PRIME: usize = 50;
/// A general operator needs a few primes. For one from geometry the p-curvature is nilpotent, and none helps.
const PRIMES: usize = 24;

/// Keeps the orders that every prime allows. It finds no factor.
pub(super) fn sieve(operator: &Operator, orders: &mut Vec<usize>, _: &Options) -> Result<Option<Operator>> {
    let (ring, mut random) = (operator.ring(), fastrand::Rng::with_seed(1));
    let order = operator.coefficients().len() - 1;
    let conjugates = ring.field().algebraic().map_or(1, |(_, minimal)| minimal.len() - 1);
    let primes = (LEAST_PRIME.max(4 * order) as u32..).filter(|&n| primal_check::miller_rabin(n.into()));
    for p in primes.take(PRIMES * conjugates).map(Prime) {
        let Some(coefficients) = reduction(operator, p, &mut random) else { continue };
        // A recurrence's leading coefficient often has roots modulo p, so its point lies in the field with p² elements.
        let (curvature, scale) = if ring.is_twisted() {
            (of_recurrence(p, &coefficients, &mut random), 2)
        } else {
            (of_differential_operator(p, &coefficients, p.random(&mut random)), 1)
        };
        let Some(polynomial) = curvature.and_then(|rows| characteristic_polynomial(p, &rows, &mut random))
        else {
            continue;
        };
        let mut is_sum = vec![false; polynomial.len()];
        is_sum[0] = true;
        for degree in factor_degrees(p, polynomial) {
            (degree..is_sum.len()).rev().for_each(|sum| is_sum[sum] |= is_sum[sum - degree]);
        }
        orders.retain(|&order| is_sum[scale * order]);
        if orders.is_empty() {
            break;
        }
    }
    Ok(None)
}

/// The coefficients at random values of the parameters, if the leading one keeps its degree.
fn reduction(operator: &Operator, p: Prime, random: &mut fastrand::Rng) -> Option<Vec<Vec<u32>>> {
    let field = operator.ring().field();
    let site: Site = field.domain(0).random_site(p, simple_root(field, p)?, random);
    full_image(operator.leading_coefficient()?, &site)?;
    operator.coefficients().iter().map(|c| image(c, &site)).collect()
}

/// A value for the algebraic number. At a multiple root, a factor might reduce to a larger field only.
fn simple_root(field: &Field, p: Prime) -> Option<u32> {
    let Some((_, minimal)) = field.algebraic() else { return Some(0) };
    let image: Vec<u32> = minimal.iter().map(|c| p.residue(c)).collect();
    let slope: Vec<u32> = (1..).zip(&image[1..]).map(|(k, &c)| p.mul(k, c)).collect();
    (0..p.0).find(|&x| p.evaluate(&image, x) == 0 && p.evaluate(&slope, x) != 0)
}

/// Row j holds the derivatives p, p + 1, … at the point, of the solution whose first derivatives are the j-th unit vector.
fn of_differential_operator(p: Prime, coefficients: &[Vec<u32>], point: u32) -> Option<Vec<Vec<u32>>> {
    let (order, steps) = (coefficients.len() - 1, p.0 as usize);
    let taylor: Vec<Vec<u32>> = coefficients.iter().map(|a| shifted(p, a, point)).collect();
    let scale = p.sub(0, p.inverse(Some(taylor[order][0]).filter(|&lead| lead != 0)?));
    let mut solutions: Vec<Vec<u32>> =
        (0..order).map(|j| (0..order).map(|i| u32::from(i == j)).collect()).collect();
    for n in 0..steps {
        // By Leibniz's rule, Σ n·(n − 1)⋯(n − l + 1)·aᵢₗ·y⁽ⁿ⁻ˡ⁺ⁱ⁾ = 0.
        let mut weights = vec![0; n + order + 1];
        for (i, a) in taylor.iter().enumerate() {
            control::tick(8 * a.len().min(n));
            let mut falling = 1;
            for (l, &c) in a.iter().enumerate().take(n + 1) {
                weights[n - l + i] = p.add(weights[n - l + i], p.mul(falling, c));
                falling = p.mul(falling, (n - l) as u32);
            }
        }
        for solution in &mut solutions {
            solution.push(p.mul(scale, p.dot(solution, &weights)));
        }
    }
    Some(solutions.into_iter().map(|solution| solution[steps..].to_vec()).collect())
}

/// The field with p² elements, as pairs (a, b) for a + b·√n.
struct Quadratic {
    p: Prime,
    non_square: u32,
}

impl Quadratic {
    fn product(&self, [a, b]: [u32; 2], [c, d]: [u32; 2]) -> [u32; 2] {
        let p = self.p;
        [p.add(p.mul(a, c), p.mul(p.mul(b, d), self.non_square)), p.add(p.mul(a, d), p.mul(b, c))]
    }

    /// x + y·z.
    fn plus_product(&self, x: [u32; 2], y: [u32; 2], z: [u32; 2]) -> [u32; 2] {
        let product = self.product(y, z);
        [0, 1].map(|k| self.p.add(x[k], product[k]))
    }
}

/// The step from r values of a solution to the r values that lie p further, times a constant. It is written as a
/// matrix of twice the size over the prime field, so the degrees of the factors are doubled.
fn of_recurrence(p: Prime, coefficients: &[Vec<u32>], random: &mut fastrand::Rng) -> Option<Vec<Vec<u32>>> {
    let (order, steps) = (coefficients.len() - 1, p.0 as usize);
    let field = Quadratic { p, non_square: (2..).find(|&n| p.pow(n, p.0 / 2) != 1)? };
    // The constant keeps eigenvalues out of the prime field, where they would come twice.
    let (height, constant) = (p.random(random), [p.random(random), p.random(random)]);
    let unit = |j: usize| (0..order).map(|i| if i == j { constant } else { [0, 0] }).collect();
    let mut solutions: Vec<Vec<[u32; 2]>> = (0..order).map(unit).collect();
    for n in 0..steps {
        control::tick(32 * (order * order + coefficients.iter().map(Vec::len).sum::<usize>()));
        let value = |a: &Vec<u32>| {
            a.iter().rev().fold([0, 0], |sum, &c| field.plus_product([c, 0], sum, [n as u32, height]))
        };
        let values: Vec<[u32; 2]> = coefficients.iter().map(value).collect();
        let [a, b] = Some(values[order]).filter(|&lead| lead != [0, 0])?;
        let negated_conjugate = [p.sub(0, a), b];
        let norm = p.sub(0, field.product([a, b], negated_conjugate)[0]);
        let scale = field.product(negated_conjugate, [p.inverse(norm), 0]);
        for solution in &mut solutions {
            let sum =
                solution[n..].iter().zip(&values).fold([0, 0], |sum, (&y, &c)| field.plus_product(sum, y, c));
            solution.push(field.product(scale, sum));
        }
    }
    let row = |solution: &[[u32; 2]], unit| {
        solution[steps..].iter().flat_map(|&y| field.product(y, unit)).collect()
    };
    Some(solutions.iter().flat_map(|solution| [row(solution, [1, 0]), row(solution, [0, 1])]).collect())
}

/// The relation among v, M·v, M²·v, … for a random v; `None` if they do not span the whole space.
fn characteristic_polynomial(p: Prime, rows: &[Vec<u32>], random: &mut fastrand::Rng) -> Option<Vec<u32>> {
    let mut vector: Vec<u32> = rows.iter().map(|_| p.random(random)).collect();
    let mut equations = vec![Vec::new(); rows.len()];
    for _ in 0..=rows.len() {
        equations.iter_mut().zip(&vector).for_each(|(equation, &entry)| equation.push(entry));
        vector = rows.iter().map(|row| p.dot(row, &vector)).collect();
    }
    p.null_vector(equations, rows.len() + 1)
}
