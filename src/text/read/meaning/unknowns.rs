//! What the functions in equations show: the variable, and which functions are the unknowns.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::Error;
use crate::text::equations::{Function, find};
use crate::text::read::ReadOptions;
use crate::text::read::likeness::USUAL_VARIABLES;
use crate::text::read::scope::{Equation, Formulas, Head, Id, Kind};
use crate::text::read::source::{Fault, Notes, Outcome, excerpt, listed, within};
use crate::text::read::syntax::resolve;

/// A user's function where it is applied.
pub(super) struct Application<'a> {
    pub id: Id,
    pub head: &'a Head,
    /// Whether it, or something that holds it, is differentiated.
    pub is_differentiated: bool,
}

/// The applications in an equation, from the left.
pub(super) fn applications<'a>(formulas: &'a Formulas, equation: &Equation) -> Vec<Application<'a>> {
    let (mut pending, mut found) = (vec![(equation.sides[1], false), (equation.sides[0], false)], Vec::new());
    let mut seen = HashSet::new();
    while let Some((id, is_under)) = pending.pop() {
        crate::control::tick(32);
        if !formulas[id].has_function || formulas[id].is_shared && !seen.insert((id, is_under)) {
            continue;
        }
        if let Kind::Applied(head) = &formulas[id].kind {
            found.push(Application { id, head, is_differentiated: is_under || head.is_differentiated() });
        }
        let is_under = is_under || matches!(formulas[id].kind, Kind::Derivative(..));
        pending.extend(formulas.operands(id).iter().rev().map(|&own| (own, is_under)));
    }
    found
}

/// The function that an application is of, if just one argument holds the variable, rationally, and the others are
/// names or integers.
pub(super) fn function(formulas: &Formulas, id: Id, variable: &str) -> Option<Function> {
    let (Kind::Applied(head), operands) = (&formulas[id].kind, formulas.operands(id)) else { return None };
    let position = operands.iter().position(|&own| formulas[own].names.contains(variable))?;
    let spelled = |(index, &argument): (usize, &Id)| match index == position {
        true => formulas[argument].is_rational.then(|| variable.to_string()),
        false => formulas.index(argument).filter(|own| own != variable),
    };
    let arguments = operands.iter().enumerate().map(spelled).collect::<Option<_>>()?;
    let is_ordinary = head.orders.iter().enumerate().all(|(index, &order)| order == 0 || index == position);
    is_ordinary.then(|| Function { head: head.name.clone(), arguments, position })
}

/// A function's name is its head, with the integers among its arguments as indices.
pub(super) fn name_of(function: &Function) -> String {
    let others = function.arguments.iter().enumerate().filter(|&(index, _)| index != function.position);
    let mut others = others.map(|(_, argument)| argument.as_str());
    let head = if function.head == "Subscript" { others.next() } else { None }.unwrap_or(&function.head);
    let indices: Vec<&str> = others.filter(|index| index.parse::<i64>().is_ok()).collect();
    if indices.is_empty() { head.to_string() } else { format!("{head}[{}]", indices.join(", ")) }
}

/// How plainly a place shows that a name is the variable, from the plainest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Differentiated,
    Shifted,
    Argument,
}

fn signs<'a>(formulas: &'a Formulas, equation: &Equation) -> BTreeSet<(Sign, &'a str)> {
    let mut signs = BTreeSet::new();
    for id in formulas.parts(&equation.sides, |id| formulas[id].has_function) {
        match &formulas[id].kind {
            Kind::Derivative(Some(name), _) => _ = signs.insert((Sign::Differentiated, &**name)),
            Kind::Applied(head) => {
                for (index, &argument) in
                    formulas.operands(id).iter().enumerate().skip(usize::from(head.name == "Subscript"))
                {
                    let sign = match formulas[argument].kind {
                        Kind::Name(_) if head.orders.get(index).is_some_and(|&order| order > 0) => {
                            Sign::Differentiated
                        }
                        Kind::Sum => Sign::Shifted,
                        _ => Sign::Argument,
                    };
                    let names = &formulas[argument].names;
                    signs.extend(names.iter().filter(|_| names.len() == 1).map(|name| (sign, name)));
                }
            }
            _ => {}
        }
    }
    signs
}

