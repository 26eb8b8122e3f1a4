//! The memory of a filter. A large one is asked for in huge pages: every access is to a random place, and with small
//! pages the faults and the misses of the address cache are a fifth of a join's time.

use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;

pub(super) enum Words {
    Small(Vec<i32>),
    /// The mapping, and the words of it that are used.
    Mapped(MmapMut, usize),
}

impl Words {
    pub fn zeroed(words: usize) -> Words {
        let bytes = words * size_of::<i32>();
        // The system aligns a mapping of whole huge pages. The last is not advised, so no more is resident than used.
        let Some(map) =
            (bytes >= HUGE_PAGE).then(|| MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE)).ok()).flatten()
        else {
            return Words::Small(vec![0; words]);
        };
        #[cfg(target_os = "linux")]
        let _ = map.advise_range(memmap2::Advice::HugePage, 0, bytes / HUGE_PAGE * HUGE_PAGE);
        Words::Mapped(map, words)
    }
}

impl Deref for Words {
    type Target = [i32];

    #[inline(always)]
    fn deref(&self) -> &[i32] {
        match self {
            Words::Small(words) => words,
            Words::Mapped(map, words) => &bytemuck::cast_slice(map)[..*words],
        }
    }
}

impl DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [i32] {
        match self {
            Words::Small(words) => words,
            Words::Mapped(map, words) => &mut bytemuck::cast_slice_mut(map)[..*words],
        }
    }
}
