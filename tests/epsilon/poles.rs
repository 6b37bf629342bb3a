//! Singular points and Fuchsian forms, against scalar equations and hidden forms.

use oreform::{
    Field, FuchsianForm, Matrix, Options, SingularityKind, fuchsian_form, gauge, singularities,
    system_singularities, uncouple_cyclic,
};

use crate::random::{Source, for_seeds};
use crate::support::{
    block_numbers, constant, disguise, disguised, function, map, ring_of, square, sum, system,
};

/// Each point as `factor kind exponents`.
fn described(text: &str) -> Vec<String> {
    let describe = |point: oreform::Singularity| {
        let factor = point.factor.map_or("infinity".to_string(), |factor| factor.to_string());
        let mut exponents: Vec<String> = point.exponents.iter().map(ToString::to_string).collect();
        exponents.sort();
        format!("{factor} {} {}", point.kind.name(), exponents.join(" ")).trim_end().to_string()
    };
    system_singularities(&system(text), &Options::new()).unwrap().into_iter().map(describe).collect()
}

#[test]
fn points_with_known_solutions() {
    let triangular = described("[[eps/t, 0], [1/(t - 1), 2*eps/(t - 1)]]");
    assert_eq!(triangular, ["t regular 0 eps", "t - 1 regular 0 2*eps", "infinity regular -2*eps -eps"]);
    // The solutions are (0, 1) and (1, −1/(2·t²)).
    assert_eq!(described("[[0, 0], [1/t^3, 0]]"), ["t regular -2 0", "infinity apparent 0 0"]);
    // The solutions are (0, t²) and (1, −1/2); and then (0, 1) and (1, log t).
    assert_eq!(described("[[0, 0], [1/t, 2/t]]")[0], "t apparent 0 2");
    assert_eq!(described("[[0, 0], [1/t, 0]]")[0], "t regular 0 0");
    // Airy's equation, and exp(−1/t) beside t^ε.
    assert_eq!(described("[[0, 1], [t, 0]]"), ["infinity irregular"]);
    assert_eq!(described("[[1/t^2, 0], [1, eps/t]]")[0], "t irregular eps");
    // The exponents ±ξ/2 differ from root to root.
    let points =
        system_singularities(&system("[[1/(t^2 + 1), 0], [0, 2*t/(t^2 + 1)]]"), &Options::new()).unwrap();
    assert_eq!(points[0].exponents, [points[0].indicial.ring().field().one()]);
    assert_eq!(points[0].indicial.coefficient(0), function(points[0].indicial.ring(), "-t/2"));
}

/// Σ matrix·form with random matrices, after a random change of basis.
fn random_system(source: &mut Source, forms: &[&str]) -> Matrix {
    let ring = ring_of(&Field::default());
    let blocks = block_numbers([&[2][..], &[1, 1, 1], &[1, 2], &[3]][source.seed as usize % 4]);
    let hidden =
        sum(forms.iter().map(|form| map(&constant(source, &ring, &blocks), |c| c * &function(&ring, form))));
    disguised(&hidden, &disguise(source, &ring, &blocks, &["1", "t", "t^2", "t - 1", "t + 2", "t^2 + 1"]))
}

#[test]
fn irregular_points_are_those_of_the_scalar_equation() {
    for_seeds(12, |source| {
        let forms =
            [&["1/t", "1/(t - 1)"][..], &["1/t^2", "1/(t - 1)"], &["1/t", "1"]][source.seed as usize % 3];
        let (a, options) = (random_system(source, forms), Options::new());
        let scalar = &uncouple_cyclic(&a, None, false, &options).unwrap().operators[0];
        let [own, expected] =
            [system_singularities(&a, &options), singularities(scalar, &options)].map(|points| {
                let irregular =
                    points.unwrap().into_iter().filter(|point| point.kind == SingularityKind::Irregular);
                irregular.map(|point| point.factor).collect::<Vec<_>>()
            });
        assert_eq!(own, expected);
    });
}

/// The Fuchsian form, whose poles must be simple but for these orders at 0 and at infinity.
fn checked_fuchsian_form(a: &Matrix, at_zero: u32, at_infinity: u32) -> FuchsianForm {
    let form = fuchsian_form(a, &Options::new()).unwrap();
    assert_eq!(gauge(a, &form.transform, &Options::new()).unwrap(), form.matrix);
    let field = a.ring().field();
    for entry in
        form.matrix.entries().iter().filter(|entry| !entry.is_zero()).map(|entry| entry.coefficient(0))
    {
        assert!(entry.numerator().degree(0) + 2 <= entry.denominator().degree(0) + at_infinity, "{entry}");
        // A denominator is squarefree if its logarithmic derivative has the same degree below.
        let below = (&entry * &field.variable().pow(at_zero - 1)).denominator().clone();
        let below = oreform::RationalFunction::new(field, below, field.one().numerator().clone()).unwrap();
        let slope = below.derivative().checked_div(&below).unwrap();
        assert_eq!(slope.denominator().degree(0), below.numerator().degree(0), "{entry}");
    }
    form
}

