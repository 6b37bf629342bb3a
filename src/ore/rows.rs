//! Exact operations on single rows, which pause whenever their patience runs out.

use std::rc::Rc;

use super::{Arithmetic, Operator, Pivot};
use crate::control::{self, Charge, pause_if};

/// Whether to go on, given the coefficient that was just worked on.
pub(crate) type Patience = Rc<dyn Fn(Extent) -> bool>;

/// How large a coefficient is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    /// In t, above and below together.
    pub degree: u32,
    /// Of the numerator.
    pub terms: usize,
    pub bytes: usize,
}

/// The coefficients of an operator, with `None` for 0, up to the leading one.
type Entry<A> = Vec<Option<<A as Arithmetic>::Element>>;
pub(super) type Row<A> = Vec<Entry<A>>;

/// A monic row, with those of its multiples Dᵏ·row that were needed so far.
pub(super) struct Reducer<A: Arithmetic> {
    pub pivot: Pivot,
    pub multiples: Vec<Row<A>>,
    charge: Charge,
}

pub(super) struct Rows<A: Arithmetic> {
    arithmetic: A,
    /// `None` never runs out.
    patience: Option<Patience>,
    one: A::Element,
}

impl<A: Arithmetic> Rows<A> {
    pub fn new(mut arithmetic: A, patience: Option<Patience>) -> Self {
        Self { one: arithmetic.import(&arithmetic.ring().field().one()), arithmetic, patience }
    }

    /// Counts a step that gave this coefficient.
    fn is_weary(&self, f: &A::Element) -> bool {
        control::tick(160);
        let extent = || Extent { degree: self.arithmetic.degree(f), terms: A::terms(f), bytes: A::size(f) };
        self.patience.as_ref().is_some_and(|patience| !patience(extent()))
    }

    pub fn import(&mut self, row: &[Operator]) -> Row<A> {
        let mut entry = |entry: &Operator| {
            entry.coefficients().iter().map(|c| (!c.is_zero()).then(|| self.arithmetic.import(c))).collect()
        };
        row.iter().map(&mut entry).collect()
    }

    pub fn export(&mut self, row: &[Entry<A>]) -> Vec<Operator> {
        let ring = self.arithmetic.ring().clone();
        let mut coefficient = |c: &Option<A::Element>| {
            c.as_ref().map_or_else(|| ring.field().zero(), |c| self.arithmetic.export(c))
        };
        row.iter()
            .map(|entry| Operator::from_coefficients(&ring, entry.iter().map(&mut coefficient).collect()))
            .collect()
    }

    /// Adds the term, and says whether to pause.
    fn add(&mut self, slot: &mut Option<A::Element>, term: A::Element) -> bool {
        *slot = match slot {
            Some(own) => self.arithmetic.sum(own, &term),
            None => Some(term),
        };
        self.is_weary(slot.as_ref().unwrap_or(&self.one))
    }

    pub async fn reducer(&mut self, mut row: Row<A>, pivot: Pivot) -> Reducer<A> {
        let lead = row[pivot.column].pop().flatten().expect("a pivot is not zero");
        if !A::is_one(&lead) {
            let mut inverse = None;
            for (index, c) in row.iter_mut().flatten().flatten().enumerate() {
                let inverse = inverse.get_or_insert_with(|| self.arithmetic.inverse(&lead));
                *c = self.arithmetic.product(c, inverse);
                if index == 0 {
                    self.arithmetic.inspect(c);
                }
                pause_if(self.is_weary(c)).await;
            }
        }
        row[pivot.column].push(Some(self.one.clone()));
        Reducer { pivot, multiples: vec![row], charge: Charge::default() }
    }

    /// D·row.
    async fn raised(&mut self, row: &Row<A>) -> Row<A> {
        let longer = |entry: &Entry<A>| vec![None; entry.len() + usize::from(!entry.is_empty())];
        let mut raised: Row<A> = row.iter().map(longer).collect();
        for (product, entry) in raised.iter_mut().zip(row) {
            control::tick(product.len());
            for (power, c) in entry.iter().enumerate() {
                let Some(c) = c else { continue };
                let (moved, derived) = self.arithmetic.sigma_and_delta(c);
                let is_weary = match derived {
                    Some(derived) => self.add(&mut product[power], derived),
                    None => self.is_weary(&moved),
                };
                product[power + 1] = Some(moved);
                pause_if(is_weary).await;
            }
        }
        raised
    }

    /// Cancels the leading term in the column of the reducer's pivot.
    pub async fn eliminate(&mut self, reducer: &mut Reducer<A>, row: &mut Row<A>) {
        let Reducer { pivot, multiples, charge } = reducer;
        let lead = row[pivot.column].pop().flatten().expect("a leading coefficient is not zero");
        let (mut factor, shift) = (None, row[pivot.column].len() - pivot.order);
        while let Some(last) = multiples.last().filter(|_| multiples.len() <= shift) {
            charge.grow(last.iter().map(|entry| size_of_val(entry) + size_of_val(&entry[..])).sum());
            let next = self.raised(last).await;
            multiples.push(next);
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
                    pause_if(self.add(slot, term)).await;
                }
            }
            while entry.pop_if(|c| c.is_none()).is_some() {}
        }
    }
}
