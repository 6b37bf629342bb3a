//! Sums, products and entries of matrices, as each language has them.

use super::Scope;
use super::formula::{Id, Kind, Site};
use super::object::{Grid, Object};
use crate::text::read::language::{Dot, Rows, ScalarSum};
use crate::text::read::source::{Fault, Outcome};
use crate::text::read::syntax::Infix;

fn misfit(left: &Grid, right: &Grid) -> Fault {
    let shape = |grid: &Grid| format!("{}×{}", grid.rows, grid.columns);
    Fault::unplaced(format!("a {} and a {} matrix do not fit this operation", shape(left), shape(right)))
}

impl<'a> Scope<'a> {
    /// The entries of a flat list or a vector, with its offset.
    pub(super) fn row(&mut self, object: &Object, at: usize) -> Outcome<(usize, Vec<Id>)> {
        match object {
            Object::List(list) => Ok((list.at, self.scalars(&list.items)?)),
            Object::Matrix(grid) if grid.is_vector => Ok((at, grid.cells.clone())),
            Object::Scalar(id) => Err(Fault::unplaced("expected a row in brackets")
                .or_at(self.formulas[*id].site.span.start)
                .or_at(at)),
            _ => Err(Fault::syntax(at, "expected a row in brackets")),
        }
    }

    /// The matrix that an object is. A flat list is a column, and a scalar is a 1×1 matrix.
    pub(super) fn grid(&mut self, object: &Object) -> Outcome<Grid> {
        let list = match object {
            Object::Matrix(grid) => return Ok((**grid).clone()),
            Object::List(list) => list,
            _ => return Grid::filled(1, 1, &[self.scalar(object)?], self.limits),
        };
        let grid = if list.items.first().is_some_and(Object::is_container) {
            let rows = list.items.iter().map(|item| self.row(item, list.at)).collect::<Outcome<_>>()?;
            Grid::from_rows(rows, self.limits)
        } else {
            Grid::vector(&self.scalars(&list.items)?, self.limits)
        };
        grid.map_err(|fault| fault.or_at(list.at))
    }

    /// A list or a matrix as an operand of arithmetic.
    fn operand(&mut self, object: &Object) -> Outcome<Grid> {
        if matches!(object, Object::List(_)) && !self.grammar().lists_are_vectors {
            return Err(Fault::unplaced(format!(
                "a list is no vector in {}: make it a matrix first",
                self.language
            )));
        }
        self.spend(object.size())?;
        self.grid(object)
    }

    /// Applies a linear map to a scalar, or to each entry.
    pub(super) fn each_entry(
        &mut self,
        object: &Object,
        mut map: impl FnMut(&mut Self, Id) -> Outcome<Id>,
    ) -> Outcome<Object> {
        let object = match object {
            Object::List(_) | Object::Matrix(_) => self.operand(object)?.into(),
            Object::Equation(_) => object.clone(),
            _ => Object::Scalar(self.scalar(object)?),
        };
        object.map(&mut |id| if id == Id::ZERO { Ok(id) } else { map(self, id) })
    }

    pub(super) fn transposed(&mut self, object: &Object, site: &Site) -> Outcome<Object> {
        let conjugates = self.text.get(site.at..).is_some_and(|rest| rest.starts_with('\''));
        let parts = self.formulas.parts(&object.formulas(), |_| conjugates);
        if parts.iter().any(|&id| matches!(self.formulas[id].kind, Kind::Unit)) {
            return Err(Fault::unplaced(
                "this ' conjugates the entries, which is not carried out: write .' for a transposition",
            ));
        }
        if !object.is_container() {
            return Err(Fault::unplaced(format!(
                "expected a matrix to transpose, found {}",
                object.description()
            )));
        }
        let grid = self.operand(object)?;
        Ok(if grid.is_vector { grid } else { grid.transposed() }.into())
    }

