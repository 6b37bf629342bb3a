# OreForm: normal forms of matrices of differential and difference operators, through the oreform library.
# It has not been run in Maple: selftest.mpl is the check for those who have one. See docs/maple.md.

OreForm := module()
    option package;
    export SetLibrary, Ask, HermiteForm, PopovForm, WeakPopovForm, RowReducedForm, JacobsonForm,
        IsHermiteForm, IsPopovForm, IsWeakPopovForm, IsRowReducedForm, IsUnimodular, SameModule,
        VerifyTransform, Rank, DeterminantDegree, MatrixInverse, NullSpace, LinearSolve, Multiply,
        GCRD, GCLD, LCLM, LCRM, QuotientRemainder, OreAdjoint, ConvertRing,
        Uncouple, MinimalEquation, UncoupleEquations, CyclicVector, Blocks, Gauge,
        SymmetricProduct, SymmetricPower, ExteriorPower, Annihilator, AlgebraicEquation, Compose,
        ToRecurrence, ToODE, Singularities, Desingularization, RationalSolutions, PolynomialSolutions,
        HyperexponentialSolutions, HypergeometricSolutions, ClosedForms, Factorization,
        Terms, SeriesSolutions, Guess, FuchsianForm, EpsilonForm, AskText;
    local C, isBound, standard, Renaming, Encode, EncodeEquations, Parsed, Decode, DecodeEquations, Formula, WithRoots,
        Worded, Check, Call, Own, Answer, New, Text, Value, Choose, Configure, Job, Submit, Run, IsForeign, Foreign,
        Index, Side, Outputs, Column, Listed, Found, Form, Divisor, Equations, Scalar, AsMatrix, Solutions,
        FirstOrderSolutions;

    # The functions that the library knows by their names in Maple. Any other gets a stand-in.
    standard :=
        ["D", "@@", "diff", "exp", "ln", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth",
        "sech", "arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh", "abs", "erf", "GAMMA", "factorial",
        "binomial", "harmonic", "polylog", "BesselJ", "BesselY", "BesselI", "BesselK", "Heaviside", "Dirac"];

    # The library is bound at first use, because a saved external procedure remembers its path.
    isBound := false;

    # A handle crosses as an integer, and an output as an Array with one place.
    SetLibrary := proc(path::string, $)
        local lib, i4, i8, i4s, i8s, bytes, text, status, fn;
        isBound := false;
        lib := 'LIB' = path;
        i4 := integer[4];
        i8 := integer[8];
        i4s := 'ARRAY'('datatype' = integer[4]);
        i8s := 'ARRAY'('datatype' = integer[8]);
        bytes := 'ARRAY'('datatype' = integer[1]);
        text := string[];
        status := 'RETURN'::integer[4];
        C := table();

        C["abi_version"] := define_external('oreform_abi_version', 'RETURN'::i4, lib);
        if C["abi_version"]() <> 1 then
            error "%1 is not version 1 of the oreform interface", path;
        end if;
        C["error_new"] := define_external('oreform_error_new', 'RETURN'::i8, lib);
        C["error_copy_message"] := define_external('oreform_error_copy_message',
            'e'::i8, 'buffer'::bytes, 'capacity'::i8, 'RETURN'::i8, lib);
        for fn in ["error", "options", "matrix", "string", "request", "answer"] do
            C[cat(fn, "_free")] := define_external(cat('oreform_', fn, "_free"), 'handle'::i8, lib);
        end do;

        C["options_new"] := define_external('oreform_options_new', 'o'::i8s, 'e'::i8, status, lib);
        for fn in ["options_set_algorithm", "options_set_proof"] do
            C[fn] := define_external(cat('oreform_', fn), 'o'::i8, 'v'::i4, 'e'::i8, status, lib);
        end do;
        for fn in ["options_set_threads", "options_set_time_limit", "options_set_memory_limit"] do
            C[fn] := define_external(cat('oreform_', fn), 'o'::i8, 'v'::i8, 'e'::i8, status, lib);
        end do;
        for fn in ["options_set_reader", "request_set"] do
            C[fn] := define_external(cat('oreform_', fn), 'o'::i8, 'key'::text, 'v'::text, 'e'::i8, status, lib);
        end do;
        C["options_set_size_limit"] := define_external('oreform_options_set_size_limit',
            'o'::i8, 'key'::text, 'v'::i8, 'e'::i8, status, lib);

        C["matrix_shape"] := define_external('oreform_matrix_shape',
            'a'::i8, 'm'::i8s, 'n'::i8s, 'e'::i8, status, lib);
        for fn in ["matrix_to_string", "answer_to_string"] do
            C[fn] := define_external(cat('oreform_', fn),
                'a'::i8, 'style'::i4, 'o'::i8, 'out'::i8s, 'e'::i8, status, lib);
        end do;
        for fn in ["string_length", "answer_notes"] do
            C[fn] := define_external(cat('oreform_', fn), 'a'::i8, 'out'::i8s, 'e'::i8, status, lib);
        end do;
        C["string_copy"] := define_external('oreform_string_copy',
            's'::i8, 'buffer'::bytes, 'capacity'::i8, 'e'::i8, status, lib);

        C["request_new"] := define_external('oreform_request_new', 'q'::text, 'out'::i8s, 'e'::i8, status, lib);
        C["request_add_text"] := define_external('oreform_request_add_text',
            'r'::i8, 'key'::text, 's'::text, 'n'::i8, 'e'::i8, status, lib);
        C["ask"] := define_external('oreform_ask', 'r'::i8, 'o'::i8, 'out'::i8s, 'e'::i8, status, lib);
        C["answer_kind"] := define_external('oreform_answer_kind',
            'a'::i8, 'place'::text, 'out'::i4s, 'e'::i8, status, lib);
        for fn in ["answer_matrix", "answer_count", "answer_text"] do
            C[fn] := define_external(cat('oreform_', fn), 'a'::i8, 'place'::text, 'out'::i8s, 'e'::i8, status, lib);
        end do;
        isBound := true;
        NULL;
    end proc;

    # Only the procedures from here to WithRoots need algebra. The user's names never cross: _oreT, _oreD, _oreA,
    # _ore1, _ore2, ... and _oreF1_, _oreF2_, ... stand for them, for the algebraic number and for functions.
    # job["aliases"] has more stand-ins, and job["renamed"] says what some become in the result.

    # The equations from each name and each function's name in the data to its stand-in, but for the names `kept`.
    Renaming := proc(data, kept::set, variables::set)
        local names, heads, e, i;
        names := [op(indets(data, name) minus kept minus {Pi})];
        for e in names do
            if type(e, indexed) and not member(e, variables) and has([op(e)], variables) then
                error "write a function in place of %1, whose index varies", e;
            end if;
        end do;
        # The head of D(f)(x) holds the name.
        heads := {seq(op(indets([op(0, e)], name)), e in indets(data, function))} minus {op(names)};
        heads := [op(remove(head -> member(convert(head, string), standard) and type(head, protected), heads))];
        [seq(names[i] = cat('_ore', i), i = 1 .. nops(names))],
            [seq(heads[i] = cat('_oreF', i, "_"), i = 1 .. nops(heads))];
    end proc;

    # Returns the options for the reader, and the text of each input, which is a Matrix or a list of them.
    Encode := proc(job, matrices, ring)
        local x, Dx, twist, entry, rows, given, data, numbers, names, functions, renaming, A, i, r;
        job["OrePoly"] := not type(ring, list);
        if job["OrePoly"] then
            x := OreTools:-Properties:-GetVariable(ring);
            Dx := _oreD;
            twist := [OreTools:-Properties:-GetSigma(ring)(x, x), OreTools:-Properties:-Getdelta(ring)(x, x)];
        elif nops(ring) < 2 or not type(ring[1 .. 2], list(name)) or ring[1] = ring[2] then
            error "the ring must start with two different names, as [Dx, x] does, but received %1", ring;
        else
            Dx := ring[1];
            x := ring[2];
            if nops(ring) = 2 then
                twist := [x, 1];
            elif nops(ring) = 3 and convert(ring[3], string) = "shift" then
                twist := [x + 1, 0];
            elif nops(ring) = 4 then
                twist := ring[3 .. 4];
            else
                error "expected [Dx, x], [Sx, x, shift] or [Dx, x, sigma(x), delta(x)], but received %1", ring;
            end if;
        end if;

        entry := proc(e)
            local k;
            `if`(type(e, specfunc(anything, ':-OrePoly')), add(op(k, e) * Dx^(k - 1), k = 1 .. nops(e)), e);
        end proc;
        rows := proc(A)
            local i, j;
            if type(A, list) then
                map(rows, A);
            else
                [seq([seq(entry(A[i, j]), j = 1 .. LinearAlgebra:-ColumnDimension(A))],
                    i = 1 .. LinearAlgebra:-RowDimension(A))];
            end if;
        end proc;
        given := [twist, job["variables"], job["along"], job["derivatives"], seq(rows(A), A in matrices)];
        given := subs(job["aliases"], convert(given, 'rational', 'exact'));
        if job["dlog"] then
            given := subs(':-dlog' = ln, given);
        end if;
        # The library knows radicals. Beside a RootOf they must be the same number.
        numbers := {};
        data := given;
        if hastype(given, 'RootOf') then
            data := convert(given, 'RootOf');
            numbers := indets(data, 'RootOf');
        end if;
        if nops(numbers) > 1 then
            error "a RootOf must be the only algebraic number, but found %1: use a primitive element", numbers;
        end if;
        data := subs([seq(r = _oreA, r in numbers)], data);

        names, functions := Renaming(data, {x, Dx, _oreA, op(map(rhs, job["aliases"]))}, {x, Dx});
        for r in functions do
            if type(lhs(r), procedure) then
                WARNING("%1 is taken as an unspecified function", lhs(r));
            end if;
        end do;
        renaming := [x = _oreT, Dx = _oreD, op(names), op(functions)];
        data := subs(renaming, data);
        job["restore"] := [op(job["renamed"]), seq(rhs(r) = lhs(r), r in job["aliases"]),
            seq(`if`(member(rhs(r), map(lhs, job["renamed"])), NULL, rhs(r) = lhs(r)), r in renaming),
            seq(_oreA = r, r in numbers)];
        [[["ring", sprintf("general:%a,%a", data[1][1], data[1][2])],
          seq(["parameters", convert(rhs(r), string)], r in [op(names), op(job["aliases"])]),
          seq(["algebraic", sprintf("%a", subs(_Z = _oreA, op(1, r)))], r in numbers),
          `if`(data[2] = [], NULL, ["vars", Listed(data[2])]),
          seq(["along", sprintf("%a", r)], r in data[3]),
          seq(["derivative", sprintf("%a=%a", op(1, lhs(r)), rhs(r))], r in data[4])],
         [seq(`if`(data[i + 4] = [], sprintf("Matrix(0, %d)", LinearAlgebra:-ColumnDimension(matrices[i])),
            sprintf("%a", data[i + 4])), i = 1 .. nops(matrices))]];
    end proc;

    # Returns the text of the equations, and the stand-in of the unknown.
    EncodeEquations := proc(job, equations, unknown)
        local renaming, r;
        renaming := map(op, [Renaming([op(equations), unknown], {}, indets([op(unknown)], name))]);
        job["restore"] := [seq(rhs(r) = lhs(r), r in renaming)];
        [sprintf("%a", subs(renaming, [op(equations)])), sprintf("%a", subs(renaming, op(0, unknown)))];
    end proc;

    # An expression of the library in the user's names, before any evaluation. The library writes _oreT as x_oreT.
    # A name that it made up for a root gets the prefix _ore_, so that it is none of the user's.
    Parsed := proc(job, text)
        local parsed, invented, e;
        parsed := parse(StringTools:-SubstituteAll(text, "x_ore", "_ore"));
        invented := indets(parsed, name) minus {Pi, op(map(lhs, job["restore"]))};
        subs([seq(e = cat('_ore_', e), e in invented)], parsed);
    end proc;

    # The m by n Matrix in a file of the library, which ends with A := Matrix([[...], ...]):
    Decode := proc(job, text, m, n)
        local parsed, entry;
        entry := proc(e)
            local k;
            if job["OrePoly"] and not job["isPlain"] then
                ':-OrePoly'(seq(eval(subs(job["restore"], coeff(e, _oreD, k))), k = 0 .. max(0, degree(e, _oreD))));
            else
                eval(subs(job["restore"], e));
            end if;
        end proc;
        parsed := op(1, Parsed(job, text[searchtext("Matrix(", text) .. -3]));
        Matrix(m, n, (i, j) -> entry(parsed[i][j]));
    end proc;

    DecodeEquations := proc(job, text)
        eval(subs(job["restore"], Parsed(job, text)));
    end proc;

    # The value of one of the library's expressions, from its head and the values of its arguments.
    Formula := proc(job, head, parts)
        local x, k, functions;
        x := subs(job["restore"], _oreT);
        functions := table(["sum" = `+`, "product" = `*`, "power" = `^`, "exp" = exp, "log" = ln, "gamma" = GAMMA,
            "atan" = arctan, "atanh" = arctanh, "RisingFactorial" = pochhammer]);
        if head = "unspecified" then
            subs(job["restore"], convert(parts[1], name))(op(parts[2 .. -1]));
        elif head = "derivative" then
            diff(parts[1], [seq(x, k = 1 .. parts[2])]);
        elif head = "integral" then
            Int(parts[1], x);
        elif head = "partial-sum" or head = "partial-product" then
            `if`(head = "partial-sum", Sum, Product)(subs(x = 'k', parts[1]), 'k' = parts[2] .. x - 1);
        elif head = "root-sum" then
            Sum(subs(cat('_ore_', parts[3]) = 'k', parts[2]), 'k' = RootOf(parts[1], cat('_ore_', parts[3])));
        elif assigned(functions[head]) then
            functions[head](op(parts));
        elif head = "O" or member(head, standard) then
            convert(head, name)(op(parts));
        else
            error "the library gave the function %1, which this package does not know", head;
        end if;
    end proc;

    # The value with a RootOf for each of the record's roots, whose polynomials may hold earlier ones.
    WithRoots := proc(value, record)
        local result, invented, r;
        result := value;
        for r in ListTools:-Reverse(`if`(assigned(record["roots"]), record["roots"], [])) do
            invented := `if`(type(r["name"], string), cat('_ore_', r["name"]), r["name"]);
            result := subs(invented = RootOf(r["polynomial"], invented), result);
        end do;
        result;
    end proc;

    # A message in the user's names. _ore10 must go before _ore1.
    Worded := proc(job, message)
        local worded, r;
        worded := message;
        for r in ListTools:-Reverse(job["restore"]) do
            if searchtext("_ore", sprintf("%a", lhs(r))) = 1 then
                worded := StringTools:-SubstituteAll(worded, sprintf("%a", lhs(r)), sprintf("%a", rhs(r)));
            end if;
        end do;
        worded;
    end proc;

    Check := proc(job, status)
        local buffer;
        if status <> 0 then
            buffer := Array(1 .. 1024, 'datatype' = integer[1]);
            C["error_copy_message"](job["error"], buffer, 1024);
            error "%1", Worded(job, StringTools:-FromByteArray(buffer));
        end if;
        NULL;
    end proc;

    Call := proc(job, fn)
        Check(job, C[fn](_rest, job["error"]));
    end proc;

    # Job frees the handle at its end.
    Own := proc(job, kind, handle)
        job["owned"] := [op(job["owned"]), [kind, handle]];
        handle;
    end proc;

    # The one output of a function, which has this many bytes.
    Answer := proc(job, size, fn)
        local out;
        out := Array(1 .. 1, 'datatype' = integer[size]);
        Call(job, fn, _rest, out);
        out[1];
    end proc;

    New := proc(job, kind, fn)
        Own(job, kind, Answer(job, 8, fn, _rest));
    end proc;

    # The string that a function gives.
    Text := proc(job, fn)
        local printed, size, buffer;
        printed := New(job, "string", fn, _rest);
        size := Answer(job, 8, "string_length", printed) + 1;
        buffer := Array(1 .. size, 'datatype' = integer[1]);
        Call(job, "string_copy", printed, buffer, size);
        StringTools:-FromByteArray(buffer);
    end proc;

    # The Maple value of a result, by its OREFORM_VALUE_. The path is empty or ends in a slash.
    Value := proc(job, answer, path)
        local kind, handle, m, n, found, i;
        kind := Answer(job, 4, "answer_kind", answer, path);
        if kind = 0 then
            FAIL;
        elif kind < 4 then
            handle := New(job, "matrix", "answer_matrix", answer, path);
            m := Array(1 .. 1, 'datatype' = integer[8]);
            n := Array(1 .. 1, 'datatype' = integer[8]);
            Call(job, "matrix_shape", handle, m, n);
            found := Decode(job, Text(job, "matrix_to_string", handle, 4, job["options"]), m[1], n[1]);
            `if`(kind = 1, found, `if`(kind = 2, found[1, 1], [seq(found[i, 1], i = 1 .. m[1])]));
        elif kind = 6 then
            Text(job, "answer_text", answer, path);
        elif kind = 8 then
            found := StringTools:-Split(Text(job, "answer_text", answer, path), "\n");
            if found = ["head", "arguments"] then
                Formula(job, Value(job, answer, cat(path, "head/")), Value(job, answer, cat(path, "arguments/")));
            else
                table([seq(i = Value(job, answer, cat(path, i, "/")), i in found)]);
            end if;
        else
            n := Answer(job, 8, "answer_count", answer, path);
            `if`(kind = 7, [seq(Value(job, answer, cat(path, i - 1, "/")), i = 1 .. n)],
                `if`(kind = 4, n, evalb(n = 1)));
        end if;
    end proc;

    # The place of a name among `known`, from 0. Lists of constants are in the order of oreform.h.
    Choose := proc(given, known)
        local i;
        for i to nops(known) do
            if convert(given, string) = known[i] then
                return i - 1;
            end if;
        end do;
        error "expected one of %1, but received %2", known, given;
    end proc;

    # The options that every command takes. Those that are the question's own go to its request.
    Configure := proc(job, {timelimit::nonnegative := 0, memorylimit::nonnegative := 0,
                            threads::nonnegint := 0, method := "auto", proof::truefalse := true,
                            primitive::truefalse := false, shifts::list(integer) := [],
                            sizelimits::list(equation) := [], strict::truefalse := false,
                            variables::list(name) := [], dlog::truefalse := false, along::list(equation) := [],
                            derivatives::list(equation) := []}, $)
        local o, s;
        o := job["options"];
        job["variables"] := variables;
        job["dlog"] := dlog;
        job["along"] := along;
        job["derivatives"] := derivatives;
        for s in [`if`(strict, "strict", NULL), `if`(dlog, "dlog", NULL)] do
            Call(job, "options_set_reader", o, s, "true");
        end do;
        Call(job, "options_set_time_limit", o, ceil(1000 * timelimit));
        Call(job, "options_set_memory_limit", o, ceil(2^20 * memorylimit));
        Call(job, "options_set_threads", o, threads);
        Call(job, "options_set_algorithm", o, Choose(method, ["auto", "modular", "linearsystem", "euclid"]));
        Call(job, "options_set_proof", o, `if`(proof, 1, 0));
        for s in sizelimits do
            Call(job, "options_set_size_limit", o, convert(lhs(s), string), rhs(s));
        end do;
        if primitive then
            Call(job, "request_set", job["request"], "primitive", "true");
        end if;
        if shifts <> [] and member(job["question"],
                ["popov", "weak-popov", "row-reduced", "is-popov", "is-weak-popov", "is-row-reduced", "kernel"]) then
            Call(job, "request_set", job["request"], "shifts", Listed(shifts));
        end if;
    end proc;

    Listed := proc(values)
        local item;
        StringTools:-Join([seq(convert(item, string), item in values)], ",");
    end proc;

    # Calls work(job) with a request that has its settings, and frees every handle however that ends.
    Job := proc(question, settings, choices, work)
        local job, item;
        if not isBound then
            SetLibrary([getenv("OREFORM_LIBRARY"), "liboreform.so.1"][1]);
        end if;
        job := table(["question" = question, "owned" = [], "restore" = []]);
        try
            job["error"] := Own(job, "error", C["error_new"]());
            job["options"] := New(job, "options", "options_new");
            job["request"] := New(job, "request", "request_new", question);
            Configure(job, op(choices));
            for item in settings do
                Call(job, "request_set", job["request"], convert(lhs(item), string),
                    Listed(`if`(type(rhs(item), list), rhs(item), [rhs(item)])));
            end do;
            return work(job);
        finally
            for item in job["owned"] do
                C[cat(item[1], "_free")](item[2]);
            end do;
        end try;
    end proc;

    # The answer to the job's request. Its notes become warnings.
    Submit := proc(job)
        local answer, note;
        answer := New(job, "answer", "ask", job["request"], job["options"]);
        for note in StringTools:-Split(Text(job, "answer_notes", answer), "\n") do
            if note <> "" and job["question"] <> "determinant-degree" and searchtext("no operator in it", note) = 0 then
                WARNING("%1", Worded(job, note));
            end if;
        end do;
        answer;
    end proc;

    # The table of a question's results, or those that are wanted. An input is an equation such as "a" = A.
    Run := proc(question, inputs, ring, settings, wanted, choices,
                {isSystem := false, isPlain := false, aliases := [], renamed := []})
        local given, item;
        given := map(rhs, inputs);
        for item in given do
            if not (type(item, Matrix) or type(item, list(Matrix)) or item = "infinity") then
                error "expected a Matrix, but received %1", item;
            end if;
        end do;
        Job(question, settings, choices, proc(job)
            local encoded, answer, text, item, i;
            job["isPlain"] := isPlain;
            job["aliases"] := aliases;
            job["renamed"] := renamed;
            encoded := Encode(job, [seq(`if`(item = "infinity", Column([0]), item), item in given)], ring);
            for item in [["from", "maple"], ["var", "_oreT"], ["op", "_oreD"], ["products", "commutative"],
                         ["system", convert(isSystem, string)], op(encoded[1])] do
                Call(job, "options_set_reader", job["options"], op(item));
            end do;
            for i to nops(inputs) do
                text := `if`(given[i] = "infinity", given[i], encoded[2][i]);
                Call(job, "request_add_text", job["request"], convert(lhs(inputs[i]), string), text, length(text));
            end do;
            answer := Submit(job);
            seq(Value(job, answer, `if`(item = "", "", cat(item, "/"))), item in wanted);
        end proc);
    end proc;

    Ask := proc(question::string, inputs::list(equation), ring,
                {settings::list(equation) := [], firstorder::truefalse := false})
        Run(question, inputs, ring, settings, [""], [_rest], ':-isSystem' = firstorder);
    end proc;

    # What the command prints for texts in any language. The result is a string, so nothing in it is evaluated.
    AskText := proc(question::string, inputs::list(equation),
                    {settings::list(equation) := [], reader::list(equation) := [], format := "maple"})
        Job(question, settings, [_rest], proc(job)
            local item;
            for item in reader do
                Call(job, "options_set_reader", job["options"], convert(lhs(item), string), convert(rhs(item), string));
            end do;
            for item in inputs do
                Call(job, "request_add_text", job["request"], convert(lhs(item), string), rhs(item), length(rhs(item)));
            end do;
            Text(job, "answer_to_string", Submit(job), 1 + Choose(format,
                ["text", "json", "latex", "maple", "mathematica", "sage", "summary", "equations"]), job["options"]);
        end proc);
    end proc;

    # Whether a call has no ring in this place, and so is meant for LinearAlgebra's command of the same name.
    IsForeign := proc(place, given)
        evalb(nops(given) < place or type(given[place], name) or type(given[place], equation));
    end proc;

    # LinearAlgebra and MatrixPolynomialAlgebra define these forms differently. The one loaded last is meant.
    Foreign := proc(command, inLinearAlgebra, inPolynomialAlgebra)
        local chosen, loaded;
        chosen := inLinearAlgebra;
        for loaded in packages() do
            if convert(loaded, string) = "LinearAlgebra" then
                chosen := inLinearAlgebra;
            elif convert(loaded, string) = "MatrixPolynomialAlgebra" then
                chosen := inPolynomialAlgebra;
            end if;
        end do;
        `if`(type(command, indexed), chosen[op(command)](_rest), chosen(_rest));
    end proc;

    # The index that a command was called with, as in PopovForm[column].
    Index := proc(command, usual)
        `if`(type(command, indexed), op(command), usual);
    end proc;

    Side := proc(command, usual)
        "side" = ["row", "column"][Choose(Index(command, usual), ["row", "column"]) + 1];
    end proc;

    # The outputs that are asked for, as strings.
    Outputs := proc(output, known)
        local item;
        [seq(known[Choose(item, known) + 1], item in `if`(type(output, list), output, [output]))];
    end proc;

    Column := proc(operators)
        Matrix(nops(operators), 1, (i, j) -> operators[i]);
    end proc;

    AsMatrix := proc(A)
        `if`(type(A, Matrix), A, Column([A]));
    end proc;

    # One result of a question about one matrix.
    Found := proc(question, result, A, ring, settings, choices)
        Run(question, ["a" = A], ring, settings, [result], choices, _rest);
    end proc;

    # The equation that a question gives for one operator, or for a list of them.
    Scalar := proc(question, L, ring, settings, choices)
        Found(question, "operator", Column(`if`(type(L, list), L, [L])), ring, settings, choices, _rest);
    end proc;

    Form := proc(question, matrices, A, ring, settings, output, choices)
        local wanted, found, pair, i;
        wanted := Outputs(output, [op(matrices), "rank", "pivots"]);
        # The Jacobson form is its own Hermite form, with the same pivots.
        found := [Run(question, ["a" = A], ring,
            [op(settings), "transform" = evalb(member("U", wanted) or member("V", wanted))],
            [seq(`if`(i = "pivots" and question = "jacobson", "J", i), i in wanted)], choices)];
        for i to nops(wanted) do
            if wanted[i] = "pivots" then
                pair := `if`(question = "jacobson", Found("hermite", "pivots", found[i], ring, [], []), found[i]);
                found := subsop(i = map(own -> [own[1] + 1, own[2]], pair), found);
            end if;
        end do;
        op(found);
    end proc;

    HermiteForm := proc(A, ring, {output := "H"})
        `if`(IsForeign(2, [_passed]),
            Foreign(procname, LinearAlgebra:-HermiteForm, MatrixPolynomialAlgebra:-HermiteForm, _passed),
            Form("hermite", ["H", "U"], A, ring, [Side(procname, "row")], output, [_rest]));
    end proc;

    PopovForm := proc(A, ring, {output := "P"})
        `if`(IsForeign(2, [_passed]),
            Foreign(procname, LinearAlgebra:-PopovForm, MatrixPolynomialAlgebra:-PopovForm, _passed),
            Form("popov", ["P", "U"], A, ring, [Side(procname, "row")], output, [_rest]));
    end proc;

    WeakPopovForm := proc(A::Matrix, ring, {output := "P"})
        Form("weak-popov", ["P", "U"], A, ring, [Side(procname, "row")], output, [_rest]);
    end proc;

    RowReducedForm := proc(A::Matrix, ring, {output := "R"})
        `if`(IsForeign(2, [_passed]), MatrixPolynomialAlgebra:-RowReducedForm(_passed),
            Form("row-reduced", ["R", "U"], A, ring, [Side(procname, "row")], output, [_rest]));
    end proc;

    JacobsonForm := proc(A::Matrix, ring, {output := "J"})
        Form("jacobson", ["J", "U", "V"], A, ring, [], output, [_rest]);
    end proc;

    IsHermiteForm := proc(A::Matrix, ring)
        Found("is-hermite", "answer", A, ring, [Side(procname, "row")], [_rest]);
    end proc;

    IsPopovForm := proc(A::Matrix, ring)
        Found("is-popov", "answer", A, ring, [Side(procname, "row")], [_rest]);
    end proc;

    IsWeakPopovForm := proc(A::Matrix, ring)
        Found("is-weak-popov", "answer", A, ring, [Side(procname, "row")], [_rest]);
    end proc;

    IsRowReducedForm := proc(A::Matrix, ring)
        Found("is-row-reduced", "answer", A, ring, [Side(procname, "row")], [_rest]);
    end proc;

    IsUnimodular := proc(A::Matrix, ring)
        Found("is-unimodular", "answer", A, ring, [], [_rest]);
    end proc;

    SameModule := proc(A::Matrix, B::Matrix, ring)
        Run("same-module", ["a" = A, "b" = B], ring, [Side(procname, "row")], ["answer"], [_rest]);
    end proc;

    VerifyTransform := proc(A::Matrix, B::Matrix, U::Matrix, ring)
        Run("verify-transform", ["a" = A, "form" = B, "u" = U], ring, [Side(procname, "row")], ["answer"], [_rest]);
    end proc;

    Rank := proc(A, ring)
        `if`(IsForeign(2, [_passed]), LinearAlgebra:-Rank(_passed), Found("rank", "rank", A, ring, [], [_rest]));
    end proc;

    DeterminantDegree := proc(A::Matrix, ring)
        local found;
        found := Found("determinant-degree", "degree", A, ring, [], [_rest]);
        `if`(found = FAIL, -infinity, found);
    end proc;

    MatrixInverse := proc(A, ring)
        local which;
        which := Choose(Index(procname, "both"), ["both", "left", "right"]);
        `if`(IsForeign(2, [_passed]), LinearAlgebra:-MatrixInverse(_passed),
            Found(["inverse", "left-inverse", "right-inverse"][which + 1], "X", A, ring, [], [_rest]));
    end proc;

    # As in LinearAlgebra, these two work on the column side unless told otherwise.
    NullSpace := proc(A, ring)
        `if`(IsForeign(2, [_passed]), LinearAlgebra:-NullSpace(_passed),
            Found("kernel", "K", A, ring, [Side(procname, "column")], [_rest]));
    end proc;

    LinearSolve := proc(A, B, ring)
        `if`(IsForeign(3, [_passed]), LinearAlgebra:-LinearSolve(_passed),
            Run("solve", ["a" = A, "b" = B], ring, [Side(procname, "column")], ["X"], [_rest]));
    end proc;

    Multiply := proc(A, B, ring)
        `if`(IsForeign(3, [_passed]), LinearAlgebra:-Multiply(_passed),
            Run("multiply", ["a" = A, "b" = B], ring, [], ["X"], [_rest]));
    end proc;

    # The cofactors are a row if `isRow`, and else a column.
    Divisor := proc(question, main, isRow, operators, ring, output, choices)
        local wanted, found, own, item;
        wanted := Outputs(output, [main, "cofactors"]);
        found := Found(question, "", Column(operators), ring, ["transform" = member("cofactors", wanted)], choices);
        own := () -> Matrix(1, nops(operators), (i, j) -> found["cofactors"][j]);
        seq(`if`(item = main, found["operator"], `if`(isRow, own(), Column(found["cofactors"]))), item in wanted);
    end proc;

    GCRD := proc(operators::list, ring, {output := "G"})
        Divisor("gcrd", "G", true, operators, ring, output, [_rest]);
    end proc;

    GCLD := proc(operators::list, ring, {output := "G"})
        Divisor("gcld", "G", false, operators, ring, output, [_rest]);
    end proc;

    LCLM := proc(operators::list, ring, {output := "L"})
        Divisor("lclm", "L", true, operators, ring, output, [_rest]);
    end proc;

    LCRM := proc(operators::list, ring)
        Scalar("lcrm", operators, ring, [], [_rest]);
    end proc;

    QuotientRemainder := proc(a, b, ring)
        Run("divide", ["a" = Column([a]), "b" = Column([b])], ring, [Side(procname, "row")],
            ["quotient", "remainder"], [_rest]);
    end proc;

    OreAdjoint := proc(A::Matrix, ring, {kind := NULL})
        local item;
        Found("adjoint", "X", A, ring, [seq("to" = item, item in [kind])], [_rest]);
    end proc;

    ConvertRing := proc(A::Matrix, ring, kind, generator::name)
        Found("convert", "A", A, ring, ["to" = kind], [_rest], ':-renamed' = [_oreD = generator]);
    end proc;

    # `unknown` is a number, or the list of the coefficients of a combination.
    Equations := proc(isFirstOrder, A, unknown, ring,
                      {output := "L", rightside::Matrix := NULL, primitive::truefalse := false})
        local wanted, first, width, sides, inputs, found, results, item, j;
        wanted := Outputs(output, ["L", "R", "X", "Y", "others"]);
        first := `if`(type(A, list), A[1], A);
        width := LinearAlgebra:-ColumnDimension(first);
        # With a right side, even one without columns, the library gives every result.
        sides := [rightside, `if`(primitive, NULL, Matrix(LinearAlgebra:-RowDimension(first), 0, (i, j) -> 0))];
        inputs := ["a" = A, `if`(sides = [], NULL, "rhs" = sides[1])];
        found := Run("uncouple", [op(inputs), `if`(type(unknown, list), "vector" = Column(unknown), NULL)], ring,
            [`if`(type(unknown, list), NULL, "unknown" = unknown), "primitive" = primitive,
             "others" = evalb(member("X", wanted) or member("Y", wanted) or member("others", wanted))],
            [""], [_rest], ':-isSystem' = isFirstOrder);
        results := table(["L" = "operator", "R" = "right_side", "X" = "system", "Y" = "system_right_side"]);
        seq(`if`(item = "others", [seq(found[cat("y", j)], j = 1 .. width)], found[results[item]]), item in wanted);
    end proc;

    Uncouple := proc(A::Matrix, unknown::{posint, list}, ring)
        Equations(false, A, unknown, ring, _rest);
    end proc;

    MinimalEquation := proc(M::{Matrix, list(Matrix)}, unknown::{posint, list}, ring)
        Equations(true, M, unknown, ring, _rest);
    end proc;

    # The library reads and writes equations in Maple's own syntax, which is OREFORM_FORMAT_EQUATIONS.
    UncoupleEquations := proc(equations::{list, set}, unknown::function, {others::truefalse := false})
        Job("uncouple", ["others" = others], [_rest], proc(job)
            local encoded;
            encoded := EncodeEquations(job, equations, unknown);
            Call(job, "options_set_reader", job["options"], "from", "maple");
            Call(job, "request_set", job["request"], "unknown", encoded[2]);
            Call(job, "request_add_text", job["request"], "a", encoded[1], length(encoded[1]));
            DecodeEquations(job, Text(job, "answer_to_string", Submit(job), 8, job["options"]));
        end proc);
    end proc;

    CyclicVector := proc(A::Matrix, ring, {others::truefalse := false, transform::truefalse := false})
        Found("uncouple", "", A, ring, ["cyclic" = true, "others" = others, "transform" = transform], [_rest]);
    end proc;

    Blocks := proc(A::Matrix, ring, {rightside::Matrix := NULL, transform::truefalse := false})
        local item;
        Run("blocks", ["a" = A, seq("rhs" = item, item in [rightside])], ring, ["transform" = transform], [""],
            [_rest]);
    end proc;

    Gauge := proc(M::Matrix, T::Matrix, ring)
        Run("gauge", ["a" = M, "t" = T], ring, [], ["M"], [_rest], ':-isSystem' = true, ':-isPlain' = true);
    end proc;

    SymmetricProduct := proc(operators::list, ring)
        Scalar("symmetric-product", operators, ring, [], [_rest]);
    end proc;

    SymmetricPower := proc(L, k::nonnegint, ring)
        Scalar("symmetric-power", L, ring, ["exponent" = k], [_rest]);
    end proc;

    ExteriorPower := proc(L, k::nonnegint, ring)
        Scalar("exterior-power", L, ring, ["exponent" = k], [_rest]);
    end proc;

    # The library calls the solutions _oreS, _oreSS, ..., and f[2] of the first of them _oreS2.
    Annihilator := proc(operators::list, functions::list(name), polynomial, ring)
        local own, standIns, v, i;
        own := [seq(cat('_ore', StringTools:-Repeat("S", i)), i = 1 .. nops(functions))];
        standIns := [seq(functions[i] = own[i], i = 1 .. nops(own)), seq(seq(`if`(op(0, v) = functions[i],
            v = cat(own[i], op(v)), NULL), v in indets(polynomial, indexed)), i = 1 .. nops(own))];
        Run("annihilator", ["a" = Column(operators), "of" = Column([polynomial])], ring, ["names" = own],
            ["operator"], [_rest], ':-aliases' = standIns);
    end proc;

    AlgebraicEquation := proc(polynomial, y::name, ring)
        Scalar("algebraic", polynomial, ring, ["root" = _oreY], [_rest], ':-aliases' = [y = _oreY]);
    end proc;

    Compose := proc(L, g, ring, {rootof::name := NULL})
        local y;
        if type(L, Matrix) then
            return Run("compose", ["a" = L, "with" = Column([g])], ring, [], ["M"], [_rest],
                ':-isSystem' = true, ':-isPlain' = true);
        end if;
        Run("compose", ["a" = Column([L]), "with" = Column([g])], ring, [seq("root" = _oreY, y in [rootof])],
            ["operator"], [_rest], ':-aliases' = [seq(y = _oreY, y in [rootof])]);
    end proc;

    ToRecurrence := proc(L, ring, target::list(name))
        Scalar("to-recurrence", L, ring, [], [_rest], ':-renamed' = [_oreD = target[1], _oreT = target[2]]);
    end proc;

    ToODE := proc(L, ring, target::list(name))
        Scalar("to-ode", L, ring, [], [_rest], ':-renamed' = [_oreD = target[1], _oreT = target[2]]);
    end proc;

    # The library writes an indicial polynomial in s.
    Singularities := proc(L, ring, variable::name)
        Found("singularities", "points", AsMatrix(L), ring, [], [_rest],
            ':-isPlain' = true, ':-renamed' = [':-s' = variable]);
    end proc;

    Desingularization := proc(L, ring, {least::truefalse := false})
        Scalar("desingularize", L, ring, ["least" = least], [_rest]);
    end proc;

    Solutions := proc(question, A, ring, {rightside::list := NULL})
        local b;
        Run(question, ["a" = AsMatrix(A), seq("rhs" = Column(b), b in [rightside])], ring,
            [], ["solutions", seq("particular", b in [rightside])], [_rest], ':-isPlain' = true);
    end proc;

    RationalSolutions := proc(A, ring)
        Solutions("rational-solutions", A, ring, _rest);
    end proc;

    PolynomialSolutions := proc(A, ring)
        Solutions("polynomial-solutions", A, ring, _rest);
    end proc;

    FirstOrderSolutions := proc(question, A, ring, {rightside::list := NULL})
        local found, b, own;
        found := [Run(question, ["a" = AsMatrix(A), seq("rhs" = Column(b), b in [rightside])], ring,
            [], ["solutions", seq("particular", b in [rightside])], [_rest], ':-isPlain' = true)];
        op(subsop(1 = [seq(WithRoots(own["expression"], own), own in found[1])], found));
    end proc;

    HyperexponentialSolutions := proc(A, ring)
        FirstOrderSolutions("hyperexponential-solutions", A, ring, _rest);
    end proc;

    HypergeometricSolutions := proc(A, ring)
        FirstOrderSolutions("hypergeometric-solutions", A, ring, _rest);
    end proc;

    ClosedForms := proc(A, ring, {output := "solutions", rightside::list := NULL})
        local wanted, found, b, item;
        wanted := Outputs(output, ["solutions", "particular", "complete"]);
        found := Run("closed-forms", ["a" = AsMatrix(A), seq("rhs" = Column(b), b in [rightside])], ring, [], [""],
            [_rest], ':-isPlain' = true);
        if not found["complete"] and not member("complete", wanted) then
            WARNING("%1", "these solutions are not a whole basis");
        end if;
        seq(`if`(item = "particular" and [rightside] = [], 0, WithRoots(found[item], found)), item in wanted);
    end proc;

    Factorization := proc(L, ring, {output := "factors"})
        Run("factor", ["a" = Column([L])], ring, [], Outputs(output, ["factors", "irreducible"]), [_rest]);
    end proc;

    Terms := proc(A, initial::list, count::nonnegint, ring,
                  {start::integer := 0, last::truefalse := false, rightside::list := NULL})
        local found, b;
        found := Run("terms", ["a" = AsMatrix(A), "initial" = Column(ListTools:-Flatten(initial)),
            seq("rhs" = Column(b), b in [rightside])], ring, ["count" = count, "start" = start, "last" = last],
            ["terms"], [_rest], ':-isPlain' = true);
        `if`(last, found[1], found);
    end proc;

    SeriesSolutions := proc(A, at, count::posint, ring)
        local found, own;
        found := Run("series", ["a" = AsMatrix(A), "at" = `if`(at = infinity, "infinity", Column([at]))], ring,
            ["count" = count, "expressions" = true], ["solutions"], [_rest], ':-isPlain' = true);
        [seq(WithRoots(own["expression"], own), own in found)];
    end proc;

    Guess := proc(values::list, ring, {output := "L", start::integer := 0, maxorder::nonnegint := NULL,
                                       maxdegree::nonnegint := NULL})
        local wanted, item;
        wanted := Outputs(output, ["L", "surplus"]);
        if not member("surplus", wanted) then
            WARNING("%1", "the result is a guess: output = surplus tells how many further terms confirm it");
        end if;
        Run("guess", ["a" = Column(values)], ring,
            ["start" = start, seq("max-order" = item, item in [maxorder]),
                seq("max-degree" = item, item in [maxdegree])],
            [seq(`if`(item = "L", "operator", item), item in wanted)], [_rest]);
    end proc;

    FuchsianForm := proc(M::Matrix, ring)
        Run("fuchsian-form", ["a" = M], ring, [], ["T", "M"], [_rest], ':-isSystem' = true, ':-isPlain' = true);
    end proc;

    # With several variables, the library calls their matrices M_ and then the variable's stand-in.
    EpsilonForm := proc(M::{Matrix, list(Matrix)}, eps::name, ring,
                        {variables::list(name) := [], partial::truefalse := false, letters::truefalse := false})
        local standIns, found, own, i;
        standIns := [seq(variables[i] = cat('_oreV', i), i = 2 .. nops(variables))];
        found := Run("eps-form", ["a" = M], ring, ["eps" = _oreE, "partial" = partial, "letters" = letters], [""],
            [':-variables' = variables, _rest], ':-isSystem' = true, ':-isPlain' = true,
            ':-aliases' = [eps = _oreE, op(standIns)]);
        if found["T"] = FAIL then
            return FAIL;
        end if;
        found["T"],
            `if`(standIns = [], found["M"], [found["M__oreT"], seq(found[cat("M_", rhs(own))], own in standIns)]),
            `if`(letters, [seq(WithRoots(own["letter"] = own["matrix"], own), own in found["letters"])], NULL);
    end proc;
end module:
