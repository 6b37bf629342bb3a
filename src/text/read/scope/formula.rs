//! Scalar formulas in no language: definitions are put in, and each name that is left is free.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::control::{self, Charge};
use crate::text::read::source::NOWHERE;
use crate::text::read::syntax::{Names, indexed};

/// A formula's operands have smaller numbers than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(usize);

impl Id {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

/// A user's function, or one of its derivatives.
#[derive(Clone, Debug, Default)]
pub(crate) struct Head {
    pub name: String,
    /// The order of the derivative in each argument. Later ones are zero.
    pub orders: Vec<usize>,
    /// Whether the notation fits a function of one argument only, as a prime does.
    pub has_one_argument: bool,
    /// Whether its arguments stand in square brackets, so that they may be indices.
    pub is_square: bool,
    /// The standard function that it is unless it is an unknown, as for `gamma`.
    pub standard: Option<&'static str>,
}

impl Head {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_string(), ..Self::default() }
    }

    pub fn raise(&mut self, argument: usize, order: usize) {
        self.orders.resize(self.orders.len().max(argument + 1), 0);
        self.orders[argument] = self.orders[argument].saturating_add(order);
    }

    pub fn is_differentiated(&self) -> bool {
        self.orders.iter().any(|&order| order > 0)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Kind<'a> {
    Number(Cow<'a, str>),
    Name(Cow<'a, str>),
    /// √−1.
    Unit,
    /// Text that holds the first names. The second have the values of the operands.
    Run(Names, Names),
    Sum,
    Negation,
    Product,
    Quotient,
    Power,
    SquareRoot,
    /// A root of this library's Sage output, with its index.
    SageRoot,
    OrePoly,
    /// A power of Euler's number, which is spelled like this.
    Exponential(&'static str),
    /// A function that the systems define, by its name in SymPy.
    Standard(&'static str),
    /// It has no operands if it stands bare, as in `y''`.
    Applied(Arc<Head>),
    /// By this name, or else by the variable, and of this order.
    Derivative(Option<Arc<str>>, usize),
}

/// Where a formula stands.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// Its sign or its first character.
    pub at: usize,
    pub span: Range<usize>,
}

impl Site {
    pub const NOWHERE: Self = Self { at: NOWHERE, span: NOWHERE..NOWHERE };
}

pub(crate) struct Formula<'a> {
    pub kind: Kind<'a>,
    pub site: Site,
    /// The free names in it. Those of functions are not among them.
    pub names: Names,
    /// Its value, if that is plainly a small integer.
    pub integer: Option<i64>,
    /// Whether it holds only arithmetic, roots of numbers and derivatives of those.
    pub is_rational: bool,
    /// Whether it holds a user's function.
    pub has_function: bool,
    /// Whether such a function is differentiated, or shifted.
    pub has_derivative: bool,
    pub has_shift: bool,
    /// The number of its parts that are not rational, each counted wherever it is used.
    pub weight: usize,
    /// Whether several formulas use it, so that its value is worth keeping.
    pub is_shared: bool,
    is_used: bool,
    operands_end: usize,
}

pub(crate) struct Formulas<'a> {
    all: Vec<Formula<'a>>,
    operands: Vec<Id>,
    charge: Charge,
}

impl<'a> std::ops::Index<Id> for Formulas<'a> {
    type Output = Formula<'a>;

    fn index(&self, id: Id) -> &Formula<'a> {
        &self.all[id.0]
    }
}

