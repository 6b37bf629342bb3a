//! Estimates the answer once the work has proved long, and stops it if the answer cannot fit in memory.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::batch::specialised;
use super::images::Engine;
use super::program::Program;
use super::solve::Solver;
use crate::control::{self, Estimate};
use crate::lift::{self, Group, Image, Oracle, Site};
use crate::modular::problem::factored::action::occurring_generators;
use crate::modular::problem::system::System;
use crate::modular::problem::table::Table;
use crate::modular::problem::vectors::Vectors;
use crate::poly::Polynomial;
use crate::zp::{LANES, Lagrange, Lanes, Moduli, Primes};
use crate::{Error, ErrorKind};

/// Work that ends sooner needs no estimate. The search for each degree ends after as long again.
const PATIENCE: Duration = Duration::from_secs(1);
/// With more parameters the degrees say nothing about the number of terms.
pub(crate) const MOST_PARAMETERS: usize = 5;
/// The primes whose transforms have length n hold 2.3·10⁹/n bits together. The proof doubles degree and bits.
const MOST_DEGREE_BY_BITS: f64 = 6e8;

/// Says once that it is time for the estimate.
pub(crate) struct Alarm {
    due: Instant,
    has_rung: AtomicBool,
}

impl Alarm {
    pub fn new() -> Self {
        Self { due: Instant::now() + PATIENCE, has_rung: false.into() }
    }

    pub fn rings(&self) -> bool {
        Instant::now() >= self.due && !self.has_rung.swap(true, Ordering::Relaxed)
    }
}

/// An oracle that makes the estimate when the alarm rings.
pub(crate) struct Announcing<'a> {
    pub engine: Engine<'a>,
    pub alarm: &'a Alarm,
}

impl Oracle for Announcing<'_> {
    fn groups(&self) -> &[Group] {
        self.engine.groups()
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        if self.alarm.rings() {
            announce(&self.engine, None);
        }
        self.engine.images(sites)
    }

    fn width(&self) -> usize {
        self.engine.width()
    }

    fn reports_progress(&self) -> bool {
        true
    }
}

/// The share of its box of exponents that a polynomial fills.
pub(crate) fn density(polynomial: &Polynomial) -> f64 {
    polynomial.term_count() as f64 / polynomial.degrees().iter().map(|&d| f64::from(d) + 1.0).product::<f64>()
}

/// Reports the estimate. The answer is taken to be as dense as a late vector, or else as the input.
pub(crate) fn announce(engine: &Engine, density_of_vectors: Option<f64>) {
    let (system, field) = (engine.system, engine.system.ring().field());
    let mut parameters = occurring_generators(system);
    parameters.retain(|&v| v < field.free_count());
    if parameters.len() > MOST_PARAMETERS {
        return;
    }
    let degrees = control::parallel_map(&parameters, usize::MAX, |&v| degree_in(engine, v));
    let Some(degrees) = degrees.into_iter().collect::<Option<Vec<usize>>>() else { return };
    let lengths = || engine.groups().iter().flat_map(|group| &group.lengths).copied();
    let Some(largest) = system.polynomials.iter().max_by_key(|p| p.term_count()) else { return };
    let share =
        if parameters.is_empty() { 1.0 } else { density_of_vectors.unwrap_or_else(|| density(largest)) };
    let terms =
        degrees.iter().fold(share * lengths().sum::<usize>() as f64, |terms, &d| terms * (d + 1) as f64);
    // The integers are those of a product of as many of the input's polynomials as the degrees show.
    let degree = lengths().max().unwrap_or(1) - 1;
    let input_degree = largest.degrees().iter().map(|&d| f64::from(d)).sum::<f64>().max(1.0);
    let input_bits = largest.bits() as f64 + (largest.term_count() as f64).log2();
    let bits = (degree + degrees.iter().sum::<usize>()) as f64 / input_degree * input_bits;
    let term_bytes =
        (24 + 4 * field.generator_count()) as f64 + if bits > 128.0 { 32.0 + bits / 8.0 } else { 0.0 };
    let estimate = Estimate {
        order: engine.program.solutions.iter().map(|solution| solution.target.order).max().unwrap_or(0)
            as u64,
        degree: degree as u64,
        parameter_degree: degrees.iter().copied().max().unwrap_or(0) as u64,
        terms: terms as u64,
        // With parameters, most coefficients have a denominator of their own.
        bytes: (terms * term_bytes * if parameters.is_empty() { 1.0 } else { 2.0 }) as u64,
    };
    control::announce(estimate);

    // A refusal must be safe, so the estimate has to exceed a limit by this factor.
    let margin = match density_of_vectors {
        Some(_) => 2.0,
        None if parameters.is_empty() => 4.0,
        None => 100.0,
    };
    let monomials = terms / lengths().sum::<usize>() as f64;
    let (kind, cause) = if !control::has_room((estimate.bytes as f64 / margin).min(2f64.powi(60)) as usize) {
        (ErrorKind::MemoryLimit, "would not fit in memory")
    } else if degree as f64 * bits / margin > MOST_DEGREE_BY_BITS {
        (ErrorKind::SizeLimit, "would need more word-size primes than there are")
    } else if density_of_vectors.is_none() && monomials / margin > lift::MOST_MONOMIALS as f64 {
        (ErrorKind::SizeLimit, "would have too many monomials in the parameters")
    } else {
        return;
    };
    let costliest = parameters.iter().zip(&degrees).max_by_key(|&(_, degree)| degree);
    let setting = costliest.map_or(String::new(), |(&v, degree)| {
        format!("Setting {} to a number would leave about 1/{} of the terms. ", field.names()[v], degree + 1)
    });
    let message = format!(
        "the answer {cause}: {estimate}. {setting}\
         In a system, an unknown that depends on fewer others has a smaller equation, and so has each block"
    );
    control::stop(Error::new(kind, message))
}

