(* The command's JSON as expressions in the user's symbols, and then as equations in the user's functions. *)

$punctuation = {"{" -> "OreForm`Private`record[", "}" -> "]", "[" -> "{", "]" -> "}", ":" -> "->"};
$words = {"null" -> "None", "true" -> "True", "false" -> "False"};

(* Its strings are plain names and arithmetic, so none holds a quote or is empty. *)
fromJSON[json_] := ToExpression[StringJoin[MapIndexed[
  If[EvenQ[First[#2]], "\"" <> #1 <> "\"",
    StringReplace[StringJoin[Characters[#1] /. $punctuation], $words]] &,
  StringSplit[StringReplace[StringTrim[json], "\n" -> ""], "\""]]]];

(* Every name is read into a context of its own, where nothing has a value. If there are calls, as in exp(x),
   all parentheses become brackets. *)
plain[entry_] := ToExpression[Fold[StringReplace, entry, Join[
  {"_" -> "$", RegularExpression["(?<![\\w$])(?=[A-Za-z$])"] -> "OreForm`Names`"},
  If[StringFreeQ[entry, RegularExpression["\\w\\("]], {},
    {RegularExpression["(?<=[\\w$])\\("] -> "[", {"(" -> "OreForm`Private`group[", ")" -> "]"}}]]]];

group[expression_] := expression;
group[first_, others__] := {first, others};

(* The indices of nested sums are K[1], K[2], ..., up to this one. *)
$deepestSum = 20;

(* What the command's own words mean. It spells functions as SymPy does. *)
$builtIn = (plain[First[#]] -> Last[#]) & /@ {"Sqrt" -> Sqrt, "I" -> I, "Pi" -> Pi, "pi" -> Pi, "E" -> E,
  "sqrt" -> Sqrt, "exp" -> Exp, "log" -> Log, "sin" -> Sin, "cos" -> Cos, "tan" -> Tan, "cot" -> Cot,
  "sec" -> Sec, "csc" -> Csc, "sinh" -> Sinh, "cosh" -> Cosh, "tanh" -> Tanh, "coth" -> Coth,
  "sech" -> Sech, "csch" -> Csch, "atan" -> ArcTan, "atanh" -> ArcTanh, "gamma" -> Gamma,
  "factorial" -> Factorial, "Derivative" -> D,
  "RisingFactorial" -> Pochhammer, "Integral" -> System`Inactive[Integrate], "Sum" -> System`Inactive[Sum],
  "Product" -> System`Inactive[Product], "RootSum" -> rootSum, "Lambda" -> (#2 &),
  Sequence @@ Table["k" <> ToString[depth] -> System`K[depth], {depth, $deepestSum}]};

pureFunction[body_, argument_] := Function @@ {body /. argument -> Slot[1]};

rootSum[polynomial_, term_, root_] := RootSum[pureFunction[polynomial, root], pureFunction[term, root]];

(* A list with the expression for each root of each of the polynomials whose "name" it holds. *)
conjugates[expression_, {}] := {expression};
conjugates[expression_, roots_] := With[{name = First[roots]["name"], polynomial = First[roots]["polynomial"]},
  If[FreeQ[{expression, each[#["polynomial"] &, Rest[roots]]}, name],
    conjugates[expression, Rest[roots]],
    Join @@ (conjugates[expression /. name -> #, withRoot[Rest[roots], name -> #]] & /@
      rootsOf[polynomial, name])]];

rootsOf[polynomial_, name_] := Replace[CoefficientList[polynomial, name], {
  {c_, b_, a_} :> (-b + {-1, 1} Sqrt[Expand[b^2 - 4 a c]])/(2 a),
  all_ :> Table[Root[pureFunction[polynomial, name], place], {place, Length[all] - 1}]}];

withRoot[roots_, rule_] := each[<|"name" -> #["name"], "polynomial" -> (#["polynomial"] /. rule)|> &, roots];

fieldOf[record_Association, key_, default_] := valueOf[List @@ record, key, default];

functionRule[function_ -> name_] :=
  With[{variable = $x}, plain[name] -> Function[at, function /. variable -> at]];

(* $symbols undoes $names and $functions. *)
expressions["infinity"] := Infinity;
expressions[entry_String] := plain[entry] /. $symbols;
expressions[list_List] := each[expressions, list];
expressions[fields_record] := Association @@ (expressions /@ List @@ fields);
expressions[key_ -> value_] :=
  keyIn[key] -> If[MatchQ[key, "kind" | "reason" | "status"], value, expressions[value]];
expressions[other_] := other;

(* The matrix of each of several variables is under that variable. *)
keyIn[key_] := If[StringFreeQ[key, "M_p"], key, "M"[expressions[StringDrop[key, 2]]]];

(* The command cannot tell that a plain name stands for a built-in function. *)
warnIfUnspecified[function_ -> name_, coefficients_] :=
  If[AnyTrue[coefficients, ! StringFreeQ[#, name <> "("] &] && ! isName[function],
    Message[OreForm::warning, sentence[function, " is taken as an unspecified function."]]];

resultsIn[json_] := Module[{results = List @@ fromJSON[json], ring, known},
  ring = List @@ valueOf[results, "ring", None];
  PrependTo[$symbols, plain[valueOf[ring, "operator", None]] -> $d];
  Scan[warnIfUnspecified[#, valueOf[ring, "functions", {}]] &, $functions];
  known = expressions[valueOf[results, "known", {}]];
  results = expressions /@
    Select[results, ! MatchQ[First[#], "format" | "version" | "ring" | "shapes" | "unknowns" | "known"] &];
  If[$unknowns === {}, results, asEquations[results, valueOf[ring, "name", None], $subject, known]]
];

resultAction[ring_] := Which[
  ring === "diff", None,
  ring === "shift", $x + 1,
  ! StringFreeQ[ring, "qshift:"], expressions[StringDrop[ring, 7]] $x,
  True, refuse["An operator of the ring ", ring, " is not written as an equation."]];

(* The function of each scalar equation: an unknown where one serves, and else a new one. *)
subjectsOf[results_, subject_] := Module[{numbers = valueOf[results, "solved_for", None]},
  If[numbers === None,
    numbers = If[Count[#, 1] === 1 && Count[#, 0] === Length[#] - 1, Position[#, 1, {1}][[1, 1]], None] & /@
      valueOf[results, "vectors", {valueOf[results, "vector", {}]}]];
  If[subject =!= None && valueOf[results, "operators", None] === None,
    {subject},
    MapIndexed[Which[#1 =!= None, $unknowns[[#1]], Length[numbers] === 1, OreY[$x], True,
      OreY[First[#2]][$x]] &, numbers]]
];

asEquations[results_, ring_, subject_, known_] :=
  Module[{subjects = subjectsOf[results, subject], sum, rows, field},
  sum[None, _] := 0;
  sum[operators_, functions_] :=
    Total[MapThread[applied[resultAction[ring], #1, #2] &, {operators, functions}]];
  rows[matrix_, functions_, count_] :=
    If[matrix === None, Table[0, {count}], each[sum[#, functions] &, matrix]];
  field = valueOf[results, #, None] &;
  Function[{key, value}, key -> Which[
    value === None, None,
    key === "operator", sum[{value}, subjects] == sum[field["right_side"], known],
    key === "operators", MapThread[sum[{#1}, {#2}] == #3 &, {value, subjects,
      rows[field["right_sides"], Join[If[field["blocks"] === None, {}, $unknowns], known], Length[value]]}],
    StringQ[key] && StringMatchQ[key, "y" ~~ DigitCharacter ..],
      $unknowns[[ToExpression[StringDrop[key, 1]]]] == sum[value, Join[subjects, known]],
    key === "vector", First[subjects] == sum[value, $unknowns],
    key === "vectors", MapThread[#1 == sum[#2, $unknowns] &, {subjects, value}],
    key === "ways_back", MapThread[#1 == sum[Join[#2, #3], Join[subjects, $unknowns, known]] &,
      {$unknowns, value, field["ways_back_right_sides"]}],
    key === "blocks", $unknowns[[#]] & /@ value,
    key === "solved_for", subjects,
    MatchQ[key, "H" | "P" | "R" | "A" | "system"], DeleteCases[
      MapThread[sum[#1, Take[Join[$unknowns, subjects], Length[#1]]] == #2 &,
        {value, rows[field[If[key === "A", "B", "system_right_side"]], known, Length[value]]}], True],
    True, value
  ]] @@@ results
];
