//! Each system's way to write a matrix, and the statements around it.

use crate::{UNCOUPLE, assert_all_read_as, assert_answers, assert_refusals, json, output};

#[test]
fn every_syntax_gives_the_same_matrix() {
    assert_all_read_as(
        "convert -",
        "[[Dx + 1/2, -1], [0, Dx - x]]",
        &[
            "Dx+1/2\t-1\n0\tDx-x\n",
            "# a table\r\nDx + 1/2\t- 1\t\r\n\r\n0\t\t\tDx - x\r\n",
            "Dx+1/2;-1\n0;Dx-x\n",
            "```text\nDx+1/2\t-1\n0\tDx-x\n```\n",
            "Dx+1/2,-1\n0,Dx-x\n",
            "\"Dx + 1/2\",-1\n0,\"Dx - x\"\n",
            "[Dx + 1/2     -1]\n[       0 Dx - x]\n",
            "[Dx + 1//2       -1]\n[        0   Dx - x]\n",
            "[Dx + 1/2 -1]\n\n[0 Dx - x]\n",
            "[Dx + 1/2, -1; 0, Dx - x]",
            "%12 = [Dx + 1/2, -1; 0, Dx - x]",
            "\\\\ PARI/GP\nM = [Dx + 1/2, -1;\n 0, Dx - x];",
            "[Dx+1//2 -1; 0 Dx-x]",
            "[Dx + 1//2  -1\n 0  Dx - 2x//2]",
            "using Nemo\nR, x = polynomial_ring(QQ, :x)\nA = R[Dx+1//2 -1; 0 Dx-x]",
            "matrix(R, [Dx+1//2 -1; 0 Dx-x])",
            "Rational{Int}[Dx+1//2 -1; 0 Dx-x]",
            "[[Dx + 1//2, -1], [0, Dx - 3/6//2*x]]",
            "matrix([Dx + 1/2, -1], [0, Dx - x])",
            "load(diag)$\nA: matrix([Dx + 1/2, -1], [0, Dx - x])$",
            "-- Macaulay2\nR = QQ[x, Dx, WeylAlgebra => {x => Dx}]\nA = matrix {{Dx + 1/2, -1}, {0, Dx - x}} -- A",
            "map(R^2, R^2, {{Dx + 1/2, -1}, {0, Dx - x}})",
            "ring r = 0, (x, Dx), dp;\nshort = 0;\nmatrix m[2][2] = Dx + 1/2, -1, 0, Dx - x;",
            "R.<x> = QQ[]\nA = matrix(R, [[Dx + 1/2, -1], [0, Dx - x]])\nprint(A)\nA.hermite_form()\nA",
            "import sympy as sp\nx, Dx = sp.symbols('x Dx')\nA = sp.Matrix([[Dx + S(1)/2, -1], [0, Dx - x]])",
            "r\"\"\"\nA module: it's short\n\"\"\"\nfrom ore_algebra import *\nDops, x, Dx = DifferentialOperators(QQ, 'x')\nA = [[Dx + 1/2, -1], \\\n [0, Dx - x]]",
            "restart:\nwith(LinearAlgebra):\nA := <<Dx + 1/2 | -1>,\n <0 | Dx - x>>:",
            "Print[\"a [matrix; of \\\"two\\\"\"];\n<<Tools`\nMap[#^2 &, {1}];\n{{Dx + 1/2, -1}, {0, Dx - x}}",
            "MatrixForm[{{Dx + 1/2, -1}, {0, Dx - x}}]",
            "{{Dx + 1/2, -1}, {0, Dx - Global`x}} // Simplify // MatrixForm",
            "List[List[Plus[Rational[1, 2], Dx], -1], List[0, Plus[Dx, Times[-1, Power[x, 1]]]]]",
            "SparseArray[{{1, 1} -> Dx + 1/2, {1, 2} -> -1, {2, 2} -> Dx - x}]",
            "SparseArray[List[Rule[List[1, 1], Dx + 1/2], Rule[List[2, 2], Dx - x], Rule[List[1, 2], -1]], List[2, 2], 0]",
            "SparseArray[Automatic, {2, 2}, 0, {1, {{0, 2, 3}, {{1}, {2}, {2}}}, {1/2 + Dx, -1, Dx - x}}]",
            "<|x -> {{Dx + 1/2, -1}, {0, Dx - x}}|>",
            "{\"A\" -> {{Dx + 1/2, -1}, {0, Dx - x}}}",
            "{{Dx + \\!\\(\\*FractionBox[\\(1\\), \\(2\\)]\\), -1}, {0, Dx - x}}",
        ],
    );
}

