//! What a file says about its ring.

use super::Format;
use super::names::{Speller, written_radicals};
use super::printer::{Style, function_text};
use crate::coeff::{Radical, Radicals};
use crate::text::FORMAT_VERSION;
use crate::text::read::RING_NAMES;
use crate::{Field, Polynomial, RationalFunction, Ring, RingKind};

pub(super) fn plain_style(field: &Field, operator: &str) -> Style {
    Style::new(Format::Text, [field.names(), &[operator.to_string()]].concat()).in_field(field)
}

/// The ring as [`ReadOptions::ring`](crate::text::ReadOptions::ring) names it, such as `diff` or `qshift:q`.
pub fn ring_spec(ring: &Ring) -> String {
    spec(ring, &plain_style(ring.field(), ring.operator_name()))
}

fn spec(ring: &Ring, style: &Style) -> String {
    let kind = ring.kind();
    match RING_NAMES.iter().find(|&&(_, known)| known == kind) {
        Some((name, _)) => name.to_string(),
        None if kind == RingKind::QShift => {
            format!("qshift:{}", function_text(style, &ring.sigma_coefficients().0))
        }
        None => format!(
            "general:{},{}",
            function_text(style, ring.sigma_t()),
            function_text(style, ring.delta_t())
        ),
    }
}

/// The minimal polynomial of the algebraic number, written in `name`.
fn minimal_polynomial_in(field: &Field, format: Format, name: &str) -> Option<String> {
    let (_, coefficients) = field.algebraic()?;
    let polynomial =
        Polynomial::from_terms(1, (0..coefficients.len() as u32).collect(), coefficients.to_vec());
    let value: RationalFunction = Field::default().element(polynomial);
    Some(function_text(&Style::new(format, vec![name.to_string()]), &value))
}

pub(super) fn minimal_polynomial(field: &Field, style: &Style) -> Option<String> {
    let name = &style.names[field.generator_count() - 1];
    minimal_polynomial_in(field, style.format, name).filter(|_| written_radicals(field).is_none())
}

/// The radicals that span the field, each as `spell` writes it.
pub(super) fn radicals(field: &Field, spell: impl Fn(&str) -> String) -> Option<String> {
    let spellings = written_radicals(field)?.generators().map(|own| spell(&own.to_string()));
    Some(spellings.collect::<Vec<_>>().join(", "))
}

/// The keys and values that let a reader rebuild the ring.
pub(super) fn lines(ring: &Ring, style: &Style) -> Vec<(&'static str, String)> {
    let (field, names) = (ring.field(), &style.names);
    let lists = [("functions", &style.functions), ("derivatives", &style.derivatives)];
    // A header is one line to a key, in the library's own syntax.
    let style = &Style::new(Format::Text, names.clone()).in_field(field);
    let mut lines = vec![
        ("oreform format", FORMAT_VERSION.to_string()),
        ("ring", spec(ring, style)),
        ("variable", names[0].clone()),
        ("operator", names[names.len() - 1].clone()),
    ];
    let parameters = &names[1..=field.parameter_names().len()];
    lines.extend((!parameters.is_empty()).then(|| ("parameters", parameters.join(", "))));
    lines.extend(minimal_polynomial(field, style).map(|polynomial| ("algebraic", polynomial)));
    lines.extend(radicals(field, str::to_string).map(|radicals| ("radicals", radicals)));
    lines.extend(
        lists.into_iter().filter(|(_, list)| !list.is_empty()).map(|(key, list)| (key, list.join(", "))),
    );
    lines
}

