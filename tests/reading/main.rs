//! Problems as people write them, through the command: each is read as it was meant, or refused.
#![cfg(feature = "cli")]

mod equations;
mod functions;
mod misreads;
mod radicals;
mod saved;
mod scripts;
mod syntax;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const UNCOUPLE: &str = "uncouple - --system --unknown 1";

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn run(arguments: &str, input: &str) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_oreform"));
    command.args(arguments.split_whitespace()).args(["--time-limit", "600"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A refusal may come before the input is read.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

#[track_caller]
fn output(arguments: &str, input: &str) -> String {
    let outcome = run(arguments, input);
    assert_eq!(outcome.status, 0, "{arguments} of {input:.300}: {}", outcome.err);
    outcome.out
}

#[track_caller]
fn json(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&output(&format!("{arguments} --format json"), input)).unwrap()
}

/// The main result on one line and the warnings, or else the message.
fn answer(arguments: &str, input: &str) -> (String, String) {
    let outcome = run(arguments, input);
    let statements: String = outcome.out.lines().filter(|line| !line.starts_with('#')).collect();
    let warnings = outcome.err.lines().filter(|line| line.starts_with("oreform: warning: "));
    match outcome.status {
        0 => (statements.split(';').next().unwrap().to_string(), warnings.collect()),
        status => (format!("status {status}"), outcome.err),
    }
}

/// Each row has arguments, an input, the main result, and a part of the warning; "" if there must be none.
#[track_caller]
fn assert_answers(rows: &[(&str, &str, &str, &str)]) {
    let fault = |&(arguments, input, expected, warning): &(&str, &str, &str, &str)| {
        let (result, said) = answer(arguments, input);
        let holds = result == expected && said.contains(warning) && said.is_empty() == warning.is_empty();
        (!holds).then(|| format!("{arguments} of {input:?}\n  gave {result}\n  said {said}\n"))
    };
    let faults: String = rows.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults}");
}

/// Each row has arguments, an input, and a part of the message.
#[track_caller]
fn assert_refusals(rows: &[(&str, &str, &str)]) {
    assert_answers(
        &rows
            .iter()
            .map(|&(arguments, input, cause)| (arguments, input, "status 2", cause))
            .collect::<Vec<_>>(),
    );
}

/// Each text, in any of these syntaxes, gives this matrix with no warning.
#[track_caller]
fn assert_all_read_as(arguments: &str, expected: &str, texts: &[&str]) {
    assert_answers(&texts.iter().map(|&text| (arguments, text, expected, "")).collect::<Vec<_>>());
}
