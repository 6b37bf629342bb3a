//! Exact row operations.
//!
//! Two rows with pivots in one column are combined until their pivots differ. For the Hermite order
//! that is the extended Euclidean algorithm on the two pivot entries a and b, applied to whole rows:
//! the unimodular 2×2 step that turns (a, b) into (GCRD, 0) with the cofactors of the LCLM.

use super::{Arithmetic, Matrix, Operator, Pivot, TermOrder};
use crate::control::{self, Charge, Phase};

/// Whether to go on, given the degree in t of a coefficient that was just worked on.
pub(crate) type Patience<'a> = &'a dyn Fn(u32) -> bool;

/// The coefficients of an operator, with `None` for 0, up to the leading one.
type Entry<A> = Vec<Option<<A as Arithmetic>::Element>>;
type Row<A> = Vec<Entry<A>>;

/// A monic row, with those of its multiples Dᵏ·row that were needed so far.
struct Reducer<A: Arithmetic> {
    pivot: Pivot,
    multiples: Vec<Row<A>>,
    charge: Charge,
}

/// Row operations that give `None` as soon as the patience runs out.
struct Rows<'a, A: Arithmetic> {
    arithmetic: A,
    patience: Patience<'a>,
    one: A::Element,
}

impl<A: Arithmetic> Rows<'_, A> {
    fn allows(&self, f: &A::Element) -> Option<()> {
        control::tick(160);
        (self.patience)(self.arithmetic.degree(f)).then_some(())
    }

    fn import(&mut self, row: &[Operator]) -> Row<A> {
        let mut entry = |entry: &Operator| {
            entry.coefficients().iter().map(|c| (!c.is_zero()).then(|| self.arithmetic.import(c))).collect()
        };
        row.iter().map(&mut entry).collect()
    }

    fn export(&mut self, row: &[Entry<A>]) -> Vec<Operator> {
        let ring = self.arithmetic.ring().clone();
        let mut coefficient = |c: &Option<A::Element>| {
            c.as_ref().map_or_else(|| ring.field().zero(), |c| self.arithmetic.export(c))
        };
        row.iter()
            .map(|entry| Operator::from_coefficients(&ring, entry.iter().map(&mut coefficient).collect()))
            .collect()
    }

    fn add(&mut self, slot: &mut Option<A::Element>, term: A::Element) -> Option<()> {
        *slot = match slot {
            Some(own) => self.arithmetic.sum(own, &term),
            None => Some(term),
        };
        slot.as_ref().map_or(Some(()), |sum| self.allows(sum))
    }

    fn reducer(&mut self, mut row: Row<A>, pivot: Pivot) -> Option<Reducer<A>> {
        let lead = row[pivot.column].pop().flatten().expect("a pivot is not zero");
        if !A::is_one(&lead) {
            let mut inverse = None;
            for c in row.iter_mut().flatten().flatten() {
                let inverse = inverse.get_or_insert_with(|| self.arithmetic.inverse(&lead));
                *c = self.arithmetic.product(c, inverse);
                self.allows(c)?;
            }
        }
        row[pivot.column].push(Some(self.one.clone()));
        Some(Reducer { pivot, multiples: vec![row], charge: Charge::default() })
    }

    /// D·entry.
    fn raised(&mut self, entry: &Entry<A>) -> Option<Entry<A>> {
        let mut product = vec![None; entry.len() + usize::from(!entry.is_empty())];
        control::tick(product.len());
        for (power, c) in entry.iter().enumerate() {
            let Some(c) = c else { continue };
            let (moved, derived) = self.arithmetic.sigma_and_delta(c);
            match derived {
                Some(derived) => self.add(&mut product[power], derived)?,
                None => self.allows(&moved)?,
            }
            product[power + 1] = Some(moved);
        }
        Some(product)
    }

    /// Cancels the leading term in the column of the reducer's pivot.
    fn eliminate(&mut self, reducer: &mut Reducer<A>, row: &mut Row<A>) -> Option<()> {
        let Reducer { pivot, multiples, charge } = reducer;
        let lead = row[pivot.column].pop().flatten().expect("a leading coefficient is not zero");
        let (mut factor, shift) = (None, row[pivot.column].len() - pivot.order);
        while let Some(last) = multiples.last().filter(|_| multiples.len() <= shift) {
            charge.grow(last.iter().map(|entry| size_of_val(entry) + size_of_val(&entry[..])).sum());
            multiples.push(last.iter().map(|entry| self.raised(entry)).collect::<Option<_>>()?);
        }
        for (column, (entry, multiple)) in row.iter_mut().zip(&multiples[shift]).enumerate() {
            control::tick(multiple.len());
            // The multiple is monic, and its leading term is spent.
            if column != pivot.column && entry.len() < multiple.len() {
                entry.resize(multiple.len(), None);
            }
            for (slot, c) in entry.iter_mut().zip(multiple) {
                if let Some(c) = c {
                    let factor = factor.get_or_insert_with(|| self.arithmetic.negative(&lead));
                    let term = self.arithmetic.product(factor, c);
                    self.add(slot, term)?;
                }
            }
            while entry.pop_if(|c| c.is_none()).is_some() {}
        }
        Some(())
    }
}

