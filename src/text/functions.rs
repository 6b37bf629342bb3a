//! The functions that systems define, and so that are never a user's unknowns or indexed names.

/// The name here and in SymPy, in Mathematica, in Maple and in Sage.
const FUNCTIONS: [[&str; 4]; 47] = [
    ["sqrt", "Sqrt", "sqrt", "sqrt"],
    ["exp", "Exp", "exp", "exp"],
    ["log", "Log", "ln", "log"],
    ["sin", "Sin", "sin", "sin"],
    ["cos", "Cos", "cos", "cos"],
    ["tan", "Tan", "tan", "tan"],
    ["cot", "Cot", "cot", "cot"],
    ["sec", "Sec", "sec", "sec"],
    ["csc", "Csc", "csc", "csc"],
    ["sinh", "Sinh", "sinh", "sinh"],
    ["cosh", "Cosh", "cosh", "cosh"],
    ["tanh", "Tanh", "tanh", "tanh"],
    ["coth", "Coth", "coth", "coth"],
    ["sech", "Sech", "sech", "sech"],
    ["asin", "ArcSin", "arcsin", "arcsin"],
    ["acos", "ArcCos", "arccos", "arccos"],
    ["atan", "ArcTan", "arctan", "arctan"],
    ["asinh", "ArcSinh", "arcsinh", "arcsinh"],
    ["acosh", "ArcCosh", "arccosh", "arccosh"],
    ["atanh", "ArcTanh", "arctanh", "arctanh"],
    ["Abs", "Abs", "abs", "abs"],
    ["erf", "Erf", "erf", "erf"],
    ["gamma", "Gamma", "GAMMA", "gamma"],
    ["factorial", "Factorial", "factorial", "factorial"],
    ["binomial", "Binomial", "binomial", "binomial"],
    ["harmonic", "HarmonicNumber", "harmonic", "harmonic_number"],
    ["polylog", "PolyLog", "polylog", "polylog"],
    ["besselj", "BesselJ", "BesselJ", "bessel_J"],
    ["bessely", "BesselY", "BesselY", "bessel_Y"],
    ["besseli", "BesselI", "BesselI", "bessel_I"],
    ["besselk", "BesselK", "BesselK", "bessel_K"],
    ["Heaviside", "HeavisideTheta", "Heaviside", "heaviside"],
    ["DiracDelta", "DiracDelta", "Dirac", "dirac_delta"],
    ["csch", "Csch", "csch", "csch"],
    ["floor", "Floor", "floor", "floor"],
    ["ceiling", "Ceiling", "ceil", "ceil"],
    ["Max", "Max", "max", "max"],
    ["Min", "Min", "min", "min"],
    ["sign", "Sign", "signum", "sgn"],
    ["erfc", "Erfc", "erfc", "erfc"],
    ["airyai", "AiryAi", "AiryAi", "airy_ai"],
    ["airybi", "AiryBi", "AiryBi", "airy_bi"],
    ["RisingFactorial", "Pochhammer", "pochhammer", "rising_factorial"],
    ["Integral", "Integrate", "int", "integrate"],
    ["Sum", "Sum", "sum", "sum"],
    ["Product", "Product", "product", "product"],
    ["Piecewise", "Piecewise", "piecewise", "piecewise"],
];
/// More of Mathematica's, which would otherwise pass for names with indices.
const UNTRANSLATED: [&str; 12] = [
    "Zeta",
    "PolyGamma",
    "EllipticK",
    "EllipticE",
    "Mod",
    "Conjugate",
    "Re",
    "Im",
    "Surd",
    "CubeRoot",
    "DirectedInfinity",
    "Missing",
];

/// The spellings of a function of the systems, in the order of the table's columns.
pub fn spellings(name: &str) -> Option<[&'static str; 4]> {
    let translated = FUNCTIONS.iter().find(|row| row.contains(&name)).copied();
    translated.or_else(|| UNTRANSLATED.iter().find(|&&own| own == name).map(|&own| [own; 4]))
}

/// Whether `name(…)` is a function even in Mathematica's syntax, which would make it a product.
pub fn is_called_with_parentheses(name: &str) -> bool {
    spellings(name).is_some() && !["gamma", "Gamma", "Zeta", "Re", "Im"].contains(&name)
}

/// Whether a call of `name` is one of these functions. Lower-case names with brackets are the user's.
pub fn is_built_in(name: &str, has_brackets: bool) -> bool {
    if has_brackets {
        spellings(name).is_some_and(|row| row[1] == name)
    } else {
        is_called_with_parentheses(name)
    }
}

/// A user's function in the text of a known function. One more `_` keeps it apart from a standard one of its name.
pub fn marked(name: &str) -> String {
    if spellings(name.trim_end_matches('_')).is_some() { format!("{name}_") } else { name.to_string() }
}

/// The name that was [`marked`].
pub fn unmarked(word: &str) -> &str {
    word.strip_suffix('_').filter(|name| marked(name) == word).unwrap_or(word)
}
