"""The C ABI for Python. It knows nothing of Sage, and keeps to the limited API of Python 3.10."""

import gc
import threading
from array import array

from libc.stdint cimport int32_t, int64_t, uint64_t

from oreform cimport _abi as c
from oreform._abi cimport (
    answer_t, error_t, matrix_t, operator_t, options_t, request_t, ring_t, status_t, string_t)

from ._errors import NoSolutionError, ReadError

cdef extern from "Python.h":
    """
    #if !PY_LITTLE_ENDIAN
    #error "limbs are copied as little-endian bytes"
    #endif
    #define mark_modified(type) PyType_Modified((PyTypeObject *)(type))
    """
    void mark_modified(object)
    int PyErr_CheckSignals() except -1
    bytes PyBytes_FromStringAndSize(const char *, Py_ssize_t)


VERSION = c.oreform_version().decode()
ALGORITHMS = {
    "auto": c.OREFORM_ALGORITHM_AUTO,
    "modular": c.OREFORM_ALGORITHM_MODULAR,
    "linear-system": c.OREFORM_ALGORITHM_LINEAR_SYSTEM,
    "euclid": c.OREFORM_ALGORITHM_EUCLID,
}
MATRIX_KINDS = {
    c.OREFORM_VALUE_MATRIX: "matrix",
    c.OREFORM_VALUE_OPERATOR: "operator",
    c.OREFORM_VALUE_OPERATORS: "operators",
}
EXCEPTIONS = {
    c.OREFORM_INVALID_ARGUMENT: ValueError,
    c.OREFORM_MISMATCH: ValueError,
    c.OREFORM_DIVISION_BY_ZERO: ZeroDivisionError,
    c.OREFORM_NO_SOLUTION: NoSolutionError,
    c.OREFORM_UNSUPPORTED: NotImplementedError,
    c.OREFORM_SIZE_LIMIT: OverflowError,
    c.OREFORM_TIME_LIMIT: TimeoutError,
    c.OREFORM_MEMORY_LIMIT: MemoryError,
}


cdef dict attributes_of(owner):
    if not isinstance(owner, type):
        raise TypeError(f"{owner} is not a type")
    # The limited API hides the type's dictionary, but its read-only view refers to nothing else.
    (attributes,) = gc.get_referents(vars(owner))
    return attributes


def add_attribute(owner, str name, value):
    """Does what setattr refuses to do to an extension type. The C API allows it for ordinary names."""
    attributes_of(owner)[name] = value
    mark_modified(owner)


def remove_attribute(owner, str name):
    """Undoes `add_attribute`."""
    # The type's cache borrows the value, which must outlive it.
    value = attributes_of(owner).pop(name)
    mark_modified(owner)
    return value


cdef bytes encoded(str text):
    if "\0" in text:
        raise ValueError(f"{text!r} holds a NUL character")
    return text.encode()


cdef class Matrix:
    cdef matrix_t *handle
    # What a result stands for: a "matrix", one "operator", or a column of "operators".
    cdef readonly str kind

    def __dealloc__(self):
        c.oreform_matrix_free(self.handle)


cdef class Expression:
    """A result that is not rational. Its formula is in the answer's JSON."""

    kind = "expression"


cdef class Operator:
    cdef operator_t *handle

    def __dealloc__(self):
        c.oreform_operator_free(self.handle)


cdef class Ring:
    cdef ring_t *handle

    def __dealloc__(self):
        c.oreform_ring_free(self.handle)


cdef class Request:
    cdef request_t *handle

    def __dealloc__(self):
        c.oreform_request_free(self.handle)


cdef class Reply:
    cdef answer_t *handle

    def __dealloc__(self):
        c.oreform_answer_free(self.handle)


cdef write_polynomial(words, dict terms, tuple places):
    words.append(len(terms))
    for exponents, integer in terms.items():
        words.extend([0 if place is None else exponents[place] for place in places])
        size = (integer.bit_length() + 63) // 64
        words.append(size if integer >= 0 else -size)
        words.frombytes(abs(integer).to_bytes(8 * size, "little"))
    PyErr_CheckSignals()


