//! Binary STL, welded while it is read.
//!
//! Each chunk of triangles is first welded alone, in parallel and in a table that fits the cache.
//! That leaves about a sixth of its corners to look up in the table of the whole model. Vertices
//! are numbered by first use, so the result is the same however the file is cut.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::geometry::mesh::{ExactWelder, Mesh, has_distinct_corners, weld_seams};
use crate::import::access::read_error;
use crate::import::model::content::{Model, Rgb};

/// Eighty bytes of comment, and the number of triangles.
pub const HEADER_BYTES: usize = 84;

/// A normal, three corners and two bytes of attributes.
const RECORD_BYTES: usize = 50;

const CHUNK_RECORDS: usize = 1 << 12;
const BATCH_RECORDS: usize = 8 * CHUNK_RECORDS;

/// Whether a file of this `length` holds just the triangles that its `head` claims.
pub fn has_exact_length(head: &[u8], length: u64) -> bool {
    declared_count(head)
        .is_some_and(|count| length == HEADER_BYTES as u64 + count * RECORD_BYTES as u64)
}

fn declared_count(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(..HEADER_BYTES)?.last_chunk()?).into())
}

pub fn read_binary(
    path: &Path,
    mut reader: impl Read + Send,
    length: u64,
) -> Result<Model, Diagnostic> {
    let mut head = Vec::new();
    let read = reader.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut head);
    read.map_err(|cause| read_error(path, &cause))?;
    let (count, warning) = count_triangles(&head, length).map_err(|error| error.in_file(path))?;
    let mesh = read_mesh(reader, count, header_color(&head)).map_err(|error| match error {
        StlError::Unreadable(cause) => read_error(path, &cause),
        StlError::NotFinite { triangle } => {
            Diagnostic::error(format!("triangle {} has a corner that is not finite", triangle + 1))
                .with_help("the file is damaged: export or copy it again")
                .in_file(path)
        }
    })?;
    let warnings = warning.into_iter().map(|warning| warning.in_file(path)).collect();
    Ok(Model { mesh: Arc::new(mesh), warnings, ..Model::default() })
}

fn count_triangles(head: &[u8], length: u64) -> Result<(usize, Option<Diagnostic>), Diagnostic> {
    let body = length.saturating_sub(HEADER_BYTES as u64);
    let held = body / RECORD_BYTES as u64;
    let error = |message: String| {
        let help = "the file was cut short or is not STL: export or copy it again";
        Err(Diagnostic::error(message).with_help(help))
    };
    let count = match declared_count(head) {
        None => return error(format!("{length} bytes are too few for an STL file")),
        // A program that writes to a pipe cannot go back to fill in the count.
        Some(0) if body.is_multiple_of(RECORD_BYTES as u64) => held,
        Some(count) => count,
    };
    let mismatch = format!("the header claims {count} triangles, but the file has room for {held}");
    if count > held {
        let past_limit = limits::TRIANGLES.check(count).err();
        let also = past_limit.map(|_| format!(", and the limit is {}", limits::TRIANGLES.max));
        return error(mismatch + &also.unwrap_or_default());
    }
    limits::TRIANGLES.check(count)?;
    let help = "the rest is left out: export the file again if something is missing";
    Ok((count as usize, (count < held).then(|| Diagnostic::warning(mismatch).with_help(help))))
}

/// The colour of the whole part, as Materialise Magics writes it. Without this mark, the
/// attribute bytes could mean anything.
fn header_color(head: &[u8]) -> Option<Rgb> {
    head[..80].windows(9).find_map(|window| window.strip_prefix(b"COLOR=")?.try_into().ok())
}

/// Five bits each of red, green and blue, unless the top bit asks for the part's colour.
fn facet_color(attributes: u16, of_part: Rgb) -> Rgb {
    let channel = |shift: u16| ((attributes >> shift & 31) * 255 / 31) as u8;
    if attributes >> 15 == 1 { of_part } else { [0, 5, 10].map(channel) }
}

enum StlError {
    Unreadable(io::Error),
    NotFinite { triangle: usize },
}

fn read_mesh(
    mut reader: impl Read + Send,
    count: usize,
    color: Option<Rgb>,
) -> Result<Mesh, StlError> {
    let mut whole = Mesh { triangles: Vec::with_capacity(count), ..Mesh::default() };
    // A closed surface has half as many vertices as triangles.
    let mut welder = ExactWelder::with_capacity(count / 2 + count / 64);
    let mut append = |chunks: Vec<Mesh>| {
        for chunk in chunks {
            whole.append_triangles(&chunk, &welder.indices_of(&chunk.positions));
        }
    };
    let mut buffer = vec![[0; RECORD_BYTES]; count.min(BATCH_RECORDS)];
    let mut waiting = Vec::new();
    for start in (0..count).step_by(BATCH_RECORDS) {
        let records = &mut buffer[..BATCH_RECORDS.min(count - start)];
        let read_batch = || {
            reader.read_exact(records.as_flattened_mut()).map_err(StlError::Unreadable)?;
            let chunks = records.par_chunks(CHUNK_RECORDS).enumerate();
            let chunks =
                chunks.map(|(k, chunk)| weld_chunk(chunk, start + k * CHUNK_RECORDS, color));
            // Gathered first, so that the fault reported is the earliest.
            chunks.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()
        };
        waiting = rayon::join(read_batch, || append(waiting)).0?;
    }
    append(waiting);
    // Some writers give the part a colour, and leave every facet's bits at zero.
    if let Some(color) = color.filter(|_| whole.colors.iter().all(|it| *it == [[0; 3]; 3])) {
        whole.colors.fill([color; 3]);
    }
    Ok(weld_seams(Mesh { positions: welder.into_positions(), ..whole }))
}

fn weld_chunk(
    records: &[[u8; RECORD_BYTES]],
    first: usize,
    color: Option<Rgb>,
) -> Result<Mesh, StlError> {
    let mut mesh = Mesh { triangles: Vec::with_capacity(records.len()), ..Mesh::default() };
    let mut welder = ExactWelder::with_capacity(records.len());
    for (k, record) in records.iter().enumerate() {
        let (floats, _) = record[12..48].as_chunks();
        let corner = |at: usize| Vec3::from([0, 1, 2].map(|k| f32::from_le_bytes(floats[at + k])));
        let corners = [corner(0), corner(3), corner(6)];
        if !corners.iter().all(|corner| corner.is_finite()) {
            return Err(StlError::NotFinite { triangle: first + k });
        }
        if has_distinct_corners(corners) {
            mesh.triangles.push(corners.map(|corner| welder.index_of(DVec3::from(corner))));
            let attributes = u16::from_le_bytes([record[48], record[49]]);
            mesh.colors.extend(color.map(|color| [facet_color(attributes, color); 3]));
        }
    }
    Ok(Mesh { positions: welder.into_positions(), ..mesh })
}
