//! What a file says of each name. Its statements are followed in order, and give formulas in which every name is free.
//!
//! This is a reader and no interpreter. A statement that it does not understand leaves its names unusable.

mod calls;
mod choice;
mod constructors;
mod content;
mod declarations;
mod definitions;
mod derivatives;
mod formula;
mod freedom;
mod matrices;
mod object;
mod resolve;
mod statements;
mod substitution;
mod targets;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

pub(super) use choice::choose;
pub(super) use content::{Candidate, Content, Expectation, Naming};
use declarations::Statements;
pub(super) use formula::{Formulas, Head, Id, Kind, Site};
use object::{Binding, Object};
pub(super) use object::{Equation, Grid};
pub(super) use substitution::Rewritten;

use super::Limits;
use super::language::{Grammar, Language, lists};
use super::source::{Fault, Outcome, excerpt, within};
use super::syntax::{Lexer, Node, Tree, parse_whole};

/// Calls of the file's own functions nest at most this deep. This bounds the recursion here.
const DEEPEST_CALL: usize = 24;
/// The bytes that one formula is counted as.
const FORMULA_BYTES: usize = 128;

/// A statement, or a clause that stands for one.
pub(super) struct Step {
    pub span: Range<usize>,
    /// The earlier steps whose definitions it uses.
    pub uses: BTreeSet<usize>,
    /// The unknowns that a call of a solver in it names.
    pub unknowns: Vec<String>,
}

pub(super) struct Scope<'a> {
    pub text: &'a str,
    pub language: Language,
    pub tree: Tree<'a>,
    pub formulas: Formulas<'a>,
    pub steps: Vec<Step>,
    /// What the file's declarations say of the ring.
    pub stated: Statements,
    /// The offset of a last statement that changes an earlier value, and is not taken as a problem.
    pub passed_over: Option<usize>,
    /// Whether the text is this library's own output, in which a name only labels its value.
    is_report: bool,
    limits: &'a Limits,
    /// The names that options or the header give a role. No definition changes them.
    claimed: BTreeSet<String>,
    /// Each with the step that made it.
    bindings: HashMap<String, (Binding, usize)>,
    /// The rules, such as `a -> 1`, that statements give for each name, with their offsets.
    rules: BTreeMap<String, Vec<(Outcome<Id>, usize)>>,
    /// The lists and matrices that a statement changes, each with that statement's offset.
    changes: Vec<(Object, usize)>,
    /// The functions that are defined by themselves, and the heads of names with indices that have values; with offsets.
    recursive: BTreeMap<String, usize>,
    tables: BTreeMap<String, usize>,
    /// The names that statements such as `f(x) := …` define. In some languages these lie apart from values.
    defined_by_call: BTreeSet<String>,
    /// The arguments of the calls in progress.
    frames: Vec<Vec<(String, Object)>>,
    /// Whether the bindings count. They do not where a formula's own text is read again.
    sees_bindings: bool,
    /// Whether the tree in hand is an option's, and so has no place in the text.
    is_foreign: bool,
    /// The formulas that calls, substitutions and products of matrices have made.
    spent: usize,
}

impl<'a> Scope<'a> {
    pub fn new(
        text: &'a str,
        language: Language,
        tree: Tree<'a>,
        claimed: BTreeSet<String>,
        limits: &'a Limits,
    ) -> Self {
        Self {
            text,
            language,
            tree,
            formulas: Formulas::new(),
            steps: Vec::new(),
            stated: Statements::default(),
            passed_over: None,
            is_report: false,
            limits,
            claimed,
            bindings: HashMap::new(),
            rules: BTreeMap::new(),
            changes: Vec::new(),
            recursive: BTreeMap::new(),
            tables: BTreeMap::new(),
            defined_by_call: BTreeSet::new(),
            frames: Vec::new(),
            sees_bindings: true,
            is_foreign: false,
            spent: 0,
        }
    }

    /// A scope for options alone.
    pub fn empty(limits: &'a Limits) -> Self {
        Self::new("", Language::OWN, Tree::new(Language::OWN, limits), BTreeSet::new(), limits)
    }

    /// The formula that an option or a header spells. No definition of the file is put in.
    pub fn formula_of(&mut self, text: &'a str) -> Outcome<Id> {
        self.formula_in(Language::OWN, text)
    }

