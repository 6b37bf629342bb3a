//! Ore rings.

use std::sync::Arc;

use crate::coeff::{Field, RationalFunction, check_name};
use crate::expression::Expression;
use crate::{Error, Result, control, functions};

/// Which of the named rings a [`Ring`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RingKind {
    /// σ(t) = t, δ(t) = 1.
    Diff,
    /// σ(t) = t, δ(t) = t.
    Euler,
    /// σ(t) = t + 1, δ = 0.
    Shift,
    /// σ(t) = t + 1, δ(t) = 1.
    Delta,
    /// σ(t) = q·t with q ≠ 1, δ = 0.
    QShift,
    /// σ(t) = t, δ = 0.
    Commutative,
    /// Any other σ and δ.
    General,
}

/// The ring F(t)\[D; σ, δ\], in which D·f = σ(f)·D + δ(f).
///
/// σ(t) = a·t + b with a ≠ 0, and δ(t) = r(t) is any element of F(t). For σ = id, δ(f) = r·f′;
/// otherwise δ(f) = r·(σf − f)/(σt − t). Clones are cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring(Arc<Twist>);

#[derive(Debug, PartialEq, Eq)]
struct Twist {
    operator_name: String,
    sigma_t: RationalFunction,
    delta_t: RationalFunction,
    /// r/(σt − t), or `None` for σ = id.
    difference_factor: Option<RationalFunction>,
    /// If σ ≠ id and the field has functions, σ of each generator that the field holds it of.
    images: Vec<Option<RationalFunction>>,
}

impl Ring {
    /// The ring with this name for D and these values of σ(t) and δ(t).
    ///
    /// # Errors
    /// If σ(t) is not a·t + b with a ≠ 0, the fields differ, or the name is unusable.
    pub fn new(operator_name: &str, sigma_t: RationalFunction, delta_t: RationalFunction) -> Result<Self> {
        let field = sigma_t.field();
        check_name(operator_name)?;
        if field.index_of(operator_name).is_some() {
            return Err(Error::invalid(format!("the name {operator_name} is used twice")));
        }
        if field != delta_t.field() {
            return Err(Error::mismatch("σ(t) and δ(t) lie in different fields"));
        }
        if field.functions().is_some()
            && [&sigma_t, &delta_t].iter().any(|own| own.to_field(field.rational()).is_err())
        {
            field.require_rational("the rule of a ring")?;
        }
        if sigma_t.numerator().degree(0) != 1 || sigma_t.denominator().degree(0) != 0 {
            return Err(Error::invalid("σ(t) must be a·t + b with a ≠ 0 and a, b free of t"));
        }
        let difference_factor = delta_t.checked_div(&(&sigma_t - &field.variable())).ok();
        let has_images = difference_factor.is_some() && field.functions().is_some();
        let images = if has_images { functions::shifted_generators(&sigma_t) } else { Vec::new() };
        Ok(Self(Arc::new(Twist {
            operator_name: operator_name.to_string(),
            sigma_t,
            delta_t,
            difference_factor,
            images,
        })))
    }

    /// A named ring other than [`RingKind::QShift`], for which see [`Ring::qshift`].
    ///
    /// # Errors
    /// If the kind does not determine a ring, or the name is unusable.
    pub fn named(kind: RingKind, field: &Field, operator_name: &str) -> Result<Self> {
        let (t, zero, one) = (field.variable(), field.zero(), field.one());
        let (sigma_t, delta_t) = match kind {
            RingKind::Diff => (t, one),
            RingKind::Euler => (t.clone(), t),
            RingKind::Shift => (&t + &one, zero),
            RingKind::Delta => (&t + &one, one),
            RingKind::Commutative => (t, zero),
            RingKind::QShift => return Err(Error::invalid("a q-shift ring needs its q")),
            RingKind::General => return Err(Error::invalid("a general ring needs σ(t) and δ(t)")),
        };
        Self::new(operator_name, sigma_t, delta_t)
    }

    /// The ring with σ(t) = q·t and δ = 0.
    ///
    /// # Errors
    /// If `q` is zero or involves t, or the name is unusable.
    pub fn qshift(q: &RationalFunction, operator_name: &str) -> Result<Self> {
        if q.is_zero() || !q.is_constant() {
            return Err(Error::invalid("q must be nonzero and free of the variable"));
        }
        Self::new(operator_name, q * &q.field().variable(), q.field().zero())
    }

    /// This ring with more functions among its coefficients, and with the `derivatives` of some unspecified ones.
    ///
    /// [`Field::function`] then gives their values. An unspecified function comes with 8 derivatives, or 8 shifts to
    /// each side. Work that needs more ends with [`SizeLimit`](crate::ErrorKind::SizeLimit), and can be done again
    /// on the [widened](super::Matrix::widened) matrix.
    ///
    /// # Errors
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the functions cannot be shown to have no hidden relation.
    pub fn with_functions(
        &self,
        functions: &[Expression],
        derivatives: &[(Expression, Expression)],
    ) -> Result<Self> {
        let sigma = self.is_twisted().then(|| self.sigma_t());
        crate::Control::new()
            .run(|| self.over(&functions::extended(self.field(), sigma, functions, derivatives)?))
    }