    fn scalar_operation(&mut self, infix: Infix, operands: [Id; 2], site: &Site) -> Outcome<Id> {
        let kind = match infix {
            Infix::Add => Kind::Sum,
            Infix::Divide | Infix::Over | Infix::Entrywise('/') => Kind::Quotient,
            Infix::Power | Infix::Entrywise('^') => Kind::Power,
            _ => Kind::Product,
        };
        match (&kind, self.eulers_number(operands[0])) {
            (Kind::Power, Some(name)) if self.formulas[operands[1]].integer.is_none() => {
                self.add(Kind::Exponential(name), &operands[1..], site)
            }
            _ => self.add(kind, &operands, site),
        }
    }

    /// A sum, a product, a quotient or a power.
    pub(super) fn operation(
        &mut self,
        infix: Infix,
        left: &Object,
        right: &Object,
        site: &Site,
    ) -> Outcome<Object> {
        let acts_on_entries = matches!(infix, Infix::Entrywise(_))
            || self.grammar().dot == Dot::MatrixProduct && infix != Infix::MatrixProduct;
        let is_product = matches!(infix, Infix::Multiply | Infix::Scale | Infix::MatrixProduct);
        match (left.is_container(), right.is_container()) {
            (true, true) => {
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                if acts_on_entries || infix == Infix::Add {
                    self.entrywise(infix, left, &right, site)
                } else if is_product {
                    self.product(&left, &right, site)
                } else {
                    Err(Fault::unplaced("a matrix as a divisor or an exponent is not carried out"))
                }
            }
            _ if infix == Infix::MatrixProduct => {
                Err(Fault::unplaced("both sides of this . must be lists or matrices"))
            }
            (false, false) => {
                let operands = [self.scalar(left)?, self.scalar(right)?];
                self.scalar_operation(infix, operands, site).map(Object::Scalar)
            }
            (true, false) if infix == Infix::Power && !acts_on_entries => {
                let base = self.operand(left)?;
                self.power(&base, right, site)
            }
            (false, true) if !acts_on_entries && !is_product && infix != Infix::Add => {
                Err(Fault::unplaced("a matrix as a divisor or an exponent is not carried out"))
            }
            (true, false) => self.with_scalar(infix, left, right, false, site),
            (false, true) => self.with_scalar(infix, right, left, true, site),
        }
    }

    fn with_scalar(
        &mut self,
        infix: Infix,
        matrix: &Object,
        scalar: &Object,
        is_scalar_first: bool,
        site: &Site,
    ) -> Outcome<Object> {
        let (mut grid, scalar) = (self.operand(matrix)?, self.scalar(scalar)?);
        let sum = self.grammar().scalar_sum;
        let is_diagonal = infix == Infix::Add && sum == ScalarSum::Diagonal;
        let is_square = grid.rows == grid.columns && matches!(matrix, Object::Matrix(own) if !own.is_vector);
        if infix == Infix::Add && sum == ScalarSum::Refused || is_diagonal && !is_square {
            return Err(Fault::unplaced(
                "a scalar is added to a matrix or a list here: multiply it by an identity matrix",
            ));
        }
        let keeps_zero = matches!(infix, Infix::Multiply | Infix::Scale | Infix::Entrywise('*'));
        for (place, cell) in grid.cells.iter_mut().enumerate() {
            if !(keeps_zero && *cell == Id::ZERO || is_diagonal && place % (grid.columns + 1) != 0) {
                *cell = self.scalar_operation(
                    infix,
                    if is_scalar_first { [scalar, *cell] } else { [*cell, scalar] },
                    site,
                )?;
            }
        }
        Ok(grid.into())
    }

    fn entrywise(&mut self, infix: Infix, mut left: Grid, right: &Grid, site: &Site) -> Outcome<Object> {
        if (left.rows, left.columns, left.is_vector) != (right.rows, right.columns, right.is_vector) {
            return Err(misfit(&left, right));
        }
        for (cell, &other) in left.cells.iter_mut().zip(&right.cells) {
            *cell = match infix {
                Infix::Add if other == Id::ZERO => *cell,
                Infix::Add if *cell == Id::ZERO => other,
                _ => self.scalar_operation(infix, [*cell, other], site)?,
            };
        }
        Ok(left.into())
    }

