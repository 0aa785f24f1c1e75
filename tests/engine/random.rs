//! Random expressions against an enumeration of all trees.

use std::collections::HashMap;

use derivata::random::Recipe;
use derivata::{Expr, Options};

/// Every tree of a size, fully bracketed.
fn all(size: usize, is_weighted: bool) -> Vec<String> {
    if size == 1 {
        return vec!["a".into(), "b".into()];
    }
    let mut trees = Vec::new();
    for inner in all(size - 1, is_weighted) {
        trees.push(format!("({inner})*"));
        trees.extend(is_weighted.then(|| format!("([2]*>{inner})")));
    }
    for split in 1..size - 1 {
        for left in all(split, is_weighted) {
            for right in all(size - 1 - split, is_weighted) {
                trees.extend([format!("({left}+{right})"), format!("({left}.{right})")]);
                trees.extend(is_weighted.then(|| format!("Min({left},{right})")));
            }
        }
    }
    trees
}

fn check(recipe: Recipe, options: &Options, trees: Vec<String>) {
    let spelling = |text: &str| text.parse::<Expr>().unwrap().to_string();
    let mut shares: HashMap<String, [f64; 2]> = HashMap::new();
    let proper: Vec<_> = trees.iter().filter(|tree| options.automaton(tree).is_ok()).collect();
    proper.iter().for_each(|tree| shares.entry(spelling(tree)).or_default()[0] += 100.0);
    let sampler = recipe.sampler(options).unwrap();
    for index in 0..100 * proper.len() as u64 {
        let drawn = spelling(&sampler.draw(11, index).unwrap());
        shares.get_mut(&drawn).unwrap_or_else(|| panic!("{drawn} is not a proper tree of this size"))[1] += 1.0;
    }
    let chi_square: f64 = shares.values().map(|[expected, seen]| (expected - seen).powi(2) / expected).sum();
    let freedom = shares.len() as f64 - 1.0;
    assert!(
        (chi_square - freedom).abs() < 4.0 * (2.0 * freedom).sqrt(),
        "χ² is {chi_square} with {freedom} degrees of freedom"
    );
}

#[test]
fn boolean_trees_are_uniform() {
    assert_eq!(all(6, false).len(), 402);
    check(Recipe::new(6), &Options::new(), all(6, false));
}

#[test]
fn proper_weighted_trees_are_uniform() {
    let options = Options::new().weights(Some("nat".parse().unwrap()));
    check(Recipe::new(5).coefficients(["2"]).function("Min", 2), &options, all(5, true));
}

#[test]
fn a_seed_always_gives_the_same_expression() {
    let sampler = Recipe::new(12).sampler(&Options::new()).unwrap();
    assert_eq!(sampler.draw(1, 0).unwrap(), "a*+(a.a+(a+a)).b");
    assert_ne!(sampler.draw(2, 0).unwrap(), sampler.draw(1, 0).unwrap());
}
