//! The ways in which systems write a matrix around its entries.

use std::collections::HashSet;

use super::Scope;
use super::formula::{Id, Kind};
use super::object::{Grid, Object, Rule};
use super::resolve::{Operands, all};
use crate::text::read::language::{Constructor, Dot};
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Form, Infix, Node};

/// The arguments of `Matrix(…)` and its kin.
#[derive(Default)]
struct Arguments {
    has_ring: bool,
    sides: Vec<usize>,
    data: Vec<Object>,
}

/// Puts `block` below `grid`.
fn stack(grid: &mut Option<Grid>, block: Grid, what: [&str; 2]) -> Outcome<()> {
    let Some(grid) = grid else {
        *grid = Some(block);
        return Ok(());
    };
    if grid.columns != block.columns {
        let [lines, measure] = what;
        let message = format!(
            "ragged {lines}: this one has {measure} {}, but the first has {}",
            block.columns, grid.columns
        );
        return Err(Fault::unplaced(message));
    }
    crate::control::require(8 * block.cells.len());
    grid.cells.extend(block.cells);
    grid.rows += block.rows;
    Ok(())
}

impl<'a> Scope<'a> {
    fn offset(&self, object: &Object) -> usize {
        object
            .formulas()
            .first()
            .map_or(crate::text::read::source::NOWHERE, |&id| self.formulas[id].site.span.start)
    }

    /// Blocks below each other, or side by side.
    fn joined(&mut self, blocks: &[Object], is_beside: bool) -> Outcome<Grid> {
        let mut whole = None;
        for block in blocks {
            self.spend(block.size() - block.size().min(1))?;
            let grid = self.grid(block)?;
            let (grid, what) = if is_beside {
                (grid.transposed(), ["columns", "height"])
            } else {
                (grid, ["rows", "length"])
            };
            stack(&mut whole, grid, what).map_err(|fault| fault.or_at(self.offset(block)))?;
        }
        let whole = whole.map_or_else(|| Grid::zero(0, 0, self.limits), Ok)?;
        let whole = if is_beside { whole.transposed() } else { whole };
        Grid::filled(whole.rows, whole.columns, &whole.cells, self.limits)
    }

    /// A table, or rows in square brackets. MATLAB's may hold blocks or equations.
    pub(super) fn rows(&mut self, rows: &[Object]) -> Outcome<Object> {
        let cells = || rows.iter().flat_map(|row| row.items().unwrap_or_default());
        if cells().any(|cell| cell.leaves().iter().any(|leaf| matches!(leaf, Object::Equation(_)))) {
            return Object::list(cells().cloned().collect(), self.offset(&rows[0]));
        }
        if !cells().any(|cell| matches!(cell, Object::Matrix(_))) {
            let rows = rows.iter().map(|row| self.row(row, 0)).collect::<Outcome<_>>()?;
            return Grid::from_rows(rows, self.limits).map(Object::from);
        }
        let rows =
            rows.iter().map(|row| self.joined(row.items().unwrap_or_default(), true).map(Object::from));
        let rows = rows.collect::<Outcome<Vec<_>>>()?;
        self.joined(&rows, false).map(Object::from)
    }

    /// Maple's `<…>`: commas stack and bars join, but between semicolons commas join too.
    pub(super) fn angles(&mut self, blocks: &[Object], separators: &str) -> Outcome<Object> {
        let by_rows = separators.contains(';');
        let (mut groups, mut start) = (Vec::new(), 0);
        for (index, separator) in
            separators.chars().take(blocks.len().saturating_sub(1)).chain(['>']).enumerate()
        {
            if separator == '>' || separator == if by_rows { ';' } else { '|' } {
                groups.push(self.joined(&blocks[start..blocks.len().min(index + 1)], by_rows)?.into());
                start = index + 1;
            }
        }
        let mut grid = self.joined(&groups, !by_rows)?;
        grid.is_vector = groups.len() == 1 && !by_rows && !blocks.iter().any(Object::is_container);
        Ok(grid.into())
    }

