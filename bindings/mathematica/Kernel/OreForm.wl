(* The Wolfram Language package of oreform. It drives the command; the manual is docs/mathematica.md. *)

BeginPackage["OreForm`"];

OreForm::usage =
  "OreForm is the symbol of the package's messages. Its functions take equations with their unknowns, " <>
  "as in {u[x], v[x]}, or operators with a variable and an operator, as in {x, Dx}.";
$OreFormCommand::usage =
  "$OreFormCommand is the name or the path of the oreform command. With Automatic it is the environment" <>
  " variable OREFORM, or else it is looked for.";
OreD::usage = "OreD stands for the operator, where the input is equations and a result is not.";
OreY::usage = "OreY[x] and OreY[i][x] stand for combinations of the unknowns in a result.";
OreUncouple::usage =
  "OreUncouple[equations, u[x]] gives the monic equation of least order for u[x], which may also be a " <>
  "linear combination of the unknowns.\nOreUncouple[equations, u[x], {u[x], v[x], ...}] takes all other" <>
  " functions as known.\nOreUncouple[A, {x, Dx}, k] gives the operator for the unknown in column k, or " <>
  "for a list k of coefficients.";
OreBlocks::usage =
  "OreBlocks[equations, {u[x], v[x], ...}] gives an association of the system's triangular \"blocks\" " <>
  "and their scalar equations, \"operators\". With \"Transform\" -> False, or for a matrix, each is " <>
  "that of its block where the earlier unknowns are 0.";
OreCyclicVector::usage =
  "OreCyclicVector[equations, {u[x], v[x], ...}] gives an association with one \"operator\" of the " <>
  "system's full order, for the combination \"vector\" of the unknowns.";
OreGauge::usage = "OreGauge[M, T, x] gives the matrix of the system for Z, where Y' = M.Y and Y = T.Z.";
OreHermiteForm::usage =
  "OreHermiteForm[A, {x, Dx}] gives the Hermite form H, or with \"Transform\" -> True the pair {H, U} " <>
  "with U A = H.\nOreHermiteForm[equations, {u[x], v[x], ...}] gives an equivalent triangular system.";
OrePopovForm::usage = "OrePopovForm[A, {x, Dx}] gives the Popov form, whose rows have the least orders.";
OreWeakPopovForm::usage = "OreWeakPopovForm[A, {x, Dx}] gives a weak Popov form.";
OreReducedForm::usage = "OreReducedForm[A, {x, Dx}] gives a row-reduced form.";
OreJacobsonForm::usage =
  "OreJacobsonForm[A, {x, Dx}] gives the diagonal Jacobson form J, or with \"Transform\" -> True the " <>
  "triple {J, U, V} with U A V = J.";
OreRank::usage = "OreRank[A, {x, Dx}] gives the number of independent rows.";
OreDeterminantDegree::usage =
  "OreDeterminantDegree[A, {x, Dx}] gives the dimension of the solution space of a square, nonsingular " <>
  "system.";
OreKernel::usage = "OreKernel[A, {x, Dx}] gives a basis K of least orders with K A = 0.";
OreSolve::usage = "OreSolve[A, B, {x, Dx}] gives operators X with X A = B.";
OreInverse::usage = "OreInverse[A, {x, Dx}] gives the inverse of a unimodular matrix.";
OreLeftInverse::usage = "OreLeftInverse[A, {x, Dx}] gives operators X with X A = 1.";
OreRightInverse::usage = "OreRightInverse[A, {x, Dx}] gives operators X with A X = 1.";
OreMultiply::usage =
  "OreMultiply[A, B, {x, Dx}] gives the product of two operators or matrices, in which Dx acts on x.";
OreDivide::usage =
  "OreDivide[a, b, {x, Dx}] gives {q, r} with a = q b + r, or for \"Side\" -> \"Column\" with a = b q +" <>
  " r.";
