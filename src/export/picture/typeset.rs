//! How wide LaTeX will set a line, in its standard fonts. The sizes of boxes are fixed before it runs.

/// The size of the picture's font, in points.
pub(super) const FONT: f64 = 9.0;

/// From `a` to `z` in the italics of mathematics, in hundredths of the font's size. The upright letters are near.
const LOWER_CASE: [u8; 26] =
    [54, 44, 45, 53, 48, 61, 53, 59, 36, 48, 57, 33, 91, 62, 50, 52, 50, 49, 48, 37, 59, 54, 76, 58, 54, 52];

#[derive(Clone, Copy)]
struct Font {
    scale: f64,
    is_typewriter: bool,
}

pub(super) fn points(source: &str) -> f64 {
    let mut fonts = vec![Font { scale: FONT / 100.0, is_typewriter: false }];
    // The font of the next group, if a command or `^` has changed it.
    let mut next = None;
    let (mut width, mut is_mathematics, mut rest) = (0.0, false, source);
    while let Some(first) = rest.chars().next() {
        let font = fonts[fonts.len() - 1];
        let length = match rest.strip_prefix('\\') {
            Some(name) => 1 + name.bytes().take_while(u8::is_ascii_alphabetic).count().max(1),
            None => first.len_utf8(),
        };
        let (token, after) = rest.split_at_checked(length).unwrap_or((rest, ""));
        rest = after;
        match token {
            "$" => is_mathematics = !is_mathematics,
            "{" => fonts.push(next.take().unwrap_or(font)),
            "}" => fonts.truncate((fonts.len() - 1).max(1)),
            "^" => next = Some(Font { scale: 0.85 * font.scale, ..font }),
            r"\mathtt" | r"\texttt" => next = Some(Font { is_typewriter: true, ..font }),
            " " if is_mathematics => {}
            _ => width += font.scale * f64::from(hundredths(token, font, is_mathematics && fonts.len() == 1)),
        }
    }
    width
}

/// `is_spaced` tells whether a sign has the spaces that mathematics puts round an operator.
fn hundredths(token: &str, font: Font, is_spaced: bool) -> u8 {
    match (token, token.as_bytes()) {
        (_, [symbol]) if font.is_typewriter && symbol.is_ascii_alphanumeric() => 53,
        ("M" | "W", _) => 104,
        (_, [b'A'..=b'Z']) => 78,
        (_, &[letter @ b'a'..=b'z']) => LOWER_CASE[usize::from(letter - b'a')],
        (_, [b'0'..=b'9' | b'*' | b'/' | b'?']) => 52,
        ("+" | "-", _) if is_spaced => 126,
        (",", _) if is_spaced => 46,
        (r"\," | "." | "," | ":" | ";" | "!" | "|" | "[" | "]", _) => 29,
        (" " | r"\ " | "(" | ")" | r"\langle" | r"\rangle", _) => 40,
        (r"\mathbin", _) => 46,
        (r"\varepsilon" | r"\emptyset" | r"\backslash", _) => 52,
        (r"\cdot", _) => 75,
        (r"\infty" | r"\ldots", _) => 130,
        (r"\to", _) => 160,
        (
            r"\mathrm" | r"\mathit" | r"\textrm" | r"\grave" | r"\acute" | r"\hat" | r"\tilde" | r"\ddot" | r"\check",
            _,
        ) => 0,
        _ => 80,
    }
}
