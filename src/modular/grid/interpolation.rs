//! From polynomials in t at each point of a box of parameter values to polynomials in all variables.

use std::ops::Range;

use crate::control::{self, Charge};
use crate::modular::problem::factored::grid::{Cursor, Grid, sweep};
use crate::modular::problem::factored::slice::Slice;
use crate::poly::{Integer, Polynomial};
use crate::zp::{LANES, Lanes, Points};

/// Cosets tried for t in one slice. If they all fail, a value of the parameters is to blame.
const COSETS: usize = 3;

/// For every eight powers of t, of one polynomial after another, the coefficients by power and then by monomial.
pub(super) type Image = Vec<Vec<u32>>;

/// The images modulo each grid's prime of polynomials that have these lengths in t.
///
/// `values` gives their values at the first points of a slice, as many for each as its length, and the sound lanes.
pub(super) fn images(
    grids: &[Grid],
    lengths: &[usize],
    work: usize,
    values: impl Fn(&Slice, &Points) -> (Vec<Vec<Lanes>>, u8) + Sync,
) -> Vec<Option<Image>> {
    let (layout, width) = (grids[0].layout, lengths.iter().sum::<usize>().next_multiple_of(LANES));
    let _charge = Charge::of::<Lanes>(layout.slice_count().saturating_mul(width * (grids.len() + 1)));
    let coefficients = |grid: &Grid, position: &[usize], cursor: &mut Cursor| {
        let (slice, m) = (grid.slice(position, cursor), &grid.points.moduli);
        let on = |points: &Points| {
            let (lists, alive) = values(slice, points);
            let mut all = Vec::with_capacity(width);
            for mut list in lists {
                points.interpolate(&mut list);
                all.extend(list);
            }
            m.scale(&mut all, Lanes([1; LANES]));
            all.resize(width, Lanes::ZERO);
            (alive == u8::MAX).then_some(all)
        };
        on(&grid.points).or_else(|| {
            let mut random = fastrand::Rng::with_seed(grid.points.coset().0[0].into());
            (1..COSETS).find_map(|_| on(&layout.points(m, m.random(&mut random))))
        })
    };
    let image = |(grid, slices): (&Grid, Vec<Option<Vec<Lanes>>>)| {
        Some(interpolate(grid, &slices.into_iter().collect::<Option<Vec<_>>>()?))
    };
    let all = sweep(grids, work, coefficients);
    let work = 16 * width * layout.slice_count() * layout.sides.len() * grids.len();
    control::parallel_map(grids.iter().zip(all), work, image)
}

/// Here the lanes turn from eight values of the last parameter to eight powers of t.
fn interpolate(grid: &Grid, slices: &[Vec<Lanes>]) -> Image {
    let sides = &grid.layout.sides[1..];
    let (size, last) = (sides.iter().product::<usize>(), sides[sides.len() - 1]);
    let place = |slice: usize| {
        let position = grid.layout.position(slice);
        let first = position.iter().zip(sides).fold(0, |place, (index, side)| place * side + index);
        first..first + LANES.min(last - position[sides.len() - 1])
    };
    let places: Vec<Range<usize>> = (0..slices.len()).map(place).collect();
    let of_group = |group: usize| {
        control::tick(16 * size);
        let (mut values, mut stride) = (vec![Lanes::ZERO; size], size);
        for (slice, places) in slices.iter().zip(&places) {
            let powers = &slice.as_chunks::<LANES>().0[group];
            for (lane, value) in values[places.clone()].iter_mut().enumerate().take(LANES) {
                *value = Lanes::from_fn(|power| powers[power].0[lane]);
            }
        }
        for (axis, &side) in grid.axes.iter().zip(sides) {
            stride /= side;
            let mut line = Vec::with_capacity(side);
            for first in (0..size).step_by(stride * side).flat_map(|start| start..start + stride) {
                line.clear();
                line.extend(values[first..].iter().step_by(stride).take(side));
                // Low degrees in the earlier variables leave many lines empty.
                if line.iter().any(|&value| value != Lanes::ZERO) {
                    axis.interpolate(&mut line);
                    values[first..].iter_mut().step_by(stride).zip(&line).for_each(|(slot, &c)| *slot = c);
                }
            }
        }
        let mut coefficients = Vec::with_capacity(LANES * size);
        (0..LANES).for_each(|power| coefficients.extend(values.iter().map(|value| value.0[power])));
        coefficients
    };
    let groups = slices[0].len() / LANES;
    control::parallel_map(0..groups, 16 * groups * size * sides.len(), of_group)
}

