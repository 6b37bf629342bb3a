//! The field of coefficients and the names of its generators.

use std::sync::Arc;

use super::algebraic::AlgebraicNumber;
use super::gcd::Hints;
use super::generators::Functions;
use super::radicals::Radicals;
use crate::lift::Domain;
use crate::poly::{Integer, Polynomial};
use crate::{Error, ErrorKind, Result};

/// The field F(t), where F is Q with any parameters and at most one algebraic number.
///
/// [`Ring::with_functions`](crate::Ring::with_functions) adds functions such as sin t or a(t).
///
/// Its generators are numbered: t is 0, the parameters follow, then the functions, and the algebraic number is last.
/// Clones are cheap. Fields are equal when their names, minimal polynomials and derivatives are.
#[derive(Clone, Debug)]
pub struct Field(Arc<Generators>);

#[derive(Debug)]
struct Generators {
    names: Vec<String>,
    algebraic: Option<AlgebraicNumber>,
    /// The radicals whose sum the algebraic number is, if its name says so.
    radicals: Option<Arc<Radicals>>,
    functions: Option<Functions>,
    zero: Arc<Polynomial>,
    one: Arc<Polynomial>,
    hints: Hints,
}

/// With arguments in brackets these are arithmetic, so they take no indices.
const FUNCTION_HEADS: [&str; 10] =
    ["Sqrt", "Rational", "Complex", "Plus", "Times", "Power", "Minus", "Subtract", "Divide", "List"];

/// Accepts identifiers only, so that a name can never be read back as anything else.
pub(crate) fn check_name(name: &str) -> Result<()> {
    let starts = |c: char| c.is_alphabetic() || c == '_' || c == '∂';
    if name.starts_with(starts) && name.chars().all(|c| starts(c) || c.is_ascii_digit()) {
        return Ok(());
    }
    Err(Error::invalid(format!("{name:?} is not a name: use letters, digits and _, and start with a letter")))
}

/// The head and the indices of a name such as `s[1, 2]`. A plain name has no indices.
pub(crate) fn split_indices(name: &str) -> (&str, Vec<&str>) {
    match name.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
        Some((head, indices)) => (head, indices.split(", ").collect()),
        None => (name, Vec::new()),
    }
}

/// Also accepts a context, as in ``Model`m``, and indices that are names or integers.
pub(crate) fn check_generator_name(name: &str) -> Result<()> {
    let (head, indices) = split_indices(name);
    let is_name = |name: &str| name.split('`').all(|part| check_name(part).is_ok());
    let is_integer = |index: &str| index.parse::<i64>().is_ok_and(|value| value.to_string() == index);
    let is_reserved = !indices.is_empty() && FUNCTION_HEADS.contains(&head);
    if is_name(head) && !is_reserved && indices.iter().all(|index| is_name(index) || is_integer(index)) {
        return Ok(());
    }
    check_name(name)
}

impl Field {
    /// Q(parameters)(variable). A name may have indices, written as in `s[1, 2]`.
    ///
    /// # Errors
    /// If a name is not an identifier, or is used twice.
    pub fn new(variable: &str, parameters: &[&str]) -> Result<Self> {
        let names = std::iter::once(&variable).chain(parameters);
        Self::from_parts(names.map(|name| name.to_string()).collect(), None, None)
    }

    fn from_parts(
        names: Vec<String>,
        algebraic: Option<AlgebraicNumber>,
        radicals: Option<Arc<Radicals>>,
    ) -> Result<Self> {
        let free = &names[..names.len() - usize::from(algebraic.is_some())];
        free.iter().try_for_each(|name| check_generator_name(name))?;
        let is_complex = radicals.iter().flat_map(|all| all.generators()).any(|radical| radical.is_imaginary);
        if is_complex && free.iter().any(|name| name == "I") {
            return Err(Error::invalid("the name I is used twice: as a name and as a square root of -1"));
        }
        let mut seen = std::collections::HashSet::new();
        for name in &names {
            if !seen.insert(name) {
                return Err(Error::invalid(format!("the name {name} is used twice")));
            }
        }
        Ok(Self::assembled(names, algebraic, radicals, None))
    }

