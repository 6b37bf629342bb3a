//! What a reader may be told.

use super::Language;
use crate::coeff::Radical;
use crate::{Error, Result, Ring};

/// What a product such as `D*t` means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Products {
    /// What it means in the system whose syntax the text has, with a note where that matters.
    /// If the syntax fits systems that disagree, the text is refused.
    #[default]
    Auto,
    /// The product in the ring, t·D + 1, as in Sage, Singular and this library's own syntax.
    Ring,
    /// t·D: factors commute and coefficients are then put left of D, as in Maple and Mathematica.
    Commutative,
}

impl std::str::FromStr for Products {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "ring" => Ok(Self::Ring),
            "commutative" => Ok(Self::Commutative),
            _ => Err(Error::invalid(format!("unknown reading {name:?}: use auto, ring or commutative"))),
        }
    }
}

/// Bounds on input, past which it is refused with [`SizeLimit`](crate::ErrorKind::SizeLimit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The length of a text, in bytes.
    pub bytes: usize,
    /// The brackets, signs and powers open at once.
    pub nesting: usize,
    /// An exponent, and the degree in any one name.
    pub exponent: usize,
    /// The order of an operator.
    pub order: usize,
    /// The rows of a matrix, and its columns.
    pub dimension: usize,
    /// The decimal digits of one number.
    pub digits: usize,
    /// The distinct names in a text.
    pub names: usize,
    /// The estimated bytes that multiplying out one product or power adds.
    pub expansion: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: 4 << 30,
            nesting: 10_000,
            exponent: 100_000,
            order: 10_000,
            dimension: 2_000,
            digits: 1_000_000,
            names: 1_000,
            expansion: 64 << 20,
        }
    }
}

impl Limits {
    /// Sets the limit whose field has this name.
    ///
    /// # Errors
    /// If there is no such limit.
    pub fn set(&mut self, name: &str, value: usize) -> Result<()> {
        *match name {
            "bytes" => &mut self.bytes,
            "nesting" => &mut self.nesting,
            "exponent" => &mut self.exponent,
            "order" => &mut self.order,
            "dimension" => &mut self.dimension,
            "digits" => &mut self.digits,
            "names" => &mut self.names,
            "expansion" => &mut self.expansion,
            _ => {
                return Err(Error::invalid(format!(
                    "unknown limit {name:?}: use bytes, nesting, exponent, order, dimension, digits, names or expansion"
                )));
            }
        } = value;
        Ok(())
    }
}

/// What is stated about a ring, by options or by a file. The rest is inferred.
#[derive(Clone, Debug, Default)]
pub(in crate::text) struct Declared {
    pub ring: Option<String>,
    pub variable: Option<String>,
    pub operator: Option<String>,
    pub algebraic: Option<String>,
    pub parameters: Vec<String>,
    pub radicals: Vec<Radical>,
}

/// How to read a text. What is set here overrides the text's own header; the rest is inferred.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(in crate::text) declared: Declared,
    pub(in crate::text) known_ring: Option<Ring>,
    pub(super) values: Vec<(String, String)>,
    pub(super) system: bool,
    pub(super) transpose: bool,
    pub(super) joined: bool,
    pub(super) inhomogeneous: bool,
    pub(super) unknowns: Vec<String>,
    pub(super) products: Products,
    pub(in crate::text) matrix: Option<String>,
    pub(in crate::text) limits: Limits,
    pub(super) language: Option<Language>,
    pub(super) strict: bool,
    pub(super) known_as_expressions: bool,
    pub(super) system_variables: Vec<String>,
    pub(super) dlog: bool,
    pub(super) curve: Vec<(String, String)>,
    pub(super) derivatives: Vec<(String, String)>,
    pub(super) partials: bool,
    pub(super) terms: bool,
    pub(super) operator_is_optional: bool,
    pub(super) is_option: bool,
}

impl ReadOptions {
    /// Infers everything, under the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the ring: `diff`, `euler`, `shift`, `delta`, `commutative`, `qshift:Q`, or
    /// `general:SIGMA,DELTA` with the values of σ(t) and δ(t).
    #[must_use]
    pub fn ring(mut self, spec: &str) -> Self {
        self.declared.ring = Some(spec.to_string());
        self
    }

    /// Reads into exactly this ring. Nothing is inferred, and a name that it lacks is an error.
    #[must_use]
    pub fn in_ring(self, ring: &Ring) -> Self {
        Self { known_ring: Some(ring.clone()), ..self }
    }

    /// Names the variable.
    #[must_use]
    pub fn variable(mut self, name: &str) -> Self {
        self.declared.variable = Some(name.to_string());
        self
    }

    /// Names the operator.
    #[must_use]
    pub fn operator(mut self, name: &str) -> Self {
        self.declared.operator = Some(name.to_string());
        self
    }

