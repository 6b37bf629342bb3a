//! From text to trees: tokens, the evidence for a language, one parser of expressions, and statements.

mod doubts;
mod evidence;
mod extent;
mod form;
mod json;
mod lexer;
mod names;
mod parser;
mod prose;
mod rows;
mod run;
mod script;
mod statements;
mod token;
mod tree;

pub(super) use doubts::Doubt;
pub(super) use evidence::Signs;
pub(super) use form::{Form, Infix, Place, Sink};
pub(in crate::text) use json::HEADER_KEYS;
pub(super) use json::parse_json;
pub(super) use lexer::Lexer;
pub use names::split_list;
pub(super) use names::{NOT_NUMBERS, Names, index_names, indexed, plain_name, resolve, whole_name};
pub(super) use parser::parse_whole;
pub(super) use script::{Body, Header, Script, Statement};
pub(super) use statements::{declaration_of, parse_script};
pub(super) use token::{Gap, Kind, Token, name_of};
pub(super) use tree::{Node, Tree};
