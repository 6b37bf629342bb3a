//! From texts, matrices and settings to a problem, and from there to its answer.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::common::FACTORED;
use super::{Answer, Content, Input, Kind, Known, Order, Problem, Question, Source, equations};
use crate::text::{Equations, ReadOptions, read_matrices, read_terms};
use crate::{Error, Matrix, Options, Result, Side};

/// How people and their systems write the point at infinity.
const INFINITY: [&str; 6] = ["infinity", "Infinity", "oo", "inf", "Inf", "∞"];

/// The text of an input, and what messages call it.
#[derive(Clone, Debug)]
struct Text {
    title: String,
    bytes: Arc<Vec<u8>>,
}

#[derive(Clone, Debug)]
enum Given {
    Matrix(Matrix),
    Text(Text),
}

/// A question, with the inputs and settings given so far.
#[derive(Clone, Debug)]
pub struct Request {
    question: &'static Question,
    inputs: Vec<(&'static str, Given)>,
    settings: BTreeMap<&'static str, String>,
    order: Option<Order>,
}

impl Request {
    /// A request with no input yet.
    pub fn new(question: &'static Question) -> Self {
        Self { question, inputs: Vec::new(), settings: BTreeMap::new(), order: None }
    }

    /// What is asked.
    pub fn question(&self) -> &'static Question {
        self.question
    }

