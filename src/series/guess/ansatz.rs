//! Terms modulo a prime, and the linear equations that they put on an operator's coefficients.

use crate::control::{self, Charge};
use crate::series::approximants::{Approximants, Conditions, approximants, is_zero};
use crate::zp::Prime;

/// The polynomial coefficients of an operator, of 1, D, D², … in turn.
pub(super) type Relation = Vec<Vec<u32>>;

/// What the powers of D do to the terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Shift,
    Derivative,
    Theta,
    /// D stands for the generating function itself.
    Power,
}

/// Terms modulo a prime.
#[derive(Clone)]
pub(super) struct Sequence {
    pub prime: Prime,
    pub action: Action,
    /// The index of the first term. It is 0 for [`Action::Power`].
    pub start: i64,
    /// The variable stands for qⁿ if there is a q, and otherwise for n.
    pub q: Option<u32>,
    pub terms: Vec<u32>,
}

/// The functions Dⁱ·f up to some order, and the approximants for them.
pub(super) struct Ansatz {
    action: Action,
    functions: Vec<Vec<u32>>,
    pub basis: Approximants,
    _charge: Charge,
}

impl Sequence {
    /// The values of the variable at the first indices.
    fn nodes(&self, count: usize) -> Vec<u32> {
        let p = self.prime;
        let Some(q) = self.q else {
            let first = self.start.rem_euclid(i64::from(p.0)) as u64;
            return (0..count as u64).map(|n| p.reduce(first + n)).collect();
        };
        p.scaled(p.pow(q, self.start.rem_euclid(i64::from(p.0 - 1)) as u32), &p.powers(q, count))
    }

    /// How many equations this many terms put on an operator of this order.
    pub fn equations(&self, order: usize, length: usize) -> usize {
        let lost = match self.action {
            Action::Shift => order,
            Action::Derivative => usize::try_from(self.start).map_or(0, |start| order.saturating_sub(start)),
            Action::Theta | Action::Power => 0,
        };
        length.saturating_sub(lost)
    }

    /// What θⁱ, or tⁱ·Dⁱ, multiplies tⁿ by, for each i up to the order.
    fn weights(&self, node: u32, order: usize) -> impl Iterator<Item = u32> {
        let (p, step) = (self.prime, u32::from(self.action == Action::Derivative));
        control::tick(8 * order);
        (0..=order as u32)
            .scan(1, move |weight, i| Some(std::mem::replace(weight, p.mul(*weight, p.sub(node, i * step)))))
    }

    /// The series θⁱ·f or tⁱ·Dⁱ·f, or the powers of f, up to this length.
    fn series(&self, order: usize, length: usize) -> Vec<Vec<u32>> {
        let (p, mut all) = (self.prime, vec![vec![0; length]; order + 1]);
        if self.action == Action::Power {
            all[0][0] = 1;
            (0..order).for_each(|i| all[i + 1] = truncated_product(p, &self.terms, &all[i]));
            return all;
        }
        for (n, (node, &term)) in self.nodes(length).into_iter().zip(&self.terms).enumerate() {
            all.iter_mut()
                .zip(self.weights(node, order))
                .for_each(|(own, weight)| own[n] = p.mul(weight, term));
        }
        all
    }

    /// Solves for the operators of this order that fit the first `length` terms, which are more than the order.
    pub fn ansatz(&self, order: usize, length: usize) -> Ansatz {
        let _charge = Charge::of::<u32>((2 * order + 2).saturating_mul(length));
        let mut functions = match self.action {
            Action::Shift => self.terms[..length].windows(length - order).map(<[_]>::to_vec).collect(),
            _ => self.series(order, length),
        };
        if self.action == Action::Derivative {
            for (i, function) in functions.iter_mut().enumerate() {
                function.rotate_right(order - i);
                function[..order - i].fill(0);
            }
        }
        let nodes = self.nodes(functions[0].len());
        let conditions = if self.action == Action::Shift {
            Conditions::Points(&nodes)
        } else {
            Conditions::Series { stride: 1 }
        };
        let basis = approximants(self.prime, functions.clone(), conditions, &vec![0; order + 1]);
        Ansatz { action: self.action, functions, basis, _charge }
    }

    /// Checks the relation on every term, and goes on with it to `length` terms or until it determines none.
    ///
    /// The error is the place of the first term that does not follow it. A recurrence whose coefficients all vanish
    /// at an index says nothing there. That is put up with in the first half of the terms only.
    pub fn continued(&self, relation: &Relation, length: usize) -> Result<Self, usize> {
        let mut longer = self.clone();
        let length = length.max(self.terms.len());
        match self.action {
            Action::Shift => longer.follow_recurrence(relation, length)?,
            Action::Derivative | Action::Theta => longer.follow_differential(relation, length)?,
            Action::Power => _ = self.algebraic_precision(relation)?,
        }
        Ok(longer)
    }

