//! The languages that are read. Each is data, in a file of its own and a line of [`GRAMMARS`].

mod builtin;
mod foreign;
mod gp;
mod grammar;
mod julia;
mod macaulay2;
mod magma;
mod maple;
mod mathematica;
mod matlab;
mod maxima;
mod own;
mod plain;
mod sage;
mod singular;
mod sympy;

use std::sync::OnceLock;

pub(super) use builtin::{Arithmetic, Builtin, Constructor, Declaration};
pub(super) use foreign::FOREIGN;
pub(super) use grammar::{
    Blocks, Dot, Grammar, Juxtaposition, Lookup, Quote, Rows, ScalarSum, Slashes, lists,
};

use crate::text::functions;
use crate::{Error, Result};

/// Of two that fit a text equally well, the earlier one is taken.
static GRAMMARS: [Grammar; 13] = [
    own::GRAMMAR,
    plain::GRAMMAR,
    mathematica::GRAMMAR,
    maple::GRAMMAR,
    sage::GRAMMAR,
    sympy::GRAMMAR,
    maxima::GRAMMAR,
    gp::GRAMMAR,
    matlab::GRAMMAR,
    magma::GRAMMAR,
    julia::GRAMMAR,
    singular::GRAMMAR,
    macaulay2::GRAMMAR,
];

/// Built-in names with their last characters, sorted.
type Table = Vec<((&'static str, u8), Builtin)>;

static TABLES: [OnceLock<Table>; GRAMMARS.len()] = [const { OnceLock::new() }; GRAMMARS.len()];

/// A language that the reader knows. `FromStr` takes its [name](Self::name), and `Display` gives its title.
///
/// ```
/// use oreform::text::{ReadOptions, read_matrix};
///
/// let options = ReadOptions::new().language("magma".parse()?);
/// let parsed = read_matrix("L := Dz*z;", &options)?;
/// assert_eq!(parsed.matrix.to_string(), "[[z*Dz + 1]]");
/// assert_eq!(parsed.language.to_string(), "Magma");
/// # Ok::<(), oreform::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Language(usize);

impl Language {
    pub(in crate::text) const OWN: Self = Self(0);
    pub(super) const PLAIN: Self = Self(1);
    pub(in crate::text) const SAGE: Self = Self(4);

    pub(super) fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..GRAMMARS.len()).map(Self)
    }

    /// Its name in lower case, such as `mathematica` or `gp`.
    pub fn name(self) -> &'static str {
        self.grammar().names.split(' ').next().unwrap_or_default()
    }

    pub(super) fn grammar(self) -> &'static Grammar {
        &GRAMMARS[self.0]
    }

    /// What `name` means before the bracket `mark`, as a method if that is `.`, or as a first word if it is `_`.
    pub(super) fn builtin(self, name: &str, mark: char) -> Option<Builtin> {
        let table = TABLES[self.0].get_or_init(|| self.table());
        let place = table.binary_search_by_key(&(name, mark as u8), |&(key, _)| key).ok()?;
        Some(table[place].1)
    }

    /// Whether `name(…)` is read as something else than a user's function.
    pub(in crate::text) fn has_function(self, name: &str) -> bool {
        self.builtin(name, '(').is_some() || functions::spellings(name).is_some()
    }

    fn table(self) -> Table {
        let mut table = Table::new();
        for &(builtin, spellings) in self.grammar().builtins.iter().chain(builtin::COMMON) {
            for spelling in spellings.split_ascii_whitespace() {
                let (name, mark) = spelling.split_at(spelling.len() - 1);
                table.push(((name, mark.as_bytes()[0]), builtin));
            }
        }
        table.sort_by_key(|&(key, _)| key);
        table.dedup_by_key(|&mut (key, _)| key);
        table
    }
}

impl std::str::FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let wanted = name.trim().to_lowercase();
        let fits =
            |language: &Self| lists(language.grammar().names, &wanted) || language.grammar().title == wanted;
        Self::all().find(fits).ok_or_else(|| {
            let known: Vec<&str> = Self::all().map(Self::name).collect();
            Error::invalid(format!("{name:?} is not a language that oreform reads: use {}", known.join(", ")))
        })
    }
}

impl std::fmt::Display for Language {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.grammar().title)
    }
}

impl std::fmt::Debug for Language {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
