@testset "round trips in $ring" for ring in RINGS
    A = hnf(random_matrix(ring, 1, 2))
    for format in (:text, :json)
        @test parse(OreMatrix, to_string(A; format = format)) == A
        @test parse(OreOperator, to_string(A[1]; format = format)) == A[1]
    end
    @test ring(string(A[2])) == A[2] && OreMatrix(ring, to_string(A; format = :expression)) == A
end

@testset "formats" begin
    marks = (latex = "\\begin", maple = ":=", mathematica = "{{", sage = "OrePolynomialRing", summary = "order 2")
    for (format, mark) in pairs(marks)
        @test occursin(mark, to_string(PAPER; format = format))
    end
    @test occursin("shift", to_string(RINGS[3]))
    @test_throws ArgumentError to_string(PAPER; format = :html)
end

@testset "reading" begin
    @test (@test_logs (:warn, r"products = :ring") parse(OreMatrix, "{{D*t}}"))[1] == t*D
    @test (@test_logs parse(OreMatrix, "{{D*t}}"; products = :ring))[1] == D*t
    @test parse(OreMatrix, "[[t]]"; system = true) == OreMatrix([D - t])
    @test parse(OreMatrix, "A = {{D}}; B = {{t*D}};"; matrix = :B)[1] == t*D
    @test base_ring(parse(OreMatrix, "[[D]]"; ring = "qshift:q")) == RINGS[7]
    @test parent(parse(OreOperator, "D + w"; parameters = [:eps], algebraic = "w^2+w+1")) == RINGS[end]
    mktemp() do path, file
        write(file, transcode(UInt16, "\ufeff" * to_string(PAPER)))
        close(file)
        @test read_matrix(path) == PAPER
    end
    failure = try
        parse(OreMatrix, "[[D, 1],\n [t, ? t]]")
    catch caught
        caught
    end
    @test (failure.kind, failure.line, failure.column) == (:parse, 2, 6)
    @test startswith(sprint(showerror, failure), "OreError: line 2, column 6")
    for text in ("", "t +", "\xff", "t\0", "unknown")
        @test failure_kind(() -> R(text)) == :parse
    end
end

@testset "showing" begin
    large = (t + 1)^2000 * D
    @test occursin(r"^<order 1, .*iB>$", repr(large; context = :limit => true))
    @test R(repr(large)) == large && sprint(print, large; context = :limit => true) == repr(large)
end

const INPUTS = joinpath(@__DIR__, "..", "..", "..", "tests", "inputs.txt")

# The package may lie outside a checkout.
isfile(INPUTS) && @testset "inputs that are easily misread" begin
    for paragraph in split(strip(read(INPUTS, String)), "\n\n")[2:end]
        lines = [split(line, ": "; limit = 2) for line in split(paragraph, '\n')]
        field(keys...) = [value for (key, value) in lines if key in keys]
        keywords = Dict{Symbol,Any}(:format => :text)
        for (name, value) in split.(field("reader", "setting"), '='; limit = 2)
            keywords[name == "var" ? :variable : Symbol(name)] = value
        end
        outcome = Base.CoreLogging.with_logger(Base.CoreLogging.NullLogger()) do
            try
                "gives " * ask(field("question")[1], join(field("input"), '\n'); keywords...)
            catch failure
                "refuses " * failure.msg
            end
        end
        verdict = isempty(field("gives")) ? "refuses" : "gives"
        @test (field("name"), startswith(outcome, verdict) && occursin(field(verdict)[1], outcome)) == (field("name"), true)
    end
end
