(* Changes of basis Y = T.Z of a system Y' = M.Y. *)

OreGauge[m_, t_, x_?isPlain, options___?isOption] :=
  answer[OreGauge, "gauge", {"M"}, m, {x, OreD}, {"T" -> t, "System" -> True}, {options}];
declare[OreGauge];

OreFuchsianForm[m_, x_?isPlain, options___?isOption] := guarded[
  With[{found = resultsOf[OreFuchsianForm, "fuchsian-form", m, {x, OreD}, {"System" -> True}, {options}]},
    If[Last[found] =!= "", Message[OreForm::note, Last[found]]];
    result[found, #, m] & /@ {"T", "M"}]];
declare[OreFuchsianForm];

epsilonForm[m_, variables_, eps_, options_] := Module[{all = Flatten[{variables}], found, field, matrices},
  found = resultsOf[OreEpsilonForm, "eps-form", m, {First[all], OreD},
    {"System" -> True, "Eps" -> eps, If[ListQ[variables], "Vars" -> variables, {}]}, options];
  field = valueOf[First[found], #, None] &;
  Which[
    field["T"] =!= None, If[field["obstacles"] =!= None && Last[found] =!= "",
      Message[OreForm::note, Last[found]]],
    AnyTrue[field["obstacles"], #["proved"] &], Message[OreForm::none, Last[found]]; fail[],
    True, Message[OreForm::failed, Last[found]]; fail[]];
  matrices = If[field["M"] === None, field["M"[#]] & /@ all, {field["M"]}];
  Join[{field["T"], If[ListQ[variables], matrices, First[matrices]]},
    If[field["letters"] === None, {}, {Join @@ each[letterRules, field["letters"]]}]]
];

letterRules[record_] := conjugates[record["letter"] -> record["matrix"], fieldOf[record, "roots", {}]];

OreEpsilonForm[m_, variables : Except[{}], eps_?isPlain, options___?isOption] :=
  guarded[epsilonForm[m, variables, eps, {options}]];
OreEpsilonForm[m_Association, eps_?isPlain, options___?isOption] :=
  guarded[MapAt[Association @@ Thread[Keys[m] -> #] &, epsilonForm[Values[m], Keys[m], eps, {options}], 2]];
declare[OreEpsilonForm, "Partial", "Letters"];
