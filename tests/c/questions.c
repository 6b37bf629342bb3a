/* The generic entry point. */

#include "check.h"

static oreform_request *new_request(const char *question, const char *text) {
    oreform_request *request;
    OK(oreform_request_new(question, &request, error));
    if (text) OK(oreform_request_add_text(request, "a", text, strlen(text), error));
    return request;
}

/* Frees the request. */
static oreform_answer *ask(oreform_request *request, const oreform_options *options) {
    oreform_answer *answer;
    OK(oreform_ask(request, options, &answer, error));
    oreform_request_free(request);
    return answer;
}

/* Frees the string. */
static int contains(oreform_string *string, const char *words) {
    const char *data;
    OK(oreform_string_data(string, &data, error));
    int found = strstr(data, words) != NULL;
    oreform_string_free(string);
    return found;
}

static int prints(const oreform_answer *answer, int32_t format, const char *words) {
    oreform_string *string;
    OK(oreform_answer_to_string(answer, format, NULL, &string, error));
    return contains(string, words);
}

static uint64_t count(const oreform_answer *answer, const char *path) {
    uint64_t found;
    OK(oreform_answer_count(answer, path, &found, error));
    return found;
}

/* Whether the result is this matrix of its own ring. */
static int holds(const oreform_answer *answer, const char *path, const char *text) {
    oreform_matrix *found;
    oreform_ring *ring;
    OK(oreform_answer_matrix(answer, path, &found, error));
    OK(oreform_matrix_ring(found, &ring, error));
    oreform_matrix *expected = new_matrix(ring, text);
    int same = equal(found, expected);
    oreform_matrix_free(expected);
    oreform_matrix_free(found);
    oreform_ring_free(ring);
    return same;
}

static void results_are_taken_by_path(void) {
    oreform_request *request = new_request("hermite", "[[D, 1], [0, D], [D, 1]]");
    OK(oreform_request_set(request, "transform", "true", error));
    oreform_answer *answer = ask(request, NULL);
    oreform_string *names;
    int32_t kind;
    uint64_t number;
    CHECK(holds(answer, "H", "[[D, 1], [0, D], [0, 0]]"));
    CHECK(count(answer, "rank") == 2 && count(answer, "pivots") == 2 && count(answer, "pivots/1/0") == 1);
    OK(oreform_answer_kind(answer, "U", &kind, error));
    CHECK(kind == OREFORM_VALUE_MATRIX);
    OK(oreform_answer_text(answer, "", &names, error));
    CHECK(contains(names, "rank\npivots\nH\nU"));
    FAILS(OREFORM_INVALID_ARGUMENT, "no result", oreform_answer_count(answer, "pivots/2", &number, error));
    FAILS(OREFORM_INVALID_ARGUMENT, "not a count", oreform_answer_count(answer, "H", &number, error));
    CHECK(prints(answer, OREFORM_FORMAT_MAPLE, "U := Matrix") && !prints(answer, OREFORM_FORMAT_JSON, "proved"));
    oreform_answer_free(answer);
}

static void texts_are_read_in_the_ring_of_the_matrices(void) {
    oreform_ring *ring = new_ring(OREFORM_RING_SHIFT, NULL);
    oreform_matrix *a = new_matrix(ring, "[[D]]");
    oreform_request *request = new_request("solve", NULL);
    oreform_answer *answer;
    OK(oreform_request_add_matrix(request, "a", a, error));
    FAILS(OREFORM_INVALID_ARGUMENT, "needs the input b", oreform_ask(request, NULL, &answer, error));
    OK(oreform_request_add_text(request, "b", "D*(", 3, error));
    FAILS(OREFORM_PARSE_ERROR, "input b: line 1", oreform_ask(request, NULL, &answer, error));
    CHECK(oreform_error_line(error) == 1);
    OK(oreform_request_add_text(request, "b", "D*t", 3, error));
    answer = ask(request, NULL);
    CHECK(holds(answer, "X", "t + 1"));
    oreform_answer_free(answer);
    oreform_matrix_free(a);
    oreform_ring_free(ring);
}

