//! The terms of a sequence, as people hold them.

use std::collections::HashSet;

use super::{ReadOptions, read_matrix};
use crate::{Error, ErrorKind, Matrix, Result};

/// The variable and the operator get the first of these names that the terms do not use.
const VARIABLES: [&str; 6] = ["t", "n", "x", "k", "z", "t_"];
const OPERATORS: [&str; 3] = ["D", "S", "D_"];
/// After so many lines with consecutive indices, one without an index is a fault.
const SURE_INDICES: usize = 4;

/// Terms that were read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParsedTerms {
    /// One column, over the ring in which an equation is to be guessed.
    pub matrix: Matrix,
    /// The index of the first term, if the text numbers them.
    pub first_index: Option<i64>,
    /// As in [`Parsed`](super::Parsed).
    pub notes: Vec<String>,
}

/// Reads terms: one to a line, a list in any known syntax, or an index and a term on each line, as in an OEIS b-file.
///
/// Every name in them is a constant. Unless the options or a header say otherwise, the ring is `shift`.
///
/// ```
/// use oreform::text::{ReadOptions, read_terms};
///
/// let terms = read_terms("# A000108\n1 1\n2 2\n3 5\n", &ReadOptions::new())?;
/// assert_eq!((terms.matrix.row_count(), terms.first_index), (3, Some(1)));
/// # Ok::<(), oreform::Error>(())
/// ```
///
/// # Errors
/// As for [`read_matrix`]; or if the text holds a table, or the indices of a b-file are not consecutive.
pub fn read_terms(input: impl AsRef<[u8]>, options: &ReadOptions) -> Result<ParsedTerms> {
    let (bytes, mut options) = (input.as_ref(), options.clone().terms(true));
    let decoded = decoded(bytes);
    let text = decoded.trim_start_matches('\u{feff}');
    let has_header =
        text.starts_with("# oreform") || (text.trim_start().starts_with('{') && text.contains('"'));
    let mut lines: Vec<&str> = text.lines().map(|line| line.split('#').next().unwrap_or("").trim()).collect();
    let Some(first) = lines.iter().position(|line| !line.is_empty()) else {
        return Err(Error::new(ErrorKind::Parse, "there are no terms"));
    };
    lines[first] = without_a_number(lines[first]);
    if let Some(place) = lines.iter().position(|line| without_a_number(line) != *line) {
        return Err(
            Error::new(ErrorKind::Parse, "expected one sequence, and here starts another").at(place + 1, 1)
        );
    }
    let (first_index, list) = match numbered(&lines)? {
        Some((first_index, terms)) => (Some(first_index), Some(bracketed(&terms))),
        None if has_header || !is_bare(&lines) => (None, None),
        None => {
            refuse_table(&lines)?;
            (None, Some(bracketed(&lines)))
        }
    };
    // A header's names belong to its own ring.
    if options.known_ring.is_none() && (!has_header || options.declared.ring.is_some()) {
        declare_ring(&mut options, &lines);
    }
    options.limits.dimension = usize::MAX;
    let parsed = read_matrix(list.as_ref().map_or(bytes, String::as_bytes), &options)?;
    let is_q_shift =
        options.declared.ring.as_ref().is_some_and(|ring| ring.trim_start().starts_with("qshift"));
    if is_q_shift && !parsed.matrix.ring().is_twisted() {
        return Err(Error::invalid("with q = 1 the variable qⁿ is constant: use --ring shift"));
    }
    let matrix = match (parsed.matrix.row_count(), parsed.matrix.column_count()) {
        _ if parsed.equations.is_some() => {
            return Err(Error::new(ErrorKind::Parse, "expected terms, found equations"));
        }
        (_, 1) => parsed.matrix,
        (1, _) => parsed.matrix.transpose(),
        (rows, columns) => {
            let message = format!("expected one list of terms, found a {rows}×{columns} table");
            return Err(Error::new(ErrorKind::Parse, message));
        }
    };
    Ok(ParsedTerms { matrix, first_index, notes: parsed.notes })
}

/// The text of UTF-16 with a byte order mark, or of UTF-8.
fn decoded(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    let unit = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes),
    };
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>()).into()
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.bytes().all(|c| c.is_ascii_digit() || c == b'/')
}

/// The index and the term of a line that holds both, with blanks or a comma between them.
fn index_and_term(line: &str) -> Option<(i64, &str)> {
    let (index, rest) = line.split_at(line.find(|c: char| c == ',' || c.is_whitespace())?);
    let (index, rest) = (index.parse().ok()?, rest.trim_start());
    let term = rest.strip_prefix(',').map_or(rest, str::trim_start);
    // `1 + q` and `2 * q` are terms, and so is each of `1 2 3`.
    let starts_with_operation =
        term.starts_with(['*', '/', '^']) || term.starts_with("+ ") || term.starts_with("- ");
    let is_list =
        term.contains(',') || term.contains(char::is_whitespace) && term.split_whitespace().all(is_number);
    (!term.is_empty() && !starts_with_operation && !is_list).then_some((index, term))
}

/// Whether a line names two columns, as `n,a(n)` does.
fn is_heading(line: &str) -> bool {
    let is_name = |word: &str| word.trim_start_matches([' ', '"']).starts_with(char::is_alphabetic);
    line.split_once([',', '\t', ' '])
        .is_some_and(|(index, term)| is_name(index) && is_name(term) && !term.contains(','))
}

