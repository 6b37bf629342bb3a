//! The ring handle.

use std::ffi::c_char;

use super::call::{answer, optional_string, produce, string, unknown};
use super::handles::{function_of, ring_of};
use super::{AnswerHandle, ErrorHandle, OperatorHandle, OptionsHandle, RingHandle, Status, StringHandle};
use crate::questions::Answer;
use crate::text::{Format, Report, Value};
use crate::{Error, ErrorKind, Field, Integer, Polynomial, RationalFunction, Result, Ring, RingKind};

/// Ring: sigma(t) = t, delta(t) = 1.
pub const OREFORM_RING_DIFF: i32 = 0;
/// Ring: sigma(t) = t, delta(t) = t.
pub const OREFORM_RING_EULER: i32 = 1;
/// Ring: sigma(t) = t + 1, delta = 0.
pub const OREFORM_RING_SHIFT: i32 = 2;
/// Ring: sigma(t) = t + 1, delta(t) = 1.
pub const OREFORM_RING_DELTA: i32 = 3;
/// Ring: sigma(t) = q*t with q != 1, delta = 0. `oreform_ring_with_twist` makes it.
pub const OREFORM_RING_QSHIFT: i32 = 4;
/// Ring: sigma(t) = t, delta = 0.
pub const OREFORM_RING_COMMUTATIVE: i32 = 5;
/// Ring: any other sigma and delta. `oreform_ring_with_twist` makes it.
pub const OREFORM_RING_GENERAL: i32 = 6;

const KINDS: [(i32, RingKind); 7] = [
    (OREFORM_RING_DIFF, RingKind::Diff),
    (OREFORM_RING_EULER, RingKind::Euler),
    (OREFORM_RING_SHIFT, RingKind::Shift),
    (OREFORM_RING_DELTA, RingKind::Delta),
    (OREFORM_RING_QSHIFT, RingKind::QShift),
    (OREFORM_RING_COMMUTATIVE, RingKind::Commutative),
    (OREFORM_RING_GENERAL, RingKind::General),
];

/// Above any degree that a field accepts, and small enough to spell out densely.
const LARGEST_DENSE_DEGREE: u32 = 1 << 12;

/// Frees a ring handle that no other thread is using. Its operators and matrices stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_free(ring: Option<Box<RingHandle>>) {
    drop(ring);
}

/// A new ring of an `OREFORM_RING_` kind, with these names for t and D. The caller frees it.
/// `parameters` holds names with commas between them, such as "eps,m", and may be NULL or empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_ring_new(
    kind: i32,
    variable: *const c_char,
    operator_name: *const c_char,
    parameters: *const c_char,
    ring: Option<&mut *mut RingHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, ring, error, |_| {
        // SAFETY: the caller's strings end in NUL.
        let (variable, operator_name, parameters) = unsafe {
            let parameters = optional_string(parameters, "parameters")?;
            (string(variable, "variable")?, string(operator_name, "operator_name")?, parameters)
        };
        let known = KINDS.iter().find(|known| known.0 == kind).ok_or_else(|| unknown("ring kind", kind))?;
        Ring::named(known.1, &Field::new(variable, &names_in(parameters))?, operator_name)
    })
}

pub(super) fn names_in(list: Option<&str>) -> Vec<&str> {
    list.filter(|list| !list.trim().is_empty())
        .iter()
        .flat_map(|list| crate::text::split_list(list))
        .collect()
}

/// The integer coefficients, constant first, of a multiple of a polynomial in t over Q.
fn dense_coefficients(polynomial: &RationalFunction) -> Result<Vec<Integer>> {
    let numerator = polynomial.numerator();
    let in_t_alone = numerator.terms().all(|(exponents, _)| exponents[1..].iter().all(|&e| e == 0));
    if !in_t_alone || !polynomial.denominator().is_constant() {
        let variable = polynomial.field().variable_name();
        return Err(Error::invalid(format!(
            "the minimal polynomial must be a polynomial in {variable} over Q"
        )));
    }
    if numerator.degree(0) > LARGEST_DENSE_DEGREE {
        return Err(Error::new(ErrorKind::Unsupported, "the degree of the minimal polynomial is too large"));
    }
    let mut dense = vec![Integer::ZERO; numerator.degree(0) as usize + 1];
    numerator.terms().for_each(|(exponents, c)| dense[exponents[0] as usize] = c.clone());
    Ok(dense)
}

/// A new ring, which the caller frees: `ring` with a root `name` of `minimal_polynomial` added to F.
/// That is an operator of order 0, of any ring: a polynomial in its t, irreducible over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_ring_with_algebraic(
    ring: Option<&RingHandle>,
    name: *const c_char,
    minimal_polynomial: Option<&OperatorHandle>,
    options: Option<&OptionsHandle>,
    extended: Option<&mut *mut RingHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, extended, error, |_| {
        // SAFETY: the caller's string ends in NUL.
        let (ring, name) = (ring_of(ring)?, unsafe { string(name, "name") }?);
        let polynomial = function_of(minimal_polynomial, "minimal_polynomial")?;
        let field = ring.field().with_algebraic(name, &dense_coefficients(&polynomial)?)?;
        Ring::new(ring.operator_name(), ring.sigma_t().to_field(&field)?, ring.delta_t().to_field(&field)?)
    })
}

