//! The vectors among which relations are sought, as a recurrence on polynomials.
//!
//! A *state* is a term Dᵏ·eⱼ that no pivot of the presentation divides; the states are a basis of the
//! quotient module over F(t). A *chain* is the sequence g, D·g, D²·g, … for one generator g. After a
//! lead-in of sums of states, its vector at level i is wᵢ/(M·σM⋯σⁱM), where M is one common denominator:
//!
//! wᵢ₊₁ = σ(wᵢ)·B + M·δ(wᵢ) − μᵢ·wᵢ,  μᵢ = δM + δσM + … + δσⁱM,
//!
//! and B/M is the action of D on the states. δ(t) must be a polynomial in t. Factors of M may then be
//! [cancelled](super::cancel).

use std::collections::BTreeMap;

use crate::coeff::RationalFunction;
use crate::control::Charge;
use crate::ore::{Matrix, Operator, Pivot, Ring, TermOrder};
use crate::poly::Polynomial;

/// Places in [`System::polynomials`]: M, and κ, κ·σ(t) and κ·δ(t) for a common denominator κ in F.
pub(crate) const DENOMINATOR: usize = 0;
pub(crate) const KAPPA: usize = 1;
pub(crate) const SIGMA: usize = 2;
pub(crate) const DELTA: usize = 3;
/// The numerators of [`System::entries`] follow.
pub(crate) const FIRST_ENTRY: usize = 4;

/// A state, and the place of its coefficient in [`System::polynomials`].
pub(crate) type Entry = (usize, usize);

pub(crate) struct Chain {
    /// The first vectors, each a sum of states.
    pub lead_in: Vec<Vec<usize>>,
    /// w₀.
    pub start: Vec<Entry>,
    /// The number of vectors that may be used.
    pub depth: usize,
}

pub(crate) struct System<'a> {
    pub generators: &'a Matrix,
    /// In Popov form, without zero rows.
    pub presentation: &'a Matrix,
    pub polynomials: Vec<Polynomial>,
    /// The entries of the border and of the starts, in lowest terms.
    pub entries: Vec<RationalFunction>,
    pub chains: Vec<Chain>,
    /// For each state, its row of B if that is not just M at the next state.
    pub border: Vec<Option<Vec<Entry>>>,
    /// Whether σ(t) has slope 1, and whether it has offset 0.
    pub unit_slope: bool,
    pub zero_offset: bool,
    _charge: Charge,
}

type Vector = BTreeMap<usize, RationalFunction>;

impl<'a> System<'a> {
    /// Generators of positive order must be reduced by the presentation.
    pub fn new(generators: &'a Matrix, presentation: &'a Matrix, depths: &[usize]) -> Self {
        let (ring, columns) = (generators.ring(), generators.column_count());
        let (field, pivot_rows) = (ring.field(), pivot_rows(presentation));
        let reached = reached_columns(generators, &pivot_rows);
        let reach =
            generators.row_orders().iter().zip(depths).map(|(order, depth)| order + depth).max().unwrap_or(0);
        let reach = reach + presentation.order().unwrap_or(0) + 1;
        let mut offsets = vec![0];
        for (pivot_row, &reached) in pivot_rows.iter().zip(&reached) {
            offsets.push(
                offsets[offsets.len() - 1]
                    + if reached { pivot_row.map_or(reach, |(order, _)| order) } else { 0 },
            );
        }
        let charge = Charge::new(64usize.saturating_mul(offsets[columns] + depths.iter().sum::<usize>()));

        let states = |row: &[Operator]| -> Vector {
            let terms = row
                .iter()
                .enumerate()
                .flat_map(|(j, entry)| (offsets[j]..offsets[j + 1]).zip(entry.coefficients()));
            terms.filter(|(_, c)| !c.is_zero()).map(|(state, c)| (state, c.clone())).collect()
        };
        let tail =
            |row: &[Operator]| -> Vector { states(row).iter().map(|(&state, c)| (state, -c)).collect() };
        let mut border: Vec<Option<Vector>> = vec![None; offsets[columns]];
        for j in (0..columns).filter(|&j| offsets[j] < offsets[j + 1]) {
            // The last state of a column without a pivot lies beyond every chain.
            border[offsets[j + 1] - 1] = Some(pivot_rows[j].map_or_else(Vector::new, |(_, row)| tail(row)));
        }
        let add = |sum: &mut Vector, state: usize, c: RationalFunction| {
            let total = sum.remove(&state).map_or_else(|| c.clone(), |old| &old + &c);
            sum.extend((!total.is_zero()).then_some((state, total)));
        };
        let chain = |(row, &depth): (&[Operator], &usize)| {
            let mut vector = states(row);
            for (entry, pivot_row) in row.iter().zip(&pivot_rows).filter(|(entry, _)| !entry.is_zero()) {
                if let Some((0, pivot_row)) = pivot_row {
                    tail(pivot_row)
                        .iter()
                        .for_each(|(&state, c)| add(&mut vector, state, &entry.coefficient(0) * c));
                }
            }
            let mut lead_in: Vec<Vec<usize>> = Vec::new();
            while lead_in.len() < depth && vector.values().all(RationalFunction::is_one) {
                lead_in.push(std::mem::take(&mut vector).into_keys().collect());
                for &state in &lead_in[lead_in.len() - 1] {
                    match &border[state] {
                        Some(row) => row.iter().for_each(|(&next, c)| add(&mut vector, next, c.clone())),
                        None => add(&mut vector, state + 1, field.one()),
                    }
                }
            }
            (lead_in, vector, depth)
        };
        let chains: Vec<_> = generators.rows().zip(depths).map(chain).collect();

        let vectors = border.iter().flatten().chain(chains.iter().map(|(_, start, _)| start));
        let fractions: Vec<_> = vectors.flat_map(Vector::values).cloned().collect();
        let (denominator, numerators) =
            RationalFunction::clear_denominators(field, &fractions.iter().collect::<Vec<_>>());
        let (kappa, twist) = RationalFunction::clear_denominators(field, &[ring.sigma_t(), ring.delta_t()]);
        let mut places = FIRST_ENTRY..;
        let mut entries =
            |vector: &Vector| -> Vec<Entry> { vector.keys().copied().zip(places.by_ref()).collect() };
        let border = border.iter().map(|row| row.as_ref().map(&mut entries)).collect();
        let chains = chains
            .into_iter()
            .map(|(lead_in, start, depth)| Chain { lead_in, start: entries(&start), depth })
            .collect();
        let (slope, offset) = ring.sigma_coefficients();
        Self {
            generators,
            presentation,
            polynomials: [denominator, kappa].into_iter().chain(twist).chain(numerators).collect(),
            entries: fractions,
            chains,
            border,
            unit_slope: slope.is_one(),
            zero_offset: offset.is_zero(),
            _charge: charge,
        }
    }

