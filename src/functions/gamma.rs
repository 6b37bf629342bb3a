//! Γ and factorials.

use super::atom::{Atom, Lack, Lookup, dependent};
use super::catalogue::{Catalogue, embedded};
use super::span::{Vector, rank, small};
use crate::coeff::{Field, RationalFunction};
use crate::expression::Expression;
use crate::factor::as_integer;
use crate::{Error, ErrorKind, Result};

/// x·(x + 1)⋯(x + count − 1), which is Γ(x + count)/Γ(x) for a negative count too.
pub(super) fn rising(x: &RationalFunction, count: i64) -> Result<RationalFunction> {
    let field = x.field();
    let factors = (count.min(0)..count.max(0)).map(|step| x + &field.integer(step));
    let product = factors.fold(field.one(), |product, factor| &product * &factor);
    let pole = |_| Error::new(ErrorKind::DivisionByZero, "a factorial or Γ is taken at a pole");
    if count < 0 { product.inverse().map_err(pole) } else { Ok(product) }
}

impl Catalogue {
    /// Γ(x), as a rational multiple of a function that was written before, or of 1.
    pub(super) fn gamma(
        &self,
        x: &RationalFunction,
        written: impl FnOnce() -> Expression,
        field: &Field,
    ) -> Lookup<(RationalFunction, Option<&Expression>)> {
        let one = self.rational.one();
        let known = self.gammas.iter().map(|(argument, function)| (argument, Some(function)));
        for (argument, function) in [(&one, None)].into_iter().chain(known) {
            if let Some(count) = as_integer(&(x - argument)) {
                return Ok((embedded(&rising(argument, small(&count)?)?, field), function));
            }
        }
        Err(Lack::Missing(Atom::Gamma(x.clone(), written())))
    }

    /// σx − x, if that is an integer other than 0. Γ(x) is then a hypergeometric term.
    pub(super) fn slope(&self, x: &RationalFunction) -> Option<i64> {
        small(&as_integer(&(&x.at(self.sigma.as_ref()?) - x))?).ok().filter(|&slope| slope != 0)
    }

    /// Hypergeometric terms are independent unless a product of them has a ratio c·σg/g. So the roots of
    /// their ratios, counted in each class modulo the shift, must be linearly independent.
    pub(super) fn check_gammas(&self) -> Result<()> {
        let field = &self.rational;
        let terms: Vec<_> =
            self.gammas.iter().filter_map(|(x, own)| Some((x, self.slope(x)?, own))).collect();
        let (mut classes, mut counts) = (Vec::<RationalFunction>::new(), Vec::new());
        for &(x, slope, _) in &terms {
            let mut own = Vec::new();
            for step in 0..slope.abs() {
                let factor = (x + &field.integer(step)).quotient(&field.integer(slope));
                let known = classes.iter().position(|class| as_integer(&(&factor - class)).is_some());
                own.push(known.unwrap_or(classes.len()));
                classes.extend(known.is_none().then_some(factor));
            }
            counts.push(own);
        }
        let vector = |own: &Vec<usize>| -> Vector {
            (0..classes.len()).map(|class| field.integer(u8::from(own.contains(&class)))).collect()
        };
        if rank(&counts.iter().map(vector).collect::<Vec<_>>()) == terms.len() {
            return Ok(());
        }
        let functions: Vec<Expression> = terms.iter().map(|(.., own)| (*own).clone()).collect();
        Err(dependent(&functions, "Gauss's or Euler's formula for Γ relates them"))
    }
}
