//! With series or sequences in place of the functions, the results' identities hold.

use oreform::text::{ReadOptions, read_matrix};
use oreform::{Algorithm, ErrorKind, Matrix, Operator, Options, RationalFunction, Ring, Side};
use oreform::{hermite, kernel, popov, solve, symmetric_power, uncouple};

use crate::germs::{Germ, LENGTH, Model, agree, sum};
use crate::random::{Source, for_seeds};
use crate::{ring, with_functions};

const FAMILIES: [(&str, &[&str]); 9] = [
    ("diff", &["sin:t", "cos:t"]),
    ("diff", &["a:t", "exp:t"]),
    ("diff", &["sqrt:t", "sqrt:t+1"]),
    ("diff", &["sqrt:t^2+1", "log:t"]),
    ("diff", &["t^^c", "cosh:t"]),
    ("shift", &["a:t", "2^^t"]),
    ("shift", &["factorial:t", "c^^t"]),
    ("shift", &["sqrt:t"]),
    ("shift", &["sin:w*t"]),
];

struct Draws<'a> {
    source: &'a mut Source,
    ring: Ring,
    functions: Vec<RationalFunction>,
}

impl<'a> Draws<'a> {
    fn new(source: &'a mut Source) -> Self {
        let (spec, texts) = FAMILIES[source.below(FAMILIES.len())];
        let (ring, functions) = with_functions(&ring(spec), texts).unwrap();
        Self { source, ring, functions }
    }

    fn coefficient(&mut self) -> RationalFunction {
        let field = self.ring.field();
        match self.source.below(6) {
            0 => field.variable(),
            1 | 2 => self.functions[self.source.below(self.functions.len())].clone(),
            _ => field.integer(self.source.below(4) as i64 - 1),
        }
    }

    fn matrix(&mut self, rows: usize, columns: usize, order: usize) -> Matrix {
        let ring = self.ring.clone();
        let mut entry = |_| {
            let length = 1 + self.source.below(order + 1);
            Operator::new(&ring, (0..length).map(|_| self.coefficient()).collect()).unwrap()
        };
        Matrix::new(&ring, rows, columns, (0..rows * columns).map(&mut entry).collect()).unwrap()
    }
}

fn general(model: Model, ring: &Ring, count: usize) -> Vec<Germ> {
    (0..count).map(|seed| model.general(11 + seed, &model.value(&ring.field().variable()))).collect()
}

/// Whether left·(right·y) = product·y for general y.
fn is_product(left: &Matrix, right: &Matrix, product: &Matrix) -> bool {
    let model = Model::of(left.ring());
    let y = general(model, left.ring(), right.column_count());
    model.rows(left, &model.applied(right, &y)).iter().zip(model.rows(product, &y)).all(|(a, b)| agree(a, &b))
}

fn engine() -> Options {
    Options::new().algorithm(Algorithm::Modular)
}

#[test]
fn forms_kernels_and_solutions_hold_for_series() {
    for_seeds(36, |source| {
        let mut draws = Draws::new(source);
        let (a, tall, x) = (draws.matrix(2, 2, 1), draws.matrix(2, 1, 1), draws.matrix(1, 2, 1));
        for form in [hermite, popov] {
            let found = form(&a, &engine().transform(true)).unwrap();
            assert!(is_product(found.transform.as_ref().unwrap(), &a, &found.matrix), "{a}");
            assert_eq!(form(&a, &engine()).unwrap().matrix, found.matrix, "{a}");
            assert_eq!(
                form(&a, &Options::new().algorithm(Algorithm::Euclid)).unwrap().matrix,
                found.matrix,
                "{a}"
            );
        }
        let k = kernel(&tall, &engine()).unwrap();
        let zero = Matrix::new(a.ring(), k.row_count(), 1, vec![a.ring().zero(); k.row_count()]).unwrap();
        assert!(k.row_count() > 0 && is_product(&k, &tall, &zero), "{tall}");
        let b = x.checked_mul(&a).unwrap();
        assert!(is_product(&x, &a, &b) && is_product(&solve(&a, &b, &engine()).unwrap(), &a, &b), "{a}");
        let columns = hermite(&a, &Options::new().side(Side::Column).transform(true)).unwrap();
        assert!(is_product(&a, &columns.transform.unwrap(), &columns.matrix), "{a}");
    });
}

