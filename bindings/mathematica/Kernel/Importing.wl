(* A file's matrix in the file's own names. The command writes them so that none is built in, and here each is
   looked at, unevaluated, for a meaning that it has in this session. *)

$letter = "[A-Za-z]|\\\\\\[\\w+\\]";
$symbolText = "(?:" <> $letter <> ")(?:[0-9$`]|" <> $letter <> ")*";

SetAttributes[{hasValue, hasRules}, HoldAllComplete];
hasValue[symbol_] := Attributes[symbol] =!= {} || OwnValues[symbol] =!= {} || UpValues[symbol] =!= {};
hasRules[symbol_] := hasValue[symbol] || DownValues[symbol] =!= {} || SubValues[symbol] =!= {};

isBuiltIn[name_] := If[StringFreeQ[name, "\\" | "`"], Names["System`" <> name] =!= {},
  StringMatchQ[name, RegularExpression["\\\\\\[(Pi|Formal\\w+)\\]"]]];

held[test_, name_] := test @@ ToExpression["HoldComplete[" <> name <> "]"];

(* The text of a symbol that has no meaning, for one that the command wrote. *)
inertSymbol[written_, isApplied_] := Module[{name, isGuarded, inert},
  name = StringReplace[written, StartOfString ~~ "Global`" -> ""];
  isGuarded = name =!= written;
  (* A function that the kernel defines in another context shows no rules. *)
  If[isApplied && ! StringFreeQ[name, "`"], name = written];
  inert = "OreForm`Imported`" <> StringReplace[name, "`" -> "$"];
  If[If[isBuiltIn[name], isGuarded, held[If[isApplied, hasRules, hasValue], name]],
    Message[OreForm::warning, sentence[name, " has a meaning here, so the file's ", name, " is ", inert, "."]];
    inert,
    name]
];

inertExpression[written_] := Module[{isApplied, pieces, inert},
  isApplied = ! StringFreeQ[written, {# <> "[", # <> "]["}] &;
  pieces = StringCases[written, RegularExpression[$symbolText <> "|[^A-Za-z\\\\]+"]];
  inert = each[# -> inertSymbol[#, isApplied[#]] &,
    Select[Union[pieces], StringMatchQ[#, RegularExpression[$symbolText]] &]];
  ToExpression[StringJoin[pieces /. inert]]
];

OreImport[path_String, options___?isOption] := guarded[Module[{arguments, written},
  arguments = Join @@ each[importArguments, settingsOf[optionsOf[OreImport, {options}]]];
  If[! StringFreeQ[sentence @@ Prepend[arguments, path], "\n"],
    refuse["A file's name and the options must be one line each."]];
  written = First[
    output[Join[{"convert", ExpandFileName[path], "--format=mathematica"}, arguments], Identity, List]];
  inertExpression[StringSplit[StringDrop[written, StringPosition[written, "\nA"][[1, 2]]], {"=", ";"}][[2]]]
]];
declare[OreImport];
Options[OreImport] = (# -> Automatic) & /@ {"From", "Strict", "Matrix", "Var", "Op", "Ring", "Products",
  "Parameters", "Algebraic", "System", "Transpose", "Order", "Set", "Vars", "Dlog", "Along", "Derivative"};

importArguments[key_ -> isSet : (True | False)] := If[isSet, {"--" <> key}, {}];
importArguments[(key : "set" | "along" | "derivative") -> values_List] :=
  each["--" <> key <> "=" <> sentence[#] &, values];
importArguments[key_ -> value_] := {"--" <> key <> "=" <> StringRiffle[sentence /@ Flatten[{value}], ","]};
