//! The warning for an object that runs out of its sampling budget.

use std::sync::Mutex;

use kampyle::{Format, Scene};

/// The line of each warning that an export gives.
fn warned_lines(text: &str) -> Vec<usize> {
    let (scene, lines) = (text.parse::<Scene>().unwrap(), Mutex::new(Vec::new()));
    let record = |warning: kampyle::Diagnostic| {
        assert!(warning.message().contains("sampling budget"), "{warning}");
        lines.lock().unwrap().push(warning.position().unwrap().0);
    };
    scene.export(Format::Png).on_warning(&record).to_writer(std::io::sink()).unwrap();
    lines.into_inner().unwrap()
}

#[test]
fn only_an_object_with_too_much_detail_is_named_and_only_once() {
    // A long formula has a smaller budget, which keeps the test quick.
    let slow = (1..200).map(|k| format!(" + 1e-9 * sin({k} * t)")).collect::<String>();
    let text = format!(
        "canvas.size = [60, 60]
        camera.window = {{ x = [-1, 1], y = [-1, 1] }}
        object = [
            {{ type = 'function', y = 'tan(9 * x)', x = [-1, 1] }},
            {{ type = 'parametric', x = 'cos(t){slow}', y = 'sin(t)', t = [0, 1e5], repeat.i = [1, 2] }},
            {{ type = 'implicit', f = 'x * y', x = [-1, 1], y = [-1, 1] }},
            {{ type = 'implicit', f = 'sin(999 * x * y){}', x = [-1, 1], y = [-1, 1] }},
        ]",
        slow.replace('t', "x")
    );
    assert_eq!(warned_lines(&text), [5, 7]);
}
