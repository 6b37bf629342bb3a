(* The user's options, under the command's names. $settings holds those of the current call. *)

(* "TimeLimit" is the command's time-limit. A key that is given twice keeps its first value. *)
keyOf[symbol_Symbol] := keyOf[SymbolName[symbol]];
keyOf[name_String] := keyOf[name] = ToLowerCase[StringJoin[MapThread[
  If[LowerCaseQ[#1] && LetterQ[#1] && UpperCaseQ[#2] && LetterQ[#2], "-" <> #2, #2] &,
  {Most[Prepend[Characters[name], " "]], Characters[name]}]]];

settingsOf[options_] := Select[
  DeleteDuplicates[each[keyOf[First[#]] -> Last[#] &, Flatten[options]], First[#1] === First[#2] &],
  ! MatchQ[Last[#], None | Automatic] &];

setting[key_] := valueOf[$settings, key, None];
take[key_] := With[{value = setting[key]}, $settings = DeleteCases[$settings, _[key, _]]; value];
put[key_, value_] := (take[key]; AppendTo[$settings, key -> value];);
