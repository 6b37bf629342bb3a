//! Measures what `auto` rests on, over small seeded matrices, any files given as arguments, and their blocks.
//!
//! It prints the time of the modular engine by the size of the input, how `euclid` compares by the degree
//! that coefficients gain, what share of the engine's time a head start needs where `euclid` wins, and how
//! far `auto` is from the better of the two.

#[path = "../tests/random/mod.rs"]
mod random;

use std::ops::Range;
use std::time::{Duration, Instant};

use oreform::text::{ReadOptions, read_matrix};
use oreform::{Algorithm, Control, Field, Matrix, Operator, Options, RationalFunction, hermite};

/// Exact elimination has lost after this many times the engine's time.
const LIMIT: u32 = 3;
const ROUNDS: usize = 9;

struct Sample {
    name: String,
    parameters: usize,
    input_terms: usize,
    /// How far the degree in t of the answer's coefficients exceeds the input's, above and below together.
    gain: u32,
    /// Microseconds.
    modular: f64,
    euclid: f64,
    auto: f64,
}

impl Sample {
    fn new(name: String, a: &Matrix, transform: bool) -> Self {
        let options = |algorithm| Options::new().algorithm(algorithm).transform(transform);
        let started = Instant::now();
        let form = hermite(a, &options(Algorithm::Modular)).expect("no limit is set");
        let limit = LIMIT * started.elapsed().max(Duration::from_micros(100));
        let all = [
            options(Algorithm::Modular),
            options(Algorithm::Euclid).control(Control::new().time_limit(limit)),
            options(Algorithm::Auto).control(Control::new().time_limit(100 * limit)),
        ];
        // The algorithms take turns, so that a slow spell of the machine meets them all.
        let mut times = [f64::INFINITY; 3];
        for (index, options) in all.iter().enumerate().cycle().take(3 * ROUNDS) {
            for _ in 0..2 {
                let started = Instant::now();
                if hermite(a, options).is_ok() {
                    times[index] = times[index].min(started.elapsed().as_secs_f64() * 1e6);
                }
            }
        }
        let degree = |matrix: &Matrix| {
            coefficients(matrix)
                .map(|c| c.numerator().degree(0) + c.denominator().degree(0))
                .fold(0, u32::max)
        };
        let reached = form.transform.iter().map(degree).fold(degree(&form.matrix), u32::max);
        let [modular, euclid, auto] = times;
        Self {
            name,
            parameters: a.ring().field().parameter_names().len(),
            input_terms: coefficients(a)
                .map(|c| c.numerator().term_count() + c.denominator().term_count() - 1)
                .sum(),
            gain: reached.saturating_sub(degree(a)),
            modular,
            euclid,
            auto,
        }
    }

    fn ratio(&self) -> f64 {
        self.auto / self.modular.min(self.euclid)
    }
}

/// The square block on the diagonal, with its columns in either order.
fn block(a: &Matrix, places: Range<usize>, is_reversed: bool) -> Matrix {
    let cut = |row: &[Operator]| {
        let own = row[places.clone()].iter().cloned();
        if is_reversed { own.rev().collect() } else { own.collect() }
    };
    Matrix::from_rows(a.ring(), a.rows().take(places.end).skip(places.start).map(cut).collect())
        .expect("the rows are equally long")
}

fn coefficients(matrix: &Matrix) -> impl Iterator<Item = &RationalFunction> {
    matrix.entries().iter().flat_map(Operator::coefficients)
}

fn print_quantiles(label: &str, values: impl Iterator<Item = f64>) {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    if let Some(last) = values.len().checked_sub(1) {
        let shown = [0, 10, 50, 90, 100].map(|percent| format!("{:.2}", values[last * percent / 100]));
        println!("| {label} | {} | {} |", values.len(), shown.join(" | "));
    }
}

fn main() {
    let mut samples = Vec::new();
    for (parameters, seeds, size) in [(&[][..], 390, 4), (&["a"], 78, 3), (&["a", "b", "c"], 39, 2)] {
        let field = Field::new("t", parameters).expect("these are names");
        for seed in 0..seeds {
            let mut source = random::Source::new(seed);
            let ring = random::rings(&field).swap_remove(seed as usize % 6);
            let name = format!("seed {seed} with {} parameters", parameters.len());
            samples.push(Sample::new(name, &source.matrix(&ring, size), source.below(2) == 0));
        }
    }
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let text = std::fs::read(&path).expect("a readable file");
        let a = read_matrix(&text, &ReadOptions::new()).expect("a matrix").matrix;
        let side = a.row_count().min(a.column_count());
        for size in [3, 6, 12].into_iter().filter(|&size| size < side) {
            for (start, is_reversed) in [(0, false), (0, true), (side - size, true)] {
                let name = format!("{path}, {size} rows from {start}, reversed {is_reversed}");
                samples.push(Sample::new(name, &block(&a, start..start + size, is_reversed), false));
            }
        }
        if side <= 12 {
            samples.push(Sample::new(path, &a, false));
        }
    }

    println!("| quantity | samples | least | 10 % | median | 90 % | most |\n|---|---|---|---|---|---|---|");
    for (parameters, terms) in
        [0, 1, 3].into_iter().flat_map(|k| [0..10, 10..30, 30..90, 90..300].map(|terms| (k, terms)))
    {
        let chosen = samples.iter().filter(|s| s.parameters == parameters && terms.contains(&s.input_terms));
        print_quantiles(
            &format!("modular in µs, {parameters} parameters, {terms:?} terms"),
            chosen.map(|s| s.modular),
        );
    }
    for gain in [0..2, 2..10, 10..20, 20..40, 40..1000] {
        let chosen = samples.iter().filter(|s| gain.contains(&s.gain));
        print_quantiles(
            &format!("euclid/modular, degrees gain {gain:?}"),
            chosen.map(|s| s.euclid / s.modular),
        );
    }
    let won = samples.iter().filter(|s| s.euclid < 0.9 * s.modular);
    print_quantiles("auto/modular where euclid wins", won.map(|s| s.auto / s.modular));
    print_quantiles("auto/best", samples.iter().map(Sample::ratio));
    let slow: Vec<&Sample> = samples.iter().filter(|s| s.ratio() > 1.5).collect();
    println!("\nauto takes over 1.5 times the best on {} of {}:", slow.len(), samples.len());
    for s in slow {
        println!(
            "{}: {} terms, gain {}; modular {:.1}, euclid {:.1}, auto {:.1} µs",
            s.name, s.input_terms, s.gain, s.modular, s.euclid, s.auto
        );
    }
}
