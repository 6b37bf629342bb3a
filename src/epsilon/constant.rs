//! The last step: a matrix C(ε), free of the variables, that makes the residues proportional to ε.
//!
//! With R the residues over ε, it solves the linear equations R(ε)·C = C·R(μ) for a number μ (Lee).

use super::array::{Array, all};
use super::exponents::in_variable;
use super::point::points;
use super::residue_field::ResidueField;
use super::sparse::Equations;
use super::variables::{Variable, specialised};
use crate::factor::roots;
use crate::{Field, RationalFunction};

/// Where the search for μ starts in each trial. A solution may have no inverse at finitely many values.
const TRIALS: [i64; 3] = [11, 1009, 1_000_003];
/// Where the values of the other variables start. Letters must not meet there.
const GENERIC: i64 = 10_007;

/// Which entries of C may be nonzero.
pub(super) type Pattern<'a> = &'a dyn Fn(usize, usize) -> bool;

/// Fuchsian matrices, one for each variable, whose poles are free of ε.
pub(super) struct Residues<'a> {
    matrices: &'a [Array],
    eps: usize,
    /// The coordinates of the residues over ε. They are free of the variables.
    generators: Vec<Array>,
}

/// C, and the matrices S, free of ε, with C⁻¹·M·C = ε·S.
pub(super) struct Factored {
    pub transform: Array,
    pub matrices: Vec<Array>,
}

pub(super) fn generator(field: &Field, index: usize) -> RationalFunction {
    field.generator(&field.names()[index]).expect("the name is the field's")
}

impl<'a> Residues<'a> {
    pub fn new(matrices: &'a [Array], variables: &[Variable], eps: usize) -> Self {
        let field = matrices[0].field();
        let (reciprocal, mut generators) = (field.one().quotient(&generator(field, eps)), Vec::new());
        for (place, (matrix, variable)) in matrices.iter().zip(variables).enumerate() {
            let matrix = matrix.to_field(&variable.field);
            for point in points(&matrix).iter().filter(|point| point.factor.is_some()) {
                if variables[..place].iter().any(|earlier| point.involves(variable.own_index(earlier.index)))
                {
                    continue;
                }
                let residue = point.leading(&matrix, 1);
                let coordinate = |k| residue.map(|c| c.coefficient(k)).to_field(field).scaled(&reciprocal);
                generators.extend((0..point.degree()).map(coordinate));
            }
        }
        let indices: Vec<usize> = variables.iter().map(|variable| variable.index).collect();
        Self { matrices, eps, generators: specialised(&generators, &indices, GENERIC) }
    }

    /// The generators at ε = μ, and then the matrices over ε there.
    fn at_number(&self, start: i64) -> (Vec<Array>, Vec<Array>) {
        let field = self.matrices[0].field();
        let at = |number: i64| {
            let mu = field.integer(number);
            let generators =
                self.generators.iter().map(|own| own.at(self.eps, &mu)).collect::<Option<_>>()?;
            let over_mu = |own: &Array| Some(own.at(self.eps, &mu)?.map(|entry| entry.quotient(&mu)));
            Some((generators, self.matrices.iter().map(over_mu).collect::<Option<_>>()?))
        };
        (start..).find_map(at).expect("there are finitely many poles")
    }

    /// Looks for C with this pattern, which includes the diagonal.
    pub fn factor(&self, pattern: Pattern) -> Option<Factored> {
        let (field, size) = (self.matrices[0].field(), self.matrices[0].row_count());
        TRIALS.into_iter().find_map(|start| {
            let (targets, matrices) = self.at_number(start);
            let mut equations = Equations::default();
            let number = |i: usize, j: usize| pattern(i, j).then_some(i * size + size - 1 - j);
            for (i, j) in (0..size).flat_map(|i| (0..size).rev().map(move |j| (i, j))) {
                for (own, target) in self.generators.iter().zip(&targets) {
                    equations.add(commutator(own, target, (i, j), &number));
                }
            }
            let transform = invertible_solution(&equations, &number, &Array::identity(field, size))?;
            Some(Factored { transform, matrices })
        })
    }

    /// Looks for C in a dense block.
    ///
    /// The images of an eigenvector under the residues are a basis in which most equations only name the next
    /// column of C, so that few unknowns are free at any time.
    pub fn factor_dense(&self) -> Option<Factored> {
        let (field, size) = (self.matrices[0].field(), self.matrices[0].row_count());
        if !self.generators.iter().any(|own| own.involves(self.eps)) {
            return Some(Factored { transform: Array::identity(field, size), matrices: self.at_number(1).1 });
        }
        let generators = with_infinity(&self.generators);
        TRIALS.into_iter().find_map(|start| {
            let (targets, matrices) = self.at_number(start);
            let targets = with_infinity(&targets);
            let (first, eigenvector) = rarest_eigenvector(&targets);
            let basis = spun(eigenvector, &targets);
            let inverse = basis.inverse();
            let conjugate = |own: &Array| &inverse * &(own * &basis);
            let targets: Vec<Array> = targets.iter().map(conjugate).collect();
            let (mut equations, number) = (Equations::default(), |i: usize, j: usize| Some(j * size + i));
            let mut add = |k: usize, j: usize| {
                (0..size)
                    .for_each(|i| equations.add(commutator(&generators[k], &targets[k], (i, j), &number)));
            };
            add(first, 0);
            (0..size).for_each(|j| (0..self.generators.len()).for_each(|k| add(k, j)));
            let transform = invertible_solution(&equations, &number, &basis)?;
            Some(Factored { transform, matrices: matrices.iter().map(conjugate).collect() })
        })
    }

