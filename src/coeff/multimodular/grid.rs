//! The values of polynomials on a grid of points modulo eight primes, and the way back.
//!
//! The first variables are packed into one by Kronecker's substitution, and the others into a second.
//! Two axes keep the transforms as short as the primes' roots of unity demand.

use super::size::Size;
use crate::control::{self, Charge};
use crate::lift::Crt;
use crate::poly::{MonomialBox, Polynomial};
use crate::zp::{LANES, Lanes, Moduli, Points, Prime, Primes};

/// Up to this many points one axis is enough.
const ONE_AXIS: usize = 1 << 14;
/// The most values held for one batch of primes, which take 1 GiB.
const MOST_VALUES: f64 = (1u32 << 25) as f64;
/// What a prime adds to the modulus at least.
const PRIME_BITS: f64 = 28.0;
/// A lift is this many bits below the modulus.
const SPARE_BITS: usize = 3;

/// A polynomial's coefficients modulo each of some primes, for all monomials within its degrees.
pub(super) type Residues = Vec<Vec<u32>>;

pub(super) struct Grid {
    /// For each variable, its weight on its axis.
    strides: Vec<usize>,
    /// The number of variables on the first axis.
    outer: usize,
    /// The points on each axis.
    extent: [usize; 2],
    pub primes: Vec<Prime>,
}

/// The number of primes that determine a polynomial of this size.
pub(super) fn prime_count(size: &Size) -> usize {
    ((size.bits + SPARE_BITS as f64 + 1.0) / PRIME_BITS).ceil() as usize
}

/// About how many nanoseconds a grid for `whole` takes, with `products` at each point.
/// It is infinite if the values would take too much memory.
pub(super) fn cost<'a>(
    whole: &Size,
    inputs: impl Iterator<Item = &'a Size>,
    products: usize,
    outputs: impl Iterator<Item = &'a Size>,
) -> f64 {
    let (points, batches) = (whole.cells(), prime_count(whole).div_ceil(LANES) as f64);
    let transform = 12.0 + points.log2();
    let (mut total, mut held) = (batches * (12e3 + points * (8.0 + 2.0 * products as f64)), 0.0);
    for input in inputs.filter(|input| !input.is_constant()) {
        total += batches * (points * transform + input.terms * (10.0 + input.bits / 40.0));
        held += points;
    }
    for output in outputs {
        let count = prime_count(output) as f64;
        total += 3e3 + count * (200.0 + 8.0 * count);
        total += output.cells() * (40.0 + count * (2.0 + transform / 6.0 + count / 8.0));
        held += points;
    }
    if held > MOST_VALUES { f64::INFINITY } else { total }
}

impl Grid {
    /// A grid that determines polynomials of this size, unless too few primes have its roots of unity.
    pub fn new(size: &Size) -> Option<Self> {
        let sides: Vec<usize> = size.degrees.iter().map(|&degree| degree as usize + 1).collect();
        let extent = |outer: usize| [&sides[..outer], &sides[outer..]].map(|axis| axis.iter().product());
        let longest = |outer: &usize| extent(*outer).into_iter().max().unwrap_or(1).max(ONE_AXIS);
        let outer = (1..=sides.len()).rev().min_by_key(longest)?;
        let stride = |v: usize| sides[v + 1..if v < outer { outer } else { sides.len() }].iter().product();
        let (mut supply, count) = (Primes::new(None), prime_count(size).next_multiple_of(LANES));
        let needed = extent(outer).into_iter().max()?.next_power_of_two().ilog2();
        let draw = |_| Some(supply.draw().0).filter(|p| p.two_adicity() >= needed);
        let primes = (0..count).map(draw).collect::<Option<_>>()?;
        Some(Self { strides: (0..sides.len()).map(stride).collect(), outer, extent: extent(outer), primes })
    }

    pub fn points(&self) -> usize {
        self.extent[0] * self.extent[1]
    }

    /// A monomial's exponent on each axis.
    fn place(&self, monomial: &[u32]) -> [usize; 2] {
        let mut place = [0; 2];
        for (v, (&exponent, stride)) in monomial.iter().zip(&self.strides).enumerate() {
            place[usize::from(v >= self.outer)] += exponent as usize * stride;
        }
        place
    }

