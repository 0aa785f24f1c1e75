//! Every parser. The first byte chooses one, and it reads the others.
#![no_main]

use std::time::Duration;

use derivata::study::Study;
use derivata::support::SupportKind;
use derivata::{Alphabet, Export, Expr, Format, Function, Limits, Options, Syntax};

fn limits() -> Limits {
    Limits::new().max_states(8).max_memory(16 << 20).timeout(Duration::from_millis(200)).threads(1)
}

fn explore(options: &Options, text: &str) -> derivata::Result<()> {
    let automaton = options.automaton_within(text, limits())?;
    automaton.explore(limits())?;
    automaton.snapshot().render(Format::Json).map(drop)
}

fn read(choice: u8, bytes: &[u8]) -> derivata::Result<()> {
    let (text, options) = (String::from_utf8_lossy(bytes), Options::new());
    match choice % 6 {
        0 => {
            let printed = text.parse::<Expr>()?.to_string();
            assert_eq!(printed.parse::<Expr>().expect("what is printed parses").to_string(), printed);
            explore(&options.support(SupportKind::ALL[usize::from(choice / 6) % SupportKind::ALL.len()]), &text)
        }
        1 => explore(&options.syntax(Syntax::ALL[usize::from(choice / 6) % Syntax::ALL.len()]), &text),
        2 => explore(&options.function(Function::define(&format!("F(x,y)={text}"))?), "F(a*.a*,[-1/2]*>a)"),
        3 => {
            let (letters, expression) = text.split_once('\n').unwrap_or((&text, "Not(∅)"));
            explore(&options.alphabet(letters.parse::<Alphabet>()?), expression)
        }
        4 => options.automaton("Not(a.'id'.é)")?.weight(&text).map(drop),
        _ => {
            let file = tempfile::NamedTempFile::new()?;
            std::fs::write(&file, bytes)?;
            Study::new(options, limits()).write(file.path(), Format::Csv, &mut std::io::sink(), |_, _| {}).map(drop)
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [choice, bytes @ ..] = data
        && let Err(error) = read(*choice, bytes)
    {
        assert!(!error.report().is_empty());
    }
});