    /// A function and its derivative as an option spells them, if the file's language reads them without a doubt.
    pub fn rule_in_language(&mut self, sides: [&'a str; 2]) -> Option<[Id; 2]> {
        let doubts = self.tree.doubts.len();
        let [function, value] = sides.map(|text| self.formula_in(self.language, text).ok());
        let function =
            function.filter(|&id| self.formulas[id].has_function && self.tree.doubts.len() == doubts)?;
        Some([function, value?])
    }

    fn formula_in(&mut self, language: Language, text: &'a str) -> Outcome<Id> {
        let language = std::mem::replace(&mut self.language, language);
        (self.is_foreign, self.sees_bindings) = (true, false);
        let formula = self
            .parse(Lexer::new(text, self.grammar()))
            .and_then(|node| self.object(node))
            .and_then(|own| self.scalar(&own));
        (self.is_foreign, self.sees_bindings, self.language) = (false, true, language);
        formula.map_err(|fault| Fault { offset: None, ..fault })
    }

    pub fn grammar(&self) -> &'static Grammar {
        self.language.grammar()
    }

    pub fn lexer(&self, span: Range<usize>) -> Lexer<'a> {
        Lexer::new(self.text, self.grammar()).over(span)
    }

    /// The text at a site, safe to show.
    pub fn shown(&self, site: &Site) -> String {
        excerpt(self.text.get(site.span.clone()).unwrap_or("this"))
    }

    /// A tree that holds no run.
    fn parse(&mut self, lexer: Lexer<'a>) -> Outcome<Node> {
        self.tree.takes_runs = false;
        parse_whole(lexer, self.language, self.limits, &mut self.tree)?;
        Ok(self.tree.root())
    }

    fn site(&self, node: Node) -> Site {
        if self.is_foreign {
            Site::NOWHERE
        } else {
            Site { at: self.tree.at(node), span: self.tree.span(node) }
        }
    }

    fn site_of(&self, span: &Range<usize>) -> Site {
        Site { at: span.start, span: span.clone() }
    }

    pub fn add(&mut self, kind: Kind<'a>, operands: &[Id], site: &Site) -> Outcome<Id> {
        let id = self.formulas.add(kind, operands, site.clone());
        within(self.formulas[id].names.len(), self.limits.names, "names", "the number of names")?;
        self.check_size(self.formulas[id].weight).map(|()| id)
    }

    pub fn name(&mut self, name: &str, site: &Site) -> Id {
        self.formulas.add(Kind::Name(name.to_string().into()), &[], site.clone())
    }

    /// Refuses this many formulas, if they are far more than the text has characters.
    fn check_size(&self, count: usize) -> Outcome<()> {
        let bytes = count.saturating_sub(self.text.len()).saturating_mul(FORMULA_BYTES);
        within(
            bytes,
            self.limits.expansion,
            "expansion",
            "the size in bytes of what the definitions expand to",
        )
    }

    fn spend(&mut self, count: usize) -> Outcome<()> {
        let total = self.spent.saturating_add(count);
        self.check_size(total).map(|()| self.spent = total)
    }

    /// Runs `work` as a call with these arguments.
    fn in_frame(
        &mut self,
        frame: Vec<(String, Object)>,
        work: impl FnOnce(&mut Self) -> Outcome<Object>,
    ) -> Outcome<Object> {
        if self.frames.len() >= DEEPEST_CALL {
            return Err(Fault::unplaced("this definition uses itself, or nests too deeply to be put in"));
        }
        let before = self.formulas.len();
        self.spend(1)?;
        self.frames.push(frame);
        let result = work(self);
        self.frames.pop();
        if self.frames.is_empty() || self.formulas.len() - before > DEEPEST_CALL {
            self.spend((self.formulas.len() - before) / (1 + self.frames.len()))?;
        }
        result
    }

    fn bind(&mut self, name: &str, binding: Binding) {
        let is_value = !matches!(binding, Binding::Symbol | Binding::Function(_));
        if !(is_value && self.claimed.contains(name)) {
            self.bindings.insert(name.to_string(), (binding, self.steps.len() - 1));
        }
    }

    /// Makes any use of `name` an error, which points to the statement at `offset`.
    fn bind_unread(&mut self, name: &str, offset: usize, cause: &Fault) {
        const WORDS: &str = "is used, and its value here cannot be put in";
        let (shown, message) = (excerpt(name), cause.error.message());
        let error = crate::Error::new(
            cause.error.kind(),
            format!("{shown} {WORDS}: {message}; if it is a constant, use --parameters {shown}"),
        );
        // The first statement of a chain is the one to mend.
        let fault = if message.contains(WORDS) { cause.clone() } else { Fault::from(error).or_at(offset) };
        self.bind(name, Binding::Unread(fault));
    }

    /// The name that a formula is, if a power of that is an exponential.
    fn eulers_number(&self, id: Id) -> Option<&'static str> {
        let name = self.formulas.plain_name(id)?;
        let is_free = !self.claimed.contains(name) && !self.bindings.contains_key(name);
        self.grammar().bases.split(' ').find(|&own| own == name && is_free)
    }

    /// Whether `name` is √−1 where nothing binds it. The name `I` is left to the ring.
    fn is_unit(&self, name: &str) -> bool {
        name == "%i" || name != "I" && lists(self.grammar().units, name) && !self.claimed.contains(name)
    }
}
