//! One text: its chosen statements, and their value in a ring.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::choose;
use super::doubts::Doubt;
use super::equations::System;
use super::evaluate::{Evaluated, evaluate};
use super::layout::{Content, Grid, Layout, Naming, Statement};
use super::lexer::Syntax;
use super::likeness::USUAL_VARIABLES;
use super::names::{Names, plain_name, resolve};
use super::options::{Declared, Products, ReadOptions};
use super::source::{Fault, Outcome, Source};
use super::value::Arithmetic;
use super::{json, statements};
use crate::control::{self, Charge};
use crate::text::Equations;
use crate::{Error, Matrix, Operator, Phase, Ring, RingKind};

/// Entries are evaluated in runs of about this many bytes, with a report of progress after each.
const BATCH_BYTES: usize = 8 << 20;
/// Each warning with a place costs a pass over the text.
const MOST_PLACED_NOTES: usize = 8;

/// A statement that must be evaluated.
struct Step<'a> {
    grid: Grid<'a>,
    offset: usize,
    is_named: bool,
    /// The name by which later steps use it.
    defines: Option<String>,
    is_chosen: bool,
}

pub(super) struct Input<'a> {
    source: &'a Source<'a>,
    options: &'a ReadOptions,
    /// What the header, a key or the equations say about the ring.
    pub declared: Declared,
    /// The names that the ring must have.
    pub names: Names,
    /// Those, and the names of the other statements.
    pub nearby: Names,
    steps: Vec<Step<'a>>,
    system: Option<System<'a>>,
    products: Products,
    is_report: bool,
    notes: Vec<String>,
}

impl<'a> Input<'a> {
    /// `earlier` holds the options, and what earlier texts say.
    pub fn new(source: &'a Source, options: &'a ReadOptions, earlier: &Declared) -> Outcome<Self> {
        let (text, limits) = (source.text(), &options.limits);
        let mut layout = if json::is_json(text) {
            json::parse(text, limits)
        } else {
            statements::parse(text, options.matrix.is_some(), limits)
        }?;
        let products = if options.products == Products::Auto { layout.products } else { options.products };
        let mut input = Self {
            source,
            options,
            declared: std::mem::take(&mut layout.declared),
            names: Names::default(),
            nearby: Names::default(),
            steps: Vec::new(),
            system: None,
            products,
            is_report: layout.is_report,
            notes: Vec::new(),
        };
        let known = options.known_ring.as_ref().map(|ring| ring.field().variable_name());
        let variable =
            known.or(earlier.variable.as_deref()).or(input.declared.variable.as_deref()).map(plain_name);
        input.check_definitions(&layout, earlier)?;
        let chosen = choose(&layout, options, variable.as_deref(), &mut input.notes)?;
        input.adopt_key(&layout, &chosen, variable.as_deref());
        input.read_equations(&layout, &chosen, variable.as_deref(), earlier)?;
        input.plan(layout, &chosen.into_iter().collect(), earlier)?;
        Ok(input)
    }

    /// The definitions of rings are not read, so options must say what they do.
    fn check_definitions(&mut self, layout: &Layout, earlier: &Declared) -> Outcome<()> {
        if self.options.known_ring.is_some() {
            return Ok(());
        }
        if let (Some(offset), None, None) =
            (layout.number_definition, &earlier.algebraic, &self.declared.algebraic)
        {
            let advice = "give its minimal polynomial with --algebraic";
            return Err(Fault::syntax(
                offset,
                format!("this statement defines an algebraic number, and is not read: {advice}"),
            ));
        }
        if let (Some(offset), None, None) = (layout.ring_definition, &earlier.ring, &self.declared.ring) {
            let message = "this definition of a ring is not read, and the ring is guessed from the names: --ring names it";
            self.notes.push(self.source.placed(offset, message));
        }
        Ok(())
    }

    /// The key of a chosen member of an association is its variable.
    fn adopt_key(&mut self, layout: &Layout, chosen: &[usize], variable: Option<&str>) {
        let &[index] = chosen else { return };
        let Statement { name: Some(key), naming: Naming::Key, .. } = &layout.statements[index] else {
            return;
        };
        if !layout.names.used.contains(key) && !USUAL_VARIABLES.contains(&key.as_str()) {
            return;
        }
        match variable.filter(|name| resolve(name, [key].into_iter()) != *key) {
            Some(name) => self.notes.push(format!(
                "the matrix has the key {key}, but the variable is {name}: --var {key} makes them agree"
            )),
            None if variable.is_none() => self.declared.variable = Some(key.clone()),
            None => {}
        }
    }

