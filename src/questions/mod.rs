//! The table of questions, behind the command and the generic C entry point. It is not a stable interface.
//!
//! A [`Request`] gathers the inputs and settings of one [`Question`], and reads them into a [`Problem`].
//! The question's function turns that into an [`Answer`].

mod answer;
mod arithmetic;
mod checks;
mod closed_forms;
mod closure;
mod common;
mod divisors;
mod epsilon;
mod equations;
mod factorization;
mod forms;
mod order;
mod problem;
mod question;
mod remedies;
mod request;
mod series;
mod solutions;
mod solving;
mod systems;
mod table;
mod uncoupling;

pub use answer::Answer;
pub use order::Order;
pub use problem::Problem;
pub use question::{Content, Input, Kind, Known, Question, Setting, Source};
pub use request::Request;
pub use table::{all, as_json, find};
