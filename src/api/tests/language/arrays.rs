//! Arrays, rows of heights and gaps, against the same data in text and in files.

use super::support::*;
use crate::api::{Loader, Scene};
use crate::base::error::Result;
use crate::import::testing::temp_folder;
use crate::language::syntax::{Array, Table};

const NAN: f64 = f64::NAN;

fn array<const N: usize>(rows: &[[f64; N]]) -> Array {
    Array::new([rows.len(), N], rows.as_flattened()).unwrap()
}

fn small_scene(object: Table) -> Table {
    Table::new().set("canvas", Table::new().set("size", [60, 40])).push("object", object)
}

fn build(object: Table) -> Result<Scene> {
    Loader::new().build(&small_scene(object))
}

#[test]
fn arrays_draw_as_the_same_numbers_in_json_do() {
    let flat = array(&[[0.0, 0.0], [1.0, 2.0], [3.0, 2.5], [4.0, 0.0]]);
    let solid = array(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.5], [1.0, 1.0, 0.0], [0.0, 1.0, 1.0]]);
    let mesh = Table::object("mesh").set("vertices", solid.clone());
    for object in [
        Table::object("line").set("points", flat.clone()),
        Table::object("points").set("points", solid.clone()),
        Table::object("bezier")
            .set("points", flat)
            .set("weights", Array::new([4], [1., 5., 1., 1.]).unwrap()),
        Table::object("patch").set("points", Array::new([2, 2, 3], solid.numbers()).unwrap()),
        mesh.clone().set("faces", array(&[[0.0, 1.0, 2.0], [0.0, 2.0, 3.0]])),
        mesh.set("faces", array(&[[0.0, 1.0, 2.0, 3.0]])),
        Table::object("surface").set("heights", solid),
    ] {
        let picture = build(object.clone()).unwrap().render();
        assert!(picture == load(&small_scene(object.clone()).to_string()).render(), "{object}");
        assert!(picture.pixels().any(|pixel| pixel.0 != [255; 4]), "{object}");
    }
}

#[test]
fn a_gap_is_the_same_in_an_array_in_json_and_in_a_file() {
    let folder = temp_folder(&[
        ("points.csv", b"0,0\n1,2\n2,nan\n3,1\n4,2"),
        ("heights.csv", b"0,1,2,1\n1,3,1,0\n2,1,0,nan"),
    ]);
    let points = array(&[[0.0, 0.0], [1.0, 2.0], [2.0, NAN], [3.0, 1.0], [4.0, 2.0]]);
    let heights = array(&[[0.0, 1.0, 2.0, 1.0], [1.0, 3.0, 1.0, 0.0], [2.0, 1.0, 0.0, NAN]]);
    for (kind, key, data) in [
        ("line", "points", &points),
        ("points", "points", &points),
        ("surface", "heights", &heights),
    ] {
        let path = folder.path().join(format!("{key}.csv"));
        let file = Table::new().set("file", path.to_str().unwrap());
        let expected = build(Table::object(kind).set(key, file)).unwrap().render();
        let object = Table::object(kind).set(key, data.clone());
        assert!(load(&small_scene(object.clone()).to_string()).render() == expected, "{kind}");
        assert!(build(object).unwrap().render() == expected, "{kind}");
    }
}

#[test]
fn the_first_row_of_heights_is_at_the_start_of_y() {
    let surface = "type = 'surface', y = [0, 8], heights = [[0, '2 * 3'], [1, 2], [nan, nan]]";
    assert_eq!(corners(&load(&objects(&[surface]))), [[1.0, 4.0, 6.0]]);
}

#[test]
fn a_variable_may_start_with_a_gap_but_only_a_line_or_points_can_use_it() {
    let scene = |kind: &str| {
        let object = format!(r#"{{"type": "{kind}", "points": ‸"P"}}"#);
        format!(r#"{{"vars": {{"P": [null, [0, 0], [1, 2], [3, 1]]}}, "object": [{object}]}}"#)
    };
    assert_eq!(corners(&load(&scene("line").replace('‸', ""))), [[3.0, 2.0, 0.0]]);
    assert_refused(&scene("polygon"), "row 1 of `P`", "only `line` and `points`");
}

#[test]
fn infinity_is_no_gap() {
    let points = [[0.0, 0.0], [f64::INFINITY, 1.0], [2.0, 2.0], [3.0, 0.0]];
    let error = build(Table::object("line").set("points", points)).unwrap_err();
    assert!(error.to_string().contains("a finite number"), "{error}");
}

#[test]
fn bad_rows_of_heights() {
    for (heights, message, help) in [
        ("‸[[1, 2]]", "at least two rows of two", "write rows"),
        ("‸[]", "at least two rows of two", "write rows"),
        ("[‸1, 2]", "expected a list", "write"),
        ("[[1, 2], ‸[1, 2, 3]]", "has 3 heights, but the first has 2", "fill it up"),
        ("[[1, 2], [1, ‸inf]]", "a finite number", "use"),
        ("‸3", "rows of heights", "file ="),
    ] {
        assert_refused(
            &objects(&[&format!("type = 'surface', heights = {heights}")]),
            message,
            help,
        );
    }
}

#[test]
fn an_error_in_an_array_gives_its_index() {
    let with_points =
        |kind, y| Table::object(kind).set("points", array(&[[0., 0.], [1., y], [2., 0.]]));
    let mesh = Table::object("mesh").set("vertices", [[0, 0], [1, 0], [0, 1]]);
    let with_face = |last| mesh.clone().set("faces", array(&[[0., 1., 2.], [0., 1., last]]));
    for (object, message, index) in [
        (with_points("line", f64::INFINITY), "a finite number", "[1, 1]"),
        (with_points("bezier", NAN), "a finite number", "[1, 1]"),
        (Table::object("line").set("points", array(&[[0.0; 4]; 2])), "expected a point", "[0]"),
        (with_face(3.0), "there is no vertex 3", "[1, 2]"),
        (with_face(-1.0), "from 0 up", "[1, 2]"),
        (with_face(0.5), "a whole number", "[1, 2]"),
    ] {
        let error = build(object).unwrap_err().to_string();
        assert!(error.contains(message) && error.contains(&format!("index {index} ")), "{error}");
    }
}

#[test]
fn an_array_counts_toward_the_budget_in_each_copy() {
    let heights = Array::new([101, 101], vec![0.0; 101 * 101]).unwrap();
    let repeat = Table::new().set("i", [1, 5000]);
    let error = build(Table::object("surface").set("heights", heights).set("repeat", repeat));
    assert!(error.unwrap_err().to_string().contains("100000000 triangles is past the limit"));
}

#[test]
fn a_table_is_too_deep_if_and_only_if_its_json_is() {
    for depth in 124..130 {
        let table = (0..depth).fold(Table::new(), |inner, _| Table::new().set("a", inner));
        let [direct, parsed] =
            [Loader::new().build(&table), Loader::new().parse(&table.to_string())]
                .map(|result| result.unwrap_err().to_string().contains("limit of nesting"));
        assert_eq!(direct, parsed, "{depth}");
    }
}
