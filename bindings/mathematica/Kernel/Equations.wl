(* What the package must know of equations: their variable, their unknowns and their ring. The command's
   reader makes their matrix. An action is what the operator does: None differentiates, and anything else is
   put for $x. *)

(* No power of q beyond this is looked for in an argument such as q^3 x. *)
$largestPower = 100;

(* Each equation as an expression that is 0. An equation of lists is one for each entry. *)
differences[equations : (_List | _And)] := Join @@ each[differences, List @@ equations];
differences[Equal[left_, right_]] := Flatten[{left - right}];
differences[True] := {};
differences[other_] := refuse[other, " is not an equation."];

functionsIn[expression_] := Union[Cases[
  {expression} /. Derivative[__][head_][arguments__] :> head[arguments], _?isFunction, Infinity]];

(* The argument that all unknowns share; of several, the one that is differentiated or shifted. *)
variableOf[unknowns_, expressions_] := Module[{shared, moved},
  shared = Intersection @@ (Cases[List @@ #, _?isName, Infinity] & /@ unknowns);
  shared = Select[shared, Function[own, AllTrue[shared, # === own || FreeQ[#, own] &]]];
  moved = Join[
    Cases[{expressions}, Derivative[orders__][_][arguments__] :> Pick[{arguments}, Sign[{orders}], 1],
      Infinity],
    each[Cases[List @@ #, _Plus | _Times] &, functionsIn[expressions]]];
  If[Length[shared] > 1, shared = Select[shared, ! FreeQ[moved, #] &]];
  If[Length[shared] === 1, First[shared],
    refuse["The variable of ", unknowns, " is not clear. Give the option \"Variable\"."]]
];

(* Every function of the variable that is not built in. *)
unknownsIn[expression_] :=
  Union[each[unshifted, Select[functionsIn[expression], # =!= $x && ! FreeQ[List @@ #, $x] &]]];

columnOf[function_] := valueOf[Thread[$unknowns -> Range[Length[$unknowns]]], function, None];

(* The unknowns as they occur, with their derivatives and shifts. *)
occurrencesIn[expression_] := Select[Union[Cases[{expression}, $anyUnknown, Infinity]], ! FreeQ[#, $x] &];

(* The order of the derivative, and the argument. *)
moveOf[occurrence_] := {Last[withOrder[occurrence]], occurrence[[First[placesIn[occurrence]]]]};

(* The action of which all these moves are powers. If they do not tell, isShift does. *)
actionOf[moves_, isShift_] := Module[{arguments = Union[Last /@ moves], ratios, bases},
  ratios = Cancel[#/$x] & /@ arguments;
  Which[
    AnyTrue[moves, First[#] > 0 &],
      If[arguments === {$x}, None, refuse["The equations have both derivatives and shifts."]],
    arguments === {$x} && ! isShift, None,
    AllTrue[arguments, IntegerQ[# - $x] &], $x + 1,
    bases = Complement[Join[ratios, 1/ratios, Cases[ratios, Power[base_, _Integer] :> base]], {1}];
    bases = Select[bases, Function[q, FreeQ[q, $x] && AllTrue[ratios, logarithm[q, #] =!= None &]]];
    bases =!= {}, First[SortBy[bases, LeafCount]] $x,
    True, refuse["The arguments ", arguments, " are not all ", $x,
      " plus an integer, or powers of one number times it."]
  ]
];

logarithm[q_, power_] := Module[{exponent = 0},
  While[exponent <= $largestPower && q^exponent =!= power,
    exponent = If[exponent > 0, -exponent, 1 - exponent]];
  If[exponent > $largestPower, None, exponent]
];

powerOf[action_, {order_, argument_}] := Which[
  action === None, order,
  action === $x + 1, argument - $x,
  True, logarithm[action/$x, Cancel[argument/$x]]];

acted[action_, function_, power_] := Which[
  power === 0, function,
  action === None, D[function, {$x, power}],
  action === $x + 1, function /. $x -> $x + power,
  True, function /. $x -> (action/$x)^power $x];

ringName[action_] := Which[action === None, "diff", action === $x + 1, "shift", True, qShift[action/$x]];

(* An operator as the command writes it, applied to a function. *)
applied[action_, operator_, function_] := Module[{term, total},
  term[factors_] := (Times @@ Select[factors, FreeQ[#, $d] &]) *
    acted[action, function, Exponent[Times @@ Select[factors, ! FreeQ[#, $d] &], $d]];
  total = Total[term[factorsOf[#]] & /@ termsOf[operator]];
  If[function === 1 && action =!= None, Together[total], total]
];
