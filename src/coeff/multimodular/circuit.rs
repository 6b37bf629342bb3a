//! Sums of products of polynomials, written down first and then computed in the cheapest way.

use std::borrow::Cow;

use super::grid::{self, Batch, Grid, Residues};
use super::size::Size;
use crate::control::{self, Charge};
use crate::poly::{self, Integer, Polynomial};
use crate::zp::{LANES, Lanes, Moduli};

/// The points that pass through all gates together, so that their values stay in the cache.
const BLOCK: usize = 256;
/// A factor with fewer terms is always multiplied in term by term.
const FEW_TERMS: usize = 10;
const FEW_VARIABLES: usize = 3;

/// A polynomial in a [`Circuit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wire(usize);

enum Gate<'a> {
    Input(Cow<'a, Polynomial>),
    Sum(Vec<[Wire; 2]>),
}

pub(crate) struct Circuit<'a> {
    gates: Vec<Gate<'a>>,
    sizes: Vec<Size>,
    charge: Charge,
}

impl Wire {
    pub const ONE: Self = Self(0);
}

/// The product, by the method that is fastest for its size.
pub(crate) fn product(a: &Polynomial, b: &Polynomial) -> Polynomial {
    if a.term_count().min(b.term_count()) < FEW_TERMS || a.bytes().saturating_mul(b.bytes()) < 1 << 22 {
        return a * b;
    }
    let mut circuit = Circuit::new(a.variable_count());
    let pair = [a, b].map(|factor| circuit.input(Cow::Borrowed(factor)));
    let (output, direct) =
        (circuit.sum(vec![pair]), circuit.size(pair[0]).direct_cost(circuit.size(pair[1])));
    circuit.modulo_primes(&[output], direct).and_then(|mut found| found.pop()).unwrap_or_else(|| a * b)
}

/// Σ a·b over at least one pair of nonzero polynomials.
pub(crate) fn sum_of_products(pairs: &[[&Polynomial; 2]]) -> Polynomial {
    let factors = || pairs.iter().flatten();
    // In few variables long integers are better multiplied by their values.
    let has_many_variables =
        |factor: &&Polynomial| factor.degrees().iter().filter(|&&degree| degree > 0).count() > FEW_VARIABLES;
    let is_sparse = factors().all(|factor| factor.longest() <= 1) || factors().any(has_many_variables);
    let packed = if is_sparse { poly::sum_of_products(pairs) } else { None };
    packed.unwrap_or_else(|| {
        let products = pairs.iter().map(|[a, b]| product(a, b));
        products.reduce(|sum, product| &sum + &product).expect("a sum has a term")
    })
}

/// The product of powers of polynomials in this many variables.
pub(crate) fn product_of_powers<'a>(
    variables: usize,
    powers: impl IntoIterator<Item = (&'a Polynomial, u32)>,
) -> Polynomial {
    let (mut circuit, mut whole) = (Circuit::new(variables), Wire::ONE);
    for (factor, exponent) in powers {
        let base = circuit.input(Cow::Borrowed(factor));
        let power = circuit.power(base, exponent);
        whole = circuit.product(whole, power);
    }
    circuit.evaluate(&[whole]).swap_remove(0)
}

impl<'a> Circuit<'a> {
    pub fn new(variables: usize) -> Self {
        let one = Polynomial::constant(variables, 1);
        Self {
            sizes: vec![Size::of(&one)],
            gates: vec![Gate::Input(Cow::Owned(one))],
            charge: Charge::default(),
        }
    }

    fn push(&mut self, gate: Gate<'a>, size: Size) -> Wire {
        control::tick(200);
        self.charge.grow(200 + 4 * size.degrees.len());
        self.gates.push(gate);
        self.sizes.push(size);
        Wire(self.gates.len() - 1)
    }

    fn size(&self, wire: Wire) -> &Size {
        &self.sizes[wire.0]
    }

    /// A bound on the number of terms.
    pub fn terms(&self, wire: Wire) -> f64 {
        self.size(wire).terms
    }

    pub fn input(&mut self, polynomial: Cow<'a, Polynomial>) -> Wire {
        if polynomial.is_one() {
            return Wire::ONE;
        }
        let size = Size::of(&polynomial);
        self.push(Gate::Input(polynomial), size)
    }

    /// The sum of one or more products.
    pub fn sum(&mut self, products: Vec<[Wire; 2]>) -> Wire {
        if let [[Wire::ONE, wire] | [wire, Wire::ONE]] = products[..] {
            return wire;
        }
        let size = Size::of_sum(products.iter().map(|pair| pair.map(|wire| self.size(wire))));
        self.push(Gate::Sum(products), size)
    }

