// oreform for C++17: handles that free themselves, and exceptions in place of statuses.
// Each function is the one of that name in oreform.h, which documents it. Copies are cheap,
// and any number of threads may share a const object.

#ifndef OREFORM_HPP
#define OREFORM_HPP

#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "oreform.h"

namespace oreform {

// What every failed call throws.
class Error : public std::runtime_error {
public:
    explicit Error(const oreform_error *error)
        : std::runtime_error(oreform_error_message(error)),
          status_(oreform_error_status(error)),
          line_(oreform_error_line(error)),
          column_(oreform_error_column(error)) {}

    oreform_status status() const noexcept { return status_; }
    uint64_t line() const noexcept { return line_; }
    uint64_t column() const noexcept { return column_; }

private:
    oreform_status status_;
    uint64_t line_, column_;
};

namespace detail {

// An exception may not cross the library, so a callback's waits here until the call has returned.
inline thread_local std::exception_ptr callback_exception;

template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
    std::unique_ptr<oreform_error, decltype(&oreform_error_free)> error(oreform_error_new(),
                                                                        oreform_error_free);
    if (function(arguments..., error.get()) == OREFORM_OK) return;
    if (callback_exception) std::rethrow_exception(std::exchange(callback_exception, nullptr));
    throw Error(error.get());
}

template <class Value, class Function, class... Arguments>
Value value(Function function, Arguments... arguments) {
    Value out{};
    call(function, arguments..., &out);
    return out;
}

template <class Object, class Function, class... Arguments>
Object make(Function function, Arguments... arguments) {
    return Object(value<typename Object::handle_type *>(function, arguments...));
}

template <class Raw, void (*release)(Raw *)>
class Handle {
public:
    using handle_type = Raw;
    // Takes over a handle from the C interface.
    explicit Handle(Raw *raw) : raw_(raw, release) {}
    // Lends the handle to the C interface.
    const Raw *get() const noexcept { return raw_.get(); }

protected:
    std::shared_ptr<Raw> raw_;
};

inline std::string take(oreform_string *raw) {
    Handle<oreform_string, oreform_string_free> owner(raw);
    return {value<const char *>(oreform_string_data, raw), value<uint64_t>(oreform_string_length, raw)};
}

template <class Function, class... Arguments>
std::string string(Function function, Arguments... arguments) {
    return take(value<oreform_string *>(function, arguments...));
}

template <class Object, class Function>
Object parse(Function function, const oreform_ring *ring, std::string_view text,
             const oreform_options *options, std::string *notes) {
    typename Object::handle_type *raw = nullptr;
    oreform_string *lines = nullptr;
    call(function, ring, text.data(), text.size(), options, &raw, notes ? &lines : nullptr);
    Object object(raw);
    if (notes) *notes = take(lines);
    return object;
}

template <class Length, class Write, class Raw>
std::vector<uint64_t> words(Length length, Write write, const Raw *raw, const oreform_options *options) {
    std::vector<uint64_t> words(value<uint64_t>(length, raw, options));
    call(write, raw, options, words.data(), words.size());
    return words;
}

} // namespace detail

// Setters return the object, so that they chain. It can be moved but not copied.
class Options {
public:
    // Is given the phase, the steps done and their total or 0. Returning false, or throwing, cancels.
    using Callback = std::function<bool(int32_t phase, uint64_t done, uint64_t total)>;
    // Is given the text and the numbers of an oreform_estimate_callback. It must not throw.
    using EstimateCallback = std::function<void(std::string_view text, const std::vector<uint64_t> &numbers)>;

    Options() : raw_(detail::value<oreform_options *>(oreform_options_new), oreform_options_free) {}

