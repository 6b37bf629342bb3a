//! Right factors from local solutions (van Hoeij's method).
//!
//! Near a singular point the operator has right factors with series as coefficients. If one of them divides a right
//! factor over F(t), then Hermite–Padé approximation finds that. `norton` makes a proof of this, where it can.

mod approximation;
mod degrees;
mod exponents;
mod image;
mod newton;
mod norton;
mod point;
mod remainders;
mod search;
mod seed;
mod side;

pub(super) use search::right_factor;
