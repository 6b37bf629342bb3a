//! What an expression of a script stands for, and what a name is bound to.

use std::rc::Rc;

use super::formula::{Head, Id};
use crate::control::Charge;
use crate::text::read::Limits;
use crate::text::read::source::{Fault, Outcome, within};
use crate::text::read::syntax::Node;

/// An association of lists of matrices is the deepest thing that is read. This bounds the recursion over objects.
const DEEPEST: usize = 12;

#[derive(Clone)]
pub(crate) enum Object {
    Scalar(Id),
    Equation(Equation),
    List(Rc<List>),
    Matrix(Rc<Grid>),
    Rule(Rc<Rule>),
    Function(Rc<Function>),
    Text(Rc<str>),
    /// Maple's `1..n`.
    Range(i64, i64),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Equation {
    pub sides: [Id; 2],
    /// Whether it is said to hold for a few values of the variable only.
    pub is_restricted: bool,
}

pub(crate) struct List {
    pub items: Vec<Object>,
    pub at: usize,
    depth: usize,
    /// The number of its leaves.
    pub size: usize,
    _charge: Charge,
}

/// A matrix of formulas.
#[derive(Clone)]
pub(crate) struct Grid {
    pub rows: usize,
    pub columns: usize,
    /// Along the rows.
    pub cells: Vec<Id>,
    /// A vector is one column, but may also stand left of a matrix.
    pub is_vector: bool,
    _charge: Charge,
}

pub(crate) struct Rule {
    pub key: Object,
    /// In an association, one that is not understood does not stop the others.
    pub value: Outcome<Object>,
    pub at: usize,
    /// Whether it is written `key: value`, and so counts indices from 0.
    pub has_colon: bool,
}

#[derive(Clone)]
pub(crate) enum Function {
    Unspecified(Head),
    /// `D`, `D@@2` or `Derivative[2]`, which raise a function's orders as this nameless head's are.
    Differentiation(Head),
    /// The number is the order of the derivative that is taken of it.
    Defined(Vec<String>, Body, usize),
}

#[derive(Clone)]
pub(crate) enum Body {
    /// It is looked at when the function is called.
    Tree(Node),
    /// It has the parameters as names.
    Value(Object),
}

/// What the file says of a name.
#[derive(Clone)]
pub(crate) enum Binding {
    Symbol,
    Value(Object),
    /// Mathematica's `a := b`.
    Delayed(Node),
    /// A function without a body. Where its name stands alone, it has these arguments.
    Function(Vec<Id>),
    /// Something that was not understood. This is the error for a use of it.
    Unread(Fault),
}

impl Grid {
    pub fn zero(rows: usize, columns: usize, limits: &Limits) -> Outcome<Self> {
        within(rows.max(columns), limits.dimension.min(u32::MAX as usize), "dimension", "a dimension")?;
        let charge = Charge::of::<Id>(rows * columns);
        Ok(Self { rows, columns, cells: vec![Id::ZERO; rows * columns], is_vector: false, _charge: charge })
    }

    /// Fills the rows one after another.
    pub fn filled(rows: usize, columns: usize, entries: &[Id], limits: &Limits) -> Outcome<Self> {
        let mut grid = Self::zero(rows, columns, limits)?;
        if entries.len() != grid.cells.len() {
            return Err(Fault::unplaced(format!(
                "{} entries do not fill a {rows}×{columns} matrix",
                entries.len()
            )));
        }
        grid.cells.copy_from_slice(entries);
        Ok(grid)
    }

    pub fn vector(entries: &[Id], limits: &Limits) -> Outcome<Self> {
        Ok(Self { is_vector: true, ..Self::filled(entries.len(), entries.len().min(1), entries, limits)? })
    }

    /// Each row comes with its offset.
    pub fn from_rows(rows: Vec<(usize, Vec<Id>)>, limits: &Limits) -> Outcome<Self> {
        let columns = rows.first().map_or(0, |(_, row)| row.len());
        if let Some((index, (offset, row))) =
            rows.iter().enumerate().find(|(_, (_, row))| row.len() != columns)
        {
            let (number, length) = (index + 1, row.len());
            let noun = if length == 1 { "entry" } else { "entries" };
            let message = format!("ragged rows: row {number} has {length} {noun}, but row 1 has {columns}");
            return Err(Fault::syntax(*offset, message));
        }
        let (count, cells) = (rows.len(), rows.into_iter().flat_map(|(_, row)| row).collect::<Vec<_>>());
        Self::filled(count, columns, &cells, limits)
    }

    pub fn row(&self, index: usize) -> &[Id] {
        &self.cells[index * self.columns..][..self.columns]
    }

    pub fn transposed(&self) -> Self {
        let cell = |place: usize| self.cells[place % self.rows * self.columns + place / self.rows];
        let cells = (0..self.cells.len()).map(cell).collect();
        Self {
            rows: self.columns,
            columns: self.rows,
            cells,
            is_vector: false,
            _charge: self._charge.clone(),
        }
    }

