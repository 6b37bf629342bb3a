//! Solutions in closed form.

use crate::bench::Bench;

impl Bench<'_> {
    pub fn closed_forms(&mut self) {
        self.section = "closed forms";
    }
}
