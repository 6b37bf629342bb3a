# The part of oreform.h that the binding calls. The C compiler checks it against the header.

from libc.stdint cimport int32_t, uint64_t

cdef extern from "oreform.h" nogil:
    ctypedef struct answer_t "oreform_answer"
    ctypedef struct error_t "oreform_error"
    ctypedef struct matrix_t "oreform_matrix"
    ctypedef struct operator_t "oreform_operator"
    ctypedef struct options_t "oreform_options"
    ctypedef struct request_t "oreform_request"
    ctypedef struct ring_t "oreform_ring"
    ctypedef struct string_t "oreform_string"
    ctypedef int32_t status_t "oreform_status"
    ctypedef int32_t (*oreform_callback)(void *, int32_t, uint64_t, uint64_t) noexcept
    ctypedef void (*oreform_estimate_callback)(void *, const char *, const uint64_t *, uint64_t) noexcept

    enum:
        OREFORM_ALGORITHM_AUTO, OREFORM_ALGORITHM_MODULAR, OREFORM_ALGORITHM_LINEAR_SYSTEM
        OREFORM_ALGORITHM_EUCLID, OREFORM_RING_COMMUTATIVE, OREFORM_BULK_VERSION, OREFORM_FORMAT_JSON
        OREFORM_VALUE_ABSENT, OREFORM_VALUE_MATRIX, OREFORM_VALUE_OPERATOR, OREFORM_VALUE_OPERATORS
        OREFORM_VALUE_COUNT, OREFORM_VALUE_BOOLEAN, OREFORM_VALUE_TEXT, OREFORM_VALUE_LIST
        OREFORM_VALUE_RECORD
        OREFORM_OK, OREFORM_INVALID_ARGUMENT, OREFORM_PARSE_ERROR, OREFORM_MISMATCH, OREFORM_DIVISION_BY_ZERO
        OREFORM_NO_SOLUTION, OREFORM_UNSUPPORTED, OREFORM_SIZE_LIMIT, OREFORM_TIME_LIMIT, OREFORM_MEMORY_LIMIT

    const char *oreform_version()
    const char *oreform_phase_name(int32_t)

    error_t *oreform_error_new()
    const char *oreform_error_message(const error_t *)
    uint64_t oreform_error_line(const error_t *)
    uint64_t oreform_error_column(const error_t *)

    void oreform_answer_free(answer_t *)
    void oreform_error_free(error_t *)
    void oreform_matrix_free(matrix_t *)
    void oreform_operator_free(operator_t *)
    void oreform_options_free(options_t *)
    void oreform_request_free(request_t *)
    void oreform_ring_free(ring_t *)
    void oreform_string_free(string_t *)

    status_t oreform_string_data(const string_t *, const char **, error_t *)

    status_t oreform_options_new(options_t **, error_t *)
    status_t oreform_options_set_algorithm(options_t *, int32_t, error_t *)
    status_t oreform_options_set_proof(options_t *, int32_t, error_t *)
    status_t oreform_options_set_threads(options_t *, uint64_t, error_t *)
    status_t oreform_options_set_time_limit(options_t *, uint64_t, error_t *)
    status_t oreform_options_set_memory_limit(options_t *, uint64_t, error_t *)
    status_t oreform_options_set_size_limit(options_t *, const char *, uint64_t, error_t *)
    status_t oreform_options_set_reader(options_t *, const char *, const char *, error_t *)
    status_t oreform_options_set_callback(options_t *, oreform_callback, void *, error_t *)
    status_t oreform_options_set_estimate_callback(options_t *, oreform_estimate_callback, void *, error_t *)

    status_t oreform_ring_new(int32_t, const char *, const char *, const char *, ring_t **, error_t *)
    status_t oreform_ring_with_algebraic(
        const ring_t *, const char *, const operator_t *, const options_t *, ring_t **, error_t *)
    status_t oreform_ring_with_twist(
        const ring_t *, const operator_t *, const operator_t *, const options_t *, ring_t **, error_t *)
    status_t oreform_ring_equal(const ring_t *, const ring_t *, int32_t *, error_t *)
    status_t oreform_ring_generator_count(const ring_t *, uint64_t *, error_t *)
    status_t oreform_ring_generator_name(const ring_t *, uint64_t, string_t **, error_t *)
    status_t oreform_ring_sigma(const ring_t *, operator_t **, error_t *)
    status_t oreform_ring_delta(const ring_t *, operator_t **, error_t *)

    status_t oreform_operator_primitive(const operator_t *, const options_t *, operator_t **, error_t *)
    status_t oreform_operator_ring(const operator_t *, ring_t **, error_t *)
    status_t oreform_matrix_ring(const matrix_t *, ring_t **, error_t *)
    status_t oreform_matrix_zero(
        const ring_t *, uint64_t, uint64_t, const options_t *, matrix_t **, error_t *)
    status_t oreform_matrix_get(const matrix_t *, uint64_t, uint64_t, operator_t **, error_t *)
    status_t oreform_matrix_set(matrix_t *, uint64_t, uint64_t, const operator_t *, error_t *)
    status_t oreform_matrix_first_order_system(const matrix_t *, const options_t *, matrix_t **, error_t *)
    status_t oreform_matrix_import(
        const ring_t *, const uint64_t *, uint64_t, const options_t *, matrix_t **, error_t *)
    status_t oreform_matrix_export_length(const matrix_t *, const options_t *, uint64_t *, error_t *)
    status_t oreform_matrix_export(const matrix_t *, const options_t *, uint64_t *, uint64_t, error_t *)

    status_t oreform_questions(string_t **, error_t *)
    status_t oreform_request_new(const char *, request_t **, error_t *)
    status_t oreform_request_set(request_t *, const char *, const char *, error_t *)
    status_t oreform_request_add_matrix(request_t *, const char *, const matrix_t *, error_t *)
    status_t oreform_request_add_text(request_t *, const char *, const char *, uint64_t, error_t *)
    status_t oreform_ask(const request_t *, const options_t *, answer_t **, error_t *)

    status_t oreform_answer_to_string(const answer_t *, int32_t, const options_t *, string_t **, error_t *)
    status_t oreform_answer_notes(const answer_t *, string_t **, error_t *)
    status_t oreform_answer_kind(const answer_t *, const char *, int32_t *, error_t *)
    status_t oreform_answer_matrix(const answer_t *, const char *, matrix_t **, error_t *)
    status_t oreform_answer_count(const answer_t *, const char *, uint64_t *, error_t *)
    status_t oreform_answer_text(const answer_t *, const char *, string_t **, error_t *)
