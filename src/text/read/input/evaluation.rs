//! The value of a text's problem in a ring.

use super::Input;
use crate::control::{self, Charge};
use crate::text::Equations;
use crate::text::read::Products;
use crate::text::read::meaning::{Evaluator, Findings, Shared, gathered};
use crate::text::read::problem::{Part, Problem};
use crate::text::read::scope::Id;
use crate::text::read::source::{Fault, NOWHERE, Notes, Outcome};
use crate::text::read::syntax::Doubt;
use crate::text::read::warnings::{Shape, reading_of_products, remaining};
use crate::{Error, Expression, Matrix, Operator, Phase, Ring, RingKind};

/// Entries are evaluated in runs of about this many bytes, with a report of progress after each.
const BATCH_BYTES: usize = 8 << 20;

/// A problem in a ring, before any value is set.
pub(crate) struct Evaluated {
    pub matrix: Matrix,
    pub equations: Option<Equations>,
    pub partials: Vec<(String, Matrix)>,
}

/// What the entries have met.
#[derive(Default)]
struct Met {
    difference: Option<usize>,
    doubts: Vec<(Doubt, usize)>,
}

impl Met {
    fn add(&mut self, findings: Findings) {
        self.difference = self.difference.or(findings.difference);
        self.doubts.extend(findings.doubts);
    }
}

