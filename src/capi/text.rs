//! Rings, operators and matrices from and to text.

use std::ffi::c_char;
use std::fmt::Display;
use std::io::Write;

use super::call::{array, given, guard, handle, limited, produce, string, unknown};
use super::handles::{matrix_of, operator_of, ring_of};
use super::{ErrorHandle, MatrixHandle, OperatorHandle, OptionsHandle, RingHandle, Status, StringHandle};
use crate::control::Charge;
use crate::text::{self, Format, Parsed, Report};
use crate::{Error, ErrorKind, Matrix, Operator, Result};

/// Format: the bare expression in the library's own syntax. Each other format is a file that states the ring.
pub const OREFORM_FORMAT_EXPRESSION: i32 = 0;
/// Format: the library's own syntax. It reads back to the same matrix and ring.
pub const OREFORM_FORMAT_TEXT: i32 = 1;
/// Format: JSON with a format version. It reads back to the same matrix and ring.
pub const OREFORM_FORMAT_JSON: i32 = 2;
/// Format: a LaTeX document.
pub const OREFORM_FORMAT_LATEX: i32 = 3;
/// Format: Maple assignments.
pub const OREFORM_FORMAT_MAPLE: i32 = 4;
/// Format: Mathematica assignments.
pub const OREFORM_FORMAT_MATHEMATICA: i32 = 5;
/// Format: Sage statements.
pub const OREFORM_FORMAT_SAGE: i32 = 6;
/// Format: sizes in place of entries.
pub const OREFORM_FORMAT_SUMMARY: i32 = 7;
/// Format: for an answer about equations, only the resulting equations, in the notation that they came in.
pub const OREFORM_FORMAT_EQUATIONS: i32 = 8;

/// Text in memory, whose growth counts against the memory limit before it happens.
#[derive(Default)]
pub(super) struct Sink {
    bytes: Vec<u8>,
    charge: Charge,
}

