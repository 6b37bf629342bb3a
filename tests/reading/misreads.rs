//! Input that could be taken for a different problem: it is read as meant, refused, or read with a warning.

use crate::{UNCOUPLE, answer, assert_answers, assert_refusals};

#[test]
fn blanks_and_line_breaks_are_not_absorbed() {
    assert_answers(&[
        (UNCOUPLE, "1/x\t-1\n-2\t-3/x\n", "D^2 + 2/x*D - (2*x^2 + 2)/x^2", ""),
        (UNCOUPLE, "1/x -1\n-2 -3/x\n", "D^2 + 2/x*D - (2*x^2 + 2)/x^2", "blanks"),
        (UNCOUPLE, "[1/x -1\n -2 -3/x]", "D^2 + 2/x*D - (2*x^2 + 2)/x^2", "blanks"),
        ("hermite -", "[Dx -1]\n[ x Dx]\n", "[[1, 1/x*Dx], [0, Dx^2 - 1/x*Dx + x]]", ""),
        ("convert - --matrix 1", "[Dx -1]\n[ x Dx]\n", "[[Dx, -1], [x, Dx]]", ""),
        ("convert -", "D\t-1", "[[D, -1]]", ""),
        ("convert -", "a\tb\nD\t1", "[[a, b], [D, 1]]", "heading"),
        ("convert -", "D -1", "[[D - 1]]", ""),
        ("convert -", "[D -1]", "[[D - 1]]", "column 4: this minus"),
        ("convert -", "[[D -1], [t -2]]", "[[D - 1], [t - 2]]", "this minus"),
        ("convert -", "[[D -1, 0]]", "[[D - 1, 0]]", ""),
        ("convert -", "[[D\t-1, 0]]", "[[D - 1, 0]]", "this minus"),
        ("convert -", "D - 1\n-t*D", "[[-(t - 1)*D - 1]]", "line 2, column 1: this line"),
        ("convert -", "[D, 1\n-t, 2]", "[[D], [-t + 1], [2]]", "line 2, column 1: this line"),
        ("convert -", "D - 1\n + t*D", "[[(t + 1)*D - 1]]", ""),
        ("convert -", "L := D -\n 1\n - t;", "[[D - t - 1]]", ""),
        ("convert -", "{{D 2}, {1 0}}", "[[2*D], [0]]", "read as a product"),
        ("convert -", "{{D + p(x)}}", "[[D + x*p]]", "not as a function"),
        ("convert -", "{{D + 1e-3}}", "[[D + e - 3]]", "*^"),
    ]);
    assert_refusals(&[
        ("convert -", "0\t\t1\n\t1\t0\n", "empty cells"),
        ("convert -", "0\t1\n1\n", "ragged"),
        ("convert -", "0,5\t1\n1\t0\n", "line 1, column 2"),
        ("convert -", "[t -1  2]\n[D  t -22]", "ambiguous"),
        ("convert -", "[1 D]\n[D 1]\n\n[1 0]\n[0 1]", "2 matrices"),
        ("convert -", "{{D, 1.5.2}}", "missing"),
        ("convert -", "{{D, 123\n456}}", "between two numbers"),
        ("convert -", "[[D + 1 // comment\n]]", "comment"),
        ("convert -", "matrix([[D + t//2]])", "remainder"),
        ("convert -", "[Dx*x, 1; 0, 1]", "--products"),
    ]);
}

#[test]
fn names_are_not_absorbed() {
    assert_refusals(&[
        ("gcrd - --var x --op dx", "[dx - dy, x*dx + y*dy]", "dy looks like a second operator or derivation"),
        ("convert -", "[[Dx, Dy]]", "partial differential"),
        (UNCOUPLE, "{{0, 1}, {$Failed, x}}", "column 11: $Failed"),
        (UNCOUPLE, "{{0, 1}, {$Aborted, x}}", "$Aborted"),
        ("convert -", "[[D, nan]]", "not a rational function"),
        ("convert -", "[[D, None]]", "not a rational function"),
    ]);
    let symmetric = answer("convert -", "Matrix(2, 2, {(1, 2) = 1}, shape = [symmetric])").1;
    assert!(symmetric.contains("Matrix(convert(M, listlist))"), "{symmetric}");
}

/// A denominator vanishes on a whole curve of likely points, and a gcd has a high degree in a parameter.
#[test]
fn unlucky_inputs_end() {
    let twisted = |algorithm| {
        answer(
            &format!("lclm - --ring general:t,1/(b-a^2) --parameters a,b --algorithm {algorithm}"),
            "[[D + t], [D + a*b]]",
        )
    };
    assert_eq!(twisted("modular"), twisted("euclid"));
    assert!(twisted("modular").0.starts_with("D^2"));
    assert_answers(&[(
        "convert - --parameters q",
        "[[((t+q^40000)*(t+1))/((t+q^40000)*(t+2))]]",
        "[[(t + 1)/(t + 2)]]",
        "no operator",
    )]);
}

#[test]
fn each_guess_names_the_option_that_settles_it() {
    let decay = "Matrix([[-k, 0], [k, -2*k]])";
    assert_answers(&[
        (
            "uncouple - --system --unknown 2",
            decay,
            "D^2 + (3*k^2 - 1)/k*D + 2*k^2",
            "--var t makes it a constant",
        ),
        ("uncouple - --system --unknown 2 --var t", decay, "D^2 + 3*k*D + 2*k^2", ""),
        ("hermite - --ring commutative", "Matrix([[x, 1], [0, x^2 - 1]])", "[[1, 0], [0, 1]]", "--op x"),
        (
            "convert - --op d --var z",
            "d**2*z**2 + d*z + 1",
            "[[z^2*d^2 + 5*z*d + 4]]",
            "--products commutative",
        ),
        ("convert -", "D - y", "[[D - y]]", "--var y"),
        ("convert -", "D - 1/r", "[[D - 1/r]]", "--var r"),
        ("convert - --op dx", "dx + x*dt", "[[dx + x*dt]]", "--parameters dt"),
        ("convert -", "D - n", "[[D - n]]", "--var n"),
        ("convert -", "t*S + 1", "[[t*S + 1]]", "--parameters S"),
        ("convert -", "Dx + xDx", "[[Dx + xDx]]", "--parameters xDx"),
        ("convert -", "Dx + dy*y", "[[Dx + dy*y]]", "--parameters dy"),
        ("convert -", "D + ϵ + ε", "[[D + ε + ϵ]]", "another spelling"),
        ("convert -", "D + I", "[[D + I]]", "--algebraic"),
    ]);
}
