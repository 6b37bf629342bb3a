//! The vectors Dᵏ·gⱼ, exactly.

use std::collections::BTreeMap;

use crate::coeff::RationalFunction;
use crate::ore::{Echelon, LowestTerms, Matrix, Operator, Pivot, TermOrder};

/// The nonzero coordinates, by column and power of D.
pub(super) type Vector = BTreeMap<(usize, usize), RationalFunction>;

/// The vectors Dᵏ·gⱼ modulo a Popov basis, computed as they are needed.
pub(super) struct Chains {
    module: Echelon<LowestTerms>,
    /// For each generator, the row of its last vector, and all its vectors.
    rows: Vec<Vec<Operator>>,
    pub vectors: Vec<Vec<Vector>>,
}

impl Chains {
    pub fn new(generators: &Matrix, presentation: &Matrix) -> Self {
        let order = TermOrder::popov(generators.column_count());
        Self {
            module: Echelon::new(presentation, order, LowestTerms(generators.ring().clone())),
            rows: generators.rows().map(<[_]>::to_vec).collect(),
            vectors: vec![Vec::new(); generators.row_count()],
        }
    }

    pub fn reach(&mut self, Pivot { column, order }: Pivot) -> &Vector {
        let (row, vectors) = (&mut self.rows[column], &mut self.vectors[column]);
        while vectors.len() <= order {
            if !vectors.is_empty() {
                *row = row.iter().map(Operator::raised).collect();
            }
            *row = self.module.remainder(row);
            let mut vector = Vector::new();
            for (j, entry) in row.iter().enumerate() {
                let coefficients = entry.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
                vector.extend(coefficients.map(|(power, c)| ((j, power), c.clone())));
            }
            vectors.push(vector);
        }
        &vectors[order]
    }

    pub fn get(&self, term: Pivot) -> &Vector {
        &self.vectors[term.column][term.order]
    }
}
