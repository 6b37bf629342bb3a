//! The solutions y and the matrix Z of `elements`, as Taylor series at a point or as values from that point on.

use crate::control;
use crate::factor::shifted;
use crate::zp::{Lagrange, Prime};

pub(super) struct Expansions {
    p: Prime,
    is_recurrence: bool,
    point: u32,
    /// The number of coefficients of a numerator.
    length: usize,
    /// Each solution times the denominator. A series is written backwards.
    solutions: Vec<Vec<u32>>,
    /// The rows of Z, for any basis.
    inverse: Vec<Vec<Vec<u32>>>,
    /// For a recurrence, the weights of the difference of order `length`.
    difference: Vec<u32>,
}

impl Expansions {
    /// With `excess` more terms than a numerator has; `None` if the point is unlucky.
    pub fn new(
        p: Prime,
        is_recurrence: bool,
        coefficients: &[Vec<u32>],
        denominator: &[u32],
        point: u32,
        [length, excess]: [usize; 2],
    ) -> Option<Self> {
        let (order, count) = (coefficients.len() - 1, length + excess);
        let (solutions, inverse, difference): (Vec<_>, Vec<_>, _);
        if is_recurrence {
            let node = |n: usize| p.add(point, n as u32);
            let ratios =
                (0..count).map(|n| monic_values(p, coefficients, node(n))).collect::<Option<Vec<_>>>()?;
            let scales: Vec<u32> = (0..count).map(|n| p.evaluate(denominator, node(n))).collect();
            solutions = (0..order).map(|j| pointwise(p, &sequence(p, &ratios, j), &scales)).collect();
            inverse = (0..order).map(|j| inverse_row_of_values(p, &ratios, j)).collect();
            difference = (0..length).fold(vec![1], |weights, _| p.product(&[p.0 - 1, 1], &weights));
        } else {
            let taylor = Taylor::new(p, coefficients, point, count)?;
            let scale = shifted(p, denominator, point);
            let scaled = |y: Vec<u32>| p.product(&scale, &y).into_iter().take(count).rev().collect();
            solutions = (0..order).map(|j| scaled(taylor.solution(j))).collect();
            inverse = (0..order).map(|j| taylor.inverse_row(j)).collect();
            difference = Vec::new();
        }
        Some(Self { p, is_recurrence, point, length, solutions, inverse, difference })
    }

    /// The terms of one solution times each entry of one row of Z that a numerator would not have.
    pub fn beyond_polynomials(&self, solution: usize, row: usize) -> Vec<u32> {
        let (p, y, mut terms) = (self.p, &self.solutions[solution], Vec::new());
        for z in &self.inverse[row] {
            if self.is_recurrence {
                let values = pointwise(p, y, z);
                terms.extend(
                    (0..y.len() - self.length).map(|start| p.dot(&values[start..], &self.difference)),
                );
            } else {
                terms.extend((self.length..y.len()).map(|n| p.dot(z, &y[y.len() - 1 - n..])));
            }
        }
        terms
    }

    /// The coefficients of the numerators of y·C·Z, for a matrix C that makes them polynomials.
    pub fn numerators(&self, matrix: &[u32]) -> Vec<Vec<u32>> {
        let (p, order) = (self.p, self.solutions.len());
        let mut sums = vec![vec![0; self.length]; order];
        for (j, row) in self.inverse.iter().enumerate() {
            let mut y = vec![0; self.solutions[0].len()];
            (0..order).for_each(|l| p.add_multiple(&mut y, matrix[l * order + j], &self.solutions[l]));
            for (sum, z) in sums.iter_mut().zip(row) {
                let product = if self.is_recurrence {
                    pointwise(p, &y, z)
                } else {
                    (0..self.length).map(|n| p.dot(z, &y[y.len() - 1 - n..])).collect()
                };
                p.add_multiple(sum, 1, &product);
            }
        }
        if self.is_recurrence {
            let nodes = (0..self.length as u32).map(|n| p.add(self.point, n)).collect();
            Lagrange::new(p, nodes).expect("the nodes differ").interpolate(&sums)
        } else {
            sums.iter().map(|sum| shifted(p, sum, p.sub(0, self.point))).collect()
        }
    }
}

fn pointwise(p: Prime, a: &[u32], b: &[u32]) -> Vec<u32> {
    control::tick(4 * a.len());
    a.iter().zip(b).map(|(&x, &y)| p.mul(x, y)).collect()
}

