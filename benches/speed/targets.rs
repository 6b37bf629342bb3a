//! The speed targets, each measured and judged.

use std::cell::OnceCell;
use std::process::Command;
use std::time::Duration;

use oreform::text::{Format, ReadOptions, read_matrix, write_matrix};
use oreform::{Algorithm, Control, Matrix};

use crate::bench::{Bench, Finding, scaled, within};
use crate::inputs::{Cases, Input, rational_functions};
use crate::measure::Job::{self, Gcrd, Hermite, HermiteWithTransform, Jacobson, Lclm, Popov, Uncouple};
use crate::measure::{self, best_time};
use crate::peers::{Peer, Peers, Timing};
use crate::table::{self, Table};
use crate::{Arguments, Outcome, process, profile};

/// The most rows of a case whose U is timed too.
const SMALL: usize = 8;

/// Prints the selected rows, and returns whether there were any.
pub fn report(arguments: &Arguments, cases: &Cases, peers: &Peers) -> bool {
    let columns = ["input", "job", "measured", "target", "which is", "ratio", "verdict"];
    let table = Table::new(format!("Targets, seed {}", arguments.seed), &columns);
    let mut bench = Bench { arguments, peers, table, section: "", met: 0, missed: 0, unjudged: 0 };
    bench.families();
    bench.cases(cases);
    bench.parameters(cases);
    bench.real_systems();
    bench.symbolic();
    bench.closure();
    bench.solutions();
    bench.epsilon();
    bench.factorization();
    bench.closed_forms();
    bench.series();
    bench.tasks(cases);
    bench.corners(cases);
    bench.host();
    bench.auto(cases);
    if bench.table.has_rows {
        println!("\n{} met, {} missed, {} not judged.", bench.met, bench.missed, bench.unjudged);
    }
    bench.table.has_rows
}

