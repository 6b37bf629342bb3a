//! The options that every command takes.

use std::time::Duration;

use clap::{Args, Parser};
use oreform::questions::Order;
use oreform::text::{Format, Language, Limits, Products, ReadOptions, split_list};
use oreform::{Algorithm, Control, Options};

use crate::command::Command;

const STATUSES: &str = "Exit status: 0 done or yes; 1 no such object, or no; 2 bad input or usage; \
3 a limit was reached;\n4 the output could not be written; 5 an internal fault; 130 interrupted.";

/// Exact, proved normal forms of matrices of differential and difference operators.
#[derive(Parser)]
#[command(name = "oreform", version, after_help = STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// The file's language, such as mathematica, maple, sage, sympy, maxima, gp, matlab or magma [default: inferred]
    #[arg(long, global = true, value_name = "LANGUAGE")]
    from: Option<Language>,
    /// Make each guess about the input an error, also with --quiet
    #[arg(long, global = true)]
    strict: bool,
    /// diff, euler, shift, delta, qshift:Q, commutative or general:SIGMA,DELTA [default: the file's, or diff]
    #[arg(long, global = true, value_name = "R")]
    ring: Option<String>,
    /// The name of the variable [default: inferred, or t]
    #[arg(long, global = true, value_name = "NAME")]
    var: Option<String>,
    /// The name of the operator [default: inferred, or D]
    #[arg(long, global = true, value_name = "NAME")]
    op: Option<String>,
    /// Names that are parameters, whatever they look like
    #[arg(long, global = true, value_name = "LIST")]
    parameters: Vec<String>,
    /// The minimal polynomial of an algebraic number, such as 'I^2+1'
    #[arg(long, global = true, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    algebraic: Option<String>,
    /// Give a parameter a value, such as eps=1/11; may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignments)]
    set: Vec<Assignments>,
    /// The file holds M of D·Y = M·Y, so A = D·I − M
    #[arg(long, global = true)]
    system: bool,
    /// The variables of a list of matrices, such as x,y,z; an association names its own
    #[arg(long, global = true, value_name = "LIST")]
    vars: Vec<String>,
    /// With --system: the file holds A of dY = (dA)·Y, with logarithms or dlog[…]
    #[arg(long, global = true)]
    dlog: bool,
    /// Restrict a system in several variables to a curve in --var, such as y=3*x; may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignments)]
    along: Vec<Assignments>,
    /// The derivative of a function among the coefficients, such as 'psi[x]=dpsi[x]'; may be repeated
    #[arg(long, global = true, value_name = "FUNCTION=VALUE", value_parser = assignments)]
    derivative: Vec<Assignments>,
    /// Transpose the file's matrix first, as for Y′ = Y·M
    #[arg(long, global = true)]
    transpose: bool,
    /// Permute the columns first: reverse, a list such as 3,1,2, or the names of the unknowns in equations
    #[arg(long, global = true, value_name = "ORDER", value_parser = order)]
    pub order: Option<String>,
    /// What D*t means: ring (t*D + 1), commutative (t*D), or auto (as in the file's system)
    #[arg(long, global = true, value_name = "READING", default_value = "auto")]
    products: Products,
    /// Which statement of the file to read, by name or by number from 1; a list for several equations or operators
    #[arg(long, global = true, value_name = "WHICH")]
    matrix: Option<String>,
    /// Change a limit on input: bytes, nesting, exponent, order, dimension, digits, names or expansion
    #[arg(long, global = true, value_name = "NAME=N", value_delimiter = ',', value_parser = limit)]
    limit: Vec<(String, usize)>,
}

impl Input {
    pub fn limits(&self) -> oreform::Result<Limits> {
        let mut limits = Limits::default();
        self.limit.iter().try_for_each(|(name, value)| limits.set(name, *value)).map(|()| limits)
    }

    pub fn read_options(&self) -> oreform::Result<ReadOptions> {
        let mut options = ReadOptions::new()
            .products(self.products)
            .system(self.system)
            .transpose(self.transpose)
            .strict(self.strict)
            .dlog(self.dlog)
            .limits(self.limits()?);
        options = self.from.into_iter().fold(options, ReadOptions::language);
        options =
            self.vars.iter().flat_map(|list| split_list(list)).fold(options, ReadOptions::system_variable);
        options =
            self.along.iter().flatten().fold(options, |options, (name, value)| options.along(name, value));
        options = self
            .derivative
            .iter()
            .flatten()
            .fold(options, |options, (name, value)| options.derivative(name, value));
        options = self.matrix.iter().fold(options, |options, which| options.matrix(which));
        options = self.ring.iter().fold(options, |options, spec| options.ring(spec));
        options = self.var.iter().fold(options, |options, name| options.variable(name));
        options = self.op.iter().fold(options, |options, name| options.operator(name));
        options = self
            .parameters
            .iter()
            .flat_map(|list| split_list(list))
            .fold(options, |options, name| options.parameter(name));
        options = self.algebraic.iter().fold(options, |options, polynomial| options.algebraic(polynomial));
        Ok(self.set.iter().flatten().fold(options, |options, (name, value)| options.set(name, value)))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Computation and output")]
pub struct Run {
    /// auto, modular, linear-system or euclid
    #[arg(long, global = true, value_name = "A", default_value = "auto")]
    algorithm: Algorithm,
    /// Test the result at random points instead of proving it; the output says so
    #[arg(long, global = true)]
    no_proof: bool,
    /// text, json, latex, maple, mathematica, sage, summary (sizes in place of entries), or equations (as they came in)
    #[arg(long, global = true, value_name = "F", default_value = "text")]
    pub format: Format,
    /// Write each coefficient as a product of its factors
    #[arg(long, global = true)]
    pub factored: bool,
    /// The most threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<usize>,
    /// Stop after this many seconds
    #[arg(long, global = true, value_name = "S", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop before using more than this many MiB
    #[arg(long, global = true, value_name = "MiB", value_parser = mebibytes)]
    pub memory_limit: Option<usize>,
    /// Show no warnings and no progress bar
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

impl Run {
    pub fn options(&self) -> Options {
        Options::new().algorithm(self.algorithm).proof(!self.no_proof)
    }

    pub fn control(&self) -> Control {
        let control = Control::new().threads(self.threads.unwrap_or(0));
        let control = self.time_limit.into_iter().fold(control, Control::time_limit);
        self.memory_limit.into_iter().fold(control, Control::memory_limit)
    }
}

fn order(text: &str) -> oreform::Result<String> {
    text.parse::<Order>().map(|_| text.to_string())
}

type Assignments = Vec<(String, String)>;

fn assignments(list: &str) -> Result<Assignments, &'static str> {
    split_list(list).map(assignment).collect()
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write a name, = and a value")?;
    Ok((name.trim().to_string(), value.trim().to_string()))
}

fn limit(text: &str) -> Result<(String, usize), &'static str> {
    let (name, value) = assignment(text)?;
    Ok((name, value.parse().map_err(|_| "the value must be a whole number")?))
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&amount| amount >= 0.0).ok_or("give a number that is not negative")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    Ok(Duration::try_from_secs_f64(amount(text)?).unwrap_or(Duration::MAX))
}

fn mebibytes(text: &str) -> Result<usize, &'static str> {
    Ok((amount(text)? * f64::from(1 << 20)) as usize)
}
