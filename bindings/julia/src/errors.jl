"""
    OreError

A failure with no standard Julia exception. `kind` is `:parse`, `:no_solution`, `:unsupported`,
`:size_limit`, `:time_limit`, `:memory_limit` or `:internal`. `line` and `column` count from 1, and are 0
unless the fault lies in a text.
"""
struct OreError <: Exception
    kind::Symbol
    msg::String
    line::Int
    column::Int
end

Base.showerror(io::IO, failure::OreError) = print(io, "OreError: ", failure.msg)

const ERROR_KINDS = Dict{Int32,Symbol}(
    2 => :parse, 5 => :no_solution, 6 => :unsupported, 8 => :size_limit, 9 => :time_limit, 10 => :memory_limit,
)

"The reader's messages and notes name the flags of the command, which are keywords here."
function with_keywords(text::AbstractString)::String
    for rule in (
        r"--products (\w+)" => s"products = :\1",
        r"--(system|transpose|strict|dlog)\b" => s"\1 = true",
        r"--op\b" => "the keyword operator",
        r"--order\b" => "the keyword unknowns",
        r"--var\b" => "the keyword variable",
        r"--(ring|parameters|algebraic|matrix|from|vars|along|derivative)\b" => s"the keyword \1",
    )
        text = replace(text, rule)
    end
    return text
end

function exception(status::Int32, report::Ptr{Cvoid})::Exception
    message = with_keywords(unsafe_string(ccall(address(:oreform_error_message), Cstring, (Ptr{Cvoid},), report)))
    status == 1 && return ArgumentError(message)
    status == 3 && return DimensionMismatch(message)
    status == 4 && return DivideError()
    status == 11 && return InterruptException()
    line = ccall(address(:oreform_error_line), UInt64, (Ptr{Cvoid},), report)
    column = ccall(address(:oreform_error_column), UInt64, (Ptr{Cvoid},), report)
    return OreError(get(ERROR_KINDS, status, :internal), message, line, column)
end

"The value of `work()`, or `nothing` if it is proved not to exist."
function if_exists(work::Function)
    try
        return work()
    catch failure
        failure isa OreError && failure.kind === :no_solution || rethrow()
        return nothing
    end
end
