//! Small polynomials in machine words. Each operation gives `None` where words do not suffice.

use dashu_base::Gcd;

use super::{Integer, Polynomial};
use crate::control::{self, Charge};

/// Coefficients have at most this many bits, so that the sum of two cannot overflow.
const MOST_BITS: u32 = 126;
/// From this many products of terms on, the general methods are faster.
const MOST_PRODUCTS: usize = 1 << 13;
/// The most terms of a divisor, or of the shorter factor.
const MOST_STREAMS: usize = 48;

/// A monomial's exponents side by side, the first variable highest, each below a spare bit that shows overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Layout {
    variables: u32,
    width: u32,
    spare_bits: u64,
}

impl Layout {
    fn new(variables: usize) -> Option<Self> {
        let variables = u32::try_from(variables).ok().filter(|&count| count <= 32)?;
        let width = (64 / variables).min(32);
        Some(Self {
            variables,
            width,
            spare_bits: (0..variables).fold(0, |bits, _| bits << width | 1 << (width - 1)),
        })
    }

    /// Where the exponent of the first variable starts.
    fn top(self) -> u32 {
        self.width * (self.variables - 1)
    }

    fn exponent(self, monomial: u64, variable: u32) -> u64 {
        monomial >> (self.top() - variable * self.width) & ((1 << self.width) - 1)
    }

    fn quotient(self, monomial: u64, divisor: u64) -> Option<u64> {
        monomial.checked_sub(divisor).filter(|quotient| quotient & self.spare_bits == 0)
    }
}

type Term = (u64, i128);

/// Nonzero terms in descending order.
#[derive(Clone, Debug)]
pub(super) struct Packed {
    layout: Layout,
    terms: Vec<Term>,
    bits: u32,
    _charge: Charge,
}

fn bits(value: i128) -> u32 {
    u128::BITS - value.unsigned_abs().leading_zeros()
}

/// The quotient, if there is no remainder. Narrow division is several times faster.
fn exact_quotient(value: i128, divisor: i128) -> Option<i128> {
    let quotient = match (u64::try_from(value.unsigned_abs()), u64::try_from(divisor.unsigned_abs())) {
        _ if divisor == 1 => return Some(value),
        (Ok(a), Ok(b)) => i128::from(a / b) * value.signum() * divisor.signum(),
        _ => value / divisor,
    };
    (quotient * divisor == value).then_some(quotient)
}

/// The products of each of a few terms with a longer list, merged in descending order.
struct Streams<'a> {
    factors: &'a [Term],
    /// How far each factor has come through the list.
    places: [u16; MOST_STREAMS],
}

impl<'a> Streams<'a> {
    fn new(factors: &'a [Term]) -> Option<Self> {
        (factors.len() <= MOST_STREAMS).then_some(Self { factors, places: [0; MOST_STREAMS] })
    }

    fn next_monomial(&self, list: &[Term]) -> Option<u64> {
        let heads = self.factors.iter().zip(&self.places);
        heads.filter_map(|(factor, &place)| Some(factor.0 + list.get(usize::from(place))?.0)).max()
    }

    /// The sum of the next products that have this monomial.
    fn take(&mut self, list: &[Term], monomial: u64) -> i128 {
        let mut sum = 0;
        for (factor, place) in self.factors.iter().zip(&mut self.places) {
            if let Some(term) = list.get(usize::from(*place)).filter(|term| factor.0 + term.0 == monomial) {
                sum += factor.1 * term.1;
                *place += 1;
            }
        }
        sum
    }
}

impl Packed {
    fn from_terms(layout: Layout, terms: Vec<Term>) -> Option<Self> {
        let (monomials, sizes) = terms.iter().fold((0, 0), |(a, b), term| (a | term.0, b | term.1.abs()));
        control::tick(4 * terms.len() + 32);
        (monomials & layout.spare_bits == 0 && bits(sizes) <= MOST_BITS).then(|| Self {
            layout,
            bits: bits(sizes),
            // What holds a polynomial is as large as a few terms.
            _charge: Charge::of::<Term>(terms.capacity() + 8),
            terms,
        })
    }

