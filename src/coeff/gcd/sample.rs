//! The images of a polynomial in one variable at a time.

use crate::control::{self, Charge};
use crate::lift::Site;
use crate::poly::Polynomial;
use crate::zp::{LANES, Lanes, Moduli, Prime, Primes};

/// From so many points and terms on, it pays to take eight points at once.
const FEWEST_POINTS: usize = 3;
const FEWEST_TERMS: usize = 64;

/// A polynomial over a monomial that divides it, modulo a prime.
pub(crate) struct Reduced<'a> {
    polynomial: &'a Polynomial,
    monomial: &'a [u32],
    prime: Prime,
    degrees: Vec<u32>,
    residues: Vec<u32>,
}

impl<'a> Reduced<'a> {
    pub fn new(polynomial: &'a Polynomial, monomial: &'a [u32], prime: Prime) -> Self {
        control::tick(polynomial.bytes() / 4);
        let mut degrees = polynomial.degrees();
        degrees.iter_mut().zip(monomial).for_each(|(degree, low)| *degree -= low);
        let residues = prime.residues(polynomial.coefficients(), polynomial.longest());
        Self { polynomial, monomial, prime, degrees, residues }
    }

    /// The polynomial in `main` at these values of the other variables.
    pub fn image(&self, main: usize, values: &[u32]) -> Vec<u32> {
        let mut values = values.to_vec();
        values[main] = 1;
        self.stretched(&values, main..main + 1).swap_remove(0)
    }

    /// The same at many points, each up to the value of the monomial there.
    pub fn images(&self, main: usize, points: &[Vec<u32>]) -> Vec<Vec<u32>> {
        // The lanes take all powers up to the exponents as they stand, those of the monomial too.
        let has_high_monomial = self.monomial.iter().any(|&exponent| exponent as usize > self.residues.len());
        if points.len() < FEWEST_POINTS || self.residues.len() < FEWEST_TERMS || has_high_monomial {
            return points.iter().map(|values| self.image(main, values)).collect();
        }
        let (m, _charge) = (Moduli::new([self.prime; LANES]), Charge::of::<Lanes>(self.residues.len()));
        // The powers are in Montgomery form, so plain residues give plain values.
        let residues: Vec<Lanes> = self.residues.iter().map(|&residue| Lanes([residue; LANES])).collect();
        let length = |v: usize| (self.degrees[v] + self.monomial[v]) as usize + 1;
        let others: Vec<usize> = (0..self.degrees.len()).filter(|&v| v != main && length(v) > 1).collect();
        let work = 4 * residues.len() * (others.len() + 1);
        let in_lanes = |points: &[Vec<u32>]| -> Vec<Vec<u32>> {
            control::tick(work);
            let _charge = Charge::of::<Lanes>((0..self.degrees.len()).map(length).sum());
            let values = |v: usize| m.encode(Lanes::from_fn(|lane| points[lane % points.len()][v]));
            let powers: Vec<_> = others.iter().map(|&v| (v, m.powers(values(v), length(v)))).collect();
            let mut image = vec![Lanes::ZERO; length(main)];
            m.add_terms(&mut image, self.polynomial, &residues, main, &powers);
            let lowest = self.monomial[main] as usize;
            (0..points.len()).map(|lane| image[lowest..].iter().map(|c| c.0[lane]).collect()).collect()
        };
        let batches = points.chunks(LANES);
        control::parallel_map(batches.clone(), work * batches.len(), in_lanes).into_iter().flatten().collect()
    }

    /// For each of some variables, the polynomial in X with value·X there, and the values elsewhere.
    /// Stretching lets one pass serve them all, and changes neither degrees nor divisibility.
    fn stretched(&self, values: &[u32], wanted: std::ops::Range<usize>) -> Vec<Vec<u32>> {
        let (p, degrees, low) = (self.prime, &self.degrees, self.monomial);
        control::tick(2 * self.residues.len() * (degrees.len() + 2));
        let _charge = Charge::of::<[u32; 4]>(degrees.iter().map(|&degree| degree as usize).sum());
        if values == [1] {
            let mut image = vec![0; degrees[0] as usize + 1];
            let terms = self.polynomial.terms().zip(&self.residues);
            terms.for_each(|((exponents, _), &c)| image[(exponents[0] - low[0]) as usize] = c);
            return vec![image];
        }
        // Powers are in Montgomery form.
        let (inverse, one) = (p.montgomery_inverse(), p.reduce(1 << 32));
        let times = |a: u32, b: u32| {
            let product = u64::from(a) * u64::from(b);
            let multiple = u64::from((product as u32).wrapping_mul(inverse)) * u64::from(p.0);
            p.sub((product >> 32) as u32, (multiple >> 32) as u32)
        };
        let powers = |v: usize| {
            let base = p.mul(values[v], one);
            let all = std::iter::successors(Some(one), |&power| Some(times(power, base)));
            (v, all.take(degrees[v] as usize + 1).collect::<Vec<_>>())
        };
        let mut tables: Vec<_> = (0..degrees.len()).filter(|&v| degrees[v] > 0).map(powers).collect();
        let (last, of_last) = tables.pop().unwrap_or_else(|| powers(0));
        // A variable that does not occur has the value of the whole for its image.
        let occurring = wanted.clone().filter(|&v| degrees[v] > 0);
        let mut sums: Vec<(usize, Vec<u64>)> =
            occurring.map(|v| (v, vec![0; degrees[v] as usize + 1])).collect();
        let (mut previous, mut prefix, mut whole): (Option<&[u32]>, _, _) = (None, one, 0);
        for ((exponents, _), &residue) in self.polynomial.terms().zip(&self.residues) {
            let at = |v: usize| (exponents[v] - low[v]) as usize;
            let differs = |other: &[u32]| tables.iter().rev().any(|&(v, _)| other[v] != exponents[v]);
            if previous.replace(exponents).is_none_or(differs) {
                prefix = tables.iter().fold(one, |value, (v, table)| times(value, table[at(*v)]));
            }
            let value = u64::from(times(times(residue, of_last[at(last)]), prefix));
            sums.iter_mut().for_each(|(v, sums)| sums[at(*v)] += value);
            whole += value;
        }
        let mut sums = sums.iter().peekable();
        let image = |variable: usize| match sums.next_if(|(v, _)| *v == variable) {
            Some((_, sums)) => sums.iter().map(|&sum| p.reduce(sum)).collect(),
            None => vec![p.reduce(whole)],
        };
        wanted.map(image).collect()
    }
}

