(* Expressions as text for the command. Each of the user's symbols and functions gets a plain name, whatever
   it is called. $x is the variable and $d the operator. $names holds a rule from each symbol to its name, and
   $functions one from each function, at the argument $x, to its name. $values are the rules of the option
   "Set". *)

$variableName = "p0";
$operatorName = "p1";

(* Built-in heads that only decorate a name. *)
$decorations = Subscript | Superscript | Subsuperscript | Overscript | Underscript | Indexed | C | K |
  OverBar | OverHat | OverTilde | OverDot | OverVector | SubPlus | SubMinus |
  SuperPlus | SuperMinus | SuperStar;

(* The built-in functions that the command knows. *)
$elementary = Log | Sin | Cos | Tan | Cot | Sec | Csc | Sinh | Cosh | Tanh | Coth | Sech | Csch | Factorial | Gamma;

rootHead[head_[___]] := rootHead[head];
rootHead[atom_] := atom;

isOwn[head_Symbol] := Context[head] =!= "System`" || MatchQ[head, $decorations];
isOwn[_] := False;

isName[$Failed | $Aborted | Null | Indeterminate | Undefined | True | False] := False;
isName[symbol_Symbol] := ! NumericQ[symbol];
isName[other_] := ! AtomQ[other] && isOwn[rootHead[other]];

isFunction[expression_] := ! AtomQ[expression] && isName[expression];