    pub fn new(polynomial: &Polynomial) -> Option<Self> {
        let layout =
            Layout::new(polynomial.variables).filter(|_| polynomial.term_count() <= MOST_PRODUCTS)?;
        let mut terms = Vec::with_capacity(polynomial.term_count());
        for (exponents, coefficient) in polynomial.terms() {
            let append = |monomial: u64, &e: &u32| {
                (e >> (layout.width - 1) == 0).then_some(monomial << layout.width | u64::from(e))
            };
            terms.push((exponents.iter().try_fold(0, append)?, narrow(coefficient)?));
        }
        Self::from_terms(layout, terms)
    }

    pub fn constant(variables: usize, value: i128) -> Option<Self> {
        Self::from_terms(Layout::new(variables)?, vec![(0, value)])
    }

    pub fn unpack(&self) -> Polynomial {
        let variables = self.layout.variables;
        let mut exponents = Vec::with_capacity(self.terms.len() * variables as usize);
        for term in &self.terms {
            exponents.extend((0..variables).map(|v| self.layout.exponent(term.0, v) as u32));
        }
        Polynomial::from_sorted(
            variables as usize,
            exponents,
            self.terms.iter().map(|term| term.1.into()).collect(),
        )
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// The degree in the first variable.
    pub fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |term| (term.0 >> self.layout.top()) as u32)
    }

    pub fn is_one(&self) -> bool {
        self.terms == [(0, 1)]
    }

    pub fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|term| term.0 == 0)
    }

    pub fn lead(&self) -> i128 {
        self.terms.first().map_or(0, |term| term.1)
    }

    /// Whether the exponents of some variable add up to 1.
    pub fn has_lone_variable(&self) -> bool {
        let total = |v: u32| self.terms.iter().map(|term| self.layout.exponent(term.0, v)).sum::<u64>();
        (0..self.layout.variables).any(|v| total(v) == 1)
    }

    pub fn product(&self, other: &Self) -> Option<Self> {
        let (short, long) = if self.terms.len() <= other.terms.len() {
            (&self.terms, &other.terms)
        } else {
            (&other.terms, &self.terms)
        };
        if self.bits + other.bits + bits(short.len() as i128) > MOST_BITS
            || short.len() * long.len() > MOST_PRODUCTS
        {
            return None;
        }
        if let [(monomial, factor)] = short[..] {
            return Self::from_terms(
                self.layout,
                long.iter().map(|term| (term.0 + monomial, term.1 * factor)).collect(),
            );
        }
        control::tick(3 * short.len() * long.len());
        let (mut streams, mut terms) = (Streams::new(short)?, Vec::with_capacity(short.len() + long.len()));
        while let Some(monomial) = streams.next_monomial(long) {
            // Each term takes a pass over the streams, and a sparse product has many more terms.
            if terms.len() > short.len() + long.len() {
                control::tick(2 * short.len());
            }
            let sum = streams.take(long, monomial);
            terms.extend((sum != 0).then_some((monomial, sum)));
        }
        Self::from_terms(self.layout, terms)
    }

    /// a·self + b·other, for nonzero a and b.
    pub fn combination(&self, a: i128, other: &Self, b: i128) -> Option<Self> {
        if (self.bits + bits(a)).max(other.bits + bits(b)) > MOST_BITS {
            return None;
        }
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut right = other.terms.iter().map(|term| (term.0, b * term.1)).peekable();
        for &(monomial, coefficient) in &self.terms {
            terms.extend(std::iter::from_fn(|| right.next_if(|term| term.0 > monomial)));
            let sum = a * coefficient + right.next_if(|term| term.0 == monomial).map_or(0, |term| term.1);
            terms.extend((sum != 0).then_some((monomial, sum)));
        }
        terms.extend(right);
        Self::from_terms(self.layout, terms)
    }

    /// The quotient of nonzero polynomials; `Some(None)` if there is a remainder.
    pub fn divide_exactly(&self, divisor: &Self) -> Option<Option<Self>> {
        let (layout, (&lead, rest)) = (self.layout, divisor.terms.split_first()?);
        let divide = |a: Term, b: Term| Some((layout.quotient(a.0, b.0)?, exact_quotient(a.1, b.1)?));
        let Some((lowest, _)) = divide(*self.terms.last()?, *divisor.terms.last()?) else {
            return Some(None);
        };
        let room = MOST_BITS.checked_sub(divisor.bits + bits(rest.len() as i128))?;
        let (mut streams, mut quotient) = (Streams::new(rest)?, Vec::new());
        let mut own = self.terms.iter().peekable();
        while let Some(monomial) = streams.next_monomial(&quotient).max(own.peek().map(|term| term.0)) {
            let left = own.next_if(|term| term.0 == monomial).map_or(0, |term| term.1)
                - streams.take(&quotient, monomial);
            if left == 0 {
                continue;
            }
            if monomial & layout.spare_bits != 0 {
                // No term of a true quotient times the divisor has a higher degree than the dividend.
                return Some(None);
            }
            let Some(term) = divide((monomial, left), lead).filter(|term| term.0 >= lowest) else {
                return Some(None);
            };
            if bits(term.1) > room || quotient.len() * divisor.terms.len() > MOST_PRODUCTS {
                return None;
            }
            control::tick(4 * rest.len() + 16);
            quotient.reserve(self.terms.len().saturating_sub(quotient.len()));
            quotient.push(term);
        }
        Self::from_terms(layout, quotient).map(Some)
    }

    /// The partial derivative by the first variable.
    pub fn derivative(&self) -> Option<Self> {
        let top = self.layout.top();
        let derived = |&(monomial, c): &Term| (monomial - (1 << top), c * i128::from(monomial >> top));
        let terms = self.terms.iter().take_while(|term| term.0 >> top > 0).map(derived);
        (self.bits + bits(self.degree().into()) <= MOST_BITS)
            .then(|| Self::from_terms(self.layout, terms.collect()))?
    }

    /// The value at `numerator/denominator` in the first variable, times the denominator to the degree.
    pub fn substitute(&self, numerator: &Self, denominator: &Self) -> Option<Self> {
        let (layout, mut terms) = (self.layout, &self.terms[..]);
        let mut slice = |power: u32| {
            let own;
            (own, terms) =
                terms.split_at(terms.partition_point(|term| term.0 >> layout.top() >= power.into()));
            Self::from_terms(
                layout,
                own.iter().map(|term| (term.0 & ((1 << layout.top()) - 1), term.1)).collect(),
            )
        };
        let degree = Some(self.degree()).filter(|&degree| degree <= MOST_BITS)?;
        let (mut sum, mut scale) = (slice(degree)?, None);
        for power in (0..degree).rev() {
            let mut own = slice(power)?;
            if !denominator.is_one() {
                let next = scale
                    .map_or_else(|| Some(denominator.clone()), |scale: Self| scale.product(denominator))?;
                (own, scale) = (own.product(&next)?, Some(next));
            }
            sum = sum.product(numerator)?.combination(1, &own, 1)?;
        }
        Some(sum)
    }

    /// The gcd of `start` and all coefficients.
    pub fn content_with(&self, start: i128) -> i128 {
        let mut content = start.unsigned_abs();
        for term in &self.terms {
            if content == 1 {
                break;
            }
            content = term.1.unsigned_abs().gcd(content);
        }
        content as i128
    }

    /// The quotient by an integer that divides every coefficient.
    pub fn unscale(&self, divisor: i128) -> Option<Self> {
        let mut terms = self.terms.clone();
        for term in &mut terms {
            term.1 = exact_quotient(term.1, divisor)?;
        }
        Self::from_terms(self.layout, terms)
    }
}

/// The integer as a coefficient.
pub(super) fn narrow(integer: &Integer) -> Option<i128> {
    let magnitude = match *super::words(integer) {
        [] => 0,
        [low] => i128::from(low),
        [low, high] if high >> (MOST_BITS - 64) == 0 => i128::from(high) << 64 | i128::from(low),
        _ => return None,
    };
    Some(if super::is_negative(integer) { -magnitude } else { magnitude })
}
