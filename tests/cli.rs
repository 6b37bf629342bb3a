//! The `oreform` command, run as a user runs it.
#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value, json};

const PAPER: &str = "examples/paper.txt";

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn start(arguments: &str, out: Stdio) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_oreform"));
    command.args(arguments.split_whitespace()).stdin(Stdio::piped()).stdout(out).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn feed(child: &mut Child, input: &str) {
    // A refusal may come before the input is read.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
}

fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn run(arguments: &str, input: &str) -> Outcome {
    let mut child = start(arguments, Stdio::piped());
    feed(&mut child, input);
    finish(child)
}

#[track_caller]
fn output(arguments: &str, input: &str) -> String {
    let outcome = run(arguments, input);
    assert_eq!(outcome.status, 0, "{arguments}: {}", outcome.err);
    outcome.out
}

#[track_caller]
fn result(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&output(&format!("{arguments} --format json"), input)).unwrap()
}

/// A path relative to the package, so that it holds no blank.
fn file(contents: &str) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("cli-{}.txt", COUNT.fetch_add(1, Ordering::Relaxed));
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    path.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(&path).display().to_string()
}

#[test]
fn the_paper_s_example_gives_the_paper_s_form() {
    let published = "[[2+t+D, 1+2*t, (-2+t+2*t^2)/(2*t)-1/(2*t)*D], [0, 2+t+D, 1+7*t/2+1/2*D],
                      [0, 0, -2/t+(-1+2*t+t^2)/t*D+D^2]]";
    for algorithm in ["auto", "modular", "linear-system", "euclid"] {
        let form = result(&format!("hermite {PAPER} --algorithm {algorithm} --threads 2"), "");
        assert_eq!(form["H"], result("convert -", published)["A"]);
        assert_eq!((&form["rank"], &form["pivots"]), (&json!(3), &json!([[0, 1], [1, 1], [2, 2]])));
        assert_eq!((&form["version"], form.get("U")), (&json!(1), None));
    }
    let summary = output(&format!("hermite {PAPER} --format summary"), "");
    assert!(
        summary.contains("rank: 3\npivots: [[0, 1], [1, 1], [2, 2]]\nH: 3x3, order 2, degree 2,"),
        "{summary}"
    );
}

#[test]
fn each_form_passes_its_checkers() {
    for side in ["row", "column"] {
        for (form, shifts) in
            [("hermite", ""), ("popov", "--shifts -1,0,2"), ("weak-popov", ""), ("row-reduced", "")]
        {
            let printed = output(&format!("{form} {PAPER} --transform --side {side} {shifts}"), "");
            assert_eq!(output(&format!("is-{form} - --side {side} {shifts}"), &printed), "true\n");
            assert_eq!(output(&format!("verify-transform {PAPER} - --side {side}"), &printed), "true\n");
            assert_eq!(output(&format!("same-module {PAPER} - --side {side}"), &printed), "true\n");
            assert_eq!(output("is-unimodular - --matrix U", &printed), "true\n");
            assert_eq!(run(&format!("is-{form} {PAPER} --side {side} {shifts}"), "").status, 1);
        }
    }
    let printed = output(&format!("hermite {PAPER} --transform --format json"), "");
    assert_eq!(output(&format!("verify {PAPER} -"), &printed), "true\n");
    let wrong = run(&format!("verify {PAPER} - {}", file("[[1, 0, 0], [0, 1, 0], [0, 0, 1]]")), &printed);
    assert_eq!((wrong.status, wrong.out.as_str()), (1, "false\n"));
}

