# Results that are not rational, as Julia's own expressions. The package builds them and never evaluates them.

"A name of the core's texts, which may have a context."
const NAME_PATTERN = r"[\p{L}_∂][\p{L}\d_∂`]*"

"The functions that Julia spells otherwise than the core's expressions do."
const FUNCTION_NAMES = Dict("sum" => :+, "product" => :*, "power" => :^, "RisingFactorial" => :rising_factorial)

"A user's function that has the name of one of Julia's gets a mark, so that `eval` cannot run the latter."
inert_function(name::Symbol)::Symbol =
    isdefined(Base, name) || isdefined(Core, name) || name in (:eval, :include) ? Symbol(name, :_) : name

"The tree of a parsed text, with `names` for the stand-ins, and with exact quotients."
restored(@nospecialize(leaf), names::Dict{Symbol,Symbol}) = leaf isa Symbol ? get(names, leaf, leaf) : leaf

function restored(tree::Expr, names::Dict{Symbol,Symbol})
    # An integer of more than 64 bits.
    tree.head === :macrocall && return parse(BigInt, last(tree.args))
    parts = Any[restored(part, names) for part in tree.args]
    first_part = popfirst!(parts)
    if tree.head === :ref && first_part === :Sqrt
        return Expr(:call, :sqrt, parts...)
    elseif tree.head === :call && first_part === :/ && all(part -> part isa Integer, parts)
        return Expr(:call, ://, parts...)
    end
    return Expr(tree.head, first_part, parts...)
end

"A rational function as an `Expr`, a `Symbol` or an integer. Only stand-ins for its names meet Julia's parser."
function as_expression(f::OreOperator)
    names = Dict{Symbol,Symbol}()
    has_unit = :I ∉ parameter_names(f.ring)
    function stand_in(name::AbstractString)::String
        own = Symbol(:n, length(names))
        names[own] = name == "I" && has_unit ? :im : name == "Pi" ? :π : Symbol(name)
        return String(own)
    end
    text = replace(string(f), NAME_PATTERN => stand_in)
    return restored(Meta.parse(text), names)
end

as_expression(values::AbstractVector)::Vector{Any} = Any[as_expression(value) for value in values]
as_expression(@nospecialize(other)) = other

"The expression for one of the core's records. Integrals, sums and derivatives take functions of `variable`."
function formula(head::String, arguments::Vector{Any}, variable::Symbol)::Expr
    parts = as_expression(arguments)
    as_function(body, argument = variable) = Expr(:->, argument, body)
    head == "unspecified" && return Expr(:call, inert_function(Symbol(parts[1])), parts[2:end]...)
    head == "integral" && return Expr(:call, :integral, as_function(parts[1]), variable)
    head == "derivative" && return Expr(:call, :derivative, as_function(parts[1]), variable, parts[2])
    if head == "root-sum"
        polynomial, term = (as_function(part, Symbol(parts[3])) for part in parts[1:2])
        return Expr(:call, :root_sum, term, polynomial)
    elseif head in ("partial-sum", "partial-product")
        over = head == "partial-sum" ? :sum : :prod
        return Expr(:call, over, as_function(parts[1]), :($(parts[2]):$variable-1))
    end
    return Expr(:call, get(FUNCTION_NAMES, head, Symbol(head)), parts...)
end

"The record with these of its fields as expressions, even where they are rational."
function with_expressions(record::NamedTuple, fields::Tuple)::NamedTuple
    values = Tuple(name in fields ? as_expression(value) : value for (name, value) in pairs(record))
    return NamedTuple{keys(record)}(values)
end
