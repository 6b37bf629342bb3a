//! A name is a constant only if nothing in the file says otherwise.

use std::collections::BTreeSet;

use super::Scope;
use super::formula::Id;
use super::object::{Binding, Object};
use crate::coeff::split_indices;
use crate::text::functions;
use crate::text::read::language::lists;
use crate::text::read::source::{Fault, Notes, Outcome, excerpt};
use crate::text::read::syntax::{Gap, Kind, Names, Token};

/// The names of functions that nobody writes without brackets, and that may well be parameters.
const ALSO_PARAMETERS: &str = "max min sum product int sign harmonic floor";

impl<'a> Scope<'a> {
    /// The values of those of `names` that the file's only rule for them makes a root or a function, as
    /// `{sq -> Sqrt[1 - 4/x]}` does. Such a name stands for that, and for no constant.
    pub fn abbreviations(&self, names: &BTreeSet<String>, notes: &mut Notes) -> Vec<(String, Id)> {
        let mut values = Vec::new();
        for (name, rules) in self.rules.iter().filter(|(name, _)| names.contains(*name)) {
            if let &[(Ok(id), offset)] = &rules[..]
                && !self.formulas[id].is_rational
                && !self.formulas[id].names.contains(name)
            {
                let shown = excerpt(name);
                notes.placed(
                    offset,
                    format!("this rule for {shown} is applied: --parameters {shown} makes it a constant"),
                );
                values.push((name.clone(), id));
            }
        }
        values
    }

    /// The names in formulas, where `s[1, k]` is one name as long as the variable is not known.
    pub fn names_in(&self, roots: &[Id]) -> BTreeSet<String> {
        let formulas = &self.formulas;
        let is_whole = |id: Id| !formulas[id].has_function || formulas.name(id).is_some();
        let inner = formulas.parts(roots, |id| !is_whole(id));
        let (mut plain, mut names) = (Names::default(), BTreeSet::new());
        for &id in inner.iter().flat_map(|&id| formulas.operands(id)).chain(roots).filter(|&&id| is_whole(id))
        {
            if formulas[id].has_function {
                names.extend(formulas.name(id))
            } else {
                plain = plain.with(&formulas[id].names)
            }
        }
        names.extend(plain.iter().map(str::to_string));
        names
    }

    /// Whether the file leaves `name` without a value in the end.
    pub fn is_free(&self, name: &str) -> bool {
        matches!(self.bindings.get(name), None | Some((Binding::Symbol, _)))
    }

    /// Whether a declaration makes `name` an ordinary symbol.
    pub fn is_symbol(&self, name: &str) -> bool {
        matches!(self.bindings.get(name), Some((Binding::Symbol, _)))
    }

    /// Whether a declaration or an option says that `name` is no function.
    pub fn is_constant(&self, name: &str) -> bool {
        self.is_symbol(name) || self.claimed.contains(name)
    }

    /// Whether a declaration makes `name` a function.
    pub fn is_function(&self, name: &str) -> bool {
        matches!(self.bindings.get(name), Some((Binding::Function(_), _)))
    }

    /// Whether statements such as `u[0] = 1` give values to this function.
    pub fn has_values(&self, head: &str) -> bool {
        self.tables.contains_key(head)
    }

    /// Where the name of a standard function stands before an operand, as in `sin t` and `sin^2(t)`.
    fn call_without_brackets(&self, name: &str) -> Option<usize> {
        if !functions::is_called_with_parentheses(name)
            || lists(ALSO_PARAMETERS, name)
            || self.is_symbol(name)
        {
            return None;
        }
        let lexer = self.lexer(0..self.text.len());
        let precedes_operand = |token: &Token| {
            let mut after = lexer.at(token.end());
            let has_exponent = after.take('^');
            if has_exponent {
                let is_enclosed = after.take('(');
                after.take('-');
                after.token();
                _ = is_enclosed && after.take(')');
            }
            let next = after.peek();
            let is_bracket = next.opens() && (has_exponent || next.gap == Gap::Blank);
            next.gap != Gap::Break && (is_bracket || matches!(next.kind, Kind::Name | Kind::Number))
        };
        lexer.tokens().find(|token| token.text == name && precedes_operand(token)).map(|token| token.offset)
    }

