//! Changes of basis that simplify the poles of a system.

use crate::bench::Bench;

impl Bench<'_> {
    pub fn epsilon(&mut self) {
        self.section = "epsilon";
    }
}
