//! An ε-form is hidden by a random change of basis, and found again.

use oreform::{ErrorKind, Field, Matrix, Options, Ring, eps_form, eps_form_of_partials};

use crate::random::{Source, for_seeds, number_field};
use crate::support::{
    assert_has_letters, block_numbers, checked_eps_form, constant, covariant, derivative, disguise,
    disguised, function, map, ring_of, square, sum, trace,
};

const SHAPES: [&[usize]; 5] = [&[2], &[1, 1, 1], &[1, 2], &[3], &[2, 1, 1]];

/// Two ε-forms of one system are conjugate by a matrix that is free of the variables.
fn assert_conjugate(found: &Matrix, hidden: &Matrix) {
    let invariants = |matrix: &Matrix| {
        let value = map(matrix, |f| f.substitute("t", &f.field().integer(17)).unwrap());
        [trace(matrix), trace(&matrix.checked_mul(&value).unwrap())]
    };
    assert_eq!(invariants(found), invariants(hidden));
}

/// Hides ε·Σ matrix·form, with random matrices, by a change of basis that is made of `factors`.
fn hide_and_find(source: &mut Source, ring: &Ring, sizes: &[usize], forms: &[&str], factors: &[&str]) {
    let blocks = block_numbers(sizes);
    let hidden = sum(forms.iter().map(|form| {
        let form = &function(ring, form) * &function(ring, "eps");
        map(&constant(source, ring, &blocks), |c| c * &form)
    }));
    let a = disguised(&hidden, &disguise(source, ring, &blocks, factors));
    assert_conjugate(&checked_eps_form(&a, "eps").matrices[0].1, &hidden);
}

fn plain() -> Ring {
    ring_of(&Field::new("t", &["eps"]).unwrap())
}

#[test]
fn rational_letters() {
    let factors = ["1", "t", "t^2", "t - 1", "eps", "2*eps - 1", "t + 3", "t*(1 + eps)"];
    for_seeds(20, |source| {
        let sizes = SHAPES[source.seed as usize % SHAPES.len()];
        hide_and_find(source, &plain(), sizes, &["1/t", "1/(t - 1)", "1/(2*t + 1)"], &factors);
    });
}

#[test]
fn poles_that_depend_on_eps() {
    for_seeds(8, |source| {
        let sizes = SHAPES[source.seed as usize % 3];
        let factors = ["1", "t", "t + eps", "eps*t^2 + 1", "eps + 1"];
        hide_and_find(source, &plain(), sizes, &["1/t", "1/(t + 1)"], &factors);
    });
}

#[test]
fn letters_of_higher_degree() {
    for_seeds(6, |source| {
        let (letter, forms) = match source.seed % 2 {
            0 => ("t^2 + 1", ["1/t", "1/(t^2 + 1)", "t/(t^2 + 1)"]),
            _ => ("2*t^3 - t - 2", ["1/t", "1/(2*t^3 - t - 2)", "t^2/(2*t^3 - t - 2)"]),
        };
        let sizes = SHAPES[source.seed as usize % 3];
        hide_and_find(source, &plain(), sizes, &forms, &["1", letter, "t", "eps + 2"]);
    });
}

#[test]
fn parameters_and_algebraic_numbers() {
    for field in [Field::new("t", &["eps", "w"]).unwrap(), number_field(&["eps"], &[-2, 0, 1])] {
        for_seeds(4, |source| {
            let sizes = SHAPES[source.seed as usize % 3];
            let factors = ["1", "t - w", "t + w", "eps + w", "t"];
            hide_and_find(source, &ring_of(&field), sizes, &["w/t", "1/(t - w)"], &factors);
        });
    }
}

#[test]
fn large_blocks() {
    let with_root = ring_of(&number_field(&["eps"], &[-2, 0, 1]));
    let with_parameter = ring_of(&Field::new("t", &["w", "eps"]).unwrap());
    for_seeds(2, |source| {
        hide_and_find(source, &plain(), &[6], &["1/t", "1/(t + 1)"], &["1", "t", "eps + 1"]);
        hide_and_find(source, &plain(), &[4], &["1/t", "1/(t^2 + 1)"], &["1", "t", "t + eps"]);
        // Blocks that a change of basis hides.
        let ring = plain();
        let hidden = sum(["eps/t", "eps/(t - 1)"]
            .map(|form| map(&constant(source, &ring, &[0, 1, 1, 2]), |c| c * &function(&ring, form))));
        let a = disguised(&hidden, &disguise(source, &ring, &[0; 4], &["1", "t", "eps + 1"]));
        assert_conjugate(&checked_eps_form(&a, "eps").matrices[0].1, &hidden);
    });
    for ring in [with_root, with_parameter] {
        for_seeds(1, |source| {
            hide_and_find(source, &ring, &[4], &["1/t", "1/(t - w)"], &["1", "t", "eps + 1"])
        });
    }
}

