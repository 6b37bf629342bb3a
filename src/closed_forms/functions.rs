//! Sums of nested integrals, or of nested sums, of functions with a rational ratio.
//!
//! A term is r₀·h₀·∫ r₁·h₁/h₀·∫ r₂·h₂/h₁ ⋯ with rational rᵢ, where each hᵢ is one of a few *kernels*. For a recurrence,
//! ∫ is the sum up to t − 1. Operators take such terms to sums of such terms, so equations are checked exactly.

use super::search::Family;
use super::shape::{Shape, Shaped, shaped};
use super::systems::embedded;
use super::twist::{raised, rational_quotient, unit_ratio};
use crate::solutions::Extension;
use crate::{ErrorKind, Operator, Options, RationalFunction, Result, control};

pub(super) struct Kernel {
    pub shape: Shape,
    /// Only a right side may have no rational ratio. It occurs innermost only.
    pub ratio: Option<RationalFunction>,
}

/// A kernel by its number. For one without a ratio, D is applied to it `order` times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Head {
    pub kernel: usize,
    pub order: i64,
}

impl Head {
    pub fn of(kernel: usize) -> Self {
        Self { kernel, order: 0 }
    }
}

/// A term without its r₀.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Word {
    pub head: Head,
    /// The hᵢ and rᵢ under the integrals, outermost first.
    pub tail: Vec<(Head, RationalFunction)>,
    /// The term is summed over all values of the roots at these levels of the constants.
    pub summed: Vec<usize>,
}

impl Word {
    pub fn of(kernel: usize) -> Self {
        Self { head: Head::of(kernel), tail: Vec::new(), summed: Vec::new() }
    }

    /// h·∫ factor·self/h, for the kernel h.
    pub fn integral(&self, kernel: usize, factor: RationalFunction) -> Self {
        let tail = std::iter::once((self.head, factor)).chain(self.tail.iter().cloned()).collect();
        Self { head: Head::of(kernel), tail, summed: self.summed.clone() }
    }

    /// r₁, and the word that starts with h₁.
    fn integrand(&self) -> Option<(&RationalFunction, Self)> {
        let ((head, factor), tail) = self.tail.split_first()?;
        Some((factor, Self { head: *head, tail: tail.to_vec(), summed: self.summed.clone() }))
    }
}

/// Distinct words, each with its nonzero r₀.
#[derive(Clone, Debug, Default)]
pub(super) struct Function(pub Vec<(Word, RationalFunction)>);

/// The constants and the kernels that some functions share.
///
/// The roots among the constants have polynomials over F, and no relation between two of them is used.
pub(super) struct Functions {
    pub constants: Extension,
    /// The first is 1.
    pub kernels: Vec<Kernel>,
}

/// Adds the root of a family's extension to the constants. It returns the images that tell its conjugates apart:
/// both signs of a square root, or one root that stands for all.
pub(super) fn adjoin(constants: &mut Extension, own: &Extension) -> Vec<RationalFunction> {
    if own.height() == 0 {
        return vec![constants.field().one()];
    }
    let polynomial = constants.lift(&own.polynomial(0));
    let known =
        (0..constants.height()).find(|&level| own.degree() == 2 && constants.polynomial(level) == polynomial);
    let root = known.map(|level| constants.root(level)).unwrap_or_else(|| {
        let (larger, root) = constants.with_root(&polynomial);
        *constants = larger;
        root
    });
    if own.degree() == 2 { vec![root.clone(), -&root] } else { vec![root] }
}

/// What was not found within the limits on sizes is left standing, as if it did not exist.
pub(super) fn unless_too_large<T>(found: Result<Option<T>>) -> Result<Option<T>> {
    found.or_else(|error| if error.kind() == ErrorKind::SizeLimit { Ok(None) } else { Err(error) })
}

impl Functions {
    pub fn new(constants: Extension) -> Self {
        let one = Kernel { shape: Shape::default(), ratio: Some(unit_ratio(&constants)) };
        Self { constants, kernels: vec![one] }
    }

    /// The number of the kernel with exactly this shape.
    pub fn kernel(&mut self, shape: Shape, ratio: Option<RationalFunction>) -> usize {
        self.kernels.iter().position(|known| known.shape == shape).unwrap_or_else(|| {
            self.kernels.push(Kernel { shape, ratio });
            self.kernels.len() - 1
        })
    }

    /// For each image of the family's root, a kernel and the rational factor that gives it the family's ratio.
    pub fn kernels_of(
        &mut self,
        family: &Family,
        roots: &[RationalFunction],
        options: &Options,
    ) -> Result<Vec<(usize, RationalFunction)>> {
        let Shaped { factor, shape, ratio } = shaped(&family.extension, &family.ratio)?;
        let mut all = Vec::new();
        for root in roots {
            let constants = self.constants.clone();
            let image =
                |f: &RationalFunction| embedded(&family.extension, f, &constants, &constants.lift(root));
            let ratio = image(&ratio);
            all.push(match self.similar(&ratio, options)? {
                Some((kernel, quotient)) => (kernel, constants.product(&quotient, &image(&factor))),
                None => (self.kernel(shape.map(image), Some(ratio)), image(&factor)),
            });
        }
        Ok(all)
    }

