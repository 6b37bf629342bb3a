//! Systems whose poles come from the choice of basis, or whose determinants hold high powers of the true ones.

use super::{FAILURES, Fault, HAD_DETERMINANT, NEXT_FAULT, first_primes, product_of_first_primes};
use crate::modular::problem::exact::chain::ExactChain;
use crate::modular::problem::relation::as_relations;
use crate::modular::problem::system::{DENOMINATOR, System};
use crate::modular::problem::table::Table;
use crate::modular::problem::vectors::Vectors;
use crate::modular::proof::relations::holds;

use crate::modular::{presentation::presentation, relations};
use crate::ore::{Echelon, Matrix, Operator, Pivot, TermOrder};
use crate::random::{Source, for_seeds, number_field, rings, with};
use crate::zp::{LANES, Lanes, Moduli, Primes};
use crate::{Algorithm, Field, RationalFunction, Ring, symmetric_product};

/// A system with a pole at t = 2, and with an apparent one at the roots of `apparent`.
fn disguised(source: &mut Source, ring: &Ring, size: usize, apparent: &RationalFunction) -> Matrix {
    let field = ring.field();
    let pole = &field.variable() - &field.integer(2);
    let scale = |i: usize| apparent.pow(i as u32 % 3).inverse().unwrap();
    let numerators: Vec<_> = (0..size * size).map(|_| field.integer(source.integer(3))).collect();
    let entry = |i: usize, j: usize| {
        let own = ring.scalar(numerators[i * size + j].quotient(&pole));
        let own = if i == j { &ring.one().raised() - &own } else { own };
        &own * &ring.scalar(scale(j))
    };
    Matrix::from_fn(ring, size, size, entry)
}

fn sum_of_unknowns(a: &Matrix) -> Matrix {
    Matrix::from_fn(a.ring(), 1, a.column_count(), |_, _| a.ring().one())
}

fn equation(a: &Matrix) -> Matrix {
    relations(&sum_of_unknowns(a), a, &TermOrder::popov(1))
}

fn annihilates_exactly(row: &Matrix, generator: &Matrix, a: &Matrix) -> bool {
    let (order, product) = (TermOrder::popov(a.column_count()), row.checked_mul(generator).unwrap());
    Echelon::remainders(&presentation(a), order, product).iter().flatten().all(Operator::is_zero)
}

#[test]
fn an_apparent_pole_enters_the_denominators_only_a_few_times() {
    let ring = Ring::default();
    let apparent = &ring.field().variable().pow(2) + &ring.field().integer(3);
    let p = presentation(&disguised(&mut Source::new(1), &ring, 5, &apparent));
    let generator = sum_of_unknowns(&p);
    let (system, primes) = (System::new(&generator, &p, &[13]), first_primes(LANES));
    let m = Moduli::new(std::array::from_fn(|lane| primes[lane]));
    let mut vectors = Vectors::new(&system, &m, Table::new(&system.polynomials).images(&m), m.one);
    vectors.prepare(Pivot { column: 0, order: 12 });
    assert_eq!(system.polynomials[DENOMINATOR].degree(0), 5);
    let degrees: Vec<usize> = vectors.finish().factors.iter().map(|factor| factor.len() - 1).collect();
    assert_eq!(degrees[3..], [1; 9]);
}

#[test]
fn cancelled_vectors_give_the_equation_of_elimination() {
    let many = Field::new("t", &["a", "b", "c", "d", "e", "f"]).unwrap();
    for field in [Field::default(), number_field(&[], &[-2, 0, 1]), many] {
        let differential = |ring: &Ring| !ring.is_twisted();
        let rings: Vec<Ring> = rings(&field).into_iter().filter(differential).collect();
        for_seeds(if field.generator_count() == 1 { 12 } else { 4 }, |source| {
            let ring = &rings[source.seed as usize % rings.len()];
            let last = field.generator(field.names().last().unwrap()).unwrap();
            let apparent =
                &(&field.variable() * &field.integer(3)) + &(&last + &field.integer(source.below(9)));
            let a = disguised(source, ring, 3, &apparent);
            FAILURES.set(0);
            let found = equation(&a);
            assert_eq!(FAILURES.get(), 0);
            let order = TermOrder::popov(1);
            assert!(
                found == crate::algorithms::relations(&sum_of_unknowns(&a), &a, &order, Algorithm::Euclid)
            );
        });
    }
}

#[test]
fn a_factor_that_cancels_modulo_the_first_primes_only() {
    for_seeds(6, |source| {
        let (ring, count) = (Ring::default(), [3, 8, 24][source.below(3)]);
        let apparent = &ring.field().variable() + &ring.field().integer(5);
        let mut a = disguised(source, &ring, 3, &apparent);
        let nudge = product_of_first_primes(ring.field(), count).quotient(&apparent);
        a.set(0, 0, &a[(0, 0)] + &ring.scalar(nudge)).unwrap();
        assert!(annihilates_exactly(&equation(&a), &sum_of_unknowns(&a), &a));
    });
}

/// The points of the proof come from the cancelled vectors, and must still reach the top of any candidate.
#[test]
fn the_proof_sees_an_error_in_any_coefficient() {
    let ring = Ring::default();
    let (t, one) = (ring.field().variable(), ring.field().one());
    let p = presentation(&disguised(&mut Source::new(2), &ring, 4, &(&t.pow(2) + &one)));
    let (generator, right) = (sum_of_unknowns(&p), equation(&p)[(0, 0)].primitive());
    let system = System::new(&generator, &p, &[5]);
    let passes =
        |row: Operator| holds(&system, &as_relations(&Matrix::new(&ring, 1, 1, vec![row]).unwrap()), None);
    assert!(passes(right.clone()));
    for (order, points) in (0..=4).flat_map(|order| [8, 32, 64, 256].map(|points| (order, points))) {
        let error = (0..order).fold(ring.one(), |power, _| power.raised()).scaled(&(&t.pow(points) - &one));
        assert!(!passes(&right + &error));
    }
}

