//! Which vectors are independent at a point. Those are independent over the field.

use super::chains::Chains;
use super::point::{Point, values};
use crate::control::{self, Phase};
use crate::ore::{Pivot, TermOrder};
use crate::zp::Prime;

/// The terms whose vectors are independent, and those that lead relations, each with the former that it needs.
#[derive(Default)]
pub(super) struct Structure {
    pub independent: Vec<Pivot>,
    pub targets: Vec<(Pivot, Vec<Pivot>)>,
}

/// Elimination at a point. Each row is a vector, and then its combination of the independent vectors.
pub(super) struct Elimination {
    prime: Prime,
    coordinates: Vec<(usize, usize)>,
    /// Each with its pivot, where it is 1.
    rows: Vec<(usize, Vec<u32>, Vec<u32>)>,
}

impl Elimination {
    pub fn new(prime: Prime) -> Self {
        Self { prime, coordinates: Vec::new(), rows: Vec::new() }
    }

    /// Coordinates in which the vectors so far have a minor that is not 0.
    pub fn pivots(&self) -> Vec<(usize, usize)> {
        self.rows.iter().map(|(pivot, ..)| self.coordinates[*pivot]).collect()
    }

    /// The combination of the earlier vectors that gives this one. If there is none, it joins them.
    pub fn insert(&mut self, values: &[((usize, usize), u32)]) -> Option<Vec<u32>> {
        let p = self.prime;
        let mut vector = vec![0; self.coordinates.len()];
        for &(coordinate, value) in values {
            match self.coordinates.iter().position(|&own| own == coordinate) {
                Some(place) => vector[place] = value,
                None => {
                    self.coordinates.push(coordinate);
                    vector.push(value);
                }
            }
        }
        let mut combination = vec![0; self.rows.len()];
        for (pivot, row, own) in &self.rows {
            control::tick(row.len() + own.len());
            let factor = p.sub(0, vector[*pivot]);
            p.add_multiple(&mut vector[..row.len()], factor, row);
            p.add_multiple(&mut combination[..own.len()], factor, own);
        }
        let Some(pivot) = vector.iter().position(|&own| own != 0) else { return Some(combination) };
        let scale = p.inverse(vector[pivot]);
        combination.push(1);
        self.rows.push((pivot, p.scaled(scale, &vector), p.scaled(scale, &combination)));
        None
    }
}

/// Takes the terms below `depths` in ascending order, and ends each chain at its first dependent vector.
pub(super) fn structure(
    chains: &mut Chains,
    order: &TermOrder,
    depths: &[usize],
    point: &mut Point,
) -> Option<Structure> {
    let chain = |(column, &depth): (usize, &usize)| (0..depth).map(move |order| Pivot { column, order });
    let mut terms: Vec<Pivot> = depths.iter().enumerate().flat_map(chain).collect();
    terms.sort_by_key(|&term| order.key(term));
    let (mut found, mut elimination) = (Structure::default(), Elimination::new(point.site.prime));
    for (index, &term) in terms.iter().enumerate() {
        control::report(Phase::Structure, index, Some(terms.len()));
        if found.targets.iter().any(|(target, _)| target.column == term.column) {
            continue;
        }
        match elimination.insert(&values(chains.reach(term), point)?) {
            None => found.independent.push(term),
            Some(combination) => {
                let used = found.independent.iter().zip(combination).filter(|&(_, own)| own != 0);
                found.targets.push((term, used.map(|(&own, _)| own).collect()));
            }
        }
    }
    Some(found)
}
