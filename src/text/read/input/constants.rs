//! Names that a language gives a value: as parameters, they would hide their relations to the functions and to each other.

use super::Input;
use crate::text::read::language::{Language, lists};
use crate::text::read::scope::{Id, Kind, Rewritten, Site};
use crate::text::read::source::Outcome;

impl Input<'_> {
    pub(super) fn spell_out_constants(&mut self, variable: &str) -> Outcome<()> {
        let (language, site) = (self.language.name(), &Site::NOWHERE);
        for name in self.scope.grammar().bases.split(' ') {
            if self.is_open(name, variable) && self.is_beside_exponential(name) {
                let value = self.scope.add(Kind::Standard("exp"), &[Id::ONE], site)?;
                self.replace(name, value)?;
            }
        }
        let has_number = self.declared.algebraic.is_some() || self.options.declared.algebraic.is_some();
        if self.language == Language::SAGE && !has_number && self.is_open("i", variable) {
            let unit = self.scope.add(Kind::Unit, &[], site)?;
            self.replace("i", unit)?;
        }
        if language == "mathematica" && self.is_open("Degree", variable) {
            let parts = [self.scope.name("Pi", site), self.scope.add(Kind::Number("180".into()), &[], site)?];
            let degree = self.scope.add(Kind::Quotient, &parts, site)?;
            self.replace("Degree", degree)?;
        }
        // In these two systems pi is a symbol like any other.
        let spellings = if lists("maple mathematica", language) { "Pi π" } else { "Pi pi π" };
        let used: Vec<&str> = spellings.split(' ').filter(|name| self.is_open(name, variable)).collect();
        for name in used.iter().skip(1) {
            let pi = self.scope.name(used[0], site);
            self.replace(name, pi)?;
        }
        Ok(())
    }

    /// Whether the problem holds `name`, and nothing says what it is.
    fn is_open(&self, name: &str, variable: &str) -> bool {
        let is_stated = name == variable || self.scope.is_constant(name) || !self.scope.is_free(name);
        self.used.contains(name) && !is_stated
    }

    /// Whether this name of Euler's number has a relation to a function. Where a language has two such names,
    /// either may be a parameter, unless it is raised to a power.
    fn is_beside_exponential(&self, name: &str) -> bool {
        let (formulas, is_only_name) = (&self.scope.formulas, self.scope.grammar().bases == name);
        let parts = formulas.parts(&self.problem.roots(), |id| !formulas[id].is_rational);
        parts.iter().any(|&id| match formulas[id].kind {
            Kind::Exponential(base) => base == name,
            Kind::Standard("exp" | "log" | "sinh" | "cosh" | "tanh") => is_only_name,
            _ => false,
        })
    }

    fn replace(&mut self, name: &str, value: Id) -> Outcome<()> {
        let (values, mut done) = ([(name.to_string(), value)], Rewritten::new());
        self.problem.rewrite(|id| self.scope.substituted(id, &values, &mut done))?;
        self.used.extend(self.scope.formulas[value].names.iter().map(str::to_string));
        Ok(())
    }
}