cdef class Reader:
    """Reads the bulk data that the library wrote."""

    cdef const uint64_t *position
    # For each exponent of a term, the number of its generator in the library, or None if that is 0.
    cdef list sources
    cdef Py_ssize_t generators

    cdef uint64_t word(self) noexcept:
        self.position += 1
        return self.position[-1]

    cdef dict polynomial(self):
        cdef int64_t size, limbs
        cdef dict terms = {}
        from_bytes = int.from_bytes
        for _ in range(self.word()):
            exponents = tuple([0 if own is None else self.position[<Py_ssize_t>own] for own in self.sources])
            self.position += self.generators
            size = <int64_t>self.word()
            limbs = size if size > 0 else -size
            integer = from_bytes((<const char *>self.position)[:8 * limbs], "little")
            self.position += limbs
            terms[exponents] = integer if size > 0 else -integer
        PyErr_CheckSignals()
        return terms


cdef int32_t poll(void *context, int32_t phase, uint64_t done, uint64_t total) noexcept with gil:
    # Outside sig_on(), cysignals hands Ctrl-C and alarms to Python, so nothing jumps over Rust's frames.
    cdef Job job = <Job>context
    if job.interruption is None:
        try:
            PyErr_CheckSignals()
            if job.progress is not None:
                job.progress(c.oreform_phase_name(phase).decode(), done, total)
        except BaseException as exception:
            job.interruption = exception
    return job.interruption is not None


cdef void expect(void *context, const char *text, const uint64_t *_sizes, uint64_t _count) noexcept with gil:
    (<Job>context).estimate = text.decode()


