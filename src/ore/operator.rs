//! Operators and their arithmetic.

use std::ops::{Add, Mul, Neg, Sub};

use super::Ring;
use crate::coeff::RationalFunction;
use crate::control::{self, Charge};
use crate::{Error, Result};

/// An element c₀ + c₁·D + … + cₙ·Dⁿ of a [`Ring`], with its coefficients left of D.
///
/// The arithmetic operators panic on elements of different rings.
#[derive(Clone, Debug)]
pub struct Operator {
    ring: Ring,
    coefficients: Vec<RationalFunction>,
    _charge: Charge,
}

impl Ring {
    /// The operator 0.
    pub fn zero(&self) -> Operator {
        Operator::from_coefficients(self, Vec::new())
    }

    /// The operator 1.
    pub fn one(&self) -> Operator {
        self.scalar(self.field().one())
    }

    /// The operator D.
    pub fn generator(&self) -> Operator {
        Operator::from_coefficients(self, vec![self.field().zero(), self.field().one()])
    }

    /// The operator of order 0 that multiplies by `f`.
    ///
    /// # Panics
    /// If `f` lies in another field.
    pub fn scalar(&self, f: RationalFunction) -> Operator {
        assert!(f.field() == self.field(), "a function from another field");
        Operator::from_coefficients(self, vec![f])
    }
}

impl Operator {
    /// The operator with these coefficients of 1, D, D², ….
    ///
    /// # Errors
    /// If a coefficient lies in another field than the ring's.
    pub fn new(ring: &Ring, coefficients: Vec<RationalFunction>) -> Result<Self> {
        if coefficients.iter().any(|c| c.field() != ring.field()) {
            return Err(Error::mismatch("a coefficient lies in another field than the ring's"));
        }
        Ok(Self::from_coefficients(ring, coefficients))
    }

    pub(crate) fn from_coefficients(ring: &Ring, mut coefficients: Vec<RationalFunction>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        control::tick(16 * coefficients.len() + 16);
        Self {
            ring: ring.clone(),
            _charge: Charge::of::<RationalFunction>(coefficients.capacity()),
            coefficients,
        }
    }

    /// The ring this belongs to.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The coefficients of 1, D, D², …, up to the leading one.
    pub fn coefficients(&self) -> &[RationalFunction] {
        &self.coefficients
    }

    /// The coefficient of D to this power.
    pub fn coefficient(&self, power: usize) -> RationalFunction {
        self.coefficients.get(power).cloned().unwrap_or_else(|| self.ring.field().zero())
    }

    /// The coefficient of the highest power of D; `None` for 0.
    pub fn leading_coefficient(&self) -> Option<&RationalFunction> {
        self.coefficients.last()
    }

    /// The highest power of D; `None` for 0.
    pub fn order(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.order() == Some(0) && self.is_monic()
    }

    /// Whether the leading coefficient is 1.
    pub fn is_monic(&self) -> bool {
        self.leading_coefficient().is_some_and(RationalFunction::is_one)
    }

    /// The left multiple with leading coefficient 1; 0 for 0.
    #[must_use]
    pub fn monic(&self) -> Self {
        self.leading_coefficient().map_or_else(|| self.clone(), |lead| self.map(|c| c.quotient(lead)))
    }

    pub(crate) fn map(&self, map: impl Fn(&RationalFunction) -> RationalFunction) -> Self {
        Self::from_coefficients(&self.ring, self.coefficients.iter().map(map).collect())
    }

    /// The product f·self.
    pub(crate) fn scaled(&self, f: &RationalFunction) -> Self {
        self.map(|c| f * c)
    }

    /// The product D·self.
    pub(crate) fn raised(&self) -> Self {
        let mut product = vec![self.ring.field().zero()];
        for (power, coefficient) in self.coefficients.iter().enumerate() {
            let (moved, derived) = self.ring.sigma_and_delta(coefficient);
            product[power] = &product[power] + &derived;
            product.push(moved);
        }
        Self::from_coefficients(&self.ring, product)
    }

