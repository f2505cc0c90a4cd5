//! Delimiters, decimal marks, encodings, titles, and the layouts of heights.

use glam::DVec3;
use proptest::prelude::*;
use proptest::sample::select;

use super::programs;
use super::support::{assert_points, heights, open, points, warnings};
use crate::import::table::{Column, HeightGrid};
use crate::import::testing::{assert_error, mutated, utf16};

const WING: [[f64; 2]; 3] = [[0.0, 0.0], [1.5, 2.25], [3.0, -1.0]];

const WITH_HEADER: [&str; 25] = [
    "x,y\n0,0\n1.5,2.25\n3,-1",
    "X ; Y\r\n0;0\r\n1,5;2,25\r\n\r\n3;-1\r\n;\r\n",
    "x\ty\r0\t0\r1,5\t2,25\r3\t\u{2212}1\r",
    "x|y\n0|0\n15d-1|２．２５\n+3.|-1E0",
    "   x     y\n   0     0\n 1.5\t2.25\n   3    -1 # tip\n",
    "x y\n0 0\n1,5 2,25\n3,0 -1",
    "x,\ty\n0,\t0\n1.5,\t2.25\n3,\t-1",
    "\"x\", \"y\"\n\"0\", \"0\"\n\"1,5\", \"2,25\"\n\"3\", \"-1\"",
    "sep=:\nx:y\n0:0\n1.5:2.25\n3:-1",
    "x,y,\n0,0,\n1.5,2.25,\n3,-1,\n,,\n",
    "Wing,\n,\nx,y\n0,0\n1.5,2.25\n3,-1\nTotal,1.25",
    "Name,Wing\nSamples,3\nx,y\n0,0\n1.5,2.25\n3,-1",
    "Plot of x and y\nx y\n0 0\n1.5 2.25\n3 -1",
    "Run 1 2\nx\ty\n0\t0\n1.5\t2.25\n3\t-1",
    "# \"open, 1, 2\nx,y\n% a\n0,0\n// b\n1.5,2.25\n#9,9\n3,-1 # tip",
    "# made today\n# x y\n0 0\n1.5 2.25\n3 -1",
    "2024,\nx,y\n0,0\n1.5,2.25\n3,-1",
    "x\t\ty\n0\t0\n1.5\t2.25\n3\t-1",
    "# x, y\n0 0\n1.5 2.25\n3 -1",
    "#x,y\n0,0\n1.5,2.25\n3,-1",
    "x,y\nm,m/s\n0,0\n1.5,2.25\n3,-1",
    "x (m) y (m)\n----- -----\n0 0\n1.5 2.25\n3 -1",
    "x [m],y（m）\n0,0\n1.5,2.25\n3,-1",
    "x,y,note\n0,0,\"a, \"\"b\"\"\n7,7\"\n1.5,2.25,5\" pipe\n3,-1,\"open",
    "x y name\n0 0 Pier 39\n1.5 2.25 \"New York\"\n3 -1",
];

#[test]
fn a_header_is_found_however_the_file_was_saved() {
    for text in WITH_HEADER {
        for request in ["x|y", "1|2", "x|2", "", "header=true"] {
            assert_points(text, request, &WING);
            assert_eq!(warnings(text, request), "");
        }
        assert_points(utf16(text), "x|y", &WING);
        assert_points(format!("\u{feff}{text}"), "x|y", &WING);
    }
}

