//! Factoring published operators.

use oreform::text::ReadOptions;
use oreform::{Operator, Options, factor};

use crate::Outcome;
use crate::bench::Bench;
use crate::measure::{self, best_time};

/// The files whose product is factored, the orders of its irreducible factors, and the most time in units of F.
const ROWS: [(&[&str], &[usize], f64); 6] = [
    (&["fcc4.txt", "fcc3.txt"], &[3, 4], 1.0 / 40.0),
    (&["fcc5.txt"], &[6], 1.0 / 20.0),
    (&["fcc6.txt"], &[8], 1.0),
    (&["qpp.txt"], &[2, 2, 2], 1.0 / 4.0),
    (&["qppr.txt"], &[6], 1.0 / 4.0),
    (&["salvy.txt"], &[1, 1], 1.0 / 4.0),
];

impl Bench<'_> {
    pub fn factorization(&mut self) {
        self.section = "factorization";
        let options = measure::options(self.arguments);
        for (files, orders, units) in ROWS {
            let inputs = files.iter().map(|file| self.real(file, ReadOptions::new(), "factor"));
            let Some(inputs) = inputs.collect::<Option<Vec<_>>>() else { continue };
            let names: Vec<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
            self.row(&names.join(" times "), "factor", |bench| {
                let time = || {
                    let mut product = bench.load(&inputs[0])?[(0, 0)].clone();
                    for input in &inputs[1..] {
                        product = &product * &bench.load(input)?[(0, 0)];
                    }
                    check(&product, orders, &options)?;
                    best_time(|| factor(&product, &options))
                };
                bench.within_units(time(), units)
            });
        }
    }
}

/// A search that was given up would be quick, and must not count.
fn check(operator: &Operator, orders: &[usize], options: &Options) -> Outcome<()> {
    let found = factor(operator, options).map_err(|error| error.to_string())?;
    let mut own: Vec<usize> = found.factors.iter().filter_map(Operator::order).collect();
    own.sort_unstable();
    if own != orders || found.irreducible.contains(&false) {
        return Err(format!("orders {own:?}, irreducible {:?}", found.irreducible));
    }
    Ok(())
}
