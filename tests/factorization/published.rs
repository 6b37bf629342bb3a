//! Other people's operators, from the folder that `OREFORM_REAL` names.

use std::io::Write;
use std::path::Path;

use oreform::Operator;
use oreform::text::{ReadOptions, read_matrix};

use crate::support::{orders, product};

/// Checks the orders of the factors of the product of these files, or says that there are none.
fn check(names: &[&str], expected: &[usize]) {
    let Some(folder) = std::env::var_os("OREFORM_REAL").filter(|folder| !folder.is_empty()) else {
        // Not `eprintln!`, whose output the harness hides.
        let notice = format!("NOT CHECKED: {names:?}, for want of published files: set OREFORM_REAL\n");
        return std::io::stderr().write_all(notice.as_bytes()).unwrap();
    };
    let read = |name: &&str| {
        let text = std::fs::read(Path::new(&folder).join(format!("{name}.txt"))).unwrap();
        read_matrix(text, &ReadOptions::new()).unwrap().matrix[(0, 0)].clone()
    };
    assert_eq!(orders(&product(&names.iter().map(read).collect::<Vec<Operator>>())), expected);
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
