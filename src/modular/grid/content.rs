//! Finds what divides the minors, one variable after another, and so the degrees of what is left.
//!
//! The minors of a relation share high powers of the known factors, and factors in the parameters alone at which
//! the system degenerates. On a line all that is one gcd. Its unknown part is lifted factor by factor, as far as
//! multiplicities tell them apart.

use super::minors::Minors;
use super::randomness::Randomness;
use crate::control;
use crate::lift::{self, Domain, Group, Image, Oracle, Residues, Site, settle};
use crate::modular::problem::factored::cofactors::Cofactors;
use crate::modular::problem::factored::size::{Operand, measured};
use crate::modular::problem::factored::slice::{Lines, Slice, in_lane, own_factors};
use crate::poly::{Integer, Polynomial};
use crate::zp::{LANES, Lanes, Moduli, Points, TILE};

/// What the minors of one relation share on a line.
struct Content {
    whole: Vec<u32>,
    /// The exponents of the line's own known factors, and the squarefree parts of the rest.
    exponents: Vec<i32>,
    parts: Vec<(i32, Vec<u32>)>,
}

/// The minors on lines in one direction.
struct Probe<'a> {
    minors: &'a Minors<'a>,
    operands: Vec<Operand>,
    cofactors: Cofactors,
    main: usize,
    /// The values of the variables before the main one, on which what is left to find does not depend. They are the
    /// same integers modulo every prime, so that a lift ends even where an earlier line has misled about that.
    earlier: Vec<u32>,
    seed: u64,
}

/// One line in each lane.
struct Restriction {
    line: Slice,
    points: Points,
    values: Vec<Vec<Lanes>>,
    /// For each relation its first minor and a random combination of the others, which have the gcd of all.
    pairs: Vec<[Vec<Lanes>; 2]>,
    alive: u8,
}

impl Restriction {
    /// A lane in which no entry, factor or minor has a lower degree than in another.
    fn typical_lane(&self) -> Option<usize> {
        let leads = self.pairs.iter().flatten().filter_map(|minor| {
            minor.iter().rev().map(|coefficient| coefficient.nonzero() & self.alive).find(|&lanes| lanes != 0)
        });
        self.line.lane_of_full_degrees(leads.fold(self.alive, |all, lanes| all & lanes))
    }
}

impl Probe<'_> {
    fn restrict(&self, m: &Moduli, point: &[Lanes], random: &mut fastrand::Rng) -> Restriction {
        let (minors, line) = (self.minors, Lines::new(&self.operands, m).through(point, self.main, &[]));
        let count = minors.all.iter().map(|minor| minors.length(minor, self.main)).fold(1, usize::max);
        let longest =
            self.operands.iter().map(|operand| operand.size.length(self.main)).fold(count, usize::max);
        let points = Points::new(m, m.random(random), longest.max(TILE));
        let (values, alive) = minors.values(&self.cofactors, &line, &points, &vec![count; minors.all.len()]);
        let pair = |relation: &std::ops::Range<usize>| {
            let mut pair = [values[relation.start].clone(), vec![Lanes::ZERO; count]];
            values[relation.clone()][1..]
                .iter()
                .for_each(|own| m.add_multiple(&mut pair[1], m.random(random), own));
            pair.iter_mut().for_each(|own| points.interpolate(own));
            pair
        };
        Restriction { pairs: minors.relations.iter().map(pair).collect(), line, points, values, alive }
    }

    fn contents(&self, restriction: &Restriction, lane: usize) -> Option<Vec<Content>> {
        let p = restriction.points.moduli.prime(lane);
        let factors = own_factors(&self.minors.factors, self.main, &restriction.line, lane);
        let content = |[first, others]: &[Vec<Lanes>; 2]| {
            let first = Some(in_lane(first, lane))
                .filter(|own| !own.is_empty() && restriction.alive >> lane & 1 == 1)?;
            let whole = p.gcd(first, in_lane(others, lane));
            let mut rest = whole.clone();
            let exponents = factors.iter().map(|(_, factor)| p.remove(&mut rest, factor) as i32).collect();
            let parts = p.squarefree_parts(rest).into_iter().map(|(part, times)| (times as i32, part));
            Some(Content { whole, exponents, parts: parts.collect() })
        };
        restriction.pairs.iter().map(content).collect()
    }
}

/// Images of the squarefree parts, for as long as they have the shape of the first.
struct Parts<'a> {
    probe: &'a Probe<'a>,
    /// The variables after the main one that occur. With none, a site is just a prime.
    later: &'a [usize],
    /// The multiplicity and the length of each part.
    shapes: Vec<(i32, usize)>,
    /// The parts that are still to be lifted, and a group for each.
    open: Vec<usize>,
    groups: Vec<Group>,
}

impl Parts<'_> {
    /// All parts in each of the first lanes.
    fn parts_in(&self, restriction: &Restriction, count: usize) -> Vec<Option<Vec<Vec<u32>>>> {
        let in_lane = |lane: usize| {
            let parts: Vec<_> =
                self.probe.contents(restriction, lane)?.into_iter().flat_map(|own| own.parts).collect();
            let is_alike = parts.iter().map(|(e, part)| (*e, part.len())).eq(self.shapes.iter().copied());
            is_alike.then(|| parts.into_iter().map(|(_, part)| part).collect())
        };
        control::parallel_map(0..count, count * restriction.values[0].len().pow(2), in_lane)
    }

    fn image(&self, parts: Vec<Vec<u32>>) -> Image {
        self.open.iter().flat_map(|&index| &parts[index]).copied().collect()
    }
}

