//! Files of public projects, as their authors saved them. They run where the folder is beside this one.

use std::path::Path;

use serde_json::json;

use crate::{json, run};

const FOLDER: &str = "../shared/real";

fn is_present() -> bool {
    Path::new(FOLDER).is_dir()
}

#[test]
#[ignore = "reads megabytes"]
fn every_system_reads_as_saved() {
    for (file, options, shape) in [
        ("initial_ladder.m", "--system", "26x26"),
        ("canonica_vvt1.m", "--system --matrix 2 --var y", "31x31"),
        ("fuchsia_pap_1.m", "--system", "74x74"),
        ("fuchsia_pap_1_eps_t.m", "--var x", "74x74"),
        ("line_sunrise.txt", "--system", "7x7"),
        ("libra_example2.m", "--system --var y", "16x16"),
        ("seasyde_drell_yan.m", "", "36x36"),
        ("fcc6.txt", "", "1x1, order 8"),
    ]
    .into_iter()
    .filter(|_| is_present())
    {
        let outcome = run(&format!("convert {FOLDER}/{file} {options} --format summary"), "");
        assert!(outcome.out.contains(&format!("A: {shape}")), "{file}: {}", outcome.err);
    }
    if is_present() {
        let banana = run(&format!("convert {FOLDER}/initial_banana.m --system"), "");
        assert!(banana.out.contains("psi[1](x)"), "{}", banana.err);
    }
}

#[test]
#[ignore = "takes seconds"]
fn radicals_of_two_files_lie_in_one_field() {
    if is_present() {
        let [m, t, published] =
            ["", "_eps_t", "_eps"].map(|suffix| format!("{FOLDER}/fuchsia_pap_1{suffix}.m"));
        assert_eq!(
            json(&format!("gauge {m} {t} --system"), "")["M"],
            json(&format!("convert {published}"), "")["A"]
        );
        assert_eq!(json(&format!("hermite {m} --system --order reverse --set ep=1/11"), "")["rank"], 74);
    }
}

#[test]
#[ignore = "takes seconds"]
fn saved_equations_uncouple_by_name() {
    if is_present() {
        let file = format!("{FOLDER}/seasyde_drell_yan.m");
        assert_eq!(json(&format!("uncouple {file} --unknown B[4]"), "")["operator"], json!("D + (ϵ + 1)/x"));
        for index in [8, 17, 28] {
            let by = |name: String| {
                json(&format!("uncouple {file} --set y=3 --unknown {name}"), "")["operator"].clone()
            };
            assert_eq!(by(format!("Subscript[B,{index}]")), by(format!("{} --order reverse", 37 - index)));
        }
    }
}