    fn read_equations(
        &mut self,
        layout: &Layout,
        chosen: &[usize],
        variable: Option<&str>,
        earlier: &Declared,
    ) -> Outcome<()> {
        let span = |&index: &usize| match &layout.statements[index].content {
            Content::Equations(span) => Some(span.clone()),
            _ => None,
        };
        let spans: Vec<_> = chosen.iter().filter_map(span).collect();
        if spans.is_empty() {
            let refusal = || {
                Error::invalid("the input holds a matrix, whose unknowns have numbers and no names").into()
            };
            return if self.options.unknowns.is_empty() { Ok(()) } else { Err(refusal()) };
        }
        if self.options.transpose || spans.len() < chosen.len() {
            return Err(
                Error::invalid("equations can be neither transposed nor joined with operators").into()
            );
        }
        let system = System::new(self.source.text(), &spans, variable, self.options, &mut self.notes)?;
        let are_named = chosen.iter().filter(|&&index| layout.statements[index].name.is_some()).count() > 1;
        if are_named && self.options.matrix.is_none() && !self.options.joined && system.is_overdetermined() {
            let message = "the named equations outnumber their unknowns, so they may be several problems: \
                           list those that are meant with --matrix, as in --matrix eq1,eq2";
            return Err(Error::invalid(message).into());
        }
        self.notes.extend(system.doubt().map(|(offset, doubt)| self.source.placed(offset, doubt.message())));
        self.declared.variable.get_or_insert_with(|| system.variable.clone());
        if earlier.ring.is_none() {
            self.declared.ring.get_or_insert_with(|| system.ring_name().to_string());
        }
        self.names = system.names.clone();
        self.nearby = system.all_names.clone();
        self.system = Some(system);
        Ok(())
    }

    /// Keeps the chosen matrices and the definitions that they use, in order.
    fn plan(&mut self, layout: Layout<'a>, chosen: &BTreeSet<usize>, earlier: &Declared) -> Outcome<()> {
        let (limits, is_alone) = (&self.options.limits, layout.statements.len() == 1);
        let declared = [earlier, &self.declared].into_iter();
        let declared =
            declared.flat_map(|own| own.parameters.iter().chain(&own.variable).chain(&own.operator));
        let mut claimed: BTreeSet<String> = declared
            .chain(self.options.values.iter().map(|(name, _)| name))
            .map(|name| plain_name(name))
            .collect();
        claimed.extend(self.options.known_ring.iter().flat_map(|ring| ring.field().names().iter().cloned()));
        let (last, mut later) = (chosen.last().copied().unwrap_or(0), Vec::new());
        for (index, statement) in layout.statements.into_iter().enumerate().rev() {
            let Statement { name, naming, offset, content, .. } = statement;
            let symbol = name
                .clone()
                .filter(|name| naming == Naming::Assignment && !self.is_report && !claimed.contains(name));
            if index > last {
                later.extend(symbol.map(|name| (name, offset)));
                continue;
            }
            let (is_chosen, defines) =
                (chosen.contains(&index), symbol.filter(|name| self.names.used.remove(name)));
            if !is_chosen && defines.is_none() {
                continue;
            }
            if let Some(at) =
                name.as_ref().and_then(|name| layout.changes.get(name)).filter(|&&at| at > offset)
            {
                return Err(Fault::syntax(
                    *at,
                    "this statement changes the matrix, and is not carried out: save its final value",
                ));
            }
            let grid = match (content, &defines) {
                (Content::Matrix(grid), _) if grid.is_lone || defines.is_none() => grid,
                (Content::Equations(_), None) => continue,
                (Content::Unread(fault, _), None) => return Err(fault),
                (content, name) => {
                    let cause = match content {
                        Content::Unread(fault, _) => fault.error.message().to_string(),
                        _ => "it is a list or an equation".to_string(),
                    };
                    let name = name.as_deref().unwrap_or_default();
                    return Err(Fault::syntax(
                        offset,
                        format!("{name} is used in an entry, and its value here cannot be put in: {cause}"),
                    ));
                }
            };
            self.names.extend(&if is_alone { layout.names.clone() } else { grid.names(limits)? }, limits)?;
            self.steps.push(Step { grid, offset, is_named: name.is_some(), defines, is_chosen });
        }
        self.steps.reverse();
        if let Some((name, offset)) = later.iter().find(|(name, _)| self.names.used.contains(name)) {
            let message = format!(
                "{name} gets a value only after it is used, so it stays a name: --parameters {name} or --set settles it"
            );
            self.notes.push(self.source.placed(*offset, &message));
        }
        if self.system.is_none() {
            self.nearby = layout.names;
        }
        self.steps.iter().flat_map(|step| &step.defines).for_each(|name| _ = self.nearby.used.remove(name));
        self.nearby.extend(&self.names, limits)
    }