/// Names are identifiers, so no string needs an escape.
pub(super) fn json(ring: &Ring, style: &Style) -> String {
    let (field, quoted) = (ring.field(), |text: &str| format!("\"{text}\""));
    let parameters: Vec<_> = field.parameter_names().iter().map(|name| quoted(name)).collect();
    let list = |key: &str, texts: &[String]| {
        let texts: Vec<_> = texts.iter().map(|own| quoted(own)).collect();
        if texts.is_empty() { String::new() } else { format!(r#", "{key}": [{}]"#, texts.join(", ")) }
    };
    format!(
        r#"{{"name": {}, "variable": {}, "operator": {}, "parameters": [{}], "algebraic": {}{}{}{}}}"#,
        quoted(&spec(ring, style)),
        quoted(field.variable_name()),
        quoted(ring.operator_name()),
        parameters.join(", "),
        minimal_polynomial(field, style).map_or("null".to_string(), |polynomial| quoted(&polynomial)),
        radicals(field, quoted).map_or(String::new(), |radicals| format!(r#", "radicals": [{radicals}]"#)),
        list("functions", &style.functions),
        list("derivatives", &style.derivatives),
    )
}

/// The statements that a system needs before it can evaluate the entries.
pub(super) fn setup(ring: &Ring, style: &Style, speller: &Speller) -> Option<String> {
    let field = ring.field();
    let root = &style.names[field.generator_count() - 1];
    let statements = match style.format {
        Format::Sage if field.functions().is_some() => symbolic_setup(field, style),
        Format::Sage => sage_setup(ring, style),
        Format::Maple if root != "I" && written_radicals(field).is_none() && field.algebraic().is_some() => {
            format!("alias({root} = RootOf({})):\n", minimal_polynomial_in(field, Format::Maple, "_Z")?)
        }
        _ => String::new(),
    } + &speller.function_setup();
    (!statements.is_empty()).then(|| format!("# setup: begin\n{statements}# setup: end\n"))
}

/// Sage has no Ore ring over such functions, so operators are polynomials whose coefficients are meant to stand left.
fn symbolic_setup(field: &Field, style: &Style) -> String {
    let is_named = field.algebraic().is_some() && field.radicals().is_none();
    let last = &style.names[style.names.len() - 1 - usize::from(is_named)..];
    let mut text = "_ring = SR\n".to_string();
    for name in style.names[..field.rational().free_count()].iter().chain(last) {
        text += &format!("{name} = SR.var('{name}')\n");
    }
    text
}

/// `_root(n, k)` is the positive k-th root of n, or i times that of −n.
fn sage_radicals(all: &Radicals) -> String {
    let entry = |own: &Radical| {
        let (coefficients, denominator) = all.in_powers(own).expect("the basis lies in the field");
        let list = coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let sign = if own.is_imaginary { "-" } else { "" };
        format!(" ({sign}{}, {}): _constants([{list}])/{denominator},\n", own.radicand, own.index.max(2))
    };
    let table: String = all.basis()[1..].iter().map(entry).collect();
    format!(
        "_roots = {{\n{table}}}\n_root = lambda n, k, roots=_roots: roots[n, k]\n_sqrt = lambda n, roots=_roots: roots[n, 2]"
    )
}

/// No spelling of a user's name starts with `_`, so these helpers hide none.
fn sage_setup(ring: &Ring, style: &Style) -> String {
    let (field, names) = (ring.field(), &style.names);
    let (free, t, d) = (&names[..field.free_count()], &names[0], &names[names.len() - 1]);
    let mut lines = Vec::new();
    let mut constants = "QQ";
    if let Some((_, coefficients)) = field.algebraic() {
        let (root, list) =
            (&names[field.free_count()], coefficients.iter().map(ToString::to_string).collect::<Vec<_>>());
        let radicals = written_radicals(field);
        let root = if radicals.is_some() { "radicals" } else { root };
        lines.push(format!(
            "_constants = NumberField(PolynomialRing(QQ, 'x')([{}]), '{root}')",
            list.join(", ")
        ));
        lines.push(radicals.map_or(format!("{root} = _constants.gen()"), sage_radicals));
        constants = "_constants";
    }
    let (quoted, list) = (format!("'{}'", free.join(",")), free.join(", "));
    lines.push(format!("_field = PolynomialRing({constants}, {quoted}).fraction_field()"));
    lines.push(format!("{list}, = _field.gens()"));
    let (sigma, delta) = (function_text(style, ring.sigma_t()), function_text(style, ring.delta_t()));
    let images = [std::slice::from_ref(&sigma), &free[1..]].concat().join(", ");
    let twist = match (ring.is_twisted(), ring.delta_t().is_zero()) {
        (false, true) => None,
        (false, false) => Some(format!("_field({delta}) * _field.derivation({t})")),
        (true, true) => Some(format!("_field.hom([{images}])")),
        (true, false) => Some(format!(
            "_field.derivation(_field({delta}) / ({sigma} - {t}), twist=_field.hom([{images}]))"
        )),
    };
    lines.push(match twist {
        Some(twist) => format!("_ring = OrePolynomialRing(_field, {twist}, '{d}')"),
        None => format!("_ring = PolynomialRing(_field, '{d}')"),
    });
    lines.push(format!("{d} = _ring.gen()\n"));
    lines.join("\n")
}
