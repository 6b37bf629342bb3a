//! Planted relations among functions are noticed, and functions whose relations are out of reach are refused.

use oreform::{ErrorKind, Integer, Matrix, Options, RationalFunction, rank};

use crate::germs::{Model, agree};
use crate::random::for_seeds;
use crate::{ring, tree, with_functions};

const DIFFERENTIAL: &[&str] = &[
    "exp:t",
    "exp:2*t",
    "exp:-t/3",
    "exp:t+c",
    "exp:c",
    "exp:t^2+1/t",
    "sinh:t",
    "cosh:w*t",
    "tanh:t/2",
    "sin:t",
    "cos:t",
    "sin:2*t",
    "tan:t",
    "cos:t/3",
    "sin:t+c",
    "cos:c",
    "sin:-w*t",
    "log:t",
    "log:t+1",
    "log:t^2+t",
    "log:t^3/c",
    "log:c",
    "t^^c",
    "t^^2*c+1",
    "t^^c+1/2",
    "t+1^^c",
    "t^2+t^^-c",
    "c^^t",
    "sqrt:t",
    "sqrt:t+1",
    "sqrt:t^2+t",
    "sqrt:1+1/t",
    "sqrt:2*t",
    "sqrt:c*t^3",
    "sqrt:c",
    "t^^-3/2",
    "a:t",
    "a'':t",
    "b:2*t",
];
const DIFFERENCE: &[&str] = &[
    "2^^t",
    "4^^t+1",
    "2^^t/2",
    "6^^-t",
    "3^^t",
    "c^^t",
    "c^^t^2",
    "factorial:t",
    "gamma:t+3",
    "factorial:2*t",
    "gamma:t+c",
    "gamma:t+c-1",
    "exp:t",
    "sin:w*t",
    "cos:w*t+w",
    "log:t",
    "log:t^2+t",
    "sqrt:t",
    "sqrt:t^2+t",
    "a:t",
    "a:t+2",
    "t^^t",
];

#[test]
fn every_function_keeps_its_value_and_its_derivative_or_shift() {
    for_seeds(60, |source| {
        let (spec, pool) = if source.below(3) == 0 { ("shift", DIFFERENCE) } else { ("diff", DIFFERENTIAL) };
        let start = source.below(pool.len());
        let texts: Vec<&str> = (0..5).map(|_| pool[(start + source.below(9)) % pool.len()]).collect();
        let (ring, values) =
            with_functions(&ring(spec), &texts).unwrap_or_else(|error| panic!("{texts:?}: {error}"));
        let model = Model::of(&ring);
        for (text, value) in texts.iter().zip(&values) {
            let expected = model.tree(&tree(text, ring.field()));
            assert!(
                agree(&[model.value(value)], std::slice::from_ref(&expected)),
                "{text} among {texts:?} is {value}"
            );
            let raised = ring.generator().apply(value).unwrap();
            assert!(
                agree(&[model.value(&raised)], &[model.raised(&expected)]),
                "D·{text} among {texts:?} is {raised}"
            );
        }
    });
}

type Relation = fn(&[RationalFunction], &RationalFunction, &RationalFunction) -> [RationalFunction; 2];

