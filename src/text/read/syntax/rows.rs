//! Matrices whose cells are told apart by blanks, tabs, line breaks or semicolons: tables, the rows that
//! Sage and Nemo print, and the brackets of PARI/GP, MATLAB and Julia.

use std::ops::Range;

use super::doubts::Doubt;
use super::lexer::{Lexer, first_line, has_break};
use super::token::{Gap as Blanks, Kind, Token};
use crate::control::Charge;
use crate::text::read::language::Rows;
use crate::text::read::source::{Fault, Outcome};

/// What stands between two operands outside all brackets, from the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    Blank,
    Blanks,
    Tab,
    Comma,
    Line,
    /// A comma and a line break.
    CommaLine,
    Semicolon,
    /// The start of the text, or of a row in its own brackets.
    Start,
}

/// A stretch of text with no gap in it.
struct Piece {
    gap: Gap,
    /// It starts with a sign, so the gap before it could be part of an expression.
    is_signed: bool,
    span: Range<usize>,
}

#[derive(Default)]
struct Pieces {
    list: Vec<Piece>,
    charge: Charge,
}

type Cells = Vec<Vec<Range<usize>>>;

impl Pieces {
    /// Cuts the text up to the bracket or the end `close`, and passes that. `false` if it holds a statement,
    /// or a comma although `takes_commas` is not set.
    fn cut(&mut self, lexer: &mut Lexer, close: Kind, takes_commas: bool) -> bool {
        let (mut depth, mut pending, mut after_operand) = (0, Some(Gap::Start), false);
        loop {
            let before = lexer.position();
            let token = lexer.token();
            let (blanks, after) = (lexer.slice(before..token.offset), lexer.rest());
            match token.kind {
                kind if kind == close && depth == 0 => return pending != Some(Gap::Start),
                Kind::Equal if lexer.grammar.rows == Rows::Always => {}
                Kind::Symbol('=' | ':') | Kind::Define | Kind::Equal | Kind::Invalid(_) | Kind::End => {
                    return false;
                }
                _ if token.closes() && depth == 0 => return false,
                Kind::Symbol(symbol @ (',' | ';')) if depth == 0 => {
                    if pending.is_some() || (symbol == ',' && !takes_commas) {
                        return false;
                    }
                    pending = Some(if symbol == ',' { Gap::Comma } else { Gap::Semicolon });
                    continue;
                }
                _ => {}
            }
            let is_signed = token.is('-') || token.is('+');
            let is_operand = matches!(token.kind, Kind::Number | Kind::Name | Kind::Text) || token.opens();
            let gap = match pending.take() {
                Some(Gap::Comma) if token.gap == Blanks::Break => Some(Gap::CommaLine),
                Some(gap) => Some(gap),
                None if depth > 0 || !after_operand || blanks.is_empty() || !(is_operand || is_signed) => {
                    None
                }
                None if token.gap == Blanks::Break => Some(Gap::Line),
                None if blanks.contains('\t') && lexer.grammar.rows != Rows::Always => {
                    (!is_signed || !after.starts_with('\t')).then_some(Gap::Tab)
                }
                None if token.is('+') && lexer.grammar.rows != Rows::Always => None,
                None if is_signed && after.starts_with(char::is_whitespace) => None,
                None => Some(if blanks.chars().count() > 1 { Gap::Blanks } else { Gap::Blank }),
            };
            match (gap, self.list.last_mut()) {
                (None, Some(last)) => last.span.end = token.end(),
                (gap, _) => {
                    self.charge.grow(4 * size_of::<Piece>());
                    self.list.push(Piece {
                        gap: gap.unwrap_or(Gap::Start),
                        is_signed,
                        span: token.offset..token.end(),
                    });
                }
            }
            depth = depth + usize::from(token.opens()) - usize::from(token.closes());
            after_operand = token.ends_operand();
        }
    }

    fn has(&self, gap: Gap) -> bool {
        self.list.iter().any(|piece| piece.gap == gap)
    }

    fn has_comma(&self) -> bool {
        self.has(Gap::Comma) || self.has(Gap::CommaLine)
    }

