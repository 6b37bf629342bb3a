//! Reading: decode, find the layout, infer the ring, and evaluate each entry.

mod boxes;
mod choice;
mod commands;
mod doubts;
mod equations;
mod evaluate;
mod extent;
mod growth;
mod infer;
mod input;
mod json;
mod layout;
mod lexer;
mod likeness;
mod names;
mod options;
mod powers;
mod source;
mod statements;
mod structure;
mod value;

pub(super) use infer::RING_NAMES;
pub(super) use json::HEADER_KEYS;
pub use names::split_list;
pub use options::{Limits, Products, ReadOptions};

use infer::Evidence;
use input::Input;
use lexer::Syntax;
use names::resolve;
use options::Declared;
use source::{Outcome, Source, excerpt};

use super::Equations;
use crate::control;
use crate::{Control, Error, ErrorKind, Field, Matrix, Operator, Phase, RationalFunction, Result, Ring};

/// A matrix that was read. Its ring says which variable, operator and parameters were used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed {
    /// The matrix.
    pub matrix: Matrix,
    /// Warnings for the user: each is a guess that the reader made, with the option or the edit that settles it.
    pub notes: Vec<String>,
    /// If the text holds equations, their unknowns, which are the matrix's columns, and their right side.
    pub equations: Option<Equations>,
    /// On request, each variable of a system with its M, the main variable first.
    pub(crate) partials: Vec<(String, Matrix)>,
    /// Whether the matrix is D·I − M of a system whose M the text holds.
    pub(crate) is_system: bool,
}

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
    let operator = parse_operator(text, &infer::scalar_ring(field)?)?;
    if operator.order() > Some(0) {
        return Err(Error::new(ErrorKind::Parse, "expected a rational function, found an operator"));
    }
    Ok(operator.coefficient(0))
}

/// `current` follows the input in hand, for the caller to blame.
fn read_all(inputs: &[(&[u8], &ReadOptions)], current: &mut usize) -> Result<Vec<Parsed>> {
    let Some(&(_, options)) = inputs.first() else { return Ok(Vec::new()) };
    control::report(Phase::Parsing, 0, None);
    let mut sources = Vec::new();
    for (index, (bytes, options)) in inputs.iter().enumerate() {
        *current = index;
        sources.push(Source::new(bytes, &options.limits)?);
    }
    let (mut laid_out, mut declared) = (Vec::new(), options.declared.clone());
    for (index, (source, (_, own))) in sources.iter().zip(inputs).enumerate() {
        *current = index;
        let input = Input::new(source, own, &declared).map_err(|fault| source.locate(fault))?;
        adopt(&mut declared, &input.declared, &options.declared)?;
        laid_out.push(input);
    }
    let mut evidence = Evidence {
        used: laid_out.iter().flat_map(|input| input.names.used.clone()).collect(),
        nearby: laid_out.iter().flat_map(|input| input.nearby.used.clone()).collect(),
        syntax: laid_out.iter().flat_map(Input::syntaxes).find(|&s| s != Syntax::Own).unwrap_or(Syntax::Own),
        is_system: options.system || laid_out[0].is_equations(),
        is_equations: laid_out.iter().all(Input::is_equations),
        radicals: None,
        values: options.values.clone(),
    };
    // Each new radical at least doubles the degree of the field, which has a limit.
    loop {
        let fault = match evaluate_all(&laid_out, &declared, &evidence, options, current) {
            Ok(all) => return Ok(all),
            Err(fault) => fault,
        };
        let Some(radical) = fault.missing.as_deref().filter(|_| options.known_ring.is_none()) else {
            return Err(sources[*current].locate(fault));
        };
        match &mut evidence.radicals {
            // Beside a radical, I is no parameter, and that may change which radicals are needed.
            None if evidence.used.contains("I") => evidence.radicals = Some(Vec::new()),
            radicals => radicals.get_or_insert_default().push(radical.clone()),
        }
    }
}

fn evaluate_all(
    inputs: &[Input],
    declared: &Declared,
    evidence: &Evidence,
    options: &ReadOptions,
    current: &mut usize,
) -> Outcome<Vec<Parsed>> {
    let mut notes = Vec::new();
    *current = 0;
    let ring = match &options.known_ring {
        Some(ring) => ring.clone(),
        None => infer::infer(declared, evidence, &options.limits, &mut notes)?,
    };
    let mut all = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        *current = index;
        let (matrix, mut equations) = input.evaluate(&ring, &options.values, index == 0, &mut notes)?;
        if let Some(equations) = &mut equations {
            equations.right_side = specialised(equations.right_side.clone(), options)?;
        }
        all.push(Parsed {
            matrix: specialised(matrix, options)?,
            notes: std::mem::take(&mut notes),
            equations,
            partials: Vec::new(),
            is_system: input.is_system(),
        });
    }
    Ok(all)
}

/// Adds what a header says, where no option overrides it.
fn adopt(declared: &mut Declared, header: &Declared, options: &Declared) -> Result<()> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    for (what, slot, stated, option) in [
        ("ring", &mut declared.ring, &header.ring, &options.ring),
        ("variable", &mut declared.variable, &header.variable, &options.variable),
        ("operator", &mut declared.operator, &header.operator, &options.operator),
        ("algebraic number", &mut declared.algebraic, &header.algebraic, &options.algebraic),
    ] {
        let (Some(stated), None) = (stated, option) else { continue };
        let earlier = slot.get_or_insert_with(|| stated.clone());
        if squeezed(earlier) != squeezed(stated) {
            let (stated, earlier) = (excerpt(stated), excerpt(earlier));
            return Err(Error::mismatch(format!(
                "the {what} is {stated} here, but {earlier} in an earlier input"
            )));
        }
    }
    declared.parameters.extend(header.parameters.iter().cloned());
    declared.radicals.extend(header.radicals.iter().cloned());
    Ok(())
}

fn specialised(mut matrix: Matrix, options: &ReadOptions) -> Outcome<Matrix> {
    for (name, text) in &options.values {
        let field = matrix.ring().field();
        let name = resolve(name, field.names().iter());
        let Some(index) = field.index_of(&name).filter(|_| field.parameter_names().contains(&name)) else {
            let known = match field.parameter_names() {
                [] => "there are none".to_string(),
                names => format!("they are {}", names.join(", ")),
            };
            return Err(Error::invalid(format!(
                "{} is not a parameter that can be set: {known}",
                excerpt(&name)
            ))
            .into());
        };
        let value = infer::function("value", text, field, &options.limits)?;
        let functions = matrix.entries().iter().flat_map(Operator::coefficients);
        let functions = functions.chain([matrix.ring().sigma_t(), matrix.ring().delta_t()]);
        let degree = functions.map(|f| f.numerator().degree(index).max(f.denominator().degree(index))).max();
        growth::check_substitution(degree.unwrap_or(0), &value, &options.limits)?;
        matrix = matrix.specialise(&name, &value)?;
    }
    Ok(matrix)
}