#[test]
fn planted_relations_lower_the_rank() {
    let cases: [(&str, &[&str], Relation); 24] = [
        ("diff", &["sin:t", "cos:t"], |f, _, one| [&f[0].pow(2) + &f[1].pow(2), one.clone()]),
        ("diff", &["cosh:w*t", "sinh:w*t"], |f, _, one| [&f[0].pow(2) - &f[1].pow(2), one.clone()]),
        ("diff", &["sinh:t", "cosh:t", "exp:t"], |f, _, _| [&f[0] + &f[1], f[2].clone()]),
        ("diff", &["tan:t", "cos:t", "sin:t"], |f, _, _| [&f[0] * &f[1], f[2].clone()]),
        ("diff", &["exp:2*t", "exp:t"], |f, _, _| [f[0].clone(), f[1].pow(2)]),
        ("diff", &["sqrt:t", "sqrt:t+1", "sqrt:t^2+t"], |f, _, _| [&f[0] * &f[1], f[2].clone()]),
        ("diff", &["sqrt:1-t^2", "sqrt:1+t", "sqrt:1-t"], |f, _, _| [&f[2] * &f[1], f[0].clone()]),
        ("diff", &["log:t^2+t", "log:t", "log:t+1"], |f, _, _| [&f[1] + &f[2], f[0].clone()]),
        ("diff", &["t^^c", "t^^1-c"], |f, t, _| [&f[0] * &f[1], t.clone()]),
        ("diff", &["sin:t+c", "sin:t", "cos:c", "cos:t", "sin:c"], |f, _, _| {
            [&(&f[1] * &f[2]) + &(&f[3] * &f[4]), f[0].clone()]
        }),
        ("diff", &["sqrt:1-t", "sqrt:(1-t)^2"], |f, _, _| [f[0].pow(2), f[1].clone()]),
        ("diff", &["sqrt:t^2*(1-t)", "sqrt:1-t", "sqrt:-t"], |f, t, _| [-&(t * &f[1]), f[0].clone()]),
        ("diff", &["log:t", "log:1-t", "log:t/(1-t)"], |f, _, _| [&f[0] - &f[1], f[2].clone()]),
        ("diff", &["log:(1-t)^2", "log:1/(1-t)"], |f, _, _| [&f[0] + &f[1], -&f[1]]),
        ("diff", &["1-t^^c", "1-t^^c+1/2", "sqrt:1-t"], |f, _, _| [&f[0] * &f[2], f[1].clone()]),
        ("diff", &["1-t^^c", "1/(1-t)^^c"], |f, _, one| [&f[0] * &f[1], one.clone()]),
        ("diff", &["t^^c+1/2", "t^^c/2", "sqrt:t"], |f, _, _| [&f[1].pow(2) * &f[2], f[0].clone()]),
        ("shift", &["4^^t", "2^^t/2"], |f, _, _| [f[1].pow(4), f[0].clone()]),
        ("shift", &["8^^t", "4^^t"], |f, _, _| [f[0].pow(2), f[1].pow(3)]),
        ("shift", &["sqrt:t", "sqrt:5-t", "sqrt:5*t-t^2"], |f, _, _| [&f[0] * &f[1], f[2].clone()]),
        ("shift", &["6^^t", "2^^t", "3^^t"], |f, _, _| [&f[1] * &f[2], f[0].clone()]),
        ("shift", &["-2^^t", "4^^t"], |f, _, _| [f[0].pow(2), f[1].clone()]),
        ("shift", &["gamma:t", "factorial:t"], |f, t, _| [t * &f[0], f[1].clone()]),
        ("qshift:c", &["log:t", "log:c*t", "log:c"], |f, _, _| [&f[0] + &f[2], f[1].clone()]),
    ];
    for (spec, texts, relation) in cases {
        let (ring, values) =
            with_functions(&ring(spec), texts).unwrap_or_else(|error| panic!("{texts:?}: {error}"));
        let (t, one) = (ring.field().variable(), ring.field().one());
        let [left, right] = relation(&values, &t, &one);
        for (extra, expected) in [(0, 1), (1, 2)] {
            let entries = [left.clone(), one.clone(), &right + &ring.field().integer(extra), one.clone()];
            let a = Matrix::new(&ring, 2, 2, entries.map(|own| ring.scalar(own)).into()).unwrap();
            assert_eq!(rank(&a, &Options::new()), Ok(expected), "{texts:?}");
        }
    }
}

#[test]
fn the_imaginary_unit_relates_angles_to_exponentials() {
    let field = ring("diff").field().with_algebraic("I", &[1, 0, 1].map(Integer::from)).unwrap();
    let complex = oreform::Ring::named(oreform::RingKind::Diff, &field, "D").unwrap();
    for texts in [["cos:w*t", "sin:w*t", "exp:I*w*t"], ["cos:w*t", "sin:w*t", "exp:2*I*w*t"]] {
        let (ring, f) = with_functions(&complex, &texts).unwrap();
        let euler = &f[0] + &(&ring.field().generator("I").unwrap() * &f[1]);
        assert_eq!(euler.pow(if texts[2].contains('2') { 2 } else { 1 }), f[2]);
    }
    assert_eq!(
        with_functions(&complex, &["exp:I*Pi*t", "exp:I*Pi*t+I*Pi"]).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn functions_that_cannot_be_shown_independent_are_refused_by_name() {
    let cases: [(&str, &[&str], &str); 14] = [
        ("shift", &["-1^^t"], "(-1)^t cannot be among the coefficients: a power of -1"),
        ("shift", &["2^^t", "-2^^t"], "2^t and (-2)^t cannot"),
        ("shift", &["sin:Pi*t"], "multiple of Pi"),
        (
            "shift",
            &["factorial:t", "factorial:2*t", "gamma:t+1/2"],
            "factorial(t), factorial(2*t) and gamma(",
        ),
        ("diff", &["sin:t", "sin:t+Pi/3"], "multiple of Pi"),
        ("shift", &["cos:Pi*t^2"], "cos(t^2*Pi) cannot"),
        ("diff", &["cos:Pi/5"], "cos(Pi/5) cannot"),
        ("diff", &["log:t^2", "log:t", "log:-t"], "logarithm of -1"),
        ("diff", &["t^^1/3"], "t^(1/3) cannot"),
        ("diff", &["log:t-1", "log:1-t"], "logarithm of -1"),
        ("diff", &["2^^t", "3^^t"], "not known to be independent"),
        ("diff", &["sqrt:a:t"], "sqrt(a(t)) cannot"),
        ("diff", &["sin:a:t", "cos:a:t"], "sin(a(t)) and cos(a(t)) cannot"),
        ("diff", &["exp:log:t"], "exp(log(t)) cannot"),
    ];
    for (spec, texts, cause) in cases {
        let error = with_functions(&ring(spec), texts).expect_err(cause);
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(cause),
            "{texts:?}: {error}"
        );
    }
}
