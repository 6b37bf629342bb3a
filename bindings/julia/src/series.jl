# Between equations and their terms.

"""
    terms(L, initial, count; start = 0, last = false, rhs)

The first `count` terms of the solution of a recurrence with these initial values. For a system, `initial` and each
term are vectors. A term that the recurrence does not determine is `nothing`. `last = true` gives only the last term.
"""
function terms(L::Equations, initial::AbstractVector, count::Integer; rhs::Forcing = nothing, keywords...)
    flat = collect(Any, Iterators.flatten(as_array.(initial)))
    given = L isa AbstractString ? list_text(flat) : flat
    found = ask(:terms, L, :initial => given, :rhs => rhs; count = count, keywords...)
    return get(keywords, :last, false) ? last(found.terms) : found.terms
end

list_text(values::AbstractVector)::String = "[" * replace(join(values, ", "), "//" => "/") * "]"

"""
    series(L, count; at = 0)

A basis of the local solutions, with `count` terms each. `at` is a constant, `:infinity`, or an irreducible polynomial
for its roots. Each is a named tuple with its `expression`, an `Expr`, and with the `exponent` and `coefficients` of
Σ coefficients[k + 1][j + 1]·z^(exponent + j)·log(z)ᵏ/k!. `expressions = false` leaves the first out.
"""
function series(L::Equations, count::Integer; at::Union{Scalar,Name} = 0, expressions::Bool = true, keywords...)
    point = at isa Name || L isa AbstractString ? replace(string(at), "//" => "/") : at
    found = ask(:series, L, :at => point; count = count, expressions = expressions, keywords...)
    return NamedTuple[with_expressions(own, (:expression, :exponential)) for own in found.solutions]
end

"""
    guess(R, terms; start, max_order, max_degree)
    guess(terms; ring = :shift, root, ...)

The `operator` of least order in the ring `R` that fits the terms, or in a differential ring their generating function,
and the `surplus` of equations that confirm it. `root = :y` gives the generating function's `polynomial`. It is a guess,
and is not proved. If nothing fits, it throws an `OreError` of the kind `:no_solution`.
"""
guess(R::OreRing, terms::AbstractVector; keywords...)::NamedTuple = ask(:guess, OreMatrix(R, terms); keywords...)
guess(terms::AbstractVector{<:ExactNumber}; keywords...)::NamedTuple = guess(list_text(terms); keywords...)
guess(terms::Union{AbstractString,AbstractVector}; keywords...)::NamedTuple = ask(:guess, terms; keywords...)