impl<'a> Formulas<'a> {
    pub fn new() -> Self {
        let mut formulas = Self { all: Vec::new(), operands: Vec::new(), charge: Charge::default() };
        for digit in ["0", "1"] {
            formulas.add(Kind::Number(digit.into()), &[], Site::NOWHERE);
        }
        formulas
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn operands(&self, id: Id) -> &[Id] {
        let start = id.0.checked_sub(1).map_or(0, |before| self.all[before].operands_end);
        &self.operands[start..self[id].operands_end]
    }

    pub fn add(&mut self, kind: Kind<'a>, operands: &[Id], site: Site) -> Id {
        control::tick(32 + operands.len());
        let own = match &kind {
            Kind::Name(name) => Names::new([Arc::from(&**name)]),
            Kind::Derivative(Some(name), _) => Names::new([name.clone()]),
            Kind::Run(all, bound) => all.without(|name| bound.contains(name) || name.ends_with(['(', '['])),
            _ => Names::default(),
        };
        let names = operands.iter().fold(own, |names, &id| names.with(&self[id].names));
        let is_new = operands.iter().all(|&id| self[id].names.len() < names.len());
        self.charge.grow(
            2 * (size_of::<Formula>() + 8 * operands.len()) + if is_new { 16 * names.len() } else { 0 },
        );
        let any = |holds: fn(&Formula) -> bool| operands.iter().any(|&id| holds(&self[id]));
        let head = if let Kind::Applied(head) = &kind { Some(head) } else { None };
        let is_rational = !any(|own| !own.is_rational) && self.keeps_rational(&kind, operands, &names);
        let has_function = head.is_some() || any(|own| own.has_function);
        let is_derivative = has_function && matches!(kind, Kind::Derivative(..))
            || head.is_some_and(|own| own.is_differentiated());
        let is_shift =
            head.is_some() && any(|own| !own.names.is_empty() && !matches!(own.kind, Kind::Name(_)));
        let formula = Formula {
            integer: self.integer(&kind, operands),
            is_rational,
            has_function,
            has_derivative: is_derivative || any(|own| own.has_derivative),
            has_shift: is_shift || any(|own| own.has_shift),
            weight: operands
                .iter()
                .fold(usize::from(!is_rational), |sum, &id| sum.saturating_add(self[id].weight)),
            is_shared: false,
            is_used: false,
            operands_end: self.operands.len() + operands.len(),
            kind,
            site,
            names,
        };
        for id in operands {
            let operand = &mut self.all[id.0];
            operand.is_shared = std::mem::replace(&mut operand.is_used, true);
        }
        self.operands.extend_from_slice(operands);
        self.all.push(formula);
        Id(self.all.len() - 1)
    }

    /// Whether this makes something rational of rational operands.
    fn keeps_rational(&self, kind: &Kind, operands: &[Id], names: &Names) -> bool {
        let is_number = names.iter().all(|name| name == "I");
        match kind {
            Kind::Power => is_number || self[operands[1]].integer.is_some(),
            Kind::SquareRoot => is_number,
            Kind::Exponential(_) | Kind::Standard(_) | Kind::Applied(_) => false,
            _ => true,
        }
    }

    fn integer(&self, kind: &Kind, operands: &[Id]) -> Option<i64> {
        let value = |index: usize| self[*operands.get(index)?].integer;
        match kind {
            Kind::Number(digits) => digits.parse().ok(),
            Kind::Negation => value(0)?.checked_neg(),
            Kind::Sum => value(0)?.checked_add(value(1)?),
            Kind::Product => value(0)?.checked_mul(value(1)?),
            Kind::Quotient => {
                (value(0)?.checked_rem(value(1)?)? == 0).then(|| value(0)?.checked_div(value(1)?))?
            }
            Kind::Power => value(0)?.checked_pow(value(1)?.try_into().ok()?),
            _ => None,
        }
    }

    pub fn plain_name(&self, id: Id) -> Option<&str> {
        if let Kind::Name(name) = &self[id].kind { Some(name) } else { None }
    }

    /// An argument as an index: an integer or a name without indices.
    pub fn index(&self, id: Id) -> Option<String> {
        let name = || self.plain_name(id).filter(|name| !name.ends_with(']')).map(str::to_string);
        self[id].integer.map(|value| value.to_string()).or_else(name)
    }

    /// The name that a formula is, or may be as `s[1, k]` may.
    pub fn name(&self, id: Id) -> Option<String> {
        match &self[id].kind {
            Kind::Name(name) => Some(name.to_string()),
            Kind::Applied(head) if head.is_square && head.orders.is_empty() && !head.name.ends_with(']') => {
                let indices: Vec<String> =
                    self.operands(id).iter().map(|&own| self.index(own)).collect::<Option<_>>()?;
                (!indices.is_empty()).then(|| indexed(&head.name, &indices))
            }
            _ => None,
        }
    }

    /// The formulas that `enters` lets through on the way down from `roots`, each once and from the left.
    pub fn parts(&self, roots: &[Id], enters: impl Fn(Id) -> bool) -> Vec<Id> {
        let (mut pending, mut found) = (roots.iter().rev().copied().collect::<Vec<_>>(), Vec::new());
        let mut seen = std::collections::HashSet::new();
        while let Some(id) = pending.pop() {
            control::tick(16);
            if enters(id) && (!self[id].is_shared || seen.insert(id)) {
                found.push(id);
                pending.extend(self.operands(id).iter().rev());
            }
        }
        found
    }

    pub fn names(&self, roots: &[Id]) -> Names {
        roots.iter().fold(Names::default(), |names, &id| names.with(&self[id].names))
    }

    /// The users' functions in `roots`, as they are applied.
    pub fn applications(&self, roots: &[Id]) -> Vec<(Id, &Head)> {
        let head = |id: Id| if let Kind::Applied(head) = &self[id].kind { Some((id, &**head)) } else { None };
        self.parts(roots, |id| self[id].has_function).into_iter().filter_map(head).collect()
    }
}
