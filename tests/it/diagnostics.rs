//! The severity and the span of errors and warnings, for each kind of file.

use std::path::Path;

use kampyle::{Diagnostic, Loader, MemoryResolver, Severity, Table};

const POINTS: &str = "object = [{ type = 'line', points = { file = 'a.csv' } }]";

/// The first error or warning from the file `name`. A table is read through a scene.
#[track_caller]
fn first_diagnostic(name: &str, content: impl Into<Vec<u8>>) -> Diagnostic {
    let loader = Loader::new().resolver(MemoryResolver::new().with_file(name, content));
    let diagnostic = match if name == "a.csv" { loader.parse(POINTS) } else { loader.open(name) } {
        Ok(scene) => scene.warnings()[0].clone(),
        Err(error) => error.diagnostics()[0].clone(),
    };
    assert_eq!(diagnostic.file(), Some(Path::new(name)), "{diagnostic}");
    diagnostic
}

/// Checks that the span is the part of `marked` between `«` and `»`, however the file is encoded.
#[track_caller]
fn assert_span(name: &str, marked: &str, severity: Severity) {
    for marked in [marked.to_owned(), marked.replace('\n', "\r\n")] {
        let text = marked.replace(['«', '»'], "");
        let span = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let with_mark = format!("\u{feff}{text}");
        let utf16 =
            |order: fn(u16) -> [u8; 2]| Vec::from_iter(with_mark.encode_utf16().flat_map(order));
        let (little, big) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
        for (bytes, shift) in
            [(text.into_bytes(), 0), (with_mark.into_bytes(), 3), (little, 3), (big, 3)]
        {
            let diagnostic = first_diagnostic(name, bytes);
            assert_eq!(
                diagnostic.span(),
                Some(span.start + shift..span.end + shift),
                "{marked}\n{diagnostic}"
            );
            assert_eq!(diagnostic.severity(), severity, "{diagnostic}");
        }
    }
}

#[test]
fn a_span_in_a_scene_covers_the_offending_text() {
    for keys in [
        "type = 'sphere'\n«raduis» = 1",
        "type = «'spere'»",
        "type = 'sphere'\nradius = «[\n  1,\n]»",
        "type = 'sphere'\nradius = '2 * («pie» + 1)'",
        "type = 'sphere'\nradius = '''\n2 * «pie»'''",
        "type = 'sphere'\nradius = '''\n2 *\n«pie»\n'''",
        "type = 'sphere'\nradius = \"\\u0032 *\\t\\U00000032 * «p\\x69e»\"",
        "type = 'sphere'\nradius = \"\"\"2 * \\\n  \\ \n  «pie»\\\n\"\"\"",
        "type = 'text'\nat = [0, 0]\ntext = '$\\alpha$ #{«pie»}'",
        "type = 'text'\nat = [0, 0]\ntext = 'é #{1 + «pie»}'",
        "type = 'text'\nat = [0, 0]\ntext = 'é «$»x'",
        "type = 'sphere'\n«type» = 'box'",
    ] {
        assert_span("a.toml", &format!("# Καμπύλη\n[[object]]\n{keys}\n"), Severity::Error);
    }
    for json in [
        "{\"title\": \"é\",\n\"object\": [{\"type\": \"sphere\", \"radius\": \"2 * «pie»\"}]}",
        r#"{"object": [{"type": "text", "at": [0, 0], "text": "\ud83d\ude00 \\ #{«pie»}"}]}"#,
        "{\"title\": \"é\",\n«\"canvs\"»: {}}",
        "{\"title\": \"é\",\n\"object\": «€»}",
    ] {
        assert_span("a.json", json, Severity::Error);
    }
    let label = "[[object]]\ntype = 'text'\nat = [0, 0]\ntext = «'\u{10fffd}'»";
    assert_span("a.toml", label, Severity::Warning);
}

#[test]
fn a_span_in_a_table_or_a_text_model_covers_the_offending_text() {
    let ply = "ply\nformat ascii 1.0\nelement vertex 1\n\
               property float x\nproperty float y\nproperty float z\nend_header\n0 «zero» 0\n";
    for (name, marked) in [
        ("a.csv", "durée,y\n0,0\n1, \"«two»\"\n2,2"),
        ("a.obj", "# é\nv 0 0 0\nv 1 «one» 0\n"),
        ("a.stl", "solid é\nfacet normal 0 0 1\nouter loop\nvertex 0 «zero» 0\n"),
        ("a.ply", ply),
        ("a.gltf", "{\"asset\": {\"generator\": \"é\"},\n\"nodes\": «?»}"),
        ("a.bpt", "# é\n1\n1 1\n0 «nan» 0\n"),
        ("a.bpt", "1\n1 1\n0 0«»"),
    ] {
        assert_span(name, marked, Severity::Error);
    }
    assert_span("a.csv", "é,x,y\n«#1,0,0»\nb,1,1\nc,2,2", Severity::Warning);
    let obj = "mtllib «gone.mtl»\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n";
    assert_span("a.obj", obj, Severity::Warning);
}

#[test]
fn a_span_is_in_the_included_file_that_has_the_error() {
    let style = "\u{feff}# é\r\nvars.r = '2 * pie'\r\n";
    let scene = "include = 'b/style.toml'\nobject = [{ type = 'sphere', radius = 'r' }]";
    let files = MemoryResolver::from_iter([("a/scene.toml", scene), ("a/b/style.toml", style)]);
    let error = Loader::new().resolver(files).open("a/scene.toml").unwrap_err();
    let diagnostic = &error.diagnostics()[0];
    assert_eq!(diagnostic.file(), Some(Path::new("a/b/style.toml")));
    assert_eq!(&style[diagnostic.span().unwrap()], "pie");
}

#[test]
fn a_span_indexes_the_converted_text() {
    let span = |bytes: &[u8]| first_diagnostic("a.csv", bytes).span().unwrap();
    assert_eq!(&"é,y\n0,0\n1,bad\n2,2"[span(b"\xe9,y\n0,0\n1,bad\n2,2")], "bad");
    assert_eq!(&"x,y\n0,0\n1,bad\n2,2"[span(b"x,y\r\r\n0,0\r1,bad\r\n2,2")], "bad");

    let table = Table::new().push("object", Table::object("sphere").set("radius", "2 * pie"));
    let error = Loader::new().build(&table).unwrap_err();
    assert_eq!(&table.to_string()[error.diagnostics()[0].span().unwrap()], "pie");

    let error = Loader::new().set("r", "2 * pie").parse("vars.r = 1").unwrap_err();
    assert_eq!(&"\"2 * pie\""[error.diagnostics()[0].span().unwrap()], "pie");
}

#[test]
fn a_problem_with_a_whole_file_has_no_span() {
    let huge_patch = "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 1e200";
    for (name, content) in [("a.obj", "<html>"), ("a.csv", "x,y\n"), ("a.bpt", huge_patch)] {
        let error = first_diagnostic(name, content);
        assert_eq!((error.severity(), error.span()), (Severity::Error, None), "{error}");
    }
}

#[test]
fn a_blank_row_in_a_table_is_reported_only_for_a_line() {
    for (kind, count) in [("line", 1), ("points", 0)] {
        let scene = POINTS.replace("line", kind);
        let files =
            MemoryResolver::from_iter([("a.toml", &*scene), ("a.csv", "0 0\n1 1\n\n2 0\n3 1")]);
        assert_eq!(Loader::new().resolver(files).open("a.toml").unwrap().warnings().len(), count);
    }
}
