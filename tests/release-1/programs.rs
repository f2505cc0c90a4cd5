//! Runs the example programs of release 1.
//!
//! The copies in `examples/` are never edited. They differ from the originals only in starting
//! with `//` instead of `//!`, which `include!` does not accept. Each is a module here, where local
//! definitions shadow the parts of `std` that it uses for its arguments and output.

mod build {
    include!("examples/build.rs");

    #[test]
    fn writes_its_plot() {
        // It writes to the current folder, which no other test of this program depends on.
        std::env::set_current_dir(env!("CARGO_TARGET_TMPDIR")).unwrap();
        std::fs::write("collatz.svg", "").unwrap();
        main().unwrap();
        let text = std::fs::read_to_string("collatz.svg").unwrap();
        assert!(roxmltree::Document::parse(&text).unwrap().root_element().has_tag_name("svg"));
        // The first three colours of the default palette, one for each orbit.
        for color in ["#0072b2", "#d55e00", "#009e73"] {
            assert!(text.contains(color), "{color}");
        }
    }
}

mod curves {
    static OUTPUT: std::sync::Mutex<Vec<String>> = std::sync::Mutex::new(Vec::new());

    macro_rules! println {
        ($($arguments:tt)*) => { OUTPUT.lock().unwrap().push(format!($($arguments)*)) };
    }

    include!("examples/curves.rs");

    #[test]
    fn prints_its_worked_values() {
        main().unwrap();
        let expected = [
            "P(1/4) = [1.8125, 1.4375, 0], P'(1/4) = [8.25, 5.25, 0]",
            "its two parts join C0 and G2",
            "the spline passes [0.0, 0.0, 0.0] at t = 0.000",
            "the spline passes [2.0, 2.0, 0.0] at t = 2.828",
            "the spline passes [6.0, 4.0, 0.0] at t = 7.301",
            "the spline passes [8.0, 2.0, 0.0] at t = 10.129",
        ];
        assert_eq!(*OUTPUT.lock().unwrap(), expected);
    }
}

mod render {
    use crate::support::{Folder, grey_scene};

    mod std {
        pub use ::std::process;

        pub mod env {
            use ::std::ffi::OsString;

            pub static ARGUMENTS: ::std::sync::OnceLock<[OsString; 3]> =
                ::std::sync::OnceLock::new();

            pub fn args_os() -> impl Iterator<Item = OsString> {
                ARGUMENTS.get().unwrap().iter().cloned()
            }
        }
    }

    include!("examples/render.rs");

    #[test]
    fn draws_a_file_at_twice_the_resolution() {
        let folder = Folder::new();
        let (input, output) = (folder.write("in.toml", grey_scene(9)), folder.path("out.png"));
        std::env::ARGUMENTS.set(["render".into(), input.into(), output.into()]).unwrap();
        main().unwrap();
        assert_eq!(
            folder.image("out.png"),
            image::RgbaImage::from_pixel(20, 20, [9, 9, 9, 255].into())
        );
    }
}
