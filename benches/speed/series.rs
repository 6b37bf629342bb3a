//! Terms, series and guessing, each beside ore_algebra.

use std::cell::LazyCell;
use std::process::Command;

use dashu_base::Gcd;
use oreform::text::{ReadOptions, read_operator, read_terms, ring_spec};
use oreform::{
    Field, GuessOptions, Integer, Matrix, Operator, Options, Point, Polynomial, RationalFunction, Ring,
    RingKind,
};

use crate::bench::{Bench, Finding};
use crate::measure::{self, best_time};
use crate::peers::Timing;
use crate::{Outcome, process};

const APERY: &str = "(t + 2)^3*D^2 - (2*t + 3)*(17*t^2 + 51*t + 39)*D + (t + 1)^3";

/// Products of nested harmonic sums, each sum by its indices, with their coefficients. All have weight 5.
const COMBINATION: [(i32, &[&[i32]]); 25] = [
    (2, &[&[-3], &[2]]),
    (-1, &[&[5]]),
    (-2, &[&[-2], &[3]]),
    (-3, &[&[-5]]),
    (24, &[&[-2, 1, 1, 1]]),
    (6, &[&[-4, 1]]),
    (6, &[&[-3, 2]]),
    (6, &[&[-2, 3]]),
    (-12, &[&[-3, 1, 1]]),
    (-12, &[&[-2, 1, 2]]),
    (-12, &[&[-2, 2, 1]]),
    (-3, &[&[2], &[-3]]),
    (-1, &[&[2], &[3]]),
    (2, &[&[2], &[-2, 1]]),
    (-6, &[&[1], &[1], &[-3]]),
    (-2, &[&[1], &[1], &[3]]),
    (4, &[&[1], &[1], &[-2, 1]]),
    (-8, &[&[1], &[-4]]),
    (-1, &[&[1], &[-2], &[-2]]),
    (-4, &[&[1], &[2], &[-2]]),
    (-2, &[&[1], &[2], &[2]]),
    (-3, &[&[1], &[4]]),
    (12, &[&[1], &[-3, 1]]),
    (10, &[&[1], &[-2, 2]]),
    (-16, &[&[1], &[-2, 1, 1]]),
];

/// The first values of a nested harmonic sum, times `common` to its weight. That is a multiple of 1, …, `count`.
fn nested_sums(indices: &[i32], common: &Integer, count: usize) -> Vec<Integer> {
    let Some((&outer, inner)) = indices.split_first() else { return vec![Integer::ONE; count] };
    let (mut sums, weight) = (vec![Integer::ZERO], outer.unsigned_abs() as usize);
    let power = common.pow(weight);
    for (i, inner) in nested_sums(inner, common, count).into_iter().enumerate().skip(1) {
        let term = &power / Integer::from(i).pow(weight) * inner;
        sums.push(if outer < 0 && i % 2 == 1 { &sums[i - 1] - term } else { &sums[i - 1] + term });
    }
    sums
}

/// A sequence like a three-loop anomalous dimension, times the harmonic number for each weight above 5.
pub fn harmonic_terms(weight: usize, count: usize) -> Vec<RationalFunction> {
    let common = (1..count).fold(Integer::ONE, |lcm, i| &lcm * i / (&lcm).gcd(&Integer::from(i)));
    let mut sums = vec![Integer::ZERO; count];
    for (coefficient, factors) in COMBINATION {
        let mut products = vec![Integer::from(coefficient); count];
        for indices in factors {
            products
                .iter_mut()
                .zip(nested_sums(indices, &common, count))
                .for_each(|(product, own)| *product *= own);
        }
        sums.iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
    }
    let (field, denominator) = (Field::default(), Polynomial::constant(1, common.pow(weight)));
    let term = |(sum, harmonic): (Integer, Integer)| {
        let numerator = Polynomial::constant(1, sum * harmonic.pow(weight - 5));
        RationalFunction::new(&field, numerator, denominator.clone()).expect("the denominator is not 0")
    };
    sums.into_iter().zip(nested_sums(&[1], &common, count)).map(term).collect()
}

#[derive(Clone, Copy)]
enum Job {
    Guess,
    Terms,
    Last,
    Series,
}

/// A guess takes only the ring of the operator.
struct Task {
    job: Job,
    operator: Operator,
    terms: Vec<RationalFunction>,
    count: usize,
}

impl Task {
    fn guess(kind: RingKind, terms: &[RationalFunction]) -> oreform::Result<Self> {
        let operator = Ring::named(kind, terms[0].field(), "D")?.one();
        Ok(Self { job: Job::Guess, operator, terms: terms.to_vec(), count: terms.len() })
    }