    /// Refuses a parameter of which the file says that it is something else, and warns if it gives it a value.
    pub fn check_parameter(&self, name: &str, variable: &str, notes: &mut Notes) -> Outcome<()> {
        if self.claimed.contains(name) {
            return Ok(());
        }
        let shown = excerpt(name);
        if let Some(offset) = self.call_without_brackets(name) {
            let advice =
                format!("write its argument in brackets, before any exponent, or use --parameters {shown}");
            return Err(Fault::syntax(
                offset,
                format!("{shown} is a function, but here it would be a factor: {advice}"),
            ));
        }
        let refusal = |offset: usize, what: &str| {
            Fault::syntax(
                offset,
                format!(
                    "{shown} is used as a constant, but {what}: put its value in before it is used, or use --parameters {shown}"
                ),
            )
        };
        let varies =
            |object: &Object| object.formulas().iter().any(|&id| self.formulas[id].names.contains(variable));
        for (value, offset) in self.rules.get(name).into_iter().flatten() {
            match value {
                Ok(id) if !self.formulas[*id].names.contains(variable) => {
                    notes.placed(
                        *offset,
                        format!(
                            "this value of {shown} is not put in: --set or --parameters {shown} settles it"
                        ),
                    );
                }
                _ => {
                    return Err(refusal(
                        *offset,
                        &format!("this statement gives it a rule that may depend on {variable}"),
                    ));
                }
            }
        }
        let head = split_indices(name).0;
        if let Some(&offset) = self.recursive.get(head).filter(|_| head != name) {
            return Err(refusal(offset, "this statement defines it by a recurrence"));
        }
        let Some((binding, step)) = self.bindings.get(name).or(self.bindings.get(head)) else {
            return Ok(());
        };
        let offset = self.steps[*step].span.start;
        // In these languages a later value changes no earlier one.
        let is_final = self.grammar().declares_functions;
        match binding {
            Binding::Symbol => return Ok(()),
            Binding::Function(_) if head != name => return Ok(()),
            Binding::Function(_) => return Err(refusal(offset, "this statement declares it a function")),
            Binding::Value(value) if is_final || !varies(value) && !matches!(value, Object::Function(_)) => {}
            _ if is_final => {}
            _ => {
                return Err(refusal(
                    offset,
                    &format!("this statement gives it a value that may depend on {variable}"),
                ));
            }
        }
        notes.placed(offset, format!("{shown} gets a value only after it is used, so it stays a name: --parameters {shown} or --set settles it"));
        Ok(())
    }

    /// Refuses a function that is used without a body, although the file gives it one.
    pub fn check_function(&self, name: &str, is_unknown: bool) -> Outcome<()> {
        let defined = match self.bindings.get(name) {
            Some((Binding::Value(_) | Binding::Unread(_) | Binding::Delayed(_), step)) => {
                Some(self.steps[*step].span.start)
            }
            _ => self.recursive.get(name).or(self.tables.get(name)).copied(),
        };
        match defined.filter(|_| !is_unknown && name != "Subscript") {
            Some(offset) => Err(Fault::syntax(
                offset,
                format!(
                    "{} is used as a function without a body, and this definition of it cannot be put in",
                    excerpt(name)
                ),
            )),
            None => Ok(()),
        }
    }

    /// These steps, and all whose definitions they use.
    pub fn sources(&self, steps: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(steps));
        while let Some(step) = pending.pop() {
            crate::control::tick(16);
            if found.insert(step) {
                pending.extend(&self.steps[step].uses);
            }
        }
        found
    }
}
