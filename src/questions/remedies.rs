//! Asking again over another field, where the first one lacked something.

use super::{Answer, Problem, Question};
use crate::error::Remedy;
use crate::text::Value;
use crate::{Control, Error, Field, Matrix, Operator, Polynomial, RationalFunction, Result, Ring};

impl Question {
    /// The answer, and the problem that it is the answer of if that lies over a wider ring than the given one.
    pub(super) fn answer_somehow(&self, problem: &Problem) -> Result<(Answer, Option<Problem>)> {
        let mut widened = None;
        loop {
            let current = widened.as_ref().unwrap_or(problem);
            let error = match Control::new().run(|| (self.answer)(current)) {
                Ok(answer) => return Ok((answer, widened)),
                Err(error) => error,
            };
            match error.remedy() {
                Some(Remedy::Widen) => {
                    let ring =
                        Some(current.ring().widened()?).filter(|ring| ring != current.ring()).ok_or(error)?;
                    widened = Some(current.mapped(|matrix| matrix.to_ring(&ring))?);
                }
                Some(Remedy::Parameters) => {
                    let constants = Constants::new(current.ring().field()).ok_or(error)?;
                    return Ok((constants.ask(self, current)?, widened));
                }
                None => return Err(error),
            }
        }
    }
}

/// A field whose functions are all transcendental constants, and the same with parameters in their places.
struct Constants<'a> {
    field: &'a Field,
    plain: Field,
}

impl<'a> Constants<'a> {
    fn new(field: &'a Field) -> Option<Self> {
        let functions =
            field.functions().filter(|own| own.squares.is_empty() && !own.varies.contains(&true))?;
        let mut plain = field.rational().clone();
        for place in 0..functions.varies.len() {
            plain = plain.with_parameter(&format!("_constant{place}_")).ok()?;
        }
        Some(Self { field, plain })
    }

    /// Each parameter that stands for a constant, with that constant's name.
    fn pairs(&self) -> impl Iterator<Item = (&String, &String)> {
        self.plain.names()[self.field.rational().free_count()..].iter().zip(self.field.function_names())
    }

    fn reworded(&self, message: &str) -> String {
        self.pairs().fold(message.to_string(), |message, (parameter, name)| message.replace(parameter, name))
    }

    fn ask(&self, question: &Question, problem: &Problem) -> Result<Answer> {
        let places: Vec<_> = (0..self.field.generator_count()).zip(0..).collect();
        let ring = problem.ring().over(&self.plain)?;
        let plain =
            problem.mapped(|matrix| matrix.try_map(&ring, |f| Ok(f.renumbered(&self.plain, &places))))?;
        let mut answer = (question.answer)(&plain)
            .map_err(|error| Error::new(error.kind(), self.reworded(error.message())))?;

        let mut rational = answer.ring.field().clone();
        for (parameter, _) in self.pairs() {
            if let Some(index) = rational.index_of(parameter) {
                rational = rational.without_parameter(index)?;
            }
        }
        let field = crate::functions::rebuilt(self.field, &rational, &|f| {
            if f.is_constant() { f.to_field(&rational) } else { Ok(rational.variable()) }
        })?;
        let ring = answer.ring.over(&field)?;
        let restored = |f: &RationalFunction| {
            f.mapped(&field, |index| {
                let name = &f.field().names()[index];
                let constant = self.pairs().find(|(parameter, _)| *parameter == name);
                let index = field
                    .index_of(constant.map_or(name, |(_, name)| name))
                    .expect("the constants were put back");
                field.element(Polynomial::monomial(field.generator_count(), index, 1))
            })
        };
        for (_, value) in answer.values.iter_mut().chain(&mut answer.shown) {
            *value = moved(value, &ring, &restored)?;
        }
        answer.remarks = answer.remarks.iter().map(|remark| self.reworded(remark)).collect();
        Ok(Answer { ring, ..answer })
    }
}

/// The value over `ring`, with the image of each coefficient.
fn moved(
    value: &Value,
    ring: &Ring,
    image: &impl Fn(&RationalFunction) -> RationalFunction,
) -> Result<Value> {
    let operator =
        |own: &Operator| Operator::from_coefficients(ring, own.coefficients().iter().map(image).collect());
    let field = |(name, own): &(String, Value)| Ok((name.clone(), moved(own, ring, image)?));
    Ok(match value {
        Value::Matrix(own) => Value::Matrix(Matrix::try_map(own, ring, |f| Ok(image(f)))?),
        Value::Operator(own) => operator(own).into(),
        Value::Operators(all) => Value::Operators(all.iter().map(operator).collect()),
        Value::Expression(own) => own.map_leaves(&|f| Ok::<_, Error>(image(f).into()))?.into(),
        Value::List(all) => {
            Value::List(all.iter().map(|own| moved(own, ring, image)).collect::<Result<_>>()?)
        }
        Value::Record(all) => Value::Record(all.iter().map(field).collect::<Result<_>>()?),
        fact => fact.clone(),
    })
}
