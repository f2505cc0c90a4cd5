//! GLB, the binary container of glTF: a header, and then chunks that each have a length and a type.

use super::error::{damaged, version_1_error};
use crate::base::error::Diagnostic;

const HEADER_BYTES: usize = 12;

/// Splits a GLB file into its JSON and its binary chunk. Any other file is returned as the JSON.
///
/// Chunks of other types are skipped, as the standard requires.
pub fn split_glb(bytes: Vec<u8>) -> Result<(Vec<u8>, Option<Vec<u8>>), Diagnostic> {
    let Some(header) = bytes.strip_prefix(b"glTF") else { return Ok((bytes, None)) };
    let mut fields = header.as_chunks().0.iter().map(|&field| u32::from_le_bytes(field) as usize);
    let (version, declared, length) = (fields.next(), fields.next().unwrap_or(0), bytes.len());
    match version {
        Some(1) => return Err(version_1_error()),
        Some(2) | None => {}
        Some(other) => return Err(damaged(format!("the header claims GLB version {other}"))),
    }
    let Some(mut rest) = bytes.get(HEADER_BYTES..declared) else {
        return Err(damaged(format!("the header claims {declared} bytes, but there are {length}")));
    };
    let (mut json, mut binary) = (None, None);
    while let Some((&[a, b, c, d, ref kind @ ..], after)) = rest.split_first_chunk::<8>()
        && (json.is_none() || binary.is_none())
    {
        let (claimed, left) = (u32::from_le_bytes([a, b, c, d]) as usize, after.len());
        let data;
        (data, rest) = after.split_at_checked(claimed).ok_or_else(|| {
            damaged(format!("a chunk claims {claimed} bytes, but only {left} are left"))
        })?;
        match kind {
            b"JSON" => json = json.or(Some(data)),
            b"BIN\0" => binary = binary.or(Some(data)),
            _ => {}
        }
    }
    let json = json.ok_or_else(|| damaged("there is no JSON chunk"))?;
    Ok((json.to_vec(), binary.map(Vec::from)))
}
