//! The series with logarithms that solve a system, block by block.
//!
//! With J as in Frobenius's method, the coefficients c of z^(λ + j) in a diagonal block satisfy (B + J)·c = r, where
//! B = λ + j − A(0), and r comes from lower powers and earlier blocks. On the generalised kernel of B the place 0 of c
//! is free and gives the higher ones. On the rest B is invertible, and the places follow from the top down.

use std::ops::Range;

use super::exponents::{Class, Expansion, classes};
use super::fuchsian::{Fuchsian, Quotients, times_power, valuation};
use super::linear::{self, Rows};
use super::numerators::coefficients_of;
use super::window::Forecast;
use crate::coeff::RationalFunction;
use crate::control::{self, Charge, Phase};
use crate::solutions::Extension;

/// For each power and each state, the coefficients of log(z)ᵏ/k!, without trailing zeros.
type Series = Vec<Vec<Vec<RationalFunction>>>;

/// A basis of the solutions in reduced echelon form: by rising powers, falling logarithms, and then the unknowns.
pub(super) fn expansions(system: &Fuchsian, extension: &Extension, count: usize) -> Vec<Expansion> {
    let expand = |class: &Class| {
        let mut solver = Solver::new(system, class);
        let mut length = highest_offset(class).saturating_add(count);
        loop {
            solver.continue_to(length);
            match solver.expansions(count) {
                Ok(found) => return found,
                Err(missing) => length += missing,
            }
        }
    };
    let work = count.saturating_mul(system.action.numerators.len() << 16);
    control::parallel_map(&exponent_classes(system, extension), work, expand).into_iter().flatten().collect()
}

/// Whether some solution has a logarithm. Beyond the highest exponent of a class, no new one arises.
pub(super) fn has_logarithms(system: &Fuchsian, extension: &Extension) -> bool {
    exponent_classes(system, extension).iter().any(|class| {
        let mut solver = Solver::new(system, class);
        solver.continue_to(highest_offset(class).saturating_add(1));
        solver.solutions.iter().flatten().flatten().any(|logarithms| logarithms.len() > 1)
    })
}

fn exponent_classes(system: &Fuchsian, extension: &Extension) -> Vec<Class> {
    let characteristic = |block| linear::characteristic_polynomial(extension, &system.leading(block, 0));
    classes(extension, &system.blocks.iter().map(characteristic).collect::<Vec<_>>())
}

/// By how much the highest exponent of a class exceeds its lowest.
fn highest_offset(class: &Class) -> usize {
    class.members.last().map_or(0, |member| usize::try_from(&member.offset).unwrap_or(usize::MAX))
}

/// One row of some [`Quotients`] as constants.
struct Row {
    /// The column, the power of z, and the coefficient of each term of the numerators.
    terms: Vec<(usize, usize, RationalFunction)>,
    denominator: Vec<RationalFunction>,
}

/// The rows times z^`shift`, which leaves no pole.
fn rows_of(quotients: &Quotients, extension: &Extension, shift: i64) -> Vec<Row> {
    let row = |(numerators, denominator): (&Vec<RationalFunction>, &RationalFunction)| {
        let mut terms = Vec::new();
        for (column, entry) in numerators.iter().enumerate() {
            let powers = coefficients_of(&times_power(&extension.lift(entry), shift)).into_iter().enumerate();
            terms.extend(powers.filter(|(_, c)| !c.is_zero()).map(|(power, c)| (column, power, c)));
        }
        Row { terms, denominator: coefficients_of(&extension.lift(denominator)) }
    };
    quotients.numerators.iter().zip(&quotients.denominators).map(row).collect()
}

/// Σ a·b for constants a, and lists b of the coefficients of logarithms.
fn combination(
    extension: &Extension,
    terms: &[(&RationalFunction, &[RationalFunction])],
) -> Vec<RationalFunction> {
    let height = terms.iter().map(|(_, logarithms)| logarithms.len()).max().unwrap_or(0);
    let place = |k: usize| linear::dot(extension, terms.iter().filter_map(|&(a, b)| Some((a, b.get(k)?))));
    let mut sums: Vec<RationalFunction> = (0..height).map(place).collect();
    while sums.pop_if(|c| c.is_zero()).is_some() {}
    sums
}

/// The solutions of one class, so far.
struct Solver<'a> {
    system: &'a Fuchsian,
    class: &'a Class,
    action: Vec<Row>,
    solutions: Vec<Series>,
    length: usize,
    charge: Charge,
}

impl<'a> Solver<'a> {
    fn new(system: &'a Fuchsian, class: &'a Class) -> Self {
        let action = rows_of(&system.action, &class.extension, 0);
        Self { system, class, action, solutions: Vec::new(), length: 0, charge: Charge::default() }
    }

