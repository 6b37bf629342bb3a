// Every computation, through the C++ wrapper, checked by the identity that defines it.

#include <cstdlib>
#include <iostream>

#include <oreform.hpp>

using namespace oreform;

#define CHECK(claim) ((claim) ? void() : (std::cerr << __LINE__ << ": " #claim "\n", std::exit(1)))
#define THROWS(status, call) CHECK(status_of([&] { call; }) == status)

template <class Call>
static oreform_status status_of(Call call) try {
    call();
    return OREFORM_OK;
} catch (const Error &error) {
    return error.status();
}

static void operators(const Ring &ring) {
    const auto t = Operator::from_name(ring, "t"), d = Operator::from_name(ring, "D");
    const auto a = Operator::parse(ring, "t*D^2 + D + 1/t"), b = Operator::parse(ring, "2*t*D + 3");
    CHECK(d * t == ring.sigma() * d + ring.delta() && a.ring() == ring && a != b);
    CHECK(a.order() == 2 && (a - a).order() == -1 && a.coefficient(2) == t && a.coefficient(9) == a + -a);
    CHECK(b.pow(3) == b * b * b && b.coefficient(1) * b.monic() == b && a.primitive() == t * a);
    CHECK((a * b).adjoint() == b.adjoint() * a.adjoint() && a.adjoint().adjoint() == a);
    CHECK((a * b).apply(t * t) == a.apply(b.apply(t * t)));
    CHECK(Operator::import_words(ring, a.export_words()) == a && Operator::parse(ring, a.to_string()) == a);
    CHECK(Operator::parse(a.to_string(OREFORM_FORMAT_JSON)) == a);
    const auto [q, r] = a.right_divide(b);
    CHECK(q * b + r == a && r.order() < 1);
    const auto [p, s] = a.left_divide(b);
    CHECK(b * p + s == a && s.order() < 1);

    auto column = Matrix::zero(ring, 2, 1), cofactors = column;
    column.set(0, 0, (d + t) * b);
    column.set(1, 0, d * b);
    CHECK(cofactors == Matrix::zero(ring, 2, 1));
    CHECK(gcrd(column, {}, &cofactors) == b.monic() && (cofactors * column)(0, 0) == b.monic());
    const auto multiple = lclm(column);
    CHECK(multiple.order() == 3 && multiple.right_divide(d * b).second.order() == -1);
    const auto row = column.adjoint();
    const auto divisor = gcld(row, {}, &cofactors);
    CHECK(divisor == b.monic().adjoint() && (row * cofactors)(0, 0) == divisor && gcld(row) == divisor);
    CHECK(lcrm(row) == multiple.adjoint());
}

static void matrices(const Ring &ring) {
    const auto a = Matrix::parse(ring, "[[D, t], [1, t*D]]"), b = Matrix::parse(ring, "[[1, D], [0, 1]]");
    const auto f = Matrix::parse(ring, "[[t^2], [1/t]]"), one = Matrix::identity(ring, 2);
    CHECK(a + b - b == a && a + -a == Matrix::zero(ring, 2, 2) && a * one == a && a != b && a.ring() == ring);
    CHECK(a.transpose()(1, 0) == a(0, 1) && (a * b).adjoint() == b.adjoint() * a.adjoint());
    CHECK(a.permute_columns({1, 0}) == a * Matrix::parse(ring, "[[0, 1], [1, 0]]"));
    CHECK((a * b).apply(f) == a.apply(b.apply(f)) && one.apply(f) == f && f.shape().first == 2);
    CHECK(Matrix::import_words(ring, a.export_words()) == a);
    CHECK(determinant_degree(a) == 2 && determinant_degree(a - a) == -1 && rank(a) == 2);
    CHECK(is_unimodular(b) && !is_unimodular(a) && inverse(b) * b == one);
    CHECK(same_module(a, b * a) && !same_module(a, one));
    CHECK(solve(a, b * a) == b && solve(a, a * b, Options().side(OREFORM_SIDE_COLUMN)) == b);
    THROWS(OREFORM_NO_SOLUTION, solve(a, one));

    const auto tall = Matrix::parse(ring, "[[D], [t]]"), wide = tall.transpose();
    CHECK(kernel(tall).shape().first == 1 && kernel(tall) * tall == Matrix::zero(ring, 1, 1));
    CHECK(wide * kernel(wide, Options().side(OREFORM_SIDE_COLUMN)) == Matrix::zero(ring, 1, 1));
    CHECK(left_inverse(tall) * tall == Matrix::identity(ring, 1));
    CHECK(wide * right_inverse(wide) == Matrix::identity(ring, 1));
}