/// The terms that the polynomials have modulo the first prime.
pub(super) struct Support {
    /// For each part of an image, the places of its nonzero coefficients.
    places: Vec<Vec<u32>>,
    /// For each polynomial, its first power of t among all, and its terms among all.
    polynomials: Vec<(usize, Range<usize>)>,
    /// The power of t among all, and the monomial in the parameters, of each term.
    terms: Vec<[u32; 2]>,
    sides: Vec<usize>,
    _charge: Charge,
}

impl Support {
    pub fn new(image: &Image, lengths: &[usize], sides: &[usize]) -> Self {
        let size = sides[1..].iter().product::<usize>() as u32;
        let nonzero = |part: &Vec<u32>| {
            control::tick(part.len());
            (0..).zip(part).filter(|&(_, &c)| c != 0).map(|(place, _)| place).collect()
        };
        let places: Vec<Vec<u32>> = image.iter().map(nonzero).collect();
        let charge = Charge::of::<[u32; 3]>(places.iter().map(Vec::len).sum());
        let parts = (0..).step_by(LANES).zip(&places);
        let terms: Vec<[u32; 2]> = parts
            .flat_map(|(first, own)| own.iter().map(move |place| [first + place / size, place % size]))
            .collect();
        let (mut end, before) = (0, |power: usize| terms.partition_point(|term| (term[0] as usize) < power));
        let polynomial = |length: &usize| {
            end += length;
            (end - length, before(end - length)..before(end))
        };
        let polynomials = lengths.iter().map(polynomial).collect();
        Self { places, polynomials, terms, sides: sides[1..].to_vec(), _charge: charge }
    }

    /// The terms of one polynomial among all, which ascend.
    pub fn terms(&self, polynomial: usize) -> Range<usize> {
        self.polynomials[polynomial].1.clone()
    }

    /// The coefficients of the terms; `None` if the image has another.
    pub fn coefficients(&self, image: Image) -> Option<Vec<u32>> {
        let mut coefficients = Vec::with_capacity(self.terms.len());
        for (mut part, places) in image.into_iter().zip(&self.places) {
            control::tick(part.len());
            coefficients.extend(places.iter().map(|&place| std::mem::take(&mut part[place as usize])));
            if part.iter().fold(0, |any, c| any | c) != 0 {
                return None;
            }
        }
        Some(coefficients)
    }

    /// These polynomials, from the integers of all their terms.
    pub fn polynomials(
        &self,
        which: Range<usize>,
        mut integers: Vec<Integer>,
        (variables, parameters): (usize, &[usize]),
    ) -> Vec<Polynomial> {
        let polynomial = |(first, terms): &(usize, Range<usize>)| {
            let mut exponents = vec![0; variables * terms.len()];
            for (monomial, &[power, mut rest]) in
                exponents.chunks_mut(variables).zip(self.terms[terms.clone()].iter().rev())
            {
                monomial[0] = power - *first as u32;
                for (&v, &side) in parameters.iter().zip(&self.sides).rev() {
                    (monomial[v], rest) = (rest % side as u32, rest / side as u32);
                }
            }
            Polynomial::from_terms(
                variables,
                exponents,
                integers.drain(integers.len() - terms.len()..).rev().collect(),
            )
        };
        let mut polynomials: Vec<_> = self.polynomials[which].iter().rev().map(polynomial).collect();
        polynomials.reverse();
        polynomials
    }
}