#[test]
fn each_command_has_its_keys() {
    let (b, f) = (file("[[t*D^2, D]]"), file("[0, 1]"));
    let (t, divisor) = (file("[[1, 0], [0, t]]"), file("t*D + 1"));
    let (oscillator, shear) = ("[[D, -1], [t, D]]", "[[1, D], [0, 1]]");
    for (arguments, input, key, expected) in [
        ("popov -", "[[t*D, t]]", "P", json!([["D", "1"]])),
        ("row-reduced -", "[[t*D, t]]", "R", json!([["t*D", "t"]])),
        ("jacobson - --transform", "[[D, 0], [0, 1]]", "rank", json!(2)),
        ("jacobson -", "[[t*D]]", "J", json!([["D"]])),
        ("kernel -", "[[1], [D]]", "K", json!([["D", "-1"]])),
        ("kernel - --side column", "[[1, D]]", "K", json!([["D"], ["-1"]])),
        ("kernel -", "[[D]]", "shapes", json!({"K": [0, 1]})),
        (&format!("solve - {b}"), "[[D, 0], [0, 1]]", "X", json!([["t*D", "D"]])),
        (&format!("solve - {b} --order reverse"), "[[D, 0], [0, 1]]", "X", json!([["t*D", "D"]])),
        ("inverse -", shear, "X", json!([["1", "-D"], ["0", "1"]])),
        ("left-inverse -", "[[D], [t]]", "X", json!([["0", "1/t"]])),
        ("right-inverse -", "[[D, t]]", "X", json!([["0"], ["1/t"]])),
        ("gcrd -", "[D*(D + t), t*(D + t)]", "operator", json!("D + t")),
        ("gcrd - --transform", "[D, t]", "cofactors", json!(["0", "1/t"])),
        ("gcld -", "[(D + t)*D, (D + t)*t]", "operator", json!("D + t")),
        ("lclm -", "[D - 1, t*D - 1]", "operator", json!("D^2 - t/(t - 1)*D + 1/(t - 1)")),
        ("lclm - --primitive", "[D - 1, t*D - 1]", "operator", json!("(t - 1)*D^2 - t*D + 1")),
        ("lcrm -", "[D, D + 1]", "operator", json!("D^2 + D")),
        ("rank -", "[[D, 1], [t*D, t]]", "rank", json!(1)),
        ("determinant-degree -", oscillator, "degree", json!(2)),
        ("is-unimodular -", shear, "answer", json!(true)),
        ("uncouple - --unknown 1", oscillator, "operator", json!("D^2 + t")),
        ("uncouple - --unknown 2 --order 2,1", oscillator, "operator", json!("D^2 + t")),
        ("uncouple - --unknown 1 --system", "{{0, 1}, {-x, 0}}", "operator", json!("D^2 + x")),
        ("uncouple - --unknown 1 --others", oscillator, "y2", json!(["D"])),
        (&format!("uncouple - --unknown 1 --rhs {f}"), oscillator, "right_side", json!(["1"])),
        (&format!("uncouple - --vector {f} --order 2,1"), "[[D, -t], [-1, D]]", "operator", json!("D^2 - t")),
        ("uncouple - --cyclic --ring shift", "[[D, 0], [0, D]]", "operators", json!(["D", "D"])),
        ("blocks - --system", "[[0, 1], [0, t]]", "blocks", json!([[2], [1]])),
        (
            &format!("gauge - {t} --system --order 2,1"),
            "[[0, 1], [t, 0]]",
            "M",
            json!([["0", "t"], ["1", "-1/t"]]),
        ),
        (&format!("multiply - {f}"), "[[t, D]]", "X", json!([["D"]])),
        (&format!("divide - {divisor}"), "D^2 + t", "quotient", json!("1/t*D - 2/t^2")),
        (&format!("divide - {divisor} --side column"), "D^2 + t", "remainder", json!("t")),
        (
            "lclm - --transform --primitive",
            "[D - 1, t*D - 1]",
            "cofactors",
            json!(["(t - 1)*D - 1", "(t - 1)/t*D - 1"]),
        ),
        ("adjoint -", "D^2 + t*D", "X", json!([["D^2 + t*D - 1"]])),
        ("convert - --order 3,1,2", "[[1, 2, D]]", "A", json!([["D", "1", "2"]])),
        ("convert - --ring shift --var k --op E", "# ring: euler\nE*k", "A", json!([["(k + 1)*E"]])),
        ("convert - --set a=1/2 --set b=3", "a*b*D", "A", json!([["3/2*D"]])),
        ("hermite - --algebraic w^2+1", "w*D + 1", "H", json!([["D - w"]])),
        ("convert - --products commutative", "D*t", "A", json!([["t*D"]])),
    ] {
        assert_eq!(result(arguments, input)[key], expected, "{arguments}");
    }
}

