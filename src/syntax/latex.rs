//! Expressions and terms as LaTeX mathematics, in the ASCII commands that plain LaTeX, MathJax and KaTeX share.

use unicode_normalization::UnicodeNormalization;

use super::print::{Level, Shape, Shapes};
use crate::base::bounds::TEXT_BYTES;
use crate::base::text::clip;

/// The characters of a name or a weight that are shown.
const LONGEST_NAME: usize = 40;

/// From α to ω, without their backslashes. The omicron has no command.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
                     varsigma sigma tau upsilon varphi chi psi omega";
const ACCENTS: [(char, &str); 6] = [
    ('\u{300}', "grave"),
    ('\u{301}', "acute"),
    ('\u{302}', "hat"),
    ('\u{303}', "tilde"),
    ('\u{308}', "ddot"),
    ('\u{30c}', "check"),
];

/// One character as an ordinary symbol. What the standard fonts lack is shown by its code point.
fn symbol(c: char) -> String {
    match c {
        _ if c.is_ascii_alphanumeric() => c.into(),
        '{' | '}' | '$' | '&' | '#' | '_' | '%' | ' ' => format!("{{\\{c}}}"),
        '\\' => r"{\backslash}".into(),
        '^' => r"{\hat{\ }}".into(),
        '~' => r"{\sim}".into(),
        '\'' | '"' | '`' | '-' => format!(r"\texttt{{{c}}}"),
        '!'..='~' => format!("{{{c}}}"),
        '…' => r"{\ldots}".into(),
        'α'..='ω' => format!("{{\\{}}}", GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or_default()),
        _ => match c.nfd().collect::<Vec<_>>()[..] {
            [base, mark]
                if base.is_ascii_alphabetic()
                    && let Some((_, accent)) = ACCENTS.iter().find(|(known, _)| *known == mark) =>
            {
                format!("\\{accent}{{{base}}}")
            }
            _ => format!(r"\mathtt{{[U{{+}}{:04X}]}}", u32::from(c)),
        },
    }
}

fn set_in(font: &str, text: &str) -> String {
    format!("\\{font}{{{}}}", clip(text, LONGEST_NAME).chars().map(symbol).collect::<String>())
}

/// Any text, in the typewriter font.
pub(crate) fn verbatim(text: &str) -> String {
    set_in("mathtt", text)
}

/// A letter: in italics if its name is one alphabetic character, and else in the typewriter font.
pub(crate) fn letter(name: &str) -> String {
    match name.parse::<char>() {
        Ok(c) if c.is_alphabetic() && c != 'ε' => symbol(c),
        Ok('ε') => r"\textrm{`}{\varepsilon}\textrm{'}".into(),
        _ => verbatim(name),
    }
}

/// A weight as it prints.
pub(crate) fn weight(text: &str) -> String {
    let (sign, rest) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let rest = match rest {
        "inf" | "∞" => r"\infty".into(),
        _ if rest.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | '/')) => {
            clip(rest, LONGEST_NAME).replace('…', r"\ldots")
        }
        _ => set_in("mathrm", rest),
    };
    format!("{sign}{rest}")
}

enum Task<Id> {
    /// Set this, in parentheses if it binds less tightly than the level.
    Part(Id, Level),
    /// Set this before a superscript, which it must not have itself.
    Base(Id),
    /// Source with balanced braces, and its width in characters.
    Source(String, usize),
}

fn sign<Id>(source: &str) -> Task<Id> {
    Task::Source(source.into(), 1)
}

fn named<Id>(source: String, name: &str, more: usize) -> Task<Id> {
    Task::Source(source, name.chars().count().min(LONGEST_NAME) + more)
}

/// The mathematics of `root`, cut with dots after about `most` characters. No brace is open between two tasks.
pub(crate) fn elided<S: Shapes>(shapes: &mut S, root: S::Id, most: usize) -> String {
    let (mut out, mut width) = (String::new(), 0);
    let mut tasks = vec![Task::Part(root, Level::Implies)];
    while let Some(task) = tasks.pop() {
        let (shape, is_loose) = match task {
            Task::Source(_, _) if width >= most || out.len() > TEXT_BYTES => return out + r"\ldots",
            Task::Source(source, more) => {
                out += &source;
                width += more;
                continue;
            }
            Task::Part(id, floor) => {
                let shape = shapes.shape(id);
                let is_loose = shape.level() < floor;
                (shape, is_loose)
            }
            Task::Base(id) => {
                let shape = shapes.shape(id);
                let is_loose = shape.level() < Level::Postfix || matches!(shape, Shape::Star(_) | Shape::Repeat { .. });
                (shape, is_loose)
            }
        };
        tasks.extend(is_loose.then(|| sign(")")));
        tasks.extend(pieces(shape).into_iter().rev());
        tasks.extend(is_loose.then(|| sign("(")));
    }
    out
}

fn pieces<Id: Copy>(shape: Shape<Id>) -> Vec<Task<Id>> {
    let chain = |parts: &[Id], between: &str, first: Level, others: Level| {
        let rest = parts[1..].iter().flat_map(|&part| [sign(between), Task::Part(part, others)]);
        [Task::Part(parts[0], first)].into_iter().chain(rest).collect::<Vec<_>>()
    };
    let angled = |text: &str| named(format!(r"\langle {}\rangle ", weight(text)), text, 2);
    let level = shape.level();
    match shape {
        Shape::Zero { .. } => vec![sign(r"\emptyset ")],
        Shape::One { .. } => vec![sign(r"\varepsilon ")],
        Shape::Letter(name) => vec![named(letter(&name), &name, 0)],
        Shape::Printed(text, _) => vec![named(verbatim(&text), &text, 0)],
        Shape::Reference(name) => vec![named(format!(r"\backslash {}", verbatim(&name)), &name, 1)],
        Shape::Sum(summands) => chain(&summands, "+", Level::Sum, Level::And),
        Shape::Product(factors) => chain(&factors, r"\cdot ", Level::Product, Level::RightWeight),
        Shape::Call(_, parts) if level == Level::Implies => chain(&parts, r"\to ", Level::Sum, Level::Implies),
        Shape::Call(_, parts) if level == Level::And => chain(&parts, r"\mathbin{\&}", Level::Product, Level::Product),
        Shape::Call(mark, arguments) if arguments.is_empty() => vec![named(verbatim(&mark), &mark, 0)],
        Shape::Call(name, arguments) => {
            let inside = chain(&arguments, ",", Level::Implies, Level::Implies);
            [named(set_in("mathrm", &name) + "(", &name, 1)].into_iter().chain(inside).chain([sign(")")]).collect()
        }
        Shape::Group(name, inner) => {
            let open = named(format!("({}{{:}}\\,", verbatim(&name)), &name, 2);
            vec![open, Task::Part(inner, Level::Implies), sign(")")]
        }
        Shape::Summand(inner) => vec![Task::Part(inner, Level::And)],
        Shape::Star(inner) => vec![Task::Base(inner), sign("^{*}")],
        Shape::Repeat { inner, min, max } => {
            let count = match max {
                Some(1) if min == 0 => "?".to_owned(),
                Some(max) if max == min => min.to_string(),
                Some(max) => format!("{min}..{max}"),
                None if min == 1 => "+".to_owned(),
                None => format!("{min}.."),
            };
            vec![Task::Base(inner), Task::Source(format!("^{{{count}}}"), count.len())]
        }
        Shape::LeftWeight(weight, inner) => vec![angled(&weight), Task::Part(inner, Level::LeftWeight)],
        Shape::RightWeight(inner, weight) => vec![Task::Part(inner, Level::RightWeight), angled(&weight)],
    }
}
