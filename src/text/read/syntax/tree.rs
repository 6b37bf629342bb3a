//! Trees, kept in one list so that no depth needs a stack.

use std::ops::Range;

use super::doubts::Doubt;
use super::form::{Form, Place, Setting, Sink};
use super::lexer::Lexer;
use super::run::Scanner;
use super::token::Token;
use crate::control::Charge;
use crate::text::read::Limits;
use crate::text::read::language::Language;
use crate::text::read::source::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node(usize);

struct Entry<'a> {
    form: Form<'a>,
    /// Where its operands end in the list of all, and those of the next entry start.
    operands_end: usize,
    start: usize,
    place: Place,
}

pub(crate) struct Tree<'a> {
    entries: Vec<Entry<'a>>,
    operands: Vec<Node>,
    /// The nodes that are no operands yet.
    roots: Vec<Node>,
    scanner: Scanner<'a>,
    /// Whether sums may stay text.
    pub takes_runs: bool,
    pub doubts: Vec<(Doubt, usize)>,
    charge: Charge,
}

impl<'a> Tree<'a> {
    pub fn new(language: Language, limits: &Limits) -> Self {
        Self {
            entries: Vec::new(),
            operands: Vec::new(),
            roots: Vec::new(),
            scanner: Scanner::new(language, limits.names),
            takes_runs: true,
            doubts: Vec::new(),
            charge: Charge::default(),
        }
    }

    /// Takes the node that was added last.
    pub fn root(&mut self) -> Node {
        self.roots.pop().expect("a node was added")
    }

    /// A node over others that were taken.
    pub fn join(&mut self, form: Form<'a>, operands: &[Node], place: Place) -> Node {
        self.charge.grow(2 * (size_of::<Entry>() + size_of::<Node>()));
        self.operands.extend_from_slice(operands);
        let start = operands.first().map_or(place.at, |&first| self.span(first).start.min(place.at));
        self.entries.push(Entry { form, operands_end: self.operands.len(), start, place });
        Node(self.entries.len() - 1)
    }

    pub fn form(&self, node: Node) -> &Form<'a> {
        &self.entries[node.0].form
    }

    pub fn operands(&self, node: Node) -> &[Node] {
        let start = node.0.checked_sub(1).map_or(0, |before| self.entries[before].operands_end);
        &self.operands[start..self.entries[node.0].operands_end]
    }

    pub fn parts(&self, node: Node) -> (&Form<'a>, &[Node]) {
        (self.form(node), self.operands(node))
    }

    /// The offset of its sign, its bracket or its first character.
    pub fn at(&self, node: Node) -> usize {
        self.entries[node.0].place.at
    }

    pub fn span(&self, node: Node) -> Range<usize> {
        self.entries[node.0].start..self.entries[node.0].place.end
    }

    /// The node without the parentheses around it.
    pub fn bare(&self, mut node: Node) -> Node {
        while let (Form::Group, &[inner]) = self.parts(node) {
            node = inner;
        }
        node
    }
}

impl<'a> Sink<'a> for Tree<'a> {
    fn add(&mut self, form: Form<'a>, count: usize, place: Place) -> Outcome<()> {
        let mut roots = std::mem::take(&mut self.roots);
        let first = roots.len() - count;
        let node = self.join(form, &roots[first..], place);
        roots.truncate(first);
        roots.push(node);
        self.roots = roots;
        Ok(())
    }

    fn doubt(&mut self, doubt: Doubt, offset: usize) {
        self.charge.grow(32);
        self.doubts.push((doubt, offset));
    }

    fn run(&mut self, lexer: Lexer<'a>, setting: Setting) -> Option<Token<'a>> {
        self.takes_runs.then_some(())?;
        let (last, names) = self.scanner.scan(lexer, setting)?;
        let node = self.join(Form::Run(names), &[], Place { at: lexer.position(), end: last.end() });
        self.roots.push(node);
        Some(last)
    }
}
