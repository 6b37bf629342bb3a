//! Integrals and sums of rational functions: a rational part, and fractions that have none.

use dashu_base::DivEuclid;

use crate::factor::factors;
use crate::solutions::{distance, scalar_solutions};
use crate::{Error, ErrorKind, Integer, Operator, RationalFunction, Result, Ring};

/// Whole shifts and powers up to this size are multiplied out.
pub(super) const SMALL: usize = 32;

/// f = R′ + Σ cᵢ·gᵢ, or f = R(t + 1) − R(t) + Σ cᵢ·gᵢ.
pub(super) struct Antiderivative {
    /// R.
    pub rational: RationalFunction,
    /// The nonzero constants cᵢ with their gᵢ. For an irreducible q over F, a gᵢ is q′/q or tʲ/q; in a sum it is tʲ/qᵏ.
    pub rest: Vec<(RationalFunction, RationalFunction)>,
}

/// In `diff` or `shift`. All is linear, so algebraic constants in the numerator count as parameters.
pub(super) fn antiderivative(ring: &Ring, f: &RationalFunction) -> Result<Antiderivative> {
    let ([_, bottom], t) = (f.parts(), ring.field().variable());
    let mut fractions = Vec::new();
    let operator = if ring.is_twisted() {
        for (q, multiplicity) in classes(&bottom) {
            let below = (1..=multiplicity as u32).map(|k| q.pow(k));
            below.for_each(|power| {
                fractions.extend((0..q.degree() as u32).map(|j| t.pow(j).quotient(&power)))
            });
        }
        &ring.generator() - &ring.one()
    } else {
        for (q, _) in factors(&bottom) {
            fractions.push(q.derivative().quotient(&q));
            fractions.extend((0..q.degree() as u32 - 1).map(|j| t.pow(j).quotient(&q)));
        }
        ring.generator()
    };
    let found = reduced(&operator, f, fractions)?;
    found.ok_or_else(|| Error::new(ErrorKind::Internal, "a rational function has no partial fractions"))
}

/// f·h = (R·h)′ + Σ cᵢ·gᵢ·h for an h with this ratio in F(t), where the gᵢ have simple poles but at those of the ratio.
///
/// This is Hermite's reduction. It may fail if h has a pole or a zero of whole order.
pub(super) fn hyperexponential_antiderivative(
    ring: &Ring,
    f: &RationalFunction,
    ratio: &RationalFunction,
) -> Result<Option<Antiderivative>> {
    let ([top, bottom], t) = (ratio.parts(), ring.field().variable());
    let (poles, mut fractions) = (factors(&bottom), Vec::new());
    let mut add = |q: &RationalFunction, power: usize| {
        fractions.extend((0..q.degree() as u32).rev().map(|j| t.pow(j).quotient(&q.pow(power as u32))));
    };
    // Earlier fractions are used only where later ones do not serve.
    let others = factors(&f.parts()[1]).into_iter().filter(|(q, _)| poles.iter().all(|(pole, _)| pole != q));
    others.for_each(|(q, _)| add(&q, 1));
    poles.iter().for_each(|(q, order)| (1..=*order).rev().for_each(|power| add(q, power)));
    fractions.extend((0..=top.degree().saturating_sub(bottom.degree()) as u32).rev().map(|j| t.pow(j)));
    reduced(&(&ring.generator() + &ring.scalar(ratio.clone())), f, fractions)
}

/// f as an image under the operator plus a combination of the fractions, of which the last ones are preferred.
fn reduced(
    operator: &Operator,
    f: &RationalFunction,
    fractions: Vec<RationalFunction>,
) -> Result<Option<Antiderivative>> {
    let sides: Vec<_> = std::iter::once(f).chain(&fractions).cloned().collect();
    let Some(mut row) = scalar_solutions(operator, &sides, true)?.into_iter().find(|row| row[0].is_one())
    else {
        return Ok(None);
    };
    let rational = row.pop().expect("a row ends in its solution");
    let rest = row[1..].iter().zip(fractions).filter(|(c, _)| !c.is_zero()).map(|(c, g)| (-c, g));
    Ok(Some(Antiderivative { rational, rest: rest.collect() }))
}

/// One shift of each irreducible factor, which is t + 1 for the integers, with the highest multiplicity in its class.
fn classes(polynomial: &RationalFunction) -> Vec<(RationalFunction, usize)> {
    let mut classes: Vec<(RationalFunction, usize)> = Vec::new();
    for (q, multiplicity) in factors(polynomial) {
        match classes.iter_mut().find(|(known, _)| distance(known, &q).is_some()) {
            Some((_, most)) => *most = multiplicity.max(*most),
            None => classes.push((q.shifted(1 + whole_part(&q.mean_root())).primitive(), multiplicity)),
        }
    }
    classes
}

/// The floor of the term of a polynomial that is free of all generators, if that is small. Otherwise it is 0.
pub(super) fn whole_part(f: &RationalFunction) -> i64 {
    let constant = f.numerator().terms().find(|(exponents, _)| exponents.iter().all(|&e| e == 0));
    let floor = match constant {
        Some((_, top)) if f.denominator().is_constant() => top.div_euclid(&f.denominator().coefficients()[0]),
        _ => Integer::ZERO,
    };
    i64::try_from(floor).ok().filter(|floor| floor.unsigned_abs() <= SMALL as u64).unwrap_or(0)
}

/// The c that is free of t, and the quotient of primitive polynomials, whose product is a nonzero function.
pub(super) fn constant_factor(f: &RationalFunction) -> [RationalFunction; 2] {
    let [top, bottom] = f.parts().map(|part| part.primitive());
    let rest = top.quotient(&bottom);
    [f.quotient(&rest), rest]
}