    /// The rows that gaps from `row` up make, of the cells that `starts_cell` makes.
    fn cells(&self, row: Gap, starts_cell: impl Fn(Gap) -> bool) -> Cells {
        let mut rows: Cells = Vec::new();
        for Piece { gap, span, .. } in &self.list {
            match rows.last_mut().filter(|_| *gap < row) {
                None => rows.push(vec![span.clone()]),
                Some(cells) => match cells.last_mut().filter(|_| !starts_cell(*gap)) {
                    Some(cell) => cell.end = span.end,
                    None => cells.push(span.clone()),
                },
            }
        }
        rows
    }
}

/// The number of columns, if it is the same in all rows.
fn width(rows: &Cells) -> Option<usize> {
    rows.first().map(Vec::len).filter(|&first| rows.iter().all(|row| row.len() == first))
}

/// The places of a matrix's cells.
pub(crate) struct Table {
    pub rows: Cells,
    pub doubt: Option<Doubt>,
}

impl Table {
    fn new(lexer: &Lexer, mut rows: Cells, is_doubtful: bool) -> Self {
        for cell in rows.iter_mut().flatten() {
            // Spreadsheets put quotes around a cell.
            if lexer.slice(cell.clone()).strip_prefix('"').is_some_and(|rest| rest.ends_with('"')) {
                *cell = cell.start + 1..cell.end - 1;
            }
        }
        Self { rows, doubt: is_doubtful.then_some(Doubt::BlanksPartCells) }
    }
}

