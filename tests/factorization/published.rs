//! Other people's operators.

use oreform::Operator;
use oreform::text::{ReadOptions, read_matrix};

use crate::support::{orders, product};

/// Checks the orders of the factors of the product of these files, or says that there are none.
fn check(names: &[&str], expected: &[usize]) {
    let read = |name: &&str| {
        let text = crate::real::file(&format!("{name}.txt"))?;
        Some(read_matrix(text, &ReadOptions::new()).unwrap().matrix[(0, 0)].clone())
    };
    let Some(factors) = names.iter().map(read).collect::<Option<Vec<Operator>>>() else { return };
    assert_eq!(orders(&product(&factors)), expected);
}

#[test]
fn lattice_green_functions() {
    check(&["fcc4", "fcc3"], &[3, 4]);
    check(&["fcc5"], &[6]);
    check(&["fcc6"], &[8]);
}

#[test]
fn of_two_operators_with_the_same_exponents_one_is_a_product() {
    check(&["qpp"], &[2, 2, 2]);
    check(&["qppr"], &[6]);
}

#[test]
#[ignore = "slow"]
fn a_factor_of_degree_972() {
    check(&["salvy"], &[1, 1]);
}
