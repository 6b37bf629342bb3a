//! What a statement holds that could be the problem: a matrix, or equations.

use std::ops::Range;

use super::Scope;
use super::formula::{Id, Kind};
use super::object::{Equation, Grid, Object};
use crate::control::Charge;
use crate::text::read::likeness::is_plainly_operator;
use crate::text::read::source::{Fault, Outcome, excerpt};

/// How a statement got its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// From a comment, a label or a string; or it has none.
    Label,
    /// Later statements may use the name for its value.
    Assignment,
    /// The same for a function, of which this is the value at its own parameters.
    Function,
    /// A symbol that is a key of an association, and often the variable.
    Key,
}

pub(crate) enum Content {
    /// One expression with no brackets around it.
    Lone(Id),
    Matrix(Grid),
    /// The flag says whether they have signs, and are not just meant to vanish.
    Equations(Vec<Equation>, bool),
    /// It is refused only if it is chosen. The flag says whether it starts like a matrix.
    Unread(Fault, bool),
}

/// Something that `--matrix` can choose.
pub(crate) struct Candidate {
    pub name: Option<String>,
    pub naming: Naming,
    /// The name of the list of matrices or the association that it is a member of.
    pub group: Option<String>,
    pub step: usize,
    pub span: Range<usize>,
    pub content: Content,
    /// Where a later statement changes it.
    pub change: Option<usize>,
    pub(super) object: Option<Object>,
    _charge: Charge,
}

/// How to tell expressions that are meant to vanish from entries.
pub(crate) struct Expectation<'a> {
    /// Whether the unknowns are named, so that any function may be one.
    pub has_unknowns: bool,
    /// Whether a program says that the text is equations, which need not hold a function then.
    pub names_unknowns: bool,
    /// Whether such expressions may be equations at all.
    pub takes_vanishing: bool,
    pub operator: Option<&'a str>,
}

impl Candidate {
    pub(super) fn new(
        name: Option<String>,
        naming: Naming,
        step: usize,
        span: Range<usize>,
        content: Content,
    ) -> Self {
        Self {
            name,
            naming,
            group: None,
            step,
            span,
            content,
            change: None,
            object: None,
            _charge: Charge::of::<Self>(4),
        }
    }

    pub fn is_equations(&self) -> bool {
        matches!(self.content, Content::Equations(..))
    }

    pub fn is_list(&self) -> bool {
        !matches!(self.content, Content::Lone(_) | Content::Unread(_, false))
    }

    pub fn formulas(&self) -> Vec<Id> {
        match &self.content {
            Content::Lone(id) => vec![*id],
            Content::Matrix(grid) => grid.cells.clone(),
            Content::Equations(equations, _) => equations.iter().flat_map(|own| own.sides).collect(),
            Content::Unread(..) => Vec::new(),
        }
    }
}

impl<'a> Scope<'a> {
    /// Whether a function or one of its values, such as `u[0]`, stands in a formula.
    fn may_hold_unknown(&self, id: Id) -> bool {
        self.formulas[id].has_function || self.formulas[id].names.iter().any(|name| name.ends_with(']'))
    }

    /// Whether an expression is an operator with functions as coefficients, and so no equation.
    fn is_operator(&self, id: Id, expectation: &Expectation) -> bool {
        let formula = &self.formulas[id];
        let is_stated = |name: &str| {
            expectation.operator == Some(name) || self.stated.operators.iter().any(|own| own.name == name)
        };
        let looks_so = |name: &str| {
            !self.claimed.contains(name) && is_plainly_operator(name, &|own| formula.names.contains(own))
        };
        let Some(name) = formula.names.iter().find(|name| is_stated(name) || looks_so(name)) else {
            return false;
        };
        // D may be a constant of diffusion, in an expression that is linear in its functions.
        let is_sum = |id: Id| matches!(self.formulas[id].kind, Kind::Sum | Kind::Negation);
        let sums = self.formulas.parts(&[id], is_sum);
        let mut terms = sums.iter().flat_map(|&sum| self.formulas.operands(sum));
        name != "D"
            || is_stated(name)
            || !formula.has_derivative
            || terms
                .any(|&term| !self.formulas[term].has_function && self.formulas[term].names.contains(name))
    }