impl Input<'_> {
    fn shared(&self) -> Shared<'_> {
        Shared::new(self.source.text(), self.scope.language, &self.scope.formulas, &self.options.limits)
    }

    /// Whether `D*t` is `t*D`, if the language tells.
    fn commutes(&self) -> Option<bool> {
        let grammar = self.language.grammar();
        // Python's products are those of the ring that the file defines.
        if self.scope.stated.has_ore_ring && grammar.declares_functions {
            Some(false)
        } else {
            grammar.commutes
        }
    }

    /// Evaluates the functions that the header lists, and gives the derivatives that are stated.
    pub(crate) fn stated_functions(&self, ring: &Ring) -> Outcome<Vec<(Expression, Expression)>> {
        let shared = self.shared();
        let value =
            |&id: &Id| Ok(Expression::from(Evaluator::new(&shared, ring, true).operator(id)?.coefficient(0)));
        gathered(self.functions.iter().map(value))?;
        let sides = gathered(self.derivatives.as_flattened().iter().map(value))?;
        Ok(sides.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect())
    }

    /// `notes` gains the warnings.
    pub(crate) fn evaluate(&self, ring: &Ring, is_main: bool, notes: &mut Notes) -> Outcome<Evaluated> {
        notes.extend(&self.notes);
        let (shared, mut met) = (self.shared(), Met { difference: None, doubts: self.doubts.clone() });
        let (evaluated, shape) = match &self.problem {
            Problem::Equations(system) => {
                let (matrix, equations, findings) =
                    system.evaluate(&shared, ring, self.dialect, self.options.known_as_expressions)?;
                met.doubts.extend(findings.doubts);
                let shape =
                    Shape { rows: 1, columns: 1, is_lone: true, is_named: false, has_signs: self.has_signs };
                (Evaluated { matrix, equations: Some(equations), partials: Vec::new() }, shape)
            }
            Problem::Matrices(parts) => {
                let matrices = gathered(parts.iter().map(|part| self.matrix(part, &shared, ring, &mut met)))?;
                let Part { ref grid, is_lone, is_named, .. } = parts[0];
                let (rows, columns) = if self.options.transpose {
                    (grid.columns, grid.rows)
                } else {
                    (grid.rows, grid.columns)
                };
                (
                    self.assembled(parts, matrices, is_main, notes)?,
                    Shape { rows, columns, is_lone, is_named, has_signs: false },
                )
            }
        };
        if let (Some(offset), Products::Auto) = (met.difference, self.products) {
            notes.placed(
                offset,
                reading_of_products(self.language, self.commutes(), ring)
                    .map_err(|fault| fault.or_at(offset))?,
            );
        }
        remaining(&met.doubts, &shape)
            .into_iter()
            .for_each(|(doubt, offset)| notes.placed(offset, doubt.message()));
        Ok(evaluated)
    }

    fn matrix(&self, part: &Part, shared: &Shared, ring: &Ring, met: &mut Met) -> Outcome<Matrix> {
        let commutes = match self.products {
            Products::Auto => self.commutes().unwrap_or(true),
            stated => stated == Products::Commutative,
        };
        let (cells, charge) = (&part.grid.cells, Charge::of::<Operator>(part.grid.cells.len()));
        let length = |id: Id| {
            Some(&shared.formulas[id].site.span)
                .filter(|span| span.start != NOWHERE)
                .map_or(0, |span| span.len())
        };
        let (mut rest, mut entries) = (&cells[..], Vec::with_capacity(cells.len()));
        while !rest.is_empty() {
            control::report(Phase::Parsing, cells.len() - rest.len(), Some(cells.len()));
            let (mut count, mut bytes) = (0, 0);
            while count < rest.len() && (bytes < BATCH_BYTES || count % control::threads() != 0) {
                (count, bytes) = (count + 1, bytes + 32 + length(rest[count]));
            }
            let batch = rest.split_off(..count).unwrap_or_default();
            let values = control::parallel_map(batch, 32 * bytes, |&id| {
                let mut evaluator = Evaluator::new(shared, ring, commutes);
                let operator = if id == Id::ZERO { ring.zero() } else { evaluator.operator(id)? };
                Ok((operator, evaluator.findings()))
            });
            for (operator, findings) in gathered(values)? {
                entries.push(operator);
                met.add(findings);
            }
        }
        drop(charge);
        Ok(Matrix::new(ring, part.grid.rows, part.grid.columns, entries)?)
    }

    fn assembled(
        &self,
        parts: &[Part],
        mut matrices: Vec<Matrix>,
        is_main: bool,
        notes: &mut Notes,
    ) -> Outcome<Evaluated> {
        let mut partials = Vec::new();
        if self.options.partials && self.options.system {
            let name = |part: &Part, matrix: &Matrix| {
                part.variable.clone().unwrap_or_else(|| matrix.ring().field().variable_name().to_string())
            };
            partials = parts
                .iter()
                .zip(&matrices)
                .map(|(part, matrix)| (name(part, matrix), matrix.clone()))
                .collect();
        }
        let matrix = if parts.len() == 1 || parts[0].variable.is_some() {
            matrices.swap_remove(0)
        } else {
            self.column(parts, &matrices, notes)?
        };
        Ok(Evaluated { matrix: self.as_problem(matrix, is_main, notes)?, equations: None, partials })
    }

    /// The operators of several statements.
    fn column(&self, parts: &[Part], matrices: &[Matrix], notes: &mut Notes) -> Outcome<Matrix> {
        let (mut entries, is_guess, text) = (Vec::new(), self.options.matrix.is_none(), self.source.text());
        for (part, matrix) in parts.iter().zip(matrices) {
            let is_scalar = matrix.order() <= Some(0);
            if is_guess && is_scalar && part.is_used {
                continue;
            }
            if matrix.row_count().min(matrix.column_count()) > 1 || is_guess && (is_scalar || part.is_used) {
                let advice = "list the operators with --matrix, as in --matrix L1,L2";
                return Err(Fault::syntax(
                    part.offset,
                    format!("this statement may not be one of the operators: {advice}"),
                ));
            }
            entries.extend_from_slice(matrix.entries());
        }
        let is_wrapped = |pair: &&[Part]| {
            let (line, is_digit) =
                (text.get(pair[0].offset..pair[1].offset).unwrap_or("").trim_end(), |c: char| {
                    c.is_ascii_digit()
                });
            !pair[1].is_named
                && line.len() >= 60
                && line.ends_with(is_digit)
                && text[pair[1].offset..].starts_with(is_digit)
        };
        if let Some(pair) = parts.windows(2).find(is_wrapped) {
            let message = "this line is read as another operator: end the one before with a backslash if a number goes on here, or else with a semicolon";
            notes.placed(pair[1].offset, message);
        }
        let column = Matrix::new(matrices[0].ring(), entries.len(), 1, entries)?;
        Ok(if self.options.transpose { column.transpose() } else { column })
    }

    /// Applies `--system`, or warns that it may be missing.
    fn as_problem(&self, matrix: Matrix, is_main: bool, notes: &mut Notes) -> Outcome<Matrix> {
        let (ring, name) = (matrix.ring(), matrix.ring().operator_name());
        if self.options.system {
            if matrix.order() > Some(0) {
                let advice =
                    format!("leave out --system, or use --parameters {name} if {name} is a parameter");
                return Err(Error::invalid(format!(
                    "the matrix of a system must not contain the operator {name}: {advice}"
                ))
                .into());
            }
            return Ok(matrix.first_order_system()?);
        }
        let is_stated =
            self.is_report || self.options.known_ring.is_some() || self.options.operator_is_optional;
        if is_main && !is_stated && !self.used.contains(name) && !matrix.is_zero() && !self.has_ore_poly() {
            let variable = ring.field().variable_name();
            notes.guess(if ring.kind() == RingKind::Commutative {
                format!("the matrix has no operator in it, so every entry is a scalar: use --op {variable} for polynomials in {variable}")
            } else {
                format!("the matrix has no operator in it: use --system if it is M of {name}·Y = M·Y, or --op to name the operator")
            });
        }
        Ok(matrix)
    }
}
