//! Typed arrays within buffers. Once one is open, all its items are known to be there.

use glam::DVec3;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType, sparse};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::document::{GltfDocument, damaged, lookup};
use crate::base::error::Diagnostic;
use crate::import::model::scalar::{ByteOrder, ScalarType};

pub struct Accessor<'a> {
    pub index: Index<json::Accessor>,
    pub count: usize,
    /// Without these, the items are zero.
    items: Option<StridedArray<'a>>,
    /// The increasing numbers of some items, and what replaces them.
    replacements: Option<(StridedArray<'a>, StridedArray<'a>)>,
    /// The value that stands for 1, if integers stand for fractions.
    unit: Option<f64>,
}

impl<'a> Accessor<'a> {
    /// Opens an accessor whose items have at least this many `components`.
    pub fn open(
        document: &'a GltfDocument,
        index: Index<json::Accessor>,
        components: usize,
    ) -> Result<Self, Diagnostic> {
        let accessor = lookup(&document.root.accessors, index, "accessors")?;
        let error = |cause: &str| damaged(format!("`accessors[{index}]` {cause}"));
        let (scalar, width) = match (accessor.component_type, accessor.type_) {
            (Valid(GenericComponentType(component)), Valid(kind))
                if kind.multiplicity() >= components =>
            {
                (scalar(component), kind.multiplicity())
            }
            _ => return Err(error("has the wrong type")),
        };
        let count = accessor.count.0;
        let too_many = || error(&format!("claims {count} items, but the file has fewer"));
        let array = |view, offset: u64, count: u64, scalar: ScalarType, width: usize| {
            let (bytes, stride) = view_bytes(document, view)?;
            StridedArray::new(bytes, offset, stride, count, scalar, width).ok_or_else(too_many)
        };
        let offset = accessor.byte_offset.map_or(0, |offset| offset.0);
        let items = accessor.buffer_view.map(|view| array(view, offset, count, scalar, width));
        let replace = |sparse::Sparse { count, indices, values, .. }: &sparse::Sparse| {
            let Valid(IndexComponentType(component)) = indices.component_type else {
                return Err(error("has the wrong type"));
            };
            let (count, number) = (count.0, self::scalar(component));
            let numbers = array(indices.buffer_view, indices.byte_offset.0, count, number, 1)?;
            Ok((numbers, array(values.buffer_view, values.byte_offset.0, count, scalar, width)?))
        };
        let replacements = accessor.sparse.as_ref().map(replace).transpose()?;
        // Zeros take no room in the file, so nothing else would bound their number.
        let max_count = |(_, values): &(StridedArray, StridedArray)| 1024 * values.count as u64;
        if items.is_none() && count > replacements.as_ref().map_or(0, max_count) {
            return Err(too_many());
        }
        let unit = unit(scalar).filter(|_| accessor.normalized);
        Ok(Self { index, count: count as usize, items: items.transpose()?, replacements, unit })
    }

    /// Takes integers for fractions, whether or not the file remembers to say so.
    pub fn normalized(self) -> Self {
        let stated = self.items.as_ref().and_then(|items| unit(items.scalar));
        Self { unit: self.unit.or(stated), ..self }
    }

    pub fn component(&self, item: usize, k: usize) -> f64 {
        let replaced = self
            .replacements
            .as_ref()
            .and_then(|(numbers, values)| Some(values.get(numbers.search(item as f64)?, k)));
        let value = replaced.or_else(|| Some(self.items.as_ref()?.get(item, k))).unwrap_or(0.0);
        self.unit.map_or(value, |unit| (value / unit).max(-1.0))
    }

    pub fn vector(&self, item: usize) -> DVec3 {
        DVec3::from([0, 1, 2].map(|k| self.component(item, k)))
    }
}

struct StridedArray<'a> {
    bytes: &'a [u8],
    stride: usize,
    count: usize,
    scalar: ScalarType,
}

impl<'a> StridedArray<'a> {
    /// `None` unless `bytes` hold `count` items of `width` numbers.
    fn new(
        bytes: &'a [u8],
        offset: u64,
        stride: usize,
        count: u64,
        scalar: ScalarType,
        width: usize,
    ) -> Option<Self> {
        let bytes = bytes.get(usize::try_from(offset).ok()?..)?;
        let (count, size) = (usize::try_from(count).ok()?, scalar.size() * width);
        let stride = stride.max(size);
        let needed = count.checked_mul(stride)?.saturating_sub(stride - size);
        (needed <= bytes.len()).then_some(Self { bytes, stride, count, scalar })
    }

    fn get(&self, item: usize, k: usize) -> f64 {
        let bytes = &self.bytes[item * self.stride + k * self.scalar.size()..];
        self.scalar.read(bytes, ByteOrder::Little).expect("the length was checked")
    }

    /// Where `value` is, in an increasing array.
    fn search(&self, value: f64) -> Option<usize> {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            (low, high) =
                if self.get(middle, 0) < value { (middle + 1, high) } else { (low, middle) };
        }
        (low < self.count && self.get(low, 0) == value).then_some(low)
    }
}

/// A view's bytes, and its stride or zero.
fn view_bytes(
    document: &GltfDocument,
    index: Index<json::buffer::View>,
) -> Result<(&[u8], usize), Diagnostic> {
    let view = lookup(&document.root.buffer_views, index, "bufferViews")?;
    lookup(&document.root.buffers, view.buffer, "buffers")?;
    let buffer = document.buffers[view.buffer.value()].as_ref().map_err(Clone::clone)?;
    let start = view.byte_offset.map_or(0, |offset| offset.0);
    let (end, length) = (start.saturating_add(view.byte_length.0), buffer.len());
    if end > length as u64 {
        let cause = format!("`bufferViews[{index}]` ends at byte {end} of a buffer of {length}");
        return Err(damaged(cause));
    }
    Ok((&buffer[start as usize..end as usize], view.byte_stride.map_or(0, |stride| stride.0)))
}

fn scalar(component: ComponentType) -> ScalarType {
    match component {
        ComponentType::I8 => ScalarType::I8,
        ComponentType::U8 => ScalarType::U8,
        ComponentType::I16 => ScalarType::I16,
        ComponentType::U16 => ScalarType::U16,
        ComponentType::U32 => ScalarType::U32,
        ComponentType::F32 => ScalarType::F32,
    }
}

fn unit(scalar: ScalarType) -> Option<f64> {
    match scalar {
        ScalarType::I8 => Some(127.0),
        ScalarType::U8 => Some(255.0),
        ScalarType::I16 => Some(32767.0),
        ScalarType::U16 => Some(65535.0),
        _ => None,
    }
}
