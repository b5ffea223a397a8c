//! Each kind of index is a type of its own, and an `Option` of one takes no more room.

/// Declares index types. Each indexes vectors and slices, and is written as a plain number.
macro_rules! index {
    ($($(#[$doc:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(std::num::NonZeroU32);

        // No one kind needs every method.
        #[allow(dead_code)]
        impl $name {
            pub const FIRST: $name = $name::at(0);

            /// The limits on sizes keep every index below `u32::MAX`.
            #[inline(always)]
            pub const fn at(index: usize) -> $name {
                $name(std::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0.get() as usize - 1
            }

            #[inline(always)]
            pub const fn next(self) -> $name {
                $name(self.0.saturating_add(1))
            }

            /// The first `count` indices.
            pub fn range(count: usize) -> impl DoubleEndedIterator<Item = $name> + Clone {
                (0..count).map($name::at)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                self.index().fmt(out)
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                out.serialize_u32(self.index() as u32)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<$name, D::Error> {
                u32::deserialize(from).map(|index| $name::at(index as usize))
            }
        }

        $crate::index::index!(@indexes $name, Vec<T>);
        $crate::index::index!(@indexes $name, [T]);
    )*};
    (@indexes $name:ident, $items:ty) => {
        impl<T> std::ops::Index<$name> for $items {
            type Output = T;

            #[inline(always)]
            fn index(&self, at: $name) -> &T {
                &self[at.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $items {
            #[inline(always)]
            fn index_mut(&mut self, at: $name) -> &mut T {
                &mut self[at.index()]
            }
        }
    };
}

pub(crate) use index;
