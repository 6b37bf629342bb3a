//! Languages that are not read. They are known so that none is taken for its neighbour.

/// The title of each, and its proofs.
pub(crate) const FOREIGN: [(&str, &str); 13] = [
    ("LaTeX", "\\frac \\begin \\left \\partial \\cdot \\documentclass \\dot \\sum"),
    ("FriCAS", "<)command> ==> LODO LODO1 LODO2 LinearOrdinaryDifferentialOperator operator_+:= <)$Type>"),
    ("GAP", "LoadPackage( ;;+:= Indeterminate( HomalgMatrix( InstallMethod("),
    ("REDUCE", "depend_ load_package_ load_package( odesolve( operator_+df( mat(+:= off_+;"),
    ("FORM", "Symbols_ Symbol_ Local_ CFunction_ CFunctions_"),
    ("Risa/Asir", "newmat( dp_weyl_mul("),
    ("MuPAD", "Dom+:: end_proc end_for"),
    ("Modelica", "model_+der("),
    ("Fortran", "implicit_ subroutine_ SUBROUTINE_ IMPLICIT_"),
    ("C", "double_+; void_ int_+main("),
    ("R", "<-+c( <-+function( library("),
    ("a Mathematica notebook", "Notebook[ Cell[+BoxData["),
    ("XML", "<tag>"),
];
