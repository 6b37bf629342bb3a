//! The Jacobson form, the Smith form, and diagonal forms where there is neither.

use crate::algorithms::{basis, basis_with_transform, minimal_orders, popov_basis, relations};
use crate::ore::{Echelon, LowestTerms, Matrix, Operator, Ring, RingKind, TermOrder};
use crate::{Algorithm, Options, Result};

/// Changes of unknowns tried in a ring that need not have cyclic vectors.
const TRIES_WITHOUT_GUARANTEE: u32 = 3;
/// Changes with small coefficients that are tried once their degree is certain to suffice.
const SPARE_TRIES: u32 = 4;

/// A diagonal matrix equivalent to A.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Jacobson {
    /// The diagonal matrix, of A's shape, with its nonzero entries monic and first.
    pub matrix: Matrix,
    /// If asked for, the unimodular U and V with U·A·V equal to it.
    pub transforms: Option<(Matrix, Matrix)>,
    /// The number of nonzero entries.
    pub rank: usize,
}

/// The Jacobson form diag(1, …, 1, f, 0, …) where σ = id and δ ≠ 0, and a diagonal form in other rings.
///
/// The order of f is an invariant of A. f itself is one only up to similarity; the choice made here
/// depends on nothing but A. In the commutative ring the result is the Smith form: each entry divides the next.
///
/// # Errors
/// If a limit is reached.
pub fn jacobson(a: &Matrix, options: &Options) -> Result<Jacobson> {
    options.run(|| {
        let mut state = State::new(a, options);
        let (ring, n) = (a.ring(), a.column_count());
        if minimal_orders(a, options.algorithm).len() < n {
            state.reduce_columns(TermOrder::popov)?;
        }
        let rank = (0..n).filter(|&j| state.form.rows().any(|row| !row[j].is_zero())).count();
        if rank == 0 {
            state.reduce_rows()?;
            return Ok(state.finish(rank));
        }
        let module = popov_basis(&state.form.block(0..a.row_count(), 0..rank), options.algorithm);
        if let Some((weights, f)) = cyclic_unknown(&module, options.algorithm) {
            state.isolate(&weights, f)?;
            return Ok(state.finish(rank));
        }
        // Each round lowers the order of the first pivot that does not yet stand alone.
        state.reduce_rows()?;
        while !state.is_diagonal() {
            state.reduce_columns(TermOrder::hermite)?;
            state.reduce_rows()?;
        }
        if ring.kind() == RingKind::Commutative {
            for (i, j) in (0..rank).flat_map(|i| (i + 1..rank).map(move |j| (i, j))) {
                state.make_divisor(i, j)?;
            }
        }
        Ok(state.finish(rank))
    })
}

/// Polynomials cⱼ such that the last unknown minus Σ cⱼ·yⱼ determines all unknowns of a square Popov
/// basis, and the equation of that combination. They come from a fixed sequence that starts with zeros.
fn cyclic_unknown(module: &Matrix, algorithm: Algorithm) -> Option<(Vec<Operator>, Operator)> {
    let (ring, size, dimension) =
        (module.ring(), module.column_count(), module.row_orders().iter().sum::<usize>());
    let (field, is_certain) = (ring.field(), !ring.is_twisted() && !ring.delta_t().is_zero());
    // An invariant of order N may need degree N − 1, so degrees double.
    let small_tries = dimension.next_power_of_two().ilog2() + 1 + SPARE_TRIES;
    let mut random = fastrand::Rng::with_seed(0);
    for attempt in 0..if is_certain { u32::MAX } else { TRIES_WITHOUT_GUARANTEE } {
        let (length, bound) = if attempt < small_tries {
            (1 << attempt >> 1, 2 * i64::from(attempt))
        } else {
            (dimension, 1 << 40)
        };
        let mut weight = |_| {
            let terms = (0..length).map(|_| field.integer(random.i64(1..=bound)));
            ring.scalar(terms.fold(field.zero(), |sum, c| &(&sum * &field.variable()) + &c))
        };
        let weights: Vec<Operator> = (1..size).map(&mut weight).collect();
        let combination =
            Matrix::from_fn(ring, 1, size, |_, j| weights.get(j).map_or_else(|| ring.one(), |c| -c));
        let f = relations(&combination, module, &TermOrder::hermite(1), algorithm)[(0, 0)].clone();
        if f.order() == Some(dimension) {
            return Some((weights, f));
        }
    }
    None
}

