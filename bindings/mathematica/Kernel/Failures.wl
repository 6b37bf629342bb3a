(* Every failure is a message, and ends the user's call with $Failed. *)

OreForm::input = "`1`";
OreForm::failed = "`1`";
OreForm::none = "`1`";
OreForm::warning = "`1`";
OreForm::note = "`1`";
OreForm::guess = "This is a guess. The terms gave `1` more equations than were needed to find it.";
OreForm::incomplete = "Not all solutions were found in closed form. OreClosedForms gives those that were.";
OreForm::command = "The command `1` could not be run. Install it, or set $OreFormCommand to its path.";
OreForm::call = "`1` does not take these arguments. `2`";

SetAttributes[guarded, HoldAll];
guarded[body_] := Catch[body, failure];

fail[] := Throw[$Failed, failure];

(* Strings are shown as they are, and anything else as it would be typed. *)
sentence[parts___] := StringJoin[If[StringQ[#], #, ToString[#, InputForm]] & /@ {parts}];

refuse[parts___] := (Message[OreForm::input, sentence[parts]]; fail[]);

(* Map, for a list that may be empty. Mathics3's Map damages such a list. *)
each[function_, list_] := If[list === {}, {}, function /@ list];

(* The value for a key in a list of rules. *)
valueOf[rules_, key_, default_] := Replace[key, Append[rules, _ -> default]];

termsOf[sum_Plus] := List @@ sum;
termsOf[term_] := {term};

factorsOf[product_Times] := List @@ product;
factorsOf[factor_] := {factor};