/// All that is left to `lexer` as a table with tabs, commas, semicolons or blanks, if it is one.
pub(super) fn table(lexer: Lexer) -> Outcome<Option<Table>> {
    let Some(mut table) = cells_of_table(lexer)? else { return Ok(None) };
    let is_word = |cell: &Range<usize>| {
        let text = lexer.slice(cell.clone());
        text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let has_heading = table.rows.len() > 1 && table.rows[0].len() > 1 && table.rows[0].iter().all(is_word);
    table.doubt = table.doubt.or(has_heading.then_some(Doubt::Heading));
    Ok(Some(table))
}

fn cells_of_table(lexer: Lexer) -> Outcome<Option<Table>> {
    let mut pieces = Pieces::default();
    if !pieces.cut(&mut { lexer }, Kind::End, true) {
        return Ok(None);
    }
    if pieces.has(Gap::Semicolon) {
        // Semicolons that end a line end statements.
        let between = |pair: &[Piece]| lexer.slice(pair[0].span.end..pair[1].span.start);
        let ends_line =
            pieces.list.windows(2).any(|pair| pair[1].gap == Gap::Semicolon && has_break(between(pair)));
        for piece in pieces.list.iter_mut().filter(|piece| piece.gap == Gap::Semicolon) {
            piece.gap = Gap::Comma;
        }
        let (rows, text) = (pieces.cells(Gap::Line, |gap| gap == Gap::Comma), lexer.rest().trim_end());
        let is_table = !ends_line
            && !text.ends_with(';')
            && !text.contains(',')
            && rows.len() > 1
            && width(&rows) > Some(1);
        return Ok(is_table.then(|| Table::new(&lexer, rows, false)));
    }
    if pieces.has(Gap::Tab) {
        let rows = pieces.cells(Gap::Line, |gap| gap == Gap::Tab);
        refuse_empty_cells(&lexer, &rows)?;
        return Ok(Some(Table::new(&lexer, rows, false)));
    }
    if pieces.has_comma() {
        return Ok(Some(Table::new(&lexer, pieces.cells(Gap::Line, |gap| gap == Gap::Comma), false)));
    }
    let rows = pieces.cells(Gap::Line, |_| true);
    let is_tight = |piece: &Piece| {
        let text = lexer.slice(piece.span.clone());
        !text.contains(char::is_whitespace) && !text.starts_with('+')
    };
    let is_table = rows.len() > 1 && width(&rows) > Some(1) && pieces.list.iter().all(is_tight);
    Ok(is_table.then(|| Table::new(&lexer, rows, true)))
}

/// Several tabs in a row may align the cells. But if all lines have as many tabs, they enclose empty cells.
fn refuse_empty_cells(lexer: &Lexer, rows: &Cells) -> Outcome<()> {
    let text = lexer.at(0).rest();
    let filled = |row: &Vec<Range<usize>>| {
        let start = text[..row[0].start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        first_line(&text[start..]).split('\t').map(|cell| cell.trim().is_empty()).collect::<Vec<_>>()
    };
    let patterns: Vec<_> = rows.iter().map(filled).collect();
    let are_as_long = patterns.iter().all(|own| own.len() == patterns[0].len());
    match patterns.iter().position(|own| *own != patterns[0]).filter(|_| are_as_long) {
        Some(row) => Err(Fault::syntax(rows[row][0].start, "this table has empty cells: write 0 in each")),
        None => Ok(()),
    }
}

/// `[a, b; c, d]` or `[a b; c d]`, where `inside` has passed the bracket, and its closing bracket; `None` for a list.
pub(super) fn bracketed_rows<'a>(mut inside: Lexer<'a>, needs_semicolon: bool) -> Option<(Table, Token<'a>)> {
    let (mut pieces, is_always) = (Pieces::default(), inside.grammar.rows == Rows::Always);
    if !is_always && inside.peek().is('[') || !pieces.cut(&mut inside, Kind::Symbol(']'), true) {
        return None;
    }
    let close = inside.at(inside.position() - 1).peek();
    if is_always {
        return Some((Table::new(&inside, pieces.cells(Gap::Line, |_| true), false), close));
    }
    let is_sure = pieces.has(Gap::Semicolon);
    if !is_sure && (needs_semicolon || pieces.has_comma()) {
        return None;
    }
    let rows = if pieces.has_comma() {
        pieces.cells(Gap::Semicolon, |gap| matches!(gap, Gap::Comma | Gap::CommaLine))
    } else {
        pieces.cells(Gap::Line, |_| true)
    };
    let could_be_one = pieces.list[1..].iter().all(|piece| piece.is_signed);
    if !is_sure && could_be_one && (rows.len() < 2 || width(&rows) < Some(2)) {
        return None;
    }
    let is_doubtful = !is_sure && (could_be_one || rows.len() < 2);
    Some((Table::new(&inside, rows, is_doubtful), close))
}

/// Two or more rows, each in its own brackets, as Sage, Nemo and PARI/GP print them, and where they end.
pub(super) fn printed_rows(mut lexer: Lexer, most_columns: usize) -> Outcome<Option<(Table, usize)>> {
    let (mut pieces, mut row_distance) = (Pieces::default(), None);
    loop {
        // Two printed matrices are further apart than the rows of one.
        let distance = lexer.slice(lexer.position()..lexer.peek().offset).matches('\n').count();
        if !pieces.list.is_empty() && *row_distance.get_or_insert(distance) != distance {
            break;
        }
        let (mut ahead, count) = (lexer, pieces.list.len());
        if !ahead.take('[') || ahead.peek().is('[') || !pieces.cut(&mut ahead, Kind::Symbol(']'), false) {
            pieces.list.truncate(count);
            break;
        }
        lexer = ahead;
    }
    let rows = pieces.cells(Gap::Start, |_| true);
    if rows.len() < 2 || pieces.has(Gap::Semicolon) || pieces.has(Gap::Line) {
        return Ok(None);
    }
    // One blank parts two columns only if they are aligned, as Sage's are, or if no wider gaps do.
    let column =
        |offset: usize| lexer.slice(0..offset).rsplit(['\n', '\r']).next().map(|line| line.chars().count());
    let wide = width(&pieces.cells(Gap::Start, |gap| gap > Gap::Blank));
    if width(&rows).is_some_and(|all| wide.is_some_and(|wide| 1 < wide && wide < all && all <= most_columns))
    {
        let ends = |row: &Vec<Range<usize>>| row.iter().map(|cell| column(cell.end)).collect::<Vec<_>>();
        let first = ends(&rows[0]);
        if rows.iter().any(|row| ends(row) != first) {
            return Err(Fault::syntax(
                rows[0][0].start,
                "the columns of these rows are ambiguous: write [[a, b], [c, d]]",
            ));
        }
    }
    Ok(Some((Table::new(&lexer, rows, false), lexer.position())))
}