(* The places of the arguments that hold the variable. *)
placesIn[function_] := Select[Range[Length[function]], ! FreeQ[function[[#]], $x] &];

unshifted[function_] := If[FreeQ[#, $x], #, $x] & /@ function;

text[number_Integer] := If[number < 0, "(-" <> IntegerString[-number] <> ")", IntegerString[number]];
text[number_Rational] := "(" <> text[Numerator[number]] <> "/" <> text[Denominator[number]] <> ")";
text[number_Complex] := "(" <> text[Re[number]] <> "+" <> text[Im[number]] <> "*Sqrt[-1])";
text[number_Real] := With[{exact = Rationalize[number, 0]},
  Message[OreForm::warning,
    sentence["The number ", number, " is taken as ", exact, ". Write it exactly to settle this."]];
  text[exact]];
text[GoldenRatio] := "((1+Sqrt[5])/2)";
text[sum_Plus] := "(" <> StringRiffle[text /@ List @@ sum, "+"] <> ")";
text[product_Times] := StringRiffle[text /@ List @@ product, "*"];
text[Power[base_, exponent_Integer]] := "(" <> text[base] <> ")^" <> text[exponent];
text[Power[base_?NumberQ, exponent_Rational]] := "(" <> text[base] <> ")^" <> text[exponent];
text[infinity] := "infinity";
text[Pi] := "Pi";
text[E] := "Exp[1]";
text[other_] := Replace[valueOf[$names, other, None], None :> newText[other]];

named[expression_, name_] := (AppendTo[$names, expression -> name]; name);

(* The command cannot see a parameter inside a name, so there it gets its value here. *)
withValues[expression_] := Fold[ReplaceAll, expression, $values];

isValued[expression_] := MemberQ[each[First, $values], expression];

newText[root_Root] := If[$algebraic === None,
  $algebraic = StringRiffle[
    MapIndexed[text[#1] <> "*pa^" <> ToString[First[#2] - 1] &,
      CoefficientList[First[root][unknown], unknown]], "+"];
  named[root, "pa"],
  refuse["Only one Root object is supported."]];
newText[other_] := Which[
  ! FreeQ[other, $d], refuse[other, " is not a polynomial in ", $d, "."],
  isUnknown[other], unknownText[other],
  $unknowns =!= {} && ! FreeQ[other, $anyUnknown],
    refuse[other, " is not linear in the unknowns and their derivatives or shifts."],
  ! AtomQ[other] && ! isValued[other] && withValues[other] =!= other, "(" <> text[withValues[other]] <> ")",
  MatchQ[other, E^_], "Exp[" <> text[Last[other]] <> "]",
  MatchQ[other, _Power], "(" <> text[First[other]] <> ")^(" <> text[Last[other]] <> ")",
  MatchQ[other, $elementary[_]], SymbolName[Head[other]] <> "[" <> text[First[other]] <> "]",
  isDlog[other], "Log[" <> text[First[other]] <> "]",
  ! FreeQ[other, $x], functionText[other],
  isName[other], named[other, "p" <> ToString[Length[$names]]],
  isConstant[other],
    Message[OreForm::warning, sentence[other, " is taken as a parameter: no relation is assumed of it."]];
    named[other, "p" <> ToString[Length[$names]]],
  True, refuse[other, " is not a number, a symbol or a function of ", $x, "."]];

isDlog[expression_] :=
  setting["dlog"] === True && MatchQ[expression, (head_Symbol)[_] /; MatchQ[SymbolName[head], "dlog" | "dLog"]];

(* Such as EulerGamma or Zeta[s]. *)
isConstant[expression_] := NumericQ[expression] ||
  MatchQ[expression, Derivative[__][_][__] | ((head_Symbol)[__] /; MemberQ[Attributes[head], NumericFunction])];

(* A function, and how often it is differentiated by the one argument that holds the variable. *)
withOrder[whole : Derivative[orders__][head_][arguments__]] := Module[{places = placesIn[whole], others},
  If[Length[places] =!= 1 || ! IntegerQ[{orders}[[First[places]]]], {whole, 0},
    others = ReplacePart[{orders}, First[places] -> 0];
    {If[Union[others] === {0}, head, (Derivative @@ others)[head]][arguments], {orders}[[First[places]]]}]];
withOrder[function_] := {function, 0};

callText[name_, order_, argument_] :=
  If[order === 0, name, "Derivative[" <> ToString[order] <> "][" <> name <> "]"] <>
    "[" <> text[argument] <> "]";

functionName[function_] := Replace[valueOf[$functions, function, None], None :>
  With[{name = "pg" <> ToString[Length[$functions] + 1]}, AppendTo[$functions, function -> name]; name]];

(* Anything but a function of one argument, as an integral or Binomial[2 n, n], is as a whole a function of
   $x. *)
functionText[expression_] := Module[{function, order, places},
  {function, order} = withOrder[expression];
  places = placesIn[function];
  If[Length[places] === 1 && FreeQ[Head[function], $x] && (isName[function] || isConstant[function]) &&
      FreeQ[function[[First[places]]], List],
    callText[functionName[unshifted[function]], order, function[[First[places]]]],
    callText[functionName[expression], 0, $x]]
];

(* $anyUnknown matches an unknown or a derivative of one, at any argument. *)
unknownPattern[unknown_] := With[{arguments = If[# === $x, _, #] & /@ List @@ unknown},
  (Head[unknown] @@ arguments) | (Derivative[__][Head[unknown]] @@ arguments)];

isUnknown[expression_] := $unknowns =!= {} && MatchQ[expression, $anyUnknown];

unknownText[expression_] := Module[{function, order, name},
  If[FreeQ[expression, $x], refuse[expression, " is a value of an unknown, and conditions are not supported."]];
  {function, order} = withOrder[expression];
  name = Replace[valueOf[$functions, unshifted[function], None],
    None :> refuse[expression, " is not linear in the unknowns and their derivatives or shifts."]];
  callText[name, order, function[[First[placesIn[function]]]]]
];

(* One expression is a 1 by 1 matrix, and a flat list is a column. *)
rowsOf[given_] := Which[
  ! ListQ[given], {{given}},
  given === {} || MemberQ[given, {}], refuse["A matrix needs a row and a column."],
  ! MemberQ[given, _List], List /@ given,
  MatrixQ[given], given,
  True, refuse["The rows of a matrix must be lists of one length."]];

listText[list_List] := "{" <> StringRiffle[listText /@ list, ",\n"] <> "}";
listText[entry_] := text[entry];

equationsText[expressions_] := "{" <> StringRiffle[text[#] <> " == 0" & /@ expressions, ",\n"] <> "}";

(* A message of the command, with the user's symbols for the plain names. *)
withOwnNames[message_] := StringReplace[
  StringReplace[message,
    RegularExpression["^(a|b|t|u|form|rhs|vector|--with|--of|--initial): (line \\d+, column \\d+: )?"] -> ""],
  Join[
    Table[RegularExpression["\\bunknown " <> ToString[column] <> "\\b"] -> sentence[$unknowns[[column]]],
      {column, Length[$unknowns]}],
    each[RegularExpression["\\b" <> Last[#] <> "[\\[(]p0[\\])]"] -> sentence[First[#]] &, $functions],
    each[RegularExpression["\\b" <> Last[#] <> "\\b"] -> sentence[Head[First[#]]] &, $functions],
    each[RegularExpression["\\b" <> Last[#] <> "\\b"] -> sentence[First[#]] &, $names]]];
