(* One test to a paragraph. In Mathematica, load the package and give this file to TestReport. *)

isZero[expression_] := Union[Flatten[{Together[Expand[expression]]}]] === {0};
residual[Equal[left_, right_]] := left - right;
residual[equations_List] := residual /@ equations;
same[a_, b_] := isZero[residual[a] - residual[b]];
solves[equation_, rules_] := isZero[residual[equation] /. rules];
airy = {{Dx, -1}, {-x, Dx}};
unimodular = {{1, Dx}, {x, x Dx + 1}};

VerificationTest[same[OreUncouple[{u'[x] == v[x]/x, v'[x] == 3 u[x]}, u[x]], u''[x] + u'[x]/x == 3 u[x]/x],
  True, TestID -> "uncouple"]

VerificationTest[same[OreUncouple[u'[x] == v[x] && v'[x] == x u[x], v[x], x], v''[x] == v'[x]/x + x v[x]],
  True, TestID -> "uncouple as DSolve is called"]

VerificationTest[
  same[OreUncouple[{u'[x], v'[x]} == {{0, 1}, {-4, 0}} . {u[x], v[x]} + {1/x, Exp[x]}, u[x],
  "Others" -> True], {u''[x] + 4 u[x] == Exp[x] - 1/x^2, v[x] == u'[x] - 1/x}], True,
  TestID -> "right sides and the other unknowns"]

VerificationTest[same[OreUncouple[{u'[x] == v[x] + f[x], v'[x] == u[x]}, u[x], {u[x], v[x]}],
  u''[x] - u[x] == f'[x]], True, TestID -> "a known function"]

VerificationTest[same[OreUncouple[{a[n] == b[n - 1] + n, b[n + 1] == n a[n]}, a[n]],
  a[n + 2] - n a[n] == n + 2], True, TestID -> "recurrences with a backward shift"]

VerificationTest[same[OreUncouple[{f[q x] == g[x], g[q x] == x f[x]}, f[x]], f[q^2 x] == x f[x]], True,
  TestID -> "q-shifts"]

VerificationTest[same[OreUncouple[{u'[x] == u[x], v'[x] == -v[x]}, u[x] + v[x]], OreY''[x] == OreY[x]], True,
  TestID -> "a combination"]

VerificationTest[
  same[OreUncouple[{D[j[1, s, e], s] == e j[2, s, e], D[j[2, s, e], s] == j[1, s, e]/s}, j[1, s, e]],
  D[j[1, s, e], {s, 2}] == e j[1, s, e]/s], True, TestID -> "unknowns with indices and parameters"]

VerificationTest[
  OreUncouple[{{0, 1}, {Eps + m[1, 2] Subscript[m, 1] + other`p1 + p0 + \[Epsilon] + C[1] + Pi, 0}},
  {x[1], D}, 1, "System" -> True] - D^2 // Expand,
  Expand[-(Eps + m[1, 2] Subscript[m, 1] + other`p1 + p0 + \[Epsilon] + C[1] + Pi)],
  TestID -> "symbols come back as they went in"]

VerificationTest[OreConvert[w["; touch no\n$(x) `y`"] Dx, {x, Dx}], w["; touch no\n$(x) `y`"] Dx,
  TestID -> "any text may be in a name"]

VerificationTest[
  isZero[OreUncouple[{{0, 1}, {Sqrt[2] + I Sqrt[3], Sqrt[6]}}, {x, Dx}, 1,
  "System" -> True] - (Dx^2 - Sqrt[6] Dx - Sqrt[2] - I Sqrt[3])], True, TestID -> "radicals"]

VerificationTest[OreConvert[Root[#^5 - # - 1 &, 1]^5 Dx, {x, Dx}], (1 + Root[#^5 - # - 1 &, 1]) Dx,
  TestID -> "a Root object"]

VerificationTest[OreUncouple[SparseArray[{{1, 2} -> 1, {2, 1} -> eps x}, {2, 2}], {x, Dx}, 1,
  "System" -> True, "Set" -> {eps -> 1/11}], Dx^2 - x/11, TestID -> "a sparse array and a value"]

VerificationTest[
  With[{pair = OreHermiteForm[airy, {x, Dx}, "Transform" -> True]},
  {First[pair], OreVerify[airy, First[pair], Last[pair], {x, Dx}],
  OreVerifyTransform[airy, airy, Last[pair], {x, Dx}],
  isZero[OreMultiply[Last[pair], airy, {x, Dx}] - First[pair]]}], {{{1, -Dx/x}, {0, Dx^2 - Dx/x - x}}, True,
  False, True}, TestID -> "hermite, verify, verify-transform, multiply"]

VerificationTest[same[OreHermiteForm[{u'[x] == v[x], v'[x] == x u[x]}, {v[x], u[x]}],
  {v[x] == u'[x], u''[x] == x u[x]}], True, TestID -> "a triangular system"]

VerificationTest[#[{{1, -Dx/x}, {0, Dx^2 - Dx/x - x}}, {x, Dx}] & /@
  {OrePopovForm, OreWeakPopovForm, OreReducedForm}, {{{Dx, -1}, {-x, Dx}}, {{Dx, -1}, {-x, Dx}},
  {{Dx, -1}, {-x, Dx}}}, TestID -> "popov, weak-popov, row-reduced"]

VerificationTest[
  {OreHermiteQ[airy, {x, Dx}], OrePopovQ[airy, {x, Dx}], OrePopovQ[airy, {x, Dx}, "Shifts" -> {0, -3}],
  OreWeakPopovQ[airy, {x, Dx}], OreReducedQ[airy, {x, Dx}], OreUnimodularQ[unimodular, {x, Dx}],
  OreSameModuleQ[airy, unimodular, {x, Dx}]}, {False, True, False, True, True, True, False},
  TestID -> "is-hermite, is-popov, is-weak-popov, is-row-reduced, is-unimodular, same-module"]

VerificationTest[OreJacobsonForm[{{s, 0}, {0, s - 1}}, {x, s}, "Ring" -> "commutative"] // Expand,
  {{1, 0}, {0, s^2 - s}}, TestID -> "jacobson"]

VerificationTest[
  {OreRank[{Dx, x}, {x, Dx}], OreDeterminantDegree[airy, {x, Dx}], OreKernel[{Dx, 1}, {x, Dx}],
  OreKernel[airy, {x, Dx}], OreKernel[{{Dx, 1}}, {x, Dx}, "Side" -> "Column"]},
  {1, 2, {{-1, Dx}}, {}, {{-1}, {Dx}}}, TestID -> "rank, determinant-degree, kernel"]

VerificationTest[
  {OreSolve[airy, {{Dx^2 - x, 0}}, {x, Dx}],
  OreMultiply[OreInverse[unimodular, {x, Dx}], unimodular, {x, Dx}], OreLeftInverse[{Dx, 1}, {x, Dx}],
  OreRightInverse[{{Dx, 1}}, {x, Dx}]}, {{{Dx, 1}}, {{1, 0}, {0, 1}}, {{0, 1}}, {{0}, {1}}},
  TestID -> "solve, inverse, left-inverse, right-inverse"]

VerificationTest[
  {OreGCRD[{Dx^2 - 1, Dx + 1}, {x, Dx}], OreGCLD[{Dx^2, Dx}, {x, Dx}],
  OreLCLM[{Dx - 1, Dx + 1}, {x, Dx}, "Transform" -> True], OreLCRM[{Dx - 1, Dx + 1}, {x, Dx}]},
  {Dx + 1, Dx, {Dx^2 - 1, {Dx + 1, Dx - 1}}, Dx^2 - 1}, TestID -> "gcrd, gcld, lclm, lcrm"]

VerificationTest[
  {OreDivide[Dx^2, Dx + x, {x, Dx}], OreAdjoint[x Dx, {x, Dx}],
  OreConvert[x^2 Dx^2, {x, Dx}, "To" -> "euler"], OreMultiply[S, x, {x, S}, "Ring" -> {q x, 0}]},
  {{Dx - x, x^2 - 1}, -x Dx - 1, Dx^2 - Dx, q x S}, TestID -> "divide, adjoint, convert"]

VerificationTest[
  With[{found =
  OreBlocks[{w'[x] == u[x] + w[x]/x, u'[x] == v[x], v'[x] == x u[x]}, {w[x], u[x], v[x]}]},
  {found["blocks"], same[found["operators"], {u''[x] == x u[x], w'[x] == w[x]/x + u[x]}],
  same[Last[found["ways_back"]], v[x] == u'[x]]}], {{{u[x], v[x]}, {w[x]}}, True, True}, TestID -> "blocks"]

VerificationTest[
  With[{found = OreCyclicVector[{u'[x] == 0, v'[x] == 0}, {u[x], v[x]}]},
  {found["operator"], isZero[D[Last[found["vector"]] /. {u[x] -> c1, v[x] -> c2}, {x, 2}]]}],
  {OreY''[x] == 0, True}, TestID -> "a cyclic vector"]

VerificationTest[OreGauge[{{0, 1}, {x, 0}}, {{1, 0}, {0, x}}, x], {{0, x}, {1, -1/x}}, TestID -> "gauge"]

VerificationTest[
  {same[OreSymmetricProduct[{y'[x] == y[x], x y'[x] == a y[x]}, y[x]], y'[x] == (1 + a/x) y[x]],
  same[OreSymmetricPower[y''[x] == x y[x], y[x], 2], y'''[x] == 4 x y'[x] + 2 y[x]],
  OreExteriorPower[Dx^2 + x Dx + 1, {x, Dx}, 2]}, {True, True, Dx + x},
  TestID -> "symmetric-product, symmetric-power, exterior-power"]

VerificationTest[
  {OreAnnihilator[{g'[x] == 0, f''[x] == -f[x]}, {f[x], g[x]}, g[x] (f[x]^2 + f'[x]^2), "Into" -> h[x]],
  OreAnnihilator[Dx^2 + 1, {x, Dx}, f[0]^2 + f[1]^2, "Names" -> {f}]}, {h'[x] == 0, Dx},
  TestID -> "annihilator"]

VerificationTest[{same[OreAlgebraic[y[x]^2 == x, y[x]], y'[x] == y[x]/(2 x)],
  OreAlgebraic[z^3 - x, {x, Dx}, "Root" -> z]}, {True, Dx - 1/(3 x)}, TestID -> "algebraic"]

VerificationTest[
  {same[OreCompose[y'[x] == y[x], y[x], x^2], y'[x] == 2 x y[x]],
  solves[OreCompose[y'[x] == y[x], y[x], z^2 - x, "Root" -> z], y -> (Exp[Sqrt[#]] &)]}, {True, True},
  TestID -> "compose"]

VerificationTest[{same[OreToRecurrence[y'[x] == y[x], y[x], a[n]], a[n + 1] == a[n]/(n + 1)],
  OreToODE[(n + 1) S - 1, {n, S}, {x, Dx}]}, {True, Dx - 1}, TestID -> "to-recurrence, to-ode"]

VerificationTest[{#["factor"], #["kind"], Sort[#["exponents"]]} & /@
  OreSingularities[x^2 y''[x] + x y'[x] + (x^2 - nu^2) y[x] == 0, y[x]],
  {{x, "regular", Sort[{nu, -nu}]}, {Infinity, "irregular", {}}}, TestID -> "singularities"]

VerificationTest[First[OreSingularities[x Dx - s, {x, Dx}]]["indicial"], Dx - s,
  TestID -> "an indicial polynomial"]

VerificationTest[OreDesingularize[x Dx - 2, {x, Dx}], Dx^3, TestID -> "desingularize"]

VerificationTest[
  {OreRationalSolutions[x y'[x] + 2 y[x] == 0, y[x]],
  OreRationalSolutions[{u'[x] == v[x], x v'[x] == -2 v[x]}, {u[x], v[x]}] // Length,
  OrePolynomialSolutions[a[n + 1] - a[n] == 2 n + 1, a[n]], OreRationalSolutions[y'[x] == 1/x, y[x]]},
  {{1/x^2}, 2, {{1}, n^2}, {{1}, None}}, TestID -> "rational-solutions, polynomial-solutions"]

VerificationTest[{OreTerms[{a[n + 2] == a[n + 1] + a[n], a[1] == 1, a[2] == c}, a[n], 4],
  OreTerms[{{0, 1}, {n + 1, 0}}, {n, S}, {1, 2}, 4, "System" -> True, "Ring" -> "shift", "Last" -> True]},
  {{1, c, 1 + c, 1 + 2 c}, {4, 3}}, TestID -> "terms"]

VerificationTest[{OreSeries[x y''[x] + y'[x] + x y[x] == 0, y[x], {x, 0, 3}],
  Expand[Normal /@ Last[OreSeries[{{s/x, 0}, {1, 0}}, {x, Dx}, {x, 0, 2}, "System" -> True]]]},
  {{SeriesData[x, 0, {Log[x], 0, 1/4 - Log[x]/4}, 0, 3, 1], SeriesData[x, 0, {1, 0, -1/4}, 0, 3, 1]},
  Expand[{x^s, x^(1 + s)/(1 + s)}]}, TestID -> "series"]

VerificationTest[{same[OreGuess[Table[Binomial[2 k, k], {k, 0, 15}], a[n]], (n + 1) a[n + 1] == (4 n + 2) a[n]],
  same[OreGuess[Table[Binomial[2 k, k], {k, 0, 15}], y[x], "Ring" -> "algebraic"], (4 x - 1) y[x]^2 == -1]},
  {True, True}, {OreForm::guess, OreForm::guess}, TestID -> "guess"]

VerificationTest[{OreHyperexponentialSolutions[y'[x] == (2 x + s/x) y[x], y[x]],
  Length[OreHyperexponentialSolutions[Dx^3 - Dx - 1, {x, Dx}]],
  OreHypergeometricSolutions[a[n + 1] == 2 a[n] + 1, a[n]]}, {{x^s Exp[x^2]}, 3, {{2^n}, -1}},
  TestID -> "hyperexponential-solutions, hypergeometric-solutions"]

VerificationTest[With[{found = OreClosedForms[Dx^3 - x Dx, {x, Dx}]},
  {found["solutions"], found["complete"], found["remaining"], OreFactor[Dx^3 - x Dx, {x, Dx}]}],
  {{1}, False, Dx^2 - x, {Dx^2 - x, Dx}}, TestID -> "closed-forms, factor"]

VerificationTest[{OreDSolve[{y''[x] + y[x] == x, y[0] == 1, y'[0] == 3}, y[x], x],
  OreDSolve[{y'[x] == 2 x y[x] + 1, y[0] == 0}, y[x], x],
  solves[{u'[x] == v[x], x v'[x] == v[x]}, First[OreDSolve[{u'[x] == v[x], x v'[x] == v[x]}, {u, v}, x]]]},
  {{{y[x] -> x + Cos[x] + 2 Sin[x]}}, {{y[x] -> Exp[x^2] Inactive[Integrate][Exp[-K[1]^2], {K[1], 0, x}]}}, True},
  TestID -> "as DSolve"]

VerificationTest[{OreRSolve[{a[n + 1] == 2 a[n] + 1, a[0] == 0}, a[n], n],
  OreRSolve[{a[n + 1] == a[n], a[0] == 0, a[1] == 1}, a[n], n], OreRSolve[a[n + 2] == n a[n + 1] + a[n], a[n], n]},
  {{{a[n] -> 2^n - 1}}, {}, $Failed}, {OreForm::incomplete}, TestID -> "as RSolve"]

VerificationTest[With[{m = {{s/x, 0}, {1/x^2, (1 + s)/(x - 1)}}}, With[{found = OreFuchsianForm[m, x]},
  {isZero[m . First[found] - D[First[found], x] - First[found] . Last[found]],
  FreeQ[Denominator[Together[x (x - 1) Last[found]]], x]}]], {True, True}, TestID -> "fuchsian-form"]

VerificationTest[{OreEpsilonForm[{{(1 + \[Epsilon])/x}}, x, \[Epsilon], "Letters" -> True],
  OreEpsilonForm[{{{(1 + d)/(s + t)}}, {{(1 + d)/(s + t)}}}, {s, t}, d], OreEpsilonForm[{{1/(2 x) + d/x}}, x, d],
  OreCompose[{{d/x}}, {x, Dx}, x^2, "System" -> True]},
  {{{{x}}, {{\[Epsilon]/x}}, {x -> {{1}}}}, {{{s + t}}, {{{d/(s + t)}}, {{d/(s + t)}}}}, $Failed, {{2 d/x}}},
  {OreForm::none}, TestID -> "eps-form"]

VerificationTest[{same[OreUncouple[{u'[x] == a[x] v[x], v'[x] == Sin[w x] Sqrt[x] u[x]}, u[x], {u[x], v[x]}],
  u''[x] - a'[x] u'[x]/a[x] == a[x] Sin[w x] Sqrt[x] u[x]],
  OreMultiply[Dx, f[x], {x, Dx}, "Derivative" -> {f'[x] -> x f[x]}]}, {True, f[x] Dx + x f[x]},
  TestID -> "functions as coefficients"]

VerificationTest[{OreUncouple[{{eps dlog[x + y]}}, {x, Dx}, 1, "System" -> True, "Dlog" -> True, "Strict" -> True],
  OreUncouple[<|s -> {{1/s}}, t -> {{1/t}}|>, {s, Ds}, 1, "System" -> True, "Along" -> {t -> 2 s}]},
  {Dx - eps/(x + y), Ds - 2/s}, TestID -> "systems in several variables"]

VerificationTest[OreRank[{{f[e] - f[0], e}}, {x, Dx}, "Set" -> {e -> 0}], 0, TestID -> "a value inside a name"]

VerificationTest[
  With[{found =
  OreAsk["hermite", airy, {x, Dx}, "Proof" -> False, "Algorithm" -> "modular", "TimeLimit" -> 61/2,
  "Threads" -> 1]}, {found["proved"], found["rank"], found["pivots"]}], {False, 2, {{0, 0}, {1, 2}}},
  TestID -> "without proof"]

VerificationTest[With[{usual = Options[OreCyclicVector]}, Options[OreCyclicVector] = {"Proof" -> False};
  {OreCyclicVector[airy, {x, Dx}]["proved"], Options[OreCyclicVector] = usual;}], {False, Null},
  TestID -> "a changed default"]

VerificationTest[OreConvert[Expand[(x + 1)^3] Dx, {x, Dx}, "Factored" -> True], (x + 1)^3 Dx,
  TestID -> "factored"]

VerificationTest[With[{long = 7^6000 Dx^Range[20]}, Flatten[OreConvert[long, {x, Dx}]] === long], True,
  TestID -> "more output than a pipe holds"]

VerificationTest[OreConvert[0.25 Dx, {x, Dx}], Dx/4, {OreForm::warning}, TestID -> "an inexact number"]

VerificationTest[OreUncouple[{{0, 1}, {x, 0}}, {x, Dx}, 1], 1, {OreForm::warning},
  TestID -> "a system that was not called one"]

VerificationTest[OreInverse[airy, {x, Dx}], $Failed, {OreForm::none}, TestID -> "no inverse"]

VerificationTest[OreUncouple[u'[x] == v[x], u[x]], $Failed, {OreForm::none}, TestID -> "no equation"]

VerificationTest[OreUncouple[{u'[x] == u[x] v[x], v'[x] == 0}, u[x]], $Failed, {OreForm::input},
  TestID -> "a nonlinear term"]

VerificationTest[OreRationalSolutions[u'[x] == Sin[x] u[x], u[x]], $Failed, {OreForm::input},
  TestID -> "a coefficient that is not rational"]

VerificationTest[OreUncouple[{u'[x] == Integrate[u[s] k[x - s], {s, 0, x}]}, u[x], {u[x]}], $Failed,
  {OreForm::input}, TestID -> "an integral of an unknown"]

VerificationTest[OreUncouple[{u'[x] == u[x], u[0] == 1}, u[x]], $Failed, {OreForm::input},
  TestID -> "an initial value"]

VerificationTest[OreUncouple[{u'[x] == u[x + 1]}, u[x]], $Failed, {OreForm::input},
  TestID -> "a derivative beside a shift"]

VerificationTest[OreSymmetricPower[y'[x] == 1, y[x], 2], $Failed, {OreForm::input},
  TestID -> "a right side that would be lost"]

VerificationTest[OreRank[{{$Failed, Dx}}, {x, Dx}], $Failed, {OreForm::input}, TestID -> "a failed entry"]

VerificationTest[OreRank[{{1, Dx}, {x}}, {x, Dx}], $Failed, {OreForm::input}, TestID -> "ragged rows"]

VerificationTest[OreRank[airy, x], $Failed, {OreForm::input}, TestID -> "no operator"]

VerificationTest[OreRank[{a[n + 1] - b[n], b[n + 1]}, {a[n], b[n]}], $Failed, {OreForm::input},
  TestID -> "equations without =="]

VerificationTest[OreRank[f[Dx], {x, Dx}], $Failed, {OreForm::input}, TestID -> "a function of the operator"]

VerificationTest[OreAnnihilator[Dx, {x, Dx}, f^2, "Names" -> {f}], $Failed, {OreForm::input},
  TestID -> "a solution without its order"]

VerificationTest[OreRank[1/Dx, {x, Dx}], $Failed, {OreForm::input}, TestID -> "the command refuses the input"]

VerificationTest[OreRank[airy, {x, Dx}, "Transfrom" -> True], $Failed, {OreForm::input},
  TestID -> "a misspelt option"]

VerificationTest[OreRank[Dx^3, {x, Dx}, "Limit" -> {"order" -> 2}], $Failed, {OreForm::failed},
  TestID -> "a limit"]

VerificationTest[OreRank[airy], $Failed, {OreForm::call}, TestID -> "too few arguments"]

VerificationTest[Block[{$OreFormCommand = "no-such-oreform"}, OreRank[airy, {x, Dx}]], $Failed,
  {OreForm::command}, TestID -> "no command"]