static void forms(const Ring &ring) {
    const auto a = Matrix::parse(ring, "[[D^2 + 1, D^2 + t], [D, D + 2]]");
    CHECK(!is_hermite(a) && !is_popov(a) && !is_weak_popov(a) && !is_row_reduced(a));
    using Form = Result (*)(const Matrix &, const Options &);
    using Checker = bool (*)(const Matrix &, const Options &);
    const std::pair<Form, Checker> all[] = {
        {hermite, is_hermite}, {popov, is_popov}, {weak_popov, is_weak_popov}, {row_reduced, is_row_reduced}};
    for (const auto &[form, checker] : all) {
        for (const int32_t side : {OREFORM_SIDE_ROW, OREFORM_SIDE_COLUMN}) {
            Options options;
            options.transform().side(side).shifts({0, 1});
            const auto result = form(a, options);
            const auto h = result.matrix(), u = result.matrix(OREFORM_PART_TRANSFORM);
            CHECK((side == OREFORM_SIDE_ROW ? u * a : a * u) == h && result.rank() == 2);
            CHECK(checker(h, options) && verify_transform(a, h, u, options));
        }
    }
    const auto result = hermite(a, Options().transform());
    const auto h = result.matrix(), u = result.matrix(OREFORM_PART_TRANSFORM);
    CHECK(verify(a, h, u) && !verify(a, h, -u) && popov(a, Options().shifts({9, 0})).matrix() == h);
    CHECK(result.pivots()[1].column == 1 && int64_t(result.pivots()[1].order) == h(1, 1).order());
    for (const int32_t algorithm :
         {OREFORM_ALGORITHM_MODULAR, OREFORM_ALGORITHM_LINEAR_SYSTEM, OREFORM_ALGORITHM_EUCLID}) {
        CHECK(hermite(a, Options().algorithm(algorithm)).matrix() == h);
    }
    const auto diagonal = jacobson(a, Options().transform());
    CHECK(diagonal.matrix(OREFORM_PART_TRANSFORM) * a * diagonal.matrix(OREFORM_PART_RIGHT_TRANSFORM) ==
          diagonal.matrix());
    CHECK(int64_t(diagonal.pivots()[0].order + diagonal.pivots()[1].order) == determinant_degree(a));
}

static void uncoupling() {
    // y0' = y1 and y1' = t*y0 + f, so y0'' - t*y0 = f.
    const Ring ring;
    const auto a = Matrix::parse(ring, "[[0, 1], [t, 0]]").first_order_system(),
               b = Matrix::parse(ring, "[[0], [1]]");
    CHECK(uncouple(a, 0) == Operator::parse(ring, "D^2 - t"));
    const auto result = uncouple_system(a, 0, &b, true);
    CHECK(result.matrix(OREFORM_PART_EQUATION) == Matrix::parse(ring, "[[D^2 - t, 1]]"));
    CHECK(result.expression(1) == Matrix::parse(ring, "[[D, 0]]"));
    CHECK(result.matrix(OREFORM_PART_SYSTEM) == Matrix::parse(ring, "[[-D, 1], [D^2 - t, 0]]"));
    CHECK(result.matrix(OREFORM_PART_SYSTEM_RIGHT_SIDE) == b);
    THROWS(OREFORM_INVALID_ARGUMENT, result.rank());
    THROWS(OREFORM_INVALID_ARGUMENT, result.expression(2));
    THROWS(OREFORM_NO_SOLUTION, uncouple_system(a, 0, nullptr, false).expression(1));
    const auto underdetermined = uncouple_system(Matrix::parse(ring, "[[D, 1]]"), 0, nullptr, true);
    THROWS(OREFORM_NO_SOLUTION, underdetermined.matrix(OREFORM_PART_EQUATION));
}

static void parameters() {
    const Ring plain(OREFORM_RING_SHIFT, "n", "S", "q, eps");
    const auto n = Operator::from_name(plain, "n"), q = Operator::from_name(plain, "q");
    const auto ring =
        plain.with_twist(q * n, n - n).with_algebraic("I", n * n + Operator::from_integer(plain, 1));
    CHECK(ring.kind() == OREFORM_RING_QSHIFT && ring != plain && ring.operator_name() == "S");
    CHECK(ring.generator_count() == 4 && ring.parameter_count() == 2 && ring.generator_name(3) == "I");
    CHECK(ring.minimal_polynomial() == Operator::parse(ring, "n^2 + 1") &&
          plain.minimal_polynomial().order() == -1);
    CHECK(ring.to_string() == "Q(I | I^2 + 1)(q, eps)(n)[S; qshift:q]");

    const auto a = Matrix::parse(ring, "[[S, eps*n], [I, S]]");
    const auto value = Operator::parse(ring, "2/3");
    CHECK(hermite(a).matrix().specialise("q", value) == hermite(a.specialise("q", value)).matrix());
    CHECK(a.specialise("q", value).ring().parameter_count() == 1);
    THROWS(OREFORM_DIVISION_BY_ZERO, Matrix::parse(ring, "[[1/(3*eps - 2)]]").specialise("eps", value));
}

