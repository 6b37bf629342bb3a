//! The `oreform` command.

mod arguments;
mod command;
mod documents;
mod files;
mod overview;
mod status;
mod terminal;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Subcommand};

use arguments::Arguments;
use documents::Document;
use status::Status;

fn answer(arguments: &Arguments, out: &mut dyn Write) -> oreform::Result<Status> {
    let answer = arguments.command.question.ask(&files::read(arguments)?)?;
    answer.write(out, arguments.run.format)?;
    if answer.is_negative || !arguments.run.quiet {
        answer.remarks.iter().for_each(|remark| terminal::say(remark));
    }
    Ok(if answer.is_negative { Status::No } else { Status::Done })
}

fn run(arguments: &Arguments) -> Status {
    terminal::watch(arguments.run.time_limit);
    let control = arguments.run.control();
    let control = if arguments.run.quiet { control } else { terminal::with_bar(control) };
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    let outcome = control.run(|| answer(arguments, &mut out));
    terminal::clear_bar();
    // A finished report has flushed itself, and the rest of a broken one is of no use.
    drop(out.into_parts());
    outcome.unwrap_or_else(|error| {
        let status = Status::from(error.kind());
        terminal::say(&if status == Status::No { error.to_string() } else { format!("error: {error}") });
        status
    })
}

fn obey_command_line() -> Result<Status, clap::Error> {
    let definition = || Document::augment_subcommands(Arguments::command());
    let matches = definition().try_get_matches().or_else(|error| match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            overview::by_task(definition()).try_get_matches()
        }
        _ => Err(error),
    })?;
    if matches.subcommand_name().is_some_and(Document::has_subcommand) {
        let text = Document::from_arg_matches(&matches)?.render(definition());
        let written = io::stdout().write_all(&text).and_then(|()| io::stdout().flush());
        return Ok(written.map_or(Status::OutputLost, |()| Status::Done));
    }
    let arguments = Arguments::from_arg_matches(&matches)?;
    Ok(std::panic::catch_unwind(|| run(&arguments)).unwrap_or(Status::Fault))
}

fn main() -> ExitCode {
    let status = match obey_command_line() {
        Ok(status) => status,
        Err(message) => match (message.print().and_then(|()| io::stdout().flush()), message.use_stderr()) {
            (_, true) => Status::BadInput,
            (Ok(()), false) => Status::Done,
            (Err(_), false) => Status::OutputLost,
        },
    };
    ExitCode::from(status as u8)
}
