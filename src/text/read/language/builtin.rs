//! What a built-in name can mean, and the names that mean the same in any language.

/// A call that stands for arithmetic on its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    /// Its one argument, which it converts, simplifies or displays.
    Same,
    /// Its first argument, which the others only help to rearrange.
    Rearranged,
    Sum,
    Difference,
    Negation,
    Product,
    Quotient,
    Power,
    SquareRoot,
    Complex,
    /// `_sqrt(n)` and `_root(n, k)` of this library's Sage output, where a negative n stands for i times the root.
    SageRoot,
    OrePoly,
}

/// A call that makes a list or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constructor {
    /// A ring, sides, entries and options, each optional.
    Matrix,
    Vector,
    SparseArray,
    Identity,
    Zero,
    Diagonal,
}

/// A statement that says what names are, and gives them no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declaration {
    /// Its targets and the names in it are symbols, or functions where they have arguments.
    Symbols,
    Functions,
    /// Its targets are functions of t.
    FunctionsOfTime,
    /// `depends(y, x)`.
    Dependence,
    /// `alias(y = y(x))` or `declare(y(x))`.
    Alias,
    /// The names in it lose their values, or all names do if it has none.
    Clear,
    /// A commutative ring, or its generators.
    Ring,
    /// A field whose generator is the variable.
    DifferentialField,
    /// A ring of operators whose names say what they are.
    StandardOperators,
    /// Operators of the ring with this name, with their variables.
    Operators(&'static str),
    /// Operators of which the reader cannot tell what they do.
    OtherOperators,
    NumberField,
    FiniteRing,
    /// The names in it get values from another file.
    Import,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Arithmetic(Arithmetic),
    Constructor(Constructor),
    Declaration(Declaration),
    List,
    Association,
    Rule,
    Equation,
    /// Its first argument holds equations.
    Solver,
    Transpose,
    MatrixProduct,
    /// An operand, and variables with their orders.
    Derivative,
    /// The same, but it leaves a name standing as a function.
    InertDerivative,
    /// `Derivative[1, 0]`, which makes one function of another.
    DerivativeOfOrders,
    /// An expression, and then what to put in for what.
    Substitute,
    /// The same with the expression last.
    SubstituteInLast,
    /// Parameters, and then a body.
    Lambda,
    /// An expression, and then the names that become its parameters.
    Unapply,
    /// It changes its first argument.
    Change,
    /// It needs an interpreter.
    Unsupported,
}

use Builtin::{Arithmetic as A, Constructor as C, Declaration as D};

/// Pieces of one language are often pasted into another, so these hold in all.
pub(super) const COMMON: &[(Builtin, &str)] = &[
    (
        A(Arithmetic::Same),
        "Integer( QQ( ZZ( _ring( evalm( simplify( expand( factor( normal( together( cancel(",
    ),
    (A(Arithmetic::Same), "MatrixForm[ TableForm[ InputForm[ FullForm[ TraditionalForm[ Normal[ Thread["),
    (A(Arithmetic::Same), "Simplify[ FullSimplify[ Together[ Factor[ Expand[ Cancel["),
    (A(Arithmetic::Rearranged), "collect("),
    (A(Arithmetic::Sum), "Plus[ Add("),
    (A(Arithmetic::Difference), "Subtract["),
    (A(Arithmetic::Negation), "Minus["),
    (A(Arithmetic::Product), "Times[ Mul("),
    (A(Arithmetic::Quotient), "Rational( Rational[ Divide["),
    (A(Arithmetic::Power), "Power[ Pow("),
    (A(Arithmetic::SquareRoot), "Sqrt[ Sqrt( sqrt("),
    (A(Arithmetic::Complex), "Complex["),
    (A(Arithmetic::SageRoot), "_sqrt( _root("),
    (A(Arithmetic::OrePoly), "OrePoly("),
    (C(Constructor::Matrix), "Matrix( matrix( Mat( rtable( Array( array( ImmutableMatrix( SparseMatrix("),
    (C(Constructor::Matrix), "ImmutableDenseMatrix( MutableDenseMatrix("),
    (C(Constructor::Vector), "Vector( vector("),
    (C(Constructor::SparseArray), "SparseArray["),
    (Builtin::List, "List[ And["),
    (Builtin::Association, "Association["),
    (Builtin::Rule, "Rule["),
    (Builtin::Equation, "Eq( Equal["),
    (Builtin::Solver, "DSolve[ DSolveValue[ RSolve[ RSolveValue[ dsolve( rsolve( desolve("),
    (Builtin::Transpose, "Transpose[ Transpose( transpose( transpose."),
    (Builtin::Derivative, "diff( diff. derivative( derivative."),
    (Builtin::InertDerivative, "Diff( Derivative("),
    (Builtin::DerivativeOfOrders, "Derivative["),
    (D(Declaration::Ring), "PolynomialRing( FractionField( FunctionField( Frac( fraction_field. gen. gens."),
    (D(Declaration::StandardOperators), "OreAlgebra( DifferentialOperators("),
    (D(Declaration::OtherOperators), "OrePolynomialRing( SkewPolynomialRing("),
    (D(Declaration::NumberField), "NumberField( QuadraticField( CyclotomicField( RootOf("),
    (D(Declaration::FiniteRing), "GF( FiniteField( Zmod( IntegerModRing("),
    (Builtin::Unsupported, "Root[ CRootOf( inverse( inv( det( numer( denom( numerator( denominator( coeff("),
    (Builtin::Unsupported, "degree( lhs( rhs( solve( limit( series( taylor( eval( mod( gcd( lcm("),
];
