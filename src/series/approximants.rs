//! Hermite–Padé approximants modulo a prime: the polynomials cᵢ for which Σ cᵢ·fᵢ meets some conditions.
//!
//! This is the iteration of Beckermann and Labahn. For each condition, the row of least degree that fails it is
//! subtracted from the others that do, and is then multiplied by x − node. Only the residuals are kept, and a row
//! gets what is due to it when it is the pivot, in one pass. The polynomials come from running the steps backwards.

use std::collections::VecDeque;

use crate::control::{self, Charge};
use crate::factor::trimmed;
use crate::zp::Prime;

/// What the entries of the fᵢ are.
#[derive(Clone, Copy)]
pub(crate) enum Conditions<'a> {
    /// The coefficients of this many power series, interleaved.
    Series { stride: usize },
    /// The values at these nodes.
    Points(&'a [u32]),
}

/// Row j gains factorsⱼ times the pivot row, which then has this degree and is multiplied by x − node.
struct Step {
    pivot: usize,
    degree: usize,
    node: u32,
    factors: Vec<u32>,
}

/// The residual of an earlier pivot, and the multiple of it that each row has yet to gain.
struct Debt {
    residual: Vec<u32>,
    factors: Vec<u32>,
}

/// A basis of all approximants in weak Popov form: row j has its degree in column j, and less to the right.
pub(crate) struct Approximants {
    prime: Prime,
    steps: Vec<Step>,
    /// The degree of each row, with the shifts added.
    pub degrees: Vec<usize>,
    /// How many conditions it took for each row to stay as it is.
    pub settled: Vec<usize>,
    _charge: Charge,
}

/// The basis for the fᵢ in `rows`, which are equally long. Column i counts `shifts[i]` more than its degree.
pub(crate) fn approximants(
    p: Prime,
    mut rows: Vec<Vec<u32>>,
    conditions: Conditions,
    shifts: &[usize],
) -> Approximants {
    let (count, length) = (rows.len(), rows.first().map_or(0, Vec::len));
    let (moduli, most_debts) = (p.moduli(), 2 * count + 8);
    let _residuals = Charge::of::<u32>(most_debts.saturating_mul(length));
    let mut basis = Approximants {
        prime: p,
        _charge: Charge::of::<u32>(length.saturating_mul(count + 16)),
        steps: Vec::with_capacity(length),
        degrees: shifts.to_vec(),
        settled: vec![0; count],
    };
    let encoded = if let Conditions::Points(nodes) = conditions { p.encoded(nodes) } else { Vec::new() };
    let (mut debts, mut spare) = (VecDeque::<Debt>::new(), Vec::new());
    for at in 0..length {
        control::tick(16 * count);
        let mut values: Vec<u32> = rows.iter().map(|row| row[at]).collect();
        let due: Vec<_> = debts.iter().map(|debt| (debt.residual[at], &debt.factors[..])).collect();
        moduli.add_combination(&mut values, &due);
        let failing = || (0..count).filter(|&j| values[j] != 0);
        let Some(pivot) = failing().min_by_key(|&j| basis.degrees[j]) else { continue };
        failing().for_each(|j| basis.settled[j] = at + 1);

        let due = debts.iter().map(|debt| (debt.factors[pivot], &debt.residual[at..]));
        moduli.add_combination(&mut rows[pivot][at..], &due.filter(|term| term.0 != 0).collect::<Vec<_>>());
        debts.iter_mut().for_each(|debt| debt.factors[pivot] = 0);
        let fresh = spare.pop().unwrap_or_else(|| vec![0; length]);
        let residual = std::mem::replace(&mut rows[pivot], fresh);
        let raised = &mut rows[pivot][at..];
        let node = match conditions {
            Conditions::Points(nodes) => {
                moduli.scale_by_differences(raised, &residual[at..], &encoded[at..]);
                nodes[at]
            }
            Conditions::Series { stride } => {
                let (zeros, moved) = raised.split_at_mut(stride.min(length - at));
                zeros.fill(0);
                moved.copy_from_slice(&residual[at..][..moved.len()]);
                0
            }
        };
        let mut factors = p.scaled(p.sub(0, p.inverse(values[pivot])), &values);
        factors[pivot] = 0;
        basis.steps.push(Step { pivot, degree: basis.degrees[pivot], node, factors: factors.clone() });
        basis.degrees[pivot] += 1;
        debts.push_back(Debt { residual, factors });

        // Rows take turns as a rule, so the oldest debt is paid. One that is not must not hold the others back.
        while debts.len() > most_debts || debts.front().is_some_and(|debt| is_zero(&debt.factors)) {
            let Debt { residual, factors } = debts.pop_front().expect("there is a debt");
            for (row, &factor) in rows.iter_mut().zip(&factors).filter(|(_, factor)| **factor != 0) {
                p.add_multiple(&mut row[at + 1..], factor, &residual[at + 1..]);
            }
            spare.push(residual);
        }
    }
    basis
}

pub(super) fn is_zero(residues: &[u32]) -> bool {
    residues.iter().all(|&residue| residue == 0)
}

impl Approximants {
    /// The polynomials of these rows.
    pub fn rows(&self, wanted: &[usize]) -> Vec<Vec<Vec<u32>>> {
        let (p, width) = (self.prime, wanted.len());
        let Some(top) = wanted.iter().map(|&j| self.degrees[j]).max() else { return Vec::new() };
        let _charge = Charge::of::<u32>((2 * self.degrees.len()).saturating_mul(width * (top + 8)));
        // The wanted rows as combinations of the rows before a step. Each multiplier interleaves them.
        let mut multipliers = vec![vec![0; width * (top + 1)]; self.degrees.len()];
        wanted.iter().enumerate().for_each(|(place, &j)| multipliers[j][place] = 1);
        let (moduli, mut sum) = (p.moduli(), Vec::new());
        for step in self.steps.iter().rev().filter(|step| step.degree <= top) {
            let (used, own) = (width * (top - step.degree + 1), &multipliers[step.pivot]);
            sum.clear();
            sum.resize(width, 0);
            sum.extend_from_slice(&own[..used - width]);
            let others = step.factors.iter().zip(&multipliers).map(|(&factor, other)| (factor, &other[..]));
            let terms = others.chain([(p.sub(0, step.node), &own[..])]).filter(|term| term.0 != 0);
            moduli.add_combination(&mut sum, &terms.collect::<Vec<_>>());
            multipliers[step.pivot][..used].copy_from_slice(&sum);
        }
        let polynomial = |place: usize, all: &[u32]| all[place..].iter().step_by(width).copied().collect();
        (0..width)
            .map(|place| multipliers.iter().map(|all| trimmed(polynomial(place, all))).collect())
            .collect()
    }
}
