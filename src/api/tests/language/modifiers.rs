//! The errors and warnings of `clip` and of projective steps.

use super::support::{assert_refused, assert_warnings, line, objects};

#[test]
fn a_bad_clip_is_refused_at_its_place() {
    let many = format!("clip = ‸[{}]", "'x < 1', ".repeat(65));
    for (keys, message, help) in [
        ("clip = ‸'x^2 + y^2 - 1'", "must be a condition", "< or >"),
        ("clip = ‸'x == 1'", "must be a condition", "< or >"),
        ("clip = ['x < 1', ‸'(x < 1) * y']", "must be a condition", "< or >"),
        ("clip = '‸t < 1'", "unknown name `t`", "`x` and `y` and `z`"),
        ("clip = ‸true", "a plane or a condition", "normal"),
        ("clip = ‸{ at = [0, 0] }", "`normal` is missing", "add"),
        ("clip = { normal = ‸[0, 0] }", "cannot be zero", "vector"),
        (&many, "past the limit of 64", "join conditions"),
    ] {
        assert_refused(&line(keys), message, help);
    }
    assert_refused(&objects(&["type = 'axes', ‸clip = 'x < 1'"]), "no effect on axes", "remove");
}

#[test]
fn a_degenerate_projection_is_refused_at_its_place() {
    for (step, message, help) in [
        ("project = { from = ‸[1, 2, 0] }", "lies in the plane", "move it"),
        ("project = { from = ‸[0.1, 0.2], at = [0.3, 0], normal = [1, 1] }", "lies in", "move it"),
        ("project = { direction = ‸[1, -1], normal = [1, 1] }", "parallel", "turn it"),
        ("project = ‸{ normal = 'x' }", "needs `from` or `direction`", "give from"),
        ("project = { from = [0, 0, 1], direction = ‸'z' }", "cannot both", "keep one"),
        ("matrix = ‸[[0, 0, 0], [0, 0, 0], [0, 0, 0]]", "to infinity", "last row"),
    ] {
        assert_refused(&line(&format!("transform = [{{ {step} }}]")), message, help);
    }
    let steps = "{ project = { from = [0, 0, 1] } }, ".repeat(7);
    assert_refused(&line(&format!("transform = ‸[{steps}]")), "past the limit of 6", "use fewer");
}

#[test]
fn a_curve_that_meets_infinity_cannot_be_swept() {
    for e in [1, 2] {
        let conic = format!(
            "type = 'circle', transform = [{{ matrix = [[1, 0, 0], [0, 1, 0], [{e}, 0, 1]] }}]"
        );
        let by_id = objects(&[&format!("id = 'c', {conic}"), "type = 'tube', curve = ‸'c'"]);
        let in_place = objects(&[&format!("type = 'extrude', curve = ‸{{ {conic} }}")]);
        for scene in [by_id, in_place] {
            assert_refused(&scene, "to infinity", "one side");
        }
    }
}

#[test]
fn a_modifier_that_cannot_be_meant_gets_a_warning() {
    for (keys, message, help) in [
        ("clip = ‸'x^2 > -1'", "always holds", "write a condition"),
        ("clip = ‸'x > 2'", "nothing of this object is left", "`normal` points to"),
        ("clip = { normal = '-x', fill = ‸'red' }", "only solids get caps", "remove"),
        ("transform = ‸[{ project = { from = [0, 0, 1], at = [0, 0, 2] } }]", "no point", "`from`"),
    ] {
        assert_warnings(&line(keys), &[(message, help)]);
    }
    assert_warnings(&line("repeat = { i = [0, 3] }, clip = 'x > i'"), &[]);
}
