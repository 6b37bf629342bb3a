//! Reading and writing matrices as text.
//!
//! [`read_matrix`] takes a file as Mathematica, Maple, Sage, SymPy, Singular or this library saved it,
//! and works out its ring. [`parse_matrix`] and its kin read into a ring that is already known.
//! [`write_matrix`] and [`Report`] stream any [`Format`]; `Display` gives the bare expression.
//!
//! Everything here obeys the [`Control`](crate::Control) that it runs under.
//!
//! ```
//! use oreform::text::{ReadOptions, read_matrix};
//!
//! let parsed = read_matrix("{{Dx^2 - a x, 0.5}}", &ReadOptions::new())?;
//! assert_eq!(parsed.matrix.ring().to_string(), "Q(a)(x)[Dx; diff]");
//! assert_eq!(parsed.matrix.to_string(), "[[Dx^2 - x*a, 1/2]]");
//! # Ok::<(), oreform::Error>(())
//! ```

mod equations;
mod functions;
mod greek;
mod read;
mod terms;
mod write;

pub use equations::Equations;
pub(crate) use read::USUAL_VARIABLES;
pub use read::{
    Language, Limits, Parsed, Products, ReadOptions, parse_function, parse_matrix, parse_operator,
    read_matrices, read_matrix, read_operator, read_ring, split_list,
};
pub use terms::{ParsedTerms, read_terms};
pub use write::{Format, Item, Report, Value, ring_spec, write_matrix, write_operator};

/// The version of the text and JSON formats.
const FORMAT_VERSION: u64 = 1;
