//! Which name is the variable, which the operator, and which are parameters.

use std::collections::BTreeSet;

use super::numbers::{Numbers, Unit};
use super::spec::{algebraic_number, build_ring, names_in, split_spec};
use crate::coeff::{Radical, check_name};
use crate::text::greek;
use crate::text::read::Limits;
use crate::text::read::language::lists;
use crate::text::read::likeness::{
    USUAL_VARIABLES, likeness, refuse_second_operator, refuse_short_monomials, warn_of_names,
};
use crate::text::read::options::Declared;
use crate::text::read::source::{Notes, Outcome, excerpt, listed, within};
use crate::text::read::syntax::{NOT_NUMBERS, index_names, resolve};
use crate::{Error, Field, Integer, Result, Ring};

const RARER_VARIABLES: [&str; 7] = ["r", "u", "w", "tau", "τ", "ξ", "ρ"];
const USUAL_PARAMETERS: [&str; 6] = ["eps", "ep", "epsilon", "e", "d", "q"];

/// What the texts hold.
pub(crate) struct Evidence<'a> {
    /// The names of the matrices that are read.
    pub used: BTreeSet<String>,
    /// Those that may be the variable or the operator: also the names of other matrices in the same texts.
    pub nearby: BTreeSet<String>,
    /// Those of them that only the expression of an option holds, such as a point or a new variable.
    pub from_options: BTreeSet<String>,
    /// Whether the texts are in this library's own language, whose usual names are t and D.
    pub is_own: bool,
    /// Whether `x2d` may stand for x²·d, as in Singular.
    pub has_short_monomials: bool,
    pub unit: Unit,
    pub is_system: bool,
    /// Whether all texts hold equations, and so no operator.
    pub is_equations: bool,
    /// The names that are given values, and those values.
    pub values: &'a [(String, String)],
}

/// The names of a ring, but for the parameters that its entries bring.
pub(crate) struct Roles {
    pub variable: String,
    operator: String,
    spec: String,
    /// Those that are declared, in their order.
    parameters: Vec<String>,
    /// The names that options bring.
    more: BTreeSet<String>,
    root: Option<(String, Vec<Integer>)>,
    radicals: Vec<Radical>,
    unit: Unit,
}

/// The one name in `free` that is an operator, if any is.
fn find_operator<'a>(
    free: &[&'a str],
    evidence: &Evidence,
    is_known: &dyn Fn(&str) -> bool,
) -> Result<Option<&'a str>> {
    let is_singular_d = |name: &str| name == "d" && evidence.has_short_monomials;
    let of_strength = |strong: bool| -> Vec<&str> {
        let fits = |name: &&str| {
            likeness(name, is_known).map_or(!strong && is_singular_d(name), |l| l.is_strong == strong)
        };
        free.iter().copied().filter(fits).collect()
    };
    let mut candidates = of_strength(true);
    if candidates.is_empty() && !evidence.is_system {
        candidates = of_strength(false);
    }
    if candidates.len() > 1 {
        return Err(Error::invalid(format!(
            "any of {} could be the operator, and a ring has only one: partial differential and difference \
             operators are not supported. Only if all but one are constants, name that one with --op and \
             the others with --parameters",
            listed(candidates)
        )));
    }
    Ok(candidates.pop())
}

/// The variable, among names that are nothing else.
fn find_variable<'a>(free: &[&'a str], operator: Option<&str>, is_own: bool) -> Result<&'a str> {
    let has_default_names = operator == Some("D") || (operator.is_none() && is_own);
    if has_default_names && free.contains(&"t") {
        return Ok("t");
    }
    let mut candidates: Vec<&str> =
        free.iter().copied().filter(|name| USUAL_VARIABLES.contains(name)).collect();
    if candidates.is_empty() && !has_default_names {
        candidates = free.to_vec();
        candidates.retain(|name| {
            !USUAL_PARAMETERS.contains(&greek::spelled_out(name).as_str())
                && *name != "I"
                && !name.ends_with(']')
        });
    }
    if candidates.len() > 1 {
        return Err(Error::invalid(format!(
            "any of {} could be the variable: name it with --var",
            listed(candidates)
        )));
    }
    Ok(candidates.pop().unwrap_or("t"))
}