#[test]
fn what_was_used_is_said() {
    let outcome = run("rank -", "{{Sn n + eps}}");
    assert_eq!(outcome.out, "1\n");
    for part in ["ring shift", "variable n", "operator Sn", "parameters eps", "--products ring"] {
        assert!(outcome.err.contains(part), "{}", outcome.err);
    }
    assert_eq!(run("rank - --quiet", "{{Sn n + eps}}").err, "");
    let ring =
        json!({"name": "qshift:q", "variable": "t", "operator": "D", "parameters": ["q"], "algebraic": null});
    assert_eq!(result("hermite - --ring qshift:q", "D")["ring"], ring);
}

#[test]
fn failures_have_their_status_and_cause() {
    let one = file("[[1]]");
    for (arguments, input, status, cause) in [
        (&*format!("solve - {one}"), "[[D]]", 1, "no solution"),
        ("inverse -", "[[D]]", 1, "not invertible"),
        ("uncouple - --unknown 1", "[[D, 1]]", 1, "no equation"),
        ("hermite -", "[[1,\n 1/D]]", 2, "standard input: line 2, column 3: division by an operator"),
        ("hermite missing.txt", "", 2, "missing.txt: cannot be read"),
        (&format!("solve {one} -"), "[[1]]\n[[2]]", 2, "--b-matrix"),
        ("hermite - --ring weyl", "D", 2, "unknown ring"),
        ("hermite - --ring qshift:0", "D", 2, "nonzero"),
        ("hermite - --algebraic w^2-1", "w*D", 2, "reducible"),
        ("hermite - --order 1,1", "[[D, 1]]", 2, "once"),
        ("hermite - --algorithm linear-system", "[[D, 1]]", 2, "square"),
        ("hermite - --format pdf", "D", 2, "unknown format"),
        ("hermite - --time-limit=-1", "D", 2, "negative"),
        ("hermite - --limit speed=1", "D", 2, "unknown limit"),
        ("gcrd -", "[[D, 1], [1, D]]", 2, "one column"),
        ("uncouple - --unknown 2", "D", 2, "no such unknown"),
        ("uncouple -", "D", 2, "--unknown, --vector and --cyclic"),
        ("convert - --to euler", "Sn - n", 2, "same σ"),
        ("symmetric-power - --exponent 99", "D^9 - t", 3, "the limit is 1000"),
        ("", "", 2, "Usage"),
        ("hermite -", "t^99999999999", 3, "--limit exponent"),
        ("hermite - --limit bytes=4", "[[D]]", 3, "--limit bytes"),
        ("hermite - --time-limit 0", "D", 3, "time limit"),
        ("hermite - --memory-limit 1", "Matrix(1000, 1000)", 3, "memory limit"),
    ] {
        let outcome = run(arguments, input);
        assert_eq!((outcome.status, outcome.out.as_str()), (status, ""), "{arguments}: {}", outcome.err);
        assert!(outcome.err.contains(cause), "{arguments}: {}", outcome.err);
    }
}

#[test]
fn bash_completes_commands_options_and_values() {
    let script = file(&output("completions bash", ""));
    let complete = |line: &str| {
        let steps = r#"source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _oreform oreform "${@: -1}" "${@: -2:1}"; echo -n "${COMPREPLY[*]}""#;
        let shell = Command::new("bash").args(["-c", steps, &script]).args(line.split(' ')).output();
        String::from_utf8(shell.unwrap().stdout).unwrap()
    };
    assert_eq!(complete("oreform herm"), "hermite");
    assert_eq!(complete("oreform uncouple a.txt --oth"), "--others");
    assert_eq!(complete("oreform hermite a.txt --memory"), "--memory-limit");
    assert_eq!(complete("oreform hermite a.txt --side co"), "column");
    for shell in ["zsh", "fish"] {
        assert!(output(&format!("completions {shell}"), "").contains("uncouple"));
    }
    assert_eq!(run("completions", "").status, 2);
}

