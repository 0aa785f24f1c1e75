//! Random expressions against an enumeration of all trees.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use derivata::random::{Operator, Recipe};
use derivata::{Cancel, Expr, Limits, Options, Stop};
use sha2::{Digest, Sha256};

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

/// The digests are those of the released program's output.
#[test]
fn large_draws_are_those_of_the_release() {
    for (weights, size, function, arity, digest) in [
        ("nat", 900, "ExtDist", 3, 0x463d2025),
        ("int", 400, "Min", 4, 0xc9885112),
        ("rational", 300, "Mean", 5, 0xcd4ce04e),
    ] {
        let options = Options::new().weights(Some(weights.parse().unwrap()));
        let sampler = Recipe::new(size).function("Max", 2).function(function, arity).sampler(&options).unwrap();
        let lines: String = (0..5).map(|index| sampler.draw(3, index).unwrap() + "\n").collect();
        assert_eq!(Sha256::digest(lines)[..4], u32::to_be_bytes(digest), "{weights}");
    }
}

#[test]
fn a_hopeless_draw_names_a_size_that_works() {
    let options = Options::new().weights(Some("int".parse().unwrap()));
    let sampler = Recipe::new(5000).sampler(&options).unwrap();
    let error = sampler.draw_within(1, 0, Limits::new().timeout(Duration::ZERO)).unwrap_err();
    assert_eq!(error.stop(), Some(Stop::Timeout));
    let error = sampler.draw(1, 0).unwrap_err();
    let size: usize = error.help().unwrap().replace(|c: char| !c.is_ascii_digit(), "").parse().unwrap();
    assert!(size > 500 && Recipe::new(size).sampler(&options).unwrap().draw(1, 0).is_ok(), "{error}");
}

fn listed(recipe: &Recipe, options: &Options) -> Vec<String> {
    recipe.enumerate(options, Limits::new()).unwrap().map(Result::unwrap).collect()
}

#[test]
fn every_proper_tree_is_listed_once() {
    let nat = Options::new().weights(Some("nat".parse().unwrap()));
    for size in 1..=6 {
        let weighted = Recipe::new(size).coefficients(["2"]).function("Min", 2);
        for (recipe, options, is_weighted) in [(Recipe::new(size), &Options::new(), false), (weighted, &nat, true)] {
            let spelled = |trees: Vec<String>| {
                let mut texts: Vec<_> = trees.iter().map(|tree| tree.parse::<Expr>().unwrap().to_string()).collect();
                texts.sort();
                texts
            };
            let proper = all(size, is_weighted).into_iter().filter(|tree| options.automaton(tree).is_ok());
            let found = listed(&recipe, options);
            assert_eq!(found.iter().collect::<HashSet<_>>().len(), found.len());
            assert_eq!(spelled(found), spelled(proper.collect()));
        }
    }
}

#[test]
fn the_list_is_what_can_be_drawn() {
    let every = Recipe::new(3).operators(Operator::ALL.iter().copied());
    // Five nodes reach weights that the sampler knows only by a bound.
    let bounded =
        Recipe::new(5).operators([Operator::Star, Operator::Not, Operator::Rev, Operator::Shuffle, Operator::One]);
    let recipes = [every, bounded.coefficients(["5"])];
    for (weights, recipe) in
        ["nat", "int", "tropical", "arctic"].iter().flat_map(|name| recipes.iter().map(move |recipe| (name, recipe)))
    {
        let options = Options::new().weights(Some(weights.parse().unwrap())).alphabet(Some("a".parse().unwrap()));
        let (found, sampler) = (listed(recipe, &options), recipe.sampler(&options).unwrap());
        let drawn: HashSet<String> =
            (0..15 * found.len() as u64).map(|index| sampler.draw(5, index).unwrap()).collect();
        assert_eq!(drawn.len(), found.len());
        assert!(
            found.iter().all(|text| drawn.contains(text) && options.automaton(text).unwrap().warnings().is_empty())
        );
    }
}

#[test]
fn operators_keep_exactly_the_proper_trees() {
    let operators =
        [Operator::Star, Operator::Not, Operator::And, Operator::Rev, Operator::Shuffle, Operator::Infiltrate];
    let recipe = Recipe::new(5).operators(operators).coefficients([""; 0]);
    let over =
        |weights: &str| Options::new().weights(Some(weights.parse().unwrap())).alphabet(Some("a".parse().unwrap()));
    // Over bool every tree is proper. With three unary and three binary operators, there are 81 + 6·27 + 2·9.
    let (every, nat) = (listed(&recipe, &over("bool")), over("nat"));
    assert_eq!(every.len(), 261);
    let proper = every.iter().filter(|text| nat.automaton(text).is_ok());
    assert_eq!(listed(&recipe, &nat).len(), proper.count());
}

#[test]
fn ternary_trees_are_counted_by_fuss_and_catalan() {
    let options = Options::new().alphabet(Some("a".parse().unwrap()));
    let count = |size| listed(&Recipe::new(size).operators([]).function("Xor", 3), &options).len();
    assert_eq!([1, 4, 7, 10, 13, 16, 17, 4998].map(count), [1, 1, 3, 12, 55, 273, 0, 0]);
}

#[test]
fn distinct_keeps_the_first_of_each_normal_form() {
    for (weights, identities) in [("bool", "linear"), ("bool", "trivial"), ("int", "linear")] {
        let options = Options::new().weights(Some(weights.parse().unwrap())).identities(identities.parse().unwrap());
        let all = || Recipe::new(1).enumerate(&options, Limits::new()).unwrap().up_to(5).unwrap();
        let mut forms = HashSet::new();
        let form = |text: &String| options.automaton(text).unwrap().derive("", Limits::new()).unwrap().text().unwrap();
        let firsts: Vec<String> = all().map(Result::unwrap).filter(|text| forms.insert(form(text))).collect();
        assert_eq!(all().distinct(true).map(Result::unwrap).collect::<Vec<_>>(), firsts);
    }
}

#[test]
fn an_endless_list_streams_and_stops_at_a_cap() {
    let cancel = Cancel::new();
    let mut all = Recipe::new(5000).enumerate(&Options::new(), Limits::new().cancel(&cancel)).unwrap();
    assert!(all.next().unwrap().unwrap().len() > 5000);
    cancel.cancel();
    assert_eq!(all.last().unwrap().unwrap_err().stop(), Some(Stop::Interrupted));
    let held = Recipe::new(30).enumerate(&Options::new(), Limits::new().max_memory(1 << 19)).unwrap().distinct(true);
    assert_eq!(held.last().unwrap().unwrap_err().stop(), Some(Stop::MaxMemory));
}