/// The files' own names if the variable is among them, and otherwise all.
fn without_names_of_options<'a>(
    free: &[&'a str],
    operator: Option<&str>,
    evidence: &Evidence,
) -> Vec<&'a str> {
    let own: Vec<&str> = free.iter().copied().filter(|name| !evidence.from_options.contains(*name)).collect();
    let has_usual = own.iter().any(|name| USUAL_VARIABLES.contains(name));
    let has_rarer =
        find_variable(&own, operator, evidence.is_own).is_ok_and(|name| RARER_VARIABLES.contains(&name));
    if has_usual || has_rarer { own } else { free.to_vec() }
}

/// Says so if another name than the guessed `variable` could be it, or if it could be a constant.
fn doubt_variable(variable: &str, free: &[&str], spec: &str, operator: Option<&str>) -> Option<String> {
    let is_usual = USUAL_VARIABLES.contains(&variable);
    let is_absent = !free.contains(&variable);
    let is_rival =
        |name: &str| USUAL_VARIABLES.contains(&name) || is_absent && RARER_VARIABLES.contains(&name);
    let rival = free.iter().find(|&&name| name != variable && is_rival(name));
    let variable = excerpt(variable);
    match rival {
        Some(rival) => Some(format!(
            "{variable} is only guessed to be the variable, and {rival} is taken as a parameter: \
             --var {variable} or --var {rival} settles it"
        )),
        None if !is_usual
            || variable == "n" && spec == "diff"
            || operator == Some("D") && lists("y s", &variable) =>
        {
            Some(format!(
                "{variable} is only guessed to be the variable: --var {variable} confirms it, and --var t makes it a constant"
            ))
        }
        None => None,
    }
}

/// `stem`, lengthened by `more` until it is free.
fn unused(stem: &str, more: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = stem.to_string();
    while is_taken(&name) {
        name.push_str(if check_name(more).is_ok() { more } else { "_" });
    }
    name
}

/// The variable that an operator's name gives, as `Dx` does. In `DF` beside an `x`, the F is rather a function's name.
fn implied_variable<'a>(
    implied: &'a str,
    operator: &str,
    free: &[&'a str],
    notes: &mut Notes,
) -> Result<&'a str> {
    let usual: Vec<&str> = free.iter().copied().filter(|name| USUAL_VARIABLES.contains(name)).collect();
    if usual.is_empty() || free.contains(&implied) || USUAL_VARIABLES.contains(&implied) {
        return Ok(implied);
    }
    let is_variable =
        RARER_VARIABLES.contains(&implied) || operator.starts_with('S') && lists("i j k l m", implied);
    let (variable, rival) =
        if is_variable { (implied, usual[0]) } else { (find_variable(&usual, None, false)?, implied) };
    let [shown, rival, operator] = [variable, rival, operator].map(excerpt);
    notes.guess(format!("{operator} is only guessed to act on {shown}: --op {operator} with --var {shown} or --var {rival} settles it"));
    Ok(variable)
}

