//! Systems without an ε-form, each for a reason that can be seen by hand.

use oreform::{EpsOutcome, Matrix, ObstacleKind, Options, compose_system, eps_form, gauge};

use crate::random::for_seeds;
use crate::support::{checked_eps_form, disguise, function, system};

fn outcome(a: &Matrix, is_partial: bool) -> EpsOutcome {
    eps_form(a, "eps", is_partial, &Options::new()).unwrap()
}

#[test]
fn each_reason_is_named_in_any_basis() {
    use ObstacleKind::{Exponent, Irregular, LeePomeransky, MovingPole};
    for (text, kind, point) in [
        ("[[eps/t^2, 1], [0, eps/t]]", Irregular, Some("t")),
        ("[[0, 1/t], [eps/t^2, 0]]", Irregular, Some("t")),
        ("[[(eps + 1/3)/t, 0], [1, eps/t]]", Exponent, Some("t")),
        ("[[eps^2/t, 0], [1, eps/t]]", Exponent, Some("t")),
        ("[[0, 1/t], [eps/t, 0]]", Exponent, Some("t")),
        ("[[0, 1/t], [2/t, 0]]", Exponent, Some("t")),
        ("[[eps/(t - eps), 0], [0, eps/t]]", MovingPole, Some("t - eps")),
        ("[[0, 0], [1/(t - eps), 0]]", MovingPole, Some("t - eps")),
        // The ratio of the two logarithms depends on ε.
        ("[[0, 0], [1/t + eps/(t - 1), 0]]", LeePomeransky, None),
        // The trace of the product of two residues is not proportional to ε².
        ("[[0, 1/t - 1/(t - 2)], [1/(t - 1) - 1/(t - 3), 0]]", LeePomeransky, None),
    ] {
        let a = system(text);
        for_seeds(2, |source| {
            let transform = disguise(source, a.ring(), &[0, 0], &["1", "t", "t - 1", "eps + 1"]);
            let a = gauge(&a, &transform, &Options::new()).unwrap().first_order_system().unwrap();
            let found = outcome(&a, false);
            let obstacle = &found.obstacles[0];
            let point = point.map(|point| Some(function(a.ring(), point)));
            assert_eq!((obstacle.kind, &obstacle.point), (kind, &point), "{text}: {obstacle}");
            assert!(found.form.is_none() && kind.is_proof());
        });
    }
}

#[test]
fn exponents_that_cannot_be_moved_at_once() {
    // t^ε times the complete elliptic integrals of modulus t, whose Hodge bundle has degree 1.
    let a = system("[[eps/t, 1/(t*(1 - t^2))], [t, eps/t]]");
    let found = outcome(&a, false);
    assert_eq!(found.obstacles[0].kind, ObstacleKind::LeePomeransky);
    assert!(found.obstacles[0].to_string().contains("at all points at once"), "{}", found.obstacles[0]);
}

#[test]
fn blocks_are_mixed_where_nothing_else_serves() {
    // The last unknown sees y₁ + ε·y₂ at one letter and ε·y₁ + y₂ at the other.
    let form =
        checked_eps_form(&system("[[0, 0, 0], [0, 0, 0], [1/t + eps/(t - 1), eps/t + 1/(t - 1), 0]]"), "eps");
    assert!(!form.transform[(0, 1)].is_zero() || !form.transform[(1, 0)].is_zero());
}

#[test]
fn the_suggested_change_of_variable_works() {
    for entry in [
        "(eps + 1/2)/t",
        "1/(2*t) + (eps - 1/2)/(t + 4)",
        "1/(2*(t - 1)) + (eps - 3/2)/(t - 3)",
        "(1/2 + eps)*(2*t + 1)/(t^2 + t + 1)",
        "(eps + 1/3)/(t - 2)",
        "1/(3*t) + (eps + 2/3)/(t + 1)",
    ] {
        let a = system(&format!("[[eps/(t - 5), 0], [1/t, {entry}]]"));
        let refused = outcome(&a, false);
        assert!(refused.obstacles.iter().all(|own| own.block == [1] && own.kind == ObstacleKind::Exponent));
        let inner = refused.change_of_variable.unwrap();
        let changed =
            compose_system(&system(&format!("[[eps/(t - 5), 0], [0, {entry}]]")), &inner, &Options::new());
        checked_eps_form(&changed.unwrap().first_order_system().unwrap(), "eps");
    }
    let four_points = system("[[eps/t + 1/(2*t) + 1/(2*(t - 1)) + 1/(2*(t - 2))]]");
    assert_eq!(outcome(&four_points, false).change_of_variable, None);
}

#[test]
fn a_partial_form_leaves_only_what_it_must() {
    let a = system(
        "[[(eps - 1)/t, 0, 0, 0], [1/t^2, (eps + 2)/(t - 1), 0, 0], [1, 0, 1/(2*t), 0], [0, 0, 1/t, (eps + 1)/t]]",
    );
    let found = outcome(&a, true);
    assert!(found.obstacles.iter().all(|obstacle| obstacle.block == [2]));
    let form = found.form.unwrap();
    let matrix = &form.matrices[0].1;
    assert_eq!(gauge(&a, &form.transform, &Options::new()).unwrap(), *matrix);
    for (i, expected) in ["eps/t", "eps/(t - 1)", "1/(2*t)", "eps/t"].into_iter().enumerate() {
        assert_eq!(matrix[(i, i)].coefficient(0), function(a.ring(), expected));
    }
    let coupling = matrix[(1, 0)].coefficient(0).checked_div(&function(a.ring(), "eps")).unwrap();
    assert_eq!(coupling.substitute("eps", &function(a.ring(), "7")).unwrap(), coupling);
    assert!(form.letters(&Options::new()).is_err());
}