/// The matrices in t and y of a disguised ε-form with the letters t, y, t − y and t·y + 1, and the hidden one in t.
fn in_two_variables(source: &mut Source, sizes: &[usize]) -> (Vec<(String, Matrix)>, Matrix) {
    let (ring, blocks) = (ring_of(&Field::new("t", &["y", "eps"]).unwrap()), block_numbers(sizes));
    let [a, b] = [(); 2].map(|()| constant(source, &ring, &blocks));
    // The system is compatible, since the first three matrices add up to a scalar.
    let identity = Matrix::identity(&ring, blocks.len()).unwrap();
    let c = identity.checked_sub(&a).unwrap().checked_sub(&b).unwrap();
    let letters = [("t", a), ("y", b), ("t - y", c), ("t*y + 1", identity)];
    let hidden = |name: &str| {
        sum(letters.iter().map(|(letter, matrix)| {
            let letter = function(&ring, letter);
            let form = (&derivative(&letter, name) * &function(&ring, "eps")).checked_div(&letter).unwrap();
            map(matrix, |entry| entry * &form)
        }))
    };
    let transform =
        disguise(source, &ring, &blocks, &["1", "t", "y", "t - y", "y + eps", "2*eps + 1", "y + 2"]);
    let inverse = oreform::inverse(&transform, &Options::new()).unwrap();
    let partial = |name: &str| {
        (name.to_string(), inverse.checked_mul(&covariant(&hidden(name), &transform, name)).unwrap())
    };
    (vec![partial("t"), partial("y")], hidden("t"))
}

#[test]
fn one_change_of_basis_serves_two_variables() {
    for_seeds(10, |source| {
        let (mut partials, hidden) = in_two_variables(source, SHAPES[source.seed as usize % SHAPES.len()]);
        let place = source.below(2);
        partials.swap(0, place);
        let form = eps_form_of_partials(&partials, "eps", false, &Options::new()).unwrap().form.unwrap();
        for ((name, given), (_, found)) in partials.iter().zip(&form.matrices) {
            assert_eq!(covariant(given, &form.transform, name), form.transform.checked_mul(found).unwrap());
        }
        assert_has_letters(&form, "eps");
        assert_conjugate(&form.matrices[place].1, &hidden);
    });
}

#[test]
fn incompatible_matrices_are_refused() {
    let (mut partials, _) = in_two_variables(&mut Source::new(0), &[1, 2]);
    let ring = partials[0].1.ring().clone();
    let extra = square(&ring, 3, |i, j| function(&ring, if (i, j) == (2, 0) { "eps/(t + y)" } else { "0" }));
    partials[0].1 = partials[0].1.checked_add(&extra).unwrap();
    let error = eps_form_of_partials(&partials, "eps", false, &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::InvalidInput && error.message().contains("not compatible"), "{error}");
}

#[test]
fn the_change_of_basis_keeps_the_blocks_and_does_not_depend_on_threads() {
    for_seeds(3, |source| {
        let (ring, blocks) = (plain(), block_numbers(&[1, 2, 1]));
        let hidden = sum(["eps/t", "eps/(t - 1)"]
            .map(|form| map(&constant(source, &ring, &blocks), |c| c * &function(&ring, form))));
        let a = disguised(&hidden, &disguise(source, &ring, &blocks, &["1", "t", "t - 1", "eps - 1"]));
        let on = |threads| {
            let options = Options::new().control(oreform::Control::new().threads(threads));
            eps_form(&a, "eps", false, &options).unwrap().form.unwrap()
        };
        let form = on(1);
        assert_eq!(form, on(3));
        assert!((0..16).all(|k| blocks[k % 4] <= blocks[k / 4] || form.transform[(k / 4, k % 4)].is_zero()));
    });
}
