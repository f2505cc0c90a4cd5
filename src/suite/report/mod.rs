//! The report: one HTML page with its style, scripts and pictures embedded.
//!
//! It must work when downloaded from a CI system and opened without a server. Names and messages
//! are embedded as JSON and inserted as text nodes, so they cannot inject markup. A picture is
//! decoded only when its case is shown.

mod page;

pub use page::write;