    /// The coefficient that is this function, if the ring holds it.
    pub(crate) fn function(&self, function: &Expression) -> Option<RationalFunction> {
        functions::value_in(self.field(), self.is_twisted().then(|| self.sigma_t()), function)
    }

    /// The ring with more derivatives or shifts of its functions.
    pub(crate) fn widened(&self) -> Result<Self> {
        self.over(&functions::widened(self.field(), self.is_twisted().then(|| self.sigma_t()))?)
    }

    /// The same rule over a field that has its generators.
    pub(crate) fn over(&self, field: &Field) -> Result<Self> {
        Self::new(self.operator_name(), self.sigma_t().to_field(field)?, self.delta_t().to_field(field)?)
    }

    /// The field F(t) of coefficients.
    pub fn field(&self) -> &Field {
        self.0.sigma_t.field()
    }

    /// The name of D.
    pub fn operator_name(&self) -> &str {
        &self.0.operator_name
    }

    /// σ(t).
    pub fn sigma_t(&self) -> &RationalFunction {
        &self.0.sigma_t
    }

    /// δ(t).
    pub fn delta_t(&self) -> &RationalFunction {
        &self.0.delta_t
    }

    /// The a and b of σ(t) = a·t + b.
    pub fn sigma_coefficients(&self) -> (RationalFunction, RationalFunction) {
        let slope = self.sigma_t().derivative();
        let offset = self.sigma_t() - &(&slope * &self.field().variable());
        (slope, offset)
    }

    /// Which named ring this is.
    pub fn kind(&self) -> RingKind {
        let ((a, b), r) = (self.sigma_coefficients(), self.delta_t());
        match (self.is_twisted(), a.is_one() && b.is_one()) {
            (false, _) if r.is_one() => RingKind::Diff,
            (false, _) if r.is_zero() => RingKind::Commutative,
            (false, _) if *r == self.field().variable() => RingKind::Euler,
            (true, true) if r.is_zero() => RingKind::Shift,
            (true, true) if r.is_one() => RingKind::Delta,
            (true, _) if r.is_zero() && b.is_zero() => RingKind::QShift,
            _ => RingKind::General,
        }
    }

    /// Whether σ ≠ id.
    pub(crate) fn is_twisted(&self) -> bool {
        self.0.difference_factor.is_some()
    }

    /// What δ multiplies f′ by if σ = id, and σf − f otherwise.
    pub(super) fn delta_factor(&self) -> &RationalFunction {
        self.0.difference_factor.as_ref().unwrap_or(self.delta_t())
    }

    /// σ(f).
    ///
    /// # Panics
    /// If `f` lies in another field.
    pub fn sigma(&self, f: &RationalFunction) -> RationalFunction {
        assert!(f.field() == self.field(), "a function from another field");
        if !self.is_twisted() {
            return f.clone();
        }
        if self.0.images.is_empty() {
            return f
                .substitute(self.field().variable_name(), self.sigma_t())
                .expect("an automorphism has no pole");
        }
        let beyond = |index: usize| control::stop(functions::lack_of_shift(self.sigma_t(), index));
        f.mapped(self.field(), |index| self.0.images[index].clone().unwrap_or_else(|| beyond(index)))
    }

    /// δ(f).
    ///
    /// # Panics
    /// If `f` lies in another field.
    pub fn delta(&self, f: &RationalFunction) -> RationalFunction {
        self.sigma_and_delta(f).1
    }

    pub(crate) fn sigma_and_delta(&self, f: &RationalFunction) -> (RationalFunction, RationalFunction) {
        let moved = self.sigma(f);
        let derived = match &self.0.difference_factor {
            _ if self.delta_t().is_zero() || f.is_constant() => self.field().zero(),
            Some(factor) => factor * &(&moved - f),
            None => self.delta_t() * &f.derivative(),
        };
        (moved, derived)
    }

    /// The ring F(t)\[D; σ⁻¹, −δσ⁻¹\] in which adjoints lie. Taken twice, it is this ring.
    pub fn adjoint(&self) -> Self {
        let (a, b) = self.sigma_coefficients();
        let inverse = (&self.field().variable() - &b).quotient(&a);
        Self::new(self.operator_name(), inverse, -&self.delta_t().quotient(&a))
            .expect("σ⁻¹ is linear as σ is")
    }
}

impl Default for Ring {
    /// Q(t)\[D; d/dt\].
    fn default() -> Self {
        Self::named(RingKind::Diff, &Field::default(), "D").expect("D is a name")
    }
}
