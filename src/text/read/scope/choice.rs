//! Which of a file's statements are the problem.

use std::collections::{BTreeSet, HashSet};

use super::Scope;
use super::content::{Candidate, Content, Naming};
use crate::Error;
use crate::text::read::ReadOptions;
use crate::text::read::source::{Fault, Notes, Outcome, excerpt, listed};
use crate::text::read::syntax::{resolve, split_list};

struct Choice<'a, 'b> {
    scope: &'b Scope<'a>,
    all: &'b [Candidate],
    options: &'b ReadOptions,
}

/// The positions of the candidates that are the problem. `notes` gains a warning if that is a guess.
pub(crate) fn choose(
    scope: &Scope,
    all: &[Candidate],
    options: &ReadOptions,
    variable: Option<&str>,
    is_report: bool,
    notes: &mut Notes,
) -> Outcome<Vec<usize>> {
    let choice = Choice { scope, all, options };
    if let Some(which) = &options.matrix {
        return choice.named(which);
    }
    if let Some(index) = choice.find("M").filter(|_| is_report && options.system) {
        return Ok(vec![index]);
    }
    if all.len() == 1 || is_report {
        if all.len() > 1 && all[0].name.is_some() {
            notes.guess(format!(
                "the first matrix, {}, is read; --matrix chooses another",
                choice.names(&[0])
            ));
        }
        return Ok(vec![0]);
    }
    // A statement without a name may be a piece of the problem.
    for candidate in all.iter().filter(|candidate| candidate.name.is_none()) {
        if let Content::Unread(fault, _) = &candidate.content {
            return Err(fault.clone());
        }
    }
    match variable
        .and_then(|name| choice.find(name))
        .filter(|&index| all[index].naming == Naming::Key && all[index].is_list())
    {
        Some(index) => Ok(vec![index]),
        None => choice.guessed(notes),
    }
}

impl Choice<'_, '_> {
    fn names(&self, chosen: &[usize]) -> String {
        listed(chosen.iter().filter_map(|&index| self.all[index].name.as_deref()))
    }

