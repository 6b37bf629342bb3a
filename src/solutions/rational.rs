//! Rational and polynomial solutions of A·y = b.
//!
//! The diagonal blocks are solved in turn. The general solution so far is a combination of known vectors with
//! constants cⱼ, which gives the next block its right side. The block's Hermite form, with the cⱼ as further
//! unknowns, has one scalar equation for each unknown, and each equation may put conditions on the constants.

use super::echelon::reduced_basis;
use super::scalar::solve;
use super::standard::standard_ring;
use crate::algorithms::basis;
use crate::closure::convert::converted;
use crate::closure::triangular::{DiagonalBlock, diagonal_blocks};
use crate::ore::{Matrix, Operator, Ring, TermOrder};
use crate::{Error, ErrorKind, Options, RationalFunction, Result};

/// All solutions of A·y = b of some kind: the particular one plus any combination over F of the basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// Its rows are the reduced echelon basis of the solutions of A·y = 0, with an entry of order 0 for each unknown.
    pub basis: Matrix,
    /// One row that solves A·y = b; `None` if no b was given, or there is no such solution.
    pub particular: Option<Matrix>,
}

/// The solutions in F(t) of A·y = 0, and of A·y = b for a column `right_side` of functions.
///
/// For a first-order system D·y = M·y, pass [`Matrix::first_order_system`]. Parameters are independent symbols.
///
/// # Errors
/// If the ring is not `diff`, `euler`, `shift` or `delta`, some unknown can be any function, or b does not
/// fit A; or if a limit is reached, such as [`LARGEST_EXPONENT`](crate::LARGEST_EXPONENT).
pub fn rational_solutions(a: &Matrix, right_side: Option<&Matrix>, options: &Options) -> Result<Solutions> {
    solutions(a, right_side, true, options)
}

/// The same as [`rational_solutions`], for the solutions in F\[t\].
///
/// # Errors
/// As for [`rational_solutions`].
pub fn polynomial_solutions(a: &Matrix, right_side: Option<&Matrix>, options: &Options) -> Result<Solutions> {
    solutions(a, right_side, false, options)
}

type Vector = Vec<RationalFunction>;

fn solutions(
    a: &Matrix,
    right_side: Option<&Matrix>,
    has_poles: bool,
    options: &Options,
) -> Result<Solutions> {
    let (ring, m, n) = (a.ring(), a.row_count(), a.column_count());
    ring.field().require_rational("the search for rational or polynomial solutions")?;
    let standard = standard_ring(ring, "solutions are found")?;
    if let Some(b) = right_side {
        a.check_fit(b, b.row_count() == m)?;
        if b.column_count() != 1 || b.order() > Some(0) {
            let name = ring.operator_name();
            return Err(Error::invalid(format!(
                "the right side must be one column of functions, without {name}"
            )));
        }
    }
    // An unproved Hermite form could lose solutions, which no check would show.
    options.proving().run(|| {
        // The first unknown is the constant that multiplies b.
        let whole =
            right_side.map_or_else(|| Matrix::from_fn(ring, m, 1, |_, _| ring.zero()), |b| -b).beside(a);
        let first = (0..=n).map(|j| ring.field().integer(u8::from(j == 0))).collect();
        let mut known =
            Known { vectors: right_side.map(|_| first).into_iter().collect(), has_poles, width: n + 1 };
        let own = whole.map_entries(&standard, |entry| converted(entry, &standard));
        let single = || vec![DiagonalBlock { unknowns: (0..n).collect(), equations: (0..m).collect() }];
        for block in (m == n).then(|| diagonal_blocks(a)).flatten().unwrap_or_else(single) {
            let (rows, columns): (Vec<_>, Vec<_>) = (
                block.equations.iter().map(|&i| own.row(i)).collect(),
                block.unknowns.iter().map(|j| j + 1).collect(),
            );
            known.extend(&standard, &rows, &columns, options)?;
        }
        let mut vectors = reduced_basis(known.vectors);
        if m.max(n) > 1 && !vectors.iter().all(|y| whole.rows().all(|row| applied(row, y).is_zero())) {
            return Err(Error::new(ErrorKind::Internal, "a solution does not satisfy the system"));
        }
        let particular = vectors.first().is_some_and(|y| y[0].is_one()).then(|| vectors.remove(0));
        // The denominators of the particular solution must have no say in the basis.
        let vectors = if particular.is_some() { reduced_basis(vectors) } else { vectors };
        let matrix = |rows: &[Vector]| {
            Matrix::from_fn(ring, rows.len(), n, |i, j| ring.scalar(rows[i][j + 1].clone()))
        };
        Ok(Solutions { basis: matrix(&vectors), particular: particular.map(|y| matrix(&[y])) })
    })
}

