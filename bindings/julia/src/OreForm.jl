"""
Exact, proved normal forms of matrices over F(t)[D; σ, δ].

`using OreForm.All` brings every public name. `using OreForm` leaves out the general ones, such as `hnf`
and `kernel`, so that it can stand beside AbstractAlgebra, Nemo and Oscar.
"""
module OreForm

using Libdl: Libdl
using LinearAlgebra: LinearAlgebra, UniformScaling, rank
using Serialization: Serialization, AbstractSerializer, deserialize, serialize

export OreError, OreMatrix, OreOperator, OreRing, ore_ring, rank

include("locate.jl")
include("errors.jl")
include("signals.jl")
include("calls.jl")
include("collection.jl")
include("options.jl")
include("types.jl")
include("rings.jl")
include("bulk.jl")
include("operators.jl")
include("matrices.jl")
include("text.jl")
include("forms.jl")
include("expressions.jl")
include("ask.jl")
include("closure.jl")
include("solutions.jl")
include("series.jl")
include("epsilon.jl")
include("serialization.jl")

"Exports every public name of OreForm."
module All

for name in (
    :OreForm, :OreError, :OreMatrix, :OreOperator, :OreRing, :ore_ring, :with_limits,
    :base_ring, :gens, :ring_kind, :sigma, :delta, :minimal_polynomial, :specialise,
    :order, :coeff, :coefficients, :leading_coefficient, :terms, :monic, :primitive, :left_divrem, :apply,
    :identity_matrix, :zero_matrix, :first_order_system, :read_matrix, :to_string,
    :hnf, :hnf_with_transform, :popov, :popov_with_transform, :weak_popov, :weak_popov_with_transform,
    :row_reduced, :row_reduced_with_transform, :jacobson, :jacobson_with_transform, :pivots,
    :rank, :determinant_degree, :kernel, :solve, :can_solve, :left_inverse, :right_inverse,
    :gcrd, :gcrdx, :gcld, :gcldx, :lclm, :lcrm, :uncouple, :uncouple_system,
    :is_hnf, :is_popov, :is_weak_popov, :is_row_reduced, :is_unimodular, :same_module,
    :verify, :verify_transform, :ask,
    :symmetric_product, :symmetric_power, :exterior_power, :annihilator, :algebraic_equation, :compose,
    :to_recurrence, :to_ode, :to_ring, :lclmx, :blocks, :gauge, :uncouple_cyclic,
    :singularities, :desingularize, :rational_solutions, :polynomial_solutions,
    :hyperexponential_solutions, :hypergeometric_solutions, :closed_forms, :factor, :series, :guess,
    :fuchsian_form, :eps_form,
)
    @eval using ..OreForm: $name
    @eval export $name
end

end

function __init__()
    LIBRARY[] = open_library()
    POLL[] = @cfunction(poll, Int32, (Ptr{Bool}, Int32, UInt64, UInt64))
    TELL[] = @cfunction(tell, Cvoid, (Ptr{Cvoid}, Cstring, Ptr{UInt64}, UInt64))
    EXITING[] = false
    atexit(() -> EXITING[] = true)
end

end
