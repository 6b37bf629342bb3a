//! The rows of a block triangular system that bear on some of its unknowns.
//!
//! Let the rows be (A₁, 0; A₂, A₃), where those of A₃ are independent. A combination of them that is zero in the
//! last columns is then one of the first rows alone. So A₁ says all that there is to say about the first unknowns.

use super::problem::system::System;
use super::proof::depth::minor_degree;
use super::search::Search;
use crate::control;
use crate::ore::{Matrix, Operator, TermOrder};

fn nonzero_columns(row: &[Operator]) -> Vec<usize> {
    (0..row.len()).filter(|&column| !row[column].is_zero()).collect()
}

/// Which unknowns each row has, with one of them that is its own.
struct Pattern {
    columns: Vec<Vec<usize>>,
    /// For each column, the row whose own it is.
    owners: Vec<Option<usize>>,
}

impl Pattern {
    /// `None` unless each row can have a column of its own.
    fn new(a: &Matrix) -> Option<Self> {
        let mut pattern =
            Self { columns: a.rows().map(nonzero_columns).collect(), owners: vec![None; a.column_count()] };
        (0..a.row_count()).all(|row| pattern.assign(row)).then_some(pattern)
    }

    /// Gives a row a column, by the shortest chain of rows that each move on to another.
    fn assign(&mut self, row: usize) -> bool {
        // For each column that was met: the row that could take it, and the column that this row would give up.
        let mut takers: Vec<Option<(usize, Option<usize>)>> = vec![None; self.owners.len()];
        let mut pending = std::collections::VecDeque::from([(row, None)]);
        while let Some((row, held)) = pending.pop_front() {
            control::tick(4 * self.columns[row].len());
            for &column in &self.columns[row] {
                if takers[column].is_some() {
                    continue;
                }
                takers[column] = Some((row, held));
                if let Some(owner) = self.owners[column] {
                    pending.push_back((owner, Some(column)));
                    continue;
                }
                let mut free = Some(column);
                while let Some((column, (taker, given_up))) =
                    free.and_then(|column| Some((column, takers[column]?)))
                {
                    (self.owners[column], free) = (Some(taker), given_up);
                }
                return true;
            }
        }
        false
    }

    /// For each column, whether the rows that own these columns lead to it.
    fn reached(&self, mut pending: Vec<usize>) -> Vec<bool> {
        let mut reached = vec![false; self.owners.len()];
        while let Some(column) = pending.pop() {
            control::tick(4);
            if !std::mem::replace(&mut reached[column], true) {
                pending.extend(self.owners[column].iter().flat_map(|&row| &self.columns[row]));
            }
        }
        reached
    }

    /// The rows that own these columns, in the order of the columns.
    fn rows(&self, a: &Matrix, columns: impl Iterator<Item = usize>) -> Matrix {
        let rows = columns.filter_map(|column| Some(a.row(self.owners[column]?).to_vec()));
        Matrix::from_row_list(a.ring(), a.column_count(), rows.collect())
    }
}

/// Whether a test at one point proves the rows independent. A relation among them would have at most a minor's order.
fn are_seen_independent(rows: &Matrix) -> bool {
    let (nothing, count) = (rows.without_rows(), rows.row_count());
    let system = System::new(rows, &nothing, &vec![minor_degree(rows) + 1; count]);
    Search::new(rows.ring()).explore(&system, &TermOrder::popov(count)).structure.targets.is_empty()
}

/// Rows modulo which the generators have the same relations as modulo `a`; `None` if none is seen to be needless.
pub(super) fn reached_rows(generators: &Matrix, a: &Matrix) -> Option<Matrix> {
    let (pattern, columns) = (Pattern::new(a)?, 0..a.column_count());
    let is_reached = pattern.reached(generators.rows().flat_map(nonzero_columns).collect());
    let others: Vec<usize> =
        columns.clone().filter(|&j| !is_reached[j] && pattern.owners[j].is_some()).collect();
    // The other rows are independent if each of their diagonal blocks is: columns that all lead to each other.
    let from: Vec<Vec<bool>> = others.iter().map(|&column| pattern.reached(vec![column])).collect();
    for (index, &column) in others.iter().enumerate() {
        let together =
            others.iter().zip(&from).filter(|&(&other, reached)| reached[column] && from[index][other]);
        let block: Vec<usize> = together.map(|(&other, _)| other).collect();
        let is_first_of_several = block.len() > 1 && block[0] == column;
        if is_first_of_several
            && !are_seen_independent(&pattern.rows(a, block.iter().copied()).select_columns(&block))
        {
            return None;
        }
    }
    (!others.is_empty()).then(|| pattern.rows(a, columns.filter(|&column| is_reached[column])))
}
