//! Formulas with other formulas in place of some of their parts.

use std::collections::HashMap;
use std::sync::Arc;

use super::Scope;
use super::formula::{Id, Kind};
use super::object::Object;
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::syntax::{Names, index_names};

/// What has become of the formulas that were rewritten so far.
pub(crate) type Rewritten = HashMap<Id, Id>;

/// What a formula becomes, given its rewritten operands; `None` if only those change.
type Rule<'r, 'a> = dyn FnMut(&mut Scope<'a>, Id, &[Id]) -> Outcome<Option<Id>> + 'r;

impl<'a> Scope<'a> {
    /// Rewrites the parts of `root` that `enters` lets through, from the leaves up.
    /// `rule` gets each with its new operands, and may give what takes its place.
    pub fn rewrite(
        &mut self,
        root: Id,
        done: &mut Rewritten,
        enters: &dyn Fn(&Self, Id) -> bool,
        rule: &mut Rule<'_, 'a>,
    ) -> Outcome<Id> {
        let mut parts = self.formulas.parts(&[root], |id| !done.contains_key(&id) && enters(self, id));
        parts.sort_unstable();
        parts.dedup();
        self.spend(parts.len())?;
        for id in parts {
            let operands: Vec<Id> =
                self.formulas.operands(id).iter().map(|own| *done.get(own).unwrap_or(own)).collect();
            let site = self.formulas[id].site.clone();
            let image = match rule(self, id, &operands).map_err(|fault| fault.or_at(site.at))? {
                Some(image) => image,
                None if operands == self.formulas.operands(id) => id,
                None => self.add(self.formulas[id].kind.clone(), &operands, &site)?,
            };
            done.insert(id, image);
        }
        Ok(*done.get(&root).unwrap_or(&root))
    }

    /// The formula that a run spells, where its bound names have these values, and other names `more`.
    pub fn opened(&mut self, run: Id, values: &[Id], more: &[(String, Id)]) -> Outcome<Id> {
        let Kind::Run(_, bound) = self.formulas[run].kind.clone() else { return Ok(run) };
        let pairs = bound.iter().map(str::to_string).zip(values.iter().copied()).chain(more.iter().cloned());
        let frame = pairs.map(|(name, id)| (name, Object::Scalar(id))).collect();
        let node = self.parse(self.lexer(self.formulas[run].site.span.clone()))?;
        let saw_bindings = std::mem::replace(&mut self.sees_bindings, false);
        self.frames.push(frame);
        let object = self.object(node);
        self.frames.pop();
        self.sees_bindings = saw_bindings;
        self.scalar(&object?)
    }

    /// The formula with these values for these names, all at once.
    pub fn substituted(&mut self, root: Id, values: &[(String, Id)], done: &mut Rewritten) -> Outcome<Id> {
        let value_of = |name: &str| values.iter().find(|(own, _)| own == name).map(|&(_, id)| id);
        let has_indexed = values.iter().any(|(name, _)| name.ends_with(']'));
        let enters = |scope: &Self, id: Id| {
            let formula = &scope.formulas[id];
            has_indexed && formula.has_function || values.iter().any(|(name, _)| formula.names.contains(name))
        };
        self.rewrite(root, done, &enters, &mut |scope, id, operands| match scope.formulas[id].kind.clone() {
            Kind::Name(name) => Ok(value_of(&name)),
            Kind::Applied(_) => Ok(scope.formulas.name(id).and_then(|name| value_of(&name))),
            Kind::Run(names, bound) => {
                let more: Vec<_> = values
                    .iter()
                    .filter(|(name, _)| names.contains(name) && !bound.contains(name))
                    .cloned()
                    .collect();
                if operands
                    .iter()
                    .chain(more.iter().map(|(_, id)| id))
                    .any(|&id| !scope.formulas[id].is_rational)
                {
                    return scope.opened(id, operands, &more).map(Some);
                }
                let all = bound.with(&Names::new(more.iter().map(|(name, _)| Arc::from(name.as_str()))));
                let value = |name: &str| {
                    bound.iter().position(|own| own == name).map(|place| operands[place]).or(value_of(name))
                };
                let operands: Vec<Id> = all.iter().filter_map(value).collect();
                scope.add(Kind::Run(names, all), &operands, &scope.formulas[id].site.clone()).map(Some)
            }
            Kind::Derivative(by, order) => scope.substituted_derivative(id, (by, order), operands[0], values),
            _ => Ok(None),
        })
    }

    /// A derivative is taken before the values are put in, so they must not change what it is taken by.
    fn substituted_derivative(
        &mut self,
        id: Id,
        (by, order): (Option<Arc<str>>, usize),
        operand: Id,
        values: &[(String, Id)],
    ) -> Outcome<Option<Id>> {
        let names = &self.formulas[id].names;
        let refusal = |name: &str| {
            Fault::unplaced(format!(
                "{} cannot be replaced inside this derivative: save its value instead",
                excerpt(name)
            ))
        };
        let mut used = values
            .iter()
            .filter(|(name, value)| names.contains(name) && self.formulas.plain_name(*value) != Some(name));
        let Some(by) = by else {
            return used
                .find(|(name, value)| {
                    !self.formulas[*value].names.is_empty() && !self.is_own_function(name, *value)
                })
                .map_or(Ok(None), |(name, _)| Err(refusal(name)));
        };
        let renamed = match used.clone().find(|(name, _)| **name == *by) {
            Some(&(_, value)) => self
                .formulas
                .plain_name(value)
                .filter(|own| !names.contains(own))
                .ok_or_else(|| refusal(&by))?,
            None => &by,
        };
        if let Some((name, _)) = used.find(|(name, value)| {
            **name != *by
                && self.formulas[*value].names.contains(renamed)
                && !self.is_own_function(name, *value)
        }) {
            return Err(refusal(name));
        }
        let (kind, site) = (Kind::Derivative(Some(renamed.into()), order), self.formulas[id].site.clone());
        self.add(kind, &[operand], &site).map(Some)
    }

    /// Whether `value` only writes out the argument of the function `name`.
    fn is_own_function(&self, name: &str, value: Id) -> bool {
        matches!(&self.formulas[value].kind, Kind::Applied(head) if head.name == name)
    }

    /// The formula with a name in place of each `s[1, k]` that is free of the variable.
    pub fn with_indexed_names(&mut self, root: Id, variable: &str, done: &mut Rewritten) -> Outcome<Id> {
        self.rewrite(root, done, &|scope, id| scope.formulas[id].has_function, &mut |scope, id, _| {
            let name =
                scope.formulas.name(id).filter(|name| index_names(name).all(|index| index != variable));
            Ok(name.map(|name| scope.name(&name, &scope.formulas[id].site.clone())))
        })
    }

    /// The formula with `map` applied to the arguments of its functions, roots and powers.
    fn with_arguments(
        &mut self,
        root: Id,
        done: &mut Rewritten,
        map: &mut dyn FnMut(&mut Self, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        self.rewrite(root, done, &|scope, id| !scope.formulas[id].is_rational, &mut |scope, id, operands| {
            let (kind, site) = (scope.formulas[id].kind.clone(), scope.formulas[id].site.clone());
            if matches!(
                kind,
                Kind::Sum
                    | Kind::Negation
                    | Kind::Product
                    | Kind::Quotient
                    | Kind::Derivative(..)
                    | Kind::OrePoly
            ) {
                return Ok(None);
            }
            let mapped: Vec<Id> = operands.iter().map(|&own| map(scope, own)).collect::<Outcome<_>>()?;
            (mapped != operands).then(|| scope.add(kind, &mapped, &site)).transpose()
        })
    }

    /// The formula with a parameter's value in the arguments of its functions, where no later step could put it.
    pub fn with_value_in_arguments(
        &mut self,
        root: Id,
        value: &(String, Id),
        done: &mut [Rewritten; 2],
    ) -> Outcome<Id> {
        let [outer, inner] = done;
        self.with_arguments(root, outer, &mut |scope, id| {
            scope.substituted(id, std::slice::from_ref(value), inner)
        })
    }

    /// The formula with no run in a sum that is a factor and not rational, so that the product can be spelled.
    pub fn with_factors_opened(&mut self, root: Id, done: &mut Rewritten) -> Outcome<Id> {
        let mut inner = Rewritten::new();
        self.rewrite(root, done, &|scope, id| !scope.formulas[id].is_rational, &mut |scope, id, operands| {
            let (kind, site) = (scope.formulas[id].kind.clone(), scope.formulas[id].site.clone());
            if !matches!(kind, Kind::Product | Kind::Quotient) {
                return Ok(None);
            }
            let mut factors = operands.to_vec();
            for factor in &mut factors {
                if matches!(scope.formulas[*factor].kind, Kind::Sum) && !scope.formulas[*factor].is_rational {
                    *factor = scope.without_runs(*factor, &mut inner)?;
                }
            }
            (factors != operands).then(|| scope.add(kind, &factors, &site)).transpose()
        })
    }

    fn without_runs(&mut self, root: Id, done: &mut Rewritten) -> Outcome<Id> {
        self.rewrite(root, done, &|_, _| true, &mut |scope, id, operands| {
            matches!(scope.formulas[id].kind, Kind::Run(..))
                .then(|| scope.opened(id, operands, &[]))
                .transpose()
        })
    }

    /// The formula with no run in the arguments of its functions, so that those can be spelled.
    pub fn with_arguments_opened(&mut self, root: Id, done: &mut Rewritten) -> Outcome<Id> {
        let mut inner = Rewritten::new();
        self.with_arguments(root, done, &mut |scope, argument| {
            let has_run = |id: &Id| matches!(scope.formulas[*id].kind, Kind::Run(..));
            if !scope
                .formulas
                .parts(&[argument], |id| {
                    id == argument || scope.formulas[id].is_rational || !scope.formulas[id].has_function
                })
                .iter()
                .any(has_run)
            {
                return Ok(argument);
            }
            scope.without_runs(argument, &mut inner)
        })
    }

    pub(super) fn substituted_in(&mut self, object: &Object, values: &[(String, Id)]) -> Outcome<Object> {
        self.spend(object.size())?;
        let mut done = Rewritten::new();
        object.map(&mut |id| self.substituted(id, values, &mut done))
    }

    /// The object after `subs` or `/.` with these arguments: rules, equations, pairs, or what is old and what is new.
    pub(super) fn replaced(&mut self, target: &Object, arguments: &[Object]) -> Outcome<Object> {
        let is_plain = |own: &Object| own.leaves().iter().all(|leaf| matches!(leaf, Object::Scalar(_)));
        let mut pairs: Vec<(Object, Object)> = Vec::new();
        match arguments {
            [old, new] if is_plain(old) && is_plain(new) && old.size() == new.size() => {
                pairs.extend(old.leaves().into_iter().zip(new.leaves()))
            }
            _ => {
                for argument in arguments {
                    for item in argument.items().unwrap_or(std::slice::from_ref(argument)) {
                        pairs.push(match (item, item.items()) {
                            (Object::Rule(rule), _) => (rule.key.clone(), rule.value.clone()?),
                            (Object::Equation(own), _) => {
                                (Object::Scalar(own.sides[0]), Object::Scalar(own.sides[1]))
                            }
                            (_, Some([old, new])) => (old.clone(), new.clone()),
                            _ => return Err(Fault::unplaced("this substitution is not understood")),
                        });
                    }
                }
            }
        }
        let mut values: Vec<(String, Id)> = Vec::new();
        for (old, new) in &pairs {
            let name = self
                .as_name(old)
                .filter(|name| !name.ends_with('_') && values.iter().all(|(own, _)| own != name));
            let name = name.ok_or_else(|| {
                Fault::unplaced("only names are replaced, each once: save the result instead")
            })?;
            values.push((name, self.scalar(new)?));
        }
        let holds_other = |(name, id): &(String, Id)| {
            values.iter().any(|(other, _)| other != name && self.formulas[*id].names.contains(other))
        };
        let is_head = |name: &str| {
            self.formulas.applications(&target.formulas()).iter().any(|(_, head)| head.name == name)
        };
        if matches!(target, Object::Function(_))
            || values.iter().any(|pair| holds_other(pair) && !self.grammar().has_patterns || is_head(&pair.0))
        {
            return Err(Fault::unplaced(
                "these substitutions depend on their order, or replace a function: save the result instead",
            ));
        }
        self.substituted_in(target, &values)
    }
}
