//! Changes of basis that simplify the poles of a system.

use super::Question;

pub(super) const QUESTIONS: &[Question] = &[];
