# On Linux, Julia takes a thread over with SIGUSR2, whatever `disable_sigint` says: to run the exit handlers when a
# script gets Ctrl-C or SIGTERM, and to throw after repeated Ctrl-C. Inside the core that can be in `malloc`, whose
# lock the exit handlers then wait for forever. So the signal waits while the core runs, until `poll` admits it.

const SIG_BLOCK, SIG_UNBLOCK = Cint(0), Cint(1)
const SIGUSR2_BIT = UInt64(1) << 11
const SignalSet = NTuple{16,UInt64}
const ONLY_SIGUSR2 = ntuple(word -> word == 1 ? SIGUSR2_BIT : UInt64(0), 16)

"Changes this thread's mask, and says whether it held the signal before."
function mask_takeover(how::Cint)::Bool
    Sys.islinux() || return false
    previous = Ref(ONLY_SIGUSR2)
    ccall(:pthread_sigmask, Cint, (Cint, Ref{SignalSet}, Ref{SignalSet}), how, ONLY_SIGUSR2, previous)
    return previous[][1] & SIGUSR2_BIT != 0
end

# The profiler samples with the same signal, and would miss the time spent in the core.
hold_takeover()::Bool = ccall(:jl_profile_is_running, Cint, ()) == 0 && mask_takeover(SIG_BLOCK)

admit_takeover()::Bool = mask_takeover(SIG_UNBLOCK)

"Code that makes a `ccall` with the signal held. Nothing in it may compile: that needs a lock which the sender holds."
function undisturbed(foreign_call::Expr)::Expr
    return quote
        was_held = hold_takeover()
        try
            $foreign_call
        finally
            was_held || admit_takeover()
        end
    end
end