OreAdjoint::usage =
  "OreAdjoint[A, {x, Dx}] gives the formal adjoint. Outside the differential rings, Dx stands in it for" <>
  " the adjoint of Dx.";
OreConvert::usage =
  "OreConvert[A, {x, Dx}, \"To\" -> ring] rewrites A between \"diff\" and \"euler\", or \"shift\" and " <>
  "\"delta\". With \"Into\" -> {x, Dx} it turns equations into operators.";
OreGCRD::usage =
  "OreGCRD[{a, b, ...}, {x, Dx}] gives the greatest common right divisor, whose solutions are the " <>
  "common ones.";
OreGCLD::usage = "OreGCLD[{a, b, ...}, {x, Dx}] gives the greatest common left divisor.";
OreLCLM::usage =
  "OreLCLM[{a, b, ...}, {x, Dx}] gives the least common left multiple, whose solutions are the sums.";
OreLCRM::usage = "OreLCRM[{a, b, ...}, {x, Dx}] gives the least common right multiple.";
OreHermiteQ::usage = "OreHermiteQ[A, {x, Dx}] tells whether A is in Hermite form.";
OrePopovQ::usage = "OrePopovQ[A, {x, Dx}] tells whether A is in Popov form.";
OreWeakPopovQ::usage = "OreWeakPopovQ[A, {x, Dx}] tells whether A is in weak Popov form.";
OreReducedQ::usage = "OreReducedQ[A, {x, Dx}] tells whether A is row-reduced.";
OreUnimodularQ::usage =
  "OreUnimodularQ[A, {x, Dx}] tells whether A has an inverse with operators as entries.";
OreSameModuleQ::usage =
  "OreSameModuleQ[A, B, {x, Dx}] tells whether the rows of each follow from those of the other.";
OreVerify::usage =
  "OreVerify[A, H, U, {x, Dx}] tells whether H is in Hermite form, U is unimodular and U A = H.";
OreVerifyTransform::usage = "OreVerifyTransform[A, B, U, {x, Dx}] tells whether U is unimodular and U A = B.";
OreSymmetricProduct::usage =
  "OreSymmetricProduct[{equation1, equation2, ...}, y[x]] gives the equation of the products of one " <>
  "solution of each.";
OreSymmetricPower::usage =
  "OreSymmetricPower[equation, y[x], k] gives the equation of the products of k solutions.";
OreExteriorPower::usage =
  "OreExteriorPower[equation, y[x], k] gives the equation of the Wronskians or Casoratians of k " <>
  "solutions.";
OreAnnihilator::usage =
  "OreAnnihilator[{equation1, ...}, {f[x], ...}, p] gives the equation of a polynomial p in the " <>
  "unknowns and their derivatives or shifts.\nOreAnnihilator[{a, ...}, {x, Dx}, p, \"Names\" -> {f, " <>
  "...}] does so for operators, with f[k] for Dx^k applied to f.";
OreAlgebraic::usage =
  "OreAlgebraic[equation, y[x]] gives the differential equation of all solutions of a polynomial " <>
  "equation in y[x].\nOreAlgebraic[p, {x, Dx}, \"Root\" -> y] gives the operator for the roots y of p.";
OreCompose::usage =
  "OreCompose[equation, y[x], g] gives the equation of y[g] for a rational function g. With \"Root\" ->" <>
  " z, g is a polynomial whose root z is meant.\nOreCompose[M, {x, Dx}, g, \"System\" -> True] gives the " <>
  "matrix of the system in the new variable.";
OreToRecurrence::usage =
  "OreToRecurrence[equation, y[x], a[n]] gives the recurrence of the coefficients of the power series " <>
  "solutions.";
OreToODE::usage =
  "OreToODE[recurrence, a[n], y[x]] gives the differential equation of the generating functions.";
OreSingularities::usage =
  "OreSingularities[equation, y[x]] gives each singular point as an association of its \"factor\", " <>
  "\"kind\", \"indicial\" polynomial and \"exponents\".";
