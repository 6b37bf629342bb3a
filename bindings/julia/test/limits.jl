@testset "limits" begin
    @test failure_kind(() -> hnf(SLOW; time_limit = 0.05)) == :time_limit
    @test failure_kind(() -> hnf(SLOW; memory_limit = 2^20)) == :memory_limit
    @test failure_kind(() -> with_limits(() -> (D + t)^5000; time_limit = 1e-4)) == :time_limit
    @test failure_kind(() -> D^20_000) == failure_kind(() -> t^big(10)^30) == :size_limit
    @test failure_kind(() -> parse(OreOperator, "D^9"; size_limits = (order = 8,))) == :size_limit
    @test with_limits(() -> hnf(PAPER; time_limit = Inf); time_limit = 60, threads = 1) == PAPER_FORM
    @test_throws ArgumentError hnf(PAPER; time_limit = 0)
    @test_throws ArgumentError hnf(PAPER; threads = -1)
    @test_throws ArgumentError with_limits(() -> 1; side = :right)
end

"Sends SIGINT to `child` once it has been in the core for a while."
function interrupt_when_busy(child)
    @test readline(child) == "busy"
    sleep(0.5)
    kill(child, Base.SIGINT)
end

@testset "SIGINT" begin
    code = """
        using OreForm.All, Serialization
        slow, small, form = deserialize(stdin)
        function attempt(limit)
            try
                hnf(slow; time_limit = limit)
            catch failure
                return failure
            end
        end
        report(x) = (println(x); flush(stdout))
        report(attempt(0.01).kind)
        Base.exit_on_sigint(false)
        for _ in 1:2
            report("busy")
            report(attempt(30) isa InterruptException)
            report(hnf(small) == form)
        end
        Base.exit_on_sigint(true)
        report("busy")
        attempt(30)
    """
    errors = tempname()
    with_child(code; errors = errors) do child
        serialize(child, (SLOW, PAPER, PAPER_FORM))
        @test readline(child) == "time_limit"
        for _ in 1:2
            interrupt_when_busy(child)
            # Well before the time limit, which would also let the interrupt through.
            @test (@elapsed @test readline(child) == "true") < 10
            @test readline(child) == "true"
        end
        # A script ends on Ctrl-C, in the middle of the call.
        interrupt_when_busy(child)
        @test (@elapsed wait(child)) < 10
        @test child.exitcode == 128 + Base.SIGINT || child.termsignal == Base.SIGINT
    end
    # Julia prints where it took the thread over. Anywhere else in the call, the core may hold a lock.
    Sys.islinux() && @test occursin(r"^poll at "m, read(errors, String))
    rm(errors)
end
