//! Systems in several variables: the matrix of each, the differential of a matrix of logarithms, and curves.

use super::ReadOptions;
use super::likeness::USUAL_VARIABLES;
use super::problem::Part;
use super::ring::in_option;
use super::scope::{Candidate, Content, Id, Kind, Naming, Rewritten, Scope, Site};
use super::source::{Fault, Outcome, excerpt, listed};
use super::syntax::{plain_name, resolve};
use crate::Error;

fn invalid(message: impl Into<String>) -> Fault {
    Error::invalid(message).into()
}

/// Refuses options that need a system without one.
pub(super) fn check_options(options: &ReadOptions) -> Outcome<()> {
    match [("--dlog", options.dlog), ("--along", !options.curve.is_empty())]
        .iter()
        .find(|(_, is_set)| *is_set)
    {
        Some((name, _)) if !options.system => Err(invalid(format!("{name} needs --system"))),
        _ => Ok(()),
    }
}

/// The x of a matrix with the name that this library writes for that variable: `M_x`, or `M$x` in Mathematica.
fn variable_of(candidate: &Candidate) -> Option<&str> {
    candidate.name.as_deref()?.strip_prefix('M')?.strip_prefix(['_', '$'])
}

/// The matrices that are named after these variables, if each has one; or without variables, all that are so named.
fn named_members(all: &[Candidate], names: &[String]) -> Option<Vec<(usize, String)>> {
    let named: Vec<(usize, String)> =
        (0..all.len()).filter_map(|index| Some((index, variable_of(&all[index])?.to_string()))).collect();
    if names.is_empty() {
        return (!named.is_empty()).then_some(named);
    }
    names.iter().map(|name| named.iter().rfind(|(_, own)| own == name).cloned()).collect()
}

/// The matrices of a list, an association or a report that the options ask for, each with its variable.
pub(super) fn members(
    all: &[Candidate],
    options: &ReadOptions,
    is_report: bool,
) -> Outcome<Option<Vec<(usize, String)>>> {
    let names: Vec<String> = options.system_variables.iter().map(|name| plain_name(name)).collect();
    if options.dlog || names.is_empty() && options.curve.is_empty() && !options.partials {
        return Ok(None);
    }
    if options.matrix.is_none()
        && (is_report || !names.is_empty())
        && let Some(members) = named_members(all, &names)
    {
        return Ok(Some(members));
    }
    let is_member = |own: &Candidate| {
        matches!(own.content, Content::Matrix(_)) || own.is_list() && own.naming == Naming::Key
    };
    let lists = |own: &Candidate| match options.matrix.as_deref() {
        Some(which) => {
            own.group.as_deref() == Some(which)
                || !names.is_empty() && super::split_list(which).any(|name| own.name.as_deref() == Some(name))
        }
        None => true,
    };
    let mut members: Vec<usize> =
        (0..all.len()).filter(|&index| is_member(&all[index]) && lists(&all[index])).collect();
    if let Some(which) = options.matrix.as_deref().filter(|which| which.contains(',')) {
        members.sort_by_key(|&index| {
            super::split_list(which).position(|name| all[index].name.as_deref() == Some(name))
        });
    } else if members.iter().any(|&index| all[index].step != all[members[0]].step) {
        members.retain(|&index| all.iter().filter(|own| own.step == all[index].step).nth(1).is_some());
    }
    let key = |&index: &usize| {
        all[index].name.clone().filter(|name| {
            all[index].naming == Naming::Key
                || USUAL_VARIABLES.contains(&name.as_str()) && all[index].naming == Naming::Label
        })
    };
    let keys: Option<Vec<String>> =
        members.iter().map(key).collect::<Option<_>>().filter(|keys: &Vec<_>| !keys.is_empty());
    match keys {
        Some(keys) if !names.is_empty() && names != keys => Err(invalid(format!(
            "the association names its own variables, {}: leave out --vars",
            listed(keys.iter().map(String::as_str))
        ))),
        Some(keys) => Ok(Some(members.into_iter().zip(keys).collect())),
        None if !names.is_empty() && names.len() != members.len() => Err(invalid(format!(
            "--vars names {} variables, but the input holds {} matrices for them",
            names.len(),
            members.len()
        ))),
        None if !names.is_empty() => Ok(Some(members.into_iter().zip(names).collect())),
        None if options.curve.is_empty() => Ok(None),
        None => Err(invalid(
            "--along needs the matrix of each variable: give an association, a list with --vars, or --dlog",
        )),
    }
}

/// Puts the matrix of `variable` first.
pub(super) fn lead_with(parts: &mut [Part], variable: &str) -> Outcome<()> {
    let names = || parts.iter().filter_map(|part| part.variable.as_deref());
    let variable = resolve(variable, names());
    let place = names().position(|name| name == variable);
    let place = place.ok_or_else(|| {
        invalid(format!("{} is none of the variables {}", excerpt(&variable), listed(names())))
    })?;
    parts[..=place].rotate_right(1);
    Ok(())
}

/// The names and the values of `--along`.
pub(super) fn curve<'a>(
    scope: &mut Scope<'a>,
    options: &'a ReadOptions,
    known: &[&str],
) -> Outcome<Vec<(String, Id)>> {
    let mut curve = Vec::new();
    for (name, text) in &options.curve {
        let name = resolve(name, known.iter().copied());
        if !known.contains(&name.as_str()) || curve.iter().any(|(own, _)| *own == name) {
            return Err(invalid(format!(
                "--along takes each variable of the system once, and {} is none or is repeated",
                excerpt(&name)
            )));
        }
        curve.push((name, scope.formula_of(text).map_err(in_option("curve", text))?));
    }
    match curve
        .iter()
        .find(|(name, _)| curve.iter().any(|&(_, value)| scope.formulas[value].names.contains(name)))
    {
        Some((name, _)) => Err(invalid(format!(
            "{} stands on both sides of --along: give each value in the variable of the curve",
            excerpt(name)
        ))),
        None => Ok(curve),
    }
}

