//! A recurrence solved for its latest term, and its steps: one at a time, or many as one matrix by binary splitting.

use super::numerators::Numerators;
use super::values::Values;
use super::window::Window;
use crate::coeff::RationalFunction;
use crate::control::{self, Charge};

/// Up to so many steps are multiplied out one by one.
const LEAF_STEPS: usize = 16;

/// d(n)·y(n + r) = N(n)·(y(n), …, y(n + r − 1), 1) for vectors y, with polynomials d and N.
pub(super) struct Recurrence {
    /// The length of y.
    pub size: usize,
    /// The number r.
    pub order: usize,
    pub q: Option<RationalFunction>,
    /// The row and the column of each entry of N that is not 0.
    pub places: Vec<(usize, usize)>,
    /// Those entries, and then d.
    pub polynomials: Vec<RationalFunction>,
}

impl Recurrence {
    /// The length of (y(n), …, y(n + r − 1)).
    pub fn state_length(&self) -> usize {
        self.order * self.size
    }

    pub fn has_constant_coefficients(&self) -> bool {
        self.polynomials.iter().all(RationalFunction::is_constant)
    }
}

/// The recurrence with numerators of one kind.
pub(super) struct Steps<'a, N: Numerators> {
    ring: &'a N,
    pub recurrence: &'a Recurrence,
    dense: Vec<Vec<N::Element>>,
}

/// The values of the polynomials from some index on.
pub(super) struct Cursor<'a, N: Numerators> {
    columns: Vec<Values<'a, N>>,
    pub index: i64,
}

impl<N: Numerators> Cursor<'_, N> {
    /// The entries of N, and d.
    pub fn advance(&mut self) -> (Vec<N::Element>, N::Element) {
        self.index += 1;
        let mut values: Vec<N::Element> = self.columns.iter_mut().map(Values::advance).collect();
        let divisor = values.pop().expect("d comes last");
        (values, divisor)
    }
}

/// The rows of the matrix that takes (y(n), …, y(n + r − 1), 1) some steps on, times a divisor.
/// So its last row holds just that divisor.
pub(super) type Block<E> = Vec<Vec<E>>;

/// The index n at which d(n) = 0.
pub(super) struct Singular(pub i64);

impl<'a, N: Numerators> Steps<'a, N> {
    pub fn new(ring: &'a N, recurrence: &'a Recurrence) -> Self {
        Self { ring, recurrence, dense: ring.dense(&recurrence.polynomials) }
    }

