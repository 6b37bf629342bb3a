//! Names as options spell them, and sets of names.

use std::sync::Arc;

use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::coeff::split_indices;
use crate::control;
use crate::text::greek;
use crate::text::read::language::Language;

/// What systems write where a value is missing or infinite. Only a declaration makes one of these a name.
pub(crate) const NOT_NUMBERS: &str = "Infinity ComplexInfinity Indeterminate Undefined Null None True False infinity \
    undefined FAIL oo zoo nan NaN Inf inf missing $Failed $Aborted $Canceled";

/// The indices in the square brackets that come next, if each is an integer or, with `takes_names`, a name.
pub(crate) fn indices(lexer: &mut Lexer, takes_names: bool) -> Option<Vec<String>> {
    let (mut ahead, mut indices) = (*lexer, Vec::new());
    ahead.take('[').then_some(())?;
    loop {
        let sign = if ahead.take('-') { "-" } else { "" };
        let index = ahead.token();
        indices.push(match index.kind {
            Kind::Number => format!("{sign}{}", index.text).parse::<i64>().ok()?.to_string(),
            Kind::Name if takes_names && sign.is_empty() => index.name().into_owned(),
            _ => return None,
        });
        if ahead.take(']') {
            *lexer = ahead;
            return Some(indices);
        }
        ahead.take(',').then_some(())?;
    }
}

pub(crate) fn indexed(head: &str, indices: &[String]) -> String {
    format!("{head}[{}]", indices.join(", "))
}

/// The name that `token` starts, with any indices, which `lexer` then passes.
pub(crate) fn whole_name(token: &Token, lexer: &mut Lexer) -> String {
    indices(lexer, true).map_or_else(|| token.name().into_owned(), |own| indexed(&token.name(), &own))
}

/// The names among the indices. The first of `Subscript[m, 1]` is no index.
pub(crate) fn index_names(name: &str) -> impl Iterator<Item = &str> {
    let (head, indices) = split_indices(name);
    indices.into_iter().skip(usize::from(head == "Subscript")).filter(|index| index.parse::<i64>().is_err())
}

/// A name as an option spells it, such as `\[Epsilon]` or `s[1,2]`, in the form a text's names take.
pub(crate) fn plain_name(spelling: &str) -> String {
    let mut lexer = Lexer::new(spelling, Language::OWN.grammar());
    let first = lexer.token();
    let name = whole_name(&first, &mut lexer);
    if first.kind == Kind::Name && first.offset == 0 && lexer.rest().is_empty() {
        name
    } else {
        spelling.to_string()
    }
}

/// The one of `names` that `spelling` means: Greek letters may be spelled out.
pub(crate) fn resolve<'a>(spelling: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    let name = plain_name(spelling.trim());
    let is_alike = |known: &&str| {
        !known.is_ascii() && !known.contains('∂') && greek::spelled_out(known) == greek::spelled_out(&name)
    };
    if names.clone().any(|known| known == name) {
        return name;
    }
    names.into_iter().find(is_alike).map(str::to_string).unwrap_or(name)
}

/// The members of a list such as `a, s[1, 2]`: it is split at the commas outside brackets.
pub fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let is_separator = move |c: char| {
        depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        c == ',' && depth == 0
    };
    list.split(is_separator).map(str::trim)
}

/// A sorted set of names that is cheap to clone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(Option<Arc<[Arc<str>]>>);

impl Names {
    pub fn new(names: impl IntoIterator<Item = Arc<str>>) -> Self {
        let mut names: Vec<_> = names.into_iter().collect();
        names.sort();
        names.dedup();
        Self((!names.is_empty()).then(|| names.into()))
    }

    fn all(&self) -> &[Arc<str>] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.all().iter().map(|name| &**name)
    }

    pub fn len(&self) -> usize {
        self.all().len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.position(name).is_some()
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.all().binary_search_by(|own| (**own).cmp(name)).ok()
    }

    pub fn without(&self, is_dropped: impl Fn(&str) -> bool) -> Self {
        if !self.iter().any(&is_dropped) {
            return self.clone();
        }
        Self::new(self.all().iter().filter(|name| !is_dropped(name)).cloned())
    }

    /// The union, which is one of the two if that holds the other.
    pub fn with(&self, other: &Self) -> Self {
        let (small, large) = if self.len() < other.len() { (self, other) } else { (other, self) };
        control::tick(8 * small.len());
        if std::ptr::eq(small.all(), large.all()) || small.iter().all(|name| large.contains(name)) {
            return large.clone();
        }
        control::tick(8 * large.len());
        Self::new(large.all().iter().chain(small.all()).cloned())
    }
}
