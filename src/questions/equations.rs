//! Questions about equations: their right side as an input, and their results as equations again.

use std::io::Write;

use super::answer::Asked;
use super::{Answer, Problem};
use crate::text::{Equations, Format, Value};
use crate::{Control, Matrix, Operator, Result, Ring, Side};

/// The results whose rows are equations that are equivalent to the given ones.
const FORMS: [(&str, &str); 5] =
    [("hermite", "H"), ("popov", "P"), ("weak-popov", "P"), ("row-reduced", "R"), ("convert", "A")];

/// The questions whose result is an equation for the same unknown in another ring.
const TRANSFORMS: [&str; 2] = ["to-ode", "to-recurrence"];

/// The two sides of equations, as [`Report::equations`](crate::text::Report::equations) takes them.
type Sides = (Matrix, Matrix);

fn value<'a>(answer: &'a Answer, name: &str) -> Option<&'a Value> {
    answer.values.iter().find(|(own, _)| own == name).map(|(_, value)| value)
}

fn matrix<'a>(answer: &'a Answer, name: &str) -> Option<&'a Matrix> {
    if let Value::Matrix(matrix) = value(answer, name)? { Some(matrix) } else { None }
}

fn operators<'a>(answer: &'a Answer, name: &str) -> Option<&'a [Operator]> {
    match value(answer, name)? {
        Value::Operator(operator) => Some(std::slice::from_ref(operator)),
        Value::Operators(operators) => Some(operators),
        _ => None,
    }
}

/// left·y = known·f.
fn rows(left: &Matrix, known: Option<&Matrix>, names: &Equations) -> Sides {
    let zero = |columns| Matrix::from_fn(left.ring(), left.row_count(), columns, |_, _| left.ring().zero());
    (
        left.clone(),
        zero(left.column_count()).beside(&known.cloned().unwrap_or_else(|| zero(names.known.len()))),
    )
}

/// The equation of one unknown, and then each other unknown in terms of it, if `answer` has those.
fn uncoupled(answer: &Answer, unknown: usize, names: &Equations) -> Option<Sides> {
    let (ring, count) = (&answer.ring, names.unknowns.len());
    let others = (0..count).filter(|&other| {
        other != unknown && value(answer, "system").is_some() && value(answer, "y1").is_some()
    });
    let others: Option<Vec<_>> =
        others.map(|other| Some((other, operators(answer, &format!("y{}", other + 1))?))).collect();
    let (Some([operator]), Some(others)) = (operators(answer, "operator"), others) else {
        return Some(rows(matrix(answer, "system")?, matrix(answer, "system_right_side"), names));
    };
    let row = |column: usize, entry: &Operator| {
        (0..count).map(|j| if j == column { entry.clone() } else { ring.zero() }).collect::<Vec<_>>()
    };
    let mut left = vec![row(unknown, operator)];
    let mut right =
        vec![[&row(unknown, &ring.zero()), operators(answer, "right_side").unwrap_or_default()].concat()];
    for (other, expression) in others {
        left.push(row(other, &ring.one()));
        right.push([&row(unknown, &expression[0]), &expression[1..]].concat());
    }
    Some((
        Matrix::from_row_list(ring, count, left),
        Matrix::from_row_list(ring, count + names.known.len(), right),
    ))
}

/// Lᵢ·zᵢ = Rᵢ·(y, f) for z = V·y, and then yⱼ = (Wⱼ, Eⱼ)·(z, y, f) for each given j where that says something.
fn combined(
    own: &[Operator],
    vectors: &Matrix,
    right: &Matrix,
    ways_back: Vec<(usize, Vec<Operator>)>,
) -> Option<Sides> {
    let (ring, (count, unknowns), width) =
        (vectors.ring(), (own.len(), vectors.column_count()), right.column_count());
    let (mut left, mut right) =
        (Matrix::from_fn(ring, count, unknowns, |i, j| &own[i] * &vectors[(i, j)]), right.clone());
    let (units, substitution) = (Matrix::unit(ring, width), vectors.padded(count, width));
    for (unknown, way) in ways_back {
        let (unit, way) = (
            units.block(unknown..unknown + 1, 0..width),
            Matrix::from_row_list(ring, count + width, vec![way]),
        );
        let through_z = way.block(0..1, 0..count).checked_mul(&substitution).ok()?;
        let expression = through_z.checked_add(&way.block(0..1, count..count + width)).ok()?;
        if expression != unit {
            (left, right) = (left.stack(&unit.block(0..1, 0..unknowns)), right.stack(&expression));
        }
    }
    Some((left, right))
}

fn of_blocks(answer: &Answer) -> Option<Sides> {
    let ways_back = matrix(answer, "ways_back")?.beside(matrix(answer, "ways_back_right_sides")?);
    let ways_back = ways_back.rows().map(<[_]>::to_vec).enumerate().collect();
    combined(
        operators(answer, "operators")?,
        matrix(answer, "vectors")?,
        matrix(answer, "right_sides")?,
        ways_back,
    )
}

