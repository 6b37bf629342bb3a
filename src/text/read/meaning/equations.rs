//! Linear differential equations and recurrences as A·y = B·f.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::arithmetic::Arithmetic;
use super::evaluate::{Evaluator, Findings, Shared, gathered};
use super::linear::{Column, Columns, Linearizer, flattened};
use super::unknowns::{Functions, applications, find_variable, function, name_of};
use crate::coeff::split_indices;
use crate::text::equations::{Dialect, Equations, Function};
use crate::text::read::ReadOptions;
use crate::text::read::scope::{Equation, Formulas, Head, Id, Kind, Rewritten, Scope, Site};
use crate::text::read::source::{Fault, Notes, Outcome, excerpt, listed, within};
use crate::{Error, Expression, Matrix, Ring, RingKind};

/// Equations, up to the point where they need a ring.
pub(crate) struct System {
    pub variable: String,
    pub equations: Vec<Equation>,
    pub is_recurrence: bool,
    unknowns: Vec<Function>,
    is_guess: bool,
    /// Whether a function stands without its argument, as in `y''`.
    has_bare_function: bool,
    columns: Columns,
}

/// What a function's values have in common with it: its head, or for `Subscript[a, n]` its stem.
fn stem<'a>(head: &'a str, first: Option<&'a str>) -> &'a str {
    first.filter(|_| head == "Subscript").unwrap_or(head)
}

fn stem_of<'a>(formulas: &'a Formulas, id: Id, head: &'a Head) -> &'a str {
    stem(&head.name, formulas.operands(id).first().and_then(|&first| formulas.plain_name(first)))
}