    /// The equations that an object is, if it is some, and whether they have signs.
    fn equations(
        &mut self,
        object: &Object,
        expectation: &Expectation,
    ) -> Outcome<Option<(Vec<Equation>, bool)>> {
        let formulas = object.formulas();
        let moves =
            formulas.iter().any(|&id| self.formulas[id].has_derivative || self.formulas[id].has_shift);
        let has_function = formulas.iter().any(|&id| self.formulas[id].has_function);
        if !expectation.has_unknowns && !formulas.iter().any(|&id| self.may_hold_unknown(id)) {
            return Ok(None);
        }
        let leaves = object.leaves();
        let is_rule = |own: &Object| matches!(own, Object::Rule(rule) if matches!(rule.key, Object::Scalar(id) if self.formulas[id].has_function));
        let has_signs = leaves.iter().any(|own| matches!(own, Object::Equation(_)) || moves && is_rule(own));
        let is_flat = match object {
            Object::Matrix(grid) => {
                grid.rows.min(grid.columns) == 1 && !self.grammar().has_prose || grid.columns == 1
            }
            other => other.depth() <= 1,
        };
        let is_bare = self
            .formulas
            .applications(&formulas)
            .iter()
            .any(|(id, _)| self.formulas.operands(*id).is_empty());
        let may_vanish = expectation.takes_vanishing
            && is_flat
            && (moves || is_bare || expectation.has_unknowns && (has_function || expectation.names_unknowns));
        if !has_signs && (!may_vanish || formulas.iter().any(|&id| self.is_operator(id, expectation))) {
            return Ok(None);
        }
        let mut equations = Vec::new();
        for leaf in &leaves {
            let sides = match leaf {
                Object::Equation(equation) => {
                    equations.push(*equation);
                    continue;
                }
                Object::Rule(rule) => [self.scalar(&rule.key)?, self.scalar(&rule.value.clone()?)?],
                other => [self.scalar(other)?, Id::ZERO],
            };
            equations.push(Equation { sides, is_restricted: false });
        }
        Ok(Some((equations, has_signs)))
    }

    fn content(&mut self, object: &Object, expectation: &Expectation) -> Outcome<Content> {
        if let Some((equations, has_signs)) = self.equations(object, expectation)? {
            return Ok(Content::Equations(equations, has_signs));
        }
        match object {
            Object::Equation(_) => Err(Fault::unplaced("this equation holds no function")),
            Object::List(_) | Object::Matrix(_) => self.grid(object).map(Content::Matrix),
            _ => self.scalar(object).map(Content::Lone),
        }
    }

    /// Adds what a statement's value offers: itself, or the members of an association or a list of matrices.
    pub(super) fn offer(
        &mut self,
        template: Candidate,
        object: &Object,
        expectation: &Expectation,
        all: &mut Vec<Candidate>,
    ) {
        let items = object.items().unwrap_or_default();
        let is_key = |own: &Object| matches!(own, Object::Rule(rule) if !matches!(rule.key, Object::Scalar(id) if self.formulas[id].has_derivative || self.formulas[id].has_shift));
        let is_association = !items.is_empty()
            && items.iter().all(is_key)
            && !object.formulas().iter().any(|&id| self.formulas[id].has_shift && object.depth() == 2);
        let is_several = items.first().is_some_and(|first| first.depth() >= 2 && first.is_container());
        let members = if is_association || is_several { items } else { std::slice::from_ref(object) };
        for member in members {
            let (mut name, mut naming, mut span) = (
                template.name.clone().filter(|_| members.len() == 1),
                template.naming,
                template.span.clone(),
            );
            let value = match member {
                Object::Rule(rule) if is_association => {
                    (name, naming) = match &rule.key {
                        Object::Text(text) => (Some(excerpt(text)), Naming::Label),
                        key => self.as_name(key).map_or(
                            (self.integer(key).ok().map(|own| own.to_string()), Naming::Label),
                            |own| (Some(own), Naming::Key),
                        ),
                    };
                    span.start = rule.at;
                    rule.value.clone()
                }
                _ => Ok(member.clone()),
            };
            let is_list = !matches!(&value, Ok(own) if !own.is_container());
            let content = value.clone().and_then(|own| self.content(&own, expectation));
            let content = content.unwrap_or_else(|fault| Content::Unread(fault.or_at(span.start), is_list));
            let group = template.name.clone().filter(|_| is_association || is_several);
            all.push(Candidate {
                group,
                object: value.ok(),
                ..Candidate::new(name, naming, template.step, span, content)
            });
        }
    }
}
