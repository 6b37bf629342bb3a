(* Solutions as expressions, and the like of DSolve and RSolve. *)

(* A basis, and with a right side also one solution or None. *)
withParticular[results_, basis_, shaped_] := Switch[valueOf[results, "particular", Missing],
  Missing, basis,
  None, {basis, None},
  _, {basis, shaped[valueOf[results, "particular", None]]}];

rationalSolutions[function_, question_, given_, over_, options_] := guarded[Module[{results, shaped},
  results = First[resultsOf[function, question, given, over, {}, options]];
  shaped = If[Length[#] === 1, First[#], #] &;
  withParticular[results, each[shaped, valueOf[results, "solutions", None]], shaped[First[#]] &]
]];

firstOrderSolutions[function_, question_, given_, over_, options_] := guarded[Module[{results, families},
  results = First[resultsOf[function, question, given, over, {}, options]];
  families = each[conjugates[#["expression"], fieldOf[#, "roots", {}]] &, valueOf[results, "solutions", None]];
  withParticular[results, Join @@ families, Identity]
]];

defineSolver[function_, solver_, question_] := (
  function[given_, over_, options___?isOption] := solver[function, question, given, over, {options}];
  declare[function, "Rhs"]);

defineSolver[OreRationalSolutions, rationalSolutions, "rational-solutions"];
defineSolver[OrePolynomialSolutions, rationalSolutions, "polynomial-solutions"];
defineSolver[OreHyperexponentialSolutions, firstOrderSolutions, "hyperexponential-solutions"];
defineSolver[OreHypergeometricSolutions, firstOrderSolutions, "hypergeometric-solutions"];

closedForms[function_, given_, over_, fixed_, options_] := Module[{results, basis},
  results = First[resultsOf[function, "closed-forms", given, over, fixed, options]];
  basis = Join @@ each[conjugates[#, valueOf[results, "roots", {}]] &, valueOf[results, "solutions", None]];
  Prepend[Select[results, ! MatchQ[First[#], "solutions" | "roots"] &], "solutions" -> basis]
];

OreClosedForms[given_, over_, options___?isOption] :=
  guarded[Association @@ closedForms[OreClosedForms, given, over, {}, {options}]];
declare[OreClosedForms, "Rhs"];

mirrored[expression_] := expression /. number_Complex :> Conjugate[number];

(* The half sum and the half difference of a solution and its mirror image, in Cos and Sin. *)
realParts[solution_] := Module[{polar},
  polar = solution /. base_^power_ /; ! FreeQ[power, _Complex] && FreeQ[base, _Complex] :>
    With[{angle = Expand[(power - mirrored[power])/(2 I)] Log[base]},
      base^Expand[(power + mirrored[power])/2] (Cos[angle] + I Sin[angle])];
  Expand[{(polar + mirrored[polar])/2, (polar - mirrored[polar])/(2 I)}]
];

realBasis[{}] := {};
realBasis[basis_] := Module[{others = Rest[basis], image = mirrored[First[basis]], parts},
  parts = If[MemberQ[others, image], realParts[First[basis]], {I}];
  If[FreeQ[parts, _Complex],
    Join[parts, realBasis[Select[others, # =!= image &]]],
    Prepend[realBasis[others], First[basis]]]
];

(* The derivative of an expression in which integrals are left standing. *)
differentiated[expression_] := Module[{integrals, symbols, opened},
  integrals = Union[Cases[{expression}, System`Inactive[Integrate][_, $x], Infinity]];
  symbols = each[Unique[integral] &, integrals];
  opened = expression /. Thread[integrals -> symbols];
  D[opened, $x] + Total[MapThread[D[opened, #1] First[#2] &, {symbols, integrals}]] /.
    Thread[symbols -> integrals]
];

isFinite[expression_] := FreeQ[expression, Indeterminate | _DirectedInfinity];

refuseSingular[point_] :=
  refuse["The closed forms are singular at ", $x == point, ", so no condition can be put there."];

(* Each integral starts at the point. *)
definite[expression_, point_, depth_] := expression /. System`Inactive[Integrate][integrand_, $x] :>
  With[{inner = definite[integrand, point, depth + 1]},
    If[! isFinite[Quiet[valueAt[inner, point]]], refuseSingular[point]];
    System`Inactive[Integrate][inner /. $x -> System`K[depth], {System`K[depth], point, $x}]];

(* A sum or a product that ends before it starts runs backwards, so that its recurrence still holds. *)
iterated[head_, term_, {k_, first_, last_}] := With[{over = head @@ each[term /. k -> # &, Range[##]] &},
  Which[last >= first - 1, over[first, last], head === Plus, -over[last + 1, first - 1], True,
    1/over[last + 1, first - 1]]];

valueAt[expression_, point_] := expression /. $x -> point //. {
  System`Inactive[Integrate][_, {_, same_, same_}] -> 0,
  System`Inactive[Sum][term_, range : {_, _Integer, _Integer}] :> iterated[Plus, term, range],
  System`Inactive[Product][term_, range : {_, _Integer, _Integer}] :> iterated[Times, term, range]};

(* A value of an unknown or of one of its derivatives, as a list of these for each of the solutions. *)
valuesOf[value_, unknowns_, solutions_, start_] := Module[{column, order, point, found},
  point = argumentIn[value, unknowns];
  column = First[Select[Range[Length[unknowns]], MatchQ[value, unknownPattern[unknowns[[#]]]] &]];
  order = If[MatchQ[value, Derivative[__][_][__]], Total[List @@ value[[0, 0]]], 0];
  found = definite[Nest[differentiated, #[[column]], order], start, 1] & /@ solutions;
  found = Quiet[valueAt[found, point]];
  If[isFinite[found], found, refuseSingular[point]]
];

(* The solutions are vectors, of which the first is the particular one. It gives None if none meets the
   conditions. *)
meeting[{}, _, solutions_, constants_] := Prepend[constants, 1] . solutions;
meeting[conditions_, unknowns_, solutions_, constants_] := Module[{values, start, rules, found},
  values = Union[Cases[conditions, Alternatives @@ (unknownPattern /@ unknowns), Infinity]];
  If[values === {}, refuse["The conditions ", Thread[conditions == 0], " hold no value of an unknown."]];
  start = argumentIn[First[values], unknowns];
  rules = (# -> Prepend[constants, 1] . valuesOf[#, unknowns, solutions, start]) & /@ values;
  found = solvedFor[conditions /. rules, constants];
  If[found === None, None, Prepend[found, 1] . definite[solutions, start, 1]]
];

solve[function_, ring_, given_, wanted_, x_, options_] := guarded[Block[{$x = x},
  Module[{heads = Flatten[{wanted}], unknowns, equations, conditions, results, solutions, general},
    unknowns = If[FreeQ[#, x], #[x], #] & /@ heads;
    {equations, conditions} = withConditions[given, x];
    results = closedForms[function, equations, unknowns,
      {"Variable" -> x, If[ring === "shift", "Ring" -> ring, {}]}, options];
    If[! valueOf[results, "complete", False], Message[OreForm::incomplete]; fail[]];
    solutions = each[Flatten[{#}] &, valueOf[results, "solutions", None]];
    PrependTo[solutions, Flatten[{valueOf[results, "particular", 0 unknowns]}]];
    If[! FreeQ[equations, Derivative], solutions = Prepend[realBasis[Rest[solutions]], First[solutions]]];
    general = meeting[conditions, unknowns, solutions, newConstants[given, Length[solutions] - 1]];
    If[general === None, {},
      {MapThread[#1 -> If[FreeQ[#1, x], Function @@ {{x}, #2}, #2] &, {heads, general}]}]
  ]]];

(* C[1], C[2], ..., after any that the equations hold. *)
newConstants[given_, count_] := With[{used = Max[0, Cases[{given}, C[number_Integer] :> number, Infinity]]},
  Table[C[used + number], {number, count}]];

OreDSolve[given_, wanted_, x_?isPlain, options___?isOption] :=
  solve[OreDSolve, "diff", given, wanted, x, {options}];
declare[OreDSolve];

OreRSolve[given_, wanted_, n_?isPlain, options___?isOption] :=
  solve[OreRSolve, "shift", given, wanted, n, {options}];
declare[OreRSolve];
