//! What the table says of a question.

use super::{Answer, Problem};
use crate::{Error, Result};

/// One row of the table.
#[derive(Debug)]
pub struct Question {
    /// The name of its command.
    pub name: &'static str,
    /// One line.
    pub help: &'static str,
    /// The first is the main one, called `a`: the reader's `system`, `matrix` and `order` are about it.
    pub inputs: &'static [Input],
    /// Its own options.
    pub settings: &'static [Setting],
    /// The names that its results may have, the main one first. `yK` stands for one name for each unknown.
    pub results: &'static [&'static str],
    /// The work.
    pub answer: fn(&Problem) -> Result<Answer>,
}

/// How the command takes an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A file, by position.
    File,
    /// Any number of files, by position. It is the last such input.
    Files,
    /// `--name FILE`.
    NamedFile,
    /// `--name EXPR`, with the text itself.
    Expression,
}

/// What an input holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// A matrix, an operator or equations.
    Matrix,
    /// A system, which may have a matrix for each of several variables.
    Partials,
    /// The terms of a sequence, in place of a matrix.
    Terms,
    /// A list of constants.
    Constants,
    /// A constant, a polynomial that stands for its roots, or infinity.
    Point,
}

/// What an input says of the known functions in equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    /// Nothing.
    Unsaid,
    /// A function that is never differentiated or shifted is known, since there are no more unknowns than equations.
    Named,
    /// The question looks into the expressions of the known functions of its right side.
    Spelled,
}

/// A matrix that a question takes. All inputs are read into one ring.
#[derive(Clone, Copy, Debug)]
pub struct Input {
    /// The command calls a file by position `NAME_FILE`.
    pub name: &'static str,
    /// One line.
    pub help: &'static str,
    /// How the command takes it.
    pub source: Source,
    /// What it holds.
    pub content: Content,
    /// What it says of known functions.
    pub known: Known,
    /// Whether it must be given.
    pub is_required: bool,
    /// The setting that chooses among the matrices of its text.
    pub chooser: Option<&'static str>,
    /// Which matrix of its text it is, if no setting says.
    pub which: Option<&'static str>,
    /// If it is not given: the input whose text holds it, and which matrix it is there.
    pub fallback: Option<(&'static str, &'static str)>,
}

impl Input {
    /// One that must be given.
    pub const fn required(name: &'static str, source: Source, help: &'static str) -> Self {
        let (content, known) = (Content::Matrix, Known::Unsaid);
        Self {
            name,
            help,
            source,
            content,
            known,
            is_required: true,
            chooser: None,
            which: None,
            fallback: None,
        }
    }

    /// One that may be left out.
    pub const fn optional(name: &'static str, source: Source, help: &'static str) -> Self {
        Self { is_required: false, ..Self::required(name, source, help) }
    }

    /// Says what it holds, if that is no plain matrix.
    #[must_use]
    pub const fn holding(self, content: Content) -> Self {
        Self { content, ..self }
    }

    /// Says how the known functions in equations are read.
    #[must_use]
    pub const fn knowing(self, known: Known) -> Self {
        Self { known, ..self }
    }

    /// Adds the setting that chooses among the matrices of its text.
    #[must_use]
    pub const fn chosen_by(self, setting: &'static str) -> Self {
        Self { chooser: Some(setting), ..self }
    }
}

/// The values that a setting takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `true` or `false`. The command takes no value.
    Flag,
    /// A whole number, not negative.
    Count,
    /// Integers with commas between them.
    Integers,
    /// One of these words. The first is the default.
    Choice(&'static [&'static str]),
    /// An unknown, by its number from 1 or by its name.
    Unknown,
    /// A name that the inputs are read with as a parameter.
    Parameter,
    /// Any text, which the command's help calls by this word.
    Text(&'static str),
}

impl Kind {
    /// Its name in the listing of the table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flag => "flag",
            Self::Count => "count",
            Self::Integers => "integers",
            Self::Choice(_) => "choice",
            Self::Unknown => "unknown",
            Self::Parameter => "parameter",
            Self::Text(_) => "text",
        }
    }
}

/// An option of a question.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// The command takes it as `--name`.
    pub name: &'static str,
    /// One line.
    pub help: &'static str,
    /// The values that it takes.
    pub kind: Kind,
    /// Whether it must be given.
    pub is_required: bool,
    /// The settings and inputs that it cannot go with.
    pub conflicts: &'static [&'static str],
}

impl Setting {
    /// One that may be left out.
    pub const fn optional(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, help, kind, is_required: false, conflicts: &[] }
    }

    /// One that must be given.
    pub const fn required(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { is_required: true, ..Self::optional(name, kind, help) }
    }

    /// Names the settings and inputs that it cannot go with.
    #[must_use]
    pub const fn not_with(self, conflicts: &'static [&'static str]) -> Self {
        Self { conflicts, ..self }
    }

    /// Refuses a value of the wrong kind.
    ///
    /// # Errors
    /// With what is expected.
    pub fn check(&self, value: &str) -> Result<()> {
        let expected = match self.kind {
            Kind::Flag if value.parse::<bool>().is_err() => "true or false".to_string(),
            Kind::Count if value.parse::<usize>().is_err() => "a whole number".to_string(),
            Kind::Integers if value.split(',').any(|part| part.trim().parse::<i64>().is_err()) => {
                "integers with commas between them".to_string()
            }
            Kind::Choice(choices) if !choices.contains(&value) => choices.join(" or "),
            Kind::Unknown if value.is_empty() || value.parse::<i64>().is_ok_and(|number| number < 1) => {
                "a number from 1, or a name".to_string()
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(format!("{} takes {expected}, not {value:?}", self.name)))
    }
}