    /// The rational factor that gives a kernel this ratio, if there is one.
    fn quotient(
        &self,
        ratio: &RationalFunction,
        kernel: usize,
        options: &Options,
    ) -> Result<Option<RationalFunction>> {
        let constants = &self.constants;
        let has_same_roots = |known: &&RationalFunction| {
            (0..constants.height())
                .all(|level| constants.occurs(level, known) == constants.occurs(level, ratio))
        };
        let known = self.ratio(Head::of(kernel)).filter(has_same_roots);
        known.map_or(Ok(None), |known| rational_quotient(constants, ratio, known, options))
    }

    /// A kernel, and the rational factor that gives it this ratio.
    fn similar(
        &self,
        ratio: &RationalFunction,
        options: &Options,
    ) -> Result<Option<(usize, RationalFunction)>> {
        for kernel in 0..self.kernels.len() {
            if let Some(quotient) = unless_too_large(self.quotient(ratio, kernel, options))? {
                return Ok(Some((kernel, quotient)));
            }
        }
        Ok(None)
    }

    /// Whether a kernel with a ratio has another type than the rest of these.
    pub fn is_alone(&self, kernel: usize, kernels: &[usize], options: &Options) -> Result<bool> {
        let ratio = self.ratio(Head::of(kernel)).expect("the kernel has a ratio");
        let others = kernels
            .iter()
            .filter(|&&other| other != kernel)
            .map(|&other| self.quotient(ratio, other, options));
        Ok(others.collect::<Result<Vec<_>>>()?.iter().all(Option::is_none))
    }

    pub fn ratio(&self, head: Head) -> Option<&RationalFunction> {
        self.kernels[head.kernel].ratio.as_ref()
    }

    /// The function of one term.
    pub fn term(&self, word: Word, coefficient: RationalFunction) -> Function {
        let mut f = Function::default();
        self.add_term(&mut f, word, coefficient);
        f
    }

    /// A sum over a root that only the coefficient holds is a trace.
    pub fn add_term(&self, f: &mut Function, mut word: Word, mut coefficient: RationalFunction) {
        control::tick(64 * f.0.len() + 64);
        for level in std::mem::take(&mut word.summed) {
            let heads = std::iter::once(word.head).chain(word.tail.iter().map(|&(head, _)| head));
            let mut parts =
                heads.filter_map(|head| self.ratio(head)).chain(word.tail.iter().map(|(_, factor)| factor));
            if parts.any(|part| self.constants.occurs(level, part)) {
                word.summed.push(level);
            } else {
                coefficient = self.constants.trace(level, &coefficient);
            }
        }
        match f.0.iter().position(|(known, _)| *known == word) {
            Some(place) => {
                f.0[place].1 = &f.0[place].1 + &coefficient;
                if f.0[place].1.is_zero() {
                    f.0.remove(place);
                }
            }
            None => f.0.extend((!coefficient.is_zero()).then_some((word, coefficient))),
        }
    }

    /// sum += factor·f.
    pub fn add_multiple(&self, sum: &mut Function, factor: &RationalFunction, f: &Function) {
        for (word, coefficient) in f.0.iter().filter(|_| !factor.is_zero()) {
            self.add_term(sum, word.clone(), self.constants.product(factor, coefficient));
        }
    }

    pub fn scaled(&self, factor: &RationalFunction, f: &Function) -> Function {
        let mut product = Function::default();
        self.add_multiple(&mut product, factor, f);
        product
    }

    /// sum += L(f), for an operator over the constants.
    pub fn add_image(&self, sum: &mut Function, operator: &Operator, f: &Function) {
        let mut power = f.clone();
        for (k, coefficient) in operator.coefficients().iter().enumerate() {
            if k > 0 {
                power = self.raised(&power);
            }
            self.add_multiple(sum, coefficient, &power);
        }
    }

    /// Σ rowⱼ(yⱼ), for operators over F.
    pub fn applied(&self, row: &[Operator], y: &[Function]) -> Function {
        let mut sum = Function::default();
        row.iter()
            .zip(y)
            .for_each(|(entry, f)| self.add_image(&mut sum, &self.constants.lift_operator(entry), f));
        sum
    }

    /// D(f).
    fn raised(&self, f: &Function) -> Function {
        let (constants, mut image) = (&self.constants, Function::default());
        for (word, coefficient) in &f.0 {
            let Some(ratio) = self.ratio(word.head) else {
                let (moved, derived) = constants.ring().sigma_and_delta(coefficient);
                self.add_term(&mut image, word.clone(), derived);
                self.add_term(
                    &mut image,
                    Word { head: Head { order: word.head.order + 1, ..word.head }, ..word.clone() },
                    moved,
                );
                continue;
            };
            let own = raised(constants, coefficient, ratio);
            if let Some((factor, inner)) = word.integrand() {
                let outer = if constants.ring().is_twisted() { &own } else { coefficient };
                self.add_term(&mut image, inner, constants.product(outer, factor));
            }
            self.add_term(&mut image, word.clone(), own);
        }
        image
    }

    /// f(t − 1), for a recurrence.
    pub fn lowered(&self, f: &Function) -> Function {
        let mut image = Function::default();
        for (word, coefficient) in &f.0 {
            let Some(ratio) = self.ratio(word.head) else {
                let head = Head { order: word.head.order - 1, ..word.head };
                self.add_term(&mut image, Word { head, ..word.clone() }, coefficient.shifted(-1));
                continue;
            };
            self.add_term(&mut image, word.clone(), self.constants.quotient(coefficient, ratio).shifted(-1));
            if let Some((factor, inner)) = word.integrand() {
                let last_term = self.lowered(&self.term(inner, factor.clone()));
                self.add_multiple(&mut image, &-&coefficient.shifted(-1), &last_term);
            }
        }
        image
    }
}
