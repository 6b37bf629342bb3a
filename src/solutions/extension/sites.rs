//! K modulo primes.

use super::tower::Extension;
use crate::coeff::RationalFunction;
use crate::factor::{Sites, full_image, subtract, trimmed};
use crate::lift::Site;
use crate::zp::Prime;

impl Extension {
    /// The next site at which each root has a value. About one in the degree does, at the least.
    pub fn site(&self, sites: &mut Sites) -> Site {
        let completed = |mut site: Site| {
            for level in 0..self.height() {
                let index = self.field().index_of(self.name(level))?;
                site.values[index] = simple_root(site.prime, full_image(&self.polynomial(level), &site)?)?;
            }
            Some(site)
        };
        std::iter::repeat_with(|| sites.draw()).find_map(completed).expect("the sites do not end")
    }
}

fn is_squarefree(p: Prime, polynomial: &[u32]) -> bool {
    let derivative = trimmed((1..).zip(&polynomial[1..]).map(|(k, &c)| p.mul(k, c)).collect());
    p.gcd(polynomial.to_vec(), derivative).len() == 1
}

/// Some root of a squarefree polynomial of degree 2 or more, by Cantor and Zassenhaus's method.
fn simple_root(p: Prime, polynomial: Vec<u32>) -> Option<u32> {
    is_squarefree(p, &polynomial).then_some(())?;
    let fixed = subtract(p, p.power_modulo(&[0, 1], p.0, &polynomial), &[0, 1]);
    let (mut linear, mut shift) = (p.gcd(polynomial, fixed), 0);
    while linear.len() > 2 {
        shift += 1;
        let part = p.gcd(linear.clone(), subtract(p, p.power_modulo(&[shift, 1], p.0 / 2, &linear), &[1]));
        if part.len() > 1 {
            linear = part;
        }
    }
    (linear.len() == 2).then(|| p.sub(0, p.monic(linear)[0]))
}

/// The degrees of the irreducible factors of a polynomial at a site, if its image is squarefree.
pub(crate) fn factor_degrees(polynomial: &RationalFunction, site: &Site) -> Option<Vec<usize>> {
    let p = site.prime;
    let mut rest = full_image(polynomial, site).filter(|image| is_squarefree(p, image))?;
    let (mut degrees, mut power, mut degree) = (Vec::new(), vec![0, 1], 1);
    while 2 * degree < rest.len() {
        power = p.power_modulo(&power, p.0, &rest);
        let part = p.gcd(rest.clone(), subtract(p, power.clone(), &[0, 1]));
        degrees.extend(std::iter::repeat_n(degree, (part.len() - 1) / degree));
        rest = p.div_rem(rest, &part).0;
        degree += 1;
    }
    degrees.extend((rest.len() > 1).then(|| rest.len() - 1));
    Some(degrees)
}
