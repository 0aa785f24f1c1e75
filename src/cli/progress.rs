//! Progress bars, drawn only on a terminal and only once a run has lasted.

use std::io::IsTerminal;

use derivata::{Limits, Progress};
use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

fn bar(length: Option<usize>, unit: &str) -> ProgressBar {
    let template = match length {
        Some(_) => format!("{{elapsed:>4}} [{{bar:30}}] {{human_pos}}/{{human_len}} {unit}{{msg}}"),
        None => format!("{{elapsed:>4}} {{spinner}} {{human_pos}} {unit}{{msg}}"),
    };
    let style = ProgressStyle::with_template(&template).expect("the template is well formed").progress_chars("=> ");
    length.map_or_else(ProgressBar::no_length, |length| ProgressBar::new(length as u64)).with_style(style)
}

/// Runs an exploration with a bar of its states.
pub(crate) fn exploring<T>(limits: Limits, max_states: Option<usize>, run: impl FnOnce(Limits) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return run(limits);
    }
    let (sender, events) = crossbeam_channel::bounded::<Progress>(1);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let bar = bar(max_states, "states");
            for event in events {
                bar.set_position(event.states as u64);
                bar.set_message(format!(", depth {}, {}", event.depth, HumanBytes(event.memory as u64)));
            }
            bar.finish_and_clear();
        });
        run(limits.progress(sender))
    })
}

/// Runs a study with a bar of its lines, unless its rows go to the same terminal.
pub(crate) fn studying<T>(is_shown: bool, run: impl FnOnce(&mut dyn FnMut(usize, usize)) -> T) -> T {
    let bar = if is_shown { bar(Some(0), "lines, {eta} left") } else { ProgressBar::hidden() };
    let result = run(&mut |line, lines| {
        // Until the input has been read, there is nothing to keep.
        if line == 0 {
            crate::interrupt::catch();
        }
        bar.update(|state| {
            state.set_len(lines as u64);
            state.set_pos(line as u64);
        });
    });
    bar.finish_and_clear();
    result
}