/// M = Σ M_v·dv/dt on the curve, where a variable that is neither t nor restricted stays constant.
pub(super) fn restricted(
    scope: &mut Scope,
    mut parts: Vec<Part>,
    curve: &[(String, Id)],
    variable: &str,
) -> Outcome<Part> {
    let (site, mut done) = (Site::NOWHERE, Rewritten::new());
    let mut sum = vec![Id::ZERO; parts[0].grid.cells.len()];
    for part in &parts {
        if (part.grid.rows, part.grid.columns) != (parts[0].grid.rows, parts[0].grid.columns) {
            return Err(invalid("the matrices of the variables differ in size"));
        }
        let speed = match curve.iter().find(|(name, _)| Some(name) == part.variable.as_ref()) {
            Some(&(_, value)) => scope.derivative_of(value, Some(variable), 1, &site)?,
            None if part.variable.as_deref() == Some(variable) => Id::ONE,
            None => continue,
        };
        for (total, &cell) in sum.iter_mut().zip(&part.grid.cells).filter(|(_, cell)| **cell != Id::ZERO) {
            let entry = scope.substituted(cell, curve, &mut done)?;
            let term = scope.add(Kind::Product, &[entry, speed], &site)?;
            *total = if *total == Id::ZERO { term } else { scope.add(Kind::Sum, &[*total, term], &site)? };
        }
    }
    let mut part = parts.swap_remove(0);
    (part.grid.cells, part.variable) = (sum, None);
    Ok(part)
}

fn is_logarithm(scope: &Scope, id: Id) -> bool {
    let is_named = match &scope.formulas[id].kind {
        Kind::Standard(name) => *name == "log",
        Kind::Applied(head) => head.name.eq_ignore_ascii_case("dlog") && head.orders.is_empty(),
        _ => false,
    };
    is_named && scope.formulas.operands(id).len() == 1
}

/// The derivative by `variable` of a combination of logarithms with constant coefficients.
pub(super) fn differential(scope: &mut Scope, root: Id, variable: &str, done: &mut Rewritten) -> Outcome<Id> {
    let mut parts =
        scope.formulas.parts(&[root], |id| !scope.formulas[id].is_rational && !done.contains_key(&id));
    parts.sort_unstable();
    // `done` holds the derivatives of the parts with logarithms.
    for id in parts {
        let (kind, site, operands) = (
            scope.formulas[id].kind.clone(),
            scope.formulas[id].site.clone(),
            scope.formulas.operands(id).to_vec(),
        );
        let is_constant = |scope: &Scope, own: Id| {
            !done.contains_key(&own) && !scope.formulas[own].names.contains(variable)
        };
        let image = match (&kind, &operands[..]) {
            (_, &[letter]) if is_logarithm(scope, id) && !done.contains_key(&letter) => {
                let derivative = scope.derivative_of(letter, Some(variable), 1, &site)?;
                scope.add(Kind::Quotient, &[derivative, letter], &site)?
            }
            _ if operands.iter().all(|own| !done.contains_key(own)) => continue,
            (Kind::Sum | Kind::Negation, _) => {
                let derived = |&own: &Id| {
                    done.get(&own).map_or_else(
                        || scope.derivative_of(own, Some(variable), 1, &site),
                        |&image| Ok(image),
                    )
                };
                let terms: Vec<Id> = operands.iter().map(derived).collect::<Outcome<_>>()?;
                scope.add(kind, &terms, &site)?
            }
            (Kind::Product | Kind::Quotient, &[left, right]) if is_constant(scope, right) => {
                scope.add(kind, &[done[&left], right], &site)?
            }
            (Kind::Product, &[left, right]) if is_constant(scope, left) => {
                scope.add(kind, &[left, done[&right]], &site)?
            }
            _ => {
                return Err(Fault::unplaced("with --dlog, each logarithm must have a constant coefficient")
                    .or_at(site.at));
            }
        };
        done.insert(id, image);
    }
    let site = scope.formulas[root].site.clone();
    done.get(&root).map_or_else(|| scope.derivative_of(root, Some(variable), 1, &site), |&image| Ok(image))
}

/// Refuses `dlog[…]` without `--dlog`, and `--dlog` without a logarithm.
pub(super) fn check_logarithms(scope: &Scope, roots: &[Id], is_dlog: bool) -> Outcome<()> {
    let parts = scope.formulas.parts(roots, |id| !scope.formulas[id].is_rational);
    let mut logarithms = parts.into_iter().filter(|&id| is_logarithm(scope, id));
    match is_dlog {
        true if logarithms.next().is_none() => {
            Err(invalid("--dlog needs a matrix with logarithms or dlog[…] in it"))
        }
        false => match logarithms.find(|&id| {
            scope.formulas[id].has_function && matches!(scope.formulas[id].kind, Kind::Applied(_))
        }) {
            Some(id) => Err(Fault::unplaced("this is the differential of a logarithm: use --system --dlog")
                .or_at(scope.formulas[id].site.at)),
            None => Ok(()),
        },
        true => Ok(()),
    }
}
