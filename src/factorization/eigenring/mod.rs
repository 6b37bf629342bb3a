//! Right factors from the eigenring: the operators G of lower order that take solutions to solutions.
//!
//! The solutions on which a polynomial in G vanishes are those of a right factor. That splits squares, and least common
//! multiples whose parts look alike at every singular point. The poles of G are guessed, so a failure proves nothing.

mod elements;
mod expansions;
mod split;

pub(super) use split::right_factor;
