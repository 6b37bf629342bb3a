# Handles, and the one place that calls a function with a status.

const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)
# Ctrl-C in a script runs the finalizers in the middle of a call, whose threads still read its arguments.
const EXITING = Ref(false)

address(name::Symbol)::Ptr{Cvoid} = Libdl.dlsym(LIBRARY[], name)

"The only owner of an object of the core. It is made empty, so that an interrupt cannot leak what fills it."
mutable struct Handle
    pointer::Ptr{Cvoid}
    free::Ptr{Cvoid}
    Handle(free::Symbol) = finalizer(release, new(C_NULL, address(free)))
end

function release(handle::Handle)::Nothing
    pointer, handle.pointer = handle.pointer, C_NULL
    pointer == C_NULL || EXITING[] || ccall(handle.free, Cvoid, (Ptr{Cvoid},), pointer)
    return nothing
end

# What a kept handle points to never changes, so a copy may share it. A second owner would free it twice.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

function Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle)
    handle.pointer == C_NULL &&
        throw(ArgumentError("rings and operators do not survive precompilation: make them in __init__"))
    return handle.pointer
end

"An argument that the core fills with a new object."
struct Output
    handle::Handle
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, output::Output) = pointer_from_objref(output.handle)

"The options of one call."
struct Options
    handle::Handle
end

Base.cconvert(::Type{Ptr{Cvoid}}, options::Options) = options.handle

c_type(::Type{<:Union{Handle,Options,Output,Ptr{Cvoid}}}) = Ptr{Cvoid}
c_type(::Type{String}) = Cstring
c_type(::Type{<:Union{Vector{T},Base.RefValue{T}}}) where {T} = Ptr{T}
c_type(T::Type{<:Union{Int32,Int64,UInt64}}) = T

# `ccall` needs its types spelled out.
@generated function status_of(target::Ptr{Cvoid}, arguments...)
    values = [:(arguments[$i]) for i in 1:length(arguments)]
    foreign_call = :(ccall(target, Int32, ($(map(c_type, arguments)...),), $(values...)))
    # What takes options, and does not just set one, may take long, and calls `poll` meanwhile.
    return Options in arguments[2:end] ? undisturbed(foreign_call) : foreign_call
end

"Calls a function whose last argument is the error, and throws if it fails."
function call(name::Symbol, arguments...)::Nothing
    target = address(name)
    # An interrupt must not unwind through the core: `poll` takes it instead.
    disable_sigint() do
        report = ccall(address(:oreform_error_new), Ptr{Cvoid}, ())
        try
            status = status_of(target, arguments..., report)
            status == 0 || throw(exception(status, report))
        finally
            ccall(address(:oreform_error_free), Cvoid, (Ptr{Cvoid},), report)
        end
    end
    return nothing
end

"Calls a function whose one output is an object that `free` frees."
function create(free::Symbol, name::Symbol, arguments...)::Handle
    handle = Handle(free)
    call(name, arguments..., Output(handle))
    return handle
end

"Calls a function whose one output is a `T`."
function query(::Type{T}, name::Symbol, arguments...)::T where {T}
    value = Ref{T}(0)
    call(name, arguments..., value)
    return value[]
end

holds(name::Symbol, arguments...)::Bool = query(Int32, name, arguments...) != 0

function take_string(handle::Handle)::String
    data = Ref{Ptr{UInt8}}(C_NULL)
    call(:oreform_string_data, handle, data)
    text = GC.@preserve handle unsafe_string(data[], query(UInt64, :oreform_string_length, handle))
    release(handle)
    return text
end

query_string(name::Symbol, arguments...)::String = take_string(create(:oreform_string_free, name, arguments...))
