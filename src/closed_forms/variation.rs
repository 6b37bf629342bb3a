//! Solving one equation through its layers, by variation of constants and integration by parts.

use super::antiderivative::{
    Antiderivative, antiderivative, constant_factor, hyperexponential_antiderivative,
};
use super::functions::{Function, Functions, Head, Word, unless_too_large};
use super::layers::Layers;
use super::systems::embedded;
use super::twist::{particular_solution, single, twisted};
use crate::{Operator, Options, RationalFunction, Result};

/// A solution factor·h of a layer, with its w.
struct Member {
    kernel: usize,
    factor: RationalFunction,
    weight: RationalFunction,
    /// The level of its root, if it stands for all conjugates.
    level: Option<usize>,
}

/// The layers of an equation, over the constants of some functions.
pub(super) struct Equation {
    steps: usize,
    layers: Vec<(Operator, Vec<Member>)>,
    remaining: Operator,
}

impl Equation {
    /// `roots` gives the images of the root of each family in turn.
    pub fn new(
        split: &Layers,
        roots: &mut impl Iterator<Item = Vec<RationalFunction>>,
        functions: &mut Functions,
        options: &Options,
    ) -> Result<Self> {
        let (constants, mut layers) = (functions.constants.clone(), Vec::new());
        for layer in &split.layers {
            let mut members = Vec::new();
            for ((family, weights), roots) in layer.families.iter().zip(&mut *roots) {
                let kernels = functions.kernels_of(family, &roots, options)?;
                for (polynomial, weight) in family.polynomials.iter().zip(weights).rev() {
                    for ((kernel, factor), root) in kernels.iter().zip(&roots) {
                        let root = constants.lift(root);
                        let image = |f| embedded(&family.extension, f, &constants, &root);
                        let is_own =
                            |&level: &usize| family.extension.degree() > 2 && constants.occurs(level, &root);
                        members.push(Member {
                            kernel: *kernel,
                            factor: constants.product(factor, &image(polynomial)),
                            weight: constants.quotient(&image(weight), factor),
                            level: (0..constants.height()).find(is_own),
                        });
                    }
                }
            }
            layers.push((constants.lift_operator(&layer.operator), members));
        }
        Ok(Self { steps: split.steps, layers, remaining: constants.lift_operator(&split.remaining) })
    }
}

pub(super) struct Solver<'a> {
    pub functions: &'a Functions,
    pub options: &'a Options,
}

