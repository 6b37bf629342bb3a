//! Published Feynman systems.

use oreform::text::{ReadOptions, read_matrix};
use oreform::{
    Matrix, ObstacleKind, Options, compose_system, eps_form, eps_form_of_partials, fuchsian_form, gauge,
};

use crate::support::{assert_has_letters, checked_eps_form, covariant};

/// `None` without the folder.
fn read(name: &str, options: &ReadOptions) -> Option<Matrix> {
    Some(read_matrix(crate::real::file(&format!("{name}.m"))?, options).unwrap().matrix)
}

fn as_system() -> ReadOptions {
    ReadOptions::new().system(true).variable("x").matrix("1")
}

#[test]
fn the_change_of_basis_is_no_larger_than_the_published_one() {
    for (name, published) in
        [("fuchsia_lee_3", "fuchsia_lee_3_eps_t"), ("initial_ladder", "initial_ladder_t")]
    {
        let Some(a) = read(name, &as_system()) else { return };
        let published = read(published, &ReadOptions::new().variable("x")).unwrap();
        assert!(checked_eps_form(&a, "eps").transform.to_string().len() <= published.to_string().len());
    }
}

#[test]
fn half_integers_go_with_the_suggested_variable() {
    let (Some(a), options) = (read("fuchsia_lee_2", &as_system()), Options::new()) else { return };
    let refused = eps_form(&a, "eps", false, &options).unwrap();
    assert!(refused.form.is_none() && refused.obstacles.iter().all(|own| own.kind == ObstacleKind::Exponent));
    let changed = compose_system(&a, &refused.change_of_variable.unwrap(), &options).unwrap();
    checked_eps_form(&changed.first_order_system().unwrap(), "eps");
    let form = fuchsian_form(&a, &options).unwrap();
    assert!(form.irregular.is_empty() && gauge(&a, &form.transform, &options).unwrap() == form.matrix);
}

#[test]
#[ignore = "slow"]
fn large_systems() {
    for (name, eps) in [
        ("epsilon_example", "ep"),
        ("canonica_k4", "eps"),
        ("canonica_triple_box", "eps"),
        ("initial_crossed_box", "eps"),
        ("initial_tenniscourt", "eps"),
        ("fuchsia_pap_1", "ep"),
    ] {
        let Some(a) = read(name, &as_system()) else { return };
        checked_eps_form(&a, eps);
    }
}

#[test]
#[ignore = "slow"]
fn three_variables_at_once() {
    for name in ["canonica_vvt1", "canonica_single_top1"] {
        let options = ReadOptions::new().variable("x").parameter("eps").parameter("y").parameter("z");
        let partial = |(variable, number): (&str, &str)| {
            Some((variable.to_string(), read(name, &options.clone().matrix(number))?))
        };
        let partials: Option<Vec<_>> =
            [("x", "1"), ("y", "2"), ("z", "3")].into_iter().map(partial).collect();
        let Some(partials) = partials else { return };
        let form = eps_form_of_partials(&partials, "eps", false, &Options::new()).unwrap().form.unwrap();
        for ((variable, given), (_, found)) in partials.iter().zip(&form.matrices) {
            assert!(
                covariant(given, &form.transform, variable) == form.transform.checked_mul(found).unwrap()
            );
        }
        assert_has_letters(&form, "eps");
    }
}
