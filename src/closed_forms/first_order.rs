//! Hyperexponential and hypergeometric solutions, which belong to the right factors of order 1.

use super::antiderivative::constant_factor;
use super::functions::{Function, Functions, Word, adjoin};
use super::right_side;
use super::search::Constants;
use super::shape::{Shaped, shaped};
use super::systems::{SystemFamily, embedded, system_families};
use super::twist::{particular_solution, ratio_times, twisted};
use super::writer::Writer;
use crate::closure::convert::converted;
use crate::solutions::{Extension, standard_ring};
use crate::{Error, ErrorKind, Expression, Matrix, Options, RationalFunction, Result, Ring, RingKind};

/// A solution that is a rational vector times a function whose ratio is rational.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FirstOrderSolution {
    /// y′/y or y(t + 1)/y(t), for its first entry y that is not 0. It is rational in t.
    pub ratio: Expression,
    /// Its entries over that one. They are rational in t.
    pub vector: Vec<Expression>,
    /// Its entries, one for each unknown.
    pub entries: Vec<Expression>,
    /// The name and the monic irreducible polynomial over F of the constant that it needs, unless that is a square root.
    /// It then stands for one solution for each root.
    pub root: Option<(String, RationalFunction)>,
}

/// All hyperexponential or all hypergeometric solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FirstOrderSolutions {
    /// The ring of A, with a further parameter for each root that has a name. All results lie over its field.
    pub ring: Ring,
    /// With their conjugates, a basis of the span of all such solutions of A·y = 0 over the algebraic closure of F.
    pub basis: Vec<FirstOrderSolution>,
    /// A sum of such functions that solves A·y = b; `None` if no b was given, or there is no such sum.
    pub particular: Option<Vec<Expression>>,
}

