//! The linear solve at a point, recorded once as a straight-line program.
//!
//! Pivots are chosen at the sample point to keep the factors sparse (Markowitz), so unit vectors,
//! bands and triangular blocks cost only what they hold. Each entry of the factors is one sum of
//! products, reduced once.

use super::problem::system::System;
use super::proof::independence::{Sample, Structure};
use crate::control::{self, Charge};
use crate::ore::Pivot;
use crate::zp::{Lanes, Moduli, Step};

/// What a slot holds when the program starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Zero,
    One,
    /// The entry of this vector at this state.
    Entry(Pivot, usize),
}

/// One relation: the target's numerator is Σ slot·(the term's numerator).
pub(crate) struct Solution {
    pub target: Pivot,
    pub terms: Vec<(Pivot, u32)>,
}

#[derive(Default)]
pub(crate) struct Program {
    pub sources: Vec<Source>,
    pub steps: Vec<Step>,
    pub products: Vec<[u32; 2]>,
    pub solutions: Vec<Solution>,
    /// The vectors solved for, and the slot of the determinant of their numerators.
    pub basis: Vec<Pivot>,
    pub determinant: u32,
    /// The states in which that determinant is taken.
    pub states: Vec<usize>,
    charge: Charge,
}

#[derive(Clone, Default)]
struct Cell {
    slot: Option<u32>,
    /// The products still to be subtracted from the slot.
    owed: Vec<[u32; 2]>,
}

/// The equations during elimination: one row for each state, with the targets as last columns.
struct Tableau {
    states: Vec<usize>,
    values: Vec<Vec<Lanes>>,
    cells: Vec<Vec<Cell>>,
    alive: u8,
}

impl Tableau {
    fn is_live(&self, row: usize, column: usize) -> bool {
        self.values[row][column].nonzero() & self.alive != 0
    }
}

impl Program {
    /// The program for the targets in the first `chains` chains, giving their terms in those chains.
    pub fn new(system: &System, structure: &Structure, m: &Moduli, chains: usize) -> Option<Self> {
        let targets: Vec<_> =
            structure.targets.iter().filter(|(target, _)| target.term.column < chains).collect();
        Self::of_targets(system, structure, m, &targets, chains)
    }

    /// The same for some of the targets.
    pub fn of_targets(
        system: &System,
        structure: &Structure,
        m: &Moduli,
        targets: &[&(Sample, Vec<usize>)],
        chains: usize,
    ) -> Option<Self> {
        let mut needed: Vec<usize> = targets.iter().flat_map(|(_, support)| support).copied().collect();
        needed.sort_unstable();
        needed.dedup();
        let columns: Vec<&Sample> = needed
            .iter()
            .map(|&b| &structure.basis[b])
            .chain(targets.iter().map(|(target, _)| target))
            .collect();
        let mut program = Self {
            basis: columns[..needed.len()].iter().map(|sample| sample.term).collect(),
            ..Self::default()
        };
        program.determinant = program.slot(Source::One);
        let (mut tableau, _charge) = program.load(system, &columns, structure.alive);
        let pivots = program.factor(&mut tableau, m, needed.len())?;
        program.states = pivots.iter().map(|&(row, ..)| tableau.states[row]).collect();

        for (index, (target, support)) in targets.iter().enumerate() {
            let (right, mut solved) = (needed.len() + index, vec![None; needed.len()]);
            for (row, column, later) in
                pivots.iter().rev().filter(|pivot| support.binary_search(&needed[pivot.1]).is_ok())
            {
                let own = tableau.cells[*row][right].slot.filter(|_| later.contains(&right));
                let slot = own.unwrap_or_else(|| program.slot(Source::Zero));
                let product = |&j: &usize| Some([tableau.cells[*row][j].slot?, (*solved.get(j)?)?]);
                program.eliminate(slot, later.iter().filter_map(product).collect());
                solved[*column] = Some(slot);
            }
            let terms = program.basis.iter().zip(solved).filter_map(|(&term, slot)| Some((term, slot?)));
            let terms = terms.filter(|(term, _)| term.column < chains).collect();
            program.solutions.push(Solution { target: target.term, terms });
        }
        program.prune();
        Some(program)
    }