/// A solution of D·y = M·y, one more entry with each round.
fn solution(model: Model, m: &Matrix) -> Vec<Germ> {
    let mut y = general(model, m.ring(), m.row_count());
    for k in 1..LENGTH {
        let images = model.applied(m, &y);
        for (own, image) in y.iter_mut().zip(images) {
            own[k] = image[k - 1] / if model.is_shift { 1.0 } else { k as f64 };
        }
    }
    y
}

#[test]
fn uncoupled_equations_and_their_squares_annihilate_solutions() {
    for_seeds(36, |source| {
        let m = Draws::new(source).matrix(3, 3, 0);
        let (model, system) = (Model::of(m.ring()), m.first_order_system().unwrap());
        let y = &solution(model, &m)[0];
        let operator = uncouple(&system, 0, &engine()).unwrap();
        for own in [operator.clone(), operator.primitive()] {
            assert!(agree(&model.terms(&own, y), &[]), "{m}");
        }
        let other = sum(y, &general(model, m.ring(), 5)[4]);
        assert!(!agree(&model.terms(&operator, &other), &[]), "{m}");
        if operator.order() <= Some(2) {
            let square = symmetric_power(&operator, 2, &engine()).unwrap();
            assert!(agree(&model.terms(&square, &model.product(y, y)), &[]), "{m}");
        }
    });
}

#[test]
fn a_widened_ring_holds_the_derivatives_and_shifts_that_were_lacking() {
    for spec in ["diff", "shift"] {
        let (ring, f) = with_functions(&ring(spec), &["a:t"]).unwrap();
        let a = Matrix::new(&ring, 2, 1, vec![ring.generator().pow(11), ring.scalar(f[0].clone())]).unwrap();
        let product = |a: &Matrix| oreform::Control::new().run(|| Ok(&a[(0, 0)] * &a[(1, 0)]));
        assert_eq!(product(&a).unwrap_err().kind(), ErrorKind::SizeLimit);
        let wide = a.widened().unwrap();
        let as_matrix = |own: &Operator| Matrix::new(wide.ring(), 1, 1, vec![own.clone()]).unwrap();
        assert!(is_product(
            &as_matrix(&wide[(0, 0)]),
            &as_matrix(&wide[(1, 0)]),
            &as_matrix(&product(&wide).unwrap())
        ));
    }
}

#[test]
fn the_banana_system_is_uncoupled_with_the_derivatives_of_its_period() {
    let Some(text) = crate::real::file("initial_banana.m") else { return };
    let second = "-((3 x^2 - 20 x + 9) dpsi[1][x] + (x - 3) psi[1][x])/(x (x - 1) (x - 9))";
    let reading = ReadOptions::new().variable("x").derivative("psi[1][x]", "dpsi[1][x]");
    let m = read_matrix(text, &reading.derivative("dpsi[1][x]", second)).unwrap().matrix;
    let operator = uncouple(&m.first_order_system().unwrap(), 1, &Options::new()).unwrap();
    assert_eq!(operator.order(), Some(4));

    // The k-th derivative of the unknown is row·y, and the next row is row′ + row·M.
    let field = m.ring().field();
    let mut row: Vec<_> = (0..4).map(|j| field.integer(u8::from(j == 1))).collect();
    let mut total = vec![field.zero(); 4];
    for coefficient in operator.primitive().coefficients() {
        total = total.iter().zip(&row).map(|(sum, entry)| sum + &(coefficient * entry)).collect();
        let next = |j: usize| {
            (0..4).fold(row[j].derivative(), |sum, i| &sum + &(&row[i] * &m[(i, j)].coefficient(0)))
        };
        row = (0..4).map(next).collect();
    }
    assert!(total.iter().all(RationalFunction::is_zero));
}