    pub fn ring(&self) -> &Ring {
        self.generators.ring()
    }

    /// Whether there is one chain and σ = id. Several chains share the factors of their denominators.
    pub fn is_one_untwisted_chain(&self) -> bool {
        self.chains.len() == 1 && !self.ring().is_twisted()
    }

    /// The generators other than t that occur.
    pub fn occurring_generators(&self) -> Vec<usize> {
        let mut occurs = vec![false; self.ring().field().generator_count()];
        for polynomial in self.polynomials.iter().filter(|polynomial| polynomial.variable_count() > 1) {
            occurs.iter_mut().zip(polynomial.degrees()).for_each(|(occurs, degree)| *occurs |= degree > 0);
        }
        (1..occurs.len()).filter(|&generator| occurs[generator]).collect()
    }

    pub fn state_count(&self) -> usize {
        self.border.len()
    }

    /// The level of the vector Dᵏ·g, written as a term whose column is the chain; `None` in the lead-in.
    pub fn level(&self, term: Pivot) -> Option<usize> {
        term.order.checked_sub(self.chains[term.column].lead_in.len())
    }

    /// How many of M, σM, … divide the vector.
    pub fn factor_count(&self, term: Pivot) -> usize {
        if self.polynomials[DENOMINATOR].is_one() { 0 } else { self.level(term).map_or(0, |level| level + 1) }
    }
}

/// For each column of a Popov form, the order and the row of its pivot.
pub(super) fn pivot_rows(presentation: &Matrix) -> Vec<Option<(usize, &[Operator])>> {
    let (order, mut rows) =
        (TermOrder::popov(presentation.column_count()), vec![None; presentation.column_count()]);
    for (pivot, row) in presentation.rows().filter_map(|row| Some((order.pivot(row)?, row))) {
        rows[pivot.column] = Some((pivot.order, row));
    }
    rows
}

/// The columns that chains can enter. The rest of the presentation plays no part.
pub(super) fn reached_columns(generators: &Matrix, pivot_rows: &[Option<(usize, &[Operator])>]) -> Vec<bool> {
    let mut reached = vec![false; pivot_rows.len()];
    let mut pending: Vec<&[Operator]> = generators.rows().collect();
    while let Some(row) = pending.pop() {
        for (j, _) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            if !std::mem::replace(&mut reached[j], true) {
                pending.extend(pivot_rows[j].map(|(_, row)| row));
            }
        }
    }
    reached
}

/// The generators (I; −A), whose relations are the pairs (U·A, U).
pub(crate) fn graph(a: &Matrix) -> Matrix {
    Matrix::unit(a.ring(), a.column_count()).stack(&-a)
}
