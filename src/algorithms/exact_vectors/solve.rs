//! The exact relation of each target.

use std::collections::{BTreeMap, BTreeSet};

use super::chains::{Chains, Vector};
use super::point::{Point, values};
use super::structure::{Elimination, Structure};
use crate::coeff::{Field, RationalFunction};
use crate::modular;
use crate::ore::{Matrix, Operator, Pivot, Ring, RingKind};

/// For each vector after the first `count`, the c with vector + Σ cᵢ·vectorsᵢ = 0 in these coordinates.
/// The generators that occur are free variables here, roots too.
fn free_relations(
    field: &Field,
    vectors: &[&Vector],
    count: usize,
    coordinates: &[(usize, usize)],
) -> Option<Vec<Vec<RationalFunction>>> {
    let entries = vectors.iter().flat_map(|vector| coordinates.iter().filter_map(|own| vector.get(own)));
    let mut occurring: BTreeSet<usize> = entries.flat_map(RationalFunction::generators).collect();
    occurring.extend(field.free_count()..field.generator_count());
    if occurring.first().is_none_or(|&first| first == field.free_count()) {
        occurring.insert(0);
    }
    let places: Vec<(usize, usize)> = occurring.into_iter().zip(0..).collect();
    let free = field.anonymous(places.len() - usize::from(field.algebraic().is_some()));
    let ring = Ring::named(RingKind::Commutative, &free, "D").expect("D is no generator");
    let entry = |i: usize, j: usize| {
        vectors[i].get(&coordinates[j]).map_or(ring.zero(), |f| ring.scalar(f.renumbered(&free, &places)))
    };
    let found = modular::dependencies(&Matrix::from_fn(&ring, vectors.len(), coordinates.len(), entry));
    let back: Vec<(usize, usize)> = places.iter().map(|&(own, place)| (place, own)).collect();
    // Any other dependency leaves a row out, or uses a vector that is no longer independent.
    let is_expected = found.row_count() == vectors.len() - count
        && (0..found.row_count()).all(|i| found[(i, count + i)].is_one());
    let relation =
        |row: &[Operator]| row[..count].iter().map(|c| c.coefficient(0).renumbered(field, &back)).collect();
    is_expected.then(|| found.rows().map(relation).collect())
}

/// The same in the true field and in all coordinates; `None` if the point misled.
fn exact_relations(
    vectors: &[&Vector],
    count: usize,
    point: &mut Point,
) -> Option<Vec<Vec<RationalFunction>>> {
    let all: BTreeSet<(usize, usize)> = vectors.iter().flat_map(|vector| vector.keys().copied()).collect();
    let Some(field) = vectors.iter().find_map(|vector| Some(vector.values().next()?.field())) else {
        return Some(vec![Vec::new(); vectors.len()]);
    };
    let has_root = |f: &RationalFunction| {
        field.functions().is_some_and(|own| own.squares.iter().any(|(root, _)| f.involves(*root)))
    };
    if !vectors.iter().flat_map(|vector| vector.values()).any(has_root) {
        return free_relations(field, vectors, count, &Vec::from_iter(all));
    }
    // A relation may hold only by the squares of the roots. But Cramer's rule on a minor that is not 0 at the
    // point holds whatever the roots are, and the other coordinates are then checked.
    let mut elimination = Elimination::new(point.site.prime);
    for vector in &vectors[..count] {
        elimination.insert(&values(vector, point)?);
    }
    let minor = elimination.pivots();
    let found = free_relations(field, vectors, count, &minor)?;
    let vanishes = |(relation, target): (&Vec<RationalFunction>, &&Vector)| {
        all.iter().filter(|own| !minor.contains(own)).all(|coordinate| {
            let terms =
                relation.iter().zip(vectors).filter_map(|(c, vector)| Some(c * vector.get(coordinate)?));
            terms
                .fold(target.get(coordinate).cloned().unwrap_or(field.zero()), |sum, term| &sum + &term)
                .is_zero()
        })
    };
    found.iter().zip(&vectors[count..]).all(vanishes).then_some(found)
}

/// The monic relation of each target, by its chain. Targets that need the same vectors share one solve.
pub(super) fn relations_of(
    chains: &Chains,
    ring: &Ring,
    structure: &Structure,
    point: &mut Point,
) -> Option<Matrix> {
    let mut groups = BTreeMap::<Vec<(usize, usize)>, Vec<Pivot>>::new();
    for (target, support) in &structure.targets {
        groups.entry(support.iter().map(|own| (own.column, own.order)).collect()).or_default().push(*target);
    }
    let mut rows = BTreeMap::new();
    for (support, targets) in groups {
        let support: Vec<Pivot> =
            support.into_iter().map(|(column, order)| Pivot { column, order }).collect();
        let vectors: Vec<&Vector> = support.iter().chain(&targets).map(|&term| chains.get(term)).collect();
        for (target, relation) in targets.iter().zip(exact_relations(&vectors, support.len(), point)?) {
            let mut row = vec![Vec::new(); chains.vectors.len()];
            for (term, c) in support.iter().zip(relation).chain([(target, ring.field().one())]) {
                let entry = &mut row[term.column];
                entry.resize(entry.len().max(term.order + 1), ring.field().zero());
                entry[term.order] = c;
            }
            rows.insert(
                target.column,
                row.into_iter().map(|own| Operator::from_coefficients(ring, own)).collect(),
            );
        }
    }
    Some(Matrix::from_row_list(ring, chains.vectors.len(), rows.into_values().collect()))
}
