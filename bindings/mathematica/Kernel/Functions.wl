(* The public functions. Each asks one of the command's questions. *)

$commonOptions = {"Ring" -> Automatic, "System" -> False, "Transpose" -> False, "Order" -> None, "Set" -> {},
  "Derivative" -> {}, "Vars" -> None, "Dlog" -> False, "Along" -> {}, "Strict" -> False,
  "Variable" -> Automatic, "Into" -> Automatic, "Factored" -> False, "Proof" -> True, "Algorithm" -> Automatic,
  "Threads" -> Automatic, "TimeLimit" -> None, "MemoryLimit" -> None, "Limit" -> None};
$ownDefaults =
  {"Side" -> "Row", "Shifts" -> None, "To" -> None, "Rhs" -> None, "Root" -> None, "Names" -> None,
    "Start" -> None, "MaxOrder" -> None, "MaxDegree" -> None};

(* Gives a function its options, and a message for calls that fit none of its definitions. *)
declare[function_, own___] := (
  Options[function] = Join[
    each[If[StringQ[#], # -> valueOf[$ownDefaults, #, False], #] &, {own}], $commonOptions];
  function[___] := (Message[OreForm::call, function, MessageName[function, "usage"]]; $Failed));

(* Each flag but "Proof" is off unless it is given. Mathics3 keeps the names of options as symbols. *)
$saysNothing = _[_, None | Automatic | {}] | _[_?(keyOf[#] =!= "proof" &), False];

(* The options of a call, and after them the defaults, which SetOptions may have changed. *)
optionsOf[function_, options_] := (
  Scan[checkOption[function, First[#]] &, Flatten[options]];
  Flatten[{options, DeleteCases[Options[function], $saysNothing]}]);

checkOption[function_, name_] := If[FreeQ[Options[function], name] &&
    ! MemberQ[keyOf[First[#]] & /@ Options[function], keyOf[name]],
  refuse[name, " is not an option of ", function, "."]];

isSet[function_, options_, key_] := TrueQ[valueOf[settingsOf[optionsOf[function, options]], key, False]];

resultsOf[function_, question_, given_, over_, fixed_, options_] :=
  ask[question, given, over, {fixed, optionsOf[function, options]}];

(* A result that must exist. For one operator it is one operator, not a 1 by 1 matrix. *)
result[{results_, notes_}, key_, given_] := Replace[valueOf[results, key, None], {
  None :> (Message[OreForm::none, notes]; fail[]),
  {{entry_}} /; ! ListQ[bare[given]] :> entry}];

(* The first result, or with the option "Transform" a list of all these. *)
answer[function_, question_, keys_, given_, over_, fixed_, options_] := guarded[
  With[{found = resultsOf[function, question, given, over, fixed, options]},
    If[isSet[function, options, "transform"], result[found, #, given] & /@ keys,
      result[found, First[keys], given]]]];

(* A function of an input and what it is over. `before` and `after` name the arguments around the latter. *)
define[function_, question_, keys_, before_, after_, own___] :=
  With[{places = Length[before] + 1 + Length[after]},
  function[given_, rest___] := answer[function, question, keys, given, {rest}[[Length[before] + 1]],
    Thread[Join[before, after] -> Delete[Take[{rest}, places], Length[before] + 1]], Drop[{rest}, places]] /;
      Length[{rest}] >= places && AllTrue[Take[{rest}, places], isPlain] &&
        AllTrue[Drop[{rest}, places], isOption];
  declare[function, own]];

isOption[argument_] := MatchQ[argument, _Rule | _RuleDelayed | {(_Rule | _RuleDelayed) ..}];
isPlain[argument_] := ! isOption[argument];

define[OreHermiteForm, "hermite", {"H", "U"}, {}, {}, "Transform", "Side"];
define[OrePopovForm, "popov", {"P", "U"}, {}, {}, "Transform", "Side", "Shifts"];
define[OreWeakPopovForm, "weak-popov", {"P", "U"}, {}, {}, "Transform", "Side", "Shifts"];
define[OreReducedForm, "row-reduced", {"R", "U"}, {}, {}, "Transform", "Side", "Shifts"];
define[OreJacobsonForm, "jacobson", {"J", "U", "V"}, {}, {}, "Transform"];
define[OreRank, "rank", {"rank"}, {}, {}];
define[OreDeterminantDegree, "determinant-degree", {"degree"}, {}, {}];
define[OreKernel, "kernel", {"K"}, {}, {}, "Side", "Shifts"];
define[OreSolve, "solve", {"X"}, {"B"}, {}, "Side"];
define[OreInverse, "inverse", {"X"}, {}, {}];
define[OreLeftInverse, "left-inverse", {"X"}, {}, {}];
define[OreRightInverse, "right-inverse", {"X"}, {}, {}];
define[OreMultiply, "multiply", {"X"}, {"B"}, {}];
define[OreConvert, "convert", {"A"}, {}, {}, "To"];
define[OreGCRD, "gcrd", {"operator", "cofactors"}, {}, {}, "Transform"];
define[OreGCLD, "gcld", {"operator", "cofactors"}, {}, {}, "Transform"];
define[OreLCLM, "lclm", {"operator", "cofactors"}, {}, {}, "Transform", "Primitive"];
define[OreLCRM, "lcrm", {"operator"}, {}, {}];
define[OreHermiteQ, "is-hermite", {"answer"}, {}, {}, "Side"];
define[OrePopovQ, "is-popov", {"answer"}, {}, {}, "Side", "Shifts"];
define[OreWeakPopovQ, "is-weak-popov", {"answer"}, {}, {}, "Side", "Shifts"];
define[OreReducedQ, "is-row-reduced", {"answer"}, {}, {}, "Side", "Shifts"];
define[OreUnimodularQ, "is-unimodular", {"answer"}, {}, {}];
define[OreSameModuleQ, "same-module", {"answer"}, {"B"}, {}, "Side"];
define[OreVerify, "verify", {"answer"}, {"Form", "U"}, {}, "Side"];
define[OreVerifyTransform, "verify-transform", {"answer"}, {"Form", "U"}, {}, "Side"];
define[OreSymmetricProduct, "symmetric-product", {"operator"}, {}, {}, "Primitive"];
define[OreSymmetricPower, "symmetric-power", {"operator"}, {}, {"Exponent"}, "Primitive"];
define[OreExteriorPower, "exterior-power", {"operator"}, {}, {"Exponent"}, "Primitive"];
define[OreAnnihilator, "annihilator", {"operator"}, {}, {"Of"}, "Primitive", "Names"];
define[OreAlgebraic, "algebraic", {"operator"}, {}, {}, "Primitive", "Root"];
define[OreToRecurrence, "to-recurrence", {"operator"}, {}, {"Into"}, "Primitive"];
define[OreSingularities, "singularities", {"points"}, {}, {}];

ringOf[function_, options_, default_] := valueOf[settingsOf[optionsOf[function, options]], "ring", default];

OreToODE[given_, over_, into_?isPlain, options___?isOption] := guarded[answer[OreToODE, "to-ode",
  {"operator"}, given, over, {"Into" -> into, "Ring" -> ringOf[OreToODE, {options}, "shift"]}, {options}]];
declare[OreToODE, "Primitive"];

OreAdjoint[given_, over_, options___?isOption] := guarded[answer[OreAdjoint, "adjoint", {"X"}, given, over,
  {"To" -> Replace[ringOf[OreAdjoint, {options}, "diff"], Except["diff" | "euler"] -> None]}, {options}]];
declare[OreAdjoint];

OreCompose[given_, over_, g_?isPlain, options___?isOption] := guarded[
  With[{found = resultsOf[OreCompose, "compose", given, over, {"With" -> g}, {options}]},
    Replace[Cases[First[found], ("M"[x_] -> m_) :> x -> m], {
      {} :> result[found, If[valueOf[First[found], "M", None] === None, "operator", "M"], given],
      several_ :> Association @@ several}]]];
declare[OreCompose, "Primitive", "Root"];

OreFactor[given_, over_, options___?isOption] := guarded[
  With[{found = resultsOf[OreFactor, "factor", given, over, {}, {options}]},
    If[MemberQ[result[found, "irreducible", {}], False], Message[OreForm::note, sentence[
      "The factors at ", Flatten[Position[result[found, "irreducible", {}], False]], " may be reducible. ",
        Last[found]]]];
    result[found, "factors", {}]]];
declare[OreFactor];

OreDivide[a_, b_, over_, options___?isOption] := guarded[
  With[{found = resultsOf[OreDivide, "divide", a, over, {"B" -> b}, {options}]},
    result[found, #, a] & /@ {"quotient", "remainder"}]];
declare[OreDivide, "Side"];

OreDesingularize[given_, over_, options___?isOption] := guarded[
  With[{found = resultsOf[OreDesingularize, "desingularize", given, over, {}, {options}]},
    If[! result[found, "least", given], Message[OreForm::note, Last[found]]];
    result[found, "operator", given]]];
declare[OreDesingularize, "Least"];

uncoupled[given_, over_, fixed_, options_] := Module[{found, main, others},
  found = resultsOf[OreUncouple, "uncouple", given, over, fixed, options];
  main = result[found, "operator", given];
  others = each[Last, Select[First[found], StringMatchQ[First[#], "y" ~~ DigitCharacter ..] &]];
  Which[
    ! FreeQ[given, Equal], If[others === {}, main, Prepend[DeleteCases[others, None | True], main]],
    Length[DeleteCases[First[found], "proved" -> _]] === 1, main,
    True, Association @@ First[found]]
];

(* A function or a combination of them is asked for, among these unknowns or all that are found. *)
uncoupledEquations[equations_, wanted_, unknowns_, options_] := Block[{$x},
  If[functionsIn[wanted] === {}, refuse["Give an unknown function, as in u[x], not ", wanted, "."]];
  $x = valueOf[settingsOf[optionsOf[OreUncouple, options]], "variable", None];
  If[$x === None, $x = variableOf[
    If[isFunction[wanted], {wanted}, Select[functionsIn[wanted], ! AllTrue[List @@ #, NumberQ] &]],
    differences[equations]]];
  uncoupled[equations, Replace[unknowns, Automatic :> Complement[unknownsIn[{equations, wanted}],
      unknownsIn[valueOf[settingsOf[optionsOf[OreUncouple, options]], "derivative", {}]]]],
    {"Variable" -> $x, If[isFunction[wanted], "Unknown", "Vector"] -> wanted}, options]
];

OreUncouple[equations_, wanted_, options___?isOption] :=
  guarded[uncoupledEquations[equations, wanted, Automatic, {options}]] /; ! FreeQ[equations, Equal];
OreUncouple[given_, second_, third_?isPlain, options___?isOption] := guarded[Which[
  FreeQ[given, Equal], uncoupled[given, second, {If[ListQ[third], "Vector", "Unknown"] -> third}, {options}],
  ListQ[third], uncoupledEquations[given, second, third, {options}],
  True, uncoupledEquations[given, second, Automatic, {"Variable" -> third, options}]]];
declare[OreUncouple, "Others", "Primitive", "Rhs"];

allResults[function_, question_, given_, over_, fixed_, options_] :=
  guarded[Association @@ First[resultsOf[function, question, given, over, fixed, options]]];

OreCyclicVector[given_, over_, options___?isOption] :=
  allResults[OreCyclicVector, "uncouple", given, over, {"Cyclic" -> True}, {options}];
declare[OreCyclicVector, "Others", "Transform", "Primitive", "Rhs"];

OreBlocks[given_, over_, options___?isOption] := allResults[OreBlocks, "blocks", given, over, {},
  {options, If[FreeQ[given, Equal], {}, "Transform" -> True]}];
declare[OreBlocks, "Transform" -> Automatic, "Primitive", "Rhs"];

OreAsk[question_String, given_, over_?isPlain, options___?isOption] :=
  guarded[Association @@ First[ask[question, given, over, {options, optionsOf[OreAsk, {}]}]]];
declare[OreAsk];
