//! Linear dependence modulo an irreducible polynomial.
//!
//! Exact division in F\[t\]/(p) passes through numbers far longer than the result. So the result is recovered
//! from images, and an exact division by p proves it. Independence at one site proves independence.

use std::collections::{BTreeMap, HashMap};

use crate::coeff::RationalFunction;
use crate::control::{self, Charge};
use crate::factor::{Residues, Sites, full_image, image, subtract};
use crate::lift::Site;

/// scale·target = Σ multipliersᵢ·rowᵢ + p·quotient, with a nonzero scale in F.
pub(super) struct Dependence {
    pub scale: RationalFunction,
    /// Of lower degree than p.
    pub multipliers: Vec<RationalFunction>,
    pub quotient: Vec<RationalFunction>,
}

/// The nonzero entries, with their columns. The rows Dᵏ·L are long, and have few.
type Row = Vec<(usize, RationalFunction)>;

fn sparse(row: &[RationalFunction]) -> Row {
    row.iter().cloned().enumerate().filter(|(_, entry)| !entry.is_zero()).collect()
}

/// How `target` depends modulo `p` on `rows`, which are independent there and no longer than it; `None` if it does not.
pub(super) fn dependence(
    p: &RationalFunction,
    rows: &[&[RationalFunction]],
    target: &[RationalFunction],
) -> Option<Dependence> {
    let mut span = Span::new(p.clone());
    rows.iter().for_each(|row| span.push(row));
    span.dependence(target)
}

/// A growing list of rows that are independent modulo p.
pub(super) struct Span {
    pub modulus: RationalFunction,
    rows: Vec<Row>,
    /// The first rows at the site that last proved a target independent.
    echelon: Option<Echelon>,
}

impl Span {
    pub fn new(modulus: RationalFunction) -> Self {
        Self { modulus, rows: Vec::new(), echelon: None }
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    pub fn push(&mut self, row: &[RationalFunction]) {
        self.rows.push(sparse(row));
    }

    /// As [`dependence`].
    pub fn dependence(&mut self, target: &[RationalFunction]) -> Option<Dependence> {
        let (p, sparse_target, mut kept) = (&self.modulus, sparse(target), self.echelon.take());
        let (found, echelon) = Sites::new(p.field()).persist(|sites| {
            let mut echelon = kept.take().or_else(|| Echelon::new(p, sites.draw()))?;
            echelon.extend(&self.rows)?;
            if !echelon.reduced(&sparse_target)?.entries.is_empty() {
                return Some((None, echelon));
            }
            // The pivot columns determine the multipliers.
            let at_pivots = |row: &Row| -> Row {
                row.iter().filter(|(column, _)| echelon.pivots.contains_key(column)).cloned().collect()
            };
            let square: Vec<Row> = self.rows.iter().map(at_pivots).collect();
            let right_side = at_pivots(&sparse_target);
            let lists_at = |site: &Site| {
                let mut echelon = Echelon::new(p, site.clone())?;
                echelon.extend(&square)?;
                let mut list = echelon.multipliers(&right_side)?;
                list.insert(0, vec![1]);
                Some(vec![list])
            };
            let mut multipliers = sites.recover(&lists_at)?.pop()?;
            let scale = multipliers.remove(0);
            let quotient = self.quotient(target, &scale, &multipliers)?;
            Some((Some(Dependence { scale, multipliers, quotient }), echelon))
        });
        self.echelon = Some(echelon);
        found
    }

    /// (scale·target − Σ multipliersᵢ·rowᵢ)/p, if that leaves no remainder.
    fn quotient(
        &self,
        target: &[RationalFunction],
        scale: &RationalFunction,
        multipliers: &[RationalFunction],
    ) -> Option<Vec<RationalFunction>> {
        let mut columns = vec![Vec::new(); target.len()];
        for (row, multiplier) in self.rows.iter().zip(multipliers) {
            row.iter().for_each(|(column, entry)| columns[*column].push((multiplier, entry)));
        }
        let work = 8
            * target.iter().map(|c| c.numerator().term_count()).sum::<usize>()
            * multipliers.iter().map(RationalFunction::bytes).sum::<usize>();
        let entries = control::parallel_map(columns.into_iter().zip(target), work, |(terms, wanted)| {
            let rest = terms.into_iter().fold(scale * wanted, |rest, (c, entry)| &rest - &(c * entry));
            rest.divided_by(&self.modulus)
        });
        entries.into_iter().collect()
    }
}

/// The image of a row, less multiples of earlier ones.
struct Reduced {
    /// The nonzero entries by their columns.
    entries: BTreeMap<usize, Vec<u32>>,
    /// Each earlier reduced row that was subtracted, and its multiplier.
    steps: Vec<(usize, Vec<u32>)>,
}

/// Gaussian elimination at a site. Its methods give `None` if the site is unlucky.
struct Echelon {
    site: Site,
    residues: Residues,
    /// Each row ends in its pivot.
    rows: Vec<Reduced>,
    /// For the column of each pivot, its row and its reciprocal.
    pivots: HashMap<usize, (usize, Vec<u32>)>,
    charge: Charge,
}

impl Echelon {
    fn new(p: &RationalFunction, site: Site) -> Option<Self> {
        let residues = Residues::new(site.prime, full_image(p, &site)?);
        Some(Self { site, residues, rows: Vec::new(), pivots: HashMap::new(), charge: Charge::default() })
    }