impl Roles {
    /// `notes` gains a warning for each guess.
    pub fn new(
        declared: &Declared,
        evidence: &Evidence,
        limits: &Limits,
        notes: &mut Notes,
    ) -> Outcome<Self> {
        let known =
            |name: &String| resolve(name, evidence.nearby.iter().chain(&evidence.used).map(String::as_str));
        let (given_variable, given_operator) =
            (declared.variable.as_ref().map(known), declared.operator.as_ref().map(known));
        within(declared.parameters.len(), limits.names, "names", "the number of names")?;
        let mut roles = Self {
            variable: String::new(),
            operator: String::new(),
            spec: String::new(),
            parameters: declared.parameters.iter().map(known).collect(),
            more: BTreeSet::new(),
            root: declared.algebraic.as_ref().map(|text| algebraic_number(text, limits)).transpose()?,
            radicals: declared.radicals.clone(),
            unit: evidence.unit,
        };
        let (nearby, constants) = roles.read_options(declared, evidence, limits)?;
        let is_given = |name: &str| given_variable.iter().chain(&given_operator).any(|own| own == name);
        let is_number = |name: &str| roles.root.as_ref().is_some_and(|(own, _)| own == name);
        let is_claimed = |name: &str| constants.contains(name) || is_given(name) || is_number(name);
        let is_used = |name: &str| evidence.used.contains(name) || roles.more.contains(name);
        let mut free: Vec<&str> =
            nearby.iter().map(String::as_str).filter(|name| !is_claimed(name)).collect();
        let is_known = |name: &str| nearby.contains(name) || given_variable.as_deref() == Some(name);

        let operator = match &given_operator {
            Some(name) => Some(name.as_str()),
            None if evidence.is_equations => None,
            None => find_operator(&free, evidence, &is_known)?,
        };
        free.retain(|&name| Some(name) != operator);
        if evidence.has_short_monomials {
            refuse_short_monomials(&free, operator)?;
        }
        let mut undeclared: Vec<&str> = free.iter().copied().filter(|&name| is_used(name)).collect();
        if !evidence.is_equations {
            refuse_second_operator(&undeclared, operator, &is_known)?;
        }
        let look = operator.and_then(|name| likeness(name, is_known));
        let spec = declared.ring.as_deref().or(look.as_ref().map(|look| look.ring)).unwrap_or("diff");
        if let (None, Some(name), Some(false)) =
            (&given_operator, operator, look.as_ref().map(|look| look.is_strong))
        {
            notes.guess(format!("{name} is only guessed to be the operator: --op {name} confirms it, and --parameters {name} makes it a constant"));
        }
        let variable = match (
            given_variable.as_deref(),
            look.and_then(|look| look.variable),
            operator.unwrap_or_default(),
        ) {
            (Some(given), Some(implied), name)
                if given != implied
                    && given_operator.is_none()
                    && implied.starts_with(char::is_lowercase) | nearby.contains(implied) =>
            {
                return Err(Error::invalid(format!(
                    "{name} looks like an operator in {implied}, but the variable is {given}: use --var {implied}; \
                     or --op {name} if it acts on {given}, or --parameters {name} if it is a constant"
                ))
                .into());
            }
            (Some(name), ..) => name.to_string(),
            (None, Some(implied), name) => implied_variable(implied, name, &free, notes)?.to_string(),
            // Where nothing acts on the variable, it does not matter which name it is.
            (None, None, _) if split_spec(spec)?.0 == "commutative" => {
                unused(find_variable(&free, operator, evidence.is_own).unwrap_or("t"), "_", is_claimed)
            }
            (None, None, _) => {
                let own = without_names_of_options(&free, operator, evidence);
                let name = find_variable(&own, operator, evidence.is_own)?;
                // An option may name a system's new variable, which is then no rival.
                let rivals = if evidence.is_system { &own } else { &free };
                if let Some(note) =
                    doubt_variable(name, rivals, declared.ring.as_ref().map_or(spec, |_| ""), operator)
                {
                    notes.guess(note);
                }
                name.to_string()
            }
        };
        let is_open = given_variable.is_none()
            && !nearby.contains(&variable)
            && operator.is_none_or(|name| name == "D");
        refuse_moving_values(evidence, &variable, is_open, limits)?;
        if given_variable.is_none() && (constants.contains(&variable) || is_number(&variable)) {
            return Err(Error::invalid(format!(
                "{variable} would be the variable, but it is used as a constant: name the variable with --var"
            ))
            .into());
        }
        let operator = operator
            .map_or_else(|| unused("D", &variable, |name| is_used(name) || is_claimed(name)), str::to_string);
        undeclared.retain(|&name| name != variable);
        warn_of_names(&undeclared, (&variable, &operator), &is_known, notes);
        let spec = spec.to_string();
        Ok(Self { variable, operator, spec, ..roles })
    }