#[test]
fn columns_are_found_among_others() {
    for (text, request) in [
        ("note\ty\tx\né\t0\t0\n\t2.25\t1.5\nc d\t-1\t3", ""),
        (",a,b\n0,0,0\n1,1.5,2.25\n2,3,-1", ""),
        ("\"a\" \"b\"\n\"1\" 0 0\n\"2\" 1.5 2.25\n\"3\" 3 -1", "a|b"),
        ("Span_Wise,lift force\n0,0\n1.5,2.25\n3,-1", "span wise|LiftForce"),
        ("Span wise  Lift force\n0 0\n1.5 2.25\n3 -1", "span wise|lift force"),
        ("T,t,y\n9,0,0\n9,1.5,2.25\n9,3,-1", "t|y"),
        ("Range,0,3\nid,x,y\na,0,0\nb,1.5,2.25\nc,3,-1", "x|y"),
        ("day,x,y\n2024-01-01 12:00,0,0\n2024-01-02 12:00,1.5,2.25\n#N/A,3,-1", "2|3"),
        ("NACA 2412\n0 0\n1.5 2.25\n3 -1", ""),
        ("3\n0 0\n1.5 2.25\n3 -1", ""),
        ("0,0\n1.5,2.25\n3,-1", "header=false"),
        ("```csv\na,b\n0,0\n1.5,2.25\n3,-1\n```", ""),
        ("x,2024\n0,0\n1.5,2.25\n3,-1", "header=true"),
        ("2023,2024\n0,0\n1.5,2.25\n3,-1", "header=true"),
        ("7,7\n0,0\n1.5,2.25\n3,-1", "skip=1"),
        ("X,CH1,Start,Step,\nIndex,Volt,-1e-3,2e-6,\n0,0,\n1.5,2.25,\n3,-1,", "x|ch1"),
        ("ink,x,y\nred,0,0\n#ff0000,1.5,2.25\nblue,3,-1", ""),
        ("0:0\n1.5:2.25\n3:-1", "delimiter=:"),
        ("#,x,y\n#1,0,0\n% fat,1.5,2.25\n//a,3,-1", "comments=false"),
        ("#1 0 0\n#2 1.5 2.25\n#3 3 -1", "comments=false"),
        ("10Hz,20Hz\n0,0\n1.5,2.25\n3,-1", "10hz|20hz"),
        ("day,x,y\n1 May,0,0\n#2 May,9,9\n3 May,1.5,2.25\n4 May,3,-1", ""),
    ] {
        assert_points(text, request, &WING);
        assert_eq!(warnings(text, request), "");
    }
    assert_eq!(points("1 2 3", "").unwrap(), [DVec3::new(1.0, 2.0, 3.0)]);
}

#[test]
fn a_column_that_ends_early_still_counts() {
    assert_eq!(points(format!("1,2,3\n{}", "4,5,\n".repeat(20)), "").unwrap()[0].z, 3.0);
}

#[test]
fn a_code_page_matters_only_for_names() {
    assert_points(b"dur\xe9e;y\n1;2", "Durée|y", &[[1.0, 2.0]]);
    assert_points(b"\xe1;y\n1;2", "1|2", &[[1.0, 2.0]]);
    assert_error(points(b"\xe1;y\n1;2", "α|y"), &["no column `α`", "`encoding = "]);
    assert_points(b"\xe1;y\n1;2", "α|y|encoding=windows-1253", &[[1.0, 2.0]]);
}

#[test]
fn thousands_separators_are_read_when_the_decimal_mark_is_known() {
    for (text, request, expected) in [
        ("\"1,234\",0.5", "", [1234.0, 0.5]),
        ("1.234;0,5", "", [1234.0, 0.5]),
        ("1\u{a0}234,5;1'000", "", [1234.5, 1000.0]),
        ("1,234;2", "", [1.234, 2.0]),
        ("1.234;2", "", [1.234, 2.0]),
        ("1,234\t2", "decimal=.", [1234.0, 2.0]),
        ("1,234\t2", "decimal=,", [1.234, 2.0]),
    ] {
        assert_points(text, request, &[expected]);
    }
}

#[test]
fn an_empty_or_nan_cell_is_a_gap() {
    for text in ["0,0\n1,\n2,2", "0,0\n1\n2,2", "0;0\n;1\n2;2", "0 0\n1 NaN\n2 2", "0 0\nnan\n2 2"]
    {
        let gaps: Vec<bool> = points(text, "").unwrap().iter().map(|p| p.x.is_nan()).collect();
        assert_eq!(gaps, [false, true, false], "{text}");
    }
}

