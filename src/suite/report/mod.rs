//! The report: one HTML page that holds its own style, script and pictures.
//!
//! It is opened from a CI system's download, with no server. Names and messages travel as JSON
//! and reach the page as text nodes, and a picture is decoded only when its case is shown.

mod page;

pub use page::write;