/// The variable: the name that functions are differentiated by, or shifted in, or else applied to.
/// Equations whose derivatives are all by another one are left out.
pub(super) fn find_variable(
    formulas: &Formulas,
    equations: &mut Vec<Equation>,
    given: Option<&str>,
    notes: &mut Notes,
) -> Outcome<String> {
    let (mut all, mut directions) = (BTreeSet::new(), Vec::new());
    let offset = |equation: &Equation| formulas[equation.sides[0]].site.span.start;
    for equation in equations.iter() {
        let own = signs(formulas, equation);
        let names: Vec<&str> =
            own.iter().filter(|(sign, _)| *sign == Sign::Differentiated).map(|&(_, name)| name).collect();
        if names.len() > 1 {
            let message = format!(
                "this equation has derivatives by {}: partial differential equations are not supported",
                listed(names)
            );
            return Err(Fault::unplaced(message).or_at(offset(equation)));
        }
        directions.push(names.first().copied());
        all.extend(own);
    }
    let variable = match given {
        Some(name) => resolve(name, all.iter().map(|&(_, name)| name)),
        None => guess_variable(formulas, equations, &all, notes)?,
    };
    let Some(index) = directions.iter().position(|own| own.is_some_and(|name| name != variable)) else {
        return Ok(variable);
    };
    let other = excerpt(directions[index].unwrap_or_default());
    if !directions.contains(&Some(&variable)) {
        let message = format!("this is a derivative by {other}, but the variable is {variable}: see --var");
        return Err(Fault::unplaced(message).or_at(offset(&equations[index])));
    }
    notes.guess(format!("the equations in {other} are passed over, and {other} is a parameter: --var {other} reads those instead"));
    let mut directions = directions.iter();
    equations.retain(|_| directions.next().is_some_and(|own| own.is_none_or(|name| name == variable)));
    Ok(variable)
}

fn guess_variable(
    formulas: &Formulas,
    equations: &[Equation],
    signs: &BTreeSet<(Sign, &str)>,
    notes: &mut Notes,
) -> Outcome<String> {
    let plainest = signs.first().map(|(sign, _)| *sign);
    let mut candidates: Vec<&str> =
        signs.iter().filter(|(sign, _)| Some(*sign) == plainest).map(|&(_, name)| name).collect();
    if plainest.is_none() {
        let sides: Vec<Id> = equations.iter().flat_map(|own| own.sides).collect();
        let heads: BTreeSet<&str> =
            formulas.applications(&sides).iter().map(|(_, head)| head.name.as_str()).collect();
        let occurs =
            |name: &&str| sides.iter().any(|&id| formulas[id].names.contains(name)) && !heads.contains(name);
        candidates = USUAL_VARIABLES.into_iter().filter(occurs).collect();
        notes.guess(format!(
            "{} is only guessed to be the variable: --var names it",
            candidates.first().unwrap_or(&"t")
        ));
    }
    if candidates.len() > 1 {
        return Err(Error::invalid(format!(
            "any of {} could be the variable: name it with --var",
            listed(candidates)
        ))
        .into());
    }
    Ok(candidates.first().unwrap_or(&"t").to_string())
}

/// How a function occurs.
#[derive(Default)]
struct Occurrence {
    count: usize,
    is_differentiated: bool,
    is_shifted: bool,
    may_be_standard: bool,
}

/// The functions of the variable in some equations.
pub(super) struct Functions {
    /// The function that leads each equation comes first, so that a first-order system gives D − M.
    all: Vec<Function>,
    occurrences: BTreeMap<Function, Occurrence>,
    equation_count: usize,
}

impl Functions {
    pub fn new(formulas: &Formulas, equations: &[Equation], variable: &str) -> Outcome<Self> {
        let (mut leaders, mut others, mut occurrences) =
            (Vec::new(), Vec::new(), BTreeMap::<_, Occurrence>::new());
        for equation in equations {
            let mut leader: Option<(Function, bool)> = None;
            for Application { id, head, is_differentiated } in applications(formulas, equation) {
                let Some(own) = function(formulas, id, variable) else { continue };
                if leader.as_ref().is_none_or(|(_, leads)| !leads && is_differentiated) {
                    leader = Some((own.clone(), is_differentiated));
                }
                let is_shifted = formulas.plain_name(formulas.operands(id)[own.position]).is_none();
                others.extend((!occurrences.contains_key(&own)).then(|| own.clone()));
                let occurrence = occurrences.entry(own).or_default();
                occurrence.count += 1;
                occurrence.is_differentiated |= is_differentiated;
                occurrence.is_shifted |= is_shifted;
                occurrence.may_be_standard = head.standard.is_some();
            }
            leaders.extend(leader.map(|(own, _)| own));
        }
        let mut seen = BTreeSet::new();
        let all: Vec<Function> =
            leaders.into_iter().chain(others).filter(|own| seen.insert(own.clone())).collect();
        let mut names = BTreeSet::new();
        match all.iter().map(name_of).find(|name| !names.insert(name.clone())) {
            Some(name) => {
                Err(Fault::unplaced(format!("{} is applied to different lists of arguments", excerpt(&name))))
            }
            None => Ok(Self { all, occurrences, equation_count: equations.len() }),
        }
    }

