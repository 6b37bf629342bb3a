//! Powers with rational exponents, which must be roots of numbers.

use dashu_base::{DivRemEuclid, RemEuclid};

use super::arithmetic::{Arithmetic, Sparse, Value};
use crate::Integer;
use crate::coeff::Radical;
use crate::poly::is_negative;
use crate::text::read::source::{Fault, Outcome};

/// The numerator and the denominator, if this is a rational number.
fn fraction(sparse: &Sparse) -> Option<(Integer, Integer)> {
    match &sparse[..] {
        [] => Some((Integer::ZERO, Integer::ONE)),
        [(0, f)] if f.numerator().is_constant() && f.denominator().is_constant() => {
            Some((f.numerator().coefficients()[0].clone(), f.denominator().coefficients()[0].clone()))
        }
        _ => None,
    }
}

pub(super) fn integer(sparse: &Sparse) -> Option<Integer> {
    fraction(sparse).filter(|(_, denominator)| denominator.is_one()).map(|(numerator, _)| numerator)
}

impl Arithmetic<'_> {
    /// The first name in a value that is no rational number; `None` for an algebraic number.
    fn name_in(&self, sparse: &Sparse) -> Option<&str> {
        if sparse.iter().any(|&(order, _)| order > 0) {
            return Some(self.ring.operator_name());
        }
        let field = self.ring.field();
        let occurs = |&index: &usize| {
            sparse.iter().any(|(_, f)| f.numerator().degree(index) > 0 || f.denominator().degree(index) > 0)
        };
        (0..field.free_count()).find(occurs).map(|index| field.names()[index].as_str())
    }

    /// The principal value of a power.
    pub fn raise(&mut self, base: Value, exponent: Value) -> Outcome<Value> {
        if let Some(exponent) = exponent.as_integer() {
            return self.power(base, exponent);
        }
        let exponent = self.sparse(exponent)?;
        let Some((top, index)) = fraction(&exponent) else {
            return Err(Fault::unplaced(match self.name_in(&exponent) {
                Some(name) => format!(
                    "this power is a function of {name} that is not rational: an exponent must be an integer"
                ),
                None => "an exponent must be a rational number".to_string(),
            }));
        };
        if index.is_one() {
            return self.power(base, &top);
        }
        let base = self.sparse(base)?;
        let Some((numerator, denominator)) = fraction(&base) else {
            return Err(Fault::unplaced(match self.name_in(&base) {
                Some(name) => format!(
                    "this is a root of a function of {name}, but coefficients must be rational functions: \
                     only a number may stand under Sqrt, or have an exponent that is not an integer"
                ),
                None => "this is a root of a root: write a name for the number, and give its minimal \
                         polynomial with --algebraic"
                    .to_string(),
            }));
        };
        if numerator.is_zero() {
            return self.power(base.into(), &top);
        }
        let sign = is_negative(&numerator).then(|| self.root_of_unity(&top, &index)).transpose()?;
        let numerator = &numerator * numerator.signum();
        let (whole, part) = top.div_rem_euclid(&index);
        let (index, part) =
            (usize::try_from(&index).unwrap_or(usize::MAX), usize::try_from(part).unwrap_or(0));
        // (a/b)^(r/k) = a^(r/k)·b^((k − r)/k)/b.
        let mut value = Value::fraction(Integer::ONE, denominator.clone());
        for (radicand, count) in [(&numerator, part), (&denominator, index - part)] {
            let (factor, radical) = Radical::root(radicand.clone(), index)?;
            for _ in 0..count {
                value = self.multiply(value, Value::fraction(factor.clone(), Integer::ONE))?;
                value = self.multiply(value, Value::radical(radical.clone()))?;
            }
        }
        let (above, below) =
            if is_negative(&whole) { (denominator, numerator) } else { (numerator, denominator) };
        if !whole.is_zero() {
            let scale = self.power(Value::fraction(above, below), &(&whole * whole.signum()))?;
            value = self.multiply(value, scale)?;
        }
        sign.into_iter().try_fold(value, |value, sign| self.multiply(value, sign))
    }

    /// (−1)^(top/index), where that is a sum of square roots.
    fn root_of_unity(&mut self, top: &Integer, index: &Integer) -> Outcome<Value> {
        let half_root = |radicand: u8, is_imaginary: bool| {
            let index = 1 + usize::from(radicand > 1);
            Value::radical(Radical { radicand: radicand.into(), index, is_imaginary })
        };
        let (real, imaginary) = match u8::try_from(index) {
            Ok(2) if top.rem_euclid(Integer::from(4)).is_one() => return Ok(Value::radical(Radical::I)),
            Ok(2) => return Ok(Value::radical(Radical::I).negated()),
            Ok(3) => (1, 3),
            Ok(4) => (2, 2),
            Ok(6) => (3, 1),
            _ => {
                return Err(Fault::unplaced(
                    "this root of a negative number is not supported: write a name for it, and give its \
                     minimal polynomial with --algebraic",
                ));
            }
        };
        let twice = self.add(half_root(real, false), half_root(imaginary, true))?;
        let unit = self.multiply(twice, Value::fraction(Integer::ONE, 2.into()))?;
        self.power(unit, &Integer::from(top.rem_euclid(index * Integer::from(2))))
    }
}