    Options &algorithm(int32_t algorithm) { return set(oreform_options_set_algorithm, algorithm); }
    Options &proof(bool wanted) { return set(oreform_options_set_proof, wanted); }
    Options &transform(bool wanted = true) { return set(oreform_options_set_transform, wanted); }
    Options &side(int32_t side) { return set(oreform_options_set_side, side); }
    Options &shifts(const std::vector<int64_t> &shifts) {
        return set(oreform_options_set_shifts, shifts.data(), shifts.size());
    }
    Options &threads(uint64_t threads) { return set(oreform_options_set_threads, threads); }
    Options &time_limit(std::chrono::duration<uint64_t, std::milli> limit) {
        return set(oreform_options_set_time_limit, limit.count());
    }
    Options &memory_limit(uint64_t bytes) { return set(oreform_options_set_memory_limit, bytes); }
    Options &size_limit(const std::string &name, uint64_t limit) {
        return set(oreform_options_set_size_limit, name.c_str(), limit);
    }
    Options &reader(const std::string &name, const std::string &value) {
        return set(oreform_options_set_reader, name.c_str(), value.c_str());
    }
    Options &callback(Callback callback) {
        callback_ = callback ? std::make_unique<Callback>(std::move(callback)) : nullptr;
        return set(oreform_options_set_callback, callback_ ? &relay : nullptr, callback_.get());
    }
    Options &estimate_callback(EstimateCallback callback) {
        listener_ = callback ? std::make_unique<EstimateCallback>(std::move(callback)) : nullptr;
        return set(oreform_options_set_estimate_callback, listener_ ? &tell : nullptr, listener_.get());
    }

    void cancel() const noexcept { oreform_options_cancel(get()); }
    void reset_cancel() const noexcept { oreform_options_reset_cancel(get()); }
    const oreform_options *get() const noexcept { return raw_.get(); }

private:
    template <class Function, class... Arguments>
    Options &set(Function function, Arguments... arguments) {
        detail::call(function, raw_.get(), arguments...);
        return *this;
    }

    static int32_t relay(void *callback, int32_t phase, uint64_t done, uint64_t total) {
        try {
            return !(*static_cast<Callback *>(callback))(phase, done, total);
        } catch (...) {
            detail::callback_exception = std::current_exception();
            return 1;
        }
    }

    static void tell(void *callback, const char *text, const uint64_t *numbers, uint64_t count) noexcept {
        (*static_cast<EstimateCallback *>(callback))(text, {numbers, numbers + count});
    }

    std::unique_ptr<oreform_options, decltype(&oreform_options_free)> raw_;
    std::unique_ptr<Callback> callback_;
    std::unique_ptr<EstimateCallback> listener_;
};

class Answer;
class Operator;

class Ring : public detail::Handle<oreform_ring, oreform_ring_free> {
public:
    using Handle::Handle;
    explicit Ring(int32_t kind = OREFORM_RING_DIFF, const std::string &variable = "t",
                  const std::string &operator_name = "D", const std::string &parameters = "")
        : Handle(detail::value<oreform_ring *>(oreform_ring_new, kind, variable.c_str(),
                                               operator_name.c_str(), parameters.c_str())) {}
    static Ring parse(const std::string &spec, const Options &o = {}) {
        return detail::make<Ring>(oreform_ring_parse, spec.c_str(), o.get());
    }
    Ring with_algebraic(const std::string &name, const Operator &minimal_polynomial,
                        const Options &o = {}) const;
    Ring with_twist(const Operator &sigma_t, const Operator &delta_t, const Options &o = {}) const;

    int32_t kind() const { return detail::value<int32_t>(oreform_ring_kind, get()); }
    uint64_t generator_count() const { return detail::value<uint64_t>(oreform_ring_generator_count, get()); }
    uint64_t parameter_count() const { return detail::value<uint64_t>(oreform_ring_parameter_count, get()); }
    std::string generator_name(uint64_t index) const {
        return detail::string(oreform_ring_generator_name, get(), index);
    }
    std::string operator_name() const { return detail::string(oreform_ring_operator_name, get()); }
    Answer functions() const;
    Operator sigma() const;
    Operator delta() const;
    Operator minimal_polynomial() const;
    std::string to_string(int32_t format = OREFORM_FORMAT_EXPRESSION, const Options &o = {}) const {
        return detail::string(oreform_ring_to_string, get(), format, o.get());
    }

    bool operator==(const Ring &b) const {
        return detail::value<int32_t>(oreform_ring_equal, get(), b.get());
    }
    bool operator!=(const Ring &b) const { return !(*this == b); }
    friend std::ostream &operator<<(std::ostream &out, const Ring &a) { return out << a.to_string(); }
};

