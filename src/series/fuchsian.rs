//! A system near a regular singular point, in a basis in which it has a simple pole there.
//!
//! If θ·Y = A·Y has a pole at z = 0, a lattice that θ keeps must hold 1/z times the columns of A's leading
//! coefficient. Adding them for as long as there is a pole ends at the least such lattice (Gérard and Levelt), if the
//! point is regular. This is done for each diagonal block, and the poles below the blocks go by powers of z.

use std::ops::Range;

use super::linear::{self, Rows};
use crate::closure::module::FirstOrder;
use crate::closure::triangular::diagonal_blocks;
use crate::coeff::RationalFunction;
use crate::control::{self, Phase};
use crate::poly::Polynomial;
use crate::solutions::Extension;
use crate::{Error, ErrorKind, Result};

/// Rows of polynomials in z and 1/z, each over a polynomial that is 1 at z = 0. The variable t stands for z.
pub(super) struct Quotients {
    pub numerators: Rows,
    pub denominators: Vec<RationalFunction>,
}

/// θ·Z = A·Z, where A is block lower triangular and has no pole, and the unknowns y = C·Z.
pub(super) struct Fuchsian {
    pub blocks: Vec<Range<usize>>,
    /// A. The rows of a block have one denominator.
    pub action: Quotients,
    /// C.
    pub unknowns: Quotients,
}

/// The lowest power of t in a polynomial in t and 1/t; `None` for 0.
pub(super) fn valuation(f: &RationalFunction) -> Option<i64> {
    let lowest = |p: &Polynomial| p.terms().next_back().map(|(exponents, _)| i64::from(exponents[0]));
    Some(lowest(f.numerator())? - lowest(f.denominator())?)
}

/// f·t^exponent.
pub(super) fn times_power(f: &RationalFunction, exponent: i64) -> RationalFunction {
    let power = f.field().variable().pow(exponent.unsigned_abs() as u32);
    if exponent < 0 { f.quotient(&power) } else { f * &power }
}

impl Quotients {
    /// Adds rows over F(t) with one denominator, at z = t − `point`, or at z = 1/t without one.
    fn extend(&mut self, extension: &Extension, point: Option<&RationalFunction>, rows: &Rows) {
        let (field, t) = (rows[0][0].field(), extension.field().variable());
        let local = point.map_or_else(|| extension.inverse(&t), |point| &t + point);
        let moved = |p: Polynomial| extension.reduce(&extension.lift(&field.element(p)).at(&local));
        let (common, numerators) =
            RationalFunction::clear_denominators(field, &rows.iter().flatten().collect::<Vec<_>>());
        let common = moved(common);
        let order = valuation(&common).expect("a denominator is not 0");
        let scale = times_power(&extension.inverse(&times_power(&common, -order).coefficient(0)), -order);
        let scaled: Vec<_> = numerators.into_iter().map(|p| extension.product(&moved(p), &scale)).collect();
        self.numerators.extend(scaled.chunks(rows[0].len()).map(<[_]>::to_vec));
        self.denominators.extend(vec![extension.product(&common, &scale); rows.len()]);
    }
}

impl Fuchsian {
    /// For a system in d/dt with at least one state. Fails if the point is irregular.
    pub fn new(system: &FirstOrder, extension: &Extension, point: Option<&RationalFunction>) -> Result<Self> {
        let structure = diagonal_blocks(&system.action.first_order_system()?).expect("D is on the diagonal");
        let states: Vec<usize> = structure.iter().flat_map(|block| block.unknowns.clone()).collect();
        let row = |matrix: &crate::Matrix, i: usize| {
            states.iter().map(|&j| matrix[(i, j)].coefficient(0)).collect()
        };
        let empty = || Quotients { numerators: Vec::new(), denominators: Vec::new() };
        let mut local = Self { blocks: Vec::new(), action: empty(), unknowns: empty() };
        for block in &structure {
            let first = local.action.numerators.len();
            local.blocks.push(first..first + block.unknowns.len());
            local.action.extend(
                extension,
                point,
                &block.unknowns.iter().map(|&i| row(&system.action, i)).collect(),
            );
        }
        // θ is z·d/dt, or −t·d/dt at infinity.
        for entry in local.action.numerators.iter_mut().flatten() {
            *entry = if point.is_some() { times_power(entry, 1) } else { -&times_power(entry, -1) };
        }
        for i in 0..system.unknowns.row_count() {
            local.unknowns.extend(extension, point, &vec![row(&system.unknowns, i)]);
        }
        for block in local.blocks.clone() {
            control::report(Phase::Structure, block.start, Some(states.len()));
            local.saturate(extension, &block)?;
            let pole = local.pole(&block, &(0..block.start));
            block.for_each(|state| local.shear(state, pole));
        }
        Ok(local)
    }