    /// Singular's sides and entries. Those that are left out are zero.
    pub(super) fn filled(&mut self, operands: &[Object]) -> Outcome<Object> {
        let mut grid = Grid::zero(self.side(&operands[0])?, self.side(&operands[1])?, self.limits)?;
        let leaves: Vec<Object> = operands[2..].iter().flat_map(Object::leaves).collect();
        if let Some(extra) = leaves.get(grid.cells.len()) {
            let message = format!("too many entries for a {}×{} matrix", grid.rows, grid.columns);
            return Err(Fault::syntax(self.offset(extra), message));
        }
        grid.cells[..leaves.len()].copy_from_slice(&self.scalars(&leaves)?);
        Ok(grid.into())
    }

    /// `3` or `1 .. 3`.
    fn side(&self, object: &Object) -> Outcome<usize> {
        let count = match object {
            Object::Range(1, count) => *count,
            Object::Range(..) => return Err(Fault::unplaced("a range must start at 1")),
            Object::Scalar(id) if matches!(&self.formulas[*id].kind, Kind::Number(digits) if digits.bytes().all(|b| b.is_ascii_digit())) => {
                self.formulas[*id].integer.unwrap_or(i64::MAX)
            }
            _ => self.integer(object)?,
        };
        usize::try_from(count).map_err(|_| Fault::unplaced("a side cannot be negative"))
    }

    fn arguments(&mut self, call: Node, name: &str, operands: Operands) -> Outcome<Arguments> {
        let mut arguments = Arguments::default();
        for (node, value) in self.tree.operands(call).to_vec().into_iter().zip(operands) {
            let span = self.tree.span(node);
            let starts_with_name =
                self.lexer(span.clone()).peek().text.starts_with(|c: char| c.is_alphabetic() || c == '_');
            let takes_ring =
                starts_with_name && arguments.sides.is_empty() && (!arguments.has_ring || name == "map");
            match (self.tree.parts(node), value) {
                ((Form::Infix(Infix::Is), &[key, value]), _) if starts_with_name => {
                    self.check_option(key, value)?
                }
                (_, Ok(value)) if value.is_container() => arguments.data.push(value),
                (_, Ok(value))
                    if arguments.data.is_empty()
                        && arguments.sides.len() < 2
                        && (self.side(&value).is_ok() || !takes_ring) =>
                {
                    arguments.sides.push(self.side(&value).map_err(|fault| fault.or_at(span.start))?);
                }
                (_, value)
                    if takes_ring
                        && arguments.data.is_empty()
                        && (value.is_ok() || self.tree.operands(call).len() > 1) =>
                {
                    self.check_characteristic(span)?;
                    arguments.has_ring = true;
                }
                (_, value) => {
                    return value.and(Err(Fault::syntax(
                        span.start,
                        "expected the sides or the entries of a matrix",
                    )));
                }
            }
        }
        Ok(arguments)
    }

    /// Passes an option that leaves the entries as they are written, and refuses any other.
    fn check_option(&self, key: Node, value: Node) -> Outcome<()> {
        let [name, text] = [key, value].map(|node| self.text.get(self.tree.span(node)).unwrap_or_default());
        match (name, text.trim_matches(|c: char| c == '[' || c == ']' || c.is_whitespace())) {
            ("sparse" | "immutable" | "datatype" | "order" | "subtype" | "readonly" | "attributes", _)
            | ("storage", "rectangular" | "sparse")
            | ("shape", "" | "rectangular")
            | ("fill", "0") => Ok(()),
            _ => {
                let (option, advice) = (
                    format!("{} = {}", excerpt(name), excerpt(text)),
                    "export Matrix(convert(M, listlist)) instead",
                );
                Err(Fault::syntax(
                    self.tree.at(key),
                    format!("the option {option} is not supported: {advice}"),
                ))
            }
        }
    }