    fn assembled(
        names: Vec<String>,
        algebraic: Option<AlgebraicNumber>,
        radicals: Option<Arc<Radicals>>,
        functions: Option<Functions>,
    ) -> Self {
        let [zero, one] = [0, 1].map(|value| Arc::new(Polynomial::constant(names.len(), value)));
        Self(Arc::new(Generators {
            names,
            algebraic,
            radicals,
            functions,
            zero,
            one,
            hints: Hints::default(),
        }))
    }

    /// The field with these transcendental generators, and this one's algebraic number.
    fn with_free(&self, mut names: Vec<String>, functions: Option<Functions>) -> Self {
        names.extend_from_slice(&self.0.names[self.free_count()..]);
        Self::assembled(names, self.0.algebraic.clone(), self.0.radicals.clone(), functions)
    }

    /// This field, which has no functions, with these.
    pub(crate) fn with_functions(&self, names: Vec<String>, functions: Functions) -> Self {
        self.with_free([&self.0.names[..self.free_count()], &names].concat(), Some(functions))
    }

    /// The field of so many variables without names or relations, over this one's numbers.
    pub(crate) fn anonymous(&self, count: usize) -> Self {
        self.with_free((0..count).map(|index| format!("_{index}_")).collect(), None)
    }

    /// This field with a root `name` of the polynomial with these coefficients, constant first.
    ///
    /// A field that was read from radicals names the root by its value, such as `(I + Sqrt[2])`, and
    /// prints its elements in radicals. That name and its polynomial give the same field again.
    ///
    /// # Errors
    /// If the polynomial is reducible over Q or of degree below 2, or there is already such a root.
    pub fn with_algebraic(&self, name: &str, minimal_polynomial: &[Integer]) -> Result<Self> {
        self.require_rational("adding an algebraic number")?;
        if self.0.algebraic.is_some() {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "a field takes one algebraic number: use a primitive element",
            ));
        }
        crate::Control::new().run(|| {
            let radicals = Radicals::named(name);
            if radicals.is_none() {
                check_name(name)?;
            }
            let number = AlgebraicNumber::new(name, minimal_polynomial)?;
            if let Some(radicals) =
                radicals.filter(|all| all.minimal_polynomial() == number.minimal_polynomial())
            {
                return self.with_radicals(radicals);
            }
            check_name(name)?;
            Self::from_parts([self.names(), &[name.to_string()]].concat(), Some(number), None)
        })
    }

    /// This field, which has no algebraic number, with these radicals.
    pub(crate) fn with_radicals(&self, radicals: Radicals) -> Result<Self> {
        let names = [self.names(), &[radicals.name(ToString::to_string)]].concat();
        let number = AlgebraicNumber::trusted(radicals.minimal_polynomial());
        Self::from_parts(names, Some(number), Some(Arc::new(radicals)))
    }

    /// The radicals that span the field's numbers. The root I of I² + 1 counts as one.
    pub(crate) fn radicals(&self) -> Option<&Arc<Radicals>> {
        self.0.radicals.as_ref()
    }

    /// The names of all generators, in order.
    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    /// The name of t.
    pub fn variable_name(&self) -> &str {
        &self.0.names[0]
    }

    /// The names of the parameters.
    pub fn parameter_names(&self) -> &[String] {
        &self.0.names[1..self.first_function()]
    }

    /// The generators that are functions, such as `exp(t)` or `a'(t)`.
    pub fn function_names(&self) -> &[String] {
        &self.0.names[self.first_function()..self.free_count()]
    }

    fn first_function(&self) -> usize {
        self.functions().map_or(self.free_count(), |functions| functions.first)
    }

    pub(crate) fn functions(&self) -> Option<&Functions> {
        self.0.functions.as_ref()
    }

    /// Whether the generator with this index is a function that depends on t.
    pub(crate) fn is_function_of_variable(&self, index: usize) -> bool {
        let varies =
            |functions: &Functions| functions.varies.get(index.checked_sub(functions.first)?).copied();
        self.functions().and_then(varies).unwrap_or(false)
    }

    /// Whether some product of generators is not in normal form.
    pub(super) fn has_relations(&self) -> bool {
        self.0.algebraic.is_some() || self.functions().is_some_and(|functions| !functions.squares.is_empty())
    }

    /// The name of the algebraic number and its primitive minimal polynomial, constant first.
    pub fn algebraic(&self) -> Option<(&str, &[Integer])> {
        let number = self.0.algebraic.as_ref()?;
        Some((&self.0.names[self.free_count()], number.minimal_polynomial()))
    }

    /// Refuses a field with functions among its generators, for the question `what`.
    pub(crate) fn require_rational(&self, what: &str) -> Result<()> {
        let Some(functions) = self.functions() else { return Ok(()) };
        let place = functions.varies.iter().position(|&varies| varies).unwrap_or(0) + functions.first;
        let is_half_angle = functions.half_angles.iter().any(|angle| angle.tangent == place);
        let names = if is_half_angle { place + 1..place + 3 } else { place..place + 1 };
        Err(Error::not_rational(what, &self.0.names[names].join(" or ")))
    }

    pub(super) fn shared_zero(&self) -> &Arc<Polynomial> {
        &self.0.zero
    }

    pub(super) fn shared_one(&self) -> &Arc<Polynomial> {
        &self.0.one
    }

    pub(super) fn hints(&self) -> &Hints {
        &self.0.hints
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.0.names.iter().position(|own| own == name)
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.0.names.len()
    }

    /// The number of generators but the algebraic number: t, the parameters and the functions.
    pub(crate) fn free_count(&self) -> usize {
        self.generator_count() - usize::from(self.0.algebraic.is_some())
    }

    pub(super) fn algebraic_number(&self) -> Option<&AlgebraicNumber> {
        self.0.algebraic.as_ref()
    }

    /// Where polynomials in the generator `main` over the other generators are lifted from.
    pub(crate) fn domain(&self, main: usize) -> Domain<'_> {
        Domain {
            variables: self.generator_count(),
            main,
            parameters: (0..self.free_count()).filter(|&v| v != main).collect(),
            splitting: self.algebraic_number().map(AlgebraicNumber::splitting),
        }
    }

    /// Whether there is an algebraic number whose minimal polynomial splits modulo too few primes for the engine.
    pub(crate) fn splits_rarely(&self) -> bool {
        self.algebraic_number().is_some_and(|number| number.splitting().is_rare())
    }

    pub(crate) fn without_algebraic(&self) -> Self {
        let parameters: Vec<&str> = self.parameter_names().iter().map(String::as_str).collect();
        Self::new(self.variable_name(), &parameters).expect("these names were accepted before")
    }

    /// This field with another name for t.
    pub(crate) fn with_variable(&self, name: &str) -> Result<Self> {
        let mut names = self.0.names.clone();
        names[0] = name.to_string();
        Self::from_parts(names, self.0.algebraic.clone(), self.0.radicals.clone())
    }

    /// This field with one more parameter, after the others.
    pub(crate) fn with_parameter(&self, name: &str) -> Result<Self> {
        let mut names = self.0.names.clone();
        names.insert(1 + self.parameter_names().len(), name.to_string());
        Self::from_parts(names, self.0.algebraic.clone(), self.0.radicals.clone())
    }

    /// This field without the parameter at `index`.
    pub(crate) fn without_parameter(&self, index: usize) -> Result<Self> {
        let mut names = self.0.names.clone();
        names.remove(index);
        Self::from_parts(names, self.0.algebraic.clone(), self.0.radicals.clone())
    }
}

impl Default for Field {
    /// Q(t).
    fn default() -> Self {
        Self::new("t", &[]).expect("t is a name")
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.names() == other.names()
                && self.algebraic() == other.algebraic()
                && self.functions().map(|own| &own.derivatives)
                    == other.functions().map(|own| &own.derivatives))
    }
}

impl Eq for Field {}