    /// Takes in those of the rows that it does not have yet.
    fn extend(&mut self, rows: &[Row]) -> Option<()> {
        for row in &rows[self.rows.len()..] {
            let reduced = self.reduced(row)?;
            let (&column, pivot) = reduced.entries.last_key_value()?;
            self.pivots.insert(column, (self.rows.len(), self.residues.inverse(pivot)?));
            self.charge.grow((reduced.entries.len() + reduced.steps.len()) * (64 + 4 * pivot.len()));
            self.rows.push(reduced);
        }
        Some(())
    }

    /// Subtracts rows until the last entry is in no pivot's column.
    fn reduced(&self, row: &Row) -> Option<Reduced> {
        let (mut entries, mut steps) = (BTreeMap::new(), Vec::new());
        for (column, entry) in row {
            let residue = self.residues.reduce(image(entry, &self.site)?);
            if !residue.is_empty() {
                entries.insert(*column, residue);
            }
        }
        while let Some((column, last)) = entries.last_key_value()
            && let Some((index, reciprocal)) = self.pivots.get(column)
        {
            let multiplier = self.residues.product(last, reciprocal);
            for (&column, other) in &self.rows[*index].entries {
                let entry =
                    self.less_product(entries.remove(&column).unwrap_or_default(), &multiplier, other);
                if !entry.is_empty() {
                    entries.insert(column, entry);
                }
            }
            steps.push((*index, multiplier));
        }
        Some(Reduced { entries, steps })
    }

    /// The combination of the rows, as they were given, that is the target.
    fn multipliers(&self, target: &Row) -> Option<Vec<Vec<u32>>> {
        let rest = self.reduced(target).filter(|rest| rest.entries.is_empty())?;
        let mut multipliers = vec![Vec::new(); self.rows.len()];
        rest.steps.into_iter().for_each(|(index, multiplier)| multipliers[index] = multiplier);
        for (index, row) in self.rows.iter().enumerate().rev() {
            for (earlier, step) in &row.steps {
                let before = std::mem::take(&mut multipliers[*earlier]);
                multipliers[*earlier] = self.less_product(before, &multipliers[index], step);
            }
        }
        Some(multipliers)
    }

    fn less_product(&self, minuend: Vec<u32>, a: &[u32], b: &[u32]) -> Vec<u32> {
        control::tick(64);
        subtract(self.site.prime, minuend, &self.residues.product(a, b))
    }
}