    /// The highest order of a pole in these rows and columns of A, or 0.
    fn pole(&self, rows: &Range<usize>, columns: &Range<usize>) -> i64 {
        let entries = self.action.numerators[rows.clone()].iter().flat_map(|row| &row[columns.clone()]);
        -entries.filter_map(valuation).min().unwrap_or(0).min(0)
    }

    /// The coefficient of z^−`pole` in a diagonal block that has no higher pole.
    pub fn leading(&self, block: &Range<usize>, pole: i64) -> Rows {
        let row = |i: usize| {
            block.clone().map(move |j| times_power(&self.action.numerators[i][j], pole).coefficient(0))
        };
        block.clone().map(|i| row(i).collect()).collect()
    }

    fn saturate(&mut self, extension: &Extension, block: &Range<usize>) -> Result<()> {
        // The least lattice is reached by θ to the powers below the size, which bounds its index.
        let mut room = block.len() * (block.len() - 1) * self.pole(block, block) as usize;
        while let pole @ 1.. = self.pole(block, block) {
            let leading = self.leading(block, pole);
            let is_nilpotent = linear::power_beyond(extension, &leading, block.len())
                .iter()
                .flatten()
                .all(RationalFunction::is_zero);
            let mut image = linear::transpose(&leading);
            let pivots = linear::reduce(extension, &mut image);
            room = room.checked_sub(pivots.len()).filter(|_| is_nilpotent).ok_or_else(|| {
                let message =
                    "the system has an irregular singular point there: uncouple it, and expand the operator";
                Error::new(ErrorKind::Unsupported, message)
            })?;
            for (vector, &pivot) in image.iter().zip(&pivots) {
                for (other, factor) in vector.iter().enumerate().filter(|&(i, c)| i != pivot && !c.is_zero())
                {
                    self.add_to_basis_vector(extension, block.start + pivot, factor, block.start + other);
                }
            }
            pivots.into_iter().for_each(|pivot| self.shear(block.start + pivot, 1));
        }
        Ok(())
    }

    /// Adds a constant multiple of one basis vector to another of the same block.
    fn add_to_basis_vector(
        &mut self,
        extension: &Extension,
        target: usize,
        factor: &RationalFunction,
        source: usize,
    ) {
        for row in self.action.numerators.iter_mut().chain(&mut self.unknowns.numerators) {
            row[target] = &row[target] + &extension.product(factor, &row[source]);
        }
        let taken = self.action.numerators[target].clone();
        for (own, other) in self.action.numerators[source].iter_mut().zip(&taken) {
            *own = &*own - &extension.product(factor, other);
        }
    }

    /// Multiplies a state by this power of z.
    fn shear(&mut self, state: usize, exponent: i64) {
        if exponent == 0 {
            return;
        }
        for row in self.action.numerators.iter_mut().chain(&mut self.unknowns.numerators) {
            row[state] = times_power(&row[state], -exponent);
        }
        let (row, denominator) = (&mut self.action.numerators[state], &self.action.denominators[state]);
        row.iter_mut().for_each(|entry| *entry = times_power(entry, exponent));
        row[state] = &row[state] + &(denominator * &denominator.field().integer(exponent));
    }
}
