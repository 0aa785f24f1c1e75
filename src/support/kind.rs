//! The built-in supports by name.

use super::{Broken, Capture, Det, GradComb, GradLin, LinComb, Maybe, Monad, MultiLin, Set, Support};
use crate::base::choice::choice;
use crate::weight::Boolean;

choice! {
    /// A built-in support, as `--support` names it.
    #[derive(Default)]
    SupportKind, "support" {
        /// [`Maybe`].
        Maybe = "maybe",
        /// [`Set`].
        Set = "set",
        /// [`LinComb`].
        #[default]
        LinComb = "lincomb",
        /// [`GradComb`].
        GradComb = "gradcomb",
        /// [`GradLin`].
        GradLin = "gradlin",
        /// [`MultiLin`].
        MultiLin = "multilin",
        /// [`Det`].
        Det = "det",
        /// [`Broken`].
        Broken = "broken",
        /// [`Capture`].
        Capture = "capture",
    }
}

/// Something to do with the type behind a [`SupportKind`].
pub(crate) trait Visitor {
    type Output;

    fn support<S: Support>(self) -> Self::Output;
    fn monad<M: Monad + Default>(self) -> Self::Output;
}

impl SupportKind {
    /// Whether its only weights are `bool`.
    pub const fn is_boolean(self) -> bool {
        matches!(self, SupportKind::Maybe | SupportKind::Set | SupportKind::Capture)
    }

    /// No built-in support looks at its semiring, so one instance serves them all.
    pub(crate) fn visit<V: Visitor>(self, visitor: V) -> V::Output {
        match self {
            SupportKind::Maybe => visitor.support::<Maybe>(),
            SupportKind::Set => visitor.support::<Set>(),
            SupportKind::LinComb => visitor.support::<LinComb<Boolean>>(),
            SupportKind::GradComb => visitor.support::<GradComb<Boolean>>(),
            SupportKind::GradLin => visitor.support::<GradLin<Boolean>>(),
            SupportKind::MultiLin => visitor.support::<MultiLin<Boolean>>(),
            SupportKind::Det => visitor.support::<Det<Boolean>>(),
            SupportKind::Broken => visitor.support::<Broken<Boolean>>(),
            SupportKind::Capture => visitor.monad::<Capture>(),
        }
    }
}
