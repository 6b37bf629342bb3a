const RNG = MersenneTwister(2009)
const R, t, D = ore_ring()

const RINGS = first.([
    ore_ring(:diff),
    ore_ring(:euler),
    ore_ring(:shift),
    ore_ring(:delta),
    ore_ring(:commutative),
    ore_ring(:qshift; q = -2//3),
    ore_ring(:qshift; q = :q),
    ore_ring(sigma = t -> 2t + 1, delta = "t^2"),
    ore_ring(:diff; parameters = [:eps], algebraic = "w^2 + w + 1"),
])

"Dense, of this order and degree, with one other generator in its constant term."
function random_operator(ring, order, degree)
    constants = [one(ring); gens(ring)[3:end]]
    polynomial() = ring([[e; zeros(Int, length(constants) - 1)] => rand(RNG, [-9:-1; 1:9]) for e in 0:degree])
    return ring([polynomial() for _ in 0:order]) + rand(RNG, constants)
end

random_matrix(ring, rows, columns, order = 1, degree = 1) =
    OreMatrix(ring, [random_operator(ring, order, degree) for _ in 1:rows, _ in 1:columns])

"The kind of the `OreError` that `work` throws."
function failure_kind(work)
    try
        work()
    catch failure
        failure isa OreError && return failure.kind
        rethrow()
    end
    return :none
end

"""
Runs `code` in another Julia that sees the same packages, and `talk(child)` beside it. Compiling little makes it
start sooner. A child that hangs is killed, which fails the test that waits for it.
"""
function with_child(talk, code, flags = ``; errors = stderr)
    command = `$(Base.julia_cmd()) --startup-file=no -O0 $flags -e $code`
    command = setenv(command, merge(ENV, Dict("JULIA_LOAD_PATH" => join(Base.load_path(), ':'))))
    child = open(pipeline(command; stderr = errors), "r+")
    watchdog = Timer(_ -> kill(child, Base.SIGKILL), 180)
    try
        talk(child)
    finally
        close(watchdog)
        kill(child, Base.SIGKILL)
    end
end

# Giesbrecht and Kim's example, and the form that their paper gives.
const PAPER = OreMatrix([
    1+(t+2)*D+D^2 2+(2t+1)*D 1+(1+t)*D
    2t+t^2+t*D 2+2t+2t^2+D 4t+t^2
    3+t+(3+t)*D+D^2 8+4t+(5+3t)*D+D^2 7+8t+(2+4t)*D
])
const PAPER_FORM = OreMatrix([
    2+t+D 1+2t (-2+t+2t^2)/(2t)-1/(2t)*D
    0 2+t+D 1+7t/2+1//2*D
    0 0 -2/t+(-1+2t+t^2)/t*D+D^2
])

"Its Hermite form takes far longer than any test waits."
const SLOW = random_matrix(R, 12, 12, 4, 4)
