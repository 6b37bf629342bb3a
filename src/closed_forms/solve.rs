//! A basis of solutions in closed form, as far as first-order factors give one.
//!
//! A system is solved block by block. Each diagonal block is one scalar equation, whose right side comes from the
//! earlier blocks.

use super::antiderivative::constant_factor;
use super::functions::{Function, Functions, adjoin};
use super::layers::Layers;
use super::right_side;
use super::variation::{Equation, Solver};
use super::writer::Writer;
use crate::closure::convert::converted;
use crate::solutions::{Extension, standard_ring};
use crate::{
    BlockTransform, Blocks, Error, ErrorKind, Expression, Matrix, Operator, Options, RationalFunction,
    Result, Ring, blocks,
};

/// Solutions of A·y = 0 and of A·y = b, each with an expression for each unknown.
///
/// Those of a recurrence hold from some index on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClosedForms {
    /// The ring of A, with a further parameter for each root that has a name. All results lie over its field.
    pub ring: Ring,
    /// Independent solutions of A·y = 0. One that holds the name of one of the `roots` stands for all its conjugates.
    pub solutions: Vec<Vec<Expression>>,
    /// The name of each root in the solutions that no sum binds, with its monic irreducible polynomial over F.
    pub roots: Vec<(String, RationalFunction)>,
    /// A solution of A·y = b; `None` if no b was given, or none was found.
    pub particular: Option<Vec<Expression>>,
    /// Whether the solutions are a whole basis.
    pub is_complete: bool,
    /// For each diagonal block, the left factor of its equation that has no first-order right factor, or 1.
    pub remaining: Vec<Operator>,
}

/// Solves A·y = 0, and A·y = b for a `right_side` with one function for each row, by splitting off first-order factors.
///
/// Each solution is put into the equations exactly. For a first-order system D·y = M·y, pass
/// [`Matrix::first_order_system`]. Parameters are independent symbols.
///
/// # Errors
/// If the ring is not `diff`, `euler`, `shift` or `delta`, some unknown can be any function, or b does not fit A; or if
/// a limit is reached, such as [`MOST_COMBINATIONS`](crate::MOST_COMBINATIONS).
pub fn closed_forms(a: &Matrix, right_side: Option<&[Expression]>, options: &Options) -> Result<ClosedForms> {
    let (given, options) = (a.ring(), &options.proving());
    given.field().require_rational("a closed form")?;
    let ring = standard_ring(given, "closed forms are found")?;
    right_side.map(|b| right_side::check(a, b)).transpose()?;
    options.run(|| {
        let a = a.map_entries(&ring, |entry| converted(entry, &ring));
        let structure = scalar_equations(&a, right_side.is_some(), options)?;
        let splits =
            structure.operators.iter().map(|own| Layers::new(own, options)).collect::<Result<Vec<_>>>()?;

        let mut constants = Extension::new(&ring);
        let unit = right_side::imaginary_unit(&mut constants, right_side.unwrap_or_default());
        let is_circular = constants.height() > 0;
        let families = splits.iter().flat_map(|split| &split.layers).flat_map(|layer| &layer.families);
        let mut roots = families
            .map(|(family, _)| adjoin(&mut constants, &family.extension))
            .collect::<Vec<_>>()
            .into_iter();
        let mut functions = Functions::new(constants);
        let b: Option<Vec<Function>> = right_side
            .map(|b| b.iter().map(|own| right_side::read(&mut functions, unit.as_ref(), own)).collect());
        let equations = splits.iter().map(|split| Equation::new(split, &mut roots, &mut functions, options));
        let equations = equations.collect::<Result<Vec<_>>>()?;

        let system =
            System { a: &a, structure, equations, solver: Solver { functions: &functions, options } };
        let (basis, writer) = (system.basis()?, Writer::new(&functions));
        let mut solutions: Vec<Vec<_>> =
            basis.iter().map(|(y, _)| y.iter().map(|f| writer.function(f)).collect()).collect();
        let write = |f: &Function| if is_circular { writer.circular_function(f) } else { writer.function(f) };
        let mut particular = b
            .map(|b| system.particular(&b))
            .transpose()?
            .flatten()
            .map(|y| y.iter().map(write).collect::<Vec<_>>());
        let ring = writer.finish(given, solutions.iter_mut().chain(&mut particular).flatten());

        let mut levels: Vec<usize> = basis.iter().filter_map(|&(_, level)| level).collect();
        levels.dedup();
        Ok(ClosedForms {
            roots: levels.into_iter().map(|level| writer.root(level, ring.field())).collect(),
            is_complete: splits.iter().all(Layers::is_complete),
            remaining: splits.iter().map(|split| remaining(split, given, &ring)).collect(),
            solutions,
            particular,
            ring,
        })
    })
}

/// The left factor that is not solved, in the answer's ring.
fn remaining(split: &Layers, given: &Ring, ring: &Ring) -> Operator {
    if split.is_complete() {
        return ring.one();
    }
    let operator = &split.remaining.ring().generator().pow(split.steps as u32) * &split.remaining;
    Extension::new(ring).lift_operator(&converted(&operator, given))
}