    fn positions(&self, holds: impl Fn(&Candidate) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|&index| holds(&self.all[index])).collect()
    }

    fn refusal(&self, problem: &str) -> Fault {
        let (names, count) = (self.names(&self.positions(|_| true)), self.all.len());
        let advice = match () {
            () if !names.is_empty() => format!(" or one of {names}"),
            () if self.all.iter().any(Candidate::is_list) => String::new(),
            () => "; but if they are the entries of one matrix, write [[a, b], [c, d]]".to_string(),
        };
        Error::invalid(format!("{problem}: choose with --matrix, by a number from 1 to {count}{advice}"))
            .into()
    }

    fn find(&self, which: &str) -> Option<usize> {
        let names = self.all.iter().filter_map(|candidate| candidate.name.as_deref());
        let named =
            |name: &str| self.all.iter().rposition(|candidate| candidate.name.as_deref() == Some(name));
        let numbered = || which.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < self.all.len());
        named(which).or_else(|| named(&resolve(which, names))).or_else(numbered)
    }

    /// What `--matrix` names.
    fn named(&self, which: &str) -> Outcome<Vec<usize>> {
        let several = || split_list(which).map(|which| self.find(which)).collect();
        let chosen: Option<Vec<usize>> = self.find(which).map(|index| vec![index]).or_else(several);
        let chosen =
            chosen.ok_or_else(|| self.refusal(&format!("the input holds no matrix {}", excerpt(which))))?;
        if chosen.len() > 1
            && !self.options.joined
            && !chosen.iter().all(|&index| self.all[index].is_equations())
        {
            return Err(self.refusal("this question takes one matrix"));
        }
        Ok(chosen)
    }

    /// The steps that the candidates at `users` use, directly or not.
    fn used_by(&self, users: &[usize]) -> BTreeSet<usize> {
        self.scope.sources(
            users.iter().flat_map(|&index| self.scope.steps[self.all[index].step].uses.iter().copied()),
        )
    }

    /// All equations, but for those that are parts of others, and those that are only derived from others.
    fn equations(&self) -> Vec<usize> {
        let mut chosen = self.positions(Candidate::is_equations);
        let used = self.used_by(&chosen);
        // An expression that another equation uses, or the definition of a function.
        let is_part = |own: &Candidate| {
            let Content::Equations(equations, has_signs) = &own.content else { return false };
            used.contains(&own.step) && (!has_signs || own.name.is_none() && equations.len() == 1)
        };
        chosen.retain(|&index| !is_part(&self.all[index]));
        let equations = |index: usize| {
            if let Content::Equations(own, _) = &self.all[index].content { &own[..] } else { &[] }
        };
        let mut seen = HashSet::new();
        let (mut list, mut originals) = (None, BTreeSet::new());
        chosen.retain(|&index| {
            let own = &self.all[index];
            let is_derived = self.scope.steps[own.step].uses.iter().any(|step| originals.contains(step));
            let is_list = equations(index).iter().any(|equation| seen.contains(equation));
            let is_renewed = is_derived
                && self.all[..index]
                    .iter()
                    .rev()
                    .take(64)
                    .any(|earlier| earlier.name.is_some() && earlier.name == own.name);
            seen.extend(equations(index).iter().copied());
            originals.insert(own.step);
            list = if is_list { Some(index) } else { list.filter(|_| is_derived) };
            !is_derived || is_renewed && !is_list
        });
        // A last list of them, or the call of a solver, says which are meant.
        match list.filter(|&index| chosen.iter().all(|&own| self.all[own].name.is_some() || own > index)) {
            Some(index) if !self.is_one_of_several_problems(index, &chosen) => vec![index],
            _ => chosen,
        }
    }

    /// Whether a solver is called on some of the equations, while others stand beside them.
    fn is_one_of_several_problems(&self, index: usize, chosen: &[usize]) -> bool {
        let step = &self.scope.steps[self.all[index].step];
        let used = self.used_by(&[index]);
        let is_list =
            self.scope.text[step.span.clone()].trim_end().ends_with(['}', ']']) && step.unknowns.is_empty();
        let moves = |own: &Candidate| {
            own.formulas()
                .iter()
                .any(|&id| !self.scope.formulas[id].names.is_empty() && self.scope.formulas[id].has_function)
        };
        !is_list && chosen.iter().any(|&own| !used.contains(&self.all[own].step) && moves(&self.all[own]))
    }

    /// The only matrix; or the one that is built from the others.
    fn matrices(&self) -> Vec<usize> {
        let lists = self.positions(|own| own.is_list() && !own.is_equations());
        let used = self.used_by(&lists);
        let (parts, roots): (Vec<usize>, Vec<usize>) =
            lists.iter().partition(|&&index| used.contains(&self.all[index].step));
        let names = |index: usize| self.scope.formulas.names(&self.all[index].formulas());
        match (&parts[..], &roots[..]) {
            // What only rearranges a matrix, such as its transpose, is not the problem.
            (&[part], &[root])
                if self.all[root].name.is_some()
                    && self.all[part].naming != Naming::Function
                    && names(root).iter().all(|name| names(part).contains(name)) =>
            {
                vec![part]
            }
            (_, &[root]) if !matches!(self.all[root].content, Content::Unread(..)) => roots,
            _ => lists,
        }
    }

    fn guessed(&self, notes: &mut Notes) -> Outcome<Vec<usize>> {
        let all = self.all;
        let used = self.used_by(&self.positions(|own| !matches!(own.content, Content::Unread(..))));
        let is_used = |own: &Candidate| used.contains(&own.step);
        let is_definition = |own: &Candidate| is_used(own) && own.name.is_none();
        let equations = self.equations();
        let are_equations = equations.iter().any(|&index| !is_definition(&all[index]));
        let chosen = match () {
            () if are_equations => equations,
            () if self.options.joined => {
                self.positions(|own| own.naming != Naming::Function && !is_definition(own))
            }
            () if all.iter().any(|own| own.is_list() && !own.is_equations()) => self.matrices(),
            () => {
                let is_value = |own: &Candidate| {
                    own.naming == Naming::Key && all.iter().any(|other| other.step != own.step)
                };
                let rest = self.positions(|own| !is_used(own) && !is_value(own));
                let scalars = rest
                    .iter()
                    .copied()
                    .filter(|&index| all[index].naming != Naming::Function)
                    .collect::<Vec<_>>();
                if scalars.is_empty() { rest } else { scalars }
            }
        };
        // A name that is assigned again has another value in the end.
        let mut names_seen = BTreeSet::new();
        let is_outdated =
            |&index: &usize| all[index].naming == Naming::Assignment && !names_seen.insert(&all[index].name);
        let outdated: BTreeSet<usize> = (0..all.len()).rev().filter(is_outdated).collect();
        let needed = self.used_by(&chosen);
        let chosen: Vec<usize> = chosen
            .into_iter()
            .filter(|index| {
                !(are_equations && outdated.contains(index) && needed.contains(&all[*index].step))
            })
            .collect();
        let others: Vec<usize> =
            (0..all.len()).filter(|index| chosen.binary_search(index).is_err()).collect();
        let is_rival = |&index: &usize| {
            let own = &all[index];
            !needed.contains(&own.step)
                && (own.name.is_none() && !(are_equations && own.is_equations())
                    || are_equations
                        && matches!(&own.content, Content::Matrix(grid) if grid.columns > 1 && grid.rows > usize::from(!self.scope.grammar().has_prose)))
        };
        if chosen.is_empty()
            || others.iter().any(is_rival)
            || outdated.iter().any(|index| chosen.binary_search(index).is_ok())
            || chosen.len() > 1 && !are_equations && !self.options.joined
        {
            return Err(self.refusal(&format!("the input holds {} matrices", all.len())));
        }
        let names = self.names(&others);
        if !names.is_empty() {
            let note = format!("not taken as the problem: {names}; --matrix chooses another statement");
            // To pass over the definitions that the problem uses is no guess.
            let is_helper = |&index: &usize| {
                needed.contains(&all[index].step) && (are_equations || !all[index].is_list())
            };
            if others.iter().all(is_helper) { notes.remark(note) } else { notes.guess(note) }
        } else if are_equations && !self.options.joined && chosen.len() > 1 && !self.names(&chosen).is_empty()
        {
            notes.guess(format!(
                "{} are read as one system; --matrix chooses among them",
                self.names(&chosen)
            ));
        }
        Ok(chosen)
    }
}
