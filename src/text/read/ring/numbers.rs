//! The algebraic numbers of the field.

use crate::coeff::{Radical, Radicals};
use crate::text::read::source::Outcome;
use crate::{Error, Field, Integer, Result};

/// When the name I is a square root of −1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Always,
    BesideRadical,
    Never,
}

/// The numbers of the field.
pub(super) enum Numbers {
    Rational,
    Root(String, Vec<Integer>),
    /// The flag says whether the name I is a square root of −1.
    Radicals(Radicals, bool),
}

impl Numbers {
    /// `found` are the radicals that evaluation has met, if it has met any. `unit` is `Never` unless a text uses a
    /// name I that nothing declares.
    pub fn new(
        root: Option<(String, Vec<Integer>)>,
        declared: &[Radical],
        found: Option<&[Radical]>,
        unit: Unit,
    ) -> Outcome<Self> {
        let mut radicals = [declared, found.unwrap_or_default()].concat();
        let has_unit = unit == Unit::Always || unit == Unit::BesideRadical && found.is_some();
        let is_unit = |name: &str, coefficients: &[Integer]| {
            name == "I" && coefficients == [1, 0, 1].map(Integer::from)
        };
        let wants_unit = has_unit && root.as_ref().is_none_or(|(name, _)| name != "I");
        if radicals.is_empty() && wants_unit {
            radicals.push(Radical::I);
        }
        match (root, radicals.first()) {
            (None, None) => return Ok(Self::Rational),
            (Some((name, coefficients)), None) => return Ok(Self::Root(name, coefficients)),
            (Some((name, coefficients)), _) if is_unit(&name, &coefficients) => radicals.push(Radical::I),
            (Some((name, _)), Some(radical)) => {
                return Err(Error::invalid(format!(
                    "{radical} and {name} are two algebraic numbers, and a field takes radicals or one named root: \
                     write both in a primitive element, or both as radicals"
                ))
                .into());
            }
            (None, Some(_)) => {}
        }
        Ok(Self::Radicals(Radicals::spanning(&radicals)?, unit != Unit::Never))
    }

    pub fn has_name(&self, name: &str) -> bool {
        match self {
            Self::Rational => false,
            Self::Root(own, _) => own == name,
            Self::Radicals(_, has_unit) => *has_unit && name == "I",
        }
    }

    pub fn adjoin(self, field: Field) -> Result<Field> {
        match self {
            Self::Rational => Ok(field),
            Self::Root(name, coefficients) => field.with_algebraic(&name, &coefficients),
            Self::Radicals(radicals, _) => field.with_radicals(radicals),
        }
    }
}
