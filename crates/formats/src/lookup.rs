//! Finds what a name stands for, however its accents are encoded.
//!
//! `ö` may be one character, or `o` and a mark as macOS stores it. They look alike, so a file that was edited on two
//! systems means the same variable by both.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The one form of all that look alike.
pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) { Cow::Borrowed(name) } else { Cow::Owned(name.nfc().collect()) }
}

pub(crate) struct Lookup<'t, T> {
    by_bytes: HashMap<&'t str, T>,
    /// The names that are not in their composed form, by that form.
    decomposed: HashMap<String, T>,
}

impl<T> Default for Lookup<'_, T> {
    fn default() -> Self {
        Lookup { by_bytes: HashMap::default(), decomposed: HashMap::default() }
    }
}

impl<'t, T: Copy> Lookup<'t, T> {
    #[inline]
    pub fn get(&self, name: &str) -> Option<T> {
        self.by_bytes.get(name).copied().or_else(|| self.get_alike(name))
    }

    #[inline(never)]
    fn get_alike(&self, name: &str) -> Option<T> {
        if name.is_ascii() && self.decomposed.is_empty() {
            return None;
        }
        let composed = composed(name);
        self.by_bytes.get(&*composed).or_else(|| self.decomposed.get(&*composed)).copied()
    }

    /// What the name stands for already, or else `None`, and from now on `value`.
    pub fn get_or_insert(&mut self, name: &'t str, value: T) -> Option<T> {
        if name.is_ascii() && self.decomposed.is_empty() {
            return match self.by_bytes.entry(name) {
                Entry::Occupied(known) => Some(*known.get()),
                Entry::Vacant(place) => {
                    place.insert(value);
                    None
                }
            };
        }
        let known = self.get(name);
        if known.is_none() {
            self.by_bytes.insert(name, value);
            if let Cow::Owned(composed) = composed(name) {
                self.decomposed.insert(composed, value);
            }
        }
        known
    }
}
