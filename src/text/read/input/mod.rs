//! One text on its way through the reader's steps.

mod constants;
mod evaluation;
mod selection;

use std::collections::BTreeSet;

use super::language::{Language, lists};
use super::options::{Declared, Products, ReadOptions};
use super::problem::Problem;
use super::ring::{Unit, in_option};
use super::scope::{Expectation, Id, Kind, Rewritten, Scope};
use super::source::{Fault, Notes, Outcome, Source, within};
use super::syntax::{Doubt, Header, Script, Signs, parse_json, parse_script, plain_name, resolve};
use super::variables;
use crate::text::equations::Dialect;

pub(super) struct Input<'a> {
    pub source: &'a Source<'a>,
    pub options: &'a ReadOptions,
    pub language: Language,
    /// What the header, a key, a declaration or the equations say about the ring.
    pub declared: Declared,
    /// The names that the ring must have.
    pub used: BTreeSet<String>,
    /// Those that may be the variable or the operator.
    pub nearby: BTreeSet<String>,
    pub is_report: bool,
    scope: Scope<'a>,
    problem: Problem,
    products: Products,
    dialect: Dialect,
    /// Whether the problem is equations that all have signs.
    has_signs: bool,
    /// The functions that the header lists, and the pairs of a function and its derivative.
    functions: Vec<Id>,
    derivatives: Vec<[Id; 2]>,
    curve: Vec<(String, Id)>,
    /// Those of the statements that are read.
    doubts: Vec<(Doubt, usize)>,
    notes: Notes,
}

/// The notation in which equations are written back.
fn dialect(language: Language, signs: &Signs) -> Dialect {
    match language.name() {
        "mathematica" => Dialect::Mathematica,
        "sympy" => Dialect::SymPy,
        "sage" => Dialect::Sage,
        "maple" => Dialect::Maple,
        _ if signs.count("<a[n]=> <a[n-1]> '[") > 0 && signs.count("diff( '( **") == 0 => {
            Dialect::Mathematica
        }
        _ if signs.count("==") > 0 => Dialect::Sage,
        _ if signs.count("** <method>") > 0 => Dialect::SymPy,
        _ => Dialect::Maple,
    }
}

/// The names that options and headers give a role.
fn claimed(options: &ReadOptions, declared: [&Declared; 2]) -> BTreeSet<String> {
    let named =
        declared.into_iter().flat_map(|own| own.parameters.iter().chain(&own.variable).chain(&own.operator));
    let valued = options.values.iter().chain(&options.curve).map(|(name, _)| name);
    let mut claimed: BTreeSet<String> =
        named.chain(valued).chain(&options.system_variables).map(|name| plain_name(name)).collect();
    claimed.extend(options.known_ring.iter().flat_map(|ring| ring.field().names().iter().cloned()));
    claimed
}