/// The identity, but for the entries that `entry` gives.
fn elementary(ring: &Ring, size: usize, entry: impl Fn(usize, usize) -> Option<Operator>) -> Matrix {
    Matrix::from_fn(ring, size, size, |i, j| {
        entry(i, j).unwrap_or_else(|| if i == j { ring.one() } else { ring.zero() })
    })
}

/// The U with U·A = H·G, for a square interreduced A whose module holds the rows of H·G.
///
/// Division by A is linear, so U is H's coefficients times the quotients of the rows Dᵏ·Gⱼ. Those are small,
/// while the linear system for U has as many unknowns as a row of U has coefficients.
fn cofactors(h: &Matrix, g: &Matrix, a: &Matrix) -> Result<Matrix> {
    let (ring, n) = (a.ring(), a.column_count());
    let order = TermOrder::popov(n).above(&TermOrder::popov(n));
    // The remainder of (x, 0) by the rows (A, −I) has the quotient on its right.
    let divisors = order.normalise(&a.beside(&-&Matrix::unit(ring, n)));
    let mut echelon = Echelon::new(&divisors, order, LowestTerms(ring.clone()));
    let (mut terms, mut quotients) = (Vec::new(), Vec::new());
    for (j, (row, top)) in g.padded(n, 2 * n).rows().zip(h.column_orders()).enumerate() {
        let mut row = row.to_vec();
        for power in 0..=top {
            if power > 0 {
                row = row.iter().map(Operator::raised).collect();
            }
            row = echelon.remainder(&row);
            terms.push((j, power));
            quotients.push(row[n..].to_vec());
        }
    }
    let coefficient = |i: usize, k: usize| ring.scalar(h[(i, terms[k].0)].coefficient(terms[k].1));
    Matrix::from_fn(ring, n, terms.len(), coefficient).checked_mul(&Matrix::from_row_list(ring, n, quotients))
}

/// A matrix equivalent to A, with the transforms if they are wanted.
struct State {
    form: Matrix,
    transforms: Option<(Matrix, Matrix)>,
    algorithm: Algorithm,
}

impl State {
    fn new(a: &Matrix, options: &Options) -> Self {
        let transforms = options
            .transform
            .then(|| (Matrix::unit(a.ring(), a.row_count()), Matrix::unit(a.ring(), a.column_count())));
        Self { form: a.clone(), transforms, algorithm: options.algorithm }
    }

    fn reduced(&self, a: &Matrix, order: &TermOrder) -> (Matrix, Option<Matrix>) {
        if self.transforms.is_none() {
            return (basis(a, order, self.algorithm).padded(a.row_count(), a.column_count()), None);
        }
        let (form, transform) = basis_with_transform(a, order, self.algorithm);
        (form, Some(transform))
    }

    fn reduce_rows(&mut self) -> Result<()> {
        let step;
        (self.form, step) = self.reduced(&self.form, &TermOrder::hermite(self.form.column_count()));
        step.map_or(Ok(()), |step| self.record_rows(step))
    }

    fn record_rows(&mut self, step: Matrix) -> Result<()> {
        if let Some((u, _)) = &mut self.transforms {
            *u = if u.is_identity() { step } else { step.checked_mul(u)? };
        }
        Ok(())
    }

    fn reduce_columns(&mut self, order: fn(usize) -> TermOrder) -> Result<()> {
        let (form, step) = self.reduced(&self.form.adjoint(), &order(self.form.row_count()));
        self.form = form.adjoint();
        step.map_or(Ok(()), |step| self.record_columns(&step.adjoint()))
    }