class Operator : public detail::Handle<oreform_operator, oreform_operator_free> {
    template <class Function, class... Arguments>
    Operator then(Function function, Arguments... arguments) const {
        return detail::make<Operator>(function, get(), arguments...);
    }

    template <class Function>
    std::pair<Operator, Operator> divide(Function function, const Operator &b, const Options &o) const {
        oreform_operator *quotient = nullptr, *remainder = nullptr;
        detail::call(function, get(), b.get(), o.get(), &quotient, &remainder);
        return {Operator(quotient), Operator(remainder)};
    }

public:
    using Handle::Handle;
    static Operator from_integer(const Ring &ring, int64_t value) {
        return detail::make<Operator>(oreform_operator_from_integer, ring.get(), value);
    }
    static Operator from_name(const Ring &ring, const std::string &name) {
        return detail::make<Operator>(oreform_operator_from_name, ring.get(), name.c_str());
    }
    static Operator parse(const Ring &ring, std::string_view text, const Options &o = {},
                          std::string *notes = nullptr) {
        return detail::parse<Operator>(oreform_operator_parse, ring.get(), text, o.get(), notes);
    }
    static Operator parse(std::string_view text, const Options &o = {}, std::string *notes = nullptr) {
        return detail::parse<Operator>(oreform_operator_parse, nullptr, text, o.get(), notes);
    }
    static Operator import_words(const Ring &ring, const std::vector<uint64_t> &words,
                                 const Options &o = {}) {
        return detail::make<Operator>(oreform_operator_import, ring.get(), words.data(), words.size(),
                                      o.get());
    }
    std::vector<uint64_t> export_words(const Options &o = {}) const {
        return detail::words(oreform_operator_export_length, oreform_operator_export, get(), o.get());
    }
    std::string to_string(int32_t format = OREFORM_FORMAT_EXPRESSION, const Options &o = {}) const {
        return detail::string(oreform_operator_to_string, get(), format, o.get());
    }

    Ring ring() const { return detail::make<Ring>(oreform_operator_ring, get()); }
    int64_t order() const { return detail::value<int64_t>(oreform_operator_order, get()); }
    Operator coefficient(uint64_t power) const { return then(oreform_operator_coefficient, power); }

    Operator add(const Operator &b, const Options &o = {}) const {
        return then(oreform_operator_add, b.get(), o.get());
    }
    Operator sub(const Operator &b, const Options &o = {}) const {
        return then(oreform_operator_sub, b.get(), o.get());
    }
    Operator mul(const Operator &b, const Options &o = {}) const {
        return then(oreform_operator_mul, b.get(), o.get());
    }
    Operator neg(const Options &o = {}) const { return then(oreform_operator_neg, o.get()); }
    Operator pow(uint64_t exponent, const Options &o = {}) const {
        return then(oreform_operator_pow, exponent, o.get());
    }
    Operator apply(const Operator &f, const Options &o = {}) const {
        return then(oreform_operator_apply, f.get(), o.get());
    }
    Operator adjoint(const Options &o = {}) const { return then(oreform_operator_adjoint, o.get()); }
    Operator monic(const Options &o = {}) const { return then(oreform_operator_monic, o.get()); }
    Operator primitive(const Options &o = {}) const { return then(oreform_operator_primitive, o.get()); }
    // The quotient and the remainder.
    std::pair<Operator, Operator> right_divide(const Operator &b, const Options &o = {}) const {
        return divide(oreform_operator_right_divide, b, o);
    }
    std::pair<Operator, Operator> left_divide(const Operator &b, const Options &o = {}) const {
        return divide(oreform_operator_left_divide, b, o);
    }

    Operator operator+(const Operator &b) const { return add(b); }
    Operator operator-(const Operator &b) const { return sub(b); }
    Operator operator*(const Operator &b) const { return mul(b); }
    Operator operator-() const { return neg(); }
    bool operator==(const Operator &b) const {
        return detail::value<int32_t>(oreform_operator_equal, get(), b.get());
    }
    bool operator!=(const Operator &b) const { return !(*this == b); }
    friend std::ostream &operator<<(std::ostream &out, const Operator &a) { return out << a.to_string(); }
};