    /// Declares one more parameter. Declared parameters come first, and others follow in sorted order.
    #[must_use]
    pub fn parameter(mut self, name: &str) -> Self {
        self.declared.parameters.push(name.to_string());
        self
    }

    /// Makes the one name in this polynomial, such as `I^2+1`, a root of it.
    #[must_use]
    pub fn algebraic(mut self, minimal_polynomial: &str) -> Self {
        self.declared.algebraic = Some(minimal_polynomial.to_string());
        self
    }

    /// Gives one more parameter a value, which may involve other parameters. Values apply in order.
    #[must_use]
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.values.push((name.to_string(), value.to_string()));
        self
    }

    /// Takes the text as M of D·Y = M·Y, and so gives D·I − M.
    #[must_use]
    pub fn system(self, system: bool) -> Self {
        Self { system, ..self }
    }

    /// Transposes the matrix before anything else is done with it.
    #[must_use]
    pub fn transpose(self, transpose: bool) -> Self {
        Self { transpose, ..self }
    }

    /// Takes all the statements of a text as one column of operators, instead of choosing one.
    #[must_use]
    pub fn joined(self, joined: bool) -> Self {
        Self { joined, ..self }
    }

    /// Names one more unknown of a text that holds equations. The unknowns then come in this order,
    /// and all other functions are known.
    #[must_use]
    pub fn unknown(mut self, name: &str) -> Self {
        self.unknowns.push(name.to_string());
        self
    }

    /// Says that the right side of equations will be used. If there are more functions than equations,
    /// those that are never differentiated or shifted are then taken as known.
    #[must_use]
    pub fn inhomogeneous(self, inhomogeneous: bool) -> Self {
        Self { inhomogeneous, ..self }
    }

    /// Chooses what `D*t` means.
    #[must_use]
    pub fn products(self, products: Products) -> Self {
        Self { products, ..self }
    }

    /// Chooses among several matrices, by name or by position from 1.
    /// Several equations, or [joined](Self::joined) operators, may be listed with commas.
    #[must_use]
    pub fn matrix(self, which: &str) -> Self {
        Self { matrix: Some(which.to_string()), ..self }
    }

    /// Names the language of the text, which is otherwise found from its evidence.
    #[must_use]
    pub fn language(self, language: Language) -> Self {
        Self { language: Some(language), ..self }
    }

    /// Makes each guess an error instead of a note.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Names the variable of one more matrix in a list of them, for a system in several variables.
    #[must_use]
    pub fn system_variable(mut self, name: &str) -> Self {
        self.system_variables.push(name.to_string());
        self
    }

    /// Takes the matrix of a [system](Self::system) as A of dY = (dA)·Y, with logarithms or `dlog[…]` in it.
    #[must_use]
    pub fn dlog(self, dlog: bool) -> Self {
        Self { dlog, ..self }
    }

    /// Restricts a system in several variables to a curve, on which `name` is this function of the variable.
    #[must_use]
    pub fn along(mut self, name: &str, value: &str) -> Self {
        self.curve.push((name.to_string(), value.to_string()));
        self
    }

    /// Gives the derivative of one more function among the coefficients, as in `("psi[x]", "dpsi[x]")`.
    #[must_use]
    pub fn derivative(mut self, function: &str, value: &str) -> Self {
        self.derivatives.push((function.to_string(), value.to_string()));
        self
    }

    /// Also reads the matrix of each variable of a system, into [`Parsed::partials`](super::Parsed).
    pub(crate) fn partials(self, partials: bool) -> Self {
        Self { partials, ..self }
    }

    /// Also gives the known functions of equations as trees. Their names are then parameters of the ring.
    pub(crate) fn known_as_expressions(self, known_as_expressions: bool) -> Self {
        Self { known_as_expressions, ..self }
    }

    /// Takes a flat list, or one entry to a line, as a column of any length.
    pub(crate) fn terms(self, terms: bool) -> Self {
        Self { terms, operator_is_optional: terms, ..self }
    }

    /// Draws no warning for a matrix that has no operator in it.
    pub(crate) fn operator_is_optional(self, operator_is_optional: bool) -> Self {
        Self { operator_is_optional, ..self }
    }

    /// Says that the text is the expression of an option, whose names do not displace a file's variable.
    pub(crate) fn of_option(self, is_option: bool) -> Self {
        Self { is_option, ..self }
    }

    /// These options without those that are about the first of several texts alone.
    pub(crate) fn for_later_input(&self) -> Self {
        Self {
            system: false,
            transpose: false,
            inhomogeneous: false,
            unknowns: Vec::new(),
            matrix: None,
            system_variables: Vec::new(),
            dlog: false,
            curve: Vec::new(),
            partials: false,
            known_as_expressions: false,
            ..self.clone()
        }
    }

    /// Replaces the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