#[test]
fn systems_are_read_as_they_are_saved() {
    let association = "<|x -> {{0, 1}, {y/x, 0}}, y -> {{0, 1}, {x*y, 0}}|>";
    let [in_x, by_key] = ["--var x", "--matrix y"].map(|option| format!("{UNCOUPLE} {option}"));
    assert_answers(&[
        (UNCOUPLE, "0\t1\n1/x\t0\n", "D^2 - 1/x", ""),
        (&in_x, association, "D^2 - y/x", ""),
        (&by_key, association, "D^2 - y*x", ""),
        (&format!("{by_key} --var x"), association, "D^2 - x*y", "--var y"),
        (UNCOUPLE, "Print[\"a system\"];\n{{0, 1}, {x, 0}}", "D^2 - x", ""),
        (UNCOUPLE, "SparseArray[{{1, 2} -> 1, {2, 1} -> Rational[1, 2]*x}, {2, 2}]", "D^2 - x/2", ""),
        (&format!("{UNCOUPLE} --ring shift --transpose"), "[[n, 1], [0, 2]]", "D - n", ""),
        ("convert -", "Vector([D, 1])", "[[D], [1]]", ""),
        ("convert -", "vector(R, [D, 1])", "[[D], [1]]", ""),
        ("convert -", "[[D + 1//x]]", "[[D + 1/x]]", ""),
        ("hermite -", "[D, 1; 0, D + x]", "[[D, 1], [0, D + x]]", ""),
        ("hermite -", "matrix([D, 1], [0, D + x])", "[[D, 1], [0, D + x]]", ""),
        ("hermite -", "matrix{{dx, x}, {0, dx^2}}", "[[dx, x], [0, dx^2]]", "--op dx"),
        (
            "hermite - --ring commutative --op x",
            "R.<x> = QQ[]\nA = matrix(R, [[x, 1], [0, x]])",
            "[[x, 1], [0, x]]",
            "",
        ),
        (
            "jacobson - --ring commutative --op x",
            "[[x - a, b], [0, x - c]]",
            "[[1, 0], [0, x^2 - (a + c)*x + a*c]]",
            "",
        ),
    ]);
}