/// The equations of the blocks of A·y = f, with an f for each row if there is a right side.
fn scalar_equations(a: &Matrix, has_right_side: bool, options: &Options) -> Result<Blocks> {
    let (ring, inputs) = (a.ring(), if has_right_side { a.row_count() } else { 0 });
    let b = Matrix::unit(ring, a.row_count()).block(0..a.row_count(), 0..inputs);
    match a.entries() {
        [operator] if !operator.is_zero() => {
            let (one, zero) = (Matrix::unit(ring, 1), Matrix::zero(ring, 1, 1)?);
            let transform = BlockTransform {
                right_sides: zero.beside(&b),
                ways_back: one.clone(),
                ways_back_right_sides: zero,
            };
            Ok(Blocks {
                blocks: vec![vec![0]],
                operators: vec![operator.clone()],
                vectors: one,
                transform: Some(transform),
            })
        }
        _ => blocks(a, Some(&b), &options.clone().transform(true)),
    }
}

struct System<'a> {
    a: &'a Matrix,
    structure: Blocks,
    equations: Vec<Equation>,
    solver: Solver<'a>,
}

impl System<'_> {
    /// Each solution of a block that the later blocks can be solved for, with the level of its root.
    fn basis(&self) -> Result<Vec<(Vec<Function>, Option<usize>)>> {
        let mut basis = Vec::new();
        for (block, equation) in self.equations.iter().enumerate() {
            for (z, level) in self.solver.basis(equation)? {
                let Some(y) = self.continued(Some((block, z)), &[])? else { continue };
                if !self.solves(&y, &[]) {
                    return Err(Error::new(ErrorKind::Internal, "a solution does not satisfy the equations"));
                }
                basis.push((self.normalised(y), level));
            }
        }
        Ok(basis)
    }

    fn particular(&self, b: &[Function]) -> Result<Option<Vec<Function>>> {
        match self.continued(None, b)? {
            Some(y) if self.solves(&y, b) => Ok(Some(y)),
            // More equations than unknowns put conditions on b.
            Some(_) if self.a.row_count() == self.a.column_count() => {
                Err(Error::new(ErrorKind::Internal, "the particular solution does not satisfy the equations"))
            }
            _ => Ok(None),
        }
    }

    /// The unknowns for a right side, where one block may have its solution given.
    fn continued(
        &self,
        mut given: Option<(usize, Function)>,
        b: &[Function],
    ) -> Result<Option<Vec<Function>>> {
        let (functions, unknowns) = (self.solver.functions, self.a.column_count());
        let transform = self.structure.transform.as_ref().expect("the transform was asked for");
        let (mut known, mut z) = ([&vec![Function::default(); unknowns], b].concat(), Vec::new());
        for (block, equation) in self.equations.iter().enumerate() {
            let own = match given.take_if(|(own, _)| *own == block) {
                Some((_, own)) => Some(own),
                None => self
                    .solver
                    .particular(equation, &functions.applied(transform.right_sides.row(block), &known))?,
            };
            let Some(own) = own else { return Ok(None) };
            z.push(own);
            let members = &self.structure.blocks[block];
            for &j in members.iter().filter(|_| self.structure.blocks.get(block + 1) != Some(members)) {
                let mut y = functions.applied(transform.ways_back.row(j), &z);
                let forced = functions.applied(transform.ways_back_right_sides.row(j), &known);
                functions.add_multiple(&mut y, &functions.constants.field().one(), &forced);
                known[j] = y;
            }
        }
        known.truncate(unknowns);
        Ok(Some(known))
    }

    /// Whether A·y = b, where an empty b is 0.
    fn solves(&self, y: &[Function], b: &[Function]) -> bool {
        let functions = self.solver.functions;
        self.a.rows().enumerate().all(|(i, row)| {
            let mut residual = functions.applied(row, y);
            b.get(i).into_iter().for_each(|f| {
                functions.add_multiple(&mut residual, &functions.constants.field().integer(-1), f)
            });
            residual.0.is_empty()
        })
    }

    /// The multiple in which the first of the most deeply nested terms has no constant factor.
    fn normalised(&self, y: Vec<Function>) -> Vec<Function> {
        let functions = self.solver.functions;
        let first = y.iter().flat_map(|f| &f.0).rev().max_by_key(|(word, _)| word.tail.len());
        let scale = first.and_then(|(_, coefficient)| {
            functions.constants.checked_inverse(&constant_factor(coefficient)[0])
        });
        // A factor that holds a root cannot be moved into a sum over that root.
        let is_summed = y.iter().flat_map(|f| &f.0).any(|(word, _)| !word.summed.is_empty());
        match scale.filter(|_| !is_summed) {
            Some(scale) => y.iter().map(|f| functions.scaled(&scale, f)).collect(),
            None => y,
        }
    }
}
