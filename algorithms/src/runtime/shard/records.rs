//! A frame that is a plain list of fixed-size records.

use bytemuck::Pod;

use crate::{Error, Frame};

pub(crate) fn to_frame<T: Pod>(records: &[T]) -> Frame {
    bytemuck::cast_slice(records).to_vec()
}

pub(crate) fn from_frame<T: Pod>(
    frame: &[u8],
) -> Result<impl ExactSizeIterator<Item = T> + Clone, Error> {
    let records = frame.chunks_exact(size_of::<T>());
    match records.remainder() {
        [] => Ok(records.map(bytemuck::pod_read_unaligned)),
        _ => Err(Error::Malformed("frame")),
    }
}

/// Appends one `record` to `frame`.
#[inline]
pub(crate) fn push<T: Pod>(record: &T, frame: &mut Frame) {
    frame.extend_from_slice(bytemuck::bytes_of(record));
}

/// Takes one record off the front of `frame`.
#[inline]
pub(crate) fn take<T: Pod>(frame: &mut &[u8]) -> Option<T> {
    frame.split_off(..size_of::<T>()).map(bytemuck::pod_read_unaligned)
}