cdef class Job:
    """The ring and the options of one request, for one thread."""

    cdef error_t *error
    cdef options_t *options
    cdef Ring ring
    cdef object progress
    cdef object interruption
    cdef readonly str estimate

    def __cinit__(self):
        self.error = c.oreform_error_new()
        self.ring = Ring()
        self.check(c.oreform_options_new(&self.options, self.error))
        self.check(c.oreform_options_set_estimate_callback(self.options, expect, <void *>self, self.error))

    def __dealloc__(self):
        c.oreform_options_free(self.options)
        c.oreform_error_free(self.error)

    cdef check(self, status_t status):
        if self.interruption is not None:
            try:
                raise self.interruption
            finally:
                self.interruption = None
        if status == c.OREFORM_OK:
            return
        message = c.oreform_error_message(self.error).decode()
        if status == c.OREFORM_PARSE_ERROR:
            raise ReadError(message, c.oreform_error_line(self.error), c.oreform_error_column(self.error))
        raise EXCEPTIONS.get(status, RuntimeError)(message)

    cdef str take(self, status_t status, string_t **string):
        """The text of the string that a call with this status wrote, which is freed."""
        cdef const char *data = NULL
        try:
            self.check(status)
            self.check(c.oreform_string_data(string[0], &data, self.error))
            return data.decode()
        finally:
            c.oreform_string_free(string[0])

    def set_method(self, algorithm, bint proof):
        if algorithm not in ALGORITHMS:
            raise ValueError(f"unknown algorithm {algorithm!r}: use one of {', '.join(ALGORITHMS)}")
        self.check(c.oreform_options_set_algorithm(self.options, ALGORITHMS[algorithm], self.error))
        self.check(c.oreform_options_set_proof(self.options, proof, self.error))

    def set_resources(self, uint64_t threads, uint64_t milliseconds, uint64_t memory):
        self.check(c.oreform_options_set_threads(self.options, threads, self.error))
        self.check(c.oreform_options_set_time_limit(self.options, milliseconds, self.error))
        self.check(c.oreform_options_set_memory_limit(self.options, memory, self.error))

    def set_progress(self, progress):
        self.progress = progress
        # Signals reach the main thread only, so the others need not compete for the GIL.
        if progress is not None or threading.current_thread() is threading.main_thread():
            self.check(c.oreform_options_set_callback(self.options, poll, <void *>self, self.error))

    def set_size_limit(self, str name, uint64_t limit):
        self.check(c.oreform_options_set_size_limit(self.options, encoded(name), limit, self.error))

    def set_reader(self, str name, str value):
        self.check(c.oreform_options_set_reader(self.options, encoded(name), encoded(value), self.error))

    def set_field(self, parameters, minimal_polynomial):
        cdef Ring ring = Ring()
        cdef Operator polynomial
        self.check(c.oreform_ring_new(
            c.OREFORM_RING_COMMUTATIVE, b"t", b"D", encoded(",".join(parameters)), &ring.handle, self.error))
        self.ring = ring
        if minimal_polynomial is not None:
            places = (0,) + (None,) * len(parameters)
            polynomial = self.only_entry(self.load(1, 1, [[(minimal_polynomial, None)]], places))
            ring = Ring()
            with nogil:
                status = c.oreform_ring_with_algebraic(
                    self.ring.handle, b"a", polynomial.handle, self.options, &ring.handle, self.error)
            self.check(status)
            self.ring = ring

    def set_twist(self, sigma_t, delta_t, tuple places):
        cdef Ring ring = Ring()
        cdef Operator sigma = self.only_entry(self.load(1, 1, [[sigma_t]], places))
        cdef Operator delta = self.only_entry(self.load(1, 1, [[delta_t]], places))
        self.check(c.oreform_ring_with_twist(
            self.ring.handle, sigma.handle, delta.handle, self.options, &ring.handle, self.error))
        self.ring = ring

    def other_ring(self, Matrix a not None):
        cdef Ring ring = Ring()
        cdef Operator sigma = Operator(), delta = Operator()
        cdef int32_t is_same = 0
        cdef uint64_t count = 0
        cdef string_t *name
        self.check(c.oreform_matrix_ring(a.handle, &ring.handle, self.error))
        self.check(c.oreform_ring_equal(ring.handle, self.ring.handle, &is_same, self.error))
        if is_same:
            return None
        self.check(c.oreform_ring_generator_count(ring.handle, &count, self.error))
        names = []
        for index in range(count):
            name = NULL
            status = c.oreform_ring_generator_name(ring.handle, index, &name, self.error)
            names.append(self.take(status, &name))
        self.check(c.oreform_ring_sigma(ring.handle, &sigma.handle, self.error))
        self.check(c.oreform_ring_delta(ring.handle, &delta.handle, self.error))
        return names, self.one_by_one(sigma), self.one_by_one(delta)

    def load(self, rows, columns, entries, tuple places):
        denominators, body, count = array("q"), array("q"), 0
        # The library reduces the fractions over one denominator together.
        numbers = {}
        for entry in entries:
            body.append(len(entry))
            for numerator, denominator in entry:
                key = denominator and frozenset(denominator.items())
                if key is not None and key not in numbers:
                    count += 1
                    numbers[key] = count
                    write_polynomial(denominators, denominator, places)
                body.append(numbers.get(key, 0))
                write_polynomial(body, numerator, places)
        words = array("q", [c.OREFORM_BULK_VERSION, len(places), rows, columns, count]) + denominators + body
        cdef size_t start, length
        start, length = words.buffer_info()
        cdef Matrix a = Matrix()
        with nogil:
            status = c.oreform_matrix_import(
                self.ring.handle, <const uint64_t *>start, length, self.options, &a.handle, self.error)
        self.check(status)
        return a

    def export(self, Matrix a not None, build, list sources):
        cdef uint64_t length = 0
        with nogil:
            status = c.oreform_matrix_export_length(a.handle, self.options, &length, self.error)
        self.check(status)
        cdef bytes storage = PyBytes_FromStringAndSize(NULL, 8 * length)
        cdef uint64_t *words = <uint64_t *><char *>storage
        with nogil:
            status = c.oreform_matrix_export(a.handle, self.options, words, length, self.error)
        self.check(status)

        cdef Reader reader = Reader()
        reader.position, reader.generators, reader.sources = words + 2, words[1], sources
        rows = reader.word()
        columns = reader.word()
        denominators = [None] + [build(reader.polynomial()) for _ in range(reader.word())]
        entries = []
        for _ in range(rows * columns):
            entries.append([])
            for _power in range(reader.word()):
                denominator = denominators[reader.word()]
                entries[-1].append((build(reader.polynomial()), denominator))
        return rows, columns, entries

    cdef Operator only_entry(self, Matrix a):
        cdef Operator entry = Operator()
        self.check(c.oreform_matrix_get(a.handle, 0, 0, &entry.handle, self.error))
        return entry

    cdef Matrix one_by_one(self, Operator entry):
        cdef Matrix a = Matrix()
        cdef Ring ring = Ring()
        self.check(c.oreform_operator_ring(entry.handle, &ring.handle, self.error))
        self.check(c.oreform_matrix_zero(ring.handle, 1, 1, NULL, &a.handle, self.error))
        self.check(c.oreform_matrix_set(a.handle, 0, 0, entry.handle, self.error))
        return a

    def first_order_system(self, Matrix m not None):
        cdef Matrix a = Matrix()
        with nogil:
            status = c.oreform_matrix_first_order_system(m.handle, self.options, &a.handle, self.error)
        self.check(status)
        return a

    def primitive(self, Matrix a not None):
        cdef Operator entry = self.only_entry(a), primitive = Operator()
        with nogil:
            status = c.oreform_operator_primitive(entry.handle, self.options, &primitive.handle, self.error)
        self.check(status)
        return self.one_by_one(primitive)

    def questions(self):
        cdef string_t *text = NULL
        return self.take(c.oreform_questions(&text, self.error), &text)

    def ask(self, str question, inputs, settings):
        cdef Request request = Request()
        cdef Reply reply = Reply()
        self.check(c.oreform_request_new(encoded(question), &request.handle, self.error))
        for name, value in settings.items():
            self.check(c.oreform_request_set(request.handle, encoded(name), encoded(value), self.error))
        for name, given in inputs:
            if isinstance(given, Matrix):
                status = c.oreform_request_add_matrix(
                    request.handle, encoded(name), (<Matrix>given).handle, self.error)
            else:
                status = c.oreform_request_add_text(
                    request.handle, encoded(name), <bytes?>given, len(given), self.error)
            self.check(status)
        with nogil:
            status = c.oreform_ask(request.handle, self.options, &reply.handle, self.error)
        self.check(status)
        return reply

    def json(self, Reply reply not None):
        cdef string_t *text = NULL
        with nogil:
            status = c.oreform_answer_to_string(
                reply.handle, c.OREFORM_FORMAT_JSON, self.options, &text, self.error)
        return self.take(status, &text)

    def notes(self, Reply reply not None):
        cdef string_t *text = NULL
        return self.take(c.oreform_answer_notes(reply.handle, &text, self.error), &text).splitlines()

    def value(self, Reply reply not None, str path=""):
        cdef bytes place = path.encode()
        cdef int32_t kind = 0
        cdef uint64_t count = 0
        cdef string_t *string = NULL
        cdef Matrix a
        self.check(c.oreform_answer_kind(reply.handle, place, &kind, self.error))
        if kind == c.OREFORM_VALUE_ABSENT:
            return None
        if kind in MATRIX_KINDS:
            a = Matrix()
            a.kind = MATRIX_KINDS[kind]
            self.check(c.oreform_answer_matrix(reply.handle, place, &a.handle, self.error))
            return a
        if kind == c.OREFORM_VALUE_TEXT or kind == c.OREFORM_VALUE_RECORD:
            text = self.take(c.oreform_answer_text(reply.handle, place, &string, self.error), &string)
            if kind == c.OREFORM_VALUE_TEXT:
                return text
            if text.splitlines() == ["head", "arguments"]:
                return Expression()
            return {name: self.value(reply, f"{path}{name}/") for name in text.splitlines()}
        self.check(c.oreform_answer_count(reply.handle, place, &count, self.error))
        if kind == c.OREFORM_VALUE_LIST:
            return [self.value(reply, f"{path}{index}/") for index in range(count)]
        return count != 0 if kind == c.OREFORM_VALUE_BOOLEAN else count