static void an_absent_result_has_its_reason(void) {
    oreform_answer *answer = ask(new_request("determinant-degree", "[[D, D], [1, 1]]"), NULL);
    oreform_string *notes;
    uint64_t degree;
    FAILS(OREFORM_NO_SOLUTION, "degree", oreform_answer_count(answer, "degree", &degree, error));
    OK(oreform_answer_notes(answer, &notes, error));
    CHECK(contains(notes, "singular"));
    oreform_answer_free(answer);
}

static void an_unproved_answer_says_so(void) {
    oreform_options *options = new_options();
    OK(oreform_options_set_proof(options, 0, error));
    oreform_answer *answer = ask(new_request("lclm", "[D, D - 1]"), options);
    CHECK(holds(answer, "operator", "D^2 - D") && count(answer, "proved") == 0);
    for (int32_t format = OREFORM_FORMAT_TEXT; format <= OREFORM_FORMAT_SUMMARY; format++)
        CHECK(prints(answer, format, format == OREFORM_FORMAT_JSON ? "\"proved\": false" : "proved: false"));
    oreform_answer_free(answer);
    answer = ask(new_request("is-unimodular", "[[1, D], [0, t]]"), options);
    CHECK(count(answer, "answer") == 1 && !prints(answer, OREFORM_FORMAT_JSON, "proved"));
    oreform_answer_free(answer);
    oreform_options_free(options);
}

static void equations_and_tables_are_read_with_their_warnings(void) {
    const char *table = "0\tk\n1\tsqrt(5)", *forced = "{u'[x] == v[x], v'[x] == Sqrt[5] u[x] + Exp[x]}";
    oreform_request *request = new_request("uncouple", forced);
    OK(oreform_request_set(request, "unknown", "u", error));
    oreform_answer *answer = ask(request, NULL);
    CHECK(prints(answer, OREFORM_FORMAT_EQUATIONS, "{Derivative[2][u][x] - Sqrt[5]*u[x] == Exp[x]}"));
    oreform_answer_free(answer);

    oreform_options *options = new_options();
    oreform_matrix *a;
    oreform_string *notes, *string;
    OK(oreform_options_set_reader(options, "transpose", "true", error));
    OK(oreform_matrix_parse(NULL, table, strlen(table), options, &a, &notes, error));
    OK(oreform_matrix_to_string(a, OREFORM_FORMAT_EXPRESSION, NULL, &string, error));
    CHECK(contains(string, "[[0, 1],\n [k, Sqrt[5]]]"));
    CHECK(contains(notes, "--var k"));
    oreform_matrix_free(a);
    OK(oreform_options_set_reader(options, "transpose", "false", error));
    OK(oreform_options_set_reader(options, "unknowns", "v,u", error));
    OK(oreform_matrix_parse(NULL, forced, strlen(forced), options, &a, &notes, error));
    OK(oreform_matrix_to_string(a, OREFORM_FORMAT_EXPRESSION, NULL, &string, error));
    CHECK(contains(string, "[[-1, D],"));
    CHECK(contains(notes, "homogeneous"));
    oreform_matrix_free(a);
    oreform_options_free(options);
}

static int says(const oreform_answer *answer, const char *path, const char *words) {
    oreform_string *text;
    OK(oreform_answer_text(answer, path, &text, error));
    return contains(text, words);
}

static oreform_request *with_text(oreform_request *request, const char *input, const char *text) {
    OK(oreform_request_add_text(request, input, text, strlen(text), error));
    return request;
}

static oreform_request *with_setting(oreform_request *request, const char *name, const char *value) {
    OK(oreform_request_set(request, name, value, error));
    return request;
}