impl Solver<'_> {
    /// Independent solutions of L(y) = 0, each with the level of the root that it stands for all values of.
    pub fn basis(&self, equation: &Equation) -> Result<Vec<(Function, Option<usize>)>> {
        let mut basis = Vec::new();
        for (depth, (_, members)) in equation.layers.iter().enumerate() {
            for member in members {
                let own = self.functions.term(Word::of(member.kernel), member.factor.clone());
                basis.push((self.through(&equation.layers[..depth], own)?, member.level));
            }
        }
        Ok(basis)
    }

    /// A solution of L(y) = f. There is always one if no factor remains.
    pub fn particular(&self, equation: &Equation, f: &Function) -> Result<Option<Function>> {
        let f = (0..equation.steps).fold(f.clone(), |f, _| self.functions.lowered(&f));
        let inner = match equation.remaining.coefficients() {
            [scale] => self.functions.scaled(&scale.inverse()?, &f),
            _ => match self.by_multiples(&equation.remaining, f)? {
                [inner, rest] if rest.0.is_empty() => inner,
                _ => return Ok(None),
            },
        };
        self.through(&equation.layers, inner).map(Some)
    }

    /// A solution of the product of these layers with the right side f.
    fn through(&self, layers: &[(Operator, Vec<Member>)], mut f: Function) -> Result<Function> {
        let functions = self.functions;
        for (operator, members) in layers.iter().rev() {
            let [mut y, rest] = match operator.order() {
                Some(1) => [Function::default(), f],
                _ => self.by_multiples(operator, f)?,
            };
            for member in members {
                let integral = self.integral(member.kernel, functions.scaled(&member.weight, &rest))?;
                for (mut word, coefficient) in integral.0 {
                    word.summed.extend(member.level);
                    functions.add_term(
                        &mut y,
                        word,
                        functions.constants.product(&coefficient, &member.factor),
                    );
                }
            }
            f = y;
        }
        Ok(f)
    }

    /// Solves L(y) = f term by term, the most deeply nested first. For a term, `step` gives a function whose image
    /// is that term plus less deeply nested ones, if it can. The results are y and the terms that it could not solve.
    fn peeled(
        &self,
        operator: &Operator,
        mut f: Function,
        step: impl Fn(&Word, &RationalFunction) -> Result<Option<Function>>,
    ) -> Result<[Function; 2]> {
        let (functions, negated) = (self.functions, -operator);
        let (mut y, mut rest) = (Function::default(), Function::default());
        while let Some(place) = (0..f.0.len()).rev().max_by_key(|&place| f.0[place].0.tail.len()) {
            let word = f.0[place].0.clone();
            match step(&word, &f.0[place].1)? {
                Some(piece) => {
                    functions.add_image(&mut f, &negated, &piece);
                    assert!(f.0.iter().all(|(other, _)| *other != word), "the step accounts for its term");
                    piece
                        .0
                        .into_iter()
                        .for_each(|(word, coefficient)| functions.add_term(&mut y, word, coefficient));
                }
                None => rest.0.push(f.0.remove(place)),
            }
        }
        Ok([y, rest])
    }

    /// The rational multiple of a word that the operator takes to this multiple, but for less deeply nested terms.
    fn multiple(
        &self,
        operator: &Operator,
        word: &Word,
        coefficient: &RationalFunction,
    ) -> Result<Option<Function>> {
        let (constants, Some(ratio)) = (&self.functions.constants, self.functions.ratio(word.head)) else {
            return Ok(None);
        };
        let equation = single(twisted(constants, operator, ratio));
        let found =
            particular_solution(constants, &equation, std::slice::from_ref(coefficient), self.options);
        Ok(unless_too_large(found)?.map(|mut y| self.functions.term(word.clone(), y.remove(0))))
    }

    /// What rational multiples of the words of f solve, and the right side that they leave.
    fn by_multiples(&self, operator: &Operator, f: Function) -> Result<[Function; 2]> {
        self.peeled(operator, f, |word, coefficient| self.multiple(operator, word, coefficient))
    }

    /// h·∫ f/h, for the kernel h.
    fn integral(&self, kernel: usize, f: Function) -> Result<Function> {
        let (functions, ring) = (self.functions, self.functions.constants.ring());
        let ratio = functions.ratio(Head::of(kernel)).expect("a solution has a ratio");
        let operator = if ring.is_twisted() {
            &ring.generator().scaled(&functions.constants.inverse(ratio)) - &ring.one()
        } else {
            &ring.generator() - &ring.scalar(ratio.clone())
        };
        let step = |word: &Word, coefficient: &RationalFunction| {
            let mut found = self.reduced_integral(kernel, word, coefficient)?;
            if found.is_none() {
                found = self.multiple(&operator, word, coefficient)?;
            }
            Ok(found.or_else(|| {
                let [constant, factor] = constant_factor(coefficient);
                Some(functions.term(word.integral(kernel, factor), constant))
            }))
        };
        let [y, _] = self.peeled(&operator, f, step)?;
        Ok(y)
    }

    /// The step that leaves the simplest integrands, if the quotient of the kernels is 1, or is hyperexponential over F.
    fn reduced_integral(
        &self,
        kernel: usize,
        word: &Word,
        coefficient: &RationalFunction,
    ) -> Result<Option<Function>> {
        let (functions, ring) = (self.functions, self.functions.constants.ring());
        let ratios =
            functions.ratio(word.head).zip(functions.ratio(Head::of(kernel))).filter(|_| !ring.is_twisted());
        let found = match ratios.map(|(inner, outer)| inner - outer) {
            _ if word.head.kernel == kernel => antiderivative(ring, coefficient).map(Some),
            Some(ratio) if functions.constants.is_plain(&ratio) => {
                hyperexponential_antiderivative(ring, coefficient, &ratio)
            }
            _ => Ok(None),
        };
        Ok(unless_too_large(found)?.map(|Antiderivative { rational, rest }| {
            let mut piece = functions.term(word.clone(), rational);
            for (constant, fraction) in rest {
                functions.add_term(&mut piece, word.integral(kernel, fraction), constant);
            }
            piece
        }))
    }
}
