//! Writing: names, expressions, the header that states the ring, and whole files.

mod binding;
mod decimal;
mod display;
mod equations;
mod expression;
mod factored;
mod generators;
mod header;
mod item;
mod names;
mod printer;
mod report;
mod table;
mod value;

use std::io::Write;

pub use header::ring_spec;
pub use item::Item;
pub use report::Report;
pub use value::Value;

use crate::{Error, Matrix, Operator, Result};

/// A way to write results. All but the last give a whole file, which states the ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The library's own syntax. It reads back to the same matrix and ring.
    #[default]
    Text,
    /// JSON with a format version. It reads back to the same matrix and ring.
    Json,
    /// A LaTeX document that needs no package.
    Latex,
    /// Maple assignments, with operators as polynomials whose coefficients are meant to stand left.
    Maple,
    /// Mathematica assignments, with operators as in [`Maple`](Self::Maple).
    Mathematica,
    /// Sage statements that build the ring and the results in it.
    Sage,
    /// Sizes in place of entries.
    Summary,
    /// Only the report's [equations](Report::equations), in the notation of the system that they came from.
    Equations,
}

impl Format {
    /// `text`, `json`, `latex`, `maple`, `mathematica`, `sage`, `summary` or `equations`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Latex => "latex",
            Self::Maple => "maple",
            Self::Mathematica => "mathematica",
            Self::Sage => "sage",
            Self::Summary => "summary",
            Self::Equations => "equations",
        }
    }
}

impl std::str::FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [
            Self::Text,
            Self::Json,
            Self::Latex,
            Self::Maple,
            Self::Mathematica,
            Self::Sage,
            Self::Summary,
            Self::Equations,
        ];
        all.into_iter().find(|format| format.name() == name).ok_or_else(|| {
            Error::invalid(format!("unknown format {name:?}: use {}", all.map(Self::name).join(", ")))
        })
    }
}

/// Streams a [`Report`] that holds this matrix as `A`. `Display` gives the matrix without its ring.
///
/// # Errors
/// If writing fails, or a limit is reached.
pub fn write_matrix(out: &mut (impl Write + ?Sized), matrix: &Matrix, format: Format) -> Result<()> {
    Report::new(matrix.ring()).with("A", Item::Matrix(matrix)).write(out, format)
}

/// Streams a [`Report`] that holds this operator as `operator`. `Display` gives it without its ring.
///
/// # Errors
/// If writing fails, or a limit is reached.
pub fn write_operator(out: &mut (impl Write + ?Sized), operator: &Operator, format: Format) -> Result<()> {
    Report::new(operator.ring()).with("operator", Item::Operator(operator)).write(out, format)
}