static void terms_go_both_ways(void) {
    oreform_request *request = with_text(new_request("terms", "Sn - n - 1"), "initial", "1");
    oreform_answer *answer = ask(with_setting(request, "count", "5"), NULL);
    CHECK(count(answer, "terms") == 5 && holds(answer, "terms", "[1, 1, 2, 6, 24]"));
    oreform_answer_free(answer);
    answer = ask(with_setting(new_request("series", "x*Dx - x - 1/2"), "count", "3"), NULL);
    CHECK(holds(answer, "solutions/0/exponent", "1/2"));
    CHECK(holds(answer, "solutions/0/coefficients/0", "[1, 1, 1/2]"));
    oreform_answer_free(answer);
    answer = ask(new_request("guess", "[1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048]"), NULL);
    CHECK(count(answer, "surplus") > 0 && says(answer, "status", "guess") && count(answer, "proved") == 0);
    oreform_answer_free(answer);
}

/* Appends the tree at the path in prefix form, with a question mark for each rational leaf. */
static void walk(const oreform_answer *answer, const char *path, char *shape) {
    char inner[200];
    int32_t kind;
    oreform_string *head;
    const char *name;
    OK(oreform_answer_kind(answer, path, &kind, error));
    if (kind == OREFORM_VALUE_OPERATOR) {
        strcat(shape, "?");
        return;
    }
    CHECK(kind == OREFORM_VALUE_RECORD);
    snprintf(inner, sizeof inner, "%s/head", path);
    OK(oreform_answer_text(answer, inner, &head, error));
    OK(oreform_string_data(head, &name, error));
    strcat(strcat(shape, name), "(");
    oreform_string_free(head);
    snprintf(inner, sizeof inner, "%s/arguments", path);
    for (unsigned place = 0, length = (unsigned)count(answer, inner); place < length; place++) {
        snprintf(inner, sizeof inner, "%s/arguments/%u", path, place);
        walk(answer, inner, shape);
    }
    strcat(shape, ")");
}

static void solutions_are_trees(void) {
    char shape[200] = "";
    oreform_answer *answer = ask(with_text(new_request("closed-forms", "Dx - 2*x"), "rhs", "1"), NULL);
    walk(answer, "particular", shape);
    CHECK(count(answer, "complete") == 1 && !strcmp(shape, "product(exp(?)integral(exp(?)))"));
    CHECK(holds(answer, "solutions/0/arguments/0", "x^2"));
    oreform_answer_free(answer);
    answer = ask(new_request("hyperexponential-solutions", "Dx^2 - x"), NULL);
    CHECK(count(answer, "solutions") == 0);
    oreform_answer_free(answer);
    answer = ask(new_request("hypergeometric-solutions", "Sn - n - 1"), NULL);
    CHECK(holds(answer, "solutions/0/ratio", "n + 1") && says(answer, "solutions/0/expression/head", "gamma"));
    oreform_answer_free(answer);
    answer = ask(new_request("factor", "Dx^3 - x*Dx"), NULL);
    CHECK(holds(answer, "factors", "[Dx^2 - x, Dx]") && count(answer, "irreducible/0") == 1);
    oreform_answer_free(answer);
}

static void systems_change_their_basis(void) {
    const char *system = "{{(1 + eps)/x, 0}, {0, 0}}";
    oreform_options *options = new_options();
    OK(oreform_options_set_reader(options, "system", "true", error));
    oreform_answer *answer = ask(new_request("eps-form", system), options);
    CHECK(holds(answer, "T", "[[x, 0], [0, 1]]") && holds(answer, "M", "[[eps/x, 0], [0, 0]]"));
    oreform_answer_free(answer);
    answer = ask(new_request("fuchsian-form", system), options);
    CHECK(holds(answer, "M", system));
    oreform_answer_free(answer);
    answer = ask(new_request("singularities", system), options);
    CHECK(count(answer, "points") == 2 && says(answer, "points/0/kind", "regular"));
    oreform_answer_free(answer);
    answer = ask(with_text(new_request("compose", system), "with", "x^2"), options);
    CHECK(holds(answer, "M", "[[2*(1 + eps)/x, 0], [0, 0]]"));
    oreform_answer_free(answer);
    oreform_options_free(options);
}