    pub fn product(&mut self, a: Wire, b: Wire) -> Wire {
        self.sum(vec![[a, b]])
    }

    pub fn scaled(&mut self, wire: Wire, factor: Integer) -> Wire {
        if factor.is_one() {
            return wire;
        }
        let constant = self.input(Cow::Owned(Polynomial::constant(self.sizes[0].degrees.len(), factor)));
        self.product(constant, wire)
    }

    pub fn power(&mut self, base: Wire, exponent: u32) -> Wire {
        if exponent == 0 {
            return Wire::ONE;
        }
        let root = self.power(base, exponent / 2);
        let square = self.product(root, root);
        if exponent % 2 == 1 { self.product(square, base) } else { square }
    }

    fn products(&self) -> impl Iterator<Item = (usize, &[Wire; 2])> {
        self.gates.iter().enumerate().flat_map(|(index, gate)| {
            let products = if let Gate::Sum(products) = gate { &products[..] } else { &[] };
            products.iter().map(move |pair| (index, pair))
        })
    }

    /// The polynomials on these wires.
    pub fn evaluate(&self, outputs: &[Wire]) -> Vec<Polynomial> {
        let alone = |(_, pair): (usize, &[Wire; 2])| {
            let [a, b] = pair.map(|wire| self.size(wire));
            let (direct, whole) = (a.direct_cost(b), Size::of_sum([[a, b]].into_iter()));
            let by_values = grid::cost(&whole, [a, b].into_iter(), 1, [&whole].into_iter());
            by_values.min(direct + 400.0 + 60.0 * whole.terms)
        };
        self.modulo_primes(outputs, self.products().map(alone).sum())
            .unwrap_or_else(|| self.gate_by_gate(outputs))
    }