/// The stretched images in every variable, of a nonzero polynomial without its monomial factor.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub site: Site,
    /// The exponents of that factor.
    pub monomial: Vec<u32>,
    pub images: Vec<Vec<u32>>,
    _charge: Charge,
}

/// A random site. A lone variable is not stretched.
pub(super) fn draw_site(variables: usize, prime: Prime, random: &mut fastrand::Rng) -> Site {
    Site {
        prime,
        values: (0..variables).map(|_| if variables > 1 { prime.random(random) } else { 1 }).collect(),
    }
}

impl Sample {
    /// At the site where every gcd starts, so that samples can be kept and compared.
    pub fn new(polynomial: &Polynomial) -> Self {
        let (prime, _) = Primes::new(None).draw();
        Self::at(polynomial, draw_site(polynomial.variable_count(), prime, &mut fastrand::Rng::with_seed(0)))
    }

    pub fn at(polynomial: &Polynomial, site: Site) -> Self {
        let monomial = polynomial.lowest_exponents();
        let images =
            Reduced::new(polynomial, &monomial, site.prime).stretched(&site.values, 0..monomial.len());
        Self { site, monomial, _charge: Charge::of::<u32>(images.iter().map(Vec::len).sum()), images }
    }

    /// Whether every image has the polynomial's degree.
    pub fn is_faithful(&self) -> bool {
        self.images.iter().all(|image| image.len() == 1 || image.last() != Some(&0))
    }

    /// The images of the gcd, which bound its degrees if one of the samples is faithful.
    pub(super) fn gcds(&self, other: &Self) -> Vec<Vec<u32>> {
        let gcd = |(a, b): (&Vec<u32>, &Vec<u32>)| {
            if a.len().min(b.len()) == 1 { vec![1] } else { self.site.prime.gcd(a.clone(), b.clone()) }
        };
        self.images.iter().zip(&other.images).map(gcd).collect()
    }

    /// Whether the images prove that no common factor but a monomial involves this variable.
    pub fn is_coprime_in(&self, variable: usize, other: &Self) -> bool {
        let [a, b] = [self, other].map(|sample| &sample.images[variable]);
        let has_degrees = [a, b].iter().all(|image| image.last() != Some(&0));
        a.len().min(b.len()) == 1 || has_degrees && self.site.prime.gcd(a.clone(), b.clone()).len() == 1
    }

    /// Whether the images prove that the polynomials share at most a monomial and an integer.
    pub fn is_coprime_to(&self, other: &Self) -> bool {
        (self.is_faithful() || other.is_faithful()) && self.gcds(other).iter().all(|gcd| gcd.len() == 1)
    }

    /// Divides the images by a factor's as often as possible, up to `most` times, and says how often.
    /// That is at least the true multiplicity, and nearly always equal to it.
    pub fn remove(&mut self, factor: &Self, most: u32) -> u32 {
        let (p, used) =
            (self.site.prime, || factor.images.iter().enumerate().filter(|(_, image)| image.len() > 1));
        if !factor.is_faithful() || used().next().is_none() {
            return 0;
        }
        for count in 0..most {
            if used().any(|(v, image)| image.len() > self.images[v].len()) {
                return count;
            }
            let divide = |(v, image): (usize, &Vec<u32>)| {
                let (quotient, remainder) = p.div_rem(self.images[v].clone(), image);
                remainder.iter().all(|&c| c == 0).then_some((v, quotient))
            };
            let Some(quotients) = used().map(divide).collect::<Option<Vec<_>>>() else { return count };
            quotients.into_iter().for_each(|(v, quotient)| self.images[v] = quotient);
        }
        most
    }
}