    pub fn is_equations(&self) -> bool {
        self.system.is_some()
    }

    pub fn is_system(&self) -> bool {
        self.options.system && self.system.is_none()
    }

    pub fn syntaxes(&self) -> impl Iterator<Item = Syntax> {
        self.system.iter().map(|system| system.syntax).chain(self.steps.iter().map(|step| step.grid.syntax))
    }

    /// The matrix in `ring`, before `values` are set. `notes` gains the warnings.
    pub fn evaluate(
        &self,
        ring: &Ring,
        values: &[(String, String)],
        is_main: bool,
        notes: &mut Vec<String>,
    ) -> Outcome<(Matrix, Option<Equations>)> {
        notes.extend(self.notes.iter().cloned());
        let (mut definitions, mut parts) = (BTreeMap::new(), Vec::new());
        for step in &self.steps {
            let matrix = self.step(step, ring, &definitions, notes)?;
            definitions.extend(step.defines.clone().map(|name| (name, matrix[(0, 0)].clone())));
            parts.extend(step.is_chosen.then_some((step, matrix)));
        }
        if let Some(system) = &self.system {
            let (matrix, equations) = system.evaluate(ring, &definitions, values, &self.options.limits)?;
            return Ok((matrix, Some(equations)));
        }
        let matrix = if parts.len() == 1 { parts.remove(0).1 } else { self.column(ring, parts, notes)? };
        let matrix = if self.options.transpose { matrix.transpose() } else { matrix };
        Ok((self.as_problem(matrix, is_main, notes)?, None))
    }

    /// The operators of several statements.
    fn column(&self, ring: &Ring, parts: Vec<(&Step, Matrix)>, notes: &mut Vec<String>) -> Outcome<Matrix> {
        let mut entries = Vec::new();
        for (step, matrix) in &parts {
            let is_guess = self.options.matrix.is_none();
            let (is_scalar, is_used) = (matrix.order() <= Some(0), step.defines.is_some());
            if is_guess && is_scalar && is_used {
                continue;
            }
            if matrix.row_count().min(matrix.column_count()) > 1 || is_guess && (is_scalar || is_used) {
                let advice = "list the operators with --matrix, as in --matrix L1,L2";
                return Err(Fault::syntax(
                    step.offset,
                    format!("this statement may not be one of the operators: {advice}"),
                ));
            }
            entries.extend_from_slice(matrix.entries());
        }
        let is_wrapped = |pair: &[(&Step, Matrix)]| {
            let line = self.source.text()[pair[0].0.offset..pair[1].0.offset].trim_end();
            !pair[1].0.is_named
                && line.len() >= 60
                && line.ends_with(|c: char| c.is_ascii_digit())
                && self.source.text()[pair[1].0.offset..].starts_with(|c: char| c.is_ascii_digit())
        };
        if let Some(pair) = parts.windows(2).find(|pair| is_wrapped(pair)) {
            let message = "this line is read as another operator: end the one before with a backslash if a number goes on here, or else with a semicolon";
            notes.push(self.source.placed(pair[1].0.offset, message));
        }
        Ok(Matrix::new(ring, entries.len(), 1, entries)?)
    }

    /// Applies `--system`, or warns that it may be missing.
    fn as_problem(&self, matrix: Matrix, is_main: bool, notes: &mut Vec<String>) -> Outcome<Matrix> {
        let (ring, name) = (matrix.ring(), matrix.ring().operator_name());
        if self.options.system {
            if matrix.order() > Some(0) {
                let advice =
                    format!("leave out --system, or use --parameters {name} if {name} is a parameter");
                let message =
                    format!("the matrix of a system must not contain the operator {name}: {advice}");
                return Err(Error::invalid(message).into());
            }
            return Ok(matrix.first_order_system()?);
        }
        let has_operator = self.names.has_ore_poly || self.names.used.contains(name);
        let is_stated =
            self.is_report || self.options.known_ring.is_some() || self.options.operator_is_optional;
        if is_main && !has_operator && !is_stated && !matrix.is_zero() {
            let variable = ring.field().variable_name();
            notes.push(if ring.kind() == RingKind::Commutative {
                format!("the matrix has no operator in it, so every entry is a scalar: use --op {variable} for polynomials in {variable}")
            } else {
                format!("the matrix has no operator in it: use --system if it is M of {name}·Y = M·Y, or --op to name the operator")
            });
        }
        Ok(matrix)
    }

