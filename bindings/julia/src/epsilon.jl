# Changes of basis y = T·z, after which a first-order system is D·z = M·z.

"`(T, M)`, where `M` has simple poles, or the least orders of poles, and `A` is a [`first_order_system`](@ref)."
fuchsian_form(A::Union{AbstractMatrix,AbstractString}; keywords...)::NamedTuple = ask(:fuchsian_form, A; keywords...)

"""
    eps_form(A; eps, partial = false, letters = false)
    eps_form(x => Mx, y => My, ...; ...)

`(T, M)`, where `M` is Fuchsian and proportional to the parameter `eps`, and `A` is a [`first_order_system`](@ref). The
second form takes the matrices of ∂y/∂x = Mx·y for several variables, and gives `(T, M_x, M_y, ...)`. If there is
no such form, `T` is `nothing` and `obstacles` says why.
"""
eps_form(A::Union{AbstractMatrix,AbstractString}; keywords...)::NamedTuple = ask(:eps_form, A; keywords...)

function eps_form(first_system::Pair, others::Pair...; keywords...)::NamedTuple
    systems = (first_system, others...)
    R = ring_of(last.(systems)...)
    matrices = [to_string(OreMatrix(R, last(system)); format = :expression) for system in systems]
    text = header(R) * "[" * join(matrices, ",\n") * "]"
    return ask(:eps_form, text; system = true, vars = first.(systems), keywords...)
end