    /// Sets one of the question's settings, the chooser of an input, `order`, or the flag `factored`.
    ///
    /// # Errors
    /// If there is no such setting, or the value does not fit it.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let Question { inputs, settings, .. } = self.question;
        if name == "order" {
            return value.parse().map(|order| self.order = Some(order));
        }
        let settings = [*settings, &[FACTORED]].concat();
        let setting = settings.iter().find(|setting| setting.name == name);
        setting.map(|setting| setting.check(value)).transpose()?;
        let names = settings.iter().map(|setting| setting.name);
        let name =
            self.one_of(names.chain(inputs.iter().filter_map(|input| input.chooser)), "setting", name)?;
        match setting.map(|setting| setting.kind) {
            Some(Kind::Flag) if value == "false" => self.settings.remove(name),
            _ => self.settings.insert(name, value.to_string()),
        };
        Ok(())
    }

    /// Gives an input as a matrix. It replaces an earlier one, unless the input takes several.
    ///
    /// # Errors
    /// If there is no such input.
    pub fn add_matrix(&mut self, name: &str, matrix: Matrix) -> Result<()> {
        self.add(name, Given::Matrix(matrix))
    }

    /// Gives an input as a text, which messages call `title`.
    ///
    /// # Errors
    /// If there is no such input.
    pub fn add_text(&mut self, name: &str, title: &str, bytes: Arc<Vec<u8>>) -> Result<()> {
        let point = self.question.inputs.iter().find(|own| own.name == name && own.content == Content::Point);
        let text = |bytes| Given::Text(Text { title: title.to_string(), bytes });
        let Some(point) = point else { return self.add(name, text(bytes)) };
        let written = String::from_utf8_lossy(&bytes);
        let (left, right) = written.split_once('=').unwrap_or(("", &written));
        let (left, right) = (left.trim(), right.trim_start_matches('=').trim());
        let is_value = left.is_empty() || crate::coeff::check_name(left).is_ok();
        if is_value && INFINITY.contains(&right) {
            self.inputs.retain(|(own, _)| *own != name);
            self.settings.insert(point.name, INFINITY[0].to_string());
        } else if is_value || left.contains([':', ';', '#']) {
            self.add(name, text(bytes.clone()))?;
        } else {
            self.add(name, text(Arc::new(format!("{left} - ({right})").into_bytes())))?;
            self.settings.insert(point.name, "equation".to_string());
        }
        Ok(())
    }

    fn add(&mut self, name: &str, given: Given) -> Result<()> {
        let inputs = self.question.inputs;
        let name = self.one_of(inputs.iter().map(|input| input.name), "input", name)?;
        if !inputs.iter().any(|input| input.name == name && input.source == Source::Files) {
            self.inputs.retain(|(own, _)| *own != name);
        }
        self.settings.remove(name);
        self.inputs.push((name, given));
        Ok(())
    }

    fn one_of(
        &self,
        names: impl Iterator<Item = &'static str>,
        what: &str,
        name: &str,
    ) -> Result<&'static str> {
        let names: Vec<_> = names.collect();
        names.iter().copied().find(|&own| own == name).ok_or_else(|| {
            let known = if names.is_empty() { "none".to_string() } else { names.join(", ") };
            Error::invalid(format!("{} has no {what} {name:?}: it has {known}", self.question.name))
        })
    }

    fn given(&self, name: &str) -> impl Iterator<Item = &Given> {
        self.inputs.iter().filter(move |(own, _)| *own == name).map(|(_, given)| given)
    }

    fn has(&self, name: &str) -> bool {
        self.settings.contains_key(name) || self.given(name).next().is_some()
    }

    /// Refuses a request that lacks something, or has settings that exclude each other.
    fn check(&self) -> Result<()> {
        let Question { name, inputs, settings, .. } = self.question;
        let required = inputs.iter().map(|input| ("input", input.name, input.is_required));
        let mut required = required.chain(settings.iter().map(|own| ("setting", own.name, own.is_required)));
        if let Some((what, missing, _)) =
            required.find(|&(_, own, is_required)| is_required && !self.has(own))
        {
            return Err(Error::invalid(format!("{name} needs the {what} {missing}")));
        }
        for setting in settings.iter().filter(|setting| self.has(setting.name)) {
            if let Some(other) = setting.conflicts.iter().find(|other| self.has(other)) {
                return Err(Error::invalid(format!("{} cannot be used with {other}", setting.name)));
            }
        }
        Ok(())
    }

    /// What is given for each input, in the table's order, and which matrix of a text it is.
    fn sources(&self) -> Vec<(&'static Input, &Given, Option<&str>)> {
        let mut sources = Vec::new();
        for input in self.question.inputs {
            let chosen = input.chooser.and_then(|chooser| self.settings.get(chooser));
            let which = chosen.map(String::as_str).or(input.which);
            sources.extend(self.given(input.name).map(|given| (input, given, which)));
            if let Some((other, which)) = input.fallback.filter(|_| !self.has(input.name)) {
                let texts = self.given(other).filter(|given| matches!(given, Given::Text(_)));
                sources.extend(texts.map(|given| (input, given, Some(which))));
            }
        }
        sources
    }

    /// Reads the texts into one ring, which is that of the matrices if any were given.
    ///
    /// # Errors
    /// If the request is incomplete, a text cannot be read, or the rings differ.
    pub fn read(&self, reading: &ReadOptions, options: &Options) -> Result<Problem> {
        self.check()?;
        if let [(input, Given::Text(text), _)] = self.sources()[..]
            && input.content == Content::Terms
        {
            return self.read_terms(input, text, reading, options);
        }
        let (sources, reading) = (self.sources(), self.reading(reading));
        // A polynomial whose root is asked about needs no operator.
        let has_root =
            self.question.settings.iter().any(|own| own.kind == Kind::Parameter && own.is_required);
        let mut texts = Vec::new();
        for (index, &(input, given, which)) in sources.iter().enumerate() {
            if let Given::Text(text) = given {
                let own = if index == 0 { reading.clone() } else { reading.for_later_input() };
                let own =
                    own.joined(input.source == Source::Files).of_option(input.source == Source::Expression);
                let own = own.partials(input.content == Content::Partials);
                let own = own.terms(input.content == Content::Constants);
                let own = own.operator_is_optional(has_root || input.content == Content::Point);
                let chooser = if index == 0 { "matrix" } else { input.chooser.unwrap_or("b-matrix") };
                texts.push((text, which.into_iter().fold(own, ReadOptions::matrix), chooser));
            }
        }
        let title = |index: usize| &texts[index].0.title;
        // Later texts choose their matrix with a setting of their own.
        let adapted =
            |index: usize, message: &str| message.replace("--matrix", &format!("--{}", texts[index].2));
        let raw: Vec<_> = texts.iter().map(|(text, own, _)| (&text.bytes[..], own)).collect();
        let parsed = read_matrices(&raw)
            .map_err(|(index, error)| error.clone().about(title(index), adapted(index, error.message())))?;
        let mut notes = Vec::new();
        for (index, own) in parsed.iter().enumerate() {
            notes.extend(own.notes.iter().map(|note| format!("{}: {}", title(index), adapted(index, note))));
        }
        let main = parsed.first().filter(|_| matches!(sources[0].1, Given::Text(_)));
        let language = main.map(|main| main.language);
        let is_system = main.is_some_and(|main| main.is_system);
        let mut partials =
            main.filter(|main| main.partials.len() > 1).map_or(Vec::new(), |main| main.partials.clone());
        let mut parsed = parsed.into_iter();
        let (mut inputs, mut names) = (Vec::new(), None);
        for (input, given, _) in sources {
            let matrix = match given {
                Given::Matrix(matrix) => matrix.clone(),
                Given::Text(_) => {
                    let own = parsed.next().expect("each text was read");
                    match own.equations {
                        Some(equations) if inputs.is_empty() => {
                            names = Some(equations);
                            own.matrix
                        }
                        Some(equations) => {
                            notes.extend(equations.unused_right_side());
                            aligned(own.matrix, &equations, names.as_ref())?
                        }
                        None => own.matrix,
                    }
                }
            };
            inputs.push((input.name, matrix));
        }
        inputs.iter().try_for_each(|(_, matrix)| inputs[0].1.check_fit(matrix, true))?;
        if let Some(order) = &self.order {
            inputs[0].1 = order.apply(&inputs[0].1)?;
            for (_, m) in &mut partials {
                *m = order.apply(&order.apply(m)?.transpose())?.transpose();
            }
            names.iter_mut().for_each(|names| names.permute(&order.places(names.unknowns.len())));
        }
        match names.as_ref().filter(|names| !names.known.is_empty()) {
            Some(_) if self.has("rhs") => {
                return Err(Error::invalid("the equations have a right side, so they take no other"));
            }
            Some(names) if self.takes_right_side() => inputs.push(("rhs", names.right_side.clone())),
            Some(_) if self.question.name == "convert" && !self.has("to") => {}
            names => notes.extend(names.and_then(Equations::unused_right_side)),
        }
        let numbered = || (1..=inputs[0].1.column_count()).map(|number| format!("y{number}")).collect();
        let unknowns = names.as_ref().map_or_else(numbered, |names| names.unknowns.clone());
        let (settings, order) = (self.settings.clone(), self.order.clone());
        Ok(Problem {
            inputs,
            settings,
            order,
            unknowns,
            equations: names,
            is_system,
            language,
            partials,
            notes,
            options: self.options(options),
        })
    }

    /// The terms as one column. The first index that their text states is the setting `start`, unless that is given.
    fn read_terms(
        &self,
        input: &Input,
        text: &Text,
        reading: &ReadOptions,
        options: &Options,
    ) -> Result<Problem> {
        let parsed = read_terms(&text.bytes[..], &self.reading(reading))
            .map_err(|error| error.clone().about(&text.title, error.message().to_string()))?;
        let mut request = self.clone();
        request.add_matrix(input.name, parsed.matrix)?;
        if let Some(first) = parsed.first_index {
            request.settings.entry("start").or_insert(first.to_string());
        }
        let notes = parsed.notes.iter().map(|note| format!("{}: {note}", text.title)).collect();
        Ok(Problem { notes, ..request.read(reading, options)? })
    }

    fn takes_right_side(&self) -> bool {
        self.question.inputs.iter().any(|input| input.name == "rhs")
    }

    /// The caller's options for the reader, with what the request says about the ring.
    fn reading(&self, reading: &ReadOptions) -> ReadOptions {
        let ring = self.inputs.iter().find_map(|(_, given)| match given {
            Given::Matrix(matrix) => Some(matrix.ring()),
            Given::Text(_) => None,
        });
        let parameters = self.question.settings.iter().filter(|setting| setting.kind == Kind::Parameter);
        let names = parameters.filter_map(|setting| self.settings.get(setting.name));
        let reading = names.fold(reading.clone(), |reading, name| reading.parameter(name));
        let reading = match &self.order {
            Some(Order::Named(names)) => names.iter().fold(reading, |reading, name| reading.unknown(name)),
            _ => reading,
        };
        let says = |known: Known| self.question.inputs.iter().any(|input| input.known == known);
        let reading = reading.inhomogeneous(self.takes_right_side() || says(Known::Named));
        ring.into_iter().fold(reading.known_as_expressions(says(Known::Spelled)), ReadOptions::in_ring)
    }

    fn options(&self, options: &Options) -> Options {
        let is_column = self.settings.get("side").is_some_and(|side| side == "column");
        let options = options.clone().side(if is_column { Side::Column } else { Side::Row });
        let integers = |list: &String| list.split(',').filter_map(|part| part.trim().parse().ok()).collect();
        let shifts = self.settings.get("shifts").map(integers);
        shifts.into_iter().fold(options.transform(self.has("transform")), Options::shifts)
    }
}