    fn time(&self, options: &Options) -> Outcome<f64> {
        let (ring, terms, count) = (self.operator.ring(), &self.terms[..], self.count);
        let a = Matrix::new(ring, 1, 1, vec![self.operator.clone()]).map_err(|error| error.to_string())?;
        let complete = |found: oreform::Terms| match found.needed {
            Some(_) => Err(oreform::Error::new(oreform::ErrorKind::NoSolution, "a term is not determined")),
            None => Ok(found),
        };
        match self.job {
            Job::Guess => best_time(|| oreform::guess(terms, ring, &GuessOptions::new(), options)),
            Job::Terms => best_time(|| complete(oreform::terms(&a, None, terms, 0, count, options)?)),
            Job::Last => best_time(|| complete(oreform::last_term(&a, None, terms, 0, count, options)?)),
            Job::Series => {
                best_time(|| oreform::series_solutions(&a, &Point::At(ring.field().zero()), count, options))
            }
        }
    }

    /// A request for `time_series.py`.
    fn request(&self, limit: f64) -> String {
        let ring = self.operator.ring();
        let text = |f: &RationalFunction| f.to_string().replace(ring.field().variable_name(), "t");
        let [operator, terms] =
            [self.operator.coefficients(), &self.terms].map(|all| all.iter().map(text).collect::<Vec<_>>());
        let job = ["guess", "terms", "last", "series"][self.job as usize];
        let (ring, count) = (ring_spec(ring), self.count);
        serde_json::json!({"job": job, "ring": ring, "operator": operator, "terms": terms, "count": count, "limit": limit})
            .to_string()
    }
}

impl Bench<'_> {
    pub fn series(&mut self) {
        self.section = "series";
        let fifth = LazyCell::new(|| harmonic_terms(5, 1500));
        let input = "weight 5, 1500 terms";
        self.beside(input, "guess a recurrence", 40.0, || Task::guess(RingKind::Shift, &fifth));
        self.beside(input, "guess an ODE", 20.0, || Task::guess(RingKind::Diff, &fifth));
        let sixth = || Task::guess(RingKind::Shift, &harmonic_terms(6, 3000));
        self.beside("weight 6, 3000 terms", "guess a recurrence", 6.0, sixth);
        self.beside("Apéry's numbers", "the term of index 100000", 40.0, || {
            let operator = read_operator(APERY, &ReadOptions::new().ring("shift"))?;
            let terms = [1, 5].map(|term| operator.ring().field().integer(term)).to_vec();
            Ok(Task { job: Job::Last, operator, terms, count: 100_001 })
        });
        self.lattice();
    }

    /// The rows of the Green function of the six-dimensional lattice.
    fn lattice(&mut self) {
        let files = ["fcc6.txt", "fcc6_terms.txt"];
        if files.iter().any(|file| self.real(file, ReadOptions::new(), "terms, series and guess").is_none()) {
            return;
        }
        let folder = self.arguments.real.clone().unwrap_or_default();
        let [operator, terms] = files.map(|file| std::fs::read(folder.join(file)).unwrap_or_default());
        let operator = || read_operator(&operator, &ReadOptions::new());
        let terms = || -> oreform::Result<Vec<_>> {
            let column = read_terms(&terms, &ReadOptions::new().in_ring(operator()?.ring()))?.matrix;
            Ok(column.entries().iter().map(|term| term.coefficient(0)).collect())
        };
        self.beside("fcc6_terms", "guess an ODE", 80.0, || Task::guess(RingKind::Diff, &terms()?));
        for (count, part) in [(2000, 50.0), (10_000, 2.0)] {
            self.beside("fcc6", &format!("{count} terms"), part, || {
                let operator = oreform::to_recurrence(&operator()?, &Options::new())?.primitive();
                let initial = terms()?.into_iter().take(operator.order().unwrap_or(0)).collect();
                Ok(Task { job: Job::Terms, operator, terms: initial, count })
            });
        }
        self.beside("fcc6", "all solutions at 0, 300 terms", 50.0, || {
            Ok(Task { job: Job::Series, operator: operator()?, terms: Vec::new(), count: 300 })
        });
    }

    /// A task that may take this part of F. Its rule also gives ore_algebra's time.
    fn beside(&mut self, input: &str, job: &str, part: f64, task: impl FnOnce() -> oreform::Result<Task>) {
        self.row(input, job, |bench| {
            let task = match task() {
                Ok(task) => task,
                Err(error) => return bench.within_units(Err(error.to_string()), 1.0 / part),
            };
            let finding = bench.within_units(task.time(&measure::options(bench.arguments)), 1.0 / part);
            match bench.peer_time(&task) {
                Timing::NotRun => finding,
                peer => {
                    Finding { rule: format!("{}; ore_algebra: {}", finding.rule, peer.cell()), ..finding }
                }
            }
        });
    }

    fn peer_time(&self, task: &Task) -> Timing {
        let limit = self.arguments.peer_limit;
        if limit <= 0.0 {
            return Timing::NotRun;
        }
        let mut python = Command::new(&self.arguments.python);
        python.arg(process::source("benches/speed/peers/time_series.py"));
        match process::output_unless_killed(&mut python, &task.request(limit)) {
            Ok(Some(printed)) => {
                process::numbers(&printed).map_or(Timing::Failed, |[seconds]| Timing::Took(seconds))
            }
            Ok(None) => Timing::Stopped(limit),
            Err(_) => Timing::Failed,
        }
    }
}
