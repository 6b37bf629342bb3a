//! Solutions in closed form.

use super::Question;

pub(super) const QUESTIONS: &[Question] = &[];