    fn record_columns(&mut self, step: &Matrix) -> Result<()> {
        if let Some((_, v)) = &mut self.transforms {
            *v = v.checked_mul(step)?;
        }
        Ok(())
    }

    /// Goes to diag(1, …, 1, f, 0, …), given the weights of a cyclic unknown and its equation f.
    fn isolate(&mut self, weights: &[Operator], f: Operator) -> Result<()> {
        let (ring, last, n) = (&f.ring().clone(), weights.len(), self.form.column_count());
        if self.transforms.is_some() {
            let change = elementary(ring, n, |i, j| weights.get(j).filter(|_| i == last).cloned());
            if self.is_first_order_system() {
                let unknowns = elementary(ring, n, |i, j| weights.get(j).filter(|_| i == last).map(|c| -c));
                let h = relations(&unknowns, &self.form, &TermOrder::hermite(n), self.algorithm);
                self.record_rows(cofactors(&h, &unknowns, &self.form)?)?;
                self.form = h;
            } else {
                self.form = self.form.checked_mul(&change)?;
                self.reduce_rows()?;
            }
            // The Hermite form is (I, h; 0, f), and subtracting the first columns times h clears h.
            let clearing = elementary(ring, n, |i, j| (i < j && j == last).then(|| -&self.form[(i, j)]));
            self.record_columns(&change)?;
            self.record_columns(&clearing)?;
        }
        let diagonal = elementary(ring, last + 1, |i, j| (i == last && j == last).then(|| f.clone()));
        self.form = diagonal.padded(self.form.row_count(), n);
        Ok(())
    }

    /// Turns the diagonal entries a and b at these places into their gcd g and their lcm, in the commutative ring.
    ///
    /// With g = r·a + s·b, that is (r, s; −b/g, a/g)·diag(a, b)·(1, −s·b/g; 1, r·a/g).
    fn make_divisor(&mut self, first: usize, second: usize) -> Result<()> {
        let [a, b] = [first, second].map(|place| self.form[(place, place)].clone());
        if b.right_div_rem(&a)?.1.is_zero() {
            return Ok(());
        }
        let (ring, (m, n)) = (a.ring(), (self.form.row_count(), self.form.column_count()));
        let (gcd, cofactors) =
            self.reduced(&Matrix::new(ring, 2, 1, vec![a.clone(), b.clone()])?, &TermOrder::hermite(1));
        let g = &gcd[(0, 0)];
        let (a_rest, b_rest) = (a.right_div_rem(g)?.0, b.right_div_rem(g)?.0);
        self.form.set(first, first, g.clone())?;
        self.form.set(second, second, &a_rest * &b)?;
        let Some(cofactors) = cofactors else { return Ok(()) };
        let (r, s) = (&cofactors[(0, 0)], &cofactors[(0, 1)]);
        let embedded = |size: usize, block: [[Operator; 2]; 2]| {
            let place = |index: usize| [first, second].iter().position(|&own| own == index);
            elementary(ring, size, |i, j| Some(block[place(i)?][place(j)?].clone()))
        };
        self.record_columns(&embedded(n, [[ring.one(), -&(s * &b_rest)], [ring.one(), r * &a_rest]]))?;
        self.record_rows(embedded(m, [[r.clone(), s.clone()], [-&b_rest, a_rest]]))
    }

    fn is_first_order_system(&self) -> bool {
        let (a, n) = (&self.form, self.form.column_count());
        a.row_count() == n && a.row_orders() == vec![1; n] && TermOrder::popov(n).is_interreduced(a)
    }

    fn is_diagonal(&self) -> bool {
        self.form
            .rows()
            .enumerate()
            .all(|(i, row)| row.iter().enumerate().all(|(j, entry)| i == j || Operator::is_zero(entry)))
    }

    fn finish(self, rank: usize) -> Jacobson {
        Jacobson { matrix: self.form, transforms: self.transforms, rank }
    }
}
