//! The chosen statements of a text, as formulas.

use super::meaning::System;
use super::scope::{Grid, Id};
use super::source::Outcome;

/// A matrix that a statement holds.
pub(super) struct Part {
    pub grid: Grid,
    pub offset: usize,
    /// Whether it is one expression with no brackets around it.
    pub is_lone: bool,
    pub is_named: bool,
    /// Whether another of the chosen statements uses it.
    pub is_used: bool,
    /// The variable that it is the matrix of, in a system in several variables.
    pub variable: Option<String>,
}

pub(super) enum Problem {
    /// One matrix, or the operators that are joined, or the matrix of each variable.
    Matrices(Vec<Part>),
    Equations(Box<System>),
}

impl Problem {
    pub fn roots(&self) -> Vec<Id> {
        match self {
            Self::Matrices(parts) => {
                parts.iter().flat_map(|part| &part.grid.cells).copied().filter(|&id| id != Id::ZERO).collect()
            }
            Self::Equations(system) => system.roots(),
        }
    }

    /// Replaces each entry, or each side of an equation.
    pub fn rewrite(&mut self, mut map: impl FnMut(Id) -> Outcome<Id>) -> Outcome<()> {
        match self {
            Self::Matrices(parts) => {
                let mut cells =
                    parts.iter_mut().flat_map(|part| &mut part.grid.cells).filter(|cell| **cell != Id::ZERO);
                cells.try_for_each(|cell| map(*cell).map(|image| *cell = image))
            }
            Self::Equations(system) => system.rewrite(map),
        }
    }
}
