//! What the files under test take from the rest of the store.

pub(crate) type Letter = u32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Value(pub(crate) u32);

impl Value {
    pub(crate) const ZERO: Value = Value(0);
}

pub(crate) mod sync {
    pub(crate) use loom::sync::RwLockReadGuard;
    pub(crate) use loom::sync::atomic::*;

    /// A lock that is never poisoned, as `parking_lot`'s.
    pub(crate) struct RwLock<T>(loom::sync::RwLock<T>);

    impl<T> RwLock<T> {
        pub(crate) fn new(value: T) -> Self {
            RwLock(loom::sync::RwLock::new(value))
        }

        pub(crate) fn read(&self) -> RwLockReadGuard<'_, T> {
            self.0.read().unwrap()
        }

        pub(crate) fn write(&self) -> loom::sync::RwLockWriteGuard<'_, T> {
            self.0.write().unwrap()
        }
    }
}

pub(crate) mod block {
    pub(crate) struct Block<T>(Vec<T>);

    impl<T: Default> Block<T> {
        pub(crate) fn new(length: usize) -> Option<Self> {
            Some(Block((0..length).map(|_| T::default()).collect()))
        }

        pub(crate) fn all(&self) -> &[T] {
            &self.0
        }
    }
}

pub(crate) mod pages {
    pub(crate) fn prefetch(_: usize) {}
}
