//! What can be known of a program without running it. Neither analysis belongs to one stage, and each stage from BAE up
//! offers both under its own name, so there is seldom a need to depend on this crate.

#[doc(hidden)]
pub mod optimize;
pub mod predict;

/// Defines the analyses of a stage. Constants are folded by `$rules`.
#[doc(hidden)]
#[macro_export]
macro_rules! analyses {
    ($rules:ty) => {
        pub use $crate::predict;

        /// What the domain `D` can tell of the value of `t`, without running it.
        pub fn predict<D: predict::Domain>(t: &Term) -> predict::Prediction<D> {
            predict_with(t, &Options::new())
        }

        /// [`predict()`] under other semantics.
        pub fn predict_with<D: predict::Domain>(t: &Term, options: &Options) -> predict::Prediction<D> {
            predict::run(t, options)
        }

        /// `t` with its constants folded and its idle operations left out. If `t` has a type, it means the same.
        pub fn optimize(t: &Term) -> Term {
            optimize_with(t, &Options::new())
        }

        /// [`optimize()`] to a term that means the same under other semantics.
        pub fn optimize_with(t: &Term, options: &Options) -> Term {
            Term($crate::optimize::run::<$rules>(t, options))
        }
    };
}
