# Checks the package in a real Maple. From this directory, with the library installed:
#
#     OREFORM_LIBRARY=/usr/local/lib/liboreform.so.1 maple -q selftest.mpl

read "OreForm.mpl":

SelfTest := proc()
    local failures, check, same, refuses, x, Dx, n, Sn, q, eps, u, v, y, mu, R, A, H, S;
    uses OreForm;
    failures := 0;
    check := proc(label, test)
        local outcome;
        try
            outcome := test();
        catch:
            outcome := StringTools:-FormatMessage(lastexception[2 .. -1]);
        end try;
        if outcome <> true then
            failures := failures + 1;
        end if;
        printf("%-45s %a\n", label, outcome);
    end proc;
    same := (a, b) -> evalb(map(normal, {op(ListTools:-Flatten(convert(a - b, listlist)))}) = {0});
    refuses := proc(words, test)
        try
            test();
        catch:
            return evalb(searchtext(words, StringTools:-FormatMessage(lastexception[2 .. -1])) > 0);
        end try;
        false;
    end proc;

    # The example of Giesbrecht and Kim.
    R := [Dx, x];
    A := Matrix([[1 + (x + 2)*Dx + Dx^2, 2 + (2*x + 1)*Dx, 1 + (1 + x)*Dx],
                 [2*x + x^2 + x*Dx, 2 + 2*x + 2*x^2 + Dx, 4*x + x^2],
                 [3 + x + (3 + x)*Dx + Dx^2, 8 + 4*x + (5 + 3*x)*Dx + Dx^2, 7 + 8*x + (2 + 4*x)*Dx]]);
    H := Matrix([[2 + x + Dx, 1 + 2*x, (-2 + x + 2*x^2)/(2*x) - Dx/(2*x)],
                 [0, 2 + x + Dx, 1 + 7*x/2 + Dx/2],
                 [0, 0, -2/x + (-1 + 2*x + x^2)/x*Dx + Dx^2]]);
    check("Hermite form of the paper", () -> same(HermiteForm(A, R), H));
    check("U.A = H", () -> same(Multiply(HermiteForm(A, R, 'output' = ["U"]), A, R), H));
    check("rank and pivots", () -> evalb([HermiteForm(A, R, 'output' = ["rank", "pivots"])]
        = [3, [[1, 1], [2, 1], [3, 2]]]));
    check("checkers", () -> IsHermiteForm(H, R) and not IsHermiteForm(A, R) and SameModule(A, H, R));
    check("column Popov form with shifts", () -> IsPopovForm['column'](
        PopovForm['column'](A, R, 'shifts' = [0, 1, 2]), R, 'shifts' = [0, 1, 2]));
    check("determinant degree", () -> evalb(DeterminantDegree(A, R) = 4));
    check("Dx*x means x.D", () -> same(Multiply(Matrix([[Dx]]), Matrix([[Dx*x]]), R), Matrix([[x*Dx^2 + Dx]])));
    check("empty kernel", () -> evalb(LinearAlgebra:-RowDimension(NullSpace['row'](A, R)) = 0));
    check("Airy's equation", () -> evalb(MinimalEquation(Matrix([[0, 1], [x, 0]]), 1, R) = Dx^2 - x));
    check("parameters, I and decimals", () -> same(HermiteForm(Matrix([[I*eps[1]*Dx + 0.5*x]]), R),
        Matrix([[Dx - I*x/(2*eps[1])]])));

    S := OreTools:-SetOreRing(n, 'shift');
    check("OrePoly in the shift ring", () -> evalb(GCRD([OreTools:-Multiply(':-OrePoly'(1, n),
        ':-OrePoly'(n, 1), S), ':-OrePoly'(2*n, 2)], S) = ':-OrePoly'(n, 1)));
    check("symbolic q", () -> evalb(Multiply(Matrix([[':-OrePoly'(0, 1)]]), Matrix([[':-OrePoly'(n)]]),
        OreTools:-SetOreRing([n, q], 'qshift'))[1, 1] = ':-OrePoly'(0, q*n)));
    check("OrePoly in the differential ring", () -> evalb(Multiply(Matrix([[':-OrePoly'(0, 1)]]),
        Matrix([[x]]), OreTools:-SetOreRing(x, 'differential'))[1, 1] = ':-OrePoly'(1, x)));

    check("several radicals", () -> same(Multiply(Matrix([[2^(1/2)*Dx + I]]), Matrix([[3^(1/2)]]), R),
        Matrix([[6^(1/2)*Dx + I*3^(1/2)]])));
    check("a call without a ring", () -> evalb(Rank(Matrix([[1, 2], [2, 4]])) = 1));
    check("a polynomial in solutions", () -> evalb(Annihilator([Dx^2 - x, Dx^2 - x], [u, v], u*v[1] - u[1]*v, R) = Dx));
    check("an algebraic function", () -> evalb(AlgebraicEquation(y^2 - x, y, R, 'primitive' = true) = 2*x*Dx - 1));
    check("a result in another ring",
        () -> evalb(ToRecurrence(Dx - 1, R, [Sn, n], 'primitive' = true) = (n + 1)*Sn - 1));
    check("singularities", () -> evalb(Singularities((x - 1)*Dx - 2, R, mu)[1]["indicial"] = mu - 2));
    check("equations", () -> evalb(normal((lhs - rhs)(UncoupleEquations([diff(u(x), x) = v(x),
        diff(v(x), x) = x*u(x) + exp(x)], u(x))[1]) - diff(u(x), x, x) + x*u(x) + exp(x)) = 0));

    check("names that the library would respell", () -> evalb(UncoupleEquations(
        [diff(_F1(x), x) = gamma*_C1*_F1(x)], _F1(x)) = [diff(_F1(x), x) - gamma*_C1*_F1(x) = 0]));
    check("functions as coefficients", () -> evalb(normal(MinimalEquation(Matrix([[0, u(x)], [sin(x), 0]]), 1, R)
        - Dx^2 + diff(u(x), x)/u(x)*Dx + u(x)*sin(x)) = 0));
    check("terms", () -> evalb(Terms(Sn - n - 1, [1], 4, [Sn, n, 'shift']) = [1, 1, 2, 6]));
    check("series", () -> evalb(SeriesSolutions(Dx - 1, 0, 2, R) = [1 + x + O(x^2)]));
    check("closed forms", () -> evalb(ClosedForms(Dx - 2*x, R) = [exp(x^2)]));
    check("a root of a cubic", () -> hastype(HyperexponentialSolutions(Dx^3 - Dx - 1, R), 'RootOf'));
    check("the epsilon-form", () -> same([EpsilonForm(Matrix([[(1 + eps)/x]]), eps, R)][2], Matrix([[eps/x]])));

    check("no inverse", () -> refuses("not invertible", () -> MatrixInverse(A, R)));
    check("not rational", () -> refuses("rational", () -> RationalSolutions(Dx - sin(x), R)));
    check("time limit", () -> refuses("time limit", () -> HermiteForm(
        Matrix(12, 12, (i, j) -> (x^4 + i*j + j^3)*Dx^4 + (i^j mod 97)*x^3*Dx + x + i), R, 'timelimit' = 0.01)));

    printf("%d failed\n", failures);
end proc:

SelfTest():
