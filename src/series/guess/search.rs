//! The search, at one site, for the operator of least order that fits the terms.

use std::collections::BTreeMap;

use super::ansatz::{Action, Relation, Sequence};
use super::stage::{Fit, LEAST_SURPLUS, Stage, Trial, degree_of, fits, trial};
use crate::control::{self, Phase};

/// The first terms are tried alone, and then twice as many each time.
const FIRST_LENGTH: usize = 32;
/// Without a bound, an order above twice the root of the number of terms may cost this many products.
/// So may all the orders that the first pass stepped over, together.
const BUDGET: f64 = 4e9;
/// A lower order is sought in at least and at most so many terms, unless the fit itself took more.
const RETRIED_LENGTHS: [usize; 2] = [512, 8192];

/// How an operator was found. Each stage after the first takes the terms as the one before continues them.
pub(super) struct Plan {
    stages: Vec<Stage>,
    /// The operator at the site of the search.
    pub relation: Relation,
    pub surplus: usize,
}

impl Plan {
    /// The number of terms that it takes.
    pub fn length(&self) -> usize {
        self.stages[0].length
    }

    /// The operator at another site, unless that is unlucky.
    pub fn repeat(&self, mut sequence: Sequence) -> Option<Relation> {
        let mut relation = self.stages[0].repeat(&sequence)?;
        for stage in &self.stages[1..] {
            sequence = sequence.continued(&relation, stage.length).ok()?;
            relation = stage.repeat(&sequence)?;
        }
        Some(relation)
    }

    fn order(&self) -> usize {
        self.relation.len() - 1
    }
}

/// The bounds of a search, and what it has learned.
pub(super) struct Search<'a> {
    sequence: &'a Sequence,
    most_order: Option<usize>,
    most_degree: usize,
    /// For each order that was tried, the degree up to which nothing fits.
    pub excluded: BTreeMap<usize, usize>,
    /// The place of the latest term in the second half at which an operator stopped fitting.
    pub near_miss: Option<usize>,
    /// The order and the degree of an operator that fits all terms, too many of which are 0 to believe it.
    pub unconvincing: Option<(usize, usize)>,
}

impl<'a> Search<'a> {
    pub fn new(sequence: &'a Sequence, most_order: Option<usize>, most_degree: Option<usize>) -> Self {
        let most_degree = most_degree.unwrap_or(usize::MAX);
        Self {
            sequence,
            most_order,
            most_degree,
            excluded: BTreeMap::new(),
            near_miss: None,
            unconvincing: None,
        }
    }

    pub fn run(&mut self) -> Option<Plan> {
        let schedule = self.schedule();
        let attempt = |(done, &(order, length)): (usize, &(usize, usize))| {
            control::report(Phase::Structure, done, Some(schedule.len()));
            self.attempt(order, length)
        };
        let mut plan = schedule.iter().enumerate().find_map(attempt)?;
        let (first_order, surplus) = (plan.stages[0].order, plan.surplus);
        while self.lower_order(&mut plan).is_some() {}
        if plan.order() == 0 || degree_of(&plan.relation) > self.most_degree {
            let mut orders = plan.order().max(1)..=first_order;
            return orders.find_map(|order| self.least_fit(order));
        }
        if let [stage] = &plan.stages[..]
            && let Some((order, length)) = stage.cheaper(&plan.relation, self.sequence)
            && let found = fits(self.sequence, order, length, usize::MAX)
            && found.len() == order + 1 - plan.order()
            && let (stage, relation) = Stage::new(self.sequence.prime, &found)
            && relation.iter().map(Vec::len).eq(plan.relation.iter().map(Vec::len))
        {
            plan.stages = vec![stage];
        }
        Some(Plan { surplus: self.own_surplus(&plan.relation).unwrap_or(surplus), ..plan })
    }

    /// The highest degree that this many terms can exclude at this order.
    fn reach(&self, order: usize, length: usize) -> Option<usize> {
        let unknowns = (self.sequence.equations(order, length) + 1).checked_sub(LEAST_SURPLUS)?;
        Some((unknowns / (order + 1)).checked_sub(1)?.min(self.most_degree))
    }

