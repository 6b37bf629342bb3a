//! Systems with many parameters, and recurrences with parameters.

use std::fmt::Write;
use std::process::Command;

use oreform::text::{ReadOptions, read_matrix};
use oreform::{Matrix, Operator, Polynomial};

use crate::bench::{Bench, scaled, within};
use crate::measure::{self, Job, best_time};
use crate::{Outcome, process};

/// A family of `plain_flint.py`, the factor of each entry, and the share of that script's time that it may take.
const SYSTEMS: [(&str, &str, f64); 7] = [
    ("levels 5", "1", 0.5),
    ("levels 5", "I", 1.0),
    ("levels 6", "1", 0.5),
    ("generic 4", "1", 0.5),
    ("letters 5", "1", 0.5),
    ("letters 6", "1", 0.5),
    ("driven 4", "1", 1.0),
];
/// A differential system, an unknown from 1, and the part of F that the recurrence of its series may take.
const RECURRENCES: [(&str, usize, f64); 4] = [
    ("fuchsia_lee_3.m", 17, 100.0),
    ("fuchsia_lee_3.m", 20, 25.0),
    ("fuchsia_lee_3.m", 25, 8.0),
    ("epsilon_example.m", 5, 4.0),
];
const JACOBI_AND_LEGENDRE: &str = "[[2*(n + 2)*(n + a + b + 2)*(2*n + a + b + 2)*Sn^2 \
    - (2*n + a + b + 3)*((2*n + a + b + 4)*(2*n + a + b + 2)*x + a^2 - b^2)*Sn \
    + 2*(n + a + 1)*(n + b + 1)*(2*n + a + b + 4)], \
    [(n + 2)*Sn^2 - (2*n + 3)*y*Sn + n + 1]]";
const Q_RECURRENCE: &str = "(1 - q^2*x)*Q^2 - (1 + a*x)*Q + b*x";

fn read(text: &str, options: ReadOptions) -> Outcome<Matrix> {
    read_matrix(text, &options).map(|parsed| parsed.matrix).map_err(|error| error.to_string())
}

/// The system of recurrences for the coefficients of the power series of Y, where Y′ = M·Y.
fn series_recurrences(m: &Matrix) -> Outcome<Matrix> {
    let (field, size, mut rows) = (m.ring().field(), m.row_count(), Vec::new());
    for (i, row) in m.rows().enumerate() {
        // The row times its denominator, and then that.
        let fractions = row.iter().map(|entry| entry.coefficient(0)).chain([field.one()]).collect();
        let cleared = Operator::new(m.ring(), fractions).map_err(|error| error.to_string())?.primitive();
        let polynomials: Vec<&Polynomial> = cleared.coefficients().iter().map(|c| c.numerator()).collect();
        // The coefficients of xᵏ·y are y(n − k), and those of xᵏ·y′ are (n + 1 − k)·y(n + 1 − k).
        let shift = |j: usize, exponents: &[u32]| i64::from(j == size) - i64::from(exponents[0]);
        let terms = || polynomials.iter().enumerate().flat_map(|(j, p)| p.terms().map(move |term| (j, term)));
        let lowest = terms().map(|(j, (exponents, _))| shift(j, exponents)).min().unwrap_or(0);
        let mut entries = vec![String::from("0"); size];
        for (j, (exponents, integer)) in terms() {
            let order = shift(j, exponents) - lowest;
            let (column, factor) = if j == size { (i, format!("(n + {order})")) } else { (j, "(-1)".into()) };
            let powers = field.names().iter().zip(exponents).skip(1).map(|(name, e)| format!("*{name}^{e}"));
            let constant = format!("({integer}){}", powers.collect::<Vec<_>>().concat());
            write!(entries[column], " + {constant}*{factor}*Sn^{order}").expect("strings grow");
        }
        rows.push(entries.join(", "));
    }
    read(&format!("[[{}]]", rows.join("], [")), ReadOptions::new().ring("shift").variable("n"))
}

impl Bench<'_> {
    fn plain_flint(&self, job: &str, member: &str) -> Outcome<String> {
        let mut python = Command::new(&self.arguments.python);
        python.arg(process::source("benches/speed/peers/plain_flint.py")).arg(job);
        process::output(python.args(member.split(' ')).arg(self.arguments.seed.to_string()), "")
    }

    /// Our time for the primitive equation of the first unknown.
    fn symbolic_system(&self, member: &str, factor: &str) -> Outcome<f64> {
        let text = self.plain_flint("show", member)?;
        let text = text.replace("[(", &format!("[{factor}*(")).replace(", (", &format!(", {factor}*("));
        let options = ReadOptions::new().system(true).variable("t");
        let a = read(&text, if factor == "I" { options.algebraic("I^2 + 1") } else { options })?;
        let (control, options) = (measure::control(self.arguments), measure::options(self.arguments));
        best_time(|| control.run(|| Ok(oreform::uncouple(&a, 0, &options)?.primitive())))
    }

    pub fn symbolic(&mut self) {
        self.section = "symbolic";
        for (member, factor, share) in SYSTEMS {
            let name = if factor == "1" { member.into() } else { format!("{member}, times {factor}") };
            self.row(&name, "uncouple unknown 1, primitive", |bench| {
                let script = measure::fastest(|| {
                    let [seconds, _terms] = process::numbers(&bench.plain_flint("time", member)?)?;
                    Ok((seconds, ()))
                });
                let bound = scaled(share, script.map(|(seconds, ())| seconds));
                within(bench.symbolic_system(member, factor), format!("{share} of plain FLINT"), bound)
            });
        }
        for (file, unknown, part) in RECURRENCES {
            let job = Job::Uncouple(unknown - 1);
            let Some(input) = self.real(file, ReadOptions::new().variable("x"), &job.name()) else {
                continue;
            };
            self.row(&format!("series of {}", input.name), &job.name(), |bench| {
                let a = bench.load(&input).and_then(|m| series_recurrences(&m));
                bench.within_units(
                    a.and_then(|a| job.time(&a, &measure::options(bench.arguments))),
                    part.recip(),
                )
            });
        }
        let options = measure::options(self.arguments);
        self.row("Jacobi, Legendre", "symmetric product", |bench| {
            let a = read(JACOBI_AND_LEGENDRE, ReadOptions::new().ring("shift").variable("n"));
            bench.within_units(
                a.and_then(|a| best_time(|| oreform::symmetric_product(a.entries(), &options))),
                0.01,
            )
        });
        self.row("q-recurrence of order 2", "symmetric power 5", |bench| {
            let a = read(Q_RECURRENCE, ReadOptions::new().ring("qshift:q").variable("x").operator("Q"));
            bench.within_units(
                a.and_then(|a| best_time(|| oreform::symmetric_power(&a[(0, 0)], 5, &options))),
                0.02,
            )
        });
    }
}