impl<'a> Input<'a> {
    /// `earlier` holds the options and what earlier texts say, and `unknowns` are those that were named for the first.
    pub fn new(
        source: &'a Source,
        options: &'a ReadOptions,
        earlier: &Declared,
        unknowns: &[String],
    ) -> Outcome<Self> {
        variables::check_options(options)?;
        let (text, limits) = (source.text(), &options.limits);
        let signs = if source.is_json { Signs::default() } else { Signs::new(text) };
        let script = match options.language {
            _ if source.is_json => parse_json(text, limits),
            Some(language) => parse_script(text, language, options),
            None => parse_script(text, signs.language()?, options),
        };
        let Script { language, header, tree, statements, .. } = script?;
        let Header { declared, products, functions, derivatives, is_report } = header;
        let mut input = Self {
            source,
            options,
            language,
            used: BTreeSet::new(),
            nearby: BTreeSet::new(),
            is_report,
            scope: Scope::new(text, language, tree, claimed(options, [earlier, &declared]), limits),
            declared,
            problem: Problem::Matrices(Vec::new()),
            products: if options.products == Products::Auto { products } else { options.products },
            dialect: dialect(language, &signs),
            has_signs: false,
            functions: Vec::new(),
            derivatives: Vec::new(),
            curve: Vec::new(),
            doubts: Vec::new(),
            notes: Notes::default(),
        };
        let operator = earlier.operator.clone().or(input.declared.operator.clone());
        let expectation = Expectation {
            has_unknowns: !options.unknowns.is_empty() || !unknowns.is_empty(),
            names_unknowns: !options.unknowns.is_empty() && options.language.is_some(),
            takes_vanishing: !is_report && !source.is_json && !options.terms && !options.dlog,
            operator: operator.as_deref().or(options.known_ring.as_ref().map(|ring| ring.operator_name())),
        };
        let candidates = input.scope.follow(statements, &expectation, is_report)?;
        input.select(candidates, earlier, unknowns)?;
        if let (Some(offset), None) = (input.scope.passed_over, &options.matrix) {
            input.notes.placed(
                offset,
                "this statement is passed over: give its value a name, and choose with --matrix",
            );
        }
        input.read_stated_functions(&functions, &derivatives)?;
        input.check_ring_definitions(earlier)?;
        Ok(input)
    }

    fn read_stated_functions(&mut self, functions: &[&'a str], derivatives: &[&'a str]) -> Outcome<()> {
        for &text in functions {
            self.functions.push(self.scope.formula_of(text).map_err(in_option("function", text))?);
        }
        for (function, value) in derivatives.iter().filter_map(|text| text.split_once('=')) {
            self.add_rule([function, value])?;
        }
        let options = self.options;
        if options.known_as_expressions && !options.derivatives.is_empty() {
            self.notes.remark("--derivative is not used: the solutions hold for any right side");
        } else {
            for (function, value) in &options.derivatives {
                match self.scope.rule_in_language([function, value]) {
                    Some(rule) => self.derivatives.push(rule),
                    None => self.add_rule([function, value])?,
                }
            }
        }
        let names = self.scope.names_in(&[&self.functions[..], self.derivatives.as_flattened()].concat());
        self.nearby.extend(names.iter().cloned());
        self.used.extend(names);
        Ok(())
    }

