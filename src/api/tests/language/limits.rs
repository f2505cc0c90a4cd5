//! Each scene here would take minutes or gigabytes if it were not refused first.

use super::support::*;
use crate::api::Loader;

const SURFACE: &str = "type = 'surface', z = 'x * y', x = [0, 1], y = [0, 1]";

#[track_caller]
fn assert_exceeds(text: &str, unit: &str, max: u64) {
    assert_refused(text, &format!("{unit} is past the limit of {max}"), "");
}

#[test]
fn the_canvas() {
    assert_exceeds("canvas.size = ‸[32769, 1]", "32769 pixels a side", 32_768);
    assert_exceeds("canvas = { size = ‸[400, 1], zoom = 100 }", "pixels a side", 32_768);
    assert_exceeds("canvas.dpi = ‸1e6", "dots an inch", 100_000);
    assert_eq!(resolve("canvas.size = [32768, 32768]").canvas.pixel_size().x, 32_768);
}

#[test]
fn objects_that_are_written_out_are_counted_before_they_are_parsed() {
    let unclosed = format!("object = [{}", "{type='box'},".repeat(2_000_002));
    let shown = Loader::new().parse(&unclosed).unwrap_err().to_string();
    assert!(shown.contains("objects is past the limit of 2000000"), "{shown}");
}

#[test]
fn repeats_that_multiply() {
    for ranges in [
        "i = ‸[0, 1e12]",
        "i = ‸[0, 9999], j = [0, 9999]",
        "i = ‸[0, 9999], j = [0, 'i']",
        "i = ‸[0, 9999], j = [0, 'i * (9999 - i)']",
        "i = ‸[0, 9999], j = [0, 9999], k = [1, 0]",
    ] {
        assert_exceeds(&line(&format!("repeat = {{ {ranges} }}")), "objects", 2_000_000);
    }
    let child = format!("{{ {LINE}, repeat = {{ j = [0, 'i'] }} }}");
    let group = format!("type = 'group', repeat = {{ i = ‸[0, 9999] }}, object = [{child}]");
    assert_exceeds(&objects(&[&group]), "objects", 2_000_000);
}

#[test]
fn ranges_that_are_slow_to_evaluate() {
    let sum = ["i"; 3000].join(" + ");
    let repeated = line(&format!("repeat = {{ i = [1, 1e4], j = ‸[1, '0 * ({sum})'] }}"));
    assert_exceeds(&repeated, "ranges and sizes of repeats", 20_000_000);
}

#[test]
fn what_is_the_same_in_each_copy_is_evaluated_once() {
    let samples = format!("samples = 'max({}2)'", "2, ".repeat(3000));
    let ranges = "repeat = { i = ‸[1, 1e5], j = [0, 'i % 2'] }";
    let group = format!("type = 'group', {ranges}, object = [{{ {SURFACE}, {samples} }}]");
    // Worked out each time, it would pass the limit on counting long before this one.
    assert_exceeds(&objects(&[&group]), "to repeat", 1_000_000_000);
}

#[test]
fn a_range_that_needs_a_curve_is_counted_once_that_is_known() {
    let repeated = format!("{LINE}, id = 'b', repeat = {{ i = ‸[0, 'point(a, 1).x * 1e9'] }}");
    assert_exceeds(&objects(&[&format!("{LINE}, id = 'a'"), &repeated]), "objects", 2_000_000);
}

#[test]
fn what_is_large_in_each_copy() {
    let numbers = "1, ".repeat(2000);
    let points = format!("type = 'points', points = [{}]", "[0, 0], ".repeat(2000));
    for (keys, unit, max) in [
        (format!("{SURFACE}, samples = 4000"), "triangles", 50_000_000),
        (format!("{SURFACE}, samples = '2 + i'"), "triangles", 50_000_000),
        (format!("{points}, labels = 'P'"), "objects", 2_000_000),
        (points, "points", 150_000_000),
        (format!("type = 'path', d = 'M {numbers} 1 1'"), "points", 150_000_000),
        (format!("type = 'text', at = [0, 0], text = '{numbers}'"), "bytes of text", 30_000_000),
        (format!("type = 'box', size = 'max({numbers} 1)'"), "to repeat", 1_000_000_000),
    ] {
        assert_exceeds(&objects(&[&format!("{keys}, repeat = {{ i = ‸[0, 1e6] }}")]), unit, max);
    }
    let large = format!("{{ {SURFACE}, samples = 4000 }}");
    assert_exceeds(&format!("object = [{large}, ‸{large}]"), "triangles", 50_000_000);
}

