//! Plots of growth and of studies, as SVG or as LaTeX.
//!
//! ```
//! use derivata::plot::{Plot, Scale};
//! use derivata::{Export, Format, Limits, Options};
//!
//! let growth = Options::new().automaton("Max(a*.a*,b)")?.growth(Limits::new().max_depth(20))?;
//! let picture = Plot::growth(&[growth]).scale(Scale::Log).render(Format::Svg)?;
//! assert!(picture.contains("total states (log scale)"));
//! # Ok::<(), derivata::Error>(())
//! ```

// `growth` and `census` fill a `figure`, in which `marks` keeps equal curves apart. `svg` and `latex` draw it.
mod census;
mod figure;
mod growth;
mod latex;
mod marks;
mod svg;
pub(super) mod tables;

use std::io::Write;

pub use census::Census;
use figure::Figure;
pub use figure::Scale;

use super::{Export, Format};
use crate::analysis::{Family, Growth};
use crate::base::error::Result;

/// Two panels side by side. [`Format::Svg`] gives a picture, and [`Format::Tikz`] a LaTeX document with the plot and
/// its table.
#[derive(Clone, Debug)]
pub struct Plot(Figure);

impl Plot {
    /// The states and the largest term by depth.
    pub fn growth(series: &[Growth]) -> Self {
        Plot(growth::by_depth(series))
    }

    /// The states and the transitions by the parameter.
    pub fn family(series: &[Family]) -> Self {
        Plot(growth::by_parameter(series))
    }

    /// The distribution of the states under each support, and the share of each verdict.
    pub fn study(census: &Census) -> Self {
        Plot(census.figure())
    }

    /// Sets the scale of the counts. Without one it is logarithmic where they grow exponentially.
    pub fn scale(mut self, scale: impl Into<Option<Scale>>) -> Self {
        scale.into().into_iter().for_each(|scale| self.0.rescale(scale));
        self
    }
}

impl Export for Plot {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Svg => {
                let picture =
                    svg::render(&self.0).map_err(|error| format.refuses(format_args!("this plot: {error}")))?;
                Ok(out.write_all(picture.as_bytes())?)
            }
            Format::Tikz => Ok(latex::write(&self.0, out)?),
            _ => Err(format.only("a plot", "svg or tikz")),
        }
    }
}
