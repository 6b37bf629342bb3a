//! Factoring operators.

use crate::bench::Bench;

impl Bench<'_> {
    pub fn factorization(&mut self) {
        self.section = "factorization";
    }
}
