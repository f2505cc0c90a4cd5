//! Tables as R, pandas, NumPy, MATLAB, gnuplot and spreadsheets write them.

use super::support::{assert_points, heights, open, points, warnings};
use crate::import::table::HeightGrid;
use crate::import::testing::assert_error;

const SPEEDS: [[f64; 2]; 3] = [[0.5, 10.0], [1.5, 20.0], [2.5, 15.0]];

/// Each has the columns `t` and `v` after its row names.
const NAMED_POINTS: [&str; 15] = [
    // R
    "\"t\" \"v\"\n\"1\" 0.5 10\n\"2\" 1.5 20\n\"3\" 2.5 15",
    "t v\n1 0.5 10\n2 1.5 20\n3 2.5 15",
    "t v\n3 0.5 10\n1 1.5 20\n2 2.5 15",
    "t\tv\n4\t0.5\t10\n7\t1.5\t20\n9\t2.5\t15",
    "t,v\nFiat,0.5,10\nHonda,1.5,20\nVolvo,2.5,15",
    "\"\";\"t\";\"v\"\n\"1\";0,5;10\n\"2\";1,5;20\n\"3\";2,5;15",
    "\"X\",\"t\",\"v\"\n1,0.5,10\n2,1.5,20\n3,2.5,15",
    "\"\",\"X\",\"t\",\"v\"\n\"1\",1,0.5,10\n\"2\",2,1.5,20\n\"3\",3,2.5,15",
    // pandas
    "Unnamed: 0,t,v\n0,0.5,10\n1,1.5,20\n2,2.5,15",
    ",Unnamed: 0.1,Unnamed: 0,t,v\n0,0,0,0.5,10\n1,1,1,1.5,20\n2,2,2,2.5,15",
    ",index,t,v\n0,4,0.5,10\n1,7,1.5,20\n2,9,2.5,15",
    "     t   v\n0  0.5  10\n1  1.5  20\n2  2.5  15",
    ",v\n,mean\nt,\n0.5,10\n1.5,20\n2.5,15",
    // MATLAB, and a spreadsheet
    "Row,t,v\na,0.5,10\nb,1.5,20\nc,2.5,15",
    "t,v,note,,\n0.5,10,NA,,\n1.5,20,NA,,\n2.5,15,NA,,\n,,,,",
];

const UNNAMED_POINTS: [&str; 7] = [
    "\"1\" 0.5 10\n\"2\" 1.5 20\n\"3\" 2.5 15",
    "\"1\"\t\"2\"\n\"7\"\t0.5\t10\n\"8\"\t1.5\t20\n\"9\"\t2.5\t15",
    "\"2023\",\"2024\"\n0.5,10\n1.5,20\n2.5,15",
    ",0,1\n0,0.5,10\n1,1.5,20\n2,2.5,15",
    ",0,1\na,0.5,10\nb,1.5,20\nc,2.5,15",
    "Unnamed: 0,0,1\n0,0.5,10\n1,1.5,20\n2,2.5,15",
    ",0\n0.5,10\n1.5,20\n2.5,15",
];

/// Each has x = 10, 20, 30 and y = 5, 7.
const GRIDS: [&str; 12] = [
    "\"10\"\t\"20\"\t\"30\"\n\"5\"\t1\t8\t3\n\"7\"\t6\tNA\t9",
    "10,20,30\n5,1,8,3\n7,6,NA,9",
    "\"10\" \"20\" \"30\" \"Sum\"\n\"5\" 1 8 3 12\n\"7\" 6 NA 9 NA\n\"Sum\" 7 NA 12 NA",
    "\"\",\"a\",\"b\",\"z\"\n\"1\",10,5,1\n\"2\",20,5,8\n\"3\",30,5,3\n\"4\",10,7,6\n\"5\",20,7,NA\n\"6\",30,7,9",
    ",0,1,2\n0,10,5,1\n1,20,5,8\n2,30,5,3\n3,10,7,6\n4,20,7,\n5,30,7,9",
    ",Unnamed: 0,10,20,30\n0,5,1,8,3\n1,7,6,,9",
    ",z,z,z\nx,10,20,30\ny,,,\n5,1,8,3\n7,6,,9",
    "x  10  20  30\ny\n5   1   8   3\n7   6 NaN   9",
    "y,10,20,30,All\n5,1,8,3,4\n7,6,,9,7.5\nAll,3.5,8,6,5.4",
    ",10,20,30,Total\n5,1,8,3,12\n7,6,,9,15",
    "Sum of z,Column Labels,,,\nRow Labels,10,20,30,Grand Total\n5,1,8,3,12\n7,6,#N/A,9,15\nGrand Total,7,8,12,27",
    "# x y z type\n10 5 1 i\n20 5 8 i\n30 5 3 i\n\n10 7 6 i\n0 0 0 u\n30 7 9 i",
];