    /// A row that proves that there is no C, if there is one.
    ///
    /// If R = C·S·C⁻¹, then ∂R/∂ε = R·X − X·R for X = −(∂C/∂ε)·C⁻¹. This is linear in X, and needs no μ.
    pub fn contradiction(&self) -> Option<usize> {
        let (field, size) = (self.matrices[0].field(), self.matrices[0].row_count());
        let eps = Variable::new(field, &field.names()[self.eps]).expect("ε is a parameter");
        let slopes: Vec<Array> = self.generators.iter().map(|own| eps.derivative(own)).collect();
        // Unknown 0 stands for 1.
        let (mut equations, number) = (Equations::default(), |i: usize, j: usize| Some((i + 1) * size - j));
        (0..size).find(|&i| {
            for j in (0..size).rev() {
                for (own, slope) in self.generators.iter().zip(&slopes) {
                    let constant = (0, slope[(i, j)].clone());
                    equations.add(commutator(own, own, (i, j), &number).into_iter().chain([constant]));
                }
            }
            !equations.is_free(0)
        })
    }
}

/// An invertible C that solves the equations. `at_number` solves them at ε = μ.
///
/// Its entries are the first choice for the free unknowns. That fails if one of those must vanish at μ.
fn invertible_solution(
    equations: &Equations,
    number: &dyn Fn(usize, usize) -> Option<usize>,
    at_number: &Array,
) -> Option<Array> {
    let (field, size) = (at_number.field(), at_number.row_count());
    let mut random = fastrand::Rng::with_seed(1);
    let general = Array::from_fn(field, size, size, |_, _| field.integer(random.u8(1..64)));
    [at_number, &general].into_iter().find_map(|choice| {
        let mut values = vec![field.zero(); size * size];
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            if let Some(unknown) = number(i, j) {
                values[unknown] = choice[(i, j)].clone();
            }
        }
        let entry =
            |i, j| number(i, j).map_or_else(|| field.zero(), |unknown| equations.value(unknown, &values));
        Some(Array::from_fn(field, size, size, entry)).filter(Array::is_invertible)
    })
}

/// Residues, at least one, and their sum.
fn with_infinity(generators: &[Array]) -> Vec<Array> {
    let sum = generators[1..].iter().fold(generators[0].clone(), |sum, own| &sum + own);
    [generators, &[sum]].concat()
}

/// The terms of one entry of A·C − C·B, where `number` gives the unknown of each entry of C that may be nonzero.
fn commutator(
    a: &Array,
    b: &Array,
    (i, j): (usize, usize),
    number: &dyn Fn(usize, usize) -> Option<usize>,
) -> Vec<(usize, RationalFunction)> {
    let mut terms = Vec::new();
    crate::control::tick(2 * a.row_count());
    for k in 0..a.row_count() {
        if !a[(i, k)].is_zero() {
            terms.extend(number(k, j).map(|unknown| (unknown, a[(i, k)].clone())));
        }
        if !b[(k, j)].is_zero() {
            terms.extend(number(i, k).map(|unknown| (unknown, -&b[(k, j)])));
        }
    }
    terms
}

/// The matrix that has the smallest eigenspace over F, and a vector of that, or else the first unit vector.
fn rarest_eigenvector(matrices: &[Array]) -> (usize, Vec<RationalFunction>) {
    let plain = ResidueField::default();
    let mut best = (0, Array::identity(matrices[0].field(), matrices[0].row_count()));
    for (place, matrix) in matrices.iter().enumerate() {
        if best.1.row_count() == 1 {
            break;
        }
        let mut eigenvalues = roots(&in_variable(&plain.characteristic_polynomial(matrix)));
        eigenvalues.dedup();
        for eigenvalue in eigenvalues {
            let space = plain.kernel(&matrix.clone().shifted(&-&eigenvalue));
            if space.row_count() < best.1.row_count() {
                best = (place, space);
            }
        }
    }
    (best.0, best.1.row(0).to_vec())
}

/// A basis, by columns, of a vector and its images under products of the matrices, and so on with unit vectors.
fn spun(first: Vec<RationalFunction>, matrices: &[Array]) -> Array {
    let (field, size) = (matrices[0].field(), first.len());
    let (identity, mut basis) = (Array::identity(field, size), Vec::new());
    let mut span = Equations::default();
    let mut offer = |basis: &mut Vec<Vec<RationalFunction>>, vector: &[RationalFunction]| {
        span.add(vector.iter().cloned().enumerate());
        if (0..size).filter(|&k| !span.is_free(k)).count() > basis.len() {
            basis.push(vector.to_vec());
        }
    };
    let mut done = 0;
    for start in [&first[..]].into_iter().chain(all(size).into_iter().map(|k| identity.row(k))) {
        offer(&mut basis, start);
        while done < basis.len() && basis.len() < size {
            let column = Array::from_fn(field, size, 1, |i, _| basis[done][i].clone());
            matrices.iter().for_each(|matrix| offer(&mut basis, (matrix * &column).entries()));
            done += 1;
        }
    }
    Array::from_rows(field, size, basis).transpose()
}
