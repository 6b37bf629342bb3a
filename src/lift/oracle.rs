//! What is lifted, and where its images come from.

use crate::control;
use crate::zp::{LANES, Lanes, Moduli, Prime, Splitting};

/// The roles of the variables.
pub(crate) struct Domain<'a> {
    pub variables: usize,
    pub main: usize,
    pub parameters: Vec<usize>,
    /// The minimal polynomial of the last variable, if that is algebraic.
    pub splitting: Option<&'a Splitting>,
}

/// A prime, and a value for each variable. That of the main variable is not used.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub prime: Prime,
    pub values: Vec<u32>,
}

impl Site {
    /// A seed that differs from site to site.
    fn seed(&self) -> u64 {
        self.values.iter().fold(u64::from(self.prime.0), |seed, &x| seed.rotate_left(31) ^ u64::from(x))
    }
}

/// The primes of up to eight sites, and the values of each variable. The last site fills the other lanes.
pub(crate) fn in_lanes(sites: &[Site]) -> (Moduli, Vec<Lanes>) {
    let site = |lane: usize| &sites[lane.min(sites.len() - 1)];
    let m = Moduli::new(std::array::from_fn(|lane| site(lane).prime));
    let values =
        (0..sites[0].values.len()).map(|v| m.encode(Lanes::from_fn(|lane| site(lane).values[v]))).collect();
    (m, values)
}

/// The images from a `batch` that takes eight sites at a time, at random points and for `cost` word operations.
pub(crate) fn in_batches(
    sites: &[Site],
    seed: u64,
    cost: usize,
    batch: impl Fn(&[Site], &mut fastrand::Rng) -> Option<Vec<Option<Image>>> + Sync,
) -> Vec<Option<Image>> {
    let of_batch = |sites: &[Site]| {
        let mut random = fastrand::Rng::with_seed(seed ^ sites[0].seed());
        let mut attempt = || batch(sites, &mut random).unwrap_or_else(|| vec![None; sites.len()]);
        let images = attempt();
        // One lost image spoils a whole interpolation in the parameters, and other points may save it.
        if sites[0].values.len() > 1 && images.contains(&None) { attempt() } else { images }
    };
    let work = sites.len().div_ceil(LANES) * cost;
    control::parallel_map(sites.chunks(LANES), work, of_batch).into_iter().flatten().collect()
}

impl Domain<'_> {
    /// A site with random parameters, at this value of the algebraic number.
    pub fn random_site(&self, prime: Prime, root: u32, random: &mut fastrand::Rng) -> Site {
        let mut values = vec![root; self.variables];
        self.parameters.iter().for_each(|&v| values[v] = prime.random(random));
        Site { prime, values }
    }

    /// Whether a site is nothing but a prime.
    pub fn is_rational(&self) -> bool {
        self.variables == 1
    }
}

/// A vector of polynomials that is known up to a scalar. The first has a nonzero leading coefficient.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// The number of coefficients of each polynomial.
    pub lengths: Vec<usize>,
    /// Whether the oracle's scalar is the image of one rational number.
    pub has_natural_scale: bool,
}

impl Group {
    pub(super) fn lead(&self) -> usize {
        self.lengths[0] - 1
    }
}

/// The coefficients of all polynomials of all groups, constant terms first.
pub(crate) type Image = Vec<u32>;

pub(crate) trait Oracle: Sync {
    fn groups(&self) -> &[Group];
    /// The image at each site, or `None` where the site is unlucky.
    fn images(&self, sites: &[Site]) -> Vec<Option<Image>>;
    /// How many sites cost no more time than one.
    fn width(&self) -> usize;
    /// Whether this is the main work of a call, and so its progress.
    fn reports_progress(&self) -> bool;
}

/// An oracle that calls `poll` before it is asked for images.
pub(crate) struct Polled<'a> {
    pub oracle: &'a dyn Oracle,
    pub poll: &'a (dyn Fn() + Sync),
}

impl Oracle for Polled<'_> {
    fn groups(&self) -> &[Group] {
        self.oracle.groups()
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        (self.poll)();
        self.oracle.images(sites)
    }

    fn width(&self) -> usize {
        self.oracle.width()
    }

    fn reports_progress(&self) -> bool {
        self.oracle.reports_progress()
    }
}
