//! First-order systems at their singular points: exponents, Fuchsian form and ε-form.