#[test]
fn the_help_lists_every_question_under_a_task() {
    let help = output("--help", "");
    let (tasks, _) = help.split_once("About the command:").unwrap();
    assert!(tasks.contains("Uncouple or simplify a system:\n  uncouple "), "{help}");
    for question in oreform::questions::all() {
        assert_eq!(tasks.matches(&format!("\n  {} ", question.name)).count(), 1, "{}", question.name);
    }
}

#[test]
fn the_manual_page_has_every_command_and_option() {
    let page = output("manual", "").replace("\\-", "-").replace('"', "");
    assert!(page.contains(".TH OREFORM 1") && page.contains("130 interrupted"));
    for question in oreform::questions::all() {
        let section = page.split(&format!("\n.SS {} ", question.name)).nth(1).expect(question.name);
        let section = section.split("\n.S").next().unwrap();
        assert!(
            question.settings.iter().all(|own| section.contains(&format!("\\fB--{}", own.name))),
            "{section}"
        );
    }
    let help = output("--help", "");
    for option in help.split_whitespace().filter(|word| word.starts_with("--")) {
        assert!(page.contains(option), "{option}");
    }
}

#[test]
fn a_closed_pipe_is_lost_output() {
    let mut child = start("convert -", Stdio::piped());
    drop(child.stdout.take());
    feed(&mut child, "Matrix(500, 500)");
    let outcome = finish(child);
    assert!(outcome.status == 4 && !outcome.err.contains("panic"), "{}", outcome.err);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_lost_output() {
    let outcome =
        finish(start(&format!("hermite {PAPER}"), std::fs::File::create("/dev/full").unwrap().into()));
    assert!(outcome.status == 4 && outcome.err.contains("cannot write"), "{}", outcome.err);
}

#[test]
fn the_time_limit_covers_waiting_for_input() {
    let mut child = start("hermite - --time-limit 0.01", Stdio::piped());
    let _open = child.stdin.take();
    assert_eq!(finish(child).status, 3);
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_the_command() {
    use std::os::unix::process::ExitStatusExt;

    // Nobody reads the output, so the command is still at work when the signal comes.
    // A shell's background job would pass on an ignored SIGINT.
    let mut command = Command::new("env");
    command.args([
        "--default-signal=INT",
        env!("CARGO_BIN_EXE_oreform"),
        "convert",
        "-",
        "--time-limit",
        "60",
    ]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    feed(&mut child, "Matrix(500, 500)");
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(messages.next().unwrap().unwrap().contains("500×500"));
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let status = child.wait().unwrap();
    assert_eq!((status.code(), status.signal()), (Some(130), None));
    assert_eq!(messages.next().unwrap().unwrap(), "oreform: interrupted");
}

#[test]
fn an_unproved_result_says_so_and_reads_back() {
    let mut unproved = result(&format!("hermite {PAPER} --algorithm modular --no-proof"), "");
    assert_eq!(unproved.as_object_mut().unwrap().remove("proved"), Some(json!(false)));
    assert_eq!(unproved, result(&format!("hermite {PAPER}"), ""));
    let claim = output(&format!("hermite {PAPER} --transform --no-proof"), "");
    assert!(claim.contains("# proved: false\n"));
    assert_eq!(output(&format!("verify {PAPER} - --no-proof"), &claim), "true\n");
}

#[test]
fn the_table_of_questions_is_json_and_names_their_results() {
    let table: Value = serde_json::from_str(&oreform::questions::as_json()).unwrap();
    let is_required = |own: &&Value| own["required"] == true;
    let required =
        |question: &Value, key: &str| question[key].as_array().unwrap().iter().filter(is_required).count();
    let mut answered = 0;
    for question in table.as_array().unwrap() {
        if (required(question, "inputs"), required(question, "settings")) != (1, 0) {
            continue;
        }
        let outcome = run(&format!("{} - --format json", question["name"].as_str().unwrap()), "t*D - 2");
        let Ok(Value::Object(found)) = serde_json::from_str(&outcome.out) else { continue };
        for key in found.keys().filter(|key| !["format", "version", "ring", "shapes"].contains(&key.as_str()))
        {
            assert!(question["results"].as_array().unwrap().contains(&json!(key)), "{question} lacks {key}");
        }
        answered += 1;
    }
    assert!(answered > 20, "only {answered} questions were answered");
}
