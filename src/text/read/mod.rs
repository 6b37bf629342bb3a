//! Reading, in four steps: the language is decided, the text is parsed, the scope says what each name stands for,
//! and the formulas are evaluated in the ring that their names give.
//!
//! 1. A name is a constant only if nothing in the file says otherwise.
//! 2. What the file states beats any guess.
//! 3. Where the languages that fit the evidence would read it differently, it is refused, or read with a warning.

mod boxes;
mod input;
mod language;
mod likeness;
mod meaning;
mod options;
mod problem;
mod reading;
mod ring;
mod scope;
mod source;
mod syntax;
mod variables;
mod warnings;

pub use language::Language;
pub(crate) use likeness::USUAL_VARIABLES;
pub use options::{Limits, Products, ReadOptions};
pub use reading::Parsed;
pub(super) use ring::RING_NAMES;
pub(super) use syntax::HEADER_KEYS;
pub use syntax::split_list;

use reading::read_all;

use crate::{Control, Error, ErrorKind, Field, Matrix, Operator, RationalFunction, Result, Ring};

/// Reads a matrix in any known syntax, from UTF-8 or UTF-16.
///
/// A flat list is one column, and a lone expression is a 1×1 matrix. Linear equations give a row each.
///
/// # Errors
/// If the text is malformed or ambiguous, or a limit is reached. Errors in the text have a place.
pub fn read_matrix(input: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Parsed> {
    let mut all = read_matrices(&[(input.as_ref(), options)]).map_err(|(_, error)| error)?;
    Ok(all.remove(0))
}

/// Reads several texts into one ring, which has the parameters of them all.
///
/// The first text's options say what the ring is, and which values are set.
///
/// # Errors
/// As for [`read_matrix`], with the position of the text at fault; or if the headers name different rings.
pub fn read_matrices(inputs: &[(&[u8], &ReadOptions)]) -> Result<Vec<Parsed>, (usize, Error)> {
    let mut current = 0;
    Control::new().run(|| read_all(inputs, &mut current)).map_err(|error| (current, error))
}

/// Reads one operator, as [`read_matrix`] reads a 1×1 matrix.
///
/// # Errors
/// As for [`read_matrix`]; or if the text holds a larger matrix.
pub fn read_operator(input: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Operator> {
    let matrix = read_matrix(input, options)?.matrix;
    match matrix.entries() {
        [operator] => Ok(operator.clone()),
        _ => {
            let shape = format!("{}×{}", matrix.row_count(), matrix.column_count());
            Err(Error::new(ErrorKind::Parse, format!("expected one expression, found a {shape} matrix")))
        }
    }
}

/// The ring that the options describe. Names in a spec such as `qshift:q` become parameters.
///
/// # Errors
/// If they describe none.
pub fn read_ring(options: &ReadOptions) -> Result<Ring> {
    Ok(read_matrix("[]", options)?.matrix.ring().clone())
}

/// Reads a matrix over `ring`. [`ReadOptions::in_ring`] does this with other options.
///
/// # Errors
/// As for [`read_matrix`].
pub fn parse_matrix(text: &str, ring: &Ring) -> Result<Matrix> {
    Ok(read_matrix(text, &ReadOptions::new().in_ring(ring))?.matrix)
}

/// Reads an operator of `ring`.
///
/// # Errors
/// As for [`read_operator`].
pub fn parse_operator(text: &str, ring: &Ring) -> Result<Operator> {
    read_operator(text, &ReadOptions::new().in_ring(ring))
}

/// Reads an element of `field`.
///
/// # Errors
/// As for [`read_operator`]; or if the text holds an operator.
pub fn parse_function(text: &str, field: &Field) -> Result<RationalFunction> {
    let operator = parse_operator(text, &ring::scalar_ring(field)?)?;
    if operator.order() > Some(0) {
        return Err(Error::new(ErrorKind::Parse, "expected a rational function, found an operator"));
    }
    Ok(operator.coefficient(0))
}
