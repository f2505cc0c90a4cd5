//! Every operator, constant, function and unit that a scene of release 1 can use.

use std::f64::consts::{E, LN_2, PI};

use kampyle::{DVec3, Scene};

/// The value of a point expression, in a scene with the parabola `arch`: (4t, 4t(1 - t)).
fn evaluate(point: &str) -> DVec3 {
    let text = format!(
        "vars = {{ A = [3, 4, 12], 'θ' = 2 }}
        object = [
            {{ type = 'points', points = ['{point}'] }},
            {{ type = 'bezier', id = 'arch', points = [[0, 0], [2, 2], [4, 0]] }},
        ]"
    );
    text.parse::<Scene>().unwrap().objects()[0].bounds.unwrap()[0]
}

#[test]
fn numbers() {
    #[rustfmt::skip]
    let cases = [
        ("1e-3", 0.001), ("pi", PI), ("π", PI), ("tau", 2.0 * PI), ("τ", 2.0 * PI), ("e", E),
        ("θ", 2.0), ("A.x", 3.0), ("A.y", 4.0), ("A.z", 12.0),
        ("2^3^2", 512.0), ("-θ^2", -4.0), ("+1 + 2 * 3 - 8 / 4", 5.0), ("-7 % 3", 2.0),
        ("(1 < 2) + 2 * (2 < 2)", 1.0), ("(2 <= 2) + 2 * (3 <= 2)", 1.0),
        ("(3 > 2) + 2 * (2 > 2)", 1.0), ("(2 >= 2) + 2 * (1 >= 2)", 1.0),
        ("(2 == 2) + 2 * (2 != 2)", 1.0), ("3 > 2 > 1", 1.0),
        ("sin(pi / 6)", 0.5), ("cos(pi / 3)", 0.5), ("tan(pi / 3)^2", 3.0),
        ("sec(pi / 3)", 2.0), ("csc(pi / 6)", 2.0), ("cot(pi / 6)^2", 3.0),
        ("asin(0.5)", PI / 6.0), ("acos(0.5)", PI / 3.0), ("atan(1)", PI / 4.0),
        ("atan2(1, -1)", 0.75 * PI), ("rad(90)", PI / 2.0), ("deg(pi)", 180.0),
        ("sinh(ln(2))", 0.75), ("cosh(ln(2))", 1.25), ("tanh(ln(2))", 0.6),
        ("asinh(0.75)", LN_2), ("acosh(1.25)", LN_2), ("atanh(0.6)", LN_2),
        ("exp(2)", E * E), ("ln(2)", LN_2), ("log(2)", LN_2), ("log(81, 3)", 4.0),
        ("log2(8)", 3.0), ("log10(100)", 2.0),
        ("sqrt(9)", 3.0), ("cbrt(-8)", -2.0), ("pow(2, 5)", 32.0), ("hypot(3, 4, 12)", 13.0),
        ("abs(-2)", 2.0), ("sign(-2)", -1.0), ("floor(-1.5)", -2.0), ("ceil(-1.5)", -1.0),
        ("round(-2.5)", -3.0), ("mod(-7, 3)", 2.0),
        ("min(3, 1, 2)", 1.0), ("max(1, 3, 2)", 3.0), ("clamp(5, 1, 2)", 2.0),
        ("if(-1, 5, 6)", 5.0), ("if(0, 5, 6)", 6.0), ("lerp(2, 6, 0.25)", 3.0),
        ("length(A)", 13.0), ("distance(A, [0, 0, 12])", 5.0), ("dot(A, [1, 2])", 11.0),
    ];
    for (text, expected) in cases {
        let found = evaluate(&format!("[{text}, 0]")).x;
        assert!((found - expected).abs() < 1e-12, "{text} is {found}");
    }
}

#[test]
fn points() {
    for (text, expected) in [
        ("-A + 2 * [1, 2] - [0, 0, 4] / 2", [-1.0, 0.0, -14.0]),
        ("unit([0, 3, 4])", [0.0, 0.6, 0.8]),
        ("cross([1, 0], [0, 2])", [0.0, 0.0, 2.0]),
        ("lerp([1, 0], A, 0.5)", [2.0, 2.0, 6.0]),
        ("if(0, A, [1, 2])", [1.0, 2.0, 0.0]),
        ("point(arch, 0.25)", [1.0, 0.75, 0.0]),
        ("derivative(arch, 0.25)", [4.0, 2.0, 0.0]),
        ("tangent(arch, 0.125)", [0.8, 0.6, 0.0]),
        ("normal(arch, 0.125)", [-0.6, 0.8, 0.0]),
    ] {
        let found = evaluate(text);
        assert!(found.abs_diff_eq(expected.into(), 1e-12), "{text} is {found}");
    }
}

#[test]
fn units() {
    for inch in ["96", "96px", "72pt", "1in", "2.54cm", "25.4mm", "(4 / 4)in"] {
        let scene: Scene = format!("canvas.size = ['{inch}', 4]").parse().unwrap();
        assert_eq!(scene.render().width(), 96, "{inch}");
    }
}

#[test]
fn interpolation_in_strings() {
    let scene: Scene = "object = [{ type = 'box', id = 'a#{1 + 2}-#{pi:2}' }]".parse().unwrap();
    assert_eq!(scene.objects()[0].id.as_deref(), Some("a3-3.14"));
}
