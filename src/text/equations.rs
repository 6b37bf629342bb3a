//! What equations say beside their matrix.

use super::greek;
use crate::{Error, Expression, Matrix, Result};

/// The system whose notation equations have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Mathematica,
    Maple,
    SymPy,
    Sage,
}

/// A function as it is applied, such as `B[1](x, y)`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Function {
    pub head: String,
    /// Names and integers.
    pub arguments: Vec<String>,
    /// Which argument is the variable.
    pub position: usize,
}

/// The names and the right side of equations A·y = B·f, where A is the [matrix](super::Parsed::matrix) that was read.
///
/// ```
/// use oreform::text::{ReadOptions, read_matrix};
///
/// let parsed = read_matrix("{u'[x] == v[x], v'[x] == -4 u[x] + x Exp[x]}", &ReadOptions::new())?;
/// let equations = parsed.equations.unwrap();
/// assert_eq!(parsed.matrix.to_string(), "[[D, -1],\n [4, D]]");
/// assert_eq!(equations.unknowns, ["u", "v"]);
/// assert_eq!(equations.known, ["exp(x)"]);
/// assert_eq!(equations.right_side.to_string(), "[[0],\n [x]]");
/// # Ok::<(), oreform::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equations {
    /// The names of the unknowns y, one for each column of A.
    pub unknowns: Vec<String>,
    /// The known functions f, such as `exp(x)`. Rational terms are multiples of the function `1`.
    pub known: Vec<String>,
    /// B, with a column for each known function.
    pub right_side: Matrix,
    /// The known functions as trees, if the reader was asked for them.
    pub(crate) known_expressions: Vec<Expression>,
    pub(super) functions: Vec<Function>,
    pub(super) dialect: Dialect,
}

/// A name as people type it: `Subscript[B, 1]`, `B[1]`, `B_1` and `B1` all give `B1`.
fn loosely(name: &str) -> String {
    let plain = name.replace("Subscript[", "").replace("Global`", "");
    let unescaped = |(index, part): (usize, &str)| match part.split_once(']').filter(|_| index > 0) {
        Some((word, rest)) => greek::from_mathematica(word).map_or(word.to_string(), String::from) + rest,
        None => part.to_string(),
    };
    let name: String = plain.split("\\[").enumerate().map(unescaped).collect();
    greek::spelled_out(&name).chars().filter(|c| c.is_alphanumeric() || "-,".contains(*c)).collect()
}

/// The position of the one of `functions` that `name` means. The arguments may be written too.
pub(super) fn find(names: &[String], functions: &[Function], name: &str) -> Result<usize> {
    let exact = name.replace(' ', "");
    let spellings = |index: usize| {
        let Function { head, arguments, .. } = &functions[index];
        let own = &names[index];
        let bare = own.strip_prefix("Subscript[").map_or(own.clone(), |rest| rest.replacen(", ", "[", 1));
        [own.clone(), bare].into_iter().flat_map(move |own| {
            let applied = if head.contains('[') { &own } else { head };
            [loosely(&format!("{applied}({})", arguments.join(","))), loosely(&own)]
        })
    };
    let wanted = loosely(name);
    let mut alike = (0..names.len()).filter(|&index| spellings(index).any(|own| own == wanted));
    let only = alike.next().filter(|_| alike.next().is_none());
    names.iter().position(|own| own.replace(' ', "") == exact).or(only).ok_or_else(|| {
        let more = if names.len() > 12 { ", …" } else { "" };
        let shown = names[..names.len().min(12)].join(", ");
        Error::invalid(format!("there is no unknown {name}: the unknowns are {shown}{more}"))
    })
}

impl Equations {
    /// The column of the unknown with this name. `B[1]` and `B1` also find `Subscript[B, 1]`, and `u(x)` finds `u`.
    ///
    /// # Errors
    /// If no unknown has the name, or several could.
    pub fn position(&self, name: &str) -> Result<usize> {
        find(&self.unknowns, &self.functions, name)
    }

    /// The warning for a caller who uses the matrix alone.
    pub(crate) fn unused_right_side(&self) -> Option<String> {
        let note =
            "the terms that are free of the unknowns are left out: this is about the homogeneous equations";
        (!self.known.is_empty()).then(|| note.to_string())
    }

    /// Reorders the unknowns as [`Matrix::permute_columns`] has reordered the columns.
    pub(crate) fn permute(&mut self, order: &[usize]) {
        self.unknowns = order.iter().map(|&old| self.unknowns[old].clone()).collect();
        self.functions = order.iter().map(|&old| self.functions[old].clone()).collect();
    }

    /// The same unknowns as functions of the variable of `ring`, with no right side.
    pub(crate) fn homogeneous_in(&self, ring: &crate::Ring) -> Self {
        let mut moved = self.clone();
        for function in &mut moved.functions {
            function.arguments[function.position] = ring.field().variable_name().to_string();
        }
        moved.known.clear();
        moved.known_expressions.clear();
        moved.right_side = Matrix::from_fn(ring, self.right_side.row_count(), 0, |_, _| ring.zero());
        moved
    }
}
