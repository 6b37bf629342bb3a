//! A few monic coefficients of the answer in lowest terms, on a line in the direction of each variable, modulo a prime.

use std::time::{Duration, Instant};

use crate::control;
use crate::lift::{Oracle, Site};
use crate::modular::common_denominator::coefficients_at;
use crate::modular::common_denominator::images::Images;
use crate::zp::{LANES, Lagrange, Lanes, Moduli, Prime, Primes};

/// The coefficients that are looked at.
const MOST_FRACTIONS: usize = 6;
/// The time for the lines of all parameters, and the most for one.
const TIME_FOR_ALL: Duration = Duration::from_secs(3);
const TIME_FOR_ONE: Duration = Duration::from_secs(1);

/// A polynomial in one variable: its degree, and how many powers occur.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub degree: usize,
    pub powers: usize,
}

impl Spread {
    fn of(polynomial: &[u32]) -> Self {
        let degree = polynomial.iter().rposition(|&c| c != 0).unwrap_or(0);
        Self { degree, powers: polynomial.iter().filter(|&&c| c != 0).count() }
    }
}

pub(super) struct Sample {
    /// For each coefficient, and for t and each parameter: the numerator and the denominator.
    pub fractions: Vec<Vec<[Spread; 2]>>,
    /// How many coefficients each of them stands for.
    pub weight: f64,
}

impl Sample {
    /// `None` after bad luck, or if the answer has no coefficients.
    pub fn new(images: &Images, parameters: &[usize]) -> Option<Self> {
        let (domain, mut random) = (images.system.ring().field().domain(0), fastrand::Rng::with_seed(0));
        let mut primes = Primes::new(domain.splitting);
        let mut site = |_| {
            let (p, roots) = primes.draw();
            let mut site = domain.random_site(p, roots[0], &mut random);
            site.values[0] = p.random(&mut random);
            site
        };
        let sites: Vec<Site> = (0..LANES).map(&mut site).collect();
        let (anchor, image) =
            sites.iter().zip(images.images(&sites)).find_map(|(site, image)| Some((site, image?)))?;

        // Each coefficient by its relation and its place there, with its numerator and denominator in t.
        let (mut all, mut rest) = (Vec::new(), &image[..]);
        for (relation, group) in images.groups().iter().enumerate() {
            let polynomials: Vec<&[u32]> =
                group.lengths.iter().flat_map(|&length| rest.split_off(..length)).collect();
            all.extend(
                polynomials[1..]
                    .iter()
                    .enumerate()
                    .map(|(place, &above)| ((relation, place), [above, polynomials[0]])),
            );
        }
        let count = Some(all.len().min(MOST_FRACTIONS)).filter(|&count| count > 0)?;
        let middle_of_share = |index: usize| all[(2 * index + 1) * all.len() / (2 * count)];
        let (places, in_t): (Vec<_>, Vec<_>) = (0..count).map(middle_of_share).unzip();
        let mut fractions: Vec<_> =
            in_t.into_iter().map(|pair| vec![in_lowest_terms(anchor.prime, pair)]).collect();

        let time = TIME_FOR_ONE.min(TIME_FOR_ALL / parameters.len().max(1) as u32);
        let line = |&parameter: &usize| along(images, anchor, parameter, &places, time);
        for spreads in control::parallel_map(parameters, usize::MAX, line) {
            fractions.iter_mut().zip(spreads?).for_each(|(fraction, spreads)| fraction.push(spreads));
        }
        Some(Self { fractions, weight: all.len() as f64 / count as f64 })
    }
}

fn in_lowest_terms(p: Prime, pair: [&[u32]; 2]) -> [Spread; 2] {
    let gcd = p.gcd(pair[0].to_vec(), pair[1].to_vec());
    pair.map(|polynomial| Spread::of(&p.div_rem(polynomial.to_vec(), &gcd).0))
}

/// The fraction with these values, if they are enough to show it.
fn through(p: Prime, basis: &Lagrange, values: &[u32]) -> Option<[Spread; 2]> {
    let denominator = p.denominator_of(basis, values, 1)?;
    let cleared: Vec<u32> =
        basis.nodes.iter().zip(values).map(|(&x, &y)| p.mul(y, p.evaluate(&denominator, x))).collect();
    Some([Spread::of(&basis.interpolate(&[cleared])[0]), Spread::of(&denominator)])
}

/// The coefficients at these places as fractions in one parameter. If time runs out, as large as is seen by then.
fn along(
    images: &Images,
    anchor: &Site,
    parameter: usize,
    places: &[(usize, usize)],
    time: Duration,
) -> Option<Vec<[Spread; 2]>> {
    let (p, started, mut random) = (anchor.prime, Instant::now(), fastrand::Rng::with_seed(parameter as u64));
    let (m, mut nodes, mut lists) = (Moduli::new([p; LANES]), Vec::new(), vec![Vec::new(); places.len()]);
    let mut found = vec![None; places.len()];
    while found.iter().any(Option::is_none) && started.elapsed() < time {
        for _ in (0..=nodes.len() / (2 * LANES)).take_while(|&batch| batch == 0 || started.elapsed() < time) {
            let mut sites = vec![anchor.clone(); LANES];
            sites.iter_mut().for_each(|site| site.values[parameter] = p.random(&mut random));
            let (coefficients, alive) = coefficients_at(images.system, images.table, images.program, &sites);
            for lane in (0..LANES).filter(|lane| alive >> lane & 1 == 1) {
                nodes.push(sites[lane].values[parameter]);
                for (list, &(relation, place)) in lists.iter_mut().zip(places) {
                    list.push(m.mul(coefficients[relation][place], Lanes([1; LANES])).0[lane]);
                }
            }
        }
        let basis = Lagrange::new(p, nodes.clone()).filter(|_| !nodes.is_empty())?;
        for (slot, values) in found.iter_mut().zip(&lists).filter(|(slot, _)| slot.is_none()) {
            *slot = through(p, &basis, values);
        }
    }
    let seen = Spread { degree: nodes.len() / 2, powers: nodes.len() / 2 };
    Some(found.into_iter().map(|spreads| spreads.unwrap_or([seen; 2])).collect())
}