const MATRICES: [&str; 13] = [
    ",z,z,z,z\nx,a,b,c,All\ny,,,,\n5,1,8,3,4\n7,6,,9,7.5",
    "V1 V2 V3\n1 1 8 3\n2 6 NA 9",
    "\"10\" \"20\" \"30\"\n\"a\" 1 8 3\n\"b\" 6 NA 9",
    "10\t20\t30\na\t1\t8\t3\nb\t6\tNA\t9",
    "\"10\",\"20\",\"30\"\n1,8,3\n6,NA,9",
    "\"1\" 1 8 3\n\"2\" 6 NA 9",
    ",0,1,2\n0,1,8,3\n1,6,,9",
    "0,1,2\n1.0,8.0,3.0\n6.0,,9.0",
    ",7,8,9\nnorth,1,8,3\nsouth,6,,9",
    ",z,z,z\nx,10,20,30\ny,,,\nnorth,1,8,3\nsouth,6,,9",
    "depth,Var1,Var2,Var3\n5,1,8,3\n7,6,NaN,9",
    "Row Labels,a,b,c,Grand Total\n5,1,8,3,12\n7,6,,9,15\nGrand Total,7,8,12,27",
    "Row Labels,10,20,30\nnorth,1,8,3\nsouth,6,,9",
];

pub fn samples() -> impl Iterator<Item = &'static str> {
    NAMED_POINTS.into_iter().chain(UNNAMED_POINTS).chain(GRIDS).chain(MATRICES)
}

/// The grid as text, in which a NaN equals another. There must be no warning.
#[track_caller]
fn quiet_heights(text: &str, request: &str) -> String {
    let (table, columns) = open(text, request).unwrap();
    let heights = table.heights(&columns).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert!(heights.warnings.is_empty(), "{text}\n{}", heights.warnings[0]);
    format!("{:?}", heights.data)
}

fn grid(x: [f64; 3], y: [f64; 2], has_coordinates: bool) -> String {
    let z = vec![1.0, 8.0, 3.0, 6.0, f64::NAN, 9.0];
    format!("{:?}", HeightGrid { x: x.into(), y: y.into(), z, has_coordinates })
}

fn matrix() -> String {
    grid([0.0, 1.0, 2.0], [0.0, 1.0], false)
}

fn gaps(text: &str, request: &str) -> Vec<bool> {
    points(text, request).unwrap().iter().map(|point| point.is_nan()).collect()
}

#[test]
fn row_names_and_numeric_headers_are_not_points() {
    let named = NAMED_POINTS.into_iter().flat_map(|text| [(text, ""), (text, "t|v")]);
    for (text, request) in named.chain(UNNAMED_POINTS.map(|text| (text, ""))) {
        assert_points(text, request, &SPEEDS);
        assert_eq!(warnings(text, request), "", "{text}");
    }
}

#[test]
fn numbers_of_columns_count_the_row_names() {
    for text in &NAMED_POINTS[..7] {
        assert_points(text, "2|3", &SPEEDS);
    }
    assert_points("t v\n1 0.5 10\n2 1.5 20", "1|v", &[[1.0, 10.0], [2.0, 20.0]]);
}

#[test]
fn data_that_resembles_labels_stays_data() {
    for (text, first) in [
        ("Wing profile\n4 0.5 10\n7 1.5 20\n9 2.5 15", [4.0, 0.5, 10.0]),
        ("x y\n1 10 Pier\n2 20 Dock\n3 15 Quay", [1.0, 10.0, 0.0]),
        ("x,y\n1,10,\n2,20,\n3,15,", [1.0, 10.0, 0.0]),
        ("\"X\",\"Y\",\"Z\"\n1,5,6\n2,7,8\n3,9,9", [1.0, 5.0, 6.0]),
        ("index,a,b\n1.33,5,6\n1.5,7,8", [1.33, 5.0, 6.0]),
        ("\"1,5\",2,3\n\"2,5\",4,5", [1.5, 2.0, 3.0]),
        ("0,1\n0.5,1.65\n1,2.72", [0.0, 1.0, 0.0]),
        ("0 0 0\n1 2 0\n2 2 1\n3 0 1", [0.0; 3]),
        ("A,0,1\nB,0.5,1.5\nC,2.5,3.5", [0.0, 1.0, 0.0]),
        (",v\n0,7\n1,9\n2,8", [0.0, 7.0, 0.0]),
    ] {
        assert_eq!(points(text, "").unwrap()[0].to_array(), first, "{text}");
        assert_eq!(warnings(text, ""), "", "{text}");
    }
}