impl Write for Sink {
    fn write(&mut self, piece: &[u8]) -> std::io::Result<usize> {
        let needed = self.bytes.len() + piece.len() + 1;
        if needed > self.charge.bytes() {
            self.charge.grow(needed + needed / 4 - self.charge.bytes());
            self.bytes.try_reserve_exact(self.charge.bytes() - self.bytes.len())?;
        }
        self.bytes.extend_from_slice(piece);
        Ok(piece.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn no_room() -> Error {
    Error::new(ErrorKind::MemoryLimit, "there is no memory for the text")
}

fn printed(
    value: &impl Display,
    format: i32,
    file: impl FnOnce(&mut Sink, Format) -> Result<()>,
) -> Result<Vec<u8>> {
    if format != OREFORM_FORMAT_EXPRESSION {
        return written(format, file);
    }
    let mut sink = Sink::default();
    write!(sink, "{value}").map(|()| sink.bytes).map_err(|_| no_room())
}

/// What `file` writes in a format that states the ring.
pub(super) fn written(format: i32, file: impl FnOnce(&mut Sink, Format) -> Result<()>) -> Result<Vec<u8>> {
    let mut sink = Sink::default();
    let format = match format {
        OREFORM_FORMAT_EXPRESSION => return Err(Error::invalid("an answer has no bare expression")),
        OREFORM_FORMAT_TEXT => Format::Text,
        OREFORM_FORMAT_JSON => Format::Json,
        OREFORM_FORMAT_LATEX => Format::Latex,
        OREFORM_FORMAT_MAPLE => Format::Maple,
        OREFORM_FORMAT_MATHEMATICA => Format::Mathematica,
        OREFORM_FORMAT_SAGE => Format::Sage,
        OREFORM_FORMAT_SUMMARY => Format::Summary,
        OREFORM_FORMAT_EQUATIONS => Format::Equations,
        _ => return Err(unknown("format", format)),
    };
    file(&mut sink, format).map_err(|error| if error.kind() == ErrorKind::Io { no_room() } else { error })?;
    Ok(sink.bytes)
}

/// Reads a matrix, and hands over what `select` takes from it.
fn parse<H: From<T>, T>(
    ring: Option<&RingHandle>,
    text: &[u8],
    options: Option<&OptionsHandle>,
    (out, notes): (Option<&mut *mut H>, Option<&mut *mut StringHandle>),
    select: fn(Parsed) -> Result<(T, Vec<String>)>,
) -> Result<()> {
    let out = given(out, "the output")?;
    let (value, lines) = limited(options, |options| {
        let reading = ring_of(ring).into_iter().fold(options.reading(), text::ReadOptions::in_ring);
        select(text::read_matrix(text, &reading)?)
    })?;
    *out = handle(value);
    if let Some(notes) = notes {
        *notes = handle(lines.join("\n").into_bytes());
    }
    Ok(())
}

fn whole(Parsed { matrix, mut notes, equations, .. }: Parsed) -> Result<(Matrix, Vec<String>)> {
    notes.extend(equations.and_then(|equations| equations.unused_right_side()));
    Ok((matrix, notes))
}

fn only_entry(parsed: Parsed) -> Result<(Operator, Vec<String>)> {
    let (matrix, mut notes) = whole(parsed)?;
    // A matrix without D may be meant as a system, but a lone rational function is just that.
    notes.retain(|note| !note.contains("has no operator"));
    let shape = format!("{}×{}", matrix.row_count(), matrix.column_count());
    match matrix.entries() {
        [operator] => Ok((operator.clone(), notes)),
        _ => Err(Error::new(ErrorKind::Parse, format!("expected one expression, found a {shape} matrix"))),
    }
}

/// A new ring, which the caller frees, from a `spec` as for the reader's option "ring", such as "qshift:q".
/// The reader's other options give the names, the algebraic number and more parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_ring_parse(
    spec: *const c_char,
    options: Option<&OptionsHandle>,
    ring: Option<&mut *mut RingHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, ring, error, |options| {
        // SAFETY: the caller's string ends in NUL.
        text::read_ring(&options.reading().ring(unsafe { string(spec, "spec") }?))
    })
}

/// Reads a new matrix from `length` bytes of UTF-8 or UTF-16, in any syntax that the command reads.
/// If `ring` is NULL, the reader's options and the text decide the ring: see `oreform_matrix_ring`.
/// Unless `notes` is NULL, it receives a new string with a line for each thing the user should be told,
/// such as how an ambiguous product was read. The caller frees both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_matrix_parse(
    ring: Option<&RingHandle>,
    text: *const c_char,
    length: u64,
    options: Option<&OptionsHandle>,
    matrix: Option<&mut *mut MatrixHandle>,
    notes: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    guard(error, || {
        // SAFETY: the caller's text holds `length` bytes.
        parse(ring, unsafe { array(text.cast(), length, "text") }?, options, (matrix, notes), whole)
    })
}

/// Reads a new operator as `oreform_matrix_parse` reads a matrix. The caller frees it and the notes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oreform_operator_parse(
    ring: Option<&RingHandle>,
    text: *const c_char,
    length: u64,
    options: Option<&OptionsHandle>,
    a: Option<&mut *mut OperatorHandle>,
    notes: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    guard(error, || {
        // SAFETY: the caller's text holds `length` bytes.
        parse(ring, unsafe { array(text.cast(), length, "text") }?, options, (a, notes), only_entry)
    })
}

/// The ring in an `OREFORM_FORMAT_`, as a new string that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_ring_to_string(
    ring: Option<&RingHandle>,
    format: i32,
    options: Option<&OptionsHandle>,
    string: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, string, error, |_| {
        let ring = ring_of(ring)?;
        printed(ring, format, |sink, format| Report::new(ring).write(sink, format))
    })
}

/// The operator in an `OREFORM_FORMAT_`, as a new string that the caller frees. A file calls it `operator`.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_operator_to_string(
    a: Option<&OperatorHandle>,
    format: i32,
    options: Option<&OptionsHandle>,
    string: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, string, error, |_| {
        let a = operator_of(a, "a")?;
        printed(a, format, |sink, format| text::write_operator(sink, a, format))
    })
}

/// The matrix in an `OREFORM_FORMAT_`, as a new string that the caller frees. A file calls it `A`.
#[unsafe(no_mangle)]
pub extern "C" fn oreform_matrix_to_string(
    a: Option<&MatrixHandle>,
    format: i32,
    options: Option<&OptionsHandle>,
    string: Option<&mut *mut StringHandle>,
    error: Option<&mut ErrorHandle>,
) -> Status {
    produce(options, string, error, |_| {
        let a = matrix_of(a, "a")?;
        printed(a, format, |sink, format| text::write_matrix(sink, a, format))
    })
}