impl System {
    /// `stated` are the unknowns that the file names.
    pub fn new(
        scope: &mut Scope,
        mut equations: Vec<Equation>,
        given: Option<&str>,
        stated: &[String],
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Outcome<Self> {
        let variable = find_variable(&scope.formulas, &mut equations, given, notes)?;
        let (unknowns, columns) = Default::default();
        let mut system = Self {
            variable,
            equations,
            is_recurrence: false,
            unknowns,
            is_guess: false,
            has_bare_function: false,
            columns,
        };
        system.apply_bare_functions(scope)?;
        system.drop_conditions(scope, options, notes)?;
        let (variable, mut done) = (system.variable.clone(), Rewritten::new());
        system.rewrite(|id| scope.with_indexed_names(id, &variable, &mut done))?;
        let functions = Functions::new(&scope.formulas, &system.equations, &variable)?;
        (system.unknowns, system.is_guess) = functions.unknowns(options, stated, &variable, notes)?;
        system.is_recurrence = functions.are_shifted(&system.unknowns);
        system.check_unknowns(scope).map(|()| system)
    }

    pub fn roots(&self) -> Vec<Id> {
        self.equations.iter().flat_map(|own| own.sides).collect()
    }

    /// Replaces each side.
    pub fn rewrite(&mut self, mut map: impl FnMut(Id) -> Outcome<Id>) -> Outcome<()> {
        self.equations
            .iter_mut()
            .flat_map(|own| &mut own.sides)
            .try_for_each(|side| map(*side).map(|image| *side = image))
    }

    /// A name that is differentiated without an argument is a function of the variable wherever it stands.
    fn apply_bare_functions(&mut self, scope: &mut Scope) -> Outcome<()> {
        let is_bare = |formulas: &Formulas, id: Id| {
            matches!(formulas[id].kind, Kind::Applied(_)) && formulas.operands(id).is_empty()
        };
        let applied = scope.formulas.applications(&self.roots());
        let heads: BTreeSet<String> = applied
            .iter()
            .filter(|(id, _)| is_bare(&scope.formulas, *id))
            .map(|(_, head)| head.name.clone())
            .collect();
        self.has_bare_function = !heads.is_empty();
        let (variable, mut values) = (scope.name(&self.variable, &Site::NOWHERE), Vec::new());
        for name in heads {
            let function =
                scope.add(Kind::Applied(Arc::new(Head::named(&name))), &[variable], &Site::NOWHERE)?;
            values.push((name, function));
        }
        let (mut applied, mut replaced) = (Rewritten::new(), Rewritten::new());
        self.rewrite(|id| {
            if values.is_empty() {
                return Ok(id);
            }
            let id = scope.rewrite(
                id,
                &mut applied,
                &|scope, id| scope.formulas[id].has_function,
                &mut |scope, id, _| {
                    let (kind, site) = (scope.formulas[id].kind.clone(), scope.formulas[id].site.clone());
                    is_bare(&scope.formulas, id).then(|| scope.add(kind, &[variable], &site)).transpose()
                },
            )?;
            scope.substituted(id, &values, &mut replaced)
        })
    }

    /// Leaves out initial and boundary conditions, in which no function has the variable as an argument.
    fn drop_conditions(&mut self, scope: &Scope, options: &ReadOptions, notes: &mut Notes) -> Outcome<()> {
        let (formulas, t) = (&scope.formulas, &self.variable);
        let is_function = |id: Id| function(formulas, id, t).is_some();
        let applied = formulas.applications(&self.roots());
        let is_named = |stem: &&str| {
            options.unknowns.is_empty() || options.unknowns.iter().any(|own| own.contains(*stem))
        };
        let stems: BTreeSet<&str> = applied
            .iter()
            .filter(|(id, _)| is_function(*id))
            .map(|&(id, head)| stem_of(formulas, id, head))
            .filter(is_named)
            .collect();
        let mut kept = Vec::new();
        for equation in &self.equations {
            let (own, offset) =
                (applications(formulas, equation), formulas[equation.sides[0]].site.span.start);
            let names = formulas[equation.sides[0]].names.with(&formulas[equation.sides[1]].names);
            let value = names
                .iter()
                .map(split_indices)
                .find(|(head, indices)| !indices.is_empty() && stems.contains(head));
            let stray = own
                .iter()
                .find(|own| !is_function(own.id) && stems.contains(stem_of(formulas, own.id, own.head)));
            let stray = stray
                .map(|own| (own.head.name.as_str(), formulas[own.id].site.span.start))
                .or(value.map(|(head, _)| (head, offset)));
            let varying = own.iter().filter(|own| formulas[own.id].names.contains(t)).count();
            let refusal = |message: String, offset| Err(Fault::unplaced(message).or_at(offset));
            match (varying, stray) {
                (0, Some(_)) => {}
                (1, None) if equation.is_restricted => {}
                _ if equation.is_restricted => {
                    return refusal(
                        "this equation holds only for a few values, and no recurrence does".into(),
                        offset,
                    );
                }
                (_, Some((head, at))) => {
                    return refusal(
                        format!("{} has other arguments here than {t} and its usual indices", excerpt(head)),
                        at,
                    );
                }
                (0, None) if options.unknowns.is_empty() => {
                    return refusal(format!("this equation holds no function of {t}"), offset);
                }
                _ => kept.push(*equation),
            }
        }
        if kept.len() < self.equations.len() || stems.iter().any(|stem| scope.has_values(stem)) {
            notes.remark(
                "initial and boundary conditions are passed over: the result holds for all solutions",
            );
        }
        self.equations = kept;
        Ok(())
    }

    fn check_unknowns(&self, scope: &Scope) -> Outcome<()> {
        if self.unknowns.iter().collect::<BTreeSet<_>>().len() < self.unknowns.len()
            || self.unknowns.is_empty()
        {
            return Err(Error::invalid("there must be an unknown, and each may be named only once").into());
        }
        let (formulas, t) = (&scope.formulas, &self.variable);
        let heads: BTreeSet<&str> = self.unknowns.iter().map(|own| own.head.as_str()).collect();
        for root in self.roots() {
            let refusal =
                |message: String| Err(Fault::unplaced(message).or_at(formulas[root].site.span.start));
            if let Some(name) = formulas[root].names.iter().find(|name| heads.contains(name)) {
                return refusal(match name == t {
                    true => format!("{t} is the variable, and no function: for a product, write *"),
                    false => format!("{} is a function of {t}, but here it has no argument", excerpt(name)),
                });
            }
        }
        formulas
            .applications(&self.roots())
            .iter()
            .try_for_each(|(_, head)| scope.check_function(&head.name, heads.contains(head.name.as_str())))
    }

    pub fn is_overdetermined(&self) -> bool {
        self.equations.len() > self.unknowns.len()
    }

    /// Finds the unknowns in the equations as they now are, and gives the names in coefficients.
    /// Those in known functions come too if they are to be trees. `rules` are the sides of the given derivatives.
    pub fn settle(
        &mut self,
        scope: &mut Scope,
        rules: &[Id],
        takes_known: bool,
        notes: &mut Notes,
    ) -> Outcome<BTreeSet<String>> {
        let [mut arguments, mut factors] = [Rewritten::new(), Rewritten::new()];
        self.rewrite(|id| scope.with_arguments_opened(id, &mut arguments))?;
        self.rewrite(|id| scope.with_factors_opened(id, &mut factors))?;
        let (formulas, places) =
            (&scope.formulas, self.unknowns.iter().zip(0..).collect::<BTreeMap<_, usize>>());
        let mut parts = formulas.parts(&self.roots(), |id| formulas[id].has_function);
        parts.sort_unstable();
        let (mut columns, ruled) = (Columns::default(), self.functions_of_rules(formulas, rules)?);
        for id in parts {
            let applied = function(formulas, id, &self.variable);
            if applied.as_ref().is_some_and(|own| ruled.contains(own))
                || formulas.operands(id).iter().any(|own| columns.ruled.contains(own))
            {
                columns.ruled.insert(id);
            }
            match applied.map(|own| places.get(&own)) {
                Some(Some(&column)) => _ = columns.of_application.insert(id, column),
                Some(None) if self.is_guess => _ = columns.guessed.insert(id),
                _ => {}
            }
            if columns.of_application.contains_key(&id)
                || formulas.operands(id).iter().any(|own| columns.holders.contains(own))
            {
                columns.holders.insert(id);
            }
        }
        self.columns = columns;
        let names = self.coefficient_names(formulas, takes_known);
        let constants: Vec<&str> = names
            .iter()
            .map(String::as_str)
            .filter(|name| *name != self.variable && !scope.is_constant(name))
            .collect();
        if self.has_bare_function && !constants.is_empty() {
            notes.guess(format!(
                "{}: taken as constant; if any is a function, write it with its argument, as in f({})",
                listed(constants),
                self.variable
            ));
        }
        Ok(names)
    }

    /// The functions in given derivatives, of which none may be an unknown.
    fn functions_of_rules(&self, formulas: &Formulas, rules: &[Id]) -> Outcome<Vec<Function>> {
        let applications = formulas.applications(rules).into_iter();
        let functions: Vec<_> =
            applications.filter_map(|(id, _)| function(formulas, id, &self.variable)).collect();
        let names = formulas.names(rules);
        let Some(unknown) =
            self.unknowns.iter().find(|own| functions.contains(own) || names.contains(&own.head))
        else {
            return Ok(functions);
        };
        let name = excerpt(&name_of(unknown));
        Err(Error::invalid(format!(
            "{name} is an unknown, which --derivative cannot hold: if it is a coefficient, name the unknowns with --order"
        ))
        .into())
    }

    pub fn is_unknown(&self, id: Id) -> bool {
        self.columns.of_application.contains_key(&id)
    }

    /// The applications of unknowns that have this name as an argument beside the variable.
    pub fn unknowns_of(&self, formulas: &Formulas, name: &str) -> Vec<Id> {
        let is_wanted = |&id: &Id| {
            function(formulas, id, &self.variable).is_some_and(|own| {
                own.arguments.iter().any(|own| own == name) && self.unknowns.contains(&own)
            })
        };
        formulas.parts(&self.roots(), |id| formulas[id].has_function).into_iter().filter(is_wanted).collect()
    }

    fn coefficient_names(&self, formulas: &Formulas, takes_known: bool) -> BTreeSet<String> {
        let (mut pending, mut names, mut seen) = (self.roots(), BTreeSet::new(), BTreeSet::new());
        let mut take = |id: Id| names.extend(formulas[id].names.iter());
        while let Some(id) = pending.pop() {
            match &formulas[id].kind {
                _ if formulas[id].is_shared && !seen.insert(id) => {}
                _ if formulas[id].is_rational || self.columns.is_ruled_term(formulas, id) => take(id),
                Kind::Sum | Kind::Negation | Kind::Derivative(..) => pending.extend(formulas.operands(id)),
                Kind::Product | Kind::Quotient => {
                    for (_, factor) in flattened(formulas, id, false, |own| !formulas[own].is_rational).0 {
                        let is_coefficient =
                            self.columns.holders.contains(&id) && !self.columns.holders.contains(&factor);
                        if is_coefficient { take(factor) } else { pending.push(factor) }
                    }
                }
                Kind::Power if self.columns.holders.contains(&id) => pending.extend(formulas.operands(id)),
                _ if takes_known && !self.columns.holders.contains(&id) => take(id),
                _ => function(formulas, id, &self.variable)
                    .into_iter()
                    .for_each(|own| take(formulas.operands(id)[own.position])),
            }
        }
        names.into_iter().map(str::to_string).collect()
    }

    /// A of A·y = B·f, and the rest.
    pub fn evaluate(
        &self,
        shared: &Shared,
        ring: &Ring,
        dialect: Dialect,
        takes_known: bool,
    ) -> Outcome<(Matrix, Equations, Findings)> {
        let differential = Ring::named(RingKind::Diff, ring.field(), ring.operator_name())?;
        let mut linearizer = Linearizer {
            evaluator: Evaluator::new(shared, ring, false),
            differential: Arithmetic::new(&differential, shared.limits, false),
            columns: &self.columns,
            expressions: takes_known.then(BTreeMap::new),
            depth: 0,
        };
        let mut row = |own: &Equation| {
            linearizer.row(own).map_err(|fault| fault.or_at(shared.formulas[own.sides[0]].site.span.start))
        };
        let rows = gathered(self.equations.iter().map(&mut row))?;
        let known = rows
            .iter()
            .flatten()
            .map(|(column, _)| column)
            .filter(|column| !matches!(column, Column::Unknown(_)));
        let known: Vec<&Column> = known.collect::<BTreeSet<_>>().into_iter().collect();
        within(known.len(), shared.limits.dimension, "dimension", "the number of known functions")?;
        let (mut left, mut right) = (
            Matrix::zero(ring, rows.len(), self.unknowns.len())?,
            Matrix::zero(ring, rows.len(), known.len())?,
        );
        for (index, (column, entry)) in
            rows.iter().enumerate().flat_map(|(index, row)| row.iter().map(move |cell| (index, cell)))
        {
            match column {
                Column::Unknown(place) => left.set(index, *place, entry.clone())?,
                _ => right.set(index, known.partition_point(|own| *own < column), -entry)?,
            }
        }
        let known: Vec<String> = known
            .iter()
            .map(|column| if let Column::Known(text) = column { text.clone() } else { "1".to_string() })
            .collect();
        let tree = |trees: &BTreeMap<String, Expression>, text: &String| {
            trees.get(text).cloned().unwrap_or_else(|| ring.field().one().into())
        };
        let known_expressions = linearizer
            .expressions
            .iter()
            .flat_map(|trees| known.iter().map(move |text| tree(trees, text)))
            .collect();
        let unknowns = self.unknowns.iter().map(name_of).collect();
        let equations = Equations {
            unknowns,
            known,
            known_expressions,
            right_side: right,
            functions: self.unknowns.clone(),
            dialect,
        };
        Ok((left, equations, linearizer.evaluator.findings()))
    }
}