/// The solutions of A·y = 0 with y′/y rational, and one of A·y = b for a `right_side` with one function for each row.
///
/// For a first-order system D·y = M·y, pass [`Matrix::first_order_system`]. Parameters are independent symbols.
///
/// # Errors
/// If the ring is not `diff` or `euler`, some unknown can be any function, or b does not fit A or is no sum of such
/// functions; or if a limit is reached, such as [`MOST_COMBINATIONS`](crate::MOST_COMBINATIONS).
pub fn hyperexponential_solutions(
    a: &Matrix,
    right_side: Option<&[Expression]>,
    options: &Options,
) -> Result<FirstOrderSolutions> {
    if !matches!(a.ring().kind(), RingKind::Diff | RingKind::Euler) {
        let message = "hyperexponential solutions are found only in the rings diff and euler: a recurrence has hypergeometric ones";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    solutions(a, right_side, "hyperexponential", &options.proving())
}

/// The same as [`hyperexponential_solutions`], for the solutions of a recurrence with y(t + 1)/y(t) rational.
/// They hold from some index on.
///
/// # Errors
/// If the ring is not `shift` or `delta`, and otherwise as for [`hyperexponential_solutions`].
pub fn hypergeometric_solutions(
    a: &Matrix,
    right_side: Option<&[Expression]>,
    options: &Options,
) -> Result<FirstOrderSolutions> {
    if !matches!(a.ring().kind(), RingKind::Shift | RingKind::Delta) {
        let message = "hypergeometric solutions are found only in the rings shift and delta: \
                       a differential equation has hyperexponential ones";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    solutions(a, right_side, "hypergeometric", &options.proving())
}

fn solutions(
    a: &Matrix,
    right_side: Option<&[Expression]>,
    kind: &str,
    options: &Options,
) -> Result<FirstOrderSolutions> {
    let given = a.ring();
    given.field().require_rational(&format!("the search for {kind} solutions"))?;
    let ring = standard_ring(given, "solutions are found")?;
    right_side.map(|b| right_side::check(a, b)).transpose()?;
    options.run(|| {
        let a = a.map_entries(&ring, |entry| converted(entry, &ring));
        let families = system_families(&a, Constants::Algebraic, options)?;
        let mut constants = Extension::new(&ring);
        let unit = right_side::imaginary_unit(&mut constants, right_side.unwrap_or_default());
        let is_circular = constants.height() > 0;
        let roots: Vec<_> = families.iter().map(|family| adjoin(&mut constants, &family.extension)).collect();
        let mut functions = Functions::new(constants);
        let b: Option<Vec<Function>> = right_side
            .map(|b| b.iter().map(|own| right_side::read(&mut functions, unit.as_ref(), own)).collect());

        let (writer, mut written) = (Writer::new(&functions), Vec::new());
        for (family, roots) in families.iter().zip(&roots) {
            written.extend(members(family, roots, &functions.constants, &writer)?);
        }
        let write = |f: &Function| if is_circular { writer.circular_function(f) } else { writer.function(f) };
        let particular = b.map(|b| particular(&a, &b, &functions, kind, options)).transpose()?.flatten();
        let mut particular = particular.map(|y| y.iter().map(write).collect::<Vec<_>>());
        let expressions = written
            .iter_mut()
            .flat_map(|(own, _)| own.vector.iter_mut().chain(&mut own.entries).chain([&mut own.ratio]));
        let ring = writer.finish(given, expressions.chain(particular.iter_mut().flatten()));
        let with_root = |(own, level): (_, Option<usize>)| FirstOrderSolution {
            root: level.map(|level| writer.root(level, ring.field())),
            ..own
        };
        Ok(FirstOrderSolutions { basis: written.into_iter().map(with_root).collect(), particular, ring })
    })
}

/// The solutions of a family for each image of its root, each with the level of that root if it has a name.
fn members(
    family: &SystemFamily,
    roots: &[RationalFunction],
    constants: &Extension,
    writer: &Writer,
) -> Result<Vec<(FirstOrderSolution, Option<usize>)>> {
    let (own, mut all) = (&family.extension, Vec::new());
    let Shaped { factor, shape, .. } = shaped(own, &family.ratio)?;
    for vector in family.vectors.iter().rev() {
        let first = vector.iter().find(|f| !f.is_zero()).expect("a solution is not 0");
        let (ratio, reciprocal) = (ratio_times(own, first, &family.ratio), own.inverse(first));
        let [_, coefficient] = constant_factor(&own.product(first, &factor));
        let vector: Vec<_> = vector.iter().map(|f| own.product(f, &reciprocal)).collect();
        for root in roots.iter().map(|root| constants.lift(root)) {
            let image = |f: &RationalFunction| embedded(own, f, constants, &root);
            let shape = shape.map(image);
            let solution = FirstOrderSolution {
                ratio: writer.rational(&image(&ratio)),
                vector: vector.iter().map(|f| writer.rational(&image(f))).collect(),
                entries: vector
                    .iter()
                    .map(|f| writer.product(&image(&own.product(f, &coefficient)), &shape))
                    .collect(),
                root: None,
            };
            all.push((
                solution,
                (0..constants.height()).find(|&level| own.degree() > 2 && constants.occurs(level, &root)),
            ));
        }
    }
    Ok(all)
}

/// Functions of different types are independent over the rational functions, so each type of b is solved for alone.
fn particular(
    a: &Matrix,
    b: &[Function],
    functions: &Functions,
    kind: &str,
    options: &Options,
) -> Result<Option<Vec<Function>>> {
    let (constants, mut y) = (&functions.constants, vec![Function::default(); a.column_count()]);
    let words = || b.iter().flat_map(|f| &f.0).map(|(word, _)| word);
    if words().any(|word| !word.tail.is_empty() || functions.ratio(word.head).is_none()) {
        let message = format!(
            "{kind} solutions need a right side that is seen to be a sum of {kind} terms: closed-forms takes any"
        );
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let kernels: Vec<usize> = (0..functions.kernels.len())
        .filter(|&kernel| words().any(|word| word.head.kernel == kernel))
        .collect();
    let mut is_undecided = false;
    for &kernel in &kernels {
        let word = Word::of(kernel);
        let ratio = functions.ratio(word.head).expect("each has a ratio");
        let part = |f: &Function| {
            f.0.iter().find(|(own, _)| *own == word).map_or(constants.field().zero(), |(_, c)| c.clone())
        };
        let system = a.map_entries(constants.ring(), |entry| {
            twisted(constants, &constants.lift_operator(entry), ratio)
        });
        match particular_solution(constants, &system, &b.iter().map(part).collect::<Vec<_>>(), options)? {
            Some(found) => y
                .iter_mut()
                .zip(found)
                .for_each(|(f, coefficient)| functions.add_term(f, word.clone(), coefficient)),
            None if functions.is_alone(kernel, &kernels, options)? => return Ok(None),
            None => is_undecided = true,
        }
    }
    if is_undecided {
        let message = "two terms of the right side have a rational quotient but for a constant that is not known: write them as one";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    Ok(Some(y))
}