    /// How often each gate is read.
    fn uses<'w>(&'w self, outputs: impl Iterator<Item = &'w Wire>) -> Vec<usize> {
        let mut uses = vec![0; self.gates.len()];
        self.products().flat_map(|(_, pair)| pair).chain(outputs).for_each(|wire| uses[wire.0] += 1);
        uses
    }

    pub(super) fn gate_by_gate(&self, outputs: &[Wire]) -> Vec<Polynomial> {
        let mut uses = self.uses(outputs.iter());
        let mut values: Vec<Option<Cow<Polynomial>>> = Vec::new();
        for gate in &self.gates {
            let value = match gate {
                Gate::Input(polynomial) => Some(Cow::Borrowed(&**polynomial)),
                Gate::Sum(products) => {
                    let of =
                        |wire: Wire| values[wire.0].as_deref().expect("a value stays until its last use");
                    let sum = products.iter().map(|&[a, b]| product(of(a), of(b))).reduce(|a, b| &a + &b);
                    for wire in products.iter().flatten() {
                        uses[wire.0] -= 1;
                        values[wire.0].take_if(|_| uses[wire.0] == 0);
                    }
                    sum.map(Cow::Owned)
                }
            };
            values.push(value);
        }
        let output = |wire: &Wire| {
            uses[wire.0] -= 1;
            let value = if uses[wire.0] == 0 { values[wire.0].take() } else { values[wire.0].clone() };
            value.expect("an output is used").into_owned()
        };
        outputs.iter().map(output).collect()
    }

    /// The outputs from their values, if that costs less than `budget`.
    pub(super) fn modulo_primes(&self, outputs: &[Wire], budget: f64) -> Option<Vec<Polynomial>> {
        if outputs.is_empty() || self.products().next().is_none() {
            return None;
        }
        let inputs = self.gates.iter().zip(&self.sizes).filter(|(gate, _)| matches!(gate, Gate::Input(_)));
        let (inputs, sizes) = (inputs.map(|(_, size)| size), outputs.iter().map(|&wire| self.size(wire)));
        let whole = Size::of_sum(self.sizes.iter().map(|size| [size, &self.sizes[0]]));
        let cost = grid::cost(&whole, inputs, self.products().count(), sizes.clone());
        let grid = (cost < budget).then(|| Grid::new(&whole))??;
        let cells: usize =
            sizes.clone().map(|size| size.cells() as usize * (grid::prime_count(size) + LANES)).sum();
        let _charge = Charge::of::<u32>(cells);
        let mut residues = vec![Vec::new(); outputs.len()];
        let in_batch = |index: usize, batch: Batch| {
            let is_wanted = |wire: &Wire| grid::prime_count(self.size(*wire)) > index * LANES;
            self.images(
                &batch,
                grid.points(),
                &outputs.iter().map(|&w| Some(w).filter(is_wanted)).collect::<Vec<_>>(),
            )
        };
        for images in grid.map_batches(cost, in_batch) {
            residues.iter_mut().zip(images).for_each(|(all, own)| all.extend(own));
        }
        let lift = |(size, residues): (&Size, Residues)| grid.lift(size, &residues).expect("the bounds hold");
        Some(control::parallel_map(sizes.zip(residues), cost as usize, lift))
    }

    fn images(&self, batch: &Batch, points: usize, outputs: &[Option<Wire>]) -> Vec<Residues> {
        let (m, uses) = (batch.moduli(), self.uses(outputs.iter().flatten()));
        let mut charge = Charge::of::<Lanes>(points * outputs.len());
        let words = |gate: &Gate| if let Gate::Input(own) = gate { own.longest() } else { 0 };
        let weights = m.digit_weights(self.gates.iter().map(words).max().unwrap_or(0));
        let start = |(gate, size): (&Gate, &Size)| match gate {
            Gate::Input(polynomial) if size.is_constant() => m.residues(polynomial.coefficients(), &weights),
            Gate::Input(polynomial) => {
                charge.grow(size_of::<Lanes>() * points);
                batch.evaluate(polynomial, &size.degrees)
            }
            Gate::Sum(_) => Vec::new(),
        };
        // Inputs have their values at all points, constants one, and the other gates those at one block.
        let mut values: Vec<Vec<Lanes>> = self.gates.iter().zip(&self.sizes).map(start).collect();
        let mut found: Vec<_> =
            outputs.iter().map(|wire| Vec::with_capacity(wire.map_or(0, |_| points))).collect();
        // Blocks that nothing will read again, the one used last on top.
        let mut spare: Vec<Vec<Lanes>> = Vec::new();
        for first in (0..points).step_by(BLOCK) {
            let (count, mut uses) = (BLOCK.min(points - first), uses.clone());
            let range = |own: &[Lanes]| {
                if own.len() > BLOCK { first..first + count } else { 0..count.min(own.len()) }
            };
            for (index, gate) in self.gates.iter().enumerate() {
                let Gate::Sum(products) = gate else { continue };
                control::tick(2 * count * products.len());
                let mut own = Some(std::mem::take(&mut values[index]))
                    .filter(|own| !own.is_empty())
                    .or_else(|| spare.pop())
                    .unwrap_or_else(|| {
                        charge.grow(size_of::<[Lanes; BLOCK]>());
                        vec![Lanes::ZERO; BLOCK]
                    });
                let of = |wire: Wire| &values[wire.0][range(&values[wire.0])];
                sum_products(m, &mut own[..count], products.iter().map(|&[a, b]| (of(a), of(b))));
                values[index] = own;
                for wire in
                    products.iter().flatten().filter(|wire| matches!(self.gates[wire.0], Gate::Sum(_)))
                {
                    uses[wire.0] -= 1;
                    spare.extend((uses[wire.0] == 0).then(|| std::mem::take(&mut values[wire.0])));
                }
            }
            for (all, own) in
                found.iter_mut().zip(outputs).filter_map(|(all, wire)| Some((all, &values[(*wire)?.0])))
            {
                all.extend(own[range(own)].iter().cycle().take(count));
            }
        }
        drop(values);
        let residues = |(values, wire): (Vec<Lanes>, &Option<Wire>)| {
            let Some(size) = wire.map(|wire| self.size(wire)) else { return Vec::new() };
            batch.interpolate(values, &size.degrees, &size.degrees).expect("the bounds hold")
        };
        found.into_iter().zip(outputs).map(residues).collect()
    }
}

/// Σ a·b at each point, where a single value stands for a constant.
fn sum_products<'v>(
    m: &Moduli,
    sums: &mut [Lanes],
    pairs: impl Iterator<Item = (&'v [Lanes], &'v [Lanes])> + Clone,
) {
    let count = sums.len();
    let whole: Vec<_> = pairs.clone().filter(|(a, b)| a.len().min(b.len()) == count).collect();
    if whole.is_empty() {
        sums.fill(Lanes::ZERO)
    } else {
        m.sum_products(sums, &whole)
    }
    for pair in pairs.filter(|(a, b)| a.len().min(b.len()) < count) {
        match pair {
            (&[a], &[b]) => m.add_all(sums, &[m.mul(a, b); BLOCK]),
            (&[constant], other) | (other, &[constant]) => m.add_multiple(sums, constant, other),
            _ => unreachable!("a block is whole"),
        }
    }
}