#[test]
fn errors_give_the_position_and_the_key_that_resolves_them() {
    for (text, request, parts) in [
        ("x,y\n\n1,2\n3,two", "x|y", ["t.csv:4:3", "row 4, column 2 (`y`): `two` is not a number"]),
        ("x,y\nabout 1,2\n3,4", "x|y", ["t.csv:2:1", "not a number"]),
        ("x,y\nabout 1,2\n3,4", "", ["t.csv:2:1", "not a number"]),
        ("x,2024\nabout 1,2\n3,4\n5,6", "header=true", ["t.csv:2:1", "not a number"]),
        ("x,y\n1,2\n####,4", "", ["t.csv:3:1", "not a number"]),
        ("7\nx,y\nab,1\n1,2\n3,4", "skip=1", ["t.csv:3:1", "row 3, column 1"]),
        ("x,2024\n1,2\n3,4", "", ["row 1", "`header = true`"]),
        ("1,234\t2", "", ["row 1, column 1", "`decimal = "]),
        ("1;950\n2;1.200", "", ["row 2, column 2", "`decimal = "]),
        ("1;950\n2;1,200", "", ["row 2, column 2", "`decimal = "]),
        ("#1,0,0\n#2,1,1\n", "", ["no rows of numbers", "`comments = false`"]),
        ("1,5;2\n1.5;3", "", ["t.csv:2:1", "decimal comma"]),
        ("x,y\n1,5,2,25", "x|y", ["row 2 has 4 cells", "`delimiter`"]),
        ("1 2 3\n4 6\n7 8 9", "1|2", ["row 2 has 2 cells", "NaN"]),
        ("x,y,y\n1,2,3", "x|y", ["column 2 or column 3", "number"]),
        ("time,speed\n1,2", "time|sped", ["no column `sped`", "did you mean `speed`?"]),
        ("a,b\n1,2", "x|y", ["t.csv:1:1", "the columns are `a`, `b`"]),
        ("1,2", "x|y", ["no header", "`columns = [1, 2]`"]),
        ("1,2", "0|1", ["no column 0", "count from 1"]),
        ("1,2,3,4", "", ["4 columns", "`columns = "]),
        ("x,y\n1,\n2,", "x|y", ["no row has", "empty"]),
        ("x,y\n", "x|y", ["no rows of numbers", "delimiter"]),
        ("PK\u{3}\u{4}", "", ["workbook", "CSV"]),
    ] {
        assert_error(points(text, request), &parts);
    }
}

#[test]
fn an_ambiguous_table_warns_until_a_key_resolves_it() {
    for (text, request, position, key) in [
        ("who,x,y\n#1,0,0\nBob,1,1\nEve,2,2", "x|y", "t.csv:2:1", "comments=true"),
        ("salt,0,0\n% fat,1,1\nsugar,2,2", "", "t.csv:2:1", "comments=false"),
        ("0s,1.5V\n1,2\n3,4", "", "t.csv:1:1", "header=true"),
        ("t,v\n0s,$1.5\n1,2\n3,4", "t|v", "t.csv:2:1", "header=true"),
        ("1 2\n3 4 5\n6 7 8", "", "t.csv:1:1", "skip=1"),
        ("t,a,b,c\n0,1,1,1\n0.1,5,2,1\n0.2,2,3,1\n0.3,7,4,1", "", "t.csv:1:1", "row_names=false"),
        (",,1,2\n0,5,2,3\n1,1,2,4\n2.5,3,1,2", "", "t.csv:1:1", "header=false"),
        (",0,,2\n0,5,2,3\n1,1,2,4\n2.5,3,1,2", "", "t.csv:1:1", "header=false"),
    ] {
        let shown = warnings(text, request);
        assert!(
            shown.contains(position) && shown.contains(&key.replace('=', " = ")),
            "{text}\n{shown}"
        );
        assert_eq!(warnings(text, &[key, request].join("|")), "");
    }
    assert_eq!(warnings(",1,2,\n1,2,3,4\n2,3,4,5\n,4,5,", ""), "", "a disc has no coordinates");
    let ditto_marks = warnings("x,y,note\n0,0,dry\n1,1,\"\n2,2,\"\n3,3,wet", "");
    assert!(
        ditto_marks.contains("t.csv:4:1") && ditto_marks.contains("opens in row 3"),
        "{ditto_marks}"
    );
}