/// The degree in a parameter of the last relation, from its values at one point t. If time runs out, a lower bound.
fn degree_in(engine: &Engine, parameter: usize) -> Option<usize> {
    let (domain, started) = (engine.system.ring().field().domain(0), Instant::now());
    let ((p, roots), mut random) =
        (Primes::new(domain.splitting).draw(), fastrand::Rng::with_seed(parameter as u64));
    let (anchor, m) = (domain.random_site(p, roots[0], &mut random), Moduli::new([p; LANES]));
    let [t, weight] = [(); 2].map(|()| Lanes([p.random(&mut random); LANES]));
    let (mut nodes, mut values) = (Vec::new(), Vec::new());
    loop {
        for _ in 0..1 + nodes.len() / (2 * LANES) {
            let mut sites = vec![anchor.clone(); LANES];
            sites.iter_mut().for_each(|site| site.values[parameter] = p.random(&mut random));
            let (combination, alive) =
                value_at(engine.system, engine.table, engine.program, &sites, [t, weight]);
            let combination = m.mul(combination, Lanes([1; LANES]));
            for lane in (0..LANES).filter(|lane| alive >> lane & 1 == 1) {
                nodes.push(sites[lane].values[parameter]);
                values.push(combination.0[lane]);
            }
            if started.elapsed() > PATIENCE {
                return Some(nodes.len() / 2);
            }
        }
        let basis = Lagrange::new(p, nodes.clone()).filter(|_| !nodes.is_empty())?;
        if let Some(denominator) = p.denominator_of(&basis, &values, 1) {
            let cleared: Vec<u32> =
                nodes.iter().zip(&values).map(|(&x, &y)| p.mul(y, p.evaluate(&denominator, x))).collect();
            let above = basis.interpolate(&[cleared])[0].iter().rposition(|&c| c != 0);
            return Some(above.unwrap_or(0).max(denominator.len() - 1));
        }
    }
}

/// A combination of the last relation's coefficients at the point t, and the lanes in which it is sound.
fn value_at(
    system: &System,
    table: &Table,
    program: &Program,
    sites: &[Site],
    [t, weight]: [Lanes; 2],
) -> (Lanes, u8) {
    let (m, polynomials) = specialised(table, sites);
    let (vectors, point) = Vectors::for_one_value(system, &m, polynomials, program.terms().collect(), t);
    let vectors = vectors.finish();
    let values = Solver::new(system, program, &vectors).at_point(point);
    let last = &values.relations[values.relations.len() - 1];
    let sum = last.terms.iter().fold(Lanes::ZERO, |sum, term| m.add(m.mul(sum, weight), term[0]));
    (m.mul(sum, last.factor[0]), vectors.sound & values.alive)
}