    /// The orders to try, each with a number of terms.
    fn schedule(&self) -> Vec<(usize, usize)> {
        let given = self.sequence.terms.len();
        let cost = |order: usize, length: usize| (order + 1) as f64 * (length as f64).powi(2) / 2.0;
        // With a bound on the degree, more terms than twice the unknowns are left to the check.
        let useful = |order: usize| {
            let unknowns = (order + 2).saturating_mul(self.most_degree.saturating_add(2));
            given.min(unknowns.saturating_mul(2).saturating_add(FIRST_LENGTH))
        };
        let is_allowed = |order: usize| match self.most_order {
            Some(most) => order <= most,
            None => order <= 2 * given.isqrt() || cost(order, useful(order)) <= BUDGET,
        };
        let highest = (1..given).take_while(|&order| self.reach(order, given).is_some() && is_allowed(order));
        let Some(highest) = highest.last() else { return Vec::new() };
        let stepped = |last: usize| {
            let next = move |&order: &usize| (order < last).then(|| last.min(order + 1 + order / 3));
            std::iter::successors(Some(1), next)
        };
        let mut schedule = Vec::new();
        let mut length = FIRST_LENGTH;
        while 3 * length <= 2 * given {
            let orders = stepped(highest.min(length.isqrt())).filter(|&order| length < useful(order));
            schedule.extend(orders.map(|order| (order, length)));
            length *= 2;
        }
        schedule.extend(stepped(highest).map(|order| (order, useful(order))));
        // An order that was stepped over may reach a higher degree than the next one does.
        let is_corner = |&order: &usize| self.reach(order, given) > self.reach(order + 1, given);
        let mut budget = if self.most_order.is_some() { f64::INFINITY } else { BUDGET };
        for order in (1..highest).filter(is_corner).filter(|&order| stepped(highest).all(|own| own != order))
        {
            budget -= cost(order, useful(order));
            schedule.extend((budget >= 0.0).then_some((order, useful(order))));
        }
        schedule
    }

    /// What the fits of one order generate, or else those of the least degree, if that holds for all terms.
    fn attempt(&mut self, order: usize, length: usize) -> Option<Plan> {
        let Trial { fits: found, least_degree, unconvincing } =
            trial(self.sequence, order, length, self.most_degree);
        let lowest = found.iter().take_while(|fit| fit.degree == found[0].degree).count();
        let mut counts = vec![found.len(), lowest];
        counts.dedup();
        let plan = counts.into_iter().filter(|&count| count > 0).find_map(|count| self.plan(&found[..count]));
        if let (None, Some(reach)) = (&plan, self.reach(order, length)) {
            self.excluded.extend(least_degree.checked_sub(1).map(|degree| (order, degree.min(reach))));
        }
        if let Some(degree) = unconvincing.filter(|_| length == self.sequence.terms.len())
            && self.unconvincing.is_none_or(|(_, earlier)| degree < earlier)
        {
            self.unconvincing = Some((order, degree));
        }
        plan.map(|plan| Plan { surplus: plan.surplus + self.sequence.terms.len() - length, ..plan })
    }

    fn least_fit(&mut self, order: usize) -> Option<Plan> {
        let found = fits(self.sequence, order, self.sequence.terms.len(), self.most_degree);
        let has_order = |fit: &&Fit| Stage::new(self.sequence.prime, &[(*fit).clone()]).1.len() > 1;
        self.plan(std::slice::from_ref(found.iter().find(has_order)?))
    }

    fn plan(&mut self, found: &[Fit]) -> Option<Plan> {
        let (stage, relation) = Stage::new(self.sequence.prime, found);
        if let Err(place) = self.sequence.continued(&relation, 0) {
            self.near_miss = self.near_miss.max((2 * place >= self.sequence.terms.len()).then_some(place));
            return None;
        }
        Some(Plan { stages: vec![stage], relation, surplus: found[0].surplus })
    }

    /// Continues the terms with the operator, and replaces it if they then show one of lower order.
    fn lower_order(&self, plan: &mut Plan) -> Option<()> {
        let (given, &Stage { order, length, .. }) = (self.sequence.terms.len(), plan.stages.last()?);
        if plan.order() <= 1 || self.sequence.action == Action::Power {
            return None;
        }
        // So many terms reach, at this order, every degree that the given ones reach at a lower one.
        let [least, most] = RETRIED_LENGTHS;
        let wanted =
            (given.min(most) * (order + 1) / plan.order() + order).max(length + length / 2).max(least);
        let longer = self.sequence.continued(&plan.relation, wanted).ok()?;
        let found = fits(&longer, order, wanted.min(longer.terms.len()), usize::MAX);
        if found.len() <= order + 1 - plan.order() {
            return None;
        }
        let (stage, relation) = Stage::new(self.sequence.prime, &found);
        longer.continued(&relation, 0).and(self.sequence.continued(&relation, 0)).ok()?;
        if stage.length <= given {
            plan.stages.clear();
        }
        plan.stages.push(stage);
        plan.relation = relation;
        Some(())
    }

    /// The equations beyond the other coefficients up to the operator's order and degree, if they are enough.
    fn own_surplus(&self, relation: &Relation) -> Option<usize> {
        let (order, degree) = (relation.len() - 1, degree_of(relation));
        let equations = self.sequence.equations(order, self.sequence.terms.len());
        (equations + 1).checked_sub((order + 1) * (degree + 1)).filter(|&surplus| surplus >= LEAST_SURPLUS)
    }
}