    /// Takes the names that values and the ring's spec bring. Gives those that may have a role, and those that are constants.
    fn read_options(
        &mut self,
        declared: &Declared,
        evidence: &Evidence,
        limits: &Limits,
    ) -> Outcome<(BTreeSet<String>, BTreeSet<String>)> {
        let (mut nearby, mut constants) =
            (evidence.nearby.clone(), BTreeSet::from_iter(self.parameters.iter().cloned()));
        let all = || evidence.nearby.iter().chain(&evidence.used).map(String::as_str);
        for (name, value) in evidence.values {
            let (name, in_value) = (resolve(name, all()), names_in("value", value, limits)?);
            // One matrix of a list need not use every name that the others do.
            let occurs = all().any(|own| own == name || index_names(own).any(|index| index == name));
            self.more.extend(occurs.then(|| name.clone()).into_iter().chain(in_value.iter().cloned()));
            constants.extend(in_value.into_iter().chain([name]));
        }
        if let Some(spec) = &declared.ring {
            let (name, arguments) = split_spec(spec)?;
            for argument in arguments {
                let names = names_in("ring", argument, limits)?;
                if name == "qshift" { &mut constants } else { &mut nearby }.extend(names.iter().cloned());
                self.more.extend(names);
            }
        }
        // `p[x]` is a function if x is the variable.
        let indices = evidence.used.iter().flat_map(|name| index_names(name));
        nearby.extend(indices.filter(|index| USUAL_VARIABLES.contains(index)).map(str::to_string));
        nearby.retain(|name| !lists(NOT_NUMBERS, name));
        Ok((nearby, constants))
    }

    /// The ring with these names, and with the radicals that evaluation has `found`.
    pub fn ring(
        &self,
        used: &BTreeSet<String>,
        found: Option<&[Radical]>,
        limits: &Limits,
        notes: &mut Notes,
    ) -> Outcome<Ring> {
        let names: BTreeSet<&str> = used
            .iter()
            .chain(&self.more)
            .map(String::as_str)
            .filter(|name| !lists(NOT_NUMBERS, name))
            .collect();
        let has_role = |name: &str| name == self.variable || name == self.operator;
        let is_i_free =
            names.contains("I") && !has_role("I") && !self.parameters.iter().any(|name| name == "I");
        let numbers = Numbers::new(
            self.root.clone(),
            &self.radicals,
            found,
            if is_i_free { self.unit } else { Unit::Never },
        )?;
        if is_i_free && !numbers.has_name("I") {
            notes.guess("I is taken as a parameter; --algebraic 'I^2+1' makes it a square root of -1");
        }
        let mut seen = BTreeSet::new();
        let all = self.parameters.iter().map(String::as_str).chain(names);
        let parameters: Vec<&str> =
            all.filter(|&name| !has_role(name) && !numbers.has_name(name) && seen.insert(name)).collect();
        let field = Field::new(&self.variable, &parameters)?;
        build_ring(&self.spec, &numbers.adjoin(field)?, &self.operator, limits)
    }
}

/// Refuses a value that holds the variable; or, where that `is_open`, a usual variable of the texts.
fn refuse_moving_values(evidence: &Evidence, variable: &str, is_open: bool, limits: &Limits) -> Outcome<()> {
    for (name, value) in evidence.values {
        let may_be_variable = |own: &String| {
            own == variable
                || is_open && USUAL_VARIABLES.contains(&own.as_str()) && evidence.nearby.contains(own)
        };
        if let Some(own) = names_in("value", value, limits)?.into_iter().find(may_be_variable) {
            let [name, value] = [name, value].map(|text| excerpt(text));
            return Err(Error::invalid(format!(
                "--set gives constants only, and {own} is the variable. To restrict a system in several variables to a curve, \
                 give the matrices of all of them with --along {name}={value}; if {own} is a constant, name the variable with --var"
            ))
            .into());
        }
    }
    Ok(())
}