/* Ends the text at its first separator, and gives the rest. */
static char *split(char *text, const char *separator) {
    char *at = strstr(text, separator);
    CHECK(at);
    *at = 0;
    return at + strlen(separator);
}

/* One paragraph of tests/inputs.txt, with a line end after each line. */
static void check_input(char *lines) {
    oreform_request *request = NULL;
    oreform_options *options = new_options();
    oreform_answer *answer;
    const char *name = "", *gives = NULL, *refuses = NULL;
    char input[1000] = "";
    for (char *key = lines, *next; *key; key = next) {
        next = split(key, "\n");
        char *value = split(key, ": ");
        if (!strcmp(key, "name")) name = value;
        if (!strcmp(key, "question")) request = new_request(value, NULL);
        if (!strcmp(key, "reader")) OK(oreform_options_set_reader(options, value, split(value, "="), error));
        if (!strcmp(key, "setting")) with_setting(request, value, split(value, "="));
        if (!strcmp(key, "gives")) gives = value;
        if (!strcmp(key, "refuses")) refuses = value;
        if (!strcmp(key, "input")) strcat(strcat(input, value), "\n");
    }
    oreform_status status = oreform_ask(with_text(request, "a", input), options, &answer, error);
    int is_right = refuses ? status != OREFORM_OK && strstr(oreform_error_message(error), refuses)
                           : status == OREFORM_OK && prints(answer, OREFORM_FORMAT_TEXT, gives);
    check_at(is_right, __FILE__, __LINE__, name);
    if (status == OREFORM_OK) oreform_answer_free(answer);
    oreform_request_free(request);
    oreform_options_free(options);
}

static void inputs_are_not_misread(void) {
    char line[1000], paragraph[2000] = "";
    int checked = 0, has_ended = 0;
    FILE *file = fopen("tests/inputs.txt", "r");
    CHECK(file);
    while (!has_ended) {
        has_ended = !fgets(line, sizeof line, file);
        if (!has_ended && *line != '\n') {
            if (*line != '#') strcat(paragraph, line);
        } else if (*paragraph) {
            check_input(paragraph);
            *paragraph = 0;
            checked++;
        }
    }
    fclose(file);
    CHECK(checked > 30);
}

static void misuse_is_refused_with_the_choices(void) {
    oreform_request *request;
    oreform_answer *answer;
    FAILS(OREFORM_INVALID_ARGUMENT, "use hermite", oreform_request_new("smith", &request, error));
    request = new_request("uncouple", "[[D]]");
    FAILS(OREFORM_INVALID_ARGUMENT, "others", oreform_request_set(request, "other", "true", error));
    FAILS(OREFORM_INVALID_ARGUMENT, "true or false", oreform_request_set(request, "others", "1", error));
    FAILS(OREFORM_INVALID_ARGUMENT, "rhs", oreform_request_add_text(request, "b", "1", 1, error));
    OK(oreform_request_set(request, "unknown", "1", error));
    OK(oreform_request_set(request, "primitive", "true", error));
    OK(oreform_request_add_text(request, "rhs", "1", 1, error));
    FAILS(OREFORM_INVALID_ARGUMENT, "cannot be used with", oreform_ask(request, NULL, &answer, error));
    oreform_request_free(request);
}

int main(void) {
    oreform_string *table;
    error = oreform_error_new();
    OK(oreform_questions(&table, error));
    CHECK(contains(table, "{\"name\": \"hermite\""));
    results_are_taken_by_path();
    texts_are_read_in_the_ring_of_the_matrices();
    an_absent_result_has_its_reason();
    an_unproved_answer_says_so();
    equations_and_tables_are_read_with_their_warnings();
    terms_go_both_ways();
    solutions_are_trees();
    systems_change_their_basis();
    inputs_are_not_misread();
    misuse_is_refused_with_the_choices();
    oreform_error_free(error);
}
