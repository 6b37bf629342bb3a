const AIRY = D^2 - t

@testset "any question by name" begin
    found = ask(:hermite, PAPER; transform = true, algorithm = :modular)
    @test (found.H, found.rank, found.pivots[3]) == (PAPER_FORM, 3, [2, 2]) && found.U * PAPER == found.H
    @test ask("solve", D, :b => t*D + 1; side = :right).X[1] == t
    @test ask(:rank, "[[t, 0], [0, t]]"; system = true, format = :text) == "2\n"
    @test ask(:is_unimodular, PAPER) == (answer = false,)
    @test (@test_logs (:warn, r"singular") ask(:determinant_degree, zero(PAPER))).degree === nothing
    @test ask(:lclm, [D, D - 1]; proof = false) == (operator = D^2 - D, proved = false)
    @test hnf(PAPER; proof = false, algorithm = :modular) == PAPER_FORM
    @test occursin("(t + 1)^2", ask(:convert, (t + 1)^2; factored = true, format = :text))
    @test_throws ArgumentError ask(:smith, PAPER)
    @test_throws ArgumentError ask(:rank, PAPER; colour = 1)
end

@testset "equations" begin
    system = "{u'[t] == v[t], v'[t] == t u[t] + Exp[t]}"
    found = ask(:uncouple, system; unknown = :u, operator = :D)
    @test (found.operator, found.right_side, found.unknowns) == (AIRY, [1], ["u", "v"])
    @test occursin("Exp[t]", ask(:uncouple, system; unknown = :u, format = :equations))
    @test parse(OreMatrix, "{u'[t] == v[t]}"; unknowns = [:v, :u], operator = :D) == [-1 D]
    @test parse(OreMatrix, "[[D, t]]"; transpose = true) == OreMatrix([D, t])
end

@testset "closure" begin
    square = D^3 - 4t*D - 2
    @test symmetric_power(AIRY, 2) == square == symmetric_product(AIRY, AIRY) == annihilator(AIRY, "f^2")
    @test exterior_power(AIRY, 2) == D == annihilator([AIRY, AIRY], "u*v1 - u1*v"; names = [:u, :v])
    @test algebraic_equation("y^2 - t", :y; primitive = true, operator = :D) == 2t*D - 1
    @test compose(D - 1, t^2) == D - 2t
    @test compose(D - 1, "y^2 - t"; root = :y, primitive = true) == 4t*D^2 + 2D - 1
    _, n, S = ore_ring(:shift)
    @test to_recurrence(D - 1; primitive = true) == (n + 1)*S - 1
    @test iszero(rem(to_ode((n + 1)*S - 1), D - 1))
    _, x, θ = ore_ring(:euler)
    @test to_ring(t^2*D^2, :euler) == θ^2 - θ && to_ring([θ x], :diff) == [t*D t]
    m, u, v = lclmx(AIRY, D)
    @test m == u*AIRY == v*D == lclm(AIRY, D)
end

@testset "systems" begin
    A = first_order_system([0 1 0; t 0 0; 1 0 1/t])
    found = blocks(A; transform = true)
    @test found.blocks == [[1, 2], [3]] && found.operators == [AIRY, D - 1/t] && size(found.vectors) == (2, 3)
    @test uncouple(A, [1, 0, 0]) == AIRY
    cyclic = uncouple_cyclic(A)
    @test order(cyclic.operator) == 3 && uncouple(A, cyclic.vector) == cyclic.operator
    @test gauge(first_order_system([1/t 0; 0 2/t]), [t 0; 0 t]) == [0 0; 0 1/t]
end