/// Rows with distinct pivot columns, by column. Every method gives `None` as soon as the patience runs out.
pub(crate) struct Echelon<'a, A: Arithmetic> {
    order: &'a TermOrder,
    rows: Rows<'a, A>,
    reducers: Vec<Option<Reducer<A>>>,
}

impl<'a, A: Arithmetic> Echelon<'a, A> {
    pub fn new(a: &Matrix, order: &'a TermOrder, mut arithmetic: A, patience: Patience<'a>) -> Option<Self> {
        let one = arithmetic.import(&a.ring().field().one());
        let mut rows = Rows { arithmetic, patience, one };
        let mut reducers: Vec<Option<Reducer<A>>> = (0..a.column_count()).map(|_| None).collect();
        // The row with the highest pivot column and, within it, the lowest order and size goes first.
        let with_urgency = |row: Row<A>| {
            let pivot = order.leading(row.iter().map(|entry| entry.len().checked_sub(1)))?;
            let size: usize = row.iter().flatten().flatten().map(A::size).sum();
            let block = order.key(Pivot { column: pivot.column, order: 0 }).0;
            Some(((block, std::cmp::Reverse((pivot.order, size))), pivot, row))
        };
        let mut pending: Vec<_> = a.rows().filter_map(|row| with_urgency(rows.import(row))).collect();
        while let Some(next) = (0..pending.len()).max_by_key(|&i| pending[i].0) {
            control::report(Phase::Elimination, a.row_count() - pending.len(), Some(a.row_count()));
            let (_, pivot, mut row) = pending.swap_remove(next);
            let left = match &mut reducers[pivot.column] {
                Some(reducer) if reducer.pivot.order <= pivot.order => {
                    rows.eliminate(reducer, &mut row)?;
                    Some(row)
                }
                slot => slot.replace(rows.reducer(row, pivot)?).map(|mut old| old.multiples.swap_remove(0)),
            };
            pending.extend(left.and_then(with_urgency));
        }
        Some(Self { order, rows, reducers })
    }

    /// Cancels every term that a pivot divides, largest first.
    fn reduce(&mut self, row: &mut Row<A>) -> Option<()> {
        loop {
            let term = |&Reducer { pivot, .. }: &Reducer<A>| {
                let order = row[pivot.column].len().checked_sub(1).filter(|&order| order >= pivot.order)?;
                Some(Pivot { order, ..pivot })
            };
            let largest =
                self.reducers.iter().flatten().filter_map(term).max_by_key(|&term| self.order.key(term));
            let Some(reducer) = largest.and_then(|term| self.reducers[term.column].as_mut()) else {
                return Some(());
            };
            self.rows.eliminate(reducer, row)?;
        }
    }

    /// What is left of a row when no pivot divides any of its terms.
    pub fn remainder(&mut self, row: &[Operator]) -> Option<Vec<Operator>> {
        let mut row = self.rows.import(row);
        self.reduce(&mut row)?;
        Some(self.rows.export(&row))
    }

    /// The interreduced rows whose pivots lie in column `first` or later, without the columns before.
    pub fn into_rows(mut self, first: usize) -> Option<Vec<Vec<Operator>>> {
        let mut pivots: Vec<Pivot> =
            self.reducers[first..].iter().flatten().map(|reducer| reducer.pivot).collect();
        pivots.sort_by_key(|&pivot| self.order.key(pivot));
        for pivot in pivots {
            let mut reducer = self.reducers[pivot.column].take().expect("a pivot has a row");
            reducer.multiples.truncate(1);
            self.reduce(&mut reducer.multiples[0])?;
            self.reducers[pivot.column] = Some(reducer);
        }
        let reducers = self.reducers.into_iter().skip(first).flatten();
        Some(reducers.map(|reducer| self.rows.export(&reducer.multiples[0][first..])).collect())
    }
}