#[test]
fn numbers_in_quotes_are_names_and_not_a_row_of_the_data() {
    let (table, _) = open("0,5\n1,2\n3,4", "").unwrap();
    let columns = ["1", "2"].map(|name| Column::Name(name.into()));
    assert_error(table.points(&columns), &["no column `1`", "leave out the quotes"]);
}

const GRIDS: [(&str, &str); 10] = [
    (",10,20,30\n0.5,1,2,3\n1,4,5,6", ""),
    ("Depth\ny\\x;10;20;30\n0,5;1;2;3\n1;4;5;6", ""),
    ("    10 20 30\n0.5  1  2  3\n1    4  5  6", ""),
    ("3 10 20 30\n0.5 1 2 3\n1 4 5 6", "header=true"),
    (",30,20,10\n1,6,5,4\n0.5,3,2,1", ""),
    (",10,20,30\n1,4,5,6\n0.5,1,2,3", ""),
    ("10 .5 1\n10 1 4\n\n20 .5 2\n20 1 5\n\n30 .5 3\n30 1 6", ""),
    ("10 .5 1\n10 1 4\n20 .5 2\n20.000000000000004 1 5\n30 .5 3\n30 1 6", ""),
    ("z,y,x\n6,1,30\n1,.5,10\n4,1,10\n2,.5,20\n5,1,20\n3,.5,30", ""),
    ("h,a,b\n6,1,30\n1,.5,10\n4,1,10\n2,.5,20\n5,1,20\n3,.5,30", "b|a|h"),
];

fn grid(x: [f64; 3], y: [f64; 2], has_coordinates: bool) -> HeightGrid {
    HeightGrid { x: x.into(), y: y.into(), z: (1..=6).map(f64::from).collect(), has_coordinates }
}

#[test]
fn heights_with_coordinates() {
    for (text, request) in GRIDS {
        assert_eq!(
            heights(text, request),
            Ok(grid([10.0, 20.0, 30.0], [0.5, 1.0], true)),
            "{text}"
        );
    }
}

#[test]
fn heights_as_a_bare_matrix() {
    for (text, request) in [
        ("1 2 3\n4 5 6", ""),
        ("1,2,3,\n4,5,6,", ""),
        ("a,b,c\n1,2,3\n4,5,6", ""),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,3\n\"2\",4,5,6", ""),
        ("north,1,2,3\nsouth,4,5,6", ""),
        (",7,8,9\nnorth,1,2,3\nsouth,4,5,6", "header=true"),
        ("0,1,2\n1,2,3\n4,5,6", "skip=1"),
    ] {
        assert_eq!(heights(text, request), Ok(grid([0.0, 1.0, 2.0], [0.0, 1.0], false)), "{text}");
    }
}

#[test]
fn missing_heights_are_holes() {
    for (text, request) in
        [(",1\n2,3", "header=false"), ("nan 1\n2 3", ""), ("1 0 1\n0 1 2\n1 1 3", "1|2|3")]
    {
        let z = heights(text, request).unwrap().z;
        assert!(z[0].is_nan() && z[1..] == [1.0, 2.0, 3.0], "{text}");
    }
}

#[test]
fn rows_with_one_missing_are_still_a_grid() {
    let found = heights("10 .5 1\n10 1 4\n20 .5 2\n20 1 5\n30 .5 3", "").unwrap();
    assert!(found.x == [10.0, 20.0, 30.0] && found.z[5].is_nan());
}