    fn step(
        &self,
        step: &Step,
        ring: &Ring,
        definitions: &BTreeMap<String, Operator>,
        notes: &mut Vec<String>,
    ) -> Outcome<Matrix> {
        let Grid { rows, columns, syntax, ref cells, .. } = step.grid;
        let commutes = match self.products {
            Products::Auto => syntax.commutes().unwrap_or(true),
            stated => stated == Products::Commutative,
        };
        let mut arithmetic = Arithmetic::new(ring, &self.options.limits, commutes);
        arithmetic.definitions = Some(definitions).filter(|all| !all.is_empty());
        let charge = Charge::of::<Operator>(rows * columns);
        let mut entries: Vec<Operator> = (0..rows * columns).map(|_| ring.zero()).collect();
        let (mut rest, mut first_difference, mut all_doubts) = (&cells[..], None, Vec::new());
        while !rest.is_empty() {
            control::report(Phase::Parsing, cells.len() - rest.len(), Some(cells.len()));
            let (mut count, mut bytes) = (0, 0);
            while count < rest.len() && (bytes < BATCH_BYTES || count % control::threads() != 0) {
                (count, bytes) = (count + 1, bytes + 32 + rest[count].1.text.len());
            }
            let batch = rest.split_off(..count).unwrap_or_default();
            let values = control::parallel_map(batch, 32 * bytes, |(_, entry)| {
                evaluate(entry.lexer(syntax), arithmetic).map_err(|fault| entry.outer_fault(fault))
            });
            for ((place, entry), value) in batch.iter().zip(values) {
                let Evaluated { operator, difference, doubts } = value?;
                entries[*place] = operator;
                first_difference = first_difference.or(difference.map(|offset| entry.outer_offset(offset)));
                all_doubts
                    .extend(doubts.into_iter().map(|(doubt, offset)| (doubt, entry.outer_offset(offset))));
            }
        }
        drop(charge);
        let mut warnings = Vec::new();
        if let (Some(offset), Products::Auto) = (first_difference, self.products) {
            warnings.push((offset, reading(syntax, ring).map_err(|fault| fault.or_at(offset))?));
        }
        warnings.extend(doubts_of(step, &all_doubts).map(|(offset, message)| (offset, message.to_string())));
        let room =
            MOST_PLACED_NOTES.saturating_sub(notes.iter().filter(|note| note.starts_with("line ")).count());
        notes
            .extend(warnings.iter().take(room).map(|(offset, message)| self.source.placed(*offset, message)));
        Ok(Matrix::new(ring, rows, columns, entries)?)
    }
}

/// The first place of each kind of doubt that the shape of the matrix does not remove.
fn doubts_of(step: &Step, doubts: &[(Doubt, usize)]) -> impl Iterator<Item = (usize, &'static str)> {
    let grid = &step.grid;
    let spaced = doubts.iter().filter(|(doubt, _)| *doubt == Doubt::SignAfterBlank).count();
    let mut kinds = Vec::new();
    let holds = move |&&(doubt, _): &&(Doubt, usize)| {
        let holds = match doubt {
            Doubt::SignAfterBlank => !grid.is_lone && grid.columns == 1 && spaced == grid.rows,
            Doubt::SignStartsLine => grid.rows.min(grid.columns) == 1 && !(step.is_named && grid.is_lone),
            _ => true,
        };
        let is_new = holds && !kinds.contains(&doubt);
        kinds.extend(is_new.then_some(doubt));
        is_new
    };
    let table = grid.doubt.map(|doubt| (step.offset, doubt.message()));
    table.into_iter().chain(doubts.iter().filter(holds).map(|&(doubt, offset)| (offset, doubt.message())))
}

/// Says how a product such as D*t was read, or refuses it if the syntax does not tell.
fn reading(syntax: Syntax, ring: &Ring) -> Outcome<String> {
    let (t, d) = (ring.field().variable_name(), ring.operator_name());
    let product = &ring.generator() * &ring.scalar(ring.field().variable());
    let in_ring = format!("--products ring reads {d}*{t} as {product}");
    let commutative = format!("--products commutative reads {d}*{t} as {t}*{d}");
    let Some(commutes) = syntax.commutes() else {
        return Err(Fault::unplaced(format!(
            "{d} stands left of {t}, and the systems that write this syntax disagree on what that means: \
             {commutative}, as Maple and SymPy do; {in_ring}, as Sage does"
        )));
    };
    let (used, other) =
        if commutes { (format!("{t}*{d}"), in_ring) } else { (product.to_string(), commutative) };
    Ok(format!("{d} stands left of {t}, and in this syntax {d}*{t} is read as {used}; {other}"))
}
