//! The page, compiled into the program.

macro_rules! page {
    ($($name:literal)+) => { &[$(($name, include_str!(concat!("page/", $name)))),+] };
}

/// Each file's name and text.
pub(super) const ALL: &[(&str, &str)] = page![
    "index.html" "style.css" "icon.svg"
    "api.js" "automaton.js" "camera.js" "derivatives.js" "dom.js" "drawing.js" "files.js" "finiteness.js" "form.js"
    "gallery.js" "growth.js" "main.js" "pane.js" "questions.js" "takeaway.js" "view.js"
];

pub(super) fn path(name: &str) -> String {
    format!("/{}", name.trim_end_matches("index.html"))
}

pub(super) fn kind(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}
