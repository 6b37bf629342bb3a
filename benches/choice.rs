//! Measures how far `auto` is from the better of `modular` and `euclid`, by kind of input and by question.
//!
//! Its arguments are the first seed and the number of threads.

#[path = "../tests/random/mod.rs"]
mod random;

use std::time::{Duration, Instant};

use oreform::{Algorithm, Control, Field, Matrix, Options};
use random::{Heavy, Source};

/// A question on A and on a row of its module.
type Question = fn(&Matrix, &Matrix, &Options) -> oreform::Result<()>;

const QUESTIONS: [(&str, Question); 9] = [
    ("H", |a, _, options| oreform::hermite(a, options).map(drop)),
    ("H and U", |a, _, options| oreform::hermite(a, &options.clone().transform(true)).map(drop)),
    ("Popov form", |a, _, options| oreform::popov(a, options).map(drop)),
    ("rank", |a, _, options| oreform::rank(a, options).map(drop)),
    ("kernel", |a, _, options| oreform::kernel(a, options).map(drop)),
    ("uncouple", |a, _, options| oreform::uncouple(a, 0, options).map(drop)),
    ("solve", |a, b, options| oreform::solve(a, b, options).map(drop)),
    ("LCLM", |a, _, options| oreform::lclm(a.entries(), options).map(drop)),
    ("GCRD", |a, _, options| oreform::gcrd(a.entries(), options).map(drop)),
];

/// A question that neither algorithm answers within this time is left out.
const LONGEST: Duration = Duration::from_millis(30);
const BOUND: f64 = 1.5;
/// Seconds beyond the bound that a person could not notice.
const SLACK: f64 = 0.001;

struct Kind {
    name: &'static str,
    field: Field,
    heavy: Option<Heavy>,
    size: usize,
    seeds: u64,
}

impl Kind {
    fn input(&self, source: &mut Source, is_pair: bool) -> Matrix {
        let ring = random::rings(&self.field).swap_remove(source.seed as usize % 4);
        if let Some(heavy) = self.heavy {
            let (rows, columns) = if is_pair { (2, 1) } else { (2 + source.below(2), 1 + source.below(3)) };
            return source.heavy(&ring, rows, columns, heavy);
        }
        if is_pair {
            let (order, degree, shared) = (1 + source.below(4), source.below(4), source.below(3) / 2);
            let (pair, factor) =
                (source.dense(&ring, 2, 1, order, degree), source.dense(&ring, 1, 1, shared, shared));
            return pair.checked_mul(&factor).expect("the shapes fit");
        }
        if source.below(5) > 0 {
            return source.matrix(&ring, self.size);
        }
        let (size, order, degree) =
            (2 + source.below(self.size - 1), 1 + source.below(2), 1 + source.below(2));
        source.fractions = 0;
        source.dense(&ring, size, size, order, degree)
    }
}

/// The best time of a named algorithm and the time of `auto`, in seconds.
fn times(ask: impl Fn(Algorithm, Duration) -> bool) -> Option<(f64, f64)> {
    let time = |algorithm, limit: f64| {
        let (begun, mut best) = (Instant::now(), f64::INFINITY);
        for _ in (0..4).take_while(|_| begun.elapsed() < LONGEST / 15) {
            let started = Instant::now();
            if ask(algorithm, Duration::from_secs_f64(limit)) {
                best = best.min(started.elapsed().as_secs_f64());
            }
        }
        best
    };
    let longest = LONGEST.as_secs_f64();
    let modular = time(Algorithm::Modular, (2.0 * time(Algorithm::Euclid, longest / 10.0)).min(longest));
    let euclid = time(Algorithm::Euclid, modular.min(longest));
    let winner = if modular < euclid { Algorithm::Modular } else { Algorithm::Euclid };
    let mut best = Some(modular.min(euclid)).filter(|best| best.is_finite())?;
    let mut auto = time(Algorithm::Auto, 100.0 * longest);
    // A miss is measured again on both sides, since a slow spell of the machine may have caused it.
    for _ in 0..4 {
        if auto > BOUND * best {
            best = best.min(time(winner, longest));
            auto = auto.min(time(Algorithm::Auto, 100.0 * longest));
        }
    }
    Some((best, auto))
}

fn main() {
    let mut numbers = std::env::args().skip(1).filter_map(|argument| argument.parse::<u64>().ok());
    let (first, threads) = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(2) as usize);
    let with = |parameters: &[&str]| Field::new("t", parameters).expect("these are names");
    let kinds = [
        ("small integers", with(&[]), None, 4, 480),
        ("one parameter", with(&["a"]), None, 3, 160),
        ("eight parameters", with(&["a", "b", "c", "d", "e", "f", "g", "h"]), None, 3, 80),
        ("an algebraic number", random::number_field(&[], &[1, 0, 1]), None, 3, 160),
        ("degrees of 10 to 110", with(&[]), Some(Heavy::Degree), 3, 80),
        ("integers of 40 to 400 digits", with(&[]), Some(Heavy::Digits), 3, 80),
    ];
    println!("| input | questions | median | over {BOUND} | worst | over {BOUND} + 1 ms | worst of those |");
    println!("|---|---|---|---|---|---|---|");
    let mut notes = Vec::new();
    for (name, field, heavy, size, seeds) in kinds {
        let kind = Kind { name, field, heavy, size, seeds };
        let (mut ratios, mut noticeable) = (Vec::new(), Vec::new());
        for (label, question) in QUESTIONS {
            for seed in first..first + kind.seeds {
                let source = &mut Source::new(seed);
                let a = kind.input(source, ["LCLM", "GCRD"].contains(&label));
                let b = source.ragged(a.ring(), 1, a.row_count(), 1).checked_mul(&a).expect("the shapes fit");
                let ask = |algorithm, limit| {
                    let control = Control::new().threads(threads).time_limit(limit);
                    question(&a, &b, &Options::new().algorithm(algorithm).control(control)).is_ok()
                };
                let Some((best, auto)) = times(ask) else { continue };
                ratios.push(auto / best);
                if auto > BOUND * best + SLACK {
                    noticeable.push(auto / best);
                    notes.push(format!(
                        "{name}, {label}, seed {seed}: {:.1} ms against {:.1} ms",
                        auto * 1e3,
                        best * 1e3
                    ));
                }
            }
        }
        ratios.sort_by(f64::total_cmp);
        let worst = |ratios: &[f64]| {
            ratios.iter().copied().reduce(f64::max).map_or(String::new(), |r| format!("{r:.1}"))
        };
        println!(
            "| {} | {} | {:.2} | {} | {} | {} | {} |",
            kind.name,
            ratios.len(),
            ratios[ratios.len() / 2],
            ratios.iter().filter(|&&ratio| ratio > BOUND).count(),
            worst(&ratios),
            noticeable.len(),
            worst(&noticeable)
        );
    }
    println!("\n{}", notes.join("\n"));
}
