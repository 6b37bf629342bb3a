(* Between equations and their terms. *)

(* The equations that hold the variable, and the conditions, as expressions that are 0. *)
withConditions[equations_, x_] := With[{all = differences[equations]},
  {each[# == 0 &, Select[all, ! FreeQ[#, x] &]], Select[all, FreeQ[#, x] &]}];

(* The first index that the conditions give, and the values of all unknowns from there on. *)
initialValues[conditions_, unknowns_] := Module[{indices, wanted, found},
  $anyUnknown = Alternatives @@ (unknownPattern /@ unknowns);
  wanted = Union[Cases[conditions, $anyUnknown, Infinity]];
  indices = Union[Flatten[each[argumentIn[#, unknowns] &, wanted]]];
  If[! MatchQ[indices, {__Integer}],
    refuse["Give initial values, as in ", First[unknowns] /. $x -> 0, " == 1."]];
  wanted = Flatten[Table[unknowns /. $x -> index, {index, Min[indices], Max[indices]}]];
  found = solvedFor[conditions, wanted];
  If[found === None || ! FreeQ[found, $anyUnknown],
    refuse["The conditions must give one value to each of ", wanted, "."]];
  {"Start" -> Min[indices], "Initial" -> found}
];

(* What stands for the variable in a value of one of the unknowns. *)
argumentIn[value_, unknowns_] :=
  value[[First[placesIn[First[Select[unknowns, MatchQ[value, unknownPattern[#]] &]]]]]];

(* The values that linear conditions give to the wanted expressions, of which some may stay free; or None. *)
solvedFor[conditions_, wanted_] := Module[{symbols = each[Unique[free] &, wanted], equations, found},
  equations = DeleteCases[each[# == 0 &, conditions /. Thread[wanted -> symbols]], True];
  found = Which[equations === {}, {{}}, MemberQ[equations, False] || wanted === {}, {},
    True, Quiet[Solve[equations, symbols]]];
  Switch[found,
    {}, None,
    {{___Rule}}, symbols /. First[found] /. Thread[symbols -> wanted],
    _, refuse["The conditions must be linear."]]
];

terms[given_, over_, fixed_, options_] := Module[{found, all},
  found = resultsOf[OreTerms, "terms", given, over, fixed, options];
  If[Last[found] =!= "", Message[OreForm::note, Last[found]]];
  all = valueOf[First[found], "terms", None] /. None -> Indeterminate;
  If[isSet[OreTerms, options, "last"], Last[all], all]
];

OreTerms[given_, over_, initial_List, count_Integer, options___?isOption] :=
  guarded[terms[given, over, {"Initial" -> Flatten[initial], "Count" -> count}, {options}]];
OreTerms[given_, over_, count_Integer, options___?isOption] := guarded[Block[{$x, $anyUnknown},
  Module[{unknowns = Flatten[{over}], equations, conditions},
    If[! AllTrue[unknowns, isFunction], refuse["Give the unknown functions, as in a[n], not ", over, "."]];
    $x = variableOf[unknowns, differences[given]];
    {equations, conditions} = withConditions[given, $x];
    terms[equations, over, {initialValues[conditions, unknowns], "Count" -> count}, {options}]]]];
declare[OreTerms, "Start", "Last", "Rhs"];

(* The sum of c[[k + 1, j + 1]] z^(exponent + j/ramification) Log[z]^k/k!, times the exponential part. *)
seriesOf[record_, c_, x_, point_] := Module[{z = If[point === Infinity, 1/x, x - point], coefficients},
  coefficients = Total[MapIndexed[#1 Log[z]^(First[#2] - 1)/(First[#2] - 1)! &, c]];
  {Exp[fieldOf[record, "exponential", 0]], z, record["exponent"],
    {x, point, coefficients, fieldOf[record, "ramification", 1]}}
];

(* A rational exponent belongs inside the SeriesData. *)
asSeriesData[{factor_, z_, exponent_, {x_, point_, coefficients_, ramification_}}] := Module[
  {inner, steps, spread},
  inner = If[MatchQ[exponent, _Integer | _Rational], exponent, 0];
  steps = LCM[ramification, Denominator[inner]];
  spread = Join @@ (PadRight[{#}, steps/ramification] & /@ coefficients);
  timesSeries[factor z^(exponent - inner), {x, point, spread, inner steps, inner steps + Length[spread], steps}]
];

(* Mathics3 would expand the factor wrongly, so there it goes into the coefficients. *)
If[Head[Quiet[x^exponent SeriesData[x, 0, {1}, 0, 1, 1]]] === Times,
  timesSeries[factor_, parts_] := factor (SeriesData @@ parts),
  timesSeries[factor_, parts_] := SeriesData @@ MapAt[factor # &, parts, 3]];

localSolutions[record_, x_, point_] := Module[{c = record["coefficients"], isSystem, parts},
  isSystem = ListQ[c[[1, 1]]];
  c = If[isSystem, Table[Map[#[[unknown]] &, c, {2}], {unknown, Length[c[[1, 1]]]}], {c}];
  parts = seriesOf[record, #, x, point] & /@ c;
  If[isSystem, asSeriesData /@ #, asSeriesData[First[#]]] & /@ conjugates[parts, fieldOf[record, "roots", {}]]
];

OreSeries[given_, over_, {x_, point_, count_Integer}, options___?isOption] := guarded[Module[{found},
  If[FreeQ[given, Equal] && ListQ[over] && First[over] =!= x, refuse[x, " is not the variable of ", over, "."]];
  If[! FreeQ[point, x], refuse["The point ", point, " must be free of ", x, "."]];
  found = resultsOf[OreSeries, "series", given, over,
    {"At" -> If[point === Infinity, infinity, point], "Count" -> count,
      If[FreeQ[given, Equal], {}, "Variable" -> x]},
    {options}];
  Join @@ each[localSolutions[#, x, point] &, valueOf[First[found], "solutions", None]]
]];
declare[OreSeries];

OreGuess[given_List, over_, options___?isOption] := guarded[Module[{isEquation, pair, ring, found},
  isEquation = ! ListQ[over];
  If[isEquation && ! isFunction[over],
    refuse["Give a function, as in a[n], or a variable and an operator, not ", over, "."]];
  pair = If[isEquation, {variableOf[{over}, {}], OreD}, over];
  ring = ringOf[OreGuess, {options}, "shift"];
  found = resultsOf[OreGuess, "guess", given, pair, {"Ring" -> Replace[ring, "algebraic" -> "commutative"],
    If[isEquation && ring =!= "algebraic", "Into" -> over, {}]}, {options}];
  Message[OreForm::guess, result[found, "surplus", given]];
  If[isEquation && ring === "algebraic", (# /. OreD -> over) == 0, #] &[result[found, "operator", given]]
]];
declare[OreGuess, "Start", "MaxOrder", "MaxDegree"];
