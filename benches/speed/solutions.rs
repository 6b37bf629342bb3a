//! Singular points, desingularization and rational solutions of published equations.

use oreform::text::ReadOptions;
use oreform::{Operator, Options, desingularize, rational_solutions, singularities, symmetric_product};

use crate::Outcome;
use crate::bench::Bench;
use crate::inputs::{Input, parse};
use crate::measure::{self, best_time};

const PRODUCT: &str = "symmetric product of fcc4 and fcc5";

/// The quartic is apparent, which only a series modulo it shows.
const WITH_I: &str = "# radicals: I
D^2 - (4*(a*b+I*c)*x^3+3*(a*d+I*b)*x^2+2*(c*a-I*d^2)*x+I*(a*d-b))\
/((a*b+I*c)*x^4+(a*d+I*b)*x^3+(c*a-I*d^2)*x^2+I*(a*d-b)*x+a^2)*D \
- ((a*b+I*c)*x^4+(a*d+I*b)*x^3+(c*a-I*d^2)*x^2+I*(a*d-b)*x+a^2)*(b/(x^2-2*x+a^2)^2+I*c/(x^2+a^2)^2)";

type Question = fn(&Operator, &Options) -> oreform::Result<()>;

const DESINGULARIZE: Question = |operator, options| desingularize(operator, false, options).map(drop);
const SINGULARITIES: Question = |operator, options| singularities(operator, options).map(drop);

impl Bench<'_> {
    pub fn solutions(&mut self) {
        self.section = "solutions";
        let options = measure::options(self.arguments);
        if let Some(input) = self.real("fcc6.txt", ReadOptions::new(), "desingularize") {
            self.row(&input.name, "desingularize", |bench| {
                let time =
                    bench.only_entry(&input).and_then(|own| best_time(|| DESINGULARIZE(&own, &options)));
                bench.within_units(time, 1.0 / 200.0)
            });
        }
        for (job, question) in
            [("desingularize, by trading", DESINGULARIZE), ("singularities", SINGULARITIES)]
        {
            let files = ["fcc4.txt", "fcc5.txt"].map(|file| self.real(file, ReadOptions::new(), job));
            let [Some(first), Some(second)] = files else { continue };
            self.row(PRODUCT, job, |bench| {
                let time = || {
                    let factors = [bench.only_entry(&first)?, bench.only_entry(&second)?];
                    let product =
                        symmetric_product(&factors, &options).map_err(|error| error.to_string())?.primitive();
                    best_time(|| question(&product, &options))
                };
                bench.within_units(time(), 1.0)
            });
        }
        for (name, text, job, question, units) in [
            ("order 2, with I and four parameters", WITH_I, "singularities", SINGULARITIES, 1.0 / 20.0),
            (
                "order 1, with the exponent 800",
                "(x-2)*Dx - 25*x^5",
                "desingularize",
                DESINGULARIZE,
                1.0 / 4.0,
            ),
        ] {
            self.row(name, job, |bench| {
                let time = parse(text).and_then(|a| best_time(|| question(&a[(0, 0)], &options)));
                bench.within_units(time, units)
            });
        }
        // The system has a pole at eps = 0, where only its ε-form can be taken. At eps = 1 it has 10 solutions.
        for (file, value) in [("fuchsia_lee_3_eps.m", "0"), ("fuchsia_lee_3.m", "1")] {
            let job = format!("rational solutions at eps = {value}");
            let reading = ReadOptions::new().system(true).variable("x").set("eps", value);
            let Some(input) = self.real(file, reading, &job) else { continue };
            self.row(&input.name, &job, |bench| {
                let time =
                    bench.load(&input).and_then(|a| best_time(|| rational_solutions(&a, None, &options)));
                bench.within_units(time, 1.0 / 10.0)
            });
        }
    }

    fn only_entry(&self, input: &Input) -> Outcome<Operator> {
        Ok(self.load(input)?[(0, 0)].clone())
    }
}
