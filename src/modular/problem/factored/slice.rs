//! Polynomials in one variable over the lanes: what is left when all other variables have values.

use std::collections::BTreeMap;

use super::size::Operand;
use crate::control::{self, Charge};
use crate::zp::{Lanes, Moduli, Points};

#[derive(Default)]
pub(crate) struct Slice {
    /// Of all polynomials, constant terms first.
    pub(super) coefficients: Vec<Lanes>,
    pub(super) starts: Vec<usize>,
    /// Unless the variable is t: the derivatives by t that were asked for.
    derivatives: BTreeMap<usize, Vec<Lanes>>,
}

impl Slice {
    pub fn get(&self, index: usize) -> &[Lanes] {
        &self.coefficients[self.starts[index]..self.starts[index + 1]]
    }

    /// The first of these lanes in which every polynomial has its true degree.
    pub fn lane_of_full_degrees(&self, lanes: u8) -> Option<usize> {
        let full =
            self.starts[1..].iter().fold(lanes, |lanes, &end| lanes & self.coefficients[end - 1].nonzero());
        (full != 0).then(|| full.trailing_zeros() as usize)
    }
}

/// One lane of a polynomial, up to a scalar and without leading zeros.
pub(crate) fn in_lane(polynomial: &[Lanes], lane: usize) -> Vec<u32> {
    let length = polynomial.iter().rposition(|c| c.0[lane] != 0).map_or(0, |top| top + 1);
    polynomial[..length].iter().map(|c| c.0[lane]).collect()
}

/// The places and images of the factors whose first variable is that of a line. They come first in its slice.
pub(crate) fn own_factors(
    factors: &[Operand],
    main: usize,
    line: &Slice,
    lane: usize,
) -> Vec<(usize, Vec<u32>)> {
    let places = (0..factors.len()).filter(|&place| factors[place].main_variable() == Some(main));
    places.map(|place| (place, in_lane(line.get(place), lane))).filter(|(_, image)| image.len() > 1).collect()
}

/// 1, 2, 3, … up to `count`.
fn counts(m: &Moduli, count: usize) -> Vec<Lanes> {
    std::iter::successors(Some(m.one), |&k| Some(m.add(k, m.one))).take(count).collect()
}

/// Where each polynomial's coefficients in this variable start, and their number.
pub(super) fn starts(operands: &[Operand], variable: usize) -> Vec<usize> {
    let ends = operands.iter().scan(0, |end, operand| {
        *end += operand.size.length(variable);
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

/// Polynomials modulo eight primes, to be restricted to lines that are parallel to an axis.
pub(crate) struct Lines<'a> {
    operands: &'a [Operand],
    m: &'a Moduli,
    residues: Vec<Vec<Lanes>>,
    _charge: Charge,
}

impl<'a> Lines<'a> {
    pub fn new(operands: &'a [Operand], m: &'a Moduli) -> Self {
        let terms: usize = operands.iter().map(|operand| operand.polynomial.term_count()).sum();
        let charge = Charge::of::<Lanes>(terms);
        let weights = m.digit_weights(operands.iter().map(|o| o.polynomial.longest()).max().unwrap_or(0));
        let residues = |operand: &Operand| m.residues(operand.polynomial.coefficients(), &weights);
        Self { operands, m, residues: control::parallel_map(operands, 8 * terms, residues), _charge: charge }
    }

    /// The polynomials in `main` when the other variables are as in this point, and the derivatives of some.
    pub fn through(&self, point: &[Lanes], main: usize, derived: &[usize]) -> Slice {
        let length = |v: usize| self.operands.iter().map(|operand| operand.size.length(v)).max().unwrap_or(0);
        let others = (0..point.len()).filter(|&v| v != main && length(v) > 1);
        let mut powers: Vec<_> = others.map(|v| (v, self.m.powers(point[v], length(v)))).collect();
        let images = self.images(main, &powers, (0..self.operands.len()).collect());
        let mut derivatives = BTreeMap::new();
        if let Some((0, of_t)) = powers.first_mut() {
            // k·tᵏ⁻¹ takes the place of tᵏ.
            self.m.multiply(of_t, &counts(self.m, length(0)));
            of_t.insert(0, Lanes::ZERO);
            derivatives.extend(derived.iter().copied().zip(self.images(main, &powers, derived.to_vec())));
        }
        Slice { coefficients: images.concat(), starts: starts(self.operands, main), derivatives }
    }

    fn images(&self, main: usize, powers: &[(usize, Vec<Lanes>)], which: Vec<usize>) -> Vec<Vec<Lanes>> {
        let work = |&index: &usize| 4 * self.residues[index].len() * (powers.len() + 1);
        let image = |&index: &usize| {
            control::tick(work(&index));
            let mut image = vec![Lanes::ZERO; self.operands[index].size.length(main)];
            self.m.add_terms(
                &mut image,
                &self.operands[index].polynomial,
                &self.residues[index],
                main,
                powers,
            );
            image
        };
        control::parallel_map(&which, which.iter().map(work).sum(), image)
    }
}

/// Consecutive points, a power of two of them, on which the polynomials of a slice are evaluated.
pub(crate) struct Block<'a> {
    pub slice: &'a Slice,
    pub points: &'a Points,
    pub index: usize,
    pub size: usize,
    scaled: Vec<Lanes>,
    counts: Vec<Lanes>,
}

impl<'a> Block<'a> {
    pub fn new(slice: &'a Slice, points: &'a Points, index: usize, size: usize) -> Self {
        Self { slice, points, index, size, scaled: Vec::new(), counts: Vec::new() }
    }

    /// The first `count` values of a multiple of a polynomial, at the start of room for the whole block.
    pub fn evaluate(&mut self, polynomial: usize, multiple: Lanes, room: &mut [Lanes], count: usize) {
        self.scaled.clear();
        self.scaled.extend_from_slice(self.slice.get(polynomial));
        self.finish(multiple, room, count);
    }

    /// The same for its derivative by t.
    pub fn evaluate_derivative(
        &mut self,
        polynomial: usize,
        multiple: Lanes,
        room: &mut [Lanes],
        count: usize,
    ) {
        let (m, known) = (&self.points.moduli, self.slice.derivatives.get(&polynomial));
        self.scaled.clear();
        self.scaled.extend_from_slice(known.map_or(&self.slice.get(polynomial)[1..], Vec::as_slice));
        if known.is_none() {
            if self.counts.len() < self.scaled.len() {
                self.counts = counts(m, 2 * self.scaled.len());
            }
            m.multiply(&mut self.scaled, &self.counts);
        }
        self.finish(multiple, room, count);
    }

    fn finish(&mut self, multiple: Lanes, room: &mut [Lanes], count: usize) {
        let m = &self.points.moduli;
        self.points.twist(&mut self.scaled);
        if multiple != m.one {
            m.scale(&mut self.scaled, multiple);
        }
        self.points.evaluate_block(&self.scaled, self.index, &mut room[..self.size], count);
    }
}
