//! Solutions in closed form.

use oreform::{
    Error, ErrorKind, Field, GuessOptions, Matrix, Options, Ring, RingKind, guess, hypergeometric_solutions,
};

use crate::bench::Bench;
use crate::measure::{self, best_time};
use crate::series::harmonic_terms;

/// The recurrence of order 13 and degree 83 for a combination of harmonic sums of weight 5.
fn harmonic_recurrence(options: &Options) -> oreform::Result<Matrix> {
    let ring = Ring::named(RingKind::Shift, &Field::default(), "D")?;
    let found = guess(&harmonic_terms(5, 1500), &ring, &GuessOptions::new(), options)?;
    Matrix::new(&ring, 1, 1, vec![found.operator])
}

impl Bench<'_> {
    pub fn closed_forms(&mut self) {
        self.section = "closed forms";
        let options = measure::options(self.arguments);
        self.row("recurrence of weight 5", "hypergeometric solutions", |bench| {
            let solve = |a: &Matrix| match hypergeometric_solutions(a, None, &options)?.basis.len() {
                1 => Ok(()),
                count => {
                    Err(Error::new(ErrorKind::Internal, format!("{count} solutions were found, not one")))
                }
            };
            let recurrence = harmonic_recurrence(&options).map_err(|error| error.to_string());
            bench.within_units(recurrence.and_then(|a| best_time(|| solve(&a))), 1.0 / 40.0)
        });
    }
}