inline Ring Ring::with_algebraic(const std::string &name, const Operator &polynomial,
                                 const Options &o) const {
    return detail::make<Ring>(oreform_ring_with_algebraic, get(), name.c_str(), polynomial.get(), o.get());
}
inline Ring Ring::with_twist(const Operator &sigma_t, const Operator &delta_t, const Options &o) const {
    return detail::make<Ring>(oreform_ring_with_twist, get(), sigma_t.get(), delta_t.get(), o.get());
}
inline Operator Ring::sigma() const { return detail::make<Operator>(oreform_ring_sigma, get()); }
inline Operator Ring::delta() const { return detail::make<Operator>(oreform_ring_delta, get()); }
inline Operator Ring::minimal_polynomial() const {
    return detail::make<Operator>(oreform_ring_minimal_polynomial, get());
}

class Matrix : public detail::Handle<oreform_matrix, oreform_matrix_free> {
    template <class Function, class... Arguments>
    Matrix then(Function function, Arguments... arguments) const {
        return detail::make<Matrix>(function, get(), arguments...);
    }

public:
    using Handle::Handle;
    static Matrix zero(const Ring &ring, uint64_t rows, uint64_t columns, const Options &o = {}) {
        return detail::make<Matrix>(oreform_matrix_zero, ring.get(), rows, columns, o.get());
    }
    static Matrix identity(const Ring &ring, uint64_t size, const Options &o = {}) {
        return detail::make<Matrix>(oreform_matrix_identity, ring.get(), size, o.get());
    }
    static Matrix parse(const Ring &ring, std::string_view text, const Options &o = {},
                        std::string *notes = nullptr) {
        return detail::parse<Matrix>(oreform_matrix_parse, ring.get(), text, o.get(), notes);
    }
    static Matrix parse(std::string_view text, const Options &o = {}, std::string *notes = nullptr) {
        return detail::parse<Matrix>(oreform_matrix_parse, nullptr, text, o.get(), notes);
    }
    static Matrix import_words(const Ring &ring, const std::vector<uint64_t> &words, const Options &o = {}) {
        return detail::make<Matrix>(oreform_matrix_import, ring.get(), words.data(), words.size(), o.get());
    }
    std::vector<uint64_t> export_words(const Options &o = {}) const {
        return detail::words(oreform_matrix_export_length, oreform_matrix_export, get(), o.get());
    }
    std::string to_string(int32_t format = OREFORM_FORMAT_EXPRESSION, const Options &o = {}) const {
        return detail::string(oreform_matrix_to_string, get(), format, o.get());
    }

    Ring ring() const { return detail::make<Ring>(oreform_matrix_ring, get()); }
    // The numbers of rows and of columns.
    std::pair<uint64_t, uint64_t> shape() const {
        std::pair<uint64_t, uint64_t> shape;
        detail::call(oreform_matrix_shape, get(), &shape.first, &shape.second);
        return shape;
    }
    // The entry, as oreform_matrix_get gives it.
    Operator operator()(uint64_t row, uint64_t column) const {
        return detail::make<Operator>(oreform_matrix_get, get(), row, column);
    }
    void set(uint64_t row, uint64_t column, const Operator &entry) {
        *this = then(oreform_matrix_copy); // Copies of this object share the old handle.
        detail::call(oreform_matrix_set, raw_.get(), row, column, entry.get());
    }

    Matrix add(const Matrix &b, const Options &o = {}) const {
        return then(oreform_matrix_add, b.get(), o.get());
    }
    Matrix sub(const Matrix &b, const Options &o = {}) const {
        return then(oreform_matrix_sub, b.get(), o.get());
    }
    Matrix mul(const Matrix &b, const Options &o = {}) const {
        return then(oreform_matrix_mul, b.get(), o.get());
    }
    Matrix neg(const Options &o = {}) const { return then(oreform_matrix_neg, o.get()); }
    Matrix apply(const Matrix &f, const Options &o = {}) const {
        return then(oreform_matrix_apply, f.get(), o.get());
    }
    Matrix transpose(const Options &o = {}) const { return then(oreform_matrix_transpose, o.get()); }
    Matrix adjoint(const Options &o = {}) const { return then(oreform_matrix_adjoint, o.get()); }
    Matrix first_order_system(const Options &o = {}) const {
        return then(oreform_matrix_first_order_system, o.get());
    }
    Matrix permute_columns(const std::vector<uint64_t> &order, const Options &o = {}) const {
        return then(oreform_matrix_permute_columns, order.data(), order.size(), o.get());
    }
    Matrix specialise(const std::string &parameter, const Operator &value, const Options &o = {}) const {
        return then(oreform_matrix_specialise, parameter.c_str(), value.get(), o.get());
    }

