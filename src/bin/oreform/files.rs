//! From the files of a command to its problem.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use oreform::questions::{Problem, Request};
use oreform::text::{Format, ring_spec};
use oreform::{Error, ErrorKind, Result};

use crate::arguments::Arguments;
use crate::terminal;

const SHOWN_NAMES: usize = 6;

fn title(path: &Path) -> String {
    if path == "-" { "standard input".to_string() } else { path.display().to_string() }
}

/// Reads at most one byte more than `most`, which is enough to tell that the file is too long.
fn contents(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), (most as u64).saturating_add(1));
    if path == "-" {
        io::stdin().lock().take(most).read_to_end(&mut bytes)?;
    } else {
        let file = std::fs::File::open(path)?;
        let length = file.metadata()?.len();
        if length >= most {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        bytes.try_reserve_exact(length as usize + 1)?;
        file.take(most).read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 == most { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

fn load(path: &Path, arguments: &Arguments) -> Result<Vec<u8>> {
    let (size, memory) = (arguments.input.limits()?.bytes, arguments.run.memory_limit.unwrap_or(usize::MAX));
    contents(path, size.min(memory)).map_err(|error| {
        let (kind, cause) = match error.kind() {
            io::ErrorKind::FileTooLarge if size <= memory => (
                ErrorKind::SizeLimit,
                format!("the length of the input exceeds the limit of {size}; --limit bytes=N raises it"),
            ),
            io::ErrorKind::FileTooLarge => {
                (ErrorKind::MemoryLimit, "the input exceeds the memory limit".into())
            }
            io::ErrorKind::OutOfMemory => (ErrorKind::MemoryLimit, "the input does not fit in memory".into()),
            _ => (ErrorKind::InvalidInput, format!("cannot be read: {error}")),
        };
        Error::new(kind, format!("{}: {cause}", title(path)))
    })
}

/// Reads the command's inputs, and says how they were understood.
pub fn read(arguments: &Arguments) -> Result<Problem> {
    let (command, reading) = (&arguments.command, arguments.input.read_options()?);
    let (mut request, mut loaded) = (Request::new(command.question), HashMap::new());
    for (input, path) in &command.files {
        if !loaded.contains_key(path) {
            loaded.insert(path, Arc::new(load(path, arguments)?));
        }
        request.add_text(input, &title(path), loaded[path].clone())?;
    }
    for (input, text) in &command.expressions {
        request.add_text(input, &format!("--{input}"), Arc::new(text.clone().into_bytes()))?;
    }
    command.settings.iter().try_for_each(|(name, value)| request.set(name, value))?;
    arguments.input.order.iter().try_for_each(|order| request.set("order", order))?;
    request.set("factored", &arguments.run.factored.to_string())?;
    // A block's equation is not true without its right side.
    if arguments.run.format == Format::Equations && command.question.name == "blocks" {
        request.set("transform", "true")?;
    }
    let problem = request.read(&reading, &arguments.run.options())?;
    if !arguments.run.quiet {
        terminal::say(&format!("{}: {}", title(&command.files[0].1), description(&problem)));
        problem.notes.iter().for_each(|note| terminal::say(&format!("warning: {note}")));
    }
    Ok(problem)
}

fn description(problem: &Problem) -> String {
    let matrix = problem.a();
    let (ring, field) = (matrix.ring(), matrix.ring().field());
    let mut parts = vec![
        format!("{}×{} matrix", matrix.row_count(), matrix.column_count()),
        format!("ring {}", ring_spec(ring)),
        format!("variable {}", field.variable_name()),
        format!("operator {}", ring.operator_name()),
    ];
    parts.extend(field.algebraic().map(|(name, _)| format!("algebraic number {name}")));
    if !field.parameter_names().is_empty() {
        parts.push(format!("parameters {}", field.parameter_names().join(", ")));
    }
    if let Some(equations) = &problem.equations {
        let lists = [("unknowns", &equations.unknowns), ("known", &equations.known)];
        for (title, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
            let more = if names.len() > SHOWN_NAMES { ", …" } else { "" };
            parts.push(format!("{title} {}{more}", names[..names.len().min(SHOWN_NAMES)].join(", ")));
        }
    }
    parts.extend(problem.language.map(|language| format!("language {language}")));
    parts.join("; ")
}