    fn batch(&self, moduli: &Moduli, seed: u64) -> Batch<'_> {
        let mut random = fastrand::Rng::with_seed(seed);
        let axis = |&count: &usize| Points::new(moduli, moduli.random(&mut random), count);
        Batch {
            grid: self,
            axes: self.extent[..1 + usize::from(self.extent[1] > 1)].iter().map(axis).collect(),
        }
    }

    /// Maps each batch of primes, in parallel where that pays.
    pub fn map_batches<T: Send>(&self, cost: f64, map: impl Fn(usize, Batch) -> T + Sync) -> Vec<T> {
        let batch = |(index, primes): (usize, &[Prime; LANES])| {
            map(index, self.batch(&Moduli::new(*primes), index as u64))
        };
        control::parallel_map(self.primes.as_chunks().0.iter().enumerate(), cost as usize, batch)
    }

    /// The polynomial of this size with such residues, unless they are those of larger coefficients.
    pub fn lift(&self, size: &Size, residues: &[Vec<u32>]) -> Option<Polynomial> {
        let primes = &self.primes[..prime_count(size)];
        let out_of_montgomery: Vec<u32> = primes.iter().map(|p| p.inverse(p.reduce(1 << 32))).collect();
        let cells = Crt::new(primes).all(&residues[..primes.len()], &out_of_montgomery, SPARE_BITS).ok()?;
        Some(MonomialBox::new(size.degrees.iter().copied(), usize::MAX)?.collect(cells.into_iter()))
    }
}

/// The grid modulo eight primes. Values run along the first axis, line after line.
pub(super) struct Batch<'a> {
    grid: &'a Grid,
    axes: Vec<Points>,
}

impl Batch<'_> {
    pub fn moduli(&self) -> &Moduli {
        &self.axes[0].moduli
    }

    /// The same primes with other points.
    pub fn moved(&self) -> Self {
        self.grid.batch(self.moduli(), self.axes[0].coset().0[0].into())
    }

    fn residues(&self, polynomial: &Polynomial) -> Vec<Lanes> {
        let m = self.moduli();
        m.residues(polynomial.coefficients(), &m.digit_weights(polynomial.longest()))
    }

    /// The values at all points, of a polynomial of these degrees.
    pub fn evaluate(&self, polynomial: &Polynomial, degrees: &[u32]) -> Vec<Lanes> {
        let ([rows, columns], [height, width]) =
            (self.grid.extent, self.grid.place(degrees).map(|top| top + 1));
        let _charge = Charge::of::<Lanes>(height * (width + 2 * columns));
        let mut dense = vec![Lanes::ZERO; height * width];
        for ((monomial, _), residue) in polynomial.terms().zip(self.residues(polynomial)) {
            let [row, column] = self.grid.place(monomial);
            dense[row * width + column] = residue;
        }
        let Some(second) = self.axes.get(1) else { return self.axes[0].evaluate(&dense, rows) };
        let lines: Vec<_> = dense.chunks(width).map(|row| second.evaluate(row, columns)).collect();
        let mut values = Vec::with_capacity(rows * columns);
        for column in 0..columns {
            dense.clear();
            dense.extend(lines.iter().map(|line| line[column]));
            values.extend(self.axes[0].evaluate(&dense, rows));
        }
        values
    }

    /// The polynomial through as many of the values as degrees up to `reach` take.
    /// It is `None` if that has a monomial beyond `degrees`.
    pub fn interpolate(&self, mut values: Vec<Lanes>, reach: &[u32], degrees: &[u32]) -> Option<Residues> {
        let (grid, rows) = (self.grid, self.grid.extent[0]);
        let [height, width] = grid.place(reach).map(|top| top + 1);
        values.chunks_mut(rows).take(width).for_each(|line| self.axes[0].interpolate(&mut line[..height]));
        let _charge = Charge::of::<Lanes>(3 * height * width);
        let mut dense = Vec::with_capacity(height * width);
        for row in 0..height {
            dense.extend(values[row..].iter().step_by(rows).take(width));
            self.axes.iter().skip(1).for_each(|second| second.interpolate(&mut dense[row * width..]));
        }
        let mut cells = vec![0];
        for (v, (&degree, &stride)) in degrees.iter().zip(&grid.strides).enumerate() {
            let step = if v < grid.outer { stride * width } else { stride };
            cells =
                cells.iter().flat_map(|&cell| (0..=degree as usize).map(move |e| cell + e * step)).collect();
        }
        control::tick(16 * cells.len());
        let mut residues = vec![vec![0; cells.len()]; LANES];
        for (index, &cell) in cells.iter().enumerate() {
            let value = std::mem::take(&mut dense[cell]);
            residues.iter_mut().zip(value.0).for_each(|(own, residue)| own[index] = residue);
        }
        dense.iter().all(|&rest| rest == Lanes::ZERO).then_some(residues)
    }
}
