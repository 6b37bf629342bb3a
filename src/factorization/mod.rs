//! An operator as a product.
//!
//! `product` splits an operator for as long as `split` finds a right factor. That tries these methods, which find
//! a factor or prove that there is none of some orders:
//!
//! - `curvature`: the p-curvature, modulo small primes;
//! - the factors of order 1, from [`closed_forms`](crate::closed_forms);
//! - `local`: equations of lower order for local solutions;
//! - `eigenring`: operators that take solutions to solutions;
//! - `exterior`: hyperexponential or hypergeometric solutions of exterior powers.

mod curvature;
mod dual;
mod eigenring;
mod exterior;
mod local;
mod product;
mod split;

pub use product::{Factorization, factor};
