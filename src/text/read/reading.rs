//! Several texts into one ring, which grows until it holds their radicals and functions.

use std::collections::BTreeSet;

use super::input::Input;
use super::meaning::check_substitution;
use super::options::Declared;
use super::ring::{self, Evidence, Roles};
use super::source::{Fault, Missing, Notes, Outcome, Source, excerpt};
use super::syntax::resolve;
use super::{Language, ReadOptions};
use crate::coeff::Radical;
use crate::control;
use crate::error::Remedy;
use crate::text::{Equations, greek};
use crate::{Control, Error, Expression, Matrix, Operator, Phase, Result, Ring};

/// A matrix that was read. Its ring says which variable, operator and parameters were used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed {
    /// The matrix.
    pub matrix: Matrix,
    /// Warnings for the user: each is a guess that the reader made, with the option or the edit that settles it.
    pub notes: Vec<String>,
    /// If the text holds equations, their unknowns, which are the matrix's columns, and their right side.
    pub equations: Option<Equations>,
    /// The language that the text was read in.
    pub language: Language,
    /// On request, each variable of a system with its M, the main variable first.
    pub(crate) partials: Vec<(String, Matrix)>,
    /// Whether the matrix is D·I − M of a system whose M the text holds.
    pub(crate) is_system: bool,
}

/// `current` follows the input in hand, for the caller to blame.
pub(super) fn read_all(texts: &[(&[u8], &ReadOptions)], current: &mut usize) -> Result<Vec<Parsed>> {
    control::report(Phase::Parsing, 0, None);
    let mut sources = Vec::new();
    for (index, (bytes, options)) in texts.iter().enumerate() {
        *current = index;
        sources.push(Source::new(bytes, &options.limits)?);
    }
    let Some(&(_, options)) = texts.first() else { return Ok(Vec::new()) };
    let mut reading = Reading { options, inputs: Vec::new(), declared: options.declared.clone(), current };
    let outcome = sources.iter().zip(texts).try_for_each(|(source, (_, own))| reading.add(source, own));
    outcome.and_then(|()| reading.read()).map_err(|fault| sources[*reading.current].locate(fault))
}

struct Reading<'a, 'b> {
    /// Those of the first text, which say what the ring is.
    options: &'a ReadOptions,
    inputs: Vec<Input<'a>>,
    declared: Declared,
    current: &'b mut usize,
}