#[test]
fn a_hidden_fuchsian_form_is_found() {
    for_seeds(24, |source| {
        let forms = [["1/t", "1/(t - 1)"], ["1/(2*t)", "t/(t^2 + 1)"], ["1/(t^2 + 1)", "1/(t - 1)"]];
        let a = random_system(source, &forms[source.seed as usize % 3]);
        assert!(checked_fuchsian_form(&a, 1, 1).irregular.is_empty());
    });
}

#[test]
fn irregular_poles_are_no_higher_than_the_hidden_ones() {
    for_seeds(8, |source| {
        drop(checked_fuchsian_form(&random_system(source, &["1/t^2", "1/(t - 1)", "t"]), 2, 3))
    });
    let airy = checked_fuchsian_form(&system("[[0, 1], [t, 0]]"), 1, 3);
    assert_eq!(airy.irregular, [(None, 3)]);
}

#[test]
fn a_fuchsian_system_stays_as_it_is() {
    let a = system("[[1/t, eps/(t - 1)], [3/t, 2/(t^2 + 1)]]");
    assert!(checked_fuchsian_form(&a, 1, 1).transform.is_identity());
}

#[test]
fn a_parameter_need_not_give_an_eps_form() {
    for text in ["[[eps/t, 0], [1/t^3, 2*eps/(t - 1)]]", "[[(eps^2 + 1/3)/t, 0], [1/t^3, 10^9*eps/(t - 1)]]"]
    {
        assert!(checked_fuchsian_form(&system(text), 1, 1).irregular.is_empty());
    }
}

#[test]
fn a_large_exponent_costs_terms_of_a_series_only() {
    assert_eq!(described("[[30000/t, 1], [0, 0]]")[0], "t apparent 0 30000");
    assert_eq!(described("[[300/t, 1/(t - 1)], [1/(t - 1), 0]]")[0], "t regular 0 300");
    // The solutions are (0, p⁹) and (1, −1/18); and then (0, p⁹) and (1, p⁹·log p), for p = t² + 1.
    assert_eq!(described("[[0, 0], [t/(t^2 + 1), 18*t/(t^2 + 1)]]")[0], "t^2 + 1 apparent 0 9");
    assert_eq!(described("[[0, 0], [2*t*(t^2 + 1)^8, 18*t/(t^2 + 1)]]")[0], "t^2 + 1 regular 0 9");
    // At infinity, (0, t⁻⁹) beside (1, 1/(8·t)); and then beside (1, t⁻⁹·log t).
    assert_eq!(described("[[0, 0], [1/t^2, -9/t]]")[1], "infinity apparent 0 9");
    assert_eq!(described("[[0, 0], [1/t^10, -9/t]]")[1], "infinity regular 0 9");
}

#[test]
fn a_parameter_does_not_swell_a_hidden_form() {
    let text = "[[0, 1/t, 0], [0, 0, 1/t], [-6/(t - 1), (t + eps)/(t^2 - t), (t/3 + eps)/(t^2 - t)]]";
    let (hidden, options) = (system(text), Options::new());
    let ring = hidden.ring();
    let matrix =
        gauge(&hidden, &square(ring, 3, |i, j| ring.field().integer(u8::from(i == j))), &options).unwrap();
    for above in ["0", "1/(t - 2)"] {
        let transform = square(ring, 3, |i, j| match j.checked_sub(i) {
            Some(0) => function(ring, "t^2 + 1").pow(i as u32),
            Some(1) => function(ring, above),
            _ => ring.field().zero(),
        });
        assert_eq!(checked_fuchsian_form(&disguised(&matrix, &transform), 1, 1).matrix, matrix);
    }
}

#[test]
fn exponents_are_levelt_s_with_a_parameter_too() {
    // The solutions start with the same powers whatever ε is.
    for_seeds(4, |source| {
        let ring = system("[[eps]]").ring().clone();
        let blocks = block_numbers(&[3]);
        let forms = ["1/t", "eps/(t - 1)", "1/(t + 1)"];
        let hidden =
            sum(forms.map(|form| map(&constant(source, &ring, &blocks), |c| c * &function(&ring, form))));
        let a = disguised(&hidden, &disguise(source, &ring, &blocks, &["1", "(t - 2)^2", "t - 2"]));
        let exponents = |a: &Matrix| {
            let points = system_singularities(a, &Options::new()).unwrap();
            let own = points.iter().find(|own| own.factor.as_ref().is_some_and(|p| p.to_string() == "t - 2"));
            own.map(|own| (own.kind, own.indicial.to_string()))
        };
        assert_eq!(exponents(&a), exponents(&a.specialise("eps", &ring.field().integer(1009)).unwrap()));
    });
}