OreDesingularize::usage =
  "OreDesingularize[equation, y[x]] gives a consequence without the removable factors of the leading " <>
  "coefficient.";
OreRationalSolutions::usage =
  "OreRationalSolutions[equations, unknowns] gives a basis of the rational solutions. With a right side" <>
  " it gives {basis, one solution or None}.";
OrePolynomialSolutions::usage =
  "OrePolynomialSolutions[equations, unknowns] gives a basis of the polynomial solutions. With a right " <>
  "side it gives {basis, one solution or None}.";
OreHyperexponentialSolutions::usage =
  "OreHyperexponentialSolutions[equations, unknowns] gives a basis of the solutions y for which y'/y is " <>
  "rational. With a right side it gives {basis, one solution or None}.";
OreHypergeometricSolutions::usage =
  "OreHypergeometricSolutions[recurrences, unknowns] gives a basis of the solutions a for which " <>
  "a[n + 1]/a[n] is rational. With a right side it gives {basis, one solution or None}.";
OreClosedForms::usage =
  "OreClosedForms[equations, unknowns] gives an association of the \"solutions\" that first-order factors " <>
  "give, any \"particular\" one, whether they are \"complete\", and the \"remaining\" factor.";
OreDSolve::usage =
  "OreDSolve[equations, y[x], x] solves linear differential equations with any conditions, as DSolve " <>
  "does. It fails unless it finds all solutions.";
OreRSolve::usage =
  "OreRSolve[equations, a[n], n] solves linear recurrences with any conditions, as RSolve does. It " <>
  "fails unless it finds all solutions.";
OreFactor::usage = "OreFactor[L, {x, Dx}] gives the factors of an operator or an equation, from left to right.";
OreTerms::usage =
  "OreTerms[{recurrence, a[0] == 1, ...}, a[n], count] gives that many terms.\nOreTerms[L, over, " <>
  "{values}, count] takes the initial values as a list, from the index \"Start\".";
OreSeries::usage =
  "OreSeries[equations, unknowns, {x, point, count}] gives a basis of the local solutions, each with " <>
  "that many terms. The point may be Infinity.";
OreGuess::usage =
  "OreGuess[terms, a[n]] guesses the recurrence of least order. With \"Ring\" -> \"diff\" or " <>
  "\"algebraic\" it guesses the equation of the generating function.";
OreFuchsianForm::usage =
  "OreFuchsianForm[M, x] gives {T, F}, where Y' = M.Y becomes Z' = F.Z for Y = T.Z, and F has the least " <>
  "orders of poles.";
OreEpsilonForm::usage =
  "OreEpsilonForm[M, x, eps] gives {T, S}, where Y' = M.Y becomes Z' = S.Z for Y = T.Z, and S is Fuchsian " <>
  "and proportional to eps.\nOreEpsilonForm[{Mx, My, ...}, {x, y, ...}, eps] gives one T for all, and a " <>
  "list of matrices.";
OreAsk::usage =
  "OreAsk[\"question\", input, over, options] gives an association of all results of one of the " <>
  "command's questions. Its other inputs and its options are rules, as in \"B\" -> B.";
OreImport::usage =
  "OreImport[\"file\"] reads a matrix in any syntax that the command reads, such as Maple's or Sage's.";

Begin["`Private`"];

If[! ValueQ[$OreFormCommand], $OreFormCommand = Automatic];
$paclet = ParentDirectory[DirectoryName[ExpandFileName[$InputFileName]]];

(* Each file uses only those before it. *)
Scan[Get[FileNameJoin[{$paclet, "Kernel", # <> ".wl"}]] &,
  {"Failures", "Command", "Writing", "Equations", "Results", "Settings", "Inputs", "Asking", "Functions",
    "Systems", "Series", "Solutions", "Importing"}];

End[];

EndPackage[];