impl<'a> Reading<'a, '_> {
    fn add(&mut self, source: &'a Source, options: &'a ReadOptions) -> Outcome<()> {
        *self.current = self.inputs.len();
        let unknowns =
            &self.options.unknowns[..if self.inputs.is_empty() { 0 } else { self.options.unknowns.len() }];
        let input = Input::new(source, options, &self.declared, unknowns)?;
        adopt(&mut self.declared, &input.declared, &self.options.declared)?;
        self.inputs.push(input);
        Ok(())
    }

    fn evidence(&self) -> Evidence<'a> {
        let inputs = &self.inputs;
        let leading = inputs.iter().find(|input| input.language != Language::OWN).unwrap_or(&inputs[0]);
        let names = |is_option: bool| -> BTreeSet<String> {
            let chosen = inputs.iter().filter(|input| input.options.is_option == is_option);
            chosen.flat_map(|input| input.nearby.clone()).collect()
        };
        Evidence {
            from_options: &names(true) - &names(false),
            used: inputs.iter().flat_map(|input| input.used.clone()).collect(),
            nearby: inputs.iter().flat_map(|input| input.nearby.clone()).collect(),
            is_own: leading.language == Language::OWN,
            has_short_monomials: leading.language.name() == "singular",
            unit: leading.unit(),
            is_system: self.options.system || inputs[0].is_equations(),
            is_equations: inputs.iter().all(Input::is_equations),
            values: &self.options.values,
        }
    }

    fn read(&mut self) -> Outcome<Vec<Parsed>> {
        let (options, mut notes) = (self.options, Notes::default());
        *self.current = 0;
        let roles = match options.known_ring {
            Some(_) => None,
            None => Some(Roles::new(&self.declared, &self.evidence(), &options.limits, &mut notes)?),
        };
        let known = options.known_ring.as_ref().map(|ring| ring.field().variable_name());
        let variable = known.or(roles.as_ref().map(|roles| roles.variable.as_str())).unwrap_or_default();
        for (index, input) in self.inputs.iter_mut().enumerate() {
            *self.current = index;
            input.settle(variable, &options.values)?;
        }
        let used: BTreeSet<String> = self.inputs.iter().flat_map(|input| input.used.clone()).collect();
        let Some(roles) = roles else {
            return options
                .known_ring
                .iter()
                .try_fold(Vec::new(), |_, ring| self.evaluate(ring, notes.clone()));
        };
        // Each new radical at least doubles the degree of the field, which has a limit. Beside a function,
        // as beside a radical, I is no parameter.
        let has_functions = self.inputs.iter().any(Input::has_functions);
        let mut radicals: Option<Vec<Radical>> = has_functions.then(Vec::new);
        loop {
            *self.current = 0;
            let mut notes = notes.clone();
            let ring = roles.ring(&used, radicals.as_deref(), &options.limits, &mut notes);
            let fault = match ring.and_then(|ring| self.evaluate_with_functions(ring, &notes)) {
                Ok(all) => return Ok(all),
                Err(fault) => fault,
            };
            let Some(Missing::Radical(radical)) = fault.missing.as_deref() else { return Err(fault) };
            match &mut radicals {
                // Beside a radical, I is no parameter, and that may change which radicals are needed.
                None if used.contains("I") => radicals = Some(Vec::new()),
                Some(all) if all.contains(radical) => return Err(fault),
                radicals => radicals.get_or_insert_default().push(radical.clone()),
            }
        }
    }

    /// Runs `work`, and extends the ring until it lacks no function, and no derivative or shift of one.
    fn extending<T>(&mut self, ring: &mut Ring, work: impl Fn(&mut Self, &Ring) -> Outcome<T>) -> Outcome<T> {
        loop {
            // A lack of derivatives or shifts stops the job that meets it.
            let outcome = Control::new().run(|| Ok(work(self, ring)));
            let fault = match outcome.unwrap_or_else(|error| Err(error.into())) {
                Ok(value) => return Ok(value),
                Err(fault) => fault,
            };
            if fault.error.remedy() == Some(Remedy::Widen) {
                *ring = Some(ring.widened()?).filter(|wider| wider != ring).ok_or(fault)?;
                continue;
            }
            let Some(Missing::Functions(functions)) = fault.missing.as_deref() else { return Err(fault) };
            let count = functions.len() + ring.field().requested_functions().len();
            super::source::within(count, self.options.limits.names, "names", "the number of functions")?;
            let extended = ring.with_functions(functions, &[]).map_err(|error| Fault {
                error,
                missing: None,
                ..fault.clone()
            })?;
            if extended.function(&functions[0]).is_none() {
                return Err(Fault { missing: None, ..fault });
            }
            *ring = extended;
        }
    }

    fn evaluate_with_functions(&mut self, mut ring: Ring, notes: &Notes) -> Outcome<Vec<Parsed>> {
        for index in 0..self.inputs.len() {
            *self.current = index;
            let derivatives =
                self.extending(&mut ring, |reading, ring| reading.inputs[index].stated_functions(ring))?;
            if !derivatives.is_empty() {
                ring = ring.with_functions(&[], &derivatives)?;
            }
        }
        self.extending(&mut ring, |reading, ring| {
            let mut notes = notes.clone();
            if !reading.inputs[0].is_report {
                ring.field().function_notes().into_iter().for_each(|note| notes.guess(note));
            }
            reading.doubt_words(ring, &mut notes);
            reading.evaluate(ring, notes)
        })
    }

    /// Warns of an unspecified function whose name is a word, since that may be a system's command.
    fn doubt_words(&self, ring: &Ring, notes: &mut Notes) {
        for function in ring.field().requested_functions() {
            let Expression::Unspecified(name, _) = function else { continue };
            let word = &name[..name.bytes().take_while(u8::is_ascii_alphabetic).count()];
            let is_word = word.len() > 2 && greek::from_latex(word).is_none() && word != "Subscript";
            if is_word && !self.inputs.iter().any(|input| input.declares_function(name)) {
                notes.guess(format!("{function} is not carried out, but taken as an unspecified function: if it is a command, save its value"));
            }
        }
    }

    /// `notes` are about the ring, and go to the first text.
    fn evaluate(&mut self, ring: &Ring, mut notes: Notes) -> Outcome<Vec<Parsed>> {
        let (options, mut all) = (self.options, Vec::new());
        for (index, input) in self.inputs.iter().enumerate() {
            *self.current = index;
            let mut own = input.evaluate(ring, index == 0, &mut notes)?;
            own.matrix = specialised(own.matrix, options)?;
            for (_, partial) in &mut own.partials {
                *partial = specialised(partial.clone(), options)?;
            }
            if let Some(equations) = &mut own.equations {
                equations.right_side = specialised(equations.right_side.clone(), options)?;
                let field = own.matrix.ring().field();
                for function in &mut equations.known_expressions {
                    *function = function.map_leaves(&|leaf| leaf.to_field(field).map(Expression::from))?;
                }
            }
            let (matrix, equations, partials) = (own.matrix, own.equations, own.partials);
            let parsed = Parsed {
                matrix,
                notes: Vec::new(),
                equations,
                language: input.language,
                partials,
                is_system: input.is_system(),
            };
            all.push((parsed, std::mem::take(&mut notes)));
        }
        let mut finished = Vec::new();
        for (index, (parsed, notes)) in all.into_iter().enumerate() {
            *self.current = index;
            finished
                .push(Parsed { notes: notes.finish(self.inputs[index].source, options.strict)?, ..parsed });
        }
        Ok(finished)
    }
}

