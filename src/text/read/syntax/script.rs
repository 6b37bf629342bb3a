//! What a text holds before any name has a meaning: its statements as trees, and what its header says.

use std::ops::Range;

use super::lexer::Comment;
use super::names::{plain_name, split_list};
use super::tree::{Node, Tree};
use crate::coeff::{Radical, check_generator_name};
use crate::control::Charge;
use crate::text::FORMAT_VERSION;
use crate::text::read::language::{Declaration, Language};
use crate::text::read::options::Declared;
use crate::text::read::source::{Fault, Outcome, excerpt};
use crate::text::read::{Limits, Products};
use crate::{Error, ErrorKind};

pub(crate) enum Body {
    /// Expressions, equations and definitions, which had commas or words between them.
    Clauses(Vec<Node>),
    /// `None` if it names generators of something that is not known.
    Declaration(Option<Declaration>),
    /// A loop, a condition or a procedure.
    Block,
    /// It is refused only if it is chosen, or if a name that it binds is used.
    Unparsed(Fault),
}

/// What a label or a comment says about the next statement.
#[derive(Default)]
pub(crate) struct Caption {
    pub name: Option<String>,
    pub shape: Option<(usize, usize)>,
}

pub(crate) struct Statement {
    pub span: Range<usize>,
    pub caption: Caption,
    pub body: Body,
}

#[derive(Default)]
pub(crate) struct Header<'a> {
    pub declared: Declared,
    pub products: Products,
    /// The functions among the coefficients, and the derivatives that are given for them.
    pub functions: Vec<&'a str>,
    pub derivatives: Vec<&'a str>,
    /// Whether this library wrote the text, so that its first matrix is the result.
    pub is_report: bool,
}

pub(crate) struct Script<'a> {
    pub text: &'a str,
    pub language: Language,
    pub header: Header<'a>,
    pub tree: Tree<'a>,
    pub statements: Vec<Statement>,
    charge: Charge,
}

impl<'a> Script<'a> {
    pub(super) fn new(text: &'a str, language: Language, limits: &Limits) -> Self {
        let tree = Tree::new(language, limits);
        Self {
            text,
            language,
            header: Header::default(),
            tree,
            statements: Vec::new(),
            charge: Charge::default(),
        }
    }

    pub(super) fn push(&mut self, span: Range<usize>, caption: Caption, body: Body) {
        self.charge.grow(4 * size_of::<Statement>());
        self.statements.push(Statement { span, caption, body });
    }
}

impl<'a> Header<'a> {
    pub(super) fn accept_version(&mut self, version: &str, offset: usize) -> Outcome<()> {
        self.is_report = true;
        if version.trim_end_matches(".0").parse() == Ok(FORMAT_VERSION) {
            return Ok(());
        }
        let message = format!("this release reads format version {FORMAT_VERSION}, not {}", excerpt(version));
        Err(Fault::from(Error::new(ErrorKind::Unsupported, message)).or_at(offset))
    }

    /// Takes a comment of the form `key: value`.
    pub(super) fn read(
        &mut self,
        comment: &Comment<'a>,
        caption: &mut Caption,
        limits: &Limits,
    ) -> Outcome<()> {
        let Some((key, value)) = comment.body.split_once(':') else { return Ok(()) };
        let (key, value, offset) = (key.trim().to_ascii_lowercase(), value.trim(), comment.offset);
        let members = || split_list(value).take(limits.names.saturating_add(1));
        let names: Vec<String> = members().map(plain_name).collect();
        // Prose that happens to start with one of these words is only a comment.
        let are_names = names.iter().all(|name| check_generator_name(name).is_ok());
        let declared = &mut self.declared;
        let state = |slot: &mut Option<String>, value: &str| match slot.replace(value.to_string()) {
            Some(earlier) if earlier != value => Err(Fault::syntax(
                offset,
                format!("an earlier line gives the {key} as {}", excerpt(&earlier)),
            )),
            _ => Ok(()),
        };
        match key.as_str() {
            "ring" => state(&mut declared.ring, value)?,
            "algebraic" => state(&mut declared.algebraic, value)?,
            "variable" if are_names && names.len() == 1 => state(&mut declared.variable, &names[0])?,
            "operator" if are_names && names.len() == 1 => state(&mut declared.operator, &names[0])?,
            "parameters" if are_names => declared.parameters = names,
            "radicals" => declared.radicals = split_list(value).map_while(Radical::parse).collect(),
            "functions" if self.is_report => self.functions = members().collect(),
            "derivatives" if members().all(|own| own.contains('=')) => {
                self.derivatives = members().collect();
            }
            "products" => self.products = value.parse().map_err(|error| Fault::from(error).or_at(offset))?,
            "oreform format" => self.accept_version(value, offset)?,
            "matrix" if are_names => caption.name = Some(value.to_string()),
            "shape" => {
                caption.shape =
                    value.split_once('x').and_then(|(m, n)| Some((m.parse().ok()?, n.parse().ok()?)))
            }
            _ => {}
        }
        Ok(())
    }
}
