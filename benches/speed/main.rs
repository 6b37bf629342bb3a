//! Times the library against its speed targets and its peers, and prints Markdown tables.

mod bench;
mod closed_forms;
mod closure;
mod corners;
mod epsilon;
mod factorization;
mod inputs;
mod measure;
mod peers;
mod plot;
mod process;
mod profile;
mod real;
mod series;
mod solutions;
mod symbolic;
mod table;
mod targets;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// A value, or why there is none.
type Outcome<T> = Result<T, String>;

/// Times oreform against its speed targets and its peers.
///
/// Each time is the best of a few runs in process, on two threads, proof included and printing left out.
/// The unit F is the time FLINT takes to solve the linear system of dense 4 4 4.
#[derive(Parser)]
#[command(name = "speed")]
struct Arguments {
    /// Run only the rows whose `section: input: job` contains one of these. The sections are
    /// families, cases, parameters, real, symbolic, closure, solutions, series, closed forms, factorization, epsilon,
    /// tasks, corners, host, auto, scaling, words and peers.
    filters: Vec<String>,
    /// The seed of the generated matrices.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// A folder of matrices in `*.txt`, with those that have parameters in its folder `parameters`.
    #[arg(long, value_name = "FOLDER")]
    cases: Option<PathBuf>,
    /// A folder of real systems and operators, as their projects publish them.
    #[arg(long, value_name = "FOLDER")]
    real: Option<PathBuf>,
    /// Take this as F, and do not measure it.
    #[arg(long, value_name = "SECONDS")]
    unit: Option<f64>,
    /// Stop a peer after this long, or run none if 0. FLINT always finishes where it sets a target.
    #[arg(long, value_name = "SECONDS", default_value_t = 1.0)]
    peer_limit: f64,
    /// Stop a call of the library after this long.
    #[arg(long, value_name = "SECONDS", default_value_t = 120.0)]
    time_limit: f64,
    /// The Python in which to look for `ore_algebra`.
    #[arg(long, value_name = "PROGRAM", default_value = "python3")]
    python: String,
    /// Where to write the plot of time against size.
    #[arg(long, value_name = "SVG", default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/scaling.svg"))]
    plot: PathBuf,
    /// Profile the Hermite form of standard input, as the child whose peak memory is measured.
    #[arg(long, hide = true)]
    profile: bool,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Arguments {
    fn selects(&self, section: &str, input: &str, job: &str) -> bool {
        let label = format!("{section}: {input}: {job}");
        self.filters.is_empty() || self.filters.iter().any(|filter| label.contains(filter))
    }
}

fn run(arguments: &Arguments) -> Outcome<()> {
    if arguments.profile {
        return profile::serve(arguments);
    }
    let cases = inputs::Cases::find(arguments.cases.as_deref())?;
    let peers = peers::Peers::new(arguments);
    let printed = [
        targets::report(arguments, &cases, &peers),
        real::report(arguments, &peers),
        closure::report(arguments, &peers),
        profile::report(arguments)?,
        peers::report(arguments, &cases, &peers),
    ];
    peers.print_notes();
    if printed.contains(&true) { Ok(()) } else { Err("no row matches the filters".into()) }
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            eprintln!("error: {cause}");
            ExitCode::FAILURE
        }
    }
}
