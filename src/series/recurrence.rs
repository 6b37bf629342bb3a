//! A recurrence solved for its latest term, and its steps: one at a time, or many as one matrix by binary splitting.

use std::collections::VecDeque;

use super::numerators::Numerators;
use super::values::Values;
use super::window::Window;
use crate::coeff::RationalFunction;
use crate::control;

/// Up to so many steps are multiplied out one by one.
const LEAF_STEPS: usize = 16;
/// A long run of steps is cut into so many pieces for the threads.
const PIECES: usize = 4;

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
    /// The columns of N, without the last if that is 0.
    pub fn width(&self) -> usize {
        let state = self.order * self.size;
        state + usize::from(self.places.iter().any(|&(_, column)| column == state))
    }

    pub fn has_constant_coefficients(&self) -> bool {
        self.polynomials.iter().all(RationalFunction::is_constant)
    }
}

/// The recurrence with numerators of one kind.
pub(super) struct Steps<'a, N: Numerators> {
    ring: &'a N,
    recurrence: &'a Recurrence,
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

/// The square matrix that takes (y(n), …, y(n + r − 1), 1) some steps on, over a divisor.
struct Block<E> {
    rows: Vec<Vec<E>>,
    divisor: E,
}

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

    /// Takes `count` steps from this index at once, each of about `step_bits`. The order is positive.
    pub fn leap(
        &self,
        index: i64,
        count: usize,
        step_bits: usize,
        window: &mut Window<N>,
    ) -> Result<(), Singular> {
        let Recurrence { size, order, .. } = *self.recurrence;
        let (ring, length) = (self.ring, count.div_ceil(PIECES));
        let block = if self.recurrence.has_constant_coefficients() {
            self.power(index, count)?
        } else {
            let piece = |done: usize| {
                let own = length.min(count - done);
                self.split(&mut self.cursor(index + done as i64, own), own)
            };
            let work = count.saturating_mul(step_bits * self.recurrence.width().pow(3));
            let pieces = control::parallel_map((0..count).step_by(length), work, piece);
            let mut pieces = pieces.into_iter().collect::<Result<VecDeque<_>, _>>()?;
            while pieces.len() > 1 {
                let pair = |_| {
                    let earlier = pieces.pop_front()?;
                    Some(if let Some(later) = pieces.pop_front() {
                        self.join(&later, &earlier)
                    } else {
                        earlier
                    })
                };
                pieces = (0..PIECES).map_while(pair).collect();
            }
            pieces.pop_front().expect("there is a step")
        };
        let entry = |row: &Vec<N::Element>| {
            let mut sum = ring.integer(0);
            row.iter().enumerate().for_each(|(j, a)| ring.add_product(&mut sum, a, self.entry(window, j)));
            sum
        };
        let work = window.bits().saturating_mul(order * size * self.recurrence.width());
        let mut state = control::parallel_map(&block.rows[..order * size], work, entry);
        let growth = ring.cancel(&mut state, &block.divisor);
        window.push(state.chunks(size).map(<[_]>::to_vec), &growth, order);
        Ok(())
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
        let (ring, width) = (self.ring, self.recurrence.width());
        let (size, state) = (self.recurrence.size, self.recurrence.order * self.recurrence.size);
        let unit = |i: usize| (0..width).map(|j| ring.integer(i64::from(i == j))).collect();
        let mut block = Block { rows: (0..width).map(unit).collect(), divisor: ring.integer(1) };
        for _ in 0..count {
            let (values, divisor) = cursor.advance();
            if ring.is_zero(&divisor) {
                return Err(Singular(cursor.index - 1));
            }
            let columns: Vec<_> = (0..width).map(|j| self.product(&values, |i| &block.rows[i][j])).collect();
            block.rows[size..].iter_mut().flatten().for_each(|entry| ring.scale(entry, &divisor));
            ring.scale(&mut block.divisor, &divisor);
            for (j, column) in columns.into_iter().enumerate() {
                block.rows.iter_mut().zip(column).for_each(|(row, entry)| row[j] = entry);
            }
            block.rows[..state].rotate_left(size);
        }
        Ok(block)
    }

    fn join(&self, later: &Block<N::Element>, earlier: &Block<N::Element>) -> Block<N::Element> {
        let (ring, width) = (self.ring, later.rows.len());
        let bits =
            later.rows.iter().flatten().chain([&later.divisor]).map(|a| ring.bits(a)).max().unwrap_or(0);
        if bits > 1 << 16 {
            control::require((bits / 2).saturating_mul(width * width + 4));
        }
        let entry = |place: usize| {
            let mut sum = ring.integer(0);
            match later.rows.get(place / width) {
                Some(row) => {
                    let pairs = row.iter().zip(&earlier.rows);
                    pairs.for_each(|(a, other)| ring.add_product(&mut sum, a, &other[place % width]));
                }
                None => ring.add_product(&mut sum, &later.divisor, &earlier.divisor),
            }
            sum
        };
        let mut entries = control::parallel_map(0..width * width + 1, bits * width.pow(3), entry).into_iter();
        let rows = (0..width).map(|_| entries.by_ref().take(width).collect()).collect();
        Block { rows, divisor: entries.next().expect("the divisor comes last") }
    }
}
