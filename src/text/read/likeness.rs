//! Names that look like operators, or like something else than the parameters they would be taken for.

use std::collections::BTreeMap;

use crate::text::greek;
use crate::text::read::source::{Notes, excerpt};
use crate::{Error, Result};

/// How a prefix marks an operator.
struct Prefix {
    text: &'static str,
    ring: &'static str,
    /// Before a single letter it is an operator, even if that letter is nowhere else.
    is_plain_to_see: bool,
    /// It can be an operator with nothing after it.
    stands_alone: bool,
}

const fn prefix(text: &'static str, ring: &'static str, is_plain_to_see: bool, stands_alone: bool) -> Prefix {
    Prefix { text, ring, is_plain_to_see, stands_alone }
}

/// `T`, `F` and `Q` are ore_algebra's, and `d` is usual in Singular.
const PREFIXES: [Prefix; 13] = [
    prefix("D", "diff", true, true),
    prefix("∂", "diff", true, true),
    prefix("S", "shift", true, true),
    prefix("θ", "euler", true, true),
    prefix("ϑ", "euler", true, true),
    prefix("Θ", "euler", true, true),
    prefix("theta", "euler", false, true),
    prefix("Theta", "euler", false, true),
    prefix("Δ", "delta", false, false),
    prefix("T", "euler", false, false),
    prefix("F", "delta", false, false),
    prefix("Q", "qshift", false, false),
    prefix("d", "diff", false, false),
];
pub(crate) const USUAL_VARIABLES: [&str; 6] = ["t", "x", "y", "z", "n", "s"];

/// A name that looks like an operator.
pub(super) struct Likeness<'a> {
    pub ring: &'static str,
    pub variable: Option<&'a str>,
    /// It is never taken as a parameter unless it is declared as one.
    pub is_strong: bool,
}

pub(super) fn likeness<'a>(name: &'a str, is_known: impl Fn(&str) -> bool) -> Option<Likeness<'a>> {
    PREFIXES.iter().find_map(|prefix| {
        let rest = name.strip_prefix(prefix.text)?;
        if rest.is_empty() {
            let is_strong = matches!(name, "D" | "∂");
            return prefix.stands_alone.then_some(Likeness { ring: prefix.ring, variable: None, is_strong });
        }
        let rest = rest.strip_prefix('_').unwrap_or(rest);
        let mut letters = rest.chars();
        let is_short =
            letters.next().is_some_and(|c| c.is_alphabetic()) && letters.all(|c| c.is_ascii_digit());
        let fits = is_known(rest) || (prefix.is_plain_to_see && is_short);
        fits.then_some(Likeness {
            ring: prefix.ring,
            variable: Some(rest),
            is_strong: prefix.is_plain_to_see,
        })
    })
}

/// Whether `name` is `D`, or such as `Dx` beside an `x`.
pub(crate) fn is_plainly_operator(name: &str, is_known: &dyn Fn(&str) -> bool) -> bool {
    likeness(name, is_known).is_some_and(|look| look.is_strong && look.variable.is_none_or(is_known))
}

/// Singular prints `x2d` for x²·d when all its names are single letters.
pub(super) fn refuse_short_monomials(free: &[&str], operator: Option<&str>) -> Result<()> {
    let is_factor = |c: char| {
        let mut singles = free.iter().chain(&USUAL_VARIABLES).chain(&operator).chain(&["d"]);
        c.is_ascii_digit() || singles.any(|name| name.chars().eq([c]))
    };
    let is_monomial = |name: &&&str| name.chars().count() > 1 && name.chars().all(is_factor);
    match free.iter().find(is_monomial).filter(|_| operator.is_none_or(|name| name.len() == 1)) {
        Some(name) => Err(Error::invalid(format!(
            "{name} looks like Singular's short form of a monomial: export after short = 0, \
             or declare the name with --var, --op or --parameters"
        ))),
        None => Ok(()),
    }
}

/// Refuses a name among the would-be `parameters` that is another operator.
pub(super) fn refuse_second_operator(
    parameters: &[&str],
    operator: Option<&str>,
    is_known: &dyn Fn(&str) -> bool,
) -> Result<()> {
    let first = |name: &str| name.chars().next();
    for &name in parameters.iter().filter(|&&name| name != "D") {
        let Some(look) = likeness(name, is_known) else { continue };
        // Beside dx, dy is as plain to see as Dy is beside Dx.
        let is_sibling = |own: &str| own.chars().count() > 1 && first(own) == first(name);
        if look.is_strong || (look.variable.is_some() && operator.is_some_and(is_sibling)) {
            let (name, operator) = (excerpt(name), operator.unwrap_or("D"));
            return Err(Error::invalid(format!(
                "{name} looks like a second operator or derivation beside {operator}, and a ring has only one: \
                 partial differential and difference operators are not supported. \
                 Only if {name} is a constant, use --parameters {name}"
            )));
        }
    }
    Ok(())
}

/// Warnings about `parameters` that nobody declared.
pub(super) fn warn_of_names(
    parameters: &[&str],
    (variable, operator): (&str, &str),
    is_known: &dyn Fn(&str) -> bool,
    notes: &mut Notes,
) {
    let is_product = |name: &str| {
        let factors =
            name.strip_suffix(operator) == Some(variable) || name.strip_prefix(operator) == Some(variable);
        let power =
            name.strip_prefix(operator).or_else(|| name.strip_prefix(variable)?.strip_prefix(operator));
        factors || power.is_some_and(|digits| digits.parse::<u8>().is_ok_and(|power| power > 1))
    };
    let is_operator = |name: &str| {
        // Beside dx, dy is doubtful even if y is nowhere.
        let is_sibling = name.chars().next() == operator.chars().next();
        let is_variable =
            |own: &str| own == variable || is_known(own) || is_sibling && USUAL_VARIABLES.contains(&own);
        name == "D" || likeness(name, is_variable).is_some_and(|look| look.variable.is_some_and(is_variable))
    };
    let mut spellings = BTreeMap::from([(greek::spelled_out(variable), variable)]);
    for &name in parameters {
        let twin = spellings.insert(greek::spelled_out(&name.replace('µ', "μ")), name);
        let looks_like = match twin {
            _ if is_operator(name) => "an operator".to_string(),
            _ if is_product(name) => "a product or a power without its * or ^".to_string(),
            Some(twin) => format!("another spelling of {}", excerpt(twin)),
            None => continue,
        };
        let name = excerpt(name);
        notes.guess(format!(
            "{name} looks like {looks_like}, but is taken as a parameter; if it is one, --parameters {name} says so"
        ));
    }
}
