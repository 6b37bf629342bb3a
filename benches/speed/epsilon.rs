//! The ε-forms of published Feynman systems.

use oreform::text::ReadOptions;
use oreform::{EpsOutcome, Matrix, eps_form, eps_form_of_partials};

use crate::Outcome;
use crate::bench::Bench;
use crate::measure::{self, best_time};

/// Each file with its variable, its name for ε, and the most time in units of F.
const SYSTEMS: [(&str, &str, &str, f64); 9] = [
    ("epsilon_example.m", "x", "ep", 1.0 / 8.0),
    ("canonica_k4.m", "x", "eps", 1.0 / 8.0),
    ("canonica_triple_box.m", "x", "eps", 1.0 / 8.0),
    ("fuchsia_lee_3.m", "x", "eps", 1.0 / 4.0),
    ("fuchsia_lee_1_y.m", "y", "eps", 1.0 / 4.0),
    ("initial_ladder.m", "x", "eps", 1.0 / 4.0),
    ("initial_crossed_box.m", "x", "eps", 1.0),
    ("initial_tenniscourt.m", "x", "eps", 2.0),
    ("fuchsia_pap_1.m", "x", "ep", 3.0),
];

/// The time of a search, which counts only if it finds the form.
fn time_to_find(search: impl Fn() -> oreform::Result<EpsOutcome>) -> Outcome<f64> {
    let mut obstacle = None;
    let seconds = best_time(|| search().map(|outcome| obstacle = outcome.obstacles.into_iter().next()))?;
    obstacle.map_or(Ok(seconds), |obstacle| Err(obstacle.to_string()))
}

impl Bench<'_> {
    pub fn epsilon(&mut self) {
        self.section = "epsilon";
        let options = measure::options(self.arguments);
        for (file, variable, eps, units) in SYSTEMS {
            let reading = ReadOptions::new().system(true).variable(variable).matrix("1");
            let Some(input) = self.real(file, reading, "ε-form") else { continue };
            self.row(&input.name, "ε-form", |bench| {
                let time =
                    bench.load(&input).and_then(|a| time_to_find(|| eps_form(&a, eps, false, &options)));
                bench.within_units(time, units)
            });
        }
        let (job, mut inputs) = ("ε-form in x, y and z", Vec::new());
        for (variable, number) in [("x", "1"), ("y", "2"), ("z", "3")] {
            let reading = ReadOptions::new().variable("x").parameter("eps").parameter("y").parameter("z");
            let Some(input) = self.real("canonica_vvt1.m", reading.matrix(number), job) else { return };
            inputs.push((variable, input));
        }
        self.row(&inputs[0].1.name, job, |bench| {
            let partials: Outcome<Vec<(String, Matrix)>> = inputs
                .iter()
                .map(|(variable, input)| Ok((variable.to_string(), bench.load(input)?)))
                .collect();
            let time =
                partials.and_then(|own| time_to_find(|| eps_form_of_partials(&own, "eps", false, &options)));
            bench.within_units(time, 1.0)
        });
    }
}
