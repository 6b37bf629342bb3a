const RING_KINDS = [:diff, :euler, :shift, :delta, :qshift, :commutative, :general]

"The keywords for reading, with the core's names for them."
const READER_KEYWORDS = (
    ring = "ring", variable = "var", operator = "op", parameters = "parameters", algebraic = "algebraic",
    system = "system", products = "products", matrix = "matrix", transpose = "transpose", unknowns = "unknowns",
    from = "from", strict = "strict", vars = "vars", dlog = "dlog", set = "set", along = "along",
    derivative = "derivative",
)
"Those that take one rule such as `:y => 3x`, or several."
const RULE_KEYWORDS = (:set, :along, :derivative)

as_text(@nospecialize(value))::String = value isa Union{Tuple,AbstractVector} ? join(value, ",") : string(value)
as_text(rule::Pair)::String = string(first(rule), '=', last(rule))

"Tells the core's reader something about the ring, or about how to read."
function set_reader(options::Options, name::Symbol, @nospecialize(value))::Nothing
    value === nothing && return nothing
    for each in (name in RULE_KEYWORDS && !(value isa Union{Pair,AbstractString}) ? value : (value,))
        call(:oreform_options_set_reader, options, READER_KEYWORDS[name], as_text(each))
    end
    return nothing
end

set_reader(options::Options; settings...)::Nothing = foreach(setting -> set_reader(options, setting...), settings)

"""
    R, t, D, others... = ore_ring(kind = :diff; variable = :t, operator = :D, parameters = [], algebraic)
    ore_ring(:qshift; q, ...)
    ore_ring(; sigma, delta, ...)

A ring followed by its [`gens`](@ref). `kind` is `:diff`, `:euler`, `:shift`, `:delta`, `:qshift` or
`:commutative`. `algebraic` is a minimal polynomial such as `"I^2 + 1"`.

`q`, `sigma` = σ(t) and `delta` = δ(t) are each a number, a text, or a function of t, the parameters and the
algebraic number. A `Symbol` for `q` declares that parameter. Of σ(t) and δ(t), one left out is t or 0.
"""
function ore_ring(
    kind::Union{Symbol,Nothing} = nothing;
    variable::Name = :t,
    operator::Name = :D,
    parameters::Union{Name,Tuple,AbstractVector} = (),
    algebraic::Union{AbstractString,Nothing} = nothing,
    q = nothing,
    sigma = nothing,
    delta = nothing,
)::Tuple
    twisted = sigma !== nothing || delta !== nothing
    kind = something(kind, twisted ? :general : q === nothing ? :diff : :qshift)
    kind in RING_KINDS || throw(unknown("ring", kind, RING_KINDS))
    (kind === :qshift) == (q !== nothing) || throw(ArgumentError(":qshift needs q, and no other ring takes it"))
    (kind === :general) == twisted || throw(ArgumentError("give either a named ring, or sigma and delta"))
    is_named = !twisted && q === nothing
    names = parameters isa Name ? [string(parameters)] : String[string(name) for name in parameters]
    ring = named_ring(is_named ? kind : :commutative, variable, operator, names, algebraic)
    if q isa Symbol && !(string(q) in string.(gens(ring)))
        ring = named_ring(:commutative, variable, operator, [names; string(q)], algebraic)
    end
    is_named || (ring = twisted_ring(ring, q, sigma, delta))
    return (ring, gens(ring)...)
end

function named_ring(kind::Symbol, variable::Name, operator::Name, parameters::Vector{String}, algebraic)::OreRing
    return with_options() do options
        set_reader(options; variable = variable, operator = operator, parameters = parameters, algebraic = algebraic)
        new_ring(:oreform_ring_parse, String(kind), options)
    end
end

function twisted_ring(ring::OreRing, q, sigma, delta)::OreRing
    generators = field_generators(ring)
    value(x)::OreOperator = ring(x isa Function ? x(generators...) : x)
    t = first(generators)
    sigma_t = q === nothing ? value(something(sigma, t)) : value(q) * t
    delta_t = value(something(delta, 0))
    return with_options() do options
        new_ring(:oreform_ring_with_twist, ring.handle, sigma_t.handle, delta_t.handle, options)
    end
end

generator_count(R::OreRing)::Int = query(UInt64, :oreform_ring_generator_count, R.handle)

generator_name(R::OreRing, place::Int)::Symbol =
    Symbol(query_string(:oreform_ring_generator_name, R.handle, UInt64(place - 1)))

parameter_names(R::OreRing)::Vector{Symbol} =
    [generator_name(R, 1 + place) for place in 1:Int(query(UInt64, :oreform_ring_parameter_count, R.handle))]

field_generators(R::OreRing)::Vector{OreOperator} = [R(generator_name(R, place)) for place in 1:generator_count(R)]

"""
    gens(R)

The operators t, D, the parameters, any functions among the coefficients, and the algebraic number, in this order.
"""
gens(R::OreRing)::Vector{OreOperator} =
    insert!(field_generators(R), 2, R(Symbol(query_string(:oreform_ring_operator_name, R.handle))))

"`:diff`, `:euler`, `:shift`, `:delta`, `:qshift`, `:commutative` or `:general`."
ring_kind(R::OreRing)::Symbol = get(RING_KINDS, query(Int32, :oreform_ring_kind, R.handle) + 1, :general)

"σ(t)."
sigma(R::OreRing)::OreOperator = new_operator(R, :oreform_ring_sigma, R.handle)

"δ(t)."
delta(R::OreRing)::OreOperator = new_operator(R, :oreform_ring_delta, R.handle)

"The minimal polynomial of the algebraic number, written in t, or 0 if there is none."
minimal_polynomial(R::OreRing)::OreOperator = new_operator(R, :oreform_ring_minimal_polynomial, R.handle)

Base.:(==)(R::OreRing, S::OreRing) = R === S || holds(:oreform_ring_equal, R.handle, S.handle)
Base.hash(R::OreRing, seed::UInt) = hash(string(R), seed)
Base.zero(R::OreRing) = R(0)
Base.one(R::OreRing) = R(1)

function check_ring(R::OreRing, S::OreRing)::Nothing
    R == S || throw(ArgumentError("the rings $R and $S differ"))
    return nothing
end

function (R::OreRing)(a::OreOperator)
    check_ring(R, a.ring)
    return a
end

(R::OreRing)(name::Symbol) = new_operator(R, :oreform_operator_from_name, R.handle, String(name))
(R::OreRing)(text::AbstractString) = parse(OreOperator, text; ring = R)
(R::OreRing)(n::Int64) = new_operator(R, :oreform_operator_from_integer, R.handle, n)
(R::OreRing)(x::ExactNumber) = R([zeros(Int, generator_count(R)) => x])
(R::OreRing)(terms::AbstractVector{<:Pair}) = import_operator(R, polynomial_words(terms, generator_count(R)))
(R::OreRing)(@nospecialize(x)) =
    throw(ArgumentError("a $(typeof(x)) is not an exact coefficient: use an Integer or a Rational, as in 1//2"))

function (R::OreRing)(coefficients::AbstractVector)
    D = gens(R)[2]
    return foldr((c, rest) -> R(c) + rest * D, coefficients; init = zero(R))
end
