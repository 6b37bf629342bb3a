//! The options for input: how to read text, and the limits on sizes.

use std::ffi::c_char;

use super::call::string;
use super::options::set;
use super::{ErrorHandle, OptionsHandle, Status};
use crate::text::ReadOptions;
use crate::{Error, ErrorKind, Result};

fn within(value: u64, limit: usize, name: &str) -> Result<u32> {
    let limit = limit.min(u32::MAX as usize);
    if value > limit as u64 {
        let message = format!("the {name} {value} exceeds the limit \"{name}\" of {limit}");
        return Err(Error::new(ErrorKind::SizeLimit, message));
    }
    Ok(value as u32)
}

impl OptionsHandle {
    pub(super) fn reading(&self) -> ReadOptions {
        self.reader.clone().limits(self.limits)
    }

    pub(super) fn checked_dimension(&self, dimension: u64) -> Result<usize> {
        Ok(within(dimension, self.limits.dimension, "dimension")? as usize)
    }

    pub(super) fn checked_exponent(&self, exponent: u64) -> Result<u32> {
        within(exponent, self.limits.exponent, "exponent")
    }

    /// Refuses a number that certainly has too many digits: each limb below the top one adds over 19.
    pub(super) fn check_limbs(&self, limbs: usize) -> Result<()> {
        if limbs.saturating_sub(1).saturating_mul(19) <= self.limits.digits {
            return Ok(());
        }
        let message =
            format!("a number of {limbs} limbs exceeds the limit \"digits\" of {}", self.limits.digits);
        Err(Error::new(ErrorKind::SizeLimit, message))
    }

    pub(super) fn check_order(&self, order: usize) -> Result<()> {
        within(order as u64, self.limits.order, "order").map(drop)
    }
}

fn with_option(reader: ReadOptions, name: &str, value: &str) -> Result<ReadOptions> {
    let wrong = |expected: &str| Error::invalid(format!("the option {name} takes {expected}, not {value:?}"));
    let flag = || value.parse::<bool>().map_err(|_| wrong("true or false"));
    let sides = || value.split_once('=').ok_or_else(|| wrong("NAME=VALUE"));
    Ok(match name {
        "ring" => reader.ring(value),
        "var" => reader.variable(value),
        "op" => reader.operator(value),
        "parameters" => super::ring::names_in(Some(value)).into_iter().fold(reader, ReadOptions::parameter),
        "algebraic" => reader.algebraic(value),
        "set" => sides().map(|(name, value)| reader.set(name.trim(), value))?,
        "system" => reader.system(flag()?),
        "transpose" => reader.transpose(flag()?),
        "unknowns" => super::ring::names_in(Some(value)).into_iter().fold(reader, ReadOptions::unknown),
        "products" => reader.products(value.parse()?),
        "matrix" => reader.matrix(value),
        "from" => reader.language(value.parse()?),
        "strict" => reader.strict(flag()?),
        "vars" => super::ring::names_in(Some(value)).into_iter().fold(reader, ReadOptions::system_variable),
        "dlog" => reader.dlog(flag()?),
        "along" => sides().map(|(name, value)| reader.along(name.trim(), value))?,
        "derivative" => sides().map(|(function, value)| reader.derivative(function.trim(), value))?,
        _ => return Err(Error::invalid(format!("the reader has no option {name:?}"))),
    })
}

/// Sets an option of the reader, under its name in the command. Both strings are copied.
///
/// - "ring": "diff", "euler", "shift", "delta", "commutative", "qshift:Q" or "general:SIGMA,DELTA"
/// - "var", "op": the names of t and D
/// - "parameters": names with commas between them, added to those set before
/// - "algebraic": a minimal polynomial, such as "I^2+1"
/// - "set": a value for one more parameter, such as "eps=1/11"
/// - "system": "true" if the text holds M of D*y = M*y, or "false"
/// - "transpose": "true" to transpose the text's matrix first, or "false"
/// - "unknowns": for equations, the unknowns in order, with commas between them; other functions are known
/// - "products": what D*t means: "ring", "commutative" (t*D) or "auto" (as in the text's own system)
/// - "matrix": which of several matrices, by name or by position from 1
/// - "from": the text's language, such as "mathematica" or "gp"
/// - "strict": "true" to make each guess an error, or "false"
/// - "vars": the variables of a list of matrices, with commas between them
/// - "dlog": "true" if the system's text holds A of dy = (dA)*y, or "false"
/// - "along": one more equation of a curve to which the system is restricted, such as "y=3*x"
/// - "derivative": the derivative of one more function, such as "psi[x]=dpsi[x]"
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_options_set_reader(
    options: Option<&mut OptionsHandle>,
    name: *const c_char,
    value: *const c_char,
    error: Option<&mut ErrorHandle>,
) -> Status {
    set(options, error, |options| {
        // SAFETY: the caller's strings end in NUL.
        let (name, value) = unsafe { (string(name, "name")?, string(value, "value")?) };
        options.reader = with_option(options.reader.clone(), name, value)?;
        Ok(())
    })
}

/// Sets a limit on input, past which it is refused with `OREFORM_SIZE_LIMIT`. "dimension", "order" and
/// "exponent" bound text, bulk data, new matrices and powers. "digits" bounds each number in text and
/// bulk data. "bytes", "nesting", "names" and "expansion" bound text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_options_set_size_limit(
    options: Option<&mut OptionsHandle>,
    name: *const c_char,
    limit: u64,
    error: Option<&mut ErrorHandle>,
) -> Status {
    // SAFETY: the caller's string ends in NUL.
    set(options, error, |options| options.limits.set(unsafe { string(name, "name") }?, limit as usize))
}