#[test]
fn scattered_points_are_a_matrix_only_on_request() {
    let text: String = (0..20).map(|k| format!("{k} {} 1\n", k * k)).collect();
    assert_error(heights(&text, ""), &["`header = false`", "`columns = "]);
    assert_error(heights(text.replace("9 81", "9 two"), ""), &["row 10, column 2"]);
    assert_eq!(heights(&text, "header=false").unwrap().z.len(), 60);
}

#[test]
fn heights_that_form_no_grid_are_rejected() {
    let ragged = format!("{}\n", "1,".repeat(5000)).repeat(17) + &"1\n".repeat(10_000);
    for (text, request, parts) in [
        ("y/x,1,2\n1,two,3\n2,4,5\n3,6,7", "", ["row 2, column 2", "not a number"]),
        (&*ragged, "", ["triangles", "limit"]),
        ("1,2,3", "", ["2 by 2", "3 by 1"]),
        ("1,2,3\n4,x,6\n7,8,9", "", ["row 2, column 2", "not a number"]),
        (",7,9,8\nnorth,1,2,3\nsouth,4,5,6", "", ["no label", "`header = true`"]),
        ("0 0 1 9\n0 1 1 9\n1 0 1 9\n1 1 1 9\n2 0 1 9\n2 1 1 9", "", ["several", "`columns = "]),
        ("y/x,one,2,3\n1,1,2,3\n2,4,5,6", "header=true", ["row 1, column 2", "not a number"]),
        (",5,1,3\n1,1,2,3\n2,4,5,6", "", ["not in order", "`header = false`"]),
        ("1 1 0\n2 2 0\n3 3 0\n4 4 0", "1|2|3", ["do not fill a grid", "points"]),
        ("0 0 1\n0 1 1\n1 0 1\n0 0 2", "1|2|3", ["row 4", "second height"]),
    ] {
        assert_error(heights(text, request), &parts);
    }
}

fn samples() -> Vec<Vec<u8>> {
    WITH_HEADER
        .into_iter()
        .chain(GRIDS.map(|(text, _)| text))
        .chain(programs::samples())
        .map(Vec::from)
        .collect()
}

const REQUESTS: [&str; 11] = [
    "",
    "",
    "",
    "row_names=true",
    "row_names=false",
    "skip_blank_rows=false",
    "x|y",
    "1|2|3",
    "header=true",
    "header=false",
    "delimiter= ",
];

/// Delimiters, each with a decimal mark.
const DIALECTS: [(&str, &str); 5] = [(",", "."), (";", ","), ("\t", ","), (" ", ","), ("  ", ".")];

proptest! {
    #![proptest_config(crate::base::testing::seeded(8000))]

    #[test]
    fn mutations_never_panic(
        bytes in mutated(samples()),
        request in select(&REQUESTS[..]),
    ) {
        match points(&bytes, request) {
            Ok(points) => prop_assert!(points.iter().all(|p| p.is_finite() || p.x.is_nan())),
            Err(error) => prop_assert!(error.to_string().contains("t.csv")),
        }
        if let Ok(HeightGrid { x, y, z, .. }) = heights(&bytes, request) {
            prop_assert!([&x, &y].iter().all(|at| at.len() > 1 && at.is_sorted_by(|a, b| a < b)));
            prop_assert!(z.len() == x.len() * y.len() && !z.iter().any(|z| z.is_infinite()));
        }
    }
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(300))]

    #[test]
    fn numbers_round_trip_in_every_dialect(
        rows in prop::collection::vec(prop::array::uniform2(-1e4..1e4), 1..20),
        (delimiter, mark) in select(&DIALECTS[..]),
        has_header: bool,
    ) {
        let row = |[x, y]: &[f64; 2]| format!("{x}{delimiter}{y:e}\r\n").replace('.', mark);
        let header = has_header.then(|| format!("a{delimiter}b\r\n"));
        let text: String = header.into_iter().chain(rows.iter().map(row)).collect();
        assert_points(text, "", &rows);
    }
}
