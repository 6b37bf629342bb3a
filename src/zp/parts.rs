//! Multiplicities of factors over one prime field. They may reach the hundreds, but stay below the prime.

use super::Prime;

impl Prime {
    /// Divides a polynomial by a factor of positive degree as often as it can, and says how often.
    pub fn remove(self, polynomial: &mut Vec<u32>, factor: &[u32]) -> u32 {
        let divide = |polynomial: &mut Vec<u32>| {
            let (quotient, remainder) = self.div_rem(polynomial.clone(), factor);
            remainder.iter().all(|&c| c == 0).then(|| *polynomial = quotient).is_some()
        };
        if polynomial.len() < factor.len() || !divide(polynomial) {
            return 0;
        }
        let pairs = if polynomial.len() < 2 * factor.len() - 1 {
            0
        } else {
            self.remove(polynomial, &self.product(factor, factor))
        };
        1 + 2 * pairs + u32::from(polynomial.len() >= factor.len() && divide(polynomial))
    }

    /// The monic product of the factors of each multiplicity that occurs, ascending (Musser).
    pub fn squarefree_parts(self, polynomial: Vec<u32>) -> Vec<(Vec<u32>, u32)> {
        if polynomial.len() == 2 {
            return vec![(self.monic(polynomial), 1)];
        }
        let derivative = (1..).zip(&polynomial[1..]).map(|(k, &c)| self.mul(k, c)).collect();
        let mut rest = self.gcd(polynomial.clone(), derivative);
        let (mut radical, mut parts, mut multiplicity) = (self.div_rem(polynomial, &rest).0, Vec::new(), 1);
        while radical.len() > 1 {
            multiplicity += self.remove(&mut rest, &radical);
            let deeper = self.gcd(rest.clone(), radical.clone());
            parts.push((self.monic(self.div_rem(radical, &deeper).0), multiplicity));
            radical = deeper;
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::super::Primes;

    #[test]
    fn parts_are_those_that_were_multiplied() {
        let (p, mut random) = (Primes::new(None).draw().0, fastrand::Rng::with_seed(1));
        for multiplicities in [&[][..], &[1], &[2], &[1, 2, 3], &[3, 4, 200], &[1, 7, 8, 16, 255]] {
            let mut part = |times: &u32| {
                (p.monic((0..random.usize(2..5)).map(|_| p.random(&mut random)).collect()), *times)
            };
            let parts: Vec<_> = multiplicities.iter().map(&mut part).collect();
            let factors = parts.iter().flat_map(|(part, times)| std::iter::repeat_n(part, *times as usize));
            let mut product = factors.fold(vec![5], |product, part| p.product(part, &product));
            assert_eq!(p.squarefree_parts(product.clone()), parts);
            assert!(parts.iter().all(|(part, times)| p.remove(&mut product, part) == *times));
            assert_eq!(product, [5]);
        }
    }
}
