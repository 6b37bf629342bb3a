# Any question by its name, through the core's table.

const VALUE_KINDS = (:absent, :matrix, :operator, :operators, :count, :boolean, :text, :list, :record)
const OPTION_KEYWORDS = (:algorithm, :proof, LIMITS...)

const Input = Union{AbstractString,Scalar,AbstractVecOrMat}

as_array(x::Scalar)::Vector = [x]
as_array(A::AbstractVecOrMat)::AbstractVecOrMat = A

"A text may bring new names, so beside one the matrices go as text too, which states their ring."
function add_inputs(request::Handle, @nospecialize(inputs::Vector{Pair{Symbol,Any}}))::Nothing
    arrays = AbstractVecOrMat[as_array(x) for (_, x) in inputs if !(x isa AbstractString)]
    has_text = length(arrays) < length(inputs)
    for (name, x) in inputs
        given = x isa AbstractString ? x : OreMatrix(ring_of(arrays...), as_array(x))
        if has_text
            bytes = Vector{UInt8}(given isa OreMatrix ? to_string(given) : String(given))
            call(:oreform_request_add_text, request, String(name), bytes, UInt64(length(bytes)))
        else
            call(:oreform_request_add_matrix, request, String(name), core_matrix(given))
        end
    end
end

function set_setting(request::Handle, name::Symbol, @nospecialize(value))::Nothing
    text = name === :side ? ("row", "column")[choose("side", SIDES, value)+1] : as_text(value)
    return call(:oreform_request_set, request, replace(String(name), '_' => '-'), text)
end

kind_at(answer::Handle, path::String)::Symbol = VALUE_KINDS[query(Int32, :oreform_answer_kind, answer, path)+1]

"The result at `path`, which is empty or ends in a slash."
function value_at(answer::Handle, path::String)
    kind = kind_at(answer, path)
    kind === :absent && return nothing
    if kind in (:matrix, :operator, :operators)
        A = new_matrix(:oreform_answer_matrix, answer, path)
        return kind === :matrix ? A : kind === :operator ? A[1] : A[:]
    elseif kind in (:text, :record)
        text = query_string(:oreform_answer_text, answer, path)
        kind === :text && return text
        names = split(text, '\n'; keepempty = false)
        names == ["head", "arguments"] && return expression_at(answer, path)
        return NamedTuple{Tuple(Symbol.(names))}(Tuple(value_at(answer, "$path$name/") for name in names))
    end
    count = Int(query(UInt64, :oreform_answer_count, answer, path))
    return kind === :list ? [value_at(answer, "$path$(i - 1)/") for i in 1:count] : kind === :count ? count : count == 1
end

function expression_at(answer::Handle, path::String)::Expr
    # A leaf tells the variable. The first argument leads to one, unless it is the name of a function.
    leaf = path
    while (kind = kind_at(answer, leaf)) !== :operator
        leaf = kind === :record ? leaf * "arguments/0/" : leaf[1:end-2] * "1/"
    end
    variable = generator_name(value_at(answer, leaf).ring, 1)
    return formula(value_at(answer, path * "head/"), Vector{Any}(value_at(answer, path * "arguments/")), variable)
end

"""
    ask(question, A, name => input, ...; format, keywords...)

Ask the question that the command has under this name. The result is a named tuple with the keys of the command's
JSON, or with `format` the text that the command prints. A result that is not rational is an `Expr`.

An input is a matrix, a vector, an operator, or a text in any syntax, equations included. The keywords are the
question's options, those of `parse(OreMatrix, text)`, and the algorithm, the proof and the limits.
"""
function ask(question::Name, A::Input, others::Pair...; format::Union{Symbol,Nothing} = nothing, keywords...)
    inputs = Pair{Symbol,Any}[:a => A]
    append!(inputs, Symbol(name) => x for (name, x) in others if x !== nothing)
    return answer(replace(string(question), '_' => '-'), inputs, format, Settings(collect(keywords)))
end

function answer(question::String, inputs::Vector{Pair{Symbol,Any}}, format::Union{Symbol,Nothing}, keywords::Settings)
    request = create(:oreform_request_free, :oreform_request_new, question)
    add_inputs(request, inputs)
    is_option(keyword::Pair) = first(keyword) in OPTION_KEYWORDS
    return with_options(filter(is_option, keywords)) do options
        for (name, value) in filter(!is_option, keywords)
            value === nothing && continue
            name in keys(READER_KEYWORDS) ? set_reader(options, name, value) : set_setting(request, name, value)
        end
        found = create(:oreform_answer_free, :oreform_ask, request, options)
        warn_of(query_string(:oreform_answer_notes, found))
        result = format === nothing ? value_at(found, "") :
            query_string(:oreform_answer_to_string, found, Int32(choose("format", FORMATS, format)), options)
        foreach(release, (found, request))
        result
    end
end
