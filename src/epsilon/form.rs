//! The ε-form of a system, block by block.

use super::array::{Array, all};
use super::constant::{Factored, Residues, generator};
use super::coupling::{Coupling, Poles, changed_coupling};
use super::diagonal::{self, Normalised};
use super::letters::{Letter, letters};
use super::obstacle::{Obstacle, ObstacleKind, change_of_variable};
use super::point::points;
use super::size::reduce_columns;
use super::survey::moving_pole;
use super::system::{self, differential_ring};
use super::variables::{Variable, specialised};
use crate::control::{self, Phase};
use crate::ore::{Matrix, Ring};
use crate::{Error, ErrorKind, Options, RationalFunction, Result};

/// Y = T·Z turns the system into ∂Z/∂x = Mₓ·Z for each variable x.
///
/// Unless the form is partial, each Mₓ is ε times a matrix that is free of ε and has simple poles only, infinity included.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EpsForm {
    /// T.
    pub transform: Matrix,
    /// Each variable with its M.
    pub matrices: Vec<(String, Matrix)>,
    /// The index of ε, if the form is not partial.
    eps: Option<usize>,
}

/// An ε-form, or why there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EpsOutcome {
    /// It is `None` if there are obstacles and no partial form was asked for.
    pub form: Option<EpsForm>,
    /// In the order of the blocks.
    pub obstacles: Vec<Obstacle>,
    /// If all obstacles are fractional exponents at two points, a function for
    /// [`compose_system`](crate::compose_system) that makes those exponents integers at ε = 0.
    pub change_of_variable: Option<RationalFunction>,
}

impl EpsForm {
    /// The letters, with M = ε·Σ matrix·∂log(letter) for each variable.
    ///
    /// # Errors
    /// If the form is partial, several variables have a letter that is not rational, or a limit is reached.
    pub fn letters(&self, options: &Options) -> Result<Vec<Letter>> {
        let eps = self.eps.ok_or_else(|| Error::invalid("a partial ε-form has no letters"))?;
        options.run(|| letters(&self.matrices, eps))
    }
}

/// A rational change of basis that brings the first-order system A·Y = 0 to ε-form, where ε is the parameter `eps`.
///
/// For Y′ = M·Y, pass [`Matrix::first_order_system`] of M. The result lies in the ring of d/dt, and is proved by
/// M·T − T′ = T·(the new M). With `is_partial`, blocks that have no ε-form are left as they are: the other diagonal
/// blocks are reduced, and so are all rows that depend on none of those that are left.
///
/// # Errors
/// If the ring is not `diff` or `euler`, the coefficients are not rational, A is not a first-order system, `eps` is no
/// parameter, or a limit is reached.
pub fn eps_form(a: &Matrix, eps: &str, is_partial: bool, options: &Options) -> Result<EpsOutcome> {
    system::run(options, || {
        let (ring, matrix) = system::read(a, "an ε-form", options)?;
        Task::new(&ring, &[ring.field().variable_name()], vec![matrix], eps)?.solve(is_partial)
    })
}

/// The same for the system ∂Y/∂x = Mₓ·Y in several variables, with one T for all.
///
/// Each variable comes with its M itself. All lie in one ring, of which each variable is the variable or a parameter.
///
/// # Errors
/// As for [`eps_form`], and if the matrices are not compatible.
pub fn eps_form_of_partials(
    partials: &[(String, Matrix)],
    eps: &str,
    is_partial: bool,
    options: &Options,
) -> Result<EpsOutcome> {
    let (_, first) = partials.first().ok_or_else(|| Error::invalid("a system needs a variable"))?;
    let ring = differential_ring(first.ring(), "an ε-form")?;
    if ring != *first.ring() {
        return Err(Error::new(ErrorKind::Unsupported, "a system in several variables needs the ring diff"));
    }
    system::run(options, || {
        for (_, matrix) in partials {
            first.check_fit(matrix, matrix.row_count() == first.row_count())?;
            matrix.first_order_system()?;
        }
        let names: Vec<&str> = partials.iter().map(|(name, _)| name.as_str()).collect();
        let task =
            Task::new(&ring, &names, partials.iter().map(|(_, own)| Array::from_matrix(own)).collect(), eps)?;
        task.check_compatibility()?;
        task.solve(is_partial)
    })
}

struct Task {
    ring: Ring,
    variables: Vec<Variable>,
    /// The matrix of each variable.
    given: Vec<Array>,
    eps: usize,
    blocks: Vec<Vec<usize>>,
    needs: Vec<Vec<bool>>,
}

/// T and the new matrices, in the rows of the blocks that are finished.
struct Reduction {
    transform: Array,
    matrices: Vec<Array>,
    finished: Vec<Vec<usize>>,
}

impl Task {
    fn new(ring: &Ring, names: &[&str], given: Vec<Array>, eps: &str) -> Result<Self> {
        let field = ring.field();
        if !field.parameter_names().iter().any(|name| name == eps) || names.contains(&eps) {
            return Err(Error::invalid(format!("{eps} is no parameter of the system")));
        }
        if let Some(twice) = (1..names.len()).find(|&k| names[..k].contains(&names[k])) {
            return Err(Error::invalid(format!("the variable {} has two matrices", names[twice])));
        }
        let variables = names.iter().map(|name| Variable::new(field, name)).collect::<Result<_>>()?;
        let blocks = system::blocks(&given);
        let needs = system::dependencies(&given, &blocks);
        let eps = field.index_of(eps).expect("it is a parameter");
        Ok(Self { ring: ring.clone(), variables, given, eps, blocks, needs })
    }

    /// Refuses matrices for which ∂ᵧMₓ + Mₓ·Mᵧ is not symmetric in x and y at one point.
    /// An ε-form that is found proves the identity everywhere.
    fn check_compatibility(&self) -> Result<()> {
        let generators = all(self.ring.field().free_count());
        for (second, y) in self.variables.iter().enumerate() {
            for (first, x) in self.variables[..second].iter().enumerate() {
                let others: Vec<usize> =
                    generators.iter().copied().filter(|&k| k != x.index && k != y.index).collect();
                let pair =
                    specialised(&[self.given[first].clone(), self.given[second].clone()], &others, 1013);
                let slopes = [y.derivative(&pair[0]), x.derivative(&pair[1])];
                let values = specialised(&[&pair[..], &slopes].concat(), &[x.index, y.index], 211);
                if &values[2] + &(&values[0] * &values[1]) != &values[3] + &(&values[1] * &values[0]) {
                    let [x, y] = [x, y].map(|variable| variable.field.variable_name());
                    return Err(Error::invalid(format!(
                        "the matrices of {x} and {y} are not compatible: the mixed derivatives of Y would differ"
                    )));
                }
            }
        }
        Ok(())
    }