    pub(super) fn construct(
        &mut self,
        call: Node,
        constructor: Constructor,
        name: &str,
        operands: Operands,
    ) -> Outcome<Object> {
        let limits = self.limits;
        if self.is_foreign {
            return Err(Fault::unplaced("expected a scalar, found a matrix"));
        }
        if constructor == Constructor::SparseArray {
            return self.sparse_array(&all(operands)?).map(Object::from);
        }
        // SymPy's `diag(a, b)`.
        if constructor == Constructor::Diagonal
            && self.grammar().origin == Some(0)
            && operands.iter().all(|own| matches!(own, Ok(Object::Scalar(_))))
        {
            let entries = self.scalars(&all(operands)?)?;
            return self.diagonal(&entries).map(Object::from);
        }
        let Arguments { has_ring, sides, data } = self.arguments(call, name, operands)?;
        let grid = match (constructor, &sides[..], &data[..]) {
            (Constructor::Identity, &[side], []) => {
                Grid::zero(side, side, limits).and_then(|_| self.diagonal(&vec![Id::ONE; side]))
            }
            (Constructor::Diagonal, [], [entries])
                if entries.depth() == 1 || self.grid(entries)?.rows == 1 =>
            {
                let entries = self.scalars(&entries.leaves())?;
                self.diagonal(&entries)
            }
            (Constructor::Vector, [side], []) => {
                Grid::zero(*side, 1, limits).and_then(|grid| Grid::vector(&grid.cells, limits))
            }
            (Constructor::Zero | Constructor::Matrix, [rows, ..], []) if name != "Mat" => {
                Grid::zero(*rows, sides[sides.len() - 1], limits)
            }
            (Constructor::Matrix, [], []) if !has_ring => Grid::zero(0, 0, limits),
            (Constructor::Matrix | Constructor::Vector, _, [data])
                if data.leaves().iter().any(|own| matches!(own, Object::Equation(_))) =>
            {
                return Ok(data.clone());
            }
            (Constructor::Vector, [] | [_], [data]) if data.depth() == 1 => {
                self.grid(data).and_then(|grid| match sides[..] {
                    [rows] => grid.reshaped(rows, 1, limits),
                    _ => Ok(grid),
                })
            }
            (Constructor::Matrix, [], [_, ..])
                if name == "matrix"
                    && (data.len() > 1
                        || self.grammar().dot == Dot::MatrixProduct && data[0].depth() == 1) =>
            {
                let rows =
                    data.iter().map(|row| self.row(row, self.tree.at(call))).collect::<Outcome<_>>()?;
                Grid::from_rows(rows, limits)
            }
            (Constructor::Matrix, _, [data]) => self.matrix(name, &sides, data),
            _ => Err(Fault::unplaced(format!(
                "{name}(…) must hold its entries in brackets, or this use of it is not understood"
            ))),
        };
        grid.map(Object::from)
    }

    fn diagonal(&mut self, entries: &[Id]) -> Outcome<Grid> {
        let mut grid = Grid::zero(entries.len(), entries.len(), self.limits)?;
        grid.cells
            .iter_mut()
            .step_by(entries.len() + 1)
            .zip(entries)
            .for_each(|(cell, &entry)| *cell = entry);
        Ok(grid)
    }

    fn matrix(&mut self, name: &str, sides: &[usize], data: &Object) -> Outcome<Grid> {
        let items = data.items();
        if items.is_some_and(|items| {
            matches!(items.first(), Some(Object::Rule(_))) || items.is_empty() && sides.len() == 2
        }) {
            let &[rows, columns] = sides else {
                return Err(Fault::unplaced("indexed entries need both sides before them"));
            };
            return self.indexed(items.unwrap_or_default(), Some((rows, columns)));
        }
        let grid = self.grid(data)?;
        if !grid.is_vector || items.is_none() && sides.is_empty() {
            let (rows, columns) =
                (*sides.first().unwrap_or(&grid.rows), *sides.get(1).unwrap_or(&grid.columns));
            return Grid::filled(grid.rows, grid.columns, &grid.cells, self.limits)?.reshaped(
                rows,
                columns,
                self.limits,
            );
        }
        let count = grid.cells.len();
        let is_row = self
            .grammar()
            .flat_list_is_row
            .or((count <= 1 || name == "Mat" || name == "matrix").then_some(true));
        let (rows, columns) = match (sides, is_row) {
            (&[rows, columns], _) => (rows, columns),
            // Magma's one side is the number of columns.
            (&[side], _) if self.grammar().origin == Some(0) || side.checked_mul(side) == Some(count) => {
                (side, count / side.max(1))
            }
            ([], Some(true)) => (count.min(1), count),
            ([], Some(false)) => (count, count.min(1)),
            _ => {
                return Err(Fault::unplaced(
                    "a flat list is a row in Maple and a column in SymPy: write the rows",
                ));
            }
        };
        Grid::filled(rows, columns, &grid.cells, self.limits)
    }

