//! The list of commands in `oreform --help`, by task.

use std::fmt::Write;

use clap::Command;

/// The most used first. A command that is not named here comes last, with the command's own documents.
const TASKS: [(&str, &str); 9] = [
    ("Uncouple or simplify a system", "uncouple blocks eps-form fuchsian-form gauge"),
    (
        "Solve",
        "closed-forms series terms singularities rational-solutions polynomial-solutions \
         hyperexponential-solutions hypergeometric-solutions",
    ),
    (
        "Find an equation",
        "guess to-recurrence to-ode algebraic compose annihilator symmetric-product symmetric-power exterior-power",
    ),
    ("Factor operators", "factor gcrd lclm gcld lcrm divide desingularize"),
    ("Normal forms", "hermite popov jacobson weak-popov row-reduced rank determinant-degree"),
    ("Linear algebra", "kernel solve inverse left-inverse right-inverse multiply adjoint"),
    ("Read and write", "convert"),
    (
        "Check",
        "verify verify-transform same-module is-unimodular is-hermite is-popov is-weak-popov is-row-reduced",
    ),
    ("About the command", ""),
];

/// The same command, whose help lists the subcommands under their tasks.
pub fn by_task(command: Command) -> Command {
    let place = |name: &str| {
        let within = |(task, (_, names)): (usize, &(&str, &str))| {
            Some((task, names.split_whitespace().position(|own| own == name)?))
        };
        TASKS.iter().enumerate().find_map(within).unwrap_or((TASKS.len() - 1, 0))
    };
    let mut subcommands: Vec<&Command> = command.get_subcommands().collect();
    subcommands.sort_by_key(|own| place(own.get_name()));
    let width = subcommands.iter().map(|own| own.get_name().len()).max().unwrap_or(0);
    let mut list = String::new();
    for task in subcommands.chunk_by(|a, b| place(a.get_name()).0 == place(b.get_name()).0) {
        _ = writeln!(list, "{}:", TASKS[place(task[0].get_name()).0].0);
        for own in task {
            _ = writeln!(list, "  {:width$}  {}", own.get_name(), own.get_about().unwrap_or_default());
        }
        list.push('\n');
    }
    let usage = "Usage: oreform <COMMAND> FILE [OPTIONS]\n       oreform <COMMAND> --help";
    let template = format!("{{about}}\n\n{usage}\n\n{list}{{all-args}}{{after-help}}");
    command.help_template(template).mut_subcommands(|own| own.hide(true))
}
