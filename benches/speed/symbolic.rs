//! Systems with many parameters, and recurrences with parameters.

use crate::bench::Bench;

impl Bench<'_> {
    pub fn symbolic(&mut self) {
        self.section = "symbolic";
    }
}