    fn follow_recurrence(&mut self, relation: &Relation, length: usize) -> Result<(), usize> {
        let (p, order, given) = (self.prime, relation.len() - 1, self.terms.len());
        let width = relation.iter().map(Vec::len).max().unwrap_or(0);
        for (n, node) in self.nodes(length - order).into_iter().enumerate() {
            let powers = p.powers(node, width);
            let values: Vec<u32> = relation.iter().map(|c| p.dot(c, &powers)).collect();
            let sum = p.dot(&values, &self.terms[n..]);
            if n + order < given {
                if sum != 0 || (is_zero(&values) && 2 * n >= given) {
                    return Err(n + order);
                }
            } else if values[order] == 0 {
                break;
            } else {
                self.terms.push(p.mul(p.sub(0, sum), p.inverse(values[order])));
            }
        }
        Ok(())
    }

    fn follow_differential(&mut self, relation: &Relation, length: usize) -> Result<(), usize> {
        let (p, order, given) = (self.prime, relation.len() - 1, self.terms.len());
        let _charge = Charge::of::<u32>((order + 1).saturating_mul(length));
        // The coefficients of θⁱ or of tⁱ·Dⁱ, without a common power of t.
        let lift = |i: usize| if self.action == Action::Derivative { order - i } else { 0 };
        let lifted = relation.iter().enumerate().map(|(i, c)| [&vec![0; lift(i)], &c[..]].concat());
        let mut coefficients: Vec<Vec<u32>> = lifted.collect();
        let valuation = coefficients.iter().filter_map(|c| c.iter().position(|&x| x != 0)).min().unwrap_or(0);
        coefficients.iter_mut().for_each(|c| _ = c.drain(..valuation.min(c.len())));
        let lowest: Vec<u32> = coefficients.iter().map(|c| c.first().copied().unwrap_or(0)).collect();
        // Each series is held backwards, so that a product's term is a dot product.
        let mut series = vec![vec![0; length]; order + 1];
        for (n, node) in self.nodes(length).into_iter().enumerate() {
            let weights: Vec<u32> = self.weights(node, order).collect();
            let (place, indicial) = (length - 1 - n, p.dot(&lowest, &weights));
            let parts = coefficients.iter().zip(&series).map(|(c, own)| p.dot(c, &own[place..]));
            let wanted = parts.fold(0, |rest, part| p.sub(rest, part));
            if n < given {
                if p.mul(indicial, self.terms[n]) != wanted {
                    return Err(n);
                }
            } else if indicial == 0 {
                break;
            } else {
                self.terms.push(p.mul(wanted, p.inverse(indicial)));
            }
            series
                .iter_mut()
                .zip(weights)
                .for_each(|(own, weight)| own[place] = p.mul(weight, self.terms[n]));
        }
        Ok(())
    }

    /// The power of t up to which the terms determine P(t, f), if it vanishes so far.
    ///
    /// A change in the term of tⁿ shows at tⁿ⁺ᵛ, where v is the valuation of ∂P/∂f.
    pub fn algebraic_precision(&self, relation: &Relation) -> Result<usize, usize> {
        let (p, given) = (self.prime, self.terms.len());
        let valuation = |coefficients: &[Vec<u32>], length: usize| {
            let mut value = vec![0; length];
            for coefficient in coefficients.iter().rev() {
                value = truncated_product(p, &self.terms, &value);
                p.add_multiple(&mut value, 1, coefficient);
            }
            value.iter().position(|&c| c != 0)
        };
        let derivative: Relation = (1..).zip(&relation[1..]).map(|(i, c)| p.scaled(i, c)).collect();
        let lag = valuation(&derivative, given).ok_or(0usize)?;
        valuation(relation, given + lag).map_or(Ok(given + lag), |place| Err(place.saturating_sub(lag)))
    }
}

impl Ansatz {
    /// The number of conditions on the approximants.
    pub fn conditions(&self) -> usize {
        self.functions[0].len()
    }

    /// The number of equations in which some coefficient of the relation meets a term that is not 0.
    pub fn equations_met(&self, relation: &Relation) -> usize {
        let is_met = |n: usize| {
            control::tick(relation.len());
            relation.iter().zip(&self.functions).any(|(c, function)| match self.action {
                Action::Shift => !c.is_empty() && function[n] != 0,
                _ => c.iter().zip(function[..=n].iter().rev()).any(|(&x, &y)| x != 0 && y != 0),
            })
        };
        (0..self.conditions()).filter(|&n| is_met(n)).count()
    }
}

/// The product of two series, as long as the second.
fn truncated_product(p: Prime, a: &[u32], b: &[u32]) -> Vec<u32> {
    let backwards: Vec<u32> = b.iter().rev().copied().collect();
    (0..b.len()).rev().map(|place| p.dot(a, &backwards[place..])).collect()
}