/// A new ring, which the caller frees, with the names and the field of `ring` and these sigma(t) and
/// delta(t). Both are operators of order at most 0 over that field, and sigma(t) = a*t + b with a != 0.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_with_twist(
    ring: Option<&RingHandle>,
    sigma_t: Option<&OperatorHandle>,
    delta_t: Option<&OperatorHandle>,
    options: Option<&OptionsHandle>,
    twisted: Option<&mut *mut RingHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, twisted, error, |_| {
        let ring = ring_of(ring)?;
        let value = |operator, name| function_of(operator, name)?.to_field(ring.field());
        Ring::new(ring.operator_name(), value(sigma_t, "sigma_t")?, value(delta_t, "delta_t")?)
    })
}

/// Which `OREFORM_RING_` this is.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_kind(
    ring: Option<&RingHandle>,
    kind: Option<&mut i32>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    answer(None, kind, error, |_| {
        let kind = ring_of(ring)?.kind();
        Ok(KINDS.iter().find(|known| known.1 == kind).map_or(OREFORM_RING_GENERAL, |known| known.0))
    })
}

/// 1 if both are the same ring, and else 0.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_equal(
    a: Option<&RingHandle>,
    b: Option<&RingHandle>,
    equal: Option<&mut i32>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    answer(None, equal, error, |_| Ok((ring_of(a)? == ring_of(b)?).into()))
}

/// The number of generators of F(t): t, the parameters, the functions, and the algebraic number if there is one.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_generator_count(
    ring: Option<&RingHandle>,
    count: Option<&mut u64>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    answer(None, count, error, |_| Ok(ring_of(ring)?.field().names().len() as u64))
}

/// The number of parameters, which are the generators from 1 to that number.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_parameter_count(
    ring: Option<&RingHandle>,
    count: Option<&mut u64>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    answer(None, count, error, |_| Ok(ring_of(ring)?.field().parameter_names().len() as u64))
}

/// The functions among the generators, as a new answer that the caller frees. Its list "generators" has an expression
/// for each generator after the parameters, but for the algebraic number, and is empty if the coefficients are rational.
/// Its "header" is a text from which, with a matrix such as "[]" after it, the reader makes this ring again.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_functions(
    ring: Option<&RingHandle>,
    functions: Option<&mut *mut AnswerHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, functions, error, |_| {
        let (ring, mut header) = (ring_of(ring)?, Vec::new());
        Report::new(ring).write(&mut header, Format::Text)?;
        let mut answer = Answer::new(&ring.over(ring.field().rational())?)
            .with("generators", Value::list(ring.field().function_generators()))
            .with("header", String::from_utf8_lossy(&header).into_owned());
        answer.is_proved = true;
        Ok(AnswerHandle::new(answer, Vec::new()))
    })
}

/// The name of the generator of F(t) with this number, as a new string that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_generator_name(
    ring: Option<&RingHandle>,
    index: u64,
    name: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, name, error, |_| {
        let names = ring_of(ring)?.field().names();
        let missing = || Error::invalid(format!("no generator {index} in a field with {}", names.len()));
        Ok(names.get(index as usize).ok_or_else(missing)?.as_bytes().to_vec())
    })
}

/// The name of D, as a new string that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_operator_name(
    ring: Option<&RingHandle>,
    name: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, name, error, |_| Ok(ring_of(ring)?.operator_name().as_bytes().to_vec()))
}

/// sigma(t), as a new operator of `ring` that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_sigma(
    ring: Option<&RingHandle>,
    sigma_t: Option<&mut *mut OperatorHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, sigma_t, error, |_| ring_of(ring).map(|ring| ring.scalar(ring.sigma_t().clone())))
}

/// delta(t), as a new operator of `ring` that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_delta(
    ring: Option<&RingHandle>,
    delta_t: Option<&mut *mut OperatorHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, delta_t, error, |_| ring_of(ring).map(|ring| ring.scalar(ring.delta_t().clone())))
}

/// The primitive minimal polynomial of the algebraic number, written in t, as a new operator of
/// `ring` that the caller frees. It is 0 if there is no algebraic number.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_minimal_polynomial(
    ring: Option<&RingHandle>,
    polynomial: Option<&mut *mut OperatorHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(None, polynomial, error, |_| {
        let ring = ring_of(ring)?;
        let (field, count) = (ring.field(), ring.field().names().len());
        let dense = field.algebraic().map_or(&[][..], |(_, dense)| dense);
        let monomial = |power| std::iter::once(power).chain(std::iter::repeat_n(0, count - 1));
        let exponents = (0..dense.len() as u32).flat_map(monomial).collect();
        Ok(ring.scalar(field.element(Polynomial::from_terms(count, exponents, dense.to_vec()))))
    })
}
