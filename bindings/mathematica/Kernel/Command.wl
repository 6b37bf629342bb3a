(* Runs the command. Its arguments go to it as a list, and never through a shell. *)

(* Mathics3 lacks StartProcess. *)
$hasProcesses = Names["System`StartProcess"] =!= {};

(* An abort, and in Mathematica also a time constraint or a throw, does not skip the cleanup. *)
SetAttributes[withCleanup, HoldAll];
If[$hasProcesses,
  withCleanup[setup_, body_, cleanup_] := Internal`WithLocalSettings[setup, body, cleanup],
  withCleanup[setup_, body_, cleanup_] :=
    Module[{result}, setup; result = CheckAbort[body, cleanup; Abort[]]; cleanup; result]
];

writeFile[path_, text_] := Module[{stream = OpenWrite[path]}, WriteString[stream, text]; Close[stream]];

(* A notebook does not always inherit the PATH of a terminal. *)
commandPath[] := Module[{name = $OreFormCommand, isWindows = $OperatingSystem === "Windows", folders, found},
  If[name === Automatic, name = Replace[Environment["OREFORM"], $Failed -> "oreform"]];
  If[! StringQ[name], Message[OreForm::command, name]; fail[]];
  folders = Join[
    StringSplit[Replace[Environment["PATH"], $Failed -> ""], If[isWindows, ";", ":"]],
    FileNameJoin[{$HomeDirectory, #, "bin"}] & /@ {".cargo", ".local"},
    {"/usr/local/bin"}];
  found = If[StringFreeQ[name, "/" | "\\"],
    FileNameJoin[{#, name <> If[isWindows && StringFreeQ[name, "."], ".exe", ""]}] & /@ folders,
    {ExpandFileName[name]}];
  found = Select[found, FileExistsQ[#] && ! DirectoryQ[#] &];
  If[found === {}, Message[OreForm::command, name]; fail[], First[found]]
];

(* A process's streams give one character for each byte. *)
decoded[text_] :=
  If[Max[0, ToCharacterCode[text]] < 256, FromCharacterCode[ToCharacterCode[text], "UTF-8"], text];

(* Both pipes are emptied as they fill, or the command would wait for ever on a large result. A stream may say
   EndOfFile just before the last output arrives, so only an empty read that began after the end is the last. *)
collect[process_] := Module[{streams, pieces = {{}, {}}, new, isRunning = True, hasNew = False},
  streams = ProcessConnection[process, #] & /@ {"StandardOutput", "StandardError"};
  While[isRunning || hasNew,
    isRunning = ProcessStatus[process] === "Running";
    new = ReadString[#, EndOfBuffer] & /@ streams;
    pieces = MapThread[If[StringQ[#2] && #2 =!= "", {#1, #2}, #1] &, {pieces, new}];
    hasNew = ! MatchQ[new, {"" | Except[_String], "" | Except[_String]}];
    If[isRunning && ! hasNew, Pause[0.01]]
  ];
  {ProcessInformation[process, "ExitCode"], StringJoin[Flatten[First[pieces]]],
    StringSplit[decoded[StringJoin[Flatten[Last[pieces]]]], "\n"]}
];

runAsProcess[arguments_] := Module[{process},
  withCleanup[
    process = StartProcess[arguments],
    If[Head[process] === ProcessObject, collect[process], {127, "", {}}],
    If[Head[process] === ProcessObject, Quiet[KillProcess[process]]]
  ]
];

runByScript[arguments_, folder_] := Module[{file = FileNameJoin[{folder, #}] &, lines},
  writeFile[file["arguments"], StringRiffle[arguments, "\n"] <> "\n"];
  SetEnvironment["OREFORM_JOB" -> folder];
  SetEnvironment["OREFORM_START" -> FileNameJoin[{$paclet, "Resources", "start"}]];
  (* Mathics3 puts the text in double quotes, so the path may hold anything. *)
  If[Run["$OREFORM_START"] =!= 0,
    {127, "", {}},
    While[FileExistsQ[file["arguments"]] && ! FileExistsQ[file["status"]],
      writeFile[file["wanted"], ""]; Pause[0.02]];
    lines = If[FileExistsQ[file[#]], ReadList[file[#], String], {}] & /@ {"status", "output", "errors"};
    {If[lines[[1]] === {}, 130, ToExpression[lines[[1, 1]]]], StringRiffle[lines[[2]], "\n"], lines[[3]]}
  ]
];

(* An argument is a string, or inputFile[name, text] for the path of a file with that text.
   It gives the exit status, the output, and the lines of standard error without those paths. *)
run[arguments_] := Module[{command = commandPath[], folder, path, all, result},
  withCleanup[
    folder = CreateDirectory[],
    path = FileNameJoin[{folder, #}] &;
    all = Prepend[
      Replace[arguments, inputFile[name_, text_] :> (writeFile[path[name], text]; path[name]), {1}], command];
    result = If[$hasProcesses, runAsProcess[all], runByScript[all, folder]],
    Quiet[DeleteDirectory[folder, DeleteContents -> True]]
  ];
  If[MatchQ[First[result], 126 | 127], Message[OreForm::command, command]; fail[]];
  If[First[result] === 130, Abort[]];
  {result[[1]], result[[2]], each[StringReplace[#, folder <> $PathnameSeparator -> ""] &, result[[3]]]}
];

(* The output of a run that gave one. `worded` puts the command's messages in the user's terms,
   and `shown` gives the list of what to show for one of its warnings. *)
output[arguments_, worded_, shown_] := Module[{status, text, lines, warnings, notes},
  {status, text, lines} = run[arguments];
  lines = each[StringTrim[StringReplace[#, "oreform: " -> ""]] &, lines];
  warnings = Select[lines, ! StringFreeQ[#, StartOfString ~~ "warning: "] &];
  Scan[Message[OreForm::warning, #] &, Flatten[each[shown[StringDrop[#, 9]] &, warnings]]];
  (* One line says how the input was read, and a wrong option is followed by the command's usage. *)
  notes = Select[lines,
    # =!= "" && ! MemberQ[warnings, #] && StringFreeQ[#, "; ring " | "Usage: " | "--help"] &];
  notes = worded[StringReplace[StringRiffle[notes, " "], "error: " -> ""]];
  Which[
    status === 0 || (status === 1 && text =!= ""), {text, notes},
    status === 1, Message[OreForm::none, notes]; fail[],
    status === 2, Message[OreForm::input, notes]; fail[],
    True, Message[OreForm::failed,
      If[notes === "", sentence["the command ended with status ", status], notes]]; fail[]
  ]
];