    /// For at most `count` steps from this index.
    pub fn cursor(&self, index: i64, count: usize) -> Cursor<'a, N> {
        let values =
            |own: &Vec<N::Element>| Values::new(self.ring, own, self.recurrence.q.as_ref(), index, count);
        Cursor { columns: self.dense.iter().map(values).collect(), index }
    }

    /// N times the vector whose entries `state` gives.
    pub fn product<'b>(
        &self,
        values: &[N::Element],
        state: impl Fn(usize) -> &'b N::Element,
    ) -> Vec<N::Element>
    where
        N::Element: 'b,
    {
        let mut sums = vec![self.ring.integer(0); self.recurrence.size];
        for (&(row, column), value) in self.recurrence.places.iter().zip(values) {
            self.ring.add_product(&mut sums[row], value, state(column));
        }
        sums
    }

    /// The entry of the window at a column of N.
    fn entry<'b>(&self, window: &'b Window<N>, column: usize) -> &'b N::Element {
        let (size, order) = (self.recurrence.size, self.recurrence.order);
        if column < order * size { &window.terms[column / size][column % size] } else { &window.denominator }
    }

    /// Takes one step, and returns the size of its coefficients.
    pub fn step(&self, cursor: &mut Cursor<N>, window: &mut Window<N>) -> Result<usize, Singular> {
        let (values, divisor) = cursor.advance();
        if self.ring.is_zero(&divisor) {
            return Err(Singular(cursor.index - 1));
        }
        let mut term = self.product(&values, |column| self.entry(window, column));
        let growth = self.ring.cancel(&mut term, &divisor);
        window.push([term].into_iter(), &growth, self.recurrence.order);
        Ok(values.iter().chain([&divisor]).map(|value| self.ring.bits(value)).max().unwrap_or(0))
    }

    /// The matrix of `count` steps from this index. The order is positive.
    pub fn block(&self, index: i64, count: usize) -> Result<Block<N::Element>, Singular> {
        if self.recurrence.has_constant_coefficients() {
            self.power(index, count)
        } else {
            self.split(&mut self.cursor(index, count), count)
        }
    }

    /// The size of the longest entry.
    pub fn bits(&self, rows: &[Vec<N::Element>]) -> usize {
        rows.iter().flatten().map(|entry| self.ring.bits(entry)).max().unwrap_or(0)
    }

    /// Takes the steps of one or more consecutive blocks at once.
    pub fn leap(&self, blocks: &[Block<N::Element>], window: &mut Window<N>) {
        let (&Recurrence { size, order, .. }, block) = (self.recurrence, self.join_all(blocks));
        let column: Block<_> = (0..=order * size).map(|j| vec![self.entry(window, j).clone()]).collect();
        let mut state = self.join(&block[..order * size], &column).concat();
        let growth = self.ring.cancel(&mut state, &block[order * size][order * size]);
        window.push(state.chunks(size).map(<[_]>::to_vec), &growth, order);
    }

    fn join_all(&self, blocks: &[Block<N::Element>]) -> Block<N::Element> {
        if let [block] = blocks {
            return block.clone();
        }
        let (earlier, later) = blocks.split_at(blocks.len() / 2);
        self.join(&self.join_all(later), &self.join_all(earlier))
    }

    fn split(&self, cursor: &mut Cursor<N>, count: usize) -> Result<Block<N::Element>, Singular> {
        if count <= LEAF_STEPS {
            return self.leaf(cursor, count);
        }
        let earlier = self.split(cursor, count / 2)?;
        Ok(self.join(&self.split(cursor, count - count / 2)?, &earlier))
    }

    /// The same where all steps are alike.
    fn power(&self, index: i64, count: usize) -> Result<Block<N::Element>, Singular> {
        if count <= LEAF_STEPS {
            return self.leaf(&mut self.cursor(index, count), count);
        }
        let half = self.power(index, count / 2)?;
        let square = self.join(&half, &half);
        Ok(if count % 2 == 1 { self.join(&self.power(index, 1)?, &square) } else { square })
    }

    fn leaf(&self, cursor: &mut Cursor<N>, count: usize) -> Result<Block<N::Element>, Singular> {
        let (ring, size, state) = (self.ring, self.recurrence.size, self.recurrence.state_length());
        let unit = |i: usize| (0..=state).map(|j| ring.integer(i64::from(i == j))).collect();
        let mut block: Block<N::Element> = (0..=state).map(unit).collect();
        let mut latest = vec![vec![ring.integer(0); state + 1]; size];
        for _ in 0..count {
            let (values, divisor) = cursor.advance();
            if ring.is_zero(&divisor) {
                return Err(Singular(cursor.index - 1));
            }
            for (&(row, column), value) in self.recurrence.places.iter().zip(&values) {
                let entries =
                    latest[row].iter_mut().zip(&block[column]).filter(|(_, entry)| !ring.is_zero(entry));
                entries.for_each(|(sum, entry)| ring.add_product(sum, value, entry));
            }
            let kept = block[size..].iter_mut().flatten().filter(|entry| !ring.is_zero(entry));
            kept.for_each(|entry| ring.scale(entry, &divisor));
            block[..size].swap_with_slice(&mut latest);
            block[..state].rotate_left(size);
            latest.iter_mut().for_each(|row| row.fill(ring.integer(0)));
        }
        Ok(block)
    }

    fn join(&self, later: &[Vec<N::Element>], earlier: &[Vec<N::Element>]) -> Block<N::Element> {
        let (ring, columns) = (self.ring, earlier[0].len());
        let bits = self.bits(later).max(self.bits(earlier));
        let _charge = Charge::new((bits / 2).saturating_mul(later.len() * earlier.len()));
        ring.long_product(later, earlier).unwrap_or_else(|| {
            let entry = |place: usize| {
                let (mut sum, row) = (ring.integer(0), &later[place / columns]);
                row.iter()
                    .zip(earlier)
                    .for_each(|(a, other)| ring.add_product(&mut sum, a, &other[place % columns]));
                sum
            };
            let (count, work) = (later.len() * columns, bits * later.len() * earlier.len() * columns);
            let mut entries = control::parallel_map(0..count, work, entry).into_iter();
            later.iter().map(|_| entries.by_ref().take(columns).collect()).collect()
        })
    }
}
