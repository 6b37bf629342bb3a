(* One question: from inputs and options to the command's arguments, and from its output to results. *)

argumentsOf["proof" -> isWanted : (True | False)] := If[isWanted, {}, {"--no-proof"}];
argumentsOf["ring" -> {sigma_, delta_}] := {"--ring=general:" <> text[sigma] <> "," <> text[delta]};
argumentsOf["ring" -> qShift[q_]] := {"--ring=qshift:" <> text[q]};
argumentsOf["vars" -> variables_List] := {"--vars=" <> StringRiffle[text /@ variables, ","]};
argumentsOf["along" -> rules_] := each["--along=" <> ruleText[#] &, Flatten[{rules}]];
argumentsOf["derivative" -> rules_] := each["--derivative=" <> ruleText[derivativeRule[#]] &, Flatten[{rules}]];
argumentsOf[(key : "root" | "eps") -> symbol_] := {"--" <> key <> "=" <> text[symbol]};
argumentsOf["set" -> _] := Join @@ each[assignment, $values];
argumentsOf["limit" -> rules : {(_String -> _Integer) ..}] :=
  ("--limit=" <> keyOf[First[#]] <> "=" <> ToString[Last[#]]) & /@ rules;
argumentsOf[key_ -> isSet : (True | False)] := If[isSet, {word["--" <> key]}, {}];
argumentsOf[key_ -> value_] := {word["--" <> key <> "=" <> StringRiffle[spelled /@ Flatten[{value}], ","]]};

spelled[value_String] := ToLowerCase[value];
spelled[value_Integer] := ToString[value];
spelled[value : (_Real | _Rational)] := ToString[Ceiling[1000 value]] <> "e-3";
spelled[other_] := refuse[other, " is not a value that this option takes."];

word[argument_] := If[StringMatchQ[argument, RegularExpression["[-\\w=,.:]+"]],
  argument,
  refuse[argument, " is not an option."]];

ruleText[left_ -> right_] := text[left] <> "=" <> text[right];
ruleText[other_] := refuse[other, " is not a rule."];

derivativeRule[Derivative[1][head_][argument_] -> value_] := head[argument] -> value;
derivativeRule[other_] := refuse[other, " is not a rule for a derivative, as f'[x] -> x f[x] is."];

(* A parameter that stands only inside other names already has its value. *)
assignment[rule_] := If[MemberQ[First /@ $names, First[rule]], {"--set=" <> ruleText[rule]}, {}];

valuesFor[inputs_] := Module[{rules = Flatten[{Replace[setting["set"], None -> {}]}]},
  Scan[If[! MatchQ[#, _?isName -> _] || FreeQ[{inputs, setting["ring"], each[Last, rules]}, First[#]],
    refuse[#, " does not give a value to a parameter of the input."]] &, rules];
  rules
];

$otherInput = _[Alternatives @@ Join[$filesByPlace, List @@ $filesByName, List @@ $expressionInputs], _];

inputArguments[texts_] := Join[
  Join @@ (Cases[texts, _[#, own_] :> inputFile[#, own]] & /@ Prepend[$filesByPlace, "a"]),
  Join @@ Cases[texts, _[name : $filesByName, own_] :> {"--" <> name, inputFile[name, own]}],
  Cases[texts, _[name : $expressionInputs, own_] :> "--" <> name <> "=" <> StringReplace[own, "\n" -> ""]]];

readerArguments[] := Module[{parameters = Complement[Last /@ $names, {$variableName, $operatorName, "pa"}]},
  Join[
    {"--var=" <> $variableName, "--op=" <> $operatorName, "--from=mathematica", "--products=commutative",
      "--format=json"},
    If[parameters === {}, {},
      {"--parameters=" <> StringRiffle[Select[Last /@ $names, MemberQ[parameters, #] &], ","]}],
    If[$algebraic === None, {}, {"--algebraic=" <> $algebraic}]]
];

(* The results are to be in another function, or in another variable and operator. *)
directInto[None, _] := Null;
directInto[into_, root_] := Module[{parameters = Complement[First /@ $names, {$x, $d, root}]},
  Which[
    isPair[into], {$x, $d} = into; $unknowns = {},
    isFunction[into], {$x, $d, $subject} = {variableOf[{into}, {}], OreD, into};
      If[$unknowns === {}, $unknowns = {into}],
    True, refuse["The result needs a function, as in a[n], or a variable and an operator, not ", into, "."]];
  If[MemberQ[parameters, $x] || MemberQ[parameters, $d],
    refuse[into, " has a parameter of the input in it. The result needs another symbol."]];
  $names = Join[{$x -> $variableName, $d -> $operatorName}, Drop[$names, 2]]
];

(* A matrix without the operator is most likely a first-order system, if the question is about a system. *)
warningFor[question_, warning_] := Which[
  ! StringFreeQ[warning, "free of the unknowns are left out"],
    refuse["The equations must be homogeneous for ", question, "."],
  StringFreeQ[warning, "no operator in it"], {withOwnNames[warning]},
  MatchQ[question, $aboutSystems] && $unknowns === {},
    {sentence["The matrix has no ", $d,
      " in it. Give \"System\" -> True if it is the matrix of a first-order system."]},
  True, {}];

(* The results as a list of rules, and what the command said about them. *)
ask[question_String, given_, over_, options_] := Block[
  {$settings = settingsOf[options], $x, $d, $names, $functions = {}, $values, $symbols,
    $algebraic = None, $unknowns = {}, $anyUnknown, $subject = None},
  Module[{inputs, into = take["into"], arguments, functionRules, json, notes},
    inputs = bare[Prepend[Cases[$settings, $otherInput], "a" -> given]];
    $settings = DeleteCases[$settings, $otherInput];
    $values = valuesFor[inputs];
    inputs = If[FreeQ[given, Equal], operatorInputs[inputs, over], equationInputs[question, inputs, over]];
    If[isValued[$x],
      refuse[$x, " is the variable, so it takes no value. \"Along\" restricts a system to a curve."]];
    If[setting["ring"] === None, put["ring", "diff"]];
    (* Values come last, when every parameter has its name. *)
    arguments = Join[{word[question]}, inputArguments[inputs],
      Join @@ (argumentsOf /@ SortBy[$settings, If[First[#] === "set", 1, 0] &]), readerArguments[]];
    functionRules = each[functionRule, $functions];
    directInto[into, setting["root"]];
    {json, notes} = output[arguments, withOwnNames, warningFor[question, #] &];
    $symbols = Join[(plain[Last[#]] -> First[#]) & /@ $names, functionRules, $builtIn];
    {resultsIn[json], notes}
  ]
];