    fn slot(&mut self, source: Source) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    fn eliminate(&mut self, slot: u32, products: Vec<[u32; 2]>) {
        if !products.is_empty() {
            self.steps.push(Step::Eliminate { slot, count: products.len() as u32 });
            self.products.extend(products);
        }
    }

    fn load(&mut self, system: &System, columns: &[&Sample], alive: u8) -> (Tableau, Charge) {
        let mut states: Vec<usize> =
            columns.iter().flat_map(|sample| &sample.values).map(|&(state, _)| state).collect();
        states.sort_unstable();
        states.dedup();
        let charge = Charge::of::<(Lanes, Cell)>(states.len() * columns.len());
        let mut tableau = Tableau {
            values: vec![vec![Lanes::ZERO; columns.len()]; states.len()],
            cells: vec![vec![Cell::default(); columns.len()]; states.len()],
            states,
            alive,
        };
        for (column, sample) in columns.iter().enumerate() {
            for &(state, value) in &sample.values {
                let row = tableau.states.partition_point(|&other| other < state);
                let source = if system.level(sample.term).is_some() {
                    Source::Entry(sample.term, state)
                } else {
                    Source::One
                };
                (tableau.values[row][column], tableau.cells[row][column].slot) =
                    (value, Some(self.slot(source)));
            }
        }
        (tableau, charge)
    }

    /// Records the elimination, and gives each pivot's row, column and later nonzero columns.
    fn factor(
        &mut self,
        tableau: &mut Tableau,
        m: &Moduli,
        unknowns: usize,
    ) -> Option<Vec<(usize, usize, Vec<usize>)>> {
        let (height, width) = (tableau.values.len(), tableau.values.first().map_or(0, Vec::len));
        let (mut rows, mut columns): (Vec<usize>, Vec<usize>) = ((0..height).collect(), (0..width).collect());
        let mut row_counts: Vec<usize> =
            (0..height).map(|i| (0..width).filter(|&j| tableau.is_live(i, j)).count()).collect();
        let mut column_counts: Vec<usize> =
            (0..width).map(|j| (0..height).filter(|&i| tableau.is_live(i, j)).count()).collect();
        let mut pivots = Vec::new();
        for _ in 0..unknowns {
            // The best of: the sparsest row of the sparsest column, and the other way round.
            let free = || columns.iter().copied().filter(|&j| j < unknowns);
            let best_row = |j: usize| {
                Some((
                    rows.iter().copied().filter(|&i| tableau.is_live(i, j)).min_by_key(|&i| row_counts[i])?,
                    j,
                ))
            };
            let best_column = |i: usize| {
                Some((i, free().filter(|&j| tableau.is_live(i, j)).min_by_key(|&j| column_counts[j])?))
            };
            let by_column = free().min_by_key(|&j| column_counts[j]).and_then(best_row);
            let by_row = rows
                .iter()
                .copied()
                .filter(|&i| row_counts[i] > 0)
                .min_by_key(|&i| row_counts[i])
                .and_then(best_column);
            let fill = |&(i, j): &(usize, usize)| {
                row_counts[i].saturating_sub(1) * column_counts[j].saturating_sub(1)
            };
            let (row, column) = by_column.into_iter().chain(by_row).min_by_key(fill)?;
            rows.retain(|&i| i != row);
            columns.retain(|&j| j != column);
            let below: Vec<usize> = rows.iter().copied().filter(|&i| tableau.is_live(i, column)).collect();
            let later: Vec<usize> = columns.iter().copied().filter(|&j| tableau.is_live(row, j)).collect();
            control::tick(8 * (below.len() + 1) * width + height);
            self.charge.grow(24 * below.len() * later.len());

            let is_one = tableau.cells[row][column].owed.is_empty()
                && self.sources[tableau.cells[row][column].slot? as usize] == Source::One;
            let pivot = self.settle(&mut tableau.cells[row][column]);
            let inverse = if is_one { m.one } else { m.inverse(tableau.values[row][column]) };
            if !is_one {
                self.steps.extend([
                    Step::Scale { slot: self.determinant, by: pivot },
                    Step::Invert { slot: pivot },
                ]);
            }
            let mut upper = Vec::new();
            for &j in &later {
                upper.push(self.settle(&mut tableau.cells[row][j]));
                self.steps
                    .extend((!is_one).then_some(Step::Scale { slot: upper[upper.len() - 1], by: pivot }));
                column_counts[j] = column_counts[j].saturating_sub(1);
            }
            let mut scaled: Vec<Lanes> = later.iter().map(|&j| tableau.values[row][j]).collect();
            m.scale(&mut scaled, m.negate(inverse));
            for &i in &below {
                let lower = self.settle(&mut tableau.cells[i][column]);
                let mut updated: Vec<Lanes> = later.iter().map(|&j| tableau.values[i][j]).collect();
                m.add_multiple(&mut updated, tableau.values[i][column], &scaled);
                row_counts[i] = row_counts[i].saturating_sub(1);
                for ((&j, &upper), value) in later.iter().zip(&upper).zip(updated) {
                    let before = usize::from(tableau.is_live(i, j));
                    tableau.values[i][j] = value;
                    tableau.cells[i][j].owed.push([lower, upper]);
                    let after = usize::from(tableau.is_live(i, j));
                    row_counts[i] = (row_counts[i] + after).saturating_sub(before);
                    column_counts[j] = (column_counts[j] + after).saturating_sub(before);
                }
            }
            tableau.alive &= inverse.nonzero();
            pivots.push((row, column, later));
        }
        Some(pivots)
    }