@testset "solutions" begin
    L = (t - 1)*D - 2
    points = singularities(L)
    @test [(p.factor, p.kind, p.exponents) for p in points] == [(t - 1, :apparent, [2]), (:infinity, :regular, [-2])]
    @test leading_coefficient(desingularize(L)) == 1 && iszero(rem(desingularize(L), L))
    @test L.(polynomial_solutions(L)) == [0] && isempty(rational_solutions(AIRY))
    @test isempty(polynomial_solutions(t*D + 1)) && size(rational_solutions(first_order_system([-1/t 0; 0 t]))) == (1, 2)
    @test AIRY(rational_solutions(AIRY, t^2).particular) == t^2
    @test (@test_logs (:warn, r"no rational") rational_solutions(D, 1/t)).particular === nothing
end

"The value of an expression of the package at t."
value_of(expression, at) = Base.invokelatest(eval(:(t -> $expression)), at)

@testset "terms, series and guessing" begin
    shift, n, S = ore_ring(:shift)
    catalan = terms((n + 2)*S - 4n - 2, [1], 20)
    @test catalan[1:5] == [1, 1, 2, 5, 14] && terms(S - n, [1//2], 5; start = 1, last = true) == 12
    @test terms(first_order_system([0 1; n+1 0]), [[1, 2]], 4)[4] == [4, 3]
    @test guess(shift, catalan).operator == (n + 2)*S - 4n - 2
    @test order(guess(BigInt.(catalan); ring = :diff).operator) == 2
    @test failure_kind(() -> guess(rand(RNG, 1:1000, 20))) === :no_solution
    @test string(to_ode(S - 1; new_var = :z, primitive = true)) == "(z - 1)*D + 1"
    logarithmic, regular = series(t*D^2 + D + t, 3)
    @test regular.coefficients[1] == [1, 0, -1//4] && logarithmic.coefficients[2] == [1, 0, -1//4]
    @test occursin("O(t ^ 3)", string(regular.expression))
    @test [own.ramification for own in series(AIRY, 2; at = :infinity)] ⊆ [2]
end

@testset "closed forms and factors" begin
    solution, = hyperexponential_solutions(2t*D - 4t^2 - 1)
    @test value_of(solution.expression, 4.0) ≈ 2exp(16) && value_of(solution.ratio, 1) == 5//2
    _, n, S = ore_ring(:shift)
    @test value_of(hypergeometric_solutions(S - 2, 1).particular, 3) == -1
    found = closed_forms(S - 1, 1/(n + 1))
    @test found.complete && value_of(found.particular, 3//1) - value_of(found.particular, 2//1) ≈ 1/3
    @test closed_forms(AIRY*D).remaining == AIRY
    @test factor(AIRY*D) == (factors = [AIRY, D], irreducible = [true, true])
    _, _, _, large = ore_ring(parameters = [:end])
    @test OreForm.as_expression(big(2)^200 * large) == Expr(:call, :*, big(2)^200, :end)
end

@testset "changes of basis" begin
    _, x, Dx, ε, y = ore_ring(variable = :x, parameters = [:ε, :y])
    A = first_order_system([ε/x 0; 1/x^2 (1+ε)/(x-1)])
    for found in (fuchsian_form(A), eps_form(A))
        @test gauge(A, found.T) == found.M && all(f -> Dx(denominator(x*(x - 1)*f)) == 0, found.M)
    end
    @test [point.factor for point in singularities(A)] == [x, x - 1, :infinity]
    @test compose(first_order_system([ε/x 0; 0 0]), x^2) == [2ε/x 0; 0 0]
    M = OreMatrix([(1 + ε)/(x + y)])
    @test eps_form(x => M, y => M).M_y == OreMatrix([ε/(x + y)])
end

@testset "functions as coefficients" begin
    A = parse(OreMatrix, "{{0, a[t]}, {Sin[t], 0}}"; system = true, variable = :t, operator = :D)
    L = uncouple(A, 1)
    @test string(L) == "D^2 - a'(t)/a(t)*D - sin(t)*a(t)"
    stream = IOBuffer()
    serialize(stream, (A, L))
    @test deserialize(seekstart(stream)) == (A, L)
end
