//! Published Feynman systems.

use oreform::text::{ReadOptions, read_matrices};
use oreform::{Matrix, Options, blocks, gauge};

/// The matrices of these files over one ring, the first as a system; `None` without the folder.
fn read<const N: usize>(names: [String; N]) -> Option<[Matrix; N]> {
    let texts = names.iter().map(|name| crate::real::file(name)).collect::<Option<Vec<_>>>()?;
    let options = [ReadOptions::new().system(true).variable("x").matrix("1"), ReadOptions::new()];
    let inputs: Vec<_> = texts.iter().enumerate().map(|(i, text)| (&text[..], &options[i.min(1)])).collect();
    let matrices: Vec<_> = read_matrices(&inputs).unwrap().into_iter().map(|parsed| parsed.matrix).collect();
    matrices.try_into().ok()
}

#[test]
fn gauge_reaches_the_published_epsilon_form() {
    if let Some([a, t, expected]) = read(["", "_eps_t", "_eps"].map(|end| format!("fuchsia_lee_3{end}.m"))) {
        assert!(gauge(&a, &t, &Options::new()).unwrap() == expected);
    }
}

#[test]
fn blocks_have_their_full_orders() {
    for (name, count) in [("canonica_vvt1.m", 27), ("initial_ladder.m", 19), ("libra_example2.m", 13)] {
        let Some([a]) = read([name.to_string()]) else { return };
        let found = blocks(&a, None, &Options::new()).unwrap();
        assert_eq!(found.blocks.len(), count);
        assert!(found.blocks.iter().zip(&found.operators).all(|(block, l)| l.order() == Some(block.len())));
    }
}
