const FORMATS = (
    expression = 0, text = 1, json = 2, latex = 3, maple = 4, mathematica = 5, sage = 6, summary = 7, equations = 8,
)

# Beyond these sizes in words, the REPL describes an operator instead of printing it.
const LARGEST_SHOWN = 2000
const LARGEST_SHOWN_ENTRY = 200

warn_of(notes::String)::Nothing = foreach(note -> @warn(with_keywords(note)), split(notes, '\n'; keepempty = false))

function read_text(name::Symbol, free::Symbol, bytes::Vector{UInt8}; ring = nothing, keywords...)::Handle
    value, notes = Handle(free), Handle(:oreform_string_free)
    known, spec = ring isa OreRing ? (ring.handle, nothing) : (C_NULL, ring)
    settings = Settings(collect(keywords))
    is_for_reader(keyword::Pair) = first(keyword) in keys(READER_KEYWORDS)
    with_options(filter(!is_for_reader, settings)) do options
        set_reader(options, :ring, spec)
        foreach(keyword -> set_reader(options, keyword...), filter(is_for_reader, settings))
        call(name, known, bytes, UInt64(length(bytes)), options, Output(value), Output(notes))
    end
    warn_of(take_string(notes))
    return value
end

"""
    parse(OreMatrix, text; ring, variable, operator, parameters, algebraic, system, products, matrix, transpose, unknowns)
    parse(OreOperator, text; ...)

Read a matrix in any syntax that the command reads, or the matrix of linear equations. A guess is a warning.
`ring` is an `OreRing`, or a name such as `:shift` or `"qshift:q"`. What is not given is inferred.
`from`, `strict`, `vars` and `dlog` are the command's options. So are `set`, `along` and `derivative`, which take a
pair such as `:y => "3*x"`, or several.
"""
Base.parse(::Type{OreMatrix}, text::AbstractString; keywords...) =
    read_matrix(IOBuffer(String(text)); keywords...)

Base.parse(::Type{OreOperator}, text::AbstractString; keywords...) = take_operator(
    read_text(:oreform_operator_parse, :oreform_operator_free, Vector{UInt8}(String(text)); keywords...),
)

"""
    read_matrix(path_or_io; ...)

Read a matrix from a file in UTF-8 or UTF-16, with the keywords of `parse(OreMatrix, text)`.
"""
read_matrix(source::Union{AbstractString,IO}; keywords...)::OreMatrix =
    take_matrix(read_text(:oreform_matrix_parse, :oreform_matrix_free, read(source); keywords...))

"""
    to_string(x; format = :text)

A file that holds the ring, operator or matrix, in the format `:text`, `:json`, `:latex`, `:maple`,
`:mathematica`, `:sage` or `:summary`. `:expression` gives the bare value, without its ring.
"""
to_string(R::OreRing; keywords...)::String = write_text(:oreform_ring_to_string, R.handle; keywords...)
to_string(a::OreOperator; keywords...)::String = write_text(:oreform_operator_to_string, a.handle; keywords...)
to_string(A::AbstractMatrix; keywords...)::String =
    write_text(:oreform_matrix_to_string, core_matrix(A); keywords...)

function write_text(name::Symbol, handle::Handle; format::Symbol = :text, keywords...)::String
    code = Int32(choose("format", FORMATS, format))
    return with_options(options -> query_string(name, handle, code, options), keywords)
end

"The lines that state the ring to the reader, before a matrix."
header(R::OreRing)::String =
    query_string(:oreform_answer_text, create(:oreform_answer_free, :oreform_ring_functions, R.handle), "header")

Base.show(io::IO, R::OreRing) = print(io, to_string(R; format = :expression))
Base.print(io::IO, a::OreOperator) = print(io, to_string(a; format = :expression))

function Base.show(io::IO, a::OreOperator)
    words = get(io, :limit, false) ? word_count(a) : 0
    words <= (get(io, :compact, false) ? LARGEST_SHOWN_ENTRY : LARGEST_SHOWN) && return print(io, a)
    return print(io, "<order ", order(a), ", ", Base.format_bytes(8 * words), ">")
end

Base.summary(io::IO, A::OreMatrix) = print(io, size(A, 1), "×", size(A, 2), " OreMatrix over ", A.ring)