    fn product(&mut self, left: &Grid, right: &Grid, site: &Site) -> Outcome<Object> {
        let is_inner = left.is_vector && right.is_vector;
        let row = left.is_vector.then(|| left.transposed());
        let first = row.as_ref().unwrap_or(left);
        if first.columns != right.rows || is_inner && self.grammar().dot != Dot::MatrixProduct {
            return Err(misfit(left, right));
        }
        let mut product = Grid::zero(first.rows, right.columns, self.limits)?;
        self.spend(product.cells.len())?;
        for (place, &a) in first.cells.iter().enumerate().filter(|&(_, &a)| a != Id::ZERO) {
            let (i, k) = (place / first.columns, place % first.columns);
            self.spend(right.columns / 16 + 2 * right.row(k).iter().filter(|&&b| b != Id::ZERO).count())?;
            for (j, &b) in right.row(k).iter().enumerate().filter(|&(_, &b)| b != Id::ZERO) {
                let (term, sum) =
                    (self.add(Kind::Product, &[a, b], site)?, &mut product.cells[i * right.columns + j]);
                *sum = if *sum == Id::ZERO { term } else { self.add(Kind::Sum, &[*sum, term], site)? };
            }
        }
        Ok(match (is_inner, left.is_vector || right.is_vector) {
            (true, _) => Object::Scalar(product.cells.first().copied().unwrap_or(Id::ZERO)),
            (_, true) => Grid::vector(&product.cells, self.limits)?.into(),
            _ => product.into(),
        })
    }

    fn power(&mut self, base: &Grid, exponent: &Object, site: &Site) -> Outcome<Object> {
        let count = self
            .integer(exponent)
            .ok()
            .filter(|&count| count > 0 && base.rows == base.columns && !base.is_vector);
        let count = count.ok_or_else(|| {
            Fault::unplaced("only a positive whole power of a square matrix is carried out")
        })?;
        let mut power = Object::from(base.clone());
        for _ in 1..count {
            self.spend(1)?;
            let earlier = self.grid(&power)?;
            power = self.product(&earlier, base, site)?;
        }
        Ok(power)
    }

    /// An entry or a row, as in `F[0]`, `M[[1, 2]]` and MATLAB's `A(1, 2)`.
    pub(super) fn element(
        &mut self,
        container: &Object,
        bracket: char,
        arguments: &[Object],
    ) -> Outcome<Object> {
        let grammar = self.grammar();
        let indices = match arguments {
            [Object::List(part)] if grammar.has_patterns => &part.items[..],
            _ if grammar.has_patterns || (bracket == '(') != (grammar.rows == Rows::Always) => &[],
            _ => arguments,
        };
        let origin = grammar.origin.ok_or_else(|| {
            Fault::unplaced(
                "the systems that write this count indices from 0 or from 1: name the language with --from",
            )
        })?;
        let place = |index: &Object, length: usize| {
            let place =
                self.integer(index).ok().and_then(|own| usize::try_from(own.checked_sub(origin)?).ok());
            place
                .filter(|&place| place < length)
                .ok_or_else(|| Fault::unplaced("this index is not that of an entry"))
        };
        match (container, indices) {
            (Object::List(list), [first, rest @ ..]) => {
                let item = list.items[place(first, list.items.len())?].clone();
                let rest = if grammar.has_patterns {
                    vec![Object::list(rest.to_vec(), list.at)?]
                } else {
                    rest.to_vec()
                };
                if indices.len() == 1 { Ok(item) } else { self.element(&item, bracket, &rest) }
            }
            (Object::Matrix(grid), [i, j]) if !grid.is_vector => {
                Ok(Object::Scalar(grid.row(place(i, grid.rows)?)[place(j, grid.columns)?]))
            }
            (Object::Matrix(grid), [i]) if grammar.one_index_is_row && !grid.is_vector => {
                Grid::vector(grid.row(place(i, grid.rows)?), self.limits).map(Object::from)
            }
            (Object::Matrix(grid), [i]) if grid.rows.min(grid.columns) == 1 => {
                Ok(Object::Scalar(grid.cells[place(i, grid.cells.len())?]))
            }
            _ => Err(Fault::unplaced("these indices are not understood")),
        }
    }
}