    fn pair(&self, object: &Object) -> Outcome<(usize, usize)> {
        match object.items() {
            Some([row, column]) => Ok((self.side(row)?, self.side(column)?)),
            _ => Err(Fault::unplaced("a sparse matrix must have two indices")),
        }
    }

    /// Entries such as `(1, 2) = x`, `{1, 2} -> x` or `(0, 1): x`, in a matrix with these sides or just large enough.
    fn indexed(&mut self, rules: &[Object], sides: Option<(usize, usize)>) -> Outcome<Grid> {
        let mut entries = Vec::new();
        for rule in rules {
            let Object::Rule(rule) = rule else {
                return Err(Fault::unplaced("expected indices and an entry"));
            };
            let Rule { key, value, at, has_colon } = &**rule;
            let entry = self
                .pair(key)
                .and_then(|place| Ok((place, usize::from(!has_colon), self.scalar(&value.clone()?)?, *at)));
            entries.push(entry.map_err(|fault| fault.or_at(*at))?);
        }
        let largest = entries.iter().fold((0, 0), |(m, n), &((i, j), ..)| (m.max(i), n.max(j)));
        let (rows, columns) = sides.unwrap_or(largest);
        let (mut grid, mut taken) = (Grid::zero(rows, columns, self.limits)?, HashSet::new());
        for ((row, column), first, entry, at) in entries {
            let (i, j) = (row.wrapping_sub(first), column.wrapping_sub(first));
            if i >= rows || j >= columns {
                return Err(Fault::syntax(
                    at,
                    format!("a {rows}×{columns} matrix has no entry ({row}, {column})"),
                ));
            }
            if !taken.insert((i, j)) {
                return Err(Fault::syntax(at, format!("the entry ({row}, {column}) is given twice")));
            }
            grid.cells[i * columns + j] = entry;
        }
        Ok(grid)
    }

    /// The arguments of `SparseArray`: rules and the sides, or the compressed rows that Mathematica saves.
    fn sparse_array(&mut self, arguments: &[Object]) -> Outcome<Grid> {
        if arguments.get(2).is_some_and(|background| !matches!(background, Object::Scalar(Id::ZERO))) {
            return Err(Fault::unplaced("expected 0 for the entries that are left out"));
        }
        let sides = arguments.get(1).map(|own| self.pair(own)).transpose()?;
        match (arguments, sides) {
            ([_, _, _, compressed], Some(sides)) => self
                .compressed_rows(compressed, sides)?
                .ok_or_else(|| Fault::unplaced("these are not the compressed rows of a sparse matrix")),
            ([Object::List(rules), ..], _) if arguments.len() < 4 => self.indexed(&rules.items, sides),
            _ => Err(Fault::unplaced("this use of SparseArray is not understood")),
        }
    }

    /// `{1, {{the ends of the rows}, {{column}, …}}, {entries}}`.
    fn compressed_rows(
        &mut self,
        compressed: &Object,
        (rows, columns): (usize, usize),
    ) -> Outcome<Option<Grid>> {
        let Some([version, places, entries]) = compressed.items() else { return Ok(None) };
        let Some([ends, indices]) = places.items() else { return Ok(None) };
        let counts =
            |object: &Object| object.leaves().iter().map(|own| self.side(own)).collect::<Outcome<Vec<_>>>();
        let (version, ends, indices) = (self.side(version)?, counts(ends)?, counts(indices)?);
        let (entries, mut grid) = (self.scalars(&entries.leaves())?, Grid::zero(rows, columns, self.limits)?);
        let has_ends =
            ends.is_sorted() && ends.len() == rows + 1 && ends[0] == 0 && ends[rows] == entries.len();
        if version != 1
            || !has_ends
            || indices.len() != entries.len()
            || indices.iter().any(|&own| own == 0 || own > columns)
        {
            return Ok(None);
        }
        for row in 0..rows {
            for place in ends[row]..ends[row + 1] {
                grid.cells[row * columns + indices[place] - 1] = entries[place];
            }
        }
        Ok(Some(grid))
    }
}