#[test]
fn panels_and_frames_multiply_the_objects() {
    let many = line("repeat = { i = [1, 1e6] }");
    let shared = many.replace("object = ", "object = ‸") + &"[[panel]]\n".repeat(3);
    assert_refused(&shared, "3000000 objects is past the limit", "each panel");
    assert_exceeds(&format!("panel = [{}‸{{}}]", "{}, ".repeat(1000)), "1001 panels", 1000);

    assert_exceeds("animation.frames = ‸10001", "frames", 10_000);
    assert_exceeds(&(many + "animation.frames = ‸201"), "objects in all frames", 200_000_000);
    let growing = line("repeat = { i = ‸[0, 'round(time * 3e6)'] }") + "animation.frames = 9";
    assert_exceeds(&growing, "objects", 2_000_000);
    let checkered = "repeat = { i = [1, 1e5], j = [0, 'i % 2 * round(time)'] }";
    let film = line(checkered) + "animation.frames = ‸10000";
    assert_exceeds(&film, "objects in all frames", 200_000_000);
    let posters = "canvas.size = [30000, 30000]\nanimation.frames = ‸200";
    assert_exceeds(posters, "pixels in all frames", 100 << 30);
}

#[test]
fn long_lists_and_large_numbers() {
    let [hundred, thousand] = [101, 1001].map(|count| "0.5, ".repeat(count));
    assert_exceeds(&format!("light = ‸[{}]", "{}, ".repeat(101)), "lights", 100);
    assert_exceeds(&line(&format!("dash = ‸[{hundred}]")), "dash pattern", 100);
    let corners = "0, ".repeat(20_001);
    let spline = "type = 'bspline', degree = 1, points = [[0, 0], [1, 1]]";
    for (keys, unit, max) in [
        (format!("{spline}, insert = ‸[{thousand}]"), "knots to insert", 1000),
        (format!("type = 'mesh', vertices = [[0, 0]], faces = [‸[{corners}]]"), "a face", 20_000),
        (format!("type = 'text', at = [0, 0], text = ‸'{corners}'"), "in a label", 10_000),
    ] {
        assert_exceeds(&objects(&[&keys]), unit, max);
    }
    let steep = format!("type = 'bezier', points = ‸[{}]", "[0, 0], ".repeat(202));
    for (text, max) in [
        (objects(&[&steep]), "200"),
        (objects(&["type = 'sphere', isolines = ‸1001"]), "1000"),
        (objects(&["type = 'points', points = [[0, 0]], size = ‸1e7"]), "1000000"),
        (line("width = ‸'1e5in'"), "1000000"),
        (objects(&["type = 'sphere', radius = ‸1e101"]), "1e100"),
        (line("transform = ‸[{ scale = 1e60 }, { scale = 1e60 }]"), "1e100"),
    ] {
        assert_refused(&text, &format!("limit of {max}"), "");
    }
}

#[test]
fn nesting() {
    let groups = |depth: usize| {
        let open = r#"{"type": "group", "object": ["#.repeat(depth);
        Loader::new().parse(&format!(r#"{{"object": [{open}{}]}}"#, "]}".repeat(depth)))
    };
    assert!(groups(32).is_ok());
    for refused in [groups(33), groups(100_000), format!("a = {}", "[".repeat(100_000)).parse()] {
        let shown = refused.unwrap_err().to_string();
        assert!(shown.contains("nesting") && shown.contains("limit"), "{shown}");
    }
    let counters: Vec<_> = (0..33).map(|index| format!("i{index} = [0, 0]")).collect();
    assert_exceeds(&line(&format!("repeat = ‸{{ {} }}", counters.join(", "))), "nesting", 32);
    let brackets = Loader::new().parse(&line(&format!("width = '{}1'", "(".repeat(100_000))));
    assert!(brackets.unwrap_err().to_string().contains("limit of 100"));
}

#[test]
fn the_longest_chain_of_the_deepest_expressions_fits_a_worker_thread() {
    let chain = |length: usize| {
        let (open, close) = ("abs(1 * ".repeat(45), ")".repeat(45));
        let link = |index| format!("v{index} = '{open}v{}{close}'\n", index + 1);
        let vars: String = (1..length).map(link).collect();
        let text = objects(&["type = 'sphere', radius = 'v1'"]);
        Loader::new().parse(&format!("{text}[vars]\n{vars}v{length} = 2"))
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(corners(&pool.install(|| chain(64)).unwrap()), [[2.0; 3]]);
    let error = pool.install(|| chain(65)).unwrap_err();
    assert!(error.to_string().contains("dependencies is past the limit of 64"), "{error}");
}

#[test]
fn curved_solids_formulas_and_markers_count_by_their_memory() {
    let markers = format!("type = 'points', points = [{}]", "[0, 0], ".repeat(50));
    let parametric = "type = 'parametric', x = 't', y = 't', t = [0, 1]";
    for keys in [SURFACE, "type = 'torus'", "type = 'cylinder'", parametric, &markers] {
        let repeated = format!("{keys}, repeat = {{ i = ‸[0, 1e6] }}");
        assert_exceeds(&objects(&[&repeated]), "MiB of memory for objects", 8192);
    }
}

#[test]
fn a_scene_that_is_only_large_gets_a_warning() {
    let warnings = |count: u32| {
        let tori = objects(&[&format!("type = 'torus', repeat = {{ i = [1, {count}] }}")]);
        let scene = Loader::new().parse(&(tori + &"[[panel]]\n".repeat(500))).unwrap();
        Vec::from_iter(scene.warnings().iter().map(|warning| warning.message().to_owned()))
    };
    assert!(warnings(50).is_empty());
    assert_eq!(warnings(100), ["the objects need more than 1 GiB of memory"]);
}