static void exceptions() {
    try {
        Matrix::parse("[[t,\n  )]]");
        CHECK(false);
    } catch (const Error &error) {
        CHECK(error.status() == OREFORM_PARSE_ERROR && error.line() == 2 && error.column() == 3);
    }
    std::string notes;
    const auto a = Matrix::parse("[[x]]", Options().reader("var", "x"), &notes);
    CHECK(notes.find("no operator") != std::string::npos);
    CHECK(Operator::parse("t + 1", {}, &notes).order() == 0 && notes.empty());
    THROWS(OREFORM_SIZE_LIMIT, Matrix::identity(a.ring(), 3, Options().size_limit("dimension", 2)));
    THROWS(OREFORM_MEMORY_LIMIT, Matrix::identity(a.ring(), 1000, Options().memory_limit(1000).threads(1)));
    THROWS(OREFORM_TIME_LIMIT,
           Operator::parse("t + D").pow(5000, Options().time_limit(std::chrono::milliseconds(5))));

    Options options;
    THROWS(OREFORM_CANCELLED, rank(a, options.callback([](int32_t, uint64_t, uint64_t) { return false; })));
    try {
        rank(a, options.callback([](int32_t, uint64_t, uint64_t) -> bool { throw 7; }));
        CHECK(false);
    } catch (int thrown) {
        CHECK(thrown == 7);
    }
    options.estimate_callback([](auto, auto &) { CHECK(false); }); // Short work has no estimate.
    options.callback(nullptr).cancel();
    THROWS(OREFORM_CANCELLED, rank(a, options));
    options.reset_cancel();
    CHECK(rank(a, options) == 1);
}

static void requests() {
    const Ring ring;
    const auto of = [&](const char *text) { return Operator::parse(ring, text); };
    const auto airy = of("D^2 - t");
    const auto about = [&](const char *question) { return std::move(Request(question).add("a", airy)); };
    const auto square = about("symmetric-power").set("exponent", "2").ask(Options().proof(false));
    CHECK(square.entry() == of("D^3 - 4*t*D - 2") && square.count("proved") == 0);
    CHECK(about("symmetric-product").add("a", airy).ask().entry() == square.entry());
    CHECK(about("exterior-power").set("exponent", "2").ask().entry() == of("D"));
    CHECK(about("compose").add("with", "-t").ask().entry() == of("D^2 + t"));
    CHECK(about("divide").add("b", of("D")).ask().entry("remainder") == of("-t"));
    CHECK(about("to-recurrence").ask().entry().ring().kind() == OREFORM_RING_SHIFT);
    CHECK(about("rational-solutions").add("rhs", "t").ask().entry("particular") == of("-1"));
    const auto points = about("singularities").ask();
    CHECK(points.count("points") == 1 && points.text("points/0/kind") == "irregular");
    CHECK(points.kind("points/0") == OREFORM_VALUE_RECORD && points.notes().empty());
    CHECK(Ring().functions().count("generators") == 0);
    const auto varying = Request("convert").add("a", "Dt + exp(t)").ask().matrix("A").ring().functions();
    CHECK(varying.text("generators/0/head") == "exp");
    const auto blocks = Request("blocks").add("a", "[[D, 0], [1, D - t]]").ask();
    CHECK(blocks.count("blocks/1/0") == 2 && blocks.entry("operators", 1) == of("D - t"));
    const auto named = Request("uncouple").add("a", "{u'[x] == v[x], v'[x] == u[x]}").set("unknown", "v").ask();
    CHECK(named.text("unknowns/1") == "v" && named.to_string(OREFORM_FORMAT_EQUATIONS).find("v[x]") != std::string::npos);
    CHECK(questions().find("\"desingularize\"") != std::string::npos);
    THROWS(OREFORM_INVALID_ARGUMENT, about("symmetric-power").ask());
}

int main() {
    for (const auto &ring : {Ring(), Ring(OREFORM_RING_DELTA), Ring::parse("qshift:3")}) {
        operators(ring);
        matrices(ring);
        forms(ring);
    }
    uncoupling();
    parameters();
    exceptions();
    requests();
}