    /// The power with this exponent.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        if self.order().unwrap_or(0) == 0 {
            return self.ring.scalar(self.coefficient(0).pow(exponent));
        }
        if exponent > 1 && self.has_constant_coefficients() {
            let root = self.pow(exponent / 2);
            return &(&root * &root) * &self.pow(exponent % 2);
        }
        (0..exponent).fold(self.ring.one(), |power, _| self * &power)
    }

    fn has_constant_coefficients(&self) -> bool {
        self.coefficients.iter().all(RationalFunction::is_constant)
    }

    /// The q and r with self = q·divisor + r and r of lower order than the divisor.
    ///
    /// # Errors
    /// If the divisor is zero or lies in another ring.
    pub fn right_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.same_ring(divisor)?;
        let order = divisor.order().ok_or_else(Error::division_by_zero)?;
        let steps = self.coefficients.len().saturating_sub(order);
        let mut multiples = vec![divisor.clone()];
        (1..steps).for_each(|k| multiples.push(multiples[k - 1].raised()));
        let (mut quotient, mut remainder) = (vec![self.ring.field().zero(); steps], self.clone());
        for (power, multiple) in multiples.iter().enumerate().take(steps).rev() {
            quotient[power] =
                remainder.coefficient(order + power).quotient(&multiple.coefficients[order + power]);
            remainder = &remainder - &multiple.scaled(&quotient[power]);
        }
        Ok((Self::from_coefficients(&self.ring, quotient), remainder))
    }

    /// The q and r with self = divisor·q + r and r of lower order than the divisor.
    ///
    /// # Errors
    /// If the divisor is zero or lies in another ring.
    pub fn left_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.same_ring(divisor)?;
        let (quotient, remainder) = self.adjoint().right_div_rem(&divisor.adjoint())?;
        Ok((quotient.adjoint_in(&self.ring), remainder.adjoint_in(&self.ring)))
    }

    /// The operator applied to `f`. D acts as δ, or as σ in a ring with δ = 0.
    ///
    /// # Errors
    /// If `f` lies in another field.
    pub fn apply(&self, f: &RationalFunction) -> Result<RationalFunction> {
        if f.field() != self.ring.field() {
            return Err(Error::mismatch("the function lies in another field than the ring's"));
        }
        let (mut sum, mut image) = (f.field().zero(), f.clone());
        for (power, coefficient) in self.coefficients.iter().enumerate() {
            if power > 0 {
                image = if self.ring.delta_t().is_zero() {
                    self.ring.sigma(&image)
                } else {
                    self.ring.delta(&image)
                };
            }
            sum = &sum + &(coefficient * &image);
        }
        Ok(sum)
    }

    pub(crate) fn same_ring(&self, other: &Self) -> Result<()> {
        if self.ring == other.ring {
            Ok(())
        } else {
            Err(Error::mismatch("the operators lie in different rings"))
        }
    }

    fn zip_with(
        &self,
        other: &Self,
        join: impl Fn(&RationalFunction, &RationalFunction) -> RationalFunction,
    ) -> Self {
        assert!(self.ring == other.ring, "operators from different rings");
        let length = self.coefficients.len().max(other.coefficients.len());
        Self::from_coefficients(
            &self.ring,
            (0..length).map(|k| join(&self.coefficient(k), &other.coefficient(k))).collect(),
        )
    }
}

impl PartialEq for Operator {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.coefficients == other.coefficients
    }
}

impl Eq for Operator {}

impl Add for &Operator {
    type Output = Operator;
    fn add(self, other: Self) -> Operator {
        self.zip_with(other, |a, b| a + b)
    }
}

impl Sub for &Operator {
    type Output = Operator;
    fn sub(self, other: Self) -> Operator {
        self.zip_with(other, |a, b| a - b)
    }
}

impl Neg for &Operator {
    type Output = Operator;
    fn neg(self) -> Operator {
        self.map(|c| -c)
    }
}

impl Mul for &Operator {
    type Output = Operator;
    fn mul(self, other: Self) -> Operator {
        assert!(self.ring == other.ring, "operators from different rings");
        if self.is_zero() || other.is_zero() {
            return self.ring.zero();
        }
        let length = self.coefficients.len() + other.coefficients.len() - 1;
        let _charge = Charge::of::<RationalFunction>(length);
        let mut sum = vec![self.ring.field().zero(); length];
        // Constants commute with D, so Dᵏ·other is then a plain shift.
        let commutes = other.has_constant_coefficients();
        let mut multiple = other.clone();
        for (power, factor) in self.coefficients.iter().enumerate() {
            if power > 0 && !commutes {
                multiple = multiple.raised();
            }
            if !factor.is_zero() {
                control::tick(16 * multiple.coefficients.len());
                let slots = &mut sum[if commutes { power } else { 0 }..];
                slots
                    .iter_mut()
                    .zip(&multiple.coefficients)
                    .for_each(|(slot, c)| *slot = &*slot + &(factor * c));
            }
        }
        Operator::from_coefficients(&self.ring, sum)
    }
}