#[test]
fn pivots_keep_their_coordinates_and_lose_their_totals() {
    for text in GRIDS {
        assert_eq!(quiet_heights(text, ""), grid([10.0, 20.0, 30.0], [5.0, 7.0], true), "{text}");
    }
}

#[test]
fn names_around_a_matrix_are_not_heights() {
    for text in MATRICES {
        assert_eq!(quiet_heights(text, ""), matrix(), "{text}");
    }
    let years = heights("month,1949,1950,1951\nJan,1,8,3\nFeb,6,2,9\nMar,4,4,7", "").unwrap();
    assert_eq!(years.z, [1.0, 8.0, 3.0, 6.0, 2.0, 9.0, 4.0, 4.0, 7.0]);
}

#[test]
fn doubtful_points_warn_until_a_key_resolves_them() {
    for (text, key) in [
        ("id,t,v\n1,0.5,10\n2,1.5,20\n3,2.5,15", "row_names=true"),
        ("0,0.5,10\n1,1.5,20\n2,2.5,15", "row_names=true"),
        ("t v\n4 0.5 10\n7 1.5 20\n9 2.5 15", "row_names=true"),
        ("t v\n0.1 0.5 10\n0.2 1.5 20\n0.3 2.5 15", "row_names=true"),
        ("t v who\n1 0.5 10 a\n2 1.5 20 b\n3 2.5 15 c", "row_names=true"),
        ("0,1\n0.5,10.0\n1.5,20.0\n2.5,15.0", "skip=1"),
        ("Time speed\n1 0.5 10\n2 1.5 20\n3 2.5 15", "row_names=true"),
        ("0,1\n0.5,1e1\n1.5,2e1\n2.5,1.5e1", "skip=1"),
    ] {
        assert!(warnings(text, "").contains(&key.replace('=', " = ")), "{text}");
        assert_points(text, key, &SPEEDS);
        assert_eq!(warnings(text, key), "", "{text}");
    }
    assert_eq!(points(NAMED_POINTS[8], "row_names=false").unwrap()[1].to_array(), [1.0, 1.5, 20.0]);
    assert!(warnings(",day,v\n0,Mon,7\n1,Tue,9\n2,Fri,8", "").contains("only numbers the rows"));
    assert_error(points("t,v\n0.1,0.5,10\n0.2,1.5,20", "t|v"), &["`row_names = true`"]);
}

#[test]
fn doubtful_heights_warn_until_a_key_resolves_them() {
    let bordered = grid([10.0, 20.0, 30.0], [5.0, 7.0], true);
    for (text, key, expected) in [
        ("year,a,b,c\n2023,1,8,3\n2024,6,,9", "row_names=true", matrix()),
        ("city,1,2,5\nOslo,1,8,3\nRome,6,,9", "skip=1", matrix()),
        (",year,a,b,c\n0,2023,1,8,3\n1,2024,6,,9", "row_names=true", matrix()),
        ("100,200,300\n1,8,3\n6,,9", "skip=1", matrix()),
        ("NaN,10,20,30\n5,1,8,3\n7,6,NaN,9", "header=true", bordered),
    ] {
        let shown = open(text, "").unwrap().0.heights(&[]).unwrap().warnings;
        assert!(shown.iter().any(|it| it.to_string().contains(&key.replace('=', " = "))), "{text}");
        assert_eq!(quiet_heights(text, key), expected, "{text}");
    }
    let hours = "day,1,2,3,4\nMon,1,8,3,2\nTue,6,2,9,5\nWed,4,4,7,1";
    assert!(warnings(hours, "").contains("read as a header"));
    assert_eq!(["", "header=false"].map(|key| heights(hours, key).unwrap().y.len()), [3, 4]);
    assert!(warnings("0 1 2 3\n5 1 8 3\n6 6 2 9\n7 4 4 7", "").contains("look like coordinates"));
}