    /// Whether these functions make the equations a recurrence.
    pub fn are_shifted(&self, functions: &[Function]) -> bool {
        let any = |holds: fn(&Occurrence) -> bool| {
            functions.iter().filter_map(|own| self.occurrences.get(own)).any(holds)
        };
        !any(|own| own.is_differentiated) && any(|own| own.is_shifted)
    }

    /// The unknowns, and whether it is only a guess that the others are known. `stated` are those that the file names.
    pub fn unknowns(
        &self,
        options: &ReadOptions,
        stated: &[String],
        variable: &str,
        notes: &mut Notes,
    ) -> Outcome<(Vec<Function>, bool)> {
        within(
            self.all.len().max(self.equation_count),
            options.limits.dimension,
            "dimension",
            "a dimension",
        )?;
        if !options.unknowns.is_empty() {
            return self.named(options, variable, notes).map(|unknowns| (unknowns, false));
        }
        let is_stated = |own: &&Function| stated.contains(&own.head) || stated.contains(&name_of(own));
        let unknowns: Vec<Function> = self.all.iter().filter(is_stated).cloned().collect();
        // A solver may be asked for only some of the unknowns.
        let mut others = self.all.iter().filter(|own| !is_stated(own)).map(|own| &self.occurrences[own]);
        let are_all = unknowns.len() >= self.equation_count
            || others.all(|own| !own.is_differentiated && !own.is_shifted);
        if !unknowns.is_empty() && are_all {
            return Ok((unknowns, false));
        }
        let is_own = |own: &&Function| {
            !self.occurrences[*own].may_be_standard || self.occurrences[*own].is_differentiated
        };
        let mut functions: Vec<Function> = self.all.iter().filter(is_own).cloned().collect();
        if functions.is_empty() {
            functions = self.all.clone();
        }
        let (is_recurrence, count) = (self.are_shifted(&functions), self.equation_count);
        let those = |holds: fn(&Occurrence) -> bool| -> Vec<Function> {
            functions.iter().filter(|own| holds(&self.occurrences[*own])).cloned().collect()
        };
        let mut moving =
            if is_recurrence { those(|own| own.is_shifted) } else { those(|own| own.is_differentiated) };
        // In a recurrence a known function may be shifted too, but then as a rule it occurs only once.
        if is_recurrence && moving.len() > count {
            moving = those(|own| own.count > 1);
        }
        if !options.inhomogeneous || functions.len() <= count || moving.len() != count {
            return Ok((functions, false));
        }
        let known: Vec<String> = functions.iter().filter(|own| !moving.contains(own)).map(name_of).collect();
        let known = listed(known.iter().map(String::as_str));
        notes.guess(format!("{known}: only guessed to be known, and not unknown; --order with the names of all unknowns settles it"));
        Ok((moving, true))
    }

    fn named(&self, options: &ReadOptions, variable: &str, notes: &mut Notes) -> Outcome<Vec<Function>> {
        let names: Vec<String> = self.all.iter().map(name_of).collect();
        let mut unknowns = Vec::new();
        for name in &options.unknowns {
            unknowns.push(match find(&names, &self.all, name) {
                Ok(index) => self.all[index].clone(),
                // A program that states its language may name an unknown that no equation holds.
                Err(_) if options.language.is_some() && crate::coeff::check_name(name).is_ok() => {
                    notes.remark(format!("no equation holds the unknown {name}"));
                    Function { head: name.clone(), arguments: vec![variable.to_string()], position: 0 }
                }
                Err(error) => return Err(error.into()),
            });
        }
        if unknowns.len() < self.equation_count.min(self.all.len()) {
            notes.remark("there are fewer unknowns than equations, since each function that --order does not name is taken as known");
        }
        Ok(unknowns)
    }
}