    /// Adds a function and its derivative, in this library's own syntax.
    fn add_rule(&mut self, sides: [&'a str; 2]) -> Outcome<()> {
        let [function, value] =
            sides.map(|text| self.scope.formula_of(text).map_err(in_option("derivative", text)));
        self.derivatives.push([function?, value?]);
        Ok(())
    }

    pub fn is_equations(&self) -> bool {
        matches!(self.problem, Problem::Equations(_))
    }

    /// Whether a coefficient of a matrix is not rational.
    pub fn has_functions(&self) -> bool {
        !self.is_equations() && self.problem.roots().iter().any(|&id| !self.scope.formulas[id].is_rational)
    }

    /// Whether the text or an option says that `name` is a function of the user's.
    pub fn declares_function(&self, name: &str) -> bool {
        let given = self.scope.formulas.applications(self.derivatives.as_flattened());
        self.is_report || self.scope.is_function(name) || given.iter().any(|(_, head)| head.name == name)
    }

    pub fn is_system(&self) -> bool {
        self.options.system && !self.is_equations()
    }

    pub fn unit(&self) -> Unit {
        match self.language.grammar() {
            grammar if lists(grammar.units, "I") => Unit::Always,
            _ if self.language == Language::OWN || self.language.name() == "singular" => Unit::BesideRadical,
            _ => Unit::Never,
        }
    }

    /// Does what must wait until the variable is known, and finds the names that the ring must have.
    pub fn settle(&mut self, variable: &str, values: &'a [(String, String)]) -> Outcome<()> {
        if !self.is_equations() {
            variables::check_logarithms(&self.scope, &self.problem.roots(), self.options.dlog)?;
            self.restrict_and_differentiate(variable)?;
        }
        self.set_in_arguments(values)?;
        let (scope, mut done) = (&mut self.scope, Rewritten::new());
        self.problem.rewrite(|id| scope.with_indexed_names(id, variable, &mut done))?;
        for id in self.functions.iter_mut().chain(self.derivatives.as_flattened_mut()) {
            *id = scope.with_indexed_names(*id, variable, &mut done)?;
        }
        self.spell_out_constants(variable)?;
        let stated = [&self.functions[..], self.derivatives.as_flattened()].concat();
        let (scope, roots, rules) = (&mut self.scope, self.problem.roots(), self.derivatives.as_flattened());
        self.used = match &mut self.problem {
            Problem::Equations(system) => {
                system.settle(scope, rules, self.options.known_as_expressions, &mut self.notes)?
            }
            Problem::Matrices(_) => {
                scope
                    .formulas
                    .applications(&roots)
                    .iter()
                    .try_for_each(|(_, head)| scope.check_function(&head.name, false))?;
                scope.formulas.names(&roots).iter().map(str::to_string).collect()
            }
        };
        self.used.extend(scope.formulas.names(&stated).iter().map(str::to_string));
        if let (Problem::Matrices(parts), true) = (&self.problem, self.options.partials) {
            self.used.extend(parts.iter().filter_map(|part| part.variable.clone()));
        }
        within(self.used.len(), self.options.limits.names, "names", "the number of names")?;
        let names = scope.formulas.names(&roots);
        let mut parameters = names.iter().filter(|name| *name != variable && !self.is_report);
        parameters.try_for_each(|name| scope.check_parameter(name, variable, &mut self.notes))?;
        if self.language == Language::PLAIN && !self.is_equations() && self.source.text().contains('[') {
            for name in ["i", "j"].into_iter().filter(|name| {
                self.used.contains(*name) && *name != variable && !self.scope.is_constant(name)
            }) {
                self.notes.guess(format!("{name} is taken as a parameter: --parameters {name} confirms it, and --from matlab makes it a square root of -1"));
            }
        }
        self.doubt_gamma();
        Ok(())
    }

    /// In plain text, `gamma(n)` may as well be a function of the user's.
    fn doubt_gamma(&mut self) {
        if self.language != Language::PLAIN || self.is_report || self.options.language.is_some() {
            return;
        }
        let formulas = &self.scope.formulas;
        let is_unknown =
            |id: Id| matches!(&self.problem, Problem::Equations(system) if system.is_unknown(id));
        let mut applications = formulas.applications(&self.problem.roots()).into_iter();
        if let Some((id, head)) =
            applications.find(|&(id, head)| head.standard == Some("gamma") && !is_unknown(id))
        {
            let advice = "--from plain confirms it, and --from maple makes it a function of your own";
            self.notes.placed(formulas[id].site.at, format!("{} is taken as Euler's Γ: {advice}", head.name));
        }
    }

    /// Applies `--along` and `--dlog`.
    fn restrict_and_differentiate(&mut self, variable: &str) -> Outcome<()> {
        let (Problem::Matrices(parts), scope) = (&mut self.problem, &mut self.scope) else { return Ok(()) };
        if !self.curve.is_empty()
            && !self.curve.iter().any(|&(_, value)| scope.formulas[value].names.contains(variable))
            && !self.options.dlog
        {
            variables::lead_with(parts, variable)?;
        }
        if !self.options.dlog {
            if !self.curve.is_empty() {
                *parts = vec![variables::restricted(scope, std::mem::take(parts), &self.curve, variable)?];
            }
            return Ok(());
        }
        let mut names: Vec<String> = vec![variable.to_string()];
        let others = self.options.system_variables.iter().map(|name| plain_name(name));
        names
            .extend(others.filter(|name| name != variable && self.options.partials && self.curve.is_empty()));
        let (whole, mut on_curve) = (parts.remove(0), Rewritten::new());
        for name in names {
            let (mut grid, mut done) = (whole.grid.clone(), Rewritten::new());
            for cell in grid.cells.iter_mut().filter(|cell| **cell != Id::ZERO) {
                let entry = scope.substituted(*cell, &self.curve, &mut on_curve)?;
                *cell = variables::differential(scope, entry, &name, &mut done)?;
            }
            parts.push(super::problem::Part { grid, variable: Some(name), ..whole });
        }
        Ok(())
    }

    /// Puts the values of `--set` into the arguments of functions and into indices.
    fn set_in_arguments(&mut self, values: &'a [(String, String)]) -> Outcome<()> {
        let scope = &mut self.scope;
        for (name, text) in values {
            let names = scope.formulas.names(&self.problem.roots());
            let value =
                (resolve(name, names.iter()), scope.formula_of(text).map_err(in_option("value", text))?);
            let mut done: [Rewritten; 2] = Default::default();
            // The unknown u(x, y) stays that unknown, whatever the value of y.
            if let Problem::Equations(system) = &self.problem {
                let kept = system.unknowns_of(&scope.formulas, &value.0);
                done.iter_mut().for_each(|done| done.extend(kept.iter().map(|&id| (id, id))));
            }
            self.problem.rewrite(|id| scope.with_value_in_arguments(id, &value, &mut done))?;
            for id in self.functions.iter_mut().chain(self.derivatives.as_flattened_mut()) {
                *id = scope.with_value_in_arguments(*id, &value, &mut done)?;
            }
        }
        Ok(())
    }

    fn has_ore_poly(&self) -> bool {
        let formulas = &self.scope.formulas;
        self.source.text().contains("OrePoly")
            && formulas
                .parts(&self.problem.roots(), |_| true)
                .iter()
                .any(|&id| matches!(formulas[id].kind, Kind::OrePoly))
    }

    /// What the file's definitions of rings state, and what options must say in their place.
    fn check_ring_definitions(&mut self, earlier: &Declared) -> Outcome<()> {
        let (stated, declared) = (&self.scope.stated, &mut self.declared);
        if self.options.known_ring.is_some() {
            return Ok(());
        }
        if let (Some(offset), None, None) = (stated.number, &earlier.algebraic, &declared.algebraic) {
            return Err(Fault::syntax(
                offset,
                "this statement defines an algebraic number, and is not read: give its minimal polynomial with --algebraic",
            ));
        }
        if self.used.contains("I") && self.scope.is_symbol("I") && stated.number.is_none() {
            declared.parameters.push("I".to_string());
        }
        let is_parameter = |name: &str| {
            earlier.parameters.iter().chain(&declared.parameters).any(|own| own == name)
                || self.options.values.iter().any(|(own, _)| own == name)
        };
        // A later definition of a name replaces an earlier one.
        let mut seen = BTreeSet::new();
        let mut operators = stated.operators.iter().rev().filter(|own| {
            self.used.contains(&own.name) && !is_parameter(&own.name) && seen.insert(&own.name)
        });
        let (operator, second) = (operators.next(), operators.next());
        if let (Some(last), Some(first)) = (operator, second) {
            let (first, offset, last) = (&first.name, last.offset, &last.name);
            return Err(Fault::syntax(
                offset,
                format!(
                    "this ring has the two operators {first} and {last}, and oreform's rings have only one: \
                 partial differential, difference and delay operators are not supported beside each other"
                ),
            ));
        }
        let ring = operator.and_then(|own| own.ring);
        if let Some(operator) = operator.filter(|_| !self.options.system) {
            declared.operator.get_or_insert_with(|| operator.name.clone());
            declared.variable = declared.variable.take().or(operator.variable.clone());
            declared.ring = declared.ring.take().or(ring.map(str::to_string));
        }
        declared.variable = declared.variable.take().or(stated.variable.clone());
        if let (Some(offset), None, None, None) = (stated.other_ring, ring, &earlier.ring, &declared.ring) {
            self.notes.placed(offset, "this definition of a ring is not read, and the ring is guessed from the names: --ring names it");
        }
        Ok(())
    }
}