/// The equations of a given vector, of a cyclic one, or of a direct sum.
fn of_vectors(answer: &Answer, given: Option<&Matrix>, names: &Equations) -> Option<Sides> {
    let (ring, count) = (&answer.ring, names.unknowns.len());
    let as_row = |row: &[Operator]| Matrix::from_row_list(ring, row.len(), vec![row.to_vec()]);
    let one_or_many =
        |one: &str, many: &str| operators(answer, one).map(as_row).or_else(|| matrix(answer, many).cloned());
    let own = operators(answer, "operator").or_else(|| operators(answer, "operators"))?;
    let vectors = one_or_many("vector", "vectors").or_else(|| given.cloned())?;
    let (_, right) = rows(&vectors, one_or_many("right_side", "right_sides").as_ref(), names);
    let way_back = |unknown: usize| {
        let (of_z, of_f) = operators(answer, &format!("y{}", unknown + 1))?.split_at(own.len());
        Some((unknown, [of_z, &vec![ring.zero(); count], of_f].concat()))
    };
    combined(own, &vectors, &right, (0..count).filter_map(way_back).collect())
}

fn sides(answer: &Answer, asked: &Asked) -> Option<Sides> {
    let (question, names) = (asked.question, &asked.names);
    if question == "uncouple" {
        return match asked.unknown {
            Some(unknown) => uncoupled(answer, unknown, names),
            None => of_vectors(answer, asked.vector.as_ref(), names),
        };
    }
    if question == "blocks" {
        return of_blocks(answer);
    }
    if let Some((_, result)) = FORMS.iter().find(|(own, _)| *own == question) {
        let left = matrix(answer, result).filter(|_| asked.side == Side::Row)?;
        return Some(rows(left, (question == "convert").then_some(&names.right_side), names));
    }
    let operator = operators(answer, "operator").filter(|_| names.unknowns.len() == 1)?;
    Some(rows(&Matrix::from_row_list(&answer.ring, 1, vec![operator.to_vec()]), None, names))
}

impl Answer {
    /// Writes the results, and them as equations too where they are some and the format shows those.
    ///
    /// # Errors
    /// As for [`Report::write`](crate::text::Report::write).
    pub fn write(&self, out: &mut (impl Write + ?Sized), format: Format) -> Result<()> {
        // Writing a combination out in the unknowns can take longer than finding its equation.
        let asked =
            self.asked.as_ref().filter(|_| !matches!(format, Format::Text | Format::Json | Format::Summary));
        let sides = Control::new().run(|| Ok(asked.and_then(|asked| sides(self, asked))))?;
        match asked.zip(sides.as_ref()) {
            Some((asked, (left, right))) => {
                self.report(format).equations(&asked.names, left, right).write(out, format)
            }
            None => self.report(format).write(out, format),
        }
    }
}

/// Whether a ring is the given one with more generators, such as the roots that an answer needs.
fn is_widened(given: &Ring, ring: &Ring) -> bool {
    let is_kept = |name: &String| ring.field().index_of(name).is_some();
    (given.kind(), given.operator_name()) == (ring.kind(), ring.operator_name())
        && given.field().names().iter().all(is_kept)
}

/// Adds the names of the unknowns, and those of the known functions if a right side was used.
fn with_names(answer: Answer, names: &Equations, has_known: bool) -> Answer {
    let known = (has_known && !names.known.is_empty()).then(|| Value::list(names.known.iter().cloned()));
    answer.with("unknowns", Value::list(names.unknowns.iter().cloned())).with_some("known", known)
}

/// Adds the names of the unknowns and the known functions, and what was asked.
pub(super) fn name_results(question: &'static str, problem: &Problem, mut answer: Answer) -> Result<Answer> {
    let has_right_side = problem.matrix("rhs").is_some();
    let names = match &problem.equations {
        Some(names) if TRANSFORMS.contains(&question) => &names.homogeneous_in(&answer.ring),
        Some(names) if answer.ring == *problem.ring() => names,
        Some(names) if is_widened(problem.ring(), &answer.ring) => {
            return Ok(with_names(answer, names, has_right_side));
        }
        _ => return Ok(answer),
    };
    // A lone count or verdict is printed bare.
    if answer
        .values
        .iter()
        .all(|(_, value)| matches!(value, Value::Count(_) | Value::Boolean(_) | Value::Absent))
    {
        return Ok(answer);
    }
    let constant = names.known.iter().position(|known| known == "1");
    if let (Some(index), Some((_, Value::Operators(side)))) =
        (constant, answer.values.iter_mut().find(|(name, _)| name == "right_side"))
    {
        side[index] = answer.ring.scalar(side[index].apply(&answer.ring.field().one())?);
    }
    let (unknown, vector) = (problem.unknown("unknown")?, problem.row("vector")?);
    answer.asked =
        Some(Asked { question, names: names.clone(), unknown, vector, side: problem.options.side });
    let is_kept = question == "convert";
    let kept = (is_kept && !names.known.is_empty()).then(|| names.right_side.clone());
    Ok(with_names(answer.with_some("B", kept), names, is_kept || has_right_side))
}
