//! Roots of numbers.

use oreform::Field;
use oreform::text::{ReadOptions, parse_function, read_matrices, read_matrix};

use crate::{UNCOUPLE, assert_all_read_as, assert_answers, assert_refusals, json, output};

#[test]
fn every_spelling_gives_the_same_number() {
    assert_all_read_as(
        "convert -",
        "[[D + 2*Sqrt[7]]]",
        &[
            "D + 2*sqrt(7)",
            "{{D + Sqrt[28]}}",
            "{{D + 2 Power[7, Rational[1, 2]]}}",
            "{{D + 2 \\!\\(\\*SqrtBox[\\(7\\)]\\)}}",
            "D + 14*7^(-1/2)",
            "D + 2/7*7**Rational(3, 2)",
            "D + 28^0.5",
            "D + 4*sqrt(7/4)",
            "D + sqrt(2)*sqrt(14)",
            "D - I*sqrt(-28)",
            "D + 784^(1/4)",
        ],
    );
}

#[test]
fn dependent_radicals_are_known_to_be_so() {
    assert_answers(&[
        (UNCOUPLE, "{{0, 1}, {Sqrt[5]/x, 0}}", "D^2 - Sqrt[5]/x", ""),
        (
            UNCOUPLE,
            "{{0, 1}, {(2^(1/2) + I*Sqrt[3])/x, Sqrt[6]}}",
            "D^2 - Sqrt[6]*D - (Sqrt[2] + I*Sqrt[3])/x",
            "",
        ),
        ("convert -", "D + (sqrt(2) + sqrt(3))^2 - 2*sqrt(6)", "[[D + 5]]", ""),
        ("convert -", "D + 1/(sqrt(2) + sqrt(3))", "[[D - Sqrt[2] + Sqrt[3]]]", ""),
        ("convert -", "D + (1 + sqrt(2*1009^2*1013^2)) - (1 + 1009*1013*sqrt(2))", "[[D]]", ""),
        ("convert -", "D + (2^(1/3) + 1)*(4^(1/3) - 2^(1/3) + 1)", "[[D + 3]]", ""),
        ("convert -", "D + (1 + 2^(1/4))*(1 - 2^(1/4))", "[[D - Sqrt[2] + 1]]", ""),
        ("convert -", "{{D + (-1)^(1/3) - (-1)^(2/3) + Complex[0, 1]^2}}", "[[D]]", ""),
        ("convert -", "{{D + (-1)^(1/4)}}", "[[D + (Sqrt[2] + I*Sqrt[2])/2]]", ""),
        ("convert -", "matrix([D + %i], [%i^2])", "[[D + I], [-1]]", ""),
        ("convert -", "[D+im 2im; 1 1]", "[[D + I, 2*I], [1, 1]]", ""),
        ("convert - --set a=sqrt(8)", "D + a", "[[D + 2*Sqrt[2]]]", ""),
        ("convert - --algebraic I^2+1", "D + I + sqrt(2)", "[[D + I + Sqrt[2]]]", ""),
        ("gcrd -", "[D^2 - 6, D - sqrt(2)*sqrt(3)]", "D - Sqrt[6]", ""),
        ("lclm -", "[D - sqrt(2) - I, D + sqrt(2) - I]", "D^2 - 2*I*D - 3", ""),
    ]);
    assert_refusals(&[
        ("convert -", "D + sqrt(1 + sqrt(2))", "--algebraic"),
        ("convert -", "D + sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11)", "16"),
        ("convert -", "D + 1/(sqrt(2)*(1 + sqrt(3)) - sqrt(2) - sqrt(6))", "division by zero"),
        ("convert - --algebraic w^2-3", "D + w + sqrt(3)", "primitive element"),
        ("convert - --parameters I", "D + I*sqrt(-3)", "used twice"),
    ]);
}

#[test]
fn results_read_back_from_every_format() {
    for text in [
        "[[D + sqrt(5)/t, 0]]",
        "[[(I*sqrt(3)*t + a)/(t - sqrt(2))*D, 10^2000*I*sqrt(6)]]",
        "[[D + 2^(1/4) + I*2^(1/4), 1/(1 + 2^(1/4))]]",
        "[[D + 3^(1/3)*I, sqrt(5) - sqrt(5) + 1/2]]",
        "[[D + 1/(sqrt(-2) + sqrt(3) + sqrt(5) + sqrt(7))]]",
        "# ring: qshift:sqrt(2)/2\n[[D]]",
    ] {
        let read = json("convert -", text);
        for format in ["text", "json", "maple", "mathematica", "sage"] {
            assert_eq!(
                json("convert -", &output(&format!("convert - --format {format}"), text)),
                read,
                "{format}"
            );
        }
    }
    for (format, expected) in
        [("maple", "D + I*sqrt(3)"), ("sage", "D + _sqrt(-3)"), ("latex", "D + i \\sqrt{3}")]
    {
        assert!(
            output(&format!("convert - --format {format}"), "D + sqrt(-3)").contains(expected),
            "{format}"
        );
    }
}

#[test]
fn the_field_is_one_for_all_texts_and_its_name_rebuilds_it() {
    let options = ReadOptions::new();
    let all = read_matrices(&[(b"{{D + Sqrt[6]}}", &options), (b"sqrt(2)", &options)]).unwrap();
    let field = all[0].matrix.ring().field();
    assert_eq!(field.to_string(), "Q(Sqrt[2], Sqrt[3])(t)");
    assert_eq!(read_matrix("sqrt(3) + sqrt(8)", &options).unwrap().matrix.ring().field(), field);
    let (name, polynomial) = field.algebraic().unwrap();
    assert_eq!((name, polynomial), ("(Sqrt[2] + Sqrt[3])", &[1, 0, -10, 0, 1].map(Into::into)[..]));
    let rebuilt = Field::default().with_algebraic(name, polynomial).unwrap();
    assert_eq!(parse_function("sqrt(24)", &rebuilt).unwrap().to_string(), "2*Sqrt[6]");
    assert!(parse_function("sqrt(5)", &rebuilt).is_err());
    assert!(Field::default().with_algebraic("Sqrt[2]", &[-3, 0, 1].map(Into::into)).is_err());
}
