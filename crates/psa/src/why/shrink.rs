//! From a set that conflicts to one in which every member is needed.

use crate::study::Unfinished;

/// Takes out all that it can, first by halves and at last one by one, so k members among n cost about `2 k log(n / k)`
/// tests. Says whether every member that is left is known to be needed.
///
/// `conflicts` judges what would be left, and gives `None` if it cannot tell. It is told when its verdict is final.
pub(super) fn shrink<T: Copy>(
    members: &mut Vec<T>,
    mut conflicts: impl FnMut(&[T], bool) -> Result<Option<bool>, Unfinished>,
    is_over: impl Fn() -> bool,
) -> Result<bool, Unfinished> {
    let (mut size, mut is_known) = (members.len(), true);
    loop {
        size = size.min(members.len()).div_ceil(2).max(1);
        let mut start = 0;
        while start < members.len() {
            if is_over() {
                return Ok(false);
            }
            let end = members.len().min(start + size);
            let rest = [&members[..start], &members[end..]].concat();
            match conflicts(&rest, size == 1)? {
                Some(true) => *members = rest,
                verdict => (start, is_known) = (end, is_known && (verdict.is_some() || size > 1)),
            }
        }
        if size == 1 {
            return Ok(is_known);
        }
    }
}