impl Bench<'_> {
    fn families(&mut self) {
        self.section = "families";
        for (member, job, divisor) in [
            ("dense 3 2 2", HermiteWithTransform, 3.0),
            ("dense 5 2 2", Hermite, 100.0),
            ("system 12 1 2", Hermite, 500.0),
        ] {
            let input = Input::family(member);
            self.row(member, &job.name(), |bench| {
                let bound = scaled(1.0 / divisor, bench.peers.flint(&input));
                within(bench.time(&input, job), format!("FLINT/{divisor}"), bound)
            });
        }
        let dense = Input::family("dense 4 4 4");
        self.timed(&dense, HermiteWithTransform, 1.0 / 100.0);
        self.row(&dense.name, "H without proof", |bench| {
            let options = measure::options(bench.arguments).proof(false);
            let time = bench.load(&dense).and_then(|a| Hermite.time(&a, &options));
            within(time, "0.6 × with proof", scaled(0.6, bench.time(&dense, Hermite)))
        });
        for ring in ["shift", "euler", "delta"] {
            let (input, job) = (Input::family_in("dense 4 4 4", ring), HermiteWithTransform);
            self.row(&input.name, &job.name(), |bench| {
                within(bench.time(&input, job), "3 × diff", scaled(3.0, bench.time(&dense, job)))
            });
        }
        for member in ["planted 6 2 2", "wide 4 3 3", "tall 4 2 2", "lowrank 5 2 2"] {
            self.timed(&Input::family(member), HermiteWithTransform, 1.0 / 10.0);
        }
        for input in ["dense 8 4 4", "system 24 1 2"].map(Input::family) {
            self.timed(&input, Hermite, 1.0 / 2.0);
            self.row(&input.name, "peak memory for H", |bench| {
                let peak = profile::in_child(bench.arguments, &input).map(|profile| profile.peak_bytes);
                Finding { unit: table::mebibytes, ..within(peak, "fixed", Ok(f64::from(600 << 20))) }
            });
        }
        let large = Input::family("dense 8 4 4");
        self.row(&large.name, "H on two threads", |bench| {
            let alone = oreform::Options::new().control(measure::control(bench.arguments).threads(1));
            let single = bench.load(&large).and_then(|a| Hermite.time(&a, &alone));
            within(bench.time(&large, Hermite), "0.6 × one thread", scaled(0.6, single))
        });
        let middling = Input::family("dense 6 4 4");
        self.row(&middling.name, "H with portable kernels", |bench| {
            let [portable, vector] = ["portable", "vector"].map(|kernels| {
                let variables = [("OREFORM_KERNELS", kernels)];
                profile::in_child_with(bench.arguments, &middling, &variables).map(|profile| profile.seconds)
            });
            within(portable, "3 × AVX2 or NEON", scaled(3.0, vector))
        });
    }

    fn cases(&mut self, cases: &Cases) {
        self.section = "cases";
        self.needs(&cases.numeric, "H");
        for (input, _) in &cases.numeric {
            self.timed(input, Hermite, 1.0 / 10.0);
            self.row(&input.name, "H beside peers", |bench| {
                let peers = [Peer::OreAlgebra, Peer::Fricas, Peer::Singular];
                bench.beside_peers(input, Hermite, &peers, 1e-3)
            });
            if input.is_feynman() {
                self.timed(&input.reversed(), Hermite, 1.0 / 200.0);
            }
        }
    }

    /// Our time against that of the fastest peer, plus `allowance`.
    fn beside_peers(&self, input: &Input, job: Job, peers: &[Peer], allowance: f64) -> Finding {
        let time = self.time(input, job);
        let timings: Vec<_> = peers.iter().map(|&peer| (peer, self.peers.time(peer, input))).collect();
        let fastest = timings.iter().filter_map(|(peer, timing)| Some((peer, timing, timing.at_least()?)));
        let Some((peer, timing, seconds)) = fastest.min_by(|a, b| a.2.total_cmp(&b.2)) else {
            return within(time, "fastest peer", Err("no peer ran".into()));
        };
        let is_stopped = matches!(timing, Timing::Stopped(_));
        let mut rule = if is_stopped { "peer limit".into() } else { peer.name().to_owned() };
        if allowance > 0.0 {
            rule += &format!(" + {} ms", allowance * 1e3);
        }
        for (peer, _) in timings.iter().filter(|(_, timing)| matches!(timing, Timing::Failed)) {
            rule += &format!(" (without {})", peer.name());
        }
        let is_open = is_stopped && time.as_ref().is_ok_and(|&time| time > seconds + allowance);
        within(time, rule, if is_open { Err("raise `--peer-limit`".into()) } else { Ok(seconds + allowance) })
    }

    fn parameters(&mut self, cases: &Cases) {
        self.section = "parameters";
        self.needs(&cases.parametric, "H, U and uncouple with parameters");
        for (input, rows) in &cases.parametric {
            if *rows <= SMALL {
                self.timed(input, HermiteWithTransform, 1.0);
            } else {
                self.timed(&input.reversed(), Hermite, 5.0);
            }
            if input.name == "parameters/feynman_lee3" {
                self.timed(input, Uncouple(rows - 1), 1.0 / 15.0);
            }
        }
    }

    fn tasks(&mut self, cases: &Cases) {
        self.section = "tasks";
        self.timed(&Input::family("column 2 20 20"), Lclm, 1.0 / 7.0);
        self.timed(&Input::family("multiples 2 20 20"), Gcrd, 1.0 / 300.0);
        self.timed(&Input::family("dense 8 4 4"), Popov, 1.0 / 20.0);
        self.needs(&cases.numeric, "uncouple and Jacobson form");
        for (input, rows) in cases.numeric.iter().filter(|(input, _)| input.is_feynman()) {
            self.row(&input.name, "uncouple the slowest unknown", |bench| {
                let slowest = |worst: f64, unknown| Ok(worst.max(bench.time(input, Uncouple(unknown))?));
                bench.within_units((0..*rows).try_fold(0.0, slowest), 1.0 / 20.0)
            });
        }
        for (input, _) in cases.numeric.iter().filter(|(_, rows)| *rows <= 5) {
            self.row(&input.name, &Jacobson.name(), |bench| {
                bench.beside_peers(input, Jacobson, &[Peer::SingularJacobson], 0.0)
            });
        }
    }

    /// What a host waits for besides the computation.
    fn host(&mut self) {
        self.section = "host";
        let (large, once) = (Input::family("dense 8 4 4"), OnceCell::new());
        let computing = |bench: &Self| once.get_or_init(|| bench.time(&large, Hermite)).clone();
        self.row(&large.name, "printing H", |bench| {
            within(bench.printing(&large), "computing H", computing(bench))
        });
        self.row(&large.name, "bulk read-out of H in C", |bench| {
            within(bench.read_out(&large), "computing H/4", scaled(0.25, computing(bench)))
        });
        let delays: [(_, Delay); 2] = [
            ("worst delay of cancellation", measure::cancellation_delay),
            ("worst delay of time-out", measure::time_out_delay),
        ];
        for (job, delay) in delays {
            self.row(&large.name, job, |bench| {
                within(computing(bench).and_then(|whole| bench.worst(delay, &large, whole)), "fixed", Ok(0.1))
            });
        }
        let times = [OnceCell::new(), OnceCell::new()];
        let parsing = |bench: &Self, k: usize| times[k].get_or_init(|| bench.parsing([2, 20][k])).clone();
        self.row("2 MB of fractions", "parse", |bench| within(parsing(bench, 0), "fixed", Ok(0.5)));
        self.row("20 MB of fractions", "parse", |bench| within(parsing(bench, 1), "fixed", Ok(5.0)));
        self.row("20 MB of fractions", "parse in linear time", |bench| {
            within(parsing(bench, 1), "15 × 2 MB", scaled(15.0, parsing(bench, 0)))
        });
    }

    fn printing(&self, input: &Input) -> Outcome<f64> {
        let form = oreform::hermite(&self.load(input)?, &measure::options(self.arguments));
        let (h, control) =
            (form.map_err(|error| error.to_string())?.matrix, measure::control(self.arguments));
        best_time(|| {
            control.run(|| write_matrix(std::hint::black_box(&mut std::io::sink()), &h, Format::Text))
        })
    }

    fn read_out(&self, input: &Input) -> Outcome<f64> {
        // Cargo builds the shared library beside this program.
        let this = std::env::current_exe().map_err(|error| error.to_string())?;
        let library = this.with_file_name(format!("liboreform{}", std::env::consts::DLL_SUFFIX));
        let include = format!("-I{}", process::source("include").display());
        let program = process::compile("read_out", &[&include, &library.to_string_lossy()])?;
        let printed = process::output(Command::new(program).arg(self.load(input)?.to_string()), "")?;
        process::numbers(&printed).map(|[seconds]| seconds)
    }

    /// The longest delay over moments spread through a computation of `whole` seconds.
    fn worst(&self, delay: Delay, input: &Input, whole: f64) -> Outcome<f64> {
        let a = self.load(input)?;
        let moments = [0.02, 0.2, 0.4, 0.6, 0.75, 0.9].map(|share| Duration::from_secs_f64(share * whole));
        let delays = moments.iter().filter_map(|&moment| delay(&a, measure::control(self.arguments), moment));
        delays.reduce(f64::max).ok_or_else(|| "it never stopped".into())
    }

    fn parsing(&self, megabytes: usize) -> Outcome<f64> {
        let text = rational_functions(megabytes * 1_000_000, self.arguments.seed);
        let (control, options) = (measure::control(self.arguments), ReadOptions::new().system(true));
        best_time(|| control.run(|| read_matrix(&text, &options)))
    }

    fn auto(&mut self, cases: &Cases) {
        self.section = "auto";
        let shapes = ["dense", "system", "planted", "wide", "tall", "lowrank"];
        let members =
            shapes.iter().flat_map(|shape| ["2 1 1", "3 1 1", "3 2 2"].map(|n| format!("{shape} {n}")));
        let both = |input: Input| vec![(input.clone(), Hermite), (input, HermiteWithTransform)];
        let mut jobs: Vec<_> = members.flat_map(|member| both(Input::family(&member))).collect();
        for (input, rows) in &cases.numeric {
            let orders = vec![(input.clone(), Hermite), (input.reversed(), Hermite)];
            jobs.extend(if *rows <= SMALL { both(input.clone()) } else { orders });
        }
        for (input, rows) in &cases.parametric {
            jobs.extend(if *rows <= SMALL { both(input.clone()) } else { vec![(input.reversed(), Hermite)] });
        }
        self.needs(&cases.numeric, "H by auto");
        for (input, job) in jobs {
            self.row(&input.name, &format!("{} by auto", job.name()), |bench| {
                bench.beside_named(&input, job)
            });
        }
    }

    /// The time of `auto` against that of the fastest named algorithm.
    fn beside_named(&self, input: &Input, job: Job) -> Finding {
        let time = self.time(input, job);
        let (Ok(a), Ok(seconds)) = (self.load(input), time.clone()) else {
            return within(time, "1.5 × best + 2 ms", Err("auto failed".into()));
        };
        // An algorithm that takes this long is not the fastest.
        let control =
            measure::control(self.arguments).time_limit(Duration::from_secs_f64(2.0 * seconds + 0.05));
        let named = [Algorithm::Modular, Algorithm::Euclid, Algorithm::LinearSystem].map(|algorithm| {
            let options = oreform::Options::new().algorithm(algorithm).control(control.clone());
            Some((algorithm, job.time(&a, &options).ok()?))
        });
        match named.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((algorithm, best)) => {
                within(time, format!("1.5 × {} + 2 ms", algorithm.name()), Ok(1.5 * best + 0.002))
            }
            None => within(time, "1.5 × best + 2 ms", Err("no named algorithm finished".into())),
        }
    }
}

/// How late a call returns that is stopped at some moment; `None` if it finishes first.
type Delay = fn(&Matrix, Control, Duration) -> Option<f64>;