/// Σ rowⱼ(yⱼ), for at least one term.
fn applied(row: &[Operator], y: &[RationalFunction]) -> RationalFunction {
    let terms = row.iter().zip(y).filter(|(entry, y)| !entry.is_zero() && !y.is_zero());
    terms.fold(y[0].field().zero(), |sum, (entry, y)| &sum + &entry.apply(y).expect("one field"))
}

/// A basis of the solutions of the equations so far, with 0 for the unknowns that they do not hold.
struct Known {
    vectors: Vec<Vector>,
    has_poles: bool,
    width: usize,
}

impl Known {
    /// Adds equations that hold the unknowns in `columns` and earlier ones.
    fn extend(
        &mut self,
        ring: &Ring,
        rows: &[&[Operator]],
        columns: &[usize],
        options: &Options,
    ) -> Result<()> {
        if let (&[row], &[column]) = (rows, columns)
            && !row[column].is_zero()
        {
            return self.impose(row, Some(column));
        }
        // Each vector that gives the block a right side gets its constant as an entry, while the block lasts.
        let sides = self.vectors.iter().map(|y| rows.iter().map(|row| applied(row, y)).collect::<Vector>());
        let sides: Vec<(usize, Vector)> =
            sides.enumerate().filter(|(_, side)| side.iter().any(|f| !f.is_zero())).collect();
        let (field, size, width, count) = (ring.field(), columns.len(), self.width, sides.len());
        for (index, y) in self.vectors.iter_mut().enumerate() {
            y.extend(sides.iter().map(|&(own, _)| field.integer(u8::from(own == index))));
        }
        let kills_constants =
            if ring.is_twisted() { &ring.generator() - &ring.one() } else { ring.generator() };
        let system = Matrix::from_fn(ring, rows.len() + count, size + count, |i, j| {
            match (i.checked_sub(rows.len()), j.checked_sub(size)) {
                (None, None) => rows[i][columns[j]].clone(),
                (None, Some(k)) => ring.scalar(sides[k].1[i].clone()),
                (own, other) if own == other => kills_constants.clone(),
                _ => ring.zero(),
            }
        });
        let order = TermOrder::hermite(size + count);
        let hermite = basis(&system, &order, options.algorithm);
        if hermite.row_count() < size + count {
            let message = "some unknown can be any function, so the solutions have no finite basis";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        self.width += count;
        for (pivot, row) in hermite.rows().enumerate().rev() {
            let mut spread = vec![ring.zero(); self.width];
            let places = columns.iter().copied().chain(width..);
            places.zip(row).for_each(|(place, entry)| spread[place] = entry.clone());
            self.impose(&spread, columns.get(pivot).copied())?;
        }
        self.width = width;
        self.vectors.iter_mut().for_each(|y| y.truncate(width));
        Ok(())
    }

    /// Adds one equation, and the one new unknown that it holds, if any.
    fn impose(&mut self, row: &[Operator], unknown: Option<usize>) -> Result<()> {
        let field = row[0].ring().field();
        let sides = std::mem::take(&mut self.vectors).into_iter().map(|y| (-&applied(row, &y), y));
        let (unaffected, affected): (Vec<_>, Vec<_>) = sides.partition(|(side, _)| side.is_zero());
        self.vectors.extend(unaffected.into_iter().map(|(_, y)| y));
        let Some(column) = unknown else {
            let rows = affected.into_iter().map(|(side, y)| [vec![side], y].concat()).collect();
            let kernel = reduced_basis(rows).into_iter().filter(|row| row[0].is_zero());
            self.vectors.extend(kernel.map(|row| row[1..].to_vec()));
            return Ok(());
        };
        let (sides, vectors): (Vec<_>, Vec<_>) = affected.into_iter().unzip();
        for solution in solve(&row[column], &sides, self.has_poles)? {
            let mut combination = vec![field.zero(); self.width];
            for (c, y) in solution.iter().zip(&vectors) {
                combination.iter_mut().zip(y).for_each(|(sum, entry)| *sum = &*sum + &(c * entry));
            }
            combination[column] = solution[sides.len()].clone();
            self.vectors.push(combination);
        }
        Ok(())
    }
}
