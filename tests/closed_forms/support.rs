use oreform::text::{ReadOptions, read_matrix};
use oreform::{
    ClosedForms, Expression, FirstOrderSolutions, Matrix, Operator, Options, RationalFunction, Ring,
    RingKind, closed_forms, convert, hyperexponential_solutions, hypergeometric_solutions,
};

use crate::numeric::{Complex, Names, jet, rational, roots};

pub fn read(text: &str, kind: RingKind) -> Matrix {
    let name = if kind == RingKind::Shift { "shift" } else { "diff" };
    read_matrix(format!("# ring: {name}\n# variable: t\n# operator: D\n{text}"), &ReadOptions::new())
        .unwrap()
        .matrix
}

pub fn single(operator: &Operator) -> Matrix {
    Matrix::new(operator.ring(), 1, 1, vec![operator.clone()]).unwrap()
}

pub fn is_recurrence(ring: &Ring) -> bool {
    matches!(ring.kind(), RingKind::Shift | RingKind::Delta)
}

/// Values for the parameters, and √2 for the algebraic number.
fn names(ring: &Ring) -> Names {
    let parameters = ring.field().parameter_names().iter().zip(0..);
    let values = parameters.map(|(name, k)| (name.clone(), Complex(0.61 + 0.29 * f64::from(k), 0.17)));
    values.chain([("w".to_string(), Complex::real(2f64.sqrt()))]).collect()
}

/// A point, and there y, D·y, D²·y, … in `diff` or `shift`.
fn derivatives(ring: &Ring, y: &Expression, names: &Names, count: usize) -> (Complex, Vec<Complex>) {
    if is_recurrence(ring) {
        return (
            Complex::real(8.0),
            (0..count).map(|k| jet(y, names, Complex::real(8.0 + k as f64)).0[0]).collect(),
        );
    }
    let t = Complex(0.83, 0.41);
    (
        t,
        std::iter::successors(Some(jet(y, names, t)), |y| Some(y.derivative()))
            .take(count)
            .map(|y| y.0[0])
            .collect(),
    )
}

/// Checks A·y = b in floating point, and gives the first derivatives or values of y.
fn assert_solves(a: &Matrix, y: &[Expression], b: Option<&[Expression]>, names: &Names) -> Vec<Complex> {
    let kind = if is_recurrence(a.ring()) { RingKind::Shift } else { RingKind::Diff };
    let ring = Ring::named(kind, a.ring().field(), "D").unwrap();
    let (a, count) = (convert(a, &ring, &Options::new()).unwrap(), a.order().unwrap() + 1);
    let values: Vec<_> = y.iter().map(|own| derivatives(&ring, own, names, count)).collect();
    for (i, row) in a.rows().enumerate() {
        let mut terms: Vec<Complex> =
            b.iter().map(|b| Complex::default() - derivatives(&ring, &b[i], names, 1).1[0]).collect();
        for (entry, (t, own)) in row.iter().zip(&values) {
            terms.extend(
                entry.coefficients().iter().zip(own).map(|(c, &value)| rational(c, names, *t).0[0] * value),
            );
        }
        let (sum, scale) = (
            terms.iter().fold(Complex::default(), |sum, &term| sum + term),
            terms.iter().map(|term| term.size()).sum::<f64>(),
        );
        let shown: Vec<String> = y.iter().map(ToString::to_string).collect();
        assert!(sum.size() <= 1e-6 * scale, "{shown:?} leaves {sum:?} of {scale} in row {i} of {a}");
    }
    values.into_iter().flat_map(|(_, own)| own).collect()
}

type Root = (String, RationalFunction);

/// Checks that the solutions and their conjugates solve A·y = 0 and are independent, and counts them.
fn dimension<'a>(
    a: &Matrix,
    solutions: impl Iterator<Item = (&'a Vec<Expression>, Option<&'a Root>)>,
) -> usize {
    let (names, mut rows) = (names(a.ring()), Vec::<Vec<Complex>>::new());
    for (y, root) in solutions {
        let conjugates =
            root.map_or_else(|| vec![names.clone()], |(name, polynomial)| roots(polynomial, name, &names));
        for names in &conjugates {
            let mut row = assert_solves(a, y, None, names);
            // Later on, a dominant solution hides the others.
            for t in (1..8).filter(|_| is_recurrence(a.ring())) {
                row.extend(y.iter().map(|entry| jet(entry, names, Complex::real(f64::from(t))).0[0]));
            }
            rows.push(row);
        }
    }
    for j in 0..rows.first().map_or(0, Vec::len) {
        let scale = Complex::real(rows.iter().map(|row| row[j].size()).sum());
        rows.iter_mut()
            .for_each(|row| row[j] = if scale.0.is_normal() { row[j] / scale } else { Complex::default() });
    }
    // Gram and Schmidt's process leaves something of each row.
    let length = |row: &[Complex]| row.iter().fold(0.0, |length: f64, c| length.hypot(c.size()));
    for i in 0..rows.len() {
        let before = length(&rows[i]);
        for j in 0..i {
            let inner = rows[i]
                .iter()
                .zip(&rows[j])
                .fold(Complex::default(), |sum, (&x, y)| sum + x * Complex(y.0, -y.1));
            rows[i] = rows[i].iter().zip(&rows[j]).map(|(&x, &y)| x - inner * y).collect();
        }
        let after = length(&rows[i]);
        assert!(after > 1e-13 * before, "solution {i} of {a} depends on the earlier ones");
        rows[i] = rows[i].iter().map(|&x| x / Complex::real(after)).collect();
    }
    rows.len()
}

pub fn first_order(a: &Matrix, b: Option<&[Expression]>) -> oreform::Result<FirstOrderSolutions> {
    let solve = if is_recurrence(a.ring()) { hypergeometric_solutions } else { hyperexponential_solutions };
    solve(a, b, &Options::new())
}

/// The solutions with a rational ratio, checked in floating point, and how many they are with their conjugates.
pub fn checked_first_order(a: &Matrix, b: Option<&[Expression]>) -> (FirstOrderSolutions, usize) {
    let found = first_order(a, b).unwrap();
    if let Some(y) = &found.particular {
        assert_solves(a, y, b, &names(a.ring()));
    }
    let count = dimension(a, found.basis.iter().map(|own| (&own.entries, own.root.as_ref())));
    (found, count)
}

/// The same for closed forms.
pub fn checked_closed_forms(a: &Matrix, b: Option<&[Expression]>) -> (ClosedForms, usize) {
    let found = closed_forms(a, b, &Options::new()).unwrap();
    if let Some(y) = &found.particular {
        assert_solves(a, y, b, &names(a.ring()));
    }
    // A name without a value makes an entry undefined, unless a sum binds it.
    let root_of = |y: &Vec<Expression>| {
        let needs = |wanted: &&Root| {
            let others = found
                .roots
                .iter()
                .filter(|root| root != wanted)
                .map(|(name, _)| (name.clone(), Complex(0.3, 0.7)));
            let names: Names = names(a.ring()).into_iter().chain(others).collect();
            y.iter().any(|entry| {
                derivatives(a.ring(), entry, &names, 2).1.iter().any(|value| value.size().is_nan())
            })
        };
        found.roots.iter().find(needs)
    };
    let count = dimension(a, found.solutions.iter().map(|y| (y, root_of(y))));
    (found, count)
}