    fn solve(&self, is_partial: bool) -> Result<EpsOutcome> {
        let field = self.ring.field();
        let reduce = |block: &Vec<usize>| {
            let own: Vec<Array> = self.given.iter().map(|matrix| matrix.select(block, block)).collect();
            diagonal::reduce(&own, &self.variables, self.eps)
        };
        let work = self.blocks.iter().map(|block| block.len().pow(3) << 18).sum();
        let (mut diagonals, mut obstacles) = (Vec::new(), Vec::<Obstacle>::new());
        for (block, found) in self.blocks.iter().zip(control::parallel_map(&self.blocks, work, reduce)) {
            let found =
                found?.map_err(|own| obstacles.extend(own.into_iter().map(|own| own.in_block(block, field))));
            diagonals.push(found.ok());
        }
        let mut form: Option<Reduction> = None;
        while form.is_none() && (is_partial || obstacles.is_empty()) {
            match self.reduce(&diagonals, &obstacles) {
                Ok(found) => form = Some(found),
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        // A block outside the finished rows has had no second chance at the last step.
        for (block, diagonal) in self.blocks.iter().zip(&diagonals) {
            let is_open = form.as_ref().is_some_and(|found| !found.finished.contains(block))
                && obstacles.iter().all(|obstacle| obstacle.block != *block);
            let is_reduced = |own: &Normalised| {
                self.variables.iter().zip(&own.matrices).all(|(variable, m)| self.is_eps_form(variable, m))
            };
            if is_open && !diagonal.as_ref().is_some_and(is_reduced) {
                obstacles.push(self.not_found().in_block(block, field));
            }
        }
        let form = match form.map(|found| self.complete(found, &diagonals)) {
            // Each variable may have an ε-form of its own, with residues that depend on the others.
            Some(None) if self.variables.len() > 1 => {
                let cause = "no change of basis was found that serves all variables at once";
                obstacles.push(
                    Obstacle::new(ObstacleKind::NotFound, field, cause)
                        .in_block(&all(self.needs.len()), field),
                );
                None
            }
            Some(None) => return Err(system::failed_proof()),
            form => form.flatten(),
        };
        Ok(EpsOutcome { form, change_of_variable: change_of_variable(&obstacles, field), obstacles })
    }

    /// The ε-form of the blocks that depend on none with an obstacle.
    fn reduce(
        &self,
        diagonals: &[Option<Normalised>],
        obstacles: &[Obstacle],
    ) -> Result<Reduction, Obstacle> {
        let (field, size) = (self.ring.field(), self.needs.len());
        let zero = Array::zero(field, size, size);
        let mut reduction = Reduction {
            matrices: vec![zero.clone(); self.given.len()],
            transform: zero,
            finished: Vec::new(),
        };
        let mut poles: Vec<Poles> = self.variables.iter().map(|_| Poles::new()).collect();
        for (done, (block, diagonal)) in self.blocks.iter().zip(diagonals).enumerate() {
            control::report(Phase::Elimination, done, Some(self.blocks.len()));
            let is_clear = !obstacles.iter().any(|obstacle| self.needs[block[0]][obstacle.block[0]]);
            if let Some(diagonal) = diagonal.as_ref().filter(|_| is_clear) {
                self.add_block(&mut reduction, block, diagonal, &mut poles)
                    .map_err(|obstacle| obstacle.in_block(block, field))?;
            }
        }
        if !reduction.finished.is_empty() {
            self.factor(&mut reduction)?;
        }
        Ok(reduction)
    }

    /// Finishes the rows of a block: they get simple poles that are free of ε.
    fn add_block(
        &self,
        reduction: &mut Reduction,
        block: &[usize],
        diagonal: &Normalised,
        poles: &mut [Poles],
    ) -> Result<(), Obstacle> {
        let (field, columns) = (self.ring.field(), all(self.needs.len()));
        let coupled =
            |given: &Array| &diagonal.inverse * &(&given.select(block, &columns) * &reduction.transform);
        let mut rows: Vec<Array> = self.given.iter().map(coupled).collect();
        let mut total = Array::zero(field, block.len(), columns.len());
        for (place, (variable, poles)) in self.variables.iter().zip(poles).enumerate() {
            let coupling = Coupling {
                diagonal: &diagonal.matrices[place].to_field(&variable.field),
                rows: &rows[place].to_field(&variable.field),
                whole: &reduction.matrices[place],
                earlier: &reduction.finished,
            };
            poles.meet(coupling.rows);
            let mut change = Array::zero(&variable.field, block.len(), columns.len());
            for point in 0..poles.points.len() {
                let part = poles.principal_part(point, &coupling).ok();
                change = &change + &part.expect("multiples of ε differ by no integer");
            }
            let change = change.to_field(field);
            for (k, own) in self.variables.iter().enumerate() {
                rows[k] =
                    changed_coupling(own, [&diagonal.matrices[k], &rows[k], &reduction.matrices[k]], &change);
            }
            total = &total + &change;
            let eps = variable.own_index(self.eps);
            for point in poles.points.iter().filter(|point| point.involves(eps)) {
                if point.matrix_order(&rows[place].to_field(&variable.field)) > 0 {
                    return Err(moving_pole(&variable.field, eps).at(point));
                }
            }
        }
        reduction.transform.place(block, &columns, &(&diagonal.transform * &total));
        reduction.transform.place(block, block, &diagonal.transform);
        for ((matrix, rows), own) in reduction.matrices.iter_mut().zip(&rows).zip(&diagonal.matrices) {
            matrix.place(block, &columns, rows);
            matrix.place(block, block, own);
        }
        reduction.finished.push(block.to_vec());
        Ok(())
    }

    /// Makes the finished rows proportional to ε, and their T small.
    fn factor(&self, reduction: &mut Reduction) -> Result<(), Obstacle> {
        let (field, unknowns) = (self.ring.field(), reduction.finished.concat());
        let own = |matrix: &Array| matrix.select(&unknowns, &unknowns);
        let matrices: Vec<Array> = reduction.matrices.iter().map(own).collect();
        let residues = Residues::new(&matrices, &self.variables, self.eps);
        let triangular = residues.factor(&|i, j| self.needs[unknowns[i]][unknowns[j]]);
        let mut places = 0..;
        let mut blocks: Vec<Vec<usize>> =
            reduction.finished.iter().map(|block| places.by_ref().take(block.len()).collect()).collect();
        let Factored { transform, matrices } = match triangular {
            Some(found) => found,
            None => {
                blocks = vec![all(unknowns.len())];
                self.factor_across_blocks(&residues, reduction)?
            }
        };
        let mut transform = &own(&reduction.transform) * &transform;
        let generators: Vec<usize> = self.variables.iter().map(|own| own.index).chain([self.eps]).collect();
        let constant = reduce_columns(&mut transform, &blocks, &generators);
        let inverse = constant.inverse().scaled(&generator(field, self.eps));
        reduction.transform.place(&unknowns, &unknowns, &transform);
        for (whole, matrix) in reduction.matrices.iter_mut().zip(&matrices) {
            whole.place(&unknowns, &unknowns, &(&inverse * &(matrix * &constant)));
        }
        Ok(())
    }

    /// The last step where it cannot keep the blocks apart.
    fn factor_across_blocks(&self, residues: &Residues, reduction: &Reduction) -> Result<Factored, Obstacle> {
        let (field, unknowns) = (self.ring.field(), reduction.finished.concat());
        let block_of = |row: usize| {
            reduction.finished.iter().find(|block| block.contains(&unknowns[row])).expect("it has a block")
        };
        if let Some(row) = residues.contradiction() {
            let eps = &field.names()[self.eps];
            let cause = format!(
                "the exponents are multiples of {eps}, but no matrix makes all residues proportional to {eps} \
                 (the criterion of Lee and Pomeransky)"
            );
            return Err(
                Obstacle::new(ObstacleKind::LeePomeransky, field, cause).in_block(block_of(row), field)
            );
        }
        residues
            .factor(&|_, _| true)
            .ok_or_else(|| self.not_found().in_block(block_of(unknowns.len() - 1), field))
    }

    fn not_found(&self) -> Obstacle {
        let field = self.ring.field();
        let cause = format!(
            "no matrix was found that makes the residues proportional to {}",
            field.names()[self.eps]
        );
        Obstacle::new(ObstacleKind::NotFound, field, cause)
    }

    /// Adds the rows that are not finished, in which only the diagonal block is changed, and proves the result.
    /// It is `None` if the proof fails.
    fn complete(&self, reduction: Reduction, diagonals: &[Option<Normalised>]) -> Option<EpsForm> {
        let Reduction { mut transform, mut matrices, finished } = reduction;
        let (field, columns) = (self.ring.field(), all(self.needs.len()));
        let mut left = Vec::new();
        for (block, diagonal) in
            self.blocks.iter().zip(diagonals).filter(|(block, _)| !finished.contains(block))
        {
            let identity = Array::identity(field, block.len());
            transform.place(block, block, diagonal.as_ref().map_or(&identity, |own| &own.transform));
            left.push((block, diagonal.as_ref().map_or(identity, |own| own.inverse.clone())));
        }
        control::report(Phase::Proof, 0, None);
        let (unknowns, mut holds) = (finished.concat(), transform.is_invertible());
        for ((variable, given), matrix) in self.variables.iter().zip(&self.given).zip(&mut matrices) {
            let product = variable.covariant(given, &transform);
            for (block, inverse) in &left {
                matrix.place(block, &columns, &(inverse * &product.select(block, &columns)));
            }
            holds &= product == &transform * &*matrix;
            holds &= self.is_eps_form(variable, &matrix.select(&unknowns, &columns));
        }
        let named = |(variable, matrix): (&Variable, &Array)| {
            (variable.field.variable_name().to_string(), matrix.to_matrix(&self.ring))
        };
        holds.then(|| EpsForm {
            transform: transform.to_matrix(&self.ring),
            matrices: self.variables.iter().zip(&matrices).map(named).collect(),
            eps: left.is_empty().then_some(self.eps),
        })
    }

    /// Whether these rows are ε times rows that are free of ε and have simple poles.
    fn is_eps_form(&self, variable: &Variable, rows: &Array) -> bool {
        let eps = generator(rows.field(), self.eps);
        let rows = rows.map(|entry| entry.quotient(&eps));
        let own = rows.to_field(&variable.field);
        !rows.involves(self.eps) && points(&own).iter().all(|point| point.matrix_order(&own) <= 1)
    }
}
