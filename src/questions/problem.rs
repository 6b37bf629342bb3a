//! What the function of a question works on.

use std::collections::BTreeMap;

use super::Order;
use crate::text::{Equations, Language};
use crate::{Error, Matrix, Operator, Options, RationalFunction, Result, Ring, Side};

/// The inputs of a question, over one ring, and its settings, which fit its row of the table.
#[derive(Clone, Debug)]
pub struct Problem {
    /// By name. The main one is first, and has its columns in the chosen order.
    pub(super) inputs: Vec<(&'static str, Matrix)>,
    pub(super) settings: BTreeMap<&'static str, String>,
    pub(super) order: Option<Order>,
    /// A name for each column of the main input.
    pub unknowns: Vec<String>,
    /// If the main input is equations, their names, in the order of its columns.
    pub equations: Option<Equations>,
    /// Whether the main input was read as M of D·Y = M·Y.
    pub is_system: bool,
    /// If the main input is a system in several variables: each with its M, the main variable first.
    pub partials: Vec<(String, Matrix)>,
    /// The language of the main input, if that is a text.
    pub language: Option<Language>,
    /// What the user should be told about how the inputs were read.
    pub notes: Vec<String>,
    /// The caller's options, with the settings `side`, `shifts` and `transform`.
    pub options: Options,
}

impl Problem {
    /// The main input.
    pub fn a(&self) -> &Matrix {
        &self.inputs[0].1
    }

    /// The ring of all inputs.
    pub fn ring(&self) -> &Ring {
        self.a().ring()
    }

    /// The input of this name, if it was given.
    pub fn matrix(&self, name: &str) -> Option<&Matrix> {
        self.inputs.iter().find(|(own, _)| *own == name).map(|(_, matrix)| matrix)
    }

    /// The input of this name.
    ///
    /// # Errors
    /// If it was not given.
    pub fn required(&self, name: &str) -> Result<&Matrix> {
        self.matrix(name).ok_or_else(|| Error::invalid(format!("the input {name} is needed")))
    }

    /// The entries of the main input, from each file that it has.
    ///
    /// # Errors
    /// If a file holds more than one row and more than one column.
    pub fn operators(&self) -> Result<Vec<Operator>> {
        let mut operators = Vec::new();
        for (_, a) in self.inputs.iter().filter(|(name, _)| *name == self.inputs[0].0) {
            if a.row_count() > 1 && a.column_count() > 1 {
                return Err(wrong_shape("one column of operators", a));
            }
            operators.extend_from_slice(a.entries());
        }
        Ok(operators)
    }

    /// The one entry of the input of this name.
    ///
    /// # Errors
    /// If it was not given, or is not 1×1.
    pub fn operator(&self, name: &str) -> Result<&Operator> {
        let matrix = self.required(name)?;
        match matrix.entries() {
            [operator] => Ok(operator),
            _ => Err(wrong_shape("one operator", matrix)),
        }
    }

    /// The input of this name, reordered as the main one was if its columns stand for the same unknowns.
    ///
    /// # Errors
    /// If it was not given.
    pub fn aligned(&self, name: &str) -> Result<Matrix> {
        let b = self.required(name)?;
        if self.options.side == Side::Row { self.reordered(b) } else { Ok(b.clone()) }
    }

    /// The matrix with its columns in the order of the main input's, if it has as many.
    pub(super) fn reordered(&self, b: &Matrix) -> Result<Matrix> {
        let is_aligned = b.column_count() == self.a().column_count();
        self.order.as_ref().filter(|_| is_aligned).map_or_else(|| Ok(b.clone()), |order| order.apply(b))
    }

    /// An input that is one row in the main input's columns, if it was given. A flat list is read as a column.
    pub(super) fn row(&self, name: &str) -> Result<Option<Matrix>> {
        let as_row = |own: &Matrix| if own.column_count() == 1 { own.transpose() } else { own.clone() };
        self.matrix(name).map(|own| self.reordered(&as_row(own))).transpose()
    }

    /// The same problem with the image of each matrix.
    pub(super) fn mapped(&self, image: impl Fn(&Matrix) -> Result<Matrix>) -> Result<Self> {
        let mut moved = self.clone();
        let inputs = moved.inputs.iter_mut().map(|(_, own)| own);
        let partials = moved.partials.iter_mut().map(|(_, own)| own);
        for matrix in inputs.chain(partials).chain(moved.equations.iter_mut().map(|own| &mut own.right_side))
        {
            *matrix = image(matrix)?;
        }
        let ring = self.ring();
        let leaf = |own: &RationalFunction| {
            let entry = Matrix::new(ring, 1, 1, vec![ring.scalar(own.clone())])?;
            Ok::<_, Error>(image(&entry)?[(0, 0)].coefficient(0).into())
        };
        for function in moved.equations.iter_mut().flat_map(|own| &mut own.known_expressions) {
            *function = function.map_leaves(&leaf)?;
        }
        Ok(moved)
    }

    /// The value of a setting, if it was given.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.settings.get(name).map(String::as_str)
    }

    /// Whether a flag is set.
    pub fn flag(&self, name: &str) -> bool {
        self.text(name) == Some("true")
    }

    /// The value of a setting that is a count.
    pub fn count(&self, name: &str) -> Option<usize> {
        self.text(name)?.parse().ok()
    }

    /// The column, from 0, that a setting names.
    ///
    /// # Errors
    /// If no unknown has that name.
    pub fn unknown(&self, name: &str) -> Result<Option<usize>> {
        let Some(text) = self.text(name) else { return Ok(None) };
        let numbered = text.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        if let (None, Some(equations)) = (numbered, &self.equations) {
            return equations.position(text).map(Some);
        }
        let column = numbered.or_else(|| self.unknowns.iter().position(|own| own == text));
        column.map(Some).ok_or_else(|| {
            let known = self.unknowns.join(", ");
            Error::invalid(format!("there is no unknown {text}: give a number from 1, or one of {known}"))
        })
    }

    /// The operator, made primitive if the setting `primitive` asks for that.
    pub fn normalised(&self, operator: Operator) -> Operator {
        if self.flag("primitive") { operator.primitive() } else { operator }
    }
}

fn wrong_shape(expected: &str, found: &Matrix) -> Error {
    let (rows, columns) = (found.row_count(), found.column_count());
    Error::mismatch(format!("this command takes {expected}, not a {rows}×{columns} matrix"))
}