/// An operator with four regular singular points, at each of which all but one solution are regular.
fn fuchsian(source: &mut Source, ring: &Ring, order: usize) -> Operator {
    let (field, t) = (ring.field(), ring.field().variable());
    let lead = (0..4).fold(field.one(), |lead, i| &lead * &(&t - &field.integer(5 * i + source.integer(2))));
    let lower = (0..order).map(|k| source.polynomial(field, 3.min(k + 1)));
    Operator::new(ring, lower.chain([lead]).collect()).unwrap()
}

/// Large enough for a determinant's excess, and larger primes. A spare parameter rules out both.
#[test]
fn long_work_agrees_with_the_plain_way_and_survives_corrupted_images() {
    let operators = |field: &Field| {
        let (ring, mut source) = (Ring::default(), Source::new(3));
        let own = Ring::new("D", field.variable(), field.one()).unwrap();
        [4, 5].map(|order| {
            crate::text::parse_operator(&fuchsian(&mut source, &ring, order).to_string(), &own).unwrap()
        })
    };
    let product =
        |field: &Field| symmetric_product(&operators(field), &with(Algorithm::Modular)).unwrap().to_string();
    let expected = product(&Field::new("t", &["a"]).unwrap());
    assert!(!HAD_DETERMINANT.get());
    for (fault, failures) in [(Fault::None, 0), (Fault::Consistent, 1)] {
        FAILURES.set(0);
        NEXT_FAULT.set(fault);
        assert!(product(&Field::default()) == expected);
        assert_eq!((FAILURES.get(), HAD_DETERMINANT.get()), (failures, true));
    }
}

/// A system with long integers in an apparent pole and in the scales of its unknowns, and its first images.
fn with_exact_chain(seed: u64, ring: &Ring, test: impl Fn(&System, &ExactChain, &Moduli)) {
    let (field, mut source) = (ring.field(), Source::new(seed));
    let long = |source: &mut Source| field.integer((1 << 50) + source.integer(1 << 40));
    let apparent = (0..3).fold(long(&mut source), |sum, _| &(&sum * &field.variable()) + &long(&mut source));
    let scale = long(&mut source);
    let p = presentation(&disguised(&mut source, ring, 28, &(&apparent * &scale)));
    let generator = sum_of_unknowns(&p);
    let (system, primes) = (System::new(&generator, &p, &[29]), first_primes(LANES));
    let m = Moduli::new(std::array::from_fn(|lane| primes[lane]));
    let mut vectors = Vectors::new(&system, &m, Table::new(&system.polynomials).images(&m), m.one);
    vectors.prepare(Pivot { column: 0, order: 28 });
    test(&system, &ExactChain::new(&vectors).unwrap(), &m);
}

#[test]
fn exact_vectors_have_the_values_and_the_sizes_of_exact_elimination() {
    let euler = Ring::new("D", Field::default().variable(), Field::default().variable()).unwrap();
    for (seed, ring) in (0..).zip([Ring::default(), euler]) {
        with_exact_chain(seed, &ring, |system, exact, m| {
            let (images, order) = (exact.images(m, m.one), TermOrder::popov(28));
            let mut row = system.generators.row(0).to_vec();
            for k in 0..=28 {
                let (term, count) =
                    (Pivot { column: 0, order: k }, system.factor_count(Pivot { column: 0, order: k }));
                for (state, entry) in row.iter().map(|entry| entry.coefficient(0)).enumerate() {
                    let [numerator, denominator] =
                        Table::new([entry.numerator(), entry.denominator()]).images(m).try_into().unwrap();
                    let at = |own: &[Lanes]| m.dot(own, &m.powers(m.small(12345), own.len()));
                    let cleared =
                        images.factors[..count].iter().fold(at(&numerator), |x, own| m.mul(x, at(own)));
                    assert_eq!(cleared, m.mul(at(images.entry(term, state)), at(&denominator)));
                }
                // M has some 400 bits, and its apparent part is left only in the first levels.
                assert!(exact.extent(term, count..count).1 < (1000 + 8 * k) as f64);
                let raised =
                    Matrix::from_row_list(&ring, 28, vec![row.iter().map(Operator::raised).collect()]);
                row = Echelon::remainders(system.presentation, order.clone(), raised).remove(0);
            }
        });
    }
}

#[test]
fn the_proof_through_exact_vectors_sees_errors_that_vanish_at_most_of_its_primes() {
    let ring = Ring::default();
    with_exact_chain(5, &ring, |system, exact, _| {
        let right =
            relations(system.generators, system.presentation, &TermOrder::popov(1))[(0, 0)].primitive();
        let passes = |row: &Operator| {
            holds(system, &as_relations(&Matrix::new(&ring, 1, 1, vec![row.clone()]).unwrap()), Some(exact))
        };
        assert!(passes(&right));
        let (field, mut larger) = (ring.field(), Primes::new(None).larger(1));
        let of_larger = (0..200).fold(field.one(), |product, _| &product * &field.integer(larger.draw().0.0));
        let hidden = &of_larger * &product_of_first_primes(field, 200);
        for error in [hidden, &field.variable().pow(512) - &field.one()] {
            assert!(!passes(&(&right + &ring.scalar(error))));
        }
    });
}
