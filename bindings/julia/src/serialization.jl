# A pointer means nothing to another process, so values travel in the core's formats.

# Version 2 is for rings with functions among their coefficients. Any other value is still written as version 1.
const STORED_VERSIONS = (1, 2)

function store(stream::AbstractSerializer, T::Type, R::OreRing, payload)::Nothing
    functions = create(:oreform_answer_free, :oreform_ring_functions, R.handle)
    is_rational = query(UInt64, :oreform_answer_count, functions, "generators") == 0
    text = is_rational ? to_string(zero_matrix(R, 0, 0); format = :json) : header(R) * "[]"
    release(functions)
    Serialization.serialize_type(stream, T)
    serialize(stream, is_rational ? 1 : 2)
    serialize(stream, (text, payload))
    return nothing
end

function load(stream::AbstractSerializer)::Tuple{OreRing,Any}
    version = deserialize(stream)
    version in STORED_VERSIONS ||
        throw(OreError(:unsupported, "this OreForm cannot read stored format $version", 0, 0))
    text, payload = deserialize(stream)
    return parse(OreMatrix, text; ANY_SIZE...).ring, payload
end

Serialization.serialize(stream::AbstractSerializer, R::OreRing) = store(stream, OreRing, R, nothing)
Serialization.serialize(stream::AbstractSerializer, a::OreOperator) =
    store(stream, OreOperator, a.ring, export_words(a))
Serialization.serialize(stream::AbstractSerializer, A::OreMatrix) =
    store(stream, OreMatrix, A.ring, Vector{UInt64}[export_words(a) for a in A.entries])

Serialization.deserialize(stream::AbstractSerializer, ::Type{OreRing}) = load(stream)[1]
Serialization.deserialize(stream::AbstractSerializer, ::Type{OreOperator}) =
    import_operator(load(stream)..., ANY_SIZE)

function Serialization.deserialize(stream::AbstractSerializer, ::Type{OreMatrix})
    R, entries = load(stream)
    return OreMatrix(R, OreOperator[import_operator(R, words, ANY_SIZE) for words in entries])
end