    fn continue_to(&mut self, length: usize) {
        let size = self.action.len();
        let dimension: usize = self.class.members.iter().map(|member| member.multiplicity).sum();
        self.charge.grow(
            (length - self.length).saturating_mul(4 * dimension * size * size_of::<RationalFunction>()),
        );
        let mut forecast = Forecast::of_all(length);
        for power in self.length..length {
            control::report(Phase::Arithmetic, power, Some(length));
            self.solutions.iter_mut().for_each(|series| series.push(vec![Vec::new(); size]));
            for (index, block) in self.system.blocks.iter().enumerate() {
                let sources = self.right_sides(block, power);
                let mut members = self.class.members.iter();
                let member = members.find(|member| member.source == index && member.offset == power.into());
                if member.is_none() && sources.iter().flatten().all(Vec::is_empty) {
                    continue;
                }
                let diagonal = self.diagonal(block, power, member.map_or(0, |member| member.multiplicity));
                for (series, source) in self.solutions.iter_mut().zip(&sources) {
                    series[power][block.clone()].clone_from_slice(&diagonal.solve(source, None));
                }
                for free in &diagonal.kernel {
                    let mut series = vec![vec![Vec::new(); size]; power + 1];
                    series[power][block.clone()].clone_from_slice(&diagonal.solve(&[], Some(free)));
                    self.solutions.push(series);
                }
            }
            let latest = self.solutions.iter().flat_map(|series| series[power].iter().flatten());
            forecast
                .observe(power + 1, latest.map(|c| c.numerator().bits() * c.numerator().term_count()).sum());
        }
        self.length = length;
    }

    /// For each solution, and each state of the block, the r.
    fn right_sides(&self, block: &Range<usize>, power: usize) -> Vec<Rows> {
        let (extension, denominator) = (&self.class.extension, &self.action[block.start].denominator);
        // The higher terms qₖ of the denominator give −qₖ·(λ + j − k + J).
        let of_denominator = |k: usize| {
            let exponent = &self.class.lowest + &extension.field().integer(power - k);
            (k, -&extension.product(&denominator[k], &exponent), -&denominator[k])
        };
        let lower: Vec<_> = (1..denominator.len().min(power + 1)).map(of_denominator).collect();
        let source = |series: &Series, state: usize| {
            let mut terms = Vec::new();
            // The block's own entries at this power are still empty.
            for (column, k, c) in self.action[state].terms.iter().filter(|term| term.1 <= power) {
                terms.push((c, &series[power - k][*column][..]));
            }
            for (k, plain, lowering) in &lower {
                let earlier = &series[power - k][state];
                terms.extend([(plain, &earlier[..]), (lowering, earlier.get(1..).unwrap_or_default())]);
            }
            combination(extension, &terms)
        };
        let terms: usize = self.action[block.clone()].iter().map(|row| row.terms.len()).sum();
        let work = (self.solutions.len() * terms * (power + 1)) << 10;
        control::parallel_map(&self.solutions, work, |series| {
            block.clone().map(|state| source(series, state)).collect()
        })
    }

    fn diagonal(&self, block: &Range<usize>, power: usize, multiplicity: usize) -> Diagonal<'a> {
        let (extension, field) = (&self.class.extension, self.class.extension.field());
        let mut matrix = vec![vec![field.zero(); block.len()]; block.len()];
        for (i, row) in self.action[block.clone()].iter().enumerate() {
            let own = row.terms.iter().filter(|(column, k, _)| *k == 0 && block.contains(column));
            own.for_each(|(column, _, c)| matrix[i][column - block.start] = -c);
            matrix[i][i] = &(&matrix[i][i] + &self.class.lowest) + &field.integer(power);
        }
        Diagonal::new(extension, matrix, multiplicity)
    }

    /// The unknowns y = C·Z of one solution, times z^`shift`.
    fn unknowns(&self, rows: &[Row], series: &Series) -> Series {
        let (extension, mut found) = (&self.class.extension, Series::new());
        let negated: Rows = rows.iter().map(|row| row.denominator.iter().map(|c| -c).collect()).collect();
        for power in 0..self.length {
            let unknown = |i: usize| {
                let near = rows[i].terms.iter().filter(|term| term.1 <= power);
                let numerator = near.map(|(column, k, c)| (c, &series[power - k][*column][..]));
                let earlier = negated[i][1..].iter().zip(found.iter().rev().map(|own| &own[i][..]));
                combination(extension, &numerator.chain(earlier).collect::<Vec<_>>())
            };
            found.push((0..rows.len()).map(unknown).collect());
        }
        found
    }

    /// The basis to `count` terms, or else how many more powers to try.
    fn expansions(&self, count: usize) -> Result<Vec<Expansion>, usize> {
        let (extension, field) = (&self.class.extension, self.class.extension.field());
        let shift =
            -self.system.unknowns.numerators.iter().flatten().filter_map(valuation).min().unwrap_or(0);
        let readout = rows_of(&self.system.unknowns, extension, shift);
        let all: Vec<Series> = self.solutions.iter().map(|series| self.unknowns(&readout, series)).collect();
        let (size, height) = (readout.len(), all.iter().flatten().flatten().map(Vec::len).max().unwrap_or(0));
        let place =
            |power: usize, k: usize, unknown: usize| (power * height + height - 1 - k) * size + unknown;
        let _charge = Charge::of::<RationalFunction>(all.len() * self.length * height * size);
        let flattened = |series: &Series| {
            let mut row = vec![field.zero(); self.length * height * size];
            for (power, unknowns) in series.iter().enumerate() {
                for (unknown, logarithms) in unknowns.iter().enumerate() {
                    logarithms
                        .iter()
                        .enumerate()
                        .for_each(|(k, c)| row[place(power, k, unknown)] = c.clone());
                }
            }
            row
        };
        let mut rows: Rows = all.iter().map(flattened).collect();
        let firsts: Vec<usize> =
            linear::reduce(extension, &mut rows).iter().map(|at| at / (height * size)).collect();
        if rows.len() < all.len() {
            return Err(self.length.div_ceil(2));
        } else if let Some(missing @ 1..) =
            firsts.last().map(|first| (first + count).saturating_sub(self.length))
        {
            return Err(missing);
        }
        let expansion = |(row, &first): (&Vec<RationalFunction>, &usize)| {
            let terms =
                |k: usize, unknown: usize| (first..first + count).map(move |j| &row[place(j, k, unknown)]);
            let is_used = |&k: &usize| (0..size).flat_map(|unknown| terms(k, unknown)).any(|c| !c.is_zero());
            let highest = (0..height).rfind(is_used).unwrap_or(0);
            let of_unknown = |unknown| (0..=highest).map(|k| terms(k, unknown).cloned().collect()).collect();
            Expansion {
                extension: extension.clone(),
                exponent: &self.class.lowest + &field.integer(first as i64 - shift),
                coefficients: (0..size).map(of_unknown).collect(),
            }
        };
        Ok(rows.iter().zip(&firsts).map(expansion).collect())
    }
}

