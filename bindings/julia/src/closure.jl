# Systems, and equations for functions that are built from solutions. Each takes the keyword `primitive`.

const Operators = Union{OreOperator,AbstractVector}
const RightSide = Union{AbstractVecOrMat,Nothing}

equation(question::Symbol, arguments...; keywords...)::OreOperator = ask(question, arguments...; keywords...).operator

"The monic equation of least order for the products of one solution of each argument, or of each entry of a vector."
symmetric_product(L::AbstractVector; keywords...)::OreOperator = equation(:symmetric_product, L; keywords...)
symmetric_product(L::OreOperator...; keywords...)::OreOperator = symmetric_product(collect(L); keywords...)

"The monic equation of least order for the `k`-th powers of the solutions of `L`."
symmetric_power(L::OreOperator, k::Integer; keywords...)::OreOperator =
    equation(:symmetric_power, L; exponent = k, keywords...)

"The monic equation of least order for the Wronskians or Casoratians of `k` solutions of `L`."
exterior_power(L::OreOperator, k::Integer; keywords...)::OreOperator =
    equation(:exterior_power, L; exponent = k, keywords...)

"""
    annihilator(operators, polynomial; names = [:f, :g, :h])

The monic equation of least order for a polynomial such as `"f*g1 - f1*g"`, in which `f` solves the first operator,
`f1` is `D*f`, `f2` is `D^2*f`, and `g` solves the second.
"""
annihilator(L::Operators, polynomial::Union{AbstractString,OreOperator}; keywords...)::OreOperator =
    equation(:annihilator, L, :of => polynomial; keywords...)

"The monic differential equation of least order for all roots `y` of `P`, which is a text or has the parameter `y`."
algebraic_equation(P::Union{AbstractString,OreOperator}, y::Union{Name,OreOperator}; keywords...)::OreOperator =
    equation(:algebraic, P; root = y, keywords...)

"""
    compose(L, g; root)

The monic equation of least order for `f(g)`, where `f` solves `L`. With `root = :y`, `g` is a polynomial in `y`,
and its roots are put into `f`. For a [`first_order_system`](@ref) in place of `L`, it is the new system's `M`.
"""
compose(L::OreOperator, g::Union{AbstractString,Scalar}; keywords...)::OreOperator =
    equation(:compose, L, :with => g; keywords...)
compose(A::AbstractMatrix, g::Union{AbstractString,Scalar}; keywords...)::OreMatrix =
    ask(:compose, A, :with => g; keywords...).M

"The recurrence of the coefficients of the power series that solve `L`, in the shift ring. `new_var` names its variable."
to_recurrence(L::OreOperator; keywords...)::OreOperator = equation(:to_recurrence, L; keywords...)

"The differential equation of the power series whose coefficients satisfy `L`, in the ring `:diff`. `new_var` names its variable."
to_ode(L::OreOperator; keywords...)::OreOperator = equation(:to_ode, L; keywords...)

"The same operator or matrix in the ring of this kind: from `:diff` to `:euler`, from `:shift` to `:delta`, or back."
to_ring(A::AbstractMatrix, kind::Symbol; keywords...)::OreMatrix = ask(:convert, A; to = kind, keywords...).A
to_ring(L::OreOperator, kind::Symbol; keywords...)::OreOperator = ask(:convert, L; to = kind, keywords...).A[1]

"`(m, u₁, u₂, …)` with `m == lclm(a₁, a₂, …) == u₁*a₁ == u₂*a₂ == …`."
function lclmx(a::AbstractArray; keywords...)::Tuple
    found = ask(:lclm, vec(collect(a)); transform = true, keywords...)
    return (found.operator, found.cofactors...)
end

lclmx(operators::Scalar...; keywords...)::Tuple = lclmx(collect(Any, operators); keywords...)

"""
    blocks(A, B = nothing; transform = false, ...)

The diagonal blocks of `A*y == B*f`. `blocks` lists the unknowns of each, `operators` has the scalar equation of each,
and `solved_for` its unknown, or `nothing` for a combination. `transform` adds `vectors`, `right_sides`, `ways_back`
and `ways_back_right_sides`.
"""
blocks(A::AbstractMatrix, B::RightSide = nothing; keywords...)::NamedTuple = ask(:blocks, A, :rhs => B; keywords...)

"The `M` of `D*z == M*z`, where `A*y == 0` is a [`first_order_system`](@ref) and `y == T*z`."
gauge(A::AbstractMatrix, T::AbstractMatrix; keywords...)::OreMatrix = ask(:gauge, A, :t => T; keywords...).M

uncouple(A::AbstractMatrix, v::AbstractVector; keywords...)::OreOperator =
    equation(:uncouple, A, :vector => v; keywords...)

"""
    uncouple_cyclic(A, B = nothing; others = false, transform = false, ...)

A simple `vector` v such that `sum(v .* y)` determines every unknown of `A*y == B*f`, and its `operator`. In a ring
without such a vector `operator` is `nothing`, and `operators` and `vectors` give a direct sum.
"""
uncouple_cyclic(A::AbstractMatrix, B::RightSide = nothing; keywords...)::NamedTuple =
    ask(:uncouple, A, :rhs => B; cyclic = true, keywords...)