/// The first two of these lines, each with its index, whose indices are not consecutive.
fn gap(indices: &[(usize, i64)]) -> Option<&[(usize, i64)]> {
    indices.windows(2).find(|pair| pair[0].1.checked_add(1) != Some(pair[1].1))
}

/// If two or more lines each hold an index and a term: the first index, and each line's term.
fn numbered<'a>(lines: &[&'a str]) -> Result<Option<(i64, Vec<&'a str>)>> {
    let (mut indices, mut terms) = (Vec::new(), vec![""; lines.len()]);
    for (place, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        match index_and_term(line) {
            Some((index, term)) => {
                indices.push((place, index));
                terms[place] = term;
            }
            None if place == 0 && is_heading(line) => {}
            None if indices.len() >= SURE_INDICES && gap(&indices).is_none() => {
                return Err(Error::new(ErrorKind::Parse, "expected an index and a term").at(place + 1, 1));
            }
            None => return Ok(None),
        }
    }
    if let Some(&[(_, before), (place, index)]) = gap(&indices) {
        // Lines such as `1 +q` are sums after all.
        let is_sum = |&(place, _): &(usize, i64)| {
            terms[place].starts_with(['+', '-']) && terms[place].contains(char::is_alphabetic)
        };
        if indices.iter().all(is_sum) {
            return Ok(None);
        }
        let message = format!(
            "the index {index} follows {before}, and a b-file's indices must be consecutive: \
             if the lines hold terms only, write them as a list in brackets"
        );
        return Err(Error::new(ErrorKind::Parse, message).at(place + 1, 1));
    }
    Ok((indices.len() >= 2).then(|| (indices[0].1, terms)))
}

/// Lines whose first cells count up are a table, whose indices and other cells must not pass for terms.
fn refuse_table(lines: &[&str]) -> Result<()> {
    let first_cell = |line: &&str| line.split_once(',')?.0.trim_matches([' ', '"']).parse::<f64>().ok();
    let cells: Vec<Option<f64>> = lines.iter().map(first_cell).collect();
    let counts_up = |run: &[Option<f64>]| {
        run.windows(2).all(|pair| matches!(*pair, [Some(index), Some(next)] if next - index == 1.0))
    };
    let Some(place) = cells.windows(SURE_INDICES).position(counts_up) else { return Ok(()) };
    let message = "this looks like a table with indices: leave only a plain index and a term on each line, \
                   or write the terms as a list in brackets";
    Err(Error::new(ErrorKind::Parse, message).at(place + 1, 1))
}

/// A line without the A-number that stands before the terms in the OEIS's file of all sequences.
fn without_a_number(line: &str) -> &str {
    let is_a_number =
        |word: &str| word.strip_prefix('A').is_some_and(|rest| rest.len() >= 6 && is_number(rest));
    match line.split_once(',') {
        Some((first, terms)) if is_a_number(first.trim_end()) => terms,
        _ => line,
    }
}

/// Whether the lines are terms with nothing around them, and so no statement or list of some language.
fn is_bare(lines: &[&str]) -> bool {
    let has = |marks: &[char]| marks.iter().any(|&mark| lines.iter().any(|line| line.contains(mark)));
    let starts = |marks: &[char]| {
        lines.iter().find(|line| !line.is_empty()).is_some_and(|line| line.starts_with(marks))
    };
    let is_list = starts(&['[', '{', '<']) || (has(&[',']) && (has(&['[', '{', '<']) || starts(&['('])));
    !is_list && !has(&['=', ';', ':', '\\', '%'])
}

/// The lines as one list, each on its own line still, so that errors keep their place.
fn bracketed(lines: &[&str]) -> String {
    let last = lines.iter().rposition(|line| !line.is_empty()).unwrap_or(0);
    let is_single = lines[..last].iter().all(|line| line.is_empty());
    let mut list = String::from("[");
    for (place, line) in lines[..=last].iter().enumerate() {
        let line = if place == last { line.trim_end_matches(['.', '…']).trim_end() } else { line };
        let line = line.trim_end_matches(',');
        if is_single && line.split_whitespace().all(is_number) {
            list += &line.split_whitespace().collect::<Vec<_>>().join(",");
        } else {
            list += line;
        }
        list += if line.is_empty() { "\n" } else { ",\n" };
    }
    list.truncate(list.trim_end().trim_end_matches(',').len());
    list + "]"
}

/// Declares what the options leave open, so that no name in the terms is taken for the variable or the operator.
fn declare_ring(options: &mut ReadOptions, lines: &[&str]) {
    let declared = &mut options.declared;
    let ring = declared.ring.get_or_insert_with(|| "shift".to_string()).clone();
    let named = declared
        .parameters
        .iter()
        .chain(&declared.algebraic)
        .chain(&declared.variable)
        .chain(&declared.operator);
    let texts =
        lines.iter().copied().filter(|line| !is_number(line)).chain(named.chain([&ring]).map(String::as_str));
    let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let used: HashSet<&str> =
        words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit())).collect();
    let unused =
        |names: &[&str]| names.iter().find(|name| !used.contains(**name)).map(|name| name.to_string());
    let (variable, operator) = (unused(&VARIABLES), unused(&OPERATORS));
    declared.variable = declared.variable.take().or(variable);
    declared.operator = declared.operator.take().or(operator);
}