/// The matrix of later equations, with its columns in the order of the main equations' unknowns.
fn aligned(matrix: Matrix, own: &Equations, main: Option<&Equations>) -> Result<Matrix> {
    let Some(main) = main.filter(|main| main.unknowns.len().max(own.unknowns.len()) > 1) else {
        return Ok(matrix);
    };
    if let Some(name) = own.unknowns.iter().find(|name| !main.unknowns.contains(name)) {
        return Err(Error::mismatch(format!("{name} is no unknown of the first equations")));
    }
    let column = |name| own.unknowns.iter().position(|own| own == name);
    let columns: Vec<_> = main.unknowns.iter().map(column).collect();
    let entry = |i, j: usize| columns[j].map_or_else(|| matrix.ring().zero(), |j| matrix[(i, j)].clone());
    Ok(Matrix::from_fn(matrix.ring(), matrix.row_count(), columns.len(), entry))
}

impl Question {
    /// Answers a problem that a request for this question has read.
    ///
    /// # Errors
    /// Whatever the question's function says.
    pub fn ask(&self, problem: &Problem) -> Result<Answer> {
        problem.options.control.run(|| {
            let (answer, widened) = self.answer_somehow(problem)?;
            let answer = equations::name_results(self.name, widened.as_ref().unwrap_or(problem), answer)?;
            let is_proved = !answer.is_guess && (answer.is_proved || crate::control::wants_proof());
            Ok(Answer { is_proved, is_factored: problem.flag(FACTORED.name), ..answer })
        })
    }
}
