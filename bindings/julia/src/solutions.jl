# From an equation to its solutions.

"""
    singularities(L)
    singularities(A)

For an operator, or for a square system `A*y == 0`.
A named tuple for each factor of the leading coefficient, and for infinity: its `factor` or `:infinity`; its `kind`,
which is `:apparent`, `:regular` or `:irregular`; its `indicial` polynomial; and its `exponents` in the field.
"""
function singularities(L::Union{OreOperator,AbstractMatrix}; keywords...)::Vector{NamedTuple}
    # The core gives all parts in the ring of the indicial polynomial, whose coefficients are those of L's ring.
    ring = ring_of(as_array(L))
    own(f::OreOperator)::OreOperator = import_operator(ring, export_words(f), ANY_SIZE)
    return map(ask(:singularities, L; keywords...).points) do point
        factor = point.factor isa String ? Symbol(point.factor) : own(point.factor)
        (factor = factor, kind = Symbol(point.kind), indicial = point.indicial, exponents = own.(point.exponents))
    end
end

"A primitive left multiple of `L` without the removable factors of its leading coefficient."
desingularize(L::OreOperator; keywords...)::OreOperator = equation(:desingularize, L; keywords...)

for kind in (:rational, :polynomial)
    name = Symbol(kind, :_solutions)
    question = QuoteNode(name)
    @eval begin
        @doc """
            $($question)(L)
            $($question)(L, b)

        A basis of the $($(QuoteNode(kind))) solutions of `L(y) == 0`, as a vector; for a matrix, as the rows of a matrix.
        With a right side the result is `(basis, particular)`, and `particular` is `nothing` if there is none.
        """
        $name(A::AbstractMatrix; keywords...)::OreMatrix = ask($question, A; keywords...).solutions
        $name(L::OreOperator; keywords...)::Vector{OreOperator} = ask($question, L; keywords...).solutions[:]

        function $name(A::AbstractMatrix, b::AbstractVector; keywords...)::NamedTuple
            found = ask($question, A, :rhs => b; keywords...)
            return (basis = found.solutions, particular = found.particular === nothing ? nothing : found.particular[:])
        end

        function $name(L::OreOperator, b::Scalar; keywords...)::NamedTuple
            basis, particular = $name(OreMatrix([L]), [b]; keywords...)
            return (basis = basis[:], particular = particular === nothing ? nothing : particular[1])
        end
    end
end

"An equation, or a system `A*y == 0`. A text may be equations with a right side."
const Equations = Union{OreOperator,AbstractMatrix,AbstractString}
const Forcing = Union{Scalar,AbstractVector,Nothing}

for (name, quotient) in (:hyperexponential_solutions => "y′/y", :hypergeometric_solutions => "y(n + 1)/y(n)")
    @eval begin
        @doc """
            $($(QuoteNode(name)))(L, b = nothing)

        A named tuple for each of a basis of the solutions whose `ratio` $($quotient) is rational.
        Its `expression` is an `Expr`, which stands for one solution for each root of the polynomials in `roots`.
        With a right side the result is `(basis, particular)`.
        """
        function $name(L::Equations, b::Forcing = nothing; keywords...)
            found = ask($(QuoteNode(name)), L, :rhs => b; keywords...)
            basis = NamedTuple[with_expressions(own, (:ratio, :expression, :vector)) for own in found.solutions]
            return haskey(found, :particular) ? (basis = basis, particular = as_expression(found.particular)) : basis
        end
    end
end

"""
    closed_forms(L, b = nothing)

The `solutions` that first-order factors give, each an `Expr`; a `particular` one for a right side; whether they are a
`complete` basis; the `remaining` left factor; and the polynomials of any `roots`.
"""
closed_forms(L::Equations, b::Forcing = nothing; keywords...)::NamedTuple =
    with_expressions(ask(:closed_forms, L, :rhs => b; keywords...), (:solutions, :particular))

"The `factors` of `L` from left to right, up to a rational function, and for each whether it is proved `irreducible`."
factor(L::Union{OreOperator,AbstractString}; keywords...)::NamedTuple = ask(:factor, L; keywords...)
