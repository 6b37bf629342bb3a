//! Terms, series and guessing.

use crate::bench::Bench;

impl Bench<'_> {
    pub fn series(&mut self) {
        self.section = "series";
    }
}