#[test]
fn statements_are_chosen_joined_and_put_in() {
    let with_logarithm = "L := t*Dt^2 + 1;\nsrc := ln(m)*t;";
    let three = "L1 := Dt - 1;\nL2 := Dt + 1;\nn := 3;";
    assert_answers(&[
        ("convert - --matrix L", with_logarithm, "[[t*Dt^2 + 1]]", ""),
        ("lclm -", "L1 := Dt - 1;\nL2 := Dt + 1;", "Dt^2 - 1", ""),
        ("lclm -", "'a', Dt - 1\n'b', Dt + 1\n", "Dt^2 - 1", ""),
        ("lclm -", "Dt - 1\nDt + 1\n", "Dt^2 - 1", ""),
        ("lclm -", "Dt - 1,\nDt + 1\n", "Dt^2 - 1", ""),
        ("lclm -", "'a', Dt - 1,\n'b', -Dt - 1,\n", "Dt^2 - 1", ""),
        ("lclm -", "p = 1; A.<Dt> = OreAlgebra(R); L1 = Dt - p; L2 = Dt + p;", "Dt^2 - 1", ""),
        ("lclm - --matrix L1,L2", three, "Dt^2 - 1", ""),
        ("convert - --matrix b", "'a', Dt - 1\n'b', Dt + 1\n", "[[Dt + 1]]", ""),
        ("convert - --matrix 2", "[D]\n[D + 1]", "[[D + 1]]", ""),
        ("convert -", "[D]\n[D + 1]", "[[D], [D + 1]]", ""),
        ("convert - --matrix L", "p := x^2; p := p + 1; L := p*Dx; q := 2;", "[[(x^2 + 1)*Dx]]", ""),
        ("convert - --matrix L --parameters p", "p := x^2; L := p*Dx;", "[[p*Dx]]", ""),
        ("convert -", "a = 2; s = Log[a]; M = {{a Dx}};", "[[2*Dx]]", "--matrix"),
        ("convert - --matrix M", "M = {{a Dx}}; a = 2;", "[[a*Dx]]", "only after"),
        ("convert -", "A = OrePolynomialRing(K, K.hom([t + 1]), 'D')\nM = [[D]]", "[[D]]", "--ring"),
    ]);
    assert_refusals(&[
        ("convert -", with_logarithm, "one of L, src"),
        ("lclm -", three, "--matrix L1,L2"),
        ("convert - --matrix L", "p := numer(x); L := p*Dx;", "cannot be put in"),
        ("convert -", "A = matrix([[D]])\nA[0, 0] = 1", "line 2, column 1: this statement changes"),
        ("convert -", "R.<x> = GF(5)[]\nmatrix(R, [[x]])", "characteristic"),
        ("convert -", "ring r = 32003, (x, d), dp;\nmatrix m[1][1] = d;", "characteristic"),
        ("convert -", "K.<a> = NumberField(x^2 - 2)\nmatrix(K, [[a*D]])", "--algebraic"),
        ("convert -", "A = {{D, 1}};\nA = Transpose[A];", "--matrix"),
        ("lclm -", "L1 = D - 1; L2 = D + 1; G = L1*L2;", "--matrix L1,L2"),
        ("convert -", "Print[\"a\"\n{{D}}", "line 1"),
        ("convert -", "[[D]]\nsome more words!", "line 2"),
    ]);
}

#[test]
fn names_come_back_as_they_went_in() {
    let (text, command) =
        ("{{0, 1}, {s[1, 2]/x + Subscript[m, 1], Global`eps}}", format!("{UNCOUPLE} --var x"));
    assert_answers(&[
        (&command, text, "D^2 - eps*D - (x*Subscript[m, 1] + s[1, 2])/x", ""),
        (&format!("{command} --set s[1,2]=0,Subscript[m,1]=a[-1]"), text, "D^2 - eps*D - a[-1]", ""),
        ("convert - --parameters s[1,2],b", "Model`m*D + s[1,2]", "[[Model`m*D + s[1, 2]]]", ""),
    ]);
    let read = json("convert - --var x --system", text);
    for format in ["text", "json", "mathematica", "maple"] {
        assert_eq!(
            json("convert -", &output(&format!("convert - --var x --system --format {format}"), text)),
            read
        );
    }
    for (format, text, expected) in [
        ("mathematica", "{{Eps*Zeta3*K*Gamma*\\[ScriptM]*D}}", "{{Eps*Gamma*K*\\[ScriptM]*Zeta3*D}}"),
        ("mathematica", "[[A[1]*Red*D]]", "A$ = {{A[1]*Red$*D}}"),
        ("maple", "[[γ*Π*D]]", "[Pi_*gamma_*D]"),
        ("sage", text, "m_1 + s_1_2"),
        ("latex", text, "{s}_{1,2}"),
    ] {
        let written = output(&format!("convert - --var x --format {format}"), text);
        assert!(written.contains(expected), "{written}");
    }
}