    /// Checks a stated shape, which also settles the columns of a matrix without rows.
    pub fn reshaped(self, rows: usize, columns: usize, limits: &Limits) -> Outcome<Self> {
        if self.rows != rows || (rows > 0 && self.columns != columns) {
            let found = format!("{}×{}", self.rows, self.columns);
            return Err(Fault::unplaced(format!(
                "the matrix is declared as {rows}×{columns}, but it is {found}"
            )));
        }
        if rows == 0 { Self::zero(rows, columns, limits) } else { Ok(self) }
    }
}

impl From<Grid> for Object {
    fn from(grid: Grid) -> Self {
        Self::Matrix(Rc::new(grid))
    }
}

impl From<Function> for Object {
    fn from(function: Function) -> Self {
        Self::Function(Rc::new(function))
    }
}

impl Object {
    pub fn list(items: Vec<Self>, at: usize) -> Outcome<Self> {
        let depth = 1 + items.iter().map(Self::depth).max().unwrap_or(0);
        if depth > DEEPEST {
            return Err(Fault::syntax(
                at,
                "the nesting of brackets is too deep for a matrix or a list of them",
            ));
        }
        let size = items.iter().fold(1usize, |sum, item| sum.saturating_add(item.size()));
        let charge = Charge::of::<Self>(items.len() + 4);
        Ok(Self::List(Rc::new(List { items, at, depth, size, _charge: charge })))
    }

    pub fn rule(key: Self, value: Outcome<Self>, at: usize, has_colon: bool) -> Outcome<Self> {
        let rule = Self::Rule(Rc::new(Rule { key, value, at, has_colon }));
        if rule.depth() > DEEPEST {
            Err(Fault::syntax(at, "the nesting of rules is too deep"))
        } else {
            Ok(rule)
        }
    }

    /// 0 for a scalar, 1 for a row, 2 for a matrix and 3 for a list of them.
    pub fn depth(&self) -> usize {
        match self {
            Self::List(list) => list.depth,
            Self::Matrix(grid) => 2 - usize::from(grid.is_vector),
            Self::Rule(rule) => 1 + rule.key.depth().max(rule.value.as_ref().map_or(0, Self::depth)),
            _ => 0,
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::List(list) => list.size,
            Self::Matrix(grid) => grid.cells.len(),
            Self::Rule(rule) => rule.key.size().saturating_add(rule.value.as_ref().map_or(0, Self::size)),
            _ => 1,
        }
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let Self::List(list) = self { Some(&list.items) } else { None }
    }

    pub fn is_container(&self) -> bool {
        matches!(self, Self::List(_) | Self::Matrix(_))
    }

    /// Whether both are one list or matrix, so that a change of one changes the other.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::List(a), Self::List(b)) => Rc::ptr_eq(a, b),
            (Self::Matrix(a), Self::Matrix(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// Whether it is `other`, or holds it.
    pub fn holds(&self, other: &Self) -> bool {
        self.is_same(other) || self.items().is_some_and(|items| items.iter().any(|item| item.holds(other)))
    }

    /// What its lists and matrices hold, in order.
    pub fn leaves(&self) -> Vec<Self> {
        crate::control::tick(self.size());
        match self {
            Self::List(list) => list.items.iter().flat_map(Self::leaves).collect(),
            Self::Matrix(grid) => grid.cells.iter().map(|&id| Self::Scalar(id)).collect(),
            other => vec![other.clone()],
        }
    }

    /// Adds all its formulas to `all`.
    pub fn gather(&self, all: &mut Vec<Id>) {
        match self {
            Self::Scalar(id) => all.push(*id),
            Self::Equation(equation) => all.extend(equation.sides),
            Self::List(list) => list.items.iter().for_each(|item| item.gather(all)),
            Self::Matrix(grid) => all.extend(grid.cells.iter().filter(|&&id| id != Id::ZERO)),
            Self::Rule(rule) => [&rule.key].into_iter().chain(&rule.value).for_each(|own| own.gather(all)),
            Self::Function(function) => {
                if let Function::Defined(_, Body::Value(value), _) = &**function {
                    value.gather(all);
                }
            }
            Self::Text(_) | Self::Range(..) => {}
        }
    }

    pub fn formulas(&self) -> Vec<Id> {
        let mut all = Vec::new();
        self.gather(&mut all);
        crate::control::tick(all.len());
        all
    }

    /// The same object with other formulas. A function stays as it is.
    pub fn map(&self, map: &mut dyn FnMut(Id) -> Outcome<Id>) -> Outcome<Self> {
        Ok(match self {
            Self::Scalar(id) => Self::Scalar(map(*id)?),
            Self::Equation(own) => {
                Self::Equation(Equation { sides: [map(own.sides[0])?, map(own.sides[1])?], ..*own })
            }
            Self::List(list) => {
                Self::list(list.items.iter().map(|item| item.map(map)).collect::<Outcome<_>>()?, list.at)?
            }
            Self::Matrix(grid) => {
                let cells = grid.cells.iter().map(|&id| map(id)).collect::<Outcome<_>>()?;
                Grid { cells, _charge: grid._charge.clone(), ..**grid }.into()
            }
            Self::Rule(rule) => {
                let value = rule.value.clone().and_then(|value| value.map(map));
                Self::rule(rule.key.map(map)?, value, rule.at, rule.has_colon)?
            }
            other => other.clone(),
        })
    }

    /// What a message calls it.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Scalar(_) => "a scalar",
            Self::Equation(_) => "an equation",
            Self::List(_) => "a list",
            Self::Matrix(_) => "a matrix",
            Self::Rule(_) => "a rule",
            Self::Function(_) => "a function without its arguments",
            Self::Text(_) => "a string",
            Self::Range(..) => "a range",
        }
    }
}