    Matrix operator+(const Matrix &b) const { return add(b); }
    Matrix operator-(const Matrix &b) const { return sub(b); }
    Matrix operator*(const Matrix &b) const { return mul(b); }
    Matrix operator-() const { return neg(); }
    bool operator==(const Matrix &b) const {
        return detail::value<int32_t>(oreform_matrix_equal, get(), b.get());
    }
    bool operator!=(const Matrix &b) const { return !(*this == b); }
    friend std::ostream &operator<<(std::ostream &out, const Matrix &a) { return out << a.to_string(); }
};

struct Pivot {
    uint64_t column, order;
};

class Result : public detail::Handle<oreform_result, oreform_result_free> {
public:
    using Handle::Handle;
    Matrix matrix(int32_t part = OREFORM_PART_FORM) const {
        return detail::make<Matrix>(oreform_result_matrix, get(), part);
    }
    Matrix expression(uint64_t unknown) const {
        return detail::make<Matrix>(oreform_result_expression, get(), unknown);
    }
    uint64_t rank() const { return detail::value<uint64_t>(oreform_result_rank, get()); }
    std::vector<Pivot> pivots() const {
        std::vector<uint64_t> pairs(2 * rank());
        detail::call(oreform_result_pivots, get(), pairs.data(), pairs.size());
        std::vector<Pivot> pivots;
        for (size_t i = 0; i < pairs.size(); i += 2) pivots.push_back({pairs[i], pairs[i + 1]});
        return pivots;
    }
};