/// A matrix B, split by Fitting's lemma.
struct Diagonal<'a> {
    extension: &'a Extension,
    matrix: Rows,
    /// A basis of the generalised kernel.
    kernel: Rows,
    /// The projection P onto that, along the rest, unless it is 0.
    projection: Option<Rows>,
    /// (B + P)⁻¹.
    inverse: Rows,
}

impl<'a> Diagonal<'a> {
    /// The eigenvalue 0 has this multiplicity.
    fn new(extension: &'a Extension, matrix: Rows, multiplicity: usize) -> Self {
        let invert = |a: &Rows| linear::inverse(extension, a).expect("the two parts of B are complementary");
        if multiplicity == 0 {
            return Self {
                extension,
                inverse: invert(&matrix),
                matrix,
                kernel: Vec::new(),
                projection: None,
            };
        }
        let power = linear::power_beyond(extension, &matrix, multiplicity);
        let (kernel, dual) =
            (linear::kernel(extension, &power), linear::kernel(extension, &linear::transpose(&power)));
        let columns = linear::transpose(&kernel);
        let coordinates =
            linear::product(extension, &invert(&linear::product(extension, &dual, &columns)), &dual);
        let projection = linear::product(extension, &columns, &coordinates);
        let sum = |(a, b): (&Vec<_>, &Vec<_>)| {
            a.iter().zip(b).map(|(x, y): (&RationalFunction, _)| x + y).collect()
        };
        let inverse = invert(&matrix.iter().zip(&projection).map(sum).collect());
        Self { extension, matrix, kernel, projection: Some(projection), inverse }
    }

    /// The c with (B + J)·c = r whose free part is `free` or 0. Both list the logarithms of each state.
    fn solve(&self, source: &[Vec<RationalFunction>], free: Option<&Vec<RationalFunction>>) -> Rows {
        let (extension, size) = (self.extension, self.matrix.len());
        let zeros = vec![extension.field().zero(); size];
        let minus = |a: &[RationalFunction], b: &[RationalFunction]| {
            a.iter().zip(b).map(|(x, y)| x - y).collect::<Vec<_>>()
        };
        let height = source.iter().map(Vec::len).max().unwrap_or(0);
        let place = |k: usize| source.iter().map(|own| own.get(k).unwrap_or(&zeros[0]).clone()).collect();
        let places: Rows = (0..height).map(place).collect();
        let project =
            |r| self.projection.as_ref().map_or_else(|| zeros.clone(), |p| linear::apply(extension, p, r));
        let singular: Rows = places.iter().map(|r| project(r)).collect();

        let mut found = vec![zeros.clone(); height + self.kernel.len() + 1];
        for k in (0..height).rev() {
            found[k] = linear::apply(
                extension,
                &self.inverse,
                &minus(&minus(&places[k], &singular[k]), &found[k + 1]),
            );
        }
        let mut rising = free.unwrap_or(&zeros).clone();
        for (k, own) in found.iter_mut().enumerate().filter(|_| self.projection.is_some()) {
            own.iter_mut().zip(&rising).for_each(|(x, y)| *x = &*x + y);
            rising =
                minus(singular.get(k).unwrap_or(&zeros), &linear::apply(extension, &self.matrix, &rising));
        }
        let mut by_state = linear::transpose(&found);
        by_state.iter_mut().for_each(|own| while own.pop_if(|c| c.is_zero()).is_some() {});
        by_state
    }
}
