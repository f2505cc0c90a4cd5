//! Messages, pinned by place, cause and hint.

use super::support::*;
use crate::api::Loader;

#[test]
fn bad_syntax() {
    for (text, message, help) in [
        ("a = 1\n‸a = 2", "duplicate", "[[object]]"),
        (r#"title = "\‸alpha""#, "escape", "single quotes"),
        ("{\"object\": [],\n‸}", "trailing comma", "must be JSON"),
        (r#"{"title": "a", ‸"title": "b"}"#, "given twice", "remove one"),
        (r#"{"vars": {"a": 1, ‸"a": 2}}"#, "given twice", "remove one"),
        ("title = ‸“a”", "", "curly quotes"),
        ("title‸\u{a0}= 'a'", "", "invisible spaces"),
        ("version = ‸2\nnovelty = 1", "up to version 1", "install a newer"),
        ("title = ‸2026-01-01", "expected a string, but found a date", "in quotes"),
    ] {
        assert_refused(text, message, help);
    }
}

#[test]
fn bad_settings() {
    for (text, message, help) in [
        ("‸canvs = {}", "unknown key `canvs`", "did you mean `canvas`?"),
        ("canvas.size = ‸[1, 2, 3]", "expected a list of two, but found a list of 3", "[a, b]"),
        ("canvas.size = ‸[0.1, 5]", "at least one pixel", "larger size"),
        ("canvas.‸grid = true", "`grid` has no effect without `zoom`", "remove it"),
        ("camera.‸fov = 30", "unless the projection is \"perspective\"", "remove it"),
        ("camera.eye = ‸[0, 0, 0]", "looks nowhere", "move one"),
        ("camera = { eye = [1, 0], view = ‸'top' }", "cannot both be given", "keep one"),
        ("camera.window = { x = ‸[1, 1], y = [0, 1] }", "must increase", "[least, greatest]"),
        ("camera.up = ‸[0, 0]", "cannot be zero", "[0, 0, 1]"),
        ("vars.time = ‸0\nanimation.frames = 2", "sets `time` itself", "another name"),
        ("vars.unused = '1 + ‸q'", "unknown name `q`", "[vars]"),
    ] {
        assert_refused(text, message, help);
    }
}

#[test]
fn bad_style_and_transforms() {
    for (keys, message, help) in [
        ("‸widht = 2", "unknown key `widht`", "did you mean `width`?"),
        ("‸color = 'red'", "unknown key `color`", "did you mean `stroke` or `fill`?"),
        ("‸Line_Width = 2", "unknown key `Line_Width`", "did you mean `width`?"),
        ("width = ‸-1", "not negative, but this is -1", "use a length"),
        ("width = ‸nan", "a finite number", "use a finite"),
        ("width = '2 * ‸pie'", "unknown name `pie`", "did you mean `pi`?"),
        ("opacity = ‸50", "from 0 to 1, but this is 50", "from 0 to 1"),
        ("stroke = ‸'crimsen'", "unknown colour `crimsen`", "did you mean `crimson`?"),
        ("cap = ‸'pointed'", "unknown value `pointed`", "use one of: round, butt, square"),
        ("dash = ‸[0, 0]", "cannot all be 0", "solid"),
        ("font = ‸'Arial'", "not looked up by name", ".ttf"),
        ("style = ‸'thin'", "unknown style `thin`", "no style is defined"),
        ("transform = [{ scale = 2, rotate = ‸1 }]", "cannot both be given", "its own step"),
        ("transform = [‸{}]", "does nothing", "translate"),
        ("transform = [{ matrix = ‸[[1, 0, 0], [0, 1, 0], [0, 0, 0]] }]", "infinity", "4×4"),
        ("repeat = { i = ‸[5, 1] }", "counts upward", "write [1, 5]"),
        ("repeat = { i = [0, ‸1.5] }", "a whole number, but this is 1.5", "whole"),
    ] {
        assert_refused(&line(keys), message, help);
    }
}

#[test]
fn bad_shapes() {
    for (keys, message, help) in [
        ("type = ‸'spere'", "unknown type `spere`", "did you mean `sphere`?"),
        ("type = 'line', ‸ponts = []", "unknown key `ponts`", "did you mean `points`?"),
        ("type = 'line', points = ‸[[0, 0]]", "at least 2 points, but has 1", "add more"),
        ("type = 'line', points = [[0, 0], ‸[1]]", "expected a point", "[x, y]"),
        ("type = 'sphere', radius = ‸0", "must be positive", "above 0"),
        ("type = 'path', d = ‸'L 1'", "not SVG path data", "begin with a move"),
        ("type = 'text', at = [0, 0], text = 'a ‸#{1'", "never closed", "add a `}`"),
        ("type = 'mesh', vertices = [[0, 0]], faces = [[0, ‸1, 2]]", "no vertex 1", "from 0"),
        ("type = 'tube', curve = ‸{ type = 'box' }", "not one parametric curve", "use a line"),
        ("type = 'legend', ‸transform = []", "no effect on axes, a legend", "remove it"),
    ] {
        assert_refused(&objects(&[keys]), message, help);
    }
    assert_refused("object = [‸{ type = 'arc' }]", "`angles` is missing", "add `angles`");
}

#[test]
fn bad_curves() {
    for (kind, keys, message, help) in [
        ("bezier", "weights = [1, ‸0, 1]", "must be positive", "1 is neutral"),
        ("bezier", "weights = ‸[1, 1]", "need 3 weights, but 2 are given", "for each point"),
        ("bezier", "show = { construction = ‸2 }", "outside", "from 0 to 1"),
        ("bezier", "labels = ‸['A']", "3 points, but 1 labels", "one for each"),
        ("spline", "knots = [0, 2, ‸1]", "must increase, but 1 follows 2", "a larger knot"),
        ("spline", "knots = [0, 1, ‸1]", "must increase, but 1 follows 1", "a larger knot"),
        ("bspline", "degree = 2, knots = ‸[0, 1]", "needs 6 knots, but 2 are given", "add 4"),
    ] {
        let keys = format!("type = '{kind}', points = [[0, 0], [1, 1], [2, 0]], {keys}");
        assert_refused(&objects(&[&keys]), message, help);
    }
    let repeated = "type = 'spline', knots = 'chord', points = [[0, 0], [1, 1], ‸[1, 1]]";
    assert_refused(&objects(&[repeated]), "this point is repeated", "uniform knots");
    let short = "type = 'bspline', points = ‸[[0, 0], [1, 1]]";
    assert_refused(&objects(&[short]), "needs at least 4 points", "add 2 more");
}

#[test]
fn independent_errors_come_together_in_the_order_of_the_source() {
    let first = format!("{LINE}, cap = ‸1, ‸colour = 'red'");
    let text = objects(&[&first, "type = 'cone', height = ‸-1"]) + "canvas.dpi = ‸0";
    let messages = ["a word in quotes", "unknown key `colour`", "must be positive", "above 0"];
    assert_errors(&text, &messages.map(|message| (message, "")));
}

#[test]
fn one_mistake_is_reported_once() {
    let users = objects(&["type = 'sphere', radius = 'r'", "type = 'cone', radius = '2 * r'"]);
    assert_refused(&format!("vars.r = '‸q'\n{users}"), "unknown name `q`", "");
    assert_refused(&line("repeat = { i = [0, 9] }, width = ‸'-1 - i'"), "this is -1", "");
    let broken = ["type = 'line', id = 'a', points = ‸[]", "type = 'tube', curve = 'a'"];
    assert_refused(&objects(&broken), "at least 2 points", "");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let error = Loader::new().parse(&objects(&["type = 1"; 100])).unwrap_err();
    assert_eq!(error.diagnostics().len(), 20);
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    assert_warnings("‸# nothing", &[("is empty", "[[object]]")]);
    let repeated = format!("{LINE}, repeat = {{ i = [0, 500] }}, shading = ‸'flat'");
    assert_warnings(
        &objects(&[&repeated, "type = 'box', stroke = ‸'red'"]),
        &[("`shading` has no effect on `line`", "remove it"), ("has no lines", "edges")],
    );
    for (frames, message, help) in [
        ("‸{ type = 'legend' }", "nothing to name", "`labels`"),
        (
            "{ type = 'legend', labels = ‸['a', 'b'] }",
            "labels (2) than objects to name (1)",
            "each",
        ),
        ("‸{ type = 'colorbar' }", "no `colormap`", "viridis"),
        ("{ type = 'axes' }, ‸{ type = 'axes' }", "replaces an earlier one", "keep one"),
    ] {
        assert_warnings(&format!("object = [{{ {LINE} }}, {frames}]"), &[(message, help)]);
    }
}

#[test]
fn a_guide_that_any_panel_uses_gets_no_warning() {
    let shared =
        objects(&["type = 'axes'", "type = 'colorbar'", "type = 'legend', labels = ['a']"]);
    let own = objects(&["type = 'axes'", "type = 'box', colormap = 'magma'"]);
    assert_warnings(&format!("{shared}[[panel]]\n[[panel]]\n{own}"), &[]);
}