impl Oracle for Parts<'_> {
    fn groups(&self) -> &[Group] {
        &self.groups
    }

    fn images(&self, sites: &[Site]) -> Vec<Option<Image>> {
        let of_batch = |sites: &[Site]| {
            let (m, values) = lift::in_lanes(sites);
            let mut random = fastrand::Rng::with_seed(self.probe.seed ^ u64::from(sites[0].prime.0));
            let mut point = vec![m.one; self.probe.operands[0].polynomial.variable_count()];
            point
                .iter_mut()
                .zip(&self.probe.earlier)
                .for_each(|(slot, &value)| *slot = m.small(value as usize));
            self.later.iter().for_each(|&v| point[v] = values[v]);
            self.parts_in(&self.probe.restrict(&m, &point, &mut random), sites.len())
        };
        sites.chunks(LANES).flat_map(of_batch).map(|parts| Some(self.image(parts?))).collect()
    }

    fn width(&self) -> usize {
        LANES
    }

    fn reports_progress(&self) -> bool {
        false
    }
}

/// Divides the minors by all that involves `main` and no earlier variable, and gives their lengths in it.
pub(super) fn divide(
    minors: &mut Minors,
    main: usize,
    later: &[usize],
    variables: usize,
    randomness: &mut Randomness,
) -> Option<Vec<usize>> {
    let probe = Probe {
        minors,
        operands: minors.operands(),
        cofactors: minors.cofactors(main),
        main,
        earlier: (0..main).map(|_| randomness.random.u32(1..1 << 28)).collect(),
        seed: randomness.random.u64(..),
    };
    let (m, point) = randomness.point(variables);
    let first = probe.restrict(&m, &point, &mut randomness.random);
    let lane = first.typical_lane()?;
    let (p, contents) = (m.prime(lane), probe.contents(&first, lane)?);

    let shapes =
        contents.iter().flat_map(|content| &content.parts).map(|(e, part)| (*e, part.len())).collect();
    let oracle = Parts { probe: &probe, later, shapes, open: Vec::new(), groups: Vec::new() };
    let mut found = lifted(oracle, &first, variables, randomness)?.into_iter();

    let factors = own_factors(&minors.factors, main, &first.line, lane);
    let (mut lengths, mut values) = (Vec::new(), first.values.into_iter());
    for (relation, content) in minors.relations.iter().zip(contents) {
        let known = minors.factors.len();
        minors.factors.extend(found.by_ref().take(content.parts.len()));
        for (minor, mut values) in minors.all[relation.clone()].iter_mut().zip(values.by_ref()) {
            first.points.interpolate(&mut values);
            let mut rest = p.div_rem(in_lane(&values, lane), &content.whole).0;
            for ((place, factor), shared) in factors.iter().zip(&content.exponents) {
                minor.powers[*place] -= shared + p.remove(&mut rest, factor) as i32;
            }
            minor.powers.resize(known, 0);
            minor.powers.extend(content.parts.iter().map(|(multiplicity, _)| -multiplicity));
            lengths.push(Some(rest.len()).filter(|&length| length > 0)?);
        }
    }
    Some(lengths)
}

/// The exact parts. Most depend on the main variable alone, and the first eight primes show them.
fn lifted(
    mut oracle: Parts,
    first: &Restriction,
    variables: usize,
    randomness: &mut Randomness,
) -> Option<Vec<Operand>> {
    let main = oracle.probe.main;
    let in_main = |coefficients: Vec<Integer>| {
        let monomial = |power: u32| (0..variables).map(move |v| if v == main { power } else { 0 });
        Polynomial::from_terms(
            variables,
            (0..coefficients.len() as u32).flat_map(monomial).collect(),
            coefficients,
        )
    };
    let start =
        |&(_, length): &(i32, usize)| Some(Residues::new(length - 1, false, randomness.random.u64(..)));
    let mut pending: Vec<_> = oracle.shapes.iter().map(start).collect();
    let lanes = if pending.is_empty() { Vec::new() } else { oracle.parts_in(first, LANES) };
    let known: Vec<_> = (0..)
        .zip(lanes)
        .filter_map(|(lane, parts)| Some((first.points.moduli.prime(lane), parts?)))
        .collect();
    let mut found = vec![None; pending.len()];
    for (index, slot) in pending.iter_mut().enumerate() {
        known
            .iter()
            .for_each(|(p, parts)| slot.iter_mut().for_each(|own| own.push(*p, parts[index].clone())));
        found[index] = settle(std::slice::from_mut(slot), false, |_, integers| in_main(integers)).pop();
    }

    oracle.open = (0..found.len()).filter(|&index| found[index].is_none()).collect();
    let group = |&index: &usize| Group { lengths: vec![oracle.shapes[index].1], has_natural_scale: false };
    oracle.groups = oracle.open.iter().map(group).collect();
    let (domain, known) = if oracle.later.is_empty() {
        let known = known.into_iter().map(|(p, parts)| (p, oracle.image(parts))).collect();
        (Domain { variables: 1, main: 0, parameters: Vec::new(), splitting: None }, known)
    } else {
        (Domain { variables, main, parameters: oracle.later.to_vec(), splitting: None }, Vec::new())
    };
    let parts = lift::lift(&domain, &oracle, &mut randomness.primes, &mut randomness.random, known)?
        .into_iter()
        .flatten();
    let place = |from: &[u32], to: &mut [u32]| {
        to[main] = from[0];
        true
    };
    for (&index, part) in oracle.open.iter().zip(parts) {
        found[index] = Some(if domain.is_rational() { part.map_monomials(variables, place) } else { part });
    }
    found.into_iter().map(|part| part.map(measured)).collect()
}