#define OREFORM_OF_MATRIX(Type, finish, name)                    \
    inline Type name(const Matrix &a, const Options &o = {}) {   \
        return detail::finish(oreform_##name, a.get(), o.get()); \
    }
OREFORM_OF_MATRIX(Result, make<Result>, hermite)
OREFORM_OF_MATRIX(Result, make<Result>, popov)
OREFORM_OF_MATRIX(Result, make<Result>, weak_popov)
OREFORM_OF_MATRIX(Result, make<Result>, row_reduced)
OREFORM_OF_MATRIX(Result, make<Result>, jacobson)
OREFORM_OF_MATRIX(uint64_t, value<uint64_t>, rank)
OREFORM_OF_MATRIX(int64_t, value<int64_t>, determinant_degree)
OREFORM_OF_MATRIX(Matrix, make<Matrix>, kernel)
OREFORM_OF_MATRIX(Matrix, make<Matrix>, inverse)
OREFORM_OF_MATRIX(Matrix, make<Matrix>, left_inverse)
OREFORM_OF_MATRIX(Matrix, make<Matrix>, right_inverse)
OREFORM_OF_MATRIX(Operator, make<Operator>, lclm)
OREFORM_OF_MATRIX(Operator, make<Operator>, lcrm)
OREFORM_OF_MATRIX(bool, value<int32_t>, is_hermite)
OREFORM_OF_MATRIX(bool, value<int32_t>, is_popov)
OREFORM_OF_MATRIX(bool, value<int32_t>, is_weak_popov)
OREFORM_OF_MATRIX(bool, value<int32_t>, is_row_reduced)
OREFORM_OF_MATRIX(bool, value<int32_t>, is_unimodular)
#undef OREFORM_OF_MATRIX

namespace detail {

template <class Function>
Operator divisor(Function function, const Matrix &a, const Options &o, Matrix *cofactors) {
    oreform_operator *raw = nullptr;
    oreform_matrix *found = nullptr;
    call(function, a.get(), o.get(), &raw, cofactors ? &found : nullptr);
    Operator divisor(raw);
    if (cofactors) *cofactors = Matrix(found);
    return divisor;
}

} // namespace detail

inline Operator gcrd(const Matrix &operators, const Options &o = {}, Matrix *cofactors = nullptr) {
    return detail::divisor(oreform_gcrd, operators, o, cofactors);
}
inline Operator gcld(const Matrix &operators, const Options &o = {}, Matrix *cofactors = nullptr) {
    return detail::divisor(oreform_gcld, operators, o, cofactors);
}
inline Matrix solve(const Matrix &a, const Matrix &b, const Options &o = {}) {
    return detail::make<Matrix>(oreform_solve, a.get(), b.get(), o.get());
}
inline Operator uncouple(const Matrix &a, uint64_t unknown, const Options &o = {}) {
    return detail::make<Operator>(oreform_uncouple, a.get(), unknown, o.get());
}
inline Result uncouple_system(const Matrix &a, uint64_t unknown, const Matrix *b, bool others,
                              const Options &o = {}) {
    return detail::make<Result>(oreform_uncouple_system, a.get(), unknown, b ? b->get() : nullptr, others,
                                o.get());
}
inline bool same_module(const Matrix &a, const Matrix &b, const Options &o = {}) {
    return detail::value<int32_t>(oreform_same_module, a.get(), b.get(), o.get());
}
inline bool verify(const Matrix &a, const Matrix &h, const Matrix &u, const Options &o = {}) {
    return detail::value<int32_t>(oreform_verify, a.get(), h.get(), u.get(), o.get());
}
inline bool verify_transform(const Matrix &a, const Matrix &b, const Matrix &u, const Options &o = {}) {
    return detail::value<int32_t>(oreform_verify_transform, a.get(), b.get(), u.get(), o.get());
}

// The results of a request. A path is a name such as "H", or leads into lists and records as "points/0/kind".
class Answer : public detail::Handle<oreform_answer, oreform_answer_free> {
public:
    using Handle::Handle;
    int32_t kind(const std::string &path) const {
        return detail::value<int32_t>(oreform_answer_kind, get(), path.c_str());
    }
    Matrix matrix(const std::string &path) const {
        return detail::make<Matrix>(oreform_answer_matrix, get(), path.c_str());
    }
    // An operator, or one of a list of them.
    Operator entry(const std::string &path = "operator", uint64_t index = 0) const {
        return matrix(path)(index, 0);
    }
    uint64_t count(const std::string &path) const {
        return detail::value<uint64_t>(oreform_answer_count, get(), path.c_str());
    }
    std::string text(const std::string &path) const {
        return detail::string(oreform_answer_text, get(), path.c_str());
    }
    std::string notes() const { return detail::string(oreform_answer_notes, get()); }
    std::string to_string(int32_t format = OREFORM_FORMAT_TEXT, const Options &o = {}) const {
        return detail::string(oreform_answer_to_string, get(), format, o.get());
    }
    friend std::ostream &operator<<(std::ostream &out, const Answer &a) { return out << a.to_string(); }
};

inline Answer Ring::functions() const { return detail::make<Answer>(oreform_ring_functions, get()); }

// Any question by its name in the command. Setters chain. It can be moved but not copied.
class Request {
public:
    explicit Request(const std::string &question)
        : raw_(detail::value<oreform_request *>(oreform_request_new, question.c_str()), oreform_request_free) {}

    Request &set(const std::string &name, const std::string &value = "true") {
        return change(oreform_request_set, name.c_str(), value.c_str());
    }
    Request &add(const std::string &input, const Matrix &matrix) {
        return change(oreform_request_add_matrix, input.c_str(), matrix.get());
    }
    Request &add(const std::string &input, const Operator &a) {
        auto matrix = Matrix::zero(a.ring(), 1, 1);
        matrix.set(0, 0, a);
        return add(input, matrix);
    }
    Request &add(const std::string &input, std::string_view text) {
        return change(oreform_request_add_text, input.c_str(), text.data(), text.size());
    }
    Answer ask(const Options &o = {}) const { return detail::make<Answer>(oreform_ask, get(), o.get()); }
    const oreform_request *get() const noexcept { return raw_.get(); }

private:
    template <class Function, class... Arguments>
    Request &change(Function function, Arguments... arguments) {
        detail::call(function, raw_.get(), arguments...);
        return *this;
    }

    std::unique_ptr<oreform_request, decltype(&oreform_request_free)> raw_;
};

inline std::string questions() { return detail::string(oreform_questions); }

} // namespace oreform

#endif // OREFORM_HPP
