(* The user's operators or equations, as a rule from the name of each input to its text. *)

(* How the command takes each input other than the main one. *)
$filesByPlace = {"b", "t", "form", "u"};
$filesByName = "rhs" | "vector";
$expressionInputs = "with" | "of" | "initial" | "at";

(* The questions that take one column of operators, and those that are about a system. *)
$aboutColumns = "gcrd" | "gcld" | "lclm" | "lcrm" | "symmetric-product" | "annihilator";
$aboutSystems = "uncouple" | "blocks" | "rational-solutions" | "polynomial-solutions" | "closed-forms" |
  "hyperexponential-solutions" | "hypergeometric-solutions";

bare[given_] := given /. MatrixForm[inner_] :> inner /. array_SparseArray :> Normal[array];

isPair[over_] := MatchQ[over, {_?isName, _?isName}] && First[over] =!= Last[over];

operatorInputs[inputs_, over_] := Module[{solutions},
  If[! isPair[over], refuse["For operators give a variable and an operator, as in {x, Dx}, not ", over, "."]];
  (* Taken as a variable and an operator, {a[n], b[n]} would make a parameter of a[n + 1]. *)
  If[! AnyTrue[over, AtomQ] && ! AllTrue[Intersection[List @@ First[over], List @@ Last[over]], NumberQ],
    refuse["Write equations in ", over, " with ==."]];
  {$x, $d} = over;
  $names = {$x -> $variableName, $d -> $operatorName};
  If[valueOf[inputs, "of", None] =!= None,
    solutions = Replace[take["names"],
      None :> refuse["Give the option \"Names\", with a head for each operator."]];
    MapIndexed[nameOrders[valueOf[inputs, "of", None], #1, First[#2]] &, solutions];
    put["names", solutionName[#, 0] & /@ Range[Length[solutions]]]];
  (First[#] -> inputText[First[#], Last[#]]) & /@ inputs
];

inputText[$expressionInputs, given_] := If[ListQ[given], listText[given], text[given]];
(* A system in several variables has a matrix for each. *)
inputText["a", given_Association] := (put["vars", Keys[given]]; inputText["a", Values[given]]);
inputText["a", given : {{__List} ..}] := listText[rowsOf /@ given];
inputText[_, given_] := listText[rowsOf[given]];

solutionName[place_, order_] := "pf" <> ToString[place] <> "x" <> If[order === 0, "", ToString[order]];

nameOrders[polynomial_, head_, place_] := If[Cases[{polynomial}, head, Infinity] =!= {},
  refuse["Write ", head[0], " for the solution ", head, "."],
  Scan[named[#, solutionName[place, First[#]]] &,
    Union[Cases[{polynomial}, head[order_Integer /; order >= 0], Infinity]]]];

equationInputs[question_, inputs_, over_] := Module[{equations, unknown},
  equations = differences[valueOf[inputs, "a", None]];
  $unknowns = Flatten[{over}];
  If[$unknowns === {} || ! AllTrue[$unknowns, isFunction] || DeleteDuplicates[$unknowns] =!= $unknowns,
    refuse["For equations give the unknown functions, as in {u[x], v[x]}, not ", over, "."]];
  If[! MatchQ[setting["ring"], None | "diff" | "shift"] ||
    MemberQ[setting /@ {"system", "transpose"}, True] || setting["order"] =!= None,
    refuse["Equations take none of the options \"Ring\", \"System\", \"Transpose\" and \"Order\"."]];
  {$x, $d} = {Replace[take["variable"], None :> variableOf[$unknowns, equations]], OreD};
  $names = {$x -> $variableName, $d -> $operatorName};
  unknown = setting["unknown"];
  If[! MatchQ[unknown, None | _Integer],
    unknown = Replace[columnOf[unknown],
      None :> refuse[unknown, " is not among the unknowns ", $unknowns, "."]];
    put["unknown", unknown]];
  If[unknown === None && Length[$unknowns] === 1 && ! MatchQ[question, "uncouple" | "blocks"], unknown = 1];
  If[IntegerQ[unknown] && 1 <= unknown <= Length[$unknowns], $subject = $unknowns[[unknown]]];
  If[question === "algebraic",
    put["root", First[$unknowns]];
    named[First[$unknowns], solutionName[1, 0]];
    {"a" -> listText[rowsOf[equations]]},
    systemInputs[question, inputs]]
];

systemInputs[question_, inputs_] := Module[{moves, action, isColumn = MatchQ[question, $aboutColumns], names},
  $anyUnknown = Alternatives @@ (unknownPattern /@ $unknowns);
  moves = Union[each[moveOf, occurrencesIn[Last /@ inputs]]];
  If[moves === {}, refuse["The equations have none of the unknowns ", $unknowns, "."]];
  action = actionOf[moves, setting["ring"] === "shift"];
  put["ring", ringName[action]];
  (* To the command, the operators of a column are equations in one unknown. *)
  names = "pf" <> ToString[If[isColumn, 1, #]] & /@ Range[Length[$unknowns]];
  $functions = Thread[$unknowns -> names];
  put["order", DeleteDuplicates[names]];
  (First[#] -> systemText[First[#], Last[#], action]) & /@
    If[isColumn, columnInputs[question, inputs, action], inputs]
];

systemText[name_, given_, action_] := Which[
  name === "a" || ! FreeQ[given, Equal], equationsText[differences[given]],
  name =!= "vector" || occurrencesIn[given] === {}, inputText[name, given],
  (* The reader would move the whole combination forward, as it does an equation. *)
  AnyTrue[occurrencesIn[given], powerOf[action, moveOf[#]] < 0 &],
    refuse["The combination must have no backward shift."],
  True, equationsText[{given}]];

columnsIn[expression_] := Union[each[columnOf[unshifted[First[withOrder[#]]]] &, occurrencesIn[expression]]];

(* In the polynomial of an annihilator, each derivative or shift of a solution becomes a name. *)
columnInputs[question_, inputs_, action_] := Module[{columns, standIn, polynomial},
  polynomial = valueOf[inputs, "of", None];
  columns = columnsIn /@ differences[valueOf[inputs, "a", None]];
  If[! MatchQ[columns, {{_} ..}], refuse["Each equation must have one unknown."]];
  If[question =!= "annihilator", Return[inputs]];
  If[Sort[Flatten[columns]] =!= Range[Length[$unknowns]], refuse["Each unknown needs one equation."]];
  put["names", solutionName[#, 0] & /@ Range[Length[columns]]];
  standIn[part_] := With[{place = Position[columns, columnsIn[part]][[1, 1]],
    power = powerOf[action, moveOf[part]]},
    If[power < 0, refuse[part, " is a backward shift."]];
    named[solution[place, power], solutionName[place, power]];
    part -> solution[place, power]];
  {First[inputs], "of" -> (polynomial /. each[standIn, occurrencesIn[polynomial]])}
];
