function round_trip(value)
    buffer = IOBuffer()
    serialize(buffer, value)
    return deserialize(seekstart(buffer))
end

@testset "collection in any order" begin
    survivors = map(1:30) do i
        ring, x, X = ore_ring(:shift; parameters = ["p$i"])
        A = OreMatrix([X+i x; 1 X])
        GC.gc(false)
        H, U = hnf_with_transform(deepcopy(A))
        GC.gc(i % 10 == 0)
        # Only one entry outlives its ring handle, its matrix and its result.
        (U*A - H)[2, 2] + H[2, 2]
    end
    GC.gc()
    for (i, a) in enumerate(survivors)
        x, X = gens(parent(a))
        @test a == X^2 + i*X - x
    end
end

@testset "copies outlive their originals" begin
    copies = [deepcopy((ore_ring(:euler)[1], D*t + i, PAPER*i)) for i in 1:200]
    foreach(_ -> deepcopy(copies), 1:5)
    GC.gc()
    GC.gc()
    @test all(copies[i] == (RINGS[2], t*D + 1 + i, i*PAPER) for i in 1:200)
end

@testset "serialization" begin
    for ring in RINGS
        A = hnf(random_matrix(ring, 1, 2)) * big(7)^99
        values = Any[ring, A[2], A, A[1:0, :], Matrix(A), A]
        @test round_trip(values) == values
    end
    _, x, X, a = ore_ring(parameters = [:a])
    @test deserialize(joinpath(@__DIR__, "version1.jls")) == OreMatrix([a/x*X 1])
    high = with_limits(() -> t^200_000; size_limits = (exponent = Inf,))
    @test round_trip(high) == high
    # A bare handle loses its pointer, as it does in a precompiled package.
    @test_throws ArgumentError order(OreOperator(R, round_trip(D.handle)))
end

@testset "threads of another process, while it collects" begin
    code = """
        using OreForm.All, Serialization
        A = deserialize(stdin)
        corners = zero_matrix(base_ring(A), 40, 1)
        Threads.@threads for i in 1:40
            corners[i] = hnf(A * i; algorithm = :modular)[3, 3]
            GC.gc(false)
        end
        serialize(stdout, corners)
    """
    with_child(code, `--threads=3`) do child
        serialize(child, PAPER)
        @test deserialize(child) == fill(PAPER_FORM[3, 3], 40, 1)
        @test success(child)
    end
end

@testset "work in the core frees dead results" begin
    # Once it is old, Julia would keep it until a full collection, which so little allocation never starts.
    @noinline function old_garbage()
        a = D + 1
        GC.@preserve a foreach(_ -> GC.gc(), 1:3)
        return WeakRef(a.handle)
    end
    garbage = old_garbage()
    OreForm.FULL_COLLECTION.due[] = OreForm.CORE_TIME[] + 10^8
    @test failure_kind(() -> hnf(SLOW; time_limit = 0.2)) == :time_limit
    @test D + 2 != D
    @test garbage.value === nothing || garbage.value.pointer == C_NULL
end
