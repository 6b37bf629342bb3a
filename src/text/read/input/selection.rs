//! From what a text offers to the problem that it states.

use std::collections::BTreeSet;

use super::Input;
use crate::Error;
use crate::text::read::language::Language;
use crate::text::read::likeness::USUAL_VARIABLES;
use crate::text::read::meaning::System;
use crate::text::read::options::Declared;
use crate::text::read::problem::{Part, Problem};
use crate::text::read::scope::{Candidate, Content, Grid, Naming, Rewritten, choose};
use crate::text::read::source::{Fault, Outcome};
use crate::text::read::syntax::{plain_name, resolve};
use crate::text::read::variables;

impl Input<'_> {
    /// `unknowns` are those that were named for an earlier text.
    pub(super) fn select(
        &mut self,
        candidates: Vec<Candidate>,
        earlier: &Declared,
        unknowns: &[String],
    ) -> Outcome<()> {
        let (options, text) = (self.options, self.source.text());
        if candidates.is_empty() {
            return Err(self.scope.lexer(text.len()..text.len()).peek().unexpected("a matrix"));
        }
        let known = options.known_ring.as_ref().map(|ring| ring.field().variable_name());
        let variable =
            known.or(earlier.variable.as_deref()).or(self.declared.variable.as_deref()).map(plain_name);
        let members = variables::members(&candidates, options, self.is_report)?;
        let chosen = match &members {
            Some(members) => members.iter().map(|&(index, _)| index).collect(),
            None => choose(
                &self.scope,
                &candidates,
                options,
                variable.as_deref(),
                self.is_report,
                &mut self.notes,
            )?,
        };
        let chosen: Vec<&Candidate> = chosen.iter().map(|&index| &candidates[index]).collect();
        for candidate in &chosen {
            if let Content::Unread(fault, _) = &candidate.content {
                return Err(fault.clone());
            }
            if let Some(offset) = candidate.change {
                return Err(Fault::syntax(
                    offset,
                    "this statement changes the matrix, and is not carried out: save its final value",
                ));
            }
        }
        self.keep_doubts(&chosen);
        if chosen.iter().any(|own| own.is_equations()) {
            return self.select_equations(&chosen, variable.as_deref(), earlier, unknowns);
        }
        if !options.unknowns.is_empty() {
            return Err(
                Error::invalid("the input holds a matrix, whose unknowns have numbers and no names").into()
            );
        }
        let mut parts = self.parts(&chosen)?;
        parts
            .iter_mut()
            .zip(members.into_iter().flatten())
            .for_each(|(part, (_, name))| part.variable = Some(name));
        self.problem = Problem::Matrices(parts);
        self.apply_rules()?;
        self.used = self.scope.names_in(&self.problem.roots());
        if !options.terms {
            let others =
                candidates.iter().filter(|own| own.naming != Naming::Function && !own.is_equations());
            self.nearby = self.scope.names_in(&others.flat_map(Candidate::formulas).collect::<Vec<_>>());
            self.nearby.retain(|name| self.scope.is_free(name));
            self.nearby.extend(self.used.iter().cloned());
        }
        self.adopt_variables(&chosen, variable.as_deref())
    }

    /// Keeps the parser's doubts about the chosen statements, and about those that they use.
    fn keep_doubts(&mut self, chosen: &[&Candidate]) {
        let steps = self.scope.sources(chosen.iter().map(|own| own.step));
        let spans: Vec<_> = steps.iter().map(|&step| self.scope.steps[step].span.clone()).collect();
        let is_read = |&(_, offset): &(_, usize)| {
            spans
                .get(spans.partition_point(|span| span.end <= offset))
                .is_some_and(|span| span.contains(&offset))
        };
        self.doubts = std::mem::take(&mut self.scope.tree.doubts).into_iter().filter(is_read).collect();
    }

    fn parts(&self, chosen: &[&Candidate]) -> Outcome<Vec<Part>> {
        let used =
            self.scope.sources(chosen.iter().flat_map(|own| self.scope.steps[own.step].uses.iter().copied()));
        let part = |candidate: &&Candidate| {
            let grid = match &candidate.content {
                Content::Matrix(grid) => grid.clone(),
                _ => Grid::filled(1, 1, &candidate.formulas(), &self.options.limits)?,
            };
            Ok(Part {
                grid: if self.options.transpose && (chosen.len() == 1 || !self.options.joined) {
                    grid.transposed()
                } else {
                    grid
                },
                offset: candidate.span.start,
                is_lone: !candidate.is_list(),
                is_named: candidate.name.is_some(),
                is_used: used.contains(&candidate.step),
                variable: None,
            })
        };
        chosen.iter().map(part).collect()
    }

    fn apply_rules(&mut self) -> Outcome<()> {
        let names = self.scope.names_in(&self.problem.roots());
        let (values, mut done) = (self.scope.abbreviations(&names, &mut self.notes), Rewritten::new());
        if values.is_empty() {
            Ok(())
        } else {
            self.problem.rewrite(|id| self.scope.substituted(id, &values, &mut done))
        }
    }

    /// What keys, `--vars` and `--along` say about the variable.
    fn adopt_variables(&mut self, chosen: &[&Candidate], variable: Option<&str>) -> Outcome<()> {
        let (options, Problem::Matrices(parts)) = (self.options, &mut self.problem) else { return Ok(()) };
        let mut names: Vec<String> = parts.iter().filter_map(|part| part.variable.clone()).collect();
        if options.dlog {
            names.extend(options.system_variables.iter().map(|name| plain_name(name)));
        }
        if !options.curve.is_empty() {
            let known: Vec<&str> = if names.is_empty() {
                self.used.iter().map(String::as_str).collect()
            } else {
                names.iter().map(String::as_str).collect()
            };
            self.curve = variables::curve(&mut self.scope, options, &known)?;
            let in_values =
                self.scope.names_in(&self.curve.iter().map(|&(_, value)| value).collect::<Vec<_>>());
            self.used.retain(|name| self.curve.iter().all(|(own, _)| own != name));
            names.retain(|name| in_values.contains(name));
            // The variable of the curve stands in its values.
            self.nearby = if in_values.is_empty() { self.used.clone() } else { in_values.clone() };
            self.used.extend(in_values);
        } else if let (Some(name), false) = (variable, options.dlog || names.is_empty()) {
            variables::lead_with(parts, name)?;
        }
        if let (Some(first), None) = (names.first(), variable) {
            self.declared.variable = Some(first.clone());
        }
        if options.curve.is_empty() && !options.partials {
            if let ([first, _, ..], None) = (&names[..], &options.declared.variable) {
                let own = parts[0].variable.as_deref().or(variable).unwrap_or(first);
                self.notes.remark(format!(
                    "only the system in {own} is treated, with the other variables as constants: --var chooses another"
                ));
            }
            parts.truncate(if names.is_empty() { parts.len() } else { 1 });
        }
        if let ([Candidate { name: Some(key), naming: Naming::Key, .. }], true) =
            (chosen, names.is_empty() && options.curve.is_empty())
        {
            self.adopt_key(key, variable);
        }
        Ok(())
    }

    /// The key of a chosen member of an association is its variable.
    fn adopt_key(&mut self, key: &str, variable: Option<&str>) {
        if !self.nearby.contains(key) && !USUAL_VARIABLES.contains(&key) {
            return;
        }
        match variable.filter(|name| resolve(name, [key].into_iter()) != key) {
            Some(name) => self.notes.guess(format!(
                "the matrix has the key {key}, but the variable is {name}: --var {key} makes them agree"
            )),
            None if variable.is_none() => self.declared.variable = Some(key.to_string()),
            None => {}
        }
    }

    fn select_equations(
        &mut self,
        chosen: &[&Candidate],
        variable: Option<&str>,
        earlier: &Declared,
        unknowns: &[String],
    ) -> Outcome<()> {
        let options = self.options;
        if options.transpose || !chosen.iter().all(|own| own.is_equations()) {
            return Err(
                Error::invalid("equations can be neither transposed nor joined with operators").into()
            );
        }
        if options.dlog || !options.curve.is_empty() {
            return Err(
                Error::invalid("--dlog and --along take matrices, and the input holds equations").into()
            );
        }
        let (mut equations, mut stated) = (Vec::new(), unknowns.to_vec());
        self.has_signs = true;
        for candidate in chosen {
            let Content::Equations(own, has_signs) = &candidate.content else { continue };
            equations.extend(own);
            self.has_signs &= has_signs;
            stated.extend(self.scope.steps[candidate.step].unknowns.iter().cloned());
        }
        let roots: Vec<_> =
            equations.iter().flat_map(|own: &crate::text::read::scope::Equation| own.sides).collect();
        let names = self.scope.names_in(&roots);
        let (values, mut done) = (self.scope.abbreviations(&names, &mut self.notes), Rewritten::new());
        for side in equations.iter_mut().flat_map(|own| &mut own.sides).filter(|_| !values.is_empty()) {
            *side = self.scope.substituted(*side, &values, &mut done)?;
        }
        let system = System::new(&mut self.scope, equations, variable, &stated, options, &mut self.notes)?;
        let are_named = chosen.iter().filter(|own| own.name.is_some()).count() > 1;
        if are_named && options.matrix.is_none() && !options.joined && system.is_overdetermined() {
            let message = "the named equations outnumber their unknowns, so they may be several problems: \
                           list those that are meant with --matrix, as in --matrix eq1,eq2";
            return Err(Error::invalid(message).into());
        }
        self.declared.variable.get_or_insert_with(|| system.variable.clone());
        if earlier.ring.is_none() {
            self.declared
                .ring
                .get_or_insert_with(|| if system.is_recurrence { "shift" } else { "diff" }.to_string());
        }
        self.used =
            self.scope.formulas.names(&system.roots()).iter().map(str::to_string).collect::<BTreeSet<_>>();
        self.nearby = self.used.clone();
        self.problem = Problem::Equations(Box::new(system));
        if self.language == Language::OWN && options.language.is_none() {
            self.language = Language::PLAIN;
        }
        Ok(())
    }
}