/// The −aᵢ/aᵣ for i below r.
fn monic_values(p: Prime, coefficients: &[Vec<u32>], x: u32) -> Option<Vec<u32>> {
    let mut values: Vec<u32> = coefficients.iter().map(|a| p.evaluate(a, x)).collect();
    let lead = values.pop().filter(|&lead| lead != 0 && values[0] != 0)?;
    Some(p.scaled(p.sub(0, p.inverse(lead)), &values))
}

/// The solution that starts with a unit vector.
fn sequence(p: Prime, ratios: &[Vec<u32>], index: usize) -> Vec<u32> {
    let mut values: Vec<u32> = (0..ratios[0].len()).map(|n| u32::from(n == index)).collect();
    for (n, ratio) in ratios.iter().enumerate() {
        values.push(p.dot(ratio, &values[n..]));
    }
    values
}

/// A row with Z(n) = Z(n + 1)·A(n) for the companion matrix A, from a unit vector at the far end.
fn inverse_row_of_values(p: Prime, ratios: &[Vec<u32>], index: usize) -> Vec<Vec<u32>> {
    let order = ratios[0].len();
    let mut row = vec![vec![0; ratios.len()]; order];
    let mut current: Vec<u32> = (0..order).map(|i| u32::from(i == index)).collect();
    for (n, ratio) in ratios.iter().enumerate().rev() {
        current.rotate_right(1);
        let last = std::mem::take(&mut current[0]);
        p.add_multiple(&mut current, last, ratio);
        row.iter_mut().zip(&current).for_each(|(entry, &value)| entry[n] = value);
    }
    row
}

/// A differential operator at an ordinary point.
struct Taylor {
    p: Prime,
    /// The series of the −aᵢ/aᵣ for i below r, backwards.
    ratios: Vec<Vec<u32>>,
    /// 1/1, 1/2, ….
    reciprocals: Vec<u32>,
}

impl Taylor {
    fn new(p: Prime, coefficients: &[Vec<u32>], point: u32, count: usize) -> Option<Self> {
        let mut local: Vec<Vec<u32>> = coefficients.iter().map(|a| shifted(p, a, point)).collect();
        let lead = local.pop().filter(|lead| lead[0] != 0)?;
        let scale = p.sub(0, p.inverse(lead[0]));
        let ratio = |a: &Vec<u32>| {
            let mut backwards = vec![0; count];
            for n in 0..count {
                let sum = p.add(a.get(n).copied().unwrap_or(0), p.dot(&lead, &backwards[count - 1 - n..]));
                backwards[count - 1 - n] = p.mul(scale, sum);
            }
            backwards
        };
        let reciprocals = (1..=count as u32).map(|n| p.inverse(n)).collect();
        Some(Self { p, ratios: local.iter().map(ratio).collect(), reciprocals })
    }

    /// Term n of a series times ratio i.
    fn times_ratio(&self, series: &[u32], i: usize, n: usize) -> u32 {
        self.p.dot(series, &self.ratios[i][self.reciprocals.len() - 1 - n..])
    }

    /// The vector of series that starts with a unit vector, given term n of the derivative of each entry.
    fn integrated(
        &self,
        index: usize,
        derivative: impl Fn(&[Vec<u32>], usize, usize) -> u32,
    ) -> Vec<Vec<u32>> {
        let mut vector: Vec<Vec<u32>> = (0..self.ratios.len()).map(|i| vec![u32::from(i == index)]).collect();
        for n in 0..self.reciprocals.len() - 1 {
            let terms: Vec<u32> = (0..vector.len()).map(|i| derivative(&vector, i, n)).collect();
            vector
                .iter_mut()
                .zip(terms)
                .for_each(|(series, term)| series.push(self.p.mul(term, self.reciprocals[n])));
        }
        vector
    }

    /// The first entry of a column with Y′ = A·Y.
    fn solution(&self, index: usize) -> Vec<u32> {
        let derivative = |y: &[Vec<u32>], i: usize, n: usize| match y.get(i + 1) {
            Some(next) => next[n],
            None => (0..y.len()).fold(0, |sum, j| self.p.add(sum, self.times_ratio(&y[j], j, n))),
        };
        self.integrated(index, derivative).swap_remove(0)
    }

    /// A row with Z′ = −Z·A.
    fn inverse_row(&self, index: usize) -> Vec<Vec<u32>> {
        self.integrated(index, |z, i, n| {
            let before = if i > 0 { z[i - 1][n] } else { 0 };
            self.p.sub(0, self.p.add(before, self.times_ratio(&z[z.len() - 1], i, n)))
        })
    }
}
