//! From terms to the equation of least order that fits them.
//!
//! The search runs modulo one prime. Its choices are repeated modulo others, and the operator is recovered from those
//! images and checked exactly on every term. That it goes on to hold is a guess.

mod ansatz;
mod check;
mod search;
mod stage;

use std::sync::atomic::{AtomicUsize, Ordering};

use super::values::{check_indices, q_of};
use crate::closure::convert::{converted, sibling};
use crate::control::{self, Charge, Phase};
use crate::factor::{Sites, image};
use crate::lift::Site;
use crate::ore::{Operator, Ring, RingKind};
use crate::poly::is_negative;
use crate::{Error, ErrorKind, Options, RationalFunction, Result};
use ansatz::{Action, Sequence};
use search::{Plan, Search};

/// A message lists at most so many of the excluded orders.
const LISTED_ORDERS: usize = 8;

/// Where the terms start, and any bounds on the equation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GuessOptions {
    start: i64,
    order: Option<usize>,
    degree: Option<usize>,
}

impl GuessOptions {
    /// Terms from index 0, and no bounds.
    pub fn new() -> Self {
        Self::default()
    }

    /// The index of the first term.
    #[must_use]
    pub fn start(self, start: i64) -> Self {
        Self { start, ..self }
    }

    /// The highest order, or the highest degree in the root of an algebraic equation.
    #[must_use]
    pub fn order(self, most: usize) -> Self {
        Self { order: Some(most), ..self }
    }

    /// The highest degree in t.
    #[must_use]
    pub fn degree(self, most: usize) -> Self {
        Self { degree: Some(most), ..self }
    }
}

/// An equation that holds for all the given terms. Nothing is proved about later ones.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// Its coefficients are polynomials. They are coprime unless there are `exceptions`.
    pub operator: Operator,
    /// How many more equations the terms gave than it took to determine the operator, or a multiple of it.
    pub surplus: usize,
    /// The indices n at which a recurrence holds only because a common factor of its coefficients vanishes.
    pub exceptions: Vec<i64>,
}

/// The operator of least positive order in `ring` that fits the terms, which are constants of its field.
///
/// In a ring of shifts, differences or q-shifts it annihilates the sequence, and t stands for n or for qⁿ. In `diff` or
/// `euler` it annihilates Σ aₙ·tⁿ. In a commutative ring that series is a root of it. If all terms are 0 it is 1.
///
/// # Errors
/// [`ErrorKind::NoSolution`] if nothing fits, with the orders and degrees that were excluded; or if a term is not a
/// constant of the field, the ring is of another kind, or a limit is reached.
pub fn guess(
    terms: &[RationalFunction],
    ring: &Ring,
    bounds: &GuessOptions,
    options: &Options,
) -> Result<Guess> {
    let field = ring.field();
    if terms.iter().any(|term| term.field() != field) {
        return Err(Error::mismatch("a term lies in another field than the ring's"));
    } else if terms.iter().any(|term| !term.is_constant()) {
        let name = field.variable_name();
        return Err(Error::invalid(format!("the terms hold {name}, so the variable needs another name")));
    } else if terms.is_empty() {
        return Err(Error::invalid("there are no terms to guess from"));
    }
    field.require_rational("a guess")?;
    check_indices(bounds.start, terms.len())?;
    options.run(|| {
        if terms.len() >= stage::LEAST_SURPLUS && terms.iter().all(RationalFunction::is_zero) {
            return Ok(Guess { operator: ring.one(), surplus: terms.len(), exceptions: Vec::new() });
        }
        let in_kind = |kind: RingKind| {
            let found = Problem::new(terms, &sibling(ring, kind), bounds)?.solve()?;
            let operator = converted(&found.operator, ring);
            let operator = if ring.is_twisted() { operator } else { operator.primitive() };
            Ok(Guess { operator, ..found })
        };
        let other = match ring.kind() {
            RingKind::Delta => return in_kind(RingKind::Shift),
            RingKind::Diff => Some(RingKind::Euler),
            RingKind::Euler => Some(RingKind::Diff),
            _ => None,
        };
        // One operator has different degrees in d/dt and in θ, so few terms may be enough for only one of them.
        match (Problem::new(terms, ring, bounds)?.solve(), other.filter(|_| bounds.degree.is_none())) {
            (Err(first), Some(kind)) if first.kind() == ErrorKind::NoSolution => {
                in_kind(kind).map_err(|_| first)
            }
            (outcome, _) => outcome,
        }
    })
}

struct Problem {
    ring: Ring,
    action: Action,
    q: Option<RationalFunction>,
    terms: Vec<RationalFunction>,
    bounds: GuessOptions,
    _charge: Charge,
}