#[test]
fn na_is_a_gap_however_it_is_spelled() {
    let quiet =
        ["NA", "\"NA\"", "n/a", "#N/A", "#NV", "#N/D", "<NA>", "NULL", "None", "-nan", "-1.#IND"];
    let doubtful = ["#DIV/0!", "#ДЕЛ/0!", "#NAME?", "Err:502", "Inf", "-inf", "-", "?", "."];
    for cell in quiet.into_iter().chain(doubtful) {
        for delimiter in [",", " ", ";"] {
            let text =
                format!("a,b\n1,2\n{cell},3\n4,{cell}\n5,{cell}\n6,7").replace(',', delimiter);
            assert_eq!(gaps(&text, ""), [false, true, true, true, false], "{text}");
            assert_eq!(
                warnings(&text, "").contains("row 3, column 1"),
                doubtful.contains(&cell),
                "{text}"
            );
        }
    }
}

#[test]
fn a_column_that_is_mostly_or_wholly_na_still_counts() {
    let text = format!("a,b\n{}2,3", "1,NA\n".repeat(20));
    assert_eq!(points(text, "").unwrap()[20].y, 3.0);
    let z = heights("NA,1,2,NA\nNA,3,4,NA", "").unwrap().z;
    assert_eq!(format!("{z:?}"), "[NaN, 1.0, 2.0, NaN, NaN, 3.0, 4.0, NaN]");
}

#[test]
fn a_column_that_starts_after_the_sample_still_counts() {
    for (header, delimiter, gap) in [(",t,v", ",", ""), ("t v", " ", "NA")] {
        let row =
            |k| format!("{k},{k}.5,{}\n", if k > 700 { "9" } else { gap }).replace(',', delimiter);
        let text = format!("{header}\n{}", (1..=800).map(row).collect::<String>());
        let points = points(text, "").unwrap();
        assert!(points[699].is_nan() && points[700].to_array() == [701.5, 9.0, 0.0], "{header}");
    }
}

#[test]
fn a_title_or_a_code_is_no_label_of_the_margins() {
    assert_eq!(points("Run 4, Tuesday\n0,10,5\n10,20,6\n20,30,8", "").unwrap()[1].x, 10.0);
    assert_eq!(points("ticker,a,b\nADBE,2,3\nALL,3,5", "a|b").unwrap().len(), 2);
}

#[test]
fn an_empty_first_cell_below_a_header_is_a_hole() {
    let z = heights("a,b,c\n,2,3\n4,5,6\n7,8,9", "").unwrap().z;
    assert!(z[0].is_nan() && z[1..] == [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0]);
}

#[test]
fn blank_rows_break_a_line_on_request() {
    let hint = |text: &str, request| {
        let (table, columns) = open(text, request).unwrap();
        table.points(&columns).unwrap().line_warning.and_then(|warning| warning.position())
    };
    let gnuplot = "\n0 0\n# note\n1 1\n\n\n2 0\n3 1\n\n";
    let pandas = "x,y\r\n0,0\r\n1,1\r\n,\r\n3,0\r\n4,1\r\n";
    for (text, row) in [(gnuplot, 5), (pandas, 4)] {
        assert_eq!(gaps(text, ""), [false; 4]);
        assert_eq!(gaps(text, "skip_blank_rows=false"), [false, false, true, false, false]);
        assert_eq!(hint(text, ""), Some((row, 1)));
        assert_eq!(hint(text, "skip_blank_rows=true"), None);
    }
    for mere_spacing in ["0 0\n\n1 1\n\n5 0\n\n6 1", "0,0\n1,1\n,\n2,0\n3,1"] {
        assert_eq!(hint(mere_spacing, ""), None);
    }
}

#[test]
fn rows_of_empty_cells_are_holes_on_request() {
    let text = "a,b\n,\n5,2\n,\n\n3,4\n,\n\n";
    assert_eq!(heights(text, "").unwrap().z, [5.0, 2.0, 3.0, 4.0]);
    let shown = open(text, "").unwrap().0.heights(&[]).unwrap().warnings;
    assert!(shown[0].to_string().contains("`skip_blank_rows = false`"));
    let z = heights(text, "skip_blank_rows=false").unwrap().z;
    assert_eq!(format!("{z:?}"), "[NaN, NaN, 5.0, 2.0, NaN, NaN, 3.0, 4.0, NaN, NaN]");
}
