//! What can be known of a program without running it. Neither analysis belongs to one stage, and each stage from BAE up
//! offers both under its own name, so there is seldom a need to depend on this crate.

#[doc(hidden)]
pub mod optimize;
pub mod predict;

/// Defines the analyses of a stage. Constants are folded by `$rules`.
#[doc(hidden)]
#[macro_export]
macro_rules! analyses {
    ($rules:ty, in $krate:literal) => {
        pub use $crate::predict;

        /// What the domain `D` can tell of the value of `t`, without running it.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{parse, predict};")]
        ///
        /// assert_eq!(predict::<predict::Parity>(&parse("bind x = 3 in x + x")?).to_string(), "even");
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn predict<D: predict::Domain>(t: &Term) -> predict::Prediction<D> {
            predict_with(t, &Options::new())
        }

        /// [`predict()`] under other semantics.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Minus, Options, parse, predict, predict_with};")]
        ///
        /// let integers = Options::new().with_minus(Minus::Int);
        /// assert_eq!(predict_with::<predict::Sign>(&parse("0 - 2")?, &integers).to_string(), "negative");
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn predict_with<D: predict::Domain>(t: &Term, options: &Options) -> predict::Prediction<D> {
            predict::run(t, options)
        }

        /// `t` with its constants folded and operations such as `+ 0` left out. If `t` has a type, it means the same.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{optimize, parse};")]
        ///
        /// assert_eq!(optimize(&parse("1 + 2 * 3")?), parse("7")?);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn optimize(t: &Term) -> Term {
            optimize_with(t, &Options::new())
        }

        /// [`optimize()`] to a term that means the same under other semantics.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Minus, Options, optimize_with, parse};")]
        ///
        /// assert_eq!(optimize_with(&parse("1 - 2")?, &Options::new().with_minus(Minus::Zero)), parse("0")?);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn optimize_with(t: &Term, options: &Options) -> Term {
            Term { tree: $crate::optimize::run::<$rules>(t, options), source: t.source() }
        }
    };
}