impl Problem {
    fn new(terms: &[RationalFunction], ring: &Ring, bounds: &GuessOptions) -> Result<Self> {
        let action = match ring.kind() {
            RingKind::Shift | RingKind::QShift => Action::Shift,
            RingKind::Diff => Action::Derivative,
            RingKind::Euler => Action::Theta,
            RingKind::Commutative => Action::Power,
            _ => {
                let message =
                    "equations are guessed in the rings shift, delta, qshift, diff, euler and commutative";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        };
        let (zeros, bounds) = match usize::try_from(bounds.start) {
            _ if action != Action::Power => (0, *bounds),
            Ok(zeros) => (zeros, bounds.start(0)),
            Err(_) => return Err(Error::invalid("an algebraic equation needs terms from index 0 or later")),
        };
        // A root that starts with tᵏ needs the degree k, and so more than 2·k equations.
        if zeros > terms.len() {
            let message = format!(
                "no algebraic equation can be guessed from {} terms after {zeros} zeros: \
                 start at index 0, which divides the root by {}^{zeros}",
                terms.len(),
                ring.field().variable_name()
            );
            return Err(Error::new(ErrorKind::NoSolution, message));
        }
        let _charge = Charge::of::<RationalFunction>(2 * (zeros + terms.len()));
        let terms = [&vec![ring.field().zero(); zeros], terms].concat();
        Ok(Self { ring: ring.clone(), action, q: q_of(ring), terms, bounds, _charge })
    }

    /// The first terms at a site, if they have values there.
    fn sequence(&self, site: &Site, length: usize) -> Option<Sequence> {
        let value = |f: &RationalFunction| Some(image(f, site)?.first().copied().unwrap_or(0));
        let q = match &self.q {
            Some(q) => Some(value(q).filter(|&q| q != 0)?),
            None => None,
        };
        let terms = self.terms[..length].iter().map(value).collect::<Option<_>>()?;
        Some(Sequence { prime: site.prime, action: self.action, start: self.bounds.start, q, terms })
    }

    fn solve(&self) -> Result<Guess> {
        Sites::new(self.ring.field()).persist(|sites| {
            let sequence = self.sequence(&sites.draw(), self.terms.len())?;
            if sequence.terms.iter().zip(&self.terms).any(|(&image, term)| image == 0 && !term.is_zero()) {
                return None;
            }
            let mut search = Search::new(&sequence, self.bounds.order, self.bounds.degree);
            let Some(plan) = search.run() else {
                return Some(Err(self.nothing_fits(&search)));
            };
            let operator = self.recover(sites, &plan)?;
            let (terms, start) = (&self.terms[..], self.bounds.start);
            let exceptions = match self.action {
                Action::Shift => check::recurrence_holds(&operator, self.q.as_ref(), terms, start)?,
                Action::Derivative | Action::Theta => {
                    check::differential_holds(&operator, terms, start).then(Vec::new)?
                }
                Action::Power => {
                    let precision = sequence.algebraic_precision(&plan.relation).ok()?;
                    check::algebraic_holds(&operator, terms, precision).then(Vec::new)?
                }
            };
            // Over the rationals it is primitive already, and the gcds would take as long as all the rest.
            let is_done = !exceptions.is_empty() || self.ring.field().generator_count() == 1;
            let operator = if is_done { operator } else { operator.primitive() };
            Some(Ok(Guess { operator, surplus: plan.surplus, exceptions }))
        })
    }

    /// The operator over F, with a positive leading term, or `None` after bad luck.
    fn recover(&self, sites: &mut Sites, plan: &Plan) -> Option<Operator> {
        let done = AtomicUsize::new(0);
        let highest_first = |site: &Site| {
            control::report(Phase::Images, done.fetch_add(1, Ordering::Relaxed), None);
            let mut relation = plan.repeat(self.sequence(site, plan.length())?)?;
            relation.reverse();
            (relation.len() == plan.relation.len()).then(|| vec![relation])
        };
        let mut coefficients = sites.recover(&highest_first)?.pop()?;
        let is_negated = is_negative(&coefficients[0].numerator().coefficients()[0]);
        coefficients.reverse();
        let operator = Operator::from_coefficients(&self.ring, coefficients);
        Some(if is_negated { -&operator } else { operator })
    }

    fn nothing_fits(&self, search: &Search) -> Error {
        let (what, order) = match self.action {
            Action::Shift => ("recurrence", "order"),
            Action::Derivative | Action::Theta => ("differential equation", "order"),
            Action::Power => ("algebraic equation", "degree in the root"),
        };
        // A pair says nothing more if a higher order reached the same degree.
        let mut corners: Vec<(usize, usize)> = Vec::new();
        for (&order, &degree) in &search.excluded {
            while corners.pop_if(|last| last.1 <= degree).is_some() {}
            corners.push((order, degree));
        }
        if corners.len() > LISTED_ORDERS {
            let place = |k: usize| k * (corners.len() - 1) / (LISTED_ORDERS - 1);
            corners = (0..LISTED_ORDERS).map(|k| corners[place(k)]).collect();
        }
        let pairs: Vec<String> =
            corners.iter().map(|(order, degree)| format!("({order}, {degree})")).collect();
        let verdict = if search.unconvincing.is_some() { "can be guessed from" } else { "fits" };
        let mut message = format!("no {what} {verdict} the terms, which number {}: ", self.terms.len());
        message += &match (&pairs[..], self.bounds.order) {
            ([], Some(0)) => format!("the least {order} that is tried is 1"),
            ([], _) => format!("they are too few to exclude any {order}"),
            _ => format!("excluded are all with ({order}, degree) up to {}", pairs.join(", ")),
        };
        if let Some((order, degree)) = search.unconvincing {
            message +=
                &format!("; one of ({order}, {degree}) fits, but too few terms are nonzero to believe it");
        }
        if let Some(place) = search.near_miss {
            message +=
                &format!("; one fits most of them, but not near index {}", self.bounds.start + place as i64);
        }
        Error::new(ErrorKind::NoSolution, message)
    }
}