    /// Records what the cell owes, and gives its slot.
    fn settle(&mut self, cell: &mut Cell) -> u32 {
        let slot = *cell.slot.get_or_insert_with(|| self.slot(Source::Zero));
        self.eliminate(slot, std::mem::take(&mut cell.owed));
        slot
    }

    /// Drops what no solution depends on, such as surplus equations, and numbers the rest afresh.
    fn prune(&mut self) {
        let mut numbers: Vec<Option<u32>> = vec![None; self.sources.len()];
        let mut sources = Vec::new();
        let mut keep = |numbers: &mut [Option<u32>], slot: u32| {
            *numbers[slot as usize].get_or_insert_with(|| {
                sources.push(self.sources[slot as usize]);
                sources.len() as u32 - 1
            })
        };
        self.determinant = keep(&mut numbers, self.determinant);
        self.solutions
            .iter_mut()
            .flat_map(|solution| &mut solution.terms)
            .for_each(|(_, slot)| *slot = keep(&mut numbers, *slot));
        let (mut steps, mut products, mut end) = (Vec::new(), Vec::new(), self.products.len());
        for &step in self.steps.iter().rev() {
            match step {
                Step::Eliminate { slot, count } => {
                    let own = &self.products[end - count as usize..end];
                    end -= own.len();
                    let Some(slot) = numbers[slot as usize] else { continue };
                    products
                        .extend(own.iter().rev().map(|pair| pair.map(|factor| keep(&mut numbers, factor))));
                    steps.push(Step::Eliminate { slot, count });
                }
                Step::Scale { slot, by } => {
                    let Some(slot) = numbers[slot as usize] else { continue };
                    steps.push(Step::Scale { slot, by: keep(&mut numbers, by) });
                }
                // Every pivot is inverted, as that is how a vanishing one is noticed.
                Step::Invert { slot } => steps.push(Step::Invert { slot: keep(&mut numbers, slot) }),
            }
        }
        steps.reverse();
        products.reverse();
        (self.steps, self.products, self.sources) = (steps, products, sources);
    }

    /// The terms whose vectors it reads.
    pub fn terms(&self) -> impl Iterator<Item = Pivot> {
        self.basis.iter().copied().chain(self.solutions.iter().map(|solution| solution.target))
    }

    /// Vector products in one run, for each point.
    pub fn cost(&self) -> usize {
        self.products.len() + 8 * self.steps.len() + 16 * self.sources.len()
    }
}