/// Adds what a header says, where no option overrides it.
fn adopt(declared: &mut Declared, header: &Declared, options: &Declared) -> Result<()> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    for (what, slot, stated, option) in [
        ("ring", &mut declared.ring, &header.ring, &options.ring),
        ("variable", &mut declared.variable, &header.variable, &options.variable),
        ("operator", &mut declared.operator, &header.operator, &options.operator),
        ("algebraic number", &mut declared.algebraic, &header.algebraic, &options.algebraic),
    ] {
        let (Some(stated), None) = (stated, option) else { continue };
        let earlier = slot.get_or_insert_with(|| stated.clone());
        if squeezed(earlier) != squeezed(stated) {
            let (stated, earlier) = (excerpt(stated), excerpt(earlier));
            return Err(Error::mismatch(format!(
                "the {what} is {stated} here, but {earlier} in an earlier input"
            )));
        }
    }
    declared.parameters.extend(header.parameters.iter().cloned());
    declared.radicals.extend(header.radicals.iter().cloned());
    Ok(())
}

fn specialised(mut matrix: Matrix, options: &ReadOptions) -> Outcome<Matrix> {
    for (name, text) in &options.values {
        let field = matrix.ring().field().rational();
        let name = resolve(name, field.names().iter().map(String::as_str));
        let Some(index) = field.index_of(&name).filter(|_| field.parameter_names().contains(&name)) else {
            let known = match field.parameter_names() {
                [] => "there are none".to_string(),
                names => format!("they are {}", names.join(", ")),
            };
            return Err(Error::invalid(format!(
                "{} is not a parameter that can be set: {known}",
                excerpt(&name)
            ))
            .into());
        };
        let value = ring::function("value", text, field, &options.limits)?;
        let functions = matrix.entries().iter().flat_map(Operator::coefficients);
        let functions = functions.chain([matrix.ring().sigma_t(), matrix.ring().delta_t()]);
        let degree = functions.map(|f| f.numerator().degree(index).max(f.denominator().degree(index))).max();
        check_substitution(degree.unwrap_or(0), &value, &options.limits)?;
        matrix = matrix.specialise(&name, &value)?;
    }
    Ok(matrix)
}
