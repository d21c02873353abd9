//! Checks the lengths of strings in the delta encodings, for which the crate allocates unasked.

/// Takes a number in LEB128 off `rest`.
pub(super) fn varint(rest: &mut &[u8]) -> Option<u64> {
    let length = rest.iter().take(10).position(|byte| byte & 0x80 == 0)? + 1;
    let bytes = rest.split_off(..length)?;
    Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f)))
}

fn zigzag(rest: &mut &[u8]) -> Option<u32> {
    varint(rest).map(|number| ((number >> 1) ^ (number & 1).wrapping_neg()) as u32)
}

/// Takes a run in `DELTA_BINARY_PACKED` off `rest`, and gives its sum, unless it is unsound or has
/// more than `most` numbers.
pub(super) fn sum_of_lengths(rest: &mut &[u8], most: u32) -> Option<u64> {
    let (block, miniblocks) = (varint(rest)?, usize::try_from(varint(rest)?).ok()?);
    let per_miniblock = usize::try_from(block).ok()?.checked_div(miniblocks)?;
    let count = varint(rest).filter(|&count| count <= most.into())? as usize;
    let mut length = zigzag(rest)?;
    let (mut sum, mut left) = (u64::from(length), count.saturating_sub(1));
    while left > 0 {
        let least_step = zigzag(rest)?;
        for width in rest.split_off(..miniblocks)?.iter().map(|&width| usize::from(width)) {
            if left == 0 {
                break;
            }
            let packed = rest.split_off(..per_miniblock.checked_mul(width)? / 8)?;
            let bit = |at: usize| packed.get(at / 8).map(|byte| u32::from(byte >> (at % 8) & 1));
            for place in 0..per_miniblock.min(left) {
                let mut bits = (place * width..(place + 1) * width).rev();
                let step = bits.try_fold(0, |step, at| Some(step << 1 | bit(at)?))?;
                length = length.wrapping_add(least_step).wrapping_add(step);
                sum += u64::from(length);
            }
            left = left.saturating_sub(per_miniblock);
        }
    }
    Some(sum)
}
